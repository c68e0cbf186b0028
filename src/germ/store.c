/* Making and clearing germs, and what is known of one without expanding it. */
#include "germ/store.h"

#include <math.h>

#include "poly/limits.h"

void nh_germ_make_exact(nh_germ *germ, nh_env *env, const nh_number_field *number_field)
{
    germ->field = NH_NEW(nh_field, 1);
    nh_field_init_exact(germ->field, env, number_field);
    germ->point = nh_scalars_new(germ->field, germ->nvars);
    struct nh_germ_store *store = germ->store = NH_NEW(struct nh_germ_store, 1);
    pthread_mutex_init(&store->lock, NULL);
    for (int part = 0; part < 2; part++) {
        nh_system_init(&store->kept[part].terms, germ->field, germ->nvars);
        store->kept[part].degree = -1;
    }
    store->constant_count = germ->program ? germ->program->constant_count : 0;
    store->ninputs = germ->program ? germ->program->ninputs : 0;
}

void nh_germ_take_own_program(nh_germ *germ)
{
    struct nh_germ_store *store = germ->store;
    germ->program = &store->own;
    store->constants = nh_program_constants(germ->program, germ->field);
    store->constant_count = germ->program->constant_count;
    store->ninputs = germ->program->ninputs;
}

void nh_germ_from_system(nh_germ *germ, nh_env *env, const nh_system *equations,
                         const nh_system *extras, char *const *names)
{
    *germ = (nh_germ){.nvars = equations->ring.nvars, .names = names, .count = equations->count};
    nh_germ_make_exact(germ, env, equations->ring.field->number_field);
    struct nh_germ_store *store = germ->store;
    nh_program_init(&store->own, germ->field, germ->nvars, germ->nvars);
    for (int part = 0; part < 2; part++) {
        const nh_system *given = part == NH_EQUATIONS ? equations : extras;
        if (given)
            nh_system_map(&store->kept[part].terms, given);
        store->kept[part].degree = NH_ALL_TERMS;
        nh_program_add_system(&store->own, &store->kept[part].terms);
    }
    nh_germ_take_own_program(germ);
}

void nh_germ_clear(nh_germ *germ)
{
    struct nh_germ_store *store = germ->store;
    if (store) {
        if (store->relaxation)
            store->free_relaxation(store->relaxation);
        nh_program_clear(&store->own);
        nh_field_clear(&store->shapes);
    }
    if (store && germ->field) {
        nh_system_clear(&store->kept[NH_EQUATIONS].terms);
        nh_system_clear(&store->kept[NH_EXTRAS].terms);
        nh_scalars_free(germ->field, store->constants, store->constant_count);
        nh_scalars_free(germ->field, store->origin, store->ninputs);
        pthread_mutex_destroy(&store->lock);
        nh_scalars_free(germ->field, germ->point, germ->nvars);
        nh_field_clear(germ->field);
        nh_free(germ->field);
    }
    nh_free(store);
    if (germ->release)
        germ->release(germ->context);
    *germ = (nh_germ){0};
}

bool nh_germ_is_polynomial(const nh_germ *germ)
{
    return nh_germ_degree(germ, -1) != NH_ALL_TERMS;
}

bool nh_germ_is_all_polynomial(const nh_germ *germ)
{
    return nh_program_degree(germ->program, 0, germ->program->output_count) != NH_ALL_TERMS;
}

const void *nh_germ_origin(const nh_germ *germ)
{
    return germ->point ? germ->point : germ->store->origin;
}

slong nh_germ_count(const nh_germ *germ)
{
    return germ->count;
}

slong nh_germ_degree(const nh_germ *germ, slong equation)
{
    return equation < 0 ? nh_program_degree(germ->program, 0, germ->count)
                        : nh_program_degree(germ->program, equation, 1);
}

nh_bounds nh_germ_bounds(const nh_germ *germ, nh_germ_part part, slong degree)
{
    const nh_program *program = germ->program;
    nh_expansion what = {program, program->constants, NULL, 0, germ->count, false};
    if (part == NH_EXTRAS) {
        what.first = germ->count;
        what.count = program->output_count - germ->count;
    }
    const bool moved = part == NH_EQUATIONS || !germ->local_extras;
    if (germ->field) {
        what.constants = germ->store->constants;
        what.origin = moved ? germ->store->origin : NULL;
        return nh_expansion_bounds(&what, germ->field, degree);
    }
    /* Any coordinate may be other than 0, unless the program is in local ones. */
    void *ones = nh_scalars_new(program->field, program->ninputs);
    for (slong k = 0; moved && !germ->store && k < program->ninputs; k++)
        nh_scalar_set_si(program->field, nh_scalar_at(program->field, ones, k), 1);
    what.origin = ones;
    const nh_bounds bounds = nh_expansion_bounds(&what, program->field, degree);
    nh_scalars_free(program->field, ones, program->ninputs);
    return bounds;
}

double nh_germ_size(const nh_germ *germ, slong degree)
{
    return nh_germ_bounds(germ, NH_EQUATIONS, degree).terms;
}

slong nh_germ_height(const nh_germ *germ)
{
    if (!germ->field)
        return germ->height;
    const double bits = fmax(nh_germ_bounds(germ, NH_EQUATIONS, NH_ALL_TERMS).bits,
                             nh_germ_bounds(germ, NH_EXTRAS, NH_ALL_TERMS).bits);
    return (slong)fmin(bits, NH_MAX_NUMBER_BITS) + 1;
}

uint64_t nh_germ_fingerprint(const nh_germ *germ)
{
    const nh_program *program = germ->program;
    uint64_t hash = 0;
    for (slong k = 0; k < program->constant_count; k++)
        hash = nh_scalar_hash(program->field, nh_scalar_at(program->field, program->constants, k),
                              hash);
    for (slong v = 0; germ->point && v < germ->nvars; v++)
        hash = nh_scalar_hash(germ->field, nh_scalar_at(germ->field, germ->point, v), hash);
    for (const nh_operand *a = program->operands; a < program->operands + program->operand_count;
         a++)
        hash = nh_random(&hash) + ((uint64_t)a->constant << 40) + ((uint64_t)a->left << 20) +
               2 * (uint64_t)a->right + (uint64_t)a->subtract;
    for (slong k = 0; k < program->step_count; k++)
        hash = nh_random(&hash) + (uint64_t)program->steps[k].exponent +
               program->steps[k].function.kind;
    return hash;
}
