/* Floating-point numbers that say how many bits they have, as in Macaulay2's 1.5p53e0. Their
 * uncertainty comes from the bits, and not from how many digits happened to be printed. */
#ifndef NH_EXPR_BINARY_FLOAT_H
#define NH_EXPR_BINARY_FLOAT_H

#include "base/text.h"
#include "expr/expr.h"

#define NH_MAX_FLOAT_BITS 6000000 /* about the limit on the digits of a number */

/* Makes a decimal literal the nearest float of `bits` bits. If a short decimal has that
 * float as its nearest, somebody typed it, and it is read as typed: 0.1 stays 1/10, and 0.7071068
 * is good to seven digits. */
void nh_expr_set_bits(nh_expr *literal, slong bits);
/* The digits that a decimal coefficient was rounded to; 0 if it is short enough to be meant
 * exactly. */
slong nh_expr_rounded_digits(const nh_expr *literal);

/* The fewest digits that read back to the finite `value`, with its precision. */
void nh_write_binary_float(nh_text *text, mpfr_srcptr value);

#endif
