/* Polynomials on numbered monomials. */
#ifndef NH_STANDARD_BASIS_TERMS_H
#define NH_STANDARD_BASIS_TERMS_H

#include "poly/poly.h"
#include "standard_basis/table.h"

/* Lead term first. {0} is zero. */
typedef struct {
    slong length, capacity;
    int32_t *monomials;
    void *coeffs;
} nh_terms;

void nh_terms_clear(const nh_field *field, nh_terms *f);
/* Appends a term and returns its coefficient, a zero for the caller to set. */
void *nh_terms_push(const nh_field *field, nh_terms *f, int32_t monomial);
void nh_terms_truncate(const nh_field *field, nh_terms *f, slong length);
/* Into zero: the terms of g up to `top_degree`, which fit in the table. */
void nh_terms_set_poly(nh_ring ring, nh_terms *f, nh_table *table, const nh_poly *g,
                       slong top_degree);
void nh_terms_get_poly(nh_ring ring, nh_poly *f, const nh_table *table, const nh_terms *g);
/* Over Q to coprime integers, and otherwise monic. f is not zero. Returns the work. */
double nh_terms_normalise(nh_field *field, nh_terms *f);
/* Whether f is its lead monomial times a unit of the local ring. */
bool nh_terms_are_multiples_of_lead(const nh_table *table, const nh_terms *f);

#endif
