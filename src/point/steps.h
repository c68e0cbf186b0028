/* Shortest Newton steps for conditions of any rank: Gram-Schmidt on their gradients. */
#ifndef NH_POINT_STEPS_H
#define NH_POINT_STEPS_H

#include "point/probe.h"

double nh_gradient_above(const nh_conditions *conditions, slong k);
double nh_gradient_below(const nh_conditions *conditions, slong k);

/* The sum of a[i] times the conjugate of b[i]. */
void nh_inner_product(acb_t product, acb_srcptr a, acb_srcptr b, slong count, slong prec);

/* Takes from condition k the multiples of the `count` conditions `rows` that make its gradient
 * orthogonal to theirs, which are orthogonal to one another. */
void nh_reduce_condition(nh_conditions *conditions, slong k, const slong *rows, slong count,
                         slong prec);
/* Reduces each of `rows` by those before it. */
void nh_orthogonalize(nh_conditions *conditions, const slong *rows, slong count, slong prec);
/* Reduces every condition that is not `taken` by condition k, and marks k as taken. */
void nh_take_condition(nh_conditions *conditions, bool *taken, slong k, slong prec);

/* The shortest step that cancels one part of the orthogonal conditions `rows`: their value, which
 * is part 0, or a noise. */
void nh_shortest_step(acb_ptr step, const nh_conditions *conditions, const slong *rows, slong count,
                      slong part, slong prec);

/* The largest |value| / |gradient|: no point that is much nearer meets all the conditions. *worst
 * is the condition that shows it. */
double nh_misfit(slong *worst, const nh_conditions *conditions);

#endif
