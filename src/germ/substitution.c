#include "germ/substitution.h"

#include "germ/coordinates.h"
#include "germ/store.h"

/* Sums in one argument that are taken apart; shared ones could be exponentially many. */
#define MOST_VISITS 100

nh_status nh_step_value(void *value, nh_substitution *map, slong step)
{
    const nh_germ *germ = map->germ;
    nh_program view = *germ->program;
    view.outputs = &step;
    view.step_count = FLINT_MAX(step + 1, view.ninputs);
    const nh_expansion what = {&view, germ->store->constants, germ->store->origin, 0, 1, false};
    nh_system terms;
    nh_system_init(&terms, &map->field, germ->nvars);
    const nh_status status = nh_expand(&terms, &what, 0);
    nh_scalar_set_si(&map->field, value, 0);
    if (status == NH_OK && terms.polys->length > 0)
        map->field.ops->set(&map->field, value, terms.polys->coeffs);
    nh_system_clear(&terms);
    return status;
}

void nh_angle_slope(void *slope, nh_substitution *map, const nh_angle *angle)
{
    nh_field *field = &map->field;
    field->ops->set_fmpq(field, slope, angle->unit);
    field->ops->mul(field, slope, slope, angle->scale);
}

static bool is_linear_combination(const nh_program *program, const nh_step *step)
{
    bool linear = step->kind == NH_STEP_SUM;
    for (slong k = 0; k < step->count && linear; k++)
        linear = program->operands[step->first + k].right < 0;
    return linear;
}

/* Adds scale * part to the argument of step `number`, less its value at the point. */
static void add_to_argument(nh_substitution *map, slong number, slong part, const void *scale,
                            slong *visits)
{
    const nh_program *old = map->germ->program;
    const nh_step *step = old->steps + part;
    nh_field *field = &map->field;
    if (map->roles[part].coordinate || !is_linear_combination(old, step) || (*visits)-- <= 0) {
        nh_angles_add(&map->angles, number, old->steps[number].function.kind == NH_FUNCTION_EXP,
                      part, scale);
        map->roles[part].needed |= !map->roles[part].coordinate;
        return;
    }
    void *own = nh_scalars_new(field, 1);
    for (slong k = 0; k < step->count; k++) {
        const nh_operand a = old->operands[step->first + k];
        (a.subtract ? field->ops->neg : field->ops->set)(field, own, scale);
        if (a.constant >= 0)
            field->ops->mul(field, own, own,
                            nh_scalar_at(field, map->germ->store->constants, a.constant));
        if (a.left >= 0)
            add_to_argument(map, number, a.left, own, visits);
    }
    nh_scalars_free(field, own, 1);
}

static void substitute_function(nh_substitution *map, slong number, slong argument)
{
    const nh_function f = map->germ->program->steps[number].function;
    nh_step_role *own = map->roles + number;
    if (!nh_function_has_angle(f)) {
        own->variable = map->nvars++;
        map->roots += f.kind == NH_FUNCTION_ROOT;
        map->roles[argument].needed = true;
        return;
    }
    void *one = nh_scalars_new(&map->field, 1);
    nh_scalar_set_si(&map->field, one, 1);
    own->first = map->angles.term_count;
    add_to_argument(map, number, argument, one, &(slong){MOST_VISITS});
    own->term_count = map->angles.term_count - own->first;
    nh_scalars_free(&map->field, one, 1);
}

/* Finds which steps are needed, and numbers the variables. */
static void assign_roles(nh_substitution *map)
{
    const nh_program *old = map->germ->program;
    for (slong k = 0; k < map->germ->count; k++)
        map->roles[old->outputs[k]].needed = true;
    for (slong k = old->step_count - 1; k >= 0; k--) {
        const nh_step *step = old->steps + k;
        if (!map->roles[k].needed || map->roles[k].coordinate)
            continue;
        const nh_operand *a = old->operands + step->first;
        if (step->kind == NH_STEP_FUNCTION && step->function.kind != NH_FUNCTION_INVERSE) {
            substitute_function(map, k, a->left);
            continue;
        }
        for (; a < old->operands + step->first + step->count; a++) {
            map->roles[a->left < 0 ? k : a->left].needed = true;
            map->roles[a->right < 0 ? k : a->right].needed = true;
        }
    }
    for (slong k = 0; k < map->angles.count; k++) {
        nh_step_role *base = map->roles + map->angles.items[k].base;
        base->needed |= base->angle_count++ > 0;
    }
    for (slong k = 0; k < old->step_count; k++)
        if (map->roles[k].needed && map->roles[k].coordinate)
            map->roles[k].variable = map->nvars++;
}

void nh_substitution_init(nh_substitution *map, const nh_germ *germ)
{
    const slong count = germ->program->step_count;
    *map =
        (nh_substitution){germ, .roles = NH_NEW(nh_step_role, count), .angles.field = &map->field};
    nh_field_init_exact(&map->field, germ->field->env, germ->field->number_field);
    bool *coordinates = nh_find_coordinates(germ);
    for (slong k = 0; k < count; k++)
        map->roles[k] = (nh_step_role){.coordinate = coordinates[k], .variable = -1};
    nh_free(coordinates);
    assign_roles(map);
}

void nh_substitution_clear(nh_substitution *map)
{
    nh_angles_clear(&map->angles);
    nh_free(map->roles);
    nh_field_clear(&map->field);
}
