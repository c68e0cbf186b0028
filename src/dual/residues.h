/* A reduced basis modulo many primes, and the rational one that they point to. */
#ifndef NH_DUAL_RESIDUES_H
#define NH_DUAL_RESIDUES_H

#include "poly/poly.h"

typedef struct {
    nh_order order;
    nh_monomials leads;
    nh_monomials terms; /* a monomial, followed by the number of its polynomial */
    struct nh_image *images;
    slong count, capacity;
    slong hardest; /* the term at which reconstruction last failed */
} nh_residues;

void nh_residues_init(nh_residues *residues, nh_order order);
void nh_residues_clear(nh_residues *residues);
/* Takes in a basis modulo one prime or several, lead terms first. Of two that differ in their lead
 * terms, the one with a lead term sooner is kept: rank can only drop modulo a prime. */
void nh_residues_add(nh_residues *residues, const nh_system *image);
/* Appends a guess to `basis`, which is over Q, or returns false if more primes are needed. */
bool nh_residues_reconstruct(nh_system *basis, nh_residues *residues);

#endif
