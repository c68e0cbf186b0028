/* Names and polynomials, as certificates spell them. */
#ifndef NH_VERIFIER_SYNTAX_H
#define NH_VERIFIER_SYNTAX_H

#include "verifier/sparse.h"

/* Whether a variable may be called so: a name must not be able to pass for an expression. */
bool nh_is_certificate_name(const char *name);
/* Reads an expanded polynomial in the columns below `columns`. If it is `tagged`, each term has one
 * factor #k, for e_k. Returns NULL, or the place of the first fault. */
const char *nh_sparse_read(nh_checker *checker, nh_sparse *f, const char *text,
                           const char *const *names, slong columns, bool tagged);

#endif
