/* Single functionals. A monomial stands for the functional that reads off its coefficient. */
#ifndef NH_DUAL_FUNCTIONAL_H
#define NH_DUAL_FUNCTIONAL_H

#include "poly/poly.h"

/* Sets an empty `functional` to the element of the reduced dual basis that leads with the standard
 * monomial `lead`, lead term first. The work follows its terms and not its degree; it stays empty
 * if they pass `most_terms`. `basis` is a standard basis up to that degree: monic, lead term first.
 */
nh_status nh_dual_element(nh_poly *functional, const nh_system *basis, nh_order order,
                          const nh_exp *lead, slong most_terms);

void nh_functional_apply(nh_ring ring, void *value, const nh_poly *functional, const nh_poly *f);
/* Divides each term by the factorials of its exponents, so that monomials stand for derivatives. */
void nh_functional_to_operator(nh_ring ring, nh_poly *functional);

#endif
