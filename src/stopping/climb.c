/* Equations in disjoint variables have the union of their corners, so each group races alone. */
#include "stopping/climb.h"

#include "base/sort.h"
#include "stopping/race.h"

typedef struct {
    slong *variables, nvars;
    nh_race race;
} group;

slong nh_join_variables(slong *groups, nh_ring ring, const nh_poly *f)
{
    slong first = -1;
    for (slong t = 0; t < f->length; t++) {
        for (slong i = 0; i < ring.nvars; i++) {
            if (nh_poly_monomial(ring, f, t)[i] == 0)
                continue;
            first = first < 0 ? i : first;
            nh_group_join(groups, first, i);
        }
    }
    return first;
}

/* Appends f, less its constant term, in the group's variables. */
static void restrict_to(nh_system *part, const group *variables, nh_ring ring, const nh_poly *f)
{
    nh_poly *restricted = nh_system_push(part);
    nh_exp *m = NH_NEW(nh_exp, variables->nvars);
    for (slong t = 0; t < f->length; t++) {
        for (slong i = 0; i < variables->nvars; i++)
            m[i] = nh_poly_monomial(ring, f, t)[variables->variables[i]];
        if (nh_monomial_degree(m, variables->nvars) > 0)
            ring.field->ops->set(ring.field, nh_poly_push(part->ring, restricted, m),
                                 nh_poly_coeff(ring, f, t));
    }
    nh_free(m);
}

/* Variables that no equation uses are in no group. */
static group *split(slong *count, const nh_system *system, slong max_degree,
                    const nh_itinerary *follow)
{
    const nh_ring ring = system->ring;
    slong *names = nh_range(ring.nvars), *variable_of = NH_NEW(slong, system->count);
    for (slong k = 0; k < system->count; k++)
        variable_of[k] = nh_join_variables(names, ring, &system->polys[k]);
    bool *named = NH_NEW(bool, ring.nvars);
    for (slong k = 0; k < system->count; k++)
        if (variable_of[k] >= 0)
            named[nh_group_of(names, variable_of[k])] = true;

    group *groups = NH_NEW(group, FLINT_MIN(ring.nvars, system->count));
    *count = 0;
    for (slong name = 0; name < ring.nvars; name++) {
        if (!named[name])
            continue;
        group *next = &groups[*count];
        slong capacity = 0;
        for (slong i = name; i < ring.nvars; i++) {
            if (nh_group_of(names, i) == name) {
                NH_GROW(next->variables, capacity, next->nvars + 1);
                next->variables[next->nvars++] = i;
            }
        }
        nh_system part;
        nh_system_init(&part, ring.field, next->nvars);
        for (slong k = 0; k < system->count; k++)
            if (variable_of[k] >= 0 && nh_group_of(names, variable_of[k]) == name)
                restrict_to(&part, next, ring, &system->polys[k]);
        const bool hinted = follow && *count < follow->count;
        nh_race_init(&next->race, &part, hinted ? follow->hints[*count] : (nh_hint){0}, max_degree);
        ++*count;
    }
    nh_free(named);
    nh_free(variable_of);
    nh_free(names);
    return groups;
}

/* By turns, so that a run that is cut short has got somewhere in every group. */
static nh_status run_races(group *groups, slong count)
{
    for (;;) {
        nh_race *laggard = NULL;
        for (slong g = 0; g < count; g++) {
            nh_race *race = &groups[g].race;
            if (!race->over && (!laggard || nh_race_work(race) < nh_race_work(laggard)))
                laggard = race;
        }
        if (!laggard)
            return NH_OK;
        NH_TRY(nh_race_step(laggard));
    }
}

static void unite(nh_outcome *outcome, const group *groups, slong count)
{
    const slong n = outcome->corners.nvars;
    slong known = WORD_MAX, highest = 0, used = 0;
    nh_theorem theorem = NH_STOP_ISOLATED;
    for (slong g = 0; g < count; g++) {
        const nh_outcome *part = &groups[g].race.outcome;
        if (part->stopped_by == NH_STOP_NONE)
            known = FLINT_MIN(known, part->degree_reached);
        highest = FLINT_MAX(highest, part->degree_reached);
        theorem = FLINT_MAX(theorem, part->stopped_by);
        used += groups[g].nvars;
    }
    if (count == 0 && used < n)
        theorem = NH_STOP_REGULAR_SEQUENCE;
    outcome->stopped_by = known == WORD_MAX ? theorem : NH_STOP_NONE;
    outcome->degree_reached = FLINT_MIN(known, highest);

    nh_exp *m = NH_NEW(nh_exp, n);
    for (slong g = 0; g < count; g++) {
        const nh_monomials *corners = &groups[g].race.outcome.corners;
        for (slong k = 0; k < corners->count; k++) {
            for (slong i = 0; i < groups[g].nvars; i++)
                m[groups[g].variables[i]] = nh_monomials_at(corners, k)[i];
            if (nh_monomial_degree(m, n) <= known)
                nh_monomials_add(&outcome->corners, m);
        }
        memset(m, 0, (size_t)n * sizeof *m);
    }
    nh_free(m);
}

nh_status nh_climb_planned(nh_outcome *outcome, const nh_system *system, slong max_degree,
                           const nh_itinerary *follow, nh_itinerary *note)
{
    nh_env *env = system->ring.field->env;
    slong count = 0;
    group *groups = split(&count, system, max_degree, follow);
    const nh_status status = run_races(groups, count);
    unite(outcome, groups, count);
    if (note) {
        nh_itinerary_clear(note);
        *note = (nh_itinerary){NH_NEW(nh_hint, count), count};
    }
    for (slong g = 0; g < count; g++) {
        if (note)
            note->hints[g] = nh_race_hint(&groups[g].race);
        nh_race_clear(&groups[g].race);
        nh_free(groups[g].variables);
    }
    nh_free(groups);
    if (status == NH_OK && outcome->stopped_by == NH_STOP_NONE)
        return nh_fail(env, NH_ELIMIT, "no stopping theorem applies up to the degree limit of %ld",
                       max_degree);
    return status;
}

nh_status nh_climb(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    return nh_climb_planned(outcome, system, max_degree, NULL, NULL);
}

void nh_itinerary_clear(nh_itinerary *plan)
{
    nh_free(plan->hints);
    *plan = (nh_itinerary){0};
}

nh_itinerary nh_itinerary_local(slong nvars)
{
    const nh_itinerary plan = {NH_NEW(nh_hint, nvars), nvars};
    for (slong g = 0; g < nvars; g++)
        plan.hints[g] = (nh_hint){NH_LANE_LOCAL, WORD_MAX, true};
    return plan;
}

bool nh_itinerary_is_local(const nh_itinerary *plan)
{
    for (slong g = 0; g < plan->count; g++)
        if (plan->hints[g].lane != NH_LANE_LOCAL || !plan->hints[g].finished)
            return false;
    return true;
}
