/* The rows of the staircase recursion: sums of monomials that every dual functional kills.
 * There is one for each generator, and one for each minimal syzygy of the corners. */
#ifndef NH_DUAL_RELATIONS_H
#define NH_DUAL_RELATIONS_H

#include "dual/border.h"

typedef struct {
    slong node;
    const void *scalar; /* NULL for 1 */
    bool subtract;
} nh_summand;

typedef struct {
    nh_summand *summands;
    slong count, capacity;
} nh_relation;

typedef struct {
    const nh_system *system;
    /* The generators' terms, sorted by degree, and the first that has not been reached. */
    struct nh_waiting_term *terms;
    slong term_count, next_term;
    nh_monomials lcms; /* where a syzygy may be */
    slong paired;      /* the corners whose lcms are there */
    nh_relation *rows; /* the generators first */
    slong count, capacity;
} nh_relations;

void nh_relations_init(nh_relations *relations, const nh_system *system);
void nh_relations_clear(nh_relations *relations);
/* Takes in the terms and syzygies of the next degree. A graded border needs no others. */
void nh_relations_advance(nh_relations *relations, nh_border *border, slong degree);
/* Whether a term or a minimal syzygy lies above `degree`. */
bool nh_relations_pending(nh_relations *relations, const nh_border *border, slong degree);
/* One new vector for each row: its trial form, or its normal form's part, in that degree. */
nh_vec *nh_relations_evaluate(const nh_relation *rows, slong count, nh_border *border, slong degree,
                              bool trial);

void nh_relation_add(nh_relation *row, nh_summand summand);

#endif
