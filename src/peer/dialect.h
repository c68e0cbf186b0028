/* Rings and ideals in the languages of Singular and Macaulay2, over Q or a number field. */
#ifndef NH_PEER_DIALECT_H
#define NH_PEER_DIALECT_H

#include "poly/poly.h"

typedef enum { NH_DIALECT_SINGULAR, NH_DIALECT_M2 } nh_dialect;

/* What a number field's generator is called. */
#define NH_DIALECT_GENERATOR "alpha"

/* Names that are safe as code, for nh_dialect_names_free(): the `wanted` ones if each is one letter
 * and then digits, and otherwise, or for NULL, x1, x2 and so on. */
char **nh_dialect_names(slong nvars, char *const *wanted);
void nh_dialect_names_free(char **names);

/* A scalar of an exact field, as a sum of rational multiples of powers of `generator`. */
void nh_dialect_scalar(nh_text *text, const nh_field *field, const void *x, const char *generator);
/* Expanded, with no brackets and its terms in their present order. Both languages read it. */
void nh_dialect_poly(nh_text *text, nh_ring ring, const nh_poly *f, char *const *names,
                     const char *generator);
/* The number field's minimal polynomial. */
void nh_dialect_modulus(nh_text *text, const nh_number_field *number_field, const char *generator);

/* Declares the local ring at the origin as `label`, and makes it the current one. */
void nh_dialect_ring(nh_text *text, nh_dialect dialect, const char *label, const nh_system *system,
                     char *const *names, nh_tie tie);
/* Declares the ideal `label` of the ring `ring_label`. */
void nh_dialect_ideal(nh_text *text, nh_dialect dialect, const char *label, const char *ring_label,
                      const nh_system *system, char *const *names);

#endif
