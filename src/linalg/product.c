#include "linalg/matrix.h"

nh_status nh_mat_mul(nh_mat *product, nh_env *env, const nh_mat *a, const nh_mat *b)
{
    mpc_t sum, term;
    mpc_init2(sum, product->prec + 64);
    mpc_init2(term, product->prec + 64);
    for (slong i = 0; i < a->rows; i++)
        for (slong j = 0; j < b->cols; j++) {
            mpc_set_ui(sum, 0, MPC_RNDNN);
            for (slong k = 0; k < a->cols; k++) {
                mpc_mul(term, nh_mat_at(a, i, k), nh_mat_at(b, k, j), MPC_RNDNN);
                mpc_add(sum, sum, term, MPC_RNDNN);
            }
            mpc_set(nh_mat_at(product, i, j), sum, MPC_RNDNN);
        }
    mpc_clear(sum);
    mpc_clear(term);
    return nh_env_check(env);
}
