/* Sums, products and powers, by recursive descent. */
#include "read/parse.h"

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

nh_expr *nh_node(nh_parser *parser, nh_expr_kind kind, nh_place place)
{
    nh_charge(parser, 1);
    return nh_expr_new(kind, parser->cursor.source->name, place.line, place.column);
}

nh_expr *nh_integer_node(nh_parser *parser, slong value, nh_place place)
{
    nh_expr *number = nh_node(parser, NH_EXPR_NUMBER, place);
    fmpq_set_si(number->value, value, 1);
    return number;
}

nh_expr *nh_attach(nh_parser *parser, nh_expr *expr, nh_expr *argument)
{
    if (expr && argument && argument->depth >= NH_MAX_EXPR_DEPTH)
        nh_refuse_at(parser, expr, "operations and definitions nest past the limit of %d levels",
                     NH_MAX_EXPR_DEPTH);
    if (expr && argument && argument->references > 1 && expr->count % 2 == 1)
        nh_charge(parser, 1); /* a name has no node of its own, and weighs half */
    if (expr && argument && nh_ok(parser))
        return nh_expr_push(expr, argument);
    nh_expr_free(expr);
    nh_expr_free(argument);
    return NULL;
}

nh_expr *nh_unary(nh_parser *parser, nh_expr_kind kind, nh_place place, nh_expr *argument)
{
    return nh_attach(parser, nh_node(parser, kind, place), argument);
}

nh_expr *nh_binary(nh_parser *parser, nh_expr_kind kind, nh_place place, nh_expr *a, nh_expr *b)
{
    return nh_attach(parser, nh_unary(parser, kind, place, a), b);
}

nh_expr *nh_complex(nh_parser *parser, nh_place place, nh_expr *real, nh_expr *imaginary)
{
    nh_expr *unit = nh_node(parser, NH_EXPR_IMAGINARY, place);
    return nh_binary(parser, NH_EXPR_SUM, place, real,
                     nh_binary(parser, NH_EXPR_PRODUCT, place, imaginary, unit));
}

nh_bracket nh_open(nh_parser *parser)
{
    static const char pairs[] = "()[]{}<>";
    const int opener = nh_peek(parser, 0);
    const char *pair = nh_is_one_of(opener, pairs) ? strchr(pairs, opener) : NULL;
    const nh_bracket bracket = {nh_here(parser), parser->multiline, parser->spaced, parser->wraps,
                                (char)(pair ? pair[1] : opener)};
    if (++parser->brackets > NH_MAX_BRACKETS)
        nh_refuse(parser, bracket.place, "brackets nest past the limit of %d levels",
                  NH_MAX_BRACKETS);
    nh_advance(parser, 1);
    parser->multiline = true;
    parser->spaced = false;
    parser->wraps |= opener == '{';
    return bracket;
}

bool nh_close(nh_parser *parser, nh_bracket bracket)
{
    nh_skip_blanks(parser);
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
    parser->brackets--;
    parser->multiline = bracket.multiline;
    parser->spaced = bracket.spaced;
    parser->wraps = bracket.wraps;
    parser->after_integer = false;
    return nh_ok(parser);
}

static nh_expr *parse_bracketed(nh_parser *parser)
{
    const nh_bracket bracket = nh_open(parser);
    nh_expr *inside = nh_ok(parser) ? nh_parse_expression(parser) : NULL;
    if (nh_close(parser, bracket))
        return inside;
    nh_expr_free(inside);
    return NULL;
}

static bool has_short_monomials(const nh_parser *parser)
{
    return parser->syntax == NH_SYNTAX_SINGULAR || parser->syntax == NH_SYNTAX_M2_SHORT;
}

#define RADICAL "\xE2\x88\x9A"

static nh_expr *parse_simple(nh_parser *parser)
{
    const int byte = nh_peek(parser, 0);
    parser->after_integer = false;
    if (byte == '(' || (parser->constant && nh_is_one_of(byte, "'\"")))
        return parse_bracketed(parser);
    if (nh_at_number(parser))
        return nh_parse_literal(parser);
    if (nh_at_letter(parser, 0) || (byte == '%' && nh_at_any(parser, "%i|%pi")))
        return nh_parse_named(parser);
    nh_expected(parser, parser->constant ? "a number" : "a number, a name or '('");
    return NULL;
}

static nh_expr *parse_primary(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    if (nh_accept(parser, RADICAL)) {
        nh_skip_spaces(parser);
        return nh_unary(parser, NH_EXPR_SQRT, place, parse_simple(parser));
    }
    nh_expr *monomial = has_short_monomials(parser) ? nh_parse_short_monomial(parser) : NULL;
    return monomial ? monomial : parse_simple(parser);
}

/* Takes any run of signs, and returns whether they negate. */
static bool accept_signs(nh_parser *parser)
{
    bool negative = false;
    for (nh_skip_lines(parser); nh_is_one_of(nh_peek(parser, 0), "+-"); nh_skip_lines(parser)) {
        negative ^= nh_peek(parser, 0) == '-';
        nh_advance(parser, 1);
    }
    return negative;
}

/* A digit, 10 for the minus sign, or -1. */
static int superscript_here(nh_parser *parser, int *length)
{
    const int code = nh_peek_character(parser, 0, length);
    if (code == 0xB2 || code == 0xB3)
        return code - 0xB0;
    if (code == 0x2070 || (code >= 0x2074 && code <= 0x2079))
        return code - 0x2070;
    return code == 0xB9 ? 1 : code == 0x207B ? 10 : -1;
}

static nh_expr *parse_superscript(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    int length, digit, count = 0;
    const bool negative = superscript_here(parser, &length) == 10;
    slong value = 0;
    nh_advance(parser, negative ? length : 0);
    for (; (digit = superscript_here(parser, &length)) >= 0 && digit < 10 && count < 10; count++) {
        value = 10 * value + digit;
        nh_advance(parser, length);
    }
    if (count == 0 || count == 10)
        nh_refuse(parser, place, "a raised exponent must have from one to nine digits");
    return nh_integer_node(parser, negative ? -value : value, place);
}

static nh_expr *parse_exponent(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    const bool negative = accept_signs(parser);
    nh_expr *exponent = nh_peek(parser, 0) == '{' ? parse_bracketed(parser) : parse_simple(parser);
    return negative ? nh_unary(parser, NH_EXPR_NEGATE, place, exponent) : exponent;
}

/* Skips blanks and takes one of `operators`, or leaves the cursor where it was. */
static int accept_operator(nh_parser *parser, const char *first_bytes, const char *operators,
                           nh_place *place)
{
    const nh_place start = nh_here(parser);
    nh_skip_blanks(parser);
    *place = nh_here(parser);
    const int found =
        nh_is_one_of(nh_peek(parser, 0), first_bytes) ? nh_accept_any(parser, operators) : 0;
    if (!found)
        nh_go(parser, start);
    return found;
}

static void mark_phc_trap(nh_parser *parser, nh_place place)
{
    if (parser->syntax == NH_SYNTAX_PHC && parser->phc_trap.line == 0)
        parser->phc_trap = place;
}

static nh_expr *parse_power(nh_parser *parser)
{
    const bool chains = parser->syntax == NH_SYNTAX_SINGULAR || parser->syntax == NH_SYNTAX_M2;
    const bool of_number = nh_at_number(parser);
    nh_expr *base = parse_primary(parser);
    for (int count = 0; base; count++) {
        int length;
        nh_place place = nh_here(parser);
        const bool raised = superscript_here(parser, &length) >= 0;
        const int sign = raised ? 0 : accept_operator(parser, "^*.", "**|^|.^", &place);
        if (!raised && !sign)
            break;
        if (sign == 1 && parser->syntax == NH_SYNTAX_M2)
            nh_refuse(parser, place, "in Macaulay2 ** is a tensor product; write ^ for a power");
        if (count > 0 && !chains)
            nh_refuse(parser, place,
                      "a^b^c is ambiguous, as systems group it differently; add brackets");
        if (of_number)
            mark_phc_trap(parser, place);
        nh_expr *exponent = raised ? parse_superscript(parser) : parse_exponent(parser);
        base = nh_binary(parser, NH_EXPR_POWER, place, base, exponent);
        parser->after_integer = false;
    }
    return base;
}

static nh_expr *parse_signed(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    const bool negative = accept_signs(parser);
    nh_expr *power = parse_power(parser);
    return negative ? nh_unary(parser, NH_EXPR_NEGATE, place, power) : power;
}

/* Whether a factor follows with no sign, as in 2x or 6 x^3 y. If so the cursor is put on it. */
static bool at_adjacent_factor(nh_parser *parser, bool *apart)
{
    const nh_place start = nh_here(parser);
    *apart = nh_skip_blanks(parser);
    const bool factor =
        nh_peek(parser, 0) == '(' || nh_at_letter(parser, 0) || nh_at(parser, RADICAL);
    /* Across lines it is far more often a missing separator than Mathematica's wrapping. */
    const bool near =
        nh_here(parser).line == start.line || (parser->syntax == NH_SYNTAX_PLAIN && parser->wraps);
    if (factor && near && !(*apart && parser->spaced))
        return true;
    nh_go(parser, start);
    return false;
}

static nh_expr *parse_product(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (nh_is_one_of(nh_peek(parser, 0), "eE"))
        mark_phc_trap(parser, start);
    nh_expr *product = parse_power(parser);
    bool alone = true, divided = false, apart;
    while (product) {
        nh_place place;
        nh_expr *factor;
        const int sign = accept_operator(parser, "*/.", "*|.*|//|/|./", &place);
        if (sign == 3 && parser->syntax != NH_SYNTAX_PLAIN)
            nh_refuse(parser, place, "the quotient // is not supported; write / for a fraction");
        if (sign) {
            factor = parse_signed(parser);
            if (sign > 2)
                factor = nh_unary(parser, NH_EXPR_INVERT, place, factor);
        } else if (at_adjacent_factor(parser, &apart)) {
            factor = parse_power(parser);
            if (factor && divided && !apart && !factor->polynomial)
                nh_refuse(parser, place, "a/bc may mean (a/b)*c or a/(b*c); add brackets");
            if (factor && apart && factor->kind == NH_EXPR_NUMBER)
                nh_refuse_at(parser, factor,
                             "this may be a factor or an equation's number; "
                             "write * before it, or remove it");
        } else {
            break;
        }
        divided = sign > 2;
        if (alone)
            product = nh_unary(parser, NH_EXPR_PRODUCT, start, product);
        alone = false;
        product = nh_attach(parser, product, factor);
    }
    return product;
}

static nh_expr *parse_term(nh_parser *parser)
{
    nh_skip_lines(parser);
    const nh_place place = nh_here(parser);
    if (parser->syntax == NH_SYNTAX_PLAIN && nh_at(parser, "--") && nh_peek(parser, 2) == ' ')
        nh_refuse(parser, place, "-- may be two signs or a comment; write + or #");
    const bool negative = accept_signs(parser);
    nh_expr *product = parse_product(parser);
    return negative ? nh_unary(parser, NH_EXPR_NEGATE, place, product) : product;
}

/* NumPy pads inside a number: "1.  +0.j". */
static bool at_numpy_imaginary_part(nh_parser *parser)
{
    slong ahead = 1;
    while (nh_is_one_of(nh_peek(parser, ahead), "0123456789.e") ||
           (nh_is_one_of(nh_peek(parser, ahead), "+-") && nh_peek(parser, ahead - 1) == 'e'))
        ahead++;
    return nh_peek(parser, ahead) == 'j';
}

/* Whether another term follows. If so the cursor is put on its sign. */
static bool at_next_term(nh_parser *parser, bool second)
{
    const nh_place start = nh_here(parser);
    const bool apart = nh_skip_blanks(parser);
    bool follows = nh_is_one_of(nh_peek(parser, 0), "+-") && !nh_at(parser, "->");
    if (follows && apart && parser->spaced && nh_peek(parser, 1) != ' ')
        follows = second && at_numpy_imaginary_part(parser);
    if (!follows)
        nh_go(parser, start);
    return follows;
}

nh_expr *nh_parse_expression(nh_parser *parser)
{
    nh_skip_blanks(parser);
    const nh_place start = nh_here(parser);
    if (nh_at_line_end(parser)) {
        nh_expected(parser, parser->constant ? "a number" : "a polynomial");
        return NULL;
    }
    nh_expr *sum = parse_term(parser);
    for (bool second = true; sum && at_next_term(parser, second); second = false) {
        if (second)
            sum = nh_unary(parser, NH_EXPR_SUM, start, sum);
        sum = nh_attach(parser, sum, parse_term(parser));
    }
    if (nh_ok(parser))
        return sum;
    nh_expr_free(sum);
    return NULL;
}

nh_expr *nh_parse_equation(nh_parser *parser)
{
    nh_expr *left = nh_parse_expression(parser);
    nh_place place;
    if (!left || !accept_operator(parser, "=", "==|=", &place))
        return left;
    nh_skip_lines(parser);
    nh_expr *right = nh_parse_expression(parser);
    if (right && right->kind == NH_EXPR_NUMBER && fmpq_is_zero(right->value)) {
        nh_expr_free(right);
        return left;
    }
    return nh_binary(parser, NH_EXPR_SUM, place, left,
                     nh_unary(parser, NH_EXPR_NEGATE, place, right));
}

nh_expr *nh_parse_real(nh_parser *parser)
{
    nh_skip_spaces(parser);
    const bool negative = nh_accept_any(parser, "-|+") == 1;
    if (!nh_at_number(parser)) {
        nh_expected(parser, "a finite number");
        return NULL;
    }
    nh_expr *number = nh_parse_literal(parser);
    if (number && negative)
        fmpq_neg(number->value, number->value);
    return number;
}
