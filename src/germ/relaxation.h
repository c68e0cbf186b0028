/* Polynomial equations that analytic ones satisfy when their functions are taken for variables of
 * their own. The analytic germ is a section of theirs, and so has at least their Hilbert function:
 * see doc/internals/stopping.md. */
#ifndef NH_GERM_RELAXATION_H
#define NH_GERM_RELAXATION_H

#include "germ/germ.h"

typedef struct nh_relaxation {
    nh_germ germ; /* with no extras; {0} if it would be past poly/limits.h */
    slong roots;  /* its first equations, each of which gives a root as a function of the rest */
    char **names;
} nh_relaxation;

/* Of the equations of an exact germ, which makes it once and keeps it. */
const nh_relaxation *nh_germ_relaxation(const nh_germ *germ);

#endif
