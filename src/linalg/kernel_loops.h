/* The loops that all kernels share. The file that includes this first defines:
 *
 *   TARGET, INLINE   the attributes of its functions
 *   SIMD_LANES       the words in a vector register */
#ifndef NH_LINALG_KERNEL_LOOPS_H
#define NH_LINALG_KERNEL_LOOPS_H

#define UNROLLED _Pragma("GCC unroll 8")

/* A fused multiply-add in one kernel alone would give it other bits. GCC does not fuse in C11. */
#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#endif

typedef int64_t words __attribute__((vector_size(8 * SIMD_LANES), aligned(8), may_alias));
typedef uint64_t unsigned_words __attribute__((vector_size(8 * SIMD_LANES)));
typedef double doubles __attribute__((vector_size(8 * SIMD_LANES), aligned(8), may_alias));

/* x >> bits. Below AVX-512 only a logical shift is one instruction, and compilers make four of this
 * one. */
INLINE words shifted_down(words x, int bits)
{
    if (SIMD_LANES != 4)
        return x >> bits;
    const uint64_t sign = UINT64_C(1) << 63;
    return (words)((((unsigned_words)x ^ sign) >> bits) - (sign >> bits));
}

INLINE void carry_block(int64_t *block, slong limbs)
{
    for (slong lane = 0; lane < NH_ABREAST; lane += SIMD_LANES) {
        words carry = {0};
        for (slong k = limbs - 1; k > 0; k--) {
            words *limb = (words *)(block + k * NH_ABREAST + lane);
            carry += *limb;
            *limb = carry & NH_LIMB_MASK;
            carry = shifted_down(carry, NH_LIMB_BITS);
        }
        *(words *)(block + lane) += carry;
    }
}

INLINE words limb_or_zero(const int64_t *number, slong limbs, slong k)
{
    return (ulong)k < (ulong)limbs ? *(const words *)(number + k * NH_ABREAST) : (words){0};
}

/* A limb after a shift to the right by `bits`, under 52. */
INLINE unsigned_words shifted_limb(words above, words limb, int bits)
{
    return (unsigned_words)shifted_down(limb, bits) +
           (((unsigned_words)above << (NH_LIMB_BITS - bits)) & NH_LIMB_MASK);
}

/* Whole limbs of `from` move `whole` places down. */
INLINE void add_shifted_lanes(int64_t *to, slong to_limbs, const int64_t *from, slong from_limbs,
                              slong whole, int bits)
{
    words carry = {0}, limb = limb_or_zero(from, from_limbs, to_limbs - 1 - whole);
    slong k = to_limbs - 1;
    /* Below the limb with the sign nothing is negative, so logical shifts will do. */
    for (; k > 0 && k > whole; k--) {
        const words above = limb_or_zero(from, from_limbs, k - whole - 1);
        words *target = (words *)(to + k * NH_ABREAST);
        carry += *target + (words)((unsigned_words)limb >> bits) +
                 (words)(((unsigned_words)above << (NH_LIMB_BITS - bits)) & NH_LIMB_MASK);
        *target = carry & NH_LIMB_MASK;
        carry = (words)((unsigned_words)carry >> NH_LIMB_BITS);
        limb = above;
    }
    if (whole >= 0) {
        carry += shifted_down(limb, bits);
        for (; k > 0; k--) {
            words *target = (words *)(to + k * NH_ABREAST);
            carry += *target;
            *target = carry & NH_LIMB_MASK;
            carry = shifted_down(carry, NH_LIMB_BITS);
        }
        *(words *)to += carry;
        return;
    }
    /* The result fits, so whatever lies above the first limb may be added modulo 2^64. */
    const words above = limb_or_zero(from, from_limbs, -whole - 1);
    const words further = limb_or_zero(from, from_limbs, -whole - 2);
    *(words *)to += (words)((unsigned_words)carry + shifted_limb(above, limb, bits) +
                            (shifted_limb(further, above, bits) << NH_LIMB_BITS));
}

TARGET static void add_shifted(int64_t *to, slong to_limbs, const int64_t *from, slong from_limbs,
                               slong blocks, slong shift)
{
    const int bits = (int)((shift % NH_LIMB_BITS + NH_LIMB_BITS) % NH_LIMB_BITS);
    const slong whole = (shift - bits) / NH_LIMB_BITS;
    for (slong block = 0; block < blocks; block++)
        for (slong lane = 0; lane < NH_ABREAST; lane += SIMD_LANES)
            add_shifted_lanes(to + block * to_limbs * NH_ABREAST + lane, to_limbs,
                              from + block * from_limbs * NH_ABREAST + lane, from_limbs, whole,
                              bits);
}

INLINE double sum_of_lanes(const double *lanes)
{
    return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) +
           ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

/* Eight partial sums whatever the register width, so that all kernels round alike. */
TARGET static nh_complex dot_doubles(const nh_double_pair *pair)
{
    const slong im = pair->imaginary;
    double real_sums[NH_ABREAST], imaginary_sums[NH_ABREAST];
    for (slong lane = 0; lane < NH_ABREAST; lane += SIMD_LANES) {
        doubles real = {0}, imaginary = {0};
        for (slong k = lane; k < pair->length; k += NH_ABREAST) {
            const doubles xr = *(doubles *)(pair->x + k), yr = *(doubles *)(pair->y + k);
            if (!im) {
                real += xr * yr;
                continue;
            }
            const doubles xi = *(doubles *)(pair->x + k + im), yi = *(doubles *)(pair->y + k + im);
            real += xr * yr + xi * yi;
            imaginary += xr * yi - xi * yr;
        }
        *(doubles *)(real_sums + lane) = real;
        *(doubles *)(imaginary_sums + lane) = imaginary;
    }
    return (nh_complex){sum_of_lanes(real_sums), im ? sum_of_lanes(imaginary_sums) : 0};
}

TARGET static void add_doubles(const nh_double_pair *pair, nh_complex factor)
{
    const slong im = pair->imaginary;
    double *const end = pair->x + pair->length;
    for (double *x = pair->x, *y = pair->y; x < end; x += SIMD_LANES, y += SIMD_LANES) {
        const doubles xr = *(doubles *)x;
        if (!im) {
            *(doubles *)y += factor.re * xr;
            continue;
        }
        const doubles xi = *(doubles *)(x + im);
        *(doubles *)y += factor.re * xr - factor.im * xi;
        *(doubles *)(y + im) += factor.re * xi + factor.im * xr;
    }
}

TARGET static void rotate_doubles(const nh_double_pair *pair, double cosine, nh_complex to_x,
                                  nh_complex to_y)
{
    const slong im = pair->imaginary;
    double *const end = pair->x + pair->length;
    for (double *x = pair->x, *y = pair->y; x < end; x += SIMD_LANES, y += SIMD_LANES) {
        const doubles xr = *(doubles *)x, yr = *(doubles *)y;
        if (!im) {
            *(doubles *)x = cosine * xr + to_x.re * yr;
            *(doubles *)y = cosine * yr + to_y.re * xr;
            continue;
        }
        const doubles xi = *(doubles *)(x + im), yi = *(doubles *)(y + im);
        *(doubles *)x = cosine * xr + (to_x.re * yr - to_x.im * yi);
        *(doubles *)(x + im) = cosine * xi + (to_x.re * yi + to_x.im * yr);
        *(doubles *)y = cosine * yr + (to_y.re * xr - to_y.im * xi);
        *(doubles *)(y + im) = cosine * yi + (to_y.re * xi + to_y.im * xr);
    }
}

#define KERNEL_NAMED(name)                                                                         \
    {                                                                                              \
        name, runs_here, dot, combine, combine_short, add_shifted, dot_doubles, add_doubles,       \
            rotate_doubles                                                                         \
    }

#endif
