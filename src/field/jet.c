#include "field/jet.h"

#include "field/support.h"

nh_size nh_jet_noise(acb_srcptr x)
{
    return nh_size_scale(nh_length(x + 1, NH_NOISES), 1 / sqrt(NH_NOISES));
}

static bool is_kept(nh_field *field, acb_ptr x)
{
    return ((const nh_jets *)field->data)->keep(field, x);
}

static void finish(nh_field *field, acb_ptr x)
{
    if (!is_kept(field, x))
        _acb_vec_zero(x, NH_JET_WIDTH);
}

static void init(const nh_field *field, void *x)
{
    (void)field;
    for (slong k = 0; k < NH_JET_WIDTH; k++)
        acb_init((acb_ptr)x + k);
}

static void clear(const nh_field *field, void *x)
{
    (void)field;
    for (slong k = 0; k < NH_JET_WIDTH; k++)
        acb_clear((acb_ptr)x + k);
}

static void set(const nh_field *field, void *x, const void *a)
{
    (void)field;
    _acb_vec_set(x, a, NH_JET_WIDTH);
}

static void set_acb(nh_field *field, void *x, const acb_t ball)
{
    _acb_vec_zero(x, NH_JET_WIDTH);
    acb_set_round(x, ball, field->prec);
    finish(field, x);
}

static void set_fmpq(nh_field *field, void *x, const fmpq_t a)
{
    _acb_vec_zero(x, NH_JET_WIDTH);
    acb_set_fmpq(x, a, field->prec);
    finish(field, x);
}

static void neg(const nh_field *field, void *x, const void *a)
{
    (void)field;
    _acb_vec_neg(x, a, NH_JET_WIDTH);
}

static void conjugate(const nh_field *field, void *x, const void *a)
{
    (void)field;
    for (slong k = 0; k < NH_JET_WIDTH; k++)
        acb_conj((acb_ptr)x + k, (acb_srcptr)a + k);
}

static void add(nh_field *field, void *x, const void *a, const void *b)
{
    _acb_vec_add(x, a, b, NH_JET_WIDTH, field->prec);
    finish(field, x);
}

static void mul(nh_field *field, void *x, const void *a, const void *b)
{
    acb_ptr product = x;
    acb_srcptr left = a, right = b;
    acb_t term;
    acb_init(term);
    for (slong k = NH_JET_WIDTH - 1; k >= 0; k--) {
        acb_mul(term, left, right + k, field->prec);
        if (k > 0)
            acb_addmul(term, left + k, right, field->prec);
        acb_swap(product + k, term);
    }
    acb_clear(term);
    finish(field, x);
}

static void inv(nh_field *field, void *x, const void *a)
{
    if (acb_contains_zero(a)) {
        nh_field_fail(field, NH_RETRY);
        return;
    }
    acb_ptr inverse = x;
    acb_t slope;
    acb_init(slope);
    acb_inv(inverse, a, field->prec);
    acb_sqr(slope, inverse, field->prec);
    acb_neg(slope, slope);
    _acb_vec_scalar_mul(inverse + 1, (acb_srcptr)a + 1, NH_JET_WIDTH - 1, slope, field->prec);
    acb_clear(slope);
}

static bool is_zero(const nh_field *field, const void *x)
{
    (void)field;
    return _acb_vec_is_zero(x, NH_JET_WIDTH);
}

static void get_acb(const nh_field *field, acb_t value, const void *x, slong prec)
{
    (void)field;
    (void)prec;
    acb_set(value, x);
    nh_widen(value, nh_size_scale(nh_jet_noise(x), 2));
}

/* One product that an entry of a sum is made of. */
typedef struct {
    acb_srcptr scalar, entry;
    slong next; /* in the same entry, counting from 1 */
} product;

static acb_ptr signed_scalars(const nh_term *terms, slong count, slong width)
{
    acb_ptr scalars = _acb_vec_init(count * width);
    for (slong k = 0; k < count; k++) {
        acb_ptr scalar = scalars + k * width;
        if (terms[k].scalar)
            _acb_vec_set(scalar, terms[k].scalar, width);
        else
            acb_one(scalar);
        if (terms[k].subtract)
            _acb_vec_neg(scalar, scalar, width);
    }
    return scalars;
}

/* `left` and `right` are room for shallow copies of the factors. */
static void add_products(const nh_field *field, acb_ptr x, const product *products, slong first,
                         acb_ptr left, acb_ptr right)
{
    const slong width = NH_JET_WIDTH;
    slong count = 0;
    for (slong k = first; k > 0; k = products[k - 1].next, count++) {
        memcpy(left + count * width, products[k - 1].scalar, field->size);
        memcpy(right + count * width, products[k - 1].entry, field->size);
    }
    for (slong k = 0; k < width; k++) {
        acb_dot(x + k, NULL, 0, left, width, right + k, width, count, field->prec);
        if (k > 0)
            acb_dot(x + k, x + k, 0, left + k, width, right, width, count, field->prec);
    }
}

static void sum(nh_field *field, nh_vec *result, const nh_term *terms, slong count, slong length)
{
    (void)length;
    const slong width = NH_JET_WIDTH;
    nh_support support;
    nh_support_init(&support, terms, count);
    acb_ptr scalars = signed_scalars(terms, count, width);
    slong total = 0;
    for (slong k = 0; k < count; k++)
        total += terms[k].vector->length;
    product *products = NH_NEW(product, total);
    slong *first = NH_NEW(slong, support.count);
    for (slong k = 0, at = 0; k < count; k++) {
        for (slong i = 0; i < terms[k].vector->length; i++, at++) {
            products[at] = (product){scalars + k * width, nh_vec_value(field, terms[k].vector, i),
                                     first[support.slot[at]]};
            first[support.slot[at]] = at + 1;
        }
    }

    acb_ptr room = nh_alloc(2 * count, field->size);
    nh_vec_reserve(field, result, support.count);
    for (slong i = 0; i < support.count; i++) {
        acb_ptr x = nh_vec_push(field, result, support.index[i]);
        add_products(field, x, products, first[i], room, room + count * width);
        if (!is_kept(field, x)) {
            clear(field, x);
            result->length--;
        }
    }
    nh_free(room);
    nh_free(first);
    nh_free(products);
    _acb_vec_clear(scalars, count * width);
    nh_support_clear(&support);
}

static void factor(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols)
{
    const nh_jets *jets = field->data;
    jets->factor(field, lu, rows, nrows, ncols);
}

static void release(nh_field *field)
{
    nh_free(field->data);
}

static const nh_field_ops jet_ops = {.init = init,
                                     .clear = clear,
                                     .set = set,
                                     .set_fmpq = set_fmpq,
                                     .neg = neg,
                                     .conj = conjugate,
                                     .add = add,
                                     .mul = mul,
                                     .inv = inv,
                                     .is_zero = is_zero,
                                     .write = nh_scalar_write_digits,
                                     .sum = sum,
                                     .factor = factor,
                                     .get_acb = get_acb,
                                     .set_acb = set_acb,
                                     .release = release};

void nh_field_init_jets(nh_field *field, nh_env *env, slong prec, nh_jets *jets)
{
    *field = (nh_field){.ops = &jet_ops,
                        .kind = NH_FIELD_TOLERANT,
                        .size = NH_JET_WIDTH * sizeof(acb_struct),
                        .env = env,
                        .prec = prec,
                        .gap_bits = prec,
                        .data = jets};
}
