/* Sums, products and powers, by recursive descent. */
#include "read/parse/parse.h"

#define RADICAL "\xE2\x88\x9A"

static nh_value parse_bracketed(nh_parser *parser)
{
    const nh_bracket bracket = nh_open(parser);
    const nh_value inside = nh_ok(parser) ? nh_parse_sum(parser) : NH_NO_VALUE;
    return nh_close(parser, bracket) ? inside : NH_NO_VALUE;
}

/* In plain text a bracket nearly always holds a sum, which needs no list and little of the stack.
 * Returns NH_NOTHING, without moving, if it holds more. */
static nh_value try_bracketed_sum(nh_parser *parser)
{
    const nh_bracket bracket = nh_open(parser);
    const nh_value inside = nh_ok(parser) ? nh_parse_sum(parser) : NH_NO_VALUE;
    nh_skip_lines(parser);
    if (!nh_is_one_of(nh_peek(parser, 0), ",;="))
        return nh_close(parser, bracket) ? inside : NH_NO_VALUE;
    nh_go(parser, bracket.place);
    nh_close(parser,
             (nh_bracket){bracket.place, bracket.multiline, bracket.spaced, bracket.wraps, '('});
    nh_go(parser, bracket.place);
    return NH_NO_VALUE;
}

static nh_value parse_number(nh_parser *parser)
{
    nh_value number = nh_keep(parser, nh_parse_literal(parser));
    number.machine_integer = nh_evaluates(parser) && nh_in(parser, NH_SINGULAR) &&
                             !parser->script->pasted && number.expr &&
                             number.expr->kind == NH_EXPR_NUMBER &&
                             fmpz_bits(fmpq_numref(number.expr->value)) <= 31;
    return number;
}

static nh_value parse_simple(nh_parser *parser)
{
    const int byte = nh_peek(parser, 0);
    parser->after_integer = false;
    if (nh_at_number(parser))
        return parse_number(parser);
    if (nh_at_name(parser) || (byte == '%' && nh_at_any(parser, "%i|%pi")))
        return nh_parse_named(parser);
    const slong start = nh_here(parser).offset;
    nh_value compound = byte == '(' && nh_in(parser, NH_PLAIN) && nh_evaluates(parser)
                            ? try_bracketed_sum(parser)
                            : NH_NO_VALUE;
    if (nh_evaluates(parser) && nh_here(parser).offset == start && nh_ok(parser))
        compound = nh_try_compound(parser);
    if (nh_here(parser).offset != start)
        return compound;
    if (byte == '(' || (parser->constant && nh_is_one_of(byte, "'\"")))
        return parse_bracketed(parser);
    nh_expected(parser, parser->constant ? "a number" : "a number, a name or '('");
    return NH_NO_VALUE;
}

nh_value nh_parse_primary(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    if (nh_peek(parser, 0) > 0x7F && nh_accept(parser, RADICAL)) {
        nh_skip_spaces(parser);
        const nh_value radicand = parse_simple(parser);
        return radicand.kind == NH_SCALAR
                   ? nh_operation(parser, NH_EXPR_SQRT, place, radicand, NH_NO_VALUE)
                   : nh_not_evaluated(parser, &radicand, 1, place, "expected a number here");
    }
    const nh_value monomial =
        nh_in(parser, NH_SINGULAR | NH_M2_SHORT) ? nh_try_short_monomial(parser) : NH_NO_VALUE;
    return monomial.kind != NH_NOTHING ? monomial : parse_simple(parser);
}

static nh_value parse_operand(nh_parser *parser, nh_value (*parse)(nh_parser *parser))
{
    const nh_place place = nh_here(parser);
    const bool named = nh_at_name(parser);
    const nh_value value = parse(parser);
    const bool bare = value.kind == NH_SCALAR && nh_in(parser, NH_PLAIN);
    return nh_evaluates(parser) && !bare ? nh_parse_postfix(parser, value, named, place) : value;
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

static nh_value parse_exponent(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    const bool negative = accept_signs(parser);
    const nh_value exponent =
        nh_peek(parser, 0) == '{' && !(nh_evaluates(parser) && nh_in(parser, NH_M2))
            ? parse_bracketed(parser)
            : parse_operand(parser, parse_simple);
    return negative ? nh_negate(parser, exponent, place) : exponent;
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
    if (parser->syntax == NH_PHC && parser->phc_trap.line == 0)
        parser->phc_trap = place;
}

static nh_value parse_powers_of(nh_parser *parser, nh_value base, bool of_number)
{
    for (int count = 0; nh_ok(parser); count++) {
        int length;
        nh_place place = nh_here(parser);
        const bool raised = superscript_here(parser, &length) >= 0;
        const int sign = raised ? 0 : accept_operator(parser, "^*.", "**|^|.^", &place);
        if (!raised && !sign)
            break;
        if (sign == 1 && parser->syntax == NH_M2)
            nh_refuse(parser, place, "in Macaulay2 ** is a tensor product; write ^ for a power");
        if (count > 0 && !nh_in(parser, NH_SINGULAR | NH_M2))
            nh_refuse(parser, place,
                      "a^b^c is ambiguous, as systems group it differently; add brackets");
        if (of_number)
            mark_phc_trap(parser, place);
        if (nh_is_variable(base) && nh_evaluates(parser))
            nh_symbol_of(parser, base)->raised = true;
        const nh_value exponent =
            raised ? nh_keep(parser, parse_superscript(parser)) : parse_exponent(parser);
        if (nh_in(parser, NH_JULIA) && !raised && nh_is_digit(nh_peek(parser, -1)) &&
            (nh_at_letter(parser, 0) || nh_peek(parser, 0) == '('))
            nh_refuse(parser, place, "Julia reads x^2y as x^(2y); write * or brackets");
        if (nh_is_variable(base) && nh_is_polynomial(exponent) && parser->scope->open &&
            nh_in(parser, NH_PLAIN) && nh_is_among(nh_symbol_of(parser, base)->name, "e|E"))
            nh_refuse(parser, place,
                      "this may raise a variable or Euler's number; write exp(), or declare the "
                      "variables");
        base = nh_operate(parser, NH_RAISE, sign == 3, base, exponent, place);
        parser->after_integer = false;
    }
    return base;
}

/* Macaulay2 applies a function, or makes a ring, by what it puts next to it. */
static bool at_m2_argument(nh_parser *parser, nh_value value)
{
    const nh_place start = nh_here(parser);
    nh_skip_blanks(parser);
    const bool function =
        value.kind == NH_FUNCTION || (value.kind == NH_UNKNOWN && value.object->name);
    if (function && (nh_at_any(parser, "(|{|\"|#") || nh_at_number(parser) ||
                     (nh_at_letter(parser, 0) && !nh_at_reserved_word(parser))))
        return true;
    nh_go(parser, start);
    return false;
}

static nh_value apply_as_m2(nh_parser *parser, nh_value function, nh_place place)
{
    const char *name = function.object->name;
    if (name && nh_is_among(name, "ideal|matrix") && nh_peek(parser, 0) == '"')
        return nh_ideal_of(parser, nh_parse_string(parser, nh_skip_string(parser), NH_M2_SHORT));
    /* ideal(x, y)^2 is an error there, and can only mean a power of the ideal. */
    const nh_place start = nh_here(parser);
    bool several = false;
    if (nh_peek(parser, 0) == '(')
        nh_skip_group(parser, &several);
    nh_go(parser, start);
    if (!several)
        return nh_apply_to(parser, function, nh_parse_application(parser), place);
    const nh_value result = nh_apply_to(parser, function, nh_parse_primary(parser), place);
    return parse_powers_of(parser, nh_parse_postfix(parser, result, false, place), false);
}

/* Mathematica's f /@ list, f @@ list and f @ x. */
static nh_value apply_as_mathematica(nh_parser *parser, nh_value function, int sign, nh_place place)
{
    nh_skip_lines(parser);
    const nh_value argument = nh_parse_application(parser);
    if (sign == 1)
        return nh_map(parser, function, argument, place);
    const nh_value items = sign == 2 ? nh_elements(parser, argument, place) : argument;
    return sign == 2 && items.kind == NH_LIST
               ? nh_call_function(parser, function, items, false, place)
           : sign == 2 ? items
                       : nh_apply_to(parser, function, argument, place);
}

nh_value nh_apply_by_sign(nh_parser *parser, nh_value function)
{
    nh_place place;
    const int sign =
        nh_in(parser, NH_MATHEMATICA) ? accept_operator(parser, "/@", "/@|@@|@", &place) : 0;
    if (sign && nh_enter(parser))
        function = apply_as_mathematica(parser, function, sign, place);
    parser->brackets -= sign != 0;
    return function;
}

nh_value nh_parse_application(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    const bool of_number = nh_at_number(parser);
    nh_value value = parse_powers_of(parser, parse_operand(parser, nh_parse_primary), of_number);
    if (!nh_evaluates(parser))
        return value;
    if (nh_in(parser, NH_M2) && at_m2_argument(parser, value)) {
        value = nh_enter(parser) ? apply_as_m2(parser, value, place) : NH_NO_VALUE;
        nh_leave(parser);
        return value.kind == NH_RING ? nh_parse_postfix(parser, value, false, place) : value;
    }
    return nh_apply_by_sign(parser, value);
}

static nh_value parse_signed(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    const bool negative = accept_signs(parser);
    const nh_value power = nh_parse_application(parser);
    return negative ? nh_negate(parser, power, place) : power;
}

/* Whether a factor follows with no sign, as in 2x or 6 x^3 y. If so the cursor is put on it. */
static bool at_adjacent_factor(nh_parser *parser, bool *apart)
{
    const nh_place start = nh_here(parser);
    *apart = nh_skip_blanks(parser);
    const bool factor = nh_peek(parser, 0) == '(' || nh_at(parser, RADICAL) ||
                        (nh_at_letter(parser, 0) && !nh_at_reserved_word(parser)) ||
                        (nh_in(parser, NH_MATHEMATICA) && *apart &&
                         (nh_at_number(parser) || nh_at_any(parser, "{|#")));
    /* Across lines it is far more often a missing separator than Mathematica's wrapping. */
    const bool near = nh_here(parser).line == start.line ||
                      (nh_in(parser, NH_PLAIN | NH_MATHEMATICA) && parser->wraps);
    if (factor && near && !(*apart && parser->spaced))
        return true;
    nh_go(parser, start);
    return false;
}

typedef struct {
    const char *text;
    nh_syntax syntaxes;
    nh_operator operation;
} product_sign;

static const product_sign *accept_product_sign(nh_parser *parser, nh_place *place)
{
    enum { ALL = -1, FLOORED = NH_PYTHONS | NH_M2 };
    static const product_sign signs[] = {
        {"*", ALL, NH_MULTIPLY},
        {".*", ALL, NH_MULTIPLY},
        {"//", FLOORED, NH_QUOTIENT},
        {"//", ALL, NH_DIVIDE},
        {"/", ALL, NH_DIVIDE},
        {"./", ALL, NH_DIVIDE},
        {".", NH_SYMBOLIC, NH_DOT},
        {"@", NH_PYTHONS, NH_DOT},
        {"div", NH_SINGULAR, NH_QUOTIENT},
        {"mod", NH_SINGULAR, NH_REMAINDER},
        {"%", NH_SINGULAR | NH_M2 | NH_SHARED_LISTS, NH_REMAINDER}};
    const nh_place start = nh_here(parser);
    nh_skip_blanks(parser);
    *place = nh_here(parser);
    const bool other = (nh_in(parser, NH_MATHEMATICA) && nh_at_any(parser, "//|/.|/;") &&
                        !nh_is_digit(nh_peek(parser, 2))) ||
                       (nh_in(parser, NH_SYMBOLIC) && nh_at(parser, ".."));
    if (!other && nh_is_one_of(nh_peek(parser, 0), "*./@dm%"))
        for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
            if (nh_in(parser, signs[i].syntaxes) && nh_accept(parser, signs[i].text))
                return &signs[i];
    nh_go(parser, start);
    return NULL;
}

/* A run of scalars makes one node. */
typedef struct {
    nh_value value;
    nh_place start;
    bool open;
} chain;

static void extend(nh_parser *parser, chain *run, nh_operator operation, bool entrywise,
                   nh_value next, nh_place place)
{
    const bool plain =
        run->value.kind == NH_SCALAR && next.kind == NH_SCALAR && operation <= NH_DIVIDE &&
        !(run->value.machine_integer && next.machine_integer) &&
        !(operation == NH_DIVIDE && next.expr->polynomial && nh_in(parser, NH_SINGULAR));
    if (plain && operation == NH_DIVIDE)
        next = nh_operation(parser, NH_EXPR_INVERT, place, next, NH_NO_VALUE);
    if (plain && run->open)
        nh_extend_operation(parser, run->value, next);
    else if (plain)
        run->value = nh_operation(parser, operation == NH_ADD ? NH_EXPR_SUM : NH_EXPR_PRODUCT,
                                  run->start, run->value, next);
    else if (operation == NH_DIVIDE && next.kind == NH_FUNCTION && nh_in(parser, NH_M2))
        run->value = nh_map(parser, next, run->value, place);
    else
        run->value = nh_operate(parser, operation, entrywise, run->value, next, place);
    run->open = plain;
}

static nh_value parse_adjacent(nh_parser *parser, bool divided, bool apart, nh_place place)
{
    const nh_value factor = nh_parse_application(parser);
    if (factor.kind != NH_SCALAR || nh_in(parser, NH_MATHEMATICA))
        return factor;
    if (divided && !apart && (!factor.expr->polynomial || nh_in(parser, NH_JULIA)))
        nh_refuse(parser, place, "a/bc may mean (a/b)*c or a/(b*c); add brackets");
    if (apart && factor.expr->kind == NH_EXPR_NUMBER && nh_peek(parser, -1) == ')')
        nh_refuse_at(
            parser, factor.expr,
            "this may be a factor or an equation's number; write * before it, or remove it");
    return factor;
}

static nh_value parse_product(nh_parser *parser, bool negated)
{
    chain product = {.start = nh_here(parser)};
    if (nh_is_one_of(nh_peek(parser, 0), "eE"))
        mark_phc_trap(parser, product.start);
    product.value = nh_parse_application(parser);
    for (bool divided = false, by_variable = false, apart; nh_ok(parser);) {
        nh_place place;
        const product_sign *sign = accept_product_sign(parser, &place);
        if (!sign && !at_adjacent_factor(parser, &apart))
            break;
        const nh_operator operation = sign ? sign->operation : NH_MULTIPLY;
        if (operation == NH_DIVIDE && sign->text[1] == '/' && sign->text[0] == '/' &&
            (divided || !nh_in(parser, NH_PLAIN | NH_JULIA)))
            nh_refuse(parser, place, "the quotient // is not supported; write / for a fraction");
        if (negated && (operation == NH_QUOTIENT || operation == NH_REMAINDER))
            nh_refuse(parser, place, "systems group -a div b differently; add brackets");
        if (!sign && by_variable && !nh_in(parser, NH_MATHEMATICA))
            nh_refuse(parser, nh_here(parser), "a/bc may mean (a/b)*c or a/(b*c); add brackets");
        const nh_value factor =
            sign ? parse_signed(parser) : parse_adjacent(parser, divided, apart, place);
        extend(parser, &product, operation, sign && sign->text[0] == '.', factor, place);
        divided = operation == NH_DIVIDE;
        by_variable = divided && factor.kind == NH_SCALAR && factor.expr->polynomial;
    }
    return product.value;
}

static nh_value parse_term(nh_parser *parser, bool first)
{
    nh_skip_lines(parser);
    const nh_place place = nh_here(parser);
    if (parser->syntax == NH_PLAIN && nh_at(parser, "--") && nh_peek(parser, 2) == ' ')
        nh_refuse(parser, place, "-- may be two signs or a comment; write + or #");
    if (nh_in(parser, NH_M2 | NH_SINGULAR | NH_SYMBOLIC) && nh_at(parser, "++"))
        nh_refuse(parser, place, "++ is not evaluated inside an expression");
    const bool negative = accept_signs(parser);
    const nh_value product = parse_product(parser, negative && first);
    return negative ? nh_negate(parser, product, place) : product;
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
static bool at_next_term(nh_parser *parser, bool second, bool *entrywise)
{
    const nh_place start = nh_here(parser);
    const bool apart = nh_skip_blanks(parser);
    *entrywise = nh_in(parser, NH_JULIA) && nh_at_any(parser, ".+|.-");
    nh_advance(parser, *entrywise);
    bool follows = nh_is_one_of(nh_peek(parser, 0), "+-") && !nh_at(parser, "->");
    if (follows && apart && parser->spaced && nh_peek(parser, 1) != ' ')
        follows = second && parser->constant && at_numpy_imaginary_part(parser);
    if (!follows)
        nh_go(parser, start);
    return follows;
}

nh_value nh_parse_sum(nh_parser *parser)
{
    nh_skip_blanks(parser);
    chain sum = {.start = nh_here(parser)};
    if (nh_at_line_end(parser)) {
        nh_expected(parser, parser->constant ? "a number" : "a polynomial");
        return NH_NO_VALUE;
    }
    sum.value = parse_term(parser, true);
    for (bool second = true, entrywise; at_next_term(parser, second, &entrywise); second = false) {
        const nh_place place = nh_here(parser);
        extend(parser, &sum, NH_ADD, entrywise, parse_term(parser, false), place);
    }
    return nh_ok(parser) ? sum.value : NH_NO_VALUE;
}

/* With a store of its own, so that only the tree is left. */
static nh_expr *parse_alone(nh_parser *parser, bool equation)
{
    nh_store store = {0}, *outer = parser->store;
    parser->store = parser->script && !parser->constant ? outer : &store;
    nh_place place = nh_here(parser);
    nh_value value = nh_parse_sum(parser);
    if (equation && accept_operator(parser, "=", "==|=", &place)) {
        nh_skip_lines(parser);
        const nh_value right = nh_parse_sum(parser);
        if (!nh_is_literal(right, 0))
            value =
                nh_operate(parser, NH_ADD, false, value, nh_negate(parser, right, place), place);
    }
    if (value.kind == NH_UNKNOWN)
        nh_refuse_unknown(parser, value);
    else if (value.kind != NH_SCALAR)
        nh_refuse(parser, place, "expected a polynomial, but this is %s", nh_kind_name(value));
    nh_expr *expr = nh_ok(parser) ? nh_expr_share(value.expr) : NULL;
    nh_store_clear(&store);
    parser->store = outer;
    return expr;
}

nh_expr *nh_parse_expression(nh_parser *parser)
{
    return parse_alone(parser, false);
}

nh_expr *nh_parse_equation(nh_parser *parser)
{
    return parse_alone(parser, true);
}
