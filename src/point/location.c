#include "point/location.h"

void nh_location_clear(nh_location *location)
{
    nh_germ_clear(&location->germ);
    if (location->found)
        nh_identification_clear(location->found);
    nh_free(location->found);
    nh_free(location->tolerance);
    *location = (nh_location){0};
}

nh_zero *nh_location_zero(const nh_location *location)
{
    nh_zero *zero = &location->found->finding.zero;
    return zero->position ? zero : NULL;
}

nh_status nh_location_enclose(acb_ptr balls, nh_env *env, const nh_location *location, slong bits)
{
    const nh_germ *germ = &location->germ;
    nh_zero *zero = nh_location_zero(location);
    const slong n = location->point->nvars;
    if (germ->point) {
        for (slong i = 0; i < n; i++)
            nh_scalar_get_acb(germ->field, balls + i, nh_scalar_at(germ->field, germ->point, i),
                              bits);
        return NH_OK;
    }
    if (!zero)
        return nh_exprs_get_acb(balls, env, location->point->coordinates, n, bits);
    if (zero->accuracy > 0)
        NH_TRY(nh_sharpen(zero, &location->found->chart, bits));
    nh_zero_balls(balls, zero, &location->found->chart, 0);
    return NH_OK;
}
