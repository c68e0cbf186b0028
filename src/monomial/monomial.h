/* Monomials as exponent vectors, local orders, and sets of monomials. */
#ifndef NH_MONOMIAL_MONOMIAL_H
#define NH_MONOMIAL_MONOMIAL_H

#include "base/assert.h"
#include "base/env.h"
#include "base/numbers.h"

typedef int32_t nh_exp;

/* Lower degree leads. In a homogenized ring the last variable is the homogenizing one, and within
 * a degree its higher power leads, so that lead monomials survive dehomogenization. */
typedef struct {
    slong nvars;
    nh_tie tie;
    bool homogenized;
} nh_order;

slong nh_monomial_degree(const nh_exp *m, slong nvars);
bool nh_monomial_divides(const nh_exp *divisor, const nh_exp *m, slong nvars);
/* Negative when `a` leads `b`, so that an ascending sort puts the lead monomial first. */
int nh_monomial_compare(const nh_exp *a, const nh_exp *b, nh_order order);
/* The same, for monomials of one degree. */
int nh_monomial_break_tie(const nh_exp *a, const nh_exp *b, nh_order order);
/* Sorts numbers of monomials in the table `exps`, lead monomial first. */
void nh_monomial_sort(slong *numbers, slong count, const nh_exp *exps, nh_order order);
/* How many there are up to `degree`, and so as a double. */
double nh_monomial_count(slong nvars, slong degree);
/* x^2*y, or 1. */
void nh_monomial_write(nh_text *text, const nh_exp *m, slong nvars, char *const *names);

/* What saves reading all of a monomial's exponents: its degree, and its highest power. */
typedef struct {
    slong degree;
    int32_t variable;
    nh_exp exponent;
} nh_sketch;

/* Distinct monomials, numbered in the order they came. */
typedef struct {
    slong nvars, count, capacity;
    nh_exp *exps;
    int32_t *slots;
    slong slot_count;
    nh_sketch *sketches; /* of each, with room for slot_count / 2 */
    slong top_degree;
    /* The ideal's Hilbert series, from nh_hilbert_remember() until a member is added; or NULL. */
    fmpz_poly_struct *numerator;
    slong dimension;
} nh_monomials;

void nh_monomials_init(nh_monomials *set, slong nvars);
/* Leaves an empty set in the same variables. */
void nh_monomials_clear(nh_monomials *set);
void nh_monomials_set(nh_monomials *set, const nh_monomials *source);
/* The number of `m`, or -1. */
slong nh_monomials_find(const nh_monomials *set, const nh_exp *m);
/* The number of `m`, which is added if new. Pointers from nh_monomials_at() go stale, so `m` must
 * not be one. */
slong nh_monomials_add(nh_monomials *set, const nh_exp *m);
/* The highest degree of a member; 0 for none. */
slong nh_monomials_top_degree(const nh_monomials *set);
/* The same members, in any order. */
bool nh_monomials_equal(const nh_monomials *a, const nh_monomials *b);
/* The members' numbers, lead monomial first; for nh_free(). */
slong *nh_monomials_ranking(const nh_monomials *set, nh_order order);

static inline const nh_exp *nh_monomials_at(const nh_monomials *set, slong number)
{
    NH_ASSERT(0 <= number && number < set->count);
    return set->exps + number * set->nvars;
}

static inline slong nh_monomials_degree(const nh_monomials *set, slong number)
{
    NH_ASSERT(0 <= number && number < set->count);
    return set->sketches[number].degree;
}

/* Whether a member divides m. Its highest power mostly says no, whatever the number of variables.
 */
static inline bool nh_monomials_divides(const nh_monomials *set, slong number, const nh_exp *m)
{
    const nh_sketch *sketch = set->sketches + number;
    return (sketch->exponent == 0 || sketch->exponent <= m[sketch->variable]) &&
           nh_monomial_divides(nh_monomials_at(set, number), m, set->nvars);
}

#endif
