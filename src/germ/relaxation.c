/* An angle a gives way to tan(a/2), and an exponent to exp(a) - 1, so that identities among their
 * functions still hold. Any other function is a variable, and so is a step that can take a
 * variable's place as a coordinate. Denominators are cleared last. */
#include "germ/relaxation.h"

#include "germ/store.h"
#include "germ/substitution.h"

typedef struct {
    nh_substitution map;
    nh_program program;
    slong *images; /* there, of each step that is needed */
    bool failed;
} relaxing;

/* In these, the step -1 stands for 1. */

static nh_operand times(slong a, slong b, bool subtract)
{
    return (nh_operand){-1, (int32_t)FLINT_MAX(a, b), (int32_t)FLINT_MIN(a, b), subtract};
}

static slong product(relaxing *self, slong a, slong b)
{
    const nh_operand both = times(a, b, false);
    return nh_program_sum(&self->program, &both, 1);
}

static slong sum(relaxing *self, nh_operand a, nh_operand b)
{
    return nh_program_sum(&self->program, (nh_operand[]){a, b}, 2);
}

static slong one_plus(relaxing *self, slong a)
{
    return sum(self, times(-1, -1, false), times(a, -1, false));
}

static slong inverse(relaxing *self, slong a)
{
    return nh_program_function(&self->program, NH_FUNCTION_INVERSE, 0, a);
}

/* A function that is the angle over `divisor`, to first order. Where the base has other uses, it
 * must stay a factor, and the variable is what their quotient gains. */
static slong function_of_angle(relaxing *self, const nh_angle_term *term, slong divisor)
{
    const slong variable = self->map.nvars + term->angle;
    const nh_angle *angle = self->map.angles.items + term->angle;
    if (!self->map.roles[angle->base].needed)
        return variable;
    nh_field *field = &self->map.field;
    void *slope = nh_scalars_new(field, 2), *whole = nh_scalar_at(field, slope, 1);
    nh_angle_slope(whole, &self->map, angle);
    nh_scalar_set_si(field, slope, divisor);
    field->ops->inv(field, slope, slope);
    field->ops->mul(field, slope, slope, whole);
    const slong quotient =
        sum(self, nh_program_constant(&self->program, slope), times(variable, -1, false));
    self->failed |= nh_step_value(slope, &self->map, angle->base) != NH_OK;
    slong offset = self->images[angle->base];
    if (!field->ops->is_zero(field, slope)) {
        field->ops->neg(field, slope, slope);
        offset = sum(self, times(offset, -1, false), nh_program_constant(&self->program, slope));
    }
    nh_scalars_free(field, slope, 2);
    return product(self, offset, quotient);
}

/* cos(a) + I*sin(a) is (1 - t^2 + 2*I*t)/(1 + t^2), and angles add as these multiply. */
static slong relax_sine(relaxing *self, const nh_angle_term *terms, slong count, bool wants_sine)
{
    if (wants_sine && count == 1 && self->map.angles.items[terms->angle].term_count == 1)
        return function_of_angle(self, terms, 1);
    slong cosine = -1, sine = -1, scale = -1;
    for (const nh_angle_term *term = terms; term < terms + count; term++) {
        const slong multiple = nh_angles_multiple(&self->map.angles, term);
        const slong t = function_of_angle(self, term, 2);
        const slong c = sum(self, times(-1, -1, false), times(t, t, true));
        const slong s = sum(self, times(t, -1, multiple < 0), times(t, -1, multiple < 0));
        const slong norm = inverse(self, one_plus(self, product(self, t, t)));
        for (slong k = 0; k < FLINT_ABS(multiple); k++) {
            const slong next =
                cosine < 0 ? c : sum(self, times(cosine, c, false), times(sine, s, true));
            sine = cosine < 0 ? s : sum(self, times(cosine, s, false), times(sine, c, false));
            cosine = next;
            scale = product(self, scale, norm);
        }
    }
    if (count == 0 && wants_sine)
        return nh_program_sum(&self->program, NULL, 0);
    return product(self, wants_sine ? sine : cosine, scale);
}

static slong relax_exponential(relaxing *self, const nh_angle_term *terms, slong count)
{
    slong value = product(self, -1, -1);
    for (const nh_angle_term *term = terms; term < terms + count; term++) {
        const slong multiple = nh_angles_multiple(&self->map.angles, term);
        const slong base = one_plus(self, function_of_angle(self, term, 1));
        const slong power = nh_program_power(
            &self->program, multiple < 0 ? inverse(self, base) : base, FLINT_ABS(multiple));
        value = term == terms ? power : product(self, value, power);
    }
    return value;
}

/* A root or a logarithm is taken where its argument is 1, and the others where it is 0. */
static slong relax_function(relaxing *self, const nh_step_role *own, nh_function f, slong argument)
{
    if (f.kind == NH_FUNCTION_INVERSE)
        return inverse(self, argument);
    const nh_angle_term *terms = own->term_count > 0 ? self->map.angles.terms + own->first : NULL;
    if (f.kind == NH_FUNCTION_EXP)
        return relax_exponential(self, terms, own->term_count);
    if (nh_function_has_angle(f))
        return relax_sine(self, terms, own->term_count, f.kind == NH_FUNCTION_SIN);
    if (f.kind == NH_FUNCTION_ROOT) {
        const slong root = one_plus(self, own->variable);
        const slong power = nh_program_power(&self->program, root, f.index);
        nh_program_output(&self->program,
                          sum(self, times(power, -1, false), times(argument, -1, true)));
        return root;
    }
    if (f.kind == NH_FUNCTION_LOG)
        argument = sum(self, times(argument, -1, false), times(-1, -1, true));
    return product(self, argument, one_plus(self, own->variable));
}

static slong relax_sum(relaxing *self, const nh_operand *operands, slong count)
{
    nh_operand *copies = NH_NEW(nh_operand, count);
    for (slong k = 0; k < count; k++) {
        const nh_operand a = operands[k];
        if (a.constant < 0)
            copies[k] = times(-1, -1, false);
        else
            copies[k] = nh_program_constant(
                &self->program,
                nh_scalar_at(&self->map.field, self->map.germ->store->constants, a.constant));
        copies[k].subtract ^= a.subtract;
        copies[k].left = a.left < 0 ? -1 : (int32_t)self->images[a.left];
        copies[k].right = a.right < 0 ? -1 : (int32_t)self->images[a.right];
    }
    const slong step = nh_program_sum(&self->program, copies, count);
    nh_free(copies);
    return step;
}

static slong relax_step(relaxing *self, slong number)
{
    const nh_program *old = self->map.germ->program;
    const nh_step *step = old->steps + number;
    if (self->map.roles[number].coordinate)
        return self->map.roles[number].variable;
    if (step->kind == NH_STEP_SUM)
        return relax_sum(self, old->operands + step->first, step->count);
    const slong argument = self->images[old->operands[step->first].left];
    return step->kind == NH_STEP_POWER
               ? nh_program_power(&self->program, argument, step->exponent)
               : relax_function(self, self->map.roles + number, step->function, argument);
}

/* A coordinate keeps its value, so the program is as short as it was. */
static void place_germ(nh_relaxation *made, relaxing *self)
{
    nh_germ *germ = &made->germ;
    const nh_germ *source = self->map.germ;
    made->names = NH_NEW(char *, germ->nvars + 1);
    for (slong v = 0; v < germ->nvars; v++) {
        nh_text name = {0};
        nh_text_printf(&name, "w%ld", (long)v + 1);
        made->names[v] = nh_text_take(&name);
    }
    germ->names = made->names;
    nh_field *field = germ->field;
    germ->store->origin = nh_scalars_new(field, germ->nvars);
    for (slong k = 0; k < source->program->step_count; k++)
        if (self->map.roles[k].needed && self->map.roles[k].coordinate)
            self->failed |=
                nh_step_value(nh_scalar_at(field, germ->store->origin, self->map.roles[k].variable),
                              &self->map, k) != NH_OK;
    nh_scalars_free(field, germ->point, germ->nvars);
    germ->point = nh_scalars_map(field, field, germ->store->origin, germ->nvars);
}

static void build(nh_relaxation *made, relaxing *self)
{
    const nh_germ *source = self->map.germ;
    nh_germ *germ = &made->germ;
    made->roots = self->map.roots;
    *germ = (nh_germ){self->map.nvars + self->map.angles.count,
                      .count = self->map.roots + source->count};
    nh_germ_make_exact(germ, source->field->env, source->field->number_field);
    nh_program_init(&self->program, germ->field, germ->nvars, germ->nvars);
    for (slong k = 0; k < source->program->step_count; k++)
        if (self->map.roles[k].needed)
            self->images[k] = relax_step(self, k);
    for (slong k = 0; k < source->count; k++)
        nh_program_output(&self->program, self->images[source->program->outputs[k]]);
    const bool cleared = nh_program_numerators(&germ->store->own, &self->program);
    nh_program_clear(&self->program);
    nh_germ_take_own_program(germ);
    place_germ(made, self);
    if (self->failed || !cleared)
        nh_germ_clear(germ);
}

static nh_relaxation *relax(const nh_germ *source)
{
    nh_relaxation *made = NH_NEW(nh_relaxation, 1);
    relaxing self = {.images = NH_NEW(slong, source->program->step_count)};
    nh_substitution_init(&self.map, source);
    build(made, &self);
    nh_substitution_clear(&self.map);
    nh_free(self.images);
    return made;
}

static void free_relaxation(nh_relaxation *relaxation)
{
    nh_germ_clear(&relaxation->germ);
    for (char **name = relaxation->names; name && *name; name++)
        nh_free(*name);
    nh_free((void *)relaxation->names);
    nh_free(relaxation);
}

const nh_relaxation *nh_germ_relaxation(const nh_germ *germ)
{
    struct nh_germ_store *store = germ->store;
    pthread_mutex_lock(&store->lock);
    if (!store->relaxation)
        store->relaxation = relax(germ);
    store->free_relaxation = free_relaxation;
    pthread_mutex_unlock(&store->lock);
    return store->relaxation;
}
