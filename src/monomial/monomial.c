#include "monomial/monomial.h"

#include "base/assert.h"
#include "base/sort.h"

/* Exponents that are read at a time, which the compiler makes vector instructions. */
#define BLOCK WORD(8)

static bool blocks_agree(const nh_exp *a, const nh_exp *b)
{
    return memcmp(a, b, BLOCK * sizeof *a) == 0;
}

slong nh_monomial_degree(const nh_exp *m, slong nvars)
{
    slong degree = 0, i = 0;
    for (; i + BLOCK <= nvars; i += BLOCK)
        for (int k = 0; k < BLOCK; k++)
            degree += m[i + k];
    for (; i < nvars; i++)
        degree += m[i];
    return degree;
}

bool nh_monomial_divides(const nh_exp *divisor, const nh_exp *m, slong nvars)
{
    for (slong i = 0; i < nvars; i++)
        if (divisor[i] > m[i])
            return false;
    return true;
}

int nh_monomial_compare(const nh_exp *a, const nh_exp *b, nh_order order)
{
    const slong excess = nh_monomial_degree(a, order.nvars) - nh_monomial_degree(b, order.nvars);
    if (excess != 0)
        return excess < 0 ? -1 : 1;
    return nh_monomial_break_tie(a, b, order);
}

int nh_monomial_break_tie(const nh_exp *a, const nh_exp *b, nh_order order)
{
    slong n = order.nvars;
    if (order.homogenized) {
        n--;
        if (a[n] != b[n])
            return a[n] > b[n] ? -1 : 1;
    }
    if (order.tie == NH_TIE_LEX) {
        slong i = 0;
        while (i + BLOCK < n && blocks_agree(a + i, b + i))
            i += BLOCK;
        for (; i < n; i++)
            if (a[i] != b[i])
                return a[i] > b[i] ? -1 : 1;
    } else {
        while (n > 2 * BLOCK && blocks_agree(a + n - BLOCK, b + n - BLOCK))
            n -= BLOCK;
        for (slong i = n - 1; i >= 0; i--)
            if (a[i] != b[i])
                return a[i] < b[i] ? -1 : 1;
    }
    return 0;
}

double nh_monomial_count(slong nvars, slong degree)
{
    double count = degree >= 0;
    for (slong k = 1; k <= FLINT_MIN(nvars, degree); k++)
        count *= (double)(FLINT_MAX(nvars, degree) + k) / (double)k;
    return count;
}

void nh_monomial_write(nh_text *text, const nh_exp *m, slong nvars, char *const *names)
{
    bool first = true;
    for (slong i = 0; i < nvars; i++) {
        NH_ASSERT(m[i] >= 0);
        if (m[i] == 0)
            continue;
        nh_text_add(text, first ? "" : "*");
        nh_text_add(text, names[i]);
        if (m[i] > 1)
            nh_text_printf(text, "^%d", m[i]);
        first = false;
    }
    if (first)
        nh_text_add(text, "1");
}

void nh_monomials_init(nh_monomials *set, slong nvars)
{
    *set = (nh_monomials){.nvars = nvars};
}

static void forget_series(nh_monomials *set)
{
    if (!set->numerator)
        return;
    fmpz_poly_clear(set->numerator);
    nh_free(set->numerator);
    set->numerator = NULL;
}

void nh_monomials_clear(nh_monomials *set)
{
    forget_series(set);
    nh_free(set->exps);
    nh_free(set->slots);
    nh_free(set->sketches);
    nh_monomials_init(set, set->nvars);
}

void nh_monomials_set(nh_monomials *set, const nh_monomials *source)
{
    NH_ASSERT(set != source);
    nh_monomials_clear(set);
    set->nvars = source->nvars;
    for (slong i = 0; i < source->count; i++)
        nh_monomials_add(set, nh_monomials_at(source, i));
}

/* The slot that holds the number of `m` plus 1, or the empty one where that belongs. */
static int32_t *slot_of(const nh_monomials *set, const nh_exp *m)
{
    uint64_t hash = 0;
    slong i = 0;
    /* Four exponents a step, since each step waits for the product before it. */
    for (uint64_t words[2]; i + 4 <= set->nvars; i += 4) {
        memcpy(words, m + i, sizeof words);
        hash = hash * UINT64_C(0x9E3779B97F4A7C15) + (words[0] * 1000003 + words[1]);
    }
    for (; i < set->nvars; i++)
        hash = hash * 1000003 + (uint32_t)m[i];
    const uint64_t mask = (uint64_t)set->slot_count - 1;
    const size_t bytes = (size_t)set->nvars * sizeof *m;
    uint64_t at = nh_random(&hash) & mask;
    while (set->slots[at] && memcmp(nh_monomials_at(set, set->slots[at] - 1), m, bytes) != 0)
        at = (at + 1) & mask;
    return &set->slots[at];
}

slong nh_monomials_find(const nh_monomials *set, const nh_exp *m)
{
    return set->count ? *slot_of(set, m) - 1 : -1;
}

static void double_slots(nh_monomials *set)
{
    nh_free(set->slots);
    set->slot_count = FLINT_MAX(2 * set->slot_count, 16);
    set->slots = NH_NEW(int32_t, set->slot_count);
    slong room = set->count;
    NH_GROW(set->sketches, room, set->slot_count / 2);
    for (slong i = 0; i < set->count; i++)
        *slot_of(set, nh_monomials_at(set, i)) = (int32_t)(i + 1);
}

static nh_sketch sketch_of(const nh_exp *m, slong nvars)
{
    nh_sketch sketch = {0};
    for (int32_t i = 0; i < nvars; i++) {
        sketch.degree += m[i];
        if (m[i] > sketch.exponent)
            sketch = (nh_sketch){sketch.degree, i, m[i]};
    }
    return sketch;
}

slong nh_monomials_add(nh_monomials *set, const nh_exp *m)
{
    if (2 * set->count >= set->slot_count)
        double_slots(set);
    int32_t *slot = slot_of(set, m);
    if (!*slot) {
        NH_ASSERT(set->count < INT32_MAX);
        forget_series(set);
        NH_GROW(set->exps, set->capacity, (set->count + 1) * set->nvars);
        memcpy(set->exps + set->count * set->nvars, m, (size_t)set->nvars * sizeof *m);
        set->sketches[set->count] = sketch_of(m, set->nvars);
        set->top_degree = FLINT_MAX(set->top_degree, set->sketches[set->count].degree);
        *slot = (int32_t)++set->count;
    }
    return *slot - 1;
}

slong nh_monomials_top_degree(const nh_monomials *set)
{
    return set->top_degree;
}

bool nh_monomials_equal(const nh_monomials *a, const nh_monomials *b)
{
    NH_ASSERT(a->nvars == b->nvars || a->count == 0 || b->count == 0);
    if (a->count != b->count)
        return false;
    for (slong i = 0; i < a->count; i++)
        if (nh_monomials_find(b, nh_monomials_at(a, i)) < 0)
            return false;
    return true;
}

typedef struct {
    const nh_exp *exps;
    nh_order order;
} ranked_table;

static int compare_numbers(const void *context, slong a, slong b)
{
    const ranked_table *table = context;
    const slong n = table->order.nvars;
    return nh_monomial_compare(table->exps + a * n, table->exps + b * n, table->order);
}

void nh_monomial_sort(slong *numbers, slong count, const nh_exp *exps, nh_order order)
{
    const ranked_table table = {exps, order};
    nh_sort(numbers, count, compare_numbers, &table);
}

typedef struct {
    const nh_monomials *set;
    nh_order order;
} ranked_set;

static int compare_members(const void *context, slong a, slong b)
{
    const ranked_set *of = context;
    const slong excess = nh_monomials_degree(of->set, a) - nh_monomials_degree(of->set, b);
    if (excess != 0)
        return excess < 0 ? -1 : 1;
    return nh_monomial_break_tie(nh_monomials_at(of->set, a), nh_monomials_at(of->set, b),
                                 of->order);
}

slong *nh_monomials_ranking(const nh_monomials *set, nh_order order)
{
    slong *numbers = nh_range(set->count);
    nh_sort(numbers, set->count, compare_members, &(ranked_set){set, order});
    return numbers;
}
