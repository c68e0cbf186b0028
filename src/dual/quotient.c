#include "dual/quotient.h"

#include "monomial/ideal.h"
#include "poly/span.h"

void nh_quotient_init(nh_quotient *quotient, const nh_system *system, nh_order order)
{
    *quotient = (nh_quotient){system->ring, order, nh_staircase_new(system, order), {0}, false};
    nh_monomials_init(&quotient->standard, order.nvars);
    nh_exp *one = NH_NEW(nh_exp, order.nvars);
    nh_monomials_add(&quotient->standard, one);
    nh_free(one);
}

void nh_quotient_clear(nh_quotient *quotient)
{
    nh_staircase_free(quotient->staircase);
    nh_monomials_clear(&quotient->standard);
}

nh_status nh_quotient_raise(nh_quotient *quotient, slong degree)
{
    while (!quotient->whole && nh_staircase_degree(quotient->staircase) < degree) {
        const slong known = quotient->standard.count;
        NH_TRY(nh_staircase_extend(quotient->staircase));
        NH_TRY(nh_ideal_standard(&quotient->standard, quotient->ring.field->env,
                                 nh_staircase_corners(quotient->staircase),
                                 nh_staircase_degree(quotient->staircase), quotient->order));
        quotient->whole = quotient->standard.count == known;
    }
    return NH_OK;
}

nh_status nh_quotient_product(nh_vec *product, nh_quotient *quotient, const nh_poly *g,
                              const nh_exp *monomial)
{
    const nh_ring ring = quotient->ring;
    nh_poly f = {0}, normal_form = {0};
    nh_poly_push_monomial(ring, &f, monomial);
    if (g)
        nh_poly_mul(ring, &f, &f, g);
    const nh_status status = nh_staircase_normal_form(&normal_form, quotient->staircase, &f);
    if (status == NH_OK)
        nh_poly_to_vec(ring, product, &normal_form, &quotient->standard);
    nh_poly_clear(ring, &normal_form);
    nh_poly_clear(ring, &f);
    return status;
}

/* The dual basis, as it grows by degree. */
typedef struct {
    nh_system functionals; /* lead term last */
    slong terms_left;
} dual_space;

/* The value of functional k on a monomial is coordinate k of that monomial. Adds to `next` the
 * multiples of those that are not zero, since no other monomial of the next degree can matter. */
static nh_status add_terms(dual_space *space, nh_monomials *next, nh_quotient *quotient,
                           const nh_exp *monomial)
{
    const nh_ring ring = quotient->ring;
    nh_vec values = {0};
    const nh_status status = nh_quotient_product(&values, quotient, NULL, monomial);
    for (slong k = 0; k < values.length; k++)
        ring.field->ops->set(
            ring.field, nh_poly_push(ring, space->functionals.polys + values.index[k], monomial),
            nh_vec_value(ring.field, &values, k));
    space->terms_left -= values.length;

    nh_exp *multiple = NH_NEW(nh_exp, ring.nvars);
    memcpy(multiple, monomial, (size_t)ring.nvars * sizeof *multiple);
    for (slong i = ring.nvars - 1; i >= 0 && values.length > 0; i--) {
        multiple[i]++;
        nh_monomials_add(next, multiple);
        if (--multiple[i] > 0)
            break;
    }
    nh_free(multiple);
    nh_vec_clear(ring.field, &values);
    return status == NH_OK ? nh_field_status(ring.field) : status;
}

/* Replaces the monomials of one degree by those of the next. */
static nh_status add_degree(dual_space *space, nh_monomials *layer, nh_quotient *quotient)
{
    nh_monomials next;
    nh_monomials_init(&next, layer->nvars);
    slong *ranking = nh_monomials_ranking(layer, quotient->order);
    nh_status status = NH_OK;
    for (slong k = 0; k < layer->count && status == NH_OK && space->terms_left >= 0; k++)
        status = add_terms(space, &next, quotient, nh_monomials_at(layer, ranking[k]));
    nh_free(ranking);
    nh_monomials_clear(layer);
    *layer = next;
    return status;
}

nh_status nh_quotient_dual(nh_system *basis, nh_quotient *quotient, slong most_terms)
{
    const nh_ring ring = quotient->ring;
    dual_space space = {.terms_left = most_terms};
    nh_system_init(&space.functionals, ring.field, ring.nvars);
    for (slong k = 0; k < quotient->standard.count; k++)
        nh_system_push(&space.functionals);
    nh_monomials layer;
    nh_monomials_init(&layer, ring.nvars);
    nh_monomials_add(&layer, nh_monomials_at(&quotient->standard, 0));

    const slong top = nh_monomials_top_degree(&quotient->standard);
    nh_status status = NH_OK;
    for (slong degree = 0; degree <= top && status == NH_OK; degree++)
        status = add_degree(&space, &layer, quotient);
    for (slong k = 0; k < space.functionals.count && status == NH_OK && space.terms_left >= 0;
         k++) {
        nh_poly *functional = nh_system_push(basis);
        *functional = space.functionals.polys[k];
        space.functionals.polys[k] = (nh_poly){0};
        nh_poly_reverse(ring, functional);
    }
    nh_monomials_clear(&layer);
    nh_system_clear(&space.functionals);
    return status;
}
