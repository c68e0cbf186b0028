#include "field/tolerant.h"

#include "linalg/svd.h"

/* A pivot that has less than this share of the data's bits above the noise is too close to call. */
#define DOUBTFUL_SHARE 0.15
/* Entries below this share of an absolute tolerance do not move a singular value across it. */
#define HARMLESS 0x1p-4
/* Between the singular values that are kept and those that are dropped. */
#define LEAST_GAP 4.0

enum { GUARD_BITS = 64, SVD_BITS = 24 };

typedef struct {
    nh_jets jets;
    nh_tolerance *tolerance;
} tolerant;

static nh_tolerance *tolerance_of(const nh_field *field)
{
    return ((const tolerant *)field->data)->tolerance;
}

void nh_tolerance_init(nh_tolerance *tolerance, nh_tolerance_kind kind, nh_size size)
{
    tolerance->kind = kind;
    tolerance->size = size;
    atomic_init(&tolerance->lowest, NH_SIZE_ZERO);
    atomic_init(&tolerance->highest, NH_SIZE_INFINITE);
}

/* Records a decision that would go the other way at a tolerance of this size. */
static void note_decision(nh_tolerance *tolerance, nh_size size)
{
    const bool kept = nh_size_less(tolerance->size, size);
    _Atomic nh_size *end = kept ? &tolerance->highest : &tolerance->lowest;
    nh_size known = *end;
    while ((kept ? nh_size_less(size, known) : nh_size_less(known, size)) &&
           !atomic_compare_exchange_weak(end, &known, size))
        continue;
}

static uint64_t fingerprint(const arf_t x)
{
    fmpz_t mantissa, exponent;
    fmpz_init(mantissa);
    fmpz_init(exponent);
    arf_get_fmpz_2exp(mantissa, exponent, x);
    const uint64_t bits = fmpz_fdiv_ui(mantissa, UWORD(4294967291));
    fmpz_clear(mantissa);
    fmpz_clear(exponent);
    return bits;
}

/* Rounding errors join the noises, since balls would soon grow far wider than the true error. Their
 * phases come from the number itself, so as to be the same on any thread. */
static void fold_rounding(const nh_field *field, acb_ptr x)
{
    acb_t rounding;
    acb_init(rounding);
    const nh_size size = nh_radius(x, 1);
    uint64_t seed = 0;
    for (slong k = 0; k < 2 && !nh_size_is_zero(size); k++)
        seed = nh_random(&seed) + fingerprint(arb_midref(acb_realref(x + k))) +
               (fingerprint(arb_midref(acb_imagref(x + k))) << 32);
    for (slong k = 0; k <= NH_NOISES; k++) {
        if (k > 0 && !nh_size_is_zero(size)) {
            nh_random_phase(rounding, &seed, size);
            acb_add(x + k, x + k, rounding, field->prec);
        }
        acb_get_mid(x + k, x + k);
    }
    acb_clear(rounding);
}

/* The size of the relative tolerance at which `x` would pass for noise. */
static nh_size turning_point(const nh_field *field, acb_srcptr x)
{
    return nh_size_div(nh_size_mul(tolerance_of(field)->size, nh_length(x, 1)),
                       nh_size_scale(nh_jet_noise(x), NH_NOISE_MARGIN));
}

static bool keep(nh_field *field, acb_ptr x)
{
    nh_tolerance *tolerance = tolerance_of(field);
    fold_rounding(field, x);
    if (acb_is_zero(x))
        return false;
    const nh_size turn = turning_point(field, x);
    if (nh_size_less(tolerance->size, turn))
        return true;
    if (tolerance->kind == NH_TOLERANCE_ABSOLUTE)
        return nh_size_less(nh_size_scale(tolerance->size, HARMLESS), nh_length(x, 1));
    note_decision(tolerance, turn);
    return false;
}

static nh_size magnitude(const nh_field *field, acb_srcptr x)
{
    (void)field;
    return nh_length(x, 1);
}

static slong best_entry(nh_size *best, const nh_field *field, const nh_vec *column,
                        nh_size (*merit)(const nh_field *, acb_srcptr))
{
    slong position = -1;
    *best = NH_SIZE_ZERO;
    for (slong i = 0; i < column->length; i++) {
        const nh_size size = merit(field, nh_vec_value(field, column, i));
        if (nh_size_less(*best, size)) {
            *best = size;
            position = i;
        }
    }
    return position;
}

static slong clearest_entry(void *context, slong column, const nh_vec *remainder)
{
    (void)column;
    nh_field *field = context;
    nh_tolerance *tolerance = tolerance_of(field);
    nh_size turn;
    const slong position = best_entry(&turn, field, remainder, turning_point);
    if (position < 0)
        return -1;
    note_decision(tolerance, turn);
    if (nh_size_less(turn, nh_size_pow(tolerance->size, 1 - DOUBTFUL_SHARE)))
        nh_field_fail(field,
                      nh_fail(field->env, NH_UNDECIDED,
                              "a rank in degree %ld changes at a coefficient error of %.1e, "
                              "too near the %.1e of the data: give the coefficients to more "
                              "digits",
                              field->degree, nh_size_value(turn), nh_size_value(tolerance->size)));
    return position;
}

typedef struct {
    nh_field *field;
    const nh_vec *rows;
    slong nrows;
    bool *independent; /* for each column; NULL to judge each by what is left of it */
} thresholding;

static slong largest_entry(void *context, slong column, const nh_vec *remainder)
{
    const thresholding *work = context;
    nh_size size;
    const slong position = best_entry(&size, work->field, remainder, magnitude);
    const bool pivot = work->independent ? work->independent[column]
                                         : nh_size_less(tolerance_of(work->field)->size, size);
    return pivot ? position : -1;
}

static void round_columns(nh_mat *matrix, const thresholding *work)
{
    for (slong r = 0; r < work->nrows; r++) {
        const nh_vec *row = &work->rows[r];
        for (slong i = 0; i < row->length && row->index[i] < matrix->cols; i++) {
            acb_srcptr x = nh_vec_value(work->field, row, i);
            mpc_ptr entry = nh_mat_at(matrix, r, row->index[i]);
            arf_get_mpfr(mpc_realref(entry), arb_midref(acb_realref(x)), MPFR_RNDN);
            arf_get_mpfr(mpc_imagref(entry), arb_midref(acb_imagref(x)), MPFR_RNDN);
        }
    }
}

/* How many singular values of the first `ncols` columns exceed the tolerance. Their sizes go to
 * `sizes`, unless that is NULL. */
static slong numerical_rank(const thresholding *work, slong ncols, nh_spectrum *sizes)
{
    nh_field *field = work->field;
    nh_tolerance *tolerance = tolerance_of(field);
    if (ncols == 0 || work->nrows == 0)
        return 0;
    nh_mat matrix;
    nh_svd svd = {0};
    nh_status status = nh_mat_init(&matrix, field->env, work->nrows, ncols, field->prec);
    if (status == NH_OK) {
        round_columns(&matrix, work);
        status = nh_svd_values(&svd, field->env, &matrix,
                               nh_size_exponent(tolerance->size) - GUARD_BITS / 2, SVD_BITS);
    }
    slong rank = 0;
    for (slong k = 0; status == NH_OK && k < svd.count; k++) {
        long exponent = 0;
        const double mantissa = mpfr_get_d_2exp(&exponent, svd.sigma + k, MPFR_RNDN);
        const nh_size size = nh_size_scale(nh_size_2exp(exponent), mantissa);
        note_decision(tolerance, size);
        if (sizes && !nh_size_is_zero(size))
            sizes->values[sizes->count++] = size.log2;
        rank += nh_size_less(tolerance->size, size);
    }
    if (status != NH_OK)
        nh_field_fail(field, status);
    nh_svd_clear(&svd);
    nh_mat_clear(&matrix);
    return rank;
}

/* Marks the columns from `first` to `end` at which the rank of the leading columns grows. */
static void mark_independent(const thresholding *work, slong first, slong rank_before, slong end,
                             slong rank_after)
{
    if (rank_after <= rank_before)
        return;
    if (rank_after - rank_before >= end - first) {
        for (slong j = first; j < end; j++)
            work->independent[j] = true;
        return;
    }
    const slong middle = (first + end) / 2, rank = numerical_rank(work, middle, NULL);
    mark_independent(work, first, rank_before, middle, rank);
    mark_independent(work, middle, rank, end, rank_after);
}

static void factor_by_threshold(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows,
                                slong ncols)
{
    thresholding work = {field, rows, nrows, NULL};
    nh_spectrum sizes = {field->degree, 0, 0, field->spectra ? NH_NEW(double, ncols) : NULL,
                         tolerance_of(field)->size.log2};
    const slong rank = sizes.rank = numerical_rank(&work, ncols, sizes.values ? &sizes : NULL);
    if (sizes.values)
        nh_spectra_add(field->spectra, sizes);
    nh_eliminate(field, lu, rows, nrows, ncols, largest_entry, &work);
    if (lu->rank != rank && field->status == NH_OK) {
        nh_lu_clear(field, lu);
        work.independent = NH_NEW(bool, ncols);
        mark_independent(&work, 0, 0, ncols, rank);
        nh_eliminate(field, lu, rows, nrows, ncols, largest_entry, &work);
        nh_free(work.independent);
    }
    const nh_tolerance *tolerance = tolerance_of(field);
    if ((lu->rank != rank ||
         nh_size_less(tolerance->highest, nh_size_scale(tolerance->lowest, LEAST_GAP))) &&
        field->status == NH_OK)
        nh_field_fail(field, nh_fail(field->env, NH_UNDECIDED,
                                     "the singular values in degree %ld have no clear gap at this "
                                     "tolerance: choose another, or leave out --tol",
                                     field->degree));
}

static void factor(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols)
{
    const nh_tolerance *tolerance = tolerance_of(field);
    if (tolerance->kind == NH_TOLERANCE_ABSOLUTE)
        factor_by_threshold(field, lu, rows, nrows, ncols);
    else
        nh_eliminate(field, lu, rows, nrows, ncols, clearest_entry, field);

    /* Where nothing was dropped, nothing is known of what lies below the tolerance. */
    const nh_size lowest = tolerance->lowest;
    const nh_size dropped = nh_size_is_zero(lowest) ? tolerance->size : lowest;
    field->gap_bits =
        FLINT_MIN(field->prec, nh_size_exponent(nh_size_div(tolerance->highest, dropped)) - 1);
    nh_trace(field->env, "degree %ld: %ld x %ld, rank %ld, gap %ld bits, tolerance %.1e, %ld bits",
             field->degree, nrows, ncols, lu->rank, (slong)field->gap_bits,
             nh_size_value(tolerance->size), field->prec);
}

void nh_field_init_tolerant(nh_field *field, nh_env *env, slong prec, nh_tolerance *tolerance)
{
    tolerant *data = NH_NEW(tolerant, 1);
    *data = (tolerant){{keep, factor}, tolerance};
    nh_field_init_jets(field, env, FLINT_MAX(prec, GUARD_BITS - nh_size_exponent(tolerance->size)),
                       &data->jets);
    if (env->options->keep_spectra && tolerance->kind == NH_TOLERANCE_ABSOLUTE)
        field->spectra = NH_NEW(nh_spectra, 1);
}
