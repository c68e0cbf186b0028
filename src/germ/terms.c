/* A germ's terms, and its values in other algebras. */
#include "germ/store.h"

#define GUARD_BITS 32

/* What was too large to compute may not be needed, so it leaves a partial result. */
static nh_status as_limit(nh_status status)
{
    return status == NH_EINPUT ? NH_ELIMIT : status;
}

static void bind_exact(nh_evaluator *evaluator, const nh_germ *germ, nh_field *field)
{
    const nh_program *program = germ->program;
    *evaluator = (nh_evaluator){
        .program = program,
        .field = field,
        .nvars = germ->nvars,
        .count = germ->count,
        .constants =
            nh_scalars_map(field, germ->field, germ->store->constants, program->constant_count),
        .origin = nh_scalars_map(field, germ->field, germ->store->origin, program->ninputs)};
}

nh_status nh_germ_expand(nh_system *terms, const nh_germ *germ, nh_germ_part part, slong degree)
{
    nh_expansion what = {germ->program, germ->store->constants, germ->store->origin, 0, germ->count,
                         true};
    if (part == NH_EXTRAS) {
        what.first = germ->count;
        what.count = germ->program->output_count - germ->count;
    }
    if (what.count == 0)
        return NH_OK;
    nh_evaluator images = {0};
    if (terms->ring.field->kind != germ->field->kind) {
        bind_exact(&images, germ, terms->ring.field);
        what.constants = images.constants;
        what.origin = images.origin;
    }
    if (part == NH_EXTRAS && germ->local_extras)
        what.origin = NULL;
    const nh_status status = nh_expand(terms, &what, degree);
    nh_evaluator_clear(&images);
    return status;
}

/* With the lock held. The work is done in a field of this thread's. */
static nh_status keep_locked(const nh_germ *germ, nh_env *env, nh_germ_part part, slong degree)
{
    const nh_program *program = germ->program;
    if (degree >= (part == NH_EQUATIONS ? nh_germ_degree(germ, -1)
                                        : nh_program_degree(program, germ->count,
                                                            program->output_count - germ->count)))
        degree = NH_ALL_TERMS;
    if (germ->store->kept[part].degree >= degree)
        return NH_OK;
    nh_field field;
    nh_field_init_exact(&field, env, germ->field->number_field);
    nh_system terms, *kept = &germ->store->kept[part].terms;
    nh_system_init(&terms, &field, germ->nvars);
    const nh_status status = nh_germ_expand(&terms, germ, part, degree);
    if (status == NH_OK) {
        nh_system_clear(kept);
        terms.ring = kept->ring;
        *kept = terms;
        germ->store->kept[part].degree = degree;
    } else {
        nh_system_clear(&terms);
    }
    nh_field_clear(&field);
    return status;
}

nh_status nh_germ_keep(const nh_germ *germ, nh_env *env, nh_germ_part part, slong degree)
{
    pthread_mutex_lock(&germ->store->lock);
    const nh_status status = keep_locked(germ, env, part, degree);
    pthread_mutex_unlock(&germ->store->lock);
    return status;
}

static nh_status map_terms(nh_system *terms, const nh_system *exact, slong degree)
{
    for (const nh_poly *f = exact->polys; f < exact->polys + exact->count; f++) {
        nh_poly *image = nh_system_push(terms);
        if (degree != NH_ALL_TERMS)
            nh_poly_slice(exact->ring, image, f, 0, degree);
        nh_poly cut = *image;
        *image = (nh_poly){0};
        nh_poly_map(terms->ring, image, exact->ring.field, degree == NH_ALL_TERMS ? f : &cut);
        nh_poly_clear(exact->ring, &cut);
    }
    return terms->ring.field->status;
}

/* An inexact field gets rounded exact terms, so that zeros are true ones. What a field's work
 * comes to must not depend on what another thread had kept, so only the result counts. */
static nh_status exact_terms(nh_system *terms, const nh_germ *germ, nh_germ_part part, slong degree)
{
    nh_field *field = terms->ring.field;
    struct nh_germ_store *store = germ->store;
    const slong work = field->work;
    nh_status status = NH_OK;
    if (store->kept[part].degree == NH_ALL_TERMS) {
        status = map_terms(terms, &store->kept[part].terms, degree);
    } else if (field->kind == NH_FIELD_MODULAR) {
        status = nh_germ_expand(terms, germ, part, degree);
    } else {
        pthread_mutex_lock(&store->lock);
        status = keep_locked(germ, field->env, part, degree);
        if (status == NH_OK)
            status = map_terms(terms, &store->kept[part].terms, degree);
        pthread_mutex_unlock(&store->lock);
    }
    /* Series modulo a prime are never kept, and may cost far more than what is left of them. */
    if (field->kind != NH_FIELD_MODULAR || nh_germ_is_polynomial(germ))
        field->work = work;
    for (slong k = 0; k < terms->count; k++)
        field->work += terms->polys[k].length;
    return status;
}

static void cut_above(nh_system *system, slong degree)
{
    for (slong k = 0; system && k < system->count; k++)
        if (nh_poly_degree(system->ring, system->polys + k) > degree)
            nh_poly_slice(system->ring, system->polys + k, system->polys + k, 0, degree);
}

/* A truncation must never pass for the function. */
static nh_status check_finite(const nh_germ *germ, nh_env *env, bool extras, slong degree)
{
    if (degree != NH_ALL_TERMS ||
        (extras ? nh_germ_is_all_polynomial : nh_germ_is_polynomial)(germ))
        return NH_OK;
    return nh_fail(env, NH_ELIMIT, "this needs all the terms, and so takes only polynomials");
}

nh_status nh_germ_terms(nh_system *equations, nh_system *extras, const nh_germ *germ,
                        nh_field *field, slong degree)
{
    nh_system_init(equations, field, germ->nvars);
    if (extras)
        nh_system_init(extras, field, germ->nvars);
    NH_TRY(check_finite(germ, field->env, extras, degree));
    if (germ->field) {
        NH_TRY(as_limit(exact_terms(equations, germ, NH_EQUATIONS, degree)));
        return extras ? as_limit(exact_terms(extras, germ, NH_EXTRAS, degree)) : NH_OK;
    }
    NH_TRY(as_limit(germ->fill(equations, extras, degree, germ->context)));
    cut_above(equations, degree);
    cut_above(extras, degree);
    return field->status;
}

nh_status nh_germ_whole(const nh_system **equations, const nh_system **extras, const nh_germ *germ)
{
    NH_TRY(check_finite(germ, germ->field->env, extras, NH_ALL_TERMS));
    const nh_system **results[] = {equations, extras};
    for (nh_germ_part part = NH_EQUATIONS; part <= NH_EXTRAS; part++) {
        if (!results[part])
            continue;
        NH_TRY(as_limit(nh_germ_keep(germ, germ->field->env, part, NH_ALL_TERMS)));
        *results[part] = &germ->store->kept[part].terms;
    }
    return NH_OK;
}

static nh_status bind_balls(nh_evaluator *evaluator, const nh_germ *germ)
{
    const nh_program *program = evaluator->program = germ->program;
    nh_field *field = evaluator->field;
    evaluator->constants = nh_program_constants(program, field);
    evaluator->origin = nh_scalars_new(field, program->ninputs);
    acb_ptr inputs = _acb_vec_init(program->ninputs + 1);
    const nh_status status =
        germ->enclose(inputs, field->env, field->prec + GUARD_BITS, germ->context);
    for (slong k = 0; k < program->ninputs && status == NH_OK; k++)
        field->ops->set_acb(field, nh_scalar_at(field, evaluator->origin, k), inputs + k);
    _acb_vec_clear(inputs, program->ninputs + 1);
    return status;
}

static nh_status bind_terms(nh_evaluator *evaluator, const nh_germ *germ, slong degree)
{
    nh_field *field = evaluator->field;
    nh_system terms;
    const nh_status status = nh_germ_terms(&terms, NULL, germ, field, degree);
    evaluator->program = evaluator->own = NH_NEW(nh_program, 1);
    evaluator->count = terms.count;
    nh_program_init(evaluator->own, field, germ->nvars, germ->nvars);
    nh_program_add_system(evaluator->own, &terms);
    evaluator->constants = nh_program_constants(evaluator->own, field);
    evaluator->origin = nh_scalars_new(field, germ->nvars);
    nh_system_clear(&terms);
    return status;
}

nh_status nh_evaluator_init(nh_evaluator *evaluator, const nh_germ *germ, nh_field *field,
                            slong degree)
{
    *evaluator = (nh_evaluator){.field = field, .nvars = germ->nvars, .count = germ->count};
    if (germ->field)
        bind_exact(evaluator, germ, field);
    else
        NH_TRY(germ->enclose ? bind_balls(evaluator, germ) : bind_terms(evaluator, germ, degree));
    return field->status;
}

void nh_evaluator_clear(nh_evaluator *evaluator)
{
    if (evaluator->program) {
        nh_scalars_free(evaluator->field, evaluator->constants, evaluator->program->constant_count);
        nh_scalars_free(evaluator->field, evaluator->origin, evaluator->program->ninputs);
    }
    if (evaluator->own)
        nh_program_clear(evaluator->own);
    nh_free(evaluator->own);
    *evaluator = (nh_evaluator){0};
}

nh_status nh_evaluate(void *values, const nh_evaluator *evaluator, const nh_algebra *algebra,
                      const void *offsets)
{
    const nh_field *field = evaluator->field;
    const slong ninputs = evaluator->program->ninputs;
    void *inputs = nh_elements_new(algebra, ninputs);
    nh_status status = NH_OK;
    for (slong k = 0; k < ninputs && status == NH_OK; k++) {
        nh_product parts[2] = {{.scalar = nh_scalar_at(field, evaluator->origin, k)}};
        slong count = !field->ops->is_zero(field, parts[0].scalar);
        if (k < evaluator->nvars)
            parts[count++] = (nh_product){.left = nh_element_at(algebra, offsets, k)};
        status = nh_algebra_sum(algebra, nh_element_at(algebra, inputs, k), parts, count);
    }
    if (status == NH_OK)
        status = nh_program_run(values, evaluator->program, 0, evaluator->count, algebra, field,
                                evaluator->constants, inputs);
    nh_elements_free(algebra, inputs, ninputs);
    return as_limit(status == NH_OK ? field->status : status);
}

nh_status nh_germ_substitute(nh_system *values, const nh_germ *germ, const nh_system *map,
                             slong degree)
{
    nh_field *field = map->ring.field;
    nh_system_init(values, field, map->ring.nvars);
    nh_evaluator evaluator;
    nh_status status = nh_evaluator_init(&evaluator, germ, field, degree);
    nh_series_ring ring;
    nh_series_ring_init(&ring, map->ring, degree);
    const slong count = germ->nvars + evaluator.count;
    nh_vec *offsets = NH_NEW(nh_vec, count), *results = offsets + germ->nvars;
    bool at_point = true;
    for (slong v = 0; v < germ->nvars; v++) {
        nh_series_from_poly(offsets + v, &ring, map->polys + v);
        at_point &= !nh_vec_find(field, offsets + v, 0);
    }
    if (status == NH_OK)
        status = nh_evaluate(results, &evaluator, &ring.algebra, offsets);
    for (slong k = 0; k < evaluator.count && status == NH_OK; k++) {
        nh_poly *value = nh_system_push(values);
        nh_series_to_poly(value, &ring, results + k);
        /* The point is a zero, whatever rounding has left. */
        if (!nh_field_is_exact(field) && at_point && nh_poly_order(values->ring, value) == 0)
            nh_poly_slice(values->ring, value, value, 1, degree);
    }
    nh_vecs_free(field, offsets, count);
    nh_series_ring_clear(&ring);
    nh_evaluator_clear(&evaluator);
    return status;
}
