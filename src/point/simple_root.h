/* The fast way through a simple root of a system: Newton's method, and Krawczyk's test in
 * ball arithmetic that no other zero lies within the point's uncertainty. */
#ifndef NH_POINT_SIMPLE_ROOT_H
#define NH_POINT_SIMPLE_ROOT_H

#include "point/guess.h"
#include "point/settle.h"

/* `equations` are the chart's, to at least NH_SIMPLE_ROOT_BITS. `root` is {0}, and stays so if the
 * test fails. Otherwise *margin is by how many bits it passed. Of more equations than variables,
 * the test takes some, and the others must vanish at the root to the guess's bits. */
nh_status nh_simple_root(nh_root *root, double *margin, nh_chart *chart,
                         const nh_ball_system *equations, const nh_guess *guess);

#define NH_SIMPLE_ROOT_BITS 448

#endif
