/* A problem in PHCpack's format. */
#ifndef NH_WRITE_PHC_H
#define NH_WRITE_PHC_H

#include "germ/model.h"

nh_status nh_write_phc(nh_text *text, nh_env *env, const nh_problem *problem,
                       const nh_model *model);

#endif
