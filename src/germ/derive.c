/* Germs of other ideals, made by a rule from the terms of one. */
#include "germ/store.h"

typedef struct {
    const nh_germ *source;
    nh_germ_rule *rule;
    void *context;
} derivation;

static nh_status fill_derived(nh_system *derived, nh_system *no_extras, slong degree, void *context)
{
    (void)no_extras;
    (void)degree;
    const derivation *from = context;
    nh_field *field = derived->ring.field;
    nh_system equations, extras;
    nh_status status = nh_germ_terms(&equations, &extras, from->source, field, NH_ALL_TERMS);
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

/* A program with the monomials of `system`, which tells of its degrees and size. */
static void take_shape(nh_germ *derived, nh_env *env, const nh_system *system)
{
    struct nh_germ_store *store = derived->store = NH_NEW(struct nh_germ_store, 1);
    nh_field_init_rational(&store->shapes, env);
    nh_system shapes;
    nh_system_init(&shapes, &store->shapes, derived->nvars);
    for (const nh_poly *f = system->polys; f < system->polys + system->count; f++) {
        nh_poly *shape = nh_system_push(&shapes);
        for (slong term = 0; term < f->length; term++)
            fmpq_one(nh_poly_push(shapes.ring, shape, nh_poly_monomial(system->ring, f, term)));
    }
    nh_program_init(&store->own, &store->shapes, derived->nvars, derived->nvars);
    nh_program_add_system(&store->own, &shapes);
    derived->program = &store->own;
    derived->count = shapes.count;
    nh_system_clear(&shapes);
}

static nh_status derive_inexact(nh_germ *derived, nh_env *env, const derivation *from)
{
    derived->height = from->source->height;
    derived->context = memcpy(NH_NEW(derivation, 1), from, sizeof *from);
    derived->release = nh_free;
    derived->fill = fill_derived;
    derived->init_field = from->source->init_field ? init_source_field : NULL;
    nh_status status = NH_RETRY;
    slong prec = env->options->prec;
    while (prec < derived->height && 2 * prec <= env->options->max_prec)
        prec *= 2;
    for (; status == NH_RETRY && prec <= env->options->max_prec; prec *= 2) {
        nh_field field;
        if (derived->init_field)
            derived->init_field(&field, env, prec, derived->context);
        else
            nh_field_init_floating(&field, env, prec);
        nh_system system;
        nh_system_init(&system, &field, derived->nvars);
        status = fill_derived(&system, NULL, NH_ALL_TERMS, derived->context);
        if (status == NH_OK)
            take_shape(derived, env, &system);
        nh_system_clear(&system);
        nh_field_clear(&field);
    }
    if (status == NH_RETRY)
        return nh_fail(env, NH_UNDECIDED, "a rank is unclear at the most precision allowed");
    return status;
}

nh_status nh_germ_derive(nh_germ *derived, nh_env *env, const nh_germ *germ, nh_germ_rule *rule,
                         void *context)
{
    *derived = (nh_germ){.nvars = germ->nvars, .names = germ->names};
    derivation from = {germ, rule, context};
    if (!germ->field)
        return derive_inexact(derived, env, &from);
    nh_field field;
    nh_field_init_exact(&field, env, germ->field->number_field);
    nh_system system;
    nh_system_init(&system, &field, germ->nvars);
    const nh_status status = fill_derived(&system, NULL, NH_ALL_TERMS, &from);
    nh_germ_from_system(derived, env, &system, NULL, germ->names);
    for (slong v = 0; v < germ->nvars; v++)
        field.ops->set(&field, nh_scalar_at(&field, derived->point, v),
                       nh_scalar_at(&field, germ->point, v));
    nh_system_clear(&system);
    nh_field_clear(&field);
    return status;
}
