#include "poly/algebra.h"

void *nh_elements_new(const nh_algebra *algebra, slong count)
{
    void *elements = nh_alloc(count, algebra->size);
    for (slong k = 0; k < count; k++)
        algebra->init(algebra->context, nh_element_at(algebra, elements, k));
    return elements;
}

void nh_elements_free(const nh_algebra *algebra, void *elements, slong count)
{
    for (slong k = 0; elements && k < count; k++)
        algebra->clear(algebra->context, nh_element_at(algebra, elements, k));
    nh_free(elements);
}

static void add_product(const nh_algebra *algebra, void *total, void *scratch, nh_product product)
{
    const void *value = product.left;
    if (product.scalar || !product.left) {
        algebra->constant(algebra->context, scratch, product.scalar);
        if (product.left)
            algebra->mul(algebra->context, scratch, scratch, product.left);
        value = scratch;
    }
    if (product.right) {
        algebra->mul(algebra->context, scratch, value, product.right);
        value = scratch;
    }
    if (product.subtract) {
        algebra->neg(algebra->context, scratch, value);
        value = scratch;
    }
    algebra->add(algebra->context, total, total, value);
}

nh_status nh_algebra_sum(const nh_algebra *algebra, void *x, const nh_product *products,
                         slong count)
{
    void *total = nh_elements_new(algebra, 2), *scratch = nh_element_at(algebra, total, 1);
    nh_status status = NH_OK;
    if (algebra->sum)
        status = algebra->sum(algebra->context, total, products, count);
    for (slong k = 0; !algebra->sum && k < count; k++)
        add_product(algebra, total, scratch, products[k]);
    algebra->clear(algebra->context, x);
    algebra->clear(algebra->context, scratch);
    memcpy(x, total, algebra->size);
    nh_free(total);
    return status;
}

nh_status nh_algebra_power(const nh_algebra *algebra, void *x, const void *a, slong exponent)
{
    const void *so_far = a;
    for (slong bit = (slong)FLINT_BIT_COUNT((ulong)exponent) - 2; bit >= 0; bit--) {
        NH_TRY(nh_algebra_sum(algebra, x, &(nh_product){.left = so_far, .right = so_far}, 1));
        so_far = x;
        if (exponent >> bit & 1)
            NH_TRY(nh_algebra_sum(algebra, x, &(nh_product){.left = x, .right = a}, 1));
    }
    return NH_OK;
}

nh_status nh_algebra_compose(const nh_algebra *algebra, nh_field *field, void *x, nh_function f,
                             const void *centre, const void *offset, slong length)
{
    void *coefficients = nh_scalars_new(field, length), *powers = nh_elements_new(algebra, length);
    nh_product *terms = NH_NEW(nh_product, length);
    nh_status status = nh_function_coefficients(coefficients, field, f, centre, length);
    slong count = 0;
    const void *power = NULL;
    for (slong k = 0; k < length && status == NH_OK; k++) {
        if (k > 1)
            status = nh_algebra_sum(algebra, nh_element_at(algebra, powers, k),
                                    &(nh_product){.left = power, .right = offset}, 1);
        if (k > 0)
            power = k == 1 ? offset : nh_element_at(algebra, powers, k);
        if (!field->ops->is_zero(field, nh_scalar_at(field, coefficients, k)))
            terms[count++] =
                (nh_product){.scalar = nh_scalar_at(field, coefficients, k), .left = power};
    }
    if (status == NH_OK)
        status = nh_algebra_sum(algebra, x, terms, count);
    nh_free(terms);
    nh_elements_free(algebra, powers, length);
    nh_scalars_free(field, coefficients, length);
    return status;
}
