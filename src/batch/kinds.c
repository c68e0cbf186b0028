#include "batch/kinds.h"

#include "certificate/balls.h"

static nh_status read_one(nh_expr_list *extras, nh_env *env, nh_problem *problem, const char *text,
                          const char *name)
{
    NH_GROW(extras->items, extras->capacity, 1);
    NH_TRY(nh_read_polynomial(extras->items, env, problem, text, name));
    extras->count = 1;
    return NH_OK;
}

static nh_status read_colon(nh_expr_list *extras, nh_env *env, nh_problem *problem)
{
    const char *text = env->options->colon;
    return text ? read_one(extras, env, problem, text, "--colon") : NH_OK;
}

static nh_status read_member(nh_expr_list *extras, nh_env *env, nh_problem *problem)
{
    const char *text = env->options->polynomial;
    return text ? read_one(extras, env, problem, text, "-f")
                : nh_fail(env, NH_EINPUT, "member needs a polynomial: give it with -f POLY");
}

static nh_status read_basis(nh_expr_list *extras, nh_env *env, nh_problem *problem)
{
    const char *path = env->options->against;
    return path ? nh_read_polynomials_file(extras, env, problem, path) : NH_OK;
}

static nh_status find_structure(nh_result *result, nh_env *env, const nh_location *location)
{
    return nh_find_structure(&result->findings, env, location);
}

static nh_status refine(nh_result *result, nh_env *env, const nh_location *location)
{
    const nh_status status = nh_refine(&result->point, env, location);
    result->findings.support.known = result->point.to_digits.items != NULL;
    result->findings.support.evidence.level =
        location->germ.field ? NH_EVIDENCE_PROVED : NH_EVIDENCE_NUMERICAL;
    return status;
}

static nh_status certify(nh_result *result, nh_env *env, const nh_location *location)
{
    if (!location->germ.field && result->point.enclosure.balls) {
        NH_TRY(find_structure(result, env, location));
        nh_json *zeros = nh_json_new(NH_JSON_ARRAY);
        nh_add_enclosed_zero(zeros, &result->point);
        NH_TRY(nh_certify_balls(&result->document, NULL, NULL, env, location->model, zeros));
        result->certificate_kind = NH_BALLS_KIND;
        result->findings.support.evidence.level = NH_EVIDENCE_PROVED;
        return NH_OK;
    }
    return nh_certify(&result->document, &result->certificate_kind, &result->findings, env,
                      &location->germ);
}

static const struct nh_command_kind kinds[] = {
    {"main", .on_location = find_structure, .survey = true},
    {"refine", .on_location = refine, .survey = true},
    {"dual", .on_germ = nh_find_dual, .read_extras = read_colon},
    {"member", .on_germ = nh_find_membership, .read_extras = read_member},
    {"compare", .on_germ = nh_find_comparison, .read_extras = read_basis, .local_extras = true},
    {"certify", .on_location = certify},
    {"embedded", .on_germ = nh_find_embedded},
    {"algebra", .on_germ = nh_find_algebra},
    {"component", .on_germ = nh_find_component},
    {"cone", .on_germ = nh_find_cone},
    {"milnor", .on_germ = nh_find_milnor_of_equations, .on_jacobian = nh_find_milnor},
};

const struct nh_command_kind *nh_find_command_kind(const char *name)
{
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (strcmp(kinds[i].name, name) == 0)
            return kinds + i;
    return NULL;
}
