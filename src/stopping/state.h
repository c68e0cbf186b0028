/* What the strategies of one search share. Costs count operations, scaled to about a nanosecond. */
#ifndef NH_STOPPING_STATE_H
#define NH_STOPPING_STATE_H

#include "field/cost.h"
#include "germ/germ.h"
#include "standard_basis/mora.h"
#include "stopping/lifting/lifting.h"
#include "stopping/route.h"
#include "stopping/syzygy/criterion.h"
#include "stopping/syzygy/syzygies.h"
#include "stopping/theorems.h"

typedef struct {
    double spent, last;
    double expected;   /* of the next step, which for one that may be given up is its budget */
    slong wake_degree; /* it has nothing to try before this degree, or a new corner */
    bool closed;
} nh_effort;

/* A staircase with the system that it borrows. */
typedef struct {
    nh_system system;
    nh_staircase *staircase; /* NULL until the first step */
} nh_ascent;

typedef struct nh_search {
    const nh_germ *germ; /* NULL where there are only polynomials */
    nh_field *field;
    slong nvars, max_degree;
    nh_effort efforts[NH_STRATEGIES];

    nh_outcome outcome;
    nh_hilbert series; /* of its corners */
    nh_route route;

    nh_ascent forms, local, homogenized;
    slong terms_degree;       /* of local.system */
    slong homogenized_degree; /* the last one done, even if that staircase has been given up */
    nh_theorems theorems;

    /* Once `has_whole`: all the terms, for the symbolic strategies, and the same less the
     * generators that have proved redundant. */
    bool has_whole;
    nh_system whole, generators;
    nh_mora_run *mora;
    nh_outcome symbolic;

    nh_syzygies syzygies[2]; /* of all the generators, and of those that are not regular */
    slong preferred;         /* the first generators, which the others are hoped to come from */
    slong syzygy_steps;
    slong steps_for_whole, steps_for_generators; /* when those last changed */
    /* If set, it is shown the syzygies by which the marked generators are about to go. */
    void (*on_drop)(void *listener, const nh_syzygies *syzygies, const bool *redundant);
    void *listener;
    nh_criterion criterion;
    slong criterion_corners, criterion_seen[2];

    nh_system component;    /* interpolated */
    slong component_degree; /* of the staircase that gave it */
    bool seeks_component;
    bool component_suffices; /* it has all the corners so far */
    struct nh_search *inner;
    /* The same with every polynomial of low degree that vanishes. Those rid the ideal of the
     * components elsewhere, which are what makes symbolic methods slow. */
    nh_system relations;
    slong relations_degree;
    struct nh_search *related;

    nh_lifting lifting;
    struct nh_search *relaxed;
} nh_search;

/* With no terms yet. `germ` may be NULL if nh_search_adopt() follows. The search must not move. */
void nh_search_init(nh_search *search, const nh_germ *germ, nh_field *field, slong nvars,
                    slong max_degree);
void nh_search_clear(nh_search *search);
/* Frees an inner search, if there is one. */
void nh_search_drop(nh_search **inner);
/* Takes over all the terms of the equations. */
void nh_search_adopt(nh_search *search, nh_system *equations);
/* Replaces the terms, and the staircase on them. */
nh_status nh_search_fetch(nh_search *search, slong degree);
/* NH_ELIMIT, with the field still usable, if all the terms cannot be had. */
nh_status nh_search_fetch_whole(nh_search *search);

void nh_ascent_reset(nh_ascent *ascent);
slong nh_ascent_degree(const nh_ascent *ascent);

/* Takes all the corners up to `degree`, if that is further than before. */
nh_status nh_search_extend(nh_search *search, const nh_monomials *corners, slong degree);
/* Takes all the corners. NH_RETRY unless they agree with those so far. */
nh_status nh_search_conclude(nh_search *search, const nh_monomials *corners, nh_theorem theorem,
                             nh_target target);

/* For a step that keeps its own account, and began when the field's work was `before`. */
void nh_set_cost(nh_field *field, slong before, double cost);

#endif
