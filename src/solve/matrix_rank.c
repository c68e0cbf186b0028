/* One run decides where its error bound leaves no doubt about any digit, or about the zeros.
 * Otherwise twin runs do: one on entries disturbed in their last bit, and one at more bits. A true
 * value stays put between them, and a false one shrinks to the finer run's noise. */
#include "solve/matrix_rank.h"

#include "base/digits.h"
#include "linalg/limbs.h"
#include "linalg/svd.h"
#include "solve/precision.h"

#define TWIN_BITS 64
/* A value that the twins share to this many bits is nonzero. */
#define AGREED_BITS 24
/* The finer run's error is 2^-TWIN_BITS of the difference; only half of that gain is trusted. */
#define TRUSTED_GAIN (TWIN_BITS / 2)
/* A single run has this many bits more than it prints: the condition number that it can bear. */
#define SINGLE_RUN_BITS 34
/* From this many digits on, a decimal was most likely rounded. */
#define ROUNDED_DIGITS 12
/* The most limb products, a second's worth or two, to spend on a precision that only seeks hidden
 * values. */
#define SEARCH_BUDGET 1e9

typedef struct {
    const nh_exact_mat *matrix;
    nh_precision precision;
    nh_svd rough, fine; /* `rough` is {0} after a single run */
    slong nonzero;      /* the values that stay put */
    slong noise;        /* the others are below 2^noise */
    slong exact_rank;   /* -1 until it is needed */
    nh_evidence_level level;
    const char *caveat;
} twins;

static slong exponent_of(mpfr_srcptr x)
{
    return mpfr_zero_p(x) ? NH_NO_EXPONENT : mpfr_get_exp(x);
}

static bool has_tolerance(const nh_env *env)
{
    return env->options->tol > 0 || env->options->coeff_tol > 0;
}

static nh_status run_twin(nh_svd *svd, nh_env *env, const twins *t, bool fine)
{
    nh_svd_clear(svd);
    nh_mat rounded;
    NH_TRY(nh_exact_mat_round(&rounded, env, t->matrix, t->precision.prec + (fine ? TWIN_BITS : 0),
                              !fine));
    nh_progress(env, "SVD of %ld x %ld at %ld bits", rounded.rows, rounded.cols, rounded.prec);
    const nh_status status = nh_svd_jacobi(svd, env, &rounded, false);
    nh_mat_clear(&rounded);
    return status;
}

/* The bits of value k that the twins share. What the finer one dropped could hide in both. */
static slong agreement(const twins *t, slong k)
{
    if (mpfr_zero_p(t->fine.sigma + k))
        return 0;
    if (t->rough.count == 0)
        return t->precision.prec;
    MPFR_DECL_INIT(difference, 16);
    mpfr_sub(difference, t->fine.sigma + k, t->rough.sigma + k, MPFR_RNDN);
    const slong hidden = t->fine.dropped + nh_bits_in(t->fine.count) + TRUSTED_GAIN;
    const slong error = FLINT_MAX(exponent_of(difference), hidden);
    return FLINT_MIN(exponent_of(t->fine.sigma + k) - 1 - error, t->precision.prec);
}

/* Whether every value either stays put or has shrunk to the noise. */
static bool classify(twins *t)
{
    const slong count = t->fine.count, needed = FLINT_MIN(AGREED_BITS, t->precision.prec / 2);
    for (t->nonzero = 0; t->nonzero < count && agreement(t, t->nonzero) >= needed; t->nonzero++)
        continue;
    t->noise = NH_NO_EXPONENT;
    if (t->nonzero == count || mpfr_zero_p(t->fine.sigma))
        return true;
    t->noise = exponent_of(t->fine.sigma) - t->precision.prec - TWIN_BITS + nh_bits_in(count) + 4;
    return exponent_of(t->fine.sigma + t->nonzero) < t->noise;
}

/* By Weyl's inequality, errors of that relative size move no value by more than this. */
static void set_uncertainty(mpfr_ptr bound, const nh_svd *svd, mpfr_srcptr relative_error)
{
    mpfr_set_zero(bound, 1);
    for (slong k = 0; k < svd->count; k++)
        mpfr_hypot(bound, bound, svd->sigma + k, MPFR_RNDU);
    mpfr_mul(bound, bound, relative_error, MPFR_RNDU);
}

/* A value that equals the tolerance as it was typed is not above it. */
static void set_threshold(mpfr_ptr threshold, const nh_env *env, const nh_svd *svd)
{
    MPFR_DECL_INIT(tolerance, 53);
    mpfr_set_d(tolerance, env->options->coeff_tol, MPFR_RNDN);
    set_uncertainty(threshold, svd, tolerance);
    mpfr_set_d(tolerance, env->options->tol, MPFR_RNDN);
    if (env->options->tol > 0)
        mpfr_nextabove(tolerance);
    mpfr_max(threshold, threshold, tolerance, MPFR_RNDU);
}

static slong count_above(const twins *t, mpfr_srcptr threshold)
{
    slong count = 0;
    while (count < t->nonzero && mpfr_greater_p(t->fine.sigma + count, threshold))
        count++;
    return count;
}

/* With no exact rank to catch it, a difference between entries must not lie below the noise. */
static slong prec_to_see(const nh_env *env, const nh_exact_mat *matrix)
{
    const bool unchecked = env->options->check == NH_CHECK_NONE && !has_tolerance(env);
    return (unchecked ? nh_exact_mat_height(matrix) : 0) + NH_MARGIN_BITS;
}

/* If one more value were nonzero, its product with those above it would be at least a nonzero
 * minor, which is an integer over that many rows' denominators. */
static bool could_hide_a_value(const twins *t)
{
    slong least = -(t->nonzero + 1) * nh_exact_mat_denominator_bits(t->matrix) - 1;
    for (slong k = 0; k < t->nonzero; k++)
        least -= exponent_of(t->fine.sigma + k);
    return t->noise >= least;
}

static const char *doubt_without_check(twins *t, const nh_env *env)
{
    const nh_exact_mat *matrix = t->matrix;
    if (t->noise == NH_NO_EXPONENT || !could_hide_a_value(t))
        return NULL;
    if (t->precision.prec < prec_to_see(env, matrix))
        return "the entries cannot be told apart";
    const double limbs = (double)nh_limbs_for(2 * t->precision.prec);
    const double work = (double)(matrix->rows * matrix->cols) * (double)t->nonzero * limbs * limbs;
    if (work <= SEARCH_BUDGET && t->precision.prec < env->options->max_prec)
        return "a value could hide below the noise";
    t->caveat = "a value below the noise would be missed, and only the exact check rules that out";
    return NULL;
}

/* Full rank modulo a prime is full rank. */
static nh_status find_exact_rank(twins *t, nh_env *env)
{
    nh_progress(env, "exact rank of %ld x %ld", t->matrix->rows, t->matrix->cols);
    NH_TRY(nh_exact_mat_modular_rank(&t->exact_rank, env, t->matrix));
    t->level = NH_EVIDENCE_PROVED;
    if (t->exact_rank == t->fine.count)
        return NH_OK;
    if (nh_check_is_exact(env->options->check))
        return nh_exact_mat_rank(&t->exact_rank, env, t->matrix);
    t->level = NH_EVIDENCE_MODULAR;
    return NH_OK;
}

/* Sets *doubt to why this precision will not do, or to NULL. */
static nh_status judge(const char **doubt, twins *t, nh_env *env)
{
    *doubt = NULL;
    if (!classify(t)) {
        *doubt = "a singular value neither stays put nor shrinks with the noise";
    } else if (has_tolerance(env)) {
        MPFR_DECL_INIT(threshold, 64);
        set_threshold(threshold, env, &t->fine);
        if (t->noise != NH_NO_EXPONENT && t->noise >= exponent_of(threshold))
            *doubt = "the noise is above the tolerance";
    } else if (env->options->check == NH_CHECK_NONE) {
        *doubt = doubt_without_check(t, env);
    } else {
        if (t->exact_rank < 0)
            NH_TRY(find_exact_rank(t, env));
        if (t->exact_rank != t->nonzero)
            *doubt = "the numerical rank is not the exact one";
    }
    return NH_OK;
}

static nh_precision first_precision(const nh_env *env, const nh_exact_mat *matrix)
{
    const slong prec = FLINT_MAX(env->options->prec, prec_to_see(env, matrix));
    return (nh_precision){.prec = FLINT_MIN(prec, env->options->max_prec)};
}

/* Each value is right to within 2^noise, plus 2^-(prec + 1) of itself. */
static nh_status run_single(twins *t, nh_env *env)
{
    const slong prec = t->precision.prec;
    nh_mat rounded;
    NH_TRY(nh_exact_mat_round(&rounded, env, t->matrix, prec + TWIN_BITS, false));
    nh_progress(env, "SVD of %ld x %ld at %ld bits", rounded.rows, rounded.cols, prec);
    slong top = NH_NO_EXPONENT / 4;
    for (slong k = 0; k < rounded.rows * rounded.cols; k++)
        top = FLINT_MAX(top, nh_mpc_exponent(rounded.entries + k));
    t->noise = top - prec - SINGLE_RUN_BITS;
    const nh_status status = nh_svd_values(&t->fine, env, &rounded, t->noise - 1, prec + 1);
    nh_mat_clear(&rounded);
    return status;
}

/* Only an exact rank can say that what lies below the noise is zero. */
static nh_status decide_by_bound(bool *decided, twins *t, nh_env *env)
{
    NH_TRY(run_single(t, env));
    const slong count = t->fine.count, clear = t->noise + t->precision.prec + 2;
    while (t->nonzero < count && exponent_of(t->fine.sigma + t->nonzero) > clear)
        t->nonzero++;
    const bool checked = env->options->check != NH_CHECK_NONE && !has_tolerance(env);
    if (t->nonzero == count)
        t->noise = NH_NO_EXPONENT;
    else if (!checked || t->nonzero == 0 || !mpfr_zero_p(t->fine.sigma + t->nonzero))
        return NH_OK;
    if (checked)
        NH_TRY(find_exact_rank(t, env));
    *decided = !checked || t->exact_rank == t->nonzero;
    nh_trace(env, "%ld x %ld at %ld bits: %ld values lie far above the error bound",
             t->matrix->rows, t->matrix->cols, t->precision.prec, t->nonzero);
    return NH_OK;
}

static nh_status decide(twins *t, nh_env *env)
{
    bool decided = false;
    NH_TRY(decide_by_bound(&decided, t, env));
    if (decided)
        return NH_OK;
    for (;;) {
        NH_TRY(run_twin(&t->rough, env, t, false));
        NH_TRY(run_twin(&t->fine, env, t, true));
        const char *doubt = NULL;
        NH_TRY(judge(&doubt, t, env));
        nh_trace(env, "%ld x %ld at %ld bits: %ld values stay put, after %d sweeps",
                 t->matrix->rows, t->matrix->cols, t->precision.prec, t->nonzero, t->fine.sweeps);
        if (!doubt)
            return NH_OK;
        NH_TRY(nh_precision_double(&t->precision, env, doubt));
    }
}

static void add_digits(nh_text *text, mpfr_srcptr value, slong bits)
{
    acb_t ball;
    acb_init(ball);
    arf_set_mpfr(arb_midref(acb_realref(ball)), value);
    nh_text_add_acb(text, ball, bits);
    acb_clear(ball);
}

/* The digits follow the precision that was asked for, however far the rank made it double. */
static void spell_values(nh_matrix_rank *found, const nh_env *env, const twins *t)
{
    const slong bits = FLINT_MIN(FLINT_MAX(env->options->prec, NH_MARGIN_BITS), t->precision.prec);
    found->singular_values = nh_strings_empty();
    for (slong k = 0; k < t->fine.count; k++) {
        nh_text text = {0};
        if (k < t->nonzero)
            add_digits(&text, t->fine.sigma + k, FLINT_MIN(agreement(t, k) + TRUSTED_GAIN, bits));
        else
            nh_text_add(&text, "0");
        nh_strings_take(&found->singular_values, &text);
    }
    found->zeros_are_bounds = t->noise != NH_NO_EXPONENT && t->level != NH_EVIDENCE_PROVED;
    found->noise = t->noise;
}

/* From the least value kept down to the greatest dropped, or else to its own noise. */
static slong gap_bits(const twins *t, slong rank)
{
    if (rank == 0)
        return t->precision.prec;
    const nh_svd *noisier = t->rough.count > 0 ? &t->rough : &t->fine;
    const bool drops = rank < noisier->count && !mpfr_zero_p(noisier->sigma + rank);
    return drops ? exponent_of(t->fine.sigma + rank - 1) - exponent_of(noisier->sigma + rank)
                 : agreement(t, rank - 1);
}

/* Decimals are taken as spelled. Where long ones leave values within their rounding, say so. */
static void allow_for_rounding(nh_matrix_rank *found, const nh_env *env, const twins *t)
{
    const slong digits = t->matrix->digits;
    if (digits == 0 || has_tolerance(env))
        return;
    found->decimals_exact = true;
    if (digits < ROUNDED_DIGITS || env->options->exact || env->options->exact_coefficients)
        return;
    MPFR_DECL_INIT(error, 64);
    MPFR_DECL_INIT(threshold, 64);
    mpfr_set_si(error, 2 - digits, MPFR_RNDN);
    mpfr_exp10(error, error, MPFR_RNDN);
    set_uncertainty(threshold, &t->fine, error);
    found->rank_if_rounded = count_above(t, threshold);
}

static void conclude(nh_matrix_rank *found, const nh_env *env, const twins *t)
{
    MPFR_DECL_INIT(threshold, 64);
    set_threshold(threshold, env, &t->fine);
    const slong rank = found->rank = found->rank_if_rounded = count_above(t, threshold);
    if (has_tolerance(env)) {
        nh_text text = {0};
        add_digits(&text, threshold, 12);
        found->threshold = nh_text_take(&text);
    }
    spell_values(found, env, t);
    allow_for_rounding(found, env, t);
    found->evidence = (nh_evidence){.level = t->level,
                                    .precision = t->precision.prec,
                                    .doublings = t->precision.doublings,
                                    .gap_bits = gap_bits(t, rank),
                                    .caveat = t->caveat};
}

nh_status nh_find_matrix_rank(nh_matrix_rank *found, nh_env *env, const nh_exact_mat *matrix)
{
    found->rows = matrix->rows;
    found->columns = matrix->cols;
    twins t = {matrix, first_precision(env, matrix), .exact_rank = -1,
               .level = NH_EVIDENCE_NUMERICAL};
    const nh_status status = decide(&t, env);
    if (status == NH_OK)
        conclude(found, env, &t);
    nh_svd_clear(&t.rough);
    nh_svd_clear(&t.fine);
    return status;
}

void nh_matrix_rank_clear(nh_matrix_rank *found)
{
    nh_strings_clear(&found->singular_values);
    nh_free(found->threshold);
}
