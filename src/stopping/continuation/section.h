/* A germ cut by general hyperplanes that move with one parameter t. Of its variables, `cuts` become
 * linear forms in t and the others, which are the section's coordinates. */
#ifndef NH_STOPPING_CONTINUATION_SECTION_H
#define NH_STOPPING_CONTINUATION_SECTION_H

#include "stopping/continuation/section_data.h"

/* The corners say which variables to cut. Set a precision before use. */
void nh_section_init(nh_section *section, nh_arithmetic *arithmetic, const nh_germ *germ,
                     const nh_monomials *corners, slong cuts);
void nh_section_clear(nh_section *section);
/* Sets the working precision, to at least `prec`. NH_UNDECIDED past the options' largest. */
nh_status nh_section_set_precision(nh_section *section, slong prec);

/* The spread, or the bits of the germ's numbers if they are more. */
double nh_section_height(const nh_section *section);
/* The bits below 1 of the point's smallest coordinate that is not zero. */
double nh_section_smallness(const nh_section *section);

#endif
