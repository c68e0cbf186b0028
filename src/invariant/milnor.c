/* The Milnor number is the multiplicity of the Jacobian ideal, and the Tjurina number that of the
 * Jacobian ideal with the polynomial. Near the point the polynomial is constant on its critical
 * set, so the two are infinite together. */
#include "invariant/commands.h"
#include "invariant/le_greuel.h"
#include "invariant/tjurina.h"
#include "solve/derived.h"

static nh_status require_hypersurface(void *context, const nh_system *equations,
                                      const nh_system *extras)
{
    (void)context;
    (void)equations;
    const nh_ring ring = extras->ring;
    if (nh_poly_order(ring, extras->polys) != 0)
        return NH_OK;
    nh_poly constant = {0};
    nh_text value = {0};
    nh_poly_slice(ring, &constant, extras->polys, 0, 0);
    ring.field->ops->write(ring.field, &value, constant.coeffs);
    const nh_status status =
        nh_fail(ring.field->env, NH_ENOTZERO,
                "the point is critical but not a zero: the equation is %.200s there; subtract "
                "that to study the level set through the point",
                value.data);
    nh_text_clear(&value);
    nh_poly_clear(ring, &constant);
    return status;
}

static nh_status find_numbers(nh_findings *findings, nh_evidence *evidence, nh_env *env,
                              const nh_germ *germ, const nh_answer *jacobian)
{
    nh_singularity *found = &findings->singularity;
    NH_TRY(nh_follow_up_to(0, true, evidence, env, germ, require_hypersurface, NULL));
    found->locus_dimension = jacobian->series.dimension;
    if (found->locus_dimension > 0)
        return NH_OK;
    nh_hilbert_multiplicity(found->milnor, &jacobian->series);
    found->has_milnor = true;
    NH_TRY(nh_tjurina_number(found->tjurina, evidence, env, germ, jacobian));
    found->has_tjurina = true;
    return NH_OK;
}

nh_status nh_find_milnor(nh_findings *findings, nh_env *env, const nh_germ *germ)
{
    return nh_solve_then(find_numbers, findings, env, germ);
}

static nh_status confirm_smooth(nh_findings *findings, nh_evidence *evidence, nh_env *env,
                                const nh_germ *germ, const nh_answer *hypersurface)
{
    (void)evidence;
    (void)germ;
    if (nh_monomials_top_degree(&hypersurface->outcome.corners) != 1)
        return nh_fail(env, NH_UNDECIDED,
                       "the point is near no critical point, yet the hypersurface is singular "
                       "near it; give more digits");
    findings->singularity.has_milnor = findings->singularity.has_tjurina = true;
    return NH_OK;
}

nh_status nh_find_milnor_of_equations(nh_findings *findings, nh_env *env, const nh_germ *germ)
{
    return nh_solve_then(nh_germ_count(germ) == 1 ? confirm_smooth : nh_find_intersection_milnor,
                         findings, env, germ);
}
