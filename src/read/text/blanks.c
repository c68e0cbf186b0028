/* Spaces, line ends and comments. */
#include "read/text/scan.h"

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

static bool follows(nh_parser *parser, const char *set)
{
    slong back = -1;
    while (nh_is_one_of(nh_peek(parser, back), " \t"))
        back--;
    return nh_peek(parser, back) == NH_END || nh_is_one_of(nh_peek(parser, back), set);
}

/* Plain text may carry any system's comments, but 1//2 is Julia's fraction, x % 2 a remainder and
 * x--1 a difference. */
static bool at_foreign_comment(nh_parser *parser)
{
    if (nh_at(parser, "--"))
        return nh_is_one_of(nh_peek(parser, 2), " \t\n-") && follows(parser, "\n;,");
    if (nh_at_any(parser, "%i|%pi") || !nh_at_any(parser, "//|%"))
        return false;
    const int next = nh_peek(parser, nh_past_spaces(parser, nh_peek(parser, 0) == '/' ? 2 : 1));
    return follows(parser, "\n;,") || !(nh_is_digit(next) || next == '(');
}

/* A line of words after another language's mark. */
static bool at_heading(nh_parser *parser)
{
    const slong mark = nh_at_any(parser, "//|--|##") ? 2 : nh_at_any(parser, "#|%") != 0;
    return mark > 0 && nh_here(parser).column == 1 && nh_peek(parser, mark) == ' ' &&
           nh_at_letter(parser, mark + 1) && nh_at_letter(parser, mark + 2) &&
           !(nh_in(parser, NH_MATHEMATICA) && nh_peek(parser, 0) == '/');
}

static bool at_line_comment(nh_parser *parser)
{
    if (nh_peek(parser, 0) == '`') /* a Markdown fence */
        return nh_here(parser).column == 1 && nh_at(parser, "```");
    if (parser->constant && nh_at_any(parser, NH_SPREADSHEET_ERRORS))
        return false;
    if (nh_in(parser, NH_PLAIN | NH_PHC | NH_MSOLVE))
        return nh_peek(parser, 0) == '#' || at_foreign_comment(parser);
    const char *marks = nh_language_of(parser->syntax)->comment;
    return (marks && nh_at_any(parser, marks)) || (nh_in(parser, NH_SCRIPTS) && at_heading(parser));
}

static bool skip_block_comment(nh_parser *parser)
{
    if (!nh_is_one_of(nh_peek(parser, 1), "*={"))
        return false;
    const nh_place start = nh_here(parser);
    const nh_language *language =
        nh_language_of(nh_in(parser, NH_PLAIN) ? NH_MATHEMATICA : parser->syntax);
    const bool own = language->opener && nh_at(parser, language->opener);
    if (own ? nh_in(parser, NH_MATLAB) && nh_peek(parser, nh_past_spaces(parser, 2)) != '\n'
            : !nh_at(parser, "/*"))
        return false;
    const char *closer = own ? language->closer : "*/";
    const bool nests = own && nh_in(parser, NH_SYMBOLIC | NH_JULIA | NH_MATLAB);
    nh_advance(parser, 2);
    for (slong depth = 1; depth > 0;) {
        if (nh_peek(parser, 0) == NH_END)
            return nh_refuse(parser, start, "this comment is never closed; end it with %s", closer);
        if (nh_accept(parser, closer))
            depth--;
        else if (nests && nh_accept(parser, language->opener))
            depth++;
        else
            nh_advance(parser, 1);
    }
    return true;
}

/* A backslash, or MATLAB's dots, at the end of a line. */
static bool skip_continuation(nh_parser *parser)
{
    const bool dots = nh_at(parser, "...") && !parser->constant && !nh_in(parser, NH_SHARED_LISTS);
    if (dots && nh_in(parser, NH_MATLAB)) {
        nh_next_line(parser);
        return true;
    }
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
    if (skip_block_comment(parser))
        return true;
    if (!at_line_comment(parser))
        return skip_continuation(parser);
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
    const slong passed = nh_here(parser).offset - start;
    parser->effort += passed / 4;
    return passed > 0;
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
