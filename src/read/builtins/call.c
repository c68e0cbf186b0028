/* Finding a function, and calling it. */
#include "read/builtins/builtins.h"

const nh_builtin *nh_find_builtin(const nh_parser *parser, const char *name)
{
    const nh_builtin *const tables[] = {nh_algebra_builtins, nh_list_builtins, nh_ring_builtins,
                                        nh_question_builtins};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
        for (const nh_builtin *row = tables[i]; row->names; row++)
            if (nh_in(parser, row->syntaxes) && strstr(row->names, name) &&
                nh_is_among(name, row->names))
                return row;
    return NULL;
}

nh_value_kind nh_list_kind(const nh_parser *parser)
{
    return nh_in(parser, NH_MATHEMATICA) ? NH_ARRAY : NH_LIST;
}

nh_value nh_arguments_from(const nh_call *call, slong first)
{
    const nh_value list = nh_new_value(call->parser, NH_LIST);
    for (slong i = first; i < call->count; i++)
        nh_push(call->parser, list, call->arguments[i]);
    return list;
}

nh_value nh_option(const nh_call *call, const char *names)
{
    for (slong i = 0; i < nh_count(call->options); i++) {
        const nh_value option = nh_item(call->options, i);
        if (nh_is_among(nh_item(option, 0).object->text, names))
            return nh_item(option, 1);
    }
    return NH_NO_VALUE;
}

nh_value nh_decline(const nh_call *call)
{
    return nh_not_evaluated(call->parser, call->arguments, call->count, call->place,
                            "the function '%s' is not evaluated with these arguments", call->name);
}

bool nh_may_assign(const nh_call *call)
{
    nh_parser *parser = call->parser;
    bool found = false;
    for (slong i = 0; i < call->count && !found; i++) {
        if (call->arguments[i].kind != NH_FUNCTION || call->arguments[i].object->name)
            continue;
        const nh_visit visit = nh_visit_span(parser, call->arguments[i].object->span);
        for (; !found && nh_peek(parser, 0) != NH_END; nh_advance(parser, 1))
            found = nh_at_any(parser, "!(|.append|.extend|AppendTo") ||
                    (nh_in(parser, NH_M2 | NH_MATHEMATICA) && nh_peek(parser, 0) == '=' &&
                     !nh_is_one_of(nh_peek(parser, -1), "=<>!:") && !nh_at_any(parser, "==|=>"));
        nh_return(parser, &visit);
    }
    return found;
}

/* A method, or a function with ! in its name, may change the list that it is given. */
static nh_value apply_unknown(nh_call *call)
{
    nh_parser *parser = call->parser;
    /* By custom these names are those of tests. */
    if (strncmp(call->name, "is", 2) == 0 &&
        (call->name[2] == '_' || (call->name[2] >= 'A' && call->name[2] <= 'Z')))
        return nh_unknown(parser, NH_ANSWER, call->place, "the result of '%s' is not computed",
                          call->name);
    const nh_extent extent = FLINT_MAX(nh_extent_of(parser, call->arguments, call->count),
                                       nh_extent_of(parser, &call->options, 1));
    const nh_value result =
        nh_unknown(parser, extent == NH_COMPONENTS ? NH_SOME_SYSTEM : extent, call->place,
                   "the function '%s' is not evaluated%s", call->name,
                   nh_in(parser, NH_PLAIN) ? "; write the polynomial out, or put * before the "
                                             "bracket for a product"
                                           : "");
    if (result.kind == NH_UNKNOWN && nh_may_assign(call))
        nh_refuse_unknown(parser, result);
    const nh_value first = call->count > 0 ? call->arguments[0] : NH_NO_VALUE;
    const bool changes = nh_in(parser, NH_JULIA)
                             ? strchr(call->name, '!') != NULL
                             : nh_in(parser, NH_PYTHONS) && first.kind == NH_LIST;
    if (changes && nh_is_collection(first) && (call->method || extent == NH_SOME_SYSTEM))
        nh_change_in_place(parser, first, nh_with_extent(parser, result, extent));
    return result;
}

static nh_value apply_builtin(nh_call *call)
{
    const nh_builtin *builtin = nh_find_builtin(call->parser, call->name);
    if (!nh_spend(call->parser, 200) || !builtin)
        return apply_unknown(call);
    if (call->count < builtin->least || (builtin->most >= 0 && call->count > builtin->most))
        return nh_decline(call);
    const nh_value unknown = builtin->takes_unknown
                                 ? NH_NO_VALUE
                                 : nh_unknown_among(call->parser, call->arguments, call->count);
    return unknown.kind != NH_NOTHING ? unknown : builtin->apply(call);
}

nh_value nh_named_function(nh_parser *parser, const char *name)
{
    const nh_value function = nh_new_value(parser, NH_FUNCTION);
    function.object->name = nh_copy_string(name);
    function.object->apply = apply_builtin;
    return function;
}

static nh_value apply_formula(nh_call *call)
{
    const nh_object *function = call->function.object;
    if (call->symbolic)
        return function->relations;
    const nh_value images = nh_generators(call->parser, nh_arguments_from(call, 0));
    if (call->count != function->count || nh_count(images) != function->count)
        return nh_not_evaluated(call->parser, (nh_value[]){images, call->function}, 2, call->place,
                                "this function takes %ld polynomials or numbers", function->count);
    return nh_replace_variables(call->parser, function->relations, function->items,
                                images.object->items, function->count);
}

static nh_value function_of(nh_parser *parser, nh_value variables, nh_value value,
                            nh_value (*apply)(nh_call *call))
{
    const nh_value function = nh_copy(parser, variables, NH_FUNCTION, false);
    function.object->relations = value;
    function.object->extent = NH_SOME_POLYNOMIAL;
    function.object->apply = apply;
    return function;
}

nh_value nh_formula_function(nh_parser *parser, nh_value variables, nh_value formula)
{
    return function_of(parser, variables, formula, apply_formula);
}

static nh_value apply_ring_map(nh_call *call)
{
    const nh_object *map = call->function.object;
    if (call->count != 1)
        return nh_decline(call);
    return nh_replace_variables(call->parser, call->arguments[0], map->items,
                                map->parameters.object->items, map->count);
}

nh_value nh_ring_map(nh_parser *parser, nh_value ring, nh_value images, nh_place place)
{
    images = nh_generators(parser, images);
    if (ring.kind != NH_RING || nh_count(images) != nh_count(ring) || images.object->fidelity)
        return nh_not_evaluated(parser, (nh_value[]){ring, images}, 2, place,
                                "a map is evaluated only with one image for each variable");
    const nh_value map = function_of(parser, ring, NH_NO_VALUE, apply_ring_map);
    map.object->parameters = images;
    map.object->unknowns = ring;
    return map;
}

/* Sage's f(1, y) and f(x=1), and Oscar's f(1, y). */
static nh_value apply_polynomial(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value f = call->function;
    const nh_object *ring = nh_ring_of(parser, f, NULL);
    const nh_value images = nh_generators(parser, nh_arguments_from(call, 0));
    if (nh_in(parser, NH_SAGE) && call->count == 0)
        return nh_apply_rules(parser, f, call->options, call->place);
    if (nh_in(parser, NH_SAGE | NH_JULIA | NH_M2) && ring && ring->count == nh_count(images))
        return nh_replace_variables(parser, f, ring->items, images.object->items, ring->count);
    const nh_extent given = nh_extent_of(parser, &images, 1);
    if (given < NH_SOME_POLYNOMIAL && nh_is_collection(f))
        return nh_unknown(parser, NH_ANSWER, call->place, "a system's value is not evaluated");
    return nh_not_evaluated(parser, (nh_value[]){f, images}, 2, call->place,
                            "%s is called here as a function; put * before the bracket for a "
                            "product",
                            nh_kind_name(f));
}

/* An option's key is a keyword, or in Macaulay2 a name that has no value. */
static void sort_arguments(nh_call *call, nh_value positional, nh_value arguments)
{
    nh_parser *parser = call->parser;
    for (slong i = 0; i < nh_count(arguments) && nh_spend(parser, 1); i++) {
        const nh_value argument = nh_item(arguments, i);
        const nh_value key = argument.kind == NH_RULE ? nh_item(argument, 0) : NH_NO_VALUE;
        if (key.kind == NH_STRING)
            nh_push(parser, call->options, argument);
        else if ((key.kind == NH_UNKNOWN || key.kind == NH_FUNCTION) && key.object->name)
            nh_push(parser, call->options,
                    nh_pair(parser, NH_RULE, nh_string(parser, key.object->name, key.object->span),
                            nh_item(argument, 1)));
        else
            nh_push(parser, positional, argument);
    }
    call->arguments = positional.object->items;
    call->count = nh_count(positional);
}

nh_value nh_call_function(nh_parser *parser, nh_value function, nh_value arguments, bool method,
                          nh_place place)
{
    nh_call call = {parser,          function, "", place, .options = nh_new_value(parser, NH_LIST),
                    .method = method};
    sort_arguments(&call, nh_new_value(parser, NH_LIST), arguments);
    if (!nh_ok(parser))
        return NH_NO_VALUE;
    if (function.object && function.object->name)
        call.name = function.object->name;
    nh_value result;
    if (function.object && function.kind == NH_FUNCTION)
        result = function.object->apply(&call);
    else if (function.object && function.kind == NH_UNKNOWN && function.object->name)
        result = apply_unknown(&call);
    else if (function.kind == NH_UNKNOWN)
        result = nh_unknown_among(parser, (nh_value[]){function, arguments}, 2);
    else if (function.kind == NH_RING && call.count == 1 && call.arguments[0].kind != NH_STRING)
        result = nh_move_to_ring(parser, call.arguments[0], function, false);
    else
        result = apply_polynomial(&call);
    return nh_ok(parser) ? result : NH_NO_VALUE;
}

nh_value nh_apply_to(nh_parser *parser, nh_value function, nh_value argument, nh_place place)
{
    if (argument.kind == NH_TUPLE && nh_in(parser, NH_M2))
        return nh_call_function(parser, function, argument, false, place);
    const nh_value arguments = nh_new_value(parser, NH_LIST);
    nh_push(parser, arguments, argument);
    return nh_call_function(parser, function, arguments, false, place);
}

nh_value nh_apply_symbolically(nh_parser *parser, nh_value function, nh_place place)
{
    nh_call call = {parser, function, function.object->name ? function.object->name : "", place,
                    .symbolic = true};
    return function.object->apply == apply_builtin ? nh_decline(&call)
                                                   : function.object->apply(&call);
}

nh_value nh_map(nh_parser *parser, nh_value function, nh_value collection, nh_place place)
{
    const bool shaped = collection.kind == NH_MATRIX;
    const nh_value items = shaped && collection.object->fidelity != NH_SAME_IDEAL
                               ? collection
                               : nh_elements(parser, collection, place);
    if (!nh_is_collection(items))
        return items.kind == NH_UNKNOWN && items.object->extent == NH_SOME_POLYNOMIAL
                   ? nh_with_extent(parser, items, NH_SOME_SYSTEM)
                   : items;
    const nh_value result =
        nh_copy(parser, items, collection.kind == NH_IDEAL ? NH_LIST : collection.kind, true);
    for (slong i = 0; i < nh_count(items) && nh_ok(parser); i++)
        nh_push(parser, result, nh_apply_to(parser, function, nh_item(items, i), place));
    return result;
}
