#include "expr/expr.h"

nh_expr *nh_expr_new(nh_expr_kind kind, const char *source, int line, int column)
{
    nh_expr *expr = NH_NEW(nh_expr, 1);
    expr->kind = kind;
    expr->references = 1;
    expr->source = source;
    expr->line = line;
    expr->column = column;
    expr->polynomial = kind == NH_EXPR_VARIABLE;
    fmpq_init(expr->value);
    return expr;
}

nh_expr *nh_expr_push(nh_expr *expr, nh_expr *argument)
{
    NH_GROW(expr->arguments, expr->capacity, expr->count + 1);
    expr->arguments[expr->count++] = argument;
    expr->depth = FLINT_MAX(expr->depth, argument->depth + 1);
    expr->polynomial |= argument->polynomial && expr->kind != NH_EXPR_ROOT;
    return expr;
}

nh_expr *nh_expr_share(nh_expr *expr)
{
    expr->references++;
    return expr;
}

void nh_expr_free(nh_expr *expr)
{
    if (!expr || --expr->references > 0)
        return;
    for (slong i = 0; i < expr->count; i++)
        nh_expr_free(expr->arguments[i]);
    nh_expr_free(expr->function_argument);
    nh_free(expr->arguments);
    fmpq_clear(expr->value);
    nh_free(expr);
}
