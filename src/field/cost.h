/* What arithmetic costs, in operations of about a nanosecond that are the same on every machine. */
#ifndef NH_FIELD_COST_H
#define NH_FIELD_COST_H

#include <math.h>

#include "field/field.h"

/* The operations that one unit of nh_field.work stands for. */
static inline double nh_unit_cost(const nh_field *field)
{
    return 4 * (field->prec > 0 ? 10 + (double)field->prec / 32 : 1);
}

/* Adds operations to the field's work. */
static inline void nh_field_spend(nh_field *field, double cost)
{
    field->work += (slong)(cost / nh_unit_cost(field));
}

/* Of a product of integers with these numbers of words: the schoolbook's, Toom's, or the FFT's. */
static inline double nh_product_cost(double a_words, double b_words)
{
    const double longer = a_words > b_words ? a_words : b_words;
    const double shorter = a_words + b_words - longer;
    if (shorter < 25)
        return longer * (1 + shorter);
    return longer *
           (shorter < 2500 ? 5.2 * sqrt(shorter) : 21.5 * (double)FLINT_BIT_COUNT((ulong)shorter));
}

static inline double nh_gcd_cost(double words)
{
    return 200 * words + 12 * nh_product_cost(words, words);
}

/* The size of a scalar of an exact field: 0 modulo a prime, and in a number field that of the
 * largest of its integers. */
static inline double nh_scalar_words(const nh_field *field, const void *x)
{
    if (field->kind == NH_FIELD_MODULAR)
        return 0;
    if (field->kind == NH_FIELD_ALGEBRAIC)
        return (double)nh_element_height(x) / FLINT_BITS;
    const fmpq *fraction = x;
    if (!COEFF_IS_MPZ(fraction->num) && fraction->den == 1)
        return (double)FLINT_BIT_COUNT((ulong)FLINT_ABS(fraction->num)) / FLINT_BITS;
    return (double)FLINT_MAX(fmpz_size(&fraction->num), fmpz_size(&fraction->den));
}

/* Of adding a product of scalars of these sizes to a sum; over Q, of integers. */
static inline double nh_scalar_product_cost(const nh_field *field, double a_words, double b_words)
{
    if (field->kind == NH_FIELD_MODULAR)
        return 3;
    const double integers = a_words + b_words < 0.95 ? 12 : 45 + nh_product_cost(a_words, b_words);
    if (field->kind == NH_FIELD_RATIONAL)
        return integers;
    const double degree = (double)nh_number_field_degree(field->number_field);
    return 200 + degree * degree * integers + nh_gcd_cost(a_words + b_words);
}

#endif
