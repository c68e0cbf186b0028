/* Q(a), as a subfield of the complex numbers. Elements are polynomials in a of lower degree. */
#ifndef NH_NUMBER_FIELD_NUMBER_FIELD_H
#define NH_NUMBER_FIELD_NUMBER_FIELD_H

#include "base/env.h"

#define NH_MAX_FIELD_DEGREE 64 /* of all algebraic numbers together */
#define NH_MAX_ROOT_DEGREE 128 /* of a polynomial whose root is taken, before it is factored */

typedef struct {
    fmpq_poly_t modulus; /* monic and irreducible */
    acb_t root;          /* a ball that holds a and no other root */
    /* How elements are shown: as combinations of the products `spelling` (such as "1", "sqrt(2)",
     * "I*sqrt(2)"), which form a basis; row k of `to_spelling` gives a^k in that basis.
     * Both are NULL where powers of `name` are shown instead. */
    char **spelling;
    fmpq *to_spelling;
    char *name; /* a itself as the native file takes it, such as "root(t^3 - 2, 1.26)" */
} nh_number_field;

static inline slong nh_number_field_degree(const nh_number_field *number_field)
{
    return fmpq_poly_degree(number_field->modulus);
}

/* The field of the root in `root` of the irreducible `polynomial`, shown in powers of that root.
 * The ball holds no other root. number_field/tower.h builds fields from less, and spells them
 * better. */
nh_number_field *nh_number_field_new(const fmpq_poly_t polynomial, const acb_t root);
/* NULL gives NULL. */
nh_number_field *nh_number_field_copy(const nh_number_field *number_field);
/* Safe on NULL. */
void nh_number_field_free(nh_number_field *number_field);
/* To `prec` bits of relative accuracy. Zero is exact, and so is the imaginary part when a is real.
 */
void nh_number_field_embed(acb_t value, const nh_number_field *number_field,
                           const fmpq_poly_t element, slong prec);
/* Whether the two generators are the same complex number. */
bool nh_number_field_equal(const nh_number_field *a, const nh_number_field *b);
/* a itself, as nh_number_field_embed() gives it. */
void nh_number_field_generator(acb_t value, const nh_number_field *number_field, slong prec);
/* Appends the product that coordinate k multiplies when an element is shown. */
void nh_number_field_write_basis(nh_text *text, const nh_number_field *number_field, slong k);
void nh_number_field_write(nh_text *text, const nh_number_field *number_field,
                           const fmpq_poly_t element);

/* Arithmetic on elements. Results may alias operands. */
void nh_number_field_mul(fmpq_poly_t x, const nh_number_field *number_field, const fmpq_poly_t a,
                         const fmpq_poly_t b);
/* `a` is not zero. */
void nh_number_field_inv(fmpq_poly_t x, const nh_number_field *number_field, const fmpq_poly_t a);
/* The value of any rational polynomial at the element `a`. */
void nh_number_field_compose(fmpq_poly_t x, const nh_number_field *number_field,
                             const fmpq_poly_t polynomial, const fmpq_poly_t a);
/* The most bits in a numerator, and those of the denominator. */
slong nh_element_height(const fmpq_poly_t element);

/* A polynomial whose coefficients are elements of `field`, the last of them 1. */
typedef struct {
    const nh_number_field *field;
    fmpq_poly_struct *coeffs;
    slong degree;
} nh_relative;

/* t^degree. */
void nh_relative_init(nh_relative *f, const nh_number_field *field, slong degree);
void nh_relative_clear(nh_relative *f);

#endif
