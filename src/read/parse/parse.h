/* The one expression parser. It evaluates as it goes: with no script it knows only numbers and
 * polynomials, and with one also lists, calls and the language's other operators. */
#ifndef NH_READ_PARSE_PARSE_H
#define NH_READ_PARSE_PARSE_H

#include "read/builtins/builtins.h"

/* These give a tree that the caller owns, or NULL on failure. */
nh_expr *nh_parse_expression(nh_parser *parser);
/* An expression, or two with = or == between them. */
nh_expr *nh_parse_equation(nh_parser *parser);
/* One real number with its sign, as solvers print them. */
nh_expr *nh_parse_real(nh_parser *parser);
nh_expr *nh_parse_literal(nh_parser *parser);

/* The levels of the grammar, from the loosest. */
nh_value
nh_parse_sequence(nh_parser *parser); /* values between commas, where a language has that */
nh_value nh_parse_value(nh_parser *parser);
nh_value nh_parse_sum(nh_parser *parser);
nh_value nh_parse_application(nh_parser *parser);
/* Mathematica's /@, @@ and @, if one follows the function. */
nh_value nh_apply_by_sign(nh_parser *parser, nh_value function);
/* Calls, indices and methods after `value`, which began at `place`. */
nh_value nh_parse_postfix(nh_parser *parser, nh_value value, bool named, nh_place place);
nh_value nh_parse_primary(nh_parser *parser);

/* The parts of an expression, each of which starts just here. Those that may find something else
 * there give NH_NOTHING and do not move. */
nh_value nh_parse_named(nh_parser *parser);
/* Singular's and Macaulay2's 3/4x2y. */
nh_value nh_try_short_monomial(nh_parser *parser);
/* Lists, matrices, strings, and brackets that hold more than a sum. */
nh_value nh_try_compound(nh_parser *parser);
/* lambda x: ..., x -> ..., @(x) ... and ... & */
nh_value nh_try_lambda(nh_parser *parser);
/* Table, seq and the others whose arguments are not simply evaluated; the name is in parser->name.
 */
nh_value nh_try_special_form(nh_parser *parser, nh_place place);
/* f(x) for x in L, up to the closing bracket. */
nh_value nh_try_comprehension(nh_parser *parser);
/* What the bracket here holds. Keywords give rules. Sets *commas, which may be NULL. */
nh_value nh_parse_bracket(nh_parser *parser, bool arguments, bool *commas);
nh_value nh_parse_indices(nh_parser *parser, nh_value collection);
/* The polynomials that a string spells. */
nh_value nh_parse_string(nh_parser *parser, nh_span text, nh_syntax syntax);
/* Words such as `for` and `then`, which end an expression. */
bool nh_at_reserved_word(nh_parser *parser);

/* The value of the name in parser->name, which stood at `place`. */
nh_value nh_resolve(nh_parser *parser, nh_place place);
/* What a coordinate that is free is taken to be. */
nh_expr *nh_general_value(nh_parser *parser, slong variable, nh_place place);
/* A word, which in Macaulay2 ends before _. */
bool nh_scan_identifier(nh_parser *parser);
/* Adds to `name` the computed indices of x(i), x[i] or x_i, while that has no value. If a bracket
 * holds anything but whole numbers, returns its contents. */
nh_value nh_scan_computed_indices(nh_parser *parser, char *name);

/* sqrt, exp and the other functions of numbers. */
bool nh_is_function(const char *name);
/* Its name is in parser->name, and its arguments follow. */
nh_value nh_parse_function_call(nh_parser *parser, nh_place place);

/* A function whose body is `body`, with the parameters that stand between commas in `parameters`.
 */
nh_value nh_define_function(nh_parser *parser, nh_span parameters, nh_span body,
                            nh_value (*apply)(nh_call *call));
/* Gives a function's parameters their values, in a new call; evaluates its body; and closes it. */
nh_value nh_call_with(nh_call *call,
                      nh_value (*evaluate)(nh_parser *parser, const nh_object *function));
nh_value nh_apply_expression(nh_call *call);
/* The expression that fills the span. */
nh_value nh_evaluate_span(nh_parser *parser, nh_span span);

/* `body` is run for each item, which `targets` names. If the items are unknown it is run once, in
 * doubt. */
typedef struct {
    nh_span targets;
    bool local; /* the names hold only inside the loop */
    void (*body)(nh_parser *parser, void *context);
    void *context;
} nh_loop;

/* Returns the items, or the unknown that stood for them. */
nh_value nh_iterate(nh_parser *parser, const nh_loop *loop, nh_value items, nh_place place);

/* Lists of variables, with ranges such as x_1..x_4, a..d, x(1..3) and x[1:3]. The names are
 * appended to `names` as strings. Returns the number of columns if the item was an array, else 0.
 */
slong nh_scan_variable_item(nh_parser *parser, nh_value names);
/* Items between commas or spaces, perhaps in brackets or quotes. */
nh_value nh_scan_variables(nh_parser *parser);

/* Statements that may stand inside an expression or a loop. These are in script/. */
nh_value nh_run_statements(nh_parser *parser, bool shows);
/* Macaulay2's for, while and if, and Maple's proc. */
nh_value nh_try_control_expression(nh_parser *parser);
/* Julia's @var. */
nh_value nh_try_macro(nh_parser *parser);
/* Gives the value to the names, or entries, that stand here. */
void nh_assign_to_targets(nh_parser *parser, nh_value value, bool declares);

#endif
