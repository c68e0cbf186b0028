/* The numbering of monomials, and the way between series and polynomials. */
#include "poly/series.h"

#include "base/sort.h"

#define FIRST_SLOT_BITS 5

static void init(void *ring, void *x)
{
    (void)ring;
    *(nh_vec *)x = (nh_vec){0};
}

static void clear(void *ring, void *x)
{
    nh_vec_clear(((nh_series_ring *)ring)->field, x);
}

static int32_t *next_slot(const nh_series_ring *ring, int32_t *slot)
{
    return ring->slots + ((slot - ring->slots + 1) & ((WORD(1) << ring->slot_bits) - 1));
}

static int32_t *first_slot(const nh_series_ring *ring, uint64_t key)
{
    return ring->slots + (key >> (64 - ring->slot_bits));
}

static void make_room(nh_series_ring *ring, slong more)
{
    if (ring->count + more <= ring->capacity)
        return;
    ring->slot_bits =
        FLINT_MAX(FIRST_SLOT_BITS, (slong)FLINT_BIT_COUNT((ulong)(ring->count + more)) + 1);
    ring->capacity = WORD(1) << (ring->slot_bits - 1);
    const size_t capacity = (size_t)ring->capacity;
    ring->monomials = flint_realloc(ring->monomials, capacity * sizeof *ring->monomials);
    ring->exps = flint_realloc(ring->exps, capacity * (size_t)ring->nvars * sizeof(nh_exp) + 1);
    nh_free(ring->slots);
    ring->slots = NH_NEW(int32_t, 2 * ring->capacity);
    for (slong k = 0; k < ring->count; k++) {
        int32_t *slot = first_slot(ring, ring->monomials[k].key);
        while (*slot)
            slot = next_slot(ring, slot);
        *slot = (int32_t)(k + 1);
    }
}

/* The number of a*b, for which there is room. */
static inline int32_t number_of(nh_series_ring *ring, nh_series_monomial product, const nh_exp *a,
                                const nh_exp *b)
{
    const slong nvars = ring->nvars;
    int32_t *slot = first_slot(ring, product.key);
    for (; *slot; slot = next_slot(ring, slot)) {
        if (ring->monomials[*slot - 1].key != product.key)
            continue;
        const nh_exp *known = nh_series_exps(ring, *slot - 1);
        nh_exp difference = 0;
        for (slong v = 0; v < nvars; v++)
            difference |= known[v] ^ (a[v] + b[v]);
        if (difference == 0)
            return *slot - 1;
    }
    ring->monomials[ring->count] = product;
    for (slong v = 0; v < nvars; v++)
        ring->exps[ring->count * nvars + v] = a[v] + b[v];
    *slot = (int32_t)++ring->count;
    return *slot - 1;
}

int32_t nh_series_number(nh_series_ring *ring, const nh_exp *monomial)
{
    nh_series_monomial own = {0, 0};
    for (slong v = 0; v < ring->nvars; v++) {
        if (monomial[v] != 0) {
            own.key += (uint64_t)monomial[v] * nh_random(&(uint64_t){(uint64_t)v});
            own.degree += monomial[v];
        }
    }
    make_room(ring, 1);
    return number_of(ring, own, monomial, ring->count > 0 ? ring->exps : monomial);
}

void nh_series_multiply_numbers(int32_t *products, nh_series_ring *ring, int32_t factor,
                                const int32_t *numbers, slong count)
{
    make_room(ring, count);
    const nh_series_monomial left = ring->monomials[factor];
    for (slong k = 0; k < count; k++) {
        const nh_series_monomial right = ring->monomials[numbers[k]];
        const nh_series_monomial both = {left.key + right.key, left.degree + right.degree};
        products[k] =
            number_of(ring, both, nh_series_exps(ring, factor), nh_series_exps(ring, numbers[k]));
    }
}

void nh_series_ring_init(nh_series_ring *ring, nh_ring polynomials, slong degree)
{
    *ring = (nh_series_ring){.field = polynomials.field,
                             .nvars = polynomials.nvars,
                             .degree = degree,
                             .algebra = {.size = sizeof(nh_vec),
                                         .context = ring,
                                         .init = init,
                                         .clear = clear,
                                         .sum = nh_series_sum,
                                         .power = nh_series_power,
                                         .function = nh_series_function},
                             .one = nh_scalars_new(polynomials.field, 1)};
    nh_scalar_set_si(ring->field, ring->one, 1);
    nh_exp *one = NH_NEW(nh_exp, ring->nvars);
    nh_series_number(ring, one);
    nh_free(one);
}

void nh_series_ring_clear(nh_series_ring *ring)
{
    nh_scalars_free(ring->field, ring->one, 1);
    nh_free(ring->monomials);
    nh_free(ring->exps);
    nh_free(ring->slots);
}

void *nh_series_push(nh_vec *x, const nh_series_ring *ring, int32_t number)
{
    if (x->length == x->capacity)
        nh_vec_reserve(ring->field, x, 2 * x->length + 1);
    x->index[x->length] = number;
    void *value = nh_vec_value(ring->field, x, x->length++);
    ring->field->ops->init(ring->field, value);
    return value;
}

static int compare_numbers(const void *x, slong a, slong b)
{
    return ((const nh_vec *)x)->index[a] - ((const nh_vec *)x)->index[b];
}

void nh_series_sort(nh_vec *x, const nh_series_ring *ring)
{
    slong ordered = 1;
    while (ordered < x->length && x->index[ordered - 1] < x->index[ordered])
        ordered++;
    if (ordered >= x->length)
        return;
    slong *entries = nh_range(x->length);
    nh_sort(entries, x->length, compare_numbers, x);
    nh_vec sorted = {0};
    nh_vec_reserve(ring->field, &sorted, x->length);
    for (; sorted.length < x->length; sorted.length++) {
        const slong entry = entries[sorted.length];
        sorted.index[sorted.length] = x->index[entry];
        memcpy(nh_vec_value(ring->field, &sorted, sorted.length),
               nh_vec_value(ring->field, x, entry), ring->field->size);
    }
    x->length = 0; /* the values have moved */
    nh_vec_clear(ring->field, x);
    *x = sorted;
    nh_free(entries);
}

void nh_series_from_poly(nh_vec *x, nh_series_ring *ring, const nh_poly *f)
{
    const nh_ring polynomials = {ring->field, ring->nvars};
    for (slong term = 0; term < f->length; term++) {
        const nh_exp *monomial = nh_poly_monomial(polynomials, f, term);
        if (nh_monomial_degree(monomial, ring->nvars) <= ring->degree)
            ring->field->ops->set(ring->field,
                                  nh_series_push(x, ring, nh_series_number(ring, monomial)),
                                  nh_poly_coeff(polynomials, f, term));
    }
    nh_series_sort(x, ring);
}

void nh_series_coordinate(nh_vec *x, nh_series_ring *ring, const void *value, slong variable)
{
    nh_field *field = ring->field;
    if (value && !field->ops->is_zero(field, value))
        field->ops->set(field, nh_vec_push(field, x, 0), value);
    if (variable < 0 || ring->degree < 1)
        return;
    nh_exp *monomial = NH_NEW(nh_exp, ring->nvars);
    monomial[variable] = 1;
    field->ops->set(field, nh_vec_push(field, x, nh_series_number(ring, monomial)), ring->one);
    nh_free(monomial);
}

typedef struct {
    const nh_series_ring *ring;
    const int32_t *numbers;
} term_table;

static int compare_terms(const void *context, slong a, slong b)
{
    const nh_series_ring *ring = ((const term_table *)context)->ring;
    const int32_t *numbers = ((const term_table *)context)->numbers;
    const slong excess = ring->monomials[numbers[a]].degree - ring->monomials[numbers[b]].degree;
    if (excess != 0)
        return excess < 0 ? -1 : 1;
    return nh_monomial_break_tie(nh_series_exps(ring, numbers[a]), nh_series_exps(ring, numbers[b]),
                                 (nh_order){ring->nvars, NH_TIE_REVLEX, false});
}

void nh_series_to_poly(nh_poly *f, const nh_series_ring *ring, nh_vec *x)
{
    const nh_field *field = ring->field;
    slong *entries = nh_range(x->length);
    nh_sort(entries, x->length, compare_terms, &(term_table){ring, x->index});
    *f = (nh_poly){x->length, x->length, NH_NEW(nh_exp, x->length * ring->nvars),
                   nh_alloc(x->length, field->size)};
    for (slong k = 0; k < x->length; k++) {
        memcpy(f->exps + k * ring->nvars, nh_series_exps(ring, x->index[entries[k]]),
               (size_t)ring->nvars * sizeof(nh_exp));
        memcpy(nh_scalar_at(field, f->coeffs, k), nh_vec_value(field, x, entries[k]), field->size);
    }
    x->length = 0; /* the values have moved */
    nh_vec_clear(field, x);
    nh_free(entries);
}
