/* Each step becomes a polynomial over a product of units. An angle x gives way to tan(x/2), and an
 * exponent to exp(x) - 1; such a change of each variable by itself keeps the corners. A root 1 + w
 * gets a variable w, which leads its equation and so adds only itself to the corners. */
#include "germ/polynomial_form.h"

#include "germ/angles.h"
#include "germ/store.h"
#include "poly/limits.h"

#define MOST_POWERS 4000000 /* of units, over all steps */

/* Steps of the new program. */
typedef struct {
    const nh_germ *source;
    const nh_angles *angles;
    nh_program *program;
    slong roots, next_root;
    slong *numerators; /* for each step of the source */
    slong *powers;     /* and, `width` for each, those of the units in its denominator */
    slong *units, width, unit_count;
} conversion;

static slong *powers_of(const conversion *self, slong step)
{
    return self->powers + (step + 1) * self->width; /* step -1 has none */
}

static void divide(conversion *self, slong step, slong unit, slong power)
{
    slong k = 0;
    while (k < self->unit_count && self->units[k] != unit)
        k++;
    self->unit_count = FLINT_MAX(self->unit_count, k + 1);
    self->units[k] = unit;
    powers_of(self, step)[k] += power;
}

/* a*b + c*d or a*b - c*d, where -1 stands for 1. */
static slong combine(nh_program *program, slong a, slong b, slong c, slong d, bool subtract)
{
    const nh_operand terms[] = {{-1, (int32_t)FLINT_MAX(a, b), (int32_t)FLINT_MIN(a, b), false},
                                {-1, (int32_t)FLINT_MAX(c, d), (int32_t)FLINT_MIN(c, d), subtract}};
    return nh_program_sum(program, terms, 2);
}

static slong monomial(conversion *self, const slong *steps, const slong *powers, slong count)
{
    nh_field *field = self->program->field;
    nh_summands product = {0};
    for (slong k = 0; k < count; k++)
        nh_summands_factor(&product, steps[k], powers[k]);
    nh_scalar_set_si(field, nh_summands_term(&product, field), 1);
    const slong step = nh_program_collect(self->program, &product);
    nh_summands_clear(&product, field);
    return step;
}

static slong convert_sum(conversion *self, slong number)
{
    const nh_program *old = self->source->program;
    const nh_operand *first = old->operands + old->steps[number].first;
    const nh_operand *end = first + old->steps[number].count;
    nh_field *field = self->program->field;
    slong *common = powers_of(self, number);
    for (const nh_operand *a = first; a < end; a++)
        for (slong k = 0; k < self->unit_count; k++)
            common[k] =
                FLINT_MAX(common[k], powers_of(self, a->left)[k] + powers_of(self, a->right)[k]);
    nh_summands sum = {0};
    for (const nh_operand *a = first; a < end; a++) {
        if (a->left >= 0)
            nh_summands_factor(&sum, self->numerators[a->left], 1);
        if (a->right >= 0)
            nh_summands_factor(&sum, self->numerators[a->right], 1);
        for (slong k = 0; k < self->unit_count; k++)
            nh_summands_factor(&sum, self->units[k],
                               common[k] - powers_of(self, a->left)[k] -
                                   powers_of(self, a->right)[k]);
        void *scalar = nh_summands_term(&sum, field);
        if (a->constant < 0)
            nh_scalar_set_si(field, scalar, 1);
        else
            field->ops->set(field, scalar,
                            nh_scalar_at(field, self->source->store->constants, a->constant));
        if (a->subtract)
            field->ops->neg(field, scalar, scalar);
    }
    const slong step = nh_program_collect(self->program, &sum);
    nh_summands_clear(&sum, field);
    return step;
}

/* cos(x) + I*sin(x) is (1 - t^2 + 2*I*t)/(1 + t^2), and angles add as these multiply. */
static slong convert_angle(conversion *self, slong number, bool wants_sine)
{
    nh_program *program = self->program;
    slong cosine = -1, sine = -1;
    for (slong v = 0; v < self->source->nvars; v++) {
        const slong multiple = self->angles->multiples[number][v], t = self->roots + v;
        if (multiple == 0)
            continue;
        const nh_operand half = {-1, (int32_t)t, -1, multiple < 0};
        const slong c = combine(program, -1, -1, t, t, true);
        const slong s = nh_program_sum(program, (nh_operand[]){half, half}, 2);
        for (slong k = 0; k < FLINT_ABS(multiple); k++) {
            const slong next = cosine < 0 ? c : combine(program, cosine, c, sine, s, true);
            sine = cosine < 0 ? s : combine(program, cosine, s, sine, c, false);
            cosine = next;
        }
        divide(self, number, combine(program, -1, -1, t, t, false), FLINT_ABS(multiple));
    }
    if (cosine < 0)
        return nh_program_sum(program, &(nh_operand){-1, -1, -1, false}, !wants_sine);
    return wants_sine ? sine : cosine;
}

static slong convert_exponential(conversion *self, slong number)
{
    const slong nvars = self->source->nvars;
    slong *bases = NH_NEW(slong, 2 * nvars), *powers = bases + nvars;
    for (slong v = 0; v < nvars; v++) {
        const slong multiple = self->angles->multiples[number][v];
        if (multiple != 0)
            bases[v] = combine(self->program, -1, -1, self->roots + v, -1, false);
        if (multiple < 0)
            divide(self, number, bases[v], -multiple);
        powers[v] = FLINT_MAX(multiple, 0);
    }
    const slong step = monomial(self, bases, powers, nvars);
    nh_free(bases);
    return step;
}

static slong convert_function(conversion *self, slong number, slong argument, nh_function f)
{
    if (f.kind == NH_FUNCTION_EXP)
        return convert_exponential(self, number);
    if (f.kind == NH_FUNCTION_SIN || f.kind == NH_FUNCTION_COS)
        return convert_angle(self, number, f.kind == NH_FUNCTION_SIN);
    nh_program *program = self->program;
    const slong denominator =
        monomial(self, self->units, powers_of(self, argument), self->unit_count);
    if (f.kind == NH_FUNCTION_INVERSE) {
        divide(self, number, self->numerators[argument], 1);
        return denominator;
    }
    const slong root = combine(program, -1, -1, self->next_root++, -1, false);
    nh_program_output(program, combine(program, nh_program_power(program, root, f.index),
                                       denominator, self->numerators[argument], -1, true));
    return root;
}

static slong convert_step(conversion *self, slong number)
{
    const nh_program *old = self->source->program;
    const nh_step *step = old->steps + number;
    if (step->kind == NH_STEP_INPUT)
        return self->roots + number;
    if (step->kind == NH_STEP_SUM)
        return convert_sum(self, number);
    const slong argument = old->operands[step->first].left;
    if (step->kind == NH_STEP_FUNCTION)
        return convert_function(self, number, argument, step->function);
    for (slong k = 0; k < self->unit_count; k++)
        powers_of(self, number)[k] = powers_of(self, argument)[k] * step->exponent;
    return nh_program_power(self->program, self->numerators[argument], step->exponent);
}

static bool convert(conversion *self, const slong *equations)
{
    const slong count = self->source->program->step_count;
    for (slong k = 0; k < count; k++) {
        if (!self->angles->needed[k])
            continue;
        self->numerators[k] = convert_step(self, k);
        for (slong unit = 0; unit < self->unit_count; unit++)
            if (powers_of(self, k)[unit] > NH_MAX_POLY_DEGREE)
                return false;
    }
    for (slong k = 0; k < self->source->count; k++)
        nh_program_output(self->program, self->numerators[equations[k]]);
    return nh_program_degree(self->program, 0, self->program->output_count) <= NH_MAX_POLY_DEGREE;
}

static bool is_unit(const nh_germ *germ, slong step)
{
    nh_system value;
    nh_system_init(&value, germ->field, germ->nvars);
    const bool unit = nh_germ_step_terms(&value, germ, step, 0) == NH_OK && value.polys->length > 0;
    nh_system_clear(&value);
    return unit;
}

/* A step that differs from one that vanishes by a unit: for cos(y)*sin(x^2) it is x^2. */
static slong without_units(const nh_germ *germ, slong number)
{
    for (;;) {
        const nh_step *step = germ->program->steps + number;
        if (step->degree != NH_ALL_TERMS || step->count != 1 || step->kind == NH_STEP_POWER)
            return number;
        const nh_operand a = germ->program->operands[step->first];
        if (step->kind == NH_STEP_FUNCTION && step->function.kind != NH_FUNCTION_SIN &&
            step->function.kind != NH_FUNCTION_ATAN)
            return number;
        if (a.right < 0 || is_unit(germ, a.right))
            number = a.left;
        else if (is_unit(germ, a.left))
            number = a.right;
        else
            return number;
    }
}

static slong count_functions(const nh_program *program, const bool *needed, nh_function_kind kind)
{
    slong count = 0;
    for (slong k = 0; k < program->step_count; k++)
        count += needed[k] && program->steps[k].kind == NH_STEP_FUNCTION &&
                 program->steps[k].function.kind == kind;
    return count;
}

/* A plain variable keeps its coordinate, so the program stays as short as it was. */
static void start_germ(nh_polynomial_form *form, nh_env *env, const nh_germ *source,
                       const nh_angles *angles)
{
    const slong nvars = form->roots + source->nvars;
    form->names = NH_NEW(char *, nvars);
    for (slong v = 0; v < nvars; v++) {
        nh_text name = {0};
        if (v < form->roots)
            nh_text_printf(&name, "root%ld", (long)v + 1);
        form->names[v] = v < form->roots ? nh_text_take(&name) : source->names[v - form->roots];
    }
    nh_germ *germ = &form->germ;
    *germ = (nh_germ){.nvars = nvars, .names = form->names, .count = form->roots + source->count};
    nh_germ_make_exact(germ, env, source->field->number_field);
    nh_field *field = germ->field;
    nh_program_init(&germ->store->own, field, nvars, nvars);
    germ->store->origin = nh_scalars_new(field, nvars);
    for (slong v = 0; v < source->nvars && source->store->origin; v++)
        if (angles->uses[v] == NH_PLAIN)
            field->ops->set(field, nh_scalar_at(field, germ->store->origin, form->roots + v),
                            nh_scalar_at(field, source->store->origin, v));
}

bool nh_polynomial_form_init(nh_polynomial_form *form, nh_env *env, const nh_germ *germ)
{
    *form = (nh_polynomial_form){.roots = 0};
    const nh_program *old = germ->program;
    slong *equations = NH_NEW(slong, germ->count);
    for (slong k = 0; k < germ->count; k++)
        equations[k] = without_units(germ, old->outputs[k]);
    nh_angles angles;
    bool found = nh_angles_init(&angles, germ, equations, germ->count);
    const slong width = germ->nvars + count_functions(old, angles.needed, NH_FUNCTION_INVERSE);
    found = found && width * old->step_count <= MOST_POWERS;
    if (found) {
        form->roots = count_functions(old, angles.needed, NH_FUNCTION_ROOT);
        start_germ(form, env, germ, &angles);
        conversion work = {.source = germ,
                           .angles = &angles,
                           .program = &form->germ.store->own,
                           .roots = form->roots,
                           .numerators = NH_NEW(slong, old->step_count),
                           .powers = NH_NEW(slong, (old->step_count + 1) * width),
                           .units = NH_NEW(slong, width),
                           .width = width};
        found = convert(&work, equations);
        nh_germ_take_own_program(&form->germ);
        nh_free(work.numerators);
        nh_free(work.powers);
        nh_free(work.units);
    }
    nh_angles_clear(&angles);
    nh_free(equations);
    return found;
}

void nh_polynomial_form_clear(nh_polynomial_form *form)
{
    nh_germ_clear(&form->germ);
    for (slong v = 0; v < form->roots; v++)
        nh_free(form->names[v]);
    nh_free((void *)form->names);
}
