#include "linalg/qr.h"

nh_view nh_view_adjoint(const nh_view *view)
{
    return (nh_view){view->matrix,    view->cols,     view->rows, view->col_count,
                     view->row_count, !view->adjoint, view->parts};
}

nh_line nh_view_column(const nh_view *view, slong col)
{
    const slong index = view->cols ? view->cols[col] : col;
    const nh_mat *matrix = view->matrix;
    return (nh_line){view->adjoint ? nh_mat_at(matrix, index, 0) : nh_mat_at(matrix, 0, index),
                     view->adjoint ? 1 : matrix->cols,
                     view->row_count,
                     view->rows,
                     NULL,
                     view->adjoint};
}

/* The columns pivots[rank] to pivots[live - 1] are still to be reduced. */
typedef struct {
    nh_qr *qr;
    const nh_view *view;
    slong *floors;
    slong live, depth, floor_exponent;
} factoring;

static nh_packed *column_at(const nh_qr *qr, slong position)
{
    return qr->columns.vectors + qr->pivots[position];
}

static void load_column(void *context, nh_worker *worker, slong col)
{
    factoring *f = context;
    nh_packed *column = f->qr->columns.vectors + col;
    const nh_line line = nh_view_column(f->view, col);
    nh_packed_load(worker, column, &line);
    f->qr->pivots[col] = col;
    f->floors[col] = FLINT_MAX(nh_packed_size(column) - f->depth - 2, f->floor_exponent - 1);
}

static bool is_longer(const nh_packed *x, const nh_packed *y)
{
    const slong common = FLINT_MAX(x->exponent, y->exponent);
    return x->norm * nh_power_of_two(x->exponent - common) >
           y->norm * nh_power_of_two(y->exponent - common);
}

/* Retires the columns under their floors, and brings the longest of the rest to the front. */
static bool choose_pivot(factoring *f)
{
    nh_qr *qr = f->qr;
    slong kept = qr->rank, best = qr->rank;
    for (slong position = qr->rank; position < f->live; position++) {
        const nh_packed *column = column_at(qr, position);
        const slong floor_exponent = f->floors[qr->pivots[position]];
        if (nh_packed_size(column) <= floor_exponent || column->norm == 0) {
            qr->dropped = FLINT_MAX(qr->dropped, floor_exponent);
            continue;
        }
        qr->pivots[kept] = qr->pivots[position];
        if (is_longer(column, column_at(qr, best)))
            best = kept;
        kept++;
    }
    f->live = kept;
    if (kept == qr->rank)
        return false;
    const slong pivot = qr->pivots[best];
    qr->pivots[best] = qr->pivots[qr->rank];
    qr->pivots[qr->rank] = pivot;
    return true;
}

/* Turns the pivot column x into v = x + phase |x| e_k, where phase is that of its entry k. */
static void make_reflector(nh_qr *qr, nh_worker *worker)
{
    const slong k = qr->rank;
    nh_packed *column = column_at(qr, k);
    mpc_ptr entry = nh_worker_numbers(worker, qr->bits), image = entry + 1, square = entry + 2;
    mpfr_ptr norm = mpc_realref(entry + 3), size = mpc_imagref(entry + 3);
    nh_packed_dot(worker, square, column, column, qr->bits);
    mpfr_sqrt(norm, mpc_realref(square), MPFR_RNDN);
    nh_packed_get(entry, column, k);
    if (mpfr_zero_p(mpc_imagref(entry))) {
        mpfr_abs(size, mpc_realref(entry), MPFR_RNDN);
        mpfr_copysign(mpc_realref(image), norm, mpc_realref(entry), MPFR_RNDN);
        mpfr_set_zero(mpc_imagref(image), 1);
    } else {
        mpc_abs(size, entry, MPFR_RNDN);
        mpfr_div(mpc_imagref(square), norm, size, MPFR_RNDN);
        mpc_mul_fr(image, entry, mpc_imagref(square), MPC_RNDNN);
    }
    mpc_neg(qr->r[k] + qr->pivots[k], image, MPC_RNDNN);
    mpc_add(entry, entry, image, MPC_RNDNN);
    nh_packed_set(worker, column, k, entry);

    mpfr_add(size, size, norm, MPFR_RNDN);
    mpfr_mul(size, size, norm, MPFR_RNDN);
    mpfr_si_div(mpc_realref(qr->weights + k), -1, size, MPFR_RNDN);
}

static void reflect(nh_worker *worker, const nh_qr *qr, slong k, nh_packed *x)
{
    const nh_packed *v = column_at(qr, k);
    mpc_ptr dot = nh_worker_numbers(worker, qr->bits), factor = dot + 1;
    nh_packed_dot(worker, dot, v, x, qr->bits);
    mpfr_mul(mpc_realref(factor), mpc_realref(dot), mpc_realref(qr->weights + k), MPFR_RNDN);
    mpfr_mul(mpc_imagref(factor), mpc_imagref(dot), mpc_realref(qr->weights + k), MPFR_RNDN);
    nh_packed_add(worker, x, 1, factor, v, 1);
}

static void reduce_column(void *context, nh_worker *worker, slong index)
{
    const nh_qr *qr = context;
    const slong k = qr->rank, position = k + 1 + index;
    reflect(worker, qr, k, column_at(qr, position));
    nh_packed_take(worker, qr->r[k] + qr->pivots[position], column_at(qr, position), k);
}

static nh_status reduce(factoring *f, nh_workers *workers, slong r_prec)
{
    nh_qr *qr = f->qr;
    NH_TRY(nh_panel_init(&qr->columns, workers->env, qr->width, qr->length, qr->bits, qr->parts));
    qr->weights = nh_mpc_block(FLINT_MIN(qr->length, qr->width), qr->bits);
    NH_TRY(nh_workers_run(workers, qr->width, 60 * (double)qr->length, load_column, f));
    while (qr->rank < qr->length && choose_pivot(f)) {
        NH_TRY(nh_env_reserve(workers->env, (double)qr->width * nh_mpc_bytes(r_prec), "a matrix"));
        qr->r[qr->rank] = nh_mpc_block(qr->width, r_prec);
        make_reflector(qr, workers->workers);
        const double cost = 3 * nh_packed_cost(column_at(qr, qr->rank));
        const nh_status status =
            nh_workers_run(workers, f->live - qr->rank - 1, cost, reduce_column, qr);
        qr->rank++;
        NH_TRY(status);
    }
    return NH_OK;
}

nh_status nh_qr_factor(nh_qr *qr, nh_workers *workers, const nh_view *view, slong depth,
                       slong floor_exponent, slong r_prec)
{
    const slong length = view->row_count, width = view->col_count;
    const slong steps = FLINT_MIN(length, width);
    *qr = (nh_qr){.length = length,
                  .width = width,
                  .parts = view->parts,
                  .r = NH_NEW(mpc_ptr, steps),
                  .pivots = NH_NEW(slong, 2 * width),
                  .bits = depth + nh_guard_bits(depth, length, steps),
                  .dropped = NH_NO_EXPONENT};
    factoring f = {qr, view, qr->pivots + width, width, depth, floor_exponent};
    return reduce(&f, workers, r_prec);
}

void nh_qr_apply(nh_worker *worker, const nh_qr *qr, nh_packed *x)
{
    for (slong k = qr->rank - 1; k >= 0; k--)
        reflect(worker, qr, k, x);
}

void nh_qr_clear(nh_qr *qr)
{
    for (slong k = 0; k < qr->rank; k++)
        nh_free(qr->r[k]);
    nh_free(qr->r);
    nh_free(qr->pivots);
    nh_free(qr->weights);
    nh_panel_clear(&qr->columns);
    *qr = (nh_qr){0};
}
