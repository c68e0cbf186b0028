#include "standard_basis/table.h"

#include "base/assert.h"

#define FIRST_DEGREE 63
#define FIRST_SLOT_BITS 7

/* As few words as hold `degree`, with fields as wide as those allow. */
static void lay_out(nh_table *table, slong degree)
{
    const slong count = table->order.nvars + 1;
    const slong most_fields = FLINT_BITS / (1 + (slong)FLINT_BIT_COUNT((ulong)degree));
    table->words = (count + most_fields - 1) / most_fields;
    table->fields = FLINT_MAX((count + table->words - 1) / table->words, 2);
    table->bits = (int)(FLINT_BITS / table->fields);
    table->ones = 0;
    for (slong k = 0; k < table->fields; k++)
        table->ones |= UWORD(1) << (k * table->bits);
    table->guards = table->ones << (table->bits - 1);
    table->flip = table->order.tie == NH_TIE_LEX ? ~UWORD(0) : 0;
    table->first_flip = table->flip & ((UWORD(1) << (table->bits * (table->fields - 1))) - 1);
    table->scratch = NH_NEW(ulong, 2 * table->words);
    table->slots = NH_NEW(int32_t, WORD(1) << table->slot_bits);
}

void nh_table_init(nh_table *table, nh_order order)
{
    *table = (nh_table){.order = order, .slot_bits = FIRST_SLOT_BITS};
    lay_out(table, FIRST_DEGREE);
}

void nh_table_clear(nh_table *table)
{
    nh_free(table->packed);
    nh_free(table->slots);
    nh_free(table->scratch);
}

void nh_table_widen(nh_table *table, slong degree)
{
    nh_table narrow = *table;
    *table = (nh_table){.order = narrow.order, .slot_bits = narrow.slot_bits};
    lay_out(table, degree);
    nh_exp *m = NH_NEW(nh_exp, table->order.nvars);
    for (int32_t k = 0; k < narrow.count; k++) {
        nh_table_get_exponents(m, &narrow, k);
        (void)nh_table_add_exponents(table, m);
    }
    nh_free(m);
    nh_table_clear(&narrow);
}

static inline ulong first_slot(const nh_table *table, const ulong *m, slong words)
{
    ulong hash = 0;
    for (slong w = 0; w < words; w++) {
        hash = (hash ^ m[w]) * UWORD(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    return (hash * UWORD(0xbf58476d1ce4e5b9)) >> (FLINT_BITS - table->slot_bits);
}

static void double_slots(nh_table *table)
{
    nh_free(table->slots);
    const ulong mask = (UWORD(1) << ++table->slot_bits) - 1;
    table->slots = NH_NEW(int32_t, (slong)mask + 1);
    for (int32_t k = 0; k < table->count; k++) {
        ulong slot = first_slot(table, nh_table_at(table, k), table->words);
        while (table->slots[slot] != 0)
            slot = (slot + 1) & mask;
        table->slots[slot] = k + 1;
    }
}

static int32_t append(nh_table *table, const ulong *m, ulong slot)
{
    NH_GROW(table->packed, table->capacity, (table->count + 1) * table->words);
    for (slong w = 0; w < table->words; w++) {
        NH_ASSERT((m[w] & table->guards) == 0);
        table->packed[table->count * table->words + w] = m[w];
    }
    table->slots[slot] = (int32_t)++table->count;
    if (3 * table->count > WORD(1) << table->slot_bits)
        double_slots(table);
    return (int32_t)(table->count - 1);
}

static inline int32_t find_or_append(nh_table *table, const ulong *m, slong words)
{
    const ulong mask = (UWORD(1) << table->slot_bits) - 1;
    ulong slot = first_slot(table, m, words);
    for (; table->slots[slot] != 0; slot = (slot + 1) & mask) {
        const ulong *other = table->packed + (table->slots[slot] - 1) * words;
        ulong difference = 0;
        for (slong w = 0; w < words; w++)
            difference |= other[w] ^ m[w];
        if (difference == 0)
            return table->slots[slot] - 1;
    }
    return append(table, m, slot);
}

int32_t nh_table_add(nh_table *table, const ulong *m)
{
    return find_or_append(table, m, table->words);
}

static slong field_of(const nh_table *table, slong variable)
{
    return table->order.tie == NH_TIE_LEX ? 1 + variable : table->order.nvars - variable;
}

static slong shift_of(const nh_table *table, slong field)
{
    return table->bits * (table->fields - 1 - field % table->fields);
}

int32_t nh_table_add_exponents(nh_table *table, const nh_exp *m)
{
    ulong *words = table->scratch;
    memset(words, 0, (size_t)table->words * sizeof *words);
    words[0] = (ulong)nh_monomial_degree(m, table->order.nvars) << shift_of(table, 0);
    for (slong v = 0; v < table->order.nvars; v++) {
        const slong field = field_of(table, v);
        if (m[v] != 0)
            words[field / table->fields] |= (ulong)m[v] << shift_of(table, field);
    }
    return nh_table_add(table, words);
}

void nh_table_get_exponents(nh_exp *m, const nh_table *table, int32_t number)
{
    const ulong *words = nh_table_at(table, number), mask = (UWORD(1) << table->bits) - 1;
    for (slong v = 0; v < table->order.nvars; v++) {
        const slong field = field_of(table, v);
        m[v] = (nh_exp)(words[field / table->fields] >> shift_of(table, field) & mask);
    }
}

static inline slong multiply(int32_t *products, nh_table *table, const int32_t *monomials,
                             slong count, slong top_degree, slong words)
{
    const ulong *factor = table->scratch;
    ulong *product = table->scratch + words;
    slong k = 1;
    for (; k < count; k++) {
        for (slong w = 0; w < words; w++)
            product[w] = factor[w] + table->packed[monomials[k] * words + w];
        if (nh_table_degree(table, product) > top_degree)
            break;
        products[k - 1] = find_or_append(table, product, words);
    }
    return k - 1;
}

slong nh_table_multiply(int32_t *products, nh_table *table, int32_t multiple,
                        const int32_t *monomials, slong count, slong top_degree)
{
    for (slong w = 0; w < table->words; w++)
        table->scratch[w] = nh_table_at(table, multiple)[w] - nh_table_at(table, monomials[0])[w];
    /* A constant number of words lets the compiler drop the inner loops. */
    if (table->words == 1)
        return multiply(products, table, monomials, count, top_degree, 1);
    if (table->words == 2)
        return multiply(products, table, monomials, count, top_degree, 2);
    return multiply(products, table, monomials, count, top_degree, table->words);
}
