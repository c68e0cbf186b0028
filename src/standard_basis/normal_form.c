/* Weak normal forms by a standard basis. */
#include <math.h>

#include "monomial/ideal.h"
#include "standard_basis/completion.h"
#include "standard_basis/mora.h"

#define FIRST_TURN 1e5
#define TURN_GROWTH 1.25

enum { MORA, PLAIN, LAZARD, STRATEGIES };

/* Whether a finished completion of a basis and one more polynomial has found no new lead. */
static bool adds_nothing(const nh_completion *larger, const nh_monomials *leads)
{
    nh_monomials corners;
    nh_free(nh_completion_minimal(&corners, larger));
    bool divisible = true;
    for (slong k = 0; k < corners.count && divisible; k++)
        divisible = nh_ideal_divisor(leads, nh_monomials_at(&corners, k)) >= 0;
    nh_monomials_clear(&corners);
    return divisible;
}

/* Mora's division can swell for long before it ends. So plain division, which ends soon for a
 * polynomial outside the ideal, and Lazard's completion, for one inside, take turns with it. */
static nh_status divide_by_turns(nh_poly *remainder, nh_completion *runs, const nh_monomials *leads,
                                 double budget)
{
    const nh_ring ring = runs->generators->ring;
    double work = FIRST_TURN;
    for (;;) {
        for (int k = 0; k < STRATEGIES; k++) {
            NH_TRY(nh_completion_run(runs + k, work));
            if (!nh_completion_finished(runs + k))
                continue;
            if (k != LAZARD || adds_nothing(runs + k, leads)) {
                nh_poly_set(ring, remainder, &runs[k].remainder);
                return NH_OK;
            }
        }
        if (work >= budget)
            return nh_fail(ring.field->env, NH_ELIMIT, "a division ran past its budget");
        work = fmin(work * TURN_GROWTH, budget);
    }
}

nh_status nh_weak_normal_form(nh_poly *remainder, const nh_system *basis, const nh_poly *f,
                              double budget)
{
    const nh_ring ring = basis->ring;
    NH_TRY(nh_require_exact(ring.field));
    nh_system alone, together;
    nh_system_init(&alone, ring.field, ring.nvars);
    nh_system_init(&together, ring.field, ring.nvars);
    nh_poly_set(ring, nh_system_push(&alone), f);
    for (slong k = 0; k <= basis->count; k++)
        nh_poly_set(ring, nh_system_push(&together), k < basis->count ? basis->polys + k : f);
    nh_completion runs[STRATEGIES];
    nh_completion_init(runs + MORA, &alone, NH_RULE_MORA, NH_NO_CUT);
    nh_completion_init(runs + PLAIN, &alone, NH_RULE_MORA, NH_NO_CUT - 1);
    nh_completion_init(runs + LAZARD, &together, NH_RULE_LAZARD, NH_NO_CUT);
    nh_status status = nh_completion_assume(runs + MORA, basis);
    if (status == NH_OK)
        status = nh_completion_assume(runs + PLAIN, basis);
    nh_monomials leads;
    nh_free(nh_completion_minimal(&leads, runs + MORA));
    if (status == NH_OK)
        status = divide_by_turns(remainder, runs, &leads, budget);
    nh_monomials_clear(&leads);
    for (int k = 0; k < STRATEGIES; k++)
        nh_completion_clear(runs + k);
    nh_system_clear(&alone);
    nh_system_clear(&together);
    return status;
}
