/* The witnesses that end a certificate, one for each theorem of
 * doc/internals/certificate-proofs.md. */
#ifndef NH_CERTIFICATE_THEOREMS_H
#define NH_CERTIFICATE_THEOREMS_H

#include "base/json.h"
#include "monomial/hilbert.h"
#include "stopping/state.h"

/* A witness being written, for an ideal in the germ's ring. */
typedef struct {
    nh_json *object;
    const nh_germ *germ;
    char *const *names; /* as nh_certificate_names() gives them */
    const nh_monomials *corners;
    const nh_hilbert *series;
} nh_draft;

void nh_draft_set_kind(nh_draft *draft, const char *kind);
void nh_draft_set(nh_draft *draft, const char *key, const nh_system *polynomials);
/* Sets the key to a standard basis up to `degree`. */
nh_status nh_draft_set_basis(nh_draft *draft, const char *key, const nh_system *generators,
                             slong degree);
/* Sets the key to the numbers, from 1, of the marked among `count`. */
void nh_draft_set_numbers(nh_draft *draft, const char *key, const bool *marked, slong count);

/* The generators have their terms up to the last corner. */
nh_status nh_witness_regular(nh_draft *draft, const nh_system *generators);
/* Of the germ itself, by division if `symbolic`. */
nh_status nh_witness_isolated(nh_draft *draft, bool symbolic);
/* The theorem holds in degree r, and the generators have their terms one further, and up to the
 * last corner. */
nh_status nh_witness_sections(nh_draft *draft, const nh_system *generators, slong r);
nh_status nh_witness_homogenized(nh_draft *draft, const nh_system *generators);
/* The search has the syzygies that suffice. */
nh_status nh_witness_syzygies(nh_draft *draft, const nh_search *search);

#endif
