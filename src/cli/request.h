/* What the command line asks for. */
#ifndef NH_CLI_REQUEST_H
#define NH_CLI_REQUEST_H

#include <nhmp.h>

#include "syntax.h"

typedef struct {
    const nh_cli_option *option;
    const char *value;
} nh_cli_argument;

typedef struct {
    const nh_cli_command *command;
    nh_cli_argument *arguments;
    const char **files, **equations;
    size_t argument_count, file_count, equation_count;
    nh_options *options;
    const char *form; /* text, json or latex */
    const char *svg_path, *output_path;
    const char *picture; /* the form that goes to svg_path */
    bool quiet, help, version;
    bool input_assumed; /* standard input, since nothing else was named */
} nh_cli_request;

/* False, having said why, if the command line is wrong. `request` is initialised either way. */
bool nh_cli_parse(nh_cli_request *request, int argc, char **argv);
void nh_cli_request_clear(nh_cli_request *request);
/* The value last given to an option: "yes" for a switch, and NULL if it was not given. */
const char *nh_cli_given(const nh_cli_request *request, const char *name);

#endif
