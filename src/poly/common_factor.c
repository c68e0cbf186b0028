#include "poly/common_factor.h"

#include <flint/fmpq_mpoly.h>

#include "poly/span.h"

/* FLINT's gcd cannot be interrupted, so it is given only what it finishes at once. */
#define MOST_DEGREE 100
#define MOST_TERMS 10000
#define MOST_BITS 10000

static bool is_modest(const nh_system *system)
{
    for (slong k = 0; k < system->count; k++)
        if (system->polys[k].length > MOST_TERMS ||
            nh_poly_degree(system->ring, system->polys + k) > MOST_DEGREE)
            return false;
    return nh_system_height(system) <= MOST_BITS;
}

static void to_flint(fmpq_mpoly_t g, const fmpq_mpoly_ctx_t context, nh_ring ring, const nh_poly *f)
{
    ulong *exponents = NH_NEW(ulong, ring.nvars);
    fmpq_mpoly_zero(g, context);
    for (slong term = 0; term < f->length; term++) {
        for (slong v = 0; v < ring.nvars; v++)
            exponents[v] = (ulong)nh_poly_monomial(ring, f, term)[v];
        fmpq_mpoly_push_term_fmpq_ui(g, nh_poly_coeff(ring, f, term), exponents, context);
    }
    fmpq_mpoly_sort_terms(g, context);
    fmpq_mpoly_combine_like_terms(g, context);
    nh_free(exponents);
}

static void from_flint(nh_poly *f, nh_ring ring, const fmpq_mpoly_t g,
                       const fmpq_mpoly_ctx_t context)
{
    ulong *exponents = NH_NEW(ulong, ring.nvars);
    nh_exp *monomial = NH_NEW(nh_exp, ring.nvars);
    nh_poly_clear(ring, f);
    for (slong term = 0; term < fmpq_mpoly_length(g, context); term++) {
        fmpq_mpoly_get_term_exp_ui(exponents, g, term, context);
        for (slong v = 0; v < ring.nvars; v++)
            monomial[v] = (nh_exp)exponents[v];
        fmpq_mpoly_get_term_coeff_fmpq(nh_poly_push(ring, f, monomial), g, term, context);
    }
    nh_free(exponents);
    nh_free(monomial);
}

bool nh_divide_by_gcd(nh_poly *factor, nh_system *quotients, const nh_system *system)
{
    const nh_ring ring = system->ring;
    if (ring.field->kind != NH_FIELD_RATIONAL || system->count < 2 || !is_modest(system))
        return false;
    fmpq_mpoly_ctx_t context;
    fmpq_mpoly_ctx_init(context, ring.nvars, ORD_LEX);
    fmpq_mpoly_t gcd, f;
    fmpq_mpoly_init(gcd, context);
    fmpq_mpoly_init(f, context);
    bool found = true;
    for (slong k = 0; k < system->count && found; k++) {
        to_flint(f, context, ring, system->polys + k);
        found = fmpq_mpoly_gcd(gcd, gcd, f, context) && !fmpq_mpoly_is_one(gcd, context);
    }
    found = found && !fmpq_mpoly_is_zero(gcd, context);
    for (slong k = 0; k < system->count && found; k++) {
        to_flint(f, context, ring, system->polys + k);
        found = fmpq_mpoly_divides(f, f, gcd, context);
        from_flint(nh_system_push(quotients), ring, f, context);
    }
    if (found)
        from_flint(factor, ring, gcd, context);
    else
        nh_system_clear(quotients);
    fmpq_mpoly_clear(gcd, context);
    fmpq_mpoly_clear(f, context);
    fmpq_mpoly_ctx_clear(context);
    return found;
}

bool nh_common_factor(nh_poly *factor, nh_system *quotients, const nh_system *system)
{
    const nh_ring ring = system->ring;
    if (!nh_divide_by_gcd(factor, quotients, system))
        return false;
    bool principal = false;
    for (slong k = 0; k < quotients->count; k++)
        principal |= nh_poly_order(ring, quotients->polys + k) == 0;
    if (principal) {
        nh_system_clear(quotients);
        nh_poly_set(ring, nh_system_push(quotients), factor);
    }
    if (principal || nh_poly_order(ring, factor) == 0) {
        nh_exp *one = NH_NEW(nh_exp, ring.nvars);
        nh_poly_clear(ring, factor);
        nh_poly_push_monomial(ring, factor, one);
        nh_free(one);
    }
    nh_poly_sort(ring, factor, nh_local_order(ring));
    nh_poly_make_monic(ring, factor);
    return true;
}

void nh_restore_factor(nh_system *system, slong first, const nh_poly *factor)
{
    for (slong k = first; k < system->count; k++) {
        nh_poly_mul(system->ring, system->polys + k, system->polys + k, factor);
        nh_poly_sort(system->ring, system->polys + k, nh_local_order(system->ring));
    }
}

void nh_shift_by_factor(nh_monomials *monomials, const nh_poly *factor, int power)
{
    nh_monomials before = *monomials;
    nh_monomials_init(monomials, before.nvars);
    nh_exp *product = NH_NEW(nh_exp, before.nvars);
    for (slong k = 0; k < before.count; k++) {
        for (slong v = 0; v < before.nvars; v++)
            product[v] = nh_monomials_at(&before, k)[v] + power * factor->exps[v];
        nh_monomials_add(monomials, product);
    }
    nh_free(product);
    nh_monomials_clear(&before);
}
