#include "standard_basis/pairs.h"

void nh_pairs_clear(nh_pairs *pairs)
{
    nh_free(pairs->leads);
    nh_free(pairs->retired);
    nh_free(pairs->items);
}

void nh_pairs_push(nh_pairs *pairs, nh_pair pair)
{
    NH_GROW(pairs->items, pairs->capacity, pairs->count + 1);
    pairs->items[pairs->count++] = pair;
}

slong nh_pairs_add_lead(nh_pairs *pairs, const nh_exp *monomial, slong ecart)
{
    const slong element = pairs->lead_count++;
    NH_GROW(pairs->leads, pairs->lead_capacity, pairs->lead_count * (pairs->nvars + 1));
    NH_GROW(pairs->retired, pairs->retired_capacity, pairs->lead_count);
    nh_exp *lead = nh_pairs_lead(pairs, element);
    memcpy(lead, monomial, (size_t)pairs->nvars * sizeof(nh_exp));
    lead[pairs->nvars] = (nh_exp)ecart;
    return element;
}

void nh_pairs_lcm(nh_exp *lcm, const nh_pairs *pairs, slong first, slong second)
{
    const nh_exp *a = nh_pairs_lead(pairs, first), *b = nh_pairs_lead(pairs, second);
    for (slong v = 0; v <= pairs->nvars; v++)
        lcm[v] = FLINT_MAX(a[v], b[v]);
}

static void push_with_lcm(nh_pairs *pairs, slong other, const nh_exp *lcm, bool required)
{
    const slong degree = nh_monomial_degree(lcm, pairs->nvars);
    nh_pairs_push(pairs, (nh_pair){pairs->lead_count - 1, other, degree, degree + lcm[pairs->nvars],
                                   required});
}

void nh_pairs_subordinate(nh_pairs *pairs, slong divisor)
{
    nh_exp *lcm = NH_NEW(nh_exp, pairs->nvars + 1);
    nh_pairs_lcm(lcm, pairs, pairs->lead_count - 1, divisor);
    push_with_lcm(pairs, divisor, lcm, true);
    pairs->retired[pairs->lead_count - 1] = true;
    nh_free(lcm);
}

static bool coprime(const nh_exp *a, const nh_exp *b, slong width)
{
    for (slong v = 0; v < width; v++)
        if (a[v] > 0 && b[v] > 0)
            return false;
    return true;
}

/* The chain criterion: an old pair goes if the newest element links its two by smaller lcms.
 * Row k of `lcms` is the lcm of the newest element and element k. */
static void drop_chained(nh_pairs *pairs, const nh_exp *lcms)
{
    const slong stride = pairs->nvars + 1;
    const size_t bytes = (size_t)pairs->width * sizeof(nh_exp);
    const nh_exp *newest = nh_pairs_lead(pairs, pairs->lead_count - 1);
    nh_exp *lcm = NH_NEW(nh_exp, stride);
    slong kept = 0;
    for (slong k = 0; k < pairs->count; k++) {
        const nh_pair pair = pairs->items[k];
        if (!pair.required) {
            nh_pairs_lcm(lcm, pairs, pair.first, pair.second);
            if (nh_monomial_divides(newest, lcm, pairs->width) &&
                memcmp(lcm, lcms + pair.first * stride, bytes) != 0 &&
                memcmp(lcm, lcms + pair.second * stride, bytes) != 0)
                continue;
        }
        pairs->items[kept++] = pair;
    }
    pairs->count = kept;
    nh_free(lcm);
}

/* Whether another new pair makes that with element k needless. Among those of one lcm the survivor
 * is a coprime one, which the product criterion then drops, or else the one of least sugar. */
static bool is_covered(const nh_pairs *pairs, const nh_exp *lcms, const bool *is_coprime, slong k)
{
    const slong stride = pairs->nvars + 1;
    const nh_exp *own = lcms + k * stride;
    for (slong j = 0; j < pairs->lead_count - 1; j++) {
        const nh_exp *other = lcms + j * stride;
        if (j == k || pairs->retired[j] || !nh_monomial_divides(other, own, pairs->width))
            continue;
        if (is_coprime[j] || !nh_monomial_divides(own, other, pairs->width))
            return true;
        const nh_exp saving = own[pairs->nvars] - other[pairs->nvars];
        if (saving > 0 || (saving == 0 && j < k))
            return true;
    }
    return false;
}

void nh_pairs_update(nh_pairs *pairs)
{
    const slong newest = pairs->lead_count - 1, stride = pairs->nvars + 1;
    const nh_exp *lead = nh_pairs_lead(pairs, newest);
    nh_exp *lcms = NH_NEW(nh_exp, newest * stride);
    bool *is_coprime = NH_NEW(bool, newest);
    for (slong k = 0; k < newest; k++) {
        nh_pairs_lcm(lcms + k * stride, pairs, newest, k);
        is_coprime[k] = coprime(lead, nh_pairs_lead(pairs, k), pairs->width);
    }
    drop_chained(pairs, lcms);
    for (slong k = 0; k < newest; k++)
        if (!pairs->retired[k] && !is_coprime[k] && !is_covered(pairs, lcms, is_coprime, k))
            push_with_lcm(pairs, k, lcms + k * stride, false);
    for (slong k = 0; k < newest; k++)
        pairs->retired[k] |= nh_monomial_divides(lead, nh_pairs_lead(pairs, k), pairs->width);
    nh_free(lcms);
    nh_free(is_coprime);
}

static bool comes_before(const nh_pair *a, const nh_pair *b, bool by_sugar)
{
    if (by_sugar && a->sugar != b->sugar)
        return a->sugar < b->sugar;
    if (a->degree != b->degree)
        return a->degree < b->degree;
    return a->sugar != b->sugar ? a->sugar < b->sugar : a->first < b->first;
}

nh_pair nh_pairs_pop(nh_pairs *pairs, bool by_sugar)
{
    slong best = 0;
    for (slong k = 1; k < pairs->count; k++)
        if (comes_before(pairs->items + k, pairs->items + best, by_sugar))
            best = k;
    const nh_pair pair = pairs->items[best];
    pairs->items[best] = pairs->items[--pairs->count];
    return pair;
}
