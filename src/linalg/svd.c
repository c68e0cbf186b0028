/* Each independent block is factored as Q R, and Jacobi finds a unitary J with R^H J = Y Sigma. So
 * the block is (Q J) Sigma Y^H. */
#include "linalg/svd.h"

#include "base/assert.h"
#include "linalg/blocks.h"
#include "linalg/jacobi.h"
#include "linalg/refinement.h"

typedef struct {
    nh_svd *svd;
    nh_workers workers;
    slong found; /* the values so far, in no order */
    slong prec;
    slong floor_exponent; /* NH_NO_EXPONENT where values are wanted to relative accuracy */
    bool vectors;
} decomposition;

/* The one singular value of a single row or column. */
static void add_norm(decomposition *d, const nh_view *view)
{
    const nh_line line = nh_view_column(view, 0);
    mpc_ptr numbers = nh_worker_numbers(d->workers.workers, d->prec + nh_bits_in(line.length) + 2);
    mpfr_ptr sum = mpc_realref(numbers), square = mpc_imagref(numbers);
    mpfr_set_zero(sum, 1);
    for (slong k = 0; k < line.length; k++) {
        mpc_norm(square, nh_line_at(&line, k), MPFR_RNDN);
        mpfr_add(sum, sum, square, MPFR_RNDN);
    }
    mpfr_sqrt(d->svd->sigma + d->found++, sum, MPFR_RNDN);
}

typedef struct {
    decomposition *d;
    const nh_view *view;
    const nh_qr *qr;
    const nh_jacobi *jacobi;
} extraction;

static nh_line column_of(const nh_mat *matrix, slong col, const slong *rows, slong count)
{
    return (nh_line){nh_mat_at(matrix, 0, col), matrix->cols, count, rows, NULL, false};
}

static void store_vectors(void *context, nh_worker *worker, slong k)
{
    const extraction *e = context;
    const nh_view *view = e->view;
    const nh_svd *svd = e->d->svd;
    const nh_packed *column = e->jacobi->columns.vectors + k;
    if (column->norm == 0)
        return;

    nh_packed vector;
    nh_packed_borrow(worker, &vector, 1, view->row_count, column->limbs, column->parts);
    nh_packed_copy(&vector, e->jacobi->rotation.vectors + k);
    nh_qr_apply(worker, e->qr, &vector);
    nh_line line =
        column_of(view->adjoint ? &svd->v : &svd->u, e->d->found + k, view->rows, view->row_count);
    nh_packed_store(&line, &vector);

    mpc_ptr scale = nh_worker_numbers(worker, e->qr->bits);
    mpfr_rec_sqrt(mpc_realref(scale), mpc_realref(e->jacobi->squares + k), MPFR_RNDN);
    mpfr_set_zero(mpc_imagref(scale), 1);
    nh_packed_borrow(worker, &vector, 1, view->col_count, column->limbs, column->parts);
    nh_packed_add(worker, &vector, 1, scale, column, 1);
    line =
        column_of(view->adjoint ? &svd->u : &svd->v, e->d->found + k, view->cols, view->col_count);
    nh_packed_store(&line, &vector);
}

static nh_status add_by_jacobi(decomposition *d, const nh_view *view, const nh_qr *qr, slong prec)
{
    nh_jacobi jacobi;
    nh_status status = nh_jacobi_run(&jacobi, &d->workers, qr, prec, !d->vectors);
    if (status == NH_OK && d->vectors) {
        extraction e = {d, view, qr, &jacobi};
        const double cost = 2 * (double)qr->rank * nh_packed_cost(qr->columns.vectors);
        status = nh_workers_run(&d->workers, qr->rank, cost, store_vectors, &e);
    }
    for (slong k = 0; k < qr->rank && status == NH_OK; k++)
        mpfr_sqrt(d->svd->sigma + d->found++, mpc_realref(jacobi.squares + k), MPFR_RNDN);
    d->svd->sweeps = FLINT_MAX(d->svd->sweeps, jacobi.sweeps);
    nh_jacobi_clear(&jacobi);
    return status;
}

static nh_status add_from_doubles(decomposition *d, bool *found, nh_double_jacobi *rough,
                                  slong cosine_bits)
{
    NH_TRY(nh_double_jacobi_run(rough, &d->workers, cosine_bits));
    *found = rough->converged;
    for (slong k = 0; k < rough->count && *found; k++)
        nh_double_jacobi_norm(d->svd->sigma + d->found + k, rough, k);
    return NH_OK;
}

/* R's rows are graded, so the values need only their own bits and those that R's condition costs
 * once its rows are scaled. For a rank decision, doubles nearly always have that many. */
static nh_status add_values(decomposition *d, const nh_view *view, const nh_qr *qr, slong depth)
{
    const slong cosine_bits = d->prec + nh_bits_in(qr->rank);
    const bool few_bits = cosine_bits <= 53 - nh_bits_in(qr->width);
    nh_double_jacobi rough;
    nh_status status = nh_double_jacobi_init(&rough, d->workers.env, qr, !few_bits);
    const slong loss = status == NH_OK ? nh_double_jacobi_loss(&rough, qr) : WORD_MAX;
    bool found = false;
    if (few_bits && loss <= 53 - d->prec)
        status = add_from_doubles(d, &found, &rough, cosine_bits);
    else if (!few_bits && loss < WORD_MAX)
        status = nh_refine_values(d->svd->sigma + d->found, &found, &d->workers, qr, &rough, loss,
                                  d->prec);
    if (found) {
        d->found += qr->rank;
        d->svd->sweeps = FLINT_MAX(d->svd->sweeps, rough.sweeps);
    }
    nh_double_jacobi_clear(&rough);
    if (found || status != NH_OK)
        return status;
    const bool relative = d->floor_exponent == NH_NO_EXPONENT;
    return add_by_jacobi(d, view, qr,
                         relative ? d->prec + 2 : cosine_bits + FLINT_MIN(loss, depth));
}

/* A column's exponent takes care of its scale, but a weak row needs as many more bits as it is
 * weak. Turns the view if the other way needs clearly fewer, and returns the bits. */
static slong face_the_grading(nh_view *view)
{
    const slong spread = nh_view_row_spread(view);
    if (spread <= NH_LIMB_BITS)
        return spread;
    const nh_view turned = nh_view_adjoint(view);
    const slong turned_spread = nh_view_row_spread(&turned);
    if (turned_spread + NH_LIMB_BITS >= spread)
        return spread;
    *view = turned;
    return turned_spread;
}

static nh_status add_block(decomposition *d, const nh_block *block)
{
    nh_view view = block->view;
    if (view.row_count < view.col_count)
        view = nh_view_adjoint(&view);
    if (view.col_count == 1 && !d->vectors) {
        add_norm(d, &view);
        return NH_OK;
    }
    /* The errors of all the columns add up, at worst, to the root of their number. */
    const slong margin = nh_bits_in(view.row_count) / 2 + 2;
    const bool relative = d->floor_exponent == NH_NO_EXPONENT;
    const slong floor_exponent = d->floor_exponent - margin;
    const slong depth = relative ? d->prec + margin + face_the_grading(&view)
                                 : FLINT_MAX(block->top + margin - floor_exponent, 1);
    nh_qr qr;
    nh_status status = nh_qr_factor(&qr, &d->workers, &view, depth, floor_exponent,
                                    relative ? d->prec + 2 * margin + 16 : FLINT_MAX(depth, 64));
    if (status == NH_OK && qr.rank > 0)
        status = d->vectors ? add_by_jacobi(d, &view, &qr, d->prec + 2)
                            : add_values(d, &view, &qr, depth);
    d->svd->dropped = FLINT_MAX(d->svd->dropped, qr.dropped);
    nh_qr_clear(&qr);
    return status;
}

static void swap_columns(nh_mat *matrix, slong i, slong j)
{
    for (slong row = 0; row < matrix->rows; row++)
        mpc_swap(nh_mat_at(matrix, row, i), nh_mat_at(matrix, row, j));
}

static void sort_values(decomposition *d)
{
    NH_ASSERT(d->found <= d->svd->count);
    nh_svd *svd = d->svd;
    for (slong i = 0; i < d->found; i++) {
        NH_ASSERT(mpfr_number_p(svd->sigma + i) && mpfr_sgn(svd->sigma + i) >= 0);
        slong largest = i;
        for (slong j = i + 1; j < d->found; j++)
            if (mpfr_greater_p(svd->sigma + j, svd->sigma + largest))
                largest = j;
        if (largest == i)
            continue;
        mpfr_swap(svd->sigma + i, svd->sigma + largest);
        swap_columns(&svd->u, i, largest);
        swap_columns(&svd->v, i, largest);
    }
    while (d->found > 0 && mpfr_zero_p(svd->sigma + d->found - 1))
        d->found--;
}

typedef struct {
    nh_qr qr;
    nh_mat *basis;
} completion;

static void store_complement(void *context, nh_worker *worker, slong index)
{
    const completion *c = context;
    const slong col = c->qr.rank + index;
    nh_packed vector;
    nh_packed_borrow(worker, &vector, 1, c->basis->rows, nh_limbs_for(c->qr.bits), c->qr.parts);
    mpc_ptr one = nh_worker_numbers(worker, c->qr.bits);
    mpc_set_ui(one, 1, MPC_RNDNN);
    nh_packed_set(worker, &vector, col, one);
    nh_qr_apply(worker, &c->qr, &vector);
    const nh_line line = column_of(c->basis, col, NULL, c->basis->rows);
    nh_packed_store(&line, &vector);
}

/* The vectors of the zero values are the further columns of the Q of those found. */
static nh_status complete_basis(decomposition *d, nh_mat *basis)
{
    if (d->found == basis->cols)
        return NH_OK;
    const nh_view found = {
        basis, NULL, NULL, basis->rows, d->found, false, nh_mat_is_real(basis) ? 1 : 2};
    completion c = {.basis = basis};
    nh_status status = nh_qr_factor(&c.qr, &d->workers, &found, d->prec, NH_NO_EXPONENT, 64);
    NH_ASSERT(status != NH_OK || c.qr.rank == d->found);
    const double cost = 10 * (double)(basis->rows * (d->found + 1));
    if (status == NH_OK)
        status = nh_workers_run(&d->workers, basis->cols - d->found, cost, store_complement, &c);
    nh_qr_clear(&c.qr);
    return status;
}

static nh_status add_blocks(decomposition *d, const nh_mat *a)
{
    nh_env *env = d->workers.env;
    if (d->vectors) {
        NH_TRY(nh_mat_init(&d->svd->u, env, a->rows, d->svd->count, a->prec));
        NH_TRY(nh_mat_init(&d->svd->v, env, a->cols, d->svd->count, a->prec));
    }
    nh_blocks blocks;
    nh_status status = nh_blocks_find(&blocks, env, a);
    for (slong b = 0; b < blocks.count && status == NH_OK; b++) {
        status = nh_env_check(env);
        if (status == NH_OK)
            status = add_block(d, blocks.blocks + b);
    }
    nh_blocks_clear(&blocks);
    NH_TRY(status);
    sort_values(d);
    if (!d->vectors)
        return NH_OK;
    NH_TRY(complete_basis(d, &d->svd->u));
    return complete_basis(d, &d->svd->v);
}

static nh_status decompose(decomposition *d, nh_env *env, const nh_mat *a, slong sigma_prec)
{
    nh_svd *svd = d->svd;
    *svd = (nh_svd){.count = FLINT_MIN(a->rows, a->cols), .dropped = NH_NO_EXPONENT};
    svd->sigma = nh_alloc(svd->count, sizeof(mpfr_t));
    for (slong k = 0; k < svd->count; k++) {
        mpfr_init2(svd->sigma + k, sigma_prec);
        mpfr_set_zero(svd->sigma + k, 1);
    }
    NH_TRY(nh_workers_init(&d->workers, env));
    const nh_status status = add_blocks(d, a);
    nh_workers_clear(&d->workers);
    return status;
}

nh_status nh_svd_jacobi(nh_svd *svd, nh_env *env, const nh_mat *a, bool vectors)
{
    decomposition d = {svd, .prec = FLINT_MAX(a->prec, 32), .floor_exponent = NH_NO_EXPONENT,
                       .vectors = vectors};
    return decompose(&d, env, a, a->prec);
}

nh_status nh_svd_values(nh_svd *svd, nh_env *env, const nh_mat *a, slong floor_exponent, slong bits)
{
    decomposition d = {svd, .prec = FLINT_MAX(bits, 16) + 1,
                       .floor_exponent = FLINT_MAX(floor_exponent, NH_NO_EXPONENT / 2)};
    return decompose(&d, env, a, FLINT_MAX(d.prec + 2, 53));
}

void nh_svd_clear(nh_svd *svd)
{
    for (slong k = 0; k < svd->count; k++)
        mpfr_clear(svd->sigma + k);
    nh_free(svd->sigma);
    nh_mat_clear(&svd->u);
    nh_mat_clear(&svd->v);
    *svd = (nh_svd){0};
}
