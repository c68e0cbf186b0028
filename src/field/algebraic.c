/* Arithmetic in a number field. */
#include "field/cost.h"
#include "field/denominators.h"
#include "field/echelon.h"
#include "field/support.h"

static void init(const nh_field *field, void *x)
{
    (void)field;
    fmpq_poly_init(x);
}

static void clear(const nh_field *field, void *x)
{
    (void)field;
    fmpq_poly_clear(x);
}

static void set(const nh_field *field, void *x, const void *a)
{
    (void)field;
    fmpq_poly_set(x, a);
}

static void set_fmpq(nh_field *field, void *x, const fmpq_t a)
{
    (void)field;
    fmpq_poly_set_fmpq(x, a);
}

static void neg(const nh_field *field, void *x, const void *a)
{
    (void)field;
    fmpq_poly_neg(x, a);
}

static void add(nh_field *field, void *x, const void *a, const void *b)
{
    (void)field;
    fmpq_poly_add(x, a, b);
}

static void mul(nh_field *field, void *x, const void *a, const void *b)
{
    nh_number_field_mul(x, field->number_field, a, b);
}

static void inv(nh_field *field, void *x, const void *a)
{
    if (fmpq_poly_is_zero(a))
        nh_field_fail(field, nh_fail(field->env, NH_EINPUT, "division by zero"));
    else
        nh_number_field_inv(x, field->number_field, a);
}

static bool is_zero(const nh_field *field, const void *x)
{
    (void)field;
    return fmpq_poly_is_zero(x);
}

static void write_element(const nh_field *field, nh_text *text, const void *x)
{
    nh_number_field_write(text, field->number_field, x);
}

static void get_acb(const nh_field *field, acb_t value, const void *x, slong prec)
{
    nh_number_field_embed(value, field->number_field, x, prec);
}

static const fmpz *denominator_of(const void *x)
{
    return ((const fmpq_poly_struct *)x)->den;
}

/* `totals` has `stride` integers for each slot. */
static void add_term(fmpz *totals, slong stride, const int32_t *slot, nh_term term,
                     const fmpz_t weight, const fmpz_t scale)
{
    const fmpq_poly_struct *scalar = term.scalar, *values = term.vector->values;
    const slong length = scalar ? scalar->length : 1;
    fmpz *factor = _fmpz_vec_init(length + 2), *quotient = factor + length, *cleared = quotient + 1;
    if (scalar)
        _fmpz_vec_scalar_mul_fmpz(factor, scalar->coeffs, length, weight);
    else
        fmpz_set(factor, weight);
    for (slong i = 0; i < term.vector->length; i++) {
        fmpz_divexact(quotient, scale, values[i].den);
        for (slong power = 0; power < values[i].length; power++) {
            fmpz_mul(cleared, quotient, values[i].coeffs + power);
            _fmpz_vec_scalar_addmul_fmpz(totals + stride * slot[i] + power, factor, length,
                                         cleared);
        }
    }
    _fmpz_vec_clear(factor, length + 2);
}

/* Products are added up unreduced, and each entry is reduced once. */
static void sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count, slong width)
{
    (void)width;
    nh_support support;
    nh_support_init(&support, terms, count);
    const slong stride = 2 * nh_number_field_degree(field->number_field) - 1;
    const slong size = 1 + 2 * count + stride * support.count;
    fmpz *common = _fmpz_vec_init(size), *weights = common + 1, *scales = weights + count;
    fmpz *totals = scales + count;
    nh_clear_denominators(common, weights, scales, field, terms, count, denominator_of);
    for (slong k = 0, done = 0; k < count; done += terms[k++].vector->length)
        add_term(totals, stride, support.slot + done, terms[k], weights + k, scales + k);

    nh_field_spend(field, nh_fraction_sum_cost(field, terms, count, common, support.count));
    fmpq_poly_t entry;
    fmpq_poly_init(entry);
    const bool large = fmpz_size(common) > 16;
    for (slong j = 0; j < support.count && (!large || nh_field_status(field) == NH_OK); j++) {
        fmpq_poly_fit_length(entry, stride);
        _fmpz_vec_swap(entry->coeffs, totals + stride * j, stride);
        fmpz_one(entry->den);
        _fmpq_poly_set_length(entry, stride);
        _fmpq_poly_normalise(entry);
        fmpq_poly_rem(entry, entry, field->number_field->modulus);
        if (!fmpq_poly_is_zero(entry))
            fmpq_poly_scalar_div_fmpz(nh_vec_push(field, result, support.index[j]), entry, common);
    }
    fmpq_poly_clear(entry);
    _fmpz_vec_clear(common, size);
    nh_support_clear(&support);
}

static void release(nh_field *field)
{
    nh_number_field_free(field->number_field);
    field->number_field = NULL;
}

static const nh_field_ops algebraic_ops = {.init = init,
                                           .clear = clear,
                                           .set = set,
                                           .set_fmpq = set_fmpq,
                                           .neg = neg,
                                           .add = add,
                                           .mul = mul,
                                           .inv = inv,
                                           .is_zero = is_zero,
                                           .write = write_element,
                                           .sum = sum,
                                           .factor = nh_eliminate_exactly,
                                           .get_acb = get_acb,
                                           .release = release};

void nh_field_init_exact(nh_field *field, nh_env *env, const nh_number_field *number_field)
{
    if (!number_field || nh_number_field_degree(number_field) <= 1) {
        nh_field_init_rational(field, env);
        return;
    }
    *field = (nh_field){.ops = &algebraic_ops,
                        .kind = NH_FIELD_ALGEBRAIC,
                        .size = sizeof(fmpq_poly_struct),
                        .env = env,
                        .number_field = nh_number_field_copy(number_field)};
}
