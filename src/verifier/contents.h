/* What a certificate says, parsed but not yet believed. */
#ifndef NH_VERIFIER_CONTENTS_H
#define NH_VERIFIER_CONTENTS_H

#include "verifier/sparse.h"
#include "verifier/verify.h"

typedef enum {
    NH_WITNESS_ISOLATED,
    NH_WITNESS_CURVE,
    NH_WITNESS_REGULAR,
    NH_WITNESS_HOMOGENIZED
} nh_witness_kind;

static inline bool nh_witness_is_graded(nh_witness_kind kind)
{
    return kind == NH_WITNESS_REGULAR || kind == NH_WITNESS_HOMOGENIZED;
}

typedef struct {
    nh_sparse *items;
    slong count;
} nh_sparse_list;

typedef struct {
    const char **names;  /* by column; NULL for a column that the text may not use */
    fmpq_poly_t modulus; /* monic; the rationals have the modulus t, with the root 0 */
    fmpq_t re, im, radius;
    nh_sparse_list equations, point;
    bool lexicographic;

    const nh_json *claim;
    nh_sparse_list corners;

    nh_witness_kind kind;
    nh_sparse_list basis;
    nh_sparse_list section, section_basis; /* of a curve */
    ulong prime, residue;
} nh_contents;

/* Starts the checker. `contents` is initialised even on failure, and borrows `file`. */
void nh_contents_read(nh_contents *contents, nh_checker *checker, const nh_json *file);
void nh_contents_clear(nh_contents *contents);

/* Reads an expanded polynomial in the columns below `columns`. Returns NULL, or the place of the
 * first fault. */
const char *nh_sparse_read(nh_checker *checker, nh_sparse *f, const char *text,
                           const char *const *names, slong columns);

/* The steps about the field, the root and the prime. */
void nh_check_numbers(nh_checker *checker, const nh_contents *contents);
/* The Hilbert series of a monomial ideal, times (1 - t)^n. */
void nh_checker_series(nh_checker *checker, fmpz_poly_t numerator, const slong *generators,
                       slong count);
/* Divides such a numerator by 1 - t for as long as it goes, and returns the dimension. */
slong nh_checker_lowest_terms(nh_checker *checker, fmpz_poly_t numerator, fmpz_t multiplicity);
/* The step about the invariants, for the series q / (1 - t)^dimension in lowest terms. */
void nh_check_invariants(nh_checker *checker, const nh_json *claim, const fmpz_poly_t q,
                         slong dimension, const fmpz_t multiplicity);
/* Multiplies by 1 - t^degree. */
void nh_times_binomial(fmpz_poly_t polynomial, slong degree);

#endif
