/* What follows a value and binds most tightly: calls, indices, methods and transposition. */
#include "read/parse/parse.h"

static nh_value whole_range(nh_parser *parser, slong first, slong end, slong step)
{
    const slong base = nh_language_of(parser->syntax)->first_index;
    return nh_integer_range(parser, NH_LIST, nh_integer(parser, first + base),
                            nh_integer(parser, step), nh_integer(parser, end - 1 + base),
                            nh_here(parser));
}

/* Python's a:b and a:b:c, from the first colon on. */
static nh_value parse_slice(nh_parser *parser, nh_value from, slong size)
{
    const nh_place place = nh_here(parser);
    nh_value parts[3] = {from};
    slong bounds[3] = {0, size, 1};
    for (int i = 1; i < 3 && nh_accept(parser, " : "); i++)
        if (!nh_is_one_of(nh_peek(parser, 0), ":,]"))
            parts[i] = nh_parse_value(parser);
    for (int i = 0; i < 3; i++) {
        if (parts[i].kind != NH_NOTHING && !nh_get_integer(parser, parts[i], &bounds[i]))
            bounds[2] = 0;
        if (i < 2)
            bounds[i] = bounds[i] < 0 ? FLINT_MAX(bounds[i] + size, 0) : FLINT_MIN(bounds[i], size);
        if (bounds[2] < 1)
            return nh_not_evaluated(parser, parts, 3, place, "this slice is not evaluated");
    }
    return whole_range(parser, bounds[0], bounds[1], bounds[2]);
}

static nh_value parse_index(nh_parser *parser, slong size)
{
    nh_skip_blanks(parser);
    if ((nh_in(parser, NH_JULIA | NH_MATLAB) && nh_accept(parser, ":")) ||
        (nh_in(parser, NH_MATHEMATICA) && nh_accept_word(parser, "All")))
        return whole_range(parser, 0, size, 1);
    const slong outer = parser->script->last_index;
    parser->script->last_index = size;
    parser->brackets++; /* as for an item of a list */
    nh_value index =
        nh_in(parser, NH_PYTHONS) && nh_at(parser, ":") ? NH_NO_VALUE : nh_parse_value(parser);
    parser->brackets--;
    parser->script->last_index = outer;
    if (nh_in(parser, NH_PYTHONS) && nh_at(parser, " :"))
        index = parse_slice(parser, index, size);
    return index;
}

/* After _ or #. */
static nh_value parse_subscript(nh_parser *parser)
{
    nh_advance(parser, 1);
    nh_skip_spaces(parser);
    const nh_place place = nh_here(parser);
    nh_value index;
    /* In x_i_j, i has no subscript of its own. */
    if (nh_scan_identifier(parser))
        index = nh_named_field(parser, parser->name, place).kind
                    ? nh_named_field(parser, parser->name, place)
                    : nh_resolve(parser, place);
    else
        index = nh_parse_primary(parser);
    if (index.kind == NH_TUPLE)
        return index;
    const nh_value indices = nh_new_value(parser, NH_LIST);
    nh_push(parser, indices, index);
    return indices;
}

nh_value nh_parse_indices(nh_parser *parser, nh_value collection)
{
    if (nh_is_one_of(nh_peek(parser, 0), "_#"))
        return parse_subscript(parser);
    if (collection.kind == NH_NOTHING && !nh_in(parser, NH_PYTHONS | NH_JULIA))
        return nh_parse_bracket(parser, true, NULL);
    const nh_place start = nh_here(parser);
    const bool doubled = nh_in(parser, NH_MATHEMATICA) && nh_peek(parser, 1) == '[';
    bool several;
    nh_advance(parser, doubled);
    nh_skip_group(parser, &several);
    nh_go(parser, start);
    const nh_value indices = nh_new_value(parser, NH_LIST);
    const nh_bracket outer = doubled ? nh_open(parser) : (nh_bracket){0}, bracket = nh_open(parser);
    do
        nh_push(
            parser, indices,
            parse_index(parser, nh_extent_of_index(collection, nh_count(indices), 1 + several)));
    while (nh_skip_blanks(parser), nh_accept(parser, ","));
    nh_close(parser, bracket);
    if (doubled)
        nh_close(parser, outer);
    return indices;
}

/* Macaulay2's QQ[x, y, MonomialOrder => Lex]. */
static nh_value scan_m2_variables(nh_parser *parser)
{
    const nh_value names = nh_new_value(parser, NH_LIST);
    const nh_bracket bracket = nh_open(parser);
    do {
        nh_skip_blanks(parser);
        const nh_place start = nh_here(parser);
        const bool option = nh_scan_word(parser) && nh_at(parser, " =>");
        nh_go(parser, start);
        if (!option) {
            nh_accept(parser, "symbol ");
            nh_scan_variable_item(parser, names);
        } else if (nh_at_any(parser, "SkewCommutative|WeylAlgebra|Inverses => true|Variables")) {
            nh_scan_word(parser);
            nh_refuse(parser, nh_here(parser), "the ring option %s is not supported", parser->name);
        } else {
            nh_skip_until(parser, ",", NULL);
        }
        nh_skip_blanks(parser);
    } while (nh_accept(parser, ","));
    nh_close(parser, bracket);
    return names;
}

static nh_value parse_ring_over(nh_parser *parser, nh_value coefficients, nh_place place)
{
    if (nh_in(parser, NH_M2)) {
        const nh_value ring = nh_new_ring(parser, coefficients, scan_m2_variables(parser), place);
        nh_use_ring(parser, ring);
        return ring;
    }
    const nh_value arguments = nh_new_value(parser, NH_LIST),
                   given = nh_parse_bracket(parser, true, NULL);
    nh_push(parser, arguments, coefficients);
    /* Sage's QQ[x, y] takes the names of symbols. */
    for (slong i = 0; i < nh_count(given); i++)
        if (nh_is_variable(nh_item(given, i)))
            given.object->items[i] = nh_string(
                parser, nh_symbol_of(parser, nh_item(given, i))->name, given.object->span);
    if (nh_count(given) > 0)
        nh_push(parser, arguments, given);
    const nh_value made = nh_call_function(parser, nh_named_function(parser, "PolynomialRing"),
                                           arguments, false, place);
    if (made.kind != NH_TUPLE)
        return made;
    const nh_value all = nh_new_value(parser, NH_TUPLE);
    nh_push(parser, all, nh_item(made, 0));
    if (nh_count(nh_item(made, 0)) > 1 && nh_count(given) > 1)
        return made;
    nh_push_items(parser, all, nh_item(made, 0));
    return all;
}

static nh_value subscripted(nh_parser *parser, nh_value value, nh_place place)
{
    if (nh_accept(parser, "_*"))
        return nh_is_collection(value) || value.kind == NH_RING
                   ? nh_copy(parser, value, NH_LIST, false)
                   : nh_not_evaluated(parser, &value, 1, place, "%s has no entries",
                                      nh_kind_name(value));
    const nh_value indices = nh_parse_indices(parser, value);
    const nh_value index = nh_count(indices) == 1 ? nh_item(indices, 0) : NH_NO_VALUE;
    if (value.kind == NH_RING && nh_count(value) == 0) /* CC_53 */
        return value;
    if (value.kind == NH_SCALAR && index.kind == NH_RING)
        return nh_move_to_ring(parser, value, index, false);
    if (value.kind == NH_MATRIX && index.kind == NH_LIST)
        return nh_select(parser, value,
                         nh_pair(parser, NH_LIST, whole_range(parser, 0, nh_rows(value), 1), index),
                         place);
    return nh_select(parser, value, indices, place);
}

/* The polynomials that Singular's imap, fetch and maps take are named in the ring they come from.
 */
static nh_value parse_arguments(nh_parser *parser, nh_value function)
{
    nh_script *script = parser->script;
    nh_object *current = script->ring;
    const nh_place start = nh_here(parser);
    if (nh_in(parser, NH_SINGULAR) && function.kind == NH_FUNCTION) {
        const char *name = function.object->name;
        const nh_symbol *ring = NULL;
        if (name && nh_is_among(name, "imap|fetch") && nh_accept(parser, "( ") &&
            nh_scan_word(parser))
            ring = nh_find_binding(parser, parser->name);
        nh_go(parser, start);
        const nh_value from = ring ? ring->held : function.object->unknowns;
        script->ring = from.kind == NH_RING ? from.object : current;
    }
    const bool moved = script->ring != current;
    const nh_value arguments = nh_parse_bracket(parser, true, NULL);
    if (moved)
        script->ring = current;
    return arguments;
}

static nh_value parse_member(nh_parser *parser, nh_value value)
{
    nh_advance(parser, 1);
    const nh_place place = nh_here(parser);
    const nh_value arguments = nh_new_value(parser, NH_LIST);
    if (nh_at_number(parser)) { /* Sage's R.0 */
        slong index = 0;
        nh_scan_count(parser, &index);
        nh_push(parser, arguments, nh_integer(parser, index));
        return nh_select(parser, value, arguments, place);
    }
    nh_scan_word(parser);
    const nh_value method = nh_named_function(parser, parser->name);
    const bool called = nh_peek(parser, 0) == '(' && nh_in(parser, NH_PYTHONS | NH_PLAIN);
    if (!called && value.kind == NH_UNKNOWN)
        return nh_with_extent(parser, value, value.object->extent);
    nh_push(parser, arguments, value);
    if (called)
        nh_push_items(parser, arguments, nh_parse_bracket(parser, true, NULL));
    return nh_call_function(parser, method, arguments, called, place);
}

/* Julia's f.(list, x) */
static nh_value parse_broadcast(nh_parser *parser, nh_value function, nh_place place)
{
    nh_advance(parser, 1);
    const nh_value arguments = nh_parse_bracket(parser, true, NULL);
    for (slong i = 1; i < nh_count(arguments); i++)
        if (nh_is_collection(nh_item(arguments, i)) || nh_is_collection(nh_item(arguments, 0)))
            return nh_not_evaluated(parser, arguments.object->items, nh_count(arguments), place,
                                    "a call with a dot is evaluated only with one argument");
    return nh_count(arguments) == 1 && nh_item(arguments, 0).kind != NH_SCALAR
               ? nh_map(parser, function, nh_item(arguments, 0), place)
               : nh_call_function(parser, function, arguments, false, place);
}

static nh_value parse_transposition(nh_parser *parser, nh_value value, nh_place place)
{
    const bool conjugates = nh_accept_any(parser, "'|.'") == 1;
    if (conjugates && parser->script->has_unit)
        return nh_not_evaluated(parser, &value, 1, place,
                                "' also conjugates, which is not evaluated; write transpose()");
    return value.kind == NH_SCALAR ? value : nh_transpose(parser, value, place);
}

static nh_value parse_indexing(nh_parser *parser, nh_value value, nh_place place)
{
    const nh_value indices = nh_parse_indices(parser, value);
    const nh_value selected = nh_select(parser, value, indices, place);
    if (!nh_in(parser, NH_MATLAB | NH_JULIA) || nh_peek(parser, -2) != ':' ||
        nh_count(indices) != 1 || !nh_is_collection(selected))
        return selected;
    const nh_value column = nh_generators(parser, selected); /* F(:) */
    return nh_in(parser, NH_MATLAB) ? nh_as_matrix(parser, column, place) : column;
}

typedef enum {
    NONE,
    CALL,
    INDEX,
    SUBSCRIPT,
    RING,
    MEMBER,
    BROADCAST,
    TRANSPOSE,
    TYPED_LIST
} postfix;

static postfix bracket_postfix(nh_parser *parser, nh_value value, bool named)
{
    const int byte = nh_peek(parser, 0);
    if (value.kind == NH_RING && nh_is_one_of(byte, nh_in(parser, NH_M2) ? "[{" : "["))
        return RING;
    if (nh_in(parser, NH_M2))
        return NONE;
    if (value.kind == NH_FUNCTION && (nh_in(parser, NH_PLAIN) || parser->script->pasted))
        return CALL;
    if (byte == '[' && nh_in(parser, NH_MATHEMATICA))
        return nh_peek(parser, 1) == '[' ? INDEX : CALL;
    if (byte == '[' && value.kind == NH_FUNCTION && nh_in(parser, NH_JULIA))
        return TYPED_LIST;
    if (byte == '[' || (byte == '{' && nh_in(parser, NH_MATLAB)))
        return value.kind != NH_SCALAR || (named && nh_in(parser, NH_SCRIPTS)) ? INDEX : NONE;
    if (byte != '(' || nh_in(parser, NH_MATHEMATICA))
        return NONE;
    if (value.kind == NH_SCALAR)
        return named && value.expr->polynomial && !nh_is_variable(value) &&
                       nh_in(parser, NH_SCRIPTS)
                   ? CALL
                   : NONE;
    return nh_is_collection(value) && nh_in(parser, NH_MATLAB | NH_PLAIN) ? INDEX
           : value.kind == NH_UNKNOWN && nh_in(parser, NH_MATLAB)         ? INDEX
                                                                          : CALL;
}

/* If one follows, the cursor is put on it. */
static postfix find_postfix(nh_parser *parser, nh_value value, bool named)
{
    const nh_place start = nh_here(parser);
    if (!parser->spaced && value.kind != NH_SCALAR)
        nh_skip_spaces(parser);
    const int byte = nh_peek(parser, 0);
    postfix found = NONE;
    if (nh_is_one_of(byte, "([{"))
        found = bracket_postfix(parser, value, named);
    else if (nh_is_one_of(byte, "_#") && nh_in(parser, NH_M2) &&
             !(byte == '#' && (value.kind == NH_FUNCTION || nh_here(parser).offset > start.offset)))
        found = SUBSCRIPT;
    else if (nh_in(parser, NH_MATLAB | NH_JULIA) && nh_at_any(parser, "'|.'") &&
             nh_here(parser).offset == start.offset)
        found = TRANSPOSE;
    else if (nh_in(parser, NH_JULIA) && nh_at(parser, ".("))
        found = BROADCAST;
    else if (byte == '.' && nh_in(parser, NH_SHARED_LISTS | NH_MATLAB | NH_M2) &&
             (nh_at_letter(parser, 1) ||
              (nh_in(parser, NH_SAGE) && nh_is_digit(nh_peek(parser, 1)))))
        found = MEMBER;
    if (found == NONE)
        nh_go(parser, start);
    return found;
}

nh_value nh_parse_postfix(nh_parser *parser, nh_value value, bool named, nh_place place)
{
    for (postfix kind; (kind = find_postfix(parser, value, named)) != NONE; named = false) {
        if (kind == CALL)
            value = nh_call_function(parser, value, parse_arguments(parser, value), false, place);
        else if (kind == INDEX)
            value = parse_indexing(parser, value, place);
        else if (kind == SUBSCRIPT)
            value = subscripted(parser, value, place);
        else if (kind == RING)
            value = parse_ring_over(parser, value, place);
        else if (kind == MEMBER)
            value = parse_member(parser, value);
        else if (kind == BROADCAST)
            value = parse_broadcast(parser, value, place);
        else if (kind == TRANSPOSE)
            value = parse_transposition(parser, value, place);
        else
            value = nh_try_compound(parser);
    }
    if (value.kind == NH_FUNCTION && value.object->name &&
        nh_peek(parser, nh_past_spaces(parser, 0)) == '"' && !nh_in(parser, NH_M2)) {
        nh_skip_spaces(parser);
        return nh_ideal_of(parser, nh_parse_string(parser, nh_skip_string(parser), NH_M2_SHORT));
    }
    const bool formula = value.kind == NH_FUNCTION && value.object->relations.kind != NH_NOTHING;
    return formula ? value.object->relations : value;
}
