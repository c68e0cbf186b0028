#include "stopping/component.h"

#include <math.h>

#include "poly/span.h"
#include "stopping/interpolation/enlarge.h"
#include "stopping/interpolation/interpolate.h"
#include "stopping/symbolic.h"

static bool have_same_terms(const nh_system *a, const nh_system *b)
{
    bool same = a->count == b->count;
    for (slong k = 0; k < a->count && same; k++)
        same = nh_have_same_terms(a->ring, a->polys + k, b->polys + k);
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
    if (!*news || search->seeks_component || search->terms_degree != NH_ALL_TERMS)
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

static void reopen(nh_effort *effort, nh_search **inner, nh_system *kept, const nh_system *found)
{
    nh_search_drop(inner);
    nh_system_clear(kept);
    nh_system_append_vanishing(kept, found);
    effort->closed = false;
    effort->expected = 0;
}

nh_status nh_step_interpolation(nh_search *search)
{
    const slong degree = nh_ascent_degree(&search->local);
    search->efforts[NH_BY_INTERPOLATION].wake_degree = degree + 1 + degree / 4;
    nh_system component, relations;
    nh_system_init(&component, search->field, search->nvars);
    nh_system_init(&relations, search->field, search->nvars);
    bool enough = false, news = false;
    nh_status status = nh_interpolate(&component, &relations, &enough, search->local.staircase,
                                      search->terms_degree == NH_ALL_TERMS ? &search->local.system
                                      : search->has_whole                  ? &search->whole
                                                                           : NULL,
                                      affordable_monomials(search));
    if (status == NH_OK && (enough || !search->seeks_component))
        status = is_news(&news, search, &component);
    if (status == NH_OK && news) {
        reopen(search->efforts + NH_BY_COMPONENT, &search->inner, &search->component, &component);
        search->component_degree = degree;
        search->component_suffices = enough;
    }
    const bool symbolic = nh_field_is_exact(search->field) && search->max_degree < 0;
    if (status == NH_OK && enough && symbolic && relations.count > component.count &&
        !have_same_terms(&relations, &search->relations)) {
        reopen(search->efforts + NH_BY_RELATIONS, &search->related, &search->relations, &relations);
        search->relations_degree = degree;
    }
    nh_system_clear(&relations);
    nh_system_clear(&component);
    return status;
}

static nh_status start(nh_search **inner, const nh_search *search, const nh_system *interpolated)
{
    nh_system generators;
    nh_system_init(&generators, search->field, search->nvars);
    slong own = 0;
    const nh_status status = nh_enlarge_ideal(&generators, &own, search->germ, interpolated);
    if (status == NH_OK) {
        *inner = NH_NEW(nh_search, 1);
        nh_search_init(*inner, NULL, search->field, search->nvars, search->max_degree);
        nh_search_adopt(*inner, &generators);
        (*inner)->preferred = own;
    }
    nh_system_clear(&generators);
    return status;
}

nh_status nh_start_inner(nh_search *search)
{
    return start(&search->inner, search, &search->component);
}

nh_status nh_start_related(nh_search *search)
{
    return start(&search->related, search, &search->relations);
}

nh_status nh_step_relations(nh_search *search)
{
    NH_TRY(nh_step_mora(search->related));
    if (search->related->outcome.stopped_by == NH_STOP_NONE)
        return NH_OK;
    /* From here on it is the inner search. */
    reopen(search->efforts + NH_BY_COMPONENT, &search->inner, &search->component,
           &search->relations);
    search->inner = search->related;
    search->related = NULL;
    search->component_degree = search->relations_degree;
    search->efforts[NH_BY_RELATIONS].closed = true;
    return nh_compare_inner(search);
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
        nh_search_drop(&search->inner);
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
