/* AVX2: four limb products from three signed 32-bit multiplications of halves, after Karatsuba.
 * Cutting a limb takes as many instructions as multiplying it. So the left factors are cut once,
 * into memory, and a right limb stays in registers while it meets a window of diagonals. */
#include "linalg/kernel.h"

#ifdef NH_X86_KERNELS
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define INLINE TARGET __attribute__((always_inline)) static inline
#define SIMD_LANES 4
#define WINDOW 4

#include "linalg/kernel_loops.h"

#define HALF_BITS (NH_LIMB_BITS / 2)
#define HALF_MASK (NH_LIMB_MASK >> HALF_BITS)

typedef struct {
    __m256i low, high, both;
} halves;

/* Not a power of two, which would put a limb's three halves in one bank of the cache. */
#define SINGLES (NH_PRODUCTS_PER_CARRY + 11)

/* The left factors, `width` limbs a term: four abreast for a dot product, and otherwise single. */
typedef union {
    halves abreast[NH_PRODUCTS_PER_CARRY];
    int64_t single[3][SINGLES];
} cut_factors;

static bool runs_here(void)
{
    return __builtin_cpu_supports("avx2");
}

INLINE __m256i load(const int64_t *limbs)
{
    return _mm256_loadu_si256((const __m256i *)limbs);
}

INLINE void store(int64_t *limbs, __m256i value)
{
    _mm256_storeu_si256((__m256i *)limbs, value);
}

/* Only the low 32 bits of each word are multiplied, so a logical shift keeps the sign. */
INLINE halves cut(const int64_t *limbs)
{
    const __m256i whole = load(limbs);
    const __m256i low = whole & HALF_MASK, high = _mm256_srli_epi64(whole, HALF_BITS);
    return (halves){low, high, low + high};
}

INLINE void cut_singles(cut_factors *to, slong place, const int64_t *limbs, slong count)
{
    slong k = 0;
    for (; k + SIMD_LANES <= count; k += SIMD_LANES) {
        const halves limb = cut(limbs + k);
        store(to->single[0] + place + k, limb.low);
        store(to->single[1] + place + k, limb.high);
        store(to->single[2] + place + k, limb.both);
    }
    for (; k < count; k++) {
        to->single[0][place + k] = limbs[k] & HALF_MASK;
        to->single[1][place + k] = limbs[k] >> HALF_BITS;
        to->single[2][place + k] = (limbs[k] & HALF_MASK) + (limbs[k] >> HALF_BITS);
    }
}

INLINE slong limb_bytes(bool is_dot)
{
    return is_dot ? sizeof(halves) : sizeof(int64_t);
}

/* Written out, since with all sixteen registers in use a compiler spills the sums. */
INLINE void multiply_add(__m256i *sum, const void *left, __m256i right, bool is_dot)
{
    __m256i product;
    if (is_dot)
        __asm__("vpmuldq %3, %2, %1; vpaddq %1, %0, %0"
                : "+x"(*sum), "=&x"(product)
                : "x"(right), "m"(*(const __m256i *)left));
    else
        __asm__("vbroadcastsd %3, %1; vpmuldq %1, %2, %1; vpaddq %1, %0, %0"
                : "+x"(*sum), "=&x"(product)
                : "x"(right), "m"(*(const int64_t *)left));
}

/* A right limb times `count` left limbs, for as many diagonals. */
INLINE void add_products(halves *sums, const char *left, const int64_t *right, int size,
                         slong count, bool is_dot)
{
    static const __m256i mask = {HALF_MASK, HALF_MASK, HALF_MASK, HALF_MASK};
    const slong apart = is_dot ? sizeof(__m256i) : sizeof(int64_t[SINGLES]);
    __m256i low, high;
    __asm__("vmovdqu %2, %1; vpand %3, %1, %0; vpsrlq %4, %1, %1"
            : "=x"(low), "=&x"(high)
            : "m"(*(const __m256i_u *)right), "m"(mask), "i"(HALF_BITS));
    UNROLLED
    for (int w = 0; w < size; w++)
        if (w < count) {
            multiply_add(&sums[w].low, left + w * limb_bytes(is_dot), low, is_dot);
            multiply_add(&sums[w].high, left + w * limb_bytes(is_dot) + apart, high, is_dot);
        }
    low += high;
    UNROLLED
    for (int w = 0; w < size; w++)
        if (w < count)
            multiply_add(&sums[w].both, left + w * limb_bytes(is_dot) + 2 * apart, low, is_dot);
}

/* One term's share of the diagonals from `first` on. `right` points to its limb `first`. */
INLINE void add_term(halves *sums, const char *left, const int64_t *right, slong width, slong first,
                     int size, bool is_dot, bool is_whole)
{
    UNROLLED
    for (int j = size - 1; j >= 0; j--)
        add_products(sums + j, left, right + j * NH_ABREAST, size - j, is_whole ? size : width,
                     is_dot);
    const slong last = is_whole ? first : FLINT_MIN(first, width - 1);
    for (slong i = 1; i <= last; i++)
        add_products(sums, left + i * limb_bytes(is_dot), right - i * NH_ABREAST, size,
                     is_whole ? size : width - i, is_dot);
}

INLINE void flush(int64_t *to, const halves *sums, int size)
{
    __m256i below = _mm256_setzero_si256();
    UNROLLED
    for (int w = 0; w < size; w++, to += NH_ABREAST) {
        const __m256i middle = sums[w].both - sums[w].low - sums[w].high;
        store(to,
              load(to) + below + sums[w].high + (__m256i)shifted_down((words)middle, HALF_BITS));
        below = sums[w].low + ((middle & HALF_MASK) << HALF_BITS);
    }
    store(to, load(to) + below);
}

typedef struct {
    const nh_products *products;
    const cut_factors *left;
    slong right_offset;
    int64_t *sums;
} half_block;

INLINE void add_window(const half_block *h, slong width, slong first, int size, bool is_dot,
                       bool is_whole)
{
    const nh_products *p = h->products;
    halves sums[WINDOW];
    UNROLLED
    for (int w = 0; w < size; w++)
        sums[w] = (halves){0};
    const char *left = (const char *)h->left;
    for (slong k = 0; k < p->terms; k++) {
        const int64_t *right = is_dot ? p->right + k * p->right_stride : p->rights[k];
        add_term(sums, left, right + h->right_offset + first * NH_ABREAST, width, first, size,
                 is_dot, is_whole);
        left += width * limb_bytes(is_dot);
    }
    flush(h->sums + first * NH_ABREAST, sums, size);
}

/* The odd diagonals go first, where they have the fewest products. Each size is its own code, and
 * so are left factors that are whole. */
INLINE void add_windows(const half_block *h, slong width, bool is_dot, bool is_whole)
{
    const slong diagonals = h->products->diagonals, odd = (diagonals - 1) % WINDOW + 1;
    UNROLLED
    for (int size = 1; size <= WINDOW; size++)
        if (odd == size)
            add_window(h, width, 0, size, is_dot, is_whole);
    for (slong first = odd; first < diagonals; first += WINDOW)
        add_window(h, width, first, WINDOW, is_dot, is_whole);
}

/* Apart, so that short numbers do not pay for its frame. */
TARGET __attribute__((noinline)) static void long_dot(const nh_products *products)
{
    const nh_products p = *products;
    cut_factors left;
    for (slong lane = 0; lane < NH_ABREAST; lane += SIMD_LANES) {
        halves *to = left.abreast;
        for (slong k = 0; k < p.terms; k++)
            for (slong i = 0; i < p.width; i++)
                *to++ = cut(p.left + k * p.left_stride + i * NH_ABREAST + lane);
        const half_block h = {&p, &left, lane, p.sums + lane};
        if (p.width == p.diagonals)
            add_windows(&h, p.width, true, true);
        else
            add_windows(&h, p.width, true, false);
    }
}

/* These limbs are used too seldom to repay storing their halves. */
INLINE void short_dot(const nh_products *p, slong lane, int size)
{
    halves sums[WINDOW] = {0};
    for (slong k = 0; k < p->terms; k++) {
        UNROLLED
        for (int i = 0; i < size; i++) {
            const halves x = cut(p->left + k * p->left_stride + i * NH_ABREAST + lane);
            UNROLLED
            for (int j = 0; i + j < size; j++) {
                const halves y = cut(p->right + k * p->right_stride + j * NH_ABREAST + lane);
                sums[i + j].low += _mm256_mul_epi32(x.low, y.low);
                sums[i + j].high += _mm256_mul_epi32(x.high, y.high);
                sums[i + j].both += _mm256_mul_epi32(x.both, y.both);
            }
        }
    }
    flush(p->sums + lane, sums, size);
}

TARGET static void dot(const nh_products *p)
{
    if (p->diagonals >= WINDOW || p->width < p->diagonals)
        long_dot(p);
    else
        for (slong lane = 0; lane < NH_ABREAST; lane += SIMD_LANES) {
            UNROLLED
            for (int size = 1; size < WINDOW; size++)
                if (p->diagonals == size)
                    short_dot(p, lane, size);
        }
    carry_block(p->sums, p->diagonals + 1);
}

TARGET static void combine(const nh_products *products)
{
    const nh_products p = *products;
    cut_factors left;
    if (p.width == p.left_stride)
        cut_singles(&left, 0, p.left, p.terms * p.width);
    else
        for (slong k = 0; k < p.terms; k++)
            cut_singles(&left, k * p.width, p.left + k * p.left_stride, p.width);
    for (slong block = p.first_block; block < p.end_block; block++) {
        int64_t *sums = p.sums + block * p.sums_stride;
        for (slong lane = 0; lane < NH_ABREAST; lane += SIMD_LANES) {
            const half_block h = {&p, &left, block * p.right_stride + lane, sums + lane};
            if (p.width == p.diagonals)
                add_windows(&h, p.width, false, true);
            else
                add_windows(&h, p.width, false, false);
        }
        carry_block(sums, p.diagonals + 1);
    }
}

/* The window is one diagonal of each of four outputs. */
INLINE void add_to_outputs(int64_t *to, slong output_stride, const nh_products *p,
                           const int64_t *left, slong right_offset)
{
    halves sums[WINDOW] = {0};
    for (slong k = 0; k < p->terms; k++, left += p->left_stride) {
        const int64_t *right = p->rights[k] + right_offset;
        __builtin_prefetch(right + NH_ABREAST);
        add_products(sums, (const char *)left, right, WINDOW, WINDOW, false);
    }
    UNROLLED
    for (int w = 0; w < WINDOW; w++)
        flush(to + w * output_stride, sums + w, 1);
}

TARGET static void combine_short(const nh_products *products, slong outputs, slong output_stride)
{
    const nh_products p = *products;
    cut_factors left;
    cut_singles(&left, 0, p.left, p.terms * outputs);
    for (slong block = p.first_block; block < p.end_block; block++) {
        int64_t *sums = p.sums + block * p.sums_stride;
        for (slong word = 0; word < p.diagonals * NH_ABREAST; word += SIMD_LANES)
            for (slong output = 0; output < outputs; output += WINDOW)
                add_to_outputs(sums + output * output_stride + word, output_stride, &p,
                               left.single[0] + output, block * p.right_stride + word);
        for (slong output = 0; output < outputs; output++)
            carry_block(sums + output * output_stride, p.diagonals + 1);
    }
}

const nh_kernel nh_kernel_avx2 = KERNEL_NAMED("avx2");
#endif
