#include "solve/groups.h"

#include "base/sort.h"
#include "solve/cross_check.h"

/* What each group gets before any gets more, so that a run that is cut short has got somewhere in
 * all. In operations of about a nanosecond. */
#define FIRST_LOOK 2e7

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

/* Appends f in the group's variables. */
static void restrict_to(nh_system *part, const nh_group *variables, nh_ring ring, const nh_poly *f)
{
    nh_poly *restricted = nh_system_push(part);
    nh_exp *m = NH_NEW(nh_exp, variables->nvars);
    for (slong t = 0; t < f->length; t++) {
        for (slong i = 0; i < variables->nvars; i++)
            m[i] = nh_poly_monomial(ring, f, t)[variables->variables[i]];
        ring.field->ops->set(ring.field, nh_poly_push(part->ring, restricted, m),
                             nh_poly_coeff(ring, f, t));
    }
    nh_free(m);
}

nh_group *nh_split_groups(slong *count, nh_env *env, const nh_system *system)
{
    const nh_ring ring = system->ring;
    slong *names = nh_range(ring.nvars), *name_of = NH_NEW(slong, system->count);
    for (slong k = 0; k < system->count; k++)
        name_of[k] = nh_join_variables(names, ring, &system->polys[k]);
    slong *sizes = NH_NEW(slong, ring.nvars);
    bool *named = NH_NEW(bool, ring.nvars);
    for (slong i = 0; i < ring.nvars; i++)
        sizes[nh_group_of(names, i)]++;
    for (slong k = 0; k < system->count; k++)
        if (name_of[k] >= 0)
            named[name_of[k] = nh_group_of(names, name_of[k])] = true;

    nh_group *groups = NH_NEW(nh_group, FLINT_MIN(ring.nvars, system->count));
    *count = 0;
    for (slong name = 0; name < ring.nvars; name++) {
        if (!named[name] || sizes[name] == ring.nvars)
            continue;
        nh_group *next = &groups[(*count)++];
        next->variables = NH_NEW(slong, sizes[name]);
        for (slong i = name; next->nvars < sizes[name]; i++)
            if (nh_group_of(names, i) == name)
                next->variables[next->nvars++] = i;
        nh_system part;
        nh_system_init(&part, ring.field, next->nvars);
        for (slong k = 0; k < system->count; k++)
            if (name_of[k] == name)
                restrict_to(&part, next, ring, &system->polys[k]);
        nh_germ_from_system(&next->germ, env, &part, NULL, NULL);
        nh_answer_init(&next->answer, next->nvars);
        nh_answer_measure(&next->answer, part.count);
        nh_system_clear(&part);
    }
    nh_free(named);
    nh_free(sizes);
    nh_free(name_of);
    nh_free(names);
    return groups;
}

void nh_groups_free(nh_group *groups, slong count)
{
    for (slong g = 0; g < count; g++) {
        nh_answer_clear(&groups[g].answer);
        nh_germ_clear(&groups[g].germ);
        nh_free(groups[g].variables);
    }
    nh_free(groups);
}

static slong reach_of(const nh_outcome *outcome)
{
    return outcome->stopped_by == NH_STOP_NONE ? outcome->degree_reached : WORD_MAX;
}

/* Keeps the earlier answer if that went further. */
static nh_status solve_group(nh_group *one, nh_env *env, nh_settings settings, double budget)
{
    nh_answer answer;
    nh_answer_init(&answer, one->nvars);
    const nh_status status = nh_cross_check(&answer, env, &one->germ, settings, budget);
    const nh_theorem theorem = answer.outcome.stopped_by;
    one->done = nh_theorem_is_proof(theorem) ||
                (theorem != NH_STOP_NONE && !nh_check_is_exact(settings.check));
    if (reach_of(&answer.outcome) >= reach_of(&one->answer.outcome)) {
        const nh_answer earlier = one->answer;
        one->answer = answer;
        answer = earlier;
    }
    nh_answer_clear(&answer);
    return status;
}

static nh_status solve_all(nh_group *groups, slong count, nh_env *env, nh_settings settings)
{
    for (slong g = 0; g < count && count > 1; g++) {
        const nh_status status = solve_group(groups + g, env, settings, FIRST_LOOK);
        if (status != NH_OK && !nh_status_is_partial(status))
            return status;
        if (nh_env_check(env) != NH_OK)
            break;
    }
    nh_status status = NH_OK;
    char reason[sizeof env->message] = "";
    for (slong g = 0; g < count; g++) {
        nh_status own = groups[g].done ? NH_OK : nh_env_check(env);
        if (own == NH_OK && !groups[g].done)
            own = solve_group(groups + g, env, settings, 0);
        if (own != NH_OK && !nh_status_is_partial(own))
            return own;
        if (status == NH_OK && groups[g].answer.outcome.stopped_by == NH_STOP_NONE) {
            status = own;
            memcpy(reason, env->message, sizeof reason);
        }
    }
    return status == NH_OK ? NH_OK : nh_fail(env, status, "%s", reason);
}

static void add_corners(nh_outcome *outcome, const nh_group *part)
{
    const nh_monomials *corners = &part->answer.outcome.corners;
    nh_exp *m = NH_NEW(nh_exp, outcome->corners.nvars);
    for (slong k = 0; k < corners->count; k++) {
        for (slong i = 0; i < part->nvars; i++)
            m[part->variables[i]] = nh_monomials_at(corners, k)[i];
        nh_monomials_add(&outcome->corners, m);
    }
    nh_free(m);
}

static void add_evidence(nh_answer *answer, nh_answer *part, bool first)
{
    const bool unchecked = part->evidence.precision == 0 || (!first && !answer->evidence.precision);
    answer->evidence = first ? part->evidence : nh_evidence_join(answer->evidence, part->evidence);
    if (unchecked && answer->evidence.level != NH_EVIDENCE_NUMERICAL)
        answer->evidence.precision = answer->evidence.doublings = 0;
    if (part->spectra && !answer->spectra)
        answer->spectra = NH_NEW(nh_spectra, 1);
    for (slong k = 0; part->spectra && k < part->spectra->count; k++) {
        nh_spectra_add(answer->spectra, part->spectra->items[k]);
        part->spectra->items[k].values = NULL;
    }
}

static void unite(nh_answer *answer, nh_group *groups, slong count)
{
    nh_outcome *outcome = &answer->outcome;
    slong known = WORD_MAX, unused = outcome->corners.nvars;
    nh_extent bounds = {{0, 0}, {1, 1}};
    for (slong g = 0; g < count; g++) {
        const nh_answer *part = &groups[g].answer;
        known = FLINT_MIN(known, reach_of(&part->outcome));
        outcome->degree_reached = FLINT_MAX(outcome->degree_reached, part->outcome.degree_reached);
        outcome->stopped_by = FLINT_MAX(outcome->stopped_by, part->outcome.stopped_by);
        add_corners(outcome, groups + g);
        add_evidence(answer, &groups[g].answer, g == 0);
        for (int end = 0; end < 2; end++) {
            bounds.dimension[end] += part->bounds.dimension[end];
            fmpz_mul(bounds.multiplicity + end, bounds.multiplicity + end,
                     part->bounds.multiplicity + end);
        }
        unused -= groups[g].nvars;
    }
    if (known < WORD_MAX)
        nh_outcome_cut(outcome, known);
    nh_hilbert_of_ideal(&answer->series, &outcome->corners);
    bounds.dimension[0] += unused;
    bounds.dimension[1] += unused;
    nh_extent_set(&answer->bounds, &bounds);
    nh_extent_clear(&bounds);
}

nh_status nh_solve_groups(nh_answer *answer, nh_env *env, const nh_germ *germ,
                          const nh_system *equations, nh_settings settings)
{
    slong count = 0;
    nh_group *groups = nh_split_groups(&count, env, equations);
    const nh_status status = count == 0 ? nh_cross_check(answer, env, germ, settings, 0)
                                        : solve_all(groups, count, env, settings);
    if (count > 0)
        unite(answer, groups, count);
    nh_groups_free(groups, count);
    return status;
}
