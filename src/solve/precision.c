#include "solve/precision.h"

#include "stopping/staircases.h"

/* Of the terms that a run starts with. */
static slong height_of(const nh_germ *germ)
{
    if (!germ->field)
        return nh_germ_height(germ);
    nh_system equations, extras;
    const nh_status status =
        nh_germ_terms(&equations, &extras, germ, germ->field, nh_first_terms_degree(germ));
    const slong height = FLINT_MAX(nh_system_height(&equations), nh_system_height(&extras));
    nh_system_clear(&equations);
    nh_system_clear(&extras);
    return status == NH_OK ? height : nh_germ_height(germ);
}

nh_precision nh_precision_start(const nh_env *env, const nh_germ *germ, slong least_prec)
{
    const nh_options *options = env->options;
    const slong needed = height_of(germ) + NH_MARGIN_BITS;
    const slong wanted = FLINT_MAX(FLINT_MAX(options->prec, least_prec), needed);
    const slong whole_limbs = (wanted + 63) / 64 * 64;
    return (nh_precision){FLINT_MIN(whole_limbs, options->max_prec), 0, germ->init_field != NULL};
}

nh_status nh_precision_double(nh_precision *precision, nh_env *env, const char *why)
{
    if (precision->coarse_data && precision->doublings > 0)
        return nh_fail(env, NH_UNDECIDED,
                       "%s at this tolerance, whatever the precision; give more digits", why);
    const slong most = env->options->max_prec;
    if (precision->prec >= most)
        return nh_fail(env, NH_UNDECIDED, "%s at %ld bits, the most allowed; raise --max-prec", why,
                       most);
    const slong doubled = FLINT_MIN(2 * precision->prec, most);
    nh_trace(env, "%s at %ld bits: doubling to %ld", why, precision->prec, doubled);
    precision->prec = doubled;
    precision->doublings++;
    return NH_OK;
}

void nh_precision_field(nh_field *field, const nh_precision *precision, nh_env *env,
                        const nh_germ *germ)
{
    if (germ->init_field)
        germ->init_field(field, env, precision->prec, germ->context);
    else
        nh_field_init_floating(field, env, precision->prec);
}
