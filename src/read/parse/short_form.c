/* Monomials with no signs in them. In Singular 3/4x2y is one token, so a power after it raises all
 * of it; in Macaulay2's strings and matrices a power belongs to the last variable. */
#include "read/parse/parse.h"

static slong digits_from(nh_parser *parser, slong ahead)
{
    slong count = 0;
    while (nh_is_digit(nh_peek(parser, ahead + count)))
        count++;
    return count;
}

static bool is_short_factor(const nh_parser *parser, const char *name)
{
    const nh_symbol *binding = nh_find_binding(parser, name);
    if (binding)
        return binding->held.kind == NH_SCALAR && !binding->held.machine_integer &&
               (!binding->held.expr->polynomial ||
                (nh_is_variable(binding->held) &&
                 strcmp(nh_symbol_of(parser, binding->held)->name, name) == 0));
    const nh_symbol *symbol = nh_scope_find(parser->scope, name);
    if (parser->script && parser->script->ring && nh_in(parser, NH_SINGULAR))
        return false;
    if (symbol)
        return symbol->kind == NH_SYMBOL_VARIABLE || (symbol->value && !symbol->value->polynomial);
    if (parser->syntax == NH_M2_SHORT && strcmp(name, "ii") == 0)
        return true;
    return parser->scope->open && name[1] == '\0';
}

/* Takes the longest name that starts here and may be a factor, into parser->name. */
static bool take_factor_name(nh_parser *parser)
{
    const bool singular = parser->syntax == NH_SINGULAR;
    slong length = 0;
    if (!nh_at_letter(parser, 0))
        return false;
    for (; length < (singular ? 1 : 40) && nh_peek(parser, length) > ' '; length++)
        parser->name[length] = (char)nh_peek(parser, length);
    for (; length > 0; length--) {
        parser->name[length] = '\0';
        if (is_short_factor(parser, parser->name))
            break;
    }
    nh_advance(parser, length);
    return length > 0;
}

static bool is_named(const nh_parser *parser, const char *name)
{
    return nh_find_binding(parser, name) ||
           (!(parser->script && parser->script->ring) && nh_scope_find(parser->scope, name));
}

/* Whether all of the word here splits into factors, and has no better reading. */
static bool word_is_short(nh_parser *parser, bool after_coefficient)
{
    const nh_place start = nh_here(parser);
    bool splits = nh_at_letter(parser, 0);
    if (parser->syntax == NH_SINGULAR && nh_scan_word(parser))
        splits = !nh_is_one_of(nh_peek(parser, 0), "([") &&
                 (after_coefficient || !is_named(parser, parser->name));
    nh_go(parser, start);
    while (splits && (nh_at_letter(parser, 0) || nh_peek(parser, 0) == '_')) {
        splits = take_factor_name(parser);
        nh_advance(parser, digits_from(parser, 0));
    }
    nh_go(parser, start);
    return splits;
}

/* Digits alone: in 2e3 the e may be a variable. */
static nh_expr *take_integer(nh_parser *parser)
{
    const slong end = parser->cursor.end;
    parser->cursor.end = nh_here(parser).offset + digits_from(parser, 0);
    nh_expr *integer = nh_parse_literal(parser);
    parser->cursor.end = end;
    return integer;
}

static nh_expr *take_coefficient(nh_parser *parser, bool fraction)
{
    nh_expr *numerator = take_integer(parser);
    if (!fraction || !numerator)
        return numerator;
    const nh_place slash = nh_here(parser);
    nh_advance(parser, 1);
    nh_expr *denominator = take_integer(parser);
    if (denominator && fmpq_is_zero(denominator->value))
        nh_refuse(parser, slash, "division by zero");
    if (denominator && nh_ok(parser)) {
        fmpq_div(numerator->value, numerator->value, denominator->value);
    } else {
        nh_expr_free(numerator);
        numerator = NULL;
    }
    nh_expr_free(denominator);
    return numerator;
}

static nh_expr *take_factor(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    if (!take_factor_name(parser)) {
        nh_expected(parser, "a variable");
        return NULL;
    }
    const nh_value variable = nh_resolve(parser, place);
    nh_expr *base = variable.expr ? nh_expr_share(variable.expr) : NULL;
    if (parser->syntax == NH_M2_SHORT && nh_accept(parser, "^") && !nh_is_digit(nh_peek(parser, 0)))
        nh_expected(parser, "the digits of an exponent");
    if (!nh_is_digit(nh_peek(parser, 0)))
        return base;
    return nh_binary(parser, NH_EXPR_POWER, place, base, take_integer(parser));
}

nh_value nh_try_short_monomial(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    slong length = digits_from(parser, 0);
    const bool fraction =
        length > 0 && nh_peek(parser, length) == '/' && digits_from(parser, length + 1) > 0;
    if (fraction)
        length += 1 + digits_from(parser, length + 1);
    if (nh_peek(parser, length) == '.' && nh_peek(parser, length + 1) != '.')
        return NH_NO_VALUE;
    nh_advance(parser, length);
    const bool letters = word_is_short(parser, length > 0);
    nh_go(parser, start);
    if (!letters)
        return nh_keep(parser, fraction ? take_coefficient(parser, true) : NULL);

    nh_expr *product = nh_node(parser, NH_EXPR_PRODUCT, start);
    if (length > 0)
        product = nh_attach(parser, product, take_coefficient(parser, fraction));
    while (product && nh_at_letter(parser, 0))
        product = nh_attach(parser, product, take_factor(parser));
    parser->after_integer = false;
    return nh_keep(parser, product);
}
