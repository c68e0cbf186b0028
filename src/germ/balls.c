#include "germ/balls.h"

#include "poly/program.h"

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
