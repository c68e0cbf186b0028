/* The three primes lie just below 2^61, so their product exceeds any sum of 2^54 products of words.
 * Residues stay below twice the prime between the stages, as in Harvey's butterflies. */
#include "stopping/lifting/transform.h"

#define PRIME_BITS 61
#define BLOCK 256

static void find_primes(nh_transforms *transforms)
{
    const ulong step = UWORD(1) << NH_MOST_TRANSFORM_LEVEL;
    ulong prime = (UWORD(1) << PRIME_BITS) + 1;
    for (int k = 0; k < NH_TRANSFORM_PRIMES; k++) {
        struct nh_transform_prime *own = transforms->primes + k;
        do
            prime -= step;
        while (!n_is_probabprime_BPSW(prime));
        nmod_init(&own->mod, prime);
        ulong base = 2;
        while (nmod_pow_ui(base, prime / 2, own->mod) == 1)
            base++;
        own->generator = nmod_pow_ui(base, prime / step, own->mod);
    }
}

void nh_transforms_prepare(nh_transforms *transforms, slong size)
{
    if (size <= transforms->size)
        return;
    if (transforms->size == 0)
        find_primes(transforms);
    for (int k = 0; k < NH_TRANSFORM_PRIMES; k++) {
        struct nh_transform_prime *own = transforms->primes + k;
        slong capacity = 2 * transforms->size;
        NH_GROW(own->roots, capacity, 2 * size);
        for (slong half = FLINT_MAX(transforms->size, 1); half < size; half *= 2) {
            const ulong exponent = (UWORD(1) << (NH_MOST_TRANSFORM_LEVEL - 1)) / (ulong)half;
            const ulong root = nmod_pow_ui(own->generator, exponent, own->mod);
            ulong power = 1;
            for (slong j = half; j < 2 * half; j++, power = nmod_mul(power, root, own->mod)) {
                own->roots[2 * j] = power;
                own->roots[2 * j + 1] = n_mulmod_precomp_shoup(power, own->mod.n);
            }
        }
    }
    transforms->size = size;
}

void nh_transforms_clear(nh_transforms *transforms)
{
    for (int k = 0; k < NH_TRANSFORM_PRIMES; k++)
        nh_free(transforms->primes[k].roots);
}

/* Any word times a root, to below twice the prime. */
static inline ulong times_root(ulong a, const ulong *root, ulong prime)
{
    ulong quotient = 0, unused = 0;
    umul_ppmm(quotient, unused, a, root[1]);
    (void)unused;
    return a * root[0] - quotient * prime;
}

static inline ulong below(ulong a, ulong bound)
{
    return FLINT_MIN(a, a - bound);
}

/* The result is in the order of reversed bits. */
static void transform_down(ulong *a, slong size, const struct nh_transform_prime *own)
{
    const ulong prime = own->mod.n, twice = 2 * prime;
    for (slong half = size / 2; half > 0; half /= 2) {
        const ulong *roots = own->roots + 2 * half;
        for (ulong *x = a; x < a + size; x += 2 * half) {
            for (slong j = 0; j < half; j++) {
                const ulong u = x[j], v = x[half + j];
                x[j] = below(u + v, twice);
                x[half + j] = times_root(u - v + twice, roots + 2 * j, prime);
            }
        }
    }
}

/* From the order of reversed bits. After transform_down(), place -k has `size` times entry k. */
static void transform_up(ulong *a, slong size, const struct nh_transform_prime *own)
{
    const ulong prime = own->mod.n, twice = 2 * prime;
    for (slong half = 1; half < size; half *= 2) {
        const ulong *roots = own->roots + 2 * half;
        for (ulong *x = a; x < a + size; x += 2 * half) {
            for (slong j = 0; j < half; j++) {
                const ulong u = x[j], v = times_root(x[half + j], roots + 2 * j, prime);
                x[j] = below(u + v, twice);
                x[half + j] = below(u - v + twice, twice);
            }
        }
    }
}

void nh_transform(ulong *spectrum, const nh_transforms *transforms, slong size, const ulong *coeffs,
                  slong length)
{
    for (int k = 0; k < NH_TRANSFORM_PRIMES; k++, spectrum += size) {
        const struct nh_transform_prime *own = transforms->primes + k;
        for (slong j = 0; j < length; j++)
            spectrum[j] = coeffs[j] < own->mod.n ? coeffs[j] : coeffs[j] % own->mod.n;
        _nmod_vec_zero(spectrum + length, size - length);
        transform_down(spectrum, size, own);
    }
}

/* Of the `length` places from `first` on. The high words stay below the prime. */
static void multiply_block(ulong *sums, const ulong *const *left, const ulong *const *right,
                           slong count, slong first, slong length, nmod_t mod)
{
    ulong highs[BLOCK] = {0}, lows[BLOCK] = {0};
    for (slong k = 0; k < count; k++) {
        const ulong *a = left[k] + first, *b = right[k] + first;
        for (slong j = 0; j < length; j++) {
            ulong high = 0, low = 0;
            umul_ppmm(high, low, a[j], b[j]);
            add_ssaaaa(high, lows[j], highs[j], lows[j], high, low);
            highs[j] = below(high, mod.n);
        }
    }
    for (slong j = 0; j < length; j++)
        NMOD_RED2(sums[first + j], highs[j], lows[j], mod);
}

/* Garner's digits are scaled by 1 / size as they are found. */
static void recombine(ulong *coeffs, ulong *sums, const nh_transforms *transforms, slong size,
                      slong low, slong high, nmod_t mod)
{
    const slong length = high - low;
    ulong *digits = _nmod_vec_init(NH_TRANSFORM_PRIMES * length), weight = 1 % mod.n;
    _nmod_vec_zero(coeffs, length);
    for (int k = 0; k < NH_TRANSFORM_PRIMES; k++) {
        const nmod_t own = transforms->primes[k].mod;
        ulong *digit = digits + k * length;
        for (slong j = 0; j < length; j++)
            digit[j] = below(sums[k * size + ((size - low - j) & (size - 1))], own.n);
        _nmod_vec_scalar_mul_nmod(digit, digit, length, nmod_inv((ulong)size, own), own);
        for (int earlier = 0; earlier < k; earlier++) {
            for (slong j = 0; j < length; j++)
                digit[j] = nmod_sub(digit[j], below(digits[earlier * length + j], own.n), own);
            const ulong inverse = nmod_inv(transforms->primes[earlier].mod.n - own.n, own);
            _nmod_vec_scalar_mul_nmod(digit, digit, length, inverse, own);
        }
        for (slong j = 0; j < length; j++)
            sums[j] = digit[j] < mod.n ? digit[j] : n_mod2_preinv(digit[j], mod.n, mod.ninv);
        _nmod_vec_scalar_addmul_nmod(coeffs, sums, length, weight, mod);
        weight = nmod_mul(weight, own.n % mod.n, mod);
    }
    _nmod_vec_clear(digits);
}

void nh_transform_dot(ulong *coeffs, const nh_transforms *transforms, slong size,
                      const ulong *const *left, const ulong *const *right, slong count, slong low,
                      slong high, nmod_t mod)
{
    ulong *sums = _nmod_vec_init(NH_TRANSFORM_PRIMES * size);
    for (int k = 0; k < NH_TRANSFORM_PRIMES; k++) {
        const struct nh_transform_prime *own = transforms->primes + k;
        for (slong first = 0; first < size; first += BLOCK)
            multiply_block(sums, left, right, count, k * size + first,
                           FLINT_MIN(BLOCK, size - first), own->mod);
        transform_up(sums + k * size, size, own);
    }
    recombine(coeffs, sums, transforms, size, low, high, mod);
    _nmod_vec_clear(sums);
}
