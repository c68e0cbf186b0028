/* Sums of products of balls that lie anywhere in memory, rounded once. */
#ifndef NH_POINT_DOT_H
#define NH_POINT_DOT_H

#include "base/memory.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_mat.h>
#else
#include <acb_mat.h>
#endif

/* {0} is the empty sum. It holds shallow copies, so the factors must not change before the end. */
typedef struct {
    acb_ptr factors;
    slong count, capacity;
    double work; /* products so far, each counting its limbs over two */
} nh_dot;

static inline void nh_dot_add(nh_dot *dot, acb_srcptr a, acb_srcptr b, bool subtract)
{
    if (acb_is_zero(a) || acb_is_zero(b))
        return;
    NH_GROW(dot->factors, dot->capacity, 2 * dot->count + 2);
    acb_ptr pair = dot->factors + 2 * dot->count++;
    pair[0] = *a;
    pair[1] = *b;
    if (subtract) {
        arf_neg(arb_midref(acb_realref(pair)), arb_midref(acb_realref(pair)));
        arf_neg(arb_midref(acb_imagref(pair)), arb_midref(acb_imagref(pair)));
    }
}

/* Adds the sum to `result`, and leaves it empty. */
static inline void nh_dot_accumulate(acb_t result, nh_dot *dot, slong prec)
{
    if (dot->count > 0)
        acb_dot(result, result, 0, dot->factors, 2, dot->factors + 1, 2, dot->count, prec);
    dot->work += (double)(dot->count * prec) / (2 * FLINT_BITS);
    dot->count = 0;
}

/* The same, for a result that is none of the factors, and is replaced. */
static inline void nh_dot_end(acb_t result, nh_dot *dot, slong prec)
{
    acb_dot(result, NULL, 0, dot->factors, 2, dot->factors + (dot->count > 0), 2, dot->count, prec);
    dot->work += (double)(dot->count * prec) / (2 * FLINT_BITS);
    dot->count = 0;
}

#endif
