/* Germs of other ideals, made by a rule from the terms of one. */
#include "germ/store.h"

typedef struct {
    const nh_germ *source;
    nh_germ_rule *rule;
    void *context;
    slong degree; /* with no rule, the terms are kept up to here */
} derivation;

static slong terms_degree(const derivation *from)
{
    const nh_germ *source = from->source;
    if (from->rule)
        return NH_ALL_TERMS;
    const slong extras = source->program->output_count - source->count;
    const slong own =
        source->local_extras ? nh_program_degree(source->program, source->count, extras) : 0;
    return extras == 0 ? from->degree : FLINT_MAX(from->degree + 1, own);
}

static nh_status fill_derived(nh_system *derived, nh_system *own_extras, slong degree,
                              void *context)
{
    (void)degree;
    const derivation *from = context;
    nh_field *field = derived->ring.field;
    nh_system equations, extras;
    nh_status status = nh_germ_terms(&equations, &extras, from->source, field, terms_degree(from));
    if (status == NH_OK && from->rule)
        status = from->rule(derived, &equations, &extras, from->context);
    for (slong k = 0; status == NH_OK && !from->rule && k < equations.count; k++)
        nh_poly_slice(derived->ring, nh_system_push(derived), equations.polys + k, 0, from->degree);
    if (status == NH_OK && !from->rule && own_extras)
        status = nh_system_map(own_extras, &extras);
    nh_system_clear(&equations);
    nh_system_clear(&extras);
    return status == NH_OK ? field->status : status;
}

static void init_source_field(nh_field *field, nh_env *env, slong prec, void *context)
{
    const nh_germ *source = ((const derivation *)context)->source;
    source->init_field(field, env, prec, source->context);
}

/* Adds outputs with the monomials of `system`, which tell of its degrees and size. */
static void add_shapes(nh_program *program, const nh_system *system)
{
    nh_system shapes;
    nh_system_init(&shapes, program->field, program->nvars);
    for (const nh_poly *f = system->polys; f < system->polys + system->count; f++) {
        nh_poly *shape = nh_system_push(&shapes);
        for (slong term = 0; term < f->length; term++)
            fmpq_one(nh_poly_push(shapes.ring, shape, nh_poly_monomial(system->ring, f, term)));
    }
    nh_program_add_system(program, &shapes);
    nh_system_clear(&shapes);
}

static void take_shapes(nh_germ *derived, nh_env *env, const nh_system *systems)
{
    struct nh_germ_store *store = derived->store = NH_NEW(struct nh_germ_store, 1);
    nh_field_init_rational(&store->shapes, env);
    nh_program_init(&store->own, &store->shapes, derived->nvars, derived->nvars);
    add_shapes(&store->own, systems);
    add_shapes(&store->own, systems + 1);
    derived->program = &store->own;
    derived->count = systems->count;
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
        nh_system systems[2] = {{.ring = {&field, derived->nvars}},
                                {.ring = {&field, derived->nvars}}};
        status = fill_derived(systems, systems + 1, NH_ALL_TERMS, derived->context);
        if (status == NH_OK)
            take_shapes(derived, env, systems);
        nh_system_clear(systems);
        nh_system_clear(systems + 1);
        nh_field_clear(&field);
    }
    if (status == NH_RETRY)
        return nh_fail(env, NH_UNDECIDED, "a rank is unclear at the most precision allowed");
    return status;
}

static nh_status derive(nh_germ *derived, nh_env *env, derivation from)
{
    const nh_germ *germ = from.source;
    *derived = (nh_germ){.nvars = germ->nvars, .names = germ->names};
    if (!germ->field)
        return derive_inexact(derived, env, &from);
    nh_field field;
    nh_field_init_exact(&field, env, germ->field->number_field);
    nh_system systems[2] = {{.ring = {&field, germ->nvars}}, {.ring = {&field, germ->nvars}}};
    const nh_status status = fill_derived(systems, systems + 1, NH_ALL_TERMS, &from);
    nh_germ_from_system(derived, env, systems, systems + 1, germ->names);
    nh_scalars_free(&field, derived->point, germ->nvars);
    derived->point = germ->point ? nh_scalars_map(&field, &field, germ->point, germ->nvars) : NULL;
    nh_system_clear(systems);
    nh_system_clear(systems + 1);
    nh_field_clear(&field);
    return status;
}

nh_status nh_germ_derive(nh_germ *derived, nh_env *env, const nh_germ *germ, nh_germ_rule *rule,
                         void *context)
{
    return derive(derived, env, (derivation){germ, rule, context, 0});
}

nh_status nh_germ_truncate(nh_germ *truncated, nh_env *env, const nh_germ *germ, slong degree)
{
    return derive(truncated, env, (derivation){germ, NULL, NULL, degree});
}

static nh_status fill_adjoined(nh_system *equations, nh_system *no_extras, slong degree,
                               void *context)
{
    (void)no_extras;
    const nh_germ *source = ((const derivation *)context)->source;
    nh_system extras = {.ring = equations->ring};
    const nh_status status = source->fill(equations, &extras, degree, source->context);
    for (slong k = 0; k < extras.count; k++)
        nh_poly_slice(extras.ring, nh_system_push(equations), extras.polys + k, 1, degree);
    nh_system_clear(&extras);
    return status;
}

static nh_status enclose_source(acb_ptr inputs, nh_env *env, slong prec, void *context)
{
    const nh_germ *source = ((const derivation *)context)->source;
    return source->enclose(inputs, env, prec, source->context);
}

void nh_germ_adjoin_extras(nh_germ *larger, nh_env *env, const nh_germ *germ)
{
    const nh_program *program = germ->program;
    *larger = (nh_germ){germ->nvars, germ->names, program, .count = program->output_count};
    if (germ->field) {
        nh_germ_make_exact(larger, env, germ->field->number_field);
        nh_field *field = larger->field;
        larger->store->constants =
            nh_scalars_map(field, field, germ->store->constants, program->constant_count);
        larger->store->origin = nh_scalars_map(field, field, germ->store->origin, program->ninputs);
        return;
    }
    larger->height = germ->height;
    larger->context =
        memcpy(NH_NEW(derivation, 1), &(derivation){.source = germ}, sizeof(derivation));
    larger->release = nh_free;
    larger->fill = fill_adjoined;
    larger->enclose = germ->enclose ? enclose_source : NULL;
    larger->init_field = germ->init_field ? init_source_field : NULL;
}
