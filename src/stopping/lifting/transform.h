/* Cyclic convolutions modulo a word-size prime, by Fourier transforms modulo three others. FLINT's
 * products do not give their transforms out, and a matrix times a vector uses each many times. */
#ifndef NH_STOPPING_LIFTING_TRANSFORM_H
#define NH_STOPPING_LIFTING_TRANSFORM_H

#include "base/memory.h"

#define NH_TRANSFORM_PRIMES 3
#define NH_MOST_TRANSFORM_LEVEL 27

/* {0} is ready for nh_transforms_prepare(). */
typedef struct {
    struct nh_transform_prime {
        nmod_t mod;
        ulong generator; /* of order 2^NH_MOST_TRANSFORM_LEVEL */
        ulong *roots; /* at 2 * (h + k): the k-th power of a root of order 2h, and its quotient */
    } primes[NH_TRANSFORM_PRIMES];
    slong size;
} nh_transforms;

/* For sizes up to this power of 2. */
void nh_transforms_prepare(nh_transforms *transforms, slong size);
void nh_transforms_clear(nh_transforms *transforms);

/* A spectrum is NH_TRANSFORM_PRIMES * size words. `length` is at most the size. */
void nh_transform(ulong *spectrum, const nh_transforms *transforms, slong size, const ulong *coeffs,
                  slong length);
/* The coefficients from `low` to below `high`, modulo `mod`, of the sum of the convolutions of
 * left[k] and right[k]. */
void nh_transform_dot(ulong *coeffs, const nh_transforms *transforms, slong size,
                      const ulong *const *left, const ulong *const *right, slong count, slong low,
                      slong high, nmod_t mod);

#endif
