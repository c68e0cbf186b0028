/* The native file: sections that open with a keyword, in any order. */
#include "read/script/run.h"

nh_keyword nh_accept_keyword(nh_parser *parser)
{
    static const nh_keyword meanings[] = {
        NH_KEY_NONE,      NH_KEY_POINT,     NH_KEY_POINTS,    NH_KEY_POINTS,    NH_KEY_VARIABLES,
        NH_KEY_VARIABLES, NH_KEY_VARIABLES, NH_KEY_CONSTANTS, NH_KEY_CONSTANTS, NH_KEY_EQUATIONS,
        NH_KEY_EQUATIONS, NH_KEY_EQUATIONS, NH_KEY_PARAMETERS};
    const nh_place start = nh_here(parser);
    nh_skip_spaces(parser);
    const int found =
        !nh_is_one_of(nh_peek(parser, 0), "pPsSvVcCeE")
            ? 0
            : nh_accept_any(parser, "point :|points :|solutions :|variables :|"
                                    "variable :|vars :|constants :|constant :|"
                                    "equations :|equation :|polynomials :|parameters :");
    if (found && nh_peek(parser, 0) != '=')
        return meanings[found];
    nh_go(parser, start);
    return NH_KEY_NONE;
}

static bool at_keyword(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const bool found = nh_accept_keyword(parser) != NH_KEY_NONE;
    nh_go(parser, start);
    return found;
}

void nh_skip_section(nh_parser *parser)
{
    do
        nh_next_line(parser);
    while (nh_peek(parser, 0) != NH_END && !at_keyword(parser));
}

static void end_line(nh_parser *parser, const char *what)
{
    nh_skip_blanks(parser);
    while (nh_accept_any(parser, ";|,"))
        nh_skip_blanks(parser);
    if (!nh_at_line_end(parser))
        nh_expected(parser, what);
}

/* Whether the next line holds only names, none of them known yet. */
static bool more_variables_follow(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    nh_skip_lines(parser);
    bool names = nh_at_letter(parser, 0);
    while (names && !nh_at_line_end(parser)) {
        const nh_symbol *symbol = NULL;
        if (!nh_accept_any(parser, ",|;")) {
            names = nh_scan_name(parser);
            symbol = names ? nh_scope_find(parser->scope, parser->name) : NULL;
        }
        names &= !symbol || !symbol->declared;
        nh_skip_blanks(parser);
    }
    nh_go(parser, start);
    return names;
}

static void read_variables(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    for (bool more = true; more;) {
        nh_skip_lines(parser);
        do
            nh_declare_list(reader);
        while (nh_accept(parser, " ; ") && nh_at_letter(parser, 0));
        end_line(parser, "the name of a variable");
        more = more_variables_follow(parser);
    }
}

static void read_constant(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_place place = nh_here(parser);
    char name[sizeof parser->name];
    if (!nh_scan_name(parser)) {
        nh_expected(parser, "a definition such as a = sqrt(2)");
        return;
    }
    memcpy(name, parser->name, sizeof name);
    const nh_symbol *old = nh_scope_find(parser->scope, name);
    if (old && old->kind != NH_SYMBOL_VARIABLE)
        nh_refuse(parser, place, "'%s' is defined twice; remove one", name);
    if (!nh_accept_any(parser, " :=| ==| ="))
        nh_expected(parser, "'=' and the constant's value");
    parser->constant = true;
    nh_expr *value = nh_parse_expression(parser);
    parser->constant = false;
    nh_define(reader, name, value, place);
    nh_skip_blanks(parser);
    if (!nh_at_line_end(parser) && !nh_at_any(parser, ",|;"))
        nh_expected(parser, "an operator, or the end of the definition");
    if (nh_at(parser, ",") && nh_is_digit(nh_peek(parser, 1)))
        nh_expected(parser, "the end of the definition");
}

static bool at_definition(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const bool found = nh_scan_name(parser) && nh_at_any(parser, " =| :=");
    nh_go(parser, start);
    return found;
}

static void read_constants(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const int line = nh_here(parser).line;
    for (nh_skip_lines(parser); nh_peek(parser, 0) != NH_END; nh_skip_lines(parser)) {
        if (nh_accept_any(parser, ",|;"))
            continue;
        if (nh_here(parser).line != line && !at_definition(parser))
            break;
        read_constant(reader);
    }
}

typedef struct {
    nh_keyword keyword;
    nh_place start;
    slong end;
} section;

/* What follows a list of variables or constants without a keyword is left for the equations. */
static void read_sections(nh_reader *reader, section *sections, slong count, nh_keyword keyword)
{
    nh_parser *parser = &reader->parser;
    const slong end = parser->cursor.end;
    for (section *at = sections; at < sections + count && nh_ok(parser); at++) {
        if (at->keyword != keyword && keyword != NH_KEY_EQUATIONS)
            continue;
        nh_go(parser, at->start);
        parser->cursor.end = at->end;
        if (keyword == NH_KEY_VARIABLES)
            read_variables(reader);
        else if (keyword == NH_KEY_CONSTANTS)
            read_constants(reader);
        else if (keyword == NH_KEY_PARAMETERS)
            nh_declare_parameters(reader);
        else if (at->keyword == NH_KEY_EQUATIONS || nh_in(parser, NH_PLAIN))
            nh_read_plain(reader, at->keyword != NH_KEY_NONE);
        else
            nh_run_script(reader);
        at->start = nh_here(parser);
    }
    parser->cursor.end = end;
}

void nh_read_native(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    section *sections = NULL;
    slong count = 0, capacity = 0;
    bool has_points = false;
    while (nh_peek(parser, 0) != NH_END) {
        const nh_place line = nh_here(parser);
        const nh_keyword keyword = nh_accept_keyword(parser);
        const nh_place start = nh_here(parser);
        nh_skip_section(parser);
        if (keyword == NH_KEY_POINT || keyword == NH_KEY_POINTS) {
            if (!has_points)
                nh_add_stretch(reader, NH_STRETCH_NATIVE, line, parser->cursor.end);
            has_points = true;
        } else if (nh_charge(parser, 1)) {
            NH_GROW(sections, capacity, count + 1);
            sections[count++] = (section){keyword, start, nh_here(parser).offset};
        }
    }
    const nh_place end = nh_here(parser);
    if (count > 0) {
        read_sections(reader, sections, count, NH_KEY_VARIABLES);
        read_sections(reader, sections, count, NH_KEY_PARAMETERS);
        read_sections(reader, sections, count, NH_KEY_CONSTANTS);
        read_sections(reader, sections, count, NH_KEY_EQUATIONS);
    }
    nh_go(parser, end);
    nh_free(sections);
}

bool nh_accept_directive(nh_parser *parser)
{
    return nh_accept_any(parser, " // nh-mp: | -- nh-mp: ");
}

void nh_read_directives(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_place start = nh_here(parser);
    const nh_syntax syntax = parser->syntax;
    bool has_points = false;
    parser->syntax = NH_PLAIN;
    for (; nh_peek(parser, 0) != NH_END; nh_next_line(parser)) {
        const nh_place line = nh_here(parser);
        if (!nh_accept_directive(parser))
            continue;
        if (nh_at(parser, "end")) {
            parser->cursor.end = line.offset;
            break;
        }
        const nh_keyword keyword = nh_accept_keyword(parser);
        if (keyword == NH_KEY_VARIABLES) {
            reader->true_names = nh_scan_variables(parser);
        } else if (keyword == NH_KEY_CONSTANTS) {
            nh_skip_spaces(parser);
            parser->scope = &reader->script.given;
            read_constant(reader);
            parser->scope = &reader->reading->scope;
        } else if ((keyword == NH_KEY_POINT || keyword == NH_KEY_POINTS) && !has_points) {
            nh_add_stretch(reader, NH_STRETCH_DIRECTIVES, line, parser->cursor.end);
            has_points = true;
        }
    }
    parser->syntax = syntax;
    nh_go(parser, start);
}
