#include "linalg/svd.h"

#define MAX_SWEEPS 200

/* The vectors being orthogonalised are the first `length` entries of the rows of `work`. */
typedef struct {
    nh_mat work;
    slong length;
    mpc_t dot, x, y;
    mpfr_t a, b, t, floor;
} jacobi;

static void row_dot(jacobi *state, slong p, slong q)
{
    mpc_set_ui(state->dot, 0, MPC_RNDNN);
    for (slong k = 0; k < state->length; k++) {
        mpc_conj(state->x, nh_mat_at(&state->work, p, k), MPC_RNDNN);
        mpc_mul(state->y, state->x, nh_mat_at(&state->work, q, k), MPC_RNDNN);
        mpc_add(state->dot, state->dot, state->y, MPC_RNDNN);
    }
}

static void row_norm(mpfr_t norm, jacobi *state, slong p)
{
    row_dot(state, p, p);
    mpfr_set(norm, mpc_realref(state->dot), MPFR_RNDN);
}

static bool rotate(jacobi *s, slong p, slong q)
{
    row_norm(s->a, s, p);
    row_norm(s->b, s, q);
    row_dot(s, p, q);
    mpc_abs(s->t, s->dot, MPFR_RNDN);
    if (mpfr_zero_p(s->t) || mpfr_cmp(s->a, s->floor) <= 0 || mpfr_cmp(s->b, s->floor) <= 0 ||
        2 * (mpfr_get_exp(s->t) + s->work.prec - 16) < mpfr_get_exp(s->a) + mpfr_get_exp(s->b))
        return false;
    mpfr_sub(s->a, s->b, s->a, MPFR_RNDN);
    mpfr_div_2ui(s->a, s->a, 1, MPFR_RNDN);
    mpfr_hypot(s->b, s->a, s->t, MPFR_RNDN);
    mpfr_copysign(s->b, s->b, s->a, MPFR_RNDN);
    mpfr_add(s->a, s->a, s->b, MPFR_RNDN);
    mpfr_hypot(s->b, s->a, s->t, MPFR_RNDN);
    mpfr_div(s->a, s->a, s->b, MPFR_RNDN);
    mpc_div_fr(s->dot, s->dot, s->b, MPC_RNDNN);
    for (slong k = 0; k < s->work.cols; k++) {
        mpc_ptr left = nh_mat_at(&s->work, p, k), right = nh_mat_at(&s->work, q, k);
        mpc_conj(s->y, s->dot, MPC_RNDNN);
        mpc_mul(s->x, s->y, right, MPC_RNDNN);
        mpc_mul(s->y, s->dot, left, MPC_RNDNN);
        mpc_mul_fr(left, left, s->a, MPC_RNDNN);
        mpc_mul_fr(right, right, s->a, MPC_RNDNN);
        mpc_sub(left, left, s->x, MPC_RNDNN);
        mpc_add(right, right, s->y, MPC_RNDNN);
    }
    return true;
}

static nh_status extract(nh_svd *svd, nh_env *env, jacobi *s, const nh_mat *a, bool vectors)
{
    slong *order = NH_NEW(slong, svd->count);
    for (slong i = 0; i < svd->count; i++) {
        row_norm(s->a, s, i);
        mpfr_sqrt(svd->sigma + i, s->a, MPFR_RNDN);
        order[i] = i;
        for (slong j = i; j > 0 && mpfr_less_p(svd->sigma + j - 1, svd->sigma + j); j--) {
            mpfr_swap(svd->sigma + j - 1, svd->sigma + j);
            order[j] = order[j - 1];
            order[j - 1] = i;
        }
    }
    nh_status status = vectors ? nh_mat_init(&svd->u, env, a->rows, svd->count, a->prec) : NH_OK;
    if (vectors && status == NH_OK)
        status = nh_mat_init(&svd->v, env, a->cols, svd->count, a->prec);
    const bool tall = a->rows >= a->cols;
    for (slong j = 0; vectors && status == NH_OK && j < svd->count; j++) {
        for (slong k = 0; k < s->length && !mpfr_zero_p(svd->sigma + j); k++)
            mpc_div_fr(nh_mat_at(tall ? &svd->u : &svd->v, k, j), nh_mat_at(&s->work, order[j], k),
                       svd->sigma + j, MPC_RNDNN);
        for (slong k = 0; k < svd->count; k++)
            mpc_set(nh_mat_at(tall ? &svd->v : &svd->u, k, j),
                    nh_mat_at(&s->work, order[j], s->length + k), MPC_RNDNN);
    }
    nh_free(order);
    return status;
}

nh_status nh_svd_jacobi(nh_svd *svd, nh_env *env, const nh_mat *a, bool vectors)
{
    const slong count = FLINT_MIN(a->rows, a->cols), prec = a->prec + 32;
    *svd = (nh_svd){.count = count, .sigma = nh_alloc(count, sizeof(mpfr_t))};
    for (slong i = 0; i < count; i++)
        mpfr_init2(svd->sigma + i, a->prec);
    jacobi s = {.length = FLINT_MAX(a->rows, a->cols)};
    NH_TRY(nh_mat_init(&s.work, env, count, s.length + (vectors ? count : 0), prec));
    mpc_init2(s.dot, prec);
    mpc_init2(s.x, prec);
    mpc_init2(s.y, prec);
    mpfr_inits2(prec, s.a, s.b, s.t, s.floor, (mpfr_ptr)NULL);
    mpfr_set_ui(s.floor, 0, MPFR_RNDN);
    for (slong i = 0; i < count; i++) {
        for (slong k = 0; k < s.length; k++)
            if (a->rows >= a->cols)
                mpc_set(nh_mat_at(&s.work, i, k), nh_mat_at(a, k, i), MPC_RNDNN);
            else
                mpc_conj(nh_mat_at(&s.work, i, k), nh_mat_at(a, i, k), MPC_RNDNN);
        if (vectors)
            mpc_set_ui(nh_mat_at(&s.work, i, s.length + i), 1, MPC_RNDNN);
        row_norm(s.a, &s, i);
        mpfr_max(s.floor, s.floor, s.a, MPFR_RNDN);
    }
    mpfr_div_2si(s.floor, s.floor, 8 * prec, MPFR_RNDN);
    nh_status status = NH_OK;
    for (bool moved = true; moved && status == NH_OK && svd->sweeps < MAX_SWEEPS; svd->sweeps++) {
        moved = false;
        for (slong p = 0; p < count; p++)
            for (slong q = p + 1; q < count; q++)
                moved |= rotate(&s, p, q);
        status = nh_env_check(env);
    }
    if (status == NH_OK)
        status = extract(svd, env, &s, a, vectors);
    mpfr_clears(s.a, s.b, s.t, s.floor, (mpfr_ptr)NULL);
    mpc_clear(s.dot);
    mpc_clear(s.x);
    mpc_clear(s.y);
    nh_mat_clear(&s.work);
    return status;
}

nh_status nh_svd_values(nh_svd *svd, nh_env *env, const nh_mat *a, slong floor_exponent, slong bits)
{
    (void)floor_exponent;
    (void)bits;
    return nh_svd_jacobi(svd, env, a, false);
}

void nh_svd_clear(nh_svd *svd)
{
    for (slong i = 0; i < svd->count; i++)
        mpfr_clear(svd->sigma + i);
    nh_free(svd->sigma);
    nh_mat_clear(&svd->u);
    nh_mat_clear(&svd->v);
    *svd = (nh_svd){0};
}
