#include "linalg/jacobi.h"

#include "base/assert.h"

#define MOST_SWEEPS 200

typedef struct {
    nh_jacobi *jacobi;
    const nh_qr *qr;
} loading;

static void load_column(void *context, nh_worker *worker, slong col)
{
    const loading *l = context;
    const nh_line line = {l->qr->r[col], 1, l->qr->width, .conjugate = true};
    nh_packed_load(worker, l->jacobi->columns.vectors + col, &line);
}

static void measure(void *context, nh_worker *worker, slong col)
{
    nh_jacobi *jacobi = context;
    const nh_packed *column = jacobi->columns.vectors + col;
    nh_packed_dot(worker, jacobi->squares + col, column, column, jacobi->bits);
}

/* Sets the rotation less the identity that makes columns with squares a, b and dot product g
 * orthogonal. Uses the number after the four of `change`. */
static void find_rotation(mpc_ptr change, mpfr_srcptr a, mpfr_srcptr b, mpc_srcptr g)
{
    mpfr_ptr root = mpc_realref(change + 4), g_square = mpc_imagref(change + 4);
    mpfr_ptr t = mpc_realref(change);
    mpc_norm(g_square, g, MPFR_RNDN);
    mpfr_sub(root, b, a, MPFR_RNDN);
    mpfr_div_2ui(root, root, 1, MPFR_RNDN);
    mpfr_fma(t, root, root, g_square, MPFR_RNDN);
    mpfr_sqrt(t, t, MPFR_RNDN);
    mpfr_copysign(t, t, root, MPFR_RNDN);
    mpfr_add(root, root, t, MPFR_RNDN);
    mpfr_fma(t, root, root, g_square, MPFR_RNDN);
    mpfr_sqrt(t, t, MPFR_RNDN);
    mpfr_copysign(t, t, root, MPFR_RNDN);

    mpc_div_fr(change + 2, g, t, MPC_RNDNN);
    mpc_conj(change + 1, change + 2, MPC_RNDNN);
    mpc_neg(change + 1, change + 1, MPC_RNDNN);
    mpfr_div(t, root, t, MPFR_RNDN);
    mpfr_sub_ui(t, t, 1, MPFR_RNDN);
    mpfr_set_zero(mpc_imagref(change), 1);
    mpc_set(change + 3, change, MPC_RNDNN);
}

static bool rotate(void *context, nh_worker *worker, slong i, slong j)
{
    nh_jacobi *jacobi = context;
    nh_packed *x = jacobi->columns.vectors + i, *y = jacobi->columns.vectors + j;
    mpc_ptr dot = nh_worker_numbers(worker, jacobi->bits), change = dot + 1;
    nh_packed_dot(worker, dot, x, y, jacobi->bits);
    if (x->norm == 0 || y->norm == 0 ||
        nh_mpc_exponent(dot) <= nh_packed_size(x) + nh_packed_size(y) - jacobi->prec - 3)
        return false;
    find_rotation(change, mpc_realref(jacobi->squares + i), mpc_realref(jacobi->squares + j), dot);
    nh_packed_rotate(worker, x, y, change);
    nh_packed_rotate(worker, jacobi->rotation.vectors + i, jacobi->rotation.vectors + j, change);
    measure(jacobi, worker, i);
    measure(jacobi, worker, j);
    return true;
}

nh_status nh_jacobi_run(nh_jacobi *jacobi, nh_workers *workers, const nh_qr *qr, slong prec,
                        bool only_values)
{
    NH_ASSERT(qr->rank >= 1);
    const slong count = qr->rank, bits = prec + nh_guard_bits(prec, qr->width, count);
    *jacobi = (nh_jacobi){.squares = nh_mpc_block(count, bits),
                          .count = count,
                          .length = qr->width,
                          .prec = prec,
                          .bits = bits,
                          .parts = qr->parts,
                          .only_values = only_values};
    NH_TRY(nh_panel_init(&jacobi->columns, workers->env, count, qr->width, bits, qr->parts));
    NH_TRY(nh_panel_init(&jacobi->rotation, workers->env, count, count, bits, qr->parts));
    loading l = {jacobi, qr};
    NH_TRY(nh_workers_run(workers, count, 60 * (double)qr->width, load_column, &l));
    NH_TRY(nh_jacobi_warm_start(jacobi, workers, qr));
    if (jacobi->has_values)
        return NH_OK;

    const double cost = nh_packed_cost(jacobi->columns.vectors);
    NH_TRY(nh_workers_run(workers, count, cost, measure, jacobi));
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        bool changed = false;
        NH_TRY(nh_workers_sweep(workers, &changed, count, 2 * cost, rotate, jacobi));
        jacobi->sweeps++;
        if (!changed)
            return NH_OK;
    }
    return nh_fail(workers->env, NH_UNDECIDED, "the Jacobi SVD did not converge in %d sweeps",
                   MOST_SWEEPS);
}

void nh_jacobi_clear(nh_jacobi *jacobi)
{
    nh_panel_clear(&jacobi->columns);
    nh_panel_clear(&jacobi->rotation);
    nh_free(jacobi->squares);
    *jacobi = (nh_jacobi){0};
}
