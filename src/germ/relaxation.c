/* An angle a gives way to tan(a/2), and an exponent to exp(a) - 1, so that identities among their
 * functions still hold. Any other function is a variable, and so is a step that can take a
 * variable's place as a coordinate. Denominators are cleared last. */
#include "germ/relaxation.h"

#include "germ/angles.h"
#include "germ/store.h"

/* What is known of a step of the analytic program. */
typedef struct {
    bool needed, coordinate;
    bool flat;               /* its argument has no linear term */
    slong first, term_count; /* among the angles' terms */
    slong variable, image;   /* in the new program */
} source_step;

typedef struct {
    const nh_germ *source;
    nh_field *field;
    source_step *steps;
    nh_angles angles; /* their variables come after the others */
    slong nvars, roots;
    nh_program program;
} relaxing;

static bool is_periodic(nh_function f)
{
    return f.kind == NH_FUNCTION_SIN || f.kind == NH_FUNCTION_COS || f.kind == NH_FUNCTION_EXP;
}

/* Gives no polynomial if it fails. */
static void terms_of_degree(nh_system *form, const relaxing *self, slong step, slong degree)
{
    const nh_germ *germ = self->source;
    nh_program view = *germ->program;
    view.outputs = &step;
    view.step_count = FLINT_MAX(step + 1, view.ninputs);
    const nh_expansion what = {&view, germ->store->constants, germ->store->origin, 0, 1, false};
    nh_system_init(form, self->field, germ->nvars);
    if (nh_expand(form, &what, degree) == NH_OK)
        nh_poly_slice(form->ring, form->polys, form->polys, degree, degree);
}

static bool has_slope(const relaxing *self, slong step, slong variable)
{
    nh_system linear;
    terms_of_degree(&linear, self, step, 1);
    bool has = false;
    for (slong k = 0; linear.count > 0 && k < linear.polys->length; k++)
        has |= nh_poly_monomial(linear.ring, linear.polys, k)[variable] > 0;
    nh_system_clear(&linear);
    return has;
}

/* For each variable, the last step that has all its uses and changes with it to first order. */
static void find_coordinates(relaxing *self)
{
    const nh_program *old = self->source->program;
    slong *dominators = nh_program_dominators(old, self->source->count);
    for (slong v = 0; v < old->nvars; v++) {
        slong step = v;
        while (dominators[step] >= 0 && dominators[step] < old->step_count &&
               has_slope(self, dominators[step], v))
            step = dominators[step];
        self->steps[v].coordinate = self->steps[step].coordinate = true;
    }
    nh_free(dominators);
}

/* An argument that is not linear is a multiple of some step. */
static void add_multiple_of_step(relaxing *self, slong number, bool exponent, slong base)
{
    const nh_program *old = self->source->program;
    nh_field *field = self->field;
    void *scale = nh_scalars_new(field, 1);
    nh_scalar_set_si(field, scale, 1);
    while (old->steps[base].kind == NH_STEP_SUM && old->steps[base].count == 1 &&
           old->operands[old->steps[base].first].right < 0) {
        const nh_operand a = old->operands[old->steps[base].first];
        if (a.constant >= 0)
            field->ops->mul(field, scale, scale,
                            nh_scalar_at(field, self->source->store->constants, a.constant));
        if (a.subtract)
            field->ops->neg(field, scale, scale);
        base = a.left;
    }
    nh_angles_add(&self->angles, number, exponent, base, scale);
    self->steps[base].needed |= self->steps[number].flat;
    nh_scalars_free(field, scale, 1);
}

static bool plan_function(relaxing *self, slong number, slong argument)
{
    const nh_program *old = self->source->program;
    const nh_function f = old->steps[number].function;
    source_step *own = self->steps + number;
    nh_system linear;
    terms_of_degree(&linear, self, argument, 1);
    const bool expanded = linear.count > 0, exponent = f.kind == NH_FUNCTION_EXP;
    own->flat = expanded && linear.polys->length == 0;
    own->first = self->angles.term_count;
    if (!is_periodic(f)) {
        own->variable = self->nvars++;
        self->roots += f.kind == NH_FUNCTION_ROOT;
        self->steps[argument].needed |= own->flat || f.kind == NH_FUNCTION_ROOT;
    } else if (old->steps[argument].degree > 1) {
        add_multiple_of_step(self, number, exponent, argument);
    } else if (expanded) {
        for (slong k = 0; k < linear.polys->length * old->nvars; k++)
            if (linear.polys->exps[k] > 0)
                nh_angles_add(&self->angles, number, exponent, k % old->nvars,
                              nh_poly_coeff(linear.ring, linear.polys, k / old->nvars));
    }
    own->term_count = self->angles.term_count - own->first;
    nh_system_clear(&linear);
    return expanded;
}

/* Finds which steps are needed, and numbers the variables. */
static bool plan(relaxing *self)
{
    const nh_program *old = self->source->program;
    for (slong k = 0; k < self->source->count; k++)
        self->steps[old->outputs[k]].needed = true;
    find_coordinates(self);
    for (slong k = old->step_count - 1; k >= 0; k--) {
        const nh_step *step = old->steps + k;
        if (!self->steps[k].needed || self->steps[k].coordinate)
            continue;
        const nh_operand *a = old->operands + step->first;
        if (step->kind == NH_STEP_FUNCTION && step->function.kind != NH_FUNCTION_INVERSE) {
            if (!plan_function(self, k, a->left))
                return false;
            continue;
        }
        for (; a < old->operands + step->first + step->count; a++) {
            self->steps[a->left < 0 ? k : a->left].needed = true;
            self->steps[a->right < 0 ? k : a->right].needed = true;
        }
    }
    for (slong k = 0; k < old->step_count; k++)
        if (self->steps[k].needed && self->steps[k].coordinate)
            self->steps[k].variable = self->nvars++;
    return true;
}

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

/* A function that is the angle over `divisor`, to first order. As a variable it would have order 1,
 * so where the angle has more, the variable is what their quotient gains. */
static slong function_of_angle(relaxing *self, const nh_angle_term *term, slong divisor)
{
    const slong variable = self->nvars + term->angle;
    if (!self->steps[term->step].flat)
        return variable;
    const nh_angle *angle = self->angles.items + term->angle;
    nh_field *field = self->field;
    void *slope = nh_scalars_new(field, 2), *unit = nh_scalar_at(field, slope, 1);
    field->ops->set_fmpq(field, unit, angle->unit);
    nh_scalar_set_si(field, slope, divisor);
    field->ops->inv(field, slope, slope);
    field->ops->mul(field, slope, slope, unit);
    field->ops->mul(field, slope, slope, angle->scale);
    const slong quotient =
        sum(self, nh_program_constant(&self->program, slope), times(variable, -1, false));
    nh_scalars_free(field, slope, 2);
    return product(self, self->steps[angle->base].image, quotient);
}

/* cos(a) + I*sin(a) is (1 - t^2 + 2*I*t)/(1 + t^2), and angles add as these multiply. */
static slong relax_sine(relaxing *self, const nh_angle_term *terms, slong count, bool wants_sine)
{
    if (wants_sine && count == 1 && self->angles.items[terms->angle].term_count == 1)
        return function_of_angle(self, terms, 1);
    slong cosine = -1, sine = -1, scale = -1;
    for (const nh_angle_term *term = terms; term < terms + count; term++) {
        const slong multiple = nh_angles_multiple(&self->angles, term);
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
        const slong multiple = nh_angles_multiple(&self->angles, term);
        const slong base = one_plus(self, function_of_angle(self, term, 1));
        const slong power = nh_program_power(
            &self->program, multiple < 0 ? inverse(self, base) : base, FLINT_ABS(multiple));
        value = term == terms ? power : product(self, value, power);
    }
    return value;
}

/* A root or a logarithm is taken where its argument is 1, and the others where it is 0. */
static slong relax_function(relaxing *self, const source_step *own, nh_function f, slong argument)
{
    if (f.kind == NH_FUNCTION_INVERSE)
        return inverse(self, argument);
    const nh_angle_term *terms = own->term_count > 0 ? self->angles.terms + own->first : NULL;
    if (f.kind == NH_FUNCTION_EXP)
        return relax_exponential(self, terms, own->term_count);
    if (is_periodic(f))
        return relax_sine(self, terms, own->term_count, f.kind == NH_FUNCTION_SIN);
    if (f.kind == NH_FUNCTION_ROOT) {
        const slong root = one_plus(self, own->variable);
        const slong power = nh_program_power(&self->program, root, f.index);
        nh_program_output(&self->program,
                          sum(self, times(power, -1, false), times(argument, -1, true)));
        return root;
    }
    if (!own->flat)
        return own->variable;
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
                nh_scalar_at(self->field, self->source->store->constants, a.constant));
        copies[k].subtract ^= a.subtract;
        copies[k].left = a.left < 0 ? -1 : (int32_t)self->steps[a.left].image;
        copies[k].right = a.right < 0 ? -1 : (int32_t)self->steps[a.right].image;
    }
    const slong step = nh_program_sum(&self->program, copies, count);
    nh_free(copies);
    return step;
}

static slong relax_step(relaxing *self, slong number)
{
    const nh_program *old = self->source->program;
    const nh_step *step = old->steps + number;
    if (self->steps[number].coordinate)
        return self->steps[number].variable;
    if (step->kind == NH_STEP_SUM)
        return relax_sum(self, old->operands + step->first, step->count);
    const slong argument = self->steps[old->operands[step->first].left].image;
    return step->kind == NH_STEP_POWER
               ? nh_program_power(&self->program, argument, step->exponent)
               : relax_function(self, self->steps + number, step->function, argument);
}

/* A coordinate keeps its value, so the program is as short as it was. */
static bool place_germ(nh_relaxation *made, const relaxing *self)
{
    nh_germ *germ = &made->germ;
    const nh_germ *source = self->source;
    made->names = NH_NEW(char *, germ->nvars + 1);
    for (slong v = 0; v < germ->nvars; v++) {
        nh_text name = {0};
        nh_text_printf(&name, "w%ld", (long)v + 1);
        made->names[v] = nh_text_take(&name);
    }
    germ->names = made->names;
    nh_field *field = germ->field;
    germ->store->origin = nh_scalars_new(field, germ->nvars);
    bool placed = true;
    for (slong k = 0; k < source->program->step_count; k++) {
        if (!self->steps[k].needed || !self->steps[k].coordinate)
            continue;
        nh_system value;
        terms_of_degree(&value, self, k, 0);
        placed &= value.count > 0;
        if (placed && value.polys->length > 0)
            field->ops->set(field,
                            nh_scalar_at(field, germ->store->origin, self->steps[k].variable),
                            value.polys->coeffs);
        nh_system_clear(&value);
    }
    nh_scalars_free(field, germ->point, germ->nvars);
    germ->point = nh_scalars_map(field, field, germ->store->origin, germ->nvars);
    return placed;
}

static void build(nh_relaxation *made, relaxing *self)
{
    const nh_germ *source = self->source;
    nh_germ *germ = &made->germ;
    made->roots = self->roots;
    *germ = (nh_germ){self->nvars + self->angles.count, .count = self->roots + source->count};
    nh_germ_make_exact(germ, source->field->env, source->field->number_field);
    nh_program_init(&self->program, germ->field, germ->nvars, germ->nvars);
    for (slong k = 0; k < source->program->step_count; k++)
        if (self->steps[k].needed)
            self->steps[k].image = relax_step(self, k);
    for (slong k = 0; k < source->count; k++)
        nh_program_output(&self->program, self->steps[source->program->outputs[k]].image);
    const bool cleared = nh_program_numerators(&germ->store->own, &self->program);
    nh_program_clear(&self->program);
    nh_germ_take_own_program(germ);
    if (!place_germ(made, self) || !cleared)
        nh_germ_clear(germ);
}

static nh_relaxation *relax(const nh_germ *source)
{
    nh_relaxation *made = NH_NEW(nh_relaxation, 1);
    nh_field field;
    nh_field_init_exact(&field, source->field->env, source->field->number_field);
    relaxing self = {source, &field, NH_NEW(source_step, source->program->step_count),
                     .angles.field = &field};
    if (plan(&self))
        build(made, &self);
    nh_angles_clear(&self.angles);
    nh_free(self.steps);
    nh_field_clear(&field);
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
