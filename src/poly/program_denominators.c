/* Each step becomes a polynomial over a product of powers of divisors. */
#include "poly/limits.h"
#include "poly/program.h"

#define MOST_POWERS 4000000 /* over all steps */

typedef struct {
    const nh_program *source;
    nh_program *program;
    slong *numerators; /* for each step of the source, one of the program; -1 for 1 */
    slong *powers;     /* and `width` for each, which may be negative */
    slong *divisors, width, divisor_count;
} clearing;

static slong *powers_of(const clearing *self, slong step)
{
    return self->powers + (step + 1) * self->width; /* step -1 has none */
}

static slong power_in(const clearing *self, const nh_operand *a, slong divisor)
{
    return powers_of(self, a->left)[divisor] + powers_of(self, a->right)[divisor];
}

static void add_numerator(nh_summands *sum, const clearing *self, slong step)
{
    if (step >= 0 && self->numerators[step] >= 0)
        nh_summands_factor(sum, self->numerators[step], 1);
}

static slong clear_sum(clearing *self, slong number)
{
    const nh_program *old = self->source;
    const nh_operand *first = old->operands + old->steps[number].first;
    const nh_operand *end = first + old->steps[number].count;
    nh_field *field = self->program->field;
    slong *common = powers_of(self, number);
    for (const nh_operand *a = first; a < end; a++)
        for (slong k = 0; k < self->divisor_count; k++)
            if (a == first || power_in(self, a, k) > common[k])
                common[k] = power_in(self, a, k);
    nh_summands sum = {0};
    for (const nh_operand *a = first; a < end; a++) {
        add_numerator(&sum, self, a->left);
        add_numerator(&sum, self, a->right);
        for (slong k = 0; k < self->divisor_count; k++)
            nh_summands_factor(&sum, self->divisors[k], common[k] - power_in(self, a, k));
        void *scalar = nh_summands_term(&sum, field);
        if (a->constant < 0)
            nh_scalar_set_si(field, scalar, 1);
        else
            field->ops->set(field, scalar, nh_scalar_at(field, old->constants, a->constant));
        if (a->subtract)
            field->ops->neg(field, scalar, scalar);
    }
    const slong step = nh_program_collect(self->program, &sum);
    nh_summands_clear(&sum, field);
    return step;
}

static slong clear_step(clearing *self, slong number)
{
    const nh_step *step = self->source->steps + number;
    if (step->kind == NH_STEP_INPUT)
        return number;
    if (step->kind == NH_STEP_SUM)
        return clear_sum(self, number);
    const slong argument = self->source->operands[step->first].left;
    const slong numerator = self->numerators[argument];
    const slong exponent = step->kind == NH_STEP_POWER ? step->exponent : -1;
    for (slong k = 0; k < self->divisor_count; k++)
        powers_of(self, number)[k] = powers_of(self, argument)[k] * exponent;
    if (numerator < 0)
        return -1;
    if (exponent > 0)
        return nh_program_power(self->program, numerator, exponent);
    slong k = 0;
    while (k < self->divisor_count && self->divisors[k] != numerator)
        k++;
    self->divisor_count = FLINT_MAX(self->divisor_count, k + 1);
    self->divisors[k] = numerator;
    powers_of(self, number)[k]++;
    return -1;
}

static bool clear_all(clearing *self)
{
    const nh_program *source = self->source;
    for (slong k = 0; k < source->step_count; k++) {
        self->numerators[k] = clear_step(self, k);
        for (slong j = 0; j < self->divisor_count; j++)
            if (FLINT_ABS(powers_of(self, k)[j]) > NH_MAX_POLY_DEGREE)
                return false;
    }
    for (slong k = 0; k < source->output_count; k++) {
        const nh_operand numerator = {-1, (int32_t)self->numerators[source->outputs[k]], -1, false};
        nh_program_output(self->program, nh_program_sum(self->program, &numerator, 1));
    }
    return nh_program_degree(self->program, 0, source->output_count) <= NH_MAX_POLY_DEGREE;
}

bool nh_program_numerators(nh_program *program, const nh_program *source)
{
    nh_program_init(program, source->field, source->nvars, source->ninputs);
    clearing self = {source, program, .width = 0};
    for (slong k = 0; k < source->step_count; k++)
        self.width += source->steps[k].kind == NH_STEP_FUNCTION;
    if (self.width * source->step_count > MOST_POWERS)
        return false;
    self.numerators = NH_NEW(slong, source->step_count);
    self.powers = NH_NEW(slong, (source->step_count + 1) * self.width);
    self.divisors = NH_NEW(slong, self.width);
    const bool cleared = clear_all(&self);
    nh_free(self.numerators);
    nh_free(self.powers);
    nh_free(self.divisors);
    return cleared;
}
