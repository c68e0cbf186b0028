/* Each method reads the corners of one degree off a dual space, as the monomials that lead no
 * functional. They differ in how they find that space, and in how they know when to stop. */
#include "stopping/classical.h"

#include "dual/classical/array.h"
#include "dual/classical/integration.h"
#include "field/echelon.h"
#include "monomial/hilbert.h"
#include "monomial/ideal.h"
#include "poly/span.h"
#include "stopping/search.h"
#include "stopping/theorems.h"

/* Degrees without a new corner after which a truncated method asks whether it can ever stop. */
#define PATIENCE 2

typedef struct {
    nh_array_shape shape;        /* its degree is the last one done */
    nh_integration *integration; /* where set, it takes the place of the array */
    nh_monomials corners;        /* with one more variable, for the homogenized methods */
    slong max_degree;
} search;

/* Column m of the Sylvester array of degree d stands for m * t^(d - deg m). */
static void lift_column(nh_exp *lifted, const search *run, const nh_exp *m)
{
    const slong nvars = run->shape.system->ring.nvars;
    memcpy(lifted, m, (size_t)nvars * sizeof *m);
    if (run->shape.kind == NH_ARRAY_SYLVESTER)
        lifted[nvars] = (nh_exp)(run->shape.degree - nh_monomial_degree(m, nvars));
}

/* The pivots are the monomials that lead nothing in the kernel. They must hold every multiple of
 * the known corners, and nothing new of a lower degree. */
static nh_status read_pivots(nh_monomials *fresh, const search *run, const nh_monomials *columns,
                             const nh_lu *lu)
{
    nh_exp *m = NH_NEW(nh_exp, fresh->nvars);
    bool consistent = true;
    for (slong column = 0, pivots = 0; column < columns->count && consistent; column++) {
        const bool pivot = pivots < lu->rank && lu->column[pivots] == column;
        pivots += pivot;
        lift_column(m, run, nh_monomials_at(columns, column));
        if (nh_ideal_divisor(&run->corners, m) >= 0)
            consistent = pivot;
        else if (pivot) {
            consistent = nh_monomial_degree(m, fresh->nvars) == run->shape.degree;
            nh_monomials_add(fresh, m);
        }
    }
    nh_free(m);
    return consistent ? NH_OK : NH_RETRY;
}

static nh_status corners_by_array(nh_monomials *fresh, const search *run)
{
    double nrows, ncols;
    nh_array_size(&nrows, &ncols, run->shape);
    if (nrows == 0)
        return NH_OK;
    nh_array array;
    nh_status status = nh_array_init(&array, run->shape);
    if (status == NH_OK) {
        nh_lu lu;
        status = nh_factor(array.ring.field, &lu, array.rows, array.nrows, array.columns.count);
        if (status == NH_OK)
            status = read_pivots(fresh, run, &array.columns, &lu);
        nh_lu_clear(array.ring.field, &lu);
    }
    nh_array_clear(&array);
    return status;
}

/* Each new functional leads with one of the candidates, and the others are corners. */
static nh_status read_leads(nh_monomials *fresh, const nh_integration *run,
                            const nh_monomials *candidates)
{
    const nh_ring ring = run->basis.ring;
    const slong nrows = run->basis.count - run->settled, ncols = candidates->count;
    nh_monomials columns;
    nh_monomials_init(&columns, ring.nvars);
    for (slong k = ncols - 1; k >= 0; k--)
        nh_monomials_add(&columns, nh_monomials_at(candidates, k));
    nh_vec *rows = NH_NEW(nh_vec, nrows);
    for (slong k = 0; k < nrows; k++)
        nh_poly_to_vec(ring, rows + k, run->basis.polys + run->settled + k, &columns);

    nh_lu lu;
    nh_status status = nh_factor(ring.field, &lu, rows, nrows, ncols);
    if (status == NH_OK && lu.rank != nrows)
        status = NH_RETRY;
    for (slong column = ncols - 1, pivots = lu.rank; column >= 0 && status == NH_OK; column--) {
        if (pivots > 0 && lu.column[pivots - 1] == column)
            pivots--;
        else
            nh_monomials_add(fresh, nh_monomials_at(&columns, column));
    }
    nh_lu_clear(ring.field, &lu);
    nh_vecs_free(ring.field, rows, nrows);
    nh_monomials_clear(&columns);
    return status;
}

static nh_status corners_by_integration(nh_monomials *fresh, const search *run)
{
    NH_TRY(nh_integration_extend(run->integration));
    nh_monomials candidates;
    nh_monomials_init(&candidates, fresh->nvars);
    nh_status status = nh_ideal_standard(&candidates, run->shape.system->ring.field->env,
                                         &run->corners, run->shape.degree, run->shape.order);
    if (status == NH_OK)
        status = read_leads(fresh, run->integration, &candidates);
    nh_monomials_clear(&candidates);
    return status;
}

/* Goes up a degree. A failure leaves the corners as they were. */
static nh_status advance(search *run)
{
    nh_field *field = run->shape.system->ring.field;
    NH_TRY(nh_field_status(field));
    field->degree = ++run->shape.degree;
    nh_monomials fresh;
    nh_monomials_init(&fresh, run->corners.nvars);
    const nh_status status =
        run->integration ? corners_by_integration(&fresh, run) : corners_by_array(&fresh, run);
    for (slong k = 0; k < fresh.count && status == NH_OK; k++)
        nh_monomials_add(&run->corners, nh_monomials_at(&fresh, k));
    nh_monomials_clear(&fresh);
    return status;
}

static slong top_degree(const nh_system *system)
{
    slong top = 0;
    for (slong k = 0; k < system->count; k++)
        top = FLINT_MAX(top, nh_poly_degree(system->ring, system->polys + k));
    return top;
}

static nh_status degree_limit_reached(nh_env *env, slong limit)
{
    return nh_fail(env, NH_ELIMIT, "the degree limit of %ld was reached", limit);
}

/* Truncated dual spaces cannot tell a late corner from none, so the default method is asked for
 * the degree past which a local theorem has nothing more to wait for. That ends a hopeless search,
 * and is no part of any answer. */
static nh_status find_horizon(slong *horizon, const nh_system *system)
{
    nh_env *env = system->ring.field->env;
    const bool silent = env->silent;
    nh_outcome outcome;
    nh_outcome_init(&outcome, system->ring.nvars);
    env->silent = true;
    const nh_status status = nh_corners_of_system(&outcome, system, -1);
    env->silent = silent;
    if (status == NH_OK) {
        nh_hilbert series;
        nh_hilbert_init(&series);
        nh_hilbert_of_ideal(&series, &outcome.corners);
        *horizon =
            FLINT_MAX(nh_hilbert_regularity(&series), nh_monomials_top_degree(&outcome.corners));
        nh_hilbert_clear(&series);
    }
    nh_outcome_clear(&outcome);
    return status;
}

static nh_status ascend_truncated(nh_outcome *outcome, search *run, nh_theorems *theorems)
{
    const nh_system *system = run->shape.system;
    nh_env *env = system->ring.field->env;
    const slong limit = run->max_degree, top = top_degree(system);
    slong horizon = -1;
    for (slong degree = 0;; degree++) {
        nh_monomials_set(&outcome->corners, &run->corners);
        outcome->degree_reached = degree;
        NH_TRY(nh_theorems_ask(&outcome->stopped_by, theorems, &run->corners, degree));
        if (outcome->stopped_by != NH_STOP_NONE)
            return NH_OK;
        if (degree == limit)
            return degree_limit_reached(env, limit);
        if (limit < 0 && horizon < 0 &&
            degree >= FLINT_MAX(top, nh_monomials_top_degree(&run->corners)) + PATIENCE)
            NH_TRY(find_horizon(&horizon, system));
        if (horizon >= 0 && degree >= horizon)
            return nh_fail(env, NH_ELIMIT,
                           "no local stopping theorem applies at this point, so "
                           "truncated dual spaces cannot show that every corner is found; "
                           "--method auto or sylvester can");
        NH_TRY(advance(run));
    }
}

static nh_status run_truncated(nh_outcome *outcome, search *run)
{
    nh_theorems theorems;
    nh_theorems_init(&theorems, run->shape.system, NH_ALL_TERMS);
    const nh_status status = ascend_truncated(outcome, run, &theorems);
    nh_theorems_clear(&theorems);
    return status;
}

/* The homogenizing variable is called t, with primes where that name is taken. */
static void write_homogenizer(nh_text *name, char *const *names, slong nvars)
{
    nh_text_add(name, "t");
    for (slong i = 0; i < nvars; i++)
        if (strcmp(names[i], name->data) == 0) {
            nh_text_add(name, "'");
            i = -1;
        }
}

static void trace_corner(const nh_env *env, const nh_exp *corner, slong nvars)
{
    if (!env->names)
        return;
    nh_text text = {0};
    if (corner[nvars] > 0) {
        write_homogenizer(&text, env->names, nvars);
        nh_text_printf(&text, corner[nvars] > 1 ? "^%d*" : "*", (int)corner[nvars]);
    }
    nh_monomial_write(&text, corner, nvars, env->names);
    nh_trace(env, "homogenized corner %s found at degree %ld", text.data,
             (long)nh_monomial_degree(corner, nvars + 1));
    nh_text_clear(&text);
}

static slong largest_ecart(const nh_system *system)
{
    slong ecart = 0;
    for (slong k = 0; k < system->count; k++)
        ecart = FLINT_MAX(ecart, nh_poly_degree(system->ring, system->polys + k) -
                                     nh_poly_order(system->ring, system->polys + k));
    return ecart;
}

/* Keeps the corners up to the degree reached. */
static void keep_local_corners(nh_outcome *outcome, const nh_monomials *homogenized)
{
    nh_monomials local;
    nh_monomials_init(&local, outcome->corners.nvars);
    nh_ideal_dehomogenize(&local, homogenized);
    for (slong k = 0; k < local.count; k++)
        if (nh_monomial_degree(nh_monomials_at(&local, k), local.nvars) <= outcome->degree_reached)
            nh_monomials_add(&outcome->corners, nh_monomials_at(&local, k));
    nh_monomials_clear(&local);
}

/* The Sylvester dual of degree d holds the truncated dual of degree d less the largest ecart. */
static nh_status run_homogenized(nh_outcome *outcome, search *run, const nh_system *system)
{
    nh_field *field = system->ring.field;
    const slong limit = run->max_degree;
    const slong top = top_degree(system), ecart = largest_ecart(system);
    nh_array_shape unavoidable = run->shape;
    unavoidable.degree = top;
    nh_status status = run->integration || limit >= 0 ? NH_OK : nh_array_reserve(unavoidable);
    slong degree = 0, last = top;
    while (status == NH_OK && degree < last && (limit < 0 || degree - ecart < limit)) {
        const slong known = run->corners.count;
        status = advance(run);
        degree += status == NH_OK;
        /* The exact cross-check would only say it all again. */
        for (slong k = known; k < run->corners.count && !nh_field_is_exact(field); k++)
            trace_corner(field->env, nh_monomials_at(&run->corners, k), system->ring.nvars);
        if (run->corners.count > known)
            last = FLINT_MAX(top, nh_ideal_syzygy_degree(&run->corners));
    }
    const bool complete = status == NH_OK && degree >= last;
    outcome->degree_reached = complete ? degree : FLINT_MAX(degree - ecart, 0);
    keep_local_corners(outcome, &run->corners);
    if (complete)
        outcome->stopped_by = NH_STOP_HOMOGENIZED;
    if (complete || status != NH_OK)
        return status;
    nh_theorems theorems;
    nh_theorems_init(&theorems, system, NH_ALL_TERMS);
    status = nh_theorems_ask(&outcome->stopped_by, &theorems, &outcome->corners, limit);
    nh_theorems_clear(&theorems);
    NH_TRY(status);
    return outcome->stopped_by == NH_STOP_NONE ? degree_limit_reached(field->env, limit) : NH_OK;
}

static nh_status run_method(nh_outcome *outcome, const nh_system *given, slong max_degree,
                            nh_array_kind kind, bool integrate)
{
    const nh_ring ring = given->ring;
    nh_system system, homogenized = {0};
    nh_system_init(&system, ring.field, ring.nvars);
    nh_system_append_vanishing(&system, given);
    const bool graded = kind == NH_ARRAY_GRADED;
    if (graded)
        nh_system_homogenize(&homogenized, &system);

    const nh_order order = graded ? nh_homogenized_order(ring) : nh_local_order(ring);
    search run = {.shape = {graded ? &homogenized : &system, order, kind, 0},
                  .max_degree = max_degree};
    nh_monomials_init(&run.corners, ring.nvars + (kind != NH_ARRAY_MACAULAY));
    nh_integration integration;
    if (integrate) {
        nh_integration_init(&integration, run.shape.system, order, graded);
        run.integration = &integration;
    }
    const nh_status status = kind == NH_ARRAY_MACAULAY ? run_truncated(outcome, &run)
                                                       : run_homogenized(outcome, &run, &system);
    if (integrate)
        nh_integration_clear(&integration);
    nh_monomials_clear(&run.corners);
    nh_system_clear(&homogenized);
    nh_system_clear(&system);
    return status;
}

nh_status nh_macaulay(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    return run_method(outcome, system, max_degree, NH_ARRAY_MACAULAY, false);
}

nh_status nh_mourrain(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    return run_method(outcome, system, max_degree, NH_ARRAY_MACAULAY, true);
}

nh_status nh_homogenize(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    return run_method(outcome, system, max_degree, NH_ARRAY_GRADED, false);
}

nh_status nh_sylvester(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    return run_method(outcome, system, max_degree, NH_ARRAY_SYLVESTER, false);
}

nh_status nh_sylvester_mourrain(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    return run_method(outcome, system, max_degree, NH_ARRAY_GRADED, true);
}
