/* The integers modulo a word-size prime. */
#include "field/echelon.h"
#include "field/support.h"
#include "field/wide_sum.h"

#include <flint/nmod_poly_factor.h>

#define PRIME_BITS 60

static void set_zero(const nh_field *field, void *x)
{
    (void)field;
    *(ulong *)x = 0;
}

static void set(const nh_field *field, void *x, const void *a)
{
    (void)field;
    *(ulong *)x = *(const ulong *)a;
}

static void neg(const nh_field *field, void *x, const void *a)
{
    *(ulong *)x = nmod_neg(*(const ulong *)a, field->mod);
}

static void add(nh_field *field, void *x, const void *a, const void *b)
{
    *(ulong *)x = nmod_add(*(const ulong *)a, *(const ulong *)b, field->mod);
}

static void mul(nh_field *field, void *x, const void *a, const void *b)
{
    *(ulong *)x = nmod_mul(*(const ulong *)a, *(const ulong *)b, field->mod);
}

static void inv(nh_field *field, void *x, const void *a)
{
    const ulong value = *(const ulong *)a;
    if (value == 0)
        nh_field_fail(field, NH_RETRY);
    *(ulong *)x = value == 0 ? 0 : nmod_inv(value, field->mod);
}

static void set_fmpq(nh_field *field, void *x, const fmpq_t a)
{
    ulong value = fmpz_fdiv_ui(fmpq_numref(a), field->mod.n);
    if (!fmpz_is_one(fmpq_denref(a))) {
        ulong denominator = fmpz_fdiv_ui(fmpq_denref(a), field->mod.n);
        inv(field, &denominator, &denominator);
        value = nmod_mul(value, denominator, field->mod);
    }
    *(ulong *)x = value;
}

static bool is_zero(const nh_field *field, const void *x)
{
    (void)field;
    return *(const ulong *)x == 0;
}

static void write_residue(const nh_field *field, nh_text *text, const void *x)
{
    (void)field;
    nh_text_printf(text, "%lu", *(const ulong *)x);
}

static void sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count, slong width)
{
    /* A narrow sum is laid out by index, which saves finding its support. */
    const bool narrow = width <= 8 * count + 32;
    nh_support support = {width, NULL, NULL};
    if (!narrow)
        nh_support_init(&support, terms, count);
    nh_wide_sum *totals = NH_NEW(nh_wide_sum, support.count);
    for (slong k = 0, done = 0; k < count; k++) {
        const slong length = terms[k].vector->length;
        const ulong *values = terms[k].vector->values;
        const int32_t *slot = narrow ? terms[k].vector->index : support.slot + done;
        ulong scalar = terms[k].scalar ? *(const ulong *)terms[k].scalar : 1;
        if (terms[k].subtract)
            scalar = nmod_neg(scalar, field->mod);
        for (slong i = 0; i < length; i++)
            nh_wide_add_product(&totals[slot[i]], scalar, values[i]);
        done += length;
    }

    slong nonzero = 0;
    for (nh_wide_sum *total = totals; total < totals + support.count; total++) {
        total->low = nh_wide_reduce(total, field->mod);
        nonzero += total->low != 0;
    }
    nh_vec_reserve(field, result, nonzero);
    for (slong j = 0; j < support.count; j++) {
        if (totals[j].low != 0) {
            result->index[result->length] = narrow ? (int32_t)j : support.index[j];
            ((ulong *)result->values)[result->length++] = totals[j].low;
        }
    }
    nh_free(totals);
    nh_support_clear(&support);
}

static const nh_field_ops modular_ops = {.init = set_zero,
                                         .clear = set_zero,
                                         .set = set,
                                         .set_fmpq = set_fmpq,
                                         .neg = neg,
                                         .add = add,
                                         .mul = mul,
                                         .inv = inv,
                                         .is_zero = is_zero,
                                         .write = write_residue,
                                         .sum = sum,
                                         .factor = nh_eliminate_exactly};

void nh_field_init_prime(nh_field *field, nh_env *env, ulong prime, ulong generator_image)
{
    *field = (nh_field){.ops = &modular_ops,
                        .kind = NH_FIELD_MODULAR,
                        .size = sizeof(ulong),
                        .env = env,
                        .generator_image = generator_image};
    nmod_init(&field->mod, prime);
}

/* The least simple root modulo the prime, which is then a place of degree 1. */
static bool find_root(ulong *root, const fmpq_poly_t modulus, ulong prime)
{
    if (fmpz_fdiv_ui(fmpq_poly_denref(modulus), prime) == 0)
        return false;
    nmod_poly_t image;
    nmod_poly_init(image, prime);
    for (slong i = 0; i < modulus->length; i++)
        nmod_poly_set_coeff_ui(image, i, fmpz_fdiv_ui(modulus->coeffs + i, prime));
    nmod_poly_factor_t factors;
    nmod_poly_factor_init(factors);
    if (nmod_poly_is_squarefree(image))
        nmod_poly_roots(factors, image, 0);
    *root = prime;
    for (slong i = 0; i < factors->num; i++)
        *root = FLINT_MIN(*root, nmod_neg(nmod_poly_get_coeff_ui(factors->p + i, 0), image->mod));
    nmod_poly_factor_clear(factors);
    nmod_poly_clear(image);
    return *root < prime;
}

void nh_field_init_modular(nh_field *field, nh_env *env, const nh_field *source, uint64_t *seed)
{
    for (;;) {
        const ulong prime = nh_random(seed) >> (64 - PRIME_BITS) | UWORD(1) << (PRIME_BITS - 1) | 1;
        ulong root = 0;
        /* Below 2^64 the Baillie-PSW test is known to be exact, and it builds no table. */
        if (n_is_probabprime_BPSW(prime) &&
            (!source->number_field || find_root(&root, source->number_field->modulus, prime))) {
            nh_field_init_prime(field, env, prime, root);
            return;
        }
    }
}
