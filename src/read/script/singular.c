/* Singular's rings, and its declarations with their types. */
#include <strings.h>

#include "read/script/run.h"

#define TYPES                                                                                      \
    "poly|number|int|bigint|ideal|matrix|intmat|bigintmat|intvec|list|def|string|vector|module|"   \
    "map|resolution|link|qring"
#define SETTINGS "short|printlevel|echo|timer|rtimer|pagewidth|TRACE"

static bool accept_after_blanks(nh_parser *parser, const char *text)
{
    nh_skip_blanks(parser);
    const bool found = nh_accept(parser, text);
    nh_skip_blanks(parser);
    return found;
}

typedef struct {
    nh_value parameters; /* their names */
    char unit[NH_NAME_SIZE];
} field;

static void read_field(field *result, nh_parser *parser)
{
    const bool enclosed = nh_peek(parser, 0) == '(';
    const nh_bracket bracket = enclosed ? nh_open(parser) : (nh_bracket){0};
    nh_skip_blanks(parser);
    const nh_place place = nh_here(parser);
    const nh_symbol *named = nh_scan_word(parser) ? nh_find_binding(parser, parser->name) : NULL;
    if (!named)
        nh_go(parser, place);
    const int kind =
        named ? 3 * nh_is_literal(named->held, 0) : nh_accept_any(parser, "real|complex|0|QQ");
    if (kind == 0 &&
        (nh_at_number(parser) || nh_at(parser, "ZZ /") || (named && named->held.machine_integer)))
        nh_refuse_characteristic(parser, place);
    else if (kind == 0)
        nh_refuse(parser, place, "this coefficient ring is not supported; use 0, real or complex");
    snprintf(result->unit, sizeof result->unit, "%s", kind == 2 ? "i" : "");
    for (slong digits; enclosed && accept_after_blanks(parser, ",");) {
        if (kind > 2)
            nh_scan_variable_item(parser, result->parameters);
        else if (kind == 2 && nh_scan_word(parser))
            memcpy(result->unit, parser->name, sizeof result->unit);
        else if (!nh_scan_count(parser, &digits))
            nh_expected(parser, "a number of digits");
    }
    if (enclosed)
        nh_close(parser, bracket);
}

static void read_ring(nh_parser *parser, nh_place place)
{
    char name[NH_NAME_SIZE];
    if (!nh_scan_word(parser))
        nh_expected(parser, "the ring's name");
    memcpy(name, parser->name, sizeof name);
    if (!accept_after_blanks(parser, "="))
        nh_refuse(parser, place,
                  "a ring with no definition has positive characteristic 32003; "
                  "write ring r = 0,(x,y,z),ds;");
    field coefficients = {.parameters = nh_new_value(parser, NH_LIST)};
    read_field(&coefficients, parser);
    nh_skip_blanks(parser);
    if (nh_peek(parser, 0) != '[' && nh_expect(parser, ","))
        nh_skip_blanks(parser);
    nh_value names = nh_new_value(parser, NH_LIST);
    if (nh_is_one_of(nh_peek(parser, 0), "(["))
        names = nh_scan_variables(parser);
    else
        nh_scan_variable_item(parser, names);
    if (accept_after_blanks(parser, ",")) { /* the order, which the local structure ignores */
        nh_scan_word(parser);
        if (nh_peek(parser, 0) == '(')
            nh_skip_group(parser, NULL);
    }
    nh_value base = nh_new_value(parser, NH_RING);
    if (nh_count(coefficients.parameters) > 0)
        base = nh_new_ring(parser, base, coefficients.parameters, place);
    const nh_value ring = nh_new_ring(parser, base, names, place);
    if (!nh_ok(parser))
        return;
    nh_assign(parser, name, ring, true);
    nh_use_ring(parser, ring);
    for (slong i = 0; i < nh_count(base); i++) {
        ring.object->parameters = base;
        nh_bind(parser, nh_item(coefficients.parameters, i).object->text, nh_item(base, i), false);
    }
    if (coefficients.unit[0])
        nh_bind(parser, coefficients.unit,
                nh_keep(parser, nh_node(parser, NH_EXPR_IMAGINARY, place)), false);
}

static void read_minimal_polynomial(nh_parser *parser, nh_place place)
{
    nh_object *ring = parser->script->ring;
    const nh_value polynomial = nh_parse_value(parser);
    if (!ring || !ring->outer || ring->outer->count != 1) {
        nh_refuse(parser, place, "a minpoly needs a ring with one parameter");
        return;
    }
    const nh_value parameter = ring->outer->items[0];
    const char *name = nh_symbol_of(parser, parameter)->name;
    nh_bind(parser, name, nh_generator_of_field(parser, name, polynomial, parameter, place), false);
    ring->outer = NULL;
}

static nh_value make_quotient(nh_parser *parser, nh_value relations, nh_place place)
{
    nh_object *base = parser->script->ring;
    const nh_value quotient =
        nh_quotient_ring(parser, (nh_value){.kind = NH_RING, .object = base}, relations, place);
    if (base->parameters.kind != NH_NOTHING || nh_find_binding(parser, "i"))
        for (slong i = 0; nh_ok(parser) && i < base->names->slot_count; i++) {
            const nh_symbol *symbol = base->names->slots[i];
            if (symbol && symbol->step == 0) /* its parameters, and its unit */
                nh_scope_define(quotient.object->names, symbol->name, NH_SYMBOL_BOUND)->held =
                    symbol->held;
        }
    return quotient;
}

/* The entries fill it by rows. */
static nh_value as_matrix(nh_parser *parser, nh_value value, slong rows, slong columns)
{
    if (value.kind == NH_MATRIX || (rows * columns <= 1 && value.kind == NH_IDEAL))
        return nh_as_matrix(parser, value, nh_here(parser));
    const nh_value entries = nh_generators(parser, value), zero = nh_integer(parser, 0);
    const nh_value unknown = nh_unknown_among(parser, entries.object->items, nh_count(entries));
    if (unknown.kind != NH_NOTHING || entries.object->fidelity ||
        nh_count(entries) > rows * columns)
        return nh_not_evaluated(parser, (nh_value[]){unknown, value}, 2, nh_here(parser),
                                "these entries are not known to fill the matrix");
    const nh_value matrix = nh_new_matrix(parser, columns);
    for (slong i = 0; i < rows * columns && nh_ok(parser); i++)
        nh_push(parser, matrix,
                i < nh_count(entries) ? nh_item(entries, i)
                                      : (nh_value){.kind = NH_SCALAR, .expr = zero.expr});
    return matrix;
}

static nh_value as_list(nh_parser *parser, nh_value value, nh_value_kind kind)
{
    if (value.kind == NH_UNKNOWN)
        return value;
    if (value.kind == NH_SEQUENCE || value.kind == NH_LIST || value.kind == kind)
        return nh_copy(parser, value, kind, false);
    const nh_value list = nh_new_value(parser, kind);
    nh_push(parser, list, value);
    return list;
}

static nh_value as_scalar(nh_parser *parser, nh_value value, bool integer)
{
    if (value.kind == NH_UNKNOWN)
        return value.object->extent == NH_SOME_SYSTEM
                   ? nh_with_extent(parser, value, integer ? NH_ANSWER : NH_SOME_POLYNOMIAL)
                   : value;
    if (value.kind != NH_SCALAR || (integer && !value.machine_integer))
        return nh_not_evaluated(parser, &value, 1, parser->script->statement,
                                "expected %s, but this is %s", integer ? "an int" : "a polynomial",
                                nh_kind_name(value));
    value.machine_integer = integer;
    return value;
}

nh_value nh_keep_type(nh_parser *parser, nh_value old, nh_value value)
{
    if (old.kind == NH_IDEAL || (old.kind == NH_UNKNOWN && value.kind == NH_SEQUENCE))
        return nh_ideal_of(parser, value);
    if (old.kind == NH_MATRIX)
        return as_matrix(parser, value, nh_rows(old), old.object->columns);
    if (old.kind == NH_LIST || old.kind == NH_ARRAY)
        return as_list(parser, value, old.kind);
    return old.kind == NH_SCALAR ? as_scalar(parser, value, old.machine_integer) : value;
}

typedef struct {
    char name[NH_NAME_SIZE];
    slong size[2];
} declared;

static nh_value as_type(nh_parser *parser, const char *type, const declared *item, nh_value value)
{
    const nh_place place = parser->script->statement;
    const bool given = value.kind != NH_NOTHING;
    value = given ? value : nh_integer(parser, 0);
    if (!nh_ok(parser) || nh_is_among(type, "def|string|link|resolution"))
        return given ? value : nh_unknown(parser, NH_FOREIGN, place, "this has no value");
    if (nh_is_among(type, "poly|number|bigint|int"))
        return as_scalar(parser, value, type[0] == 'i');
    if (strcmp(type, "ideal") == 0)
        return nh_ideal_of(parser, value);
    if (strcmp(type, "qring") == 0)
        return make_quotient(parser, value, place);
    if (strstr(type, "mat"))
        return as_matrix(parser, value, item->size[0], item->size[1]);
    if (strcmp(type, "list") == 0)
        return given ? as_list(parser, value, NH_LIST) : nh_new_value(parser, NH_LIST);
    if (strcmp(type, "intvec") == 0)
        return as_list(parser, value, NH_ARRAY);
    if (strcmp(type, "map") == 0 && value.kind == NH_SEQUENCE && nh_count(value) > 1) {
        const nh_value images = nh_new_value(parser, NH_LIST);
        for (slong i = 1; i < nh_count(value); i++)
            nh_push(parser, images, nh_item(value, i));
        return nh_ring_map(parser, nh_item(value, 0), images, place);
    }
    return nh_not_evaluated(parser, &value, 1, place, "the type %s is not evaluated", type);
}

static void scan_declared(declared *item, nh_parser *parser)
{
    nh_skip_blanks(parser);
    const nh_place place = nh_here(parser);
    if (!nh_scan_word(parser))
        nh_expected(parser, "a name");
    memcpy(item->name, parser->name, sizeof item->name);
    if (nh_scan_computed_indices(parser, item->name).kind != NH_NOTHING)
        nh_refuse(parser, place, "an index must be a whole number; write it out");
    item->size[0] = item->size[1] = 1;
    for (int i = 0; i < 2 && (nh_skip_blanks(parser), nh_peek(parser, 0) == '['); i++) {
        const nh_value size = nh_parse_bracket(parser, true, NULL);
        if (nh_count(size) == 1 && nh_item(size, 0).kind == NH_UNKNOWN)
            nh_refuse_unknown(parser, nh_item(size, 0));
        if (nh_count(size) != 1 || !nh_get_integer(parser, nh_item(size, 0), &item->size[i]) ||
            item->size[i] < 1)
            nh_refuse(parser, place, "a size must be a positive whole number");
    }
}

static void declare(nh_parser *parser, const char *type, const declared *item, nh_value value)
{
    value = as_type(parser, type, item, value);
    if (!nh_ok(parser))
        return;
    nh_assign(parser, item->name, value, true);
    if (strcmp(type, "qring") == 0)
        nh_use_ring(parser, value);
}

/* TYPE a, b = 1, 2 gives each name its own value. */
static void read_declaration(nh_parser *parser, const char *type)
{
    const nh_place start = nh_here(parser);
    declared item;
    slong count = 0;
    do {
        scan_declared(&item, parser);
        count++;
        /* Singular makes the new object first, so the right side would not see the old one. */
        const nh_symbol *old = nh_find_binding(parser, item.name);
        if (old && !parser->script->call) {
            if (old->step > 0)
                parser->script->steps[old->step - 1].overwritten = true;
            nh_bind(parser, item.name,
                    nh_unknown(parser, NH_SOME_POLYNOMIAL, start,
                               "'%s' is declared anew where it is used; drop its type", item.name),
                    false);
        }
    } while (accept_after_blanks(parser, ","));
    const nh_value value =
        accept_after_blanks(parser, "=") ? nh_parse_sequence(parser) : NH_NO_VALUE;
    if (count > 1 && value.kind != NH_NOTHING &&
        (value.kind != NH_SEQUENCE || nh_count(value) != count))
        nh_refuse(parser, start, "these names and values do not match");
    const nh_place end = nh_here(parser);
    nh_go(parser, start);
    for (slong i = 0; i < count && nh_ok(parser); i++) {
        if (count > 1)
            scan_declared(&item, parser);
        declare(parser, type, &item,
                count > 1 && value.kind != NH_NOTHING ? nh_item(value, i) : value);
        accept_after_blanks(parser, ",");
    }
    nh_go(parser, end);
}

bool nh_try_singular_statement(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    char word[NH_NAME_SIZE];
    if (nh_peek(parser, 0) == '<')
        nh_refuse(parser, place,
                  "this runs text that is not in this file, which may change the system");
    if (!nh_scan_word(parser))
        return false;
    memcpy(word, parser->name, sizeof word);
    nh_skip_blanks(parser);
    const bool declares = nh_at_letter(parser, 0);
    if (declares && strcasecmp(word, "ring") == 0) {
        read_ring(parser, place);
    } else if (declares && nh_is_among(word, TYPES)) {
        if (!parser->script->ring && (parser->scope->open || word[0] == 'q') &&
            nh_is_among(word, "poly|ideal|matrix|qring"))
            nh_refuse(parser, place,
                      "there is no ring, so x2 and xy cannot be read; declare one first, as in "
                      "ring r = 0,(x,y),ds; or give --vars");
        do
            read_declaration(parser, word);
        while (accept_after_blanks(parser, ","));
    } else if (strcmp(word, "setring") == 0) {
        const nh_value ring = nh_parse_value(parser);
        if (ring.kind == NH_UNKNOWN && ring.object->extent != NH_SOLUTIONS)
            nh_refuse_unknown(parser, ring);
        nh_use_ring(parser, ring);
    } else if (strcmp(word, "minpoly") == 0 && nh_accept(parser, "=")) {
        read_minimal_polynomial(parser, place);
    } else if (nh_is_among(word, "degBound|multBound|noether") && nh_accept(parser, "=")) {
        if (!nh_is_literal(nh_parse_value(parser), 0))
            nh_refuse(parser, place,
                      "with %s, a standard basis is that of another ideal; remove it", word);
    } else if (nh_is_among(word, SETTINGS) && nh_accept(parser, "=")) {
        nh_skip_until(parser, NULL, NULL);
    } else {
        nh_go(parser, place);
        return false;
    }
    return true;
}
