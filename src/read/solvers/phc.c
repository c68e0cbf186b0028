/* PHCpack: a system, and the solution lists that follow it in input and output files. */
#include "read/points/points.h"

#define ENTRY "the solution for t"

/* A line of one or two counts and nothing else. Does not move unless it is one. */
static bool accept_counts(nh_parser *parser, slong *first, slong *second)
{
    const nh_place start = nh_here(parser);
    *second = -1;
    nh_skip_spaces(parser);
    if (nh_scan_count(parser, first)) {
        nh_skip_spaces(parser);
        nh_scan_count(parser, second);
        if (nh_line_is_of(parser, ""))
            return true;
    }
    nh_go(parser, start);
    return false;
}

typedef struct {
    nh_stretch *stretch; /* NULL outside a list of the system's own solutions */
    bool refined, earlier_refined;
    bool unclaimed; /* entries now belong to no banner that we have seen */
    slong first;    /* the reading's first stretch from this text */
} survey;

/* Raw end points give way to their refinement, which follows them and is as long. Other lists are
 * all kept, since roots with zero coordinates are refined in a list of their own. */
static void close_list(survey *lists, nh_reader *reader, slong end)
{
    nh_reading *reading = reader->reading;
    nh_stretch *list = lists->stretch;
    if (!list)
        return;
    list->end = end;
    if (reading->stretch_count - lists->first >= 2 && lists->refined && !lists->earlier_refined &&
        list[-1].announced == list->announced) {
        list[-1] = *list;
        reading->stretch_count--;
    }
    lists->earlier_refined = lists->refined;
    lists->refined = false;
    lists->stretch = NULL;
}

bool nh_find_phc_lists(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    survey lists = {.first = reader->reading->stretch_count, .unclaimed = true};
    enum { OTHER, BANNER, START_BANNER } above = BANNER;
    nh_place banner = nh_here(parser), start_banner = {0};
    bool generating = false;
    for (; nh_peek(parser, 0) != NH_END; nh_next_line(parser)) {
        slong count, nvars;
        nh_skip_spaces(parser);
        const nh_place line = nh_here(parser);
        if (nh_at_line_end(parser))
            continue;
        if (accept_counts(parser, &count, &nvars) && nvars >= 0) {
            const bool ruled = above == OTHER && (nh_skip_lines(parser), nh_at(parser, "====="));
            nh_go(parser, line);
            if (above != OTHER || ruled) {
                close_list(&lists, reader, line.offset);
                lists.unclaimed = false;
            }
            if (above == BANNER ||
                (ruled && nvars == parser->scope->nvars && start_banner.line == 0)) {
                lists.stretch = nh_add_stretch(reader, NH_STRETCH_PHC, line, parser->cursor.end);
                lists.stretch->announced = count;
            }
            if (lists.stretch && generating)
                nh_note(reader, banner,
                        "this list has one solution of each orbit, not all of them");
            above = OTHER;
        } else if (nh_at(parser, ENTRY)) {
            if (!lists.stretch && lists.unclaimed)
                lists.stretch = nh_add_stretch(reader, NH_STRETCH_PHC, line, parser->cursor.end);
            above = OTHER;
        } else if (nh_at(parser, "solution")) {
            lists.refined |= lists.stretch && nh_line_has(parser, "start residual");
            above = OTHER;
        } else if (nh_at_any(parser, "THE|START") && nh_line_has(parser, "SOLUTIONS") &&
                   nh_line_has(parser, ":")) {
            close_list(&lists, reader, line.offset);
            above = nh_line_has(parser, "START") ? START_BANNER : BANNER;
            generating = nh_line_has(parser, "GENERATING");
            lists.unclaimed = above == BANNER;
            banner = line;
            if (above == START_BANNER)
                start_banner = line;
        } else {
            /* Where no banner is printed, the end points of each face of a polytope follow. */
            if (nh_at_any(parser, "TIMING INFORMATION|A list of"))
                close_list(&lists, reader, line.offset);
            lists.unclaimed &= !nh_at_any(parser, "TIMING INFORMATION|A list of");
            above = OTHER;
        }
    }
    close_list(&lists, reader, parser->cursor.end);
    const bool found = reader->reading->stretch_count > lists.first;
    if (!found && start_banner.line != 0)
        nh_refuse(parser, start_banner,
                  "these solve the start system, and the file has no solutions "
                  "of its own system; did phc stop early?");
    return found;
}

/* Where we wrote stand-ins for names that phc cannot read, the true ones follow the system. */
static void read_given_names(nh_parser *parser)
{
    nh_scope *scope = parser->scope;
    parser->syntax = NH_PLAIN;
    for (slong i = 0; i < scope->nvars && nh_ok(parser); i++) {
        if (!nh_scan_name(parser))
            nh_expected(parser, "the name of a variable");
        else if (!nh_scope_find(scope, parser->name))
            nh_scope_rename(scope, i, parser->name);
        nh_accept(parser, " , ");
    }
    parser->syntax = NH_PHC;
}

void nh_read_phc(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    slong count, nvars;
    nh_skip_lines(parser);
    const nh_place header = nh_here(parser);
    if (!accept_counts(parser, &count, &nvars)) {
        nh_expected(parser, "a line with the number of polynomials");
        return;
    }
    nh_skip_lines(parser);
    if (nh_at_any(parser, "=====|solution")) {
        nh_refuse(parser, header, NH_ONLY_POINTS);
        return;
    }
    parser->multiline = true;
    for (slong i = 0; i < count && nh_ok(parser); i++) {
        nh_skip_blanks(parser);
        if (nh_peek(parser, 0) == NH_END || nh_at_any(parser, "THE SOLUTIONS|TITLE :"))
            nh_refuse(parser, header, "%ld polynomials are announced here, but only %ld follow",
                      count, i);
        nh_add_equation(reader, nh_parse_equation(parser));
        nh_expect(parser, ";");
        nh_accept(parser, " ;");
    }
    parser->multiline = false;
    const nh_place after = nh_here(parser);
    nh_skip_lines(parser);
    const nh_place next = nh_here(parser);
    const bool surplus = nh_line_has(parser, ";") && !nh_line_has(parser, ":");
    if (!parser->scope->forced && nh_accept(parser, "NAMES GIVEN AS : "))
        read_given_names(parser);
    nh_go(parser, after);
    if (nvars >= 0 && nvars != parser->scope->nvars && !parser->scope->forced)
        nh_refuse(parser, header, "%ld variables are announced here, but the polynomials have %ld",
                  nvars, parser->scope->nvars);
    const bool solved = nh_find_phc_lists(reader);
    if (surplus && solved)
        nh_note(reader, next, "only the %ld polynomials announced are read, as by phc", count);
    else if (surplus)
        nh_refuse(parser, next,
                  "more polynomials follow than the %ld announced on line %d; "
                  "correct that count",
                  count, header.line);
    if (solved && parser->long_integer.line != 0)
        nh_note(reader, parser->long_integer,
                "phc cuts off an integer of over 18 digits; if its points are not solutions, write "
                "this one as 1.23E+20 is, and solve again");
    /* Not every version does, and each point is tested against the equations as we read them. */
    if (solved && parser->phc_trap.line != 0)
        nh_note(reader, parser->phc_trap,
                "phc can misread the power of a number, and a term that starts with e or E; if "
                "its points are not solutions, rewrite this term and solve again");
}

static void read_coordinate(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const nh_place place = nh_here(parser);
    if (!nh_scan_name(parser) || !nh_accept(parser, " :")) {
        nh_go(parser, place);
        nh_expected(parser, "a coordinate, or the line '== err'");
        return;
    }
    const slong variable = nh_point_variable(scan, place);
    nh_set_coordinate(scan, variable, nh_parse_real_pair(parser), place);
}

/* An entry that we wrote has the point as it was given too, in the order of its coordinates. */
static void read_as_given(nh_point_scan *scan, nh_place given)
{
    nh_parser *parser = &scan->parser;
    const nh_syntax syntax = parser->syntax;
    nh_place line = scan->start;
    for (slong i = 0; i <= scan->count && nh_ok(parser); i++) {
        nh_go(parser, line);
        nh_next_line(parser);
        nh_skip_lines(parser);
        line = nh_here(parser);
        if (i == scan->count || !nh_scan_name(parser))
            break;
        nh_expr **coordinate = &scan->coordinates[nh_point_variable(scan, line)];
        nh_go(parser, given);
        nh_expr_free(*coordinate);
        parser->syntax = NH_PLAIN;
        *coordinate = nh_parse_expression(parser);
        parser->syntax = syntax;
        nh_accept(parser, " ,");
        given = nh_here(parser);
    }
}

static bool read_entry(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    nh_place given = {0};
    for (slong number; nh_peek(parser, 0) != NH_END && !nh_at(parser, " " ENTRY);
         nh_next_line(parser))
        if (nh_accept(parser, "solution ") && nh_scan_count(parser, &number) &&
            nh_accept(parser, " : given as :"))
            given = nh_here(parser);
    if (nh_peek(parser, 0) == NH_END)
        return false;
    scan->start = nh_here(parser);
    nh_next_line(parser);
    for (nh_skip_lines(parser); nh_ok(parser) && !nh_at(parser, "=="); nh_skip_lines(parser))
        read_coordinate(scan);
    if (given.line != 0 && nh_ok(parser))
        read_as_given(scan, given);
    if (nh_accept(parser, "== err :"))
        nh_read_error_hint(scan);
    return true;
}

const nh_layout nh_phc_layout = {read_entry, nh_skip_point_line};
