/* A finite scheme, given by a border basis: monomials that span its algebra, and for each monomial
 * on their border its coefficients in them. Monomials are in the coordinates less a centre.
 *
 * A variable is essential if it occurs in the basis. Any other is only an element of the algebra,
 * and its multiples are no part of the border. So a simple point has its coordinates as its only
 * coefficients, and a curvilinear scheme has one polynomial for each variable. */
#ifndef NH_STOPPING_CONTINUATION_CLUSTER_H
#define NH_STOPPING_CONTINUATION_CLUSTER_H

#include "monomial/monomial.h"
#include "stopping/continuation/arithmetic.h"

/* Two essential variables, by their numbers among those, must commute on a basis monomial. */
typedef struct {
    slong first, second, monomial;
} nh_commutator;

typedef struct {
    slong nvars, length;
    nh_monomials basis, border; /* the border starts with the variables that are not essential */
    slong *essential, essential_count;
    slong *parent, *factor; /* a basis monomial is an earlier one times an essential variable */
    /* A place is the number of a basis monomial, or the complement (~) of that of a border one. */
    slong *variable_place; /* for each variable */
    slong *product_place;  /* for each essential variable, times each basis monomial */
    nh_commutator *commutators;
    slong commutator_count;
    /* `length` coefficients for each border monomial, then the essential variables' centres. */
    acb_ptr unknowns;
    slong unknown_count;
} nh_cluster;

/* `basis` starts with 1, and each other member is a variable times an earlier one. The unknowns
 * are zero. */
void nh_cluster_init(nh_cluster *cluster, const nh_monomials *basis);
/* Of length 1. */
void nh_cluster_init_point(nh_cluster *cluster, slong nvars);
/* Safe on {0}. */
void nh_cluster_clear(nh_cluster *cluster);

static inline acb_ptr nh_cluster_centres(const nh_cluster *cluster)
{
    return cluster->unknowns + cluster->border.count * cluster->length;
}

/* The element of the algebra that a variable is, with its centre. */
void nh_cluster_coordinate(acb_ptr element, const nh_cluster *cluster, slong variable, slong prec);
/* The matrices of multiplication by the essential variables less their centres, by rows. */
void nh_cluster_generators(acb_ptr matrices, const nh_cluster *cluster);
/* From those, the transposed matrix of multiplication by an element: its product with each basis
 * monomial in turn. */
void nh_cluster_multiples(acb_ptr multiples, nh_arithmetic *arithmetic, const nh_cluster *cluster,
                          acb_srcptr generators, acb_srcptr element);
/* For each variable, with its centre, the matrix of multiplication by it, by rows. */
void nh_cluster_matrices(acb_ptr matrices, nh_arithmetic *arithmetic, const nh_cluster *cluster);
/* The mean of its points. */
void nh_cluster_centroid(acb_ptr point, nh_arithmetic *arithmetic, const nh_cluster *cluster);

#endif
