/* Loops inside expressions, and the forms whose arguments are not simply evaluated. */
#include "read/parse/parse.h"

static void bind_targets(nh_parser *parser, const nh_loop *loop, nh_value item)
{
    nh_script *script = parser->script;
    const slong before = script->step_count;
    const nh_value doubt = script->doubt;
    const nh_visit visit = nh_visit_span(parser, loop->targets);
    /* Whatever else is in doubt, inside the loop the names hold the item. */
    script->doubt = NH_NO_VALUE;
    if (loop->local && nh_in(parser, NH_SYMBOLIC) && nh_scan_word(parser))
        nh_bind(parser, parser->name, item, false);
    else
        nh_assign_to_targets(parser, item, loop->local);
    script->doubt = doubt;
    nh_return(parser, &visit);
    for (slong i = before; i < script->step_count; i++)
        script->steps[i].counter = true;
}

static void run_once(nh_parser *parser, const nh_loop *loop, nh_value item)
{
    nh_script *script = parser->script;
    const bool own_call = loop->local && !nh_in(parser, NH_SYMBOLIC);
    nh_object *caller = own_call ? nh_open_call(parser, script->call) : script->call;
    bind_targets(parser, loop, item);
    loop->body(parser, loop->context);
    script->call = caller;
}

/* Maple and Mathematica lend the name itself to the loop, and give it back. */
static nh_symbol lent_name(nh_parser *parser, const nh_loop *loop, char *name)
{
    const nh_visit visit = nh_visit_span(parser, loop->targets);
    if (!nh_scan_word(parser))
        nh_expected(parser, "the name of a counter");
    memcpy(name, parser->name, NH_NAME_SIZE);
    nh_return(parser, &visit);
    const nh_symbol *binding = nh_find_binding(parser, name);
    return binding ? *binding : (nh_symbol){0};
}

nh_value nh_iterate(nh_parser *parser, const nh_loop *loop, nh_value items, nh_place place)
{
    nh_script *script = parser->script;
    char name[NH_NAME_SIZE];
    const bool lends = loop->local && nh_in(parser, NH_SYMBOLIC);
    const nh_symbol lent = lends ? lent_name(parser, loop, name) : (nh_symbol){0};
    const nh_value given = items;
    items = nh_elements(parser, items, place);
    if (items.kind == NH_UNKNOWN) {
        const nh_value doubt = script->doubt;
        script->doubt = doubt.kind != NH_NOTHING ? doubt : items;
        run_once(parser, loop, items);
        script->doubt = doubt;
    }
    for (slong i = 0; i < nh_count(items) && nh_ok(parser) && !script->returning; i++) {
        run_once(parser, loop, nh_item(items, i));
        if (nh_count(given) != nh_count(items))
            nh_refuse(parser, place, "this loop changes the list that it goes through");
    }
    if (lends && nh_ok(parser))
        nh_bind(parser, name, lent.held, false)->step = lent.step;
    return items;
}

/* The clauses that are left, and what is to be evaluated inside them. */
typedef struct {
    nh_span body, clauses;
    nh_value results;
    nh_value *unknown; /* why the list is not known, if it is not */
} comprehension;

static void take_item(nh_parser *parser, const comprehension *self)
{
    nh_value item = nh_evaluate_span(parser, self->body);
    if (item.kind == NH_SEQUENCE)
        nh_push_items(parser, self->results, item);
    else
        nh_push(parser, self->results, item);
}

static void note_items(const comprehension *self, nh_value items)
{
    if (items.kind == NH_UNKNOWN)
        *self->unknown = items;
    else if (items.object)
        self->results.object->fidelity =
            FLINT_MAX(self->results.object->fidelity, items.object->fidelity);
}

static nh_value finish(nh_parser *parser, nh_value results, nh_value unknown)
{
    return unknown.kind == NH_NOTHING ? results
                                      : nh_unknown_among(parser, (nh_value[]){unknown, results}, 2);
}

static void run_clauses(nh_parser *parser, void *context)
{
    const comprehension *self = context;
    const nh_visit visit = nh_visit_span(parser, self->clauses);
    parser->multiline = true;
    nh_skip_blanks(parser);
    const nh_place place = nh_here(parser);
    comprehension rest = *self;
    if (nh_accept_word(parser, "if")) {
        const nh_value condition = nh_parse_value(parser);
        const int truth = nh_truth(parser, condition);
        rest.clauses.start = nh_here(parser);
        if (truth < 0)
            note_items(self, nh_not_evaluated(parser, &condition, 1, place,
                                              "this condition is not evaluated"));
        if (truth != 0)
            run_clauses(parser, &rest);
    } else if (nh_accept_word(parser, "for") ||
               (nh_in(parser, NH_JULIA) && nh_accept(parser, ","))) {
        if (nh_peek(parser, -1) == ',') /* a matrix, whose first index runs fastest */
            self->results.object->fidelity =
                FLINT_MAX(self->results.object->fidelity, NH_REORDERED);
        const nh_place first = nh_here(parser);
        nh_skip_until(parser, "=|\xE2\x88\x88", "in");
        const nh_loop loop = {nh_span_from(parser, first), true, run_clauses, &rest};
        if (!nh_accept_any(parser, "in|=|\xE2\x88\x88"))
            nh_expected(parser, "'in'");
        const nh_value items = nh_parse_value(parser);
        rest.clauses.start = nh_here(parser);
        note_items(self, nh_iterate(parser, &loop, items, place));
    } else if (nh_peek(parser, 0) != NH_END) {
        nh_expected(parser, "'for', 'if' or the closing bracket");
    } else {
        take_item(parser, self);
    }
    nh_return(parser, &visit);
}

nh_value nh_try_comprehension(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (!nh_in(parser, NH_SHARED_LISTS) || !nh_skip_until(parser, ",", "for") ||
        nh_at(parser, ",")) {
        nh_go(parser, start);
        return NH_NO_VALUE;
    }
    nh_value unknown = NH_NO_VALUE;
    comprehension self = {.body = nh_span_from(parser, start),
                          .results = nh_new_value(parser, NH_LIST),
                          .unknown = &unknown};
    const nh_place clauses = nh_here(parser);
    nh_skip_until(parser, NULL, NULL);
    self.clauses = nh_span_from(parser, clauses);
    run_clauses(parser, &self);
    return finish(parser, self.results, unknown);
}

/* Mathematica's {i, n}, {i, a, b}, {i, a, b, step} and {i, list}; Maple's i = a..b and i in L. */
static nh_value parse_counter(nh_parser *parser, nh_span *targets)
{
    const bool braces = nh_in(parser, NH_MATHEMATICA);
    if (braces && nh_peek(parser, 0) != '{')
        nh_expected(parser, "a counter such as {i, 1, n}");
    const nh_bracket bracket = braces ? nh_open(parser) : (nh_bracket){0};
    nh_skip_blanks(parser);
    const nh_place place = nh_here(parser);
    nh_scan_word(parser);
    *targets = nh_span_from(parser, place);
    if (!nh_accept_any(parser, braces ? " ," : " =| in"))
        nh_expected(parser, "a counter and its range");
    nh_value first = nh_parse_value(parser), last = NH_NO_VALUE, step = NH_NO_VALUE;
    if (braces && nh_accept(parser, " ,"))
        last = nh_parse_value(parser);
    if (braces && nh_accept(parser, " ,"))
        step = nh_parse_value(parser);
    if (braces)
        nh_close(parser, bracket);
    if (last.kind != NH_NOTHING)
        return nh_integer_range(parser, NH_LIST, first, step, last, place);
    return braces && first.kind == NH_SCALAR
               ? nh_integer_range(parser, NH_LIST, nh_integer(parser, 1), step, first, place)
               : first;
}

/* Each further counter of Table makes a level of lists. */
static void run_counters(nh_parser *parser, void *context)
{
    const comprehension *self = context;
    const nh_visit visit = nh_visit_span(parser, self->clauses);
    parser->multiline = true;
    if (nh_skip_blanks(parser), nh_accept(parser, ",")) {
        nh_skip_blanks(parser);
        const nh_place place = nh_here(parser);
        comprehension rest = *self;
        nh_loop loop = {.local = true, .body = run_counters, .context = &rest};
        const nh_value items = parse_counter(parser, &loop.targets);
        rest.clauses.start = nh_here(parser);
        if (self->results.kind == NH_ARRAY) {
            rest.results = nh_new_value(parser, NH_ARRAY);
            nh_push(parser, self->results, rest.results);
        }
        note_items(&rest, nh_iterate(parser, &loop, items, place));
    } else if (nh_peek(parser, 0) != NH_END) {
        nh_expected(parser, "',' or the closing bracket");
    } else {
        take_item(parser, self);
    }
    nh_return(parser, &visit);
}

static nh_value parse_table(nh_parser *parser, const char *name, nh_place place)
{
    const nh_bracket bracket = nh_open(parser);
    nh_value unknown = NH_NO_VALUE;
    const bool table = strcmp(name, "Table") == 0;
    comprehension self = {.results = nh_new_value(parser, table ? NH_ARRAY : NH_SEQUENCE),
                          .unknown = &unknown};
    const nh_place body = nh_here(parser);
    while (!nh_skip_until(parser, ",", NULL) && nh_accept(parser, ";"))
        continue;
    self.body = nh_span_from(parser, body);
    const nh_place clauses = nh_here(parser);
    nh_skip_until(parser, NULL, NULL);
    self.clauses = nh_span_from(parser, clauses);
    run_counters(parser, &self);
    nh_close(parser, bracket);
    const nh_value results = finish(
        parser, table && nh_count(self.results) == 1 ? nh_item(self.results, 0) : self.results,
        unknown);
    if (strcmp(name, "Do") == 0)
        return nh_unknown(parser, NH_ANSWER, place, "Do has no value");
    if (table || strcmp(name, "seq") == 0 || results.kind == NH_UNKNOWN ||
        self.clauses.end == clauses.offset)
        return !table && strcmp(name, "seq") != 0 && nh_count(results) == 1
                   ? nh_apply_to(parser, nh_named_function(parser, name), nh_item(results, 0),
                                 place)
                   : results;
    return nh_apply_to(parser,
                       nh_named_function(parser, nh_is_among(name, "Sum|sum|add") ? "sum" : "prod"),
                       results, place);
}

/* AppendTo[list, x] is list = Append[list, x]. */
static nh_value parse_append_to(nh_parser *parser, nh_place place)
{
    const nh_place bracket = nh_here(parser);
    nh_advance(parser, 1);
    const nh_place first = nh_here(parser);
    nh_skip_until(parser, ",", NULL);
    const nh_span target = nh_span_from(parser, first);
    nh_go(parser, bracket);
    const nh_value longer = nh_call_function(parser, nh_named_function(parser, "Append"),
                                             nh_parse_bracket(parser, true, NULL), false, place);
    const nh_visit visit = nh_visit_span(parser, target);
    nh_assign_to_targets(parser, longer, false);
    nh_return(parser, &visit);
    return longer;
}

/* Clear[a, b] and unassign('a'). With a pattern, every name is cleared. */
static nh_value parse_clear(nh_parser *parser, nh_place place)
{
    nh_script *script = parser->script;
    const nh_bracket bracket = nh_open(parser);
    if (script->doubt.kind != NH_NOTHING)
        nh_refuse_unknown(parser, script->doubt);
    for (nh_skip_blanks(parser);
         nh_peek(parser, 0) != bracket.closer && nh_peek(parser, 0) != NH_END;
         nh_skip_blanks(parser)) {
        if (nh_peek(parser, 0) == '"')
            nh_forget_names(parser);
        if (nh_scan_word(parser))
            nh_bind(parser, parser->name, NH_NO_VALUE, false);
        else if (nh_peek(parser, 0) == '"')
            nh_skip_string(parser);
        else
            nh_advance(parser, 1);
    }
    nh_close(parser, bracket);
    return nh_unknown(parser, NH_ANSWER, place, "this has no value");
}

/* Subscript[x, 1] */
static nh_value parse_subscript(nh_parser *parser, nh_place place)
{
    char name[NH_NAME_SIZE + 16];
    const nh_bracket bracket = nh_open(parser);
    nh_skip_blanks(parser);
    nh_scan_word(parser);
    const int length = snprintf(name, sizeof name, "%s_", parser->name);
    slong index = -1;
    if (!nh_accept(parser, " ,") || !nh_get_integer(parser, nh_parse_value(parser), &index) ||
        index < 0 || length > NH_MAX_NAME_BYTES - 12)
        nh_refuse(parser, place, "a subscript must be one natural number");
    nh_close(parser, bracket);
    snprintf(parser->name, sizeof parser->name, "%.*s%ld", NH_MAX_NAME_BYTES - 12, name, index);
    return nh_ok(parser) ? nh_resolve(parser, place) : NH_NO_VALUE;
}

nh_value nh_try_special_form(nh_parser *parser, nh_place place)
{
    char name[16];
    snprintf(name, sizeof name, "%.15s", parser->name);
    const bool wolfram = nh_in(parser, NH_MATHEMATICA);
    if (nh_in(parser, NH_JULIA | NH_MATLAB) && strcmp(name, "end") == 0)
        return nh_integer(parser, parser->script->last_index);
    if (nh_in(parser, NH_JULIA) && nh_is_among(name, "Any|Expression|Variable|Num") &&
        nh_at(parser, "["))
        return nh_try_compound(parser);
    if (nh_in(parser, NH_PYTHONS) && nh_is_among(name, "f|r|rf|fr|b|u") && nh_at_string(parser)) {
        nh_skip_string(parser);
        return nh_unknown(parser, NH_FOREIGN, place, "this string is not evaluated");
    }
    if (nh_in(parser, NH_PYTHON) && strcmp(name, "S") == 0 && nh_at(parser, "(")) {
        snprintf(parser->name, sizeof parser->name, "sympify");
        return nh_parse_function_call(parser, place);
    }
    if (nh_in(parser, NH_SINGULAR) && strcmp(name, "basering") == 0 && parser->script->ring)
        return (nh_value){.kind = NH_RING, .object = parser->script->ring};
    if (nh_in(parser, NH_SINGULAR) && strcmp(name, "poly") == 0 && nh_at(parser, "(")) {
        snprintf(parser->name, sizeof parser->name, "number");
        return nh_parse_function_call(parser, place);
    }
    if (!nh_in(parser, NH_SYMBOLIC) || nh_peek(parser, 0) != (wolfram ? '[' : '('))
        return NH_NO_VALUE;
    if (nh_is_among(name, wolfram ? "Table|Sum|Product|Do" : "seq|add|mul|sum|product"))
        return parse_table(parser, name, place);
    if (nh_is_among(name, wolfram ? "Clear|ClearAll|Remove" : "unassign"))
        return parse_clear(parser, place);
    if (wolfram && nh_is_among(name, "For|While|If|Module|Block|With|Which|Switch|Function"))
        nh_refuse(parser, place, "'%s' is control flow that is not evaluated", name);
    if (wolfram && strcmp(name, "Subscript") == 0)
        return parse_subscript(parser, place);
    return wolfram && strcmp(name, "AppendTo") == 0 ? parse_append_to(parser, place) : NH_NO_VALUE;
}
