/* A matrix of Gaussian rationals, kept exact so that each precision rounds it afresh. */
#ifndef NH_LINALG_EXACT_MATRIX_H
#define NH_LINALG_EXACT_MATRIX_H

#include "linalg/matrix.h"

/* fraction / 10^places. Reducing a long decimal to lowest terms would cost more than the SVD. */
typedef struct {
    fmpq_t fraction;
    slong places;
} nh_exact_part;

typedef struct {
    slong row, col;
    nh_exact_part parts[2]; /* real and imaginary */
} nh_exact_entry;

/* Sparse, in any order, with no position twice. {0} is the empty matrix. */
typedef struct {
    slong rows, cols, count, capacity;
    nh_exact_entry *entries;
    slong digits; /* the most significant digits of any decimal that was read; 0 if none was */
} nh_exact_mat;

void nh_exact_mat_clear(nh_exact_mat *matrix);
/* Appends a zero for the caller to set; valid until the next push. */
nh_exact_entry *nh_exact_mat_push(nh_exact_mat *matrix, slong row, slong col);

/* The most bits of any numerator or denominator. */
slong nh_exact_mat_height(const nh_exact_mat *matrix);
/* Every row becomes one of Gaussian integers when multiplied by some number up to 2^this. */
slong nh_exact_mat_denominator_bits(const nh_exact_mat *matrix);
/* Rounds each entry. If `disturbed`, each part then moves at random by about its last bit, so that
 * no cancellation is exact by chance. `rounded` is {0} on failure. */
nh_status nh_exact_mat_round(nh_mat *rounded, nh_env *env, const nh_exact_mat *matrix, slong prec,
                             bool disturbed);
/* The rank modulo a random prime, which is never too high. */
nh_status nh_exact_mat_modular_rank(slong *rank, nh_env *env, const nh_exact_mat *matrix);
nh_status nh_exact_mat_rank(slong *rank, nh_env *env, const nh_exact_mat *matrix);

#endif
