/* The loops of a kernel, written once. The file that includes this first defines:
 *
 *   TARGET, INLINE   the attributes of its functions
 *   SIMD_LANES       the words in a vector register
 *   PRODUCT_LANES    the limb products that multiply_add() forms at once
 *   WINDOW           the diagonals whose accumulators fit in registers: at most 8
 *   operand, accumulator, and the functions load(), broadcast(), multiply_add() and flush()
 *   SIGNED_MULTIPLIER, or else the corrections mend_sign() and mend_first_sign() */
#ifndef NH_LINALG_KERNEL_LOOPS_H
#define NH_LINALG_KERNEL_LOOPS_H

#define UNROLLED _Pragma("GCC unroll 8")

/* A fused multiply-add in one kernel alone would give it other bits. GCC does not fuse in C11. */
#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#endif

#ifdef SIGNED_MULTIPLIER
#define mend_sign(...) (void)0
#define mend_first_sign(...) (void)0
#endif

typedef int64_t words __attribute__((vector_size(8 * SIMD_LANES), aligned(8), may_alias));
typedef uint64_t unsigned_words __attribute__((vector_size(8 * SIMD_LANES)));
typedef double doubles __attribute__((vector_size(8 * SIMD_LANES), aligned(8), may_alias));

INLINE operand left_limb(const int64_t *left, slong limb, bool is_dot)
{
    return is_dot ? load(left + limb * NH_ABREAST) : broadcast(left[limb]);
}

/* One term's share of the diagonals from `first` to first + size - 1. */
INLINE void add_term(accumulator *sums, const int64_t *left, const int64_t *right, slong width,
                     slong first, int size, bool is_dot)
{
    UNROLLED
    for (int w = 0; w < size; w++)
        mend_first_sign(sums + w, left_limb(left, 0, is_dot),
                        load(right + (first + w) * NH_ABREAST), w == 0);
    for (slong i = 0; i < FLINT_MIN(first, width); i++) {
        const operand limb = left_limb(left, i, is_dot);
        UNROLLED
        for (int w = 0; w < size; w++)
            multiply_add(sums + w, limb, load(right + (first + w - i) * NH_ABREAST));
    }
    UNROLLED
    for (int i = 0; i < size; i++) {
        if (first + i >= width)
            break;
        const operand limb = left_limb(left, first + i, is_dot);
        mend_sign(sums + i, load(right), limb);
        UNROLLED
        for (int w = i; w < size; w++)
            multiply_add(sums + w, limb, load(right + (w - i) * NH_ABREAST));
    }
}

INLINE void add_window(const nh_products *p, slong block, slong lane, slong first, int size,
                       bool is_dot)
{
    accumulator sums[WINDOW];
    UNROLLED
    for (int w = 0; w < size; w++)
        sums[w] = (accumulator){0};
    for (slong k = 0; k < p->terms; k++) {
        const int64_t *left = p->left + k * p->left_stride + (is_dot ? lane : 0);
        const int64_t *right =
            is_dot ? p->right + k * p->right_stride : p->rights[k] + block * p->right_stride;
        add_term(sums, left, right + lane, p->width, first, size, is_dot);
    }
    int64_t *high = p->sums + block * p->sums_stride + first * NH_ABREAST + lane;
    UNROLLED
    for (int w = 0; w < size; w++)
        flush(high + w * NH_ABREAST, high + (w + 1) * NH_ABREAST, sums[w]);
}

/* The odd diagonals go first, where they have the fewest products. Each size is its own code. */
INLINE void add_windows(const nh_products *p, slong block, slong lane, bool is_dot)
{
    const slong odd = (p->diagonals - 1) % WINDOW + 1;
    UNROLLED
    for (int size = 1; size <= WINDOW; size++)
        if (odd == size)
            add_window(p, block, lane, 0, size, is_dot);
    for (slong first = odd; first < p->diagonals; first += WINDOW)
        add_window(p, block, lane, first, WINDOW, is_dot);
}

INLINE void carry_block(int64_t *block, slong limbs)
{
    for (slong lane = 0; lane < NH_ABREAST; lane += SIMD_LANES) {
        words carry = {0};
        for (slong k = limbs - 1; k > 0; k--) {
            words *limb = (words *)(block + k * NH_ABREAST + lane);
            carry += *limb;
            *limb = carry & NH_LIMB_MASK;
            carry >>= NH_LIMB_BITS;
        }
        *(words *)(block + lane) += carry;
    }
}

TARGET static void dot(const nh_products *products)
{
    const nh_products p = *products;
    for (slong lane = 0; lane < NH_ABREAST; lane += PRODUCT_LANES)
        add_windows(&p, 0, lane, true);
    carry_block(p.sums, p.diagonals + 1);
}

TARGET static void combine(const nh_products *products)
{
    const nh_products p = *products;
    for (slong block = p.first_block; block < p.end_block; block++) {
        for (slong lane = 0; lane < NH_ABREAST; lane += PRODUCT_LANES)
            add_windows(&p, block, lane, false);
        carry_block(p.sums + block * p.sums_stride, p.diagonals + 1);
    }
}

INLINE words limb_or_zero(const int64_t *number, slong limbs, slong k)
{
    return (ulong)k < (ulong)limbs ? *(const words *)(number + k * NH_ABREAST) : (words){0};
}

/* Limb k of the number after a shift to the right by `bits`, under 52. */
INLINE unsigned_words shifted_limb(const int64_t *number, slong limbs, slong k, int bits)
{
    const unsigned_words above = (unsigned_words)limb_or_zero(number, limbs, k - 1);
    return (unsigned_words)(limb_or_zero(number, limbs, k) >> bits) +
           ((above << (NH_LIMB_BITS - bits)) & NH_LIMB_MASK);
}

TARGET static void add_shifted(int64_t *to, slong to_limbs, const int64_t *from, slong from_limbs,
                               slong blocks, slong shift)
{
    const int bits = (int)((shift % NH_LIMB_BITS + NH_LIMB_BITS) % NH_LIMB_BITS);
    const slong whole = (shift - bits) / NH_LIMB_BITS;
    for (slong block = 0; block < blocks; block++)
        for (slong lane = 0; lane < NH_ABREAST; lane += SIMD_LANES) {
            const int64_t *source = from + block * from_limbs * NH_ABREAST + lane;
            int64_t *target = to + block * to_limbs * NH_ABREAST + lane;
            words carry = {0};
            for (slong k = to_limbs - 1; k > 0; k--) {
                words *limb = (words *)(target + k * NH_ABREAST);
                carry += *limb + (words)shifted_limb(source, from_limbs, k - whole, bits);
                *limb = carry & NH_LIMB_MASK;
                carry >>= NH_LIMB_BITS;
            }
            /* The result fits, so whatever lies above the first limb may be added modulo 2^64. */
            const unsigned_words above = shifted_limb(source, from_limbs, -1 - whole, bits);
            *(words *)target +=
                (words)((unsigned_words)carry + shifted_limb(source, from_limbs, -whole, bits) +
                        (above << NH_LIMB_BITS));
        }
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
        name, runs_here, dot, combine, add_shifted, dot_doubles, rotate_doubles                    \
    }

#endif
