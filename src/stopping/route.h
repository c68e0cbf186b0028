/* How a search ended, so that a run over another field need do only what worked. */
#ifndef NH_STOPPING_ROUTE_H
#define NH_STOPPING_ROUTE_H

#include "poly/poly.h"

typedef enum {
    NH_BY_FORMS,         /* the staircase of the initial forms, while they pass for regular */
    NH_BY_STAIRCASE,     /* that of the equations, and the theorems that read finitely many terms */
    NH_BY_HOMOGENIZING,  /* that of the homogenized equations: the paper's criterion */
    NH_BY_MORA,          /* a symbolic standard basis */
    NH_BY_SYZYGIES,      /* finds exact syzygies, and drops redundant generators */
    NH_BY_CRITERION,     /* tests whether those syzygies are enough */
    NH_BY_INTERPOLATION, /* finds equations of the component */
    NH_BY_RELATIONS,     /* Mora's algorithm with all the interpolated polynomials */
    NH_BY_COMPONENT,     /* searches on the ideal that has those too */
    NH_BY_LIFTING,
    NH_BY_RELAXATION, /* searches on polynomials that stand for analytic equations */
    NH_BY_CONTINUATION,
    NH_STRATEGIES
} nh_strategy;

/* A staircase, and how far to take it. */
typedef struct {
    nh_strategy strategy;
    slong degree;
} nh_target;

/* {0} is the empty route. */
typedef struct nh_route {
    nh_target target;   /* what ended the search, and the degree of the staircase that it needs */
    bool complete;      /* following it must end in a theorem */
    bool lost;          /* a limit came before the route was worked out, so it cannot be followed */
    slong terms_degree; /* of the Taylor terms that were used */
    slong syzygy_steps;
    int mora_winner;     /* see nh_mora_winner() */
    slong multiplicity;  /* that lifting found */
    nh_system component; /* interpolated, over the germ's field */
    /* Its coefficients were too long to find. A prime can, from a staircase of that degree. */
    bool terms_only;
    slong component_degree;
    struct nh_route *inner; /* of the search on the ideal with those, or on the relaxation */

    /* What met every corner, for a check in floating point, and its cost. Degree -1 for nothing. */
    nh_target check;
    double check_cost;
} nh_route;

static inline void nh_route_clear(nh_route *route)
{
    if (route->inner)
        nh_route_clear(route->inner);
    nh_free(route->inner);
    nh_system_clear(&route->component);
    *route = (nh_route){0};
}

#endif
