#include "stopping/component.h"

#include <math.h>

#include "poly/span.h"
#include "stopping/interpolation/enlarge.h"
#include "stopping/interpolation/interpolate.h"

static bool have_same_terms(const nh_system *a, const nh_system *b)
{
    bool same = a->count == b->count;
    for (slong k = 0; k < a->count && same; k++)
        same = a->polys[k].length == b->polys[k].length &&
               memcmp(a->polys[k].exps, b->polys[k].exps,
                      (size_t)(a->polys[k].length * a->ring.nvars) * sizeof(nh_exp)) == 0;
    return same;
}

static nh_status dimension_of_span(slong *dimension, const nh_system *system)
{
    nh_system reduced;
    nh_system_init(&reduced, system->ring.field, system->ring.nvars);
    const nh_status status =
        nh_system_reduce(&reduced, system, nh_local_order(system->ring), NH_POLYNOMIALS);
    *dimension = reduced.count;
    nh_system_clear(&reduced);
    return status;
}

/* Combinations of the equations tell nothing new. */
static nh_status is_news(bool *news, const nh_search *search, const nh_system *component)
{
    *news = component->count > 0 && !have_same_terms(component, &search->component);
    if (!*news || search->terms_degree != NH_ALL_TERMS)
        return NH_OK;
    nh_system together;
    nh_system_init(&together, search->field, search->nvars);
    nh_system_append_vanishing(&together, &search->local.system);
    slong before = 0, after = 0;
    nh_status status = dimension_of_span(&before, &together);
    nh_system_append_vanishing(&together, component);
    if (status == NH_OK)
        status = dimension_of_span(&after, &together);
    *news = after > before;
    nh_system_clear(&together);
    return status;
}

/* So many that their matrix costs a few times what the staircase has. */
static slong affordable_monomials(const nh_search *search)
{
    const double work = search->efforts[NH_BY_STAIRCASE].spent / nh_unit_cost(search->field);
    return 2 * search->nvars + (slong)(4 * cbrt(work + 1e5));
}

nh_status nh_step_interpolation(nh_search *search)
{
    const slong degree = nh_ascent_degree(&search->local);
    search->efforts[NH_BY_INTERPOLATION].wake_degree = degree + 1 + degree / 4;
    nh_system component;
    nh_system_init(&component, search->field, search->nvars);
    bool enough = false, news = false;
    nh_status status = nh_interpolate(&component, &enough, search->local.staircase,
                                      search->terms_degree == NH_ALL_TERMS ? &search->local.system
                                      : search->has_whole                  ? &search->whole
                                                                           : NULL,
                                      affordable_monomials(search));
    if (status == NH_OK)
        status = is_news(&news, search, &component);
    if (status == NH_OK && news) {
        nh_search_drop_inner(search);
        nh_system_clear(&search->component);
        nh_system_append_vanishing(&search->component, &component);
        search->component_degree = degree;
        search->component_suffices = enough;
        search->efforts[NH_BY_COMPONENT].closed = false;
        search->efforts[NH_BY_COMPONENT].expected = 0;
    }
    nh_system_clear(&component);
    return status;
}

nh_status nh_start_inner(nh_search *search)
{
    nh_system generators;
    nh_system_init(&generators, search->field, search->nvars);
    slong own = 0;
    const nh_status status = nh_enlarge_ideal(&generators, &own, search->germ, &search->component);
    if (status == NH_OK) {
        search->inner = NH_NEW(nh_search, 1);
        nh_search_init(search->inner, NULL, search->field, search->nvars, search->max_degree);
        nh_search_adopt(search->inner, &generators);
        search->inner->preferred = own;
    }
    nh_system_clear(&generators);
    return status;
}

nh_status nh_compare_inner(nh_search *search)
{
    const nh_outcome *own = &search->outcome, *inner = &search->inner->outcome;
    const bool ended = inner->stopped_by != NH_STOP_NONE;
    const slong common =
        ended ? own->degree_reached : FLINT_MIN(own->degree_reached, inner->degree_reached);
    const slong agreed = nh_corners_agree_to(&own->corners, &inner->corners);
    nh_effort *effort = &search->efforts[NH_BY_COMPONENT];
    if (agreed < common) {
        nh_search_drop_inner(search);
        effort->closed = true;
    } else if (ended && agreed < WORD_MAX) {
        effort->wake_degree = agreed + 1;
    } else if (ended) {
        search->route.syzygy_steps = 0;
        return nh_search_conclude(
            search, &own->corners, NH_STOP_INTERPOLATION,
            (nh_target){NH_BY_COMPONENT, nh_monomials_top_degree(&own->corners)});
    }
    return NH_OK;
}
