/* What the readers of the several formats share. */
#ifndef NH_READ_READING_H
#define NH_READ_READING_H

#include "expr/problem.h"
#include "read/parse/parse.h"
#include "read/text/layouts.h"

#define NH_ONLY_POINTS                                                                             \
    "this holds points but no system; give the system as the input, and this with --points"

typedef enum {
    NH_STRETCH_PRINTED,    /* points in any layout, which is found when they are read */
    NH_STRETCH_NATIVE,     /* 'point:' lines, among others */
    NH_STRETCH_DIRECTIVES, /* the same, in the comments of a script */
    NH_STRETCH_PHC,        /* one solution list */
    NH_STRETCH_MAIN_DATA,
    NH_STRETCH_EVALUATED /* the reading's `point` */
} nh_stretch_kind;

/* A part of a text that holds points. Only its bounds are kept. */
typedef struct {
    const nh_source *source;
    nh_stretch_kind kind;
    nh_syntax syntax;
    nh_place start;
    slong end;
    slong announced; /* how many points the text says it has, or -1 */
} nh_stretch;

typedef struct nh_reading {
    nh_source *sources;
    nh_scope scope;
    nh_syntax syntax;
    slong most_digits;           /* in a decimal of the system */
    slong *own_order, own_count; /* the variables as the text lists them, if it does */
    const char *set_variable;    /* a name that --set gives a value, or NULL */
    nh_stretch *stretches;
    slong stretch_count, stretch_capacity;
    nh_expr_list point; /* that a script passes to a function */
    bool replaced;      /* the points are not the text's own */
    nh_text notes;
} nh_reading;

/* The work on one text, or on several -e strings. */
typedef struct nh_reader {
    nh_parser parser;
    nh_reading *reading;
    nh_script script;
    bool from_options;   /* -e */
    bool named_language; /* by --from */
    bool defines;        /* a polynomial has been given a name */
    slong announced;     /* how many equations the text says it has, or 0 */
    nh_value true_names; /* from the comments of a script that we wrote */

    nh_value system; /* a list of polynomials, which may say its unknowns and parameters */
    nh_object *ring; /* that they are in, or NULL */
    nh_text origin;
} nh_reader;

/* Points the reader at a text, which the reading keeps. What it has gathered stays. */
void nh_turn_to(nh_reader *reader, nh_env *env, nh_source *source);
/* Goes on in `text` as if it were the text at hand, and clears it. */
void nh_turn_to_rewritten(nh_reader *reader, nh_text *text);
void nh_reader_clear(nh_reader *reader);

void nh_note(nh_reader *reader, nh_place place, const char *format, ...) NH_PRINTF(3, 4);
/* From `start` to `end`. The result lasts until the next one is added. */
nh_stretch *nh_add_stretch(nh_reader *reader, nh_stretch_kind kind, nh_place start, slong end);

/* Both take what nh_scan_variables() does. */
void nh_declare_list(nh_reader *reader);
void nh_declare_parameters(nh_reader *reader);
/* Takes over `value`, which may be NULL. NULL if the name is a variable, or has a value by --set.
 */
nh_symbol *nh_define(nh_reader *reader, const char *name, nh_expr *value, nh_place place);
/* Takes it over. It may be NULL after a failure. */
void nh_add_equation(nh_reader *reader, nh_expr *polynomial);

/* Gives the problem its variables and the reader's system, and leaves only their names in scope. */
void nh_settle(nh_problem *problem, nh_reader *reader);
/* Refuses what has two readings when the variables were not declared, such as xy beside x. */
void nh_check_found_names(nh_reader *reader, nh_symbol *const *variables, slong count);

/* Each reads from the cursor to its end. */
void nh_read_native(nh_reader *reader);
void nh_read_phc(nh_reader *reader);
void nh_read_bertini(nh_reader *reader);
void nh_read_msolve(nh_reader *reader);

/* Reads the 'nh-mp:' comments of a script that we wrote, and hides its program. */
void nh_read_directives(nh_reader *reader);
/* Takes the mark of such a comment, at the start of a line. */
bool nh_accept_directive(nh_parser *parser);

typedef enum {
    NH_KEY_NONE,
    NH_KEY_VARIABLES,
    NH_KEY_PARAMETERS,
    NH_KEY_CONSTANTS,
    NH_KEY_EQUATIONS,
    NH_KEY_POINT,
    NH_KEY_POINTS
} nh_keyword;

/* Takes a keyword of the native file, with its colon. */
nh_keyword nh_accept_keyword(nh_parser *parser);
/* Moves to the start of the next line that has one, or to the end. */
void nh_skip_section(nh_parser *parser);

/* These add the stretches of points that follow, and return whether there is any. */
bool nh_find_phc_lists(nh_reader *reader);
bool nh_find_main_data(nh_reader *reader);

nh_syntax nh_detect_syntax(nh_parser *parser);
/* Whether the line here has a formula of LaTeX. */
bool nh_at_latex(nh_parser *parser);
/* Whether any byte of `set` stands in the rest of the text, outside comments. */
bool nh_text_has(nh_parser *parser, const char *set);

#endif
