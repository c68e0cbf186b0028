/* The rationals. */
#include "field/cost.h"
#include "field/denominators.h"
#include "field/echelon.h"
#include "field/support.h"

static void init(const nh_field *field, void *x)
{
    (void)field;
    fmpq_init(x);
}

static void clear(const nh_field *field, void *x)
{
    (void)field;
    fmpq_clear(x);
}

static void set(const nh_field *field, void *x, const void *a)
{
    (void)field;
    fmpq_set(x, a);
}

static void set_fmpq(nh_field *field, void *x, const fmpq_t a)
{
    set(field, x, a);
}

static void neg(const nh_field *field, void *x, const void *a)
{
    (void)field;
    fmpq_neg(x, a);
}

static void add(nh_field *field, void *x, const void *a, const void *b)
{
    (void)field;
    fmpq_add(x, a, b);
}

static void mul(nh_field *field, void *x, const void *a, const void *b)
{
    (void)field;
    fmpq_mul(x, a, b);
}

static void inv(nh_field *field, void *x, const void *a)
{
    if (fmpq_is_zero(a))
        nh_field_fail(field, nh_fail(field->env, NH_EINPUT, "division by zero"));
    else
        fmpq_inv(x, a);
}

static bool is_zero(const nh_field *field, const void *x)
{
    (void)field;
    return fmpq_is_zero(x);
}

static void write_fraction(const nh_field *field, nh_text *text, const void *x)
{
    (void)field;
    nh_text_add_fmpq(text, x);
}

static void get_acb(const nh_field *field, acb_t value, const void *x, slong prec)
{
    (void)field;
    acb_set_fmpq(value, x, prec);
}

static const fmpz *denominator_of(const void *x)
{
    return fmpq_denref((const fmpq *)x);
}

/* Takes out the factor that all entries share with the denominator, and sets `rest` to a divisor of
 * it that holds what any one entry still shares. That is two long gcds, and not one an entry. */
static void cancel_together(fmpz_t rest, fmpz_t common, fmpz *totals, slong count)
{
    fmpz_set(rest, common);
    for (slong j = 0; j < count && !fmpz_is_one(rest); j++)
        if (!fmpz_divisible(totals + j, rest))
            fmpz_gcd(rest, rest, totals + j);
    fmpz_divexact(common, common, rest);
    _fmpz_vec_scalar_divexact_fmpz(totals, totals, count, rest);
    fmpz_one(rest);
    for (slong j = 0; j < count; j++) {
        if (!fmpz_is_zero(totals + j)) {
            fmpz_mul(rest, rest, totals + j);
            fmpz_mod(rest, rest, common);
        }
    }
    fmpz_gcd(rest, rest, common);
}

static void store_fractions(const nh_field *field, nh_vec *result, const nh_support *support,
                            fmpz *totals, fmpz_t common)
{
    slong nonzero = 0;
    for (slong j = 0; j < support->count; j++)
        nonzero += !fmpz_is_zero(totals + j);
    nh_vec_reserve(field, result, nonzero);
    fmpz_t shared, divisor;
    fmpz_init_set(shared, common);
    fmpz_init(divisor);
    if (nonzero > 2 && fmpz_size(common) > 2)
        cancel_together(shared, common, totals, support->count);
    for (slong j = 0; j < support->count; j++) {
        if (fmpz_is_zero(totals + j))
            continue;
        fmpq *entry = nh_vec_push(field, result, support->index[j]);
        fmpz_gcd(divisor, totals + j, shared);
        fmpz_divexact(fmpq_numref(entry), totals + j, divisor);
        fmpz_divexact(fmpq_denref(entry), common, divisor);
    }
    fmpz_clear(shared);
    fmpz_clear(divisor);
}

/* Over a common denominator, so that no term costs a gcd. */
static void sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count, slong width)
{
    (void)width;
    nh_support support;
    nh_support_init(&support, terms, count);
    const slong size = 2 * count + support.count + 2;
    fmpz *weights = _fmpz_vec_init(size), *scales = weights + count, *totals = scales + count;
    fmpz *common = totals + support.count, *entry = common + 1;
    nh_clear_denominators(common, weights, scales, field, terms, count, denominator_of);

    const int32_t *slot = support.slot;
    for (slong k = 0; k < count; k++) {
        const fmpq *values = terms[k].vector->values, *scalar = terms[k].scalar;
        if (scalar)
            fmpz_mul(weights + k, weights + k, fmpq_numref(scalar));
        for (slong i = 0; i < terms[k].vector->length; i++) {
            const fmpz *integer = fmpq_numref(values + i);
            if (!fmpz_equal(scales + k, fmpq_denref(values + i))) {
                fmpz_divexact(entry, scales + k, fmpq_denref(values + i));
                fmpz_mul(entry, entry, integer);
                integer = entry;
            }
            fmpz_addmul(totals + *slot++, weights + k, integer);
        }
    }
    nh_field_spend(field, nh_fraction_sum_cost(field, terms, count, common, support.count));
    if (field->most_limbs > 0 && (slong)fmpz_size(common) > field->most_limbs)
        nh_field_fail(field, NH_RETRY);
    /* Few entries can take long when they are large. */
    if (fmpz_size(common) > 16)
        (void)nh_field_status(field);
    store_fractions(field, result, &support, totals, common);
    _fmpz_vec_clear(weights, size);
    nh_support_clear(&support);
}

static const nh_field_ops rational_ops = {.init = init,
                                          .clear = clear,
                                          .set = set,
                                          .set_fmpq = set_fmpq,
                                          .neg = neg,
                                          .add = add,
                                          .mul = mul,
                                          .inv = inv,
                                          .is_zero = is_zero,
                                          .write = write_fraction,
                                          .sum = sum,
                                          .factor = nh_eliminate_exactly,
                                          .get_acb = get_acb};

void nh_field_init_rational(nh_field *field, nh_env *env)
{
    *field = (nh_field){
        .ops = &rational_ops, .kind = NH_FIELD_RATIONAL, .size = sizeof(fmpq), .env = env};
}
