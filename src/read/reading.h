/* What the readers of the several formats share. */
#ifndef NH_READ_READING_H
#define NH_READ_READING_H

#include "read/parse.h"

#define NH_ONLY_POINTS                                                                             \
    "this holds points but no system; give the system as the input, and this with --points"

typedef enum {
    NH_STRETCH_PRINTED,    /* points in any layout, which is found when they are read */
    NH_STRETCH_NATIVE,     /* 'point:' lines, among others */
    NH_STRETCH_DIRECTIVES, /* the same, in the comments of a script */
    NH_STRETCH_PHC,        /* one solution list */
    NH_STRETCH_MAIN_DATA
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
    slong most_digits;    /* in a decimal of the system */
    bool forced;          /* the variables came from --vars */
    nh_symbol **declared; /* in the text's own order, which its points follow */
    slong declared_count, declared_capacity;
    nh_stretch *stretches;
    slong stretch_count, stretch_capacity;
    bool replaced; /* the points are not the text's own */
    nh_text notes;
} nh_reading;

/* A polynomial that stands alone, or that `symbol` names. */
typedef struct {
    nh_expr *polynomial;
    nh_symbol *symbol;
} nh_entry;

/* The work on one text, or on several -e strings. */
typedef struct {
    nh_parser parser;
    nh_reading *reading;
    bool from_options; /* -e */
    bool sorted;       /* undeclared variables take natural order, not that of first use */
    bool defines;      /* a polynomial has been given a name */
    bool has_ring;
    bool pasted;      /* a basis for a problem whose variables are settled */
    slong announced;  /* how many equations the text says it has, or 0 */
    nh_scope aliases; /* a script's own names, where its comments give the true ones */

    nh_entry *entries;
    slong entry_count, entry_capacity;
    bool has_list;
    nh_expr_list list;      /* the ideal or list that is the system, if there is one */
    nh_symbol *list_symbol; /* NULL if it has no name */
    nh_place opaque;        /* the first assignment that was skipped; line 0 if none */
} nh_reader;

void nh_note(nh_reader *reader, nh_place place, const char *format, ...) NH_PRINTF(3, 4);
/* From `start` to `end`. The result lasts until the next one is added. */
nh_stretch *nh_add_stretch(nh_reader *reader, nh_stretch_kind kind, nh_place start, slong end);

void nh_declare_variable(nh_reader *reader, const char *name, nh_place place);
/* One name, or a range such as x_1..x_4, a..d, x(1..3) or x[1:3]. */
void nh_declare_item(nh_reader *reader);
/* Items between commas or spaces, perhaps in brackets or quotes. */
void nh_declare_list(nh_reader *reader);
/* Lets the variables be declared again, in another order. */
void nh_undeclare(nh_reader *reader);
/* Empties the symbol, and takes over `value`, which may be NULL. NULL if the name is a variable. */
nh_symbol *nh_define(nh_reader *reader, const char *name, nh_symbol_kind kind, nh_expr *value,
                     nh_place place);
/* Parses the minimal polynomial of `name`, which becomes one of its roots. */
void nh_define_algebraic(nh_reader *reader, const char *name);

/* Both take over what they are given. */
void nh_add_entry(nh_reader *reader, nh_expr *polynomial, nh_symbol *symbol);
void nh_offer_list(nh_reader *reader, const char *name, nh_expr_list *list, nh_place place);
/* `name` is assigned something that we do not compute. */
void nh_define_opaque(nh_reader *reader, const char *name, nh_place place);
/* Settles which of the polynomials are the equations. */
void nh_choose_equations(nh_expr_list *equations, nh_reader *reader);
void nh_reader_clear(nh_reader *reader);

/* Lists of polynomials: [f, g], ideal(f, g), matrix {{f, g}}, | f g | and the like. */
bool nh_at_list(nh_parser *parser);
/* Appends a list, or one equation. */
void nh_parse_list_or_equation(nh_expr_list *list, nh_reader *reader);
/* Skips a label such as I[1]= or _[1,2]=. */
bool nh_accept_entry_label(nh_parser *parser);
/* What Singular prints for an ideal, or any list with commas, semicolons or line ends. */
void nh_parse_printed_list(nh_expr_list *list, nh_reader *reader);
/* Whether a list of points, and not of polynomials, starts here. */
bool nh_at_points(nh_reader *reader);

/* Each reads from the cursor to its end. */
void nh_read_native(nh_reader *reader);
void nh_read_statements(nh_reader *reader, bool strict);
void nh_read_phc(nh_reader *reader);
void nh_read_bertini(nh_reader *reader);
void nh_read_msolve(nh_reader *reader);
void nh_read_singular(nh_reader *reader);
void nh_read_m2(nh_reader *reader);

/* Statements that set up a ring or its variables. Each returns whether one stood here. */
bool nh_read_declaration(nh_reader *reader);
bool nh_read_m2_ring(nh_reader *reader, const char *name);
/* Reads the 'nh-mp:' comments of a script that we wrote, and hides its program. */
void nh_read_directives(nh_reader *reader);
/* Takes the mark of such a comment, at the start of a line. */
bool nh_accept_directive(nh_parser *parser);

typedef enum {
    NH_KEY_NONE,
    NH_KEY_VARIABLES,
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

typedef enum {
    NH_FORMAT_PLAIN,
    NH_FORMAT_PHC,
    NH_FORMAT_BERTINI,
    NH_FORMAT_MSOLVE,
    NH_FORMAT_SINGULAR,
    NH_FORMAT_M2
} nh_format;

nh_format nh_detect_format(nh_parser *parser);
/* Whether any byte of `set` stands in the rest of the text, outside comments. */
bool nh_text_has(nh_parser *parser, const char *set);

/* Whether the text is Macaulay2's screen: prompts, or exponents on lines of their own. */
bool nh_is_m2_screen(nh_parser *parser);
/* Appends the screen's inputs, or its last output, with each formula on one line. */
void nh_flatten_m2_screen(nh_text *text, nh_parser *parser, bool prefer_output);

#endif
