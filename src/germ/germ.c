#include "germ/germ.h"

void nh_germ_clear(nh_germ *germ)
{
    if (germ->field) {
        nh_system_clear(&germ->equations);
        nh_system_clear(&germ->extras);
        nh_scalars_free(germ->field, germ->point, germ->nvars);
        nh_field_clear(germ->field);
        nh_free(germ->field);
    }
    if (germ->release)
        germ->release(germ->context);
    *germ = (nh_germ){0};
}

nh_status nh_germ_over(nh_system *equations, nh_system *extras, const nh_germ *germ,
                       nh_field *field)
{
    nh_system_init(equations, field, germ->nvars);
    nh_system_init(extras, field, germ->nvars);
    if (!germ->field) {
        NH_TRY(germ->fill(equations, extras, germ->context));
        return field->status;
    }
    NH_TRY(nh_system_map(equations, &germ->equations));
    return nh_system_map(extras, &germ->extras);
}

slong nh_germ_height(const nh_germ *germ)
{
    if (!germ->field)
        return germ->height;
    const slong equations = nh_system_height(&germ->equations);
    const slong extras = nh_system_height(&germ->extras);
    return FLINT_MAX(equations, extras);
}

typedef struct {
    const nh_germ *source;
    nh_germ_rule *rule;
    void *context;
} derivation;

static nh_status fill_derived(nh_system *derived, nh_system *no_extras, void *context)
{
    (void)no_extras;
    const derivation *from = context;
    nh_field *field = derived->ring.field;
    nh_system equations, extras;
    nh_status status = nh_germ_over(&equations, &extras, from->source, field);
    if (status == NH_OK)
        status = from->rule(derived, &equations, &extras, from->context);
    nh_system_clear(&equations);
    nh_system_clear(&extras);
    return status == NH_OK ? field->status : status;
}

static void init_source_field(nh_field *field, nh_env *env, slong prec, void *context)
{
    const nh_germ *source = ((const derivation *)context)->source;
    source->init_field(field, env, prec, source->context);
}

nh_status nh_germ_derive(nh_germ *derived, nh_env *env, const nh_germ *germ, nh_germ_rule *rule,
                         void *context)
{
    *derived = (nh_germ){.nvars = germ->nvars, .names = germ->names, .height = germ->height};
    derivation from = {germ, rule, context};
    if (!germ->field) {
        derived->context = memcpy(NH_NEW(derivation, 1), &from, sizeof from);
        derived->release = nh_free;
        derived->fill = fill_derived;
        derived->init_field = germ->init_field ? init_source_field : NULL;
        return NH_OK;
    }
    nh_field *field = derived->field = NH_NEW(nh_field, 1);
    nh_field_init_exact(field, env, germ->field->number_field);
    derived->point = nh_scalars_new(field, germ->nvars);
    for (slong i = 0; germ->point && i < germ->nvars; i++)
        field->ops->set(field, nh_scalar_at(field, derived->point, i),
                        nh_scalar_at(field, germ->point, i));
    nh_system_init(&derived->equations, field, germ->nvars);
    nh_system_init(&derived->extras, field, germ->nvars);
    return fill_derived(&derived->equations, &derived->extras, &from);
}
