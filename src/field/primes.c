#include "field/primes.h"

#include "field/cost.h"
#include "field/echelon.h"
#include "field/support.h"

static nmod_t modulus(const nh_field *field, int k)
{
    return ((const nmod_t *)field->data)[k];
}

static void set_zero(const nh_field *field, void *x)
{
    memset(x, 0, field->size);
}

static void set(const nh_field *field, void *x, const void *a)
{
    memmove(x, a, field->size);
}

static void neg(const nh_field *field, void *x, const void *a)
{
    for (int k = 0; k < NH_PRIMES; k++)
        ((ulong *)x)[k] = nmod_neg(((const ulong *)a)[k], modulus(field, k));
}

static void add(nh_field *field, void *x, const void *a, const void *b)
{
    for (int k = 0; k < NH_PRIMES; k++)
        ((ulong *)x)[k] = nmod_add(((const ulong *)a)[k], ((const ulong *)b)[k], modulus(field, k));
}

static void mul(nh_field *field, void *x, const void *a, const void *b)
{
    for (int k = 0; k < NH_PRIMES; k++)
        ((ulong *)x)[k] = nmod_mul(((const ulong *)a)[k], ((const ulong *)b)[k], modulus(field, k));
}

static void inv(nh_field *field, void *x, const void *a)
{
    for (int k = 0; k < NH_PRIMES; k++) {
        const ulong value = ((const ulong *)a)[k];
        if (value == 0)
            nh_field_fail(field, NH_RETRY);
        ((ulong *)x)[k] = value == 0 ? 0 : nmod_inv(value, modulus(field, k));
    }
}

static void set_fmpq(nh_field *field, void *x, const fmpq_t a)
{
    ulong denominator[NH_PRIMES];
    for (int k = 0; k < NH_PRIMES; k++) {
        ((ulong *)x)[k] = fmpz_fdiv_ui(fmpq_numref(a), modulus(field, k).n);
        denominator[k] = fmpz_fdiv_ui(fmpq_denref(a), modulus(field, k).n);
    }
    if (fmpz_is_one(fmpq_denref(a)))
        return;
    inv(field, denominator, denominator);
    mul(field, x, x, denominator);
}

static bool is_zero(const nh_field *field, const void *x)
{
    (void)field;
    return _nmod_vec_is_zero(x, NH_PRIMES);
}

static void write_residues(const nh_field *field, nh_text *text, const void *x)
{
    (void)field;
    for (int k = 0; k < NH_PRIMES; k++)
        nh_text_printf(text, "%s%lu", k > 0 ? "|" : "", ((const ulong *)x)[k]);
}

/* Products are added up unreduced, with the high word below the prime. */
typedef struct {
    ulong low[NH_PRIMES], high[NH_PRIMES];
} wide_sum;

static void add_term(wide_sum *totals, const nh_field *field, nh_term term, const int32_t *slot)
{
    ulong scalar[NH_PRIMES], primes[NH_PRIMES];
    for (int k = 0; k < NH_PRIMES; k++) {
        primes[k] = modulus(field, k).n;
        scalar[k] = term.scalar ? ((const ulong *)term.scalar)[k] : 1;
        scalar[k] = term.subtract ? primes[k] - scalar[k] : scalar[k];
    }
    const ulong *values = term.vector->values;
    for (slong i = 0; i < term.vector->length; i++, values += NH_PRIMES) {
        wide_sum *total = totals + slot[i];
        for (int k = 0; k < NH_PRIMES; k++) {
            ulong high = 0, low = 0;
            umul_ppmm(high, low, scalar[k], values[k]);
            add_ssaaaa(high, low, high, low, total->high[k], total->low[k]);
            total->low[k] = low;
            total->high[k] = FLINT_MIN(high, high - primes[k]);
        }
    }
}

static void sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count, slong width)
{
    (void)width;
    nh_support support;
    nh_support_init(&support, terms, count);
    wide_sum *totals = NH_NEW(wide_sum, support.count);
    slong entries = 0;
    for (slong k = 0; k < count; entries += terms[k++].vector->length)
        add_term(totals, field, terms[k], support.slot + entries);
    nh_vec_reserve(field, result, support.count);
    for (slong j = 0; j < support.count; j++) {
        ulong *entry = nh_vec_value(field, result, result->length);
        for (int k = 0; k < NH_PRIMES; k++)
            NMOD_RED2(entry[k], totals[j].high[k], totals[j].low[k], modulus(field, k));
        if (!is_zero(field, entry))
            result->index[result->length++] = support.index[j];
    }
    nh_field_spend(field, (double)(NH_PRIMES * (2 * (entries + count) + 8 * support.count)));
    nh_free(totals);
    nh_support_clear(&support);
}

static void release(nh_field *field)
{
    nh_free(field->data);
    field->data = NULL;
}

static const nh_field_ops primes_ops = {.init = set_zero,
                                        .clear = set_zero,
                                        .set = set,
                                        .set_fmpq = set_fmpq,
                                        .neg = neg,
                                        .add = add,
                                        .mul = mul,
                                        .inv = inv,
                                        .is_zero = is_zero,
                                        .write = write_residues,
                                        .sum = sum,
                                        .factor = nh_eliminate_exactly,
                                        .release = release};

void nh_field_init_primes(nh_field *field, nh_env *env, uint64_t *seed)
{
    nh_field rationals, one;
    nh_field_init_rational(&rationals, env);
    nmod_t *moduli = NH_NEW(nmod_t, NH_PRIMES);
    for (int k = 0; k < NH_PRIMES; k++) {
        nh_field_init_modular(&one, env, &rationals, seed);
        moduli[k] = one.mod;
        nh_field_clear(&one);
    }
    nh_field_clear(&rationals);
    *field = (nh_field){.ops = &primes_ops,
                        .kind = NH_FIELD_PRIMES,
                        .size = NH_PRIMES * sizeof(ulong),
                        .env = env,
                        .data = moduli};
}

const nmod_t *nh_field_moduli(slong *count, const nh_field *field)
{
    *count = field->kind == NH_FIELD_PRIMES ? NH_PRIMES : 1;
    return field->kind == NH_FIELD_PRIMES ? field->data : &field->mod;
}
