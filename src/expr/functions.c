#include "expr/functions.h"

#include <strings.h>

/* Definitions are in prefix notation. x is the argument, a digit is itself, and p is pi; + and *
 * take two operands; - negates and / inverts one; then come sqrt (r), exp, log, sin, cos and atan.
 */
static const struct {
    const char *name, *definition;
} functions[] = {
    {"tan", "*sx/cx"},
    {"cot", "*cx/sx"},
    {"sec", "/cx"},
    {"csc", "/sx"},
    {"sinh", "*+ex-e-x/2"},
    {"cosh", "*+exe-x/2"},
    {"tanh", "*+ex-e-x/+exe-x"},
    {"coth", "*+exe-x/+ex-e-x"},
    {"sech", "*2/+exe-x"},
    {"csch", "*2/+ex-e-x"},
    {"asin", "*2a*x/+1r+1-*xx"},
    {"acos", "+*p/2-*2a*x/+1r+1-*xx"},
    {"atan", "ax"},
    {"acot", "a/x"},
    {"asec", "+*p/2-*2a*/x/+1r+1-/*xx"},
    {"acsc", "*2a*/x/+1r+1-/*xx"},
    {"asinh", "l+xr+1*xx"},
    {"acosh", "l+x*r+x1r+x-1"},
    {"atanh", "*+l+1x-l+1-x/2"},
    {"acoth", "*+l+1/x-l+1-/x/2"},
    {"asech", "l+/x*r+/x1r+/x-1"},
    {"acsch", "l+/xr+1/*xx"},
    {"log2", "*lx/l2"},
    {"log10", "*lx/l*25"},
    {"log1p", "l+1x"},
    {"expm1", "+ex-1"},
};

#define FUNCTIONS ((int)(sizeof functions / sizeof *functions))

int nh_defined_function(const char *name)
{
    for (int k = 0; k < FUNCTIONS; k++) {
        const char *own = functions[k].name;
        if (strcasecmp(name, own) == 0)
            return k + 1;
        if (own[0] == 'a' && strncasecmp(name, "ar", 2) == 0 &&
            (strcasecmp(name + 2, own + 1) == 0 ||
             (strncasecmp(name, "arc", 3) == 0 && strcasecmp(name + 3, own + 1) == 0)))
            return k + 1;
    }
    return 0;
}

const char *nh_defined_function_name(int function)
{
    return functions[function - 1].name;
}

/* `call` has the place, the function and the argument that every node of the definition gets. */
static nh_expr *read_definition(const char **next, const nh_expr *call)
{
    static const nh_expr_kind kinds[] = {
        ['p'] = NH_EXPR_PI,     ['+'] = NH_EXPR_SUM,    ['*'] = NH_EXPR_PRODUCT,
        ['-'] = NH_EXPR_NEGATE, ['/'] = NH_EXPR_INVERT, ['r'] = NH_EXPR_SQRT,
        ['e'] = NH_EXPR_EXP,    ['l'] = NH_EXPR_LOG,    ['s'] = NH_EXPR_SIN,
        ['c'] = NH_EXPR_COS,    ['a'] = NH_EXPR_ATAN,   ['1'] = NH_EXPR_NUMBER,
        ['2'] = NH_EXPR_NUMBER, ['5'] = NH_EXPR_NUMBER};
    const char letter = *(*next)++;
    if (letter == 'x')
        return nh_expr_share(call->function_argument);
    nh_expr *node = nh_expr_new(kinds[(int)letter], call->source, call->line, call->column);
    if (node->kind == NH_EXPR_NUMBER)
        fmpq_set_si(node->value, letter - '0', 1);
    if (node->kind == NH_EXPR_NUMBER || node->kind == NH_EXPR_PI)
        return node;
    node->function = call->function;
    node->function_argument = nh_expr_share(call->function_argument);
    nh_expr_push(node, read_definition(next, call));
    return letter == '+' || letter == '*' ? nh_expr_push(node, read_definition(next, call)) : node;
}

nh_expr *nh_expr_define(int function, nh_expr *argument, const char *source, int line, int column)
{
    const nh_expr call = {.source = source,
                          .line = line,
                          .column = column,
                          .function = (unsigned char)function,
                          .function_argument = argument};
    const char *definition = functions[function - 1].definition;
    nh_expr *expr = read_definition(&definition, &call);
    expr->whole_function = true;
    nh_expr_free(argument);
    return expr;
}
