/* Arithmetic in a number field. */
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
    fmpq_poly_mul(x, a, b);
    fmpq_poly_rem(x, x, field->number_field->modulus);
}

static void inv(nh_field *field, void *x, const void *a)
{
    if (fmpq_poly_is_zero(a)) {
        nh_field_fail(field, nh_fail(field->env, NH_EINPUT, "division by zero"));
        return;
    }
    fmpq_poly_t one, inverse, cofactor;
    fmpq_poly_init(one);
    fmpq_poly_init(inverse);
    fmpq_poly_init(cofactor);
    fmpq_poly_xgcd(one, cofactor, inverse, field->number_field->modulus, a);
    fmpq_poly_swap(x, inverse);
    fmpq_poly_clear(one);
    fmpq_poly_clear(inverse);
    fmpq_poly_clear(cofactor);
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

/* Products are added up unreduced, and each entry is reduced once. */
static void sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count, slong width)
{
    (void)width;
    nh_support support;
    nh_support_init(&support, terms, count);
    fmpq_poly_struct *totals = nh_scalars_new(field, support.count + 1);
    fmpq_poly_struct *product = totals + support.count;
    const int32_t *slot = support.slot;
    for (slong k = 0; k < count && (k % 16 != 15 || nh_field_status(field) == NH_OK); k++) {
        for (slong i = 0; i < terms[k].vector->length; i++) {
            const fmpq_poly_struct *entry = nh_vec_value(field, terms[k].vector, i);
            fmpq_poly_struct *total = totals + *slot++;
            if (terms[k].scalar) {
                fmpq_poly_mul(product, terms[k].scalar, entry);
                entry = product;
            }
            (terms[k].subtract ? fmpq_poly_sub : fmpq_poly_add)(total, total, entry);
        }
    }
    for (slong j = 0; j < support.count; j++) {
        fmpq_poly_rem(product, totals + j, field->number_field->modulus);
        if (!fmpq_poly_is_zero(product))
            fmpq_poly_set(nh_vec_push(field, result, support.index[j]), product);
    }
    nh_scalars_free(field, totals, support.count + 1);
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
