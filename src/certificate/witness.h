/* The basis that a certificate holds. */
#ifndef NH_CERTIFICATE_WITNESS_H
#define NH_CERTIFICATE_WITNESS_H

#include "solve/solve.h"

typedef struct {
    const char *kind;
    nh_system basis;                  /* with one more variable if it is homogenized */
    nh_system section, section_basis; /* empty but for a curve */
} nh_found_witness;

/* Chooses the cheapest kind that suits exact local equations with this complete answer. `witness`
 * is initialised whatever the status. */
nh_status nh_find_witness(nh_found_witness *witness, const nh_system *equations,
                          const nh_answer *answer);
void nh_found_witness_clear(nh_found_witness *witness);

#endif
