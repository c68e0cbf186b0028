/* Functions that a script defines. A body is kept as text, and parsed anew at each call. */
#include "read/parse/parse.h"

enum { CALL_LEVELS = 4 }; /* a call takes as much of the stack as so many brackets */

/* Singular puts a type before the name, and Mathematica and Julia put theirs after it. */
static bool scan_parameter(nh_parser *parser)
{
    if (!nh_scan_word(parser))
        return false;
    if (nh_in(parser, NH_SINGULAR) && nh_skip_spaces(parser) && nh_at_letter(parser, 0))
        nh_scan_word(parser);
    if (nh_in(parser, NH_MATHEMATICA)) {
        char *blank = strchr(parser->name, '_');
        if (blank && blank[1] == '_')
            return false;
        if (blank)
            *blank = '\0';
    }
    return true;
}

/* What MATLAB's @(x) uses keeps the value that it has now. */
static nh_object *capture(nh_parser *parser, nh_span body)
{
    nh_object *caller = nh_open_call(parser, parser->script->call),
              *captured = parser->script->call;
    const nh_visit visit = nh_visit_span(parser, body);
    while (nh_peek(parser, 0) != NH_END) {
        const nh_symbol *binding = NULL;
        if (nh_scan_word(parser))
            binding = nh_find_binding(parser, parser->name);
        else
            nh_advance(parser, 1);
        if (binding)
            nh_bind(parser, binding->name, nh_read_binding(parser, binding), true);
    }
    nh_return(parser, &visit);
    parser->script->call = caller;
    return captured;
}

nh_value nh_define_function(nh_parser *parser, nh_span parameters, nh_span body,
                            nh_value (*apply)(nh_call *call))
{
    const nh_value function = nh_new_value(parser, NH_FUNCTION);
    const nh_visit visit = nh_visit_span(parser, parameters);
    bool plain = true;
    parser->multiline = true;
    for (nh_skip_blanks(parser); plain && nh_peek(parser, 0) != NH_END; nh_skip_blanks(parser)) {
        const nh_place place = nh_here(parser);
        plain = scan_parameter(parser);
        nh_push(parser, function, nh_string(parser, parser->name, nh_span_from(parser, place)));
        if (nh_at_any(parser, " ::| :"))
            nh_skip_until(parser, ",|=", NULL);
        nh_skip_blanks(parser);
        plain &= nh_accept(parser, ",") || nh_peek(parser, 0) == NH_END;
    }
    nh_return(parser, &visit);
    if (!plain)
        return nh_unknown(parser, NH_SOME_POLYNOMIAL, parameters.start,
                          "a function is evaluated only if its parameters are plain names");
    function.object->span = body;
    function.object->extent = NH_SOME_POLYNOMIAL;
    function.object->outer = nh_in(parser, NH_MATLAB) && apply == nh_apply_expression
                                 ? capture(parser, body)
                                 : parser->script->call;
    function.object->apply = apply;
    return function;
}

static bool pass_arguments(const nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_object *function = call->function.object;
    slong used = call->count;
    if (nh_in(parser, NH_M2) && function->count == 1 && call->count != 1) {
        nh_bind(parser, function->items[0].object->text,
                nh_copy(parser, nh_arguments_from(call, 0), NH_TUPLE, false), true);
        return nh_count(call->options) == 0;
    }
    for (slong i = 0; i < function->count; i++) {
        const char *name = function->items[i].object->text;
        const nh_value value = i < call->count ? call->arguments[i] : nh_option(call, name);
        if (value.kind == NH_NOTHING)
            return false;
        used += i >= call->count;
        nh_bind(parser, name, value, true);
    }
    return used == function->count && used == call->count + nh_count(call->options);
}

/* One parameter may be a vector, whose entries x(1), x(2) then become the variables. */
static void pass_variables(const nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_object *function = call->function.object;
    for (slong i = 0; i < function->count && nh_ok(parser); i++) {
        const nh_object *parameter = function->items[i].object;
        nh_bind(parser, parameter->text, NH_NO_VALUE, true);
        memcpy(parser->name, parameter->text, strlen(parameter->text) + 1);
        const nh_value variable =
            function->count > 1 ? nh_resolve(parser, parameter->span.start) : NH_NO_VALUE;
        if (nh_is_variable(variable))
            nh_symbol_of(parser, variable)->argument = true;
    }
}

nh_value nh_call_with(nh_call *call,
                      nh_value (*evaluate)(nh_parser *parser, const nh_object *function))
{
    nh_parser *parser = call->parser;
    const nh_object *function = call->function.object;
    nh_object *caller = nh_open_call(parser, function->outer);
    nh_value result;
    parser->brackets += CALL_LEVELS;
    if (call->symbolic)
        pass_variables(call);
    if (call->symbolic || pass_arguments(call))
        result = evaluate(parser, function);
    else
        result = nh_not_evaluated(parser, (nh_value[]){nh_arguments_from(call, 0), call->function},
                                  2, call->place, "this function takes %ld argument%s",
                                  function->count, function->count == 1 ? "" : "s");
    parser->brackets -= CALL_LEVELS;
    parser->script->call = caller;
    return result;
}

nh_value nh_evaluate_span(nh_parser *parser, nh_span span)
{
    const nh_visit visit = nh_visit_span(parser, span);
    parser->multiline = true;
    const nh_value value = nh_in(parser, NH_M2 | NH_MATHEMATICA) ? nh_run_statements(parser, false)
                                                                 : nh_parse_sequence(parser);
    nh_skip_blanks(parser);
    if (nh_peek(parser, 0) != NH_END)
        nh_expected(parser, "an operator, or the end of the expression");
    nh_return(parser, &visit);
    return nh_ok(parser) ? value : NH_NO_VALUE;
}

static nh_value evaluate_expression(nh_parser *parser, const nh_object *function)
{
    nh_script *script = parser->script;
    nh_value value = nh_evaluate_span(parser, function->span);
    if (script->returning)
        value = script->returned;
    script->returning = false;
    return value;
}

nh_value nh_apply_expression(nh_call *call)
{
    return nh_call_with(call, evaluate_expression);
}

static nh_value apply_to_slots(nh_call *call)
{
    nh_parser *parser = call->parser;
    nh_object *caller = nh_open_call(parser, call->function.object->outer);
    for (slong i = 0; i < call->count; i++) {
        char slot[24];
        snprintf(slot, sizeof slot, "#%ld", i + 1);
        nh_bind(parser, slot, call->arguments[i], true);
    }
    parser->brackets += CALL_LEVELS;
    const nh_value result = nh_evaluate_span(parser, call->function.object->span);
    parser->brackets -= CALL_LEVELS;
    parser->script->call = caller;
    return result;
}

/* Mathematica's #^2 & */
static nh_value try_slots(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (!nh_skip_until(parser, "&|,", NULL) || nh_peek(parser, 0) != '&') {
        nh_go(parser, start);
        return NH_NO_VALUE;
    }
    const nh_span body = nh_span_from(parser, start), none = {body.source, start, start.offset};
    nh_advance(parser, 1);
    return nh_define_function(parser, none, body, apply_to_slots);
}

/* One name, or several in brackets. */
static bool scan_parameters(nh_parser *parser, nh_span *parameters)
{
    nh_place start = nh_here(parser);
    if (nh_peek(parser, 0) != '(') {
        const bool named = nh_scan_word(parser);
        *parameters = nh_span_from(parser, start);
        return named;
    }
    nh_advance(parser, 1);
    start = nh_here(parser);
    while (nh_at_letter(parser, 0) || nh_is_digit(nh_peek(parser, 0)) ||
           nh_is_one_of(nh_peek(parser, 0), " ,_:~") || nh_peek(parser, 0) > 0x7F)
        nh_advance(parser, 1);
    *parameters = nh_span_from(parser, start);
    return nh_accept(parser, ")");
}

nh_value nh_try_lambda(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    nh_span parameters = {0};
    bool found = false;
    if (nh_in(parser, NH_MATHEMATICA))
        return try_slots(parser);
    if (nh_in(parser, NH_PYTHONS) && nh_accept_word(parser, "lambda")) {
        const nh_place first = nh_here(parser);
        found = nh_skip_until(parser, ":", NULL);
        parameters = nh_span_from(parser, first);
        nh_advance(parser, found);
    } else if (nh_in(parser, NH_MATLAB) && nh_accept(parser, "@ ")) {
        if (nh_at_letter(parser, 0))
            return nh_parse_named(parser);
        found = scan_parameters(parser, &parameters);
    } else if (nh_in(parser, NH_M2 | NH_JULIA | NH_MAPLE)) {
        found = scan_parameters(parser, &parameters) && nh_accept_any(parser, " ->| \xE2\x86\x92");
    }
    if (!found) {
        nh_go(parser, start);
        return NH_NO_VALUE;
    }
    nh_skip_lines(parser);
    const nh_place body = nh_here(parser);
    nh_skip_until(parser, ",", nh_in(parser, NH_SHARED_LISTS) ? "for" : NULL);
    return nh_define_function(parser, parameters, nh_span_from(parser, body), nh_apply_expression);
}
