/* Which of a script's values is the system. It is the one that the others lead to; if they lead to
 * two, or to one that is not known, the script is refused. */
#include "read/script/run.h"

#define SYSTEM_NAMES "F|G|I|J|eqs|eqns|sys|system|polys|equations"
#define EQUATION_NAMES "f|g|eq|eqn"
#define UNKNOWNS_NAMES "vars|variables|unknowns|unks"

typedef enum {
    OTHER,
    FUNCTION,
    POLYNOMIAL,
    VARIABLES, /* a list of nothing else */
    TABLE,     /* a matrix, or a list of ideals */
    DOUBTFUL,  /* not known, and perhaps a system */
    SYSTEM
} role;

typedef struct {
    role role;
    bool in_system;     /* a system is made from it */
    bool in_polynomial; /* a later polynomial is */
    bool derived;       /* it is made from a system */
} survey;

typedef struct {
    nh_reader *reader;
    nh_parser *parser;
    const nh_script_step *steps;
    survey *found;
    slong count;
} choice;

static role role_of_collection(nh_parser *parser, const nh_script_step *step)
{
    const nh_value value = step->value;
    if (nh_count(value) == 0)
        return OTHER;
    const nh_value first = nh_item(value, 0);
    bool answers = true, harmless = true;
    for (slong i = 0; i < nh_count(value); i++) {
        const nh_value item = nh_item(value, i);
        const nh_extent extent = nh_extent_of(parser, &item, 1);
        if (item.kind == NH_RULE || item.kind == NH_RING || item.kind == NH_STRING)
            return OTHER;
        answers &= item.kind == NH_UNKNOWN && extent == NH_ANSWER;
        harmless &= extent == NH_SOLUTIONS || (extent == NH_FOREIGN && item.kind != NH_UNKNOWN);
    }
    if (harmless ||
        (value.kind != NH_IDEAL && nh_extent_of(parser, &value, 1) < NH_SOME_POLYNOMIAL &&
         !(step->name && nh_has_stem(step->name, SYSTEM_NAMES))))
        return OTHER;
    if (answers)
        return value.kind == NH_IDEAL ? DOUBTFUL : OTHER;
    if (value.kind == NH_MATRIX && !nh_is_vector(value))
        return TABLE;
    if (value.kind != NH_IDEAL && nh_holds_variables(value))
        return step->declares                                        ? OTHER
               : step->name && nh_has_stem(step->name, SYSTEM_NAMES) ? SYSTEM
                                                                     : VARIABLES;
    return nh_count(value) > 1 &&
                   (first.kind == NH_IDEAL || (nh_is_collection(first) && nh_count(first) > 1))
               ? TABLE
               : SYSTEM;
}

static role role_of(nh_parser *parser, const nh_script_step *step)
{
    const nh_value value = step->value;
    if (step->counter || step->points.source)
        return OTHER;
    if (step->listed)
        return nh_is_collection(value) ? SYSTEM : POLYNOMIAL;
    switch (value.kind) {
    case NH_RING:
        return value.object->relations.kind != NH_NOTHING ? SYSTEM : OTHER;
    case NH_FUNCTION:
        if (value.object->relations.kind != NH_NOTHING)
            return nh_is_collection(value.object->relations) ? SYSTEM : POLYNOMIAL;
        return value.object->name || step->ring ? OTHER : FUNCTION;
    case NH_UNKNOWN:
        return step->asked || value.object->extent == NH_SOME_SYSTEM ? SYSTEM
               : value.object->extent == NH_SOME_POLYNOMIAL          ? DOUBTFUL
                                                                     : OTHER;
    case NH_RELATION: /* these only compare */
        return !nh_in(parser, NH_SINGULAR | NH_M2) &&
                       nh_extent_of(parser, &value, 1) == NH_SOME_POLYNOMIAL
                   ? POLYNOMIAL
                   : OTHER;
    case NH_SCALAR:
        if (nh_is_variable(value) && step->name)
            return step->declares || strcmp(step->name, nh_symbol_of(parser, value)->name) == 0
                       ? OTHER
                       : POLYNOMIAL;
        return value.expr->polynomial || (step->name && nh_has_stem(step->name, EQUATION_NAMES) &&
                                          !value.machine_integer)
                   ? POLYNOMIAL
                   : OTHER;
    default:
        if (!nh_is_collection(value))
            return OTHER;
        return step->asked ? SYSTEM : role_of_collection(parser, step);
    }
}

/* A question about what has since been replaced is not the script's last word. */
static bool is_stale(const choice *self, slong index)
{
    const nh_script_step *step = &self->steps[index];
    bool replaced = false;
    for (slong k = step->first_read; !step->name && k < step->end_read; k++) {
        const slong source = self->parser->script->reads[k];
        if (source < index && self->found[source].role == SYSTEM &&
            !self->steps[source].overwritten)
            return false;
        replaced |= source < index && self->found[source].role == SYSTEM;
    }
    return replaced || step->overwritten;
}

static void take_survey(const choice *self)
{
    nh_parser *parser = self->parser;
    const slong *reads = parser->script->reads;
    for (slong i = 0; i < self->count && nh_ok(parser); i++) {
        const nh_script_step *step = &self->steps[i];
        /* A list that grew is one value under many steps. */
        self->found[i].role = step->overwritten && nh_is_collection(step->value) &&
                                      nh_count(step->value) > 0 &&
                                      nh_is_polynomial(nh_item(step->value, 0))
                                  ? SYSTEM
                                  : role_of(parser, step);
        for (slong k = step->first_read; k < step->end_read && nh_spend(parser, 1); k++)
            if (reads[k] < i)
                self->found[i].derived |=
                    self->found[reads[k]].role == SYSTEM || self->found[reads[k]].derived;
    }
    for (slong i = self->count - 1; i >= 0 && nh_ok(parser); i--) {
        const nh_script_step *step = &self->steps[i];
        survey *found = &self->found[i];
        if (is_stale(self, i))
            found->role = OTHER;
        /* What is only shown does not replace what it is made from. */
        const bool system = found->in_system ||
                            (found->role == SYSTEM && (step->name || step->asked || step->listed));
        const bool polynomial =
            found->in_polynomial || found->role == POLYNOMIAL || found->role == DOUBTFUL;
        for (slong k = step->first_read; k < step->end_read && nh_spend(parser, 1); k++) {
            if (reads[k] >= i)
                continue;
            self->found[reads[k]].in_system |=
                system || (found->role == SYSTEM && self->found[reads[k]].role != SYSTEM);
            self->found[reads[k]].in_polynomial |= polynomial;
        }
    }
}

static bool same_expr(nh_parser *parser, const nh_expr *a, const nh_expr *b)
{
    if (a == b)
        return true;
    bool same = nh_spend(parser, 1) && a->kind == b->kind && a->count == b->count &&
                a->variable == b->variable && fmpq_equal(a->value, b->value);
    for (slong i = 0; same && i < a->count; i++)
        same = same_expr(parser, a->arguments[i], b->arguments[i]);
    return same;
}

static nh_value generators_of(nh_parser *parser, const nh_script_step *step)
{
    const nh_value value =
        step->value.kind == NH_RING ? step->value.object->relations : step->value;
    return nh_bring_up_to_date(parser, nh_generators(parser, value));
}

static bool same_system(nh_parser *parser, const nh_script_step *first,
                        const nh_script_step *second)
{
    const nh_value a = generators_of(parser, first), b = generators_of(parser, second);
    bool same = nh_count(a) == nh_count(b);
    for (slong i = 0; same && i < nh_count(a); i++)
        same = nh_item(a, i).expr && nh_item(b, i).expr &&
               same_expr(parser, nh_item(a, i).expr, nh_item(b, i).expr);
    return same;
}

static bool is_open_end(const choice *self, slong i, role kind)
{
    return self->found[i].role == kind && !self->found[i].in_system;
}

static void describe(nh_text *text, const nh_script_step *step)
{
    nh_text_printf(text, "%s%sline %d", step->name ? step->name : "", step->name ? ", " : "",
                   step->span.start.line);
}

/* The first name that the same system had, or else the step itself. */
static const nh_script_step *origin_of(const choice *self, const nh_script_step *step)
{
    for (slong i = 0; i < self->count && nh_ok(self->parser); i++)
        if (self->found[i].role == SYSTEM && self->steps[i].name &&
            same_system(self->parser, &self->steps[i], step))
            return &self->steps[i];
    return step;
}

static void refuse_two(const choice *self, const nh_script_step *first,
                       const nh_script_step *second)
{
    nh_known_generators(self->parser, generators_of(self->parser, second));
    nh_known_generators(self->parser, generators_of(self->parser, first));
    nh_text other = {0};
    describe(&other, origin_of(self, first));
    nh_refuse_in(self->parser, second->span,
                 "this is a second system, beside another (%s), and only one can be studied; "
                 "remove one of them",
                 other.data);
    nh_text_clear(&other);
}

/* The last question, or -1. */
static slong last_asked(const choice *self)
{
    slong i = self->count - 1;
    while (i >= 0 && !(self->steps[i].asked && self->found[i].role == SYSTEM))
        i--;
    return i;
}

/* Whether a later system has the quotient ring's relations. */
static bool is_base_of_later(const choice *self, slong index)
{
    const nh_value ring = self->steps[index].value;
    for (slong i = index + 1; ring.kind == NH_RING && i < self->count && nh_spend(self->parser, 1);
         i++)
        if (self->steps[i].ring == ring.object && self->steps[i].value.kind != NH_RING &&
            (self->found[i].role == SYSTEM || self->found[i].role == POLYNOMIAL))
            return true;
    return false;
}

static const nh_script_step *find_system(const choice *self, nh_value lists)
{
    nh_parser *parser = self->parser;
    const slong asked = last_asked(self);
    const nh_script_step *chosen = NULL;
    for (slong i = 0; i < self->count && nh_ok(parser); i++) {
        const nh_script_step *step = &self->steps[i];
        if (!is_open_end(self, i, SYSTEM) || is_base_of_later(self, i))
            continue;
        if (i < asked && !step->asked && !self->found[i].derived) {
            if (step->name && !same_system(parser, step, &self->steps[asked]))
                nh_note(self->reader, step->span.start,
                        "'%s' is passed over, as the script asks about another system", step->name);
            continue;
        }
        if (chosen && !(chosen->listed && step->listed) && !same_system(parser, chosen, step))
            refuse_two(self, chosen, step);
        if (step->listed)
            nh_push(parser, lists, step->value);
        if (!chosen || step->listed || chosen->value.kind == NH_RING ||
            chosen->value.kind == NH_UNKNOWN || nh_count(chosen->value.object->unknowns) == 0)
            chosen = step;
    }
    /* What is not known may be the system, unless another statement asks about this one. */
    for (slong i = 0; chosen && i < self->count && nh_ok(parser); i++) {
        const nh_script_step *step = &self->steps[i];
        const bool settled =
            asked >= 0 && self->steps[asked].span.start.offset != step->span.start.offset;
        if (is_open_end(self, i, DOUBTFUL) && !settled && step >= chosen)
            nh_known_generators(parser, step->value);
        if (is_open_end(self, i, POLYNOMIAL) && step->asked && !self->found[i].derived &&
            nh_is_polynomial(step->value)) {
            bool used = false;
            for (slong k = step->first_read; k < step->end_read; k++)
                used |=
                    parser->script->reads[k] < i && self->found[parser->script->reads[k]].in_system;
            if (!used)
                refuse_two(self, chosen, step);
        }
    }
    return chosen;
}

/* With no list, the polynomials are the system; or the one that the script asks about. */
static const nh_script_step *gather_polynomials(const choice *self, nh_value system)
{
    nh_parser *parser = self->parser;
    nh_text *origin = &self->reader->origin;
    const nh_script_step *last = NULL, *asked = NULL, *doubtful = NULL;
    bool listed = false;
    for (slong i = 0; i < self->count; i++) {
        const nh_script_step *step = &self->steps[i];
        listed |= step->listed;
        if (self->found[i].role == DOUBTFUL)
            doubtful = doubtful ? doubtful : step;
        if (step->asked && self->found[i].role == POLYNOMIAL) {
            if (asked && !same_system(parser, asked, step))
                refuse_two(self, asked, step);
            asked = step;
        }
    }
    if (doubtful && !asked)
        nh_known_generators(parser, doubtful->value);
    for (slong i = 0; i < self->count && nh_ok(parser); i++) {
        const nh_script_step *step = &self->steps[i];
        const survey *found = &self->found[i];
        const bool function = found->role == FUNCTION && !found->in_polynomial;
        if (asked ? step != asked : !function && found->role != POLYNOMIAL)
            continue;
        if (found->in_polynomial && step->name && (listed || nh_is_variable(step->value)))
            continue;
        if (step->name && (found->in_polynomial || nh_scope_find(parser->scope, step->name)) &&
            step->value.kind != NH_UNKNOWN)
            nh_refuse_in(parser, step->span,
                         "'%s' may be an equation or only a step towards one; end with a list of "
                         "the equations",
                         step->name);
        nh_push(parser, system,
                function ? nh_apply_symbolically(parser, step->value, step->span.start)
                         : step->value);
        if (origin->length < 100 && !step->listed) {
            nh_text_add(origin, origin->length ? "; " : ", from ");
            describe(origin, step);
            nh_text_add(origin, origin->length < 100 ? "" : "; ...");
        }
        last = step;
    }
    return last;
}

/* The cause, where nothing is a system. */
static const nh_script_step *find_last_resort(const choice *self)
{
    for (slong i = self->count - 1; i >= 0; i--) {
        const nh_script_step *step = &self->steps[i];
        if (self->found[i].role == TABLE && nh_known_generators(self->parser, step->value).object)
            nh_refuse_in(self->parser, step->span,
                         "this matrix or list of lists is no system; make an ideal of its entries, "
                         "or of its minors");
        if (self->found[i].role == VARIABLES)
            return step;
    }
    for (slong i = 0; i < self->count && self->reader->reading->stretch_count == 0; i++)
        if (self->steps[i].value.kind == NH_UNKNOWN && nh_ok(self->parser))
            nh_refuse_unknown(self->parser, self->steps[i].value);
    return NULL;
}

static bool is_list_of_numbers(nh_value value)
{
    bool numbers = nh_is_collection(value) && nh_count(value) > 0;
    for (slong i = 0; numbers && i < nh_count(value); i++)
        numbers = nh_item(value, i).kind == NH_SCALAR && !nh_is_polynomial(nh_item(value, i));
    return numbers;
}

static void add_points(const choice *self)
{
    nh_parser *parser = self->parser;
    nh_value point = parser->script->point;
    for (slong i = self->count - 1; i >= 0 && point.kind == NH_NOTHING; i--) {
        const nh_script_step *step = &self->steps[i];
        if (step->name && nh_has_stem(step->name, NH_POINT_NAMES) && !step->points.source &&
            !step->overwritten && !self->found[i].in_system && !self->found[i].in_polynomial &&
            is_list_of_numbers(step->value))
            point = step->value;
    }
    if (point.kind != NH_NOTHING) {
        const nh_value coordinates = nh_known_generators(parser, point);
        for (slong i = 0; i < nh_count(coordinates) && nh_ok(parser); i++) {
            if (nh_is_polynomial(nh_item(coordinates, i)))
                nh_refuse_in(parser, coordinates.object->span,
                             "a point's coordinates must be numbers");
            nh_expr_list_push(&self->reader->reading->point,
                              nh_expr_share(nh_item(coordinates, i).expr));
        }
        const nh_place place = point.object ? point.object->span.start : NH_FIRST_PLACE;
        nh_add_stretch(self->reader, NH_STRETCH_EVALUATED, place, place.offset);
        return;
    }
    for (slong i = 0; i < self->count; i++) {
        const nh_script_step *step = &self->steps[i];
        if (step->points.source && !step->overwritten && !self->found[i].in_polynomial &&
            (!self->found[i].in_system || step->value.kind == NH_UNKNOWN))
            nh_add_stretch(self->reader, NH_STRETCH_PRINTED, step->points.start, step->points.end);
    }
}

/* A variable that was replaced on the way to the system is no longer one, unless it is still there.
 */
static void mark_substituted(const choice *self, const nh_script_step *system)
{
    const nh_script *script = self->parser->script;
    for (const nh_removal *at = script->removals; at < script->removals + script->removal_count;
         at++) {
        const survey *found = at->step < self->count ? &self->found[at->step] : NULL;
        if (!found || found->in_system || &self->steps[at->step] == system ||
            (!system && (found->role == POLYNOMIAL || found->in_polynomial)))
            self->parser->scope->variables[at->variable]->substituted = true;
    }
}

/* A list called vars says which names are the unknowns. */
static nh_value listed_unknowns(const choice *self)
{
    for (slong i = self->count - 1; i >= 0; i--)
        if (self->found[i].role == VARIABLES && self->steps[i].name &&
            nh_is_among(self->steps[i].name, UNKNOWNS_NAMES))
            return self->steps[i].value;
    return NH_NO_VALUE;
}

void nh_choose_system(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    nh_script *script = &reader->script;
    /* Evaluating a function may add steps, and move them. */
    nh_script_step *steps = NH_NEW(nh_script_step, script->step_count);
    for (slong i = 0; i < script->step_count; i++)
        steps[i] = script->steps[i];
    const choice self = {reader, parser, steps, NH_NEW(survey, script->step_count),
                         script->step_count};
    take_survey(&self);
    const nh_value parts = nh_new_value(parser, NH_LIST);
    const nh_script_step *system = find_system(&self, parts);
    const nh_script_step *last = system ? system : gather_polynomials(&self, parts);
    if (!last)
        last = system = find_last_resort(&self);
    if (system && !system->listed) {
        parts.object->count = 0;
        nh_push(parser, parts, generators_of(parser, system));
        nh_text_add(&reader->origin, ", from ");
        describe(&reader->origin, origin_of(&self, system));
    }
    for (slong i = 0; system && i < self.count; i++)
        if (steps[i].listed && self.found[i].role == POLYNOMIAL)
            nh_push(parser, parts, steps[i].value);
    reader->system =
        nh_known_generators(parser, nh_bring_up_to_date(parser, nh_generators(parser, parts)));
    if (last && nh_ok(parser)) {
        script->statement = last->span.start;
        const bool says = system && nh_is_collection(system->value);
        const nh_value unknowns = says ? system->value.object->unknowns : NH_NO_VALUE;
        reader->system.object->unknowns =
            unknowns.kind != NH_NOTHING ? unknowns : listed_unknowns(&self);
        reader->system.object->parameters = says ? system->value.object->parameters : NH_NO_VALUE;
        reader->ring = last->value.kind == NH_RING ? last->value.object
                                                   : nh_ring_of(parser, reader->system, last->ring);
        if (reader->ring && reader->ring->relations.kind != NH_NOTHING &&
            last->value.kind != NH_RING) {
            nh_push_items(parser, reader->system,
                          nh_known_generators(parser, reader->ring->relations));
            nh_text_add(&reader->origin, ", and the ring's relations");
        }
    }
    if (script->removals)
        mark_substituted(&self, system);
    add_points(&self);
    nh_free(self.found);
    nh_free(steps);
}
