#include "verifier/invariants.h"

#define MAX_NESTING 2000

void nh_times_binomial(fmpz_poly_t polynomial, slong degree)
{
    fmpz_poly_t shifted;
    fmpz_poly_init(shifted);
    fmpz_poly_shift_left(shifted, polynomial, degree);
    fmpz_poly_sub(polynomial, polynomial, shifted);
    fmpz_poly_clear(shifted);
}

/* Moves to the front the generators that shared variables link to the first, and counts them. */
static slong gather_linked(nh_checker *checker, slong *generators, slong count)
{
    slong linked = 1;
    for (slong done = 0; done < linked && nh_checker_spend(checker, count); done++) {
        for (slong i = linked; i < count; i++) {
            const slong other = generators[i];
            const int32_t *a = nh_checker_row(checker, generators[done]);
            const int32_t *b = nh_checker_row(checker, other);
            slong column = NH_COLUMN_VARIABLES;
            while (column < checker->width && !(a[column] && b[column]))
                column++;
            if (column < checker->width) {
                generators[i] = generators[linked];
                generators[linked++] = other;
            }
        }
    }
    return linked;
}

/* A power of the commonest variable that lies outside the ideal and meets some generator. */
static slong choose_pivot(nh_checker *checker, const slong *generators, slong count)
{
    slong best = 0, most = 0, exponent = 0;
    for (slong column = NH_COLUMN_VARIABLES; column < checker->width; column++) {
        slong uses = 0, total = 0;
        for (slong i = 0; i < count; i++) {
            const int32_t *row = nh_checker_row(checker, generators[i]);
            const bool mixed = row[column] > 0 && row[column] < row[NH_COLUMN_DEGREE];
            uses += mixed;
            total += mixed ? row[column] : 0;
        }
        if (uses > most) {
            best = column;
            most = uses;
            exponent = total / uses;
        }
    }
    return nh_checker_with(checker, 0, best, exponent);
}

static void series(nh_checker *checker, fmpz_poly_t numerator, const slong *generators, slong count,
                   int nesting);

/* For any monomial p, the numerator N has N(C) = N(C + (p)) + t^deg(p) * N(C : p). */
static void split(nh_checker *checker, fmpz_poly_t numerator, const slong *generators, slong count,
                  int nesting)
{
    const slong pivot = choose_pivot(checker, generators, count);
    slong *changed = NH_NEW(slong, count + 1);
    fmpz_poly_t colon;
    fmpz_poly_init(colon);
    memcpy(changed, generators, (size_t)count * sizeof *changed);
    changed[count] = pivot;
    series(checker, numerator, changed, count + 1, nesting + 1);
    for (slong i = 0; i < count; i++)
        changed[i] = nh_checker_colon(checker, generators[i], pivot);
    series(checker, colon, changed, count, nesting + 1);
    fmpz_poly_shift_left(colon, colon, nh_checker_degree(checker, pivot));
    fmpz_poly_add(numerator, numerator, colon);
    fmpz_poly_clear(colon);
    nh_free(changed);
}

/* Groups of generators in disjoint variables multiply. */
static void series(nh_checker *checker, fmpz_poly_t numerator, const slong *generators, slong count,
                   int nesting)
{
    if (nesting > MAX_NESTING)
        nh_checker_fail(checker, NH_ELIMIT, NULL, "the Hilbert series is too intricate");
    slong *minimal = NH_NEW(slong, count);
    for (slong i = 0; i < count; i++)
        minimal[i] = generators[i];
    count = nh_checker_minimalize(checker, minimal, count);
    fmpz_poly_t factor;
    fmpz_poly_init(factor);
    fmpz_poly_one(numerator);
    for (slong done = 0; done < count && nh_checker_spend(checker, numerator->length);) {
        const slong linked = gather_linked(checker, minimal + done, count - done);
        if (linked == 1) {
            nh_times_binomial(numerator, nh_checker_degree(checker, minimal[done]));
        } else {
            split(checker, factor, minimal + done, linked, nesting);
            const double bits = (double)(labs(fmpz_poly_max_bits(numerator)) + 64 +
                                         labs(fmpz_poly_max_bits(factor)));
            if (nh_checker_reserve(checker, bits * (double)(numerator->length + factor->length)))
                fmpz_poly_mul(numerator, numerator, factor);
        }
        done += linked;
    }
    fmpz_poly_clear(factor);
    nh_free(minimal);
}

/* Multiplies by 1 + t + t^2 + ..., keeping `length` terms. */
static void accumulate(nh_checker *checker, fmpz *terms, slong length)
{
    for (slong i = 1; i < length && nh_checker_spend(checker, 1 + (slong)fmpz_size(terms + i)); i++)
        fmpz_add(terms + i, terms + i, terms + i - 1);
}

/* Writes q = remainder + (1 - t) * quotient, and leaves the quotient in q. */
static void divide_once(nh_checker *checker, fmpz_t remainder, fmpz_poly_t q)
{
    const fmpz_t one = {1};
    fmpz_t constant;
    fmpz_init(constant);
    fmpz_poly_evaluate_fmpz(remainder, q, one);
    fmpz_poly_get_coeff_fmpz(constant, q, 0);
    fmpz_sub(constant, constant, remainder);
    fmpz_poly_set_coeff_fmpz(q, 0, constant);
    accumulate(checker, q->coeffs, q->length);
    _fmpz_poly_normalise(q);
    fmpz_clear(constant);
}

/* If q = sum c_i (1 - t)^i, then P(d) = sum over i < dimension of c_i binomial(d + k, k), where
 * k = dimension - 1 - i. That is worked out from the highest k, by Horner's rule. */
static nh_json *hilbert_polynomial(nh_checker *checker, const fmpz_poly_t q, slong dimension)
{
    fmpz_poly_t rest;
    fmpq_poly_t polynomial, factor;
    fmpq_t c;
    fmpz_poly_init(rest);
    fmpq_poly_init(polynomial);
    fmpq_poly_init(factor);
    fmpq_init(c);
    fmpz_poly_set(rest, q);
    for (slong k = dimension - 1; k >= 0 && nh_checker_spend(checker, dimension * dimension); k--) {
        fmpq_poly_set_si(factor, k + 1);
        fmpq_poly_set_coeff_si(factor, 1, 1);
        fmpq_poly_scalar_div_si(factor, factor, k + 1);
        fmpq_poly_mul(polynomial, polynomial, factor);
        divide_once(checker, fmpq_numref(c), rest);
        fmpq_poly_add_fmpq(polynomial, polynomial, c);
    }
    nh_json *list = nh_json_new(NH_JSON_ARRAY);
    for (slong i = 0; i < fmpq_poly_length(polynomial) && nh_checker_spend(checker, dimension);
         i++) {
        nh_text text = {0};
        fmpq_poly_get_coeff_fmpq(c, polynomial, i);
        nh_text_add_fmpq(&text, c);
        nh_json_push(list, nh_json_take(&text));
    }
    fmpz_poly_clear(rest);
    fmpq_poly_clear(polynomial);
    fmpq_poly_clear(factor);
    fmpq_clear(c);
    return list;
}

/* The first `length` coefficients of q / (1 - t)^power. */
static nh_json *expansion(nh_checker *checker, const fmpz_poly_t q, slong power, slong length)
{
    fmpz *terms = _fmpz_vec_init(length + 1);
    _fmpz_vec_set(terms, q->coeffs, FLINT_MIN(length, q->length));
    for (slong i = 0; i < power; i++)
        accumulate(checker, terms, length);
    nh_json *list = nh_json_new(NH_JSON_ARRAY);
    for (slong i = 0; i < length && nh_checker_spend(checker, 1 + (slong)fmpz_size(terms + i)); i++)
        nh_json_push(list, nh_json_fmpz(terms + i));
    _fmpz_vec_clear(terms, length + 1);
    return list;
}

/* Two numbers, or two arrays of numbers or strings. Frees `truth`. */
static void compare(nh_checker *checker, const nh_json *claim, const char *key, nh_json *truth)
{
    const nh_json *claimed = nh_json_get(claim, key);
    if (truth->text && strcmp(claimed->text, truth->text) != 0)
        nh_checker_fail(checker, NH_EINPUT, "invariants", "the corners give %.200s for \"%s\"",
                        truth->text, key);
    if (claimed->count != truth->count)
        nh_checker_fail(checker, NH_EINPUT, "invariants", "the corners give %ld entries for \"%s\"",
                        truth->count, key);
    for (slong i = 0; i < truth->count && checker->status == NH_OK; i++)
        if (strcmp(claimed->items[i]->text, truth->items[i]->text) != 0)
            nh_checker_fail(checker, NH_EINPUT, "invariants",
                            "the corners give %.200s for \"%s\" in degree %ld",
                            truth->items[i]->text, key, i);
    nh_json_free(truth);
}

/* Divides by 1 - t for as long as it goes, and returns the dimension. */
static slong lowest_terms(nh_checker *checker, fmpz_poly_t numerator, fmpz_t multiplicity,
                          slong nvars)
{
    const fmpz_t one = {1};
    for (slong dimension = nvars;; dimension--) {
        fmpz_poly_evaluate_fmpz(multiplicity, numerator, one);
        if (!fmpz_is_zero(multiplicity) || !nh_checker_spend(checker, 1))
            return dimension;
        divide_once(checker, multiplicity, numerator);
    }
}

void nh_corners_push(nh_corners *corners, slong monomial)
{
    NH_GROW(corners->items, corners->capacity, corners->count + 1);
    corners->items[corners->count++] = monomial;
}

bool nh_corners_equal(nh_checker *checker, const nh_corners *a, const nh_corners *b)
{
    bool same = a->count == b->count;
    for (slong k = 0; same && k < a->count && nh_checker_spend(checker, a->count); k++) {
        same = false;
        for (slong j = 0; j < b->count; j++)
            same |= a->items[k] == b->items[j];
    }
    return same;
}

slong nh_corners_top_degree(const nh_checker *checker, const nh_corners *corners)
{
    slong top = 0;
    for (slong k = 0; k < corners->count; k++)
        top = FLINT_MAX(top, nh_checker_degree(checker, corners->items[k]));
    return top;
}

void nh_measures_init(nh_measures *measures, nh_checker *checker, const nh_corners *corners,
                      slong nvars)
{
    fmpz_poly_init(measures->numerator);
    fmpz_poly_init(measures->q);
    fmpz_init(measures->multiplicity);
    slong lcm = 0;
    for (slong i = 0; i < corners->count && checker->status == NH_OK; i++) {
        lcm = nh_checker_lcm(checker, lcm, corners->items[i]);
        if (nh_checker_degree(checker, lcm) > NH_CHECKER_MAX_DEGREE)
            nh_checker_fail(checker, NH_ELIMIT, NULL, "the corners' lcm has a degree past %d",
                            NH_CHECKER_MAX_DEGREE);
    }
    series(checker, measures->numerator, corners->items, corners->count, 0);
    fmpz_poly_set(measures->q, measures->numerator);
    measures->dimension = lowest_terms(checker, measures->q, measures->multiplicity, nvars);
    measures->regularity = FLINT_MAX(0, measures->q->length - measures->dimension);
}

void nh_measures_clear(nh_measures *measures)
{
    fmpz_poly_clear(measures->numerator);
    fmpz_poly_clear(measures->q);
    fmpz_clear(measures->multiplicity);
}

void nh_check_invariants(nh_checker *checker, const nh_json *claim, const nh_measures *measures)
{
    const fmpz_poly_struct *q = measures->q;
    const slong dimension = measures->dimension, regularity = measures->regularity;
    compare(checker, claim, "dimension", nh_json_int(dimension));
    compare(checker, claim, "multiplicity", nh_json_fmpz(measures->multiplicity));
    compare(checker, claim, "regularity", nh_json_int(regularity));
    compare(checker, claim, "hilbert_numerator", expansion(checker, q, 0, q->length));
    compare(checker, claim, "hilbert_function", expansion(checker, q, dimension, regularity + 1));
    compare(checker, claim, "hilbert_polynomial", hilbert_polynomial(checker, q, dimension));
}
