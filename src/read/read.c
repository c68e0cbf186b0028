#include "read/read.h"

#include "read/reading.h"

static const struct {
    const char *names;
    nh_syntax syntax;
    void (*read)(nh_reader *reader);
} formats[] = {
    [NH_FORMAT_PLAIN] = {"nh|native|plain|julia|mathematica|maple|python|sympy|sage|matlab",
                         NH_SYNTAX_PLAIN, nh_read_native},
    [NH_FORMAT_PHC] = {"phc|phcpack", NH_SYNTAX_PHC, nh_read_phc},
    [NH_FORMAT_BERTINI] = {"bertini", NH_SYNTAX_BERTINI, nh_read_bertini},
    [NH_FORMAT_MSOLVE] = {"msolve", NH_SYNTAX_MSOLVE, nh_read_msolve},
    [NH_FORMAT_SINGULAR] = {"singular", NH_SYNTAX_SINGULAR, nh_read_singular},
    [NH_FORMAT_M2] = {"m2|macaulay2", NH_SYNTAX_M2, nh_read_m2},
};

enum { BY_CONTENT = -1 };

static nh_status find_format(int *format, nh_env *env, const char *name)
{
    char lower[16];
    snprintf(lower, sizeof lower, "%s", name ? name : "auto");
    for (char *at = lower; *at; at++)
        *at = (char)(nh_is_ascii_letter(*at) ? *at | 0x20 : *at);
    for (*format = NH_FORMAT_M2; *format > BY_CONTENT; --*format)
        if (nh_is_among(lower, formats[*format].names))
            return NH_OK;
    if (strcmp(lower, "auto") == 0)
        return NH_OK;
    return nh_fail(env, NH_EINPUT,
                   "--from: '%s' is not a format; choose nh, phc, bertini, msolve, singular, m2, "
                   "julia, mathematica, maple, python, sage or matlab",
                   name);
}

/* Points the reader at a text, which the reading keeps. What it has gathered stays. */
static void turn_to(nh_reader *reader, nh_env *env, nh_source *source)
{
    nh_parser *parser = &reader->parser;
    const slong nodes = parser->nodes;
    source->next = reader->reading->sources;
    reader->reading->sources = source;
    nh_cursor_clear(&parser->cursor);
    nh_parser_init(parser, env, source, &reader->reading->scope, NH_SYNTAX_PLAIN);
    parser->nodes = nodes;
}

static nh_status turn_to_text(nh_reader *reader, nh_env *env, const char *text, const char *name)
{
    nh_source *source;
    NH_TRY(nh_source_from_bytes(&source, env, text, (slong)strlen(text), name));
    turn_to(reader, env, source);
    return NH_OK;
}

static void flatten_screen(nh_reader *reader, bool prefer_output)
{
    nh_parser *parser = &reader->parser;
    nh_text flat = {0};
    nh_flatten_m2_screen(&flat, parser, prefer_output);
    if (nh_ok(parser)) {
        const nh_status status =
            turn_to_text(reader, parser->env, nh_text_string(&flat), parser->cursor.source->name);
        parser->status = status;
    }
    nh_text_clear(&flat);
}

static nh_status force_variables(nh_reader *reader, nh_env *env, const char *variables)
{
    nh_parser *parser = &reader->parser;
    NH_TRY(turn_to_text(reader, env, variables, "--vars"));
    nh_declare_list(reader);
    nh_skip_lines(parser);
    if (nh_peek(parser, 0) != NH_END)
        nh_expected(parser, "the name of a variable");
    nh_undeclare(reader);
    reader->reading->forced = true;
    return parser->status;
}

static void read_source(nh_reader *reader, int format)
{
    nh_parser *parser = &reader->parser;
    if (format == BY_CONTENT)
        format = reader->from_options ? NH_FORMAT_PLAIN : (int)nh_detect_format(parser);
    if (format == NH_FORMAT_M2 && nh_is_m2_screen(parser))
        flatten_screen(reader, false);
    parser->syntax = reader->reading->syntax = formats[format].syntax;
    reader->sorted = format != NH_FORMAT_PHC;
    if (reader->from_options && format != NH_FORMAT_SINGULAR)
        nh_read_statements(reader, true);
    else
        formats[format].read(reader);

    reader->reading->most_digits = FLINT_MAX(reader->reading->most_digits, parser->most_digits);
    const char letter[2] = {parser->e_letter};
    if (letter[0] && parser->syntax == NH_SYNTAX_PLAIN && nh_scope_find(parser->scope, letter))
        nh_refuse(parser, parser->e_notation,
                  "this may be one number or a multiple of '%s'; write a decimal point or *",
                  letter);
}

static void settle_variables(nh_reader *reader, bool found)
{
    nh_parser *parser = &reader->parser;
    nh_reading *reading = reader->reading;
    nh_scope *scope = &reading->scope;
    scope->open = false;
    if (parser->scope == &reader->aliases && reader->aliases.nvars != reading->declared_count)
        nh_refuse(parser, NH_FIRST_PLACE,
                  "the ring does not match the 'nh-mp: variables:' comment");
    if (reading->forced || !nh_ok(parser))
        return;
    if (reading->declared_count == 0) {
        if (found && parser->syntax == NH_SYNTAX_PLAIN)
            nh_check_found_names(parser, !reader->from_options);
        if (reader->sorted)
            nh_scope_sort(scope);
        return;
    }
    for (slong i = 0; i < scope->nvars; i++)
        if (!scope->variables[i]->declared)
            nh_refuse_at(parser, scope->variables[i]->value,
                         "'%s' is not among the declared variables; declare it, or give it a value",
                         scope->variables[i]->name);
    for (slong i = 0; i < scope->nvars && nh_ok(parser); i++) {
        scope->variables[i] = reading->declared[i];
        scope->variables[i]->value->variable = i;
    }
}

static void settle(nh_problem *problem, nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_scope *scope = &reader->reading->scope;
    nh_expr_list equations = {0};
    settle_variables(reader, scope->open);
    nh_choose_equations(&equations, reader);
    problem->equations = equations.items;
    problem->equation_count = equations.count;
    problem->equation_capacity = equations.capacity;
    problem->nvars = scope->nvars;
    problem->names = NH_NEW(char *, scope->nvars);
    for (slong i = 0; i < scope->nvars; i++)
        problem->names[i] = scope->variables[i]->name;

    if (equations.count == 0)
        nh_refuse(parser, NH_FIRST_PLACE,
                  reader->reading->stretch_count
                      ? NH_ONLY_POINTS
                      : "there are no equations; write one polynomial a line");
    else if (scope->nvars == 0)
        nh_refuse(parser, NH_FIRST_PLACE,
                  "there are no variables; name them with --vars, or if "
                  "these are points, give them with --points");
    else if (reader->announced > 0 && reader->announced != equations.count)
        nh_refuse(parser, NH_FIRST_PLACE, "%ld polynomials are announced, but there are %ld",
                  reader->announced, equations.count);
}

/* Takes over the sources, even on failure. */
static nh_status read_sources(nh_problem **result, nh_env *env, nh_source *sources,
                              bool from_options, const char *format_name, const char *variables)
{
    nh_problem *problem = NH_NEW(nh_problem, 1);
    problem->reading = NH_NEW(nh_reading, 1);
    problem->reading->scope.open = true;
    nh_reader reader = {.reading = problem->reading, .from_options = from_options};
    int format;
    nh_status status = find_format(&format, env, format_name);
    if (status == NH_OK && variables)
        status = force_variables(&reader, env, variables);
    while (status == NH_OK && sources) {
        nh_source *source = sources;
        sources = source->next;
        turn_to(&reader, env, source);
        read_source(&reader, format);
        if (!sources)
            settle(problem, &reader);
        status = nh_parser_finish(&reader.parser);
    }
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
    nh_free(reading->declared);
    nh_free(reading->stretches);
    nh_text_clear(&reading->notes);
    nh_free(reading);
    nh_free(problem->names);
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
    turn_to(&reader, env, source);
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
    if (problem->reading->syntax == NH_SYNTAX_SINGULAR && may_be_short_form(parser))
        parser->syntax = NH_SYNTAX_SINGULAR;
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
    nh_reader reader = {.reading = problem->reading, .pasted = true};
    nh_parser *parser = &reader.parser;
    const slong before = list->count;
    turn_to(&reader, env, source);
    if (nh_is_m2_screen(parser))
        flatten_screen(&reader, true);
    else if (may_be_short_form(parser))
        parser->syntax = NH_SYNTAX_SINGULAR;
    nh_skip_lines(parser);
    if (nh_at_any(parser, "ideal map|ideal matrix|ideal gens|map (|matrix {"))
        parser->syntax = NH_SYNTAX_M2;
    nh_parse_printed_list(list, &reader);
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
