/* Bayer and Stillman: in the reverse lexicographic order, a homogeneous Groebner basis divided by
 * all it holds of the last variable is one of the saturation by that variable. */
#include "invariant/colon.h"

#include "dual/lift.h"
#include "monomial/ideal.h"
#include "poly/span.h"

/* Replaces the last variable of f by `form`, by Horner's rule. */
static void substitute_last(nh_ring ring, nh_poly *f, const nh_poly *form)
{
    const slong last = ring.nvars - 1;
    slong top = 0;
    for (slong term = 0; term < f->length; term++)
        top = FLINT_MAX(top, nh_poly_monomial(ring, f, term)[last]);
    nh_poly result = {0};
    for (slong power = top; power >= 0 && nh_field_status(ring.field) == NH_OK; power--) {
        nh_poly_mul(ring, &result, &result, form);
        for (slong term = 0; term < f->length; term++) {
            if (nh_poly_monomial(ring, f, term)[last] != power)
                continue;
            ring.field->ops->set(ring.field,
                                 nh_poly_push(ring, &result, nh_poly_monomial(ring, f, term)),
                                 nh_poly_coeff(ring, f, term));
            result.exps[result.length * ring.nvars - 1] = 0;
        }
        nh_poly_collect(ring, &result);
    }
    nh_poly_clear(ring, f);
    *f = result;
}

static void change_coordinates(nh_system *system, const fmpq *slopes)
{
    const nh_ring ring = system->ring;
    nh_poly old_last = {0};
    nh_exp *variable = NH_NEW(nh_exp, ring.nvars);
    for (slong i = 0; i < ring.nvars; i++) {
        variable[i] = 1;
        void *coefficient = nh_poly_push(ring, &old_last, variable);
        variable[i] = 0;
        if (i + 1 < ring.nvars) {
            ring.field->ops->set_fmpq(ring.field, coefficient, slopes + i);
            ring.field->ops->neg(ring.field, coefficient, coefficient);
        } else
            nh_scalar_set_si(ring.field, coefficient, 1);
    }
    nh_poly_collect(ring, &old_last);
    for (slong k = 0; k < system->count; k++)
        substitute_last(ring, system->polys + k, &old_last);
    nh_free(variable);
    nh_poly_clear(ring, &old_last);
}

static void swap_with_last(nh_system *system, slong variable)
{
    const slong nvars = system->ring.nvars;
    for (slong k = 0; k < system->count; k++)
        for (slong term = 0; term < system->polys[k].length; term++) {
            nh_exp *m = system->polys[k].exps + term * nvars;
            const nh_exp held = m[variable];
            m[variable] = m[nvars - 1];
            m[nvars - 1] = held;
        }
}

/* Initialises the Groebner basis of the homogenized equations, with `variable` and the homogenizing
 * one exchanged. */
static nh_status basis_ending_with(nh_system *basis, const nh_system *equations, slong variable)
{
    nh_system homogenized;
    nh_system_homogenize(&homogenized, equations);
    swap_with_last(&homogenized, variable);
    const nh_ring ring = homogenized.ring;
    nh_system_init(basis, ring.field, ring.nvars);
    const nh_status status =
        nh_homogeneous_basis(basis, &homogenized, (nh_order){ring.nvars, NH_TIE_REVLEX, false});
    nh_system_clear(&homogenized);
    return status;
}

/* Appends the elements that division changes, less those that the rest make redundant. */
static void divide_by_last(nh_system *divided, nh_system *basis)
{
    const nh_ring ring = basis->ring;
    const slong last = ring.nvars - 1;
    bool *changed = NH_NEW(bool, basis->count);
    for (slong k = 0; k < basis->count; k++) {
        nh_poly *g = basis->polys + k;
        const nh_exp power = g->exps[last];
        changed[k] = power > 0;
        for (slong term = 0; term < g->length; term++)
            g->exps[term * ring.nvars + last] -= power;
    }
    nh_monomials leads;
    nh_system_leads(&leads, basis);
    nh_ideal_minimalize(&leads);
    for (slong k = 0; k < basis->count; k++)
        if (changed[k] && nh_monomials_find(&leads, basis->polys[k].exps) >= 0)
            nh_poly_set(ring, nh_system_push(divided), basis->polys + k);
    nh_monomials_clear(&leads);
    nh_free(changed);
}

nh_status nh_saturate(nh_system *saturation, const nh_system *equations, const fmpq *slopes)
{
    const nh_ring ring = equations->ring;
    nh_system_append_vanishing(saturation, equations);
    change_coordinates(saturation, slopes);
    NH_TRY(nh_field_status(ring.field));

    nh_system basis, divided;
    nh_system_init(&divided, ring.field, ring.nvars + 1);
    const nh_status status = basis_ending_with(&basis, saturation, ring.nvars - 1);
    if (status == NH_OK)
        divide_by_last(&divided, &basis);
    swap_with_last(&divided, ring.nvars - 1);
    for (slong k = 0; k < divided.count; k++)
        nh_poly_dehomogenize(ring, nh_system_push(saturation), divided.polys + k);
    nh_system_clear(&divided);
    nh_system_clear(&basis);
    return status;
}

nh_status nh_saturation_index(slong *index, const nh_system *equations, slong variable)
{
    nh_system basis;
    const nh_status status = basis_ending_with(&basis, equations, variable);
    *index = 0;
    for (slong k = 0; k < basis.count; k++)
        *index = FLINT_MAX(*index, basis.polys[k].exps[equations->ring.nvars]);
    nh_system_clear(&basis);
    return status;
}
