/* The SVD's fastest peer: singular values by Householder bidiagonalization and root-free QL, on the
 * nfloat numbers of FLINT 3.2 or later. It has no guard bits, and only absolute accuracy.
 *
 *   svd_nfloat BITS < FILE
 *
 * FILE is a square, complex Matrix Market array with no comments. Prints the CPU seconds of the
 * decomposition alone, then the values in no order. svd.py compiles this. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <mpfr.h>

/* With an older FLINT there is nothing here to link. */
#if __has_include(<flint/nfloat.h>)
#include <flint/arf.h>
#include <flint/gr.h>
#include <flint/gr_vec.h>
#include <flint/nfloat.h>

static gr_ctx_t reals, complexes;

/* A complex number starts with its real part, so it can be passed as a real one. */
static gr_ptr at(gr_ptr vector, slong index)
{
    return GR_ENTRY(vector, index, complexes->sizeof_elem);
}

static gr_ptr zeros(slong count)
{
    return gr_heap_init_vec(count, complexes);
}

static void conjugate(gr_ptr to, gr_ptr from, slong stride, slong count)
{
    for (slong k = 0; k < count; k++)
        GR_MUST_SUCCEED(gr_conj(at(to, k), at(from, k * stride), complexes));
}

/* Turns x into the v of the reflection I - weight v v^H that takes x to the first axis. */
static void make_reflector(gr_ptr square, gr_ptr weight, gr_ptr x, gr_ptr x_conjugate, slong count,
                           gr_ptr scratch)
{
    gr_ptr norm = scratch, size = at(scratch, 1), sum = at(scratch, 2);
    conjugate(x_conjugate, x, 1, count);
    int status = _gr_vec_dot(square, NULL, 0, x_conjugate, x, count, complexes);
    status |= gr_sqrt(norm, square, reals) | gr_abs(size, x, complexes);
    status |= gr_add(sum, norm, size, reals) | gr_mul(weight, sum, norm, reals);
    status |= gr_inv(weight, weight, reals) | gr_div(sum, sum, size, reals);
    status |= gr_mul(x, x, sum, complexes) | gr_conj(x_conjugate, x, complexes);
    GR_MUST_SUCCEED(status);
}

/* `a` holds columns. Sets the squared sizes of the diagonal and of the entries above it. */
static void bidiagonalize(gr_ptr diagonal, gr_ptr above, gr_ptr a, slong n)
{
    gr_ptr v = zeros(n), v_conjugate = zeros(n), row = zeros(n), image = zeros(n);
    gr_ptr weight = zeros(1), factor = zeros(1), scratch = zeros(3);
    int status = GR_SUCCESS;
    for (slong k = 0; k < n; k++) {
        const slong rest = n - k - 1;
        gr_ptr corner = at(a, k * n + k);
        make_reflector(at(diagonal, k), weight, corner, v_conjugate, rest + 1, scratch);
        for (slong j = 1; j <= rest; j++) {
            status |=
                _gr_vec_dot(factor, NULL, 0, v_conjugate, at(corner, j * n), rest + 1, complexes);
            status |= gr_mul(factor, factor, weight, complexes);
            status |= _gr_vec_submul_scalar(at(corner, j * n), corner, rest + 1, factor, complexes);
        }
        if (rest == 0)
            break;
        conjugate(v, at(corner, n), n, rest);
        make_reflector(at(above, k), weight, v, v_conjugate, rest, scratch);
        for (slong i = 0; i < rest; i++) {
            for (slong j = 0; j < rest; j++)
                gr_set_shallow(at(row, j), at(corner, (j + 1) * n + i + 1), complexes);
            status |= _gr_vec_dot(factor, NULL, 0, row, v, rest, complexes);
            status |= gr_mul(at(image, i), factor, weight, complexes);
        }
        for (slong j = 0; j < rest; j++)
            status |= _gr_vec_submul_scalar(at(corner, (j + 1) * n + 1), image, rest,
                                            at(v_conjugate, j), complexes);
    }
    GR_MUST_SUCCEED(status);
}

/* One step on rows `top` to n - 1, shifted by the eigenvalue of the leading 2 x 2 block that is
 * nearer its corner. `e` holds the squares of the entries beside the diagonal `d`. */
static void ql_step(gr_ptr d, gr_ptr e, slong top, slong n, gr_ptr scratch)
{
    gr_ptr shift = scratch, t = at(scratch, 1), cosine = at(scratch, 2), sine = at(scratch, 3);
    gr_ptr gamma = at(scratch, 4), p = at(scratch, 5), r = at(scratch, 6), old = at(scratch, 7);
    int status = gr_sub(t, at(d, top + 1), at(d, top), reals) | gr_mul_2exp_si(t, t, -1, reals);
    status |= gr_sqr(r, t, reals) | gr_add(r, r, at(e, top), reals) | gr_sqrt(r, r, reals);
    status |= NFLOAT_SGNBIT(t) ? gr_sub(t, t, r, reals) : gr_add(t, t, r, reals);
    status |= gr_div(t, at(e, top), t, reals) | gr_sub(shift, at(d, top), t, reals);
    status |= gr_one(cosine, reals) | gr_sub(gamma, at(d, n - 1), shift, reals);
    status |= gr_sqr(p, gamma, reals);
    for (slong i = n - 2; i >= top; i--) {
        status |= gr_add(r, p, at(e, i), reals);
        if (i < n - 2)
            status |= gr_mul(at(e, i + 1), sine, r, reals);
        status |= gr_div(cosine, p, r, reals) | gr_div(sine, at(e, i), r, reals);
        status |= gr_set(old, gamma, reals) | gr_sub(t, at(d, i), shift, reals);
        status |= gr_mul(gamma, cosine, t, reals) | gr_submul(gamma, sine, old, reals);
        status |= gr_sub(t, at(d, i), gamma, reals) | gr_add(at(d, i + 1), old, t, reals);
        status |= gr_sqr(p, gamma, reals) | gr_div(p, p, cosine, reals);
    }
    status |= gr_mul(at(e, top), sine, p, reals) | gr_add(at(d, top), shift, gamma, reals);
    GR_MUST_SUCCEED(status);
}

/* From the eigenvalues of B^H B. An entry beside the diagonal moves them by its square. */
static void find_values(gr_ptr d, gr_ptr e, slong n, slong bits)
{
    gr_ptr scratch = zeros(8);
    for (slong k = n - 2; k >= 0; k--) {
        GR_MUST_SUCCEED(gr_add(at(d, k + 1), at(d, k + 1), at(e, k), reals));
        GR_MUST_SUCCEED(gr_mul(at(e, k), at(e, k), at(d, k), reals));
    }
    for (slong k = 0; k < n; k++) {
        while (k + 1 < n && NFLOAT_EXP(at(e, k)) > 2 * NFLOAT_EXP(at(d, k)) - bits - 16)
            ql_step(d, e, k, n, scratch);
        GR_MUST_SUCCEED(gr_sqrt(at(d, k), at(d, k), reals));
    }
}

static void read_part(gr_ptr part, mpfr_ptr rounded, arf_ptr exact)
{
    if (mpfr_inp_str(rounded, stdin, 10, MPFR_RNDN) == 0)
        exit(2);
    arf_set_mpfr(exact, rounded);
    GR_MUST_SUCCEED(nfloat_set_arf(part, exact, reals));
}

int main(int argc, char **argv)
{
    const slong bits = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
    char line[256];
    if (nfloat_ctx_init(reals, bits, 0) || nfloat_complex_ctx_init(complexes, bits, 0) ||
        !fgets(line, sizeof line, stdin) || !fgets(line, sizeof line, stdin))
        return 2;
    const slong n = strtol(line, NULL, 10);
    gr_ptr a = zeros(n * n), values = zeros(n), above = zeros(n);
    mpfr_t rounded;
    arf_t exact;
    mpfr_init2(rounded, bits);
    arf_init(exact);
    for (slong k = 0; k < 2 * n * n; k++)
        read_part(GR_ENTRY(a, k, reals->sizeof_elem), rounded, exact);

    const clock_t start = clock();
    bidiagonalize(values, above, a, n);
    find_values(values, above, n, bits);
    printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC);
    for (slong k = 0; k < n; k++)
        gr_println(at(values, k), reals);
    return 0;
}
#endif
