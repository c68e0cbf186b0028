/* Short hashes that tell `summary` which saved results belong together. They are stored, so they
 * must not change. They guard against mistakes, and prove nothing. */
#ifndef NH_BATCH_FINGERPRINT_H
#define NH_BATCH_FINGERPRINT_H

#include "expr/problem.h"

uint64_t nh_hash_string(uint64_t hash, const char *string);
/* The same for all ways to spell the same polynomials with rational coefficients. */
uint64_t nh_hash_system(const nh_problem *problem);
/* Whether the expression is homogeneous in the variables that `scaled` marks. It is tested at
 * pseudo-random values modulo a prime of 61 bits. */
bool nh_seems_homogeneous(const nh_expr *expr, const bool *scaled, slong nvars);
/* Adds one point to the hash of a list. */
uint64_t nh_hash_point(uint64_t hash, const nh_point *point);

#endif
