#include "monomial/hilbert.h"

#include "base/assert.h"
#include "base/sort.h"
#include "monomial/ideal.h"

void nh_hilbert_init(nh_hilbert *series)
{
    series->dimension = 0;
    fmpz_poly_init(series->numerator);
}

void nh_hilbert_clear(nh_hilbert *series)
{
    fmpz_poly_clear(series->numerator);
}

static void times_one_minus_power(fmpz_poly_t product, slong power)
{
    fmpz_poly_t shifted;
    fmpz_poly_init(shifted);
    fmpz_poly_shift_left(shifted, product, power);
    fmpz_poly_sub(product, product, shifted);
    fmpz_poly_clear(shifted);
}

/* In exponents read: some 30 ms, which is allowed even past a limit so that a partial result can
 * have its series, and then the work between two looks at the limits. */
#define FREE_WORK 3e6
#define WORK_BETWEEN_CHECKS 1e5

typedef struct {
    nh_env *env; /* or NULL, to go on whatever it takes */
    double credit;
    nh_status status;
} recursion;

static void multiply_by_numerator(recursion *run, fmpz_poly_t product, const nh_monomials *ideal);

/* Bigatti's pivot: the median power of the commonest variable. It lies outside the ideal, since it
 * is taken from generators that are no pure power. */
static void choose_pivot(nh_exp *pivot, const nh_monomials *ideal)
{
    const slong n = ideal->nvars;
    slong *uses = NH_NEW(slong, n), commonest = 0;
    for (slong k = 0; k < ideal->count; k++)
        for (slong i = 0; i < n; i++)
            uses[i] += nh_monomials_at(ideal, k)[i] > 0;
    /* Of equals the one nearest the middle, which cuts a chain in halves. */
    for (slong i = 0; i < n; i++)
        if (uses[i] > uses[commonest] ||
            (uses[i] == uses[commonest] && labs(2 * i - n) < labs(2 * commonest - n)))
            commonest = i;

    slong *powers = NH_NEW(slong, ideal->count), count = 0;
    for (slong k = 0; k < ideal->count; k++) {
        const nh_exp *m = nh_monomials_at(ideal, k);
        if (m[commonest] > 0 && m[commonest] < nh_monomial_degree(m, n))
            powers[count++] = m[commonest];
    }
    NH_ASSERT(count > 0);
    slong *numbers = nh_range(count);
    nh_sort_by_key(numbers, count, powers);
    pivot[commonest] = (nh_exp)powers[numbers[count / 2]];
    nh_free(numbers);
    nh_free(powers);
    nh_free(uses);
}

/* K(I) = K(I + p) + t^deg(p) K(I : p). */
static void multiply_by_pivoting(recursion *run, fmpz_poly_t product, const nh_monomials *ideal)
{
    const slong n = ideal->nvars;
    run->credit -= 100 + (double)ideal->count * ((double)n + (double)ideal->count / 8);
    if (run->env && run->credit < 0 && run->status == NH_OK) {
        run->status = nh_env_check(run->env);
        run->credit = WORK_BETWEEN_CHECKS;
    }
    if (run->status != NH_OK)
        return;
    nh_exp *pivot = NH_NEW(nh_exp, n), *quotient = NH_NEW(nh_exp, n);
    choose_pivot(pivot, ideal);
    NH_ASSERT(nh_ideal_divisor(ideal, pivot) < 0);
    nh_monomials sum = {.nvars = n}, colon = {.nvars = n};
    nh_monomials_add(&sum, pivot);
    for (slong k = 0; k < ideal->count; k++) {
        const nh_exp *m = nh_monomials_at(ideal, k);
        if (!nh_monomial_divides(pivot, m, n))
            nh_monomials_add(&sum, m);
        for (slong i = 0; i < n; i++)
            quotient[i] = FLINT_MAX(m[i] - pivot[i], 0);
        nh_monomials_add(&colon, quotient);
    }
    nh_ideal_minimalize(&colon);

    fmpz_poly_t left, right;
    fmpz_poly_init(left);
    fmpz_poly_init(right);
    fmpz_poly_one(left);
    fmpz_poly_one(right);
    multiply_by_numerator(run, left, &sum);
    multiply_by_numerator(run, right, &colon);
    fmpz_poly_shift_left(right, right, nh_monomial_degree(pivot, n));
    fmpz_poly_add(left, left, right);
    fmpz_poly_mul(product, product, left);
    fmpz_poly_clear(left);
    fmpz_poly_clear(right);
    nh_monomials_clear(&sum);
    nh_monomials_clear(&colon);
    nh_free(pivot);
    nh_free(quotient);
}

/* The generators of one group, in the variables that they use. */
static nh_monomials part_of(const nh_monomials *ideal, slong *groups, const slong *last_user,
                            slong first)
{
    slong *variables = NH_NEW(slong, ideal->nvars);
    nh_monomials part = {0};
    for (slong i = 0; i < ideal->nvars; i++)
        if (last_user[i] && nh_group_of(groups, last_user[i] - 1) == first)
            variables[part.nvars++] = i;
    nh_exp *m = NH_NEW(nh_exp, part.nvars);
    for (slong k = first; k < ideal->count; k++) {
        if (nh_group_of(groups, k) != first)
            continue;
        for (slong i = 0; i < part.nvars; i++)
            m[i] = nh_monomials_at(ideal, k)[variables[i]];
        nh_monomials_add(&part, m);
    }
    nh_free(m);
    nh_free(variables);
    return part;
}

/* Generators in disjoint variables contribute a factor each. `ideal` is minimally generated. */
static void multiply_by_numerator(recursion *run, fmpz_poly_t product, const nh_monomials *ideal)
{
    const slong n = ideal->nvars, count = ideal->count;
    slong *groups = nh_range(count);
    slong *last_user = NH_NEW(slong, n); /* plus 1 */
    for (slong k = 0; k < count; k++) {
        for (slong i = 0; i < n; i++) {
            if (nh_monomials_at(ideal, k)[i] == 0)
                continue;
            if (last_user[i])
                nh_group_join(groups, last_user[i] - 1, k);
            last_user[i] = k + 1;
        }
    }
    slong *sizes = NH_NEW(slong, count);
    for (slong k = 0; k < count; k++)
        sizes[nh_group_of(groups, k)]++;
    for (slong first = 0; first < count; first++) {
        if (sizes[first] == 1) {
            times_one_minus_power(product, nh_monomials_degree(ideal, first));
        } else if (sizes[first] > 1) {
            nh_monomials part = part_of(ideal, groups, last_user, first);
            multiply_by_pivoting(run, product, &part);
            nh_monomials_clear(&part);
        }
    }
    nh_free(sizes);
    nh_free(last_user);
    nh_free(groups);
}

/* Only the unit ideal leaves nothing. Any other leaves 1, and has a positive multiplicity. */
static bool counts_monomials(const nh_hilbert *series)
{
    if (fmpz_poly_is_zero(series->numerator))
        return true;
    fmpz_t multiplicity;
    fmpz_init(multiplicity);
    nh_hilbert_multiplicity(multiplicity, series);
    const bool positive = fmpz_sgn(multiplicity) > 0;
    fmpz_clear(multiplicity);
    return positive && fmpz_is_one(series->numerator->coeffs);
}

nh_status nh_hilbert_within(nh_hilbert *series, nh_env *env, const nh_monomials *ideal)
{
    if (ideal->numerator) {
        fmpz_poly_set(series->numerator, ideal->numerator);
        series->dimension = ideal->dimension;
        return NH_OK;
    }
    /* A generator that is a variable takes it out of the ring, with all that it divides. */
    const slong n = ideal->nvars;
    nh_monomials variables = {.nvars = n}, minimal = {.nvars = n};
    for (slong k = 0; k < ideal->count; k++)
        if (nh_monomials_degree(ideal, k) == 1)
            nh_monomials_add(&variables, nh_monomials_at(ideal, k));
    for (slong k = 0; k < ideal->count; k++)
        if (nh_ideal_divisor(&variables, nh_monomials_at(ideal, k)) < 0)
            nh_monomials_add(&minimal, nh_monomials_at(ideal, k));
    nh_ideal_minimalize(&minimal);
    recursion run = {env, FREE_WORK, NH_OK};
    fmpz_poly_t product;
    fmpz_poly_init(product);
    fmpz_poly_one(product);
    multiply_by_numerator(&run, product, &minimal);
    if (run.status == NH_OK) {
        nh_hilbert_set(series, product, n - variables.count);
        NH_ASSERT(counts_monomials(series));
    }
    fmpz_poly_clear(product);
    nh_monomials_clear(&variables);
    nh_monomials_clear(&minimal);
    return run.status;
}

void nh_hilbert_of_ideal(nh_hilbert *series, const nh_monomials *ideal)
{
    if (nh_hilbert_within(series, NULL, ideal) != NH_OK)
        NH_ASSERT(false); /* there are no limits to meet */
}

nh_status nh_hilbert_remember(nh_monomials *ideal, nh_env *env)
{
    if (ideal->numerator)
        return NH_OK;
    nh_hilbert series;
    nh_hilbert_init(&series);
    const nh_status status = nh_hilbert_within(&series, env, ideal);
    if (status == NH_OK) {
        ideal->numerator = NH_NEW(fmpz_poly_struct, 1);
        fmpz_poly_init(ideal->numerator);
        fmpz_poly_swap(ideal->numerator, series.numerator);
        ideal->dimension = series.dimension;
    }
    nh_hilbert_clear(&series);
    return status;
}

void nh_hilbert_of_regular_sequence(nh_hilbert *series, const slong *degrees, slong count,
                                    slong nvars)
{
    fmpz_poly_one(series->numerator);
    for (slong i = 0; i < count; i++) {
        if (degrees[i] == 1 && nvars > 0)
            nvars--;
        else
            times_one_minus_power(series->numerator, degrees[i]);
    }
    nh_hilbert_set(series, series->numerator, nvars);
}

void nh_hilbert_set(nh_hilbert *series, const fmpz_poly_t numerator, slong nvars)
{
    fmpz_poly_struct *q = series->numerator;
    fmpz_poly_set(q, numerator);
    fmpz_t at_one;
    fmpz_init(at_one);
    for (series->dimension = nvars; series->dimension > 0; series->dimension--) {
        nh_hilbert_multiplicity(at_one, series);
        if (!fmpz_is_zero(at_one))
            break;
        /* Partial sums divide by 1 - t. */
        for (slong i = 1; i < q->length; i++)
            fmpz_add(q->coeffs + i, q->coeffs + i, q->coeffs + i - 1);
        _fmpz_poly_normalise(q);
    }
    fmpz_clear(at_one);
}

bool nh_hilbert_equal(const nh_hilbert *a, const nh_hilbert *b)
{
    return a->dimension == b->dimension && fmpz_poly_equal(a->numerator, b->numerator);
}

void nh_hilbert_value(fmpz_t value, const nh_hilbert *series, slong degree)
{
    const fmpz_poly_struct *q = series->numerator;
    fmpz_zero(value);
    if (series->dimension == 0) {
        if (degree >= 0)
            fmpz_poly_get_coeff_fmpz(value, q, degree);
        return;
    }
    const slong k = series->dimension - 1;
    fmpz_t binomial;
    fmpz_init(binomial);
    for (slong i = 0; i < q->length && i <= degree; i++) {
        if (fmpz_is_zero(q->coeffs + i))
            continue;
        fmpz_bin_uiui(binomial, (ulong)(degree - i) + (ulong)k, (ulong)k);
        fmpz_addmul(value, binomial, q->coeffs + i);
    }
    fmpz_clear(binomial);
}

void nh_hilbert_values(fmpz *values, const nh_hilbert *series, slong count)
{
    for (slong d = 0; d < count; d++)
        fmpz_poly_get_coeff_fmpz(values + d, series->numerator, d);
    for (slong pass = 0; pass < series->dimension; pass++)
        for (slong d = 1; d < count; d++)
            fmpz_add(values + d, values + d, values + d - 1);
}

void nh_hilbert_multiplicity(fmpz_t multiplicity, const nh_hilbert *series)
{
    _fmpz_vec_sum(multiplicity, series->numerator->coeffs, series->numerator->length);
}

/* If the numerator is the sum of e_j (1 - t)^j, this is the sum of e_j binomial(d + m, m), where
 * m = dimension - 1 - j. Horner's rule takes those from the highest down. */
void nh_hilbert_polynomial(fmpq_poly_t polynomial, const nh_hilbert *series)
{
    fmpz_poly_t rest, sum, factor;
    fmpz_poly_init(rest);
    fmpz_poly_init(sum);
    fmpz_poly_init(factor);
    fmpz_poly_set(rest, series->numerator);
    fmpz_t e, denominator;
    fmpz_init(e);
    fmpz_init_set_ui(denominator, 1);
    for (slong m = series->dimension - 1; m >= 0; m--) {
        _fmpz_vec_sum(e, rest->coeffs, rest->length);
        /* (rest - e) / (1 - t), by partial sums. */
        for (slong i = 0; i < rest->length; i++)
            (i == 0 ? fmpz_sub : fmpz_add)(rest->coeffs + i, rest->coeffs + i,
                                           i == 0 ? e : rest->coeffs + i - 1);
        _fmpz_poly_normalise(rest);
        fmpz_mul(e, e, denominator);
        fmpz_poly_set_fmpz(factor, e);
        fmpz_poly_add(sum, sum, factor);
        if (m > 0) {
            fmpz_poly_set_si(factor, m);
            fmpz_poly_set_coeff_si(factor, 1, 1);
            fmpz_poly_mul_classical(sum, sum, factor);
            fmpz_mul_si(denominator, denominator, m);
        }
    }
    fmpq_poly_set_fmpz_poly(polynomial, sum);
    fmpq_poly_scalar_div_fmpz(polynomial, polynomial, denominator);
    fmpz_clear(e);
    fmpz_clear(denominator);
    fmpz_poly_clear(rest);
    fmpz_poly_clear(sum);
    fmpz_poly_clear(factor);
}

slong nh_hilbert_regularity(const nh_hilbert *series)
{
    /* They last differ at the degree of the series as a rational function. */
    return FLINT_MAX(fmpz_poly_length(series->numerator) - series->dimension, 0);
}
