/* One statement after another, and the commands that are no expressions. */
#include "read/script/run.h"

/* The modules whose names we know, or which have no polynomials to give. */
#define KNOWN_MODULES                                                                              \
    "sympy|sage|symengine|numpy|scipy|math|cmath|mpmath|fractions|decimal|phcpy|nhmp|IPython|"     \
    "matplotlib|pprint|time|__future__"

void nh_begin_statement(nh_parser *parser)
{
    nh_script *script = parser->script;
    script->statement = nh_here(parser);
    script->first_read = script->read_count;
    script->declaring = false;
}

static void skip_statement(nh_parser *parser)
{
    while (!nh_skip_until(parser, NULL, NULL) && nh_in(parser, NH_MATLAB) && nh_accept(parser, "'"))
        continue;
}

static nh_value declare_item(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    const nh_value names = nh_new_value(parser, NH_LIST);
    char stem[NH_NAME_SIZE];
    nh_scan_word(parser);
    memcpy(stem, parser->name, sizeof stem);
    nh_go(parser, place);
    const slong columns = nh_scan_variable_item(parser, names);
    nh_value all = nh_new_value(parser, NH_LIST);
    for (slong i = 0; i < nh_count(names); i++)
        nh_push(parser, all, nh_declare_symbol(parser, nh_item(names, i).object->text, place));
    if (!nh_ok(parser))
        return NH_NO_VALUE;
    if (columns == 0) {
        nh_bind(parser, nh_item(names, 0).object->text, nh_item(all, 0), false);
        return nh_item(all, 0);
    }
    if (columns > 1) {
        all.kind = NH_MATRIX;
        all.object->columns = nh_count(all) / columns;
        all = nh_transpose(parser, all, place);
    }
    /* We count entries from 1, so x[0:2] is left to be found by its names. */
    const char *first = nh_item(names, 0).object->text + strlen(stem);
    nh_bind(parser, stem, nh_is_among(first, "[1]|[1,1]") ? all : NH_NO_VALUE, false);
    return all;
}

nh_value nh_try_macro(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    nh_advance(parser, 1);
    if (nh_accept_word(parser, "time|show|btime|elapsed"))
        return nh_parse_value(parser);
    if (!nh_accept_word(parser, "var|polyvar|variables|unique_var|parameters|syms|vars")) {
        nh_scan_word(parser);
        nh_refuse(parser, place, "the macro @%s is not evaluated", parser->name);
        return NH_NO_VALUE;
    }
    const bool parameters = parser->name[0] == 'p' && parser->name[1] == 'a';
    const nh_value all = nh_new_value(parser, NH_TUPLE);
    const bool enclosed = nh_peek(parser, 0) == '(';
    const nh_bracket bracket = enclosed ? nh_open(parser) : (nh_bracket){0};
    for (nh_skip_blanks(parser); nh_at_name(parser); nh_skip_blanks(parser)) {
        nh_push(parser, all, declare_item(parser));
        nh_accept(parser, " ,");
    }
    if (nh_count(all) == 0)
        nh_expected(parser, "the name of a variable");
    if (enclosed)
        nh_close(parser, bracket);
    const nh_value variables = nh_generators(parser, all);
    for (slong i = 0; parameters && i < nh_count(variables) && nh_ok(parser); i++)
        nh_symbol_of(parser, nh_item(variables, i))->parameter = true;
    return all;
}

static void declare_symbols(nh_parser *parser)
{
    const nh_value names = nh_scan_variables(parser);
    for (slong i = 0; i < nh_count(names); i++) {
        const nh_object *name = nh_item(names, i).object;
        nh_bind(parser, name->text, nh_declare_symbol(parser, name->text, name->span.start), false);
    }
    while (nh_accept_word(parser, "real|positive|integer|rational|clear"))
        nh_skip_blanks(parser);
}

/* from MODULE import NAMES */
static void import_names(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    nh_skip_blanks(parser);
    const bool letters = nh_at(parser, "sympy.abc"), known = nh_at_word(parser, KNOWN_MODULES);
    nh_skip_until(parser, NULL, "import");
    nh_expect(parser, "import");
    if (letters && !nh_at(parser, " *"))
        declare_symbols(parser);
    if (!known && nh_at(parser, " *"))
        nh_refuse(parser, place, "what this module defines is not in this file");
    for (nh_skip_blanks(parser); !known && !nh_at_statement_end(parser); nh_skip_blanks(parser)) {
        if (nh_scan_word(parser))
            nh_bind(parser, parser->name,
                    nh_unknown(parser, NH_FOREIGN, place, "'%s' is imported, and is not evaluated",
                               parser->name),
                    false);
        else
            nh_advance(parser, 1);
    }
    skip_statement(parser);
}

/* All of them, if none is listed. */
static void forget_names(nh_parser *parser)
{
    if (parser->script->doubt.kind != NH_NOTHING)
        nh_refuse_unknown(parser, parser->script->doubt);
    nh_skip_blanks(parser);
    if (nh_at_statement_end(parser) || nh_accept_word(parser, "all|variables"))
        nh_forget_names(parser);
    for (nh_skip_blanks(parser); nh_scan_word(parser);
         nh_accept(parser, " ,"), nh_skip_blanks(parser)) {
        const nh_symbol *binding = nh_find_binding(parser, parser->name);
        if (nh_peek(parser, 0) == '[')
            nh_refuse(parser, parser->script->statement, "removing an entry is not evaluated");
        if (binding && binding->step > 0)
            parser->script->steps[binding->step - 1].overwritten = true;
        nh_bind(parser, parser->name, NH_NO_VALUE, false);
    }
}

static void stop(nh_parser *parser)
{
    if (parser->script->doubt.kind == NH_NOTHING)
        parser->script->stopped = true;
    skip_statement(parser);
}

static void refuse_outer_names(nh_parser *parser)
{
    if (parser->script->call)
        nh_refuse(parser, parser->script->statement,
                  "a function that assigns global names is not evaluated");
    skip_statement(parser);
}

static void refuse_other_file(nh_parser *parser)
{
    nh_refuse(parser, parser->script->statement,
              "this runs text that is not in this file, which may change the system");
}

static const struct {
    const char *words;
    nh_syntax syntaxes;
    void (*run)(nh_parser *parser);
} commands[] = {
    {"from", NH_PYTHONS, import_names},
    {"import|pass|assert", NH_PYTHONS, skip_statement},
    {"import|using", NH_JULIA, skip_statement},
    {"clc|close|format|hold|grid|axis|figure|tic|toc|pkg|warning|more|whos", NH_MATLAB,
     skip_statement},
    {"LIB|export|keepring", NH_SINGULAR, skip_statement},
    {"local|option|options|description|uses", NH_MAPLE, skip_statement},
    {"syms", NH_MATLAB, declare_symbols},
    {"clear|clearvars", NH_MATLAB, forget_names},
    {"restart", NH_MAPLE | NH_M2, forget_names},
    {"del", NH_PYTHONS, forget_names},
    {"kill", NH_SINGULAR, forget_names},
    {"quit|exit|Quit|Exit", NH_SCRIPTS, stop},
    {"end", NH_M2, stop},
    {"global|nonlocal", NH_PYTHONS | NH_MAPLE | NH_MATLAB, refuse_outer_names},
    {"read|load|run", NH_MAPLE | NH_MATLAB, refuse_other_file},
};

static bool try_command(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    /* Output in Macaulay2, a package in Mathematica, and IPython's own commands. */
    if ((nh_in(parser, NH_M2 | NH_MATHEMATICA) && nh_at(parser, "<<") &&
         (nh_in(parser, NH_M2) || nh_line_has(parser, "`"))) ||
        (nh_in(parser, NH_PYTHONS) && nh_at_any(parser, "%matplotlib|%display|!pip"))) {
        skip_statement(parser);
        return true;
    }
    if (!nh_scan_word(parser))
        return false;
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (nh_in(parser, commands[i].syntaxes) && nh_is_among(parser->name, commands[i].words) &&
            !nh_find_binding(parser, parser->name) && !nh_at_any(parser, " =| :=")) {
            commands[i].run(parser);
            return true;
        }
    nh_go(parser, start);
    return false;
}

/* Points that stand alone, as a solver printed them. */
static bool try_points(nh_parser *parser)
{
    nh_reader *reader = parser->script->reader;
    const nh_place start = nh_here(parser);
    if (!nh_in(parser, NH_SINGULAR) && nh_read_array_heading(reader, nh_in(parser, NH_MATLAB)))
        return true;
    if (!nh_at_points(parser))
        return false;
    nh_skip_constructors(parser);
    nh_skip_group(parser, NULL);
    const nh_place end = nh_here(parser);
    const bool alone = nh_line_is_of(parser, ";:");
    nh_go(parser, alone ? end : start);
    if (alone)
        nh_add_stretch(reader, NH_STRETCH_PRINTED, start, end.offset);
    return alone;
}

/* The name under which the language keeps what it showed last. */
static const char *last_name(const nh_parser *parser)
{
    return nh_in(parser, NH_M2) ? "oo" : nh_in(parser, NH_JULIA | NH_MATLAB) ? "ans" : "%";
}

static void show(nh_parser *parser, nh_value value)
{
    nh_script *script = parser->script;
    const slong before = script->step_count;
    if (!script->declaring)
        nh_display(parser, value);
    if (value.kind == NH_NOTHING)
        return;
    nh_bind(parser, last_name(parser), value, false)->step =
        script->step_count > before               ? script->step_count
        : script->read_count > script->first_read ? script->reads[script->read_count - 1] + 1
                                                  : 0;
}

static nh_value run_expression(nh_parser *parser, bool shows)
{
    const nh_place start = nh_here(parser);
    if (shows && (nh_peek(parser, 0) == '+' ||
                  (nh_peek(parser, 0) == '-' && parser->script->after_assignment)))
        nh_refuse(parser, start,
                  "this line does not continue the one above; end that one with the sign");
    const bool prints = nh_at_word(parser, "print|println|printf|fprintf|disp|Print|plot|Plot|"
                                           "Plot3D|ContourPlot|implicitplot|implicit_plot");
    nh_value value = nh_parse_sequence(parser);
    /* Formats and options of output have more syntax than we know. */
    if (prints && parser->malformed && nh_forgive(parser)) {
        nh_go(parser, start);
        skip_statement(parser);
        value = NH_NO_VALUE;
    }
    if (shows)
        show(parser, value);
    return value;
}

static bool first_on_line(nh_parser *parser)
{
    slong back = -1;
    while (nh_is_one_of(nh_peek(parser, back), " \t"))
        back--;
    return nh_peek(parser, back) == '\n';
}

static void end_statement(nh_parser *parser)
{
    nh_skip_blanks(parser);
    if (!nh_at_statement_end(parser) && !nh_is_one_of(nh_peek(parser, 0), ")]}") &&
        !(nh_in(parser, NH_MAPLE) && first_on_line(parser)) &&
        !(nh_in(parser, NH_SINGULAR) && nh_peek(parser, 0) == '$'))
        nh_expected(parser, nh_in(parser, NH_SINGULAR)
                                ? "';'"
                                : "an operator, or the end of the statement");
}

static nh_value run_statement(nh_parser *parser, bool shows)
{
    nh_script *script = parser->script;
    nh_value value = NH_NO_VALUE;
    if (nh_in(parser, NH_JULIA) && nh_at_word(parser, "global") && script->call)
        refuse_outer_names(parser);
    if (nh_in(parser, NH_JULIA) && nh_accept_word(parser, "global|local|const"))
        nh_skip_blanks(parser);
    if (nh_try_control_statement(parser, &value) || (shows && try_points(parser)))
        return value;
    bool assigns = false;
    if (!try_command(parser) &&
        !(nh_in(parser, NH_SINGULAR) && nh_try_singular_statement(parser))) {
        assigns = nh_at_assignment(parser);
        value = assigns ? nh_run_assignment(parser) : run_expression(parser, shows);
    }
    if (assigns && shows && nh_in(parser, NH_SYMBOLIC | NH_M2 | NH_JULIA))
        nh_bind(parser, last_name(parser), value, false)->step = script->step_count;
    end_statement(parser);
    script->after_assignment = assigns && nh_peek(parser, 0) == '\n';
    return value;
}

nh_value nh_run_statements(nh_parser *parser, bool shows)
{
    nh_script *script = parser->script;
    const nh_place outer = script->statement;
    const slong first_read = script->first_read;
    nh_value last = NH_NO_VALUE;
    for (nh_skip_lines(parser);
         nh_peek(parser, 0) != NH_END && !nh_is_one_of(nh_peek(parser, 0), ")]}");
         nh_skip_lines(parser)) {
        if (nh_in(parser, NH_SINGULAR) && nh_peek(parser, 0) == '$')
            script->stopped = true;
        if (script->returning || script->stopped) {
            nh_skip_token(parser);
        } else if (nh_at_statement_end(parser)) {
            nh_advance(parser, 1);
        } else if (!shows) {
            last = run_statement(parser, false);
        } else if (!nh_accept_prompt(parser)) {
            nh_take_outputs(script->reader, nh_here(parser).line);
            nh_begin_statement(parser);
            last = script->last = run_statement(parser, true);
        }
    }
    script->statement = outer;
    script->first_read = first_read;
    return last;
}

static nh_value run_to_the_end(nh_parser *parser)
{
    const nh_value last = nh_run_statements(parser, !parser->script->call);
    if (nh_peek(parser, 0) != NH_END && !parser->script->stopped)
        nh_expected(parser, "a statement");
    return last;
}

nh_value nh_run_block(nh_parser *parser, nh_span block)
{
    const nh_visit visit = nh_visit_span(parser, block);
    parser->multiline = nh_in(parser, NH_SINGULAR | NH_MAPLE);
    const nh_value last = run_to_the_end(parser);
    nh_return(parser, &visit);
    return last;
}

void nh_run_script(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    parser->multiline =
        nh_in(parser, NH_SINGULAR) || (nh_in(parser, NH_MAPLE) && nh_text_has(parser, ";"));
    run_to_the_end(parser);
    parser->multiline = false;
}

static bool has_singular_statements(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    bool found = false;
    for (nh_skip_lines(parser); !found && nh_peek(parser, 0) != NH_END; nh_skip_lines(parser)) {
        nh_accept(parser, "> ");
        found = nh_at_any(parser, "ring|poly|LIB|int|proc") ||
                (nh_accept(parser, "ideal ") && nh_at_letter(parser, 0));
        nh_next_line(parser);
    }
    nh_go(parser, start);
    return found;
}

/* What a session printed is the system, if what was typed in it defines none. */
static void read_last_output(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_script *script = &reader->script;
    for (slong i = 0; i < script->step_count; i++) {
        const nh_extent extent = nh_extent_of(parser, &script->steps[i].value, 1);
        if (script->steps[i].value.kind != NH_UNKNOWN && !nh_is_variable(script->steps[i].value) &&
            script->steps[i].value.kind != NH_RING && extent >= NH_SOME_POLYNOMIAL)
            return;
    }
    if (script->output_count == 0 || !parser->scope->open || script->ring)
        return;
    const nh_visit visit = nh_visit_span(parser, script->outputs[script->output_count - 1].span);
    nh_text text = {0};
    for (int line = 1; line < nh_here(parser).line; line++)
        nh_text_add(&text, "\n");
    if (nh_in(parser, NH_M2))
        nh_flatten_m2_screen(&text, parser);
    for (; nh_peek(parser, 0) != NH_END; nh_advance(parser, 1))
        nh_text_printf(&text, "%c", nh_peek(parser, 0));
    nh_return(parser, &visit);
    /* The names that were typed stood for what was printed, and are no variables. */
    reader->script.step_count = reader->script.output_count = 0;
    nh_forget_names(parser);
    nh_turn_to_rewritten(reader, &text);
    parser->syntax = nh_in(parser, NH_M2) ? NH_M2 : NH_PLAIN;
    nh_read_plain(reader, false);
}

void nh_read_script(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    if (nh_in(parser, NH_SINGULAR) && !has_singular_statements(parser)) {
        nh_read_printed_ideal(reader);
        return;
    }
    if (nh_in(parser, NH_SINGULAR | NH_M2))
        nh_read_directives(reader);
    const nh_place start = nh_here(parser);
    const bool session = nh_open_session(reader);
    if (!session && nh_in(parser, NH_M2) && nh_is_m2_screen(parser))
        nh_turn_to_m2_output(reader);
    nh_read_native(reader);
    nh_take_outputs(reader, INT_MAX);
    if (session)
        read_last_output(reader);
    if (nh_in(parser, NH_M2) && parser->most_digits == 6)
        nh_note(reader, start,
                "Macaulay2 shows 6 digits of a coefficient, and these are read as exact; if they "
                "were rounded, give --coeff-tol 1e-5");
}
