/* Derivatives and substitution. Expressions are not multiplied out, and a part that they share is
 * worked on once. */
#include "read/evaluate/operations.h"

typedef struct rewriting {
    nh_parser *parser;
    nh_value (*rewrite)(struct rewriting *self, nh_expr *expr);
    nh_pointer_map done;
    nh_expr **results;
    slong capacity;
    slong variable;   /* of a derivative */
    nh_expr **images; /* of a substitution, by variable; NULL for one that stays */
} rewriting;

static nh_value scalar(nh_expr *expr)
{
    return (nh_value){.kind = NH_SCALAR, .expr = expr};
}

/* The store and one parent hold a node that is not shared. */
static bool is_shared(const nh_expr *expr)
{
    return expr->references > 2 && expr->count > 0;
}

static nh_value rewritten(rewriting *self, nh_expr *expr)
{
    const bool shared = is_shared(expr);
    const slong known = shared ? nh_pointer_map_find(&self->done, expr) : -1;
    if (known >= 0 && self->results)
        return scalar(self->results[known]);
    const nh_value result = nh_spend(self->parser, 2) ? self->rewrite(self, expr) : NH_NO_VALUE;
    if (shared && result.expr) {
        NH_GROW(self->results, self->capacity, self->done.count + 1);
        self->results[self->done.count] = result.expr;
        nh_pointer_map_add(&self->done, expr, self->done.count);
    }
    return result;
}

static nh_value rewrite_value(rewriting *self, nh_value value)
{
    nh_parser *parser = self->parser;
    if (value.kind == NH_SCALAR)
        return rewritten(self, value.expr);
    if (value.kind == NH_FUNCTION && value.object->relations.kind == NH_SCALAR)
        return rewritten(self, value.object->relations.expr);
    if (!nh_is_collection(value) && value.kind != NH_RELATION && value.kind != NH_RULE)
        return value.kind == NH_UNKNOWN || self->images
                   ? value
                   : nh_not_evaluated(parser, &value, 1, nh_here(parser),
                                      "the derivative of %s is not evaluated", nh_kind_name(value));
    const nh_value result = nh_copy(parser, value, value.kind, true);
    nh_enter(parser);
    for (slong i = 0; i < nh_count(value) && nh_ok(parser); i++)
        nh_push(parser, result, rewrite_value(self, nh_item(value, i)));
    nh_leave(parser);
    return result;
}

static nh_value finish(rewriting *self, nh_value value)
{
    const nh_value result = rewrite_value(self, value);
    nh_pointer_map_clear(&self->done);
    nh_free(self->results);
    nh_free(self->images);
    return nh_ok(self->parser) ? result : NH_NO_VALUE;
}

static nh_value substituted(rewriting *self, nh_expr *expr)
{
    if (!expr->polynomial)
        return scalar(expr);
    if (expr->kind == NH_EXPR_VARIABLE)
        return scalar(self->images[expr->variable] ? self->images[expr->variable] : expr);
    nh_value copy = NH_NO_VALUE;
    for (slong i = 0; i < expr->count && nh_ok(self->parser); i++) {
        const nh_value argument = rewritten(self, expr->arguments[i]);
        if (!copy.expr && argument.expr != expr->arguments[i]) {
            copy = nh_keep(self->parser, nh_node(self->parser, expr->kind,
                                                 (nh_place){0, expr->line, expr->column}));
            for (slong k = 0; k < i; k++)
                nh_extend_operation(self->parser, copy, scalar(expr->arguments[k]));
        }
        nh_extend_operation(self->parser, copy, argument);
    }
    return copy.expr ? copy : scalar(expr);
}

nh_value nh_replace_variables(nh_parser *parser, nh_value value, const nh_value *variables,
                              const nh_value *images, slong count)
{
    for (slong i = 0; i < count; i++)
        if (!nh_is_variable(variables[i]) || images[i].kind != NH_SCALAR)
            return nh_not_evaluated(parser, (nh_value[]){value, variables[i], images[i]}, 3,
                                    nh_here(parser),
                                    "a substitution is evaluated only of a polynomial for a "
                                    "variable, not of %s for %s",
                                    nh_kind_name(images[i]), nh_kind_name(variables[i]));
    nh_spend(parser, count + parser->scope->nvars / 8);
    rewriting self = {parser, substituted, .images = NH_NEW(nh_expr *, parser->scope->nvars)};
    for (slong i = count - 1; i >= 0; i--) { /* the first rule for a variable wins */
        self.images[variables[i].expr->variable] = images[i].expr;
    }
    nh_script *script = parser->script;
    for (slong i = 0; script && !script->ring && i < count && nh_ok(parser); i++) {
        bool returns = false;
        for (slong j = 0; j < count && !returns && nh_spend(parser, 1); j++)
            returns = nh_mentions(parser, images[j], variables[i]);
        if (!returns && nh_charge(parser, 1)) {
            NH_GROW(script->removals, script->removal_capacity, script->removal_count + 1);
            script->removals[script->removal_count++] =
                (nh_removal){variables[i].expr->variable, script->step_count};
        }
    }
    return finish(&self, value);
}

static nh_value applied(nh_parser *parser, nh_expr_kind kind, nh_value a)
{
    return nh_operation(parser, kind, nh_here(parser), a, NH_NO_VALUE);
}

/* f'(u), where `whole` is f(u) for a function f of one argument. */
static nh_value outer_derivative(nh_parser *parser, nh_value whole, nh_value u)
{
    switch (whole.expr->kind) {
    case NH_EXPR_INVERT:
        return nh_scalar_negative(parser, nh_scalar_product(parser, whole, whole));
    case NH_EXPR_SQRT:
        return applied(parser, NH_EXPR_INVERT,
                       nh_scalar_product(parser, nh_integer(parser, 2), whole));
    case NH_EXPR_EXP:
        return whole;
    case NH_EXPR_LOG:
        return applied(parser, NH_EXPR_INVERT, u);
    case NH_EXPR_SIN:
        return applied(parser, NH_EXPR_COS, u);
    case NH_EXPR_COS:
        return nh_scalar_negative(parser, applied(parser, NH_EXPR_SIN, u));
    case NH_EXPR_ATAN:
        return applied(parser, NH_EXPR_INVERT,
                       nh_operation(parser, NH_EXPR_SUM, nh_here(parser), nh_integer(parser, 1),
                                    nh_scalar_product(parser, u, u)));
    default:
        nh_refuse_at(parser, whole.expr,
                     "this function's derivative is not evaluated; write it out");
        return NH_NO_VALUE;
    }
}

/* u^(n - 1) */
static nh_value lower_power(nh_parser *parser, nh_value u, nh_value n)
{
    slong exponent;
    if (!nh_get_integer(parser, n, &exponent))
        n = nh_operation(parser, NH_EXPR_SUM, nh_here(parser), n, nh_integer(parser, -1));
    else if (exponent >= 0 && exponent <= 2)
        return exponent == 2 ? u : nh_integer(parser, exponent);
    else
        n = nh_integer(parser, exponent - 1);
    return nh_operation(parser, NH_EXPR_POWER, nh_here(parser), u, n);
}

/* What multiplies the derivative of argument i in that of `expr`, pushed onto `factors`. */
static void push_cofactors(nh_parser *parser, nh_value factors, nh_expr *expr, slong i)
{
    const nh_value u = scalar(expr->arguments[0]);
    if (expr->kind == NH_EXPR_POWER && i == 0) {
        nh_push(parser, factors, scalar(expr->arguments[1]));
        nh_push(parser, factors, lower_power(parser, u, scalar(expr->arguments[1])));
    } else if (expr->kind == NH_EXPR_POWER) {
        nh_push(parser, factors, scalar(expr));
        nh_push(parser, factors, applied(parser, NH_EXPR_LOG, u));
    } else {
        nh_push(parser, factors, outer_derivative(parser, scalar(expr), u));
    }
}

static nh_value chain_rule_term(nh_parser *parser, nh_expr *expr, slong i, nh_value inner)
{
    if (expr->kind == NH_EXPR_SUM)
        return inner;
    if (expr->kind == NH_EXPR_NEGATE)
        return nh_scalar_negative(parser, inner);
    nh_object list = {0};
    const nh_value factors = {.kind = NH_LIST, .object = &list};
    if (expr->kind == NH_EXPR_PRODUCT) {
        for (slong k = 0; k < expr->count; k++)
            nh_push(parser, factors, k == i ? inner : scalar(expr->arguments[k]));
    } else {
        push_cofactors(parser, factors, expr, i);
        nh_push(parser, factors, inner);
    }
    const nh_value term = nh_combine_scalars(parser, NH_EXPR_PRODUCT, list.items, list.count);
    nh_free(list.items);
    return term;
}

static nh_value derivative(rewriting *self, nh_expr *expr)
{
    nh_parser *parser = self->parser;
    if (!expr->polynomial || expr->kind == NH_EXPR_VARIABLE)
        return nh_integer(parser, expr->polynomial && expr->variable == self->variable);
    nh_object terms = {0};
    for (slong i = 0; i < expr->count && nh_ok(parser); i++) {
        nh_expr *argument = expr->arguments[i];
        if (!argument->polynomial ||
            (argument->kind == NH_EXPR_VARIABLE && argument->variable != self->variable))
            continue;
        const nh_value inner = rewritten(self, argument);
        if (inner.expr && !nh_is_literal(inner, 0))
            nh_push(parser, (nh_value){.object = &terms}, chain_rule_term(parser, expr, i, inner));
    }
    const nh_value sum = nh_combine_scalars(parser, NH_EXPR_SUM, terms.items, terms.count);
    nh_free(terms.items);
    return sum;
}

nh_value nh_differentiate(nh_parser *parser, nh_value value, nh_value variable)
{
    const nh_value both[] = {value, variable};
    const nh_object *ring = parser->script->ring;
    if (!nh_is_variable(variable))
        return nh_not_evaluated(parser, both, 2, nh_here(parser),
                                "a derivative is evaluated only by a variable");
    if (nh_is_collection(value) && value.object->fidelity == NH_SAME_IDEAL)
        return nh_not_evaluated(parser, both, 2, nh_here(parser),
                                "this derivative depends on which generators were computed");
    if (ring && ring->relations.kind != NH_NOTHING)
        return nh_not_evaluated(parser, both, 2, nh_here(parser),
                                "a derivative in a quotient ring is not evaluated");
    nh_value result =
        finish(&(rewriting){parser, derivative, .variable = variable.expr->variable}, value);
    result.machine_integer = false;
    return result;
}

typedef struct {
    nh_parser *parser;
    nh_pointer_map seen;
    void (*visit)(void *context, nh_expr *variable);
    void *context;
} search;

static void search_expr(search *self, nh_expr *expr)
{
    if (!expr->polynomial || !nh_spend(self->parser, 1))
        return;
    if (expr->count == 0 || is_shared(expr)) {
        if (nh_pointer_map_find(&self->seen, expr) >= 0)
            return;
        nh_pointer_map_add(&self->seen, expr, 0);
    }
    if (expr->kind == NH_EXPR_VARIABLE)
        self->visit(self->context, expr);
    for (slong i = 0; i < expr->count; i++)
        search_expr(self, expr->arguments[i]);
}

static void search_value(search *self, nh_value value)
{
    if (value.kind == NH_SCALAR) {
        search_expr(self, value.expr);
        return;
    }
    if (value.kind == NH_FUNCTION || value.kind == NH_RING)
        return;
    nh_enter(self->parser);
    for (slong i = 0; i < nh_count(value) && nh_spend(self->parser, 1); i++)
        search_value(self, nh_item(value, i));
    nh_leave(self->parser);
}

void nh_visit_variables(nh_parser *parser, nh_value value,
                        void (*visit)(void *context, nh_expr *variable), void *context)
{
    search self = {.parser = parser, .visit = visit, .context = context};
    search_value(&self, value);
    nh_pointer_map_clear(&self.seen);
}

static void strike_out(void *wanted, nh_expr *variable)
{
    if (*(slong *)wanted == variable->variable)
        *(slong *)wanted = -1;
}

bool nh_mentions(nh_parser *parser, nh_value value, nh_value variable)
{
    slong wanted = variable.expr->variable;
    nh_visit_variables(parser, value, strike_out, &wanted);
    return wanted < 0;
}

nh_value nh_bring_up_to_date(nh_parser *parser, nh_value value)
{
    const nh_value late = parser->script->late;
    if (nh_count(late) == 0 || nh_extent_of(parser, &value, 1) < NH_SOME_POLYNOMIAL)
        return value;
    /* A value may hold others that came later still, but never itself. */
    for (slong round = 0; round <= nh_count(late) && nh_ok(parser); round++) {
        bool changed = false;
        for (slong i = 0; i < nh_count(late) && nh_spend(parser, 8); i++) {
            const nh_value variable = nh_item(late, i);
            const nh_symbol *binding =
                nh_scope_find(&parser->script->globals, nh_symbol_of(parser, variable)->name);
            if (binding->held.kind == NH_NOTHING || !nh_mentions(parser, value, variable))
                continue;
            nh_note_read(parser, binding->step - 1);
            value = nh_replace_variables(parser, value, &variable, &binding->held, 1);
            changed = true;
        }
        if (!changed)
            return value;
    }
    nh_refuse(parser, nh_here(parser), "a name here is defined in terms of itself");
    return NH_NO_VALUE;
}

nh_value nh_read_binding(nh_parser *parser, const nh_symbol *binding)
{
    nh_note_read(parser, binding->step - 1);
    return nh_bring_up_to_date(parser, binding->held);
}
