/* Simple equations for the local ideal: those of what passes through the point, without the rest.
 */
#ifndef NH_INVARIANT_COMPONENT_H
#define NH_INVARIANT_COMPONENT_H

#include "solve/solve.h"

/* A germ with the same local ideal and extras as another. */
typedef struct {
    const nh_germ *germ; /* `own`, or else the other itself */
    nh_germ own;
} nh_localised;

/* Takes interpolated equations if they gave the answer. If `eager` it looks for some in any case,
 * for a while. They are checked as strongly as the evidence says. `local` is initialised whatever
 * the status, borrows `germ`, and must not move. */
nh_status nh_localise(nh_localised *local, const nh_evidence *evidence, nh_env *env,
                      const nh_germ *germ, const nh_answer *answer, bool eager);
void nh_localised_clear(nh_localised *local);

/* Drops generators that the others make up, long ones first, for as long as a budget lasts. They
 * are exact, and generate an ideal with these corners. */
nh_status nh_drop_redundant(nh_system *generators, const nh_monomials *corners);

#endif
