#include "expr/projective.h"

#include <math.h>

#include "base/pointer_map.h"
#include "expr/survey.h"

/* The chart is that of the last coordinate with this share of the largest. It is near 1/pi, so that
 * two printings of one point hardly ever fall on different sides of it. */
#define LEAST_SHARE 0.3183098861837907
#define ROUGH_PREC 64

typedef struct {
    const slong *numbers; /* of the variables in the chart, or -1; NULL for a point */
    slong places;         /* by which the last digits of decimals move */
    nh_pointer_map seen;
    nh_expr *made; /* its arguments are what `seen` counts */
} rewriting;

static nh_expr *node_like(const nh_expr *expr, nh_expr_kind kind)
{
    return nh_expr_new(kind, expr->source, expr->line, expr->column);
}

static nh_expr *rewrite(rewriting *rule, nh_expr *expr)
{
    if (expr->kind == NH_EXPR_ROOT || (rule->numbers && !expr->polynomial))
        return nh_expr_share(expr);
    const slong known = nh_pointer_map_find(&rule->seen, expr);
    if (known >= 0)
        return nh_expr_share(rule->made->arguments[known]);
    const bool variable = expr->kind == NH_EXPR_VARIABLE;
    const slong number = variable && rule->numbers ? rule->numbers[expr->variable] : 0;
    nh_expr *copy = node_like(expr, number < 0 ? NH_EXPR_NUMBER : expr->kind);
    if (number < 0)
        fmpq_one(copy->value);
    else
        fmpq_set(copy->value, expr->value);
    copy->variable = FLINT_MAX(number, 0);
    copy->digits = expr->digits;
    copy->last_place = expr->last_place + rule->places;
    for (slong k = 0; k < expr->count; k++)
        nh_expr_push(copy, rewrite(rule, expr->arguments[k]));
    nh_pointer_map_add(&rule->seen, expr, rule->made->count);
    nh_expr_push(rule->made, nh_expr_share(copy));
    return copy;
}

static nh_expr *rewritten(nh_expr *expr, const slong *numbers, slong places)
{
    rewriting rule = {numbers, places, .made = node_like(expr, NH_EXPR_SUM)};
    nh_expr *result = rewrite(&rule, expr);
    nh_pointer_map_clear(&rule.seen);
    nh_expr_free(rule.made);
    return result;
}

nh_expr *nh_expr_in_chart(nh_expr *expr, const bool *fixed, slong nvars)
{
    slong *numbers = NH_NEW(slong, nvars);
    for (slong i = 0, next = 0; i < nvars; i++)
        numbers[i] = fixed[i] ? -1 : next++;
    nh_expr *result = rewritten(expr, numbers, 0);
    nh_free(numbers);
    return result;
}

void nh_problem_in_chart(nh_problem *affine, const nh_problem *problem, const bool *fixed)
{
    *affine = *problem;
    affine->groups = NULL;
    affine->nvars = 0;
    affine->names = NH_NEW(char *, problem->nvars);
    for (slong i = 0; i < problem->nvars; i++)
        if (!fixed[i])
            affine->names[affine->nvars++] = problem->names[i];
    affine->equations = NH_NEW(nh_expr *, problem->equation_count);
    for (slong k = 0; k < problem->equation_count; k++)
        affine->equations[k] = nh_expr_in_chart(problem->equations[k], fixed, problem->nvars);
}

void nh_chart_problem_clear(nh_problem *affine)
{
    for (slong k = 0; k < affine->equation_count; k++)
        nh_expr_free(affine->equations[k]);
    nh_free(affine->equations);
    nh_free(affine->names);
}

slong nh_group_count(const nh_problem *problem)
{
    slong count = 0;
    for (slong i = 0; i < problem->nvars; i++)
        count = FLINT_MAX(count, nh_group_of(problem, i));
    return count;
}

/* Its logarithm to base 10, or -HUGE_VAL for what may be 0. */
static double size_of(const acb_t value)
{
    if (acb_contains_zero(value))
        return -HUGE_VAL;
    arb_t size;
    arb_init(size);
    acb_abs(size, value, ROUGH_PREC);
    arb_log_base_ui(size, size, 10, ROUGH_PREC);
    const double result = arf_get_d(arb_midref(size), ARF_RND_NEAR);
    arb_clear(size);
    return result;
}

/* -1 if the group's coordinates are all 0. */
static slong choose_in_group(const double *sizes, const nh_problem *problem, slong group)
{
    double largest = -HUGE_VAL;
    slong chosen = -1;
    for (slong i = 0; i < problem->nvars; i++)
        if (nh_group_of(problem, i) == group)
            largest = fmax(largest, sizes[i]);
    for (slong i = 0; i < problem->nvars; i++)
        if (nh_group_of(problem, i) == group && sizes[i] > largest + log10(LEAST_SHARE))
            chosen = i;
    return chosen;
}

/* Decimals keep their values, and tell how good the quotient is. */
static nh_expr *quotient(nh_expr *dividend, nh_expr *divisor, double divisor_size)
{
    if (nh_expr_is_literal(divisor) && fmpq_is_one(divisor->value))
        return nh_expr_share(dividend);
    if (dividend->kind == NH_EXPR_NUMBER && fmpq_is_zero(dividend->value))
        return nh_expr_share(dividend);
    const slong places = -lround(divisor_size);
    nh_expr *product = node_like(dividend, NH_EXPR_PRODUCT);
    nh_expr_push(product, rewritten(dividend, NULL, places));
    return nh_expr_push(product, nh_expr_push(node_like(divisor, NH_EXPR_INVERT),
                                              rewritten(divisor, NULL, places)));
}

static nh_status choose_chart(slong *chosen, double *sizes, nh_env *env, const nh_problem *problem,
                              const nh_point *point)
{
    acb_ptr values = _acb_vec_init(point->nvars);
    nh_status status = nh_exprs_get_acb(values, env, point->coordinates, point->nvars, ROUGH_PREC);
    for (slong i = 0; i < point->nvars && status == NH_OK; i++)
        sizes[i] = size_of(values + i);
    _acb_vec_clear(values, point->nvars);
    for (slong group = nh_group_count(problem); group > 0 && status == NH_OK; group--) {
        chosen[group] = choose_in_group(sizes, problem, group);
        if (chosen[group] < 0)
            status =
                nh_fail(env, NH_EINPUT, "a projective point needs a coordinate that is not 0%s",
                        point->assumed    ? "; give one with --point, or find them with --solve"
                        : problem->groups ? " in each homogeneous group"
                                          : "");
    }
    return status;
}

nh_status nh_point_in_chart(nh_point *affine, bool *fixed, nh_env *env, const nh_problem *problem,
                            const nh_point *point)
{
    slong *chosen = NH_NEW(slong, problem->nvars + 1);
    double *sizes = NH_NEW(double, problem->nvars);
    const nh_status status = choose_chart(chosen, sizes, env, problem, point);
    *affine = (nh_point){.index = point->index, .coordinates = NH_NEW(nh_expr *, point->nvars)};
    for (slong i = 0; i < point->nvars && status == NH_OK; i++) {
        const slong group = nh_group_of(problem, i), own = chosen[group];
        nh_expr *coordinate = point->coordinates[i];
        fixed[i] = group > 0 && own == i;
        if (!fixed[i])
            affine->coordinates[affine->nvars++] =
                group > 0 ? quotient(coordinate, point->coordinates[own], sizes[own])
                          : nh_expr_share(coordinate);
        affine->error_hint =
            fmax(affine->error_hint, point->error_hint * (group > 0 ? pow(10, -sizes[own]) : 1));
    }
    nh_free(sizes);
    nh_free(chosen);
    return status;
}
