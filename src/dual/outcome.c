#include "dual/outcome.h"

#include "monomial/hilbert.h"

void nh_outcome_init(nh_outcome *outcome, slong nvars)
{
    *outcome = (nh_outcome){.corners = {.nvars = nvars}};
}

void nh_outcome_clear(nh_outcome *outcome)
{
    nh_monomials_clear(&outcome->corners);
}

void nh_outcome_swap(nh_outcome *a, nh_outcome *b)
{
    const nh_outcome held = *a;
    *a = *b;
    *b = held;
}

void nh_outcome_cut(nh_outcome *outcome, slong degree)
{
    outcome->stopped_by = NH_STOP_NONE;
    outcome->top_holds = false;
    outcome->degree_reached = FLINT_MAX(FLINT_MIN(degree, outcome->degree_reached), 0);
    if (nh_monomials_top_degree(&outcome->corners) <= outcome->degree_reached)
        return;
    nh_monomials all = outcome->corners;
    nh_monomials_init(&outcome->corners, all.nvars);
    for (slong k = 0; k < all.count; k++)
        if (nh_monomials_degree(&all, k) <= outcome->degree_reached)
            nh_monomials_add(&outcome->corners, nh_monomials_at(&all, k));
    nh_monomials_clear(&all);
}

nh_status nh_outcome_measure(nh_outcome *outcome, nh_env *env)
{
    const nh_status status = nh_hilbert_remember(&outcome->corners, env);
    for (nh_status last = status; last != NH_OK; last = nh_hilbert_remember(&outcome->corners, env))
        nh_outcome_cut(outcome, nh_monomials_top_degree(&outcome->corners) / 2);
    return status;
}

/* At most `degree`, and below every corner of `a` that `b` lacks. */
static slong below_missing(slong degree, const nh_monomials *a, const nh_monomials *b)
{
    for (slong k = 0; k < a->count; k++)
        if (nh_monomials_find(b, nh_monomials_at(a, k)) < 0)
            degree = FLINT_MIN(degree, nh_monomials_degree(a, k) - 1);
    return degree;
}

slong nh_corners_agree_to(const nh_monomials *a, const nh_monomials *b)
{
    return below_missing(below_missing(WORD_MAX, a, b), b, a);
}

const char *nh_theorem_name(nh_theorem theorem)
{
    static const char *const names[] = {
        [NH_STOP_NONE] = "none",
        [NH_STOP_ISOLATED] = "isolated",
        [NH_STOP_REGULAR_SEQUENCE] = "regular-sequence",
        [NH_STOP_CURVE] = "cohen-macaulay-curve",
        [NH_STOP_COHEN_MACAULAY] = "cohen-macaulay",
        [NH_STOP_SYZYGIES] = "syzygies",
        [NH_STOP_INTERPOLATION] = "interpolation",
        [NH_STOP_LIFTING] = "lifting",
        [NH_STOP_CONTINUATION] = "continuation",
        [NH_STOP_HOMOGENIZED] = "homogenization",
        [NH_STOP_BUCHBERGER] = "buchberger",
        [NH_STOP_COMMON_FACTOR] = "common-factor",
        [NH_STOP_RELAXATION] = "relaxation",
    };
    return names[theorem];
}
