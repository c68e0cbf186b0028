/* Polynomials one to a line, with the definitions and lists that mean the same in any language. */
#include "read/script/run.h"

#define CONTROL_FLOW "for|while|if|def|function|proc|do|lambda|try|Do|For|While|If|Table|apply|scan"
#define NO_EFFECT                                                                                  \
    "import|from|using|with|restart|clear|clc|format|print|println|show|disp|exit|quit"

typedef struct {
    nh_reader *reader;
    nh_parser *parser;
    bool strict;        /* a section of the native file: = makes an equation */
    bool terminated;    /* polynomials seem to end with a separator, and not with their lines */
    bool open_line;     /* the last polynomial ended with its line alone */
    bool started;       /* a polynomial has stood alone */
    bool plus_leads;    /* the first polynomial starts with + */
    nh_place signed_at; /* a line that starts with a sign after such an open line */
} statements;

static bool accept_known_word(nh_parser *parser, const char *words)
{
    const nh_place start = nh_here(parser);
    if (nh_scan_word(parser) && nh_is_among(parser->name, words) &&
        !nh_scope_find(parser->scope, parser->name) &&
        !nh_at_any(parser, " =| ^| *| +| -| /| ,| )"))
        return true;
    nh_go(parser, start);
    return false;
}

/* lambda is more often a variable than Python's keyword. */
static bool refuse_control_flow(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (!accept_known_word(parser, CONTROL_FLOW))
        return false;
    if (strcmp(parser->name, "lambda") == 0 && !nh_line_has(parser, ":")) {
        nh_go(parser, start);
        return false;
    }
    nh_refuse(
        parser, start,
        "'%s' is control flow, and the language is not plain from the text; name it with --from",
        parser->name);
    return true;
}

bool nh_has_stem(const char *name, const char *stems)
{
    nh_text bare = {0};
    nh_add_bare_name(&bare, name);
    bare.data[strcspn(bare.data, "0123456789")] = '\0';
    const bool found = nh_is_among(bare.data, stems);
    nh_text_clear(&bare);
    return found;
}

/* y = x^2 is an equation, and f = x^2 a definition. */
static bool is_definition(const statements *text, const char *name)
{
    const nh_scope *scope = text->parser->scope;
    if (nh_scope_find_variable(scope, name))
        return false;
    if (nh_has_stem(name, "f|g|F|G|eq|eqn|Eq|poly|pol|ans"))
        return true;
    if (nh_has_stem(name, "h|p|q|e|H|P|Q|E"))
        return !scope->open || text->reader->defines;
    return !scope->open && !text->strict && !text->reader->from_options;
}

static void list(nh_parser *parser, nh_value value)
{
    if (value.kind != NH_NOTHING)
        nh_add_step(parser, value)->listed = true;
}

/* Returns false, without moving, at an equation such as y = x^2. */
static bool read_assignment(statements *text)
{
    nh_parser *parser = text->parser;
    const nh_place place = nh_here(parser);
    char name[NH_NAME_SIZE];
    if (!nh_at_assignment(parser) || !nh_scan_name(parser))
        return false;
    memcpy(name, parser->name, sizeof name);
    const bool variable = nh_scope_find_variable(parser->scope, name) != NULL;
    const int sign = nh_accept_any(parser, " :=| =");
    nh_skip_lines(parser);
    if (sign && !variable && nh_is_among(name, "vars|variables|Variables|unknowns")) {
        nh_undeclare(parser->scope);
        nh_declare_list(text->reader);
        return true;
    }
    if (sign && !variable && !text->reader->from_options &&
        (nh_is_among(name, "point|Point|points|Points") || nh_at_points(parser)))
        return nh_take_points(text->reader, false);
    if (refuse_control_flow(parser))
        return true;
    const bool of_list =
        nh_is_one_of(nh_peek(parser, 0), "[{<|") ||
        (nh_scan_word(parser) && !nh_scope_find(parser->scope, parser->name) &&
         nh_has_stem(parser->name, "ideal|Ideal|matrix|Matrix|vector|Vector|List")) ||
        (nh_peek(parser, 0) == '(' && nh_has_stem(name, "F|G|I|J|eqs|eqns|sys|system"));
    nh_go(parser, place);
    nh_scan_word(parser);
    const bool bound = nh_find_binding(parser, parser->name) != NULL;
    const bool formula = !sign && !variable && nh_is_one_of(name[0], "fghpqFGHPQ") &&
                         nh_is_one_of(nh_peek(parser, 0), "([");
    nh_go(parser, place);
    if (variable && (sign == 1 || (sign && nh_scope_find_variable(parser->scope, name)->setting)))
        return !nh_refuse(parser, place, "'%s' is a variable, so it cannot be given a value", name);
    if (bound || formula || sign == 1 || (sign && !variable && of_list) ||
        (sign && is_definition(text, name))) {
        text->reader->defines = true;
        nh_run_assignment(parser);
        return true;
    }
    if (sign && parser->scope->open && !variable && nh_has_stem(name, "h|p|q|H|P|Q"))
        nh_refuse(parser, place,
                  "this may name a polynomial or be an equation in %s; write := for a name, "
                  "or == for an equation",
                  name);
    return false;
}

static void read_polynomial(statements *text)
{
    nh_parser *parser = text->parser;
    const nh_place start = nh_here(parser);
    slong number;
    if (nh_accept(parser, "(") && nh_scan_count(parser, &number) && nh_accept(parser, ")") &&
        nh_skip_spaces(parser) && (nh_at_letter(parser, 0) || nh_at_number(parser)))
        nh_refuse(parser, start,
                  "this may be a factor or an equation's number; write * after it, "
                  "or remove it");
    nh_go(parser, start);
    if (nh_scan_word(parser) && nh_accept(parser, " :") && !nh_line_is_of(parser, ";") &&
        nh_has_stem(parser->name, "f|g|h|p|eq|eqn")) {
        list(parser, nh_parse_value(parser));
        return;
    }
    if (nh_here(parser).offset > start.offset && nh_peek(parser, -1) == ':' &&
        strlen(parser->name) > 2)
        nh_refuse(parser, start,
                  "'%s:' is not a keyword; those are variables:, constants:, "
                  "equations: and point:",
                  parser->name);
    nh_go(parser, start);

    const int first = nh_peek(parser, 0);
    if (!text->started)
        text->plus_leads = first == '+';
    text->started = true;
    if (text->open_line && nh_is_one_of(first, "+-") && text->signed_at.line == 0)
        text->signed_at = start;
    text->terminated |= text->open_line && first == '+' && !text->plus_leads;
    list(parser, nh_parse_value(parser));
    nh_read_printed_ring(text->reader);
}

static void end_statement(statements *text)
{
    nh_parser *parser = text->parser;
    if (parser->syntax == NH_PLAIN && parser->after_integer && nh_peek(parser, 0) == ',' &&
        nh_is_digit(nh_peek(parser, 1)))
        nh_refuse(parser, nh_here(parser),
                  "this may be a decimal comma; write a decimal point, or put a space after a "
                  "comma that separates polynomials");
    nh_skip_blanks(parser);
    text->open_line = nh_at_line_end(parser);
    if (text->open_line)
        return;
    const bool stop = nh_accept_any(parser, ":|.");
    if (stop ? !nh_line_is_of(parser, "") : !nh_accept_any(parser, ",|;|&&"))
        nh_expected(parser,
                    stop ? "the end of the line" : "an operator, or the end of the polynomial");
    text->terminated |= nh_line_is_of(parser, "");
}

/* After the polynomials, with no keyword: 0, 1/2 */
static bool at_row_of_numbers(statements *text)
{
    return !text->strict && text->open_line && text->started &&
           nh_line_is_of(text->parser, "0123456789.,+-/") && nh_line_has(text->parser, ", ");
}

/* Returns false, without moving, at a plain polynomial. */
static bool read_other_statement(statements *text)
{
    nh_parser *parser = text->parser;
    nh_reader *reader = text->reader;
    if (accept_known_word(parser, NO_EFFECT)) {
        nh_skip_until(parser, NULL, NULL);
        return true;
    }
    if (nh_read_system_heading(reader) || read_assignment(text))
        return true;
    return !reader->from_options && (at_row_of_numbers(text) || nh_at_points(parser)) &&
           nh_take_points(reader, true);
}

/* A declared name wins over any word of another system. */
static bool at_variable(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const bool found = nh_scan_name(parser) && nh_scope_find_variable(parser->scope, parser->name);
    nh_go(parser, start);
    return found;
}

static void read_statement(statements *text)
{
    const bool terminated = text->terminated;
    text->parser->after_integer = false;
    nh_begin_statement(text->parser);
    const bool plain = text->strict && at_variable(text->parser);
    if (!plain &&
        (refuse_control_flow(text->parser) || nh_read_array_heading(text->reader, !text->strict)))
        return;
    const bool other = !plain && read_other_statement(text);
    if (!other)
        read_polynomial(text);
    end_statement(text);
    if (other) /* how it ends says nothing of how polynomials do */
        text->terminated = terminated;
}

void nh_read_plain(nh_reader *reader, bool strict)
{
    nh_parser *parser = &reader->parser;
    statements text = {.reader = reader, .parser = parser, .strict = strict};
    for (nh_skip_lines(parser); nh_peek(parser, 0) != NH_END; nh_skip_lines(parser))
        if (!nh_accept_any(parser, ",|;") && !nh_accept_prompt(parser))
            read_statement(&text);
    if (text.terminated && text.signed_at.line != 0)
        nh_refuse(parser, text.signed_at,
                  "this line may continue the one above or start a new polynomial; end the line "
                  "above with the sign, or with ';'");
}
