#include "poly/series_dense.h"

#include "field/wide_sum.h"
#include "poly/series_size.h"

/* The pairs of terms that cost as much as one place: of integers; of residues that are added up in
 * place; and of residues in FLINT's product. */
#define DENSE_ADVANTAGE 48
#define IN_PLACE_ADVANTAGE 2
#define TRANSFORM_ADVANTAGE 200

/* Kronecker's substitution. A place has the degree as its highest digit, so that the cut is one of
 * length, and below that every exponent but one, which the degree implies. */
typedef struct {
    slong *radix;
    slong implied, layer; /* the places of one degree */
} layout;

/* Returns the places of one degree. */
static double lay_out(layout *box, const nh_series_ring *ring, const nh_vec *a, const nh_vec *b,
                      slong top)
{
    *box = (layout){NH_NEW(slong, ring->nvars), 0, 1};
    nh_series_add_powers(box->radix, ring, a);
    nh_series_add_powers(box->radix, ring, b);
    for (slong v = 0; v < ring->nvars; v++) {
        box->radix[v] = FLINT_MIN(box->radix[v], top) + 1;
        box->implied = box->radix[v] > box->radix[box->implied] ? v : box->implied;
    }
    box->radix[box->implied] = 1;
    double layer = 1;
    for (slong v = 0; v < ring->nvars && layer < 1e15; v++)
        layer *= (double)box->radix[v];
    box->layer = layer < 1e15 ? (slong)layer : 0;
    return layer;
}

static slong place_of(const layout *box, const nh_series_ring *ring, int32_t number, slong low)
{
    slong place = ring->monomials[number].degree - low;
    for (slong v = 0; v < ring->nvars; v++)
        if (v != box->implied)
            place = place * box->radix[v] + nh_series_exps(ring, number)[v];
    return place;
}

/* Appends the entry for a place. `monomial` is scratch space. */
static void *push_place(nh_vec *x, nh_series_ring *ring, const layout *box, slong place, slong low,
                        nh_exp *monomial)
{
    slong rest = low + place / box->layer;
    for (slong v = ring->nvars - 1; v >= 0; place /= box->radix[v--])
        rest -= monomial[v] = (nh_exp)(place % box->radix[v]);
    monomial[box->implied] = (nh_exp)rest;
    return nh_series_push(x, ring, nh_series_number(ring, monomial));
}

/* The operands, their lowest degrees, and the places of the product. */
typedef struct {
    const nh_vec *series[2];
    slong low[2], length;
    double pairs;
    layout box;
    nh_exp *monomial;
} operands;

/* a = a*b, cut to `length`, passing over the empty places: most of a box that holds a simplex. */
static void multiply_in_place(nmod_poly_t a, const nmod_poly_t b, slong length)
{
    slong *places = NH_NEW(slong, b->length + 1), count = 0;
    for (slong place = 0; place < b->length; place++)
        if (b->coeffs[place] != 0)
            places[count++] = place;
    places[count] = length;
    nh_wide_sum *totals = NH_NEW(nh_wide_sum, length);
    for (slong i = 0; i < a->length; i++) {
        const ulong scalar = a->coeffs[i];
        for (const slong *place = places; scalar != 0 && *place < length - i; place++)
            nh_wide_add_product(totals + i + *place, scalar, b->coeffs[*place]);
    }
    nmod_poly_fit_length(a, length);
    for (slong place = 0; place < length; place++)
        a->coeffs[place] = nh_wide_reduce(totals + place, a->mod);
    a->length = length;
    _nmod_poly_normalise(a);
    nh_free(totals);
    nh_free(places);
}

static void multiply_residues(nh_vec *x, nh_series_ring *ring, const operands *both)
{
    nmod_poly_struct packed[2];
    for (int side = 0; side < 2; side++) {
        const nh_vec *a = both->series[side];
        nmod_poly_init(packed + side, ring->field->mod.n);
        for (slong k = 0; k < a->length; k++) {
            const slong place = place_of(&both->box, ring, a->index[k], both->low[side]);
            if (place < both->length)
                nmod_poly_set_coeff_ui(packed + side, place, ((const ulong *)a->values)[k]);
        }
    }
    if (both->pairs < TRANSFORM_ADVANTAGE * (double)both->length)
        multiply_in_place(packed, packed + 1, both->length);
    else
        nmod_poly_mullow(packed, packed, packed + (both->series[0] != both->series[1]),
                         both->length);
    for (slong place = 0; place < packed->length; place++)
        if (packed->coeffs[place] != 0)
            *(ulong *)push_place(x, ring, &both->box, place, both->low[0] + both->low[1],
                                 both->monomial) = packed->coeffs[place];
    nmod_poly_clear(packed);
    nmod_poly_clear(packed + 1);
}

/* A rational or algebraic scalar as a polynomial in the field's generator, to be read only. */
static fmpq_poly_struct as_element(const nh_field *field, void *x)
{
    if (field->number_field)
        return *(const fmpq_poly_struct *)x;
    return (fmpq_poly_struct){
        .coeffs = fmpq_numref((fmpq *)x), .den = {*fmpq_denref((fmpq *)x)}, .length = 1};
}

/* Each place takes `stride` integers. Multiplies `denominator` by the one that is cleared. */
static void pack_integers(fmpz_poly_t packed, fmpz_t denominator, const nh_series_ring *ring,
                          const operands *both, int side, slong stride)
{
    const nh_vec *a = both->series[side];
    fmpz *common = _fmpz_vec_init(3), *scale = common + 1, *entry = common + 2;
    fmpz_one(common);
    for (slong k = 0; k < a->length; k++) {
        const fmpq_poly_struct value = as_element(ring->field, nh_vec_value(ring->field, a, k));
        if (!fmpz_divisible(common, value.den))
            fmpz_lcm(common, common, value.den);
    }
    for (slong k = 0; k < a->length; k++) {
        const fmpq_poly_struct value = as_element(ring->field, nh_vec_value(ring->field, a, k));
        const slong place = place_of(&both->box, ring, a->index[k], both->low[side]);
        fmpz_divexact(scale, common, value.den);
        for (slong power = 0; power < value.length && place < both->length; power++) {
            fmpz_mul(entry, scale, value.coeffs + power);
            fmpz_poly_set_coeff_fmpz(packed, place * stride + power, entry);
        }
    }
    fmpz_mul(denominator, denominator, common);
    _fmpz_vec_clear(common, 3);
}

static void multiply_integers(nh_vec *x, nh_series_ring *ring, const operands *both)
{
    const nh_number_field *number_field = ring->field->number_field;
    const slong stride = number_field ? 2 * nh_number_field_degree(number_field) - 1 : 1;
    fmpz_t denominator;
    fmpz_init_set_ui(denominator, 1);
    fmpz_poly_struct packed[2];
    for (int side = 0; side < 2; side++) {
        fmpz_poly_init(packed + side);
        pack_integers(packed + side, denominator, ring, both, side, stride);
    }
    fmpz_poly_mullow(packed, packed, packed + 1, both->length * stride);
    fmpq_poly_t value;
    fmpq_poly_init(value);
    for (slong place = 0; place * stride < packed->length; place++) {
        fmpz_poly_struct part = {.coeffs = packed->coeffs + place * stride,
                                 .length = FLINT_MIN(stride, packed->length - place * stride)};
        _fmpz_poly_normalise(&part);
        fmpq_poly_set_fmpz_poly(value, &part);
        if (number_field)
            fmpq_poly_rem(value, value, number_field->modulus);
        if (fmpq_poly_is_zero(value))
            continue;
        void *entry =
            push_place(x, ring, &both->box, place, both->low[0] + both->low[1], both->monomial);
        if (number_field)
            fmpq_poly_scalar_div_fmpz(entry, value, denominator);
        else
            fmpq_set_fmpz_frac(entry, value->coeffs, denominator);
    }
    fmpq_poly_clear(value);
    fmpz_poly_clear(packed);
    fmpz_poly_clear(packed + 1);
    fmpz_clear(denominator);
}

nh_status nh_series_dense_product(nh_vec *x, bool *done, nh_series_ring *ring, const nh_vec *a,
                                  const nh_vec *b)
{
    *done = false;
    const bool modular = ring->field->kind == NH_FIELD_MODULAR;
    const double advantage = modular ? IN_PLACE_ADVANTAGE : DENSE_ADVANTAGE;
    if (!nh_field_is_exact(ring->field) || (double)FLINT_MIN(a->length, b->length) < 2 * advantage)
        return NH_OK;
    const nh_degrees left = nh_series_degrees(ring, a), right = nh_series_degrees(ring, b);
    const slong top = FLINT_MIN(left.high + right.high, ring->degree);
    operands both = {
        .series = {a, b}, .low = {left.low, right.low}, .pairs = nh_series_pairs(ring, a, b)};
    const double places =
        lay_out(&both.box, ring, a, b, top) * (double)(top - left.low - right.low + 1);
    *done = places > 0 && places * advantage < both.pairs;
    const nh_status status = *done ? nh_series_allow_product(ring, a, b, places) : NH_OK;
    if (*done && status == NH_OK) {
        both.length = (slong)places;
        both.monomial = NH_NEW(nh_exp, ring->nvars);
        ring->field->work += (slong)FLINT_MIN(
            both.pairs, places * (modular ? TRANSFORM_ADVANTAGE : DENSE_ADVANTAGE));
        if (modular)
            multiply_residues(x, ring, &both);
        else
            multiply_integers(x, ring, &both);
        nh_series_sort(x, ring);
        nh_free(both.monomial);
    }
    nh_free(both.box.radix);
    return status;
}
