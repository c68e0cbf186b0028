/* The initial forms of a standard basis generate the ideal of the tangent cone. Most of them are
 * redundant, so they are fetched a degree at a time, where those so far fall short of the corners.
 */
#include <math.h>

#include "dual/lift.h"
#include "dual/staircase.h"
#include "invariant/basis.h"
#include "invariant/commands.h"
#include "monomial/ideal.h"
#include "poly/span.h"
#include "poly/spelling.h"
#include "solve/derived.h"
#include "standard_basis/completion.h"

typedef struct {
    const nh_monomials *corners;
    char *const *names;
    nh_strings *strings;
    bool
        sparse; /* Buchberger's algorithm gave the answer, and so a staircase may be out of reach */
} cone_task;

/* Adds to `missing` the corners that the ideal of `forms` lacks, in the first degree with any. */
static nh_status first_missing_corners(nh_monomials *missing, const nh_system *forms,
                                       const nh_monomials *corners)
{
    nh_staircase *staircase = nh_staircase_new(forms, nh_local_order(forms->ring));
    const slong top = nh_monomials_top_degree(corners);
    nh_status status = NH_OK;
    for (slong degree = 1; degree <= top && status == NH_OK && missing->count == 0; degree++) {
        if (!nh_staircase_settled(staircase))
            status = nh_staircase_extend(staircase);
        for (slong k = 0; k < corners->count && status == NH_OK; k++) {
            const nh_exp *corner = nh_monomials_at(corners, k);
            if (nh_monomial_degree(corner, corners->nvars) == degree &&
                nh_ideal_divisor(nh_staircase_corners(staircase), corner) < 0)
                nh_monomials_add(missing, corner);
        }
    }
    nh_staircase_free(staircase);
    return status;
}

/* Rank can only drop modulo a prime, so forms that reach every corner there generate the cone. */
static nh_status find_shortfall(nh_monomials *missing, const nh_system *forms,
                                const nh_monomials *corners)
{
    const nh_field *field = forms->ring.field;
    if (!nh_field_is_exact(field))
        return first_missing_corners(missing, forms, corners);
    nh_status status = NH_RETRY;
    for (uint64_t seed = 1; status == NH_RETRY;) {
        nh_field modular;
        nh_system image;
        nh_field_init_modular(&modular, field->env, field, &seed);
        nh_system_init(&image, &modular, forms->ring.nvars);
        status = nh_system_map(&image, forms);
        if (status == NH_OK)
            status = first_missing_corners(missing, &image, corners);
        nh_system_clear(&image);
        nh_field_clear(&modular);
    }
    return status;
}

static nh_status add_forms(nh_system *forms, const nh_system *equations,
                           const nh_monomials *missing)
{
    const nh_ring ring = equations->ring;
    const slong degree = nh_monomials_top_degree(missing), wanted = forms->count + missing->count;
    nh_system basis;
    nh_system_init(&basis, ring.field, ring.nvars);
    const nh_status status = nh_truncated_basis(&basis, equations, nh_local_order(ring), degree);
    for (slong k = 0; k < basis.count && status == NH_OK; k++)
        if (nh_monomials_find(missing, basis.polys[k].exps) >= 0)
            nh_poly_set(ring, nh_system_push(forms), basis.polys + k);
    nh_system_clear(&basis);
    return status == NH_OK && forms->count != wanted ? NH_RETRY : status;
}

static nh_status forms_by_staircase(nh_system *forms, const nh_system *equations,
                                    const nh_monomials *corners)
{
    nh_status status = NH_OK;
    for (slong done = 0, degree = 1; status == NH_OK && degree > 0; done = degree) {
        nh_monomials missing = {.nvars = corners->nvars};
        status = find_shortfall(&missing, forms, corners);
        degree = nh_monomials_top_degree(&missing);
        if (status == NH_OK && degree > 0)
            status = degree > done ? add_forms(forms, equations, &missing) : NH_RETRY;
        nh_monomials_clear(&missing);
    }
    return status;
}

/* Buchberger's algorithm modulo a prime, with each candidate held back until the pairs of its
 * degree are done. It is needed if it leaves a remainder. */
static nh_status keep_needed(nh_system *forms, const nh_system *candidates,
                             const nh_monomials *corners)
{
    nh_field modular;
    uint64_t seed = nh_system_fingerprint(candidates);
    nh_field_init_modular(&modular, forms->ring.field->env, forms->ring.field, &seed);
    nh_system images = {.ring = {&modular, corners->nvars}};
    nh_status status = nh_system_map(&images, candidates);
    nh_completion run;
    nh_completion_init(&run, &images, NH_RULE_SPARSE, NH_NO_CUT);
    run.logs = true;
    run.goal = corners;
    for (slong k = 0; k < run.pairs.count; k++)
        run.pairs.items[k].sugar++;
    if (status == NH_OK)
        status = nh_completion_run(&run, HUGE_VAL);
    for (slong i = 0, start = 0; i < run.log_count; i++) {
        if (run.log[i].kind == NH_DIVISION_GENERATOR || run.log[i].kind == NH_DIVISION_MULTIPLE)
            start = i;
        if (run.log[i].kind == NH_DIVISION_KEEP && run.log[start].kind == NH_DIVISION_GENERATOR)
            nh_poly_set(forms->ring, nh_system_push(forms),
                        candidates->polys + run.log[start].number);
    }
    if (status == NH_OK && run.goal_reached < corners->count)
        status = NH_RETRY;
    nh_completion_clear(&run);
    nh_system_clear(&images);
    nh_field_clear(&modular);
    return status;
}

static nh_status forms_by_division(nh_system *forms, const nh_system *equations,
                                   const nh_monomials *corners)
{
    nh_system basis = {.ring = forms->ring};
    nh_status status = nh_recover_basis(&basis, equations, corners, NH_STOP_BUCHBERGER);
    for (nh_poly *g = basis.polys; g < basis.polys + basis.count; g++)
        nh_poly_slice(basis.ring, g, g, 0, nh_poly_order(basis.ring, g));
    if (status == NH_OK)
        status = keep_needed(forms, &basis, corners);
    nh_system_clear(&basis);
    return status;
}

static nh_status write_cone(void *context, const nh_system *equations, const nh_system *extras)
{
    (void)extras;
    cone_task *task = context;
    nh_field *field = equations->ring.field;
    nh_system forms = {.ring = equations->ring};
    const nh_status status = task->sparse && nh_field_is_exact(field)
                                 ? forms_by_division(&forms, equations, task->corners)
                                 : forms_by_staircase(&forms, equations, task->corners);
    if (status == NH_OK)
        nh_strings_replace(task->strings, nh_spell_system(&forms, task->names));
    nh_system_clear(&forms);
    return status == NH_OK ? nh_field_status(field) : status;
}

static nh_status find_cone(nh_findings *findings, nh_evidence *evidence, nh_env *env,
                           const nh_germ *germ, const nh_answer *answer)
{
    nh_structure_set_dimension(&findings->structure, answer->series.dimension);
    nh_hilbert_multiplicity(findings->structure.multiplicity, &answer->series);
    const bool sparse = answer->outcome.stopped_by == NH_STOP_BUCHBERGER &&
                        answer->series.dimension > 0 && nh_germ_is_polynomial(germ);
    cone_task task = {&answer->outcome.corners, germ->names, &findings->tangent_cone, sparse};
    const nh_status status =
        nh_follow_up_to(sparse ? NH_ALL_TERMS : nh_monomials_top_degree(task.corners), false,
                        evidence, env, germ, write_cone, &task);
    if (status != NH_OK)
        nh_strings_clear(&findings->tangent_cone);
    return status;
}

nh_status nh_find_cone(nh_findings *findings, nh_env *env, const nh_germ *germ)
{
    return nh_solve_then_locally(find_cone, findings, env, germ);
}
