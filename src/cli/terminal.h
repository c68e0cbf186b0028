/* Standard error: messages, -v, and the progress line. Any thread may call these. */
#ifndef NH_CLI_TERMINAL_H
#define NH_CLI_TERMINAL_H

#include <stdbool.h>

#include <nhmp.h>

/* One line, after "nh-mp: " unless it starts with a place in a file. Returns false, for callers
 * that report a failure. */
bool nh_cli_say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Connects a run to standard error and to Ctrl-C. The progress line appears only on a terminal,
 * and only once the run has taken a moment. */
void nh_cli_watch(nh_options *options, bool quiet);
/* Takes the progress line away, and keeps it away until the second call. */
void nh_cli_pause_progress(void);
void nh_cli_resume_progress(void);

#endif
