#include "read/reading.h"

enum { MOST_NOTE_BYTES = 4000 };

void nh_turn_to(nh_reader *reader, nh_env *env, nh_source *source)
{
    nh_parser *parser = &reader->parser;
    const nh_parser before = *parser;
    source->next = reader->reading->sources;
    reader->reading->sources = source;
    nh_cursor_clear(&parser->cursor);
    nh_parser_init(parser, env, source, &reader->reading->scope, NH_PLAIN);
    parser->nodes = before.nodes;
    parser->effort = before.effort;
    parser->script = before.script;
    parser->store = &reader->script.store;
    reader->script.reader = reader;
}

void nh_turn_to_rewritten(nh_reader *reader, nh_text *text)
{
    nh_parser *parser = &reader->parser;
    const nh_syntax syntax = parser->syntax;
    nh_source *source = NULL;
    if (nh_ok(parser))
        parser->status = nh_source_from_bytes(&source, parser->env, nh_text_string(text),
                                              text->length, parser->cursor.source->name);
    if (nh_ok(parser))
        nh_turn_to(reader, parser->env, source);
    parser->syntax = syntax;
    nh_text_clear(text);
}

void nh_reader_clear(nh_reader *reader)
{
    nh_script_clear(&reader->script);
    nh_text_clear(&reader->origin);
}

void nh_note(nh_reader *reader, nh_place place, const char *format, ...)
{
    nh_text *notes = &reader->reading->notes;
    if (notes->length > MOST_NOTE_BYTES)
        return;
    nh_text_printf(notes, "%s:%d:%d: note: ", reader->parser.cursor.source->name, place.line,
                   place.column);
    va_list arguments;
    va_start(arguments, format);
    nh_text_vprintf(notes, format, arguments);
    va_end(arguments);
    nh_text_add(notes, "\n");
}

nh_stretch *nh_add_stretch(nh_reader *reader, nh_stretch_kind kind, nh_place start, slong end)
{
    nh_reading *reading = reader->reading;
    nh_charge(&reader->parser, 1);
    NH_GROW(reading->stretches, reading->stretch_capacity, reading->stretch_count + 1);
    nh_stretch *stretch = &reading->stretches[reading->stretch_count++];
    const nh_syntax syntax = nh_in(&reader->parser, NH_GENERAL) ? NH_PLAIN : reader->parser.syntax;
    *stretch = (nh_stretch){reader->parser.cursor.source, kind, syntax, start, end, -1};
    return stretch;
}

static void declare(nh_parser *parser, bool parameters)
{
    const nh_value names = nh_scan_variables(parser);
    for (slong i = 0; i < nh_count(names); i++) {
        const nh_object *name = nh_item(names, i).object;
        const bool open = parser->scope->open;
        nh_symbol *symbol = nh_declare_variable(parser, name->text, name->span.start, false);
        if (symbol && parameters) {
            symbol->parameter = true;
            parser->scope->open = open;
        }
    }
}

void nh_declare_list(nh_reader *reader)
{
    declare(&reader->parser, false);
}

void nh_declare_parameters(nh_reader *reader)
{
    declare(&reader->parser, true);
}

nh_symbol *nh_define(nh_reader *reader, const char *name, nh_expr *value, nh_place place)
{
    nh_parser *parser = &reader->parser;
    nh_symbol *symbol = nh_scope_find(parser->scope, name);
    if (symbol && symbol->setting) {
        symbol->parameter = true;
        if (value)
            nh_note(reader, place, "--set replaces this value of '%s'", name);
    } else if (symbol && symbol->parameter && value && !value->polynomial) {
        symbol->setting = value;
        return NULL;
    } else if (symbol && symbol->kind == NH_SYMBOL_VARIABLE) {
        nh_refuse(parser, place, "'%s' is a variable, so it cannot be given a value", name);
    } else if (nh_charge(parser, 2)) {
        symbol = nh_scope_define(parser->scope, name, NH_SYMBOL_VALUE);
        symbol->value = value;
        return symbol;
    }
    nh_expr_free(value);
    return NULL;
}

void nh_add_equation(nh_reader *reader, nh_expr *polynomial)
{
    nh_parser *parser = &reader->parser;
    if (reader->system.kind == NH_NOTHING)
        reader->system = nh_new_value(parser, NH_LIST);
    nh_push(parser, reader->system, nh_keep(parser, polynomial));
}
