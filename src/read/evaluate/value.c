#include "read/evaluate/value.h"

enum { OBJECT_WEIGHT = 3 }; /* its size, in nodes */

nh_value nh_new_value(nh_parser *parser, nh_value_kind kind)
{
    nh_object *object = NH_NEW(nh_object, 1);
    nh_charge(parser, OBJECT_WEIGHT);
    object->next = parser->store->objects;
    object->span = nh_span_from(parser, nh_here(parser));
    parser->store->objects = object;
    return (nh_value){.kind = kind, .object = object};
}

void nh_push(nh_parser *parser, nh_value collection, nh_value item)
{
    nh_object *object = collection.object;
    if (!nh_charge(parser, object->count % 2))
        return;
    NH_GROW(object->items, object->capacity, object->count + 1);
    object->items[object->count++] = item;
}

void nh_push_items(nh_parser *parser, nh_value collection, nh_value more)
{
    for (slong i = 0, count = nh_count(more); i < count && nh_ok(parser); i++)
        nh_push(parser, collection, nh_item(more, i));
    if (more.object)
        collection.object->fidelity = FLINT_MAX(collection.object->fidelity, more.object->fidelity);
}

nh_value nh_copy(nh_parser *parser, nh_value collection, nh_value_kind kind, bool empty)
{
    const nh_value copy = nh_new_value(parser, kind);
    const nh_object *from = collection.object;
    copy.object->columns = from->columns;
    copy.object->fidelity = from->fidelity;
    copy.object->unknowns = from->unknowns;
    copy.object->parameters = from->parameters;
    copy.object->text = from->text ? nh_copy_string(from->text) : NULL;
    if (!empty)
        nh_push_items(parser, copy, collection);
    return copy;
}

nh_value nh_pair(nh_parser *parser, nh_value_kind kind, nh_value a, nh_value b)
{
    const nh_value pair = nh_new_value(parser, kind);
    nh_push(parser, pair, a);
    nh_push(parser, pair, b);
    return nh_ok(parser) ? pair : NH_NO_VALUE;
}

nh_value nh_string(nh_parser *parser, const char *text, nh_span span)
{
    const nh_value string = nh_new_value(parser, NH_STRING);
    string.object->text = nh_copy_string(text);
    string.object->span = span;
    return string;
}

bool nh_is_equation(nh_value value)
{
    return value.kind == NH_RELATION && strcmp(value.object->text, "==") == 0;
}

bool nh_holds_variables(nh_value value)
{
    bool all = nh_is_collection(value) && nh_count(value) > 0;
    for (slong i = 0; all && i < nh_count(value); i++)
        all = nh_is_variable(nh_item(value, i));
    return all;
}

static nh_value NH_PRINTF(4, 0) new_unknown(nh_parser *parser, nh_extent extent, nh_place place,
                                            const char *format, va_list arguments)
{
    if (!nh_ok(parser))
        return NH_NO_VALUE;
    nh_text cause = {0};
    nh_text_vprintf(&cause, format, arguments);
    const nh_value unknown = nh_new_value(parser, NH_UNKNOWN);
    unknown.object->text = nh_text_take(&cause);
    unknown.object->extent = extent;
    unknown.object->span = nh_span_from(parser, place);
    if (nh_evaluates(parser) && nh_in(parser, NH_SCRIPTS))
        return unknown;
    nh_refuse_unknown(parser, unknown);
    return NH_NO_VALUE;
}

nh_value nh_unknown(nh_parser *parser, nh_extent extent, nh_place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const nh_value unknown = new_unknown(parser, extent, place, format, arguments);
    va_end(arguments);
    return unknown;
}

bool nh_refuse_unknown(nh_parser *parser, nh_value unknown)
{
    return nh_refuse_in(parser, unknown.object->span, "%s", unknown.object->text);
}

nh_value nh_with_extent(nh_parser *parser, nh_value unknown, nh_extent extent)
{
    if (unknown.kind != NH_UNKNOWN || (unknown.object->extent == extent && !unknown.object->name))
        return unknown;
    const nh_value copy = nh_copy(parser, unknown, NH_UNKNOWN, true);
    copy.object->span = unknown.object->span;
    copy.object->extent = extent;
    return copy;
}

static nh_extent extent_of_items(nh_parser *parser, nh_value value)
{
    nh_extent most = NH_FOREIGN;
    bool solved = false;
    nh_enter(parser);
    for (slong i = value.kind == NH_RULE; i < nh_count(value) && nh_ok(parser); i++) {
        const nh_extent extent = nh_extent_of(parser, &value.object->items[i], 1);
        solved |= extent == NH_SOLUTIONS;
        most = extent == NH_SOLUTIONS ? most : FLINT_MAX(most, extent);
    }
    nh_leave(parser);
    if (most >= NH_SOME_POLYNOMIAL)
        return nh_is_collection(value) && !nh_holds_variables(value) ? NH_SOME_SYSTEM : most;
    return solved ? NH_SOLUTIONS : most;
}

nh_extent nh_extent_of(nh_parser *parser, const nh_value *values, slong count)
{
    nh_extent most = NH_FOREIGN;
    for (slong i = 0; i < count && nh_spend(parser, 1); i++) {
        const nh_value *value = &values[i];
        nh_extent extent = NH_FOREIGN;
        if (value->kind == NH_UNKNOWN || value->kind == NH_FUNCTION)
            extent = value->object->extent;
        else if (value->kind == NH_IDEAL ||
                 (value->kind == NH_RING && value->object->relations.kind))
            extent = NH_SOME_SYSTEM;
        else if (nh_is_polynomial(*value) || (value->kind == NH_RING && nh_count(*value) > 0))
            extent = NH_SOME_POLYNOMIAL;
        else if (value->object)
            extent = extent_of_items(parser, *value);
        most = FLINT_MAX(most, extent);
    }
    return most;
}

nh_value nh_unknown_among(nh_parser *parser, const nh_value *values, slong count)
{
    const nh_value *worst = NULL;
    for (slong i = 0; i < count; i++)
        if (values[i].kind == NH_UNKNOWN &&
            (!worst || values[i].object->extent > worst->object->extent))
            worst = &values[i];
    return worst ? nh_with_extent(parser, *worst, nh_extent_of(parser, values, count))
                 : NH_NO_VALUE;
}

nh_value nh_not_evaluated(nh_parser *parser, const nh_value *values, slong count, nh_place place,
                          const char *format, ...)
{
    nh_value unknown = nh_unknown_among(parser, values, count);
    if (unknown.kind != NH_NOTHING)
        return unknown;
    va_list arguments;
    va_start(arguments, format);
    unknown = new_unknown(parser, nh_extent_of(parser, values, count), place, format, arguments);
    va_end(arguments);
    return unknown;
}

const char *nh_kind_name(nh_value value)
{
    static const char *const names[] = {
        [NH_NOTHING] = "nothing",      [NH_SCALAR] = "a number",     [NH_STRING] = "a string",
        [NH_RELATION] = "an equation", [NH_RULE] = "a rule",         [NH_FUNCTION] = "a function",
        [NH_RING] = "a ring",          [NH_UNKNOWN] = "an unknown",  [NH_LIST] = "a list",
        [NH_TUPLE] = "a tuple",        [NH_SEQUENCE] = "a sequence", [NH_ARRAY] = "a list",
        [NH_MATRIX] = "a matrix",      [NH_IDEAL] = "an ideal"};
    return nh_is_polynomial(value) ? "a polynomial" : names[value.kind];
}
