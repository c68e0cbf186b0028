/* Lists of polynomials, in the wrappings that the several systems put around them. */
#include "read/points.h"

#define WRAPPERS                                                                                   \
    "ideal|Ideal|IDEAL|matrix|Matrix|vector|List|toList|polySystem|gens|flatten|entries|map"
#define SOLVERS "System|solve|Solve|NSolve|fsolve|vpasolve|solveSystem|nonlinsolve"

typedef enum { NO_WRAPPER, WRAPPER, MAP, SOLVER } wrapper;

static wrapper accept_wrapper(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    bool word = nh_scan_word(parser);
    if (word && parser->syntax == NH_SYNTAX_PLAIN && nh_accept(parser, ".")) /* R.ideal */
        word = nh_scan_word(parser);
    if (word && !nh_scope_find(parser->scope, parser->name)) {
        nh_skip_spaces(parser);
        const bool applied = nh_is_one_of(nh_peek(parser, 0), "([{\"") ||
                             (parser->syntax == NH_SYNTAX_M2 && nh_at_letter(parser, 0));
        if (applied && nh_is_among(parser->name, WRAPPERS))
            return strcmp(parser->name, "map") == 0 ? MAP : WRAPPER;
        if (applied && nh_is_among(parser->name, SOLVERS))
            return SOLVER;
    }
    nh_go(parser, start);
    return NO_WRAPPER;
}

static nh_symbol *accept_list_name(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    nh_symbol *symbol = nh_scan_word(parser) ? nh_scope_find(parser->scope, parser->name) : NULL;
    if (symbol && symbol->kind == NH_SYMBOL_LIST && nh_peek(parser, 0) != '[')
        return symbol;
    nh_go(parser, start);
    return NULL;
}

bool nh_at_list(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    bool list = nh_is_one_of(nh_peek(parser, 0), "[{<|");
    if (nh_peek(parser, 0) == '(') {
        const bool multiline = parser->multiline;
        parser->multiline = true;
        nh_skip_group(parser, &list);
        parser->multiline = multiline;
    } else if (!list) {
        list = accept_wrapper(parser) != NO_WRAPPER || accept_list_name(parser);
    }
    nh_go(parser, start);
    return list;
}

static void push_parsed(nh_expr_list *list, nh_parser *parser, nh_expr *polynomial)
{
    if (!polynomial)
        return;
    nh_expr_list_push(list, polynomial);
    nh_charge(parser, 1);
}

/* Macaulay2's | x2 xy |, and strings: its ideal"x2,xy", or Python's 'x^2 - 1;'. */
static void parse_delimited(nh_expr_list *list, nh_parser *parser, bool short_form)
{
    const nh_syntax syntax = parser->syntax;
    const slong end = parser->cursor.end;
    const nh_bracket bracket = nh_open(parser);
    slong length = 0;
    while (nh_peek(parser, length) != bracket.closer && nh_peek(parser, length) != NH_END)
        length++;
    parser->cursor.end = nh_here(parser).offset + length;
    parser->syntax = short_form ? NH_SYNTAX_M2_SHORT : syntax;
    parser->spaced = bracket.closer == '|';
    for (nh_skip_blanks(parser); nh_peek(parser, 0) != NH_END; nh_skip_blanks(parser)) {
        push_parsed(list, parser, nh_parse_equation(parser));
        const bool apart = nh_skip_blanks(parser) && parser->spaced;
        if (!nh_accept_any(parser, ",|;") && !apart && nh_peek(parser, 0) != NH_END)
            nh_expected(parser, "an operator or ','");
    }
    parser->cursor.end = end;
    parser->syntax = syntax;
    nh_close(parser, bracket);
}

static void parse_items(nh_expr_list *list, nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_bracket bracket = nh_open(parser);
    const bool matlab = bracket.closer == ']' && parser->syntax == NH_SYNTAX_PLAIN;
    bool separated = false;
    nh_skip_blanks(parser);
    const nh_place first = nh_here(parser);
    while (nh_ok(parser) && nh_peek(parser, 0) != bracket.closer && nh_peek(parser, 0) != NH_END) {
        const nh_symbol *ring = NULL;
        const nh_place item = nh_here(parser);
        if (parser->syntax == NH_SYNTAX_M2 && nh_scan_word(parser) && nh_accept(parser, " ,"))
            ring = nh_scope_find(parser->scope, parser->name);
        if (!ring || !ring->ring) { /* matrix(R, ...) */
            nh_go(parser, item);
            nh_parse_list_or_equation(list, reader);
            nh_skip_blanks(parser);
            if (!nh_accept_any(parser, ",|;"))
                break;
        }
        separated = true;
        nh_skip_blanks(parser);
    }
    const nh_expr *only = matlab && !separated && list->count ? list->items[list->count - 1] : NULL;
    if (only && only->kind == NH_EXPR_SUM && only->arguments[only->count - 1]->line != first.line)
        nh_refuse(parser, first, "these lines may be one polynomial or several; end each with ','");
    nh_close(parser, bracket);
}

/* map(R^1, R^{{-2}, {-2}}, {{f, g}}) */
static void parse_map(nh_expr_list *list, nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_bracket bracket = nh_open(parser);
    for (int commas = 0;
         commas < 2 && !nh_is_one_of(nh_peek(parser, 0), ")") && nh_peek(parser, 0) != NH_END;) {
        commas += nh_peek(parser, 0) == ',';
        if (nh_is_one_of(nh_peek(parser, 0), "({["))
            nh_skip_group(parser, NULL);
        else
            nh_advance(parser, 1);
    }
    nh_parse_list_or_equation(list, reader);
    nh_close(parser, bracket);
}

/* A solver's later arguments may give the variables, and with them the order of coordinates. */
static void parse_solver_call(nh_expr_list *list, nh_reader *reader, bool sorts)
{
    nh_parser *parser = &reader->parser;
    const nh_bracket bracket = nh_open(parser);
    nh_parse_list_or_equation(list, reader);
    if (sorts) {
        nh_undeclare(reader);
        reader->sorted = true;
    }
    for (nh_skip_blanks(parser); nh_accept_any(parser, ",|;"); nh_skip_blanks(parser)) {
        nh_skip_blanks(parser);
        nh_accept(parser, "variables = ");
        if (nh_at(parser, "parameters")) {
            nh_refuse(parser, nh_here(parser), "parameters are not supported; give them values");
        } else if (nh_is_one_of(nh_peek(parser, 0), "([{")) {
            nh_undeclare(reader);
            nh_declare_list(reader);
        } else if (!nh_accept_any(parser, "dict = True|complex|Complexes")) {
            nh_refuse(
                parser, nh_here(parser),
                "this argument is not understood; list the variables in brackets, or drop it");
        }
    }
    nh_close(parser, bracket);
}

static void parse_wrapped(nh_expr_list *list, nh_reader *reader, wrapper kind)
{
    nh_parser *parser = &reader->parser;
    const int opener = nh_peek(parser, 0);
    if (opener == '"')
        parse_delimited(list, parser, true);
    else if (kind == MAP && opener == '(')
        parse_map(list, reader);
    else if (kind == SOLVER && nh_is_one_of(opener, "([") && !reader->pasted)
        parse_solver_call(list, reader, strcmp(parser->name, "System") == 0);
    else if (nh_is_one_of(opener, "([{"))
        parse_items(list, reader);
    else if (++parser->brackets > NH_MAX_BRACKETS)
        nh_refuse(parser, nh_here(parser), "calls nest past the limit of %d", NH_MAX_BRACKETS);
    else if (nh_at_list(parser))
        nh_parse_list_or_equation(list, reader);
    else /* in Macaulay2, ideal x^2 is a power of an ideal, and ideal x*y a multiple of one */
        push_parsed(list, parser, nh_parse_named(parser));
    parser->brackets -= !nh_is_one_of(opener, "\"([{");
}

void nh_parse_list_or_equation(nh_expr_list *list, nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    nh_skip_blanks(parser);
    const int byte = nh_peek(parser, 0);
    if (nh_is_one_of(byte, "'\"|") && parser->syntax != NH_SYNTAX_SINGULAR) {
        parse_delimited(list, parser, byte == '|');
        return;
    }
    if (!nh_at_list(parser)) {
        push_parsed(list, parser, nh_parse_equation(parser));
        return;
    }
    const wrapper kind = accept_wrapper(parser);
    nh_symbol *named = kind == NO_WRAPPER ? accept_list_name(parser) : NULL;
    if (named && nh_charge(parser, named->items.count)) {
        named->used = true;
        nh_expr_list_extend(list, &named->items);
    } else if (kind != NO_WRAPPER) {
        parse_wrapped(list, reader, kind);
    } else {
        parse_items(list, reader);
    }
    if (nh_at_any(parser, " +| *| ^| /| - ") && !nh_at_any(parser, " --| //| /*| -*"))
        nh_refuse(parser, nh_here(parser),
                  "arithmetic on ideals and lists is not supported; write the generators out");
}

bool nh_accept_entry_label(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    parser->name[0] = '\0';
    if ((nh_accept(parser, "_") || nh_scan_word(parser)) && nh_peek(parser, 0) == '[' &&
        nh_scan_indices(parser) && !nh_scope_find_variable(parser->scope, parser->name) &&
        nh_peek(parser, 0) == '=' && nh_peek(parser, 1) != '=') {
        nh_advance(parser, 1);
        return true;
    }
    nh_go(parser, start);
    return false;
}

/* A name and its type before a pasted list: "ideal J =", "G =". */
static void skip_assignment(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    nh_accept_any(parser, "ideal |def |matrix ");
    if (!nh_scan_word(parser) || nh_scope_find_variable(parser->scope, parser->name) ||
        nh_at(parser, " ==") || !nh_accept_any(parser, " = | := "))
        nh_go(parser, start);
    nh_skip_lines(parser);
}

/* Macaulay2 puts each row's degree before it. */
static void skip_row_degree(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (nh_peek(parser, 0) == '{' && !(nh_skip_group(parser, NULL) && nh_at(parser, " |")))
        nh_go(parser, start);
    nh_skip_spaces(parser);
}

void nh_parse_printed_list(nh_expr_list *list, nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    for (nh_skip_lines(parser); nh_peek(parser, 0) != NH_END; nh_skip_lines(parser)) {
        if (nh_at_any(parser, ">|Auf Wiedersehen")) {
            nh_next_line(parser);
            continue;
        }
        if (nh_accept_any(parser, ",|;"))
            continue;
        if (!nh_accept_entry_label(parser))
            skip_assignment(parser);
        skip_row_degree(parser);
        nh_parse_list_or_equation(list, reader);
        nh_skip_blanks(parser);
        if (!nh_at_line_end(parser) && !nh_is_one_of(nh_peek(parser, 0), ",;"))
            nh_expected(parser, "an operator, or the end of the polynomial");
    }
}

/* Whether nothing but numbers stands between here and the closing bracket. */
static bool only_numbers(nh_parser *parser)
{
    parser->spaced = true;
    for (slong count = 0; count <= NH_MAX_READ_VARIABLES && nh_ok(parser); count++) {
        if (nh_is_one_of(nh_peek(parser, 0), ")]}"))
            return true;
        nh_expr_free(nh_parse_expression(parser));
        nh_skip_blanks(parser);
        nh_accept_any(parser, ",|;");
        nh_skip_blanks(parser);
    }
    return nh_ok(parser);
}

bool nh_at_points(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    if (!nh_ok(parser))
        return false;
    const nh_parser saved = *parser;
    int openers = 0;
    parser->multiline = parser->constant = true;
    for (; openers < 8 && nh_at_point_list(parser); openers++) {
        nh_skip_constructors(parser);
        nh_advance(parser, 1);
        nh_skip_blanks(parser);
    }
    bool points = false;
    if (openers > 0 && !reader->from_options) {
        const nh_key_sign sign = nh_accept_key(parser);
        /* Maple writes both a system and a point as a set of equations. */
        points = sign == NH_SIGN_NONE ? only_numbers(parser)
                                      : sign == NH_SIGN_RULE || reader->has_list || openers > 1;
    }
    nh_forgive(parser);
    nh_go(parser, saved.cursor.at);
    parser->multiline = saved.multiline;
    parser->constant = saved.constant;
    parser->spaced = saved.spaced;
    parser->nodes = saved.nodes;
    return points;
}
