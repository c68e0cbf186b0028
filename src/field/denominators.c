#include "field/denominators.h"

/* Denominators in one vector mostly divide one another, which is far cheaper to see than a gcd. */
static void include_denominator(fmpz_t common, const fmpz_t denominator)
{
    if (!fmpz_is_one(denominator) && !fmpz_equal(common, denominator) &&
        !fmpz_divisible(common, denominator))
        fmpz_lcm(common, common, denominator);
}

void nh_clear_denominators(fmpz_t common, fmpz *weights, fmpz *scales, const nh_field *field,
                           const nh_term *terms, slong count,
                           const fmpz *(*denominator_of)(const void *scalar))
{
    fmpz_one(common);
    for (slong k = 0; k < count; k++) {
        fmpz_one(scales + k);
        for (slong i = 0; i < terms[k].vector->length; i++)
            include_denominator(scales + k,
                                denominator_of(nh_vec_value(field, terms[k].vector, i)));
        if (terms[k].scalar)
            fmpz_mul(weights + k, scales + k, denominator_of(terms[k].scalar));
        else
            fmpz_set(weights + k, scales + k);
        include_denominator(common, weights + k);
    }
    for (slong k = 0; k < count; k++) {
        fmpz_divexact(weights + k, common, weights + k);
        if (terms[k].subtract)
            fmpz_neg(weights + k, weights + k);
    }
}
