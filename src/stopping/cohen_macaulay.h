/* The Hilbert series of a complete intersection, from those of its linear sections. */
#ifndef NH_STOPPING_COHEN_MACAULAY_H
#define NH_STOPPING_COHEN_MACAULAY_H

#include "dual/staircase.h"
#include "monomial/hilbert.h"

/* Section i is the system with i + 1 linear forms. {0} before the first use. */
typedef struct {
    nh_system *systems;
    nh_staircase **staircases;
    slong count;
} nh_sections;

/* The system of section `index`, whose forms come last. */
void nh_cut_by_forms(nh_system *section, const nh_system *system, slong index);
void nh_sections_clear(nh_sections *sections);

/* Whether the system's Hilbert series is `series`, that of its corners up to `degree`. The system
 * has as many equations as that series has codimension, and its terms up to degree + 1. */
nh_status nh_cohen_macaulay(bool *applies, nh_sections *sections, const nh_system *system,
                            const nh_hilbert *series, slong degree);

#endif
