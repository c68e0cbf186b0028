#include "expr/survey.h"

#include "expr/binary_float.h"
#include "expr/compile.h"
#include "expr/limits.h"

#define GUARD_BITS 64

static nh_status record_exact(nh_constants *constants, nh_env *env, const nh_expr *expr,
                              slong position)
{
    const fmpq_poly_struct *value = constants->tower.values + position;
    const slong height = nh_element_height(value);
    constants->height = FLINT_MAX(constants->height, height);
    constants->bits += (double)height * (double)value->length;
    nh_constants_record(constants, expr, NH_MEANS_EXACT, position);
    if (constants->bits <= NH_MAX_CONSTANTS_MIB * 8388608.0)
        return NH_OK;
    return nh_fail(env, NH_EINPUT, "the constants up to here are past the limit of %d MiB in all",
                   NH_MAX_CONSTANTS_MIB);
}

static nh_status record_formula(nh_constants *constants, nh_env *env, const nh_expr *expr)
{
    slong *arguments = NH_NEW(slong, expr->count);
    nh_status status = NH_OK;
    for (slong k = 0; k < expr->count && status == NH_OK; k++) {
        if (nh_constants_meaning(constants, expr->arguments[k]) == NH_MEANS_FORMULA) {
            arguments[k] = nh_constants_position(constants, expr->arguments[k]);
            continue;
        }
        const slong value = nh_constants_keep(constants, expr->arguments[k]);
        status = nh_formulas_add(arguments + k, &constants->formulas, env, &constants->tower,
                                 NH_EXPR_NUMBER, &value, 1);
    }
    slong formula = 0;
    if (status == NH_OK)
        status = nh_formulas_add(&formula, &constants->formulas, env, &constants->tower, expr->kind,
                                 arguments, expr->count);
    if (status == NH_OK)
        nh_constants_record(constants, expr, NH_MEANS_FORMULA, formula);
    constants->notation.transcendental = true;
    nh_free(arguments);
    return status;
}

/* Gives a meaning to a node whose arguments have theirs. */
static nh_status interpret(nh_constants *constants, nh_env *env, const nh_expr *expr)
{
    nh_meaning meaning = NH_MEANS_EXACT;
    for (slong k = 0; k < expr->count && meaning != NH_MEANS_POLYNOMIAL; k++) {
        const nh_meaning own = nh_constants_meaning(constants, expr->arguments[k]);
        meaning = FLINT_MAX(meaning, own);
    }
    if (meaning == NH_MEANS_POLYNOMIAL) {
        nh_constants_record(constants, expr, meaning, 0);
        return NH_OK;
    }
    fmpq_poly_t value;
    fmpq_poly_init(value);
    bool exact = false;
    nh_status status = NH_OK;
    if (meaning == NH_MEANS_EXACT)
        status = nh_constants_operate(value, &exact, constants, env, expr);
    if (status == NH_OK && exact)
        status = record_exact(constants, env, expr, nh_tower_keep(&constants->tower, value));
    else if (status == NH_OK)
        status = record_formula(constants, env, expr);
    fmpq_poly_clear(value);
    return status;
}

/* A ball around the approximation in a root(), half a unit of its last digit wide. Its constants
 * are kept apart, since its I is no part of the field and its decimals round nothing. */
static nh_status read_approximation(acb_t near, nh_env *env, nh_expr *approximation)
{
    nh_constants own;
    nh_constants_init(&own, NULL);
    own.approximating = true;
    const nh_status status = nh_constants_survey_values(&own, env, &approximation, 1);
    if (status == NH_OK) {
        nh_constants_get_acb(near, &own, &approximation, 1, 2 * (GUARD_BITS + own.height));
        acb_get_mid(near, near);
    }
    if (status == NH_OK && own.notation.decimals > 0) {
        arb_t unit;
        arb_init(unit);
        arb_ui_pow_ui(unit, 10, (ulong)FLINT_ABS(own.notation.finest_place), GUARD_BITS);
        if (own.notation.finest_place < 0)
            arb_inv(unit, unit, GUARD_BITS);
        arb_mul_2exp_si(unit, unit, -1);
        arb_add_error(acb_realref(near), unit);
        arb_add_error(acb_imagref(near), unit);
        arb_clear(unit);
    }
    nh_constants_clear(&own);
    return status;
}

static nh_status take_coefficients(nh_relative *f, const nh_system *system, const nh_expr *expr)
{
    const nh_ring ring = system->ring;
    const nh_poly *sparse = system->polys;
    nh_env *env = ring.field->env;
    if (nh_poly_degree(ring, sparse) > f->degree)
        return nh_place_error(env,
                              nh_fail(env, NH_EINPUT,
                                      "the polynomial in root() is past the limit of degree %ld",
                                      (long)f->degree),
                              expr);
    fmpq_poly_zero(f->coeffs + f->degree);
    for (slong k = 0; k < sparse->length; k++)
        nh_scalar_get_element(ring.field, f->coeffs + sparse->exps[k],
                              nh_poly_coeff(ring, sparse, k));
    return NH_OK;
}

/* Replaces the coefficients of f by those of the polynomial in a root(), which must fit. */
static nh_status expand_univariate(nh_relative *f, nh_constants *constants, nh_env *env,
                                   nh_expr *expr)
{
    nh_field field;
    nh_field_init_exact(&field, env, constants->tower.field);
    nh_program program;
    nh_program_init(&program, &field, 1, 1);
    nh_system system;
    nh_system_init(&system, &field, 1);
    nh_status status = nh_compile(&program, constants, &expr, 1, NULL);
    if (status == NH_OK && nh_program_degree(&program, 0, 1) == NH_ALL_TERMS)
        status = nh_place_error(env, nh_fail(env, NH_EINPUT, "root() takes a polynomial"), expr);
    if (status == NH_OK)
        status = nh_expand(&system, &(nh_expansion){&program, program.constants, NULL, 0, 1, true},
                           NH_ALL_TERMS);
    if (status == NH_OK)
        status = take_coefficients(f, &system, expr);
    nh_system_clear(&system);
    nh_program_clear(&program);
    nh_field_clear(&field);
    return status;
}

static nh_status interpret_root(nh_constants *constants, nh_env *env, const nh_expr *expr)
{
    acb_t near;
    acb_init(near);
    nh_relative f;
    nh_relative_init(&f, NULL, NH_MAX_ROOT_DEGREE);
    nh_status status = read_approximation(near, env, expr->arguments[1]);
    if (status == NH_OK)
        status = expand_univariate(&f, constants, env, expr->arguments[0]);
    if (status == NH_OK) {
        slong position = 0;
        status = nh_tower_root(&position, &constants->tower, env, f.coeffs, f.degree + 1, near);
        if (status == NH_OK)
            status = record_exact(constants, env, expr, position);
        status = nh_place_error(env, status, expr);
    }
    nh_relative_clear(&f);
    acb_clear(near);
    return status;
}

static void note_literal(nh_constants *constants, const nh_expr *expr)
{
    constants->height = FLINT_MAX(constants->height, (slong)fmpq_height_bits(expr->value));
    nh_notation *notation = &constants->notation;
    if (expr->kind != NH_EXPR_DECIMAL)
        return;
    if (notation->decimals++ == 0)
        notation->coarsest_place = notation->finest_place = expr->last_place;
    notation->coarsest_place = FLINT_MAX(notation->coarsest_place, expr->last_place);
    notation->finest_place = FLINT_MIN(notation->finest_place, expr->last_place);
    notation->most_digits = FLINT_MAX(notation->most_digits, expr->digits);
    const slong rounded = nh_expr_rounded_digits(expr);
    if (rounded > 0 &&
        (notation->fewest_long_digits == 0 || rounded < notation->fewest_long_digits))
        notation->fewest_long_digits = rounded;
}

static nh_status survey(nh_constants *constants, nh_env *env, const nh_expr *expr, slong depth)
{
    if (nh_expr_is_literal(expr))
        note_literal(constants, expr);
    if (nh_expr_is_literal(expr) || expr->kind == NH_EXPR_VARIABLE ||
        nh_pointer_map_find(&constants->meanings, expr) >= 0)
        return NH_OK;
    const bool root = expr->kind == NH_EXPR_ROOT;
    nh_status status = NH_OK;
    if (depth > NH_MAX_EXPR_DEPTH)
        status = nh_fail(env, NH_EINPUT, "nesting is past the limit of %d", NH_MAX_EXPR_DEPTH);
    else if (root && constants->approximating)
        status = nh_fail(env, NH_EINPUT, "the approximation in root() cannot be another root()");
    NH_TRY(nh_place_error(env, status, expr));
    for (slong k = 0; k < (root ? 1 : expr->count); k++)
        NH_TRY(survey(constants, env, expr->arguments[k], depth + 1));
    if (root)
        return interpret_root(constants, env, expr);
    return nh_place_error(env, interpret(constants, env, expr), expr);
}

nh_status nh_constants_survey(nh_constants *constants, nh_env *env, const nh_expr *expr)
{
    return survey(constants, env, expr, 0);
}

nh_status nh_constants_survey_values(nh_constants *constants, nh_env *env, nh_expr *const *exprs,
                                     slong count)
{
    for (slong k = 0; k < count; k++) {
        NH_TRY(survey(constants, env, exprs[k], 0));
        if (nh_constants_meaning(constants, exprs[k]) == NH_MEANS_POLYNOMIAL)
            return nh_place_error(
                env, nh_fail(env, NH_EINPUT, "a number is needed here, with no variable in it"),
                exprs[k]);
    }
    return NH_OK;
}

nh_status nh_exprs_get_acb(acb_ptr values, nh_env *env, nh_expr *const *exprs, slong count,
                           slong prec)
{
    nh_constants constants;
    nh_constants_init(&constants, NULL);
    const nh_status status = nh_constants_survey_values(&constants, env, exprs, count);
    if (status == NH_OK)
        nh_constants_get_acb(values, &constants, exprs, count, prec);
    nh_constants_clear(&constants);
    return status;
}

nh_status nh_exprs_notation(nh_notation *notation, nh_env *env, nh_expr *const *exprs, slong count)
{
    nh_constants constants;
    nh_constants_init(&constants, NULL);
    const nh_status status = nh_constants_survey_values(&constants, env, exprs, count);
    *notation = constants.notation;
    nh_constants_clear(&constants);
    return status;
}
