#include "read/read.h"

#include <strings.h>

#include "read/script/run.h"

/* *syntax is 0 if the content is to decide. */
static nh_status find_syntax(nh_syntax *syntax, nh_env *env, const char *name)
{
    const nh_language *language = name ? nh_language_named(name) : NULL;
    *syntax = language ? language->syntax : 0;
    if (language || !name || strcasecmp(name, "auto") == 0)
        return NH_OK;
    return nh_fail(env, NH_EINPUT,
                   "--from: '%s' is not a format; choose nh, phc, bertini, msolve, singular, m2, "
                   "julia, mathematica, maple, python, sage, matlab or latex",
                   name);
}

static nh_status turn_to_text(nh_reader *reader, nh_env *env, const char *text, const char *name)
{
    nh_source *source;
    NH_TRY(nh_source_from_bytes(&source, env, text, (slong)strlen(text), name));
    nh_turn_to(reader, env, source);
    return NH_OK;
}

static nh_status force_variables(nh_reader *reader, nh_env *env, const char *variables)
{
    nh_parser *parser = &reader->parser;
    NH_TRY(turn_to_text(reader, env, variables, "--vars"));
    nh_declare_list(reader);
    nh_skip_lines(parser);
    if (nh_peek(parser, 0) != NH_END)
        nh_expected(parser, "the name of a variable");
    nh_undeclare(parser->scope);
    parser->scope->forced = parser->scope->nvars;
    return parser->status;
}

/* A parameter is a variable until the system is settled, so that a script may differentiate by it.
 */
static nh_status read_settings(nh_reader *reader, nh_env *env, const char *settings)
{
    nh_parser *parser = &reader->parser;
    NH_TRY(turn_to_text(reader, env, settings, "--set"));
    parser->constant = true;
    do {
        nh_skip_lines(parser);
        const nh_place place = nh_here(parser);
        if (!nh_scan_name(parser))
            nh_expected(parser, "a name and its value, such as a=1/2");
        const nh_symbol *old = nh_scope_find_variable(parser->scope, parser->name);
        if (old)
            nh_refuse(parser, place, old->setting ? "'%s' is set twice" : "'%s' is in --vars too",
                      parser->name);
        nh_symbol *symbol = nh_ok(parser) ? nh_new_variable(parser, parser->name, place) : NULL;
        if (symbol && nh_expect(parser, "="))
            symbol->setting = nh_parse_expression(parser);
    } while (nh_accept_any(parser, " ,| ;"));
    nh_skip_lines(parser);
    if (nh_peek(parser, 0) != NH_END)
        nh_expected(parser, "',' before the next name");
    reader->reading->most_digits = parser->most_digits;
    return parser->status;
}

static void read_expressions(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    parser->script = &reader->script;
    if (nh_in(parser, NH_LATEX)) {
        nh_text formulas = {0};
        nh_translate_latex(&formulas, parser);
        parser->syntax = NH_PLAIN;
        nh_turn_to_rewritten(reader, &formulas);
        nh_read_native(reader);
    } else if (reader->from_options && !nh_in(parser, NH_SINGULAR)) {
        nh_read_plain(reader, true);
    } else if (nh_in(parser, NH_SCRIPTS)) {
        nh_read_script(reader);
    } else {
        nh_read_native(reader);
    }
}

static void read_source(nh_reader *reader, nh_syntax syntax)
{
    nh_parser *parser = &reader->parser;
    if (!syntax && reader->from_options)
        syntax = nh_at_latex(parser) ? NH_LATEX : NH_PLAIN;
    parser->syntax = reader->reading->syntax = syntax ? syntax : nh_detect_syntax(parser);
    if (nh_in(parser, NH_PHC) && !reader->from_options)
        nh_read_phc(reader);
    else if (nh_in(parser, NH_BERTINI) && !reader->from_options)
        nh_read_bertini(reader);
    else if (nh_in(parser, NH_MSOLVE) && !reader->from_options)
        nh_read_msolve(reader);
    else
        read_expressions(reader);

    reader->reading->most_digits = FLINT_MAX(reader->reading->most_digits, parser->most_digits);
    const char letter[2] = {parser->e_letter};
    if (letter[0] && parser->syntax == NH_PLAIN && nh_scope_find(parser->scope, letter))
        nh_refuse(parser, parser->e_notation,
                  "this may be one number or a multiple of '%s'; write a decimal point or *",
                  letter);
}

static void finish(nh_problem *problem, nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const char *export = nh_language_of(parser->syntax)->export;
    if (parser->script && nh_ok(parser))
        nh_choose_system(reader);
    if (parser->status == NH_EINPUT && export && !reader->from_options) {
        nh_text cause = {0};
        nh_text_add(&cause, parser->env->message);
        nh_fail(parser->env, NH_EINPUT, "%s. %s", cause.data, export);
        nh_text_clear(&cause);
    }
    if (nh_ok(parser))
        nh_settle(problem, reader);
}

/* Takes over the sources, even on failure. */
static nh_status read_sources(nh_problem **result, nh_env *env, nh_source *sources,
                              bool from_options, const char *format_name, const char *variables)
{
    nh_problem *problem = NH_NEW(nh_problem, 1);
    problem->reading = NH_NEW(nh_reading, 1);
    problem->reading->scope.open = true;
    nh_reader reader = {.reading = problem->reading, .from_options = from_options};
    nh_syntax syntax;
    nh_status status = find_syntax(&syntax, env, format_name);
    reader.named_language = syntax != 0;
    if (status == NH_OK && variables)
        status = force_variables(&reader, env, variables);
    if (status == NH_OK && env->options->settings)
        status = read_settings(&reader, env, env->options->settings);
    while (status == NH_OK && sources) {
        nh_source *source = sources;
        sources = source->next;
        nh_turn_to(&reader, env, source);
        read_source(&reader, syntax);
        if (!sources)
            finish(problem, &reader);
        status = nh_parser_finish(&reader.parser);
    }
    nh_cursor_clear(&reader.parser.cursor);
    nh_source_free(sources);
    nh_reader_clear(&reader);
    if (status == NH_OK)
        *result = problem;
    else
        nh_read_free(problem);
    return status;
}

nh_status nh_read_file(nh_problem **problem, nh_env *env, const char *path, const char *format,
                       const char *variables)
{
    nh_source *source;
    *problem = NULL;
    NH_TRY(nh_source_from_path(&source, env, path));
    return read_sources(problem, env, source, false, format, variables);
}

nh_status nh_read_string(nh_problem **problem, nh_env *env, const char *bytes, slong length,
                         const char *name, const char *format, const char *variables)
{
    nh_source *source;
    *problem = NULL;
    NH_TRY(nh_source_from_bytes(&source, env, bytes, length, name));
    return read_sources(problem, env, source, false, format, variables);
}

nh_status nh_read_equations(nh_problem **problem, nh_env *env, const char *const *equations,
                            slong count, const char *format, const char *variables)
{
    nh_source *sources = NULL, **last = &sources;
    *problem = NULL;
    if (count < 1)
        return nh_fail(env, NH_EINPUT, "there are no equations");
    for (slong i = 0; i < count; i++) {
        char name[32];
        snprintf(name, sizeof name, count == 1 ? "-e" : "-e #%ld", i + 1);
        const nh_status status =
            nh_source_from_bytes(last, env, equations[i], (slong)strlen(equations[i]), name);
        if (status == NH_OK && equations[i][strspn(equations[i], " \t\r\n")]) {
            last = &(*last)->next;
            continue;
        }
        nh_source_free(sources);
        return status != NH_OK ? status
                               : nh_fail(env, NH_EINPUT, "%s:1:1: expected a polynomial", name);
    }
    return read_sources(problem, env, sources, true, format, variables);
}

void nh_read_free(nh_problem *problem)
{
    if (!problem)
        return;
    nh_expr_list equations = {problem->equations, problem->equation_count, 0};
    nh_expr_list_clear(&equations);
    nh_reading *reading = problem->reading;
    nh_scope_clear(&reading->scope);
    nh_source_free(reading->sources);
    nh_free(reading->own_order);
    nh_expr_list_clear(&reading->point);
    nh_free(reading->stretches);
    nh_text_clear(&reading->notes);
    nh_free(reading);
    nh_free(problem->names);
    nh_free(problem->origin);
    nh_free(problem->groups);
    nh_free(problem);
}

const char *nh_read_notes(const nh_problem *problem)
{
    return nh_text_string(&problem->reading->notes);
}

static bool has_line(nh_parser *parser, bool (*test)(nh_parser *parser))
{
    const nh_place start = nh_here(parser);
    bool found = false;
    for (; !found && nh_peek(parser, 0) != NH_END; nh_next_line(parser))
        found = test(parser);
    nh_go(parser, start);
    return found;
}

static bool at_phc_list(nh_parser *parser)
{
    return nh_at_any(parser, " the solution for t| THE SOLUTIONS");
}

static bool at_point_keyword(nh_parser *parser)
{
    const nh_keyword keyword = nh_accept_keyword(parser);
    return keyword == NH_KEY_POINT || keyword == NH_KEY_POINTS;
}

static nh_status read_points(nh_problem *problem, nh_env *env, nh_source *source)
{
    nh_reading *reading = problem->reading;
    nh_reader reader = {.reading = reading};
    nh_parser *parser = &reader.parser;
    nh_turn_to(&reader, env, source);
    if (!reading->replaced)
        reading->stretch_count = 0;
    reading->replaced = true;
    nh_skip_lines(parser);
    const nh_place start = nh_here(parser);
    if (nh_peek(parser, 0) == NH_END) {
        nh_refuse(parser, NH_FIRST_PLACE,
                  "there is no point here; write coordinates such as 1/2, 0");
    } else if (has_line(parser, at_phc_list)) {
        if (!nh_find_phc_lists(&reader))
            nh_refuse(parser, start, "there is no list of solutions here");
    } else if (!nh_find_main_data(&reader)) {
        nh_add_stretch(&reader,
                       has_line(parser, at_point_keyword) ? NH_STRETCH_NATIVE : NH_STRETCH_PRINTED,
                       start, source->size);
    }
    return nh_parser_finish(parser);
}

nh_status nh_read_points_text(nh_problem *problem, nh_env *env, const char *text, const char *name)
{
    nh_source *source;
    NH_TRY(nh_source_from_bytes(&source, env, text, (slong)strlen(text), name));
    return read_points(problem, env, source);
}

nh_status nh_read_points_file(nh_problem *problem, nh_env *env, const char *path)
{
    nh_source *source;
    NH_TRY(nh_source_from_path(&source, env, path));
    return read_points(problem, env, source);
}

/* Without ^ or **, Singular's short form and the usual one agree wherever both make sense. */
static bool may_be_short_form(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    bool powers = nh_text_has(parser, "^|\"{");
    for (; !powers && nh_peek(parser, 0) != NH_END; nh_advance(parser, 1))
        powers = nh_peek(parser, 0) > 0x7F || nh_at(parser, "**");
    nh_go(parser, start);
    return !powers;
}

nh_status nh_read_polynomial(nh_expr **polynomial, nh_env *env, nh_problem *problem,
                             const char *text, const char *name)
{
    nh_reader reader = {.reading = problem->reading};
    nh_parser *parser = &reader.parser;
    *polynomial = NULL;
    NH_TRY(turn_to_text(&reader, env, text, name));
    if (problem->reading->syntax == NH_SINGULAR && may_be_short_form(parser))
        parser->syntax = NH_SINGULAR;
    parser->multiline = true;
    nh_expr *parsed = nh_parse_equation(parser);
    nh_accept(parser, " ;");
    nh_skip_blanks(parser);
    if (nh_peek(parser, 0) != NH_END)
        nh_expected(parser, "an operator, or the end of the polynomial");
    if (nh_ok(parser))
        *polynomial = parsed;
    else
        nh_expr_free(parsed);
    return nh_parser_finish(parser);
}

static nh_status read_polynomials(nh_expr_list *list, nh_env *env, nh_problem *problem,
                                  nh_source *source)
{
    nh_reader reader = {.reading = problem->reading, .script.pasted = true};
    nh_parser *parser = &reader.parser;
    const slong before = list->count;
    nh_turn_to(&reader, env, source);
    parser->script = &reader.script;
    if (nh_is_m2_screen(parser))
        nh_turn_to_m2_output(&reader);
    else if (may_be_short_form(parser))
        parser->syntax = NH_SINGULAR;
    nh_skip_lines(parser);
    if (nh_at_any(parser, "ideal map|ideal matrix|ideal gens|map (|matrix {"))
        parser->syntax = NH_M2;
    const nh_value polynomials = nh_known_generators(parser, nh_parse_printed_list(parser));
    for (slong i = 0; i < nh_count(polynomials) && nh_ok(parser); i++)
        nh_expr_list_push(list, nh_expr_share(nh_item(polynomials, i).expr));
    nh_reader_clear(&reader);
    if (list->count == before)
        nh_refuse(parser, NH_FIRST_PLACE, "there is no polynomial here");
    return nh_parser_finish(parser);
}

nh_status nh_read_polynomials_text(nh_expr_list *list, nh_env *env, nh_problem *problem,
                                   const char *text, const char *name)
{
    nh_source *source;
    NH_TRY(nh_source_from_bytes(&source, env, text, (slong)strlen(text), name));
    return read_polynomials(list, env, problem, source);
}

nh_status nh_read_polynomials_file(nh_expr_list *list, nh_env *env, nh_problem *problem,
                                   const char *path)
{
    nh_source *source;
    NH_TRY(nh_source_from_path(&source, env, path));
    return read_polynomials(list, env, problem, source);
}
