/* What stands in brackets and quotes: lists, matrices, arguments and strings. */
#include "read/parse/parse.h"

static void push_spliced(nh_parser *parser, nh_value list, nh_value item)
{
    if (item.kind == NH_SEQUENCE)
        nh_push_items(parser, list, item);
    else
        nh_push(parser, list, item);
}

static void parse_delimited(nh_parser *parser, nh_value list)
{
    for (nh_skip_blanks(parser); nh_peek(parser, 0) != NH_END; nh_skip_blanks(parser)) {
        nh_push(parser, list,
                nh_in(parser, NH_M2_SHORT) ? nh_parse_sum(parser) : nh_parse_value(parser));
        const bool apart = nh_skip_blanks(parser) && parser->spaced;
        if (!nh_accept_any(parser, ",|;") && !apart && nh_peek(parser, 0) != NH_END)
            nh_expected(parser, "an operator or ','");
    }
}

static nh_value parse_span(nh_parser *parser, nh_span text, nh_syntax syntax, bool spaced)
{
    const nh_value list = nh_new_value(parser, NH_SEQUENCE);
    const nh_visit visit = nh_visit_span(parser, text);
    parser->syntax = syntax;
    parser->multiline = true;
    parser->spaced = spaced;
    parse_delimited(parser, list);
    nh_return(parser, &visit);
    return nh_count(list) == 1 ? nh_item(list, 0) : list;
}

nh_value nh_parse_string(nh_parser *parser, nh_span text, nh_syntax syntax)
{
    return parse_span(parser, text, syntax, false);
}

/* Macaulay2 prints a matrix as | x2 xy |. */
static nh_value parse_printed_row(nh_parser *parser)
{
    const nh_place bar = nh_here(parser);
    nh_advance(parser, 1);
    const nh_place start = nh_here(parser);
    while (nh_peek(parser, 0) != '|' && nh_peek(parser, 0) != NH_END)
        nh_advance(parser, 1);
    const nh_span row = nh_span_from(parser, start);
    if (!nh_accept(parser, "|"))
        nh_refuse(parser, bar, "this bracket is never closed; add '|'");
    return nh_generators(parser, parse_span(parser, row, NH_M2_SHORT, true));
}

static nh_value parse_quoted(nh_parser *parser)
{
    const nh_span inside = nh_skip_string(parser);
    const slong back = inside.start.offset - nh_here(parser).offset;
    nh_text text = {0};
    for (slong i = 0; i < inside.end - inside.start.offset && nh_ok(parser); i++)
        nh_text_add_bytes(&text, &(char){(char)nh_peek(parser, back + i)}, 1);
    const char *string = nh_text_string(&text);
    /* phcpy's polynomials are strings that end with a semicolon. */
    const bool polynomial =
        nh_in(parser, NH_PLAIN) || (nh_in(parser, NH_PYTHON) && text.length > 1 &&
                                    string[text.length - 1] == ';' && !strpbrk(string, "%{:\\"));
    nh_charge(parser, text.length / 64);
    const nh_value value = polynomial ? nh_parse_string(parser, inside, parser->syntax)
                                      : nh_string(parser, string, inside);
    nh_text_clear(&text);
    return polynomial ? nh_copy(parser, nh_generators(parser, value), NH_SEQUENCE, false) : value;
}

/* name = value, in a call. */
static nh_value try_keyword(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (nh_in(parser, NH_SHARED_LISTS | NH_MATLAB | NH_PLAIN) && nh_scan_word(parser) &&
        !nh_at_any(parser, " ==| =>") && nh_accept(parser, " =") &&
        (!nh_in(parser, NH_PLAIN) || nh_is_among(parser->name, "variables|parameters"))) {
        const nh_value key = nh_string(parser, parser->name, nh_span_from(parser, start));
        return nh_pair(parser, NH_RULE, key, nh_parse_value(parser));
    }
    nh_go(parser, start);
    return NH_NO_VALUE;
}

static nh_value spread(nh_parser *parser, nh_value value)
{
    if (nh_is_collection(value) && value.kind != NH_MATRIX)
        return nh_copy(parser, value, NH_SEQUENCE, false);
    const nh_value items = nh_elements(parser, value, nh_here(parser));
    const nh_value all = nh_new_value(parser, NH_SEQUENCE);
    if (items.kind == NH_LIST)
        return nh_copy(parser, items, NH_SEQUENCE, false);
    nh_push(parser, all, items);
    all.object->fidelity = NH_SAME_IDEAL;
    return all;
}

static nh_value parse_item(nh_parser *parser, bool argument, int closer)
{
    nh_value item = argument ? try_keyword(parser) : NH_NO_VALUE;
    if (item.kind != NH_NOTHING)
        return item;
    if (nh_in(parser, NH_PYTHONS) && nh_accept(parser, "*"))
        return spread(parser, nh_parse_value(parser));
    parser->brackets++; /* this way down takes twice the stack that a sum does */
    item = closer == '>' ? nh_parse_sum(parser) : nh_parse_value(parser);
    parser->brackets--;
    if (nh_in(parser, NH_JULIA) && nh_accept(parser, " ..."))
        return spread(parser, item);
    if (nh_in(parser, NH_PYTHONS) && closer == '}' && nh_accept(parser, " :"))
        return nh_pair(parser, NH_RULE, item, nh_parse_value(parser));
    return item;
}

nh_value nh_parse_bracket(nh_parser *parser, bool arguments, bool *commas)
{
    const nh_value list = nh_new_value(parser, NH_LIST);
    const nh_bracket bracket = nh_open(parser);
    const char *separators =
        nh_in(parser, NH_PLAIN) || (arguments && nh_in(parser, NH_JULIA)) ? ",|;" : ",";
    bool separated = false;
    for (nh_skip_blanks(parser);
         nh_peek(parser, 0) != bracket.closer && nh_peek(parser, 0) != NH_END;
         nh_skip_blanks(parser)) {
        const nh_value made = nh_count(list) == 0 ? nh_try_comprehension(parser) : NH_NO_VALUE;
        if (made.kind != NH_NOTHING && !arguments) {
            nh_close(parser, bracket);
            if (commas)
                *commas = true;
            return made;
        }
        push_spliced(parser, list,
                     made.kind != NH_NOTHING ? made
                                             : parse_item(parser, arguments, bracket.closer));
        nh_skip_blanks(parser);
        if (!nh_accept_any(parser, separators))
            break;
        separated = true;
    }
    nh_close(parser, bracket);
    if (commas)
        *commas = separated;
    return list;
}

typedef struct {
    nh_place first;
    bool commas, gaps; /* have separated entries */
} row_signs;

static nh_value parse_row(nh_parser *parser, row_signs *signs)
{
    const nh_value row = nh_new_value(parser, NH_LIST);
    while (nh_ok(parser) && !nh_is_one_of(nh_peek(parser, 0), ";\n]}") &&
           nh_peek(parser, 0) != NH_END) {
        push_spliced(parser, row, parse_item(parser, false, ']'));
        const bool apart = nh_skip_blanks(parser);
        const bool ended =
            nh_is_one_of(nh_peek(parser, 0), ";\n]}") || nh_peek(parser, 0) == NH_END;
        if (nh_accept(parser, ",")) {
            signs->commas = true;
            nh_skip_blanks(parser);
        } else if (!ended && !apart) {
            nh_expected(parser, "an operator, or ',' before the next entry");
        } else if (!ended) {
            signs->gaps = true;
        }
    }
    return row;
}

/* [a b; c d], where a space parts entries and a line end rows. */
static nh_value parse_matrix(nh_parser *parser)
{
    const nh_value rows = nh_new_value(parser, NH_LIST);
    const nh_bracket bracket = nh_open(parser);
    nh_skip_lines(parser);
    row_signs signs = {.first = nh_here(parser)};
    bool single = true, parted = true;
    parser->multiline = false;
    parser->spaced = true;
    while (nh_peek(parser, 0) != bracket.closer && nh_peek(parser, 0) != NH_END) {
        const slong before = nh_here(parser).offset;
        const nh_value row = parse_row(parser, &signs);
        signs.gaps |= !parted && nh_in(parser, NH_PLAIN);
        single &= nh_count(row) <= 1;
        if (nh_count(row) > 0)
            nh_push(parser, rows,
                    nh_count(row) == 1 ? nh_item(row, 0)
                                       : nh_concatenate(parser, row.object->items, nh_count(row),
                                                        true, bracket.place));
        nh_skip_lines(parser);
        parted = nh_accept(parser, ";");
        nh_skip_lines(parser);
        if (nh_here(parser).offset == before)
            break;
    }
    if (signs.gaps && (signs.commas || nh_in(parser, NH_PLAIN)))
        nh_refuse(parser, signs.first,
                  "spaces or line ends here may part entries, so this may be one polynomial or "
                  "several; write ',' between polynomials and * in products");
    nh_close(parser, bracket);
    if (nh_in(parser, NH_MATLAB) || !single ||
        (nh_count(rows) > 1 && nh_item(rows, 0).kind == NH_MATRIX))
        return nh_concatenate(parser, rows.object->items, nh_count(rows), false, bracket.place);
    return nh_count(rows) > 1 ? nh_generators(parser, rows) : rows;
}

/* Whether the bracket here holds, outside further ones, one of these signs or words. */
static bool holds(nh_parser *parser, const char *signs, const char *words, bool *semicolon)
{
    const nh_place start = nh_here(parser);
    const bool multiline = parser->multiline;
    parser->multiline = true;
    nh_advance(parser, 1);
    bool found = nh_skip_until(parser, signs, words);
    while (!found && !semicolon && nh_accept(parser, ";"))
        found = nh_skip_until(parser, signs, words);
    if (semicolon)
        *semicolon = nh_peek(parser, 0) == ';';
    parser->multiline = multiline;
    nh_go(parser, start);
    return found;
}

static nh_value parse_parenthesis(nh_parser *parser)
{
    bool several = false;
    if (nh_in(parser, NH_M2 | NH_MATHEMATICA) &&
        (holds(parser, "=|:=", NULL, &several) || several)) {
        const nh_bracket bracket = nh_open(parser);
        const nh_value last = nh_run_statements(parser, false);
        nh_close(parser, bracket);
        return last;
    }
    nh_value items = nh_parse_bracket(parser, false, &several);
    if (!several && nh_count(items) == 1)
        return nh_item(items, 0);
    if (items.kind == NH_LIST)
        items.kind = nh_in(parser, NH_SINGULAR | NH_MAPLE) ? NH_SEQUENCE : NH_TUPLE;
    return items;
}

static nh_value parse_list(nh_parser *parser)
{
    const int opener = nh_peek(parser, 0);
    if (nh_in(parser, NH_MATLAB) ||
        (opener == '[' && nh_in(parser, NH_JULIA | NH_PLAIN) &&
         !holds(parser, ",", nh_in(parser, NH_JULIA) ? "for" : NULL, NULL)))
        return parse_matrix(parser);
    nh_value list = nh_parse_bracket(parser, false, NULL);
    if (list.kind != NH_LIST)
        return list;
    if (opener == '{' && nh_in(parser, NH_PYTHONS | NH_MAPLE) && nh_count(list) > 1)
        list.object->fidelity = FLINT_MAX(list.object->fidelity, NH_REORDERED);
    if (opener == '<' && nh_in(parser, NH_MAPLE))
        return nh_as_matrix(parser, list, nh_here(parser));
    if (nh_in(parser, NH_MATHEMATICA | NH_SINGULAR))
        list.kind = NH_ARRAY;
    return list;
}

/* The last result, and Mathematica's #1. */
static nh_value parse_placeholder(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    const int sign = nh_peek(parser, 0);
    slong number = 1;
    nh_advance(parser, 1);
    const bool numbered = nh_scan_count(parser, &number);
    if (sign == '#' || numbered)
        snprintf(parser->name, sizeof parser->name, "%c%ld", sign, number);
    else
        snprintf(parser->name, sizeof parser->name, "%%");
    const nh_symbol *binding = nh_find_binding(parser, parser->name);
    return binding
               ? nh_read_binding(parser, binding)
               : nh_unknown(parser, NH_SOME_SYSTEM, place, "'%s' has no value here", parser->name);
}

nh_value nh_try_compound(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    const int byte = nh_peek(parser, 0);
    if (nh_in(parser, NH_M2_SHORT))
        return NH_NO_VALUE;
    if (byte == '(')
        return parse_parenthesis(parser);
    if (nh_is_one_of(byte, "[{") || (byte == '<' && nh_in(parser, NH_PLAIN | NH_MAPLE)))
        return parse_list(parser);
    if (nh_at_string(parser))
        return parse_quoted(parser);
    if (byte == '|' && (nh_in(parser, NH_M2 | NH_PLAIN) || parser->script->pasted))
        return parse_printed_row(parser);
    if (byte == '@' && nh_in(parser, NH_JULIA))
        return nh_try_macro(parser);
    if (byte == ':' && nh_in(parser, NH_JULIA) && nh_at_letter(parser, 1)) {
        nh_advance(parser, 1);
        nh_scan_word(parser);
        return nh_string(parser, parser->name, nh_span_from(parser, place));
    }
    if (byte == '#' && nh_in(parser, NH_M2)) {
        nh_advance(parser, 1);
        const nh_value list = nh_enter(parser) ? nh_parse_primary(parser) : NH_NO_VALUE;
        nh_leave(parser);
        const nh_value arguments = nh_new_value(parser, NH_LIST);
        nh_push(parser, arguments, nh_parse_postfix(parser, list, false, place));
        return nh_call_function(parser, nh_named_function(parser, "length"), arguments, false,
                                place);
    }
    if ((byte == '%' && nh_in(parser, NH_SYMBOLIC)) ||
        (byte == '#' && nh_in(parser, NH_MATHEMATICA)) ||
        (byte == '_' && nh_in(parser, NH_SINGULAR | NH_PYTHONS)))
        return parse_placeholder(parser);
    return NH_NO_VALUE;
}
