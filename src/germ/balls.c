#include "germ/balls.h"

#define BYTES_A_BALL 128 /* beside its digits */

static void poly_clear(nh_ball_poly *f)
{
    for (slong k = 0; k < f->monomials.count; k++)
        acb_clear(f->coeffs + k);
    nh_free(f->coeffs);
    nh_monomials_clear(&f->monomials);
}

void nh_ball_system_init(nh_ball_system *system, slong nvars, slong count)
{
    *system = (nh_ball_system){nvars, count, NH_NEW(nh_ball_poly, count)};
    for (slong k = 0; k < count; k++)
        nh_monomials_init(&system->polys[k].monomials, nvars);
}

void nh_ball_system_clear(nh_ball_system *system)
{
    for (slong k = 0; k < system->count; k++)
        poly_clear(system->polys + k);
    nh_free(system->polys);
    *system = (nh_ball_system){0};
}

acb_ptr nh_ball_poly_term(nh_ball_poly *f, const nh_exp *monomial)
{
    const slong count = f->monomials.count, term = nh_monomials_add(&f->monomials, monomial);
    if (term == count) {
        NH_GROW(f->coeffs, f->capacity, count + 1);
        acb_init(f->coeffs + term);
    }
    return f->coeffs + term;
}

/* Adds the lower terms of c * monomial once `variable` is shifted. Destroys c and the monomial. */
static void add_shifted_term(nh_ball_poly *f, acb_t c, nh_exp *monomial, slong variable,
                             const acb_t shift, slong prec)
{
    const nh_exp top = monomial[variable];
    while (monomial[variable] > 0) {
        acb_mul(c, c, shift, prec);
        if (top > 1) {
            acb_mul_ui(c, c, (ulong)monomial[variable], prec);
            acb_div_ui(c, c, (ulong)(top - monomial[variable]) + 1, prec);
        }
        monomial[variable]--;
        acb_ptr sum = nh_ball_poly_term(f, monomial);
        acb_add(sum, sum, c, prec);
    }
}

static nh_status shift_variable(nh_ball_poly *f, nh_env *env, slong variable, const acb_t shift,
                                slong prec)
{
    const slong nvars = f->monomials.nvars, count = f->monomials.count;
    slong moving = 0;
    double new_terms = 0;
    for (slong k = 0; k < count; k++) {
        moving += nh_monomials_at(&f->monomials, k)[variable] > 0;
        new_terms += nh_monomials_at(&f->monomials, k)[variable];
    }
    if (moving == 0)
        return NH_OK;
    const double term_bytes = BYTES_A_BALL + (double)prec / 4 + (double)nvars * sizeof(nh_exp);
    acb_ptr before = _acb_vec_init(moving), next = before;
    for (slong k = 0; k < count; k++)
        if (nh_monomials_at(&f->monomials, k)[variable] > 0)
            acb_set(next++, f->coeffs + k);
    nh_exp *monomial = NH_NEW(nh_exp, nvars);
    nh_status status = NH_OK;
    next = before;
    for (slong k = 0, reserved = 0; k < count && status == NH_OK; k++) {
        const nh_exp power = nh_monomials_at(&f->monomials, k)[variable];
        if (power == 0)
            continue;
        /* Most new terms may meet old ones, so memory is asked for as the polynomial doubles. */
        if (f->monomials.count + power > reserved) {
            reserved = 2 * (f->monomials.count + power);
            status = nh_env_reserve(env, FLINT_MIN((double)reserved, new_terms) * term_bytes,
                                    "moving the equations to the point");
        }
        if (status != NH_OK)
            break;
        memcpy(monomial, nh_monomials_at(&f->monomials, k), (size_t)nvars * sizeof(nh_exp));
        add_shifted_term(f, next++, monomial, variable, shift, prec);
        status = nh_env_check(env);
    }
    nh_free(monomial);
    _acb_vec_clear(before, moving);
    return status;
}

nh_status nh_ball_system_translate(nh_ball_system *system, nh_env *env, acb_srcptr point,
                                   slong prec)
{
    for (slong k = 0; k < system->count; k++)
        for (slong v = 0; v < system->nvars; v++)
            if (!acb_is_zero(point + v))
                NH_TRY(shift_variable(system->polys + k, env, v, point + v, prec));
    return NH_OK;
}

void nh_ball_system_round(nh_system *rounded, const nh_ball_system *system, slong least_degree)
{
    const nh_ring ring = rounded->ring;
    for (slong k = 0; k < system->count; k++) {
        const nh_ball_poly *f = system->polys + k;
        nh_poly *image = nh_system_push(rounded);
        for (slong term = 0; term < f->monomials.count; term++) {
            const nh_exp *monomial = nh_monomials_at(&f->monomials, term);
            if (!acb_contains_zero(f->coeffs + term) &&
                nh_monomial_degree(monomial, ring.nvars) >= least_degree)
                ring.field->ops->set_acb(ring.field, nh_poly_push(ring, image, monomial),
                                         f->coeffs + term);
        }
        nh_poly_collect(ring, image);
    }
}
