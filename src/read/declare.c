/* Lists of variables, with the ranges that Singular, Macaulay2 and Julia allow in them. */
#include "read/reading.h"

enum { MOST_INDICES = 6 };

/* A name in which each index is written # and runs over a range. */
typedef struct {
    nh_text skeleton;
    slong first[MOST_INDICES], last[MOST_INDICES];
    int count;
    bool by_columns; /* the first index runs fastest, as in Julia */
} pattern;

static void declare_alias(nh_reader *reader, const char *name, nh_place place)
{
    const slong position = reader->aliases.nvars;
    if (position >= reader->reading->declared_count || nh_scope_find(&reader->aliases, name)) {
        nh_refuse(&reader->parser, place,
                  "the ring does not match the 'nh-mp: variables:' comment");
        return;
    }
    nh_symbol *alias = nh_new_variable(&reader->parser, name, place);
    if (alias)
        alias->value->variable = reader->reading->declared[position]->value->variable;
}

void nh_declare_variable(nh_reader *reader, const char *name, nh_place place)
{
    nh_parser *parser = &reader->parser;
    nh_reading *reading = reader->reading;
    if (parser->scope == &reader->aliases) {
        declare_alias(reader, name, place);
        return;
    }
    nh_symbol *symbol = reading->forced ? nh_scope_find_variable(parser->scope, name)
                                        : nh_scope_find(parser->scope, name);
    if (!symbol && reading->forced)
        nh_refuse(parser, place, "the variable '%s' is missing from --vars; add it there", name);
    else if (!symbol)
        symbol = nh_new_variable(parser, name, place);
    else if (symbol->declared || symbol->kind != NH_SYMBOL_VARIABLE)
        nh_refuse(parser, place, "'%s' is declared twice; remove one", name);
    if (!symbol || !nh_ok(parser))
        return;
    symbol->declared = true;
    parser->scope->open = false;
    NH_GROW(reading->declared, reading->declared_capacity, reading->declared_count + 1);
    reading->declared[reading->declared_count++] = symbol;
}

void nh_undeclare(nh_reader *reader)
{
    nh_reading *reading = reader->reading;
    for (; reading->declared_count > 0; reading->declared_count--)
        reading->declared[reading->declared_count - 1]->declared = false;
}

/* A number, or the name of one. */
static bool scan_bound(nh_parser *parser, slong *bound)
{
    nh_skip_spaces(parser);
    if (nh_scan_count(parser, bound))
        return true;
    const nh_symbol *symbol =
        nh_scan_word(parser) ? nh_scope_find(parser->scope, parser->name) : NULL;
    const nh_expr *value = symbol ? symbol->value : NULL;
    if (!value || value->kind != NH_EXPR_NUMBER || !fmpz_is_one(fmpq_denref(value->value)) ||
        fmpz_bits(fmpq_numref(value->value)) > 29 || fmpq_sgn(value->value) < 0)
        return nh_refuse(parser, nh_here(parser), "an index must be a whole number; write it out");
    *bound = fmpz_get_si(fmpq_numref(value->value));
    return true;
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
    const nh_symbol *bound = lowered ? nh_scope_find(parser->scope, lowered + 1) : NULL;
    if (bound && bound->value && bound->value->kind == NH_EXPR_NUMBER &&
        fmpq_height_bits(bound->value->value) < 30 &&
        fmpz_is_one(fmpq_denref(bound->value->value))) {
        stem = lowered + 1 - text;
        name->first[0] = fmpz_get_si(fmpq_numref(bound->value->value));
    } else if (stem < name->skeleton.length) {
        name->first[0] = strtol(text + stem, NULL, 10);
    } else {
        return;
    }
    name->last[name->count++] = name->first[0];
    name->skeleton.length = stem;
    nh_text_add(&name->skeleton, "#");
}

static void declare_pattern(nh_reader *reader, const pattern *name, nh_place place)
{
    slong index[MOST_INDICES];
    memcpy(index, name->first, sizeof index);
    for (bool more = true; more && nh_ok(&reader->parser);) {
        nh_text text = {0};
        int used = 0;
        for (const char *at = nh_text_string(&name->skeleton); *at; at++)
            if (*at == '#')
                nh_text_printf(&text, "%ld", index[used++]);
            else
                nh_text_add_bytes(&text, at, 1);
        if (text.length > NH_MAX_NAME_BYTES)
            nh_refuse(&reader->parser, place, "this name is past the limit of %d bytes",
                      NH_MAX_NAME_BYTES);
        else
            nh_declare_variable(reader, text.data, place);
        nh_text_clear(&text);

        more = false;
        for (int step = 0; step < name->count && !more; step++) {
            const int i = name->by_columns ? step : name->count - 1 - step;
            more = index[i] != name->last[i];
            index[i] = !more ? name->first[i] : index[i] + (index[i] < name->last[i] ? 1 : -1);
        }
    }
}

static void declare_range(nh_reader *reader, pattern *from, pattern *to, nh_place place)
{
    nh_parser *parser = &reader->parser;
    split_off_index(from, parser);
    split_off_index(to, parser);
    const char *first = nh_text_string(&from->skeleton), *last = nh_text_string(&to->skeleton);
    if (from->skeleton.length == 1 && to->skeleton.length == 1 && first[0] <= last[0] &&
        (first[0] >= 'a') == (last[0] >= 'a')) {
        for (char letter[2] = {first[0]}; letter[0] <= last[0]; letter[0]++)
            nh_declare_variable(reader, letter, place);
    } else if (from->count > 0 && strcmp(first, last) == 0) {
        memcpy(from->last, to->first, sizeof from->last);
        declare_pattern(reader, from, place);
    } else {
        nh_refuse(parser, place, "this range is not understood; write the variables out");
    }
}

void nh_declare_item(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    nh_skip_blanks(parser);
    const nh_place place = nh_here(parser);
    pattern from = {0}, to = {0};
    scan_pattern(&from, parser);
    if (nh_accept_any(parser, " , ... , | ... | .. ")) {
        scan_pattern(&to, parser);
        declare_range(reader, &from, &to, place);
    } else {
        declare_pattern(reader, &from, place);
    }
    nh_text_clear(&from.skeleton);
    nh_text_clear(&to.skeleton);
}

/* SymPy's "real=True", MATLAB's "syms x real", and Sage's "x, y over". */
static bool at_closing_word(nh_parser *parser, bool after_comma)
{
    return nh_at_any(parser, "real =|commutative =|complex =") ||
           (!after_comma && nh_at_any(parser, "real|over"));
}

void nh_declare_list(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const bool constant = parser->constant;
    const slong before = parser->scope->nvars + reader->reading->declared_count;
    nh_skip_blanks(parser);
    const bool enclosed = nh_is_one_of(nh_peek(parser, 0), "([{<");
    const nh_bracket bracket = enclosed ? nh_open(parser) : (nh_bracket){0};
    for (int previous = ',';;) {
        nh_skip_blanks(parser);
        const int byte = nh_peek(parser, 0);
        parser->constant |= byte == '\''; /* so that a closing quote is not taken for a prime */
        if (nh_is_one_of(byte, ",'\""))
            nh_advance(parser, 1);
        else if (nh_at_letter(parser, 0) && !at_closing_word(parser, previous == ','))
            nh_declare_item(reader);
        else
            break;
        previous = byte;
    }
    if (enclosed && nh_at_letter(parser, 0)) /* SymPy's assumptions */
        while (!nh_at_line_end(parser) && nh_peek(parser, 0) != bracket.closer)
            nh_advance(parser, 1);
    if (parser->scope->nvars + reader->reading->declared_count == before)
        nh_expected(parser, "the name of a variable");
    if (enclosed)
        nh_close(parser, bracket);
    parser->constant = constant;
}
