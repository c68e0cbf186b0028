/* Trying a command's points on several threads, with the results in input order. */
#ifndef NH_BATCH_BATCH_H
#define NH_BATCH_BATCH_H

#include "batch/command.h"

/* Takes the result over. Any status but NH_OK ends the run. */
typedef nh_status nh_batch_sink(void *context, nh_result *result);

/* `sink` is called on this thread. Each turn of a point has the whole time limit. On cancellation
 * the points that were begun are delivered, and the status is NH_ECANCELLED if any were not. */
nh_status nh_batch_run(const nh_command *command, nh_env *env, nh_batch_sink *sink, void *context);

#endif
