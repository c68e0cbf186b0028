/* Complex balls. They decide no rank, and a ball is zero only if it is exactly that. */
#include "field/support.h"

static void init(const nh_field *field, void *x)
{
    (void)field;
    acb_init(x);
}

static void clear(const nh_field *field, void *x)
{
    (void)field;
    acb_clear(x);
}

static void set(const nh_field *field, void *x, const void *a)
{
    (void)field;
    acb_set(x, a);
}

static void set_fmpq(nh_field *field, void *x, const fmpq_t a)
{
    acb_set_fmpq(x, a, field->prec);
}

static void set_acb(nh_field *field, void *x, const acb_t ball)
{
    acb_set_round(x, ball, field->prec);
}

static void get_acb(const nh_field *field, acb_t value, const void *x, slong prec)
{
    (void)prec;
    set(field, value, x);
}

static void neg(const nh_field *field, void *x, const void *a)
{
    (void)field;
    acb_neg(x, a);
}

static void add(nh_field *field, void *x, const void *a, const void *b)
{
    acb_add(x, a, b, field->prec);
}

static void mul(nh_field *field, void *x, const void *a, const void *b)
{
    acb_mul(x, a, b, field->prec);
}

static void inv(nh_field *field, void *x, const void *a)
{
    acb_inv(x, a, field->prec);
}

static bool is_zero(const nh_field *field, const void *x)
{
    (void)field;
    return acb_is_zero(x);
}

static void sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count, slong width)
{
    (void)width;
    nh_support support;
    nh_support_init(&support, terms, count);
    acb_ptr totals = _acb_vec_init(support.count);
    const int32_t *slot = support.slot;
    for (const nh_term *term = terms; term < terms + count; term++) {
        acb_srcptr values = term->vector->values;
        for (slong i = 0; i < term->vector->length; i++) {
            acb_ptr total = totals + *slot++;
            if (term->scalar)
                (term->subtract ? acb_submul : acb_addmul)(total, values + i, term->scalar,
                                                           field->prec);
            else
                (term->subtract ? acb_sub : acb_add)(total, total, values + i, field->prec);
        }
    }
    nh_vec_reserve(field, result, support.count);
    for (slong j = 0; j < support.count; j++)
        if (!acb_is_zero(totals + j))
            acb_swap(nh_vec_push(field, result, support.index[j]), totals + j);
    _acb_vec_clear(totals, support.count);
    nh_support_clear(&support);
}

static const nh_field_ops ball_ops = {.init = init,
                                      .clear = clear,
                                      .set = set,
                                      .set_fmpq = set_fmpq,
                                      .neg = neg,
                                      .add = add,
                                      .mul = mul,
                                      .inv = inv,
                                      .is_zero = is_zero,
                                      .write = nh_scalar_write_digits,
                                      .sum = sum,
                                      .get_acb = get_acb,
                                      .set_acb = set_acb};

void nh_field_init_balls(nh_field *field, nh_env *env, slong prec)
{
    *field = (nh_field){.ops = &ball_ops,
                        .kind = NH_FIELD_BALL,
                        .size = sizeof(acb_struct),
                        .env = env,
                        .prec = prec};
}
