/* Measurements for svd.py, each printed as one line of numbers. NH_KERNEL selects the kernel.
 *
 * - time SIZE BITS THREADS: seconds, sweeps, and log2 of the residual and of the departure from
 *   orthonormality, for a random complex matrix, with vectors.
 * - values SIZE BITS: seconds for its values alone, each to BITS bits of itself.
 * - matrix SIZE BITS: that matrix, as integers k, real and imaginary, for k / 2^BITS.
 * - rank ROWS COLS RANK BITS: seconds for the values that a rank decision needs.
 * - product SIZE BITS: seconds for a complex matrix product, and for the same in MPC.
 * - kernel BITS: limb products a second, in a matrix product and at the peak. */
#include <math.h>
#include <time.h>

#include "linalg/packed.h"
#include "linalg/svd.h"

#ifdef NH_X86_KERNELS
#include <immintrin.h>
#endif

#define ENOUGH_SECONDS 0.4
#define PEAK_ROUNDS 200000
#define CHAINS 12

typedef struct {
    nh_env env;
    nh_mat a, b, product;
    nh_svd svd;
    nh_workers workers;
    nh_panel sources, targets;
} bench;

static void require(const bench *b, nh_status status)
{
    if (status != NH_OK) {
        fprintf(stderr, "svd: %s\n", b->env.message);
        exit(1);
    }
}

/* One thread is timed by the processor's clock, which other programs disturb less. */
static double now(const bench *b)
{
    return b->env.threads == 1 ? (double)clock() / CLOCKS_PER_SEC : nh_seconds();
}

/* Of as many runs as fit in the time. */
static double least_seconds(void (*run)(bench *), bench *b)
{
    double least = HUGE_VAL;
    for (const double first = now(b); now(b) < first + ENOUGH_SECONDS;) {
        const double start = now(b);
        run(b);
        least = fmin(least, now(b) - start);
    }
    return least;
}

static nh_mat new_matrix(bench *b, slong rows, slong cols, slong prec)
{
    nh_mat matrix;
    require(b, nh_mat_init(&matrix, &b->env, rows, cols, prec));
    return matrix;
}

/* Parts are multiples of 2^-prec between -1/2 and 1/2. */
static nh_mat random_matrix(bench *b, slong rows, slong cols, slong prec, int parts)
{
    nh_mat matrix = new_matrix(b, rows, cols, prec);
    gmp_randstate_t random;
    gmp_randinit_mt(random);
    gmp_randseed_ui(random, (ulong)(1000 * rows + cols));
    for (slong k = 0; k < rows * cols * parts; k++) {
        mpc_ptr entry = matrix.entries + k / parts;
        mpfr_ptr part = k % parts ? mpc_imagref(entry) : mpc_realref(entry);
        mpfr_urandomb(part, random);
        mpfr_sub_d(part, part, 0.5, MPFR_RNDN);
    }
    gmp_randclear(random);
    return matrix;
}

static void print_matrix(const nh_mat *matrix)
{
    for (slong k = 0; k < matrix->rows * matrix->cols; k++) {
        mpc_ptr entry = matrix->entries + k;
        mpc_mul_2si(entry, entry, matrix->prec, MPC_RNDNN);
        mpfr_printf("%.0Rf %.0Rf ", mpc_realref(entry), mpc_imagref(entry));
    }
    printf("\n");
}

/* log2 of the largest entry of left * diag(scales) * right^H - wanted. NULL stands for ones, and
 * for the identity; with no scales it is left^H * right that is formed. */
static double log2_error(bench *b, const nh_mat *left, mpfr_srcptr scales, const nh_mat *right,
                         const nh_mat *wanted)
{
    const slong size = left->rows, prec = left->prec + 64;
    nh_mat scaled = new_matrix(b, size, size, prec), adjoint = new_matrix(b, size, size, prec);
    nh_mat product = new_matrix(b, size, size, prec);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++) {
            mpc_conj(nh_mat_at(&adjoint, j, i), nh_mat_at(right, i, j), MPC_RNDNN);
            mpc_set(nh_mat_at(&scaled, i, j), nh_mat_at(left, i, j), MPC_RNDNN);
            if (scales)
                mpc_mul_fr(nh_mat_at(&scaled, i, j), nh_mat_at(left, i, j), scales + j, MPC_RNDNN);
        }
    require(b, nh_mat_mul(&product, &b->env, &scaled, &adjoint));
    MPFR_DECL_INIT(error, 53);
    MPFR_DECL_INIT(largest, 53);
    mpfr_set_zero(largest, 1);
    for (slong k = 0; k < size * size; k++) {
        if (wanted)
            mpc_sub(product.entries + k, product.entries + k, wanted->entries + k, MPC_RNDNN);
        else
            mpc_sub_ui(product.entries + k, product.entries + k, k / size == k % size, MPC_RNDNN);
        mpc_abs(error, product.entries + k, MPFR_RNDN);
        mpfr_max(largest, largest, error, MPFR_RNDN);
    }
    nh_mat_clear(&scaled);
    nh_mat_clear(&adjoint);
    nh_mat_clear(&product);
    mpfr_log2(largest, largest, MPFR_RNDN);
    return mpfr_get_d(largest, MPFR_RNDN);
}

static void decompose(bench *b)
{
    nh_svd_clear(&b->svd);
    require(b, nh_svd_jacobi(&b->svd, &b->env, &b->a, true));
}

static void time_svd(bench *b, slong size, slong prec)
{
    b->a = random_matrix(b, size, size, prec, 2);
    const double seconds = least_seconds(decompose, b);
    const nh_svd *svd = &b->svd;
    printf("%g %d %g %g\n", seconds, svd->sweeps,
           log2_error(b, &svd->u, svd->sigma, &svd->v, &b->a),
           fmax(log2_error(b, &svd->u, NULL, &svd->u, NULL),
                log2_error(b, &svd->v, NULL, &svd->v, NULL)));
}

static void decompose_for_values(bench *b)
{
    nh_svd_clear(&b->svd);
    require(b, nh_svd_jacobi(&b->svd, &b->env, &b->a, false));
}

static void multiply(bench *b)
{
    require(b, nh_mat_mul(&b->product, &b->env, &b->a, &b->b));
}

static void find_values(bench *b)
{
    nh_svd_clear(&b->svd);
    require(b, nh_svd_values(&b->svd, &b->env, &b->product, 24 - b->product.prec, 30));
}

static void time_rank(bench *b, slong rows, slong cols, slong rank, slong prec)
{
    b->a = random_matrix(b, rows, rank, prec, 1);
    b->b = random_matrix(b, rank, cols, prec, 1);
    b->product = new_matrix(b, rows, cols, prec);
    multiply(b);
    const double seconds = least_seconds(find_values, b);
    slong found = 0;
    while (found < b->svd.count && !mpfr_zero_p(b->svd.sigma + found))
        found++;
    printf("%g %ld\n", seconds, found);
}

static void multiply_one_row_in_mpc(bench *b)
{
    mpc_ptr term = nh_mat_at(&b->product, 1, 0);
    for (slong j = 0; j < b->b.cols; j++)
        for (slong k = 0; k < b->a.cols; k++) {
            mpc_mul(term, nh_mat_at(&b->a, 0, k), nh_mat_at(&b->b, k, j), MPC_RNDNN);
            mpc_add(b->product.entries + j, b->product.entries + j, term, MPC_RNDNN);
        }
}

static void time_product(bench *b, slong size, slong prec)
{
    b->a = random_matrix(b, size, size, prec, 2);
    b->b = random_matrix(b, size, size, prec, 2);
    b->product = new_matrix(b, size, size, prec);
    printf("%g ", least_seconds(multiply, b));
    printf("%g\n", (double)size * least_seconds(multiply_one_row_in_mpc, b));
}

/* The peaks: independent multiplications on registers, and nothing else. */
#ifdef NH_X86_KERNELS
__attribute__((target("avx512f,avx512ifma"))) static void spin_ifma(bench *b)
{
    __m512i x = _mm512_set1_epi64(b->env.threads), chains[CHAINS] = {0};
    for (int round = 0; round < PEAK_ROUNDS; round++) {
#pragma GCC unroll 12
        for (int k = 0; k < CHAINS; k++)
            __asm__ volatile("vpmadd52luq %1, %1, %0" : "+v"(chains[k]) : "v"(x));
    }
}

__attribute__((target("avx2"))) static void spin_avx2(bench *b)
{
    __m256i x = _mm256_set1_epi64x(b->env.threads), product;
    for (int round = 0; round < PEAK_ROUNDS; round++) {
#pragma GCC unroll 12
        for (int k = 0; k < CHAINS; k++)
            __asm__ volatile("vpmuldq %1, %1, %0" : "=x"(product) : "x"(x));
    }
}
#endif

static void spin_portable(bench *b)
{
    int64_t x = b->env.threads;
    for (int round = 0; round < PEAK_ROUNDS; round++) {
#pragma GCC unroll 12
        for (int k = 0; k < CHAINS; k++) {
            __asm__ volatile("" : "+r"(x));
            __extension__ const __int128 product = (__int128)x * x;
            __asm__ volatile("" : : "r"(product));
        }
    }
}

/* In limb products a second. IFMA takes two instructions for eight, and AVX2 three for four. */
static double peak_rate(bench *b, const nh_kernel *kernel)
{
    const double instructions = (double)PEAK_ROUNDS * CHAINS;
#ifdef NH_X86_KERNELS
    if (kernel == &nh_kernel_ifma)
        return instructions * 8 / 2 / least_seconds(spin_ifma, b);
    if (kernel == &nh_kernel_avx2)
        return instructions * 4 / 3 / least_seconds(spin_avx2, b);
#endif
    (void)kernel;
    return instructions / least_seconds(spin_portable, b);
}

static void combine_packed(bench *b)
{
    for (slong t = 0; t < b->targets.count; t++)
        nh_packed_zero(b->targets.vectors + t);
    nh_packed_add(b->workers.workers, b->targets.vectors, b->targets.count, b->a.entries,
                  b->sources.vectors, b->sources.count);
}

static void rate_kernel(bench *b, slong prec)
{
    const slong size = 120, limbs = nh_limbs_for(prec + nh_guard_bits(prec, size, size));
    const slong bits = limbs * NH_LIMB_BITS;
    b->a = random_matrix(b, size, size, bits, 2);
    require(b, nh_workers_init(&b->workers, &b->env));
    require(b, nh_panel_init(&b->sources, &b->env, size, size, bits, 2));
    require(b, nh_panel_init(&b->targets, &b->env, NH_TARGETS, size, bits, 2));
    for (slong row = 0; row < size; row++) {
        const nh_line line = {nh_mat_at(&b->a, row, 0), 1, size, NULL, NULL, false};
        nh_packed_load(b->workers.workers, b->sources.vectors + row, &line);
    }
    const slong products = NH_TARGETS * size * size * 2 * limbs * (limbs + 1);
    printf("%g ", (double)products / least_seconds(combine_packed, b));
    printf("%g\n", peak_rate(b, b->workers.workers->kernel));
}

static bool asks(int argc, char **argv, const char *name, int numbers)
{
    return argc == numbers + 2 && strcmp(argv[1], name) == 0;
}

int main(int argc, char **argv)
{
    slong n[4] = {0};
    for (int i = 2; i < FLINT_MIN(argc, 6); i++)
        n[i - 2] = FLINT_MAX(strtol(argv[i], NULL, 10), 1);
    nh_options options = NH_DEFAULT_OPTIONS;
    options.threads = asks(argc, argv, "time", 3) ? (int)n[2] : 1;
    static bench b;
    nh_env_init(&b.env, &options);
    if (asks(argc, argv, "time", 3)) {
        time_svd(&b, n[0], n[1]);
    } else if (asks(argc, argv, "values", 2)) {
        b.a = random_matrix(&b, n[0], n[0], n[1], 2);
        printf("%g\n", least_seconds(decompose_for_values, &b));
    } else if (asks(argc, argv, "matrix", 2)) {
        b.a = random_matrix(&b, n[0], n[0], n[1], 2);
        print_matrix(&b.a);
    } else if (asks(argc, argv, "rank", 4)) {
        time_rank(&b, n[0], n[1], n[2], n[3]);
    } else if (asks(argc, argv, "product", 2) && n[0] > 1) {
        time_product(&b, n[0], n[1]);
    } else if (asks(argc, argv, "kernel", 1)) {
        rate_kernel(&b, n[0]);
    } else {
        fprintf(stderr, "svd: see the top of bench/svd.c for the arguments\n");
        return 2;
    }
    nh_env_clear(&b.env);
    b.env.options = NULL;
    return 0;
}
