/* Lists of variables, with the ranges that Singular, Macaulay2 and Julia allow in them. */
#include "read/parse/parse.h"

enum { MOST_INDICES = 6 };

/* A name in which each index is written # and runs over a range. */
typedef struct {
    nh_text skeleton;
    slong first[MOST_INDICES], last[MOST_INDICES];
    int count;
    bool by_columns; /* the first index runs fastest, as in Julia */
} pattern;

static void add_name(nh_parser *parser, nh_value names, const char *name, nh_place place)
{
    if (strlen(name) > NH_MAX_NAME_BYTES)
        nh_refuse(parser, place, "this name is past the limit of %d bytes", NH_MAX_NAME_BYTES);
    if (nh_count(names) == NH_MAX_READ_VARIABLES)
        nh_refuse(parser, place, "'%s' is past the limit of %d variables", name,
                  NH_MAX_READ_VARIABLES);
    nh_push(parser, names, nh_string(parser, name, nh_span_from(parser, place)));
}

static void scan_bound(nh_parser *parser, slong *bound)
{
    nh_skip_spaces(parser);
    const nh_place place = nh_here(parser);
    const bool constant = parser->constant;
    parser->constant = !parser->script;
    const nh_value value = nh_parse_sum(parser);
    parser->constant = constant;
    if (value.kind == NH_UNKNOWN)
        nh_refuse_unknown(parser, value);
    else if (!nh_get_integer(parser, value, bound) || *bound < 0)
        nh_refuse(parser, place, "an index must be a whole number; write it out");
}

static void scan_index_range(pattern *name, nh_parser *parser)
{
    if (name->count == MOST_INDICES) {
        nh_refuse(parser, nh_here(parser), "a variable may have at most %d indices", MOST_INDICES);
        return;
    }
    const int at = name->count++;
    scan_bound(parser, &name->first[at]);
    name->last[at] = name->first[at];
    const int range = nh_accept_any(parser, " ..| :");
    if (range)
        scan_bound(parser, &name->last[at]);
    name->by_columns |= range == 2;
    nh_text_add(&name->skeleton, "#");
}

static void scan_pattern(pattern *name, nh_parser *parser)
{
    if (!nh_scan_word(parser)) {
        nh_expected(parser, "the name of a variable");
        return;
    }
    nh_text_add(&name->skeleton, parser->name);
    if (nh_in(parser, NH_MATLAB) && nh_peek(parser, 0) == '(')
        nh_refuse(parser, nh_here(parser), "unknown functions are not supported");
    for (int kind; nh_ok(parser) && (kind = nh_accept_any(parser, "(|[|_(|_{"));) {
        const slong opener = name->skeleton.length;
        const int before = name->count;
        nh_text_add(&name->skeleton, kind == 1 ? "(" : kind == 2 ? "[" : "_(");
        scan_index_range(name, parser);
        while (nh_accept(parser, " ,")) {
            nh_text_add(&name->skeleton, ",");
            scan_index_range(name, parser);
        }
        nh_expect(parser, kind == 2 ? "]" : kind == 4 ? "}" : ")");
        if (kind >= 3 && name->count == before + 1) {
            name->skeleton.length = opener;
            nh_text_add(&name->skeleton, "_#");
        } else {
            nh_text_add(&name->skeleton, kind == 2 ? "]" : ")");
        }
    }
}

/* At an end of a range, x_3 and x3 have the index 3, and x_n that of n. */
static void split_off_index(pattern *name, nh_parser *parser)
{
    if (name->count > 0 || !nh_ok(parser))
        return;
    char *text = name->skeleton.data;
    slong stem = name->skeleton.length;
    while (nh_is_digit(text[stem - 1]) && name->skeleton.length - stem < 9)
        stem--;
    const char *lowered = strrchr(text, '_');
    const nh_symbol *bound = lowered ? nh_find_binding(parser, lowered + 1) : NULL;
    if (bound && nh_get_integer(parser, bound->held, &name->first[0]) && name->first[0] >= 0) {
        stem = lowered + 1 - text;
    } else if (stem < name->skeleton.length) {
        name->first[0] = strtol(text + stem, NULL, 10);
    } else {
        return;
    }
    name->last[name->count++] = name->first[0];
    name->skeleton.length = stem;
    nh_text_add(&name->skeleton, "#");
}

static void add_pattern(nh_parser *parser, nh_value names, const pattern *name, nh_place place)
{
    slong index[MOST_INDICES];
    memcpy(index, name->first, sizeof index);
    for (bool more = true; more && nh_ok(parser);) {
        nh_text text = {0};
        int used = 0;
        for (const char *at = nh_text_string(&name->skeleton); *at; at++)
            if (*at == '#')
                nh_text_printf(&text, "%ld", index[used++]);
            else
                nh_text_add_bytes(&text, at, 1);
        add_name(parser, names, nh_text_string(&text), place);
        nh_text_clear(&text);

        more = false;
        for (int step = 0; step < name->count && !more; step++) {
            const int i = name->by_columns ? step : name->count - 1 - step;
            more = index[i] != name->last[i];
            index[i] = !more ? name->first[i] : index[i] + (index[i] < name->last[i] ? 1 : -1);
        }
    }
}

static void add_range(nh_parser *parser, nh_value names, pattern *from, pattern *to, nh_place place)
{
    split_off_index(from, parser);
    split_off_index(to, parser);
    const char *first = nh_text_string(&from->skeleton), *last = nh_text_string(&to->skeleton);
    if (from->skeleton.length == 1 && to->skeleton.length == 1 && first[0] <= last[0] &&
        (first[0] >= 'a') == (last[0] >= 'a')) {
        for (char letter[2] = {first[0]}; letter[0] <= last[0]; letter[0]++)
            add_name(parser, names, letter, place);
    } else if (from->count > 0 && strcmp(first, last) == 0) {
        memcpy(from->last, to->first, sizeof from->last);
        add_pattern(parser, names, from, place);
    } else {
        nh_refuse(parser, place, "this range is not understood; write the variables out");
    }
}

slong nh_scan_variable_item(nh_parser *parser, nh_value names)
{
    nh_skip_blanks(parser);
    const nh_place place = nh_here(parser);
    pattern from = {0}, to = {0};
    scan_pattern(&from, parser);
    if (nh_accept_any(parser, " , ... , | ... | .. ")) {
        scan_pattern(&to, parser);
        add_range(parser, names, &from, &to, place);
    } else {
        add_pattern(parser, names, &from, place);
    }
    nh_text_clear(&from.skeleton);
    nh_text_clear(&to.skeleton);
    return !from.by_columns ? 0 : from.count == 2 ? FLINT_ABS(from.last[1] - from.first[1]) + 1 : 1;
}

/* MATLAB's "syms x real", and Sage's "x, y over". */
static bool at_closing_word(nh_parser *parser, bool after_comma)
{
    return !after_comma &&
           nh_at_word(parser, nh_in(parser, NH_MATLAB) ? "real|positive|integer|rational|clear"
                                                       : "real|over");
}

nh_value nh_scan_variables(nh_parser *parser)
{
    const nh_value names = nh_new_value(parser, NH_LIST);
    const bool constant = parser->constant;
    nh_skip_blanks(parser);
    const bool enclosed = nh_is_one_of(nh_peek(parser, 0), "([{<");
    const nh_bracket bracket = enclosed ? nh_open(parser) : (nh_bracket){0};
    for (int previous = ',';;) {
        nh_skip_blanks(parser);
        const int byte = nh_peek(parser, 0);
        parser->constant |= byte == '\''; /* so that a closing quote is not taken for a prime */
        if (nh_is_one_of(byte, nh_in(parser, NH_MATLAB) && !enclosed ? "'" : ",'\""))
            nh_advance(parser, 1);
        else if (nh_at_name(parser) && !at_closing_word(parser, previous == ','))
            nh_scan_variable_item(parser, names);
        else
            break;
        previous = byte;
    }
    if (nh_count(names) == 0)
        nh_expected(parser, "the name of a variable");
    if (enclosed)
        nh_close(parser, bracket);
    parser->constant = constant;
    return names;
}
