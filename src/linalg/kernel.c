#include "linalg/kernel.h"

const nh_kernel *nh_kernel_at(int index)
{
    static const nh_kernel *const kernels[] = {
#ifdef NH_X86_KERNELS
        &nh_kernel_ifma, &nh_kernel_avx2,
#endif
        &nh_kernel_portable, NULL};
    return kernels[index];
}

nh_status nh_kernel_choose(const nh_kernel **kernel, nh_env *env)
{
    const char *wanted = getenv("NH_KERNEL");
    for (int i = 0; (*kernel = nh_kernel_at(i)); i++)
        if ((!wanted || !*wanted || strcmp(wanted, (*kernel)->name) == 0) && (*kernel)->runs_here())
            return NH_OK;

    nh_text names = {0};
    for (int i = 0; nh_kernel_at(i); i++)
        if (nh_kernel_at(i)->runs_here())
            nh_text_printf(&names, "%s%s", names.length ? ", " : "", nh_kernel_at(i)->name);
    nh_fail(env, NH_EINPUT, "NH_KERNEL=%.40s is no kernel that this processor runs; it has %s",
            wanted, nh_text_string(&names));
    nh_text_clear(&names);
    return NH_EINPUT;
}

/* Cuts the work so that no sum overflows between carries. The pieces of a long left factor go from
 * the last to the first, since each call carries only as far up as its own first limb. */
static void run_in_pieces(void (*run)(const nh_products *), const nh_products *whole,
                          slong limb_stride)
{
    if (whole->terms * whole->width <= NH_PRODUCTS_PER_CARRY) {
        run(whole);
        return;
    }
    const slong step = FLINT_MAX(NH_PRODUCTS_PER_CARRY / whole->width, 1);
    const slong last_piece = (whole->width - 1) / NH_PRODUCTS_PER_CARRY * NH_PRODUCTS_PER_CARRY;
    for (slong term = 0; term < whole->terms; term += step)
        for (slong limb = last_piece; limb >= 0; limb -= NH_PRODUCTS_PER_CARRY) {
            nh_products piece = *whole;
            piece.terms = FLINT_MIN(step, whole->terms - term);
            piece.width = FLINT_MIN(NH_PRODUCTS_PER_CARRY, whole->width - limb);
            piece.diagonals -= limb;
            piece.sums += limb * NH_ABREAST;
            piece.left += term * whole->left_stride + limb * limb_stride;
            if (whole->rights)
                piece.rights += term;
            else
                piece.right += term * whole->right_stride;
            run(&piece);
        }
}

void nh_kernel_dot(const nh_kernel *kernel, const nh_products *products)
{
    run_in_pieces(kernel->dot, products, NH_ABREAST);
}

void nh_kernel_combine(const nh_kernel *kernel, const nh_products *products)
{
    run_in_pieces(kernel->combine, products, 1);
}
