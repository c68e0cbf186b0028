#include "standard_basis/pairs.h"

void nh_pairs_clear(nh_pairs *pairs)
{
    nh_free(pairs->items);
}

/* Within one sugar the last lcm in the order comes first, as in a homogeneous ideal. */
static bool comes_before(const nh_pairs *pairs, const nh_pair *a, const nh_pair *b)
{
    if (pairs->elements->cut != NH_NO_CUT && a->degree != b->degree)
        return a->degree < b->degree;
    if (a->sugar != b->sugar)
        return a->sugar < b->sugar;
    if ((a->second < 0) != (b->second < 0))
        return a->second < 0;
    if (a->degree != b->degree)
        return a->degree > b->degree;
    if (a->second >= 0 && a->lcm != b->lcm)
        return nh_table_leads(&pairs->elements->table, b->lcm, a->lcm);
    return a->first < b->first;
}

void nh_pairs_push(nh_pairs *pairs, nh_pair pair)
{
    NH_GROW(pairs->items, pairs->capacity, pairs->count + 1);
    slong at = pairs->count++;
    for (; at > 0 && comes_before(pairs, &pair, pairs->items + (at - 1) / 2); at = (at - 1) / 2)
        pairs->items[at] = pairs->items[(at - 1) / 2];
    pairs->items[at] = pair;
}

/* Puts a pair at the vacant place `at`, or below it. */
static void sift_down(nh_pairs *pairs, slong at, nh_pair pair)
{
    nh_pair *items = pairs->items;
    for (slong child = 2 * at + 1; child < pairs->count; at = child, child = 2 * at + 1) {
        child += child + 1 < pairs->count && comes_before(pairs, items + child + 1, items + child);
        if (!comes_before(pairs, items + child, &pair))
            break;
        items[at] = items[child];
    }
    items[at] = pair;
}

nh_pair nh_pairs_pop(nh_pairs *pairs)
{
    const nh_pair first = pairs->items[0];
    sift_down(pairs, 0, pairs->items[--pairs->count]);
    return first;
}

void nh_pairs_reorder(nh_pairs *pairs)
{
    for (slong at = pairs->count / 2 - 1; at >= 0; at--)
        sift_down(pairs, at, pairs->items[at]);
    pairs->elements->work += 10 * (double)pairs->count;
}

/* The newest element's pair with another. */
typedef struct {
    const ulong *lcm;
    slong degree, ecart;
    bool coprime;
} candidate;

static void push_candidate(nh_pairs *pairs, slong other, const candidate *pair, bool required)
{
    nh_reducers *elements = pairs->elements;
    nh_pairs_push(pairs, (nh_pair){(int32_t)(elements->count - 1), (int32_t)other,
                                   nh_table_add(&elements->table, pair->lcm), required,
                                   pair->degree, pair->degree + pair->ecart});
    elements->work += (double)(150 + 10 * elements->table.words);
}

static inline candidate pair_with(ulong *lcm, const nh_pairs *pairs, slong other)
{
    const nh_reducers *elements = pairs->elements;
    const nh_table *table = &elements->table;
    const slong newest = elements->count - 1;
    const ulong *a = nh_reducers_lead(elements, newest), *b = nh_reducers_lead(elements, other);
    const slong own = elements->items[newest].ecart, others = elements->items[other].ecart;
    const slong degree = nh_table_lcm(lcm, table, a, b);
    return (candidate){lcm, degree, FLINT_MAX(own, others),
                       degree == nh_table_degree(table, a) + nh_table_degree(table, b) &&
                           (!pairs->homogenized || own == 0 || others == 0)};
}

void nh_pairs_subordinate(nh_pairs *pairs, slong divisor)
{
    nh_reducers *elements = pairs->elements;
    ulong *lcm = NH_NEW(ulong, elements->table.words);
    const candidate pair = pair_with(lcm, pairs, divisor);
    push_candidate(pairs, divisor, &pair, true);
    elements->items[elements->count - 1].retired = true;
    nh_free(lcm);
}

/* Whether a divisor of the pair's lcm is a proper one. */
static bool is_below(const nh_pairs *pairs, slong element, const nh_pair *pair, ulong *scratch)
{
    const candidate link = pair_with(scratch, pairs, element);
    return link.degree < pair->degree ||
           (pairs->homogenized && link.ecart < pair->sugar - pair->degree);
}

/* The chain criterion: an old pair goes if the newest element links its two by smaller lcms. */
static void drop_chained(nh_pairs *pairs, ulong *scratch)
{
    nh_reducers *elements = pairs->elements;
    const ulong *lead = nh_reducers_lead(elements, elements->count - 1);
    const slong ecart = pairs->homogenized ? elements->items[elements->count - 1].ecart : 0;
    const slong count = pairs->count;
    pairs->count = 0;
    for (slong k = 0; k < count; k++) {
        const nh_pair *pair = pairs->items + k;
        if (pair->required || ecart > pair->sugar - pair->degree ||
            !nh_table_divides(&elements->table, lead, nh_table_at(&elements->table, pair->lcm)) ||
            !is_below(pairs, pair->first, pair, scratch) ||
            !is_below(pairs, pair->second, pair, scratch))
            pairs->items[pairs->count++] = *pair;
    }
    elements->work += (double)(count * (3 + elements->table.words));
    if (pairs->count < count)
        nh_pairs_reorder(pairs);
}

static inline bool divides(const nh_pairs *pairs, const candidate *a, const candidate *b)
{
    return nh_table_divides(&pairs->elements->table, a->lcm, b->lcm) &&
           (!pairs->homogenized || a->ecart <= b->ecart);
}

/* Whether a makes b needless. Among the pairs of one lcm the survivor is one of least sugar. */
static bool covers(const nh_pairs *pairs, const candidate *a, const candidate *b)
{
    return divides(pairs, a, b) && (!divides(pairs, b, a) || a->ecart <= b->ecart);
}

/* Adds number k to the candidates that no other covers, and returns their new count. One that has
 * covered another is likely to do so again, and moves forward. */
static slong keep_minimal(slong *minimal, slong count, const nh_pairs *pairs,
                          const candidate *candidates, slong k)
{
    const slong words = pairs->elements->table.words;
    for (slong j = 0; j < count; j++) {
        const slong other = minimal[j];
        if (covers(pairs, candidates + other, candidates + k)) {
            minimal[j] = minimal[j / 2];
            minimal[j / 2] = other;
            pairs->elements->work += (double)(j * (4 + words));
            return count;
        }
    }
    pairs->elements->work += (double)(count * (5 + 2 * words));
    slong kept = 0;
    for (slong j = 0; j < count; j++)
        if (!divides(pairs, candidates + k, candidates + minimal[j]))
            minimal[kept++] = minimal[j];
    minimal[kept] = k;
    return kept + 1;
}

void nh_pairs_update(nh_pairs *pairs)
{
    nh_reducers *elements = pairs->elements;
    const slong newest = elements->count - 1, words = elements->table.words;
    ulong *lcms = NH_NEW(ulong, (newest + 1) * words);
    drop_chained(pairs, lcms);
    candidate *candidates = NH_NEW(candidate, newest);
    slong *minimal = NH_NEW(slong, newest), count = 0;
    slong *coprime = NH_NEW(slong, newest), coprime_count = 0;
    for (slong k = 0; k < newest; k++) {
        nh_reducer *other = elements->items + k;
        if (other->retired)
            continue;
        candidates[k] = pair_with(lcms + k * words, pairs, k);
        if (candidates[k].coprime)
            coprime[coprime_count++] = k;
        else
            count = keep_minimal(minimal, count, pairs, candidates, k);
        other->retired = candidates[k].degree ==
                             nh_table_degree(&elements->table, nh_reducers_lead(elements, k)) &&
                         (!pairs->homogenized || candidates[k].ecart == other->ecart);
    }
    /* The product criterion drops the coprime pairs, which first drop their multiples. */
    for (slong j = 0; j < count; j++) {
        slong i = 0;
        while (i < coprime_count &&
               !divides(pairs, candidates + coprime[i], candidates + minimal[j]))
            i++;
        elements->work += (double)(i * (3 + words));
        if (i == coprime_count)
            push_candidate(pairs, minimal[j], candidates + minimal[j], false);
    }
    elements->work += (double)(300 + newest * (22 + 3 * words));
    nh_free(coprime);
    nh_free(minimal);
    nh_free(candidates);
    nh_free(lcms);
}
