/* A command at the points that a solver finds. */
#ifndef NH_BATCH_SOLVED_H
#define NH_BATCH_SOLVED_H

#include "batch/batch.h"

/* Tries every point of the solver's list, and then gives `sink` the results at the distinct zeros,
 * numbered anew. `totals` gets how the list was made. On cancellation it gives those so far. */
nh_status nh_run_solved(nh_listing *totals, nh_command *command, nh_env *env, nh_batch_sink *sink,
                        void *context);

#endif
