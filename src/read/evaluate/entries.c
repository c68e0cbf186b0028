/* Taking collections apart: their generators, their items in order, and entries by index. */
#include "read/evaluate/operations.h"

static nh_value difference(nh_parser *parser, nh_value equation)
{
    const nh_value left = nh_item(equation, 0), right = nh_item(equation, 1);
    const nh_place place = equation.object->span.start;
    return nh_is_literal(right, 0)
               ? left
               : nh_operate(parser, NH_ADD, false, left, nh_negate(parser, right, place), place);
}

static void push_generators(nh_parser *parser, nh_value list, nh_value value)
{
    if (value.kind == NH_FUNCTION && value.object->relations.kind != NH_NOTHING)
        value = value.object->relations;
    if (nh_is_equation(value))
        value = difference(parser, value);
    if (value.kind == NH_MATRIX && !nh_is_vector(value) &&
        nh_in(parser, NH_M2 | NH_MATLAB | NH_JULIA))
        value = nh_transpose(parser, value, nh_here(parser));
    if (nh_is_collection(value)) {
        list.object->fidelity = FLINT_MAX(list.object->fidelity, value.object->fidelity);
        nh_enter(parser);
        for (slong i = 0; i < nh_count(value) && nh_spend(parser, 1); i++)
            push_generators(parser, list, nh_item(value, i));
        nh_leave(parser);
        return;
    }
    const nh_place place = value.object ? value.object->span.start : nh_here(parser);
    if (value.kind == NH_RELATION)
        value = nh_unknown(parser, NH_SOME_POLYNOMIAL, place, "inequalities are not supported");
    else if (value.kind != NH_SCALAR && value.kind != NH_UNKNOWN)
        value = nh_unknown(parser, NH_SOME_POLYNOMIAL, place,
                           "expected a polynomial, but this is %s", nh_kind_name(value));
    value.machine_integer = false;
    nh_push(parser, list, value);
}

nh_value nh_generators(nh_parser *parser, nh_value value)
{
    const nh_value list = nh_new_value(parser, NH_LIST);
    push_generators(parser, list, value);
    return list;
}

nh_value nh_known_generators(nh_parser *parser, nh_value value)
{
    const nh_value list = nh_generators(parser, value);
    for (slong i = 0; i < nh_count(list); i++)
        if (nh_item(list, i).kind == NH_UNKNOWN)
            nh_refuse_unknown(parser, nh_item(list, i));
    return list;
}

nh_value nh_ideal_of(nh_parser *parser, nh_value value)
{
    nh_value ideal = nh_generators(parser, value);
    ideal.kind = NH_IDEAL;
    if (nh_is_collection(value)) {
        ideal.object->unknowns = value.object->unknowns;
        ideal.object->parameters = value.object->parameters;
    }
    /* One that is not known may be any number of generators. */
    for (slong i = 0; i < nh_count(ideal); i++)
        if (nh_item(ideal, i).kind == NH_UNKNOWN)
            ideal.object->fidelity = NH_SAME_IDEAL;
    return nh_ok(parser) ? ideal : NH_NO_VALUE;
}

static nh_value entries_not_known(nh_parser *parser, nh_value collection, nh_place place)
{
    const nh_value unknown =
        nh_unknown_among(parser, collection.object->items, nh_count(collection));
    if (unknown.kind != NH_NOTHING)
        return unknown;
    return nh_unknown(parser, NH_SOME_POLYNOMIAL, place,
                      collection.object->fidelity == NH_REORDERED
                          ? "this depends on the order in which the program lists these entries"
                          : "this depends on which generators the program computed for the ideal");
}

nh_value nh_elements(nh_parser *parser, nh_value value, nh_place place)
{
    if (!nh_is_collection(value))
        return nh_not_evaluated(parser, &value, 1, place, "expected a list, but this is %s",
                                nh_kind_name(value));
    if (value.object->fidelity == NH_SAME_IDEAL)
        return entries_not_known(parser, value, place);
    if (value.kind != NH_MATRIX || nh_in(parser, NH_PYTHON) || nh_rows(value) == 1 ||
        (nh_is_vector(value) && !nh_in(parser, NH_MATLAB)))
        return nh_copy(parser, value, NH_LIST, false);
    return nh_not_evaluated(parser, &value, 1, place, "going through a matrix is not evaluated");
}

slong nh_extent_of_index(nh_value collection, slong position, slong count)
{
    if (collection.kind == NH_MATRIX && count == 2)
        return position == 0 ? nh_rows(collection) : collection.object->columns;
    for (; position > 0 && nh_count(collection) > 0; position--)
        collection = nh_item(collection, 0);
    return nh_count(collection);
}

/* From 0; or -1 if it is no index. One past `size` is left to the caller. */
static slong position_of(nh_parser *parser, nh_value index, slong size)
{
    slong position;
    if (!nh_get_integer(parser, index, &position))
        return -1;
    if (position < 0)
        return nh_in(parser, NH_PYTHONS | NH_M2 | NH_SYMBOLIC) ? FLINT_MAX(size + position, -1)
                                                               : -1;
    return position - nh_language_of(parser->syntax)->first_index;
}

static nh_value bad_index(nh_parser *parser, nh_value collection, nh_value index, slong size,
                          nh_place place)
{
    const int first = nh_language_of(parser->syntax)->first_index;
    const nh_value unknown = nh_not_evaluated(parser, (nh_value[]){collection, index}, 2, place,
                                              "this index is not a whole number from %d to %ld",
                                              first, size - 1 + first);
    return unknown;
}

/* The positions that an index stands for, as a list; NULL if one is out of range. */
static slong *positions_of(nh_parser *parser, nh_value index, slong size, slong *count)
{
    *count = nh_is_collection(index) ? nh_count(index) : 1;
    slong *positions = NH_NEW(slong, *count);
    for (slong i = 0; i < *count; i++) {
        positions[i] =
            position_of(parser, nh_is_collection(index) ? nh_item(index, i) : index, size);
        if (positions[i] < 0 || positions[i] >= size) {
            nh_free(positions);
            return NULL;
        }
    }
    return positions;
}

static nh_value select_block(nh_parser *parser, nh_value matrix, nh_value row, nh_value column,
                             nh_place place)
{
    slong height, width;
    slong *rows = positions_of(parser, row, nh_rows(matrix), &height);
    slong *columns = positions_of(parser, column, matrix.object->columns, &width);
    nh_value block = nh_new_matrix(parser, width);
    for (slong i = 0; rows && columns && i < height && nh_ok(parser); i++)
        for (slong j = 0; j < width; j++)
            nh_push(parser, block, nh_item(matrix, rows[i] * matrix.object->columns + columns[j]));
    if (!rows || !columns)
        block = bad_index(parser, matrix, rows ? column : row,
                          rows ? matrix.object->columns : nh_rows(matrix), place);
    else if (!nh_is_collection(row) && !nh_is_collection(column) && nh_ok(parser))
        block = nh_item(block, 0);
    else if (nh_in(parser, NH_SINGULAR) || (nh_in(parser, NH_JULIA | NH_MAPLE) &&
                                            nh_is_collection(row) != nh_is_collection(column)))
        block = nh_generators(parser, nh_matrix_rows(parser, block, NH_LIST));
    nh_free(rows);
    nh_free(columns);
    return block;
}

/* What a single index goes through. */
static nh_value singly_indexed(nh_parser *parser, nh_value matrix, nh_place place)
{
    if (nh_in(parser, NH_SAGE | NH_MAPLE) && matrix.object->columns > 1)
        return nh_matrix_rows(parser, matrix, NH_ARRAY);
    if (nh_in(parser, NH_SINGULAR | NH_M2) && nh_rows(matrix) > 1)
        return nh_not_evaluated(parser, &matrix, 1, place, "a matrix's column is not evaluated");
    return nh_is_vector(matrix) || nh_in(parser, NH_PYTHON) ? matrix
                                                            : nh_transpose(parser, matrix, place);
}

static nh_value select_from(nh_parser *parser, nh_value collection, const nh_value *indices,
                            slong count, nh_place place)
{
    if (count == 0 || !nh_ok(parser))
        return nh_ok(parser) ? collection : NH_NO_VALUE;
    if (!nh_is_collection(collection) && collection.kind != NH_RING)
        return nh_not_evaluated(parser, &collection, 1, place, "%s has no entries",
                                nh_kind_name(collection));
    if (collection.object->fidelity != NH_AS_WRITTEN)
        return entries_not_known(parser, collection, place);
    if (collection.kind == NH_MATRIX && count == 2)
        return select_block(parser, collection, indices[0], indices[1], place);
    if (collection.kind == NH_MATRIX)
        collection = singly_indexed(parser, collection, place);
    if (collection.kind == NH_UNKNOWN || !nh_ok(parser))
        return collection;
    slong chosen;
    slong *positions = positions_of(parser, indices[0], nh_count(collection), &chosen);
    if (!positions)
        return bad_index(parser, collection, indices[0], nh_count(collection), place);
    const bool several = nh_is_collection(indices[0]);
    nh_value result = several ? nh_copy(parser, collection, collection.kind, true) : NH_NO_VALUE;
    for (slong i = 0; i < chosen; i++) {
        const nh_value entry =
            select_from(parser, nh_item(collection, positions[i]), indices + 1, count - 1, place);
        if (several)
            nh_push(parser, result, entry);
        else
            result = entry;
    }
    nh_free(positions);
    if (several && result.kind == NH_MATRIX && result.object->columns > 1)
        result.object->columns = chosen;
    if (several && (nh_in(parser, NH_SINGULAR) || result.kind == NH_RING))
        result.kind = NH_SEQUENCE;
    return result;
}

static bool knows_first_index(nh_parser *parser, nh_value indices, nh_place place)
{
    if (nh_language_of(parser->syntax)->first_index < 0)
        nh_refuse(
            parser, place,
            "indices start at 0 in some languages and at 1 in others; name yours with --from");
    else if (nh_count(indices) == 0 || nh_count(indices) > 8)
        nh_refuse(parser, place, "expected from 1 to 8 indices");
    return nh_ok(parser);
}

nh_value nh_select(nh_parser *parser, nh_value collection, nh_value indices, nh_place place)
{
    if (!knows_first_index(parser, indices, place))
        return NH_NO_VALUE;
    return select_from(parser, collection, indices.object->items, nh_count(indices), place);
}

/* A copy with at least so many rows and columns, filled up with zeros. */
static nh_value enlarged(nh_parser *parser, nh_value matrix, slong rows, slong columns)
{
    const nh_value zero = nh_integer(parser, 0);
    const slong old_rows = nh_rows(matrix), old_columns = matrix.object->columns;
    const nh_value result = nh_new_matrix(parser, FLINT_MAX(columns, old_columns));
    for (slong i = 0; i < FLINT_MAX(rows, old_rows) && nh_ok(parser); i++)
        for (slong j = 0; j < result.object->columns && nh_ok(parser); j++)
            nh_push(parser, result,
                    i < old_rows && j < old_columns ? nh_item(matrix, i * old_columns + j) : zero);
    return result;
}

static nh_value with_matrix_entry(nh_parser *parser, nh_value matrix, const nh_value *indices,
                                  slong count, nh_value entry, nh_place place)
{
    slong row = position_of(parser, indices[0], count == 2 ? nh_rows(matrix) : nh_count(matrix));
    slong column = count == 2 ? position_of(parser, indices[1], matrix.object->columns) : 0;
    if (count == 1 && nh_rows(matrix) <= 1) {
        column = row;
        row = 0;
    }
    const bool inside = row < nh_rows(matrix) && column < matrix.object->columns;
    if (row < 0 || column < 0 || count > 2 || (count == 1 && !nh_is_vector(matrix)) ||
        (!inside && !nh_in(parser, NH_MATLAB)) || nh_is_collection(entry))
        return nh_not_evaluated(parser, (nh_value[]){matrix, entry, indices[0]}, 3, place,
                                "only an assignment to one entry of a matrix is evaluated");
    const nh_value result = enlarged(parser, matrix, row + 1, column + 1);
    if (!nh_ok(parser))
        return NH_NO_VALUE;
    result.object->items[row * result.object->columns + column] = entry;
    return result;
}

static nh_value with_entry(nh_parser *parser, nh_value collection, const nh_value *indices,
                           slong count, nh_value entry, nh_place place)
{
    if (count == 0 || !nh_ok(parser))
        return entry;
    const nh_value all[] = {collection, entry, indices[0]};
    if (!nh_is_collection(collection) || collection.object->fidelity != NH_AS_WRITTEN)
        return nh_not_evaluated(
            parser, all, 3, place, "an assignment to an entry of %s is not evaluated",
            nh_is_collection(collection) ? "what the program computed" : nh_kind_name(collection));
    if (collection.kind == NH_MATRIX)
        return with_matrix_entry(parser, collection, indices, count, entry, place);
    const slong position = position_of(parser, indices[0], nh_count(collection));
    if (position < 0 || (position >= nh_count(collection) && !nh_in(parser, NH_SINGULAR)) ||
        (collection.kind == NH_IDEAL && nh_is_collection(entry)))
        return nh_not_evaluated(parser, all, 3, place,
                                "only an assignment to one entry that exists is evaluated");
    const nh_value result = nh_copy(parser, collection, collection.kind, false);
    while (nh_count(result) <= position && nh_ok(parser))
        nh_push(parser, result, nh_integer(parser, 0));
    if (!nh_ok(parser))
        return NH_NO_VALUE;
    entry.machine_integer &= collection.kind != NH_IDEAL;
    entry = with_entry(parser, nh_item(result, position), indices + 1, count - 1, entry, place);
    result.object->items[position] = entry;
    return result;
}

nh_value nh_with_entry(nh_parser *parser, nh_value collection, nh_value indices, nh_value entry,
                       nh_place place)
{
    if (!knows_first_index(parser, indices, place))
        return NH_NO_VALUE;
    const nh_value result =
        with_entry(parser, collection, indices.object->items, nh_count(indices), entry, place);
    const bool polynomials = nh_extent_of(parser, &collection, 1) == NH_SOME_SYSTEM;
    return polynomials ? nh_with_extent(parser, result, NH_SOME_SYSTEM) : result;
}
