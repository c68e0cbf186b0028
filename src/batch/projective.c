#include "batch/projective.h"

#include "batch/fingerprint.h"
#include "expr/projective.h"

nh_status nh_require_homogeneous(nh_env *env, const nh_problem *problem, nh_expr *const *exprs,
                                 slong count)
{
    bool *scaled = NH_NEW(bool, problem->nvars);
    const nh_expr *faulty = NULL;
    for (slong group = nh_group_count(problem); group > 0; group--) {
        for (slong i = 0; i < problem->nvars; i++)
            scaled[i] = nh_group_of(problem, i) == group;
        for (slong k = count - 1; k >= 0; k--)
            faulty = nh_seems_homogeneous(exprs[k], scaled, problem->nvars) ? faulty : exprs[k];
    }
    nh_free(scaled);
    return !faulty ? NH_OK
                   : nh_fail(env, NH_EINPUT,
                             "%s:%d:%d: this polynomial is not homogeneous%s, so it has no value "
                             "at a projective point",
                             faulty->source, faulty->line, faulty->column,
                             problem->groups ? " in each group" : "");
}

void nh_name_chart(nh_result *result, const nh_problem *problem, const bool *fixed)
{
    const nh_located *point = &result->point;
    const nh_strings *affine = point->exact.items ? &point->exact : nh_result_refined(result);
    affine = affine->items ? affine : &point->given;
    nh_text name = {0};
    for (slong i = 0, next = 0; i < problem->nvars; i++) {
        if (fixed[i])
            nh_text_printf(&name, "%s%s = 1", name.length ? ", " : "", problem->names[i]);
        if (affine->items)
            nh_strings_add(&result->homogeneous_point, fixed[i] ? "1" : affine->items[next++]);
    }
    result->chart = nh_text_take(&name);
    nh_free(result->origin.read);
    result->origin.read = nh_problem_describe(problem);
}
