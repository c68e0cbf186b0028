/* The local structure as a result keeps it: whichever parts of an answer are to be shown. */
#ifndef NH_SOLVE_STRUCTURE_H
#define NH_SOLVE_STRUCTURE_H

#include "solve/solve.h"

/* {0} holds nothing. */
typedef struct {
    bool has_dimension;
    slong dimension;
    fmpz_t multiplicity; /* 0 where it is not known */

    bool has_corners, has_series;
    nh_tie tie;
    nh_monomials corners; /* in the order in which they are shown */
    nh_hilbert series;
    bool complete; /* otherwise corners and series hold up to degree_reached only */
    slong degree_reached;
    nh_theorem stopped_by;
    bool has_bounds; /* in place of a dimension and a multiplicity */
    nh_extent bounds;
} nh_structure;

/* Copies all that the answer knows into a structure that holds nothing. */
void nh_structure_set(nh_structure *structure, const nh_answer *answer, nh_tie tie,
                      char *const *names);
void nh_structure_set_dimension(nh_structure *structure, slong dimension);
void nh_structure_clear(nh_structure *structure);
/* The degree up to which the Hilbert function is listed: the regularity, if it is complete. */
slong nh_structure_last_degree(const nh_structure *structure);
/* From the degree of the corners' least common multiple. */
slong nh_structure_regularity_bound(const nh_structure *structure);

#endif
