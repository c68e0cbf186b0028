/* The staircase recursion: R / (I + m^(d+1)), one degree d at a time, over any field. */
#ifndef NH_DUAL_STAIRCASE_H
#define NH_DUAL_STAIRCASE_H

#include "poly/poly.h"

typedef struct nh_staircase nh_staircase;

/* At degree 0. Borrows `system`, whose constant terms are ignored. Homogeneous systems are noticed,
 * and cost much less. */
nh_staircase *nh_staircase_new(const nh_system *system, nh_order order);
void nh_staircase_free(nh_staircase *staircase);

/* Goes up a degree, with one call of nh_factor(). After a failure only the degree and the corners
 * may be asked for. */
nh_status nh_staircase_extend(nh_staircase *staircase);

/* Goes up a degree by taking the corners and their normal forms from `basis`, polynomials as
 * nh_staircase_element() gives them, and checking the generators and syzygies against them.
 * NH_RETRY if one fails. Such a staircase cannot be extended. */
nh_status nh_staircase_adopt(nh_staircase *staircase, const nh_system *basis);

slong nh_staircase_degree(const nh_staircase *staircase);
/* By degree, and lead monomial first within one. */
const nh_monomials *nh_staircase_corners(const nh_staircase *staircase);
/* For a homogeneous system: whether the degree has passed every generator and every minimal syzygy
 * of the corners, so that no corner is left to find. */
bool nh_staircase_settled(nh_staircase *staircase);

/* f modulo I + m^(d+1), in standard monomials. The coefficient of b there is the value on f of the
 * reduced dual basis element that leads with b. */
nh_status nh_staircase_normal_form(nh_poly *normal_form, nh_staircase *staircase, const nh_poly *f);
/* A new vector for each of the monomials, which lie within the degree d: its normal form. The
 * entries of degree e are those from starts[e] to starts[e + 1]; `starts` has room for d + 2. */
nh_vec *nh_staircase_coordinates(slong *starts, nh_staircase *staircase,
                                 const nh_monomials *monomials);
/* A corner less its normal form, lead term first: an element of I + m^(d+1), and of I itself when
 * the system is homogeneous or the degree has passed the socle. */
void nh_staircase_element(nh_poly *element, const nh_staircase *staircase, slong corner);

#endif
