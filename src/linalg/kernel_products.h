/* dot() and combine(), for a processor that multiplies whole limbs. Beside what kernel_loops.h
 * needs, the file that includes this first defines:
 *
 *   PRODUCT_LANES    the limb products that multiply_add() forms at once
 *   WINDOW           the diagonals whose accumulators fit in registers: at most 8
 *   operand, accumulator, and the functions load(), broadcast(), multiply_add() and flush()
 *   SIGNED_MULTIPLIER, or else the corrections mend_sign() and mend_first_sign() */
#ifndef NH_LINALG_KERNEL_PRODUCTS_H
#define NH_LINALG_KERNEL_PRODUCTS_H

#include "linalg/kernel_loops.h"

#ifdef SIGNED_MULTIPLIER
#define mend_sign(...) (void)0
#define mend_first_sign(...) (void)0
#endif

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

TARGET static void combine_short(const nh_products *products, slong outputs, slong output_stride)
{
    nh_products p = *products;
    for (slong output = 0; output < outputs; output++, p.left++, p.sums += output_stride)
        combine(&p);
}

#endif
