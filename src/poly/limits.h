/* What equations may be multiplied out to. Sizes are predicted, so a refusal comes before the work.
 */
#ifndef NH_POLY_LIMITS_H
#define NH_POLY_LIMITS_H

#define NH_MAX_POLY_DEGREE 1000000 /* the total degree of a polynomial */
#define NH_MAX_POLY_TERMS 2000000  /* the terms of one product or power */
#define NH_MAX_NUMBER_BITS 4194304 /* one computed number: about 1.26 million digits */
#define NH_MAX_EXPANSION_MIB 256   /* one product or power */
#define NH_MAX_EXPANSION_WORK 2e9  /* the word multiplications that all of them take */

#endif
