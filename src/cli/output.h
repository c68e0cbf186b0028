/* Standard output and output files. What returns false has said why. */
#ifndef NH_CLI_OUTPUT_H
#define NH_CLI_OUTPUT_H

#include <stdbool.h>

/* The three in one write, so that a process that is killed leaves whole lines. */
bool nh_cli_print(const char *before, const char *text, const char *after);
bool nh_cli_close_stdout(void);

/* True for "-", and for any other name of standard output. */
bool nh_cli_is_stdout(const char *path);
bool nh_cli_would_replace(const char *output, const char *input);
bool nh_cli_can_write(const char *path);
/* A regular file is replaced whole or not at all; a device or a pipe is written to. */
bool nh_cli_write_file(const char *path, const char *text);

#endif
