/* Brackets, strings and the ends of statements: moving about a text without evaluating it. */
#include "read/text/scan.h"

nh_bracket nh_open(nh_parser *parser)
{
    static const char pairs[] = "()[]{}<>";
    const int opener = nh_peek(parser, 0);
    const char *pair = nh_is_one_of(opener, "([{<") ? strchr(pairs, opener) : NULL;
    const nh_bracket bracket = {nh_here(parser), parser->multiline, parser->spaced, parser->wraps,
                                (char)(pair ? pair[1] : opener)};
    nh_enter(parser);
    nh_advance(parser, 1);
    parser->multiline = true;
    parser->spaced = false;
    parser->wraps |= opener == '{';
    return bracket;
}

bool nh_close(nh_parser *parser, nh_bracket bracket)
{
    nh_skip_lines(parser);
    if (nh_peek(parser, 0) == bracket.closer) {
        nh_advance(parser, 1);
    } else if (nh_peek(parser, 0) == NH_END) {
        nh_refuse(parser, bracket.place, "this bracket is never closed; add '%c'", bracket.closer);
    } else if (nh_ok(parser)) {
        char what[80];
        snprintf(what, sizeof what, "'%c' for the bracket at %d:%d", bracket.closer,
                 bracket.place.line, bracket.place.column);
        nh_expected(parser, what);
    }
    nh_leave(parser);
    parser->multiline = bracket.multiline;
    parser->spaced = bracket.spaced;
    parser->wraps = bracket.wraps;
    parser->after_integer = false;
    return nh_ok(parser);
}

nh_visit nh_visit_span(nh_parser *parser, nh_span span)
{
    const nh_visit visit = {parser->cursor, parser->syntax, parser->multiline, parser->spaced,
                            parser->wraps};
    if (span.source != parser->cursor.source)
        nh_cursor_init(&parser->cursor, span.source);
    parser->cursor.at = span.start;
    parser->cursor.end = span.end;
    parser->spaced = false;
    nh_enter(parser);
    nh_spend(parser, span.end - span.start.offset);
    return visit;
}

void nh_return(nh_parser *parser, const nh_visit *visit)
{
    if (visit->cursor.source != parser->cursor.source) {
        nh_cursor_clear(&parser->cursor);
        parser->cursor = visit->cursor;
    }
    parser->cursor.at = visit->cursor.at;
    parser->cursor.end = visit->cursor.end;
    parser->syntax = visit->syntax;
    parser->multiline = visit->multiline;
    parser->spaced = visit->spaced;
    parser->wraps = visit->wraps;
    nh_leave(parser);
}

bool nh_at_string(nh_parser *parser)
{
    const int quote = nh_peek(parser, 0), before = nh_peek(parser, -1);
    if (quote != '\'')
        return quote == '"';
    const bool transposes = nh_is_ascii_letter(before) || nh_is_digit(before) || before > 0x7F ||
                            nh_is_one_of(before, ")]}.'_");
    return nh_in(parser, NH_PYTHONS) ||
           (nh_in(parser, NH_PLAIN | NH_MATLAB | NH_JULIA | NH_MAPLE) && !transposes);
}

nh_span nh_skip_string(nh_parser *parser)
{
    const nh_place opening = nh_here(parser);
    const char byte = (char)nh_peek(parser, 0);
    const bool triple =
        nh_in(parser, NH_SHARED_LISTS) && nh_peek(parser, 1) == byte && nh_peek(parser, 2) == byte;
    const char quote[4] = {byte, (char)(triple ? byte : 0), (char)(triple ? byte : 0)};
    nh_accept(parser, quote);
    const nh_place start = nh_here(parser);
    while (nh_peek(parser, 0) != NH_END && !nh_at(parser, quote))
        nh_advance(parser, nh_peek(parser, 0) == '\\' && !nh_in(parser, NH_MATLAB) ? 2 : 1);
    const nh_span inside = nh_span_from(parser, start);
    if (!nh_accept(parser, quote))
        nh_refuse(parser, opening, "this string is never closed; add %s", quote);
    nh_spend(parser, 1 + (inside.end - start.offset) / 4);
    return inside;
}

static bool in_word(int byte)
{
    return nh_is_ascii_letter(byte) || nh_is_digit(byte) || byte == '_' || byte > 0x7F;
}

static void skip_atom(nh_parser *parser)
{
    if (nh_in(parser, NH_SCRIPTS) && nh_at_string(parser)) {
        nh_skip_string(parser);
        return;
    }
    slong length = 1;
    while (in_word(nh_peek(parser, 0)) && in_word(nh_peek(parser, length)))
        length++;
    nh_advance(parser, length);
    nh_spend(parser, 1 + length / 4);
}

bool nh_skip_group(nh_parser *parser, bool *commas)
{
    slong depth = 0;
    bool comma = false;
    for (int byte; (byte = nh_peek(parser, 0)) != NH_END && depth <= NH_MAX_BRACKETS;) {
        depth += nh_is_one_of(byte, "([{") - nh_is_one_of(byte, ")]}");
        comma |= byte == ',' && depth == 1;
        skip_atom(parser);
        if (depth <= 0)
            break;
        nh_skip_blanks(parser);
    }
    if (commas)
        *commas = comma;
    return depth == 0;
}

void nh_skip_token(nh_parser *parser)
{
    if (nh_is_one_of(nh_peek(parser, 0), "([{"))
        nh_skip_group(parser, NULL);
    else if (nh_accept_any(parser, "==|<=|>=|!=|~=|=>|:=|::|&&") == 0 &&
             !(nh_in(parser, NH_MAPLE) && nh_accept(parser, ":-")))
        skip_atom(parser);
}

bool nh_at_statement_end(nh_parser *parser)
{
    const int byte = nh_peek(parser, 0);
    if (byte == ':')
        return nh_in(parser, NH_MAPLE) && !nh_is_one_of(nh_peek(parser, 1), "=:-");
    return byte == NH_END || byte == '\n' || byte == ';' ||
           (byte == ',' && nh_in(parser, NH_MATLAB));
}

/* Whether the token here needs another after it, which may then stand on the next line. */
static bool at_infix(nh_parser *parser)
{
    if (nh_in(parser, NH_PYTHONS | NH_MATLAB))
        return false;
    if (nh_in(parser, NH_M2) && nh_at_letter(parser, 0))
        return nh_at_word(parser, "then|else|do|list");
    return (nh_is_one_of(nh_peek(parser, 0), "+-*/^=,|>@") || nh_at_any(parser, ":=|&&")) &&
           nh_peek(parser, -1) != '_';
}

bool nh_skip_until(nh_parser *parser, const char *signs, const char *words)
{
    for (nh_skip_blanks(parser);; nh_skip_blanks(parser)) {
        if (signs && !nh_at_any(parser, "==|=>|&&") && nh_at_any(parser, signs))
            return true;
        if (words && nh_at_word(parser, words))
            return true;
        if (nh_at_statement_end(parser) || nh_is_one_of(nh_peek(parser, 0), ")]}"))
            return false;
        const bool infix = at_infix(parser);
        nh_skip_token(parser);
        if (infix)
            nh_skip_lines(parser);
    }
}
