/* No one strategy suits all ideals, so three take turns with equal work, and the first to finish
 * answers: Mora's, Lazard's, and Mora's with a guess at the highest corner, raised until it holds.
 */
#include "standard_basis/mora.h"

#include <math.h>

#include "dual/cofactors.h"
#include "standard_basis/completion.h"

#define FIRST_GUESS 2
#define FIRST_TURN                                                                                 \
    20000.0 /* a few hundred microseconds, in which Mora's rule settles most ideals */
#define TURN_GROWTH 1.25
/* What the other two may still spend once the guess has reached the degree limit. */
#define LAST_CHANCE 1e7

enum { MORA, GUESS, LAZARD, STRATEGIES };
static const char *const strategy_names[] = {"Mora's normal form", "a highest corner guessed first",
                                             "Lazard's homogenization"};

struct nh_mora_run {
    nh_completion runs[STRATEGIES];
    nh_outcome *outcome;
    slong max_degree;
    double turn;      /* the work that each strategy may have done by the end of this round */
    double last_work; /* past which none goes on, once one has reached the degree limit */
    int winner;
};

/* Keeps the corners of a run that has seen further than any before. */
static void record(nh_outcome *outcome, const nh_completion *run)
{
    const slong reach = nh_completion_reach(run);
    if (reach <= outcome->degree_reached)
        return;
    slong count, top = 0;
    slong *minimal = nh_completion_minimal(&count, run);
    nh_monomials_clear(&outcome->corners);
    for (slong k = 0; k < count; k++) {
        const nh_exp *lead = nh_pairs_lead(&run->pairs, minimal[k]);
        top = nh_monomial_degree(lead, run->order.nvars);
        if (top <= FLINT_MIN(reach, run->max_degree))
            nh_monomials_add(&outcome->corners, lead);
    }
    nh_free(minimal);
    outcome->degree_reached = reach == NH_NO_CUT ? FLINT_MAX(top, outcome->degree_reached)
                                                 : FLINT_MIN(reach, run->max_degree);
    outcome->stopped_by = reach == NH_NO_CUT ? NH_STOP_BUCHBERGER : NH_STOP_NONE;
}

static void start(nh_mora_run *self, int strategy, const nh_system *system, slong cut)
{
    nh_completion *run = self->runs + strategy;
    nh_completion_init(run, system, strategy == LAZARD ? NH_RULE_LAZARD : NH_RULE_MORA, cut);
    run->max_degree = self->max_degree;
}

/* After a guess that was too low. */
static void guess_again(nh_mora_run *self)
{
    nh_completion *run = self->runs + GUESS;
    const nh_system *system = run->generators;
    const double work = run->work;
    const slong cut = FLINT_MIN(run->cut + 1 + run->cut / 4, self->max_degree);
    nh_completion_clear(run);
    start(self, GUESS, system, cut);
    run->work = work + 1;
}

static nh_status take_turn(nh_mora_run *self, int strategy, double work)
{
    nh_completion *run = self->runs + strategy;
    for (;;) {
        NH_TRY(nh_completion_run(run, work));
        if (!nh_completion_finished(run))
            return NH_OK;
        record(self->outcome, run);
        if (self->outcome->stopped_by != NH_STOP_NONE)
            return NH_OK;
        if (strategy != GUESS || run->cut >= self->max_degree) {
            self->last_work = fmin(self->last_work, strategy == MORA ? 0 : work + LAST_CHANCE);
            return NH_OK;
        }
        /* Generators of high order make low guesses free, and exponents are only so wide. */
        if (run->cut > INT32_MAX / 4)
            return NH_OK;
        guess_again(self);
    }
}

/* Runs that know the point to be isolated all do the same from then on, so one is enough. */
static bool is_outdone(const nh_mora_run *self, int strategy)
{
    static const int preference[] = {GUESS, MORA, LAZARD};
    for (int k = 0; k < STRATEGIES; k++)
        if (self->runs[preference[k]].isolated && self->max_degree == NH_NO_CUT)
            return strategy != preference[k] && strategy != GUESS;
    return false;
}

nh_mora_run *nh_mora_start(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    nh_mora_run *self = NH_NEW(nh_mora_run, 1);
    *self = (nh_mora_run){.outcome = outcome,
                          .max_degree = max_degree < 0 ? NH_NO_CUT : max_degree,
                          .turn = FIRST_TURN,
                          .last_work = HUGE_VAL};
    for (int k = 0; k < STRATEGIES; k++)
        start(self, k, system, k == GUESS ? FLINT_MIN(FIRST_GUESS, self->max_degree) : NH_NO_CUT);
    return self;
}

void nh_mora_free(nh_mora_run *self)
{
    for (int k = 0; self && k < STRATEGIES; k++)
        nh_completion_clear(self->runs + k);
    nh_free(self);
}

double nh_mora_work(const nh_mora_run *self)
{
    return self->runs[MORA].work + self->runs[GUESS].work + self->runs[LAZARD].work;
}

nh_status nh_mora_advance(nh_mora_run *self)
{
    nh_env *env = self->runs->generators->ring.field->env;
    if (self->turn >= TURN_GROWTH * self->last_work)
        return nh_fail(env, NH_ELIMIT, "the degree limit of %ld was reached", self->max_degree);
    for (self->winner = 0; self->winner < STRATEGIES; self->winner++) {
        if (is_outdone(self, self->winner))
            continue;
        NH_TRY(take_turn(self, self->winner, self->turn));
        if (self->outcome->stopped_by != NH_STOP_NONE)
            return NH_OK;
    }
    nh_progress(env, "standard basis: %ld elements, corners known to degree %ld",
                (long)self->runs[MORA].elements.count, (long)self->outcome->degree_reached);
    self->turn *= TURN_GROWTH;
    return NH_OK;
}

static nh_status collect_basis(nh_system *basis, nh_completion *run)
{
    slong count;
    slong *minimal = nh_completion_minimal(&count, run);
    nh_status status = NH_OK;
    for (slong k = 0; k < count && status == NH_OK; k++)
        status = nh_completion_tidy(nh_system_push(basis), run, minimal[k]);
    nh_free(minimal);
    return status;
}

static nh_status require_exact(const nh_field *field)
{
    if (nh_field_is_exact(field))
        return NH_OK;
    return nh_fail(field->env, NH_EINPUT,
                   "a symbolic standard basis needs an exact point and exact coefficients");
}

static nh_status complete(nh_system *basis, nh_outcome *outcome, const nh_system *system,
                          slong max_degree, void *context)
{
    (void)context;
    nh_mora_run *self = nh_mora_start(outcome, system, max_degree);
    nh_status status = NH_OK;
    while (status == NH_OK && outcome->stopped_by == NH_STOP_NONE)
        status = nh_mora_advance(self);
    if (status == NH_OK) {
        nh_trace(system->ring.field->env, "standard basis: %ld corners from %ld elements, by %s",
                 (long)outcome->corners.count, (long)self->runs[self->winner].elements.count,
                 strategy_names[self->winner]);
        if (basis)
            status = collect_basis(basis, self->runs + self->winner);
    } else {
        for (int k = 0; k < STRATEGIES && outcome->stopped_by == NH_STOP_NONE; k++)
            record(outcome, self->runs + k);
    }
    if (status != NH_OK)
        outcome->stopped_by = NH_STOP_NONE;
    nh_mora_free(self);
    return status;
}

nh_status nh_standard_basis(nh_system *basis, nh_outcome *outcome, const nh_system *system)
{
    NH_TRY(require_exact(system->ring.field));
    return nh_on_cofactors(basis, outcome, NULL, system, -1, complete, NULL);
}

nh_status nh_mora(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    NH_TRY(require_exact(system->ring.field));
    return nh_on_cofactors(NULL, outcome, NULL, system, max_degree, complete, NULL);
}

/* Whether a finished completion of a basis and one more polynomial has found no new lead. */
static bool adds_nothing(const nh_completion *larger, const nh_completion *basis, slong count)
{
    for (slong k = 0; k < larger->elements.count; k++) {
        bool divisible = false;
        for (slong j = 0; j < count && !divisible; j++)
            divisible = nh_monomial_divides(nh_pairs_lead(&basis->pairs, j),
                                            nh_pairs_lead(&larger->pairs, k), basis->order.nvars);
        if (!divisible)
            return false;
    }
    return true;
}

/* Mora's division can swell for long before it ends. So plain division, which ends soon for a
 * polynomial outside the ideal, and Lazard's completion, for one inside, take turns with it. */
static nh_status divide_by_turns(nh_poly *remainder, nh_completion *runs, double budget)
{
    const nh_ring ring = runs->elements.ring;
    const slong count = runs[MORA].elements.count;
    double work = FIRST_TURN;
    for (;;) {
        for (int k = 0; k < STRATEGIES; k++) {
            NH_TRY(nh_completion_run(runs + k, work));
            if (!nh_completion_finished(runs + k))
                continue;
            if (k != LAZARD || adds_nothing(runs + k, runs + MORA, count)) {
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
    NH_TRY(require_exact(ring.field));
    nh_system alone, together;
    nh_system_init(&alone, ring.field, ring.nvars);
    nh_system_init(&together, ring.field, ring.nvars);
    nh_poly_set(ring, nh_system_push(&alone), f);
    for (slong k = 0; k <= basis->count; k++)
        nh_poly_set(ring, nh_system_push(&together), k < basis->count ? basis->polys + k : f);
    nh_completion runs[STRATEGIES];
    nh_completion_init(runs + MORA, &alone, NH_RULE_MORA, NH_NO_CUT);
    nh_completion_init(runs + GUESS, &alone, NH_RULE_MORA, NH_NO_CUT - 1);
    nh_completion_init(runs + LAZARD, &together, NH_RULE_LAZARD, NH_NO_CUT);
    nh_completion_assume(runs + MORA, basis);
    nh_completion_assume(runs + GUESS, basis);
    const nh_status status = divide_by_turns(remainder, runs, budget);
    for (int k = 0; k < STRATEGIES; k++)
        nh_completion_clear(runs + k);
    nh_system_clear(&alone);
    nh_system_clear(&together);
    return status;
}
