#include "monomial/socle.h"

#include "monomial/ideal.h"

/* Intersects `found` with ideal : variable, keeping the minimal generators outside the ideal. */
static nh_status intersect_quotient(nh_monomials *found, nh_env *env, const nh_monomials *ideal,
                                    slong variable)
{
    nh_monomials next;
    nh_monomials_init(&next, ideal->nvars);
    nh_exp *lcm = NH_NEW(nh_exp, ideal->nvars);
    nh_status status = NH_OK;
    for (slong k = 0; k < found->count && status == NH_OK; k++) {
        const nh_exp *m = nh_monomials_at(found, k);
        for (slong c = 0; c < ideal->count; c++) {
            const nh_exp *corner = nh_monomials_at(ideal, c);
            if (corner[variable] <= m[variable])
                continue;
            for (slong i = 0; i < ideal->nvars; i++)
                lcm[i] = FLINT_MAX(m[i], corner[i] - (i == variable));
            if (nh_ideal_divisor(ideal, lcm) < 0)
                nh_monomials_add(&next, lcm);
        }
        status = nh_env_check(env);
    }
    nh_free(lcm);
    nh_ideal_minimalize(&next);
    nh_monomials_clear(found);
    *found = next;
    return status;
}

nh_status nh_ideal_socle(nh_monomials *socle, nh_env *env, const nh_monomials *ideal)
{
    nh_monomials_init(socle, ideal->nvars);
    nh_exp *one = NH_NEW(nh_exp, ideal->nvars);
    if (nh_ideal_divisor(ideal, one) < 0)
        nh_monomials_add(socle, one);
    nh_free(one);
    for (slong i = 0; i < ideal->nvars; i++)
        NH_TRY(intersect_quotient(socle, env, ideal, i));
    return NH_OK;
}
