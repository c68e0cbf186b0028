/* From the corners to the Hilbert series, and from that to every other invariant. */
#ifndef NH_VERIFIER_INVARIANTS_H
#define NH_VERIFIER_INVARIANTS_H

#include "base/json.h"
#include "verifier/sparse.h"

/* Monomials. {0} is empty, and `items` is for nh_free(). */
typedef struct {
    slong *items;
    slong count, capacity;
} nh_corners;

void nh_corners_push(nh_corners *corners, slong monomial);
/* In any order; those of `a` are distinct. */
bool nh_corners_equal(nh_checker *checker, const nh_corners *a, const nh_corners *b);
slong nh_corners_top_degree(const nh_checker *checker, const nh_corners *corners);

/* The Hilbert series of a monomial ideal is numerator / (1 - t)^nvars, and q / (1 - t)^dimension in
 * lowest terms. */
typedef struct {
    fmpz_poly_t numerator, q;
    fmpz_t multiplicity;
    slong dimension, regularity;
} nh_measures;

void nh_measures_init(nh_measures *measures, nh_checker *checker, const nh_corners *corners,
                      slong nvars);
void nh_measures_clear(nh_measures *measures);
/* The step `invariants`. */
void nh_check_invariants(nh_checker *checker, const nh_json *claim, const nh_measures *measures);
/* Multiplies by 1 - t^degree. */
void nh_times_binomial(fmpz_poly_t polynomial, slong degree);

#endif
