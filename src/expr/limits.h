/* Limits on expressions and their constants. */
#ifndef NH_EXPR_LIMITS_H
#define NH_EXPR_LIMITS_H

#include "poly/limits.h"

#define NH_MAX_CONSTANTS_MIB 32      /* all the computed constants of a problem, or of a point */
#define NH_MAX_EXPR_DEPTH 4000       /* operations inside one another, through named ones too */
#define NH_MAX_FORMULAS 4000         /* different parts of constants that have no exact value */
#define NH_MAX_FUNCTION_ARGUMENT 1e6 /* under exp, sin and cos, and in an inexact power */
#define NH_MAX_ZERO_TEST_BITS 8192   /* a constant that still looks like 0 here is taken for 0 */

#endif
