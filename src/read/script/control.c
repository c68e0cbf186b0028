/* Loops, conditions and functions with a body of statements. A branch that may or may not be taken
 * is run in doubt: whatever it assigns is unknown from then on. */
#include "read/script/run.h"

static void skip_logical_line(nh_parser *parser)
{
    while (!nh_skip_until(parser, NULL, NULL) && !nh_at_line_end(parser))
        nh_advance(parser, 1);
}

/* The rest of the line, or else the lines that are indented past `column`. */
static nh_span take_indented(nh_parser *parser, int column)
{
    nh_expect(parser, ":");
    nh_skip_blanks(parser);
    const nh_place start = nh_here(parser);
    const bool below = nh_at_line_end(parser);
    skip_logical_line(parser);
    nh_place end = nh_here(parser);
    while (below && (nh_skip_lines(parser), nh_peek(parser, 0) != NH_END) &&
           nh_here(parser).column > column) {
        skip_logical_line(parser);
        end = nh_here(parser);
    }
    if (below && end.line == start.line)
        nh_refuse(parser, start, "expected an indented block below this line");
    nh_go(parser, end);
    return nh_span_from(parser, start);
}

static bool accept_closing_word(nh_parser *parser)
{
    if (!nh_accept_word(parser, nh_in(parser, NH_MAPLE) ? "end|od|fi"
                                                        : "end|endfor|endif|endwhile|endfunction"))
        return false;
    const nh_place end = nh_here(parser);
    nh_skip_spaces(parser);
    if (!nh_in(parser, NH_MAPLE) || !nh_accept_word(parser, "do|if|proc|try|use|module"))
        nh_go(parser, end);
    return true;
}

/* Up to the word that ends the block, or that starts its next branch. */
static nh_span take_until_word(nh_parser *parser)
{
    const char *openers = nh_in(parser, NH_MAPLE)    ? "do|if|proc|try|use|module"
                          : nh_in(parser, NH_MATLAB) ? "for|parfor|while|if|switch|try"
                                                     : "for|while|if|function|begin|let|do|try";
    const nh_place start = nh_here(parser);
    slong depth = 0;
    for (nh_skip_lines(parser); nh_peek(parser, 0) != NH_END; nh_skip_lines(parser)) {
        const nh_place here = nh_here(parser);
        if (depth == 0 && nh_at_word(parser, nh_in(parser, NH_MATLAB) ? "else|elseif|function"
                                                                      : "else|elseif|elif"))
            break;
        if (accept_closing_word(parser) && depth-- == 0) {
            nh_go(parser, here);
            break;
        }
        if (nh_here(parser).offset == here.offset) {
            depth += nh_at_word(parser, openers);
            nh_skip_token(parser);
        }
    }
    return nh_span_from(parser, start);
}

/* What the bracket here holds. */
static nh_span take_bracket(nh_parser *parser, const char *opener)
{
    nh_skip_lines(parser);
    const nh_place place = nh_here(parser);
    nh_expect(parser, opener);
    const nh_place start = nh_here(parser);
    nh_go(parser, place);
    if (!nh_skip_group(parser, NULL))
        nh_refuse(parser, place, "this bracket is never closed");
    return (nh_span){parser->cursor.source, start, nh_here(parser).offset - nh_ok(parser)};
}

static nh_span take_block(nh_parser *parser, nh_place head)
{
    return nh_in(parser, NH_SINGULAR)  ? take_bracket(parser, "{")
           : nh_in(parser, NH_PYTHONS) ? take_indented(parser, head.column)
                                       : take_until_word(parser);
}

static void close_block(nh_parser *parser, nh_place head)
{
    if (nh_in(parser, NH_JULIA | NH_MATLAB | NH_MAPLE) && !accept_closing_word(parser))
        nh_refuse(parser, head, "this block is never closed; add end");
}

/* Up to one of `words`, or to what else starts the language's blocks. */
static nh_span take_clause(nh_parser *parser, const char *words)
{
    if (nh_in(parser, NH_SINGULAR))
        return take_bracket(parser, "(");
    nh_skip_blanks(parser);
    const nh_place start = nh_here(parser);
    nh_skip_until(parser,
                  nh_in(parser, NH_PYTHONS) ? ":"
                  : nh_in(parser, NH_M2)    ? ","
                                            : NULL,
                  nh_in(parser, NH_M2 | NH_MAPLE) ? words : NULL);
    return nh_span_from(parser, start);
}

/* 1, 0, or -1 and then the script is in doubt. */
static int test(nh_parser *parser, nh_span condition)
{
    nh_script *script = parser->script;
    const nh_visit visit = nh_visit_span(parser, condition);
    const bool main = nh_in(parser, NH_PYTHONS) && nh_at(parser, "__name__ ==");
    nh_return(parser, &visit);
    if (main)
        return 1;
    const int truth = nh_truth(parser, nh_evaluate_span(parser, condition));
    if (truth < 0 && script->doubt.kind == NH_NOTHING)
        script->doubt =
            nh_unknown(parser, NH_FOREIGN, condition.start, "this condition is not evaluated");
    return nh_ok(parser) ? truth : 0;
}

static nh_value run_body(nh_parser *parser, nh_span body)
{
    return nh_in(parser, NH_M2) ? nh_evaluate_span(parser, body) : nh_run_block(parser, body);
}

typedef enum { NO_BRANCH, CONDITIONAL, OTHERWISE } branch;

static branch accept_branch(nh_parser *parser, nh_place head)
{
    const nh_place end = nh_here(parser);
    if (nh_in(parser, NH_M2))
        nh_skip_blanks(parser);
    else
        nh_skip_lines(parser);
    if ((!nh_in(parser, NH_PYTHONS) || nh_here(parser).column == head.column) &&
        nh_accept_word(parser, "else|elif|elseif"))
        return strcmp(parser->name, "else") == 0 ? OTHERWISE : CONDITIONAL;
    nh_go(parser, end);
    return NO_BRANCH;
}

static nh_value run_if(nh_parser *parser, nh_place head)
{
    nh_script *script = parser->script;
    const nh_value doubt = script->doubt;
    nh_value value = NH_NO_VALUE;
    bool done = false, unsure = false;
    for (branch kind = CONDITIONAL; kind != NO_BRANCH; kind = accept_branch(parser, head)) {
        const nh_span condition = kind == CONDITIONAL ? take_clause(parser, "then") : (nh_span){0};
        if (kind == CONDITIONAL && nh_in(parser, NH_M2 | NH_MAPLE))
            nh_expect(parser, "then");
        const nh_span body = nh_in(parser, NH_M2)
                                 ? take_clause(parser, kind == CONDITIONAL ? "else|if" : NULL)
                                 : take_block(parser, head);
        if (nh_in(parser, NH_M2) && nh_at_word(parser, "if"))
            nh_refuse(parser, nh_here(parser), "put brackets around an if inside another");
        const int truth = done ? 0 : kind == CONDITIONAL ? test(parser, condition) : 1;
        if (truth != 0 && nh_ok(parser))
            value = nh_pair(parser, NH_TUPLE, value, run_body(parser, body));
        unsure |= truth < 0;
        done |= truth > 0;
    }
    close_block(parser, head);
    if (value.kind == NH_TUPLE)
        value = unsure ? nh_unknown_among(parser, (nh_value[]){script->doubt, value}, 2)
                       : nh_item(value, 1);
    script->doubt = doubt;
    return value;
}

/* `step` may be empty. */
static void repeat_while(nh_parser *parser, nh_span condition, nh_span body, nh_span step)
{
    nh_script *script = parser->script;
    const nh_value doubt = script->doubt;
    for (int truth = 1;
         truth > 0 && !script->returning && !script->stopped && nh_spend(parser, 500);) {
        truth = test(parser, condition);
        if (truth != 0)
            run_body(parser, body);
        if (truth != 0 && step.source)
            nh_run_block(parser, step);
    }
    script->doubt = doubt;
}

static void run_while(nh_parser *parser, nh_place head)
{
    const nh_span condition = take_clause(parser, "do");
    if (nh_in(parser, NH_M2 | NH_MAPLE))
        nh_expect(parser, "do");
    const nh_span body =
        nh_in(parser, NH_M2) ? take_clause(parser, NULL) : take_block(parser, head);
    close_block(parser, head);
    repeat_while(parser, condition, body, (nh_span){0});
}

static void run_singular_for(nh_parser *parser)
{
    const nh_span header = take_bracket(parser, "("), body = take_bracket(parser, "{");
    const nh_visit visit = nh_visit_span(parser, header);
    nh_span parts[3];
    for (int i = 0; i < 3; i++) {
        const nh_place start = nh_here(parser);
        nh_skip_until(parser, NULL, NULL);
        parts[i] = nh_span_from(parser, start);
        if (i < 2)
            nh_expect(parser, ";");
    }
    nh_return(parser, &visit);
    nh_run_block(parser, parts[0]);
    repeat_while(parser, parts[1], body, parts[2]);
}

typedef struct {
    nh_span listed, body; /* either may be without a source */
    nh_value results;
} loop_body;

static void run_iteration(nh_parser *parser, void *context)
{
    const loop_body *self = context;
    if (self->listed.source)
        nh_push(parser, self->results, nh_evaluate_span(parser, self->listed));
    if (self->body.source)
        run_body(parser, self->body);
}

/* Macaulay2's and Maple's from a to b by c. */
static nh_value parse_counting(nh_parser *parser, nh_place head)
{
    nh_value bounds[3] = {nh_integer(parser, nh_in(parser, NH_MAPLE))};
    for (int word; (word = nh_accept_any(parser, " from| by| to"));)
        bounds[word - 1] = nh_parse_value(parser);
    return nh_integer_range(parser, NH_LIST, bounds[0], bounds[1], bounds[2], head);
}

static nh_value run_for(nh_parser *parser, nh_place head)
{
    const bool words = nh_in(parser, NH_M2 | NH_MAPLE);
    nh_skip_blanks(parser);
    const nh_place first = nh_here(parser);
    nh_skip_until(parser, "=|\xE2\x88\x88", "in|from|to|by");
    loop_body self = {.results = nh_new_value(parser, NH_LIST)};
    const nh_loop loop = {nh_span_from(parser, first), nh_in(parser, NH_M2), run_iteration, &self};
    const bool listed = nh_accept_any(parser, "in|=|\xE2\x88\x88");
    if (!listed && !words)
        nh_expected(parser, "'in'");
    const nh_value given = listed ? nh_parse_value(parser) : parse_counting(parser, head);
    if (nh_in(parser, NH_M2) && nh_accept(parser, " list"))
        self.listed = take_clause(parser, "do");
    if (words && !self.listed.source)
        nh_expect(parser, "do");
    if (nh_in(parser, NH_JULIA) && nh_at(parser, " ,"))
        nh_refuse(parser, nh_here(parser),
                  "a loop over several ranges is not evaluated; nest them");
    if (!nh_in(parser, NH_M2))
        self.body = take_block(parser, head);
    else if (!self.listed.source || nh_accept(parser, " do"))
        self.body = take_clause(parser, NULL);
    close_block(parser, head);

    /* Julia's counter is the loop's own, and Maple's ends one step past its range. */
    const nh_visit visit = nh_visit_span(parser, loop.targets);
    char name[NH_NAME_SIZE] = "";
    if (nh_scan_word(parser))
        memcpy(name, parser->name, sizeof name);
    nh_return(parser, &visit);
    const nh_symbol *binding = nh_find_binding(parser, name);
    const nh_symbol before = binding ? *binding : (nh_symbol){0};
    const nh_value items = nh_ok(parser) ? nh_iterate(parser, &loop, given, head) : NH_NO_VALUE;
    if (nh_in(parser, NH_JULIA)) {
        nh_bind(parser, name, before.held, false)->step = before.step;
        if (before.step > 0)
            parser->script->steps[before.step - 1].overwritten = false;
    } else if (nh_in(parser, NH_MAPLE) && !listed) {
        nh_bind(parser, name,
                nh_unknown(parser, NH_FOREIGN, head, "a counter is not evaluated after its loop"),
                false);
    }
    if (!self.listed.source)
        return NH_NO_VALUE;
    if (items.kind == NH_UNKNOWN)
        return nh_unknown_among(parser, (nh_value[]){items, self.results}, 2);
    self.results.object->fidelity = items.object ? items.object->fidelity : NH_AS_WRITTEN;
    return self.results;
}

static nh_value evaluate_block(nh_parser *parser, const nh_object *function)
{
    nh_script *script = parser->script;
    nh_object *ring = script->ring;
    nh_value value = nh_run_block(parser, function->span);
    if (function->text) {
        const nh_symbol *result = nh_find_binding(parser, function->text);
        value = result ? result->held : NH_NO_VALUE;
    } else if (script->returning || nh_in(parser, NH_PYTHONS | NH_SINGULAR)) {
        value = script->returning ? script->returned : NH_NO_VALUE;
    }
    script->returning = false;
    script->ring = ring;
    return value;
}

static nh_value apply_block(nh_call *call)
{
    return nh_call_with(call, evaluate_block);
}

static nh_value take_function(nh_parser *parser, nh_place head)
{
    nh_skip_blanks(parser);
    const nh_span parameters = nh_peek(parser, 0) == '(' ? take_bracket(parser, "(")
                                                         : nh_span_from(parser, nh_here(parser));
    if (nh_in(parser, NH_PYTHONS))
        nh_skip_until(parser, ":", NULL);
    if (nh_in(parser, NH_SINGULAR) && (nh_skip_blanks(parser), nh_at_string(parser)))
        nh_skip_string(parser);
    const nh_span body = take_block(parser, head);
    if (!nh_in(parser, NH_MATLAB) || nh_at_word(parser, "end|endfunction"))
        close_block(parser, head);
    return nh_define_function(parser, parameters, body, apply_block);
}

static void define_function(nh_parser *parser, nh_place head)
{
    char name[NH_NAME_SIZE], result[NH_NAME_SIZE] = "";
    nh_skip_blanks(parser);
    /* MATLAB names its results before the function. The first is the value. */
    if (nh_in(parser, NH_MATLAB) && nh_at_assignment(parser)) {
        nh_accept(parser, "[ ");
        if (nh_scan_word(parser))
            memcpy(result, parser->name, sizeof result);
        while (!nh_at_line_end(parser) && !nh_accept(parser, "= "))
            nh_advance(parser, 1);
    }
    if (!nh_scan_word(parser))
        nh_expected(parser, "the function's name");
    snprintf(name, sizeof name, "%.*s%s", NH_MAX_NAME_BYTES, parser->name,
             nh_accept(parser, "!") ? "!" : "");
    const nh_value function = take_function(parser, head);
    if (function.kind == NH_FUNCTION && result[0])
        function.object->text = nh_copy_string(result);
    if (nh_ok(parser))
        nh_assign(parser, name, function, parser->script->call != NULL);
}

static void run_return(nh_parser *parser)
{
    nh_script *script = parser->script;
    nh_skip_blanks(parser);
    script->returned = nh_at_statement_end(parser) ? NH_NO_VALUE : nh_parse_sequence(parser);
    if (script->doubt.kind != NH_NOTHING)
        nh_refuse_unknown(parser, script->doubt);
    if (script->call)
        script->returning = true;
    else
        script->stopped = true;
}

static bool at_other_control(nh_parser *parser)
{
    return nh_at_word(parser,
                      nh_in(parser, NH_PYTHONS)  ? "break|continue|try|class|with|raise|else|elif"
                      : nh_in(parser, NH_JULIA)  ? "break|continue|try|begin|let|struct|module"
                      : nh_in(parser, NH_MATLAB) ? "break|continue|try|switch|parfor"
                      : nh_in(parser, NH_MAPLE)  ? "break|next|try|use"
                                                 : "break|continue");
}

bool nh_try_control_statement(nh_parser *parser, nh_value *value)
{
    const nh_place head = nh_here(parser);
    if (nh_in(parser, NH_MATHEMATICA))
        return false;
    if (at_other_control(parser))
        return !nh_refuse(parser, head, "'%s' is control flow that is not evaluated", parser->name);
    if (nh_accept_word(parser, "return")) {
        run_return(parser);
    } else if (nh_in(parser, NH_M2)) {
        return false;
    } else if (nh_accept_word(parser, "if")) {
        *value = run_if(parser, head);
    } else if (nh_accept_word(parser, "while")) {
        run_while(parser, head);
    } else if (nh_accept_word(parser, "for")) {
        if (nh_in(parser, NH_SINGULAR))
            run_singular_for(parser);
        else
            run_for(parser, head);
    } else if (nh_accept_word(parser, nh_in(parser, NH_PYTHONS)    ? "def"
                                      : nh_in(parser, NH_SINGULAR) ? "proc"
                                                                   : "function")) {
        define_function(parser, head);
    } else if (nh_in(parser, NH_SINGULAR) && nh_accept_entry_label(parser) &&
               !nh_line_has(parser, ";") && !nh_line_has(parser, ",") &&
               nh_peek(parser, 0) != ' ' && !nh_at_line_end(parser)) {
        nh_next_line(parser); /* what Singular printed */
    } else {
        nh_go(parser, head);
        return false;
    }
    return true;
}

nh_value nh_try_control_expression(nh_parser *parser)
{
    const nh_place head = nh_here(parser);
    nh_value value = NH_NO_VALUE;
    if (nh_in(parser, NH_MAPLE) && nh_accept_word(parser, "proc"))
        return take_function(parser, head);
    if (nh_in(parser, NH_M2) && nh_accept_word(parser, "new|try"))
        nh_refuse(parser, head, "'%s' is not evaluated", parser->name);
    if (!nh_in(parser, NH_M2) || !nh_accept_word(parser, "if|for|while"))
        return value;
    const char first = parser->name[0];
    if (nh_enter(parser) && first == 'w')
        run_while(parser, head);
    else if (nh_ok(parser))
        value = first == 'i' ? run_if(parser, head) : run_for(parser, head);
    nh_leave(parser);
    return value;
}
