/* What other programs print around their values: prompts, headings, constructors and keys. */
#include "read/points/points.h"

#define CONSTRUCTORS                                                                               \
    "array|Array|matrix|Matrix|vector|Vector|point|Point|list|List|tuple|Tuple|Dict|FiniteSet|"    \
    "ComplexF64|ComplexF32|Float64|Float32|BigFloat|Int64|Int|Any|Number"
#define ARROW "\xE2\x86\x92"

bool nh_accept_prompt(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    slong number;
    if (!nh_is_one_of(nh_peek(parser, 0), "sjIOoi>."))
        return false;
    if (nh_accept_any(parser, "sage:|julia>|>>>|>>|>|....:"))
        return true;
    if (nh_accept_any(parser, "In [|Out [") && nh_scan_count(parser, &number) &&
        nh_accept_any(parser, "] :=|] =|] :"))
        return true;
    nh_go(parser, start);
    if (nh_peek(parser, 0) == 'o' && nh_is_digit(nh_peek(parser, 1)) && nh_scan_word(parser) &&
        !nh_scope_find(parser->scope, parser->name) && nh_at(parser, " :") &&
        !nh_at(parser, " :=")) {
        nh_cursor_end_line(&parser->cursor); /* Macaulay2 names the type of what it printed */
        return true;
    }
    nh_go(parser, start);
    return false;
}

bool nh_at_array_heading(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    slong size;
    const bool heading =
        nh_scan_count(parser, &size) &&
        (nh_accept(parser, "-element") || (nh_accept(parser, "*") && nh_scan_count(parser, &size) &&
                                           nh_at_any(parser, " Matrix{| Array{")));
    nh_go(parser, start);
    return heading;
}

void nh_skip_constructors(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (!nh_at_letter(parser, 0))
        return;
    nh_accept_any(parser, "np.|numpy.");
    nh_scan_word(parser);
    const bool known = nh_is_among(parser->name, CONSTRUCTORS);
    const bool number = nh_is_function(parser->name);
    bool typed = false;
    if (nh_peek(parser, 0) == '{' &&
        nh_is_among(parser->name, "Vector|Array|Complex|Dict|Rational"))
        typed = nh_skip_group(parser, NULL); /* Julia's Complex{BigFloat}[...] */
    nh_skip_spaces(parser);
    if (!(known || typed) || !nh_is_one_of(nh_peek(parser, 0), number ? "[" : "([{"))
        nh_go(parser, start);
}

bool nh_at_point_list(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    nh_skip_constructors(parser);
    const nh_place bracket = nh_here(parser);
    bool list = bracket.offset > start.offset || nh_is_one_of(nh_peek(parser, 0), "[{");
    /* (1+2j) is a number, but (1, 2), (x = 1) and ((1, 2)) are lists. */
    for (int depth = 0; !list && depth < 4 && nh_accept(parser, "( "); depth++)
        list = nh_is_one_of(nh_peek(parser, 0), "[{") || nh_accept_key(parser) != NH_SIGN_NONE;
    nh_go(parser, bracket);
    for (slong ahead = 0, depth = 0, calls = 0; !list && nh_peek(parser, 0) == '('; ahead++) {
        const int byte = nh_peek(parser, ahead);
        const bool call = calls > 0 || nh_is_ascii_letter(nh_peek(parser, ahead - 1)) ||
                          nh_is_digit(nh_peek(parser, ahead - 1));
        if (nh_is_one_of(byte, "([{")) {
            depth++;
            calls += call && ahead > 0;
        } else if (nh_is_one_of(byte, ")]}")) {
            depth--;
            calls -= calls > 0;
        }
        list = nh_is_one_of(byte, ",;") && calls == 0;
        if (depth == 0 || depth > NH_MAX_BRACKETS || byte == NH_END)
            break;
    }
    nh_go(parser, start);
    return list;
}

nh_key_sign nh_accept_key(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const bool constant = parser->constant;
    parser->constant = true;
    const bool quoted = nh_accept_any(parser, "'|\"");
    const bool named = nh_scan_name(parser) && (!quoted || nh_accept_any(parser, "'|\""));
    const int sign = named ? nh_accept_any(parser, " ->| =>| " ARROW "| ==| :=| =| :") : 0;
    parser->constant = constant;
    if (!sign)
        nh_go(parser, start);
    return !sign ? NH_SIGN_NONE : sign >= 4 && sign <= 6 ? NH_SIGN_EQUALS : NH_SIGN_RULE;
}

/* Whether nothing but numbers stands between here and the closing bracket. */
static bool only_numbers(nh_parser *parser)
{
    parser->spaced = true;
    for (slong count = 0; count <= NH_MAX_READ_VARIABLES && nh_ok(parser); count++) {
        if (nh_is_one_of(nh_peek(parser, 0), ")]}"))
            return true;
        nh_expr_free(nh_parse_expression(parser));
        nh_skip_blanks(parser);
        nh_accept_any(parser, ",|;");
        nh_skip_blanks(parser);
    }
    return nh_ok(parser);
}

bool nh_at_points(nh_parser *parser)
{
    if (!nh_ok(parser))
        return false;
    const nh_parser saved = *parser;
    int openers = 0;
    parser->multiline = parser->constant = true;
    for (; openers < 8 && nh_at_point_list(parser); openers++) {
        nh_skip_constructors(parser);
        nh_advance(parser, 1);
        nh_skip_blanks(parser);
    }
    bool points = false;
    if (openers > 0) {
        const nh_key_sign sign = nh_accept_key(parser);
        /* Maple writes both a system and a point as a set of equations. */
        points = sign == NH_SIGN_NONE
                     ? only_numbers(parser)
                     : sign == NH_SIGN_RULE || parser->script->has_system || openers > 1;
    }
    nh_forgive(parser);
    nh_go(parser, saved.cursor.at);
    parser->multiline = saved.multiline;
    parser->constant = saved.constant;
    parser->spaced = saved.spaced;
    parser->nodes = saved.nodes;
    return points;
}
