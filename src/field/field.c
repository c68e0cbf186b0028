#include "field/field.h"

#include "base/digits.h"

void nh_field_clear(nh_field *field)
{
    if (field->ops && field->ops->release)
        field->ops->release(field);
    nh_spectra_free(field->spectra);
    field->spectra = NULL;
    field->ops = NULL;
}

void nh_field_fail(nh_field *field, nh_status status)
{
    nh_status none = NH_OK;
    atomic_compare_exchange_strong(&field->status, &none, status);
}

nh_status nh_field_status(nh_field *field)
{
    if (field->status == NH_OK)
        nh_field_fail(field, nh_env_check(field->env));
    if (field->work_limit > 0 && field->work > field->work_limit)
        nh_field_fail(field, NH_EXHAUSTED);
    return field->status;
}

nh_status nh_field_charge(nh_field *field, double work)
{
    field->work += (slong)FLINT_MIN(work, 1e15);
    return nh_field_status(field);
}

void *nh_scalars_new(const nh_field *field, slong count)
{
    void *scalars = nh_alloc(count, field->size);
    for (slong i = 0; i < count; i++)
        field->ops->init(field, nh_scalar_at(field, scalars, i));
    return scalars;
}

void nh_scalars_free(const nh_field *field, void *scalars, slong count)
{
    for (slong i = 0; scalars && i < count; i++)
        field->ops->clear(field, nh_scalar_at(field, scalars, i));
    nh_free(scalars);
}

void nh_scalar_set_si(nh_field *field, void *x, slong a)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_set_si(value, a, 1);
    field->ops->set_fmpq(field, x, value);
    fmpq_clear(value);
}

void nh_scalar_set_element(const nh_field *field, void *x, const fmpq_poly_t element)
{
    if (field->kind == NH_FIELD_RATIONAL)
        fmpq_poly_get_coeff_fmpq(x, element, 0);
    else
        fmpq_poly_set(x, element);
}

void nh_scalar_get_element(const nh_field *field, fmpq_poly_t element, const void *x)
{
    if (field->kind == NH_FIELD_RATIONAL)
        fmpq_poly_set_fmpq(element, x);
    else
        fmpq_poly_set(element, x);
}

void nh_scalar_power(nh_field *field, void *x, const void *a, slong exponent)
{
    nh_scalar_set_si(field, x, 1);
    for (slong bit = (slong)FLINT_BIT_COUNT((ulong)exponent) - 1; bit >= 0; bit--) {
        field->ops->mul(field, x, x, x);
        if (exponent >> bit & 1)
            field->ops->mul(field, x, x, a);
    }
}

static uint64_t mix_integers(uint64_t hash, const fmpz *integers, slong count)
{
    /* The modulus moves with the hash, so that no fixed number can be added unseen. */
    for (slong i = 0; i < count; i++)
        hash += fmpz_fdiv_ui(integers + i, nh_random(&(uint64_t){hash}) | 1) + 1;
    return nh_random(&hash);
}

uint64_t nh_scalar_hash(const nh_field *field, const void *x, uint64_t hash)
{
    const fmpq *fraction = x;
    const fmpq_poly_struct *element = x;
    if (field->kind == NH_FIELD_RATIONAL)
        return mix_integers(mix_integers(hash, fmpq_numref(fraction), 1), fmpq_denref(fraction), 1);
    if (field->kind == NH_FIELD_ALGEBRAIC)
        return mix_integers(mix_integers(hash, element->coeffs, element->length), element->den, 1);
    return hash;
}

static ulong reduce_element(nh_field *field, const fmpq_poly_t a)
{
    const ulong denominator = fmpz_fdiv_ui(fmpq_poly_denref(a), field->mod.n);
    if (denominator == 0) {
        nh_field_fail(field, NH_RETRY);
        return 0;
    }
    ulong value = 0;
    for (slong i = a->length - 1; i >= 0; i--)
        value = nmod_add(nmod_mul(value, field->generator_image, field->mod),
                         fmpz_fdiv_ui(a->coeffs + i, field->mod.n), field->mod);
    return nmod_div(value, denominator, field->mod);
}

void nh_scalar_map(nh_field *field, void *x, const nh_field *source, const void *a)
{
    if (source->kind == field->kind) {
        field->ops->set(field, x, a);
    } else if (source->kind == NH_FIELD_RATIONAL) {
        field->ops->set_fmpq(field, x, a);
    } else if (field->kind == NH_FIELD_MODULAR) {
        *(ulong *)x = reduce_element(field, a);
    } else {
        acb_t ball;
        acb_init(ball);
        nh_scalar_get_acb(source, ball, a, field->prec + 16);
        field->ops->set_acb(field, x, ball);
        acb_clear(ball);
    }
}

void *nh_scalars_map(nh_field *field, const nh_field *source, const void *scalars, slong count)
{
    void *images = nh_scalars_new(field, count);
    for (slong k = 0; scalars && k < count; k++)
        nh_scalar_map(field, nh_scalar_at(field, images, k), source,
                      nh_scalar_at(source, scalars, k));
    return images;
}

void nh_scalar_get_acb(const nh_field *field, acb_t value, const void *x, slong prec)
{
    field->ops->get_acb(field, value, x, prec);
}

void nh_scalar_write_digits(const nh_field *field, nh_text *text, const void *x)
{
    acb_t ball;
    acb_init(ball);
    nh_scalar_get_acb(field, ball, x, field->prec);
    nh_text_add_acb(text, ball, field->prec);
    acb_clear(ball);
}

slong nh_scalar_height(const nh_field *field, const void *x)
{
    if (field->kind == NH_FIELD_RATIONAL)
        return (slong)fmpq_height_bits(x);
    if (field->kind != NH_FIELD_ALGEBRAIC)
        return 0;
    const fmpq_poly_struct *element = x;
    const slong numerator = labs(_fmpz_vec_max_bits(element->coeffs, element->length));
    return FLINT_MAX(numerator, (slong)fmpz_bits(element->den));
}
