/* Scripts with which Singular or Macaulay2 recomputes the local Hilbert function. */
#ifndef NH_WRITE_SCRIPT_H
#define NH_WRITE_SCRIPT_H

#include "expr/problem.h"
#include "peer/dialect.h"

/* Appends a script for the problem and each of its points. */
nh_status nh_write_script(nh_text *text, nh_env *env, const nh_problem *problem,
                          nh_dialect dialect);

#endif
