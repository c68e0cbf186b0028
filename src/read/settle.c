/* From a system to a problem: which names are its variables, in which order, and which have values.
 */
#include "read/reading.h"

enum { MOST_CHECKED_NAMES = 1000 };

typedef struct {
    nh_reader *reader;
    nh_parser *parser;
    nh_scope *scope;
    bool *occurs;    /* by variable */
    slong *position; /* of each variable in the problem, or -1 */
    nh_symbol **own; /* the variables according to the text */
    slong own_count;
    bool ordered; /* and the text has an order for them */
} settlement;

static void mark(void *occurs, nh_expr *variable)
{
    ((bool *)occurs)[variable->variable] = true;
}

static void add_own(settlement *self, nh_symbol *symbol)
{
    if (symbol->setting || self->position[symbol->value->variable] >= 0)
        return;
    self->position[symbol->value->variable] = self->own_count;
    self->own[self->own_count++] = symbol;
}

static void mark_parameters(nh_parser *parser, nh_value variables)
{
    for (slong i = 0; i < nh_count(variables); i++)
        if (nh_is_variable(nh_item(variables, i)))
            nh_symbol_of(parser, nh_item(variables, i))->parameter = true;
}

static void find_own_variables(settlement *self)
{
    const nh_reader *reader = self->reader;
    nh_parser *parser = self->parser;
    const nh_scope *scope = self->scope;
    const nh_value unknowns = reader->system.object->unknowns;
    const nh_value listed =
        nh_holds_variables(unknowns) ? unknowns : (nh_value){.object = reader->ring};
    mark_parameters(parser, reader->system.object->parameters);
    for (nh_object *ring = reader->ring ? reader->ring->outer : NULL; ring; ring = ring->outer)
        mark_parameters(parser, (nh_value){.object = ring});
    self->ordered = true;
    for (slong i = 0; i < nh_count(listed); i++)
        add_own(self, nh_symbol_of(parser, nh_item(listed, i)));
    if (nh_count(listed) > 0)
        return;
    bool declared = false;
    for (slong i = 0; i < scope->declared_count && unknowns.kind == NH_NOTHING; i++) {
        nh_symbol *symbol = scope->declared[i];
        declared |= !symbol->parameter;
        if (!symbol->parameter && (!symbol->substituted || self->occurs[symbol->value->variable]))
            add_own(self, symbol);
    }
    if (declared)
        return;
    self->ordered = unknowns.kind != NH_NOTHING;
    for (slong i = 0; i < scope->nvars; i++)
        if (!scope->variables[i]->parameter && (self->occurs[i] || scope->variables[i]->argument))
            add_own(self, scope->variables[i]);
    if (scope->open && nh_in(parser, NH_GENERAL) && !self->ordered &&
        reader->reading->syntax != NH_LATEX && (nh_in(parser, NH_PLAIN) || !reader->named_language))
        nh_check_found_names(self->reader, self->own, self->own_count);
    if (!nh_in(parser, NH_PHC))
        nh_sort_symbols(self->own, self->own_count);
}

static const char *true_name(const settlement *self, slong index)
{
    const nh_value names = self->reader->true_names;
    return index < nh_count(names) ? nh_item(names, index).object->text : self->own[index]->name;
}

/* Sets the positions, and returns the problem's variables by their names. */
static const char **number_variables(settlement *self, slong *count)
{
    nh_parser *parser = self->parser;
    const nh_scope *scope = self->scope;
    nh_reading *reading = self->reader->reading;
    const char **names = NH_NEW(const char *, scope->nvars);
    const slong renamed = nh_count(self->reader->true_names);
    if (renamed > 0 && renamed != self->own_count)
        nh_refuse(parser, NH_FIRST_PLACE,
                  "the ring does not match the 'nh-mp: variables:' comment");
    *count = scope->forced ? scope->forced : self->own_count;
    for (slong i = 0; i < scope->nvars; i++) {
        self->position[i] = i < scope->forced && !renamed ? i : -1;
        names[i] = scope->variables[i]->name;
    }
    reading->own_order = self->ordered ? NH_NEW(slong, self->own_count) : NULL;
    reading->own_count = self->own_count;
    for (slong i = 0; i < self->own_count && nh_ok(parser); i++) {
        const nh_symbol *given = nh_scope_find_variable(scope, true_name(self, i));
        const slong position = !scope->forced ? i : given ? given->value->variable : *count;
        if (position >= *count)
            nh_refuse_at(parser, self->own[i]->value,
                         "the variable '%s' is missing from --vars; add it there",
                         true_name(self, i));
        if (!scope->forced)
            names[i] = true_name(self, i);
        self->position[self->own[i]->value->variable] = position;
        if (self->ordered)
            reading->own_order[i] = position;
    }
    return names;
}

static void check_strangers(const settlement *self)
{
    for (slong i = 0; i < self->scope->nvars; i++) {
        const nh_symbol *symbol = self->scope->variables[i];
        if (symbol->setting && !self->occurs[i] && !symbol->declared && !symbol->parameter)
            nh_refuse_at(self->parser, symbol->value,
                         "'%s' is no parameter or variable of the system, or the text gives it a "
                         "value itself",
                         symbol->name);
    }
    for (slong i = 0; i < self->scope->nvars; i++) {
        const nh_symbol *symbol = self->scope->variables[i];
        if (self->occurs[i] && self->position[i] < 0 && !symbol->setting)
            nh_refuse_at(self->parser, symbol->value,
                         "%s'%s' %s; give it one with --set %s=VALUE, or list it among the "
                         "variables (--vars)",
                         symbol->parameter ? "the parameter " : "", symbol->name,
                         symbol->parameter
                             ? "has no value"
                             : "is not among the declared variables, and has no value",
                         symbol->name);
    }
}

static nh_value with_settings(const settlement *self, nh_value value)
{
    nh_parser *parser = self->parser;
    const nh_value variables = nh_new_value(parser, NH_LIST),
                   images = nh_new_value(parser, NH_LIST);
    for (slong i = 0; i < self->scope->nvars; i++)
        if (self->scope->variables[i]->setting) {
            nh_push(parser, variables, nh_variable_of(self->scope->variables[i]));
            nh_push(parser, images,
                    (nh_value){.kind = NH_SCALAR, .expr = self->scope->variables[i]->setting});
        }
    return nh_count(variables) > 0 && nh_ok(parser)
               ? nh_replace_variables(parser, value, variables.object->items, images.object->items,
                                      nh_count(variables))
               : value;
}

typedef struct {
    const slong *position;
    bool foreign;
} variable_search;

static void find_foreign(void *context, nh_expr *variable)
{
    variable_search *search = context;
    search->foreign |= search->position[variable->variable] < 0;
}

/* Constants and named polynomials may be used in points and in -f. */
static void keep_names(const settlement *self, nh_scope *kept, const nh_scope *names,
                       bool all_variables)
{
    nh_parser *parser = self->parser;
    slong checked = 0;
    for (slong i = 0; names && i < names->slot_count && nh_ok(parser); i++) {
        const nh_symbol *symbol = names->slots[i];
        if (!symbol || symbol->name[0] == ' ' || nh_is_among(symbol->name, "%|oo|ans") ||
            nh_scope_find(kept, symbol->name))
            continue;
        nh_expr *expr = symbol->setting                   ? symbol->setting
                        : symbol->kind == NH_SYMBOL_BOUND ? symbol->held.expr
                                                          : symbol->value;
        if (!expr || nh_is_one_of(symbol->name[0], "%#"))
            continue;
        nh_value value = {.kind = NH_SCALAR, .expr = expr};
        if (expr->polynomial && !all_variables) {
            variable_search search = {self->position, checked++ >= MOST_CHECKED_NAMES};
            if (!search.foreign) {
                value = with_settings(self, value);
                nh_visit_variables(parser, value, find_foreign, &search);
            }
            if (search.foreign || !value.expr)
                continue;
        }
        /* A stand-in's name still finds its variable. */
        nh_scope_define(kept, symbol->name,
                        symbol->kind == NH_SYMBOL_VARIABLE && !symbol->setting ? NH_SYMBOL_VARIABLE
                                                                               : NH_SYMBOL_VALUE)
            ->value = nh_expr_share(value.expr);
    }
}

static void renumber(const settlement *self)
{
    const nh_value rings = self->reader->script.rings;
    for (slong i = 0; i < nh_count(rings); i++)
        for (slong k = 0; k < nh_count(nh_item(rings, i)); k++) {
            nh_expr *node = nh_item(nh_item(rings, i), k).expr;
            node->variable = self->position[node->variable];
        }
    for (slong i = 0; i < self->scope->nvars; i++)
        self->scope->variables[i]->value->variable = self->position[i];
}

static void replace_scope(const settlement *self, nh_problem *problem, const char **names)
{
    nh_parser *parser = self->parser;
    const nh_reader *reader = self->reader;
    nh_scope kept = {0};
    problem->names = NH_NEW(char *, problem->nvars);
    for (slong i = 0; i < problem->nvars; i++) {
        if (nh_scope_find(&kept, names[i])) {
            nh_refuse(parser, NH_FIRST_PLACE, "'%s' is declared twice; remove one", names[i]);
            break;
        }
        problem->names[i] = nh_scope_add_variable(&kept, names[i],
                                                  nh_node(parser, NH_EXPR_VARIABLE, NH_FIRST_PLACE))
                                ->name;
    }
    bool all_variables = true;
    for (slong i = 0; i < self->scope->nvars; i++) {
        const nh_symbol *symbol = self->scope->variables[i];
        all_variables &= self->position[i] >= 0;
        if (symbol->homogeneous_group && !problem->groups)
            problem->groups = NH_NEW(slong, problem->nvars);
        if (symbol->homogeneous_group && self->position[i] >= 0)
            problem->groups[self->position[i]] = symbol->homogeneous_group;
    }
    keep_names(self, &kept, reader->ring ? reader->ring->names : NULL, all_variables);
    keep_names(self, &kept, &reader->script.globals, all_variables);
    keep_names(self, &kept, self->scope, all_variables);
    nh_text *origin = &self->reader->origin;
    bool first = true;
    for (slong i = 0; i < self->scope->nvars; i++) {
        const nh_symbol *symbol = self->scope->variables[i],
                        *set = nh_scope_find(&kept, symbol->name);
        if (!symbol->setting || !set)
            continue;
        reader->reading->set_variable = set->name;
        nh_text_printf(origin, "%s%s", first ? ", with values for " : ", ", set->name);
        first = false;
    }
    problem->origin = origin->length > 0 ? nh_text_take(origin) : NULL;
    renumber(self);
    nh_scope_clear(self->scope);
    *self->scope = kept;
}

/* Singular's ideals start as 0, so a zero among other generators says nothing. */
static void take_equations(nh_problem *problem, nh_reader *reader, nh_value system)
{
    nh_expr_list equations = {0};
    const bool drops = reader->ring != NULL || nh_in(&reader->parser, NH_MATLAB);
    for (slong i = 0; i < nh_count(system); i++)
        if (!drops || !nh_is_literal(nh_item(system, i), 0) ||
            (i + 1 == nh_count(system) && equations.count == 0))
            nh_expr_list_push(&equations, nh_expr_share(nh_item(system, i).expr));
    problem->equations = equations.items;
    problem->equation_count = equations.count;
    problem->equation_capacity = equations.capacity;
}

void nh_settle(nh_problem *problem, nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    nh_scope *scope = &reader->reading->scope;
    if (nh_count(reader->system) == 0) {
        nh_refuse(parser, NH_FIRST_PLACE,
                  reader->reading->stretch_count
                      ? NH_ONLY_POINTS
                      : "there are no equations; write one polynomial a line");
        return;
    }
    settlement self = {reader,
                       parser,
                       scope,
                       NH_NEW(bool, scope->nvars),
                       NH_NEW(slong, scope->nvars),
                       NH_NEW(nh_symbol *, scope->nvars),
                       0,
                       false};
    for (slong i = 0; i < scope->nvars; i++)
        self.position[i] = -1;
    nh_visit_variables(parser, reader->system, mark, self.occurs);
    find_own_variables(&self);
    const char **names = number_variables(&self, &problem->nvars);
    check_strangers(&self);
    const nh_value system = with_settings(&self, reader->system);
    if (problem->nvars == 0)
        nh_refuse(parser, NH_FIRST_PLACE,
                  "there are no variables; name them with --vars, or if "
                  "these are points, give them with --points");
    else if (reader->announced > 0 && reader->announced != nh_count(system))
        nh_refuse(parser, NH_FIRST_PLACE, "%ld polynomials are announced, but there are %ld",
                  reader->announced, nh_count(system));
    if (nh_ok(parser)) {
        take_equations(problem, reader, system);
        replace_scope(&self, problem, names);
    }
    nh_free(names);
    nh_free(self.occurs);
    nh_free(self.position);
    nh_free(self.own);
}
