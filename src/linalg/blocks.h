/* The independent blocks of a matrix: rows and columns that nonzero entries join. */
#ifndef NH_LINALG_BLOCKS_H
#define NH_LINALG_BLOCKS_H

#include "linalg/qr.h"

typedef struct {
    nh_view view;
    slong top; /* every part of an entry is below 2^top */
} nh_block;

/* Zero rows and columns belong to no block. */
typedef struct {
    nh_block *blocks;
    slong count;
    slong *indices;
} nh_blocks;

/* NH_EINPUT for an entry that is not finite, or whose powers MPFR could not hold. `blocks` is
 * initialised whatever the status. */
nh_status nh_blocks_find(nh_blocks *blocks, nh_env *env, const nh_mat *matrix);
void nh_blocks_clear(nh_blocks *blocks);

/* The binary orders by which the weakest row lies below 1, once each column is scaled to 1. */
slong nh_view_row_spread(const nh_view *view);

#endif
