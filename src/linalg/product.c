/* A row of the product is a combination of the rows of b, which are packed after scaling their
 * columns. Exponents alone tell how far below its row's scale an entry's largest term lies: the row
 * gets that many more bits, and entries that lie too deep are summed in MPFR. */
#include "linalg/packed.h"

#include "base/assert.h"

/* Exponents relative to a row's scale are kept in 16 bits, where two of them can be added. */
#define DEEPEST (-7999)
#define NO_TERM (-16000)
#define MOST_EXTRA_BITS 4000
#define DEPTH_GROUP ((slong)32)

/* Fewer terms than this, in all, do not repay packing. */
#define FEW_TERMS 48

typedef struct {
    nh_mat *product;
    const nh_mat *a, *b;
    slong *column_scales, *row_scales; /* of b */
    slong padded_cols;
    int16_t *b_depths, *depths; /* of b's entries, and of the largest terms of the product's */
    slong *extra_bits;          /* for each row of the product */
    slong base_bits, most_extra;
    int parts;
    nh_panel rows; /* of b */
} multiplication;

static void add_product(mpfr_ptr sum, mpfr_ptr term, mpfr_srcptr x, mpfr_srcptr y, bool subtract)
{
    if (mpfr_zero_p(x) || mpfr_zero_p(y))
        return;
    mpfr_mul(term, x, y, MPFR_RNDN);
    (subtract ? mpfr_sub : mpfr_add)(sum, sum, term, MPFR_RNDN);
}

static void sum_in_mpfr(const multiplication *m, nh_worker *worker, slong row, slong col)
{
    mpc_ptr sum = nh_worker_numbers(worker, m->product->prec + 2 * nh_bits_in(m->a->cols) + 6);
    mpfr_ptr term = mpc_realref(sum + 1);
    mpc_set_ui(sum, 0, MPC_RNDNN);
    for (slong k = 0; k < m->a->cols; k++) {
        mpc_srcptr x = nh_mat_at(m->a, row, k), y = nh_mat_at(m->b, k, col);
        add_product(mpc_realref(sum), term, mpc_realref(x), mpc_realref(y), false);
        add_product(mpc_realref(sum), term, mpc_imagref(x), mpc_imagref(y), true);
        add_product(mpc_imagref(sum), term, mpc_realref(x), mpc_imagref(y), false);
        add_product(mpc_imagref(sum), term, mpc_imagref(x), mpc_realref(y), false);
    }
    mpc_set(nh_mat_at(m->product, row, col), sum, MPC_RNDNN);
}

static void find_column_scales(multiplication *m)
{
    for (slong j = 0; j < m->b->cols; j++)
        m->column_scales[j] = NH_NO_EXPONENT;
    for (slong k = 0; k < m->b->rows; k++)
        for (slong j = 0; j < m->b->cols; j++)
            m->column_scales[j] =
                FLINT_MAX(m->column_scales[j], nh_mpc_exponent(nh_mat_at(m->b, k, j)));
    for (slong j = 0; j < m->b->cols; j++)
        if (m->column_scales[j] == NH_NO_EXPONENT)
            m->column_scales[j] = 0;
}

/* Sums and differences that involve NH_NO_EXPONENT stay this low. */
static bool is_absent(slong exponent)
{
    return exponent < NH_NO_EXPONENT / 2;
}

static int16_t depth_below(slong exponent, slong scale)
{
    return (int16_t)(is_absent(exponent) ? NO_TERM : FLINT_MAX(exponent - scale, DEEPEST));
}

static void measure_b_row(void *context, nh_worker *worker, slong k)
{
    (void)worker;
    multiplication *m = context;
    slong scale = NH_NO_EXPONENT;
    for (slong j = 0; j < m->b->cols; j++)
        scale = FLINT_MAX(scale, nh_mpc_exponent(nh_mat_at(m->b, k, j)) - m->column_scales[j]);
    m->row_scales[k] = scale;
    for (slong j = 0; j < m->b->cols; j++)
        m->b_depths[k * m->padded_cols + j] =
            depth_below(nh_mpc_exponent(nh_mat_at(m->b, k, j)) - m->column_scales[j], scale);
}

/* The fixed length lets the compiler use vector instructions. */
static void raise_depths(int16_t *restrict depths, const int16_t *restrict terms, int16_t offset)
{
    for (slong j = 0; j < DEPTH_GROUP; j++) {
        const int16_t depth = (int16_t)(terms[j] + offset);
        depths[j] = (int16_t)(depth > depths[j] ? depth : depths[j]);
    }
}

static void measure_product_row(void *context, nh_worker *worker, slong row)
{
    (void)worker;
    multiplication *m = context;
    int16_t *depths = m->depths + row * m->padded_cols;
    for (slong j = 0; j < m->padded_cols; j++)
        depths[j] = NO_TERM;
    slong scale = NH_NO_EXPONENT;
    for (slong k = 0; k < m->a->cols; k++)
        scale = FLINT_MAX(scale, nh_mpc_exponent(nh_mat_at(m->a, row, k)) + m->row_scales[k]);
    for (slong k = 0; k < m->a->cols; k++) {
        const int16_t offset =
            depth_below(nh_mpc_exponent(nh_mat_at(m->a, row, k)) + m->row_scales[k], scale);
        for (slong j = 0; j < m->padded_cols && offset != NO_TERM; j += DEPTH_GROUP)
            raise_depths(depths + j, m->b_depths + k * m->padded_cols + j, offset);
    }
    for (slong j = 0; j < m->b->cols; j++)
        if (-depths[j] <= m->most_extra)
            m->extra_bits[row] = FLINT_MAX(m->extra_bits[row], -depths[j]);
}

static nh_line scaled_row(const multiplication *m, const nh_mat *matrix, slong row)
{
    return (nh_line){nh_mat_at(matrix, row, 0), 1, matrix->cols, .scales = m->column_scales};
}

static void pack_b_row(void *context, nh_worker *worker, slong k)
{
    multiplication *m = context;
    const nh_line line = scaled_row(m, m->b, k);
    nh_packed_load(worker, m->rows.vectors + k, &line);
}

static slong bits_for_rows(const multiplication *m, slong first, slong count)
{
    slong extra = 0;
    for (slong row = first; row < first + count; row++)
        extra = FLINT_MAX(extra, m->extra_bits[row]);
    return m->base_bits + extra;
}

static void multiply_rows(void *context, nh_worker *worker, slong group)
{
    multiplication *m = context;
    const slong first = group * NH_TARGETS, count = FLINT_MIN(NH_TARGETS, m->a->rows - first);
    nh_packed rows[NH_TARGETS];
    nh_packed_borrow(worker, rows, count, m->b->cols, nh_limbs_for(bits_for_rows(m, first, count)),
                     m->parts);
    nh_packed_add(worker, rows, count, nh_mat_at(m->a, first, 0), m->rows.vectors, m->b->rows);
    for (slong row = first; row < first + count; row++) {
        const nh_line line = scaled_row(m, m->product, row);
        nh_packed_store(&line, rows + row - first);
        for (slong j = 0; j < m->b->cols; j++) {
            const slong depth = m->depths[row * m->padded_cols + j];
            if (depth > NO_TERM && -depth > m->most_extra)
                sum_in_mpfr(m, worker, row, j);
        }
    }
}

static nh_status multiply_packed(multiplication *m, nh_workers *workers)
{
    const slong rows = m->a->rows, inner = m->a->cols, cols = m->b->cols;
    const int b_parts = nh_mat_is_real(m->b) ? 1 : 2;
    m->parts = nh_mat_is_real(m->a) ? b_parts : 2;
    find_column_scales(m);
    NH_TRY(nh_workers_run(workers, inner, 10 * (double)cols, measure_b_row, m));
    NH_TRY(nh_workers_run(workers, rows, (double)inner * (20 + (double)cols / 4),
                          measure_product_row, m));
    NH_TRY(nh_panel_init(&m->rows, workers->env, inner, cols, bits_for_rows(m, 0, rows), b_parts));
    NH_TRY(nh_workers_run(workers, inner, 60 * (double)cols, pack_b_row, m));
    const double cost = NH_TARGETS * (double)inner * nh_packed_cost(m->rows.vectors);
    return nh_workers_run(workers, (rows + NH_TARGETS - 1) / NH_TARGETS, cost, multiply_rows, m);
}

nh_status nh_mat_mul(nh_mat *product, nh_env *env, const nh_mat *a, const nh_mat *b)
{
    NH_ASSERT(a->cols == b->rows && product->rows == a->rows && product->cols == b->cols);
    NH_ASSERT(product != a && product != b);
    multiplication m = {.product = product, .a = a, .b = b};
    nh_workers workers;
    NH_TRY(nh_workers_init(&workers, env));
    nh_status status = NH_OK;
    if ((double)a->rows * (double)a->cols * (double)b->cols < FEW_TERMS) {
        for (slong i = 0; i < a->rows * b->cols; i++)
            sum_in_mpfr(&m, workers.workers, i / b->cols, i % b->cols);
    } else {
        /* A long sum is also scaled down to fit, which costs its bits a second time. */
        m.base_bits = product->prec + nh_guard_bits(product->prec, b->cols, a->cols) +
                      FLINT_MAX(nh_bits_in(a->cols) - 14, -6);
        m.most_extra = FLINT_MIN(product->prec + 64, MOST_EXTRA_BITS);
        m.padded_cols = (b->cols + DEPTH_GROUP - 1) / DEPTH_GROUP * DEPTH_GROUP;
        m.column_scales = NH_NEW(slong, b->cols + b->rows + a->rows);
        m.row_scales = m.column_scales + b->cols;
        m.extra_bits = m.row_scales + b->rows;
        m.b_depths = NH_NEW(int16_t, (b->rows + a->rows) * m.padded_cols);
        m.depths = m.b_depths + b->rows * m.padded_cols;
        status = multiply_packed(&m, &workers);
    }
    nh_panel_clear(&m.rows);
    nh_free(m.b_depths);
    nh_free(m.column_scales);
    nh_workers_clear(&workers);
    return status;
}
