#include "stopping/interpolation/interpolate.h"

#include "base/sort.h"
#include "dual/lift.h"
#include "field/echelon.h"
#include "monomial/ideal.h"
#include "poly/span.h"

/* A combination must vanish through this share of the degrees unasked. */
#define SPARE_SHARE 10

typedef struct {
    slong spare;   /* the first condition that is not to be spent */
    slong stopped; /* the first monomial that would have spent one */
} allowance;

/* Conditions come by degree, so the pivot shows how far the best combination vanishes. */
static slong lowest_condition(void *context, slong column, const nh_vec *remainder)
{
    allowance *conditions = context;
    if (remainder->length > 0 && remainder->index[0] >= conditions->spare)
        conditions->stopped = FLINT_MIN(conditions->stopped, column);
    return remainder->length > 0 && column < conditions->stopped ? 0 : -1;
}

static slong last_degree_to_spend(const nh_staircase *staircase)
{
    const slong degree = nh_staircase_degree(staircase);
    return degree - 1 - degree / SPARE_SHARE;
}

nh_status nh_vanishing_combinations(nh_system *found, bool *all, nh_staircase *staircase,
                                    const nh_monomials *monomials)
{
    nh_field *field = found->ring.field;
    const slong count = monomials->count, degree = nh_staircase_degree(staircase);
    slong *starts = NH_NEW(slong, degree + 2);
    nh_vec *coordinates = nh_staircase_coordinates(starts, staircase, monomials);
    const slong nrows = starts[degree + 1];
    allowance conditions = {starts[last_degree_to_spend(staircase) + 1], count};
    nh_vec *rows = nh_vecs_transpose(field, coordinates, count, nrows);
    nh_vecs_free(field, coordinates, count);
    nh_lu lu;
    nh_eliminate(field, &lu, rows, nrows, count, lowest_condition, &conditions);
    *all = conditions.stopped == count;
    if (field->status == NH_OK && lu.rank < conditions.stopped) {
        nh_vec *kernel = nh_lu_kernel(field, &lu, count);
        for (slong k = 0; k < conditions.stopped - lu.rank; k++) {
            nh_poly *f = nh_system_push(found);
            nh_poly_push_vec(found->ring, f, kernel + k, monomials);
            nh_poly_reverse(found->ring, f);
        }
        nh_vecs_free(field, kernel, count - lu.rank);
    }
    nh_lu_clear(field, &lu);
    nh_vecs_free(field, rows, nrows);
    nh_free(starts);
    return nh_field_status(field);
}

/* A degree at a time and without multiples of what was found, as in the FGLM algorithm. */
static nh_status among_all_monomials(nh_system *found, nh_staircase *staircase, slong most)
{
    const nh_ring ring = found->ring;
    nh_monomials leads = {.nvars = ring.nvars}, monomials = leads, fresh = leads;
    nh_status status = NH_OK;
    bool all = true;
    for (slong degree = 1; degree <= last_degree_to_spend(staircase) && all; degree++) {
        const slong first = found->count;
        status = nh_ideal_standard(&fresh, ring.field->env, &leads, degree, nh_local_order(ring));
        if (status != NH_OK || monomials.count + fresh.count > most)
            break;
        nh_monomials tried = {.nvars = ring.nvars};
        nh_monomials_set(&tried, &monomials);
        for (slong j = fresh.count - 1; j >= 0; j--)
            nh_monomials_add(&tried, nh_monomials_at(&fresh, j));
        status = nh_vanishing_combinations(found, &all, staircase, &tried);
        all = all && status == NH_OK;
        for (slong k = first; k < found->count; k++)
            nh_monomials_add(&leads, found->polys[k].exps);
        for (slong j = fresh.count - 1; j >= 0; j--)
            if (nh_monomials_find(&leads, nh_monomials_at(&fresh, j)) < 0)
                nh_monomials_add(&monomials, nh_monomials_at(&fresh, j));
        nh_monomials_clear(&tried);
        nh_monomials_clear(&fresh);
    }
    nh_monomials_clear(&fresh);
    nh_monomials_clear(&monomials);
    nh_monomials_clear(&leads);
    return status;
}

/* An equation that is a unit times a simpler one, give or take multiples of the others, has the
 * simpler one's terms among its own. */
static nh_status among_terms(nh_system *found, nh_staircase *staircase, const nh_poly *f,
                             slong most)
{
    const nh_ring ring = found->ring;
    const slong below = FLINT_MIN(nh_poly_degree(ring, f), last_degree_to_spend(staircase) + 1);
    slong *ranking = nh_range(f->length);
    nh_monomial_sort(ranking, f->length, f->exps, nh_local_order(ring));
    nh_monomials monomials = {.nvars = ring.nvars};
    for (slong t = 0; t < FLINT_MIN(f->length, most); t++) {
        const nh_exp *m = nh_poly_monomial(ring, f, ranking[t]);
        if (nh_monomial_degree(m, ring.nvars) < below)
            nh_monomials_add(&monomials, m);
    }
    bool all = true;
    const nh_status status = nh_vanishing_combinations(found, &all, staircase, &monomials);
    nh_monomials_clear(&monomials);
    nh_free(ranking);
    return status;
}

/* Linear forms first. One that is of the very order wanted, and short, is the least likely to be a
 * mixture of several simpler ones. */
static int compare_candidates(const void *context, slong a, slong b)
{
    const nh_system *candidates = context;
    const nh_ring ring = candidates->ring;
    const nh_poly *f = candidates->polys + a, *g = candidates->polys + b;
    const slong f_degree = nh_poly_degree(ring, f), g_degree = nh_poly_degree(ring, g);
    slong difference = (g_degree == 1) - (f_degree == 1);
    if (difference == 0)
        difference = nh_poly_order(ring, g) - nh_poly_order(ring, f);
    if (difference == 0)
        difference = f->length - g->length;
    if (difference == 0)
        difference = f_degree - g_degree;
    return (difference > 0) - (difference < 0);
}

/* Takes the simplest candidates that bring a corner of that degree, until there are `wanted`. */
static nh_status choose_at(nh_system *component, slong *corners, const nh_system *candidates,
                           const slong *ranking, slong degree, slong wanted)
{
    const nh_ring ring = candidates->ring;
    nh_staircase *chosen = NULL;
    nh_poly remainder = {0};
    nh_status status = nh_staircase_reach(&chosen, component, nh_local_order(ring), degree);
    for (slong k = 0; status == NH_OK; k++) {
        *corners = nh_staircase_corners(chosen)->count;
        if (*corners >= wanted || k == candidates->count)
            break;
        const nh_poly *f = candidates->polys + ranking[k];
        nh_poly_slice(ring, &remainder, f, 0, degree);
        status = nh_staircase_normal_form(&remainder, chosen, &remainder);
        if (status != NH_OK || remainder.length == 0)
            continue;
        nh_staircase_free(chosen);
        nh_poly_set(ring, nh_system_push(component), f);
        status = nh_staircase_reach(&chosen, component, nh_local_order(ring), degree);
    }
    nh_poly_clear(ring, &remainder);
    nh_staircase_free(chosen);
    return status;
}

/* A degree at a time, so that none is made redundant by a later choice. */
static nh_status choose(nh_system *component, bool *enough, const nh_system *candidates,
                        const nh_monomials *corners)
{
    slong *ranking = nh_range(candidates->count), found = 0;
    nh_sort(ranking, candidates->count, compare_candidates, candidates);
    nh_status status = NH_OK;
    for (slong k = 0; k < corners->count && status == NH_OK && found >= k;) {
        const slong degree = nh_monomial_degree(nh_monomials_at(corners, k), corners->nvars);
        while (k < corners->count &&
               nh_monomial_degree(nh_monomials_at(corners, k), corners->nvars) == degree)
            k++;
        status = choose_at(component, &found, candidates, ranking, degree, k);
    }
    *enough = status == NH_OK && found == corners->count;
    nh_free(ranking);
    return status;
}

static bool is_listed(const nh_poly *f, const nh_system *list)
{
    for (slong k = 0; k < list->count; k++)
        if (nh_have_same_terms(list->ring, f, list->polys + k))
            return true;
    return false;
}

nh_status nh_interpolate(nh_system *component, nh_system *relations, bool *enough,
                         nh_staircase *staircase, const nh_system *equations, slong most_monomials)
{
    nh_system candidates;
    nh_system_init(&candidates, component->ring.field, component->ring.nvars);
    nh_status status = among_all_monomials(&candidates, staircase, most_monomials);
    nh_system_append_vanishing(relations, &candidates);
    for (slong k = 0; equations && k < equations->count && status == NH_OK; k++)
        status = among_terms(&candidates, staircase, equations->polys + k, most_monomials);
    *enough = false;
    if (status == NH_OK)
        status = choose(component, enough, &candidates, nh_staircase_corners(staircase));
    for (const nh_poly *f = component->polys; f < component->polys + component->count; f++)
        if (!is_listed(f, relations))
            nh_poly_set(relations->ring, nh_system_push(relations), f);
    nh_system_clear(&candidates);
    return status;
}
