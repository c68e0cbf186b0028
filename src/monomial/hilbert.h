/* Hilbert series of monomial ideals, in integers of any size. */
#ifndef NH_MONOMIAL_HILBERT_H
#define NH_MONOMIAL_HILBERT_H

#include "monomial/monomial.h"

/* The series numerator / (1 - t)^dimension, in lowest terms. The unit ideal has numerator 0. */
typedef struct {
    slong dimension;
    fmpz_poly_t numerator;
} nh_hilbert;

void nh_hilbert_init(nh_hilbert *series);
void nh_hilbert_clear(nh_hilbert *series);
void nh_hilbert_of_ideal(nh_hilbert *series, const nh_monomials *ideal);
/* The same, but its cost can be exponential, so it heeds the limits and then leaves `series` as it
 * was. A cheap one is finished even past them. */
nh_status nh_hilbert_within(nh_hilbert *series, nh_env *env, const nh_monomials *ideal);
/* Likewise, and keeps the series with the ideal, so that it costs nothing from then on. */
nh_status nh_hilbert_remember(nh_monomials *ideal, nh_env *env);
void nh_hilbert_of_regular_sequence(nh_hilbert *series, const slong *degrees, slong count,
                                    slong nvars);
/* From the series written as numerator / (1 - t)^nvars. */
void nh_hilbert_set(nh_hilbert *series, const fmpz_poly_t numerator, slong nvars);
bool nh_hilbert_equal(const nh_hilbert *a, const nh_hilbert *b);

void nh_hilbert_value(fmpz_t value, const nh_hilbert *series, slong degree);
/* H(0), ..., H(count - 1). */
void nh_hilbert_values(fmpz *values, const nh_hilbert *series, slong count);
void nh_hilbert_multiplicity(fmpz_t multiplicity, const nh_hilbert *series);
void nh_hilbert_polynomial(fmpq_poly_t polynomial, const nh_hilbert *series);
/* The least degree from which function and polynomial agree. */
slong nh_hilbert_regularity(const nh_hilbert *series);

#endif
