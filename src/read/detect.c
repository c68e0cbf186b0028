/* Which format a text is in, by its content. */
#include "read/points.h"

enum { MOST_LINES = 2000 };

bool nh_text_has(nh_parser *parser, const char *set)
{
    const nh_place start = nh_here(parser);
    for (nh_skip_lines(parser);
         nh_peek(parser, 0) != NH_END && !nh_is_one_of(nh_peek(parser, 0), set);
         nh_skip_lines(parser))
        nh_advance(parser, 1);
    const bool found = nh_peek(parser, 0) != NH_END;
    nh_go(parser, start);
    return found;
}

/* One or two counts, and then polynomials that end with semicolons, or a solution list. */
static bool at_phc(nh_parser *parser)
{
    slong count;
    if (!nh_scan_count(parser, &count))
        return false;
    nh_skip_spaces(parser);
    nh_scan_count(parser, &count);
    if (!nh_line_is_of(parser, ""))
        return false;
    nh_skip_lines(parser);
    return nh_at_any(parser, "=====|solution") || nh_text_has(parser, ";");
}

/* A count, perhaps a path's number, and then a real and an imaginary part. */
static bool at_bertini_list(nh_parser *parser)
{
    int counts = 0;
    for (; counts < 2 && nh_at_number(parser) && nh_line_is_of(parser, "0123456789"); counts++) {
        nh_next_line(parser);
        nh_skip_lines(parser);
    }
    nh_expr *pair = counts > 0 && nh_ok(parser) ? nh_parse_real_pair(parser) : NULL;
    const bool found = pair && nh_line_is_of(parser, ";");
    nh_expr_free(pair);
    if (counts > 0)
        nh_forgive(parser);
    return found;
}

/* Names, then a lone number, then more. */
static bool at_msolve(nh_parser *parser)
{
    slong names = 0;
    for (; nh_scan_name(parser); names++)
        if (!nh_accept(parser, " , "))
            break;
    if (!nh_line_is_of(parser, ";") || (names == 0 && nh_here(parser).column == 1))
        return false;
    nh_next_line(parser);
    nh_skip_lines(parser);
    if (!nh_at_number(parser) || !nh_line_is_of(parser, "0123456789,;"))
        return false;
    nh_next_line(parser);
    nh_skip_lines(parser);
    return nh_peek(parser, 0) != NH_END;
}

static bool at_m2_ring(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (!nh_scan_word(parser) || !nh_accept_any(parser, " = | := "))
        nh_go(parser, start);
    nh_accept(parser, "( ");
    if (nh_at_any(parser,
                  "toField|ZZ /|GF (|frac (|ideal \"|ideal map|ideal matrix|matrix {|needsPackage"))
        return true;
    return nh_scan_word(parser) && strlen(parser->name) >= 2 &&
           (parser->name[2] == '\0' || parser->name[2] == '_') &&
           (parser->name[2] = '\0', nh_is_among(parser->name, "QQ|RR|CC|ZZ")) &&
           nh_accept_any(parser, " [ | { ") && nh_at_letter(parser, 0);
}

/* Sets *format if the statement here belongs to one format alone. */
static bool settles(nh_parser *parser, nh_format *format)
{
    const nh_place start = nh_here(parser);
    *format = NH_FORMAT_PLAIN;
    if (nh_accept_keyword(parser) != NH_KEY_NONE)
        return true;
    *format = NH_FORMAT_BERTINI;
    if (nh_at_any(parser, "variable_group|hom_variable_group|pathvariable") ||
        (nh_accept_any(parser, "CONFIG|INPUT") && nh_line_is_of(parser, "")))
        return true;
    nh_go(parser, start);
    *format = NH_FORMAT_SINGULAR;
    nh_accept(parser, "> ");
    if (nh_at(parser, "LIB \"") ||
        (nh_accept_any(parser, "ring |ideal |poly ") && nh_peek(parser, -1) <= ' ' &&
         nh_scan_name(parser) && nh_at_any(parser, " =| ;")))
        return true;
    nh_go(parser, start);
    *format = NH_FORMAT_M2;
    const bool found = at_m2_ring(parser);
    nh_go(parser, start);
    return found;
}

static nh_format detect(nh_parser *parser)
{
    nh_skip_lines(parser);
    const nh_place start = nh_here(parser);
    if (nh_at(parser, "Number of variables :"))
        return NH_FORMAT_BERTINI;
    if (nh_at(parser, "THE SOLUTIONS"))
        nh_refuse(parser, start, NH_ONLY_POINTS);
    if (at_bertini_list(parser))
        nh_refuse(parser, start, NH_ONLY_POINTS);
    nh_go(parser, start);
    if (at_phc(parser))
        return NH_FORMAT_PHC;
    nh_go(parser, start);
    if (at_msolve(parser))
        return NH_FORMAT_MSOLVE;
    nh_go(parser, start);
    const bool printed = nh_accept_entry_label(parser) && nh_peek(parser, 0) != ' ';
    nh_go(parser, start);
    nh_format format;
    for (; nh_peek(parser, 0) != NH_END && nh_here(parser).line - start.line < MOST_LINES;
         nh_skip_lines(parser)) {
        if (settles(parser, &format))
            return format;
        while (!nh_at_line_end(parser) && !nh_accept(parser, ";"))
            if (!nh_skip_blanks(parser))
                nh_advance(parser, 1);
    }
    nh_go(parser, start);
    return printed ? NH_FORMAT_SINGULAR : nh_is_m2_screen(parser) ? NH_FORMAT_M2 : NH_FORMAT_PLAIN;
}

nh_format nh_detect_format(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (nh_at(parser, "%%MatrixMarket"))
        nh_refuse(parser, start, "this is a Matrix Market file; it is read by 'nh-mp svd'");
    const nh_format format = detect(parser);
    nh_go(parser, start);
    return format;
}
