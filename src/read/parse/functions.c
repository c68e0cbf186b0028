/* Functions of numbers, which every format has. */
#include "expr/functions.h"
#include "read/parse/parse.h"

typedef enum { UNARY, DEFINED, ROOT, COMPLEX, FRACTION, DIFFERENCE, POWER, CAST } call_kind;

typedef struct {
    const char *names;
    call_kind call;
    nh_expr_kind kind;
} function;

static const function *find_function(const char *name)
{
    static const function functions[] = {
        {"sqrt|Sqrt|SQRT", UNARY, NH_EXPR_SQRT},
        {"exp|Exp|EXP", UNARY, NH_EXPR_EXP},
        {"log|Log|LOG|ln", UNARY, NH_EXPR_LOG},
        {"sin|Sin|SIN", UNARY, NH_EXPR_SIN},
        {"cos|Cos|COS", UNARY, NH_EXPR_COS},
        {"root|Root|ROOT", ROOT, NH_EXPR_ROOT},
        {"toCC|Complex|complex|mpc|ComplexF64|CC|CDF", COMPLEX, NH_EXPR_SUM},
        {"Rational|Fraction", FRACTION, NH_EXPR_PRODUCT},
        {"pow|Pow|Power", POWER, NH_EXPR_POWER},
        {"Eq", DIFFERENCE, NH_EXPR_SUM},
        {"mpf|float|float64|complex128|Float|Integer|Decimal|number|bigint|big|sym|vpa|RR|QQ|"
         "expand|Expand|double|evalf|sympify|parse_expr|str2sym|ToExpression|SR",
         CAST, NH_EXPR_SUM},
    };
    for (size_t i = 0; name[1] && i < sizeof functions / sizeof *functions; i++)
        if (nh_is_among(name, functions[i].names))
            return &functions[i];
    static const function defined = {NULL, DEFINED, NH_EXPR_PRODUCT};
    return nh_defined_function(name) ? &defined : NULL;
}

bool nh_is_function(const char *name)
{
    return find_function(name) != NULL;
}

static nh_value parse_arguments(nh_parser *parser, call_kind call)
{
    const nh_value arguments = nh_new_value(parser, NH_LIST);
    if (nh_in(parser, NH_M2) && nh_peek(parser, 0) != '(') {
        if (nh_enter(parser))
            nh_push(parser, arguments, nh_parse_application(parser));
        nh_leave(parser);
        return arguments;
    }
    nh_text bound = {0}, *outer = parser->bound;
    const nh_bracket bracket = nh_open(parser);
    do {
        nh_skip_blanks(parser);
        if (call == COMPLEX)
            nh_accept(parser, nh_count(arguments) == 0 ? "real =" : "imag =");
        if (call == ROOT && nh_count(arguments) == 0)
            parser->bound = &bound;
        nh_push(parser, arguments,
                nh_evaluates(parser) && nh_in(parser, NH_SCRIPTS) ? nh_parse_value(parser)
                                                                  : nh_parse_sum(parser));
        parser->bound = outer;
        nh_skip_blanks(parser);
    } while (nh_accept(parser, ","));
    nh_close(parser, bracket);
    nh_text_clear(&bound);
    return arguments;
}

static nh_value apply_to_two(nh_parser *parser, const function *f, nh_place place, nh_value a,
                             nh_value b)
{
    if (f->call == COMPLEX)
        return nh_keep(parser,
                       nh_complex(parser, place, nh_expr_share(a.expr), nh_expr_share(b.expr)));
    if (f->call == POWER)
        return nh_operation(parser, f->kind, place, a, b);
    if (f->call != ROOT)
        b = nh_operation(parser, f->call == FRACTION ? NH_EXPR_INVERT : NH_EXPR_NEGATE, place, b,
                         NH_NO_VALUE);
    else if (b.expr->polynomial)
        nh_refuse_at(parser, b.expr,
                     "the second argument of root() must be a number near the root");
    return nh_operation(parser, f->kind, place, a, b);
}

static nh_value logarithm_to_base(nh_parser *parser, nh_place place, nh_value x, nh_value base)
{
    const nh_value divisor = nh_operation(parser, NH_EXPR_LOG, place, base, NH_NO_VALUE);
    return nh_operation(parser, NH_EXPR_PRODUCT, place,
                        nh_operation(parser, NH_EXPR_LOG, place, x, NH_NO_VALUE),
                        nh_operation(parser, NH_EXPR_INVERT, place, divisor, NH_NO_VALUE));
}

static nh_value apply(nh_parser *parser, const function *f, const char *name, nh_place place,
                      const nh_value *arguments, slong count)
{
    const bool takes_one = f->call != ROOT && f->call != DIFFERENCE && f->call != POWER;
    const bool takes_two = f->call != UNARY && f->call != DEFINED && f->call != CAST;
    if (count == 1 && f->call == CAST && arguments[0].kind != NH_SCALAR)
        return arguments[0].kind == NH_STRING
                   ? nh_parse_string(parser, arguments[0].object->span, parser->syntax)
                   : arguments[0];
    for (slong i = 0; i < count; i++)
        if (arguments[i].kind != NH_SCALAR)
            return nh_not_evaluated(parser, arguments, count, place, "%s is not evaluated of %s",
                                    name, nh_kind_name(arguments[i]));
    if (count == 1 && f->call == DEFINED) {
        const nh_expr *call = nh_operation(parser, f->kind, place, arguments[0], NH_NO_VALUE).expr;
        return call && nh_charge(parser, 20)
                   ? nh_keep(parser, nh_expr_define(nh_defined_function(name),
                                                    nh_expr_share(arguments[0].expr), call->source,
                                                    call->line, call->column))
                   : NH_NO_VALUE;
    }
    if (count == 1 && takes_one) /* Singular's number(2) is no int */
        return f->call == UNARY ? nh_operation(parser, f->kind, place, arguments[0], NH_NO_VALUE)
                                : (nh_value){.kind = NH_SCALAR, .expr = arguments[0].expr};
    const bool base_first = nh_in(parser, NH_MATHEMATICA | NH_JULIA | NH_M2);
    if (count == 2 && f->kind == NH_EXPR_LOG && (base_first || nh_in(parser, NH_PYTHON | NH_SAGE)))
        return logarithm_to_base(parser, place, arguments[base_first], arguments[!base_first]);
    if (count == 2 && takes_two)
        return apply_to_two(parser, f, place, arguments[0], arguments[1]);
    if (f->call == ROOT)
        return nh_not_evaluated(parser, arguments, count, place,
                                "root takes a polynomial and a number near one of its roots, as in "
                                "root(t^2 - 2, 1.414)");
    return nh_not_evaluated(parser, arguments, count, place, "%s takes %s", name,
                            takes_two ? "two arguments" : "one argument");
}

nh_value nh_parse_function_call(nh_parser *parser, nh_place place)
{
    const function *f = find_function(parser->name);
    char name[16];
    snprintf(name, sizeof name, "%.15s", parser->name);
    nh_skip_spaces(parser);
    if (f->call == ROOT && nh_peek(parser, 0) == '[')
        nh_refuse(parser, place, "Root[] objects are not read; write root(POLY, APPROXIMATION)");
    const nh_value list = parse_arguments(parser, f->call);
    if (!nh_ok(parser))
        return NH_NO_VALUE;
    const nh_value *items = list.object->items;
    /* Macaulay2's toCC may start with a precision. */
    const bool sized = strcmp(name, "toCC") == 0 && nh_count(list) >= 2 && items[0].expr &&
                       items[1].expr && items[0].expr->kind == NH_EXPR_NUMBER &&
                       (nh_count(list) == 3 || items[1].expr->kind != NH_EXPR_NUMBER);
    if (parser->script && f->call == COMPLEX)
        parser->script->has_unit = true;
    return apply(parser, f, name, place, items + sized, nh_count(list) - sized);
}
