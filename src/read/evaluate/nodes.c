/* Building expressions, within the limits on their size and depth. */
#include "read/evaluate/scope.h"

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

/* `holders` are the references to an argument that nothing else uses. */
static bool admit(nh_parser *parser, const nh_expr *expr, const nh_expr *argument, int holders)
{
    if (argument->depth >= NH_MAX_EXPR_DEPTH)
        nh_refuse_at(parser, expr, "operations and definitions nest past the limit of %d levels",
                     NH_MAX_EXPR_DEPTH);
    if (expr->count % 2 == 1 &&
        (argument->references > holders || argument->kind == NH_EXPR_VARIABLE))
        nh_charge(parser, 1); /* a name has no node of its own, and weighs half */
    return nh_ok(parser);
}

nh_expr *nh_attach(nh_parser *parser, nh_expr *expr, nh_expr *argument)
{
    if (expr && argument && admit(parser, expr, argument, 1))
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

nh_value nh_keep(nh_parser *parser, nh_expr *expr)
{
    if (!expr)
        return NH_NO_VALUE;
    nh_expr_list_push(&parser->store->exprs, expr);
    return nh_ok(parser) ? (nh_value){.kind = NH_SCALAR, .expr = expr} : NH_NO_VALUE;
}

nh_value nh_integer(nh_parser *parser, slong value)
{
    nh_value integer = nh_keep(parser, nh_integer_node(parser, value, nh_here(parser)));
    integer.machine_integer = integer.expr && nh_in(parser, NH_SINGULAR);
    return integer;
}

void nh_extend_operation(nh_parser *parser, nh_value operation, nh_value argument)
{
    if (operation.expr && argument.expr && admit(parser, operation.expr, argument.expr, 1))
        nh_expr_push(operation.expr, nh_expr_share(argument.expr));
}

nh_value nh_operation(nh_parser *parser, nh_expr_kind kind, nh_place place, nh_value a, nh_value b)
{
    const nh_value operation = a.expr ? nh_keep(parser, nh_node(parser, kind, place)) : NH_NO_VALUE;
    nh_extend_operation(parser, operation, a);
    nh_extend_operation(parser, operation, b);
    return nh_ok(parser) ? operation : NH_NO_VALUE;
}

bool nh_is_literal(nh_value value, slong number)
{
    return value.kind == NH_SCALAR && value.expr->kind == NH_EXPR_NUMBER &&
           fmpz_is_one(fmpq_denref(value.expr->value)) &&
           fmpz_equal_si(fmpq_numref(value.expr->value), number);
}

nh_value nh_combine_scalars(nh_parser *parser, nh_expr_kind kind, const nh_value *scalars,
                            slong count)
{
    const slong neutral = kind == NH_EXPR_PRODUCT;
    nh_value result = NH_NO_VALUE;
    slong taken = 0;
    for (slong i = 0; i < count && nh_spend(parser, 1); i++) {
        if (neutral && nh_is_literal(scalars[i], 0))
            return (nh_value){.kind = NH_SCALAR, .expr = scalars[i].expr};
        if (nh_is_literal(scalars[i], neutral))
            continue;
        if (taken == 0)
            result = scalars[i];
        else if (taken == 1)
            result = nh_operation(parser, kind, nh_here(parser), result, scalars[i]);
        else
            nh_extend_operation(parser, result, scalars[i]);
        taken++;
    }
    result = taken > 0 ? result : nh_integer(parser, neutral);
    result.machine_integer = false;
    return nh_ok(parser) ? result : NH_NO_VALUE;
}

nh_value nh_scalar_product(nh_parser *parser, nh_value a, nh_value b)
{
    return nh_combine_scalars(parser, NH_EXPR_PRODUCT, (nh_value[]){a, b}, 2);
}

nh_value nh_scalar_negative(nh_parser *parser, nh_value a)
{
    return nh_is_literal(a, 0)
               ? a
               : nh_operation(parser, NH_EXPR_NEGATE, nh_here(parser), a, NH_NO_VALUE);
}
