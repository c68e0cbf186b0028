/* Bertini: the input file, main_data, and the files of solutions. */
#include "read/points/points.h"

#define HOMOTOPY "a homotopy is not supported; give the target system with variable_group"

typedef struct {
    const nh_symbol *symbol;
    nh_place place;
} function;

typedef struct {
    nh_reader *reader;
    nh_parser *parser;
    function *functions;
    slong count, capacity;
    int groups; /* homogeneous ones */
} input;

static void read_config(nh_parser *parser)
{
    for (nh_skip_lines(parser); !nh_accept(parser, "END"); nh_skip_lines(parser)) {
        const nh_place place = nh_here(parser);
        if (nh_peek(parser, 0) == NH_END || nh_at_any(parser, "INPUT|variable_group")) {
            nh_expected(parser, "END; to close the CONFIG section");
            return;
        }
        if (nh_accept_any(parser, "UserHomotopy") && nh_accept_any(parser, " : | = ") &&
            !nh_at(parser, "0"))
            nh_refuse(parser, place, HOMOTOPY);
        while (!nh_at_line_end(parser) && !nh_accept(parser, ";") && !nh_at(parser, "%"))
            nh_advance(parser, 1);
    }
}

static void read_names(input *text, bool functions)
{
    nh_parser *parser = text->parser;
    do {
        nh_skip_blanks(parser);
        const nh_place place = nh_here(parser);
        if (nh_peek(parser, 0) == ';')
            return;
        if (!nh_scan_name(parser))
            nh_expected(parser, "a name");
        const nh_symbol *old = nh_scope_find(parser->scope, parser->name);
        if (old && !old->setting)
            nh_refuse(parser, place, "'%s' is declared twice; remove one", parser->name);
        nh_symbol *symbol = nh_define(text->reader, parser->name, NULL, place);
        if (symbol && functions) {
            NH_GROW(text->functions, text->capacity, text->count + 1);
            text->functions[text->count++] = (function){symbol, place};
        }
        nh_skip_blanks(parser);
    } while (nh_accept(parser, ","));
}

static void read_assignment(input *text, nh_place place)
{
    nh_parser *parser = text->parser;
    char name[sizeof parser->name];
    if (!nh_scan_name(parser)) {
        nh_expected(parser, "a declaration or an assignment");
        return;
    }
    memcpy(name, parser->name, sizeof name);
    const nh_symbol *old = nh_scope_find(parser->scope, name);
    if (old && old->kind == NH_SYMBOL_VALUE && old->value)
        nh_refuse(parser, place, "'%s' is given a value twice; remove one", name);
    nh_expect(parser, "=");
    nh_define(text->reader, name, nh_parse_expression(parser), place);
}

static void read_homogeneous_group(input *text)
{
    const nh_scope *scope = text->parser->scope;
    const slong before = scope->declared_count;
    nh_declare_list(text->reader);
    text->groups++;
    for (slong i = before; i < scope->declared_count; i++)
        scope->declared[i]->homogeneous_group = text->groups;
}

static void read_statement(input *text)
{
    nh_parser *parser = text->parser;
    const nh_place place = nh_here(parser);
    if (nh_accept(parser, "variable_group"))
        nh_declare_list(text->reader);
    else if (nh_accept(parser, "hom_variable_group"))
        read_homogeneous_group(text);
    else if (nh_accept_any(parser, "parameter|random|random_real"))
        nh_declare_parameters(text->reader);
    else if (nh_at_any(parser, "variable|pathvariable"))
        nh_refuse(parser, place, HOMOTOPY);
    else if (nh_at(parser, "definedSubfunction"))
        nh_refuse(parser, place, "this subfunction is not in the file; define it here");
    else if (nh_accept(parser, "function"))
        read_names(text, true);
    else if (nh_accept_any(parser, "constant|subfunction"))
        read_names(text, false);
    else
        read_assignment(text, place);
    nh_expect(parser, ";");
}

static void read_input(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    input text = {.reader = reader, .parser = parser};
    nh_skip_lines(parser);
    if (nh_accept(parser, "CONFIG"))
        read_config(parser);
    parser->multiline = true;
    parser->scope->open = false;
    for (nh_skip_blanks(parser); nh_peek(parser, 0) != NH_END && !nh_at(parser, "END");
         nh_skip_blanks(parser))
        if (!nh_accept_any(parser, ";|INPUT"))
            read_statement(&text);
    for (slong i = 0; i < text.count; i++) {
        const nh_symbol *symbol = text.functions[i].symbol;
        if (symbol->value)
            nh_add_equation(reader, nh_expr_share(symbol->value));
        else
            nh_refuse(parser, text.functions[i].place,
                      "the function '%s' is declared but never defined", symbol->name);
    }
    nh_free(text.functions);
}

bool nh_find_main_data(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    nh_skip_lines(parser);
    const nh_place start = nh_here(parser);
    if (!nh_at(parser, "Number of variables :"))
        return false;
    while (nh_peek(parser, 0) != NH_END &&
           !(nh_at(parser, " *") && nh_line_has(parser, "input file")))
        nh_next_line(parser);
    nh_add_stretch(reader, NH_STRETCH_MAIN_DATA, start, nh_here(parser).offset);
    return true;
}

void nh_read_bertini(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    if (nh_find_main_data(reader)) {
        if (nh_peek(parser, 0) == NH_END)
            nh_refuse(parser, NH_FIRST_PLACE, NH_ONLY_POINTS);
        nh_next_line(parser);
    }
    read_input(reader);
}

static bool at_pair(nh_parser *parser)
{
    return !nh_at_line_end(parser) && !nh_at(parser, "--") &&
           (nh_at_number(parser) || nh_at_any(parser, "-|+|nan|inf"));
}

static void read_pairs(nh_point_scan *scan, bool across_blank_lines)
{
    nh_parser *parser = &scan->parser;
    do {
        nh_push_coordinate(scan, nh_parse_real_pair(parser), nh_here(parser));
        if (!nh_line_is_of(parser, ";"))
            nh_expected(parser, "the end of the line");
        nh_next_line(parser);
        if (across_blank_lines)
            nh_skip_lines(parser);
        nh_skip_spaces(parser);
    } while (at_pair(parser) && (scan->count < scan->problem->nvars || !across_blank_lines));
}

/* The names say in which order the coordinates come. */
static void read_variable_names(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    scan->order_count = 0;
    for (nh_skip_spaces(parser); !nh_at_line_end(parser); nh_skip_spaces(parser)) {
        const nh_place place = nh_here(parser);
        if (!nh_scan_name(parser) || scan->order_count == scan->problem->nvars)
            nh_refuse(parser, place, "these are not the variables of the system");
        else
            scan->order[scan->order_count++] = nh_point_variable(scan, place);
    }
    if (!nh_ok(parser))
        scan->abandoned = true;
}

static bool read_main_data_point(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    for (nh_skip_lines(parser); !at_pair(parser); nh_skip_lines(parser)) {
        if (nh_peek(parser, 0) == NH_END)
            return !nh_ok(parser);
        if (nh_accept(parser, "Variables :"))
            read_variable_names(scan);
        else if (nh_accept(parser, "Accuracy estimate, user's coordinates") &&
                 nh_accept(parser, " (after dehomogenization, if applicable):"))
            nh_read_error_hint(scan);
        nh_next_line(parser);
    }
    scan->start = nh_here(parser);
    read_pairs(scan, false);
    return true;
}

static void skip_pairs(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    nh_go(parser, scan->start);
    do {
        nh_next_line(parser);
        nh_skip_spaces(parser);
    } while (at_pair(parser));
}

const nh_layout nh_main_data_layout = {read_main_data_point, skip_pairs};

static bool read_listed_point(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    slong path;
    nh_skip_lines(parser);
    scan->start = nh_here(parser);
    if (nh_line_is_of(parser, "0123456789") && nh_scan_count(parser, &path) &&
        nh_line_is_of(parser, ""))
        nh_skip_lines(parser); /* raw_solutions numbers its paths */
    else
        nh_go(parser, scan->start);
    if (nh_peek(parser, 0) == NH_END)
        return false;
    read_pairs(scan, scan->unparted);
    return true;
}

static const nh_layout listed_layout = {read_listed_point, skip_pairs};

bool nh_start_bertini_list(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const nh_place start = nh_here(parser);
    slong count, path, lines = 0;
    bool found = nh_scan_count(parser, &count);
    const bool padded =
        nh_at(parser, "\t") || (nh_peek(parser, 0) == ' ' && nh_peek(parser, 1) == ' ');
    found = found && nh_line_is_of(parser, "");
    nh_skip_lines(parser);
    const nh_place first = nh_here(parser);
    if (found && nh_peek(parser, 0) == NH_END) {
        found = count == 0 && (padded || scan->problem->nvars > 1);
    } else if (found) {
        if (!(nh_scan_count(parser, &path) && nh_line_is_of(parser, "")))
            nh_go(parser, first);
        nh_skip_lines(parser);
        nh_expr *pair = at_pair(parser) ? nh_parse_real_pair(parser) : NULL;
        found = pair && nh_line_is_of(parser, ";");
        nh_expr_free(pair);
        nh_forgive(parser);
    }
    for (nh_go(parser, first); found && at_pair(parser) && lines <= count * scan->problem->nvars;
         lines++) {
        nh_next_line(parser);
        nh_skip_spaces(parser);
    }
    nh_go(parser, found ? first : start);
    if (found) {
        scan->layout = &listed_layout;
        scan->announced = count;
        /* Blank lines part the points, unless they are missing or stand after every line. */
        scan->unparted = lines == 1 || lines == count * scan->problem->nvars;
    }
    return found;
}
