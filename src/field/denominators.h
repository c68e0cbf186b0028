/* Exact sums over a common denominator, so that no term costs a gcd. */
#ifndef NH_FIELD_DENOMINATORS_H
#define NH_FIELD_DENOMINATORS_H

#include "field/field.h"

/* Writes term k, with its sign, as weights[k] / common times its scalar's numerator times the
 * integral vector that scales[k] clears it to. */
void nh_clear_denominators(fmpz_t common, fmpz *weights, fmpz *scales, const nh_field *field,
                           const nh_term *terms, slong count,
                           const fmpz *(*denominator_of)(const void *scalar));
/* Of the whole sum over that common denominator, if it has `entries`; see field/cost.h. */
double nh_fraction_sum_cost(const nh_field *field, const nh_term *terms, slong count,
                            const fmpz_t common, slong entries);

#endif
