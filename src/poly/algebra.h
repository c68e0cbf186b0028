/* A commutative algebra over a field, as a table of operations for a program to run in. */
#ifndef NH_POLY_ALGEBRA_H
#define NH_POLY_ALGEBRA_H

#include "poly/function.h"

/* scalar * left * right, where NULL stands for 1, and `right` is NULL if `left` is. */
typedef struct {
    const void *scalar, *left, *right;
    bool subtract;
} nh_product;

/* An element is `size` bytes, and may be moved with memcpy. Each operation gets `context` first,
 * and replaces an initialised x. */
typedef struct {
    size_t size;
    void *context;
    void (*init)(void *context, void *x); /* to zero */
    void (*clear)(void *context, void *x);

    /* Either these four, where x may be an operand, and a NULL scalar is 1, */
    void (*constant)(void *context, void *x, const void *scalar);
    void (*neg)(void *context, void *x, const void *a);
    void (*add)(void *context, void *x, const void *a, const void *b);
    void (*mul)(void *context, void *x, const void *a, const void *b);
    /* or this, where x is a zero that is no operand. */
    nh_status (*sum)(void *context, void *x, const nh_product *products, slong count);

    /* Optional, for an exponent of 2 or more. */
    nh_status (*power)(void *context, void *x, const void *a, slong exponent);
    /* Optional, for analytic equations: see nh_algebra_compose(). */
    nh_status (*function)(void *context, void *x, const void *a, nh_function f);
} nh_algebra;

/* `count` zeros. */
void *nh_elements_new(const nh_algebra *algebra, slong count);
void nh_elements_free(const nh_algebra *algebra, void *elements, slong count);

static inline void *nh_element_at(const nh_algebra *algebra, const void *elements, slong position)
{
    return (char *)elements + (size_t)position * algebra->size;
}

/* x may be an operand. */
nh_status nh_algebra_sum(const nh_algebra *algebra, void *x, const nh_product *products,
                         slong count);
/* By squaring, for an exponent of 2 or more. x is not a. */
nh_status nh_algebra_power(const nh_algebra *algebra, void *x, const void *a, slong exponent);
/* f(centre + offset), where `centre` is a scalar, and offset^length is 0 or too small to matter. */
nh_status nh_algebra_compose(const nh_algebra *algebra, nh_field *field, void *x, nh_function f,
                             const void *centre, const void *offset, slong length);

#endif
