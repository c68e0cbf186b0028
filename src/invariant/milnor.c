/* The Milnor number is the multiplicity of the Jacobian ideal, and the Tjurina number that of the
 * Jacobian ideal with the polynomial. Near the point the polynomial is constant on its critical
 * set, so the two are infinite together. */
#include "invariant/commands.h"
#include "invariant/tjurina.h"
#include "solve/derived.h"
#include "write/listing.h"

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
                "the point is critical but not a zero: the polynomial is %.200s there; subtract "
                "that to study the level set through the point",
                value.data);
    nh_text_clear(&value);
    nh_poly_clear(ring, &constant);
    return status;
}

static void report_infinite(nh_report *report, slong dimension)
{
    nh_json_set(report->keys, "milnor", nh_json_new(NH_JSON_NULL));
    nh_json_set(report->keys, "tjurina", nh_json_new(NH_JSON_NULL));
    nh_report_row(report, "Milnor number", "infinite");
    nh_report_row(report, "Tjurina number", "infinite");
    nh_report_row(report, "singularity", "not isolated: the singular locus has dimension %ld",
                  (long)dimension);
}

static nh_status report_finite(nh_report *report, nh_evidence *evidence, nh_env *env,
                               const nh_germ *germ, const nh_answer *jacobian)
{
    fmpz_t number;
    fmpz_init(number);
    nh_hilbert_multiplicity(number, &jacobian->series);
    nh_report_integer(report, "milnor", "Milnor number", number);
    const nh_status status = nh_tjurina_number(number, evidence, env, germ, jacobian);
    if (status == NH_OK)
        nh_report_integer(report, "tjurina", "Tjurina number", number);
    fmpz_clear(number);
    return status;
}

static nh_status report_numbers(nh_report *report, nh_env *env, const nh_germ *germ,
                                const nh_answer *jacobian)
{
    nh_evidence evidence = jacobian->evidence;
    NH_TRY(nh_follow_up_exactly(&evidence, env, germ, require_hypersurface, NULL));
    if (jacobian->series.dimension > 0)
        report_infinite(report, jacobian->series.dimension);
    else
        NH_TRY(report_finite(report, &evidence, env, germ, jacobian));
    nh_report_conclude(report, evidence, germ);
    return NH_OK;
}

nh_status nh_job_milnor(nh_report *report, nh_env *env, const nh_germ *germ)
{
    return nh_solve_then(report_numbers, report, env, germ);
}

static nh_status report_smooth(nh_report *report, nh_env *env, const nh_germ *germ,
                               const nh_answer *hypersurface)
{
    if (nh_monomials_top_degree(&hypersurface->outcome.corners) != 1)
        return nh_fail(env, NH_UNDECIDED,
                       "the point is near no critical point, yet the hypersurface is singular "
                       "near it; give more digits");
    nh_report_count(report, "milnor", "Milnor number", 0);
    nh_report_count(report, "tjurina", "Tjurina number", 0);
    nh_report_row(report, "singularity", "none: the hypersurface is smooth at the point");
    nh_report_conclude(report, hypersurface->evidence, germ);
    return NH_OK;
}

nh_status nh_job_milnor_smooth(nh_report *report, nh_env *env, const nh_germ *germ)
{
    return nh_solve_then(report_smooth, report, env, germ);
}
