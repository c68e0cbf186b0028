/* What the commands that print polynomials share. */
#ifndef NH_WRITE_LISTING_H
#define NH_WRITE_LISTING_H

#include "write/report.h"

/* A task may run again, so what it writes replaces what it wrote before. Returns `value`. */
nh_json *nh_json_replace(nh_json **slot, nh_json *value);

nh_json *nh_scalar_to_json(const nh_field *field, const void *scalar);
nh_json *nh_poly_to_json(nh_ring ring, const nh_poly *f, char *const *names);
nh_json *nh_system_to_json(const nh_system *system, char *const *names);
/* An array of rows, each an array of strings. */
nh_json *nh_matrix_to_json(nh_field *field, const nh_vec *rows, slong nrows, slong ncols);
/* In their own order. */
nh_json *nh_monomial_list_to_json(const nh_monomials *monomials, char *const *names);
/* Turns the functionals into differential operators, where dx is the derivative by x. */
nh_json *nh_operators_to_json(nh_system *functionals, char *const *names);

/* Moves *strings, an array, to the key, and shows it in as many rows as it fills.
 * `empty` is shown for an empty array. */
void nh_report_list(nh_report *report, const char *key, const char *label, nh_json **strings,
                    const char *empty);
/* Shows an array of rows of strings, in columns. */
void nh_report_table(nh_report *report, const char *label, const nh_json *table);
void nh_report_integer(nh_report *report, const char *key, const char *label, const fmpz_t value);
void nh_report_count(nh_report *report, const char *key, const char *label, slong value);
void nh_report_multiplicity(nh_report *report, const nh_hilbert *series);
/* Marks the answer complete, and says what it rests on. */
void nh_report_conclude(nh_report *report, nh_evidence evidence, const nh_germ *germ);

#endif
