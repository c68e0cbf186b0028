/* Fields, rings and symbols, as the languages make them. */
#include "read/builtins/builtins.h"

nh_value nh_named_field(nh_parser *parser, const char *name, nh_place place)
{
    if (!nh_in(parser, NH_M2 | NH_SAGE | NH_JULIA) ||
        !nh_is_among(name, "QQ|ZZ|RR|CC|QQbar|AA|RDF|CDF|SR|QQBar"))
        return NH_NO_VALUE;
    const nh_value field = nh_new_value(parser, NH_RING);
    field.object->span.start = place;
    return field;
}

static nh_value field(nh_call *call)
{
    return nh_named_field(call->parser, "QQ", call->place);
}

static nh_value finite_field(nh_call *call)
{
    if (call->count == 0)
        return field(call);
    nh_refuse_characteristic(call->parser, call->place);
    return NH_NO_VALUE;
}

static void push_name(nh_parser *parser, nh_value names, nh_value source, const char *name)
{
    if (nh_count(names) >= NH_MAX_READ_VARIABLES || strlen(name) > NH_MAX_NAME_BYTES)
        nh_refuse_in(parser, source.object->span,
                     "this is past the limit of %d variables, or of %d bytes in a name",
                     NH_MAX_READ_VARIABLES, NH_MAX_NAME_BYTES);
    nh_push(parser, names, nh_string(parser, name, source.object->span));
}

static void push_numbered(nh_parser *parser, nh_value names, nh_value source, const char *stem,
                          slong first, slong end, const char *after)
{
    for (slong k = first; k < end && nh_ok(parser); k++) {
        char name[2 * NH_NAME_SIZE + 24];
        snprintf(name, sizeof name, "%s%ld%s", stem, k, after);
        push_name(parser, names, source, name);
    }
}

/* SymPy's x:3 and x1:4, which leave out their end, and a:d, which does not. */
static void push_range(nh_parser *parser, nh_value names, nh_value source, char *word)
{
    static const char digits[] = "0123456789";
    char *colon = strchr(word, ':'), *start = colon;
    const char *end = colon + 1;
    while (start > word && nh_is_digit(start[-1]))
        start--;
    if (*end && strlen(end) < 9 && !end[strspn(end, digits)] && start > word && colon - start < 9) {
        const slong first = strtol(start, NULL, 10);
        *start = '\0';
        push_numbered(parser, names, source, word, first, strtol(end, NULL, 10), "");
    } else if (colon == word + 1 && nh_is_ascii_letter(*word) && nh_is_ascii_letter(*end) &&
               !end[1] && (*word >= 'a') == (*end >= 'a')) {
        for (char letter[2] = {*word}; letter[0] <= *end; letter[0]++)
            push_name(parser, names, source, letter);
    } else {
        nh_refuse_in(parser, source.object->span,
                     "this range is not understood; write the variables out");
    }
}

void nh_split_names(nh_parser *parser, nh_value names, nh_value string)
{
    for (slong i = 0; nh_is_collection(string) && i < nh_count(string); i++)
        if (nh_item(string, i).kind == NH_STRING)
            nh_split_names(parser, names, nh_item(string, i));
        else
            nh_refuse(parser, nh_here(parser), "expected the names of variables, as strings");
    if (string.kind != NH_STRING)
        return;
    static const char separators[] = ", \t\n";
    const char *at = string.object->text;
    for (at += strspn(at, separators); *at && nh_ok(parser); at += strspn(at, separators)) {
        char word[NH_NAME_SIZE];
        const size_t length = strcspn(at, separators);
        snprintf(word, sizeof word, "%.*s", (int)FLINT_MIN(length, sizeof word), at);
        if (strchr(word, ':'))
            push_range(parser, names, string, word);
        else
            push_name(parser, names, string, word);
        at += length;
    }
}

/* Some of the languages give the names their values too. */
static nh_value declared(nh_parser *parser, nh_value names, nh_value_kind kind, bool binds)
{
    const nh_value variables = nh_new_value(parser, kind);
    for (slong i = 0; i < nh_count(names) && nh_ok(parser); i++) {
        const nh_object *name = nh_item(names, i).object;
        const nh_value variable = nh_declare_symbol(parser, name->text, name->span.start);
        nh_push(parser, variables, variable);
        if (binds)
            nh_bind(parser, name->text, variable, false);
    }
    return variables;
}

static nh_value symbols(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value names = nh_new_value(parser, NH_LIST);
    if (nh_truth(parser, nh_option(call, "commutative")) == 0)
        nh_refuse(parser, call->place, "variables that do not commute are not supported");
    if (nh_option(call, "cls|n").kind != NH_NOTHING)
        return nh_decline(call);
    for (slong i = 0; i < call->count; i++) {
        if (call->arguments[i].kind != NH_STRING && !nh_is_collection(call->arguments[i]))
            return nh_decline(call);
        nh_split_names(parser, names, call->arguments[i]);
    }
    const nh_value variables = declared(parser, names, NH_TUPLE, call->name[0] == 'v');
    const nh_value first = call->arguments[0];
    const bool one =
        nh_count(variables) == 1 && first.kind == NH_STRING && !strpbrk(first.object->text, ",:");
    return one ? nh_item(variables, 0) : variables;
}

/* MATLAB's sym('x', [1 3]) and sym('a', [2 2]), and sym of a number. */
static nh_value symbol_array(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value stem = call->arguments[0];
    const nh_value size = call->count > 1 ? call->arguments[1] : NH_NO_VALUE;
    if (stem.kind != NH_STRING)
        return call->count == 1 ? stem : nh_decline(call);
    const char *name = stem.object->text;
    if (strlen(name) > NH_MAX_NAME_BYTES || !nh_is_ascii_letter(*name) || strpbrk(name, "%+-*/^( "))
        return nh_decline(call);
    if (size.kind == NH_NOTHING || size.kind == NH_STRING)
        return nh_declare_symbol(parser, name, stem.object->span.start);
    slong rows, columns;
    const bool pair = nh_is_collection(size) && nh_count(size) == 2;
    if (!nh_get_integer(parser, pair ? nh_item(size, 0) : size, &rows) ||
        !nh_get_integer(parser, pair ? nh_item(size, 1) : size, &columns) || rows < 1 ||
        columns < 1)
        return nh_decline(call);
    const nh_value names = nh_new_value(parser, NH_LIST);
    if (rows == 1 || columns == 1)
        push_numbered(parser, names, stem, name, 1, rows * columns + 1, "");
    for (slong i = 1; rows > 1 && columns > 1 && i <= rows && nh_ok(parser); i++) {
        char row[NH_NAME_SIZE + 24];
        snprintf(row, sizeof row, "%s%ld_", name, i);
        push_numbered(parser, names, stem, row, 1, columns + 1, "");
    }
    const nh_value matrix = declared(parser, names, NH_MATRIX, false);
    matrix.object->columns = columns;
    return matrix;
}

/* The names may come as strings, with a count, or from R.<x,y> =. */
static nh_value names_of_ring(const nh_call *call, slong first)
{
    nh_parser *parser = call->parser;
    nh_value names = parser->script->ring_names;
    parser->script->ring_names = NH_NO_VALUE;
    if (names.kind != NH_NOTHING)
        return names;
    names = nh_new_value(parser, NH_LIST);
    slong count = -1;
    for (slong i = first; i <= call->count; i++) {
        const nh_value given = i < call->count ? call->arguments[i] : nh_option(call, "names");
        if (given.kind == NH_SCALAR && nh_get_integer(parser, given, &count))
            continue;
        if (given.kind != NH_NOTHING && given.kind != NH_STRING && !nh_is_collection(given))
            return NH_NO_VALUE;
        nh_split_names(parser, names, given);
    }
    if (count > 1 && nh_count(names) <= 1) {
        const nh_value stem =
            nh_count(names) ? nh_item(names, 0) : nh_string(parser, "x", names.object->span);
        names.object->count = 0;
        const slong from = nh_language_of(parser->syntax)->first_index;
        push_numbered(parser, names, stem, stem.object->text, from, from + count, "");
    }
    return nh_count(names) > 0 && (count < 0 || count == nh_count(names)) ? names : NH_NO_VALUE;
}

/* Oscar's :x => 1:3 */
static nh_value indexed_names(const nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value option = nh_item(call->options, 0), range = nh_item(option, 1);
    const nh_value names = nh_new_value(parser, NH_LIST);
    char stem[NH_NAME_SIZE];
    snprintf(stem, sizeof stem, "%.*s[", NH_MAX_NAME_BYTES, nh_item(option, 0).object->text);
    for (slong i = 0, index; nh_is_collection(range) && i < nh_count(range); i++) {
        if (!nh_get_integer(parser, nh_item(range, i), &index) || index < 0)
            return NH_NO_VALUE;
        push_numbered(parser, names, nh_item(option, 0), stem, index, index + 1, "]");
    }
    return nh_count(names) > 0 ? names : NH_NO_VALUE;
}

static nh_value polynomial_ring(nh_call *call)
{
    nh_parser *parser = call->parser;
    const bool julia = nh_in(parser, NH_JULIA);
    const bool indexed = julia && call->count == 1 && nh_count(call->options) == 1;
    const nh_value names = indexed ? indexed_names(call) : names_of_ring(call, 1);
    if (names.kind == NH_NOTHING) {
        nh_refuse(parser, call->place,
                  "this ring's variables are not understood; list their names");
        return NH_NO_VALUE;
    }
    const nh_value ring = nh_new_ring(parser, call->arguments[0], names, call->place);
    if (!julia || !nh_ok(parser))
        return ring;
    const bool one = call->count == 2 && call->arguments[1].kind == NH_STRING;
    return nh_pair(parser, NH_TUPLE, ring,
                   one ? nh_item(ring, 0) : nh_copy(parser, ring, NH_LIST, false));
}

/* SymPy's ring("x,y", QQ), which gives the ring and then its variables. */
static nh_value ring_with_variables(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value names = nh_new_value(parser, NH_LIST), domain = call->arguments[1];
    if (domain.kind != NH_UNKNOWN || !domain.object->name ||
        !nh_is_among(domain.object->name, "QQ|ZZ|RR|CC"))
        return nh_decline(call);
    nh_split_names(parser, names, call->arguments[0]);
    const nh_value all = nh_new_value(parser, NH_TUPLE);
    nh_push(parser, all, nh_new_ring(parser, nh_new_value(parser, NH_RING), names, call->place));
    if (nh_ok(parser))
        nh_push_items(parser, all, nh_item(all, 0));
    return all;
}

/* Its variables are parameters of any ring over it. */
static nh_value fraction_field(nh_call *call)
{
    const nh_value ring = call->arguments[0];
    return ring.kind == NH_RING && !ring.object->relations.kind ? ring : nh_decline(call);
}

static nh_value with_generator(const nh_call *call, const char *name, nh_value root)
{
    if (name && nh_ok(call->parser))
        nh_bind(call->parser, name, root, false);
    return nh_named_field(call->parser, "QQ", call->place);
}

/* toField(QQ[a]/(a^2 + 1)) */
static nh_value to_field(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value ring = call->arguments[0];
    if (ring.kind != NH_RING || nh_count(ring) != 1 || nh_count(ring.object->relations) != 1) {
        nh_refuse(parser, call->place, "write a number field as toField(QQ[a]/(a^2 + 1))");
        return NH_NO_VALUE;
    }
    const char *name = nh_symbol_of(parser, nh_item(ring, 0))->name;
    return with_generator(call, name,
                          nh_generator_of_field(parser, name, nh_item(ring.object->relations, 0),
                                                nh_item(ring, 0), call->place));
}

static void note_variable(void *found, nh_expr *variable)
{
    *(nh_value *)found = (nh_value){.kind = NH_SCALAR, .expr = variable};
}

/* K.<a> = NumberField(x^2 + 1), and K.<a> = QuadraticField(-1). */
static nh_value number_field(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value names = parser->script->ring_names, given = call->arguments[0];
    parser->script->ring_names = NH_NO_VALUE;
    if (nh_count(names) != 1 || given.kind != NH_SCALAR)
        return nh_decline(call);
    nh_value variable = NH_NO_VALUE;
    nh_visit_variables(parser, given, note_variable, &variable);
    const char *name = nh_item(names, 0).object->text;
    return with_generator(call, name,
                          call->name[0] == 'Q'
                              ? nh_operation(parser, NH_EXPR_SQRT, call->place, given, NH_NO_VALUE)
                              : nh_generator_of_field(parser, name, given, variable, call->place));
}

static nh_value quotient(nh_call *call)
{
    nh_parser *parser = call->parser;
    if (call->arguments[0].kind != NH_RING)
        return nh_decline(call);
    const nh_value ring =
        nh_quotient_ring(parser, call->arguments[0], call->arguments[1], call->place);
    if (!nh_in(parser, NH_JULIA))
        return ring;
    return nh_pair(parser, NH_TUPLE, ring,
                   nh_unknown(parser, NH_FOREIGN, call->place, "this map is not evaluated"));
}

static nh_value use(nh_call *call)
{
    if (call->arguments[0].kind != NH_RING)
        return nh_decline(call);
    nh_use_ring(call->parser, call->arguments[0]);
    return NH_NO_VALUE;
}

static nh_value ring_of(nh_call *call)
{
    nh_object *ring = nh_ring_of(call->parser, call->arguments[0], NULL);
    return ring ? (nh_value){.kind = NH_RING, .object = ring} : nh_decline(call);
}

static nh_value current_variables(const nh_call *call)
{
    nh_object *ring = call->parser->script->ring;
    return ring ? nh_copy(call->parser, (nh_value){.object = ring}, NH_IDEAL, false)
                : nh_decline(call);
}

static nh_value nth_variable(nh_call *call)
{
    const bool given = call->count == 2;
    return nh_select(call->parser, given ? call->arguments[0] : current_variables(call),
                     nh_arguments_from(call, given), call->place);
}

static nh_value maximal_ideal(nh_call *call)
{
    const nh_value variables = current_variables(call);
    return nh_is_literal(call->arguments[0], 1)
               ? variables
               : nh_operate(call->parser, NH_RAISE, false, variables, call->arguments[0],
                            call->place);
}

/* Singular's imap goes by the variables' names, and fetch by their positions. */
static nh_value moved(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value from = call->arguments[0], images = current_variables(call);
    if (from.kind != NH_RING || images.kind != NH_IDEAL || from.object->parameters.kind ||
        parser->script->ring->parameters.kind)
        return nh_decline(call);
    if (call->name[0] == 'i')
        return nh_move_to_ring(parser, call->arguments[1],
                               (nh_value){.kind = NH_RING, .object = parser->script->ring}, true);
    while (nh_count(images) < nh_count(from) && nh_ok(parser))
        nh_push(parser, images, nh_integer(parser, 0));
    return nh_ok(parser) ? nh_replace_variables(parser, call->arguments[1], from.object->items,
                                                images.object->items, nh_count(from))
                         : NH_NO_VALUE;
}

/* map(S, R, {f, g}) between rings; and map(R^1, R^{{-2}}, {{f}}), as a matrix is printed. */
static nh_value map(nh_call *call)
{
    const nh_value from = call->arguments[1], last = call->arguments[call->count - 1];
    const bool rows =
        last.kind == NH_LIST && nh_count(last) > 0 && nh_item(last, 0).kind == NH_LIST;
    if (call->count == 3 && rows)
        return nh_as_matrix(call->parser, last, call->place);
    if (from.kind != NH_RING || call->arguments[0].kind != NH_RING)
        return nh_decline(call);
    return nh_ring_map(call->parser, from,
                       call->count == 3
                           ? last
                           : nh_move_to_ring(call->parser,
                                             nh_copy(call->parser, from, NH_LIST, false),
                                             call->arguments[0], true),
                       call->place);
}

/* genericMatrix(R, x, 2, 3) fills its columns with the variables from x on. */
static nh_value generic_matrix(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value ring = call->arguments[0];
    slong rows, columns, first = 0;
    while (call->count == 4 && ring.kind == NH_RING && first < nh_count(ring) &&
           nh_item(ring, first).expr != call->arguments[1].expr)
        first++;
    if (ring.kind != NH_RING || !nh_get_integer(parser, call->arguments[call->count - 2], &rows) ||
        !nh_get_integer(parser, call->arguments[call->count - 1], &columns) || rows < 1 ||
        columns < 1 || first + rows * columns > nh_count(ring))
        return nh_decline(call);
    const nh_value transposed = nh_new_matrix(parser, rows);
    for (slong i = 0; i < rows * columns; i++)
        nh_push(parser, transposed, nh_item(ring, first + i));
    return nh_transpose(parser, transposed, call->place);
}

const nh_builtin nh_ring_builtins[] = {
    {"RationalField|RealField|ComplexField|Rationals|rational_field", field, NH_SAGE | NH_JULIA, 0,
     1, true},
    {"GF|FiniteField|Zmod|Integers|IntegerModRing|finite_field|residue_ring", finite_field,
     NH_M2 | NH_SHARED_LISTS, 0, -1, true},
    {"symbols|Symbol|var", symbols, NH_PYTHONS, 1, -1, false},
    {"sym", symbol_array, NH_MATLAB, 1, 3, false},
    {"PolynomialRing|polynomial_ring|graded_polynomial_ring", polynomial_ring, NH_SAGE | NH_JULIA,
     1, -1, true},
    {"ring", ring_with_variables, NH_PYTHON, 2, 3, true},
    {"frac|Frac|FractionField|fraction_field", fraction_field, NH_M2 | NH_SAGE | NH_JULIA, 1, 1,
     false},
    {"toField", to_field, NH_M2, 1, 1, false},
    {"NumberField|QuadraticField", number_field, NH_SAGE, 1, 1, false},
    {"quo|quotient|quotient_ring", quotient, NH_SAGE | NH_JULIA, 2, 2, false},
    {"use|inject_variables", use, NH_M2 | NH_SAGE, 1, 1, false},
    {"ring|parent|base_ring", ring_of, NH_M2 | NH_JULIA, 1, 1, false},
    {"var", nth_variable, NH_SINGULAR, 1, 1, false},
    {"gen", nth_variable, NH_SAGE | NH_JULIA, 2, 2, false},
    {"maxideal", maximal_ideal, NH_SINGULAR, 1, 1, false},
    {"imap|fetch", moved, NH_SINGULAR, 2, 2, false},
    {"map", map, NH_M2, 2, 3, true},
    {"genericMatrix", generic_matrix, NH_M2, 3, 4, false},
    {0}};
