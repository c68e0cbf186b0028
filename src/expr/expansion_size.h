/* Bounds on the size and cost of a sum, product or power, found before it is computed. */
#ifndef NH_EXPR_EXPANSION_SIZE_H
#define NH_EXPR_EXPANSION_SIZE_H

#include "base/env.h"

#include <flint/fmpq_mpoly.h>

typedef struct {
    double degree, terms;
    double bits; /* of one coefficient */
    double work; /* word multiplications */
} nh_size;

nh_size nh_size_of(const fmpq_mpoly_t a, const fmpq_mpoly_ctx_t ring);
nh_size nh_size_of_sum(const fmpq_mpoly_t a, const fmpq_mpoly_t b, const fmpq_mpoly_ctx_t ring);
nh_size nh_size_of_product(const fmpq_mpoly_t a, const fmpq_mpoly_t b, const fmpq_mpoly_ctx_t ring);
nh_size nh_size_of_power(const fmpq_mpoly_t a, slong power, const fmpq_mpoly_ctx_t ring);

/* Of a product that fills so many places, by the fastest method. */
double nh_dense_work(double places, double bits);

/* What a problem's expansion has used of expr/limits.h. {0} at first. */
typedef struct {
    double bytes, work;
} nh_allowance;

/* Charges the work, and the memory too if the result is `kept`. NH_EINPUT, with no place named,
 * past a limit. */
nh_status nh_allow(nh_allowance *used, nh_env *env, nh_size size, slong nvars, bool kept);

#endif
