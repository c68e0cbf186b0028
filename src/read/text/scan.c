#include "read/text/scan.h"

#include "read/text/decode.h"

void nh_parser_init(nh_parser *parser, nh_env *env, const nh_source *source, struct nh_scope *scope,
                    nh_syntax syntax)
{
    *parser = (nh_parser){.env = env, .scope = scope, .syntax = syntax};
    nh_cursor_init(&parser->cursor, source);
}

nh_status nh_parser_finish(nh_parser *parser)
{
    nh_cursor_clear(&parser->cursor);
    if (parser->cursor.broken)
        return nh_fail(parser->env, NH_EIO, "%s: the file changed while it was read",
                       parser->cursor.source->name);
    return parser->status;
}

static void NH_PRINTF(5, 0) refuse(nh_parser *parser, const char *source, int line, int column,
                                   const char *format, va_list arguments)
{
    if (!nh_ok(parser))
        return;
    nh_text cause = {0};
    nh_text_vprintf(&cause, format, arguments);
    parser->status = nh_fail(parser->env, NH_EINPUT, "%s:%d:%d: %s", source, line, column,
                             nh_text_string(&cause));
    nh_text_clear(&cause);
}

bool nh_refuse(nh_parser *parser, nh_place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    refuse(parser, parser->cursor.source->name, place.line, place.column, format, arguments);
    va_end(arguments);
    return false;
}

bool nh_refuse_at(nh_parser *parser, const nh_expr *expr, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    refuse(parser, expr->source, expr->line, expr->column, format, arguments);
    va_end(arguments);
    return false;
}

bool nh_refuse_in(nh_parser *parser, nh_span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    refuse(parser, span.source->name, span.start.line, span.start.column, format, arguments);
    va_end(arguments);
    return false;
}

bool nh_charge(nh_parser *parser, slong weight)
{
    const slong before = parser->nodes;
    parser->nodes += weight;
    if (parser->nodes > NH_MAX_NODES)
        return nh_refuse(parser, nh_here(parser),
                         "the input is past the limit of %d numbers and operations", NH_MAX_NODES);
    if (nh_ok(parser) && before >> 14 != parser->nodes >> 14)
        parser->status = nh_env_check(parser->env);
    return nh_ok(parser);
}

bool nh_spend(nh_parser *parser, slong steps)
{
    const slong before = parser->effort;
    parser->effort += steps;
    if (parser->script && parser->effort > NH_MAX_EFFORT)
        return nh_refuse(parser, nh_here(parser), "evaluating this is past the limit of %d steps",
                         NH_MAX_EFFORT);
    if (nh_ok(parser) && before >> 16 != parser->effort >> 16)
        parser->status = nh_env_check(parser->env);
    return nh_ok(parser);
}

bool nh_enter(nh_parser *parser)
{
    if (++parser->brackets > NH_MAX_BRACKETS)
        nh_refuse(parser, nh_here(parser), "calls and brackets nest past the limit of %d levels",
                  NH_MAX_BRACKETS);
    return nh_spend(parser, 1);
}

bool nh_forgive(nh_parser *parser)
{
    parser->malformed = false;
    if (parser->status == NH_EINPUT)
        parser->status = NH_OK;
    return nh_ok(parser);
}

static const char *hint_for(nh_parser *parser, int code)
{
    if (code == 0x2026 || code == 0x22EE || code == 0x22EF || nh_at(parser, "..."))
        return "; the display was abbreviated, so print it in full";
    if (code == ',' && nh_is_digit(nh_peek(parser, -1)) && nh_is_digit(nh_peek(parser, 1)))
        return "; if this is a decimal comma, write a decimal point";
    if (nh_is_one_of(code, "<>") || nh_at(parser, "!=") || (code >= 0x2260 && code <= 0x2265))
        return "; inequalities are not supported";
    if (nh_at_any(parser, NH_SPREADSHEET_ERRORS))
        return "; the spreadsheet has an error in this cell";
    if (code == 0xB1)
        return "; write each sign as a case of its own";
    if (code == '\\')
        return "; if this is LaTeX, give --from latex";
    if (nh_is_digit(code))
        return "; is an operator or a comma missing?";
    return "";
}

bool nh_expected(nh_parser *parser, const char *what)
{
    int length;
    const int code = nh_peek_character(parser, 0, &length);
    const nh_place place = nh_here(parser);
    const char *hint = hint_for(parser, code);
    nh_text found = {0};
    parser->malformed |= nh_ok(parser);
    if (code == NH_END || code == '\n') {
        const bool whole = code == NH_END && place.offset == parser->cursor.source->size;
        nh_text_add(&found, whole ? "the end of the input" : "nothing more");
    } else if (nh_scan_word(parser)) {
        nh_text_printf(&found, "'%s'", parser->name);
    } else if (code < ' ' || (code >= 0x7F && code < 0xA1)) {
        nh_text_printf(&found, "the control character U+%04X", (unsigned)code);
    } else {
        nh_text_add(&found, "'");
        nh_text_add_character(&found, code);
        nh_text_add(&found, "'");
        if (code > 0x7F)
            nh_text_printf(&found, " (U+%04X)", (unsigned)code);
    }
    nh_refuse(parser, place, "expected %s, but found %s%s", what, found.data, hint);
    nh_text_clear(&found);
    return false;
}

int nh_peek_character(nh_parser *parser, slong ahead, int *length)
{
    int code = nh_peek(parser, ahead);
    *length = 1 + (code >= 0xC0) + (code >= 0xE0) + (code >= 0xF0);
    if (*length > 1)
        code &= 0xFF >> (*length + 1);
    for (int i = 1; i < *length; i++)
        code = code << 6 | (nh_peek(parser, ahead + i) & 0x3F);
    return code;
}

/* Latin, Greek, Cyrillic, and the scripts of China and Japan. */
static bool is_letter(int code)
{
    if (code < 0x80)
        return nh_is_ascii_letter(code);
    return (code >= 0xC0 && code <= 0x24F) || (code >= 0x391 && code <= 0x3F5) ||
           (code >= 0x400 && code <= 0x481) || code == 0x2113 || (code >= 0x3041 && code <= 0x9FFF);
}

bool nh_at_letter(nh_parser *parser, slong ahead)
{
    int length;
    return is_letter(nh_peek_character(parser, ahead, &length));
}

bool nh_at_number(nh_parser *parser)
{
    return nh_is_digit(nh_peek(parser, nh_peek(parser, 0) == '.'));
}
