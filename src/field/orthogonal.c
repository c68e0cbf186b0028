#include "field/orthogonal.h"

void nh_vec_conjugate(const nh_field *field, nh_vec *result, const nh_vec *vector)
{
    nh_vec_set(field, result, vector);
    for (slong k = 0; k < result->length; k++)
        field->ops->conj(field, nh_vec_value(field, result, k), nh_vec_value(field, result, k));
}

/* The sum of a[i] * b[i], taken as one combination so that the field sees what cancels. */
static bool dot(nh_field *field, void *product, const nh_vec *a, const nh_vec *b)
{
    const slong most = FLINT_MIN(a->length, b->length);
    nh_vec *entries = NH_NEW(nh_vec, most);
    nh_term *terms = NH_NEW(nh_term, most);
    int32_t only_index = 0;
    slong count = 0;
    for (slong i = 0, j = 0; i < a->length; i++) {
        while (j < b->length && b->index[j] < a->index[i])
            j++;
        if (j == b->length || b->index[j] != a->index[i])
            continue;
        entries[count] = (nh_vec){1, 1, &only_index, nh_vec_value(field, b, j)};
        terms[count] = (nh_term){nh_vec_value(field, a, i), entries + count, false};
        count++;
    }
    nh_vec sum = {0};
    nh_combine(field, &sum, terms, count, 1);
    const bool nonzero = sum.length > 0;
    if (nonzero)
        field->ops->set(field, product, sum.values);
    nh_vec_clear(field, &sum);
    nh_free(terms);
    nh_free(entries);
    return nonzero;
}

static void scale(nh_field *field, nh_frame frame, slong k, const void *scalar)
{
    const nh_term term = {scalar, frame.vectors + k, false};
    nh_combine(field, frame.vectors + k, &term, 1, frame.width);
}

/* Any nonzero factor keeps a basis a basis, so this one is rounded and then counts as exact. */
static void inverse_root(nh_field *field, void *root, const void *square)
{
    acb_t value;
    fmpq_t rounded;
    acb_init(value);
    fmpq_init(rounded);
    nh_scalar_get_acb(field, value, square, field->prec);
    arf_struct *middle = arb_midref(acb_realref(value));
    if (arf_sgn(middle) > 0 && arf_is_finite(middle)) {
        arf_rsqrt(middle, middle, field->prec, ARF_RND_NEAR);
        arf_get_fmpq(rounded, middle);
    } else
        nh_field_fail(field, NH_RETRY);
    field->ops->set_fmpq(field, root, rounded);
    fmpq_clear(rounded);
    acb_clear(value);
}

/* Sets covector k to the conjugate of vector k, and `square` to their product. */
static void measure(nh_field *field, nh_frame covectors, void *square, nh_frame basis, slong k)
{
    nh_vec_conjugate(field, covectors.vectors + k, basis.vectors + k);
    if (!dot(field, square, basis.vectors + k, covectors.vectors + k))
        nh_field_fail(field, NH_RETRY);
}

static void subtract_projection(nh_field *field, nh_frame basis, nh_frame images,
                                const nh_vec *covectors, slong k)
{
    void *shares = nh_scalars_new(field, k);
    nh_term *in_basis = NH_NEW(nh_term, k + 1), *in_images = NH_NEW(nh_term, k + 1);
    in_basis[0].vector = basis.vectors + k;
    in_images[0].vector = images.vectors + k;
    slong count = 1;
    for (slong j = 0; j < k; j++) {
        void *share = nh_scalar_at(field, shares, j);
        if (!dot(field, share, basis.vectors + k, covectors + j))
            continue;
        in_basis[count] = (nh_term){share, basis.vectors + j, true};
        in_images[count++] = (nh_term){share, images.vectors + j, true};
    }
    nh_combine(field, basis.vectors + k, in_basis, count, basis.width);
    nh_combine(field, images.vectors + k, in_images, count, images.width);
    nh_free(in_images);
    nh_free(in_basis);
    nh_scalars_free(field, shares, k);
}

nh_status nh_orthonormalize(nh_field *field, nh_frame basis, nh_frame images, slong settled,
                            slong count)
{
    const nh_frame covectors = {NH_NEW(nh_vec, count), basis.width};
    void *factor = nh_scalars_new(field, 1);
    for (slong k = 0; k < count && nh_field_status(field) == NH_OK; k++) {
        if (k >= settled) {
            subtract_projection(field, basis, images, covectors.vectors, k);
            measure(field, covectors, factor, basis, k);
            inverse_root(field, factor, factor);
            scale(field, basis, k, factor);
            scale(field, images, k, factor);
        }
        /* The square is 1 but for noise. Dividing by it lets that noise cancel in projections. */
        measure(field, covectors, factor, basis, k);
        if (nh_field_status(field) != NH_OK)
            break;
        field->ops->inv(field, factor, factor);
        scale(field, covectors, k, factor);
    }
    nh_scalars_free(field, factor, 1);
    nh_vecs_free(field, covectors.vectors, count);
    return nh_field_status(field);
}
