#include "certificate/original.h"

static void sort_for_reading(nh_ring ring, nh_poly *f)
{
    nh_poly_sort(ring, f, (nh_order){ring.nvars, NH_TIE_LEX, false});
    nh_poly sorted = {0};
    for (slong end = f->length, start = end; end > 0; end = start) {
        const slong degree = nh_monomial_degree(nh_poly_monomial(ring, f, end - 1), ring.nvars);
        while (start > 0 &&
               nh_monomial_degree(nh_poly_monomial(ring, f, start - 1), ring.nvars) == degree)
            start--;
        for (slong term = start; term < end; term++) {
            void *coefficient = nh_poly_push(ring, &sorted, nh_poly_monomial(ring, f, term));
            ring.field->ops->set(ring.field, coefficient, nh_poly_coeff(ring, f, term));
        }
    }
    nh_poly_clear(ring, f);
    *f = sorted;
}

nh_status nh_original_equations(nh_system *original, const nh_germ *germ)
{
    nh_field *field = germ->field;
    nh_system_init(original, field, germ->nvars);
    const nh_system *local = NULL;
    NH_TRY(nh_germ_whole(&local, NULL, germ));
    void *back = nh_scalars_new(field, germ->nvars);
    for (slong i = 0; i < germ->nvars; i++)
        field->ops->neg(field, nh_scalar_at(field, back, i), nh_scalar_at(field, germ->point, i));
    const nh_status status = nh_system_shift(original, local, back, NH_ALL_TERMS);
    for (slong i = 0; i < original->count; i++)
        sort_for_reading(original->ring, original->polys + i);
    nh_scalars_free(field, back, germ->nvars);
    return status;
}
