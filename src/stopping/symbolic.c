#include "stopping/symbolic.h"

#include "poly/span.h"

enum { ALL, SINGULAR };

nh_status nh_step_mora(nh_search *search)
{
    NH_TRY(nh_search_fetch_whole(search));
    if (!search->mora) {
        search->mora = nh_mora_start(&search->symbolic, &search->whole, -1);
        nh_mora_favour(search->mora, search->route.mora_winner);
    }
    NH_TRY(nh_mora_advance(search->mora));
    if (search->symbolic.stopped_by == NH_STOP_NONE)
        return NH_OK;
    search->route.mora_winner = nh_mora_winner(search->mora);
    search->route.syzygy_steps = search->steps_for_whole;
    return nh_search_conclude(search, &search->symbolic.corners, NH_STOP_BUCHBERGER,
                              (nh_target){NH_BY_MORA, 0});
}

/* The preferred generators get multipliers of one degree, and the others lower ones. The syzygies
 * that matter are often among the singular generators alone, where a high degree is affordable. */
static nh_status start_syzygies(nh_search *search)
{
    const nh_system *generators = &search->generators;
    bool *regular = NH_NEW(bool, generators->count);
    const nh_status status = nh_regular_generators(regular, generators);
    slong highest = 0;
    for (int tier = ALL; tier <= SINGULAR && status == NH_OK; tier++) {
        nh_syzygies *syzygies = &search->syzygies[tier];
        nh_syzygies_init(syzygies, generators);
        for (slong k = 0; k < generators->count; k++) {
            const slong degree = nh_poly_degree(generators->ring, generators->polys + k);
            if (k < search->preferred)
                highest = FLINT_MAX(highest, degree);
            else if (search->preferred > 0)
                syzygies->shifts[k] = FLINT_MAX(degree - highest, 1);
            if (tier == SINGULAR && regular[k])
                syzygies->shifts[k] = NH_LEFT_OUT;
        }
    }
    nh_free(regular);
    return status;
}

static slong count_terms(const nh_system *system)
{
    slong terms = 0;
    for (slong k = 0; k < system->count; k++)
        terms += system->polys[k].length;
    return terms;
}

/* A redundant generator may save Buchberger's algorithm work, so it starts afresh only on a much
 * shorter system. */
static void restart_on_generators(nh_search *search)
{
    if (2 * count_terms(&search->generators) > count_terms(&search->whole))
        return;
    nh_mora_free(search->mora);
    search->mora = NULL;
    nh_outcome_clear(&search->symbolic);
    nh_outcome_init(&search->symbolic, search->nvars);
    nh_ascent_reset(&search->homogenized);
    search->homogenized_degree = 0;
    nh_system_clear(&search->whole);
    nh_system_append_vanishing(&search->whole, &search->generators);
    search->steps_for_whole = search->syzygy_steps;
    search->efforts[NH_BY_MORA].expected = search->efforts[NH_BY_HOMOGENIZING].expected = 0;
}

static void drop_generators(nh_search *search, const bool *redundant)
{
    nh_system *generators = &search->generators;
    nh_criterion_clear(&search->criterion);
    nh_syzygies_clear(&search->syzygies[ALL]);
    nh_syzygies_clear(&search->syzygies[SINGULAR]);
    nh_theorems_clear(&search->theorems);
    const slong preferred = search->preferred;
    slong kept = 0;
    for (slong k = 0; k < generators->count; k++) {
        if (redundant[k])
            nh_poly_clear(generators->ring, generators->polys + k);
        else
            generators->polys[kept++] = generators->polys[k];
        search->preferred -= redundant[k] && k < preferred;
    }
    memset(generators->polys + kept, 0, (size_t)(generators->count - kept) * sizeof(nh_poly));
    generators->count = kept;
    search->steps_for_generators = search->syzygy_steps;
    nh_theorems_init(&search->theorems, generators, NH_ALL_TERMS);
    restart_on_generators(search);
}

/* The tier that has less to do next; the second only if it differs, and has two generators. */
static nh_syzygies *cheaper_tier(nh_search *search)
{
    nh_syzygies *all = &search->syzygies[ALL], *singular = &search->syzygies[SINGULAR];
    slong used = 0;
    for (slong k = 0; k < search->generators.count; k++)
        used += singular->shifts[k] < NH_LEFT_OUT;
    const bool distinct = used >= 2 && used < search->generators.count;
    return distinct && nh_syzygies_size(singular) < nh_syzygies_size(all) ? singular : all;
}

nh_status nh_step_syzygies(nh_search *search)
{
    NH_TRY(nh_search_fetch_whole(search));
    if (!search->syzygies[ALL].generators)
        NH_TRY(start_syzygies(search));
    nh_syzygies *tier = cheaper_tier(search);
    const slong known = tier->found.count;
    NH_TRY(nh_syzygies_extend(tier));
    search->syzygy_steps++;
    if (tier->found.count == known)
        return NH_OK;
    /* What is left is small, and must not be cut off with the step half taken. */
    const slong limit = search->field->work_limit;
    search->field->work_limit = 0;
    bool *redundant = NH_NEW(bool, search->generators.count), any = false;
    const nh_status status = nh_syzygies_redundant(redundant, tier);
    search->field->work_limit = limit;
    for (slong k = 0; k < search->generators.count; k++)
        any = any || redundant[k];
    if (any && search->on_drop)
        search->on_drop(search->listener, tier, redundant);
    if (any)
        drop_generators(search, redundant);
    nh_free(redundant);
    return status;
}

bool nh_criterion_is_stale(const nh_search *search)
{
    return !search->criterion.generators ||
           search->criterion_corners != search->outcome.corners.count ||
           search->criterion_seen[ALL] < search->syzygies[ALL].found.count ||
           search->criterion_seen[SINGULAR] < search->syzygies[SINGULAR].found.count;
}

static nh_status try_criterion(bool *holds, nh_search *search)
{
    nh_criterion *criterion = &search->criterion;
    const nh_monomials *corners = &search->outcome.corners;
    if (!criterion->generators || search->criterion_corners != corners->count) {
        nh_criterion_clear(criterion);
        search->criterion_corners = corners->count;
        search->criterion_seen[ALL] = search->criterion_seen[SINGULAR] = 0;
        NH_TRY(nh_criterion_init(criterion, &search->generators, corners));
    }
    for (int tier = ALL; tier <= SINGULAR; tier++) {
        const nh_system *found = &search->syzygies[tier].found;
        while (search->criterion_seen[tier] < found->count)
            NH_TRY(nh_criterion_add(criterion, found->polys + search->criterion_seen[tier]++));
    }
    return nh_criterion_holds(holds, criterion);
}

nh_status nh_step_criterion(nh_search *search)
{
    NH_TRY(nh_search_fetch_whole(search));
    const nh_outcome *outcome = &search->outcome;
    const slong degree = nh_criterion_degree(&outcome->corners);
    if (degree > outcome->degree_reached) {
        search->efforts[NH_BY_CRITERION].wake_degree = degree;
        return NH_OK;
    }
    bool holds = false;
    const nh_status status = try_criterion(&holds, search);
    if (status != NH_OK)
        nh_criterion_clear(&search->criterion);
    if (status != NH_OK || !holds)
        return status;
    search->route.syzygy_steps = search->syzygy_steps;
    return nh_search_conclude(search, &outcome->corners, NH_STOP_SYZYGIES,
                              (nh_target){NH_BY_CRITERION, degree});
}
