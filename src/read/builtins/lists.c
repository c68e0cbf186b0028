/* Making lists, matrices and ideals, changing them, and going through them. */
#include "read/builtins/builtins.h"

static nh_value after_ring(const nh_call *call)
{
    const bool ring = call->arguments[0].kind == NH_RING;
    const nh_value rest =
        call->count == 1 + ring ? call->arguments[ring] : nh_arguments_from(call, ring);
    return ring ? nh_move_to_ring(call->parser, rest, call->arguments[0], false) : rest;
}

static nh_value ideal(nh_call *call)
{
    const nh_value first = call->count > 0 ? call->arguments[0] : nh_integer(call->parser, 0);
    if (call->count == 1 && first.kind == NH_RING)
        return first.object->relations.kind != NH_NOTHING ? first.object->relations
                                                          : nh_decline(call);
    return nh_ideal_of(call->parser, call->count > 0 ? after_ring(call) : first);
}

/* The entries by rows, padded with zeros. */
static nh_value sized_matrix(const nh_call *call, nh_value height, nh_value width, nh_value entries)
{
    nh_parser *parser = call->parser;
    slong rows, columns;
    entries = nh_generators(parser, entries);
    if (!nh_get_integer(parser, height, &rows) || !nh_get_integer(parser, width, &columns) ||
        rows < 0 || columns < 0 || entries.object->fidelity ||
        (nh_count(entries) > 0 && nh_count(entries) != rows * columns))
        return nh_decline(call);
    const nh_value matrix = nh_new_matrix(parser, columns), zero = nh_integer(parser, 0);
    for (slong i = 0; i < rows * columns && nh_ok(parser); i++)
        nh_push(parser, matrix, i < nh_count(entries) ? nh_item(entries, i) : zero);
    return matrix;
}

static nh_value matrix(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value given = after_ring(call);
    const slong count = call->count - (call->arguments[0].kind == NH_RING);
    if (count == 1 && nh_in(parser, NH_SAGE | NH_MAPLE) && given.kind != NH_MATRIX &&
        nh_is_collection(given) && nh_count(given) > 0 && !nh_is_collection(nh_item(given, 0)))
        return nh_transpose(parser, given, call->place);
    if (count == 1)
        return nh_as_matrix(parser, given, call->place);
    if (count < 2 || count > 3 || given.kind != NH_LIST)
        return nh_decline(call);
    if (count == 3 && nh_in(parser, NH_SINGULAR))
        return nh_item(given, 0).kind == NH_MATRIX
                   ? nh_decline(call)
                   : sized_matrix(call, nh_item(given, 1), nh_item(given, 2), nh_item(given, 0));
    return sized_matrix(call, nh_item(given, 0), nh_item(given, 1),
                        count == 3 ? nh_item(given, 2) : nh_new_value(parser, NH_LIST));
}

static nh_value zeros(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value last = call->arguments[call->count - 1], none = nh_new_value(parser, NH_LIST);
    const nh_value before = call->count > 1 ? call->arguments[call->count - 2] : NH_NO_VALUE;
    if (before.kind == NH_SCALAR)
        return sized_matrix(call, before, last, none);
    if (nh_in(parser, NH_MATLAB))
        return sized_matrix(call, last, last, none);
    const nh_value column = sized_matrix(call, last, nh_integer(parser, 1), none);
    return column.kind == NH_MATRIX && nh_in(parser, NH_JULIA) ? nh_generators(parser, column)
                                                               : nh_decline(call);
}

static nh_value as_array(nh_parser *parser, nh_value value)
{
    if (value.kind == NH_MATRIX)
        return nh_matrix_rows(parser, value, NH_ARRAY);
    if (!nh_is_collection(value))
        return value;
    const nh_value array = nh_copy(parser, value, NH_ARRAY, true);
    nh_enter(parser);
    for (slong i = 0; i < nh_count(value) && nh_ok(parser); i++)
        nh_push(parser, array, as_array(parser, nh_item(value, i)));
    nh_leave(parser);
    return array;
}

static nh_value array(nh_call *call)
{
    return as_array(call->parser, call->arguments[0]);
}

static nh_value vector(nh_call *call)
{
    const nh_value given = after_ring(call);
    if (!nh_is_collection(given) || call->count > 1 + (call->arguments[0].kind == NH_RING))
        return nh_decline(call);
    return nh_as_matrix(call->parser, nh_generators(call->parser, given), call->place);
}

static nh_value list(nh_call *call)
{
    nh_parser *parser = call->parser;
    if (call->count != 1 || nh_in(parser, NH_SINGULAR | NH_MATHEMATICA))
        return nh_copy(parser, nh_arguments_from(call, 0), nh_list_kind(parser), false);
    const nh_value given = call->arguments[0];
    if (!nh_is_collection(given) ||
        (given.kind == NH_MATRIX && !nh_is_vector(given) && strcmp(call->name, "collect") == 0))
        return given.kind == NH_MATRIX ? given : nh_decline(call);
    const nh_value result = given.kind == NH_MATRIX ? nh_generators(parser, given)
                                                    : nh_copy(parser, given, NH_LIST, false);
    return strcmp(call->name, "toSequence") == 0 ? nh_copy(parser, result, NH_TUPLE, false)
                                                 : result;
}

static nh_value flatten(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value given = call->arguments[0];
    if (!nh_is_collection(given))
        return nh_decline(call);
    if (given.kind == NH_MATRIX && nh_in(parser, NH_M2))
        return nh_transpose(parser, nh_generators(parser, given), call->place);
    if (given.kind == NH_MATRIX || !nh_in(parser, NH_M2))
        return nh_copy(parser, nh_generators(parser, given), nh_list_kind(parser), false);
    const nh_value flat = nh_copy(parser, given, NH_LIST, true);
    for (slong i = 0; i < nh_count(given) && nh_ok(parser); i++) {
        const nh_value item = nh_item(given, i);
        if (item.kind == NH_LIST || item.kind == NH_TUPLE)
            nh_push_items(parser, flat, item);
        else
            nh_push(parser, flat, item);
    }
    return flat;
}

static nh_value rows(nh_call *call)
{
    const nh_value given = call->arguments[0];
    return given.kind == NH_MATRIX ? nh_matrix_rows(call->parser, given, NH_LIST)
                                   : nh_decline(call);
}

static nh_value generators(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value given = call->arguments[0];
    const bool of_ideal = given.kind == NH_IDEAL && strcmp(call->name, "vars") != 0;
    if (!of_ideal && given.kind != NH_RING)
        return given.kind == NH_LIST && given.object->fidelity ? given : nh_decline(call);
    const nh_value items = nh_copy(parser, given, NH_LIST, false);
    if (nh_in(parser, NH_M2) && (of_ideal || call->name[0] == 'v'))
        return nh_transpose(parser, items, call->place);
    return items;
}

/* Maple's op and convert. */
static nh_value operands(nh_call *call)
{
    const nh_value given = call->arguments[call->count - 1];
    if (!nh_is_collection(given) || given.kind == NH_MATRIX)
        return nh_decline(call);
    if (call->count == 1)
        return nh_copy(call->parser, given, NH_SEQUENCE, false);
    const nh_value indices = nh_arguments_from(call, 0);
    indices.object->count = FLINT_MIN(nh_count(indices), 1);
    return nh_select(call->parser, given, indices, call->place);
}

static nh_value convert(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value given = call->arguments[0], to = call->arguments[1];
    const char *type = nh_is_variable(to)                          ? nh_symbol_of(parser, to)->name
                       : to.kind == NH_FUNCTION && to.object->name ? to.object->name
                                                                   : "";
    if (!nh_is_collection(given) || !nh_is_among(type, "list|set") ||
        (given.kind == NH_MATRIX && !nh_is_vector(given)))
        return nh_decline(call);
    const nh_value items = nh_copy(parser, given, NH_LIST, false);
    items.object->columns = 0;
    if (type[0] == 's')
        items.object->fidelity = FLINT_MAX(items.object->fidelity, NH_REORDERED);
    return items;
}

/* In Python and Julia, and Mathematica's AppendTo, these change the list. */
static nh_value extended(nh_call *call)
{
    nh_parser *parser = call->parser;
    const bool in_front = nh_is_among(call->name, "prepend|Prepend|pushfirst!");
    const bool reversed = in_front && nh_in(parser, NH_M2);
    const bool whole = nh_is_among(call->name, "extend|append!|join|Join|Union|vcat");
    const bool in_place = call->method || strchr(call->name, '!');
    const nh_value given = call->arguments[reversed];
    if (!nh_is_collection(given) || given.kind == NH_MATRIX ||
        (!in_place && nh_in(parser, NH_PYTHONS)))
        return nh_decline(call);
    const nh_value result = in_place && !in_front && parser->script->doubt.kind == NH_NOTHING
                                ? given
                                : nh_copy(parser, given, given.kind, in_front);
    for (slong i = 0; i < call->count; i++) {
        const nh_value more = call->arguments[i];
        if (i != reversed && whole && nh_is_collection(more))
            nh_push_items(parser, result, more);
        else if (i != reversed)
            nh_push(parser, result, more);
        if (whole && more.kind == NH_UNKNOWN)
            result.object->fidelity = NH_SAME_IDEAL;
    }
    if (in_front)
        nh_push_items(parser, result, given);
    if (call->name[0] == 'U')
        result.object->fidelity = FLINT_MAX(result.object->fidelity, NH_REORDERED);
    if (!in_place)
        return result;
    nh_change_in_place(parser, given, result);
    return nh_in(parser, NH_JULIA) ? given : NH_NO_VALUE;
}

static nh_value stacked(nh_call *call)
{
    const bool beside = nh_is_among(call->name, "horzcat|hcat|row_join|concat|augment");
    if (nh_in(call->parser, NH_JULIA) && !beside && call->arguments[0].kind != NH_MATRIX)
        return nh_generators(call->parser, nh_arguments_from(call, 0));
    return nh_concatenate(call->parser, call->arguments, call->count, beside, call->place);
}

static nh_value not_counted(const nh_call *call)
{
    return nh_unknown(call->parser, NH_ANSWER, call->place, "'%s' is not evaluated here",
                      call->name);
}

static nh_value length(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value given = call->arguments[0];
    const bool table = given.kind == NH_MATRIX && !nh_is_vector(given);
    if ((!nh_is_collection(given) && given.kind != NH_RING) || given.object->fidelity || table ||
        (given.kind == NH_IDEAL && nh_in(parser, NH_M2) && call->name[0] == 'l'))
        return not_counted(call);
    slong count = nh_count(given);
    /* Singular does not count the generators that are zero. */
    for (slong i = 0; given.kind == NH_IDEAL && call->name[0] == 's' && i < nh_count(given); i++) {
        if (nh_is_literal(nh_item(given, i), 0))
            count--;
        else if (!nh_is_nonzero(parser, nh_item(given, i)))
            return not_counted(call);
    }
    return nh_integer(parser, count);
}

static nh_value side_length(nh_call *call)
{
    const nh_value given = call->arguments[0];
    if (!nh_is_collection(given) || given.object->fidelity)
        return not_counted(call);
    const nh_value table = nh_as_matrix(call->parser, given, call->place);
    if (table.kind != NH_MATRIX)
        return not_counted(call);
    return nh_integer(call->parser, nh_is_among(call->name, "nrows|numrows|numRows|rows")
                                        ? nh_rows(table)
                                        : table.object->columns);
}

static nh_value range(nh_call *call)
{
    nh_parser *parser = call->parser;
    const bool inclusive = nh_in(parser, NH_MATHEMATICA);
    const nh_value step = call->count == 3 ? call->arguments[2] : NH_NO_VALUE;
    slong stop, by = 1;
    if (!nh_get_integer(parser, call->arguments[call->count > 1], &stop) ||
        (call->count == 3 && !nh_get_integer(parser, step, &by)))
        return nh_decline(call);
    return nh_integer_range(parser, nh_list_kind(parser),
                            call->count > 1 ? call->arguments[0] : nh_integer(parser, inclusive),
                            step, nh_integer(parser, inclusive ? stop : stop - (by > 0 ? 1 : -1)),
                            call->place);
}

static nh_value zipped(const nh_call *call, nh_value a, nh_value b, nh_value_kind kind)
{
    nh_parser *parser = call->parser;
    a = nh_elements(parser, a, call->place);
    b = nh_elements(parser, b, call->place);
    if (a.kind != NH_LIST || b.kind != NH_LIST || a.object->fidelity || b.object->fidelity)
        return nh_decline(call);
    const nh_value pairs = nh_new_value(parser, nh_list_kind(parser));
    for (slong i = 0; i < FLINT_MIN(nh_count(a), nh_count(b)); i++)
        nh_push(parser, pairs, nh_pair(parser, kind, nh_item(a, i), nh_item(b, i)));
    return pairs;
}

static nh_value zip(nh_call *call)
{
    return zipped(call, call->arguments[0], call->arguments[1], NH_TUPLE);
}

static nh_value enumerate(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value first = nh_integer(parser, nh_language_of(parser->syntax)->first_index);
    return nh_count(call->options) > 0
               ? nh_decline(call)
               : zipped(call,
                        nh_integer_range(parser, NH_LIST, first, NH_NO_VALUE,
                                         nh_integer(parser, nh_count(call->arguments[0])),
                                         call->place),
                        call->arguments[0], NH_TUPLE);
}

static nh_value dictionary(nh_call *call)
{
    const nh_value given = call->count == 1 && nh_is_collection(call->arguments[0])
                               ? call->arguments[0]
                               : nh_arguments_from(call, 0);
    const nh_value rules = nh_copy(call->parser, given, NH_LIST, false);
    for (slong i = 0; i < nh_count(rules); i++) {
        if (nh_count(nh_item(rules, i)) != 2 || nh_count(call->options) > 0)
            return nh_decline(call);
        rules.object->items[i].kind = NH_RULE;
    }
    rules.object->fidelity = NH_REORDERED;
    return rules;
}

/* An equation between lists is already one for each entry. */
static nh_value thread(nh_call *call)
{
    const nh_value given = call->arguments[0];
    if (given.kind != NH_RULE)
        return nh_is_collection(given) ? given : nh_decline(call);
    if (nh_is_collection(nh_item(given, 1)))
        return zipped(call, nh_item(given, 0), nh_item(given, 1), NH_RULE);
    const nh_value same = nh_new_value(call->parser, NH_LIST);
    for (slong i = 0; i < nh_count(nh_item(given, 0)); i++)
        nh_push(call->parser, same, nh_item(given, 1));
    return zipped(call, nh_item(given, 0), same, NH_RULE);
}

static nh_value map(nh_call *call)
{
    nh_parser *parser = call->parser;
    const bool list_first = nh_is_among(call->name, "apply|applyfunc|apply_map");
    nh_value items = call->arguments[!list_first];
    slong count;
    if (nh_in(parser, NH_M2) && nh_get_integer(parser, items, &count))
        items = nh_integer_range(parser, NH_LIST, nh_integer(parser, 0), NH_NO_VALUE,
                                 nh_integer(parser, count - 1), call->place);
    return nh_map(parser, call->arguments[list_first], items, call->place);
}

static nh_value end_item(nh_call *call)
{
    const nh_value given = call->arguments[0];
    if (!nh_is_collection(given) || nh_count(given) == 0 || given.object->fidelity)
        return nh_decline(call);
    return nh_item(given, nh_is_among(call->name, "first|First") ? 0 : nh_count(given) - 1);
}

const nh_builtin nh_list_builtins[] = {
    {"ideal|Ideal|IDEAL|monomialIdeal|PolynomialIdeal|polySystem", ideal, NH_ANY, 0, -1, true},
    {"matrix|Matrix|ImmutableMatrix|mutableMatrix", matrix, NH_ANY, 1, 4, false},
    {"zeros", zeros, NH_ANY, 1, 3, true},
    {"array|asarray|Array", array, NH_PYTHONS, 1, 1, false},
    {"vector|Vector", vector, NH_ANY, 1, 2, false},
    {"list|List|toList|toSequence|tuple|Tuple|collect|intvec|Sequence", list, NH_ANY, 0, -1, true},
    {"flatten|Flatten|vec", flatten, NH_ANY, 1, 1, false},
    {"entries|tolist", rows, NH_M2 | NH_PYTHON, 1, 1, false},
    {"gens|generators|vars|expressions|exprs|polys", generators, NH_ANY, 1, 1, false},
    {"op", operands, NH_MAPLE, 1, 2, false},
    {"convert", convert, NH_MAPLE, 2, 2, false},
    {"append|Append|prepend|Prepend|extend|push!|append!|pushfirst!|Join|Union", extended, NH_ANY,
     2, -1, true},
    {"join", extended, NH_M2, 2, -1, true},
    {"vcat|hcat|vertcat|horzcat|row_join|col_join|concat|augment", stacked, NH_ANY, 1, -1, false},
    {"len|length|Length|nops|numel|numelems|numgens|ngens|nvars", length, NH_ANY, 1, 1, true},
    {"size", length, NH_SINGULAR, 1, 1, true},
    {"nrows|ncols|numrows|numcols|numRows|numColumns|cols", side_length, NH_ANY, 1, 1, true},
    {"range|Range|srange", range, NH_PYTHONS | NH_MATHEMATICA, 1, 3, false},
    {"zip", zip, NH_SHARED_LISTS, 2, 2, false},
    {"enumerate", enumerate, NH_SHARED_LISTS, 1, 1, false},
    {"dict|Dict", dictionary, NH_SHARED_LISTS, 1, -1, false},
    {"Thread", thread, NH_MATHEMATICA, 1, 1, false},
    {"map|Map|arrayfun|applyfunc|apply_map", map, NH_SHARED_LISTS | NH_MATLAB | NH_SYMBOLIC, 2, 2,
     true},
    {"apply", map, NH_M2, 2, 2, true},
    {"first|last|First|Last", end_item, NH_M2 | NH_JULIA | NH_MATHEMATICA, 1, 1, false},
    {0}};
