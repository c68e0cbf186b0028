/* Polynomials one to a line, and the assignments around them in Macaulay2, Julia, Python, Sage,
 * Maple, Mathematica and MATLAB. */
#include "read/points.h"

#define CONTROL_FLOW "for|while|if|def|function|proc|do|lambda|try|Do|For|While|If|Table|apply|scan"
#define NO_EFFECT                                                                                  \
    "import|from|using|with|restart|clear|clc|format|needsPackage|loadPackage|use|print|println|"  \
    "show|disp|pprint|exit|quit|setRandomSeed"

typedef struct {
    nh_reader *reader;
    nh_parser *parser;
    bool strict;        /* a section of the native file: = makes an equation */
    bool terminated;    /* polynomials seem to end with a separator, and not with their lines */
    bool open_line;     /* the last polynomial ended with its line alone */
    bool plus_leads;    /* the first polynomial starts with + */
    nh_place signed_at; /* a line that starts with a sign after such an open line */
} statements;

static void skip_statement(nh_parser *parser)
{
    for (nh_skip_blanks(parser); !nh_at_line_end(parser) && nh_peek(parser, 0) != ';';
         nh_skip_blanks(parser)) {
        if (nh_is_one_of(nh_peek(parser, 0), "([{"))
            nh_skip_group(parser, NULL);
        else if (nh_peek(parser, 0) == '"')
            nh_skip_string(parser);
        else
            nh_advance(parser, 1);
    }
}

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
    nh_refuse(parser, start,
              "'%s' is control flow, and programs are not run; write the polynomials out",
              parser->name);
    return true;
}

static bool take_points(statements *text, bool to_the_end)
{
    nh_parser *parser = text->parser;
    const nh_place start = nh_here(parser);
    if (to_the_end)
        while (nh_peek(parser, 0) != NH_END)
            nh_next_line(parser);
    else
        skip_statement(parser);
    nh_add_stretch(text->reader, NH_STRETCH_PRINTED, start, nh_here(parser).offset);
    return true;
}

/* Julia's "4-element Vector{...}:" and MATLAB's "ans =" head whatever is printed next. */
static bool read_heading(statements *text)
{
    nh_parser *parser = text->parser;
    const nh_place start = nh_here(parser);
    if (nh_at_array_heading(parser)) {
        if (!nh_line_has(parser, "Expression") && !nh_line_has(parser, "Polynomial"))
            return take_points(text, true);
        nh_next_line(parser);
        return true;
    }
    bool numbers = !text->strict && nh_scan_word(parser) && nh_accept(parser, " = \n");
    nh_skip_lines(parser);
    numbers = numbers && (nh_at_any(parser, "Column|Columns") ||
                          (nh_line_is_of(parser, "0123456789.+-*eij") && nh_line_has(parser, ".")));
    nh_go(parser, start);
    return numbers && take_points(text, true);
}

static bool names_a_polynomial(const char *name, const char *stems)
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
    if (names_a_polynomial(name, "f|g|F|G|eq|eqn|Eq|poly|pol|ans"))
        return true;
    if (names_a_polynomial(name, "h|p|q|e|H|P|Q|E"))
        return !scope->open || text->reader->defines;
    return !scope->open && !text->strict && !text->reader->from_options;
}

/* Passes the arguments in f(x, y) = ... or f[x_, y_] := ..., which are variables even if the
 * polynomial lacks them. */
static bool pass_arguments(nh_parser *parser, bool resolve)
{
    if (!nh_accept_any(parser, "( |[ "))
        return false;
    do {
        const nh_place place = nh_here(parser);
        if (!nh_scan_name(parser))
            return false;
        char *last = parser->name + strlen(parser->name) - 1;
        if (*last == '_')
            *last = '\0';
        if (resolve)
            nh_expr_free(nh_resolve(parser, place));
    } while (nh_accept(parser, " , "));
    return nh_accept_any(parser, " )| ]");
}

static bool accept_formal_arguments(nh_parser *parser, const char *name)
{
    const nh_place start = nh_here(parser);
    const bool found = !nh_scope_find_variable(parser->scope, name) &&
                       nh_is_one_of(name[0], "fghpqFGHPQ") && pass_arguments(parser, false) &&
                       !nh_at(parser, " ==") && nh_at_any(parser, " :=| =") &&
                       !nh_at(parser, " = 0");
    nh_go(parser, start);
    return found && pass_arguments(parser, true);
}

/* Macaulay2 applies a function by putting its argument after it. */
static bool at_unknown_call(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const bool call =
        parser->syntax == NH_SYNTAX_M2 && !nh_at_list(parser) && nh_scan_name(parser) &&
        !nh_scope_find(parser->scope, parser->name) && !nh_is_function(parser->name) &&
        nh_peek(parser, 0) != NH_END &&
        (nh_skip_spaces(parser), nh_at_letter(parser, 0) || nh_at_any(parser, "(|{|\""));
    nh_go(parser, start);
    return call;
}

static void read_list(statements *text, const char *name, nh_place place)
{
    nh_expr_list list = {0};
    nh_parse_list_or_equation(&list, text->reader);
    nh_offer_list(text->reader, name, &list, place);
    if (nh_accept(text->parser, " of ")) /* Sage names the ring after an ideal */
        nh_read_declaration(text->reader);
}

static void read_value(statements *text, const char *name, nh_place place)
{
    nh_reader *reader = text->reader;
    nh_expr *value = nh_parse_equation(text->parser);
    nh_symbol *symbol = nh_define(reader, name, NH_SYMBOL_VALUE, value, place);
    if (symbol && (value->polynomial || names_a_polynomial(name, "f|g|eq|eqn")))
        nh_add_entry(reader, nh_expr_share(value), symbol);
    reader->defines = true;
}

static bool read_assignment(statements *text)
{
    nh_parser *parser = text->parser;
    nh_reader *reader = text->reader;
    const nh_place place = nh_here(parser);
    char name[sizeof parser->name];
    const bool named = nh_scan_name(parser);
    memcpy(name, parser->name, sizeof name);
    const bool formal = named && accept_formal_arguments(parser, name);
    const int sign = named && !nh_at(parser, " ==") ? nh_accept_any(parser, " :=| =") : 0;
    if (!sign) {
        nh_go(parser, place);
        return false;
    }
    nh_skip_lines(parser);
    if (refuse_control_flow(parser) ||
        (parser->syntax == NH_SYNTAX_M2 && nh_read_m2_ring(reader, name)))
        return true;
    const bool free_name = !nh_scope_find(parser->scope, name);
    if (free_name && nh_is_among(name, "vars|variables|Variables|unknowns")) {
        nh_undeclare(reader);
        nh_declare_list(reader);
    } else if ((free_name && nh_is_among(name, "point|Point|points|Points")) ||
               nh_at_points(reader)) {
        take_points(text, false);
    } else if (nh_at_list(parser)) {
        read_list(text, name, place);
    } else if (at_unknown_call(parser)) {
        nh_define_opaque(reader, name, place);
        skip_statement(parser);
    } else if (sign == 1 || formal || parser->syntax == NH_SYNTAX_M2 || is_definition(text, name)) {
        read_value(text, name, place);
    } else {
        if (parser->scope->open && !nh_scope_find(parser->scope, name) &&
            names_a_polynomial(name, "h|p|q|H|P|Q"))
            nh_refuse(parser, place,
                      "this may name a polynomial or be an equation in %s; write := for a name, "
                      "or == for an equation",
                      name);
        nh_go(parser, place);
        return false;
    }
    return true;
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
        names_a_polynomial(parser->name, "f|g|h|p|eq|eqn")) {
        nh_add_entry(text->reader, nh_parse_equation(parser), NULL);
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
    if (text->reader->entry_count == 0)
        text->plus_leads = first == '+';
    if (text->open_line && nh_is_one_of(first, "+-") && text->signed_at.line == 0)
        text->signed_at = start;
    text->terminated |= text->open_line && first == '+' && !text->plus_leads;
    if (nh_is_one_of(first, "'\"")) {
        nh_expr_list list = {0};
        nh_parse_list_or_equation(&list, text->reader);
        nh_offer_list(text->reader, NULL, &list, start);
    } else {
        nh_add_entry(text->reader, nh_parse_equation(parser), NULL);
    }
}

static void end_statement(statements *text)
{
    nh_parser *parser = text->parser;
    if (parser->syntax == NH_SYNTAX_PLAIN && parser->after_integer && nh_peek(parser, 0) == ',' &&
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
    return !text->strict && text->open_line && text->reader->entry_count > 0 &&
           nh_line_is_of(text->parser, "0123456789.,+-/") && nh_line_has(text->parser, ", ");
}

/* Returns false, without moving, at a plain polynomial. */
static bool read_other_statement(statements *text)
{
    nh_parser *parser = text->parser;
    nh_reader *reader = text->reader;
    const bool m2 = parser->syntax == NH_SYNTAX_M2;
    if (accept_known_word(parser, NO_EFFECT) || nh_at(parser, "<<")) {
        skip_statement(parser);
        return true;
    }
    if (nh_read_declaration(reader) || read_assignment(text) ||
        (m2 && nh_read_m2_ring(reader, NULL)))
        return true;
    if (at_row_of_numbers(text) || nh_at_points(reader))
        take_points(text, !m2);
    else if (nh_at_list(parser))
        read_list(text, NULL, nh_here(parser));
    else if (at_unknown_call(parser))
        skip_statement(parser);
    else
        return false;
    return true;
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
    const bool plain = text->strict && at_variable(text->parser);
    if (!plain && (refuse_control_flow(text->parser) || read_heading(text)))
        return;
    const bool other = !plain && read_other_statement(text);
    if (!other)
        read_polynomial(text);
    end_statement(text);
    if (other) /* how it ends says nothing of how polynomials do */
        text->terminated = terminated;
}

void nh_read_statements(nh_reader *reader, bool strict)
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

void nh_read_m2(nh_reader *reader)
{
    nh_read_directives(reader);
    const nh_place start = nh_here(&reader->parser);
    nh_read_statements(reader, false);
    if (reader->parser.most_digits == 6)
        nh_note(reader, start,
                "Macaulay2 shows 6 digits of a coefficient, and these are read as exact; if they "
                "were rounded, give --coeff-tol 1e-5");
}
