#include "invariant/compare.h"

#include <math.h>

#include "invariant/basis.h"
#include "invariant/member.h"
#include "monomial/ideal.h"
#include "poly/span.h"
#include "solve/derived.h"
#include "standard_basis/mora.h"

/* In operations of about a nanosecond; past it a search for corners is the surer way. */
#define DIVISION_BUDGET 2e7

/* The smaller of two degrees, where -1 stands for none. */
static slong earlier(slong a, slong b)
{
    return a < 0 || (b >= 0 && b < a) ? b : a;
}

static slong first_outside(const nh_monomials *corners, const nh_monomials *ideal)
{
    slong degree = -1;
    for (slong k = 0; k < corners->count; k++)
        if (nh_ideal_divisor(ideal, nh_monomials_at(corners, k)) < 0)
            degree = earlier(degree, nh_monomial_degree(nh_monomials_at(corners, k), ideal->nvars));
    return degree;
}

/* Over a common power of 1 - t, the numerators first differ where the functions do. */
static slong first_hilbert_difference(const nh_hilbert *a, const nh_hilbert *b)
{
    if (a->dimension < b->dimension)
        return first_hilbert_difference(b, a);
    fmpz_poly_t difference;
    fmpz_poly_init(difference);
    fmpz_poly_set_coeff_si(difference, 0, 1);
    fmpz_poly_set_coeff_si(difference, 1, -1);
    fmpz_poly_pow(difference, difference, (ulong)(a->dimension - b->dimension));
    fmpz_poly_mul(difference, difference, b->numerator);
    fmpz_poly_sub(difference, difference, a->numerator);
    slong degree = difference->length > 0 ? 0 : -1;
    while (degree >= 0 && fmpz_is_zero(difference->coeffs + degree))
        degree++;
    fmpz_poly_clear(difference);
    return degree;
}

static nh_status read_leads(void *context, const nh_system *equations, const nh_system *list)
{
    (void)equations;
    nh_comparison *comparison = context;
    nh_monomials *leads = &comparison->corners;
    comparison->count = list->count;
    const nh_ring ring = list->ring;
    nh_monomials_clear(leads);
    nh_poly sorted = {0};
    for (slong k = 0; k < list->count; k++) {
        nh_poly_set(ring, &sorted, list->polys + k);
        nh_poly_sort(ring, &sorted, nh_local_order(ring));
        if (sorted.length > 0)
            nh_monomials_add(leads, nh_poly_monomial(ring, &sorted, 0));
    }
    nh_poly_clear(ring, &sorted);
    nh_ideal_minimalize(leads);
    return NH_OK;
}

/* Divides by our own basis, for as long as each division stays within its budget, and counts the
 * elements that leave no remainder. */
static nh_status count_members(slong *members, const nh_germ *germ, const nh_answer *answer)
{
    const nh_system *equations = NULL, *list = NULL;
    NH_TRY(nh_germ_whole(&equations, &list, germ));
    /* Each division starts by comparing all the leads. */
    const double corners = (double)answer->outcome.corners.count;
    if (answer->series.dimension > 0 && (double)list->count * corners * corners > DIVISION_BUDGET)
        return NH_ELIMIT;
    nh_system ours = {.ring = equations->ring};
    nh_poly remainder = {0};
    nh_status status =
        nh_recover_basis(&ours, equations, &answer->outcome.corners, answer->outcome.stopped_by);
    /* At an isolated point division cuts off high terms, and cannot swell. */
    const double budget = answer->series.dimension == 0 ? HUGE_VAL : DIVISION_BUDGET;
    while (*members < list->count && status == NH_OK && remainder.length == 0) {
        status = nh_weak_normal_form(&remainder, &ours, list->polys + *members, budget);
        *members += status == NH_OK && remainder.length == 0;
    }
    nh_poly_clear(ours.ring, &remainder);
    nh_system_clear(&ours);
    return status;
}

/* The list's ideal, with the equations too if *context. */
static nh_status list_ideal(nh_system *derived, const nh_system *equations, const nh_system *list,
                            void *context)
{
    if (*(bool *)context)
        NH_TRY(nh_system_map(derived, equations));
    return nh_system_map(derived, list);
}

/* One search clears the whole list, if it adds no corner. */
static nh_status all_are_members(bool *all, nh_comparison *comparison, nh_env *env,
                                 const nh_germ *germ, const nh_answer *answer)
{
    nh_answer sum;
    const nh_status status =
        nh_solve_derived(&sum, &comparison->evidence, env, germ, list_ideal, &(bool){true});
    *all = status == NH_OK && nh_monomials_equal(&sum.outcome.corners, &answer->outcome.corners);
    nh_answer_clear(&sum);
    return status;
}

static nh_status find_stray(nh_comparison *comparison, nh_env *env, const nh_germ *germ,
                            const nh_answer *answer)
{
    slong first = 0;
    bool member = true;
    if (germ->field && answer->evidence.level == NH_EVIDENCE_PROVED) {
        const nh_status status = count_members(&first, germ, answer);
        if (status != NH_ELIMIT || nh_env_check(env) != NH_OK) {
            comparison->stray = first < comparison->count ? first : -1;
            return status;
        }
        bool all = false;
        if (comparison->corner_degree != 0)
            NH_TRY(all_are_members(&all, comparison, env, germ, answer));
        if (all)
            return NH_OK;
    }
    for (slong k = first; k < comparison->count && member; k++) {
        NH_TRY(nh_decide_member(&member, &comparison->evidence, env, germ, answer, k));
        comparison->stray = member ? -1 : k;
    }
    return NH_OK;
}

/* One ideal holds another exactly when their sum has no new corner. */
static nh_status compare_ideals(nh_comparison *comparison, nh_env *env, const nh_germ *germ,
                                const nh_answer *answer)
{
    bool with_equations = false;
    nh_answer alone, sum;
    nh_status status =
        nh_solve_derived(&alone, &comparison->evidence, env, germ, list_ideal, &with_equations);
    const nh_monomials *both = &answer->outcome.corners;
    const bool larger = status == NH_OK && comparison->stray >= 0;
    if (larger) {
        with_equations = true;
        status =
            nh_solve_derived(&sum, &comparison->evidence, env, germ, list_ideal, &with_equations);
        both = &sum.outcome.corners;
    }
    const slong missing = first_outside(both, &alone.outcome.corners);
    comparison->generates = missing < 0;
    comparison->ideal_degree = earlier(missing, first_outside(both, &answer->outcome.corners));
    if (larger)
        nh_answer_clear(&sum);
    nh_answer_clear(&alone);
    return status;
}

nh_status nh_compare(nh_comparison *comparison, nh_env *env, const nh_germ *germ,
                     const nh_answer *answer)
{
    *comparison = (nh_comparison){.stray = -1, .ideal_degree = -1, .evidence = answer->evidence};
    nh_monomials *corners = &comparison->corners;
    nh_monomials_init(corners, germ->nvars);
    nh_hilbert_init(&comparison->series);
    NH_TRY(nh_follow_up(&comparison->evidence, env, germ, read_leads, comparison));
    nh_hilbert_of_ideal(&comparison->series, corners);
    comparison->corner_degree = earlier(first_outside(corners, &answer->outcome.corners),
                                        first_outside(&answer->outcome.corners, corners));
    comparison->hilbert_degree = first_hilbert_difference(&comparison->series, &answer->series);
    NH_TRY(find_stray(comparison, env, germ, answer));

    /* Elements of an ideal whose leads are its corners generate it, and a unit generates all. */
    comparison->generates = true;
    if (comparison->stray < 0 && comparison->corner_degree < 0)
        return NH_OK;
    if (comparison->corner_degree == 0) {
        comparison->ideal_degree = 0;
        return NH_OK;
    }
    NH_TRY(compare_ideals(comparison, env, germ, answer));
    if (nh_comparison_degree(comparison) >= 0)
        return NH_OK;
    return nh_fail(env, NH_UNDECIDED,
                   "element %ld seems both in the ideal and out of it; the point or the "
                   "coefficients are too coarse to compare",
                   (long)comparison->stray + 1);
}

void nh_comparison_clear(nh_comparison *comparison)
{
    nh_monomials_clear(&comparison->corners);
    nh_hilbert_clear(&comparison->series);
}

slong nh_comparison_degree(const nh_comparison *comparison)
{
    return earlier(comparison->corner_degree, comparison->ideal_degree);
}

const char *nh_basis_source_name(nh_basis_source source)
{
    static const char *const names[] = {"Mora's algorithm", "Singular", "Macaulay2",
                                        "the given basis"};
    return names[source];
}
