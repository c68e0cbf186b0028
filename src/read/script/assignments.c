/* Assignments: to names, to several at once, to entries, and of functions by their formulas. */
#include "read/script/run.h"

enum { MOST_EVALUATED_POINT_BYTES = 4096 };

typedef enum {
    NO_SIGN,
    ASSIGN,
    DEFINE,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    INCREMENT,
    DECREMENT
} sign;

static sign accept_sign(nh_parser *parser)
{
    nh_skip_blanks(parser);
    if (nh_at_any(parser, "==|=>") || (nh_in(parser, NH_MAPLE) && nh_at(parser, "=")))
        return NO_SIGN;
    const nh_place start = nh_here(parser);
    const sign found = (sign)nh_accept_any(parser, "=|:=|+=|-=|*=|/=|++|--");
    if (found < INCREMENT || (nh_in(parser, NH_SINGULAR | NH_SYMBOLIC) &&
                              (nh_skip_blanks(parser), nh_at_statement_end(parser))))
        return found;
    nh_go(parser, start);
    return NO_SIGN;
}

/* A name with its indices and members, or a bracket. */
static bool skip_target(nh_parser *parser)
{
    if (nh_is_one_of(nh_peek(parser, 0), "([{"))
        return !nh_in(parser, NH_PLAIN) && nh_skip_group(parser, NULL);
    if (!nh_scan_word(parser) && !(nh_in(parser, NH_SHARED_LISTS) && nh_accept(parser, "_")))
        return false;
    for (;;) {
        if (nh_in(parser, NH_SINGULAR))
            nh_skip_spaces(parser);
        if (nh_is_one_of(nh_peek(parser, 0), "([{")) {
            nh_skip_group(parser, NULL);
        } else if (nh_accept(parser, ".<")) {
            while (!nh_at_line_end(parser) && !nh_accept(parser, ">"))
                nh_advance(parser, 1);
        } else if (nh_is_one_of(nh_peek(parser, 0), nh_in(parser, NH_M2) ? "._#" : "._")) {
            nh_advance(parser, 1);
            nh_skip_token(parser);
        } else {
            return true;
        }
    }
}

static sign scan_targets(nh_parser *parser, nh_span *targets)
{
    const nh_place start = nh_here(parser);
    bool found = skip_target(parser);
    while (found && !nh_in(parser, NH_PLAIN | NH_MATLAB) && nh_accept(parser, " , ") &&
           !nh_at(parser, "="))
        found = skip_target(parser);
    *targets = nh_span_from(parser, start);
    return found ? accept_sign(parser) : NO_SIGN;
}

bool nh_at_assignment(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    nh_span targets;
    const bool found = scan_targets(parser, &targets) != NO_SIGN;
    nh_go(parser, start);
    return found;
}

static bool at_index(nh_parser *parser)
{
    if (nh_in(parser, NH_SINGULAR))
        nh_skip_spaces(parser);
    return nh_is_one_of(nh_peek(parser, 0), nh_in(parser, NH_M2) ? "_#" : "([{");
}

/* A change that we cannot follow. */
static nh_value spoilt(nh_parser *parser, nh_value old, nh_value value, nh_place place)
{
    return nh_not_evaluated(parser, (nh_value[]){old, value}, 2, place,
                            "this assignment is not evaluated");
}

static void assign_entry(nh_parser *parser, const char *name, nh_value whole, nh_value value)
{
    const nh_place place = nh_here(parser);
    if (nh_in(parser, NH_MATLAB) && whole.kind == NH_SCALAR)
        whole = nh_as_matrix(parser, whole, place);
    if (nh_in(parser, NH_MATHEMATICA) && !nh_at(parser, "[[")) {
        nh_refuse(parser, place, "a function defined by cases is not evaluated");
        return;
    }
    const bool shared = nh_in(parser, NH_SHARED_LISTS);
    nh_value part = whole, indices = nh_parse_indices(parser, part);
    while (at_index(parser)) {
        if (shared) {
            part = nh_select(parser, part, indices, place);
            indices = nh_parse_indices(parser, part);
        } else {
            nh_push_items(parser, indices, nh_parse_indices(parser, NH_NO_VALUE));
        }
    }
    if (shared && nh_is_collection(part) &&
        (part.object == whole.object || whole.kind != NH_MATRIX))
        nh_change_in_place(parser, part, nh_with_entry(parser, part, indices, value, place));
    else if (shared && nh_is_collection(whole))
        nh_change_in_place(parser, whole, spoilt(parser, whole, value, place));
    else
        nh_assign(parser, name, nh_with_entry(parser, whole, indices, value, place), false);
}

static void assign_name(nh_parser *parser, const char *name, nh_value value, bool declares,
                        nh_place place)
{
    const nh_symbol *old = nh_find_binding(parser, name);
    if (nh_in(parser, NH_SINGULAR) && !declares) {
        if (!old)
            nh_refuse(parser, place, "'%s' is not declared; put poly or ideal before it", name);
        value = nh_keep_type(parser, old ? old->held : NH_NO_VALUE, value);
    }
    if (value.kind == NH_NOTHING)
        value = nh_unknown(parser, NH_FOREIGN, place, "this has no value");
    if (!nh_ok(parser))
        return;
    nh_assign(parser, name, value, declares);
    /* Macaulay2 starts to use a ring when it first gets a name. */
    if (value.kind == NH_RING && nh_in(parser, NH_M2) && !value.object->name && !declares) {
        value.object->name = nh_copy_string(name);
        nh_use_ring(parser, value);
    }
}

static void assign_to_target(nh_parser *parser, nh_value value, bool declares);

static void unpack(nh_parser *parser, nh_value value, bool declares, slong count)
{
    const nh_place place = nh_here(parser);
    /* A function that is the system may name its variables by taking its argument apart. */
    if (parser->script->call && parser->scope->open && nh_is_variable(value) &&
        nh_in(parser, NH_SHARED_LISTS)) {
        value = nh_new_value(parser, NH_TUPLE);
        for (; nh_scan_word(parser); nh_accept(parser, " , "))
            nh_push(parser, value, nh_declare_symbol(parser, parser->name, place));
        nh_go(parser, place);
    }
    nh_value items = nh_elements(parser, value, place);
    if (items.kind == NH_LIST && (nh_count(items) != count || items.object->fidelity))
        items = nh_not_evaluated(parser, &value, 1, place, "these names and values do not match");
    for (slong i = 0; i < count && nh_ok(parser); i++) {
        assign_to_target(parser, items.kind == NH_LIST ? nh_item(items, i) : items, declares);
        nh_skip_blanks(parser);
        nh_accept(parser, ",");
    }
}

static void assign_to_several(nh_parser *parser, nh_value value, bool declares, bool unpacks)
{
    nh_skip_blanks(parser);
    const nh_place start = nh_here(parser);
    slong count = 0;
    for (; skip_target(parser) || nh_accept(parser, "~"); count++) {
        nh_skip_blanks(parser);
        unpacks |= nh_accept(parser, ",");
        nh_skip_blanks(parser);
    }
    nh_go(parser, start);
    if (count > 1 || unpacks)
        unpack(parser, value, declares, count);
    else
        assign_to_target(parser, value, declares);
}

static void assign_to_target(nh_parser *parser, nh_value value, bool declares)
{
    nh_skip_blanks(parser);
    const nh_place place = nh_here(parser);
    char name[NH_NAME_SIZE];
    if (nh_is_one_of(nh_peek(parser, 0), "([{")) {
        const nh_bracket bracket = nh_open(parser);
        if (nh_ok(parser))
            assign_to_several(parser, value, declares,
                              bracket.closer != ')' && !nh_in(parser, NH_MATLAB));
        nh_close(parser, bracket);
        return;
    }
    if (!nh_scan_identifier(parser)) {
        if (!nh_accept_any(parser, "_|~"))
            nh_expected(parser, "a name");
        return;
    }
    const bool grows = nh_in(parser, NH_MATLAB) && at_index(parser);
    if (nh_in(parser, NH_PLAIN) && !nh_find_binding(parser, parser->name))
        nh_scan_indices(parser);
    memcpy(name, parser->name, sizeof name);
    if (!grows && !nh_in(parser, NH_PLAIN) &&
        nh_scan_computed_indices(parser, name).kind != NH_NOTHING)
        nh_refuse(parser, place, "'%s' has no value, and this index is no natural number", name);
    const nh_symbol *binding = nh_find_binding(parser, name);
    if (nh_peek(parser, 0) == '.') {
        nh_go(parser, place);
        skip_target(parser);
        const nh_value old = binding ? nh_read_binding(parser, binding) : NH_NO_VALUE;
        assign_name(parser, name, spoilt(parser, old, value, place), declares, place);
    } else if (at_index(parser) && (binding || grows)) {
        assign_entry(parser, name,
                     binding ? nh_read_binding(parser, binding) : nh_new_matrix(parser, 0), value);
    } else {
        assign_name(parser, name, value, declares, place);
    }
}

void nh_assign_to_targets(nh_parser *parser, nh_value value, bool declares)
{
    assign_to_several(parser, value, declares, false);
    nh_skip_blanks(parser);
    if (nh_peek(parser, 0) != NH_END)
        nh_expected(parser, "'='");
}

static nh_value parse_right_side(nh_parser *parser)
{
    if (nh_in(parser, NH_PYTHONS | NH_MATLAB))
        nh_skip_blanks(parser);
    else
        nh_skip_lines(parser);
    nh_value value = NH_NO_VALUE;
    if (nh_enter(parser))
        value = nh_in(parser, NH_SHARED_LISTS | NH_M2 | NH_MATHEMATICA) && nh_at_assignment(parser)
                    ? nh_run_assignment(parser)
                    : nh_parse_sequence(parser);
    nh_leave(parser);
    return value;
}

/* Sage's R.<x,y> = ..., from the bracket on. */
static nh_value name_generators(nh_parser *parser, const char *name)
{
    nh_script *script = parser->script;
    const nh_value names = script->ring_names = nh_scan_variables(parser);
    nh_expect(parser, "=");
    const nh_place place = nh_here(parser);
    const nh_value ring = parse_right_side(parser);
    if (ring.kind == NH_UNKNOWN)
        nh_refuse_unknown(parser, ring);
    else if (ring.kind != NH_RING || (nh_count(ring) != nh_count(names) && script->ring_names.kind))
        nh_refuse(parser, place, "expected a ring with these variables");
    script->ring_names = NH_NO_VALUE;
    if (!nh_ok(parser))
        return NH_NO_VALUE;
    nh_assign(parser, name, ring, false);
    nh_use_ring(parser, ring);
    for (slong i = 0; i < FLINT_MIN(nh_count(ring), nh_count(names)); i++)
        if (!nh_find_binding(parser, nh_item(names, i).object->text))
            nh_bind(parser, nh_item(names, i).object->text, nh_item(ring, i), false);
    return ring;
}

/* Whether the bracket here holds the parameters of a function, and not indices. */
static bool at_parameters(nh_parser *parser, const char *name)
{
    const nh_place start = nh_here(parser);
    const bool wolfram = nh_peek(parser, 0) == '[' && nh_in(parser, NH_MATHEMATICA | NH_PLAIN);
    if (!wolfram &&
        (nh_peek(parser, 0) != '(' || nh_in(parser, NH_SINGULAR | NH_M2 | NH_MATHEMATICA)))
        return false;
    if (nh_in(parser, NH_JULIA))
        return true;
    nh_advance(parser, 1);
    nh_skip_spaces(parser);
    bool found = nh_scan_word(parser);
    const nh_symbol *first = found ? nh_find_binding(parser, parser->name) : NULL;
    const nh_symbol *old = nh_find_binding(parser, name);
    if (wolfram)
        found = found && strchr(parser->name, '_') && !nh_is_digit(strchr(parser->name, '_')[1]);
    else if (nh_in(parser, NH_MATLAB))
        found = first && nh_is_variable(first->held);
    else
        found = found && !(old && nh_is_collection(old->held)) &&
                (!first || nh_is_variable(first->held));
    nh_go(parser, start);
    return found;
}

/* f(x, y) = ... is evaluated at once, with its parameters as variables. */
static nh_value evaluate_formula(nh_parser *parser, nh_value function)
{
    const nh_value variables = nh_new_value(parser, NH_LIST);
    for (slong i = 0; i < nh_count(function) && nh_ok(parser); i++) {
        const nh_object *parameter = nh_item(function, i).object;
        const nh_place place = parameter->span.start;
        if (nh_in(parser, NH_SAGE))
            nh_bind(parser, parameter->text, nh_declare_symbol(parser, parameter->text, place),
                    false);
        snprintf(parser->name, sizeof parser->name, "%s", parameter->text);
        const nh_value variable = nh_resolve(parser, place);
        if (nh_is_variable(variable))
            nh_symbol_of(parser, variable)->argument = true;
        else
            nh_refuse(parser, place, "'%s' is not a variable", parameter->text);
        nh_push(parser, variables, variable);
    }
    const nh_value formula = nh_evaluate_span(parser, function.object->span);
    return formula.kind == NH_UNKNOWN ? formula : nh_formula_function(parser, variables, formula);
}

static nh_value define_function(nh_parser *parser, const char *name)
{
    const nh_place opener = nh_here(parser);
    nh_advance(parser, 1);
    const nh_place first = nh_here(parser);
    nh_go(parser, opener);
    nh_skip_group(parser, NULL);
    const nh_span parameters = {parser->cursor.source, first, nh_here(parser).offset - 1};
    const sign found = accept_sign(parser);
    if (found != ASSIGN && found != DEFINE)
        nh_expected(parser, "'='");
    const nh_symbol *old = nh_find_binding(parser, name);
    if (old && old->held.kind == NH_FUNCTION && nh_in(parser, NH_MATHEMATICA | NH_JULIA))
        nh_refuse(parser, opener,
                  "'%s' is defined again, and a function defined by cases is not evaluated", name);
    nh_skip_lines(parser);
    const nh_place body = nh_here(parser);
    nh_skip_until(parser, nh_in(parser, NH_PLAIN) ? "," : NULL, NULL);
    nh_value function =
        nh_define_function(parser, parameters, nh_span_from(parser, body), nh_apply_expression);
    if (function.kind == NH_FUNCTION && !nh_in(parser, NH_JULIA) &&
        !(found == DEFINE && nh_in(parser, NH_MATHEMATICA)))
        function = evaluate_formula(parser, function);
    if (nh_ok(parser))
        nh_assign(parser, name, function, false);
    return function;
}

/* A long list of points is kept as text. A short one may be used as a value too. */
static nh_value assign_points(nh_parser *parser, const char *name)
{
    const nh_place start = nh_here(parser);
    nh_skip_until(parser, NULL, NULL);
    const nh_span text = nh_span_from(parser, start);
    nh_value value = NH_NO_VALUE;
    if (text.end - start.offset <= MOST_EVALUATED_POINT_BYTES)
        value = nh_evaluate_span(parser, text);
    if (value.kind == NH_NOTHING && nh_forgive(parser))
        value = nh_unknown(parser, NH_SOLUTIONS, start, "these points are not evaluated");
    nh_script_step *step = nh_ok(parser) ? nh_assign(parser, name, value, false) : NULL;
    if (step)
        step->points = text;
    return value;
}

static nh_value updated(nh_parser *parser, sign found, nh_span targets, nh_place place)
{
    const nh_visit visit = nh_visit_span(parser, targets);
    const nh_value old = nh_parse_value(parser);
    nh_return(parser, &visit);
    nh_value change = found >= INCREMENT ? nh_integer(parser, 1) : parse_right_side(parser);
    if (found == SUBTRACT || found == DECREMENT)
        change = nh_negate(parser, change, place);
    const nh_value value = nh_operate(parser,
                                      found == MULTIPLY ? NH_MULTIPLY
                                      : found == DIVIDE ? NH_DIVIDE
                                                        : NH_ADD,
                                      false, old, change, place);
    if (!nh_in(parser, NH_PYTHONS) || (old.kind != NH_LIST && old.kind != NH_ARRAY))
        return value;
    nh_change_in_place(parser, old, value);
    return old;
}

nh_value nh_run_assignment(nh_parser *parser)
{
    nh_script *script = parser->script;
    const nh_place place = nh_here(parser);
    char name[NH_NAME_SIZE] = "";
    if (nh_scan_word(parser))
        memcpy(name, parser->name, sizeof name);
    const slong after_name = nh_here(parser).offset;
    if (name[0] && nh_at(parser, ".<") && nh_accept(parser, "."))
        return name_generators(parser, name);
    if (name[0] && at_parameters(parser, name))
        return define_function(parser, name);
    nh_go(parser, place);
    nh_span targets;
    const sign found = scan_targets(parser, &targets);
    nh_skip_blanks(parser);
    if (found <= DEFINE && targets.end == after_name && nh_has_stem(name, NH_POINT_NAMES) &&
        !nh_in(parser, NH_SINGULAR) && nh_at_points(parser))
        return assign_points(parser, name);
    const slong first_read = script->read_count;
    const nh_value value =
        found > DEFINE ? updated(parser, found, targets, place) : parse_right_side(parser);
    for (slong i = first_read;
         found == DEFINE && nh_in(parser, NH_MATHEMATICA) && i < script->read_count; i++)
        script->steps[script->reads[i]].relied_on = true;
    const slong end_read = script->read_count;
    const nh_visit visit = nh_visit_span(parser, targets);
    const bool several = nh_in(parser, NH_SINGULAR) && nh_skip_until(parser, ",", NULL);
    nh_go(parser, targets.start);
    nh_assign_to_targets(parser, value, found == DEFINE && nh_in(parser, NH_M2) && script->call);
    for (slong i = first_read; several && i < end_read; i++)
        if (script->steps[script->reads[i]].overwritten)
            nh_refuse(parser, place,
                      "Singular assigns these one by one, so the right side may change on the way; "
                      "write separate statements");
    if (several && script->call)
        nh_refuse(parser, place, "in a procedure, an assignment to several names is not evaluated");
    nh_return(parser, &visit);
    return value;
}
