/* Points in a table whose header names the variables, and in Singular's numbered lists. */
#include "read/points/points.h"

enum { MOST_TITLE_LINES = 10, MOST_COLUMNS = 4 * NH_MAX_READ_VARIABLES };

/* Moves to the start of the cell's contents, and returns where they end. Sets *next to the start
 * of the next cell, or to the end of the line. */
static slong find_cell(nh_parser *parser, int delimiter, nh_place *next)
{
    while (nh_peek(parser, 0) == ' ' || (nh_peek(parser, 0) == '\t' && delimiter != '\t'))
        nh_advance(parser, 1);
    const int quote = nh_is_one_of(nh_peek(parser, 0), "\"'") ? nh_peek(parser, 0) : 0;
    nh_advance(parser, quote != 0);
    const nh_place start = nh_here(parser);
    slong end = -1;
    for (slong depth = 0; !nh_at_line_end(parser); nh_advance(parser, 1)) {
        const int byte = nh_peek(parser, 0);
        const bool parts = byte == delimiter || (delimiter == ' ' && byte == '\t');
        if (quote && end < 0 && byte == quote)
            end = nh_here(parser).offset;
        else if (parts && (quote ? end >= 0 : depth <= 0))
            break;
        depth += nh_is_one_of(byte, "([{") - nh_is_one_of(byte, ")]}");
    }
    if (end < 0)
        end = nh_here(parser).offset;
    nh_advance(parser, !nh_at_line_end(parser));
    *next = nh_here(parser);
    nh_go(parser, start);
    return end;
}

static const nh_symbol *find_in_any_case(const nh_scope *scope, const char *name)
{
    const nh_symbol *symbol = nh_scope_find_variable(scope, name);
    char other[NH_MAX_NAME_BYTES + 8];
    for (int upper = 0; !symbol && upper < 2; upper++) {
        snprintf(other, sizeof other, "%s", name);
        for (char *at = other; *at; at++)
            if (nh_is_ascii_letter(*at))
                *at = (char)(upper ? *at & ~0x20 : *at | 0x20);
        symbol = nh_scope_find_variable(scope, other);
    }
    return symbol;
}

/* x, or one part of it: re(x), Re x, re_x, x_re, x.real. */
static nh_column read_column_name(nh_parser *parser)
{
    static const char before[] = "re (|im (|real (|imag (|re_|im_|real_|imag_|re|im|real|imag";
    static const char after[] = "_re|_im|_real|_imag|.re|.im|.real|.imag| re| im| real| imag";
    const nh_place start = nh_here(parser);
    const slong end = parser->cursor.end;
    for (int form = 0; form < 3; form++) {
        nh_go(parser, start);
        int part = form == 1 ? nh_accept_any(parser, before) : 0;
        for (slong back = 3; form == 2 && !part && back <= 5 && end - back > start.offset; back++) {
            parser->cursor.at.offset = end - back;
            part = nh_at_any(parser, after);
            parser->cursor.end = part ? end - back : end;
            nh_go(parser, start);
        }
        nh_skip_spaces(parser);
        const bool named = nh_scan_name(parser) && nh_line_is_of(parser, form == 1 ? ")" : "");
        const nh_symbol *symbol = named ? find_in_any_case(parser->scope, parser->name) : NULL;
        parser->cursor.end = end;
        if (symbol && (form == 0 || part))
            return (nh_column){symbol->value->variable, !part      ? NH_PART_WHOLE
                                                        : part % 2 ? NH_PART_REAL
                                                                   : NH_PART_IMAGINARY};
    }
    return (nh_column){-1, NH_PART_WHOLE};
}

static int choose_delimiter(nh_parser *parser)
{
    return nh_line_has(parser, "\t")                               ? '\t'
           : nh_line_has(parser, ";") && !nh_line_has(parser, ",") ? ';'
           : nh_line_has(parser, "|")                              ? '|'
           : nh_line_has(parser, ",")                              ? ','
                                                                   : ' ';
}

/* Whether this line names every variable, or at least has nothing but names, one of them a
 * variable's. */
static bool read_header(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const slong end = parser->cursor.end;
    if (nh_line_has(parser, "=") || nh_line_has(parser, "->") || nh_line_has(parser, "{") ||
        nh_line_has(parser, ":"))
        return false;
    scan->delimiter = choose_delimiter(parser);
    scan->column_count = 0;
    slong known = 0, numbers = 0;
    while (!nh_at_line_end(parser) && scan->column_count < MOST_COLUMNS) {
        nh_place next;
        parser->cursor.end = find_cell(parser, scan->delimiter, &next);
        while (
            nh_is_one_of(nh_peek(parser, parser->cursor.end - nh_here(parser).offset - 1), " \t") &&
            parser->cursor.end > nh_here(parser).offset)
            parser->cursor.end--;
        numbers += nh_at_number(parser);
        NH_GROW(scan->columns, scan->column_capacity, scan->column_count + 1);
        scan->columns[scan->column_count] = read_column_name(parser);
        known += scan->columns[scan->column_count++].variable >= 0;
        parser->cursor.end = end;
        nh_go(parser, next);
    }
    return known >= scan->problem->nvars || (known > 0 && numbers == 0 && scan->delimiter != ' ');
}

static void store_cell(nh_point_scan *scan, nh_column column, nh_expr **parts)
{
    nh_parser *parser = &scan->parser;
    const nh_place place = nh_here(parser);
    nh_expr *value = nh_parse_cell(scan);
    if (!nh_line_is_of(parser, ";"))
        nh_expected(parser, "the end of the cell");
    nh_expr **slot = &parts[2 * column.variable + (column.part == NH_PART_IMAGINARY)];
    if (column.part == NH_PART_WHOLE) {
        nh_set_coordinate(scan, column.variable, value, place);
    } else if (*slot) {
        nh_refuse(parser, place, "two columns have the same name");
        nh_expr_free(value);
    } else {
        *slot = value;
    }
}

static void join_parts(nh_point_scan *scan, nh_expr **parts)
{
    for (slong i = 0; i < scan->problem->nvars; i++) {
        nh_expr *real = parts[2 * i], *imaginary = parts[2 * i + 1];
        if (!real != !imaginary)
            nh_refuse(&scan->parser, scan->start, "'%s' has only one of its two parts here",
                      scan->problem->names[i]);
        if (real || imaginary)
            nh_set_coordinate(scan, i, nh_complex(&scan->parser, scan->start, real, imaginary),
                              scan->start);
    }
}

/* Empty rows, the rule under a Markdown header, and a repeat of the header. */
static bool skip_empty_row(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const bool empty = nh_line_is_of(parser, ",;|-:\"") || nh_at(parser, scan->header.data);
    if (empty)
        nh_next_line(parser);
    return empty;
}

static bool read_table_row(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const slong end = parser->cursor.end;
    while (nh_peek(parser, 0) != NH_END && skip_empty_row(scan))
        ;
    if (nh_peek(parser, 0) == NH_END) {
        if (scan->seen == 0)
            nh_refuse(parser, nh_here(parser), "the table has a header but no points");
        return false;
    }
    scan->start = nh_here(parser);
    scan->named = true;
    nh_expr **parts = NH_NEW(nh_expr *, 2 * scan->problem->nvars);
    for (slong i = 0; i < scan->column_count && !nh_at_line_end(parser); i++) {
        nh_place next;
        parser->cursor.end = find_cell(parser, scan->delimiter, &next);
        if (scan->columns[i].variable >= 0)
            store_cell(scan, scan->columns[i], parts);
        parser->cursor.end = end;
        nh_go(parser, next);
    }
    if (!nh_line_is_of(parser, ",;|"))
        nh_refuse(parser, nh_here(parser), "this row has more cells than the header%s",
                  scan->delimiter == ',' ? "; if it has a decimal comma, write a decimal point"
                                         : "");
    join_parts(scan, parts);
    nh_free(parts);
    nh_next_line(parser);
    return true;
}

static const nh_layout table_layout = {read_table_row, nh_skip_point_line};

bool nh_start_table(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const nh_place start = nh_here(parser);
    while (nh_is_one_of(nh_peek(parser, -1), " \t") && parser->cursor.at.column > 1) {
        parser->cursor.at.offset--; /* a first cell may be empty */
        parser->cursor.at.column--;
    }
    for (int lines = 0; lines < MOST_TITLE_LINES && nh_peek(parser, 0) != NH_END; lines++) {
        const nh_place line = nh_here(parser);
        nh_skip_spaces(parser);
        if (nh_at_number(parser) || nh_is_one_of(nh_peek(parser, 0), "([{+-"))
            break;
        nh_go(parser, line);
        if (read_header(scan)) {
            scan->header.length = 0;
            for (slong back = line.offset - nh_here(parser).offset; back < 0; back++)
                nh_text_printf(&scan->header, "%c", nh_peek(parser, back));
            nh_text_add(&scan->header, "\n");
            nh_next_line(parser);
            scan->layout = &table_layout;
            return true;
        }
        nh_next_line(parser);
    }
    nh_go(parser, start);
    return false;
}

/* Takes the labels [k]: before a number, and returns how many there were. */
static slong accept_labels(nh_parser *parser)
{
    slong count = 0, label;
    for (;; count++) {
        nh_skip_lines(parser);
        const nh_place start = nh_here(parser);
        if (!nh_accept(parser, "[") || !nh_scan_count(parser, &label) || !nh_accept(parser, "]:")) {
            nh_go(parser, start);
            return count;
        }
    }
}

/* A point's number comes before that of its first coordinate. With one variable it is alone. */
static bool read_labelled(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    nh_skip_lines(parser);
    scan->start = nh_here(parser);
    const bool nested = accept_labels(parser) > 1;
    if (nh_peek(parser, 0) == NH_END)
        return false;
    for (;;) {
        nh_push_coordinate(scan, nh_parse_expression(parser), nh_here(parser));
        if (!nh_line_is_of(parser, ""))
            nh_expected(parser, "the end of the line");
        const nh_place end = nh_here(parser);
        if (!nested || accept_labels(parser) != 1) {
            nh_go(parser, end);
            return true;
        }
    }
}

static void skip_labelled(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    nh_go(parser, scan->start);
    const slong depth = FLINT_MIN(accept_labels(parser), 2);
    nh_place line;
    do {
        nh_next_line(parser);
        line = nh_here(parser);
    } while (nh_peek(parser, 0) != NH_END && accept_labels(parser) < depth);
    nh_go(parser, line);
}

static const nh_layout labelled_layout = {read_labelled, skip_labelled};

bool nh_start_singular_list(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const nh_place start = nh_here(parser);
    for (int lines = 0; lines < MOST_TITLE_LINES && nh_at_any(parser, ">|setring"); lines++) {
        nh_next_line(parser);
        nh_skip_lines(parser);
    }
    const bool found = nh_at(parser, "[1]: \n");
    if (found)
        scan->layout = &labelled_layout;
    else
        nh_go(parser, start);
    return found;
}
