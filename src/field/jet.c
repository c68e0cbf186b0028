#include "field/jet.h"

#include <math.h>

#include "field/support.h"

static double size_of(const mag_t bound)
{
    if (mag_is_special(bound))
        return mag_is_zero(bound) ? -INFINITY : INFINITY;
    return fmpz_get_d(MAG_EXPREF(bound)) + log2((double)MAG_MAN(bound)) - MAG_BITS;
}

static double size_of_length(acb_srcptr x, slong count, bool above)
{
    mag_t part, sum;
    mag_init(part);
    mag_init(sum);
    for (slong k = 0; k < 2 * count; k++) {
        arb_srcptr ball = k % 2 ? acb_imagref(x + k / 2) : acb_realref(x + k / 2);
        if (above)
            arb_get_mag(part, ball);
        else
            arb_get_mag_lower(part, ball);
        mag_addmul(sum, part, part);
    }
    const double size = size_of(sum) / 2;
    mag_clear(part);
    mag_clear(sum);
    return size;
}

double nh_size_above(acb_srcptr x, slong count)
{
    return size_of_length(x, count, true);
}

double nh_size_below(acb_srcptr x, slong count)
{
    return size_of_length(x, count, false);
}

double nh_size_add(double a, double b)
{
    const double larger = fmax(a, b);
    return isinf(larger) ? larger : larger + log2(1 + exp2(fmin(a, b) - larger));
}

double nh_size_subtract(double a, double b)
{
    return a > b ? a + log2(1 - exp2(b - a)) : -INFINITY;
}

void nh_widen(acb_t x, double size)
{
    if (!isfinite(size))
        return;
    arb_add_error_2exp_si(acb_realref(x), (slong)ceil(size));
    arb_add_error_2exp_si(acb_imagref(x), (slong)ceil(size));
}

void nh_random_phase(acb_t x, uint64_t *seed, double size)
{
    const double angle = 2 * M_PI * ldexp((double)(nh_random(seed) >> 11), -53);
    if (!isfinite(size)) {
        acb_zero(x);
        return;
    }
    const double whole = floor(size), modulus = exp2(size - whole);
    acb_set_d_d(x, modulus * cos(angle), modulus * sin(angle));
    acb_mul_2exp_si(x, x, (slong)whole);
}

double nh_jet_noise(const nh_jets *jets, acb_srcptr x)
{
    if (jets->noises == 0)
        return -INFINITY;
    return nh_size_above(x + 1 + jets->slopes, jets->noises) - log2((double)jets->noises) / 2;
}

static slong width_of(const nh_field *field)
{
    return nh_jet_width(field->data);
}

static bool is_kept(nh_field *field, acb_ptr x)
{
    const nh_jets *jets = field->data;
    return !jets->keep || jets->keep(field, x);
}

static void finish(nh_field *field, acb_ptr x)
{
    if (!is_kept(field, x))
        _acb_vec_zero(x, width_of(field));
}

static void init(const nh_field *field, void *x)
{
    for (slong k = 0; k < width_of(field); k++)
        acb_init((acb_ptr)x + k);
}

static void clear(const nh_field *field, void *x)
{
    for (slong k = 0; k < width_of(field); k++)
        acb_clear((acb_ptr)x + k);
}

static void set(const nh_field *field, void *x, const void *a)
{
    _acb_vec_set(x, a, width_of(field));
}

static void set_acb(nh_field *field, void *x, const acb_t ball)
{
    _acb_vec_zero(x, width_of(field));
    acb_set_round(x, ball, field->prec);
    finish(field, x);
}

static void set_fmpq(nh_field *field, void *x, const fmpq_t a)
{
    _acb_vec_zero(x, width_of(field));
    acb_set_fmpq(x, a, field->prec);
    finish(field, x);
}

static void neg(const nh_field *field, void *x, const void *a)
{
    _acb_vec_neg(x, a, width_of(field));
}

static void conjugate(const nh_field *field, void *x, const void *a)
{
    for (slong k = 0; k < width_of(field); k++)
        acb_conj((acb_ptr)x + k, (acb_srcptr)a + k);
}

static void add(nh_field *field, void *x, const void *a, const void *b)
{
    _acb_vec_add(x, a, b, width_of(field), field->prec);
    finish(field, x);
}

static void mul(nh_field *field, void *x, const void *a, const void *b)
{
    acb_ptr product = x;
    acb_srcptr left = a, right = b;
    acb_t term;
    acb_init(term);
    for (slong k = width_of(field) - 1; k >= 0; k--) {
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
    _acb_vec_scalar_mul(inverse + 1, (acb_srcptr)a + 1, width_of(field) - 1, slope, field->prec);
    acb_clear(slope);
}

static bool is_zero(const nh_field *field, const void *x)
{
    const nh_jets *jets = field->data;
    return jets->keep && _acb_vec_is_zero(x, nh_jet_width(jets));
}

static void get_acb(const nh_field *field, acb_t value, const void *x, slong prec)
{
    (void)prec;
    acb_set(value, x);
    nh_widen(value, nh_jet_noise(field->data, x) + 1);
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
    const slong width = width_of(field);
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
    const slong width = width_of(field);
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
    const nh_jets *jets = field->data;
    if (jets->release)
        jets->release(field);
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
                        .size = (size_t)nh_jet_width(jets) * sizeof(acb_struct),
                        .env = env,
                        .prec = prec,
                        .gap_bits = prec,
                        .data = jets};
}
