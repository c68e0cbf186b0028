/* Several prime fields side by side, so that one run of an algorithm serves them all and its
 * bookkeeping is paid once. This is a ring: a pivot that some prime divides gives NH_RETRY, and so
 * a run that ends is a true run modulo each prime. */
#ifndef NH_FIELD_PRIMES_H
#define NH_FIELD_PRIMES_H

#include "field/field.h"

#define NH_PRIMES 8

/* With the next primes from *seed. Rationals map to it. */
void nh_field_init_primes(nh_field *field, nh_env *env, uint64_t *seed);

/* A scalar of this field, or of a modular one, is `*count` residues; returns their moduli. */
const nmod_t *nh_field_moduli(slong *count, const nh_field *field);

#endif
