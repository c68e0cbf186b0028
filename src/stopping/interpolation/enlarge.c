#include "stopping/interpolation/enlarge.h"

#include "dual/lift.h"
#include "poly/span.h"

/* The equations on the linear space of `forms`. They are never multiplied out off that space. */
static nh_status append_restricted(nh_system *generators, const nh_germ *germ, nh_staircase *forms)
{
    const nh_ring ring = generators->ring;
    nh_system map, values = {0};
    nh_system_init(&map, ring.field, ring.nvars);
    nh_exp *variable = NH_NEW(nh_exp, ring.nvars);
    nh_status status = NH_OK;
    for (slong i = 0; i < ring.nvars && status == NH_OK; variable[i++] = 0) {
        nh_poly *image = nh_system_push(&map);
        variable[i] = 1;
        nh_poly_push_monomial(ring, image, variable);
        status = nh_staircase_normal_form(image, forms, image);
    }
    if (status == NH_OK)
        status = nh_germ_substitute(&values, germ, &map, NH_ALL_TERMS);
    nh_system_append_vanishing(generators, &values);
    nh_free(variable);
    nh_system_clear(&values);
    nh_system_clear(&map);
    return status;
}

nh_status nh_enlarge_ideal(nh_system *generators, slong *own, const nh_germ *germ,
                           const nh_system *component)
{
    const nh_ring ring = component->ring;
    nh_system linear, others;
    nh_system_init(&linear, ring.field, ring.nvars);
    nh_system_init(&others, ring.field, ring.nvars);
    slong highest = 1;
    for (slong k = 0; k < component->count; k++) {
        const slong degree = nh_poly_degree(ring, component->polys + k);
        nh_poly_set(ring, nh_system_push(degree == 1 ? &linear : &others), component->polys + k);
        highest = FLINT_MAX(highest, degree);
    }
    nh_staircase *forms = NULL;
    nh_status status = nh_staircase_reach(&forms, &linear, nh_local_order(ring), highest);
    for (slong k = 0; status == NH_OK && k < nh_staircase_corners(forms)->count; k++)
        nh_staircase_element(nh_system_push(generators), forms, k);
    for (slong k = 0; status == NH_OK && k < others.count; k++)
        status = nh_staircase_normal_form(others.polys + k, forms, others.polys + k);
    nh_system_append_vanishing(generators, &others);
    *own = generators->count;
    if (status == NH_OK)
        status = append_restricted(generators, germ, forms);
    nh_staircase_free(forms);
    nh_system_clear(&others);
    nh_system_clear(&linear);
    return status;
}
