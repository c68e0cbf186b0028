/* Numbered monomials whose degree and exponents are packed into words, so that a product, a
 * comparison and a test of divisibility each take a few instructions. */
#ifndef NH_STANDARD_BASIS_TABLE_H
#define NH_STANDARD_BASIS_TABLE_H

#include "monomial/monomial.h"

/* The degree is the first field, and the exponents follow as the order reads them. The top bit of
 * each field stays clear. */
typedef struct {
    nh_order order;
    slong words, fields;    /* in a monomial, and in a word */
    int bits;               /* in a field */
    ulong ones, guards;     /* the lowest and the top bit of each field */
    ulong first_flip, flip; /* the bits that compare in reverse, in the first word and the others */
    ulong *packed;
    slong count, capacity;
    int32_t *slots; /* a hash table of numbers, plus 1 */
    int slot_bits;
    ulong *scratch;
} nh_table;

void nh_table_init(nh_table *table, nh_order order);
void nh_table_clear(nh_table *table);
/* Packs every monomial anew, with room for `degree`. Numbers stay. */
void nh_table_widen(nh_table *table, slong degree);

/* The number of a monomial, which is added if new. It fits, and is not in the table's own memory.
 */
int32_t nh_table_add(nh_table *table, const ulong *m);
int32_t nh_table_add_exponents(nh_table *table, const nh_exp *m);
void nh_table_get_exponents(nh_exp *m, const nh_table *table, int32_t number);
/* Numbers monomials[k] * multiple / monomials[0] for k from 1 on, until one is above `top_degree`.
 * Returns how many there are. They all fit. */
slong nh_table_multiply(int32_t *products, nh_table *table, int32_t multiple,
                        const int32_t *monomials, slong count, slong top_degree);

static inline bool nh_table_holds(const nh_table *table, slong degree)
{
    return degree >> (table->bits - 1) == 0;
}

static inline const ulong *nh_table_at(const nh_table *table, int32_t number)
{
    return table->packed + number * table->words;
}

static inline slong nh_table_degree(const nh_table *table, const ulong *m)
{
    return (slong)(m[0] >> (table->bits * (table->fields - 1)));
}

static inline slong nh_table_degree_of(const nh_table *table, int32_t number)
{
    return nh_table_degree(table, nh_table_at(table, number));
}

static inline bool nh_table_divides(const nh_table *table, const ulong *divisor, const ulong *m)
{
    ulong borrows = m[0] - divisor[0];
    for (slong w = 1; w < table->words; w++)
        borrows |= m[w] - divisor[w];
    return (borrows & table->guards) == 0;
}

/* Returns its degree, which fits. */
static inline slong nh_table_lcm(ulong *lcm, const nh_table *table, const ulong *a, const ulong *b)
{
    const slong top = table->bits * (table->fields - 1);
    ulong sums = 0;
    for (slong w = 0; w < table->words; w++) {
        const ulong a_wins = ((a[w] | table->guards) - b[w]) & table->guards;
        const ulong from_a = a_wins - (a_wins >> (table->bits - 1));
        lcm[w] = (a[w] & from_a) | (b[w] & ~from_a);
        if (w == 0)
            lcm[w] &= (UWORD(1) << top) - 1;
        sums += lcm[w];
    }
    const ulong degree = (sums * table->ones) >> top & ((UWORD(1) << table->bits) - 1);
    lcm[0] |= degree << top;
    return (slong)degree;
}

/* Of two monomials with different keys, that with the smaller leads. */
static inline ulong nh_table_key(const nh_table *table, int32_t number)
{
    return nh_table_at(table, number)[0] ^ table->first_flip;
}

/* Whether a leads b, where their keys are equal. */
static inline bool nh_table_wins_tie(const nh_table *table, int32_t a, int32_t b)
{
    const ulong *first = nh_table_at(table, a), *second = nh_table_at(table, b);
    for (slong w = 1; w < table->words; w++)
        if (first[w] != second[w])
            return (first[w] ^ table->flip) < (second[w] ^ table->flip);
    return false;
}

static inline bool nh_table_leads(const nh_table *table, int32_t a, int32_t b)
{
    const ulong first = nh_table_key(table, a), second = nh_table_key(table, b);
    return first != second ? first < second : nh_table_wins_tie(table, a, b);
}

#endif
