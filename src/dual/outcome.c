#include "dual/outcome.h"

void nh_outcome_init(nh_outcome *outcome, slong nvars)
{
    *outcome = (nh_outcome){.corners = {.nvars = nvars}};
}

void nh_outcome_clear(nh_outcome *outcome)
{
    nh_monomials_clear(&outcome->corners);
}

const char *nh_theorem_name(nh_theorem theorem)
{
    static const char *const names[] = {
        [NH_STOP_NONE] = "none",
        [NH_STOP_ISOLATED] = "isolated",
        [NH_STOP_REGULAR_SEQUENCE] = "regular-sequence",
        [NH_STOP_CURVE] = "cohen-macaulay-curve",
        [NH_STOP_HOMOGENIZED] = "homogenization",
        [NH_STOP_BUCHBERGER] = "buchberger",
        [NH_STOP_COMMON_FACTOR] = "common-factor",
    };
    return names[theorem];
}
