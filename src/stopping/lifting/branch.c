/* Choosing the variables, the equations and the line. */
#include "stopping/lifting/branch.h"

#include "base/sort.h"
#include "field/echelon.h"
#include "poly/span.h"

/* Moves the items at the pivot columns to the front, and keeps the order within both parts. */
static void pivots_first(slong *items, slong count, const nh_lu *lu)
{
    slong *numbers = nh_lu_pivot_numbers(lu, count), *sorted = NH_NEW(slong, count);
    for (slong j = 0, pivots = 0, others = lu->rank; j < count; j++)
        sorted[numbers[j] >= 0 ? pivots++ : others++] = items[j];
    memcpy(items, sorted, (size_t)count * sizeof *items);
    nh_free(sorted);
    nh_free(numbers);
}

/* Row k has the linear part of equations[k], with a column for each of `variables`. */
static nh_vec *linear_rows(const nh_system *linear, const slong *equations, slong nrows,
                           const slong *variables, slong ncols)
{
    const nh_ring ring = linear->ring;
    nh_monomials columns;
    nh_monomials_init(&columns, ring.nvars);
    nh_exp *m = NH_NEW(nh_exp, ring.nvars);
    for (slong j = 0; j < ncols; j++) {
        m[variables[j]] = 1;
        nh_monomials_add(&columns, m);
        m[variables[j]] = 0;
    }
    nh_vec *rows = NH_NEW(nh_vec, nrows);
    for (slong k = 0; k < nrows; k++)
        nh_poly_to_vec(ring, rows + k, linear->polys + equations[k], &columns);
    nh_free(m);
    nh_monomials_clear(&columns);
    return rows;
}

/* The lead monomial first. */
static slong *ranked_variables(nh_ring ring)
{
    nh_exp *units = NH_NEW(nh_exp, ring.nvars * ring.nvars);
    for (slong v = 0; v < ring.nvars; v++)
        units[v * ring.nvars + v] = 1;
    slong *variables = nh_range(ring.nvars);
    nh_monomial_sort(variables, ring.nvars, units, nh_local_order(ring));
    nh_free(units);
    return variables;
}

static slong *equations_by_degree(const nh_germ *germ)
{
    const slong count = nh_germ_count(germ);
    slong *equations = nh_range(count), *degrees = NH_NEW(slong, count);
    for (slong k = 0; k < count; k++) {
        const slong degree = nh_germ_degree(germ, k);
        degrees[k] = degree == NH_ALL_TERMS ? WORD_MAX : degree;
    }
    nh_sort_by_key(equations, count, degrees);
    nh_free(degrees);
    return equations;
}

/* The first independent columns and rows of the Jacobian matrix at the point. */
static nh_status choose_minor(nh_branch *branch, const nh_system *linear)
{
    nh_field *field = linear->ring.field;
    const slong nrows = linear->count, ncols = linear->ring.nvars;
    nh_vec *rows = linear_rows(linear, branch->equations, nrows, branch->variables, ncols);
    nh_vec *columns = nh_vecs_transpose(field, rows, nrows, ncols);
    nh_lu by_rows, by_columns;
    nh_status status = nh_factor(field, &by_rows, rows, nrows, ncols);
    const nh_status second = nh_factor(field, &by_columns, columns, ncols, nrows);
    status = status == NH_OK ? second : status;
    if (status == NH_OK) {
        branch->rank = by_rows.rank;
        pivots_first(branch->variables, ncols, &by_rows);
        pivots_first(branch->equations, nrows, &by_columns);
    }
    nh_lu_clear(field, &by_rows);
    nh_lu_clear(field, &by_columns);
    nh_vecs_free(field, rows, nrows);
    nh_vecs_free(field, columns, ncols);
    return status;
}

static nh_status invert_minor(nh_branch *branch, const nh_system *linear)
{
    nh_field *field = linear->ring.field;
    const slong c = branch->rank;
    nh_vec *rows = linear_rows(linear, branch->equations, c, branch->variables, c);
    for (slong k = 0; k < c; k++)
        nh_scalar_set_si(field, nh_vec_push(field, rows + k, c + k), 1);
    nh_lu lu;
    const nh_status status = nh_factor(field, &lu, rows, c, 2 * c);
    if (status == NH_OK) {
        nh_vec *reduced = nh_lu_reduced(field, &lu, 2 * c);
        nh_series_matrix_init(&branch->inverse, &branch->ring, c);
        for (slong k = 0; k < c; k++)
            for (slong i = 0; i < reduced[k].length; i++)
                nh_univariate_set_scalar(&branch->ring,
                                         branch->inverse.entries + lu.column[k] * c +
                                             reduced[k].index[i] - c,
                                         nh_vec_value(field, reduced + k, i));
        nh_vecs_free(field, reduced, c);
    }
    nh_lu_clear(field, &lu);
    nh_vecs_free(field, rows, c);
    return status;
}

static bool has_corners(const nh_branch *branch, const nh_monomials *corners)
{
    nh_exp *m = NH_NEW(nh_exp, corners->nvars);
    bool equal = corners->count == branch->rank;
    for (slong k = 0; k < branch->rank && equal; k++) {
        m[branch->variables[k]] = 1;
        equal = nh_monomials_find(corners, m) >= 0;
        m[branch->variables[k]] = 0;
    }
    nh_free(m);
    return equal;
}

/* For the first `count` free variables; the others are zero. */
static void draw_line(nh_branch *branch, slong count)
{
    nh_univariate_ring *ring = &branch->ring;
    uint64_t seed = nh_germ_fingerprint(branch->germ) ^ ring->field->mod.n;
    void *slope = nh_scalars_new(ring->field, 1);
    nh_univariate *constant = nh_univariate_new(ring, 1);
    for (slong k = branch->rank; k < branch->rank + count; k++) {
        nh_scalar_set_si(ring->field, slope,
                         k == branch->rank ? 1 : (slong)(nh_random(&seed) >> 5));
        nh_univariate_set_scalar(ring, constant, slope);
        nh_univariate_add(ring, branch->curve + branch->variables[k], constant, 1, false);
    }
    nh_univariate_free(ring, constant, 1);
    nh_scalars_free(ring->field, slope, 1);
}

nh_status nh_branch_init(nh_branch *branch, nh_field *field, const nh_germ *germ,
                         const nh_monomials *corners)
{
    *branch = (nh_branch){.ring = nh_univariate_ring_over(field),
                          .germ = germ,
                          .variables = ranked_variables((nh_ring){field, germ->nvars}),
                          .equations = equations_by_degree(germ),
                          .order = 1,
                          .contact = -1,
                          .inverse_order = 1};
    branch->curve = nh_univariate_new(&branch->ring, germ->nvars);
    nh_system linear;
    nh_status status = nh_germ_terms(&linear, NULL, germ, field, 1);
    if (status == NH_OK)
        status = choose_minor(branch, &linear);
    if (status == NH_OK)
        status = has_corners(branch, corners) ? invert_minor(branch, &linear) : NH_RETRY;
    if (status == NH_OK)
        draw_line(branch, germ->nvars - branch->rank);
    nh_system_clear(&linear);
    return status;
}

void nh_branch_turn_to_axis(nh_branch *branch)
{
    nh_univariate_ring *ring = &branch->ring;
    for (slong v = 0; v < branch->germ->nvars; v++)
        nh_univariate_slice(ring, branch->curve + v, branch->curve + v, 0, 0);
    nh_series_matrix inverse;
    nh_series_matrix_init(&inverse, ring, branch->rank);
    for (slong k = 0; k < branch->rank * branch->rank; k++)
        nh_univariate_slice(ring, inverse.entries + k, branch->inverse.entries + k, 0, 1);
    nh_series_matrix_clear(&branch->inverse, ring);
    branch->inverse = inverse;
    branch->order = branch->inverse_order = 1;
    branch->contact = -1;
    draw_line(branch, 1);
}

void nh_branch_clear(nh_branch *branch)
{
    nh_univariate_free(&branch->ring, branch->curve, branch->germ->nvars);
    nh_series_matrix_clear(&branch->inverse, &branch->ring);
    nh_transforms_clear(&branch->transforms);
    nh_free(branch->variables);
    nh_free(branch->equations);
}
