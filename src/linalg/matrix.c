#include "linalg/matrix.h"

static void place_zero(mpfr_ptr part, char *limbs, slong prec)
{
    mpfr_custom_init(limbs, prec);
    mpfr_custom_init_set(part, MPFR_ZERO_KIND, 0, prec, limbs);
}

double nh_mpc_bytes(slong prec)
{
    return (double)(sizeof(mpc_t) + 2 * mpfr_custom_get_size(prec));
}

mpc_ptr nh_mpc_block(slong count, slong prec)
{
    const size_t part_size = mpfr_custom_get_size(prec);
    mpc_ptr entries = flint_malloc((size_t)FLINT_MAX(count, 1) * (sizeof(mpc_t) + 2 * part_size));
    char *limbs = (char *)(entries + count);
    for (slong i = 0; i < count; i++, limbs += 2 * part_size) {
        place_zero(mpc_realref(entries + i), limbs, prec);
        place_zero(mpc_imagref(entries + i), limbs + part_size, prec);
    }
    return entries;
}

nh_status nh_mat_init(nh_mat *matrix, nh_env *env, slong rows, slong cols, slong prec)
{
    *matrix = (nh_mat){0};
    NH_TRY(nh_env_reserve(env, (double)rows * (double)cols * nh_mpc_bytes(prec), "a matrix"));
    *matrix = (nh_mat){rows, cols, prec, nh_mpc_block(rows * cols, prec)};
    return NH_OK;
}

void nh_mat_clear(nh_mat *matrix)
{
    nh_free(matrix->entries);
    *matrix = (nh_mat){0};
}

bool nh_mat_is_real(const nh_mat *matrix)
{
    for (slong i = 0; i < matrix->rows * matrix->cols; i++)
        if (!mpfr_zero_p(mpc_imagref(matrix->entries + i)))
            return false;
    return true;
}
