#include "standard_basis/dividend.h"

struct nh_dividend_slot {
    slong degree;
    bool queued;
};

void nh_dividend_init(nh_dividend *h, nh_ring ring, nh_order order)
{
    *h = (nh_dividend){.ring = ring, .order = order};
    nh_monomials_init(&h->seen, ring.nvars);
    h->product = NH_NEW(nh_exp, ring.nvars);
    h->scratch = nh_scalars_new(ring.field, 1);
}

void nh_dividend_clear(nh_dividend *h)
{
    const nh_field *field = h->ring.field;
    for (slong k = 0; k < h->seen.count; k++)
        field->ops->clear(field, nh_scalar_at(field, h->coeffs, k));
    nh_free(h->coeffs);
    nh_scalars_free(field, h->scratch, 1);
    nh_monomials_clear(&h->seen);
    nh_free(h->slots);
    nh_free(h->heap);
    nh_free(h->product);
}

static bool leads(const nh_dividend *h, slong a, slong b)
{
    if (h->slots[a].degree != h->slots[b].degree)
        return h->slots[a].degree < h->slots[b].degree;
    return nh_monomial_compare(nh_monomials_at(&h->seen, a), nh_monomials_at(&h->seen, b),
                               h->order) < 0;
}

/* Puts a term at the heap's vacant place `at`, or above it. */
static void sift_up(nh_dividend *h, slong at, slong term)
{
    for (; at > 0 && leads(h, term, h->heap[(at - 1) / 2]); at = (at - 1) / 2)
        h->heap[at] = h->heap[(at - 1) / 2];
    h->heap[at] = term;
}

static slong remove_top(nh_dividend *h)
{
    const slong top = h->heap[0], last = h->heap[--h->count];
    slong at = 0;
    for (slong child = 1; child < h->count; at = child, child = 2 * at + 1) {
        child += child + 1 < h->count && leads(h, h->heap[child + 1], h->heap[child]);
        h->heap[at] = h->heap[child];
    }
    sift_up(h, at, last);
    h->slots[top].queued = false;
    return top;
}

static slong slot_of_product(nh_dividend *h, slong degree)
{
    const nh_field *field = h->ring.field;
    const slong count = h->seen.count, term = nh_monomials_add(&h->seen, h->product);
    if (term == count) {
        NH_GROW(h->slots, h->slot_capacity, count + 1);
        NH_GROW(h->heap, h->heap_capacity, count + 1);
        h->coeffs = nh_grow(h->coeffs, &h->coeff_capacity, count + 1, field->size);
        field->ops->init(field, nh_scalar_at(field, h->coeffs, term));
        h->slots[term].degree = degree;
    }
    return term;
}

slong nh_dividend_add(nh_dividend *h, const void *scalar, const nh_exp *monomial, const nh_poly *g,
                      slong skipped, slong top_degree)
{
    nh_field *field = h->ring.field;
    slong k = skipped;
    for (; k < g->length; k++) {
        const nh_exp *own = nh_poly_monomial(h->ring, g, k);
        slong degree = 0;
        for (slong v = 0; v < h->ring.nvars; v++)
            degree += h->product[v] = monomial[v] + own[v];
        if (degree > top_degree)
            break;
        const slong term = slot_of_product(h, degree);
        void *sum = nh_scalar_at(field, h->coeffs, term);
        if (h->slots[term].queued) {
            field->ops->mul(field, h->scratch, scalar, nh_poly_coeff(h->ring, g, k));
            field->ops->add(field, sum, sum, h->scratch);
        } else {
            field->ops->mul(field, sum, scalar, nh_poly_coeff(h->ring, g, k));
            h->slots[term].queued = true;
            sift_up(h, h->count++, term);
        }
    }
    return k - skipped;
}

void nh_dividend_scale(nh_dividend *h, const void *scalar)
{
    nh_field *field = h->ring.field;
    for (slong k = 0; k < h->count; k++) {
        void *coefficient = nh_scalar_at(field, h->coeffs, h->heap[k]);
        field->ops->mul(field, coefficient, coefficient, scalar);
    }
}

bool nh_dividend_pop(nh_dividend *h, nh_exp *monomial, void *coefficient)
{
    const nh_field *field = h->ring.field;
    while (h->count > 0) {
        const slong term = remove_top(h);
        const void *value = nh_scalar_at(field, h->coeffs, term);
        if (field->ops->is_zero(field, value))
            continue;
        memcpy(monomial, nh_monomials_at(&h->seen, term), (size_t)h->ring.nvars * sizeof(nh_exp));
        field->ops->set(field, coefficient, value);
        return true;
    }
    return false;
}

slong nh_dividend_degree(const nh_dividend *h)
{
    const nh_field *field = h->ring.field;
    slong degree = -1;
    for (slong k = 0; k < h->count; k++)
        if (!field->ops->is_zero(field, nh_scalar_at(field, h->coeffs, h->heap[k])))
            degree = FLINT_MAX(degree, h->slots[h->heap[k]].degree);
    return degree;
}
