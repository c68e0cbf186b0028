/* The number field, its embedding, and its map to the integers modulo the prime. */
#ifndef NH_VERIFIER_NUMBERS_H
#define NH_VERIFIER_NUMBERS_H

#include "verifier/contents.h"

/* A sufficient test that the open disc around re + im*I holds exactly one root. */
bool nh_disc_isolates_root(const fmpq_poly_t polynomial, const fmpq_t re, const fmpq_t im,
                           const fmpq_t radius);
/* The steps `field`, `root` and `prime`. */
void nh_check_numbers(nh_checker *checker, const nh_contents *contents);

#endif
