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

/* Hands `derivative`, which is by `number`, on to the steps that this is made of. */
static void pass_back(adjoint *adjoints, nh_program *program, slong number, int32_t derivative)
{
    const nh_step step = program->steps[number];
    if (step.kind == NH_STEP_POWER) {
        const slong base = program->operands[step.first].left;
        void *exponent = nh_scalars_new(program->field, 1);
        nh_scalar_set_si(program->field, exponent, step.exponent);
        nh_operand operand = nh_program_constant(program, exponent);
        nh_scalars_free(program->field, exponent, 1);
        operand.left = derivative;
        operand.right = (int32_t)nh_program_power(program, base, step.exponent - 1);
        contribute(adjoints, program, base, operand);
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
