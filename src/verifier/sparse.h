/* The verifier's monomials and polynomials. All coefficients are rational: the number field's
 * generator is one more variable. */
#ifndef NH_VERIFIER_SPARSE_H
#define NH_VERIFIER_SPARSE_H

#include "base/env.h"

/* No stated exponent, and no degree of the corners' lcm, is larger. */
#define NH_CHECKER_MAX_DEGREE 1000000

/* A monomial is the number of a row of exponents, and monomial 0 is 1. The row's columns: */
enum {
    NH_COLUMN_DEGREE,      /* in the variables and the homogenizer */
    NH_COLUMN_TAG,         /* k > 0 for the symbol e_k, which stands for polynomial k of a list */
    NH_COLUMN_GENERATOR,   /* of the number field */
    NH_COLUMN_HOMOGENIZER, /* 0 but in homogenized certificates */
    NH_COLUMN_VARIABLES    /* the first of them */
};

/* Distinct monomials, in no order. {0} holds nothing yet; zero has no term and denominator 1. */
typedef struct {
    slong length;
    slong *monomials;
    fmpz *numerators;
    fmpz_t denominator;
} nh_sparse;

typedef struct {
    nh_sparse *items;
    slong count, capacity;
} nh_sparse_list;

/* The state of one verification. It keeps the first failure; from then on loops end early, and
 * results are meaningless but safe to use. */
typedef struct {
    nh_env *env;
    nh_status status;
    const char *failed_step;
    slong work;

    slong width, count, capacity; /* of the table of exponents, which has a hash index */
    int32_t *exponents, *slots;
    int32_t *draft; /* a row to fill in for nh_checker_monomial() */

    nh_sparse sum;   /* the sum in progress, with room for every monomial */
    slong *position; /* where each monomial stands in it, counting from 1; 0 if nowhere */
    nh_sparse one;

    bool lexicographic; /* how the order breaks ties */
    slong field_degree; /* 0 until it is known, and for the rationals */
    nh_sparse power;    /* the generator to that power, in lower ones */
} nh_checker;

#define NH_MALFORMED(checker, ...) nh_checker_fail(checker, NH_EINPUT, NULL, __VA_ARGS__)
#define NH_REJECT(checker, step, ...) nh_checker_fail(checker, NH_EINPUT, step, __VA_ARGS__)

/* {.env = env} is a checker that can fail and be cleared; this gives it monomials. */
void nh_checker_start(nh_checker *checker, slong nvars);
void nh_checker_clear(nh_checker *checker);
/* `step` is NULL unless the certificate is well-formed and false. */
void nh_checker_fail(nh_checker *checker, nh_status status, const char *step, const char *format,
                     ...) NH_PRINTF(4, 5);
/* Counts work, and now and then looks at the time and memory limits. False after any failure. */
bool nh_checker_spend(nh_checker *checker, slong work);
bool nh_checker_reserve(nh_checker *checker, double bytes);

/* Valid until the next monomial is made. */
static inline const int32_t *nh_checker_row(const nh_checker *checker, slong monomial)
{
    return checker->exponents + monomial * checker->width;
}

static inline slong nh_checker_degree(const nh_checker *checker, slong monomial)
{
    return nh_checker_row(checker, monomial)[NH_COLUMN_DEGREE];
}

/* The monomial of the draft, whose degree it works out. */
slong nh_checker_monomial(nh_checker *checker);
/* `monomial` with one exponent replaced. */
slong nh_checker_with(nh_checker *checker, slong monomial, slong column, slong exponent);
slong nh_checker_product(nh_checker *checker, slong a, slong b);
/* a / gcd(a, b). */
slong nh_checker_colon(nh_checker *checker, slong a, slong b);
slong nh_checker_lcm(nh_checker *checker, slong a, slong b);
/* The monomial order. The tag, and then the generator's power, are the last resort. */
bool nh_checker_leads(const nh_checker *checker, slong first, slong second);
bool nh_checker_divides(const nh_checker *checker, slong divisor, slong monomial);
/* Whether monomials[i] is a minimal generator of their ideal, and the first of its equals. */
bool nh_checker_is_minimal(nh_checker *checker, const slong *monomials, slong count, slong i);
/* Moves the minimal generators to the front, and returns their count. */
slong nh_checker_minimalize(nh_checker *checker, slong *monomials, slong count);

/* Adds numerator/denominator * monomial * f to the sum in progress. */
void nh_sparse_add(nh_checker *checker, const fmpz_t numerator, const fmpz_t denominator,
                   slong monomial, const nh_sparse *f);
/* Adds sign * monomial * f. */
void nh_sparse_add_signed(nh_checker *checker, int sign, slong monomial, const nh_sparse *f);
/* Adds the coefficient of one term of f, times `monomial`, times g. */
void nh_sparse_add_like(nh_checker *checker, const nh_sparse *f, slong term, slong monomial,
                        const nh_sparse *g);
/* Adds the terms of g * h up to degree `top`. */
void nh_sparse_add_product(nh_checker *checker, const nh_sparse *g, const nh_sparse *h, slong top);
/* Replaces f by the sum, and starts the next sum at zero. */
void nh_sparse_take(nh_checker *checker, nh_sparse *f);
/* The same, with the generator's powers reduced by its minimal polynomial. */
void nh_sparse_take_reduced(nh_checker *checker, nh_sparse *f);
/* Which term of a nonzero polynomial leads. */
slong nh_sparse_lead_term(const nh_checker *checker, const nh_sparse *f);
/* The monomial of that term, without the generator. */
slong nh_sparse_lead(nh_checker *checker, const nh_sparse *f);
/* The lowest and the highest degree of a term. */
void nh_sparse_degrees(const nh_checker *checker, const nh_sparse *f, slong *low, slong *high);
void nh_sparse_clear(nh_sparse *f);
/* Clears `count` polynomials and frees their array. */
void nh_sparse_free(nh_sparse *polynomials, slong count);

/* Appends a polynomial that holds nothing yet. {0} is the empty list. */
nh_sparse *nh_sparse_push(nh_sparse_list *list);
/* Appends f, unless it is zero. */
void nh_sparse_push_copy(nh_checker *checker, nh_sparse_list *list, const nh_sparse *f);
void nh_sparse_list_clear(nh_sparse_list *list);

#endif
