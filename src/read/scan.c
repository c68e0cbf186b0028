#include "read/scan.h"

#include "read/decode.h"

#define SPREADSHEET_ERRORS "#DIV/0!|#N/A|#NAME?|#NULL!|#NUM!|#REF!|#VALUE!"

void nh_parser_init(nh_parser *parser, nh_env *env, const nh_source *source, nh_scope *scope,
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

bool nh_forgive(nh_parser *parser)
{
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
    if (nh_at_any(parser, SPREADSHEET_ERRORS))
        return "; the spreadsheet has an error in this cell";
    if (code == 0xB1)
        return "; write each sign as a case of its own";
    if (code == '\\')
        return "; LaTeX commands are not read, so write the formula in plain text";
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

slong nh_past_spaces(nh_parser *parser, slong ahead)
{
    while (nh_peek(parser, ahead) == ' ' || nh_peek(parser, ahead) == '\t')
        ahead++;
    return ahead;
}

bool nh_skip_spaces(nh_parser *parser)
{
    const slong count = nh_past_spaces(parser, 0);
    nh_advance(parser, count);
    return count > 0;
}

static bool after_entry(nh_parser *parser)
{
    slong back = -1;
    while (nh_is_one_of(nh_peek(parser, back), " \t"))
        back--;
    return nh_peek(parser, back) == NH_END || nh_is_one_of(nh_peek(parser, back), "\n;,");
}

/* Plain text may carry any system's comments, but 1//2 is Julia's fraction, x % 2 a remainder and
 * x--1 a difference. */
static bool at_foreign_comment(nh_parser *parser)
{
    if (nh_at(parser, "--"))
        return nh_is_one_of(nh_peek(parser, 2), " \t\n-") && after_entry(parser);
    if (nh_at_any(parser, "%i|%pi") || !nh_at_any(parser, "//|%"))
        return false;
    const int next = nh_peek(parser, nh_past_spaces(parser, nh_peek(parser, 0) == '/' ? 2 : 1));
    return after_entry(parser) || !(nh_is_digit(next) || next == '(');
}

static bool at_line_comment(nh_parser *parser)
{
    if (nh_peek(parser, 0) == '`') /* a Markdown fence */
        return nh_here(parser).column == 1 && nh_at(parser, "```");
    if (parser->constant && nh_at_any(parser, SPREADSHEET_ERRORS))
        return false;
    switch (parser->syntax) {
    case NH_SYNTAX_SINGULAR:
        return nh_at(parser, "//");
    case NH_SYNTAX_M2:
        return nh_at(parser, "--");
    case NH_SYNTAX_M2_SHORT:
        return false;
    case NH_SYNTAX_BERTINI:
        return nh_at_any(parser, "%|#");
    default:
        return nh_peek(parser, 0) == '#' || at_foreign_comment(parser);
    }
}

static bool skip_block_comment(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const char *close = NULL;
    if (nh_peek(parser, 1) != '*')
        return false;
    if (nh_peek(parser, 0) == '/')
        close = "*/";
    else if (nh_peek(parser, 0) == '(' && parser->syntax == NH_SYNTAX_PLAIN)
        close = "*)";
    else if (nh_peek(parser, 0) == '-' && parser->syntax == NH_SYNTAX_M2)
        close = "*-";
    if (!close)
        return false;
    for (nh_advance(parser, 2); !nh_accept(parser, close); nh_advance(parser, 1))
        if (nh_peek(parser, 0) == NH_END)
            return nh_refuse(parser, start, "this comment is never closed; end it with %s", close);
    return true;
}

/* A backslash, or MATLAB's dots, at the end of a line. */
static bool skip_continuation(nh_parser *parser)
{
    const bool dots = nh_at(parser, "...") && !parser->constant;
    if (!dots && nh_peek(parser, 0) != '\\')
        return false;
    const slong end = nh_past_spaces(parser, dots ? 3 : 1);
    if (nh_peek(parser, end) != '\n')
        return false;
    nh_advance(parser, end + 1);
    return true;
}

static bool skip_comment(nh_parser *parser)
{
    if (!at_line_comment(parser))
        return skip_block_comment(parser) || skip_continuation(parser);
    nh_cursor_end_line(&parser->cursor);
    return true;
}

bool nh_skip_blanks(nh_parser *parser)
{
    const slong start = nh_here(parser).offset;
    for (;;) {
        const int byte = nh_peek(parser, 0);
        if (byte == ' ' || byte == '\t' || (byte == '\n' && parser->multiline))
            nh_advance(parser, 1);
        else if (!nh_is_one_of(byte, "#%/-(\\.`") || !skip_comment(parser))
            break;
    }
    return nh_here(parser).offset != start;
}

bool nh_skip_lines(nh_parser *parser)
{
    const bool multiline = parser->multiline;
    parser->multiline = true;
    const bool moved = nh_skip_blanks(parser);
    parser->multiline = multiline;
    return moved;
}

void nh_next_line(nh_parser *parser)
{
    nh_cursor_end_line(&parser->cursor);
    nh_advance(parser, 1);
}

bool nh_line_is_of(nh_parser *parser, const char *set)
{
    const nh_place start = nh_here(parser);
    const bool multiline = parser->multiline;
    parser->multiline = false;
    for (nh_skip_blanks(parser); nh_is_one_of(nh_peek(parser, 0), set); nh_skip_blanks(parser))
        nh_advance(parser, 1);
    const bool only = nh_at_line_end(parser);
    parser->multiline = multiline;
    nh_go(parser, start);
    return only;
}

void nh_skip_string(nh_parser *parser)
{
    const int quote = nh_peek(parser, 0);
    nh_advance(parser, 1);
    for (int byte; (byte = nh_peek(parser, 0)) != NH_END;) {
        nh_advance(parser, byte == '\\' ? 2 : 1);
        if (byte == quote)
            return;
    }
}

bool nh_skip_group(nh_parser *parser, bool *commas)
{
    slong depth = 0;
    bool comma = false;
    do {
        const int byte = nh_peek(parser, 0);
        if (byte == NH_END || depth > NH_MAX_BRACKETS)
            break;
        depth += nh_is_one_of(byte, "([{") - nh_is_one_of(byte, ")]}");
        comma |= byte == ',' && depth == 1;
        nh_advance(parser, 1);
        nh_skip_blanks(parser);
    } while (depth > 0);
    if (commas)
        *commas = comma;
    return depth == 0;
}
