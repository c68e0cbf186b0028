/* The initial forms of a standard basis generate the ideal of the tangent cone. Most of them are
 * redundant, so they are fetched a degree at a time, where those so far fall short of the corners.
 */
#include "dual/lift.h"
#include "dual/staircase.h"
#include "invariant/basis.h"
#include "invariant/commands.h"
#include "monomial/ideal.h"
#include "poly/span.h"
#include "poly/spelling.h"
#include "solve/derived.h"
#include "standard_basis/mora.h"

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

/* The same by Buchberger's algorithm. */
static nh_status first_missing_symbolically(nh_monomials *missing, const nh_system *forms,
                                            const nh_monomials *corners)
{
    nh_outcome own;
    nh_outcome_init(&own, corners->nvars);
    const nh_status status = nh_mora(&own, forms, -1);
    const slong agreed = nh_corners_agree_to(&own.corners, corners);
    for (slong k = 0; k < corners->count && status == NH_OK; k++) {
        const nh_exp *corner = nh_monomials_at(corners, k);
        if (nh_monomial_degree(corner, corners->nvars) - 1 == agreed &&
            nh_ideal_divisor(&own.corners, corner) < 0)
            nh_monomials_add(missing, corner);
    }
    nh_outcome_clear(&own);
    return status;
}

/* Rank can only drop modulo a prime, so forms that reach every corner there generate the cone. */
static nh_status find_shortfall(nh_monomials *missing, const nh_system *forms,
                                const nh_monomials *corners, bool symbolic)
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
            status = (symbolic ? first_missing_symbolically
                               : first_missing_corners)(missing, &image, corners);
        nh_system_clear(&image);
        nh_field_clear(&modular);
    }
    return status;
}

/* The initial forms of the elements that lead with the missing corners. */
static nh_status add_forms(nh_system *forms, const nh_system *basis, const nh_monomials *missing)
{
    const slong degree = nh_monomials_top_degree(missing), wanted = forms->count + missing->count;
    for (slong k = 0; k < basis->count; k++)
        if (nh_monomials_find(missing, basis->polys[k].exps) >= 0)
            nh_poly_slice(forms->ring, nh_system_push(forms), basis->polys + k, degree, degree);
    return forms->count == wanted ? NH_OK : NH_RETRY;
}

static nh_status write_cone(void *context, const nh_system *equations, const nh_system *extras)
{
    (void)extras;
    cone_task *task = context;
    const nh_ring ring = equations->ring;
    nh_system forms = {.ring = ring}, basis = forms;
    const bool symbolic = task->sparse && nh_field_is_exact(ring.field);
    nh_status status =
        symbolic ? nh_recover_basis(&basis, equations, task->corners, NH_STOP_BUCHBERGER) : NH_OK;
    for (slong done = 0, degree = 1; status == NH_OK && degree > 0; done = degree) {
        nh_monomials missing;
        nh_monomials_init(&missing, ring.nvars);
        status = find_shortfall(&missing, &forms, task->corners, symbolic);
        degree = nh_monomials_top_degree(&missing);
        if (status == NH_OK && degree > done && !symbolic) {
            nh_system_clear(&basis);
            status = nh_truncated_basis(&basis, equations, nh_local_order(ring), degree);
        }
        if (status == NH_OK && degree > 0)
            status = degree > done ? add_forms(&forms, &basis, &missing) : NH_RETRY;
        nh_monomials_clear(&missing);
    }
    if (status == NH_OK)
        nh_strings_replace(task->strings, nh_spell_system(&forms, task->names));
    nh_system_clear(&basis);
    nh_system_clear(&forms);
    return status == NH_OK ? nh_field_status(ring.field) : status;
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
