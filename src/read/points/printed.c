/* Points as people type them and as Julia, Mathematica, Maple, Python, Sage, Macaulay2 and MATLAB
 * print them: a point is an innermost list of numbers, or a row of them. */
#include "read/points/points.h"

#define SOLVER_KEYS "time|multiplicity|err|rco|res"

static bool at_variable_key(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const bool found = nh_accept_key(parser) && nh_scope_find_variable(parser->scope, parser->name);
    nh_go(parser, start);
    return found;
}

static void read_item(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const nh_place place = nh_here(parser);
    const nh_key_sign sign = nh_accept_key(parser);
    scan->by_rules |= sign == NH_SIGN_RULE && parser->free;
    if (sign == NH_SIGN_NONE) {
        nh_push_coordinate(scan, nh_parse_cell(scan), place);
        return;
    }
    if (!nh_scope_find_variable(parser->scope, parser->name) &&
        nh_is_among(parser->name, SOLVER_KEYS)) {
        if (strcmp(parser->name, "err") == 0)
            nh_read_error_hint(scan);
        else
            nh_expr_free(nh_parse_expression(parser));
        return;
    }
    const slong variable = nh_point_variable(scan, place);
    nh_skip_blanks(parser);
    if (nh_at_line_end(parser) || nh_at_point_list(parser))
        nh_refuse(parser, place, "this lists the values of one variable; give whole points");
    nh_set_coordinate(scan, variable, nh_parse_expression(parser), place);
}

typedef struct {
    slong commas, semicolons; /* between entries, and so not at the end */
    slong gaps;               /* between numbers, with nothing else */
    bool tight_commas;        /* between whole numbers, as in 1,5 */
} row_signs;

static bool digits_end_at_point(nh_parser *parser, slong step)
{
    slong at = step;
    while (nh_is_digit(nh_peek(parser, at)) && FLINT_ABS(at) < 100)
        at += step;
    return nh_peek(parser, at) == '.';
}

static bool at_tight_comma(nh_parser *parser)
{
    return nh_is_digit(nh_peek(parser, -1)) && nh_is_digit(nh_peek(parser, 1)) &&
           !digits_end_at_point(parser, -1) && !digits_end_at_point(parser, 1);
}

/* What separates the entries from here to the end of the row. In brackets a separator may come
 * after a line end or two. */
static row_signs survey_row(nh_parser *parser, bool bracketed)
{
    row_signs signs = {0};
    const nh_place start = nh_here(parser);
    int pending = 0;
    for (slong depth = 0; depth >= 0 && depth < NH_MAX_BRACKETS; nh_advance(parser, 1)) {
        const bool after_digit = nh_is_digit(nh_peek(parser, -1));
        const bool apart = nh_skip_blanks(parser);
        const int byte = nh_peek(parser, 0);
        const bool settled = signs.commas || signs.gaps || nh_here(parser).line > start.line + 2;
        if (byte == NH_END || (byte == '\n' && (!bracketed || settled)) ||
            (byte == ';' && bracketed))
            break;
        if (depth == 0 && (byte == ',' || byte == ';')) {
            signs.tight_commas |= byte == ',' && at_tight_comma(parser);
            pending = byte;
            continue;
        }
        signs.commas += pending == ',';
        signs.semicolons += pending == ';';
        pending = 0;
        depth += nh_is_one_of(byte, "([{") - nh_is_one_of(byte, ")]}");
        signs.gaps +=
            depth == 0 && apart && after_digit && nh_is_digit(nh_peek(parser, byte == '-'));
    }
    nh_go(parser, start);
    return signs;
}

static bool is_full(const nh_point_scan *scan)
{
    return scan->count >= (scan->named ? scan->problem->nvars : scan->order_count);
}

static void expect_separator(nh_parser *parser, bool apart)
{
    if (!apart || !parser->spaced)
        nh_expected(parser, "an operator, or ',' before the next coordinate");
}

/* After the opening bracket, or between the rows of a matrix. */
static void read_bracketed(nh_point_scan *scan, bool braces)
{
    nh_parser *parser = &scan->parser;
    const bool commas = survey_row(parser, true).commas || braces;
    bool one_row = true;
    parser->spaced = !commas;
    parser->wraps = braces;
    for (nh_skip_lines(parser); nh_ok(parser) && !nh_accept_any(parser, ")|]|}");
         nh_skip_lines(parser)) {
        if (nh_peek(parser, 0) == NH_END) {
            scan->depth = 0;
            nh_refuse(parser, scan->start, "this point is never closed; was it cut off?");
        }
        parser->multiline = braces || scan->named || at_variable_key(parser);
        read_item(scan);
        const bool apart = nh_skip_blanks(parser);
        if (scan->lists_roots && !scan->named && !nh_is_one_of(nh_peek(parser, 0), ")]}") &&
            (nh_accept(parser, ",") || (apart && parser->spaced))) {
            nh_skip_lines(parser);
            scan->in_matrix = !nh_is_one_of(nh_peek(parser, 0), ")]}");
            parser->multiline = false;
            if (scan->in_matrix)
                return;
        }
        if (nh_accept(parser, ",") || nh_is_one_of(nh_peek(parser, 0), ")]}"))
            continue;
        if (!nh_accept(parser, ";") && !nh_at_line_end(parser)) {
            expect_separator(parser, apart);
            continue;
        }
        nh_skip_lines(parser);
        if (one_row && is_full(scan) && !nh_is_one_of(nh_peek(parser, 0), ")]},")) {
            scan->in_matrix = true;
            parser->multiline = false;
            return;
        }
        nh_accept(parser, ",");
        one_row = false;
    }
    scan->in_matrix &= !nh_ok(parser);
    parser->multiline = false;
}

static void read_line_of_items(nh_point_scan *scan, row_signs signs)
{
    nh_parser *parser = &scan->parser;
    parser->spaced = !signs.commas && !signs.semicolons;
    while (nh_ok(parser) && !nh_line_is_of(parser, ",;")) {
        read_item(scan);
        const bool apart = nh_skip_blanks(parser);
        const int separator = nh_line_is_of(parser, ",;") ? 0 : nh_accept_any(parser, ",|;");
        if (separator == 2 && signs.commas)
            return;
        if (!separator && !nh_line_is_of(parser, ",;"))
            expect_separator(parser, apart);
        nh_skip_blanks(parser);
    }
}

/* Whether the lines from here to a blank one are a single point, one coordinate to a line. */
static bool at_column(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const nh_place start = nh_here(parser);
    slong lines = 0;
    bool single = true;
    for (; single && lines <= scan->order_count && !nh_line_is_of(parser, ""); lines++) {
        const row_signs signs = survey_row(parser, false);
        single = !signs.commas && !signs.semicolons && !signs.gaps;
        nh_next_line(parser);
    }
    nh_go(parser, start);
    return single && lines == scan->order_count;
}

static void read_row(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const bool resumed = nh_here(parser).line == scan->row_line;
    const row_signs signs = resumed ? (row_signs){.commas = 1} : survey_row(parser, false);
    if (signs.tight_commas &&
        (signs.gaps || (signs.semicolons > 0 && signs.semicolons + 1 == scan->order_count)))
        nh_refuse(parser, scan->start,
                  "this may have decimal commas; write decimal points, or put "
                  "a space after each comma that separates coordinates");
    const bool first_of_block = scan->seen == 0 || scan->row_line + 1 < scan->start.line;
    scan->row_line = scan->start.line;
    read_line_of_items(scan, signs);
    if (is_full(scan) || !nh_ok(parser) || !nh_line_is_of(parser, ",;"))
        return;
    const nh_place end = nh_here(parser);
    nh_go(parser, scan->start);
    const bool column = scan->count == 1 && !scan->named && first_of_block && at_column(scan);
    nh_go(parser, end);
    while (nh_ok(parser) && !is_full(scan)) {
        const nh_place stop = nh_here(parser);
        const bool comma = scan->continuable && nh_at(parser, " ,");
        nh_next_line(parser);
        nh_skip_lines(parser);
        if (nh_peek(parser, 0) == NH_END ||
            !(scan->named ? at_variable_key(parser) : column || comma)) {
            nh_go(parser, stop);
            return;
        }
        read_line_of_items(scan, survey_row(parser, false));
    }
}

/* MATLAB prints 1.0e+05 * above an array. */
static bool accept_scale(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    slong exponent;
    const int sign = nh_accept_any(parser, "1.0e+|1.0e-");
    if (sign && nh_scan_count(parser, &exponent) && exponent < 1000 && nh_accept(parser, " *") &&
        nh_line_is_of(parser, "")) {
        parser->shift = sign == 1 ? exponent : -exponent;
        return true;
    }
    nh_go(parser, start);
    return false;
}

/* A wide array comes in blocks of columns. */
static void find_blocks(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    scan->block_count = 0;
    while (nh_at_any(parser, "Column|Columns") && scan->block_count <= scan->problem->nvars) {
        nh_next_line(parser);
        nh_skip_lines(parser);
        NH_GROW(scan->blocks, scan->block_capacity, scan->block_count + 1);
        scan->blocks[scan->block_count++] = nh_here(parser);
        while (nh_at_number(parser) || nh_at_any(parser, "-|NaN|Inf")) {
            nh_next_line(parser);
            nh_skip_lines(parser);
        }
    }
}

static bool read_blocks(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const nh_place after = nh_here(parser);
    nh_go(parser, scan->blocks[0]);
    const bool more = nh_at_number(parser) || nh_at_any(parser, "-|NaN|Inf");
    scan->start = scan->blocks[0];
    for (slong i = 0; more && i < scan->block_count; i++) {
        const nh_place row = scan->blocks[i];
        const nh_status status = parser->status;
        parser->status = NH_OK; /* every block must move on a row, even after a failure */
        nh_go(parser, row);
        nh_next_line(parser);
        nh_skip_lines(parser);
        scan->blocks[i] = nh_here(parser);
        parser->status = status;
        nh_go(parser, row);
        read_line_of_items(scan, (row_signs){0});
    }
    nh_go(parser, after);
    if (!more)
        scan->block_count = 0;
    return more;
}

/* A name for the whole list: "sols =", and NumPy's "dtype=complex" after it. */
static bool accept_label(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const nh_place start = nh_here(parser);
    if (nh_accept(parser, "dtype = ")) {
        while (!nh_at_line_end(parser) && !nh_at(parser, ")"))
            nh_advance(parser, 1);
        return true;
    }
    if (nh_accept_key(parser) && !nh_scope_find_variable(parser->scope, parser->name) &&
        !nh_is_among(parser->name, SOLVER_KEYS) &&
        (nh_skip_blanks(parser), nh_at_line_end(parser) || nh_at_point_list(parser))) {
        parser->shift = 0;
        return true;
    }
    nh_go(parser, start);
    return false;
}

static bool skip_noise(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    if (nh_accept_any(parser, ",|;|:"))
        return true;
    if (scan->depth > 0 && nh_accept_any(parser, ")|]|}")) {
        scan->depth--;
        return true;
    }
    if (nh_at_array_heading(parser) || nh_at_any(parser, "sep=,|sep=;")) {
        nh_next_line(parser);
        return true;
    }
    return nh_accept_prompt(parser) || accept_scale(parser) || accept_label(scan);
}

static bool read_printed(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    for (;;) {
        if (scan->block_count > 0 && read_blocks(scan))
            return true;
        nh_skip_lines(parser);
        if (nh_peek(parser, 0) == NH_END)
            return false;
        scan->start = nh_here(parser);
        if (scan->in_matrix) {
            read_bracketed(scan, false);
            return true;
        }
        if (skip_noise(scan))
            continue;
        if (nh_at_any(parser, "Column|Columns")) {
            find_blocks(scan);
            continue;
        }
        if (!nh_at_point_list(parser))
            break;
        nh_skip_constructors(parser);
        const bool braces = nh_peek(parser, 0) != '[';
        const bool outermost = scan->depth == 0 || (scan->depth == 1 && scan->constructed);
        scan->lists_roots = scan->order_count == 1 && outermost && !braces && scan->announced != 1;
        if (scan->depth == 0)
            scan->constructed = braces && nh_here(parser).offset > scan->start.offset;
        nh_advance(parser, 1);
        nh_skip_lines(parser);
        if (!nh_at_point_list(parser) &&
            !(scan->depth == 0 && nh_is_one_of(nh_peek(parser, 0), ")]}"))) {
            parser->free = scan->free;
            read_bracketed(scan, braces);
            parser->free = NULL;
            return true;
        }
        if (scan->depth++ == 0)
            scan->outer = scan->start;
        if (scan->depth > NH_MAX_BRACKETS) {
            scan->abandoned = true;
            return !nh_refuse(parser, scan->start, "brackets nest past the limit of %d levels",
                              NH_MAX_BRACKETS);
        }
    }
    if (scan->depth > 0)
        return !nh_expected(parser, "a point in brackets");
    read_row(scan);
    return true;
}

/* To the bracket that closes the point; if that is missing, to a line that opens the next one. */
static void skip_printed(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    if (scan->block_count > 0)
        return;
    const slong failed_at = nh_here(parser).offset;
    nh_go(parser, scan->start);
    const bool list = nh_at_point_list(parser);
    nh_skip_constructors(parser);
    const int opener = list ? nh_peek(parser, 0) : NH_END;
    const bool row_of_matrix = scan->in_matrix;
    slong depth = list || row_of_matrix;
    scan->in_matrix = false;
    nh_advance(parser, 1);
    for (int byte; (byte = nh_peek(parser, 0)) != NH_END; nh_advance(parser, 1)) {
        const bool past = nh_here(parser).offset >= failed_at;
        if (depth == 0 && (list || row_of_matrix || byte == '\n' ||
                           (scan->depth > 0 && nh_is_one_of(byte, ",)]}"))))
            return;
        if (row_of_matrix && depth == 1 && nh_is_one_of(byte, ";\n") &&
            !nh_at_any(parser, "; ]|\n ]")) {
            nh_advance(parser, 1);
            scan->in_matrix = true;
            return;
        }
        if (byte == '\n' && !list && !row_of_matrix && past)
            return;
        if (byte == '\n' && list && nh_peek(parser, nh_past_spaces(parser, 1)) == opener)
            return;
        depth += nh_is_one_of(byte, "([{") - (depth > 0 && nh_is_one_of(byte, ")]}"));
    }
}

const nh_layout nh_printed_layout = {read_printed, skip_printed};
