#include "expr/expansion_size.h"

#include <math.h>

#include "expr/limits.h"
#include "monomial/monomial.h"

#define BYTES_A_TERM 64     /* beside its exponents and digits */
#define HEAP_COST 12        /* of one pair of terms, in word multiplications */
#define TRANSFORM_COST 300  /* of one word in a dense product */
#define DENSE_ADVANTAGE 128 /* FLINT multiplies densely when pairs outnumber places by this */
#define SCHOOLBOOK_WORDS 100

static double log2_of(const fmpz_t n)
{
    if (fmpz_is_zero(n))
        return 0;
    slong exponent;
    const double mantissa = fmpz_get_d_2exp(&exponent, n);
    return log2(fabs(mantissa)) + (double)exponent;
}

static double content_bits(const fmpq_t content)
{
    return log2_of(fmpq_numref(content)) + log2_of(fmpq_denref(content));
}

/* Of the sum of the absolute values, which bounds the coefficients of products. */
static double norm_bits(const fmpq_mpoly_t a)
{
    fmpz_t norm;
    fmpz_init(norm);
    for (slong k = 0; k < a->zpoly->length; k++) {
        if (fmpz_sgn(a->zpoly->coeffs + k) < 0)
            fmpz_sub(norm, norm, a->zpoly->coeffs + k);
        else
            fmpz_add(norm, norm, a->zpoly->coeffs + k);
    }
    const double bits = log2_of(norm) + content_bits(a->content);
    fmpz_clear(norm);
    return bits;
}

/* The monomials of at most that degree; it stops counting far past any limit. */
static double simplex(double degree, double nvars)
{
    const slong factors = (slong)fmin(degree, nvars);
    double count = 1;
    for (slong k = 1; k <= factors && count < 1e100; k++)
        count *= (fmax(degree, nvars) + (double)k) / (double)k;
    return count;
}

static double multiplication_cost(double a_bits, double b_bits)
{
    const double shorter = fmin(a_bits, b_bits) / FLINT_BITS + 1;
    return HEAP_COST + (fmax(a_bits, b_bits) / FLINT_BITS + 1) * fmin(shorter, SCHOOLBOOK_WORDS);
}

/* Bounds the terms of a^power * b by its degrees. Returns the count of places in their box. */
static double bound_by_degrees(nh_size *size, const fmpq_mpoly_t a, slong power,
                               const fmpq_mpoly_struct *b, const fmpq_mpoly_ctx_t ring)
{
    const slong nvars = fmpq_mpoly_ctx_nvars(ring);
    slong *degrees = NH_NEW(slong, 2 * nvars);
    fmpq_mpoly_degrees_si(degrees, a, ring);
    if (b)
        fmpq_mpoly_degrees_si(degrees + nvars, b, ring);
    double box = 1, used = 0;
    for (slong v = 0; v < nvars; v++) {
        const double degree = (double)degrees[v] * (double)power + (double)degrees[nvars + v];
        box = fmin(box * (fmax(degree, 0) + 1), 1e100);
        used += degree > 0;
    }
    nh_free(degrees);
    size->terms = fmin(size->terms, fmin(box, simplex(size->degree, used)));
    return box;
}

double nh_dense_work(double places, double bits)
{
    return TRANSFORM_COST * places * (bits / FLINT_BITS + 1);
}

nh_size nh_size_of(const fmpq_mpoly_t a, const fmpq_mpoly_ctx_t ring)
{
    return (nh_size){.degree = fmax((double)fmpq_mpoly_total_degree_si(a, ring), 0),
                     .terms = (double)fmpq_mpoly_length(a, ring),
                     .bits = norm_bits(a)};
}

nh_size nh_size_of_sum(const fmpq_mpoly_t a, const fmpq_mpoly_t b, const fmpq_mpoly_ctx_t ring)
{
    /* Both go over one denominator. */
    const double terms = (double)(fmpq_mpoly_length(a, ring) + fmpq_mpoly_length(b, ring));
    fmpz_t common;
    fmpz_init(common);
    fmpz_lcm(common, fmpq_denref(a->content), fmpq_denref(b->content));
    const double bits = fmax(norm_bits(a), norm_bits(b)) + log2_of(common);
    fmpz_clear(common);
    return (nh_size){.terms = terms, .bits = bits, .work = terms * multiplication_cost(bits, 0)};
}

nh_size nh_size_of_product(const fmpq_mpoly_t a, const fmpq_mpoly_t b, const fmpq_mpoly_ctx_t ring)
{
    const nh_size left = nh_size_of(a, ring), right = nh_size_of(b, ring);
    const double pairs = left.terms * right.terms;
    nh_size size = {left.degree + right.degree, pairs, left.bits + right.bits,
                    pairs * multiplication_cost(left.bits, right.bits)};
    if (left.terms > 1 && right.terms > 1) {
        const double box = bound_by_degrees(&size, a, 1, b, ring);
        if (box * DENSE_ADVANTAGE < pairs)
            size.work = fmin(size.work, nh_dense_work(box, size.bits));
    }
    return size;
}

nh_size nh_size_of_power(const fmpq_mpoly_t a, slong power, const fmpq_mpoly_ctx_t ring)
{
    const nh_size base = nh_size_of(a, ring);
    nh_size size = {base.degree * (double)power, simplex((double)power, base.terms - 1),
                    base.bits * (double)power, 0};
    if (base.terms > 1)
        bound_by_degrees(&size, a, power, NULL, ring);
    size.work = size.terms * base.terms * multiplication_cost(size.bits, base.bits);
    return size;
}

nh_status nh_allow(nh_allowance *used, nh_env *env, nh_size size, slong nvars, bool kept)
{
    const double bytes =
        size.terms * (BYTES_A_TERM + (double)nvars * sizeof(nh_exp) + size.bits / 8);
    used->work += size.work;
    if (size.degree > NH_MAX_POLY_DEGREE)
        return nh_fail(env, NH_EINPUT, "this has degree %.0f, past the limit of %d", size.degree,
                       NH_MAX_POLY_DEGREE);
    if (size.terms > NH_MAX_POLY_TERMS)
        return nh_fail(env, NH_EINPUT,
                       "this is too large to expand: up to %.3g terms, past the limit of %d",
                       size.terms, NH_MAX_POLY_TERMS);
    if (size.bits > NH_MAX_NUMBER_BITS)
        return nh_fail(
            env, NH_EINPUT,
            "this is too large to expand: coefficients of %.3g bits, past the limit of %d",
            size.bits, NH_MAX_NUMBER_BITS);
    if (used->bytes + bytes > NH_MAX_EXPANSION_MIB * 1048576.0)
        return nh_fail(
            env, NH_EINPUT,
            "this is too large to expand: about %.0f MiB in all, past the limit of %d MiB",
            (used->bytes + bytes) / 1048576.0, NH_MAX_EXPANSION_MIB);
    if (used->work > NH_MAX_EXPANSION_WORK)
        return nh_fail(env, NH_EINPUT,
                       "this is too large to expand: about %.3g operations, past the limit of %.3g",
                       used->work, NH_MAX_EXPANSION_WORK);
    used->bytes += kept ? bytes : 0;
    NH_TRY(nh_env_reserve(env, 2 * bytes, "expanding the equations"));
    return nh_env_check(env);
}
