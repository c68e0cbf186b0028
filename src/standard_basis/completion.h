/* Buchberger's algorithm for a local order, in a form that can be paused.
 *
 * A term is reduced only by an element whose ecart keeps every degree within the sugar, so each
 * division ends. If the remainder's lead is still a multiple of another, Mora's rule makes it a
 * reducer and pairs it with that one alone; Lazard's rule pairs it with all, as in the homogenized
 * ring. Once some power of the maximal ideal is known to be in the ideal, or is added to it, higher
 * terms are cut off and ecarts no longer matter. */
#ifndef NH_STANDARD_BASIS_COMPLETION_H
#define NH_STANDARD_BASIS_COMPLETION_H

#include "standard_basis/dividend.h"
#include "standard_basis/pairs.h"

typedef enum {
    NH_RULE_SPARSE, /* Mora's, on leads only, by the oldest element that will do */
    NH_RULE_MORA,   /* on every term, by the element of least ecart */
    NH_RULE_LAZARD  /* likewise */
} nh_rule;

/* A division starts from a generator or from a multiple of an element, cancels terms by multiples
 * of elements, and leaves a new element or nothing. */
typedef struct {
    enum {
        NH_DIVISION_GENERATOR,
        NH_DIVISION_MULTIPLE,
        NH_DIVISION_CANCEL,
        NH_DIVISION_KEEP,
        NH_DIVISION_ZERO
    } kind;
    int32_t number;   /* of the generator or the element */
    int32_t monomial; /* in the table: the lead of the multiple, or of the new element */
} nh_division_step;

/* It holds pointers into itself, and so stays where it was initialised. */
typedef struct {
    const nh_system *generators;
    slong max_degree; /* pairs and leads above it are given up; NH_NO_CUT for none */
    double work;      /* as field/cost.h counts it; the field's work grows with it */
    nh_rule rule;
    bool isolated; /* the leads hold every monomial above the cut */
    bool gave_up;
    bool closed; /* takes no new lead: the first is left in `remainder` */
    bool dividing;

    nh_reducers elements;
    nh_pairs pairs;
    bool *has_power; /* for each variable: whether a lead is a power of it alone */

    /* The division in progress. */
    nh_pair pair;
    nh_dividend dividend;
    void *scalars;
    nh_poly remainder;

    const nh_monomials *goal; /* if set, all the corners: the run ends once it has them */
    slong goal_reached;
    bool logs; /* set before the run, to keep its steps */
    nh_division_step *log;
    slong log_count, log_capacity;
} nh_completion;

/* NH_EINPUT for an inexact field. */
nh_status nh_require_exact(const nh_field *field);

/* Of the ideal of `generators`, which is borrowed, plus all monomials above the degree `cut`. */
void nh_completion_init(nh_completion *self, const nh_system *generators, nh_rule rule, slong cut);
void nh_completion_clear(nh_completion *self);
/* Adds reducers whose pairs are known to reduce to zero, and closes the completion. */
nh_status nh_completion_assume(nh_completion *self, const nh_system *standard_basis);

/* Goes on until it is finished, or its work passes `work`. */
nh_status nh_completion_run(nh_completion *self, double work);
bool nh_completion_finished(const nh_completion *self);
/* The degree up to which the leads are all those of the generators' ideal; NH_NO_CUT for all. */
slong nh_completion_reach(const nh_completion *self);

/* Initialises `corners` to the minimal leads, largest first, and returns an element for each; for
 * nh_free(). */
slong *nh_completion_minimal(nh_monomials *corners, const nh_completion *self);
/* Replaces f by an element, monic and with its tail reduced as far as a cut allows. The run is
 * finished. */
nh_status nh_completion_tidy(nh_poly *f, nh_completion *self, slong element);

#endif
