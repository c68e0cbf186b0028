/* No one rule suits all ideals, so they take turns, and the first to finish answers. One more run
 * works on the terms up to a degree, which is raised until the leads fill it. */
#include "standard_basis/mora.h"

#include <math.h>

#include "dual/cofactors.h"

#define FIRST_CUT 2
#define FIRST_TURN 1e5 /* in which Mora's rule finishes most ideals */
#define TURN_GROWTH 1.25
/* What the others may still spend once the cut has reached the degree limit. */
#define LAST_CHANCE 1e8
/* Of each other rule, beside one that has won over another field. */
#define LOSER_SHARE 0.1

enum { SPARSE, MORA, TRUNCATED, LAZARD, STRATEGIES };
static const struct {
    const char *name;
    nh_rule rule;
    double share;
} strategies[] = {{"Mora's normal form", NH_RULE_SPARSE, 1},
                  {"Mora's normal form with reduced tails", NH_RULE_MORA, 0.2},
                  {"truncation", NH_RULE_MORA, 0},
                  {"Lazard's homogenization", NH_RULE_LAZARD, 0.4}};

struct nh_mora_run {
    nh_completion runs[STRATEGIES];
    nh_outcome *outcome;
    slong max_degree;
    double shares[STRATEGIES];
    double turn;      /* the work that a share of 1 may have done by the end of this round */
    double last_work; /* past which none goes on, once one has reached the degree limit */
    int winner;
};

/* Keeps the corners of a run that has seen further than any before. */
static void record(nh_outcome *outcome, const nh_completion *run)
{
    const slong reach = nh_completion_reach(run);
    if (reach <= outcome->degree_reached)
        return;
    nh_monomials corners;
    nh_free(nh_completion_minimal(&corners, run));
    nh_monomials_clear(&outcome->corners);
    slong top = 0;
    for (slong k = 0; k < corners.count; k++) {
        top = nh_monomial_degree(nh_monomials_at(&corners, k), corners.nvars);
        if (top <= FLINT_MIN(reach, run->max_degree))
            nh_monomials_add(&outcome->corners, nh_monomials_at(&corners, k));
    }
    nh_monomials_clear(&corners);
    outcome->degree_reached = reach == NH_NO_CUT ? FLINT_MAX(top, outcome->degree_reached)
                                                 : FLINT_MIN(reach, run->max_degree);
    outcome->stopped_by = reach == NH_NO_CUT ? NH_STOP_BUCHBERGER : NH_STOP_NONE;
}

static void start(nh_mora_run *self, int strategy, const nh_system *system, slong cut)
{
    nh_completion *run = self->runs + strategy;
    nh_completion_init(run, system, strategies[strategy].rule, cut);
    run->max_degree = self->max_degree;
}

static void raise_cut(nh_mora_run *self)
{
    nh_completion *run = self->runs + TRUNCATED;
    const nh_system *system = run->generators;
    const double work = run->work;
    const slong cut = FLINT_MIN(run->elements.cut + 1 + run->elements.cut / 4, self->max_degree);
    nh_completion_clear(run);
    start(self, TRUNCATED, system, cut);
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
        if (strategy != TRUNCATED || run->elements.cut >= self->max_degree) {
            self->last_work = fmin(self->last_work, strategy <= MORA ? 0 : work + LAST_CHANCE);
            return NH_OK;
        }
        /* Generators of high order make low cuts free, and exponents are only so wide. */
        if (run->elements.cut > INT32_MAX / 4)
            return NH_OK;
        raise_cut(self);
    }
}

/* Runs that know the point to be isolated all do the same from then on, so one is enough. */
static bool is_outdone(const nh_mora_run *self, int strategy)
{
    static const int preference[] = {TRUNCATED, LAZARD, MORA, SPARSE};
    for (int k = 0; k < STRATEGIES; k++)
        if (self->runs[preference[k]].isolated && self->max_degree == NH_NO_CUT)
            return strategy != preference[k] && strategy != TRUNCATED;
    return false;
}

nh_mora_run *nh_mora_start(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    nh_mora_run *self = NH_NEW(nh_mora_run, 1);
    *self = (nh_mora_run){.outcome = outcome,
                          .max_degree = max_degree < 0 ? NH_NO_CUT : max_degree,
                          .turn = FIRST_TURN,
                          .last_work = HUGE_VAL};
    for (int k = 0; k < STRATEGIES; k++) {
        start(self, k, system, k == TRUNCATED ? FLINT_MIN(FIRST_CUT, self->max_degree) : NH_NO_CUT);
        self->shares[k] = strategies[k].share;
    }
    return self;
}

int nh_mora_winner(const nh_mora_run *self)
{
    return 1 + self->winner;
}

nh_rule nh_mora_rule(int winner)
{
    return strategies[winner - 1].rule;
}

void nh_mora_favour(nh_mora_run *self, int winner)
{
    for (int k = 0; winner > 0 && k < STRATEGIES; k++)
        if (self->shares[k] > 0)
            self->shares[k] = k == winner - 1 ? 1 : LOSER_SHARE;
}

void nh_mora_free(nh_mora_run *self)
{
    for (int k = 0; self && k < STRATEGIES; k++)
        nh_completion_clear(self->runs + k);
    nh_free(self);
}

nh_status nh_mora_advance(nh_mora_run *self)
{
    nh_env *env = self->runs->generators->ring.field->env;
    if (self->turn >= TURN_GROWTH * self->last_work)
        return nh_fail(env, NH_ELIMIT, "the degree limit of %ld was reached", self->max_degree);
    for (self->winner = 0; self->winner < STRATEGIES; self->winner++) {
        if (self->shares[self->winner] == 0 || is_outdone(self, self->winner))
            continue;
        if (self->runs[self->winner].isolated)
            self->shares[self->winner] = 1;
        NH_TRY(take_turn(self, self->winner, self->turn * self->shares[self->winner]));
        if (self->outcome->stopped_by != NH_STOP_NONE)
            return NH_OK;
    }
    nh_progress(env, "standard basis: %ld elements, corners known to degree %ld",
                (long)self->runs[SPARSE].elements.count, (long)self->outcome->degree_reached);
    self->turn *= TURN_GROWTH;
    return NH_OK;
}

static nh_status collect_basis(nh_system *basis, nh_completion *run)
{
    nh_monomials corners;
    slong *minimal = nh_completion_minimal(&corners, run);
    nh_status status = NH_OK;
    for (slong k = 0; k < corners.count && status == NH_OK; k++)
        status = nh_completion_tidy(nh_system_push(basis), run, minimal[k]);
    nh_monomials_clear(&corners);
    nh_free(minimal);
    return status;
}

static nh_status complete(nh_system *basis, nh_outcome *outcome, const nh_system *system,
                          slong max_degree, void *context)
{
    (void)context;
    nh_monomials goal = outcome->corners;
    nh_monomials_init(&outcome->corners, goal.nvars);
    nh_mora_run *self = nh_mora_start(outcome, system, max_degree);
    self->shares[LAZARD] = 1;
    self->shares[TRUNCATED] = goal.count == 0;
    for (int k = 0; k < STRATEGIES && goal.count > 0; k++)
        self->runs[k].goal = &goal;
    nh_status status = NH_OK;
    while (status == NH_OK && outcome->stopped_by == NH_STOP_NONE)
        status = nh_mora_advance(self);
    if (status == NH_OK) {
        nh_trace(system->ring.field->env, "standard basis: %ld corners from %ld elements, by %s",
                 (long)outcome->corners.count, (long)self->runs[self->winner].elements.count,
                 strategies[self->winner].name);
        if (basis)
            status = collect_basis(basis, self->runs + self->winner);
    } else {
        for (int k = 0; k < STRATEGIES && outcome->stopped_by == NH_STOP_NONE; k++)
            record(outcome, self->runs + k);
    }
    if (status == NH_OK && goal.count > 0 && !nh_monomials_equal(&goal, &outcome->corners))
        status = NH_RETRY;
    if (status != NH_OK)
        outcome->stopped_by = NH_STOP_NONE;
    nh_mora_free(self);
    nh_monomials_clear(&goal);
    return status;
}

nh_status nh_standard_basis(nh_system *basis, nh_outcome *outcome, const nh_system *system)
{
    NH_TRY(nh_require_exact(system->ring.field));
    return nh_on_cofactors(basis, outcome, NULL, system, -1, complete, NULL);
}

nh_status nh_mora(nh_outcome *outcome, const nh_system *system, slong max_degree)
{
    NH_TRY(nh_require_exact(system->ring.field));
    return nh_on_cofactors(NULL, outcome, NULL, system, max_degree, complete, NULL);
}
