/* What must vanish for a cluster to lie in a fibre of the section: the equations, evaluated in its
 * algebra, and then the commutators of its variables. Each relation is an element of the algebra.
 *
 * Where they vanish, a change in a border monomial's coefficients, which is an element too, changes
 * each relation by a multiple of it. So a derivative is one element, and not a matrix. */
#ifndef NH_STOPPING_CONTINUATION_RELATIONS_H
#define NH_STOPPING_CONTINUATION_RELATIONS_H

#include "stopping/continuation/cluster.h"
#include "stopping/continuation/section.h"

static inline slong nh_relation_count(const nh_section *section, const nh_cluster *cluster)
{
    return section->equation_count + cluster->commutator_count;
}

/* The border monomials, then the centres. */
static inline slong nh_derivative_count(const nh_cluster *cluster)
{
    return cluster->border.count + cluster->essential_count;
}

/* Sets the relations at t and, by relation, the first `width` coefficients of each derivative.
 * `width` is 0, the cluster's length, or 1 for the residues in a local algebra centred at 0.
 * Sets the section's `outside`. NH_RETRY where a function cannot be had. */
nh_status nh_cluster_relations(acb_ptr values, acb_ptr derivatives, slong width,
                               nh_section *section, const nh_cluster *cluster, const acb_t t);

#endif
