/* What a certificate states, parsed but not yet believed. */
#ifndef NH_VERIFIER_CONTENTS_H
#define NH_VERIFIER_CONTENTS_H

#include "base/json.h"
#include "verifier/sparse.h"

typedef struct {
    const char **names;  /* by column; NULL for a column that the text may not use */
    fmpq_poly_t modulus; /* monic; the rationals have the modulus t, with the root 0 */
    fmpq_t re, im, radius;
    nh_sparse_list equations, point;
    const nh_json *expressions; /* the equations as text; only this is set for analytic ones */

    const nh_json *claim;
    nh_sparse_list corners;

    ulong prime, residue; /* these two are read with the witness */
} nh_contents;

/* Starts the checker. `contents` is initialised even on failure, and borrows `file`. The
 * `extra` columns come after those of the variables. */
void nh_contents_read(nh_contents *contents, nh_checker *checker, const nh_json *file,
                      bool analytic, slong extra);
void nh_contents_clear(nh_contents *contents);

#endif
