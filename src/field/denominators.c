#include "field/denominators.h"

#include "field/cost.h"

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

double nh_fraction_sum_cost(const nh_field *field, const nh_term *terms, slong count,
                            const fmpz_t common, slong entries)
{
    const double degree =
        field->number_field ? (double)nh_number_field_degree(field->number_field) : 1;
    const double below = fmpz_is_one(common) ? 0 : (double)fmpz_bits(common) / FLINT_BITS;
    double cost = 200;
    for (slong k = 0; k < count; k++) {
        const nh_vec *vector = terms[k].vector;
        if (vector->length == 0)
            continue;
        /* One entry stands for all. */
        const double entry =
            nh_scalar_words(field, nh_vec_value(field, vector, vector->length / 2));
        const double scalar = terms[k].scalar ? nh_scalar_words(field, terms[k].scalar) : 0;
        const double weight = fmax(scalar, below - entry);
        const double product = entry + weight < 0.95 ? 15 : 60 + nh_product_cost(entry, weight);
        cost += product * ((double)vector->length * degree * degree * (below > 0 ? 1.5 : 1) +
                           (below > 0 ? 5 : 2));
    }
    const double cancelling =
        below < 1 ? 40 + 100 * below : 200 + 3 * nh_product_cost(below, below);
    return cost + 2 * nh_gcd_cost(below) +
           (double)entries * (degree * cancelling + (degree > 1 ? 600 : 0));
}
