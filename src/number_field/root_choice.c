#include "number_field/root_choice.h"

#include <math.h>

#if __FLINT_RELEASE >= 30000
#include <flint/acb_poly.h>
#else
#include <acb_poly.h>
#endif

#define START_BITS 128
/* Complex multiplications of one word, spent on telling the roots of a polynomial apart. */
#define MOST_ROOT_WORK 2e7

/* The roots of a norm's irreducible factors, one factor after another. */
typedef struct {
    const fmpz_poly_factor_struct *factors;
    acb_ptr roots;
    slong count;
    double work;
} root_search;

/* Returns whether every root is alone in its ball, among those of its factor. */
static bool improve_roots(root_search *search, slong prec)
{
    acb_poly_t f;
    acb_poly_init(f);
    acb_ptr roots = search->roots;
    bool isolated = true;
    for (slong k = 0; k < search->factors->num; k++) {
        const slong degree = fmpz_poly_degree(search->factors->p + k);
        acb_poly_set_fmpz_poly(f, search->factors->p + k, prec);
        if (acb_poly_find_roots(roots, f, prec > START_BITS ? roots : NULL, prec, prec) < degree)
            isolated = false;
        search->work += (double)(degree * degree * prec) * pow((double)prec / START_BITS, 1.5);
        roots += degree;
    }
    acb_poly_clear(f);
    return isolated;
}

typedef enum { CHOICE_MADE, CHOICE_AMBIGUOUS, CHOICE_OPEN } choice;

/* The distance from `near` to each root, or infinity for a root of a mere conjugate of f. */
static void measure(arb_ptr distances, const root_search *search, const nh_relative *f,
                    const acb_t near, slong prec)
{
    acb_ptr coeffs = _acb_vec_init(f->degree + 1);
    acb_t value;
    acb_init(value);
    for (slong k = 0; k <= f->degree; k++)
        nh_number_field_embed(coeffs + k, f->field, f->coeffs + k, prec);
    for (slong k = 0; k < search->count; k++) {
        _acb_poly_evaluate(value, coeffs, f->degree + 1, search->roots + k, prec);
        const bool candidate = acb_contains_zero(value);
        acb_get_mid(value, near);
        acb_sub(value, value, search->roots + k, prec);
        acb_abs(distances + k, value, prec);
        if (!candidate)
            arb_pos_inf(distances + k);
    }
    acb_clear(value);
    _acb_vec_clear(coeffs, f->degree + 1);
}

static choice choose_root(slong *nearest, const root_search *search, const nh_relative *f,
                          const acb_t near, slong prec)
{
    arb_ptr distances = _arb_vec_init(search->count);
    measure(distances, search, f, near, prec);
    *nearest = 0;
    for (slong k = 1; k < search->count; k++)
        if (arf_cmp(arb_midref(distances + k), arb_midref(distances + *nearest)) < 0)
            *nearest = k;
    arb_t twice;
    arb_init(twice);
    arb_mul_2exp_si(twice, distances + *nearest, 1);
    choice result = CHOICE_MADE;
    for (slong k = 0; k < search->count && result != CHOICE_AMBIGUOUS; k++) {
        if (k == *nearest || !arb_is_finite(distances + k))
            continue;
        if (acb_contains(near, search->roots + k) ||
            (arb_le(distances + k, twice) && arb_rel_accuracy_bits(distances + k) > 8))
            result = CHOICE_AMBIGUOUS;
        else if (!arb_gt(distances + k, twice) || acb_overlaps(near, search->roots + k))
            result = CHOICE_OPEN;
    }
    arb_clear(twice);
    _arb_vec_clear(distances, search->count);
    return result;
}

static nh_status search_root(slong *factor, acb_t root, nh_env *env, root_search *search,
                             const nh_relative *f, const acb_t near)
{
    choice result = CHOICE_OPEN;
    bool isolated = false;
    slong nearest = 0;
    for (slong prec = START_BITS; result == CHOICE_OPEN && search->work < MOST_ROOT_WORK;
         prec *= 2) {
        NH_TRY(nh_env_check(env));
        isolated = improve_roots(search, prec);
        if (isolated)
            result = choose_root(&nearest, search, f, near, prec);
    }
    if (!isolated)
        return nh_fail(env, NH_EINPUT,
                       "telling the roots of this polynomial apart is past the limit on work; "
                       "scale or shift it so that they are of moderate size and distance");
    if (result != CHOICE_MADE)
        return nh_fail(env, NH_EINPUT,
                       "the approximation is ambiguous: it does not single out one root of the "
                       "polynomial; give more correct digits");
    acb_set(root, search->roots + nearest);
    for (*factor = 0; nearest >= fmpz_poly_degree(search->factors->p + *factor); ++*factor)
        nearest -= fmpz_poly_degree(search->factors->p + *factor);
    return NH_OK;
}

nh_status nh_choose_root(slong *factor, acb_t root, nh_env *env, const fmpz_poly_factor_t factors,
                         const nh_relative *f, const acb_t near)
{
    root_search search = {.factors = factors};
    for (slong k = 0; k < factors->num; k++)
        search.count += fmpz_poly_degree(factors->p + k);
    search.roots = _acb_vec_init(search.count);
    const nh_status status = search_root(factor, root, env, &search, f, near);
    _acb_vec_clear(search.roots, search.count);
    return status;
}
