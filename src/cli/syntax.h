/* The commands and options of nh-mp, and their help. */
#ifndef NH_CLI_SYNTAX_H
#define NH_CLI_SYNTAX_H

#include <stdbool.h>

enum { EXIT_YES, EXIT_NO, EXIT_BAD_INPUT, EXIT_PARTIAL };

/* One bit each. */
enum {
    MAIN = 1 << 0,
    DUAL = 1 << 1,
    MEMBER = 1 << 2,
    COMPARE = 1 << 3,
    REFINE = 1 << 4,
    CERTIFY = 1 << 5,
    VERIFY = 1 << 6,
    EMBEDDED = 1 << 7,
    ALGEBRA = 1 << 8,
    CONE = 1 << 9,
    MILNOR = 1 << 10,
    SUMMARY = 1 << 11,
    CONVERT = 1 << 12,
    SVD = 1 << 13,
    COMPONENT = 1 << 14
};

typedef struct {
    int bit;
    const char *name, *usage, *purpose;
} nh_cli_command;

typedef enum {
    SETTING, /* the library's, under the same name */
    EQUATION,
    POINT,
    POINTS_FILE,
    FORM,
    SVG_FILE,
    OTHER /* asked for by name */
} nh_cli_role;

typedef struct {
    const char *name;
    char letter;       /* 0 for none */
    const char *value; /* what the help calls it; NULL for a switch */
    nh_cli_role role;
    int commands;
    const char *help;
} nh_cli_option;

/* Each ends with an entry that has no name. The first command is the main job. */
extern const nh_cli_command nh_cli_commands[];
extern const nh_cli_option nh_cli_options[];

void nh_cli_print_help(const nh_cli_command *command);

#endif
