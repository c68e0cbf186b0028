/* The inner loops, in one version for each instruction set.
 *
 * A fixed-point number is the sum of limb[k] * 2^(-52 (k + 1)). It is `carried` when every limb but
 * the first, which holds the sign, lies in [0, 2^52). A block holds eight numbers abreast: limb k
 * of each, then limb k + 1. A product keeps the limb pairs (i, j) with i + j < diagonals, exactly,
 * so every kernel gives the same integers. */
#ifndef NH_LINALG_KERNEL_H
#define NH_LINALG_KERNEL_H

#include "base/env.h"

#define NH_LIMB_BITS 52
#define NH_LIMB_MASK ((INT64_C(1) << NH_LIMB_BITS) - 1)
#define NH_ABREAST ((slong)8)
/* A 64-bit word has room for this many halves of limb products, twice over, with their signs. */
#define NH_PRODUCTS_PER_CARRY ((slong)256)

#if defined(__x86_64__) && defined(__GNUC__)
#define NH_X86_KERNELS
#endif

/* sums += the sum over `terms` of left * right. Factors are carried and below 1 in size; a left
 * factor has `width` limbs and a right one at least `diagonals`. Each block of sums has
 * diagonals + 1 limbs, stays carried, and must stay below 2^9. Strides count limbs' words. */
typedef struct {
    int64_t *sums;
    const int64_t *left;
    const int64_t *right;         /* dot: term k is a block at k * right_stride, as on the left */
    const int64_t *const *rights; /* combine: term k is a single number times this run of blocks */
    slong sums_stride, left_stride, right_stride;
    slong terms, width, diagonals;
    slong first_block, end_block; /* combine */
} nh_products;

typedef struct {
    double re, im;
} nh_complex;

/* Two vectors of doubles, a multiple of NH_ABREAST long. Imaginary parts lie `imaginary` places
 * after the real ones, and are absent if that is 0. */
typedef struct {
    double *x, *y;
    slong length, imaginary;
} nh_double_pair;

typedef struct {
    const char *name;
    bool (*runs_here)(void);
    /* Reach these two through nh_kernel_dot() and nh_kernel_combine(), which prevent overflow. */
    void (*dot)(const nh_products *products);
    void (*combine)(const nh_products *products);
    /* As combine, into `outputs` sums at once, a multiple of 4, with left factors of one limb. Each
     * term has left_stride = outputs of them, and all have at most NH_PRODUCTS_PER_CARRY. */
    void (*combine_short)(const nh_products *products, slong outputs, slong output_stride);
    /* to += from * 2^-shift, rounded down, in each block. The shift may be negative. */
    void (*add_shifted)(int64_t *to, slong to_limbs, const int64_t *from, slong from_limbs,
                        slong blocks, slong shift);
    /* x^H y */
    nh_complex (*dot_doubles)(const nh_double_pair *pair);
    /* y += factor x */
    void (*add_doubles)(const nh_double_pair *pair, nh_complex factor);
    /* (x, y) = (cosine x + to_x y, cosine y + to_y x) */
    void (*rotate_doubles)(const nh_double_pair *pair, double cosine, nh_complex to_x,
                           nh_complex to_y);
} nh_kernel;

extern const nh_kernel nh_kernel_portable;
#ifdef NH_X86_KERNELS
extern const nh_kernel nh_kernel_avx2, nh_kernel_ifma;
#endif

/* The kernels of this build, fastest first, then NULL. */
const nh_kernel *nh_kernel_at(int index);
/* The fastest that this processor runs, or the one that the variable NH_KERNEL names. */
nh_status nh_kernel_choose(const nh_kernel **kernel, nh_env *env);

/* Lane by lane, into one block of sums. */
void nh_kernel_dot(const nh_kernel *kernel, const nh_products *products);
void nh_kernel_combine(const nh_kernel *kernel, const nh_products *products);

#endif
