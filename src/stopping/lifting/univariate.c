#include "stopping/lifting/univariate.h"

#include "field/cost.h"

#define WORK_BETWEEN_CHECKS 5000
#define MODULAR_CALL_COST 25
#define RATIONAL_CALL_COST 150
#define INTEGER_COST 12 /* of touching one coefficient in characteristic 0, beside its words */

static bool is_modular(const nh_univariate_ring *ring)
{
    return ring->field->kind == NH_FIELD_MODULAR;
}

nh_univariate_ring nh_univariate_ring_over(nh_field *field)
{
    const bool algebraic = field->kind == NH_FIELD_ALGEBRAIC;
    return (nh_univariate_ring){
        field, algebraic ? 2 * nh_number_field_degree(field->number_field) - 1 : 1, 0};
}

nh_status nh_univariate_status(nh_univariate_ring *ring)
{
    if (ring->work < WORK_BETWEEN_CHECKS)
        return NH_OK;
    nh_field_spend(ring->field, ring->work);
    ring->work = 0;
    return nh_field_status(ring->field);
}

static void init(const nh_univariate_ring *ring, nh_univariate *x)
{
    if (is_modular(ring))
        nmod_poly_init_mod(&x->modular, ring->field->mod);
    else
        fmpq_poly_init(&x->rational);
}

static void clear(const nh_univariate_ring *ring, nh_univariate *x)
{
    if (is_modular(ring))
        nmod_poly_clear(&x->modular);
    else
        fmpq_poly_clear(&x->rational);
}

nh_univariate *nh_univariate_new(const nh_univariate_ring *ring, slong count)
{
    nh_univariate *series = NH_NEW(nh_univariate, count);
    for (slong k = 0; k < count; k++)
        init(ring, series + k);
    return series;
}

void nh_univariate_free(const nh_univariate_ring *ring, nh_univariate *series, slong count)
{
    for (slong k = 0; series && k < count; k++)
        clear(ring, series + k);
    nh_free(series);
}

slong nh_univariate_length(const nh_univariate_ring *ring, const nh_univariate *a)
{
    return is_modular(ring) ? a->modular.length
                            : (a->rational.length + ring->stride - 1) / ring->stride;
}

slong nh_univariate_valuation(const nh_univariate_ring *ring, const nh_univariate *a)
{
    if (nh_univariate_length(ring, a) == 0)
        return -1;
    slong place = 0;
    while (is_modular(ring) ? a->modular.coeffs[place] == 0
                            : fmpz_is_zero(a->rational.coeffs + place))
        place++;
    return place / ring->stride;
}

/* Of the largest numerator. */
static double words(const fmpq_poly_struct *a)
{
    return (double)FLINT_ABS(_fmpz_vec_max_bits(a->coeffs, a->length)) / FLINT_BITS;
}

double nh_univariate_bytes(const nh_univariate_ring *ring, const nh_univariate *a)
{
    if (is_modular(ring))
        return 8 * (double)a->modular.length;
    return 8 * (double)a->rational.length * (3 + words(&a->rational));
}

/* One pass over `a` that multiplies each numerator by an integer of `factor_words`. */
static void count_pass(nh_univariate_ring *ring, const fmpq_poly_struct *a, double factor_words)
{
    const double size = words(a), each = size < 1 ? 2 : INTEGER_COST;
    ring->work +=
        RATIONAL_CALL_COST + (double)a->length * (each + nh_product_cost(size, factor_words) / 2);
}

/* Bringing `a` to lowest terms. */
static void count_cancelling(nh_univariate_ring *ring, const fmpq_poly_struct *a)
{
    if (fmpz_is_one(a->den))
        return;
    ring->work += nh_gcd_cost((double)fmpz_size(a->den));
    count_pass(ring, a, (double)fmpz_size(a->den) / 2);
}

void nh_univariate_set_scalar(const nh_univariate_ring *ring, nh_univariate *x, const void *scalar)
{
    if (is_modular(ring)) {
        nmod_poly_zero(&x->modular);
        nmod_poly_set_coeff_ui(&x->modular, 0, scalar ? *(const ulong *)scalar : 1);
    } else if (!scalar) {
        fmpq_poly_one(&x->rational);
    } else if (ring->field->kind == NH_FIELD_RATIONAL) {
        fmpq_poly_set_fmpq(&x->rational, scalar);
    } else {
        fmpq_poly_set(&x->rational, scalar);
    }
}

void nh_univariate_slice(nh_univariate_ring *ring, nh_univariate *x, const nh_univariate *a,
                         slong low, slong high)
{
    if (is_modular(ring)) {
        nmod_poly_struct view = a->modular;
        view.length = FLINT_MIN(view.length, high);
        _nmod_poly_normalise(&view);
        nmod_poly_shift_right(&x->modular, &view, low);
        ring->work += MODULAR_CALL_COST + (double)x->modular.length / 2;
        return;
    }
    fmpq_poly_set_trunc(&x->rational, &a->rational, high * ring->stride);
    fmpq_poly_shift_right(&x->rational, &x->rational, low * ring->stride);
    count_pass(ring, &x->rational, 0);
    count_cancelling(ring, &x->rational);
}

/* x += scalar * t^shift * (the `length` coefficients at a). */
static void add_residues(nh_univariate_ring *ring, nmod_poly_struct *x, const ulong *a,
                         slong length, slong shift, ulong scalar)
{
    const slong end = shift + length;
    if (x->length < end) {
        nmod_poly_fit_length(x, end);
        _nmod_vec_zero(x->coeffs + x->length, end - x->length);
        x->length = end;
    }
    if (scalar == 1)
        _nmod_vec_add(x->coeffs + shift, x->coeffs + shift, a, length, x->mod);
    else
        _nmod_vec_scalar_addmul_nmod(x->coeffs + shift, a, length, scalar, x->mod);
    _nmod_poly_normalise(x);
    ring->work += MODULAR_CALL_COST + (double)length * (scalar == 1 ? 1 : 2.5);
}

void nh_univariate_add(nh_univariate_ring *ring, nh_univariate *x, const nh_univariate *a,
                       slong shift, bool subtract)
{
    if (nh_univariate_length(ring, a) == 0)
        return;
    if (is_modular(ring)) {
        add_residues(ring, &x->modular, a->modular.coeffs, a->modular.length, shift,
                     subtract ? ring->field->mod.n - 1 : 1);
        return;
    }
    fmpq_poly_t shifted;
    fmpq_poly_init(shifted);
    if (shift > 0)
        fmpq_poly_shift_left(shifted, &a->rational, shift * ring->stride);
    (subtract ? fmpq_poly_sub : fmpq_poly_add)(&x->rational, &x->rational,
                                               shift > 0 ? shifted : &a->rational);
    fmpq_poly_clear(shifted);
    count_pass(ring, &x->rational, 1);
    count_cancelling(ring, &x->rational);
}

/* The factors are a and b from their first terms on, of orders a_low and b_low. */
static void add_modular_product(nh_univariate_ring *ring, nmod_poly_struct *x,
                                const nmod_poly_struct *a, slong a_low, const nmod_poly_struct *b,
                                slong b_low, slong order, bool subtract)
{
    const slong shift = a_low + b_low;
    const slong a_length = FLINT_MIN(a->length - a_low, order - shift);
    const slong b_length = FLINT_MIN(b->length - b_low, order - shift);
    const slong longer = FLINT_MAX(a_length, b_length), shorter = FLINT_MIN(a_length, b_length);
    const ulong *first = a_length >= b_length ? a->coeffs + a_low : b->coeffs + b_low;
    const ulong *second = a_length >= b_length ? b->coeffs + b_low : a->coeffs + a_low;
    if (shorter == 1) {
        add_residues(ring, x, first, longer, shift, subtract ? nmod_neg(*second, x->mod) : *second);
        return;
    }
    const slong length = longer + shorter - 1;
    ulong *product = _nmod_vec_init(length);
    _nmod_poly_mul(product, first, longer, second, shorter, x->mod);
    add_residues(ring, x, product, FLINT_MIN(length, order - shift), shift,
                 subtract ? x->mod.n - 1 : 1);
    _nmod_vec_clear(product);
    ring->work +=
        12 * (double)length + nh_product_cost(1.5 * (double)longer, 1.5 * (double)shorter);
}

/* Takes each coefficient modulo the minimal polynomial, from the highest power of a down. */
static void reduce_coefficients(nh_univariate_ring *ring, fmpq_poly_t x)
{
    const slong degree = (ring->stride + 1) / 2;
    fmpq_poly_t quotient;
    fmpq_poly_init(quotient);
    for (slong power = ring->stride - 1; power >= degree; power--) {
        fmpq_poly_zero(quotient);
        fmpq_poly_fit_length(quotient, x->length);
        _fmpz_vec_zero(quotient->coeffs, x->length);
        for (slong place = power; place < x->length; place += ring->stride)
            fmpz_set(quotient->coeffs + place - degree, x->coeffs + place);
        fmpz_set(quotient->den, x->den);
        _fmpq_poly_set_length(quotient, x->length);
        fmpq_poly_canonicalise(quotient);
        fmpq_poly_mul(quotient, quotient, ring->field->number_field->modulus);
        fmpq_poly_sub(x, x, quotient);
        count_pass(ring, x, (double)degree);
        count_cancelling(ring, x);
    }
    fmpq_poly_clear(quotient);
}

/* `a` from t^low on, and at most `length` terms, on a's own memory. */
static fmpq_poly_struct view_from(const nh_univariate_ring *ring, const nh_univariate *a, slong low,
                                  slong length)
{
    fmpq_poly_struct view = a->rational;
    view.coeffs += low * ring->stride;
    view.length = FLINT_MIN(view.length - low * ring->stride, length * ring->stride);
    _fmpq_poly_normalise(&view);
    return view;
}

static void count_product(nh_univariate_ring *ring, const fmpq_poly_struct *a,
                          const fmpq_poly_struct *b)
{
    const double a_words = words(a), b_words = words(b), slot = a_words + b_words + 0.2;
    const double a_length = (double)a->length, b_length = (double)b->length;
    const double by_terms =
        a_length * b_length * (INTEGER_COST + nh_product_cost(a_words, b_words)) / 2;
    const double packed = 2 * INTEGER_COST * (a_length + b_length) +
                          nh_product_cost(a_length * slot, b_length * slot);
    ring->work += RATIONAL_CALL_COST + fmin(by_terms, packed);
}

void nh_univariate_add_product(nh_univariate_ring *ring, nh_univariate *x, const nh_univariate *a,
                               const nh_univariate *b, slong order, bool subtract)
{
    const slong a_low = nh_univariate_valuation(ring, a), b_low = nh_univariate_valuation(ring, b);
    ring->work += 5;
    if (a_low < 0 || b_low < 0 || a_low + b_low >= order)
        return;
    if (is_modular(ring)) {
        add_modular_product(ring, &x->modular, &a->modular, a_low, &b->modular, b_low, order,
                            subtract);
        return;
    }
    const slong length = order - a_low - b_low;
    const fmpq_poly_struct left = view_from(ring, a, a_low, length);
    const fmpq_poly_struct right = view_from(ring, b, b_low, length);
    nh_univariate product;
    init(ring, &product);
    fmpq_poly_mullow(&product.rational, &left, a == b ? &left : &right, length * ring->stride);
    count_product(ring, &left, &right);
    count_cancelling(ring, &product.rational);
    reduce_coefficients(ring, &product.rational);
    nh_univariate_add(ring, x, &product, a_low + b_low, subtract);
    clear(ring, &product);
}

void nh_univariate_get_poly(const nh_univariate_ring *ring, nh_poly *f, const nh_univariate *a)
{
    const nh_ring line = {ring->field, 1};
    void *scalar = nh_scalars_new(ring->field, 1);
    for (nh_exp k = 0; k < nh_univariate_length(ring, a); k++) {
        if (is_modular(ring)) {
            *(ulong *)scalar = a->modular.coeffs[k];
        } else if (ring->field->kind == NH_FIELD_RATIONAL) {
            fmpq_poly_get_coeff_fmpq(scalar, &a->rational, k);
        } else {
            const fmpq_poly_struct coefficient = view_from(ring, a, k, 1);
            fmpq_poly_set(scalar, &coefficient);
            fmpq_poly_canonicalise(scalar);
        }
        if (!ring->field->ops->is_zero(ring->field, scalar))
            ring->field->ops->set(ring->field, nh_poly_push(line, f, &k), scalar);
    }
    nh_scalars_free(ring->field, scalar, 1);
}
