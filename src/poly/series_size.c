#include "poly/series_size.h"

#include <math.h>

#include "poly/limits.h"

#define BYTES_A_TERM 64    /* beside its exponents and digits */
#define PAIR_COST 12       /* of one pair of terms, in word multiplications */
#define TRANSFORM_COST 300 /* of one word in a dense product */
#define SCHOOLBOOK_WORDS 100
#define FEW_TERMS 1000 /* not worth a closer look */
#define MEBIBYTE 1048576.0

typedef struct {
    double degree, terms;
    double bits; /* of one coefficient */
    double work; /* word multiplications */
} prediction;

double nh_simplex(double degree, double nvars)
{
    const slong factors = (slong)fmin(degree, nvars);
    double count = 1;
    for (slong k = 1; k <= factors && count < 1e100; k++)
        count *= (fmax(degree, nvars) + (double)k) / (double)k;
    return count;
}

static double log2_of(const fmpz_t n)
{
    if (fmpz_is_zero(n) || fmpz_is_pm1(n))
        return 0;
    slong exponent;
    const double mantissa = fmpz_get_d_2exp(&exponent, n);
    return log2(fabs(mantissa)) + (double)exponent;
}

double nh_scalar_bits(const nh_field *field, const void *x)
{
    if (field->kind == NH_FIELD_RATIONAL)
        return log2_of(fmpq_numref((const fmpq *)x)) + log2_of(fmpq_denref((const fmpq *)x));
    if (field->kind != NH_FIELD_ALGEBRAIC)
        return 0;
    /* Powers of the generator grow like its largest conjugate. */
    const fmpq_poly_struct *element = x, *modulus = field->number_field->modulus;
    double bits = 0, generator = 0;
    for (slong k = 0; k < element->length; k++)
        bits = fmax(bits, log2_of(element->coeffs + k));
    for (slong k = 0; element->length > 1 && k < modulus->length - 1; k++)
        generator =
            fmax(generator, log2_of(modulus->coeffs + k) / (double)(modulus->length - 1 - k));
    return bits + log2_of(element->den) + generator * (double)(element->length - 1);
}

static double series_bits(const nh_series_ring *ring, const nh_vec *x)
{
    double bits = 0;
    if (ring->field->kind == NH_FIELD_RATIONAL || ring->field->kind == NH_FIELD_ALGEBRAIC)
        for (slong k = 0; k < x->length; k++)
            bits = fmax(bits, nh_scalar_bits(ring->field, nh_vec_value(ring->field, x, k)));
    return bits;
}

nh_degrees nh_series_degrees(const nh_series_ring *ring, const nh_vec *x)
{
    nh_degrees degrees = {WORD_MAX, 0};
    for (slong k = 0; k < x->length; k++) {
        degrees.low = FLINT_MIN(degrees.low, ring->monomials[x->index[k]].degree);
        degrees.high = FLINT_MAX(degrees.high, ring->monomials[x->index[k]].degree);
    }
    return degrees;
}

void nh_series_add_powers(slong *powers, const nh_series_ring *ring, const nh_vec *x)
{
    nh_exp *own = NH_NEW(nh_exp, ring->nvars);
    for (slong k = 0; k < x->length; k++)
        for (slong v = 0; v < ring->nvars; v++)
            own[v] = FLINT_MAX(own[v], nh_series_exps(ring, x->index[k])[v]);
    for (slong v = 0; v < ring->nvars; v++)
        powers[v] += own[v];
    nh_free(own);
}

/* Bounds the terms of a^exponent * b by its degrees. `b` may be NULL. */
static void bound_by_degrees(prediction *size, const nh_series_ring *ring, const nh_vec *a,
                             slong exponent, const nh_vec *b)
{
    if (size->terms < FEW_TERMS)
        return;
    slong *powers = NH_NEW(slong, ring->nvars);
    nh_series_add_powers(powers, ring, a);
    if (b)
        nh_series_add_powers(powers, ring, b);
    double box = 1, used = 0;
    for (slong v = 0; v < ring->nvars; v++) {
        box = fmin(box * (fmin((double)powers[v] * (double)exponent, size->degree) + 1), 1e100);
        used += powers[v] > 0;
    }
    nh_free(powers);
    size->terms = fmin(size->terms, fmin(box, nh_simplex(size->degree, used)));
}

static double multiplication_cost(const nh_field *field, double a_bits, double b_bits)
{
    const double shorter = (fmin(a_bits, b_bits) + (double)field->prec) / FLINT_BITS + 1;
    const double longer = (fmax(a_bits, b_bits) + (double)field->prec) / FLINT_BITS + 1;
    return PAIR_COST + longer * fmin(shorter, SCHOOLBOOK_WORDS);
}

static nh_status refuse(const nh_series_ring *ring, double amount, const char *unit, double limit)
{
    return nh_fail(ring->field->env, NH_EINPUT,
                   "this is too large to expand: about %.3g %s, past the limit of %.0f", amount,
                   unit, limit);
}

static nh_status allow(nh_series_ring *ring, prediction size)
{
    const nh_field *field = ring->field;
    const double parts =
        field->number_field ? (double)nh_number_field_degree(field->number_field) : 1;
    const double bytes = size.terms * (BYTES_A_TERM + (double)ring->nvars * sizeof(nh_exp) +
                                       parts * size.bits / 8 + (double)field->prec / 4);
    /* Exponents must fit in an nh_exp, limits or none. */
    const double most_degree = ring->limited ? NH_MAX_POLY_DEGREE : INT32_MAX / 2;
    if (size.degree > most_degree)
        return nh_fail(field->env, NH_EINPUT, "this has degree %.0f, past the limit of %.0f",
                       size.degree, most_degree);
    if (ring->limited && size.terms > NH_MAX_POLY_TERMS)
        return refuse(ring, size.terms, "terms", NH_MAX_POLY_TERMS);
    if (ring->limited && size.bits > NH_MAX_NUMBER_BITS)
        return refuse(ring, size.bits, "bits in a coefficient", NH_MAX_NUMBER_BITS);
    if (ring->limited && bytes > NH_MAX_EXPANSION_MIB * MEBIBYTE)
        return refuse(ring, bytes / MEBIBYTE, "MiB", NH_MAX_EXPANSION_MIB);
    if (ring->limited && ring->work + size.work > NH_MAX_EXPANSION_WORK)
        return refuse(ring, ring->work + size.work, "operations", NH_MAX_EXPANSION_WORK);
    return nh_env_reserve(field->env, 2 * bytes, "expanding the equations");
}

double nh_series_pairs(const nh_series_ring *ring, const nh_vec *a, const nh_vec *b)
{
    const double all = (double)a->length * (double)b->length;
    if (all <= fmax((double)ring->degree, FEW_TERMS) ||
        nh_series_degrees(ring, a).high + nh_series_degrees(ring, b).high <= ring->degree)
        return all;
    double *below = NH_NEW(double, ring->degree + 1), pairs = 0;
    for (slong k = 0; k < b->length; k++)
        below[ring->monomials[b->index[k]].degree]++;
    for (slong degree = 0; degree < ring->degree; degree++)
        below[degree + 1] += below[degree];
    for (slong k = 0; k < a->length; k++)
        pairs += below[ring->degree - ring->monomials[a->index[k]].degree];
    nh_free(below);
    return pairs;
}

nh_status nh_series_allow_product(nh_series_ring *ring, const nh_vec *a, const nh_vec *b,
                                  double places)
{
    const slong degree = nh_series_degrees(ring, a).high + nh_series_degrees(ring, b).high;
    const double a_bits = series_bits(ring, a), b_bits = series_bits(ring, b);
    const double pairs = nh_series_pairs(ring, a, b);
    prediction size = {(double)FLINT_MIN(degree, ring->degree), pairs, a_bits + b_bits,
                       pairs * multiplication_cost(ring->field, a_bits, b_bits)};
    if (places > 0)
        size.work = fmin(size.work, TRANSFORM_COST * places * (size.bits / FLINT_BITS + 1));
    if (a->length > 1 && b->length > 1)
        bound_by_degrees(&size, ring, a, 1, b);
    NH_TRY(allow(ring, size));
    ring->work += size.work;
    return NH_OK;
}

nh_status nh_series_allow_power(nh_series_ring *ring, const nh_vec *a, slong exponent)
{
    const nh_degrees degrees = nh_series_degrees(ring, a);
    const double power = (double)exponent, length = (double)a->length;
    /* So many factors at most are not the constant term. */
    const double varying = degrees.low == 0 ? fmin(power, (double)ring->degree) : power;
    const double own_bits = series_bits(ring, a);
    prediction size = {fmin((double)degrees.high * power, (double)ring->degree),
                       nh_simplex(varying, length - 1), own_bits * power, 0};
    if (ring->field->kind == NH_FIELD_RATIONAL || ring->field->kind == NH_FIELD_ALGEBRAIC)
        size.bits += fmin(power * log2(length), varying * log2(power * length));
    bound_by_degrees(&size, ring, a, exponent, NULL);
    /* The least that it can take; the products are charged as they come. */
    size.work = size.terms * multiplication_cost(ring->field, size.bits, own_bits);
    return allow(ring, size);
}
