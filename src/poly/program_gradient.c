/* All the partial derivatives of a step at once, by the chain rule run backwards. */
#include "poly/program.h"

/* The summands of the derivative by one step. */
typedef struct {
    nh_operand *operands;
    slong count, capacity;
} adjoint;

static void contribute(adjoint *adjoints, const nh_program *program, slong step, nh_operand operand)
{
    if (step < 0 || program->steps[step].degree == 0)
        return;
    adjoint *to = adjoints + step;
    NH_GROW(to->operands, to->capacity, to->count + 1);
    to->operands[to->count++] = operand;
}

static nh_operand fraction(nh_program *program, slong numerator, slong denominator)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_set_si(value, numerator, (ulong)denominator);
    void *scalar = nh_scalars_new(program->field, 1);
    program->field->ops->set_fmpq(program->field, scalar, value);
    const nh_operand operand = nh_program_constant(program, scalar);
    nh_scalars_free(program->field, scalar, 1);
    fmpq_clear(value);
    return operand;
}

/* A new function gets the excerpt of the one whose derivative it is part of. */
static int32_t apply(nh_program *program, nh_function_kind kind, slong argument, const nh_step *of)
{
    const slong step = nh_program_function(program, kind, 0, argument);
    if (of->excerpt && !program->steps[step].excerpt)
        program->steps[step].excerpt = nh_copy_string(of->excerpt);
    return (int32_t)step;
}

nh_operand nh_program_slope(nh_program *program, slong number)
{
    const nh_step step = program->steps[number];
    const int32_t a = program->operands[step.first].left, value = (int32_t)number;
    nh_operand slope = {-1, value, -1, false};
    if (step.kind == NH_STEP_POWER) {
        slope = fraction(program, step.exponent, 1);
        slope.left = (int32_t)nh_program_power(program, a, step.exponent - 1);
    } else if (step.function.kind == NH_FUNCTION_INVERSE) {
        slope = (nh_operand){-1, (int32_t)nh_program_power(program, value, 2), -1, true};
    } else if (step.function.kind == NH_FUNCTION_ROOT) {
        const nh_operand quotient = {-1, value, apply(program, NH_FUNCTION_INVERSE, a, &step),
                                     false};
        slope = fraction(program, 1, step.function.index);
        slope.left = (int32_t)nh_program_sum(program, &quotient, 1);
    } else if (step.function.kind == NH_FUNCTION_LOG) {
        slope.left = apply(program, NH_FUNCTION_INVERSE, a, &step);
    } else if (step.function.kind == NH_FUNCTION_ATAN) {
        const nh_operand terms[] = {{-1, -1, -1, false}, {-1, a, a, false}};
        slope.left = apply(program, NH_FUNCTION_INVERSE, nh_program_sum(program, terms, 2), &step);
    } else if (step.function.kind != NH_FUNCTION_EXP) {
        slope.subtract = step.function.kind == NH_FUNCTION_COS;
        slope.left = apply(program, slope.subtract ? NH_FUNCTION_SIN : NH_FUNCTION_COS, a, &step);
    }
    return slope;
}

/* Hands `derivative`, which is by `number`, on to the steps that this is made of. */
static void pass_back(adjoint *adjoints, nh_program *program, slong number, int32_t derivative)
{
    const nh_step step = program->steps[number];
    if (step.kind != NH_STEP_SUM) {
        nh_operand slope = nh_program_slope(program, number);
        slope.right = derivative;
        contribute(adjoints, program, program->operands[step.first].left, slope);
        return;
    }
    for (slong k = 0; k < step.count; k++) {
        const nh_operand a = program->operands[step.first + k];
        contribute(adjoints, program, a.left,
                   (nh_operand){a.constant, derivative, a.right, a.subtract});
        contribute(adjoints, program, a.right,
                   (nh_operand){a.constant, derivative, a.left, a.subtract});
    }
}

void nh_program_gradient(slong *derivatives, nh_program *program, slong step)
{
    const slong count = FLINT_MAX(step + 1, program->nvars);
    adjoint *adjoints = NH_NEW(adjoint, count);
    contribute(adjoints, program, step, (nh_operand){-1, -1, -1, false});
    for (slong k = count - 1; k >= 0; k--) {
        program->place = program->steps[k].place;
        if (k < program->nvars)
            derivatives[k] = nh_program_sum(program, adjoints[k].operands, adjoints[k].count);
        else if (adjoints[k].count > 0)
            pass_back(adjoints, program, k,
                      (int32_t)nh_program_sum(program, adjoints[k].operands, adjoints[k].count));
        nh_free(adjoints[k].operands);
    }
    nh_free(adjoints);
}

void nh_program_jacobian(nh_program *program)
{
    slong *derivatives = NH_NEW(slong, program->nvars);
    const slong function = program->outputs[--program->output_count];
    nh_program_gradient(derivatives, program, function);
    for (slong v = 0; v < program->nvars; v++)
        nh_program_output(program, derivatives[v]);
    nh_program_output(program, function);
    nh_free(derivatives);
}
