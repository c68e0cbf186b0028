/* A problem written out in another format, which reads back to the same problem. */
#ifndef NH_WRITE_CONVERT_H
#define NH_WRITE_CONVERT_H

#include "germ/model.h"

/* Appends the problem and its points. `format` is nh, phc, singular or m2. */
nh_status nh_convert(nh_text *text, nh_env *env, const nh_problem *problem, const char *format);

#endif
