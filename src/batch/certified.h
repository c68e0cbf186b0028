/* One certificate for a list of points. */
#ifndef NH_BATCH_CERTIFIED_H
#define NH_BATCH_CERTIFIED_H

#include "batch/command.h"

/* For the distinct points that have an enclosure. *result is NULL unless the status is NH_OK. */
nh_status nh_certify_list(nh_result **result, nh_command *command, nh_env *env);

#endif
