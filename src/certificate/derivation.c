/* Buchberger's algorithm runs modulo a prime, and its steps are then retraced in exact arithmetic,
 * where each division is written down as a combination of earlier elements. */
#include "certificate/derivation.h"

#include <math.h>

#include "certificate/write.h"
#include "poly/span.h"

#define WORK_OF_A_TERM 10

typedef struct {
    nh_system elements; /* the generators, and then the monic remainders; lead term first */
    nh_monomials monomials;
    nh_poly dividend;    /* term k has monomial k of those, and may be zero */
    nh_poly combination; /* whose value the dividend is */
    nh_exp *shift, *product;
    void *scalar, *term;
} retracing;

static nh_ring tagged_ring(const retracing *run)
{
    return (nh_ring){run->elements.ring.field, run->elements.ring.nvars + 1};
}

static void *coefficient_of(retracing *run, const nh_exp *m)
{
    const slong number = nh_monomials_add(&run->monomials, m);
    return number < run->dividend.length ? nh_poly_coeff(run->elements.ring, &run->dividend, number)
                                         : nh_poly_push(run->elements.ring, &run->dividend, m);
}

/* Adds the scalar times the multiple of an element that leads with `lead`. */
static nh_status add_multiple(retracing *run, slong element, const nh_exp *lead)
{
    const nh_ring ring = run->elements.ring;
    nh_field *field = ring.field;
    const nh_poly *g = run->elements.polys + element;
    if (field->ops->is_zero(field, run->scalar))
        return NH_OK;
    for (slong v = 0; v < ring.nvars; v++)
        run->shift[v] = lead[v] - g->exps[v];
    run->shift[ring.nvars] = (nh_exp)element;
    field->ops->set(field, nh_poly_push(tagged_ring(run), &run->combination, run->shift),
                    run->scalar);
    for (slong t = 0; t < g->length; t++) {
        for (slong v = 0; v < ring.nvars; v++)
            run->product[v] = run->shift[v] + nh_poly_monomial(ring, g, t)[v];
        void *sum = coefficient_of(run, run->product);
        field->ops->mul(field, run->term, run->scalar, nh_poly_coeff(ring, g, t));
        field->ops->add(field, sum, sum, run->term);
    }
    return nh_field_charge(field, WORK_OF_A_TERM * (double)g->length);
}

/* As the verifier does, it takes a monomial times a unit for the monomial. */
static void admit(retracing *run, nh_poly *f)
{
    const nh_ring ring = run->elements.ring;
    bool multiple = true;
    for (slong t = 1; t < f->length && multiple; t++)
        multiple = nh_monomial_divides(f->exps, nh_poly_monomial(ring, f, t), ring.nvars);
    if (multiple)
        nh_poly_push_monomial(ring, nh_system_push(&run->elements), f->exps);
    else
        nh_poly_set(ring, nh_system_push(&run->elements), f);
}

/* `lead` is the remainder's modulo the prime, or NULL where that is zero. */
static nh_status end_division(retracing *run, nh_draft *draft, const nh_exp *lead)
{
    const nh_ring ring = run->elements.ring;
    nh_poly *f = &run->dividend;
    nh_poly_collect(ring, f);
    nh_poly_sort(ring, f, nh_local_order(ring));
    if (lead ? f->length == 0 || memcmp(f->exps, lead, (size_t)ring.nvars * sizeof *lead) != 0
             : f->length > 0)
        return NH_RETRY;
    if (lead) {
        ring.field->ops->inv(ring.field, run->scalar, f->coeffs);
        nh_poly_scale(ring, f, f, run->scalar);
        nh_poly_scale(tagged_ring(run), &run->combination, &run->combination, run->scalar);
        admit(run, f);
    }
    nh_json_push(nh_json_get(draft->object, lead ? "elements" : "syzygies"),
                 nh_certificate_combination(tagged_ring(run), &run->combination, draft->names));
    nh_poly_clear(tagged_ring(run), &run->combination);
    nh_poly_clear(ring, f);
    nh_monomials_clear(&run->monomials);
    return nh_field_status(ring.field);
}

static nh_status retrace(nh_draft *draft, const nh_system *generators, const nh_completion *modular)
{
    const nh_ring ring = generators->ring;
    const slong n = ring.nvars;
    nh_exp *m = NH_NEW(nh_exp, 3 * n + 1);
    void *scalars = nh_scalars_new(ring.field, 2);
    retracing run = {.elements = {.ring = ring},
                     .monomials = {.nvars = n},
                     .product = m + n,
                     .shift = m + 2 * n,
                     .scalar = scalars,
                     .term = nh_scalar_at(ring.field, scalars, 1)};
    for (slong k = 0; k < generators->count; k++) {
        nh_poly_set(ring, &run.dividend, generators->polys + k);
        nh_poly_sort(ring, &run.dividend, nh_local_order(ring));
        admit(&run, &run.dividend);
    }
    nh_poly_clear(ring, &run.dividend);
    nh_status status = NH_OK;
    for (slong i = 0; i < modular->log_count && status == NH_OK; i++) {
        const nh_division_step step = modular->log[i];
        if (step.kind != NH_DIVISION_GENERATOR && step.kind != NH_DIVISION_ZERO)
            nh_table_get_exponents(m, &modular->elements.table, step.monomial);
        if (step.kind == NH_DIVISION_CANCEL)
            ring.field->ops->neg(ring.field, run.scalar, coefficient_of(&run, m));
        else
            nh_scalar_set_si(ring.field, run.scalar, 1);
        if (step.kind == NH_DIVISION_GENERATOR)
            status = add_multiple(&run, step.number, run.elements.polys[step.number].exps);
        else if (step.kind == NH_DIVISION_MULTIPLE || step.kind == NH_DIVISION_CANCEL)
            status = add_multiple(&run, generators->count + step.number, m);
        else
            status = end_division(&run, draft, step.kind == NH_DIVISION_KEEP ? m : NULL);
    }
    nh_poly_clear(tagged_ring(&run), &run.combination);
    nh_poly_clear(ring, &run.dividend);
    nh_monomials_clear(&run.monomials);
    nh_system_clear(&run.elements);
    nh_scalars_free(ring.field, scalars, 2);
    nh_free(m);
    return status;
}

nh_status nh_witness_buchberger(nh_draft *draft, const nh_system *generators, nh_rule rule)
{
    nh_field modular;
    uint64_t seed = nh_system_fingerprint(generators);
    nh_field_init_modular(&modular, generators->ring.field->env, generators->ring.field, &seed);
    nh_system images = {.ring = {&modular, generators->ring.nvars}};
    nh_status status = nh_system_map(&images, generators);
    nh_draft_set_kind(draft, "buchberger");
    nh_json_set(draft->object, "elements", nh_json_new(NH_JSON_ARRAY));
    nh_json_set(draft->object, "syzygies", nh_json_new(NH_JSON_ARRAY));
    if (status == NH_OK) {
        nh_completion run;
        nh_completion_init(&run, &images, rule, NH_NO_CUT);
        run.logs = true;
        status = nh_completion_run(&run, HUGE_VAL);
        if (status == NH_OK)
            status = retrace(draft, generators, &run);
        nh_completion_clear(&run);
    }
    nh_system_clear(&images);
    nh_field_clear(&modular);
    return status;
}
