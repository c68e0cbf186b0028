/* Scales for the variables that bring the equations' Taylor coefficients close together. Without
 * them a general hyperplane would be close to a special one. Sizes are as in arithmetic.h. */
#ifndef NH_STOPPING_CONTINUATION_BALANCE_H
#define NH_STOPPING_CONTINUATION_BALANCE_H

#include "stopping/continuation/section_data.h"

/* From the section's data, sets its `spread`, `scales`, `reach` and `faintest`, and its functions'
 * homes. */
void nh_section_balance(nh_section *section);

#endif
