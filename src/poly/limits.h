/* What an expression may expand to. Sizes are predicted, so a refusal comes before the work. */
#ifndef NH_POLY_LIMITS_H
#define NH_POLY_LIMITS_H

#define NH_MAX_POLY_DEGREE 1000000   /* the total degree of a polynomial */
#define NH_MAX_POLY_TERMS 2000000    /* its terms */
#define NH_MAX_NUMBER_BITS 4194304   /* one computed number: about 1.26 million digits */
#define NH_MAX_EXPANSION_MIB 256     /* all that a problem's products and powers come to */
#define NH_MAX_EXPANSION_WORK 4e9    /* word multiplications in one product or power */
#define NH_MAX_EXPR_DEPTH 4000       /* operations inside one another, through named constants */
#define NH_MAX_TRANSCENDENTALS 4000  /* different subexpressions that have no exact value */
#define NH_MAX_FUNCTION_ARGUMENT 1e6 /* the absolute value under exp, sin and cos */

#endif
