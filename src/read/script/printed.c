/* Systems and points as the programs print them. */
#include "read/script/run.h"

bool nh_take_points(nh_reader *reader, bool to_the_end)
{
    nh_parser *parser = &reader->parser;
    const nh_place start = nh_here(parser);
    while (to_the_end && nh_peek(parser, 0) != NH_END)
        nh_next_line(parser);
    while (!nh_at_line_end(parser) && nh_peek(parser, 0) != ';') {
        nh_skip_token(parser);
        nh_skip_blanks(parser);
    }
    nh_add_stretch(reader, NH_STRETCH_PRINTED, start, nh_here(parser).offset);
    return true;
}

bool nh_read_array_heading(nh_reader *reader, bool named)
{
    nh_parser *parser = &reader->parser;
    const nh_place start = nh_here(parser);
    if (nh_at_array_heading(parser)) {
        if (!nh_line_has(parser, "Expression") && !nh_line_has(parser, "Poly"))
            return nh_take_points(reader, true);
        nh_next_line(parser);
        return true;
    }
    bool numbers = named && nh_scan_word(parser) && nh_accept(parser, " = \n");
    nh_skip_lines(parser);
    numbers = numbers && (nh_at_any(parser, "Column|Columns") ||
                          (nh_line_is_of(parser, "0123456789.+-*eij") && nh_line_has(parser, ".")));
    nh_go(parser, start);
    return numbers && nh_take_points(reader, true);
}

bool nh_read_system_heading(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_place start = nh_here(parser);
    slong count;
    if (nh_at(parser, "Homotopy in"))
        return !nh_refuse(parser, start, "a homotopy is not supported; give the target system");
    if (nh_accept(parser, "System of length ")) {
        if (!nh_scan_count(parser, &reader->announced))
            nh_expected(parser, "the number of polynomials");
        return true;
    }
    const int list = nh_scan_count(parser, &count)
                         ? nh_accept_any(parser, " variables:| variable:| parameters:| parameter:")
                         : 0;
    if (list == 0) {
        nh_go(parser, start);
    } else if (list <= 2) {
        nh_undeclare(parser->scope);
        nh_declare_list(reader);
    } else {
        nh_declare_parameters(reader);
    }
    return list != 0;
}

void nh_read_printed_ring(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    if (!nh_accept_any(parser,
                       " of Multivariate Polynomial Ring in | of Univariate Polynomial Ring in "))
        return;
    nh_undeclare(parser->scope);
    nh_declare_list(reader);
    nh_expect(parser, "over ");
    if (nh_line_has(parser, "Finite Field") || nh_line_has(parser, "modulo"))
        nh_refuse_characteristic(parser, nh_here(parser));
    if (!nh_at_any(parser, "Rational|Real|Complex|Algebraic|Integer Ring"))
        nh_refuse(parser, nh_here(parser),
                  "this coefficient ring is not supported; use QQ, RR or CC");
    nh_cursor_end_line(&parser->cursor);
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

nh_value nh_parse_printed_list(nh_parser *parser)
{
    const nh_value list = nh_new_value(parser, NH_LIST);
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
        nh_push(parser, list, nh_parse_value(parser));
        nh_skip_blanks(parser);
        if (!nh_at_line_end(parser) && !nh_is_one_of(nh_peek(parser, 0), ",;"))
            nh_expected(parser, "an operator, or the end of the polynomial");
    }
    return list;
}

/* With no ring to say what the variables are, x2 is a power only if Singular would have printed
 * the text in its short form: with no ^ or *, no x(1), and no exponent 0 or 1. */
static bool is_long_form(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    bool found = false, complex = nh_text_has(parser, ".");
    for (nh_skip_lines(parser); !found && nh_peek(parser, 0) != NH_END; nh_skip_lines(parser)) {
        if (nh_accept_entry_label(parser))
            continue;
        const bool after_letter = nh_is_ascii_letter(nh_peek(parser, -1));
        found = nh_at_any(parser, "^|_") ||
                (!complex && nh_at(parser, "*") && nh_peek(parser, -1) != ')') ||
                (after_letter && (nh_at_any(parser, "(|0") ||
                                  (nh_peek(parser, 0) == '1' && !nh_is_digit(nh_peek(parser, 1)))));
        nh_advance(parser, 1);
    }
    nh_go(parser, start);
    return found;
}

void nh_read_printed_ideal(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    reader->script.pasted = true;
    nh_begin_statement(parser);
    if (parser->scope->open && !reader->from_options && is_long_form(parser))
        parser->syntax = NH_PLAIN;
    else if (parser->scope->open && nh_text_has(parser, "("))
        nh_refuse(parser, nh_here(parser),
                  "these coefficients may hold a parameter or the imaginary unit; "
                  "add the ring's declaration, or give --vars");
    const nh_value list = nh_parse_printed_list(parser);
    nh_add_step(parser, list)->listed = true;
}

void nh_turn_to_m2_output(nh_reader *reader)
{
    nh_text flat = {0};
    nh_flatten_m2_screen(&flat, &reader->parser);
    nh_turn_to_rewritten(reader, &flat);
}
