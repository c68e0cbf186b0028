/* The parser's state, and the small steps that every reader takes through a text.
 * The first failure sticks: after it the text seems to have ended, so every loop unwinds. */
#ifndef NH_READ_TEXT_SCAN_H
#define NH_READ_TEXT_SCAN_H

#include "expr/expr.h"
#include "read/limits.h"
#include "read/text/language.h"
#include "read/text/source.h"

#define NH_SPREADSHEET_ERRORS "#DIV/0!|#N/A|#NAME?|#NULL!|#NUM!|#REF!|#VALUE!"
#define NH_NAME_SIZE (NH_MAX_NAME_BYTES + 8)

/* A part of a text. */
typedef struct {
    const nh_source *source;
    nh_place start;
    slong end;
} nh_span;

typedef struct {
    nh_cursor cursor;
    nh_env *env;
    struct nh_scope *scope;
    struct nh_script *script; /* NULL where expressions are only numbers and polynomials */
    struct nh_store *store;   /* owns what values refer to */
    nh_syntax syntax;
    nh_status status;
    bool malformed; /* the failure is one of syntax */

    bool multiline; /* a line end is a blank */
    bool spaced;    /* a space separates entries, as in "1 -2" */
    bool wraps;     /* a product may go on across a line end */
    bool constant;  /* a coordinate is being read: variables are refused, and the scope is kept */
    bool *free;     /* if not NULL, a variable there takes a general value, and is marked here */
    slong shift;    /* the power of ten that MATLAB prints above a whole array */
    int brackets;
    nh_text *bound; /* inside root(): the name of its variable, once seen */

    slong nodes, effort;
    double accuracy;     /* the largest error that a number has declared for itself */
    slong most_digits;   /* in a decimal */
    bool after_integer;  /* the last thing read was a whole number, and no exponent */
    nh_place e_notation; /* the first number like 2e-3; line 0 if none */
    char e_letter;
    nh_place phc_trap;       /* the first term that phc itself misreads; line 0 if none */
    nh_place long_integer;   /* likewise, for one that it truncates */
    char name[NH_NAME_SIZE]; /* from nh_scan_name() */
} nh_parser;

void nh_parser_init(nh_parser *parser, nh_env *env, const nh_source *source, struct nh_scope *scope,
                    nh_syntax syntax);
/* Returns the parser's status. */
nh_status nh_parser_finish(nh_parser *parser);

/* All return false. */
bool nh_refuse(nh_parser *parser, nh_place place, const char *format, ...) NH_PRINTF(3, 4);
bool nh_refuse_at(nh_parser *parser, const nh_expr *expr, const char *format, ...) NH_PRINTF(3, 4);
bool nh_refuse_in(nh_parser *parser, nh_span span, const char *format, ...) NH_PRINTF(3, 4);
/* "expected WHAT, but found ...", with a hint where what stands there is a known slip. */
bool nh_expected(nh_parser *parser, const char *what);

/* Forgets a failure that the text caused, and returns whether the parser can go on. */
bool nh_forgive(nh_parser *parser);

static inline bool nh_ok(const nh_parser *parser)
{
    return parser->status == NH_OK;
}

/* Counts `weight` nodes towards their limit, and `steps` towards that on other work. */
bool nh_charge(nh_parser *parser, slong weight);
bool nh_spend(nh_parser *parser, slong steps);
/* Guards the depth of a recursion. nh_leave() must follow, even on failure. */
bool nh_enter(nh_parser *parser);

static inline void nh_leave(nh_parser *parser)
{
    parser->brackets--;
}

static inline bool nh_in(const nh_parser *parser, nh_syntax syntaxes)
{
    return (parser->syntax & syntaxes) != 0;
}

/* Whether more than numbers and polynomials may stand here. */
static inline bool nh_evaluates(const nh_parser *parser)
{
    return parser->script && !parser->constant && !parser->bound;
}

static inline int nh_peek(nh_parser *parser, slong ahead)
{
    return nh_ok(parser) ? nh_cursor_peek(&parser->cursor, ahead) : NH_END;
}

static inline nh_place nh_here(const nh_parser *parser)
{
    return parser->cursor.at;
}

static inline void nh_go(nh_parser *parser, nh_place place)
{
    parser->cursor.at = place;
}

static inline nh_span nh_span_from(const nh_parser *parser, nh_place start)
{
    return (nh_span){parser->cursor.source, start, parser->cursor.at.offset};
}

static inline void nh_advance(nh_parser *parser, slong bytes)
{
    nh_cursor_advance(&parser->cursor, bytes);
}

static inline bool nh_is_digit(int byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool nh_is_ascii_letter(int byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

static inline bool nh_is_one_of(int byte, const char *set)
{
    return byte > 0 && strchr(set, byte);
}

static inline bool nh_at_line_end(nh_parser *parser)
{
    return nh_peek(parser, 0) == '\n' || nh_peek(parser, 0) == NH_END;
}

/* The code point `ahead` bytes on, and its length in bytes. */
int nh_peek_character(nh_parser *parser, slong ahead, int *length);
bool nh_at_letter(nh_parser *parser, slong ahead);
bool nh_at_number(nh_parser *parser);

/* The first position from `ahead` on that holds no space or tab. */
slong nh_past_spaces(nh_parser *parser, slong ahead);
/* Spaces and tabs. Like the next two, it returns whether it moved. */
bool nh_skip_spaces(nh_parser *parser);
/* Also comments, continued lines, and line ends if `multiline`. */
bool nh_skip_blanks(nh_parser *parser);
/* Also line ends. */
bool nh_skip_lines(nh_parser *parser);
void nh_next_line(nh_parser *parser);
/* Whether the rest of the line, less its comment, holds only bytes of `set`. */
bool nh_line_is_of(nh_parser *parser, const char *set);

/* These look at the text just here, in any letter case. A space in `text` stands for any number of
 * them, and a letter or digit at its end must end a word. */
bool nh_at(nh_parser *parser, const char *text);
bool nh_accept(nh_parser *parser, const char *text);
/* The one of several texts, separated by |, that stands here, counted from 1; or 0. */
int nh_at_any(nh_parser *parser, const char *texts);
int nh_accept_any(nh_parser *parser, const char *texts);
/* Whether `text` starts in the first few hundred bytes of the rest of the line. */
bool nh_line_has(nh_parser *parser, const char *text);
/* Skips blanks, then takes `text` or fails. */
bool nh_expect(nh_parser *parser, const char *text);
/* The same for whole words, whose letter case counts. These leave the word in parser->name. */
bool nh_at_word(nh_parser *parser, const char *words);
bool nh_accept_word(nh_parser *parser, const char *words);

/* A whole number of up to nine digits. Does not move on failure. */
bool nh_scan_count(nh_parser *parser, slong *count);
/* A letter, perhaps after _ */
bool nh_at_name(nh_parser *parser);
/* Letters, digits and subscripts, into parser->name. False, without failing, if none is here. */
bool nh_scan_word(nh_parser *parser);
/* Adds to parser->name the indices that follow, such as [1], (1)(2) or _(1,2). */
bool nh_scan_indices(nh_parser *parser);
bool nh_scan_name(nh_parser *parser);

/* Saves the modes that a bracket suspends, and guards the depth. */
typedef struct {
    nh_place place;
    bool multiline, spaced, wraps;
    char closer;
} nh_bracket;

/* Takes the bracket or quote that stands here. nh_close() must follow, even on failure. */
nh_bracket nh_open(nh_parser *parser);
bool nh_close(nh_parser *parser, nh_bracket bracket);

/* A visit to another part of a text, or to another text. nh_return() must follow. */
typedef struct {
    nh_cursor cursor;
    nh_syntax syntax;
    bool multiline, spaced, wraps;
} nh_visit;

nh_visit nh_visit_span(nh_parser *parser, nh_span span);
void nh_return(nh_parser *parser, const nh_visit *visit);

/* Passing over a script's text without reading it. */
bool nh_at_string(nh_parser *parser);
/* Returns what stands between the quotes. */
nh_span nh_skip_string(nh_parser *parser);
/* Past the bracket that closes the one here, and true; or to where it plainly stays open. Sets
 * *commas (may be NULL) if the bracket itself holds a comma. */
bool nh_skip_group(nh_parser *parser, bool *commas);
/* A word, a string, a bracket with its contents, or else one byte. */
void nh_skip_token(nh_parser *parser);
bool nh_at_statement_end(nh_parser *parser);
/* To the end of the statement or of the bracket that we are in; or to one of `signs` or `words`
 * (either may be NULL) outside further brackets, and then true. */
bool nh_skip_until(nh_parser *parser, const char *signs, const char *words);

#endif
