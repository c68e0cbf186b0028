#include "solve/precision.h"

nh_ladder nh_ladder_start(const nh_env *env, const nh_germ *germ, slong least_prec)
{
    const nh_options *options = env->options;
    const slong needed = nh_germ_height(germ) + NH_MARGIN_BITS;
    const slong wanted = FLINT_MAX(FLINT_MAX(options->prec, least_prec), needed);
    const slong whole_limbs = (wanted + 63) / 64 * 64;
    return (nh_ladder){FLINT_MIN(whole_limbs, options->max_prec), 0, germ->init_field != NULL};
}

nh_status nh_ladder_double(nh_ladder *ladder, nh_env *env, const char *why)
{
    if (ladder->coarse_data && ladder->doublings > 0)
        return nh_fail(env, NH_UNDECIDED,
                       "%s at this tolerance, whatever the precision; give more digits", why);
    const slong most = env->options->max_prec;
    if (ladder->prec >= most)
        return nh_fail(env, NH_UNDECIDED, "%s at %ld bits, the most allowed; raise --max-prec", why,
                       most);
    const slong doubled = FLINT_MIN(2 * ladder->prec, most);
    nh_trace(env, "%s at %ld bits: doubling to %ld", why, ladder->prec, doubled);
    ladder->prec = doubled;
    ladder->doublings++;
    return NH_OK;
}

void nh_ladder_field(nh_field *field, const nh_ladder *ladder, nh_env *env, const nh_germ *germ)
{
    if (germ->init_field)
        germ->init_field(field, env, ladder->prec, germ->context);
    else
        nh_field_init_floating(field, env, ladder->prec);
}
