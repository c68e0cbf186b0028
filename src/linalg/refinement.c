/* Jacobi in doubles gives the eigenvectors v_j of G = R R^H to some 45 bits, and with them an
 * approximate inverse of G - lambda. A vector's residual r = G v - lambda v is formed in full
 * precision, and v gains the sum of v_j (v_j^H r) / (lambda - lambda_j). That step is one limb
 * wide, so it is cheap to multiply by G. Half the bits of v give all those of its eigenvalue. */
#include "linalg/refinement.h"

#include <math.h>

/* Doubles flush the shares of columns that are much further apart. */
#define GREATEST_SPREAD 120
/* The bits that a step must gain, and those of the approximate inverse that are not trusted. */
#define LEAST_GAIN ((slong)16)
#define UNTRUSTED_BITS 8

typedef struct {
    double square; /* in doubles, over 4^top */
    slong error;   /* the Rayleigh quotient is within 2^error of the eigenvalue, relatively */
    bool found;
} eigenvalue;

typedef struct {
    const nh_qr *qr;
    const nh_double_jacobi *start;
    slong count, padded, prec, bits;
    slong top, spread;        /* the greatest value is about 2^top, and 2^spread times the least */
    slong inverse_bits;       /* to which the approximate inverse is right */
    slong *order;             /* of R's columns, in which it is triangular */
    double *rough;            /* the v_j, each with its imaginary parts after its real ones */
    nh_panel rows, gram;      /* of R, and the columns of G */
    nh_panel vectors, images; /* each v, and G v */
    nh_mat entries, steps;    /* of G; row k of `steps` is what vector k gains next */
    mpc_ptr squares;
    eigenvalue *values;
    atomic_bool stalled;
} refinement;

static double *rough_vector(const refinement *r, slong k)
{
    return r->rough + k * r->qr->parts * r->padded;
}

static slong imaginary_offset(const refinement *r)
{
    return r->qr->parts == 2 ? r->padded : 0;
}

static nh_line row_of(const nh_mat *matrix, slong row)
{
    return (nh_line){nh_mat_at(matrix, row, 0), 1, matrix->cols, .conjugate = false};
}

/* The bits of a value that its nearest neighbour shares cost as many of the inverse's. */
static void take_rough_values(refinement *r, slong loss)
{
    double least = HUGE_VAL, greatest = 0, least_gap = 1;
    for (slong k = 0; k < r->count; k++) {
        const double square = r->values[k].square =
            r->start->squares[k] * nh_power_of_two(2 * (r->start->exponents[k] - r->top));
        least = fmin(least, square);
        greatest = fmax(greatest, square);
        for (slong j = 0; j < k; j++)
            least_gap = fmin(least_gap, fabs(square - r->values[j].square) /
                                            fmax(square, r->values[j].square));
    }
    r->inverse_bits = least > 0 && least_gap > 0 ? 53 - loss + ilogb(least_gap) : 0;
    r->spread = least > 0 ? ilogb(greatest / least) / 2 + 1 : 0;
}

static void order_columns(refinement *r)
{
    const nh_qr *qr = r->qr;
    bool *is_pivot = NH_NEW(bool, qr->width);
    for (slong k = 0; k < qr->rank; k++)
        is_pivot[r->order[k] = qr->pivots[k]] = true;
    for (slong col = 0, k = qr->rank; col < qr->width; col++)
        if (!is_pivot[col])
            r->order[k++] = col;
    nh_free(is_pivot);
}

static void load_row(void *context, nh_worker *worker, slong k)
{
    refinement *r = context;
    const nh_line line = {r->qr->r[k], 1, r->qr->width, r->order, .conjugate = false};
    nh_packed_load(worker, r->rows.vectors + k, &line);
    r->rows.vectors[k].first = k / NH_ABREAST;
}

/* Row i of `entries` is column i of G. */
static bool multiply_rows(void *context, nh_worker *worker, slong i, slong j)
{
    refinement *r = context;
    mpc_ptr entry = nh_mat_at(&r->entries, i, j);
    nh_packed_dot(worker, entry, r->rows.vectors + i, r->rows.vectors + j, r->bits);
    mpc_conj(nh_mat_at(&r->entries, j, i), entry, MPC_RNDNN);
    return true;
}

static void load_gram(void *context, nh_worker *worker, slong k)
{
    refinement *r = context;
    multiply_rows(r, worker, k, k);
    const nh_line line = row_of(&r->entries, k);
    nh_packed_load(worker, r->gram.vectors + k, &line);
}

static nh_status form_gram(refinement *r, nh_workers *workers)
{
    const nh_qr *qr = r->qr;
    order_columns(r);
    NH_TRY(nh_panel_init(&r->rows, workers->env, r->count, qr->width, r->bits, qr->parts));
    NH_TRY(nh_panel_init(&r->gram, workers->env, r->count, r->count, r->bits, qr->parts));
    NH_TRY(nh_mat_init(&r->entries, workers->env, r->count, r->count, r->bits));
    NH_TRY(nh_workers_run(workers, r->count, 60 * (double)qr->width, load_row, r));
    NH_TRY(nh_workers_pairs(workers, r->count, nh_packed_cost(r->rows.vectors), multiply_rows, r));
    NH_TRY(nh_workers_run(workers, r->count, 60 * (double)r->count, load_gram, r));
    nh_panel_clear(&r->rows);
    nh_mat_clear(&r->entries);
    return NH_OK;
}

/* One, unless the columns of G differ so much that the least would get too few bits. */
static slong step_limbs(const refinement *r)
{
    return nh_limbs_for(r->spread + 38);
}

/* Sets vector k's step to `step` * 2^exponent, cut as nh_packed_add_short() needs. */
static void set_step(refinement *r, slong k, const double *step, slong exponent)
{
    const slong im = imaginary_offset(r);
    const nh_packed *columns = r->gram.vectors;
    double largest = 0;
    for (slong j = 0; j < r->count; j++)
        largest = fmax(largest, fmax(fabs(step[j]), fabs(step[j + im])) *
                                    nh_power_of_two(columns[j].exponent - 2 * r->top));
    const slong last_bit =
        (largest > 0 ? ilogb(largest) + 1 : 0) + 2 * r->top - step_limbs(r) * NH_LIMB_BITS;
    for (slong j = 0; j < r->count; j++) {
        mpc_ptr entry = nh_mat_at(&r->steps, k, j);
        const slong unit = last_bit - columns[j].exponent;
        nh_set_cut_double(mpc_realref(entry), step[j], unit, exponent);
        if (im)
            nh_set_cut_double(mpc_imagref(entry), step[j + im], unit, exponent);
    }
}

static void start_vector(void *context, nh_worker *worker, slong k)
{
    (void)worker;
    refinement *r = context;
    nh_double_jacobi_shares(rough_vector(r, k), r->start, k);
    set_step(r, k, rough_vector(r, k), 0);
    nh_set_cut_double(mpc_realref(r->squares + k), r->values[k].square, NH_NO_EXPONENT, 2 * r->top);
}

/* Writes the residual in doubles, and returns their exponent. */
static slong find_residual(double *residual, const refinement *r, nh_worker *worker, slong k)
{
    const nh_packed *v = r->vectors.vectors + k;
    const slong limbs = FLINT_MIN(nh_limbs_for(r->bits - r->prec / 2 + 64), v->limbs);
    nh_packed difference;
    nh_packed_borrow(worker, &difference, 1, r->count, limbs, v->parts);
    nh_packed_copy(&difference, r->images.vectors + k);
    mpc_ptr factor = nh_worker_numbers(worker, r->bits);
    mpc_neg(factor, r->squares + k, MPC_RNDNN);
    nh_packed_add(worker, &difference, 1, factor, v, 1);
    nh_packed_doubles(residual, &difference, 53 + r->spread);
    return difference.exponent;
}

/* The Rayleigh quotient, with its term of the second order. */
static void finish_value(refinement *r, nh_worker *worker, slong k, double correction,
                         slong exponent)
{
    const nh_packed *v = r->vectors.vectors + k;
    mpc_ptr numbers = nh_worker_numbers(worker, r->bits);
    mpfr_ptr square = mpc_realref(r->squares + k), term = mpc_realref(numbers);
    nh_packed_dot(worker, numbers, v, r->images.vectors + k, r->bits);
    nh_packed_dot(worker, numbers + 1, v, v, r->bits);
    mpfr_div(square, term, mpc_realref(numbers + 1), MPFR_RNDN);
    nh_set_cut_double(term, correction, NH_NO_EXPONENT, exponent);
    mpfr_add(square, square, term, MPFR_RNDN);
    r->values[k].found = true;
    for (slong j = 0; j < r->count; j++)
        mpc_set_ui(nh_mat_at(&r->steps, k, j), 0, MPC_RNDNN);
}

static void find_step(refinement *r, nh_worker *worker, slong k)
{
    eigenvalue *value = r->values + k;
    const slong words = r->qr->parts * r->padded;
    double *residual = (double *)nh_worker_words(worker, NH_FOR_DOUBLES, 2 * words);
    double *step = memset(residual + words, 0, (size_t)words * sizeof *step);
    const slong exponent = find_residual(residual, r, worker, k);
    double shift = 0, correction = 0, bound = 0;
    for (slong j = 0; j < r->count; j++) {
        nh_double_pair pair = {rough_vector(r, j), residual, r->padded, imaginary_offset(r)};
        const nh_complex part = worker->kernel->dot_doubles(&pair);
        if (j == k) {
            /* It counts as an error, since doubles cannot see what lies far below it. */
            shift = part.re;
            bound += shift * shift / value->square;
            continue;
        }
        const double inverse = 1 / (value->square - r->values[j].square);
        const double term = (part.re * part.re + part.im * part.im) * inverse;
        correction += term;
        bound += fabs(term);
        pair.y = step;
        worker->kernel->add_doubles(&pair, (nh_complex){part.re * inverse, part.im * inverse});
    }
    const slong scale = exponent - 2 * r->top;
    const slong error = bound > 0 ? ilogb(bound / value->square) + 1 + 2 * scale : NH_NO_EXPONENT;
    if (error > value->error - 2 * LEAST_GAIN && error > -r->prec) {
        r->stalled = true;
    } else if (error - r->inverse_bits + UNTRUSTED_BITS <= -r->prec) {
        finish_value(r, worker, k, correction, exponent + scale);
    } else {
        mpfr_ptr change = mpc_realref(nh_worker_numbers(worker, r->bits));
        nh_set_cut_double(change, shift, NH_NO_EXPONENT, exponent);
        mpfr_add(mpc_realref(r->squares + k), mpc_realref(r->squares + k), change, MPFR_RNDN);
        set_step(r, k, step, scale);
    }
    value->error = error;
}

static void take_steps(void *context, nh_worker *worker, slong group)
{
    refinement *r = context;
    const slong first = group * NH_TARGETS, count = FLINT_MIN(NH_TARGETS, r->count - first);
    nh_packed_add_short(worker, r->images.vectors + first, count, nh_mat_at(&r->steps, first, 0),
                        step_limbs(r), r->gram.vectors, r->count);
    for (slong k = first; k < first + count; k++) {
        if (r->values[k].found)
            continue;
        const nh_line line = row_of(&r->steps, k);
        nh_packed_add_line(worker, r->vectors.vectors + k, &line);
        find_step(r, worker, k);
    }
}

static bool all_found(const refinement *r)
{
    for (slong k = 0; k < r->count; k++)
        if (!r->values[k].found)
            return false;
    return true;
}

static nh_status refine(refinement *r, nh_workers *workers)
{
    const slong count = r->count;
    const int parts = r->qr->parts;
    nh_env *env = workers->env;
    /* G's errors are small beside the greatest eigenvalue, and must be so beside the least. */
    r->bits = r->prec + 2 * r->spread + nh_guard_bits(r->prec, r->qr->width, count);
    NH_TRY(form_gram(r, workers));
    NH_TRY(nh_panel_init(&r->vectors, env, count, count, r->bits, parts));
    NH_TRY(nh_panel_init(&r->images, env, count, count, r->bits, parts));
    NH_TRY(nh_mat_init(&r->steps, env, count, count, 53));
    NH_TRY(nh_env_reserve(env, (double)(count * parts * r->padded) * sizeof(double), "a matrix"));
    r->rough = NH_NEW(double, count *parts * r->padded);
    r->squares = nh_mpc_block(count, r->bits);
    NH_TRY(nh_workers_run(workers, count, 100 * (double)count, start_vector, r));
    const double cost = NH_TARGETS * (double)(count * count * parts * parts * r->bits) / 100;
    while (!r->stalled && !all_found(r))
        NH_TRY(nh_workers_run(workers, (count + NH_TARGETS - 1) / NH_TARGETS, cost, take_steps, r));
    return NH_OK;
}

static void clear(refinement *r)
{
    nh_panel_clear(&r->rows);
    nh_panel_clear(&r->gram);
    nh_panel_clear(&r->vectors);
    nh_panel_clear(&r->images);
    nh_mat_clear(&r->entries);
    nh_mat_clear(&r->steps);
    nh_free(r->order);
    nh_free(r->rough);
    nh_free(r->squares);
    nh_free(r->values);
}

nh_status nh_refine_values(mpfr_ptr sigma, bool *found, nh_workers *workers, const nh_qr *qr,
                           nh_double_jacobi *start, slong loss, slong prec)
{
    *found = false;
    const slong count = qr->rank;
    if (start->exponents[0] - start->exponents[count - 1] > GREATEST_SPREAD)
        return NH_OK;
    NH_TRY(nh_double_jacobi_run(start, workers, 53));
    refinement r = {qr,
                    start,
                    count,
                    .padded = start->height - start->length,
                    .prec = prec,
                    .top = start->exponents[0],
                    .order = NH_NEW(slong, qr->width),
                    .values = NH_NEW(eigenvalue, count)};
    take_rough_values(&r, loss);
    const bool applies =
        start->converged && step_limbs(&r) <= NH_SHORT_WIDTH && r.inverse_bits >= LEAST_GAIN;
    const nh_status status = applies ? refine(&r, workers) : NH_OK;
    *found = status == NH_OK && all_found(&r);
    for (slong k = 0; k < count && *found; k++)
        mpfr_sqrt(sigma + k, mpc_realref(r.squares + k), MPFR_RNDN);
    clear(&r);
    return status;
}
