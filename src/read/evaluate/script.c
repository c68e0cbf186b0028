#include "read/evaluate/script.h"

void nh_script_clear(nh_script *script)
{
    nh_store_clear(&script->store);
    nh_scope_clear(&script->globals);
    nh_scope_clear(&script->given);
    nh_pointer_map_clear(&script->ring_of);
    nh_free(script->steps);
    nh_free(script->reads);
    nh_free(script->removals);
    nh_free(script->outputs);
}

static nh_symbol *find_local(const nh_script *script, const char *name)
{
    for (const nh_object *call = script->call; call; call = call->outer) {
        nh_symbol *symbol = nh_scope_find(call->names, name);
        if (symbol)
            return symbol;
    }
    return NULL;
}

nh_symbol *nh_find_binding(const nh_parser *parser, const char *name)
{
    const nh_script *script = parser->script;
    if (!script)
        return NULL;
    nh_symbol *symbol = find_local(script, name);
    if (!symbol && script->ring && script->ring->names)
        symbol = nh_scope_find(script->ring->names, name);
    if (!symbol)
        symbol = nh_scope_find(&script->globals, name);
    return symbol && symbol->held.kind != NH_NOTHING ? symbol : NULL;
}

void nh_note_read(nh_parser *parser, slong step)
{
    nh_script *script = parser->script;
    const bool again =
        script->read_count > script->first_read && script->reads[script->read_count - 1] == step;
    if (step < 0 || again || !nh_charge(parser, script->read_count % 8 == 0))
        return;
    NH_GROW(script->reads, script->read_capacity, script->read_count + 1);
    script->reads[script->read_count++] = step;
}

/* In Singular a polynomial's name belongs to its ring. */
static nh_scope *table_for(nh_parser *parser, const char *name, nh_value value, bool declares)
{
    nh_script *script = parser->script;
    if (script->call && (declares || !nh_in(parser, NH_SINGULAR | NH_M2 | NH_MATHEMATICA)))
        return script->call->names;
    for (const nh_object *call = script->call; call; call = call->outer)
        if (nh_scope_find(call->names, name))
            return call->names;
    nh_scope *of_ring = script->ring ? script->ring->names : NULL;
    const bool anywhere =
        value.machine_integer || value.kind == NH_RING || value.kind == NH_FUNCTION;
    return of_ring && (!anywhere || nh_scope_find(of_ring, name)) ? of_ring : &script->globals;
}

static void note_late_value(nh_parser *parser, const char *name)
{
    nh_script *script = parser->script;
    const nh_symbol *symbol = nh_scope_find(parser->scope, name);
    if (!symbol || symbol->kind != NH_SYMBOL_VARIABLE)
        return;
    if (script->late.kind == NH_NOTHING)
        script->late = nh_new_value(parser, NH_LIST);
    for (slong i = 0; i < nh_count(script->late) && nh_spend(parser, 1); i++)
        if (nh_item(script->late, i).expr == symbol->value)
            return;
    nh_push(parser, script->late, (nh_value){.kind = NH_SCALAR, .expr = symbol->value});
}

nh_symbol *nh_bind(nh_parser *parser, const char *name, nh_value value, bool declares)
{
    nh_scope *table = table_for(parser, name, value, declares);
    nh_charge(parser, nh_scope_find(table, name) ? 0 : 2);
    nh_symbol *binding = nh_scope_define(table, name, NH_SYMBOL_BOUND);
    binding->held = value;
    if (table == &parser->script->globals && nh_in(parser, NH_SYMBOLIC))
        note_late_value(parser, name);
    return binding;
}

void nh_forget_names(nh_parser *parser)
{
    const nh_scope *globals = &parser->script->globals;
    for (slong i = 0; i < globals->slot_count && nh_spend(parser, 1); i++)
        if (globals->slots[i])
            *globals->slots[i] = (nh_symbol){globals->slots[i]->name, NH_SYMBOL_BOUND, .step = 0};
}

nh_script_step *nh_add_step(nh_parser *parser, nh_value value)
{
    nh_script *script = parser->script;
    nh_charge(parser, 1);
    script->has_system |=
        nh_is_collection(value) && nh_count(value) > 0 &&
        (nh_is_polynomial(nh_item(value, 0)) || nh_is_equation(nh_item(value, 0)));
    NH_GROW(script->steps, script->step_capacity, script->step_count + 1);
    nh_script_step *step = &script->steps[script->step_count++];
    *step = (nh_script_step){.span = nh_span_from(parser, script->statement),
                             .value = value,
                             .ring = script->ring,
                             .declares = script->declaring,
                             .first_read = script->first_read,
                             .end_read = script->read_count};
    return step;
}

/* What a name holds if it may or may not have been given `value`. */
static nh_value either(nh_parser *parser, nh_value old, nh_value value)
{
    const nh_extent before = nh_extent_of(parser, &old, 1), after = nh_extent_of(parser, &value, 1);
    const bool held_polynomials = before == NH_SOME_POLYNOMIAL || before == NH_SOME_SYSTEM;
    return nh_with_extent(parser, parser->script->doubt,
                          held_polynomials && after == NH_SOLUTIONS ? before
                                                                    : FLINT_MAX(before, after));
}

/* A counter stays one node, however often it is stepped. */
static nh_value folded(nh_parser *parser, nh_value value)
{
    slong integer;
    if (value.kind != NH_SCALAR || value.expr->count == 0 || !nh_in(parser, NH_SCRIPTS) ||
        !nh_get_integer(parser, value, &integer))
        return value;
    nh_value number = nh_integer(parser, integer);
    number.machine_integer = value.machine_integer;
    return number;
}

nh_script_step *nh_assign(nh_parser *parser, const char *name, nh_value value, bool declares)
{
    nh_script *script = parser->script;
    const nh_symbol *old = nh_scope_find(table_for(parser, name, value, declares), name);
    const nh_value held = old ? old->held : NH_NO_VALUE;
    nh_script_step *earlier = old && old->step ? &script->steps[old->step - 1] : NULL;
    if (script->doubt.kind != NH_NOTHING)
        value = either(parser, held, value);
    else if (value.kind == NH_UNKNOWN && value.object->extent == NH_FOREIGN &&
             nh_extent_of(parser, &held, 1) == NH_SOME_SYSTEM)
        value = nh_with_extent(parser, value, NH_SOME_SYSTEM);
    if (earlier && earlier->relied_on)
        nh_refuse(parser, script->statement,
                  "'%s' changes after a definition with := has used it; write that with =", name);
    if (earlier)
        earlier->overwritten = true;
    value = folded(parser, value.kind == NH_UNKNOWN
                               ? nh_with_extent(parser, value, value.object->extent)
                               : value);
    nh_symbol *binding = nh_bind(parser, name, value, declares);
    if (binding == find_local(script, name))
        return NULL;
    nh_script_step *step = nh_add_step(parser, value);
    step->name = binding->name;
    binding->step = script->step_count;
    return step;
}

/* The step that the statement took this very value from, or NULL. */
static nh_script_step *origin_of(nh_parser *parser, nh_value value)
{
    nh_script *script = parser->script;
    for (slong i = script->first_read; i < script->read_count && nh_spend(parser, 1); i++) {
        nh_script_step *step = &script->steps[script->reads[i]];
        if (step->value.expr == value.expr && step->value.object == value.object)
            return step;
    }
    return NULL;
}

void nh_display(nh_parser *parser, nh_value value)
{
    if (value.kind == NH_SEQUENCE && nh_count(value) > 0 && nh_item(value, 0).kind == NH_STRING) {
        for (slong i = 1; i < nh_count(value); i++)
            nh_add_step(parser, nh_item(value, i));
    } else if (value.kind != NH_NOTHING &&
               !(nh_in(parser, NH_SCRIPTS) && origin_of(parser, value))) {
        nh_add_step(parser, value);
    }
}

void nh_change_in_place(nh_parser *parser, nh_value list, nh_value contents)
{
    nh_script *script = parser->script;
    if (script->doubt.kind != NH_NOTHING)
        contents = either(parser, list, contents);
    if (!nh_ok(parser))
        return;
    if (contents.object != list.object) {
        list.object->count = 0;
        if (contents.kind == NH_UNKNOWN) {
            nh_push(parser, list, contents);
            list.object->columns = 1;
            list.object->fidelity = NH_SAME_IDEAL;
        } else {
            nh_push_items(parser, list, contents);
        }
    }
    const nh_script_step *origin = origin_of(parser, list);
    const char *name = origin ? origin->name : NULL;
    nh_symbol *binding = name ? nh_scope_find(&script->globals, name) : NULL;
    if (!binding || binding->step == 0 || binding->held.object != list.object)
        return;
    script->steps[binding->step - 1].overwritten = true;
    nh_add_step(parser, list)->name = binding->name;
    binding->step = script->step_count;
}

nh_object *nh_open_call(nh_parser *parser, nh_object *outer)
{
    nh_object *caller = parser->script->call, *call = nh_new_value(parser, NH_NOTHING).object;
    call->names = NH_NEW(nh_scope, 1);
    call->outer = outer;
    parser->script->call = call;
    return caller;
}

/* A string may spell anything, and a name such as x^2 would make every report ambiguous. */
static bool reads_as_name(const char *name)
{
    const char *at = name;
    while (nh_is_ascii_letter(*at) || (unsigned char)*at >= 0x80 || *at == '_' ||
           (at > name && (nh_is_digit(*at) || *at == '\'')))
        at++;
    while (at > name && nh_is_one_of(*at, "[({")) {
        const char *end = at + 1 + strcspn(at + 1, "[](){}#%;\"");
        if (end == at + 1 || *end != (*at == '(' ? ')' : *at + 2))
            return false;
        at = end + 1;
    }
    return at > name && !*at;
}

nh_value nh_declare_symbol(nh_parser *parser, const char *name, nh_place place)
{
    if (!reads_as_name(name)) {
        nh_refuse(parser, place, "'%s' cannot name a variable here; use letters, digits and _",
                  name);
        return NH_NO_VALUE;
    }
    /* Sage's x needs no declaration. */
    nh_symbol *x = nh_in(parser, NH_SAGE) ? nh_scope_find(parser->scope, "x") : NULL;
    if (x && !x->declared && !x->setting && nh_declare_variable(parser, "x", place, true))
        x->substituted = true;
    const nh_symbol *symbol = nh_declare_variable(parser, name, place, true);
    parser->script->declaring = true;
    return symbol ? nh_variable_of(symbol) : NH_NO_VALUE;
}
