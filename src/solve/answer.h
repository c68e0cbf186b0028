/* What solving a germ gives, and what that rests on. */
#ifndef NH_SOLVE_ANSWER_H
#define NH_SOLVE_ANSWER_H

#include "dual/outcome.h"
#include "field/spectra.h"
#include "monomial/hilbert.h"

typedef struct {
    nh_method method;
    nh_check check;
    slong max_degree; /* -1 for none */
} nh_settings;

typedef struct {
    nh_evidence_level level;
    slong precision; /* 0 if nothing was computed in floating point */
    slong doublings, gap_bits;
    bool by_intervals;  /* a simple root by Krawczyk's test, which passed by gap_bits */
    bool by_path;       /* continuation stands in for a stopping theorem */
    const char *caveat; /* a check that was asked for and did not succeed; static, or NULL */
} nh_evidence;

/* What holds of a result that rests on both. */
nh_evidence nh_evidence_join(nh_evidence a, nh_evidence b);

/* The least and the greatest possible; the multiplicity's hold if the dimension is the greatest.
 * {0} is valid. */
typedef struct {
    slong dimension[2];
    fmpz multiplicity[2];
} nh_extent;

void nh_extent_set(nh_extent *bounds, const nh_extent *source);
void nh_extent_clear(nh_extent *bounds);

typedef struct {
    nh_outcome outcome;
    nh_hilbert series; /* of the corners, whether complete or not */
    nh_extent bounds;
    nh_evidence evidence;
    nh_spectra *spectra; /* those of the floating-point run; may be NULL */
} nh_answer;

/* Of no corners, up to degree 0. */
void nh_answer_init(nh_answer *answer, slong nvars);
void nh_answer_clear(nh_answer *answer);
/* Sets the series and the bounds from the outcome, that of so many equations. */
void nh_answer_measure(nh_answer *answer, slong equations);

#endif
