#include "certificate/original.h"

#include "poly/spelling.h"

nh_status nh_original_equations(nh_system *original, const nh_germ *germ)
{
    nh_field *field = germ->field;
    nh_system_init(original, field, germ->nvars);
    if (!nh_germ_is_polynomial(germ))
        return nh_fail(field->env, NH_ELIMIT, "the equations are not polynomials");
    nh_evaluator at;
    nh_status status = nh_evaluator_init(&at, germ, field, NH_ALL_TERMS);
    for (slong i = 0; i < germ->nvars; i++)
        nh_scalar_set_si(field, nh_scalar_at(field, at.origin, i), 0);
    const nh_expansion what = {at.program, at.constants, at.origin, 0, at.count, true};
    if (status == NH_OK)
        status = nh_expand(original, &what, NH_ALL_TERMS);
    for (slong i = 0; i < original->count; i++)
        nh_sort_for_reading(original->ring, original->polys + i);
    nh_evaluator_clear(&at);
    return status == NH_EINPUT ? NH_ELIMIT : status;
}
