/* Scalars and polynomials as strings, for results that outlive their field. */
#ifndef NH_POLY_SPELLING_H
#define NH_POLY_SPELLING_H

#include "base/strings.h"
#include "poly/poly.h"

/* Highest degree first, in an order that depends on the polynomial alone. */
void nh_sort_for_reading(nh_ring ring, nh_poly *f);
/* For nh_free(). */
char *nh_spell_scalar(const nh_field *field, const void *scalar);
char *nh_spell_poly(nh_ring ring, const nh_poly *f, char *const *names);
/* These two stop short once the field has failed. */
nh_strings nh_spell_system(const nh_system *system, char *const *names);
/* Row after row, with the zeros. */
nh_strings nh_spell_matrix(nh_field *field, const nh_vec *rows, slong nrows, slong ncols);

#endif
