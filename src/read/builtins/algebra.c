/* Derivatives, determinants, substitution, and what changes only a polynomial's spelling. */
#include "read/builtins/builtins.h"

enum { MOST_DERIVATIVES = 10000 };

static nh_value variables_of_ring(const nh_call *call)
{
    nh_parser *parser = call->parser;
    nh_object *current = parser->script->ring;
    nh_object *ring =
        nh_in(parser, NH_SINGULAR) ? current : nh_ring_of(parser, call->arguments[0], current);
    return ring ? nh_copy(parser, (nh_value){.object = ring}, NH_LIST, false)
                : nh_not_evaluated(parser, call->arguments, 1, call->place,
                                   "'%s' is evaluated only with a list of the variables",
                                   call->name);
}

static nh_value variables_given(const nh_call *call)
{
    return call->count > 1 ? nh_arguments_from(call, 1) : variables_of_ring(call);
}

static nh_value as_lists(nh_parser *parser, nh_value matrix)
{
    return nh_in(parser, NH_MATHEMATICA) ? nh_matrix_rows(parser, matrix, NH_ARRAY) : matrix;
}

/* A gradient for one polynomial, and a Jacobian for several. */
static nh_value derivatives(const nh_call *call, nh_value f, nh_value variables)
{
    nh_parser *parser = call->parser;
    const nh_value matrix = nh_jacobian(parser, f, variables, call->place);
    if (nh_is_collection(f) || matrix.kind != NH_MATRIX)
        return as_lists(parser, matrix);
    if (nh_in(parser, NH_MATLAB))
        return nh_transpose(parser, matrix, call->place);
    nh_value list = nh_generators(parser, matrix);
    list.kind = nh_list_kind(parser);
    return list;
}

static nh_value gradient(nh_call *call)
{
    return derivatives(call, call->arguments[0], variables_given(call));
}

static nh_value jacobian_ideal(nh_call *call)
{
    return call->arguments[0].kind == NH_SCALAR ? nh_ideal_of(call->parser, gradient(call))
                                                : nh_decline(call);
}

static nh_value jacobian(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value f = call->arguments[0];
    if (nh_in(parser, NH_SINGULAR) && f.kind == NH_SCALAR)
        return jacobian_ideal(call);
    if (nh_in(parser, NH_SINGULAR | NH_M2) && f.kind == NH_MATRIX && nh_rows(f) > 1)
        return nh_decline(call);
    const nh_value variables = variables_given(call);
    const nh_extent given = nh_extent_of(parser, &variables, 1);
    if (call->count > 1 && (given < NH_SOME_POLYNOMIAL || given == NH_SOLUTIONS))
        return nh_unknown(parser, NH_ANSWER, call->place, "a Jacobian's value is not evaluated");
    const nh_value listed = nh_in(parser, NH_JULIA) && call->count == 1 && f.kind == NH_IDEAL
                                ? f.object->unknowns
                                : NH_NO_VALUE;
    const nh_value matrix =
        nh_jacobian(parser, f, nh_holds_variables(listed) ? listed : variables, call->place);
    const bool by_columns = nh_in(parser, NH_M2) || strstr(call->name, "_matrix");
    return by_columns ? nh_transpose(parser, matrix, call->place) : matrix;
}

static nh_value hessian(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value variables = variables_given(call);
    if (nh_is_collection(call->arguments[0]))
        return nh_decline(call);
    return nh_jacobian(parser, nh_jacobian(parser, call->arguments[0], variables, call->place),
                       variables, call->place);
}

static nh_value repeated_derivative(const nh_call *call, nh_value f, nh_value variable,
                                    nh_value order)
{
    slong times = 1;
    if (order.kind != NH_NOTHING &&
        (!nh_get_integer(call->parser, order, &times) || times < 0 || times > MOST_DERIVATIVES))
        return nh_decline(call);
    while (times-- > 0 && nh_ok(call->parser))
        f = nh_differentiate(call->parser, f, variable);
    return f;
}

/* After the polynomial: x; x, 2; (x, 2); Mathematica's {{x, y}}; or a list of variables. */
static nh_value derivative(nh_call *call)
{
    nh_parser *parser = call->parser;
    nh_value f = call->arguments[0];
    for (slong i = 1; i < call->count && nh_ok(parser); i++) {
        const nh_value by = call->arguments[i];
        const nh_value next = i + 1 < call->count ? call->arguments[i + 1] : NH_NO_VALUE;
        const bool counted = next.kind == NH_SCALAR && !next.expr->polynomial;
        if (!nh_is_collection(by)) {
            f = repeated_derivative(call, f, by, counted ? next : NH_NO_VALUE);
            i += counted;
        } else if (nh_count(by) == 2 && nh_is_variable(nh_item(by, 0)) &&
                   !nh_is_polynomial(nh_item(by, 1))) {
            f = repeated_derivative(call, f, nh_item(by, 0), nh_item(by, 1));
        } else if (nh_in(parser, NH_MAPLE | NH_SAGE)) {
            for (slong k = 0; k < nh_count(by); k++)
                f = nh_differentiate(parser, f, nh_item(by, k));
        } else if (nh_in(parser, NH_JULIA) || (nh_in(parser, NH_MATHEMATICA) && nh_count(by) == 1 &&
                                               nh_is_collection(nh_item(by, 0)))) {
            f = derivatives(call, f, by);
        } else {
            return nh_decline(call);
        }
    }
    return f;
}

/* Macaulay2 puts the variables first, and a matrix of them gives a matrix of blocks. */
static nh_value derivative_by_first(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value by = call->arguments[0];
    if (by.kind != NH_MATRIX)
        return nh_differentiate(parser, call->arguments[1], by);
    const nh_value rows = nh_matrix_rows(parser, by, NH_LIST);
    const nh_value f = nh_as_matrix(parser, call->arguments[1], call->place);
    for (slong i = 0; i < nh_count(rows) && nh_ok(parser); i++) {
        nh_object *row = nh_item(rows, i).object;
        for (slong j = 0; j < row->count; j++)
            row->items[j] = nh_differentiate(parser, f, row->items[j]);
        rows.object->items[i] = nh_concatenate(parser, row->items, row->count, true, call->place);
    }
    return nh_concatenate(parser, rows.object->items, nh_count(rows), false, call->place);
}

static nh_value determinant(nh_call *call)
{
    return nh_determinant(call->parser, call->arguments[0], call->place);
}

static nh_value minors(nh_call *call)
{
    const bool size_first = nh_in(call->parser, NH_M2);
    slong size;
    if (!nh_get_integer(call->parser, call->arguments[!size_first], &size) ||
        nh_option(call, "Limit|First").kind != NH_NOTHING)
        return nh_decline(call);
    nh_value result = nh_minors(call->parser, call->arguments[size_first], size, call->place);
    if (result.kind == NH_IDEAL && !nh_in(call->parser, NH_M2 | NH_SINGULAR))
        result.kind = nh_list_kind(call->parser);
    return result;
}

static nh_value transpose(nh_call *call)
{
    return as_lists(call->parser, nh_transpose(call->parser, call->arguments[0], call->place));
}

static nh_value dot_product(nh_call *call)
{
    return nh_matrix_product(call->parser, nh_generators(call->parser, call->arguments[0]),
                             nh_generators(call->parser, call->arguments[1]), call->place);
}

typedef enum { AT_ONCE, IN_TURN, IN_SOME_ORDER } substitution_order;

static nh_value substitute_pairs(nh_parser *parser, nh_value value, nh_value variables,
                                 nh_value images, substitution_order order, nh_place place)
{
    const slong count = nh_count(variables);
    const nh_value all[] = {value, variables, images};
    if (nh_count(images) != count || images.object->fidelity == NH_SAME_IDEAL)
        return nh_not_evaluated(parser, all, 3, place,
                                "the variables and their values do not match");
    for (slong i = 0; i < count && order == IN_SOME_ORDER; i++)
        for (slong j = 0; j < count && nh_spend(parser, 1); j++)
            if (i != j && nh_is_variable(nh_item(variables, i)) &&
                nh_mentions(parser, nh_item(images, j), nh_item(variables, i)))
                return nh_not_evaluated(parser, all, 3, place,
                                        "the result depends on the order of these substitutions");
    if (order != IN_TURN)
        return nh_replace_variables(parser, value, variables.object->items, images.object->items,
                                    count);
    for (slong i = 0; i < count && nh_ok(parser); i++)
        value = nh_replace_variables(parser, value, &variables.object->items[i],
                                     &images.object->items[i], 1);
    return value;
}

/* Appends a rule's variables and values. False if it is no rule. */
static bool split_rule(nh_parser *parser, nh_value variables, nh_value images, nh_value rule)
{
    const bool pair = nh_in(parser, NH_PYTHONS) && nh_is_collection(rule) && nh_count(rule) == 2;
    if (rule.kind != NH_RULE && !nh_is_equation(rule) && !pair)
        return false;
    nh_value key = nh_item(rule, 0);
    if (key.kind == NH_STRING) {
        const nh_symbol *symbol = nh_scope_find_variable(parser->scope, key.object->text);
        key = symbol ? (nh_value){.kind = NH_SCALAR, .expr = symbol->value} : key;
    }
    nh_push_items(parser, variables, nh_generators(parser, key));
    nh_push_items(parser, images, nh_generators(parser, nh_item(rule, 1)));
    return nh_count(variables) == nh_count(images);
}

static nh_value substitute_rules(nh_parser *parser, nh_value value, nh_value rules,
                                 substitution_order order, nh_place place)
{
    const nh_value variables = nh_new_value(parser, NH_LIST),
                   images = nh_new_value(parser, NH_LIST);
    bool understood = nh_is_collection(rules) || split_rule(parser, variables, images, rules);
    for (slong i = 0; nh_is_collection(rules) && i < nh_count(rules) && nh_ok(parser); i++)
        understood &= split_rule(parser, variables, images, nh_item(rules, i));
    return understood ? substitute_pairs(parser, value, variables, images, order, place)
                      : nh_not_evaluated(parser, (nh_value[]){value, rules}, 2, place,
                                         "this substitution is not evaluated");
}

nh_value nh_apply_rules(nh_parser *parser, nh_value value, nh_value rules, nh_place place)
{
    return substitute_rules(parser, value, rules, AT_ONCE, place);
}

/* f, x, a, y, b */
static nh_value substitute_in_turn(nh_call *call)
{
    nh_value f = call->arguments[0];
    if (call->count % 2 == 0)
        return nh_decline(call);
    for (slong i = 1; i < call->count; i += 2)
        f = nh_replace_variables(call->parser, f, &call->arguments[i], &call->arguments[i + 1], 1);
    return f;
}

/* Maple: the rules, which go in turn unless they are in a list, and then f. */
static nh_value substitute_into_last(nh_call *call)
{
    nh_value f = call->arguments[call->count - 1];
    for (slong i = 0; i + 1 < call->count; i++)
        f = nh_apply_rules(call->parser, f, call->arguments[i], call->place);
    return f;
}

static nh_value substitute(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value f = call->arguments[0],
                   rules = call->count > 1 ? call->arguments[1] : NH_NO_VALUE;
    const nh_value first = nh_is_collection(rules) && nh_count(rules) ? nh_item(rules, 0) : rules;
    if (nh_in(parser, NH_SAGE) && call->count == 1)
        return nh_apply_rules(parser, f, call->options, call->place);
    if (call->count == 1 || (nh_in(parser, NH_SAGE) && nh_count(call->options) > 0))
        return nh_decline(call);
    if (rules.kind == NH_RING)
        return nh_move_to_ring(parser, f, rules, true);
    if (call->count == 3 && first.kind == NH_SCALAR)
        return substitute_pairs(parser, f, nh_generators(parser, rules),
                                nh_generators(parser, call->arguments[2]), AT_ONCE, call->place);
    if (first.kind == NH_SCALAR && nh_in(parser, NH_M2 | NH_JULIA) && nh_is_collection(rules))
        return nh_call_function(parser, f, nh_generators(parser, rules), false, call->place);
    substitution_order order = nh_in(parser, NH_JULIA | NH_PLAIN) ? IN_SOME_ORDER : AT_ONCE;
    if (nh_in(parser, NH_PYTHON) && strcmp(call->name, "subs") == 0 &&
        nh_truth(parser, nh_option(call, "simultaneous")) != 1)
        order = first.kind == NH_RULE || (rules.object && rules.object->fidelity) ? IN_SOME_ORDER
                                                                                  : IN_TURN;
    return substitute_rules(parser, f, call->count == 2 ? rules : nh_arguments_from(call, 1), order,
                            call->place);
}

/* With an option such as modulus=5 it would be another polynomial. */
static nh_value same_value(nh_call *call)
{
    const nh_value value = call->arguments[0];
    if (nh_count(call->options) > 0)
        return nh_decline(call);
    return nh_is_collection(value) ? nh_copy(call->parser, value, value.kind, false) : value;
}

static nh_value combine_all(nh_call *call)
{
    nh_parser *parser = call->parser;
    const bool sum = nh_is_among(call->name, "sum|add|Total|Plus");
    const bool spread = nh_is_among(call->name, "Plus|Times");
    const bool mapped = call->count == 2 && !spread;
    nh_value items = spread ? nh_arguments_from(call, 0) : call->arguments[0];
    if (mapped && call->arguments[nh_in(parser, NH_M2)].kind != NH_FUNCTION)
        return nh_decline(call);
    if (mapped)
        items = nh_map(parser, call->arguments[nh_in(parser, NH_M2)],
                       call->arguments[!nh_in(parser, NH_M2)], call->place);
    if (items.kind == NH_MATRIX && nh_is_vector(items))
        items = nh_generators(parser, items);
    items = nh_elements(parser, items, call->place);
    if (items.kind != NH_LIST)
        return items;
    bool scalars = true;
    for (slong i = 0; i < nh_count(items); i++)
        scalars &= nh_item(items, i).kind == NH_SCALAR;
    if (scalars)
        return nh_combine_scalars(parser, sum ? NH_EXPR_SUM : NH_EXPR_PRODUCT, items.object->items,
                                  nh_count(items));
    nh_value total = nh_item(items, 0);
    for (slong i = 1; i < nh_count(items); i++)
        total = nh_operate(parser, sum ? NH_ADD : NH_MULTIPLY, false, total, nh_item(items, i),
                           call->place);
    return total;
}

static nh_value equation(nh_call *call)
{
    const nh_value right = call->count > 1 ? call->arguments[1] : nh_integer(call->parser, 0);
    return nh_relate(call->parser, "==", call->arguments[0], right, call->place);
}

static nh_value side(nh_call *call)
{
    const nh_value relation = call->arguments[0];
    return relation.kind == NH_RELATION ? nh_item(relation, call->name[0] == 'r')
                                        : nh_decline(call);
}

static nh_value remainder_of(nh_call *call)
{
    return nh_operate(call->parser, NH_REMAINDER, false, call->arguments[0], call->arguments[1],
                      call->place);
}

const nh_builtin nh_algebra_builtins[] = {
    {"diff", derivative_by_first, NH_M2, 2, 2, false},
    {"diff|derivative|differentiate|Derivative", derivative, NH_ANY & ~NH_MATHEMATICA, 2, -1,
     false},
    {"D", derivative, NH_MATHEMATICA, 2, -1, false},
    {"jacob|jacobian|Jacobian|jacobian_matrix|jacobi_matrix", jacobian, NH_ANY, 1, 2, false},
    {"jacobian_ideal|jacobi_ideal", jacobian_ideal, NH_ANY, 1, 1, false},
    {"gradient|Gradient|Grad|grad|derive_by_array", gradient, NH_ANY, 1, 2, false},
    {"hessian|Hessian", hessian, NH_ANY, 1, 2, false},
    {"det|Det|determinant|Determinant", determinant, NH_ANY, 1, 1, false},
    {"minor", minors, NH_SINGULAR, 2, 2, false},
    {"minors|Minors", minors, NH_ANY, 2, 2, false},
    {"transpose|Transpose", transpose, NH_ANY, 1, 1, false},
    {"T", transpose, NH_PYTHONS, 1, 1, false},
    {"dot|dot_product|Dot", dot_product, NH_MATHEMATICA | NH_PYTHON | NH_SAGE, 2, 2, false},
    {"subst|substitute", substitute_in_turn, NH_SINGULAR, 3, -1, false},
    {"subs", substitute_into_last, NH_MAPLE, 2, -1, false},
    {"eval", substitute, NH_MAPLE, 2, 2, false},
    {"subs|sub|substitute|xreplace|ReplaceAll|evaluate", substitute, NH_ANY & ~NH_SINGULAR, 1, -1,
     false},
    {"expand|Expand|ExpandAll|simplify|Simplify|FullSimplify|Together|"
     "Factor|normal|Evaluate|combine",
     same_value, NH_SYMBOLIC | NH_MATLAB, 1, 1, false},
    {"expand|simplify|simplify_full|full_simplify|together|doit|as_expr|copy|deepcopy|nsimplify|"
     "expand_derivatives|Expression",
     same_value, NH_SHARED_LISTS, 1, 1, false},
    {"factor", same_value, NH_PYTHON | NH_MAPLE, 1, 1, false},
    {"collect|Collect|Poly|poly", same_value, NH_PYTHON | NH_MATLAB | NH_SYMBOLIC, 1, -1, false},
    {"sum|add|Total|prod|product|mul", combine_all, NH_ANY, 1, 2, false},
    {"Plus|Times", combine_all, NH_MATHEMATICA, 0, -1, false},
    {"Eq|Equal", equation, NH_SCRIPTS, 1, 2, true},
    {"lhs|rhs", side, NH_SCRIPTS, 1, 1, false},
    {"mod|Mod|irem|rem", remainder_of, NH_SCRIPTS, 2, 2, false},
    {0}};
