/* The basis that a certificate holds. */
#ifndef NH_CERTIFICATE_WITNESS_H
#define NH_CERTIFICATE_WITNESS_H

#include "monomial/hilbert.h"
#include "poly/poly.h"

/* Chooses the cheapest kind that suits exact local equations with this Hilbert series. `basis` is
 * initialised whatever the status, with one more variable if it is homogenized. */
nh_status nh_find_witness(nh_system *basis, const char **kind, const nh_system *equations,
                          const nh_hilbert *series);

#endif
