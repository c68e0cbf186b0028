#include "linalg/blocks.h"

#include "base/sort.h"

/* Rotations take fourth powers, and MPFR's exponents end at 2^30. */
#define GREATEST_EXPONENT (WORD(1) << 26)

/* A row or, after the rows, a column. */
typedef struct {
    slong block;
    slong top; /* of a row's entries */
    bool used, is_complex;
} node;

static bool in_range(mpfr_srcptr x)
{
    return mpfr_zero_p(x) || (mpfr_regular_p(x) && FLINT_ABS(mpfr_get_exp(x)) < GREATEST_EXPONENT);
}

static nh_status join_row(node *nodes, slong *groups, nh_env *env, const nh_mat *matrix, slong row)
{
    for (slong col = 0; col < matrix->cols; col++) {
        mpc_srcptr entry = nh_mat_at(matrix, row, col);
        if (mpfr_zero_p(mpc_realref(entry)) && mpfr_zero_p(mpc_imagref(entry)))
            continue;
        if (!in_range(mpc_realref(entry)) || !in_range(mpc_imagref(entry)))
            return nh_fail(
                env, NH_EINPUT,
                "entry (%ld, %ld) of a matrix is outside the SVD's range, 2^-%ld to 2^%ld", row + 1,
                col + 1, GREATEST_EXPONENT, GREATEST_EXPONENT);
        nodes[row].top = FLINT_MAX(nodes[row].top, nh_mpc_exponent(entry));
        nodes[row].is_complex |= !mpfr_zero_p(mpc_imagref(entry));
        nodes[row].used = nodes[matrix->rows + col].used = true;
        nh_group_join(groups, row, matrix->rows + col);
    }
    return NH_OK;
}

/* A group is named after its first row. */
static void count_members(nh_blocks *blocks, node *nodes, slong *groups, const nh_mat *matrix)
{
    for (slong k = 0; k < matrix->rows + matrix->cols; k++) {
        if (!nodes[k].used)
            continue;
        const slong root = nh_group_of(groups, k);
        if (root == k) {
            nodes[k].block = blocks->count;
            blocks->blocks[blocks->count++] = (nh_block){{matrix, .parts = 1}, NH_NO_EXPONENT};
        }
        nodes[k].block = nodes[root].block;
        nh_block *block = blocks->blocks + nodes[k].block;
        block->top = FLINT_MAX(block->top, nodes[k].top);
        if (nodes[k].is_complex)
            block->view.parts = 2;
        if (k < matrix->rows)
            block->view.row_count++;
        else
            block->view.col_count++;
    }
}

static void list_members(nh_blocks *blocks, const node *nodes, const nh_mat *matrix)
{
    slong *next = NH_NEW(slong, blocks->count), used = 0;
    for (slong b = 0; b < blocks->count; b++) {
        nh_view *view = &blocks->blocks[b].view;
        next[b] = used;
        view->rows = blocks->indices + used;
        view->cols = view->rows + view->row_count;
        used += view->row_count + view->col_count;
    }
    for (slong k = 0; k < matrix->rows + matrix->cols; k++)
        if (nodes[k].used)
            blocks->indices[next[nodes[k].block]++] = k < matrix->rows ? k : k - matrix->rows;
    nh_free(next);
}

nh_status nh_blocks_find(nh_blocks *blocks, nh_env *env, const nh_mat *matrix)
{
    const slong lines = matrix->rows + matrix->cols;
    *blocks = (nh_blocks){NH_NEW(nh_block, FLINT_MIN(matrix->rows, matrix->cols)), 0,
                          NH_NEW(slong, lines)};
    node *nodes = NH_NEW(node, lines);
    slong *groups = nh_range(lines);
    for (slong k = 0; k < lines; k++)
        nodes[k].top = NH_NO_EXPONENT;
    nh_status status = NH_OK;
    for (slong row = 0; row < matrix->rows && status == NH_OK; row++)
        status = join_row(nodes, groups, env, matrix, row);
    if (status == NH_OK) {
        count_members(blocks, nodes, groups, matrix);
        list_members(blocks, nodes, matrix);
    }
    nh_free(nodes);
    nh_free(groups);
    return status;
}

void nh_blocks_clear(nh_blocks *blocks)
{
    nh_free(blocks->blocks);
    nh_free(blocks->indices);
    *blocks = (nh_blocks){0};
}

slong nh_view_row_spread(const nh_view *view)
{
    slong *sizes = NH_NEW(slong, view->row_count);
    for (slong row = 0; row < view->row_count; row++)
        sizes[row] = NH_NO_EXPONENT;
    for (slong col = 0; col < view->col_count; col++) {
        const nh_line line = nh_view_column(view, col);
        slong top = NH_NO_EXPONENT;
        for (slong row = 0; row < line.length; row++)
            top = FLINT_MAX(top, nh_mpc_exponent(nh_line_at(&line, row)));
        for (slong row = 0; row < line.length; row++)
            sizes[row] = FLINT_MAX(sizes[row], nh_mpc_exponent(nh_line_at(&line, row)) - top);
    }
    slong spread = 0;
    for (slong row = 0; row < view->row_count; row++)
        spread = FLINT_MAX(spread, -sizes[row]);
    nh_free(sizes);
    return spread;
}
