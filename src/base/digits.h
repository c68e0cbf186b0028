/* Decimal digits that can be trusted. */
#ifndef NH_BASE_DIGITS_H
#define NH_BASE_DIGITS_H

#include "base/text.h"

/* The digits of a ball that are right, up to `bits` worth and less trailing zeros: "0.5 - 2e-9*I".
 * A part that may be zero is left out. */
void nh_text_add_acb(nh_text *text, const acb_t ball, slong bits);

#endif
