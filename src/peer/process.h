/* Running another program. */
#ifndef NH_PEER_PROCESS_H
#define NH_PEER_PROCESS_H

#include "base/env.h"

/* Finds argv[0] on the PATH and runs it, with no shell, on the standard input `input`. What it
 * writes, errors included, is appended to `output`. It is ended after `seconds`, or when the env's
 * budget is spent. NH_EIO if it cannot be started, or fails. */
nh_status nh_run_program(nh_text *output, nh_env *env, char *const *argv, const char *input,
                         double seconds);

#endif
