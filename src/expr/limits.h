/* What an expression may expand to. Sizes are predicted, so a refusal comes before the work. */
#ifndef NH_EXPR_LIMITS_H
#define NH_EXPR_LIMITS_H

#define NH_MAX_POLY_DEGREE 1000000   /* the total degree of a polynomial */
#define NH_MAX_POLY_TERMS 2000000    /* the terms of one product or power */
#define NH_MAX_NUMBER_BITS 4194304   /* one computed number: about 1.26 million digits */
#define NH_MAX_CONSTANTS_MIB 32      /* all the computed constants of a problem, or of a point */
#define NH_MAX_EXPANSION_MIB 256     /* all that a problem's products and powers come to */
#define NH_MAX_EXPANSION_WORK 2e9    /* the word multiplications that they take */
#define NH_MAX_EXPR_DEPTH 4000       /* operations inside one another, through named ones too */
#define NH_MAX_FORMULAS 4000         /* different parts of constants that have no exact value */
#define NH_MAX_FUNCTION_ARGUMENT 1e6 /* under exp, sin and cos, and in an inexact power */
#define NH_MAX_ZERO_TEST_BITS 8192   /* a constant that still looks like 0 here is taken for 0 */

#endif
