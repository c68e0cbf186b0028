/* A pasted session: its banner, what was typed after its prompts, and what it printed. */
#include "read/script/run.h"

enum { MOST_SESSION_BYTES = 1 << 26 };

/* `prompts` are separated by |, and # stands for *number. */
static bool accept_prompt(nh_parser *parser, const char *prompts, slong *number)
{
    const nh_place start = nh_here(parser);
    for (const char *at = prompts; at && *at; at += *at == '|') {
        nh_skip_spaces(parser);
        for (; *at && *at != '|'; at++) {
            if (*at == '#' ? !nh_scan_count(parser, number) : nh_peek(parser, 0) != *at)
                break;
            nh_advance(parser, *at != '#');
        }
        /* Singular's > and . are followed by a space, and M2's i1 : is not i1 := */
        if ((!*at || *at == '|') && nh_peek(parser, 0) != '=' &&
            (!nh_in(parser, NH_SINGULAR) || nh_at_line_end(parser) || nh_peek(parser, 0) == ' ' ||
             at[-1] == '>'))
            return true;
        at += strcspn(at, "|");
        nh_go(parser, start);
    }
    return false;
}

static bool has_prompts(nh_parser *parser, const nh_language *language)
{
    const nh_place start = nh_here(parser);
    bool found = false;
    for (slong number; !found && nh_peek(parser, 0) != NH_END; nh_next_line(parser))
        found = accept_prompt(parser, language->prompts, &number) && !nh_line_is_of(parser, "");
    nh_go(parser, start);
    return found;
}

typedef struct {
    nh_parser *parser;
    const nh_language *language;
    nh_text typed;
    slong number;            /* of the last prompt */
    int width;               /* of that prompt */
    bool after_input;        /* the line above was typed */
    int last;                /* the last byte that was typed, outside comments */
    slong blocks;            /* that MATLAB is waiting to have ended */
    char name[NH_NAME_SIZE]; /* that the last input starts with */
} session;

static int last_byte_of_line(nh_parser *parser)
{
    int last = 0;
    for (slong ahead = 0; nh_peek(parser, ahead) != '\n' && nh_peek(parser, ahead) != NH_END;
         ahead++)
        last = nh_peek(parser, ahead) > ' ' ? nh_peek(parser, ahead) : last;
    return last;
}

/* Whether a line with no prompt was typed even so, as when several are pasted at once. */
static bool is_typed(const session *self)
{
    nh_parser *parser = self->parser;
    const nh_place start = nh_here(parser);
    const int last = last_byte_of_line(parser);
    if (last == 0)
        return false;
    if ((last == ';' && !nh_at(parser, " //") && !nh_at(parser, " ?")) ||
        (last == ':' && nh_in(parser, NH_MAPLE)) || self->blocks > 0 ||
        nh_at_any(parser, " @var| syms| import| using") ||
        nh_accept_keyword(parser) != NH_KEY_NONE) {
        nh_go(parser, start);
        return true;
    }
    if (nh_in(parser, NH_SINGULAR))
        return self->after_input && !nh_is_one_of(self->last, ";}");
    if (self->after_input && nh_in(parser, NH_JULIA | NH_M2) &&
        nh_past_spaces(parser, 0) >= self->width)
        return true;
    if (self->after_input && nh_in(parser, NH_MATHEMATICA) && !nh_at(parser, " Out[") &&
        !nh_line_has(parser, "::"))
        return true;
    /* An echo has the name that was just assigned, or one of the program's own. */
    nh_skip_spaces(parser);
    const bool assigns = !nh_in(parser, NH_MAPLE) && !nh_at(parser, "Out [") &&
                         nh_scan_word(parser) &&
                         !(nh_in(parser, NH_MATLAB) &&
                           (strcmp(parser->name, self->name) == 0 || nh_line_has(parser, "(sym") ||
                            nh_line_is_of(parser, "="))) &&
                         !nh_has_stem(parser->name, "o|oo|ans") &&
                         (nh_go(parser, start), nh_skip_spaces(parser), nh_at_assignment(parser));
    nh_forgive(parser);
    nh_go(parser, start);
    return assigns;
}

/* Copies a line, and those that its brackets and signs carry it over, less their prompts. */
static void copy_input(session *self)
{
    nh_parser *parser = self->parser;
    const nh_place start = nh_here(parser);
    nh_text_printf(&self->typed, "%*s", start.column - 1, "");
    nh_skip_blanks(parser);
    if (nh_scan_word(parser))
        memcpy(self->name, parser->name, sizeof self->name);
    if (nh_in(parser, NH_MATLAB) && nh_here(parser).offset > start.offset)
        self->blocks += nh_is_among(parser->name, "for|while|if") && !nh_line_has(parser, "end") ? 1
                        : self->blocks > 0 && strcmp(parser->name, "end") == 0 ? -1
                                                                               : 0;
    nh_go(parser, start);
    for (nh_skip_blanks(parser); !nh_at_line_end(parser); nh_skip_blanks(parser)) {
        nh_skip_token(parser);
        self->last = nh_peek(parser, -1);
        if (nh_is_one_of(self->last, "+-*,=") &&
            !nh_in(parser, NH_PYTHONS | NH_MATLAB | NH_SINGULAR))
            nh_skip_lines(parser);
    }
    const slong end = nh_here(parser).offset;
    nh_go(parser, start);
    for (slong unused; nh_here(parser).offset < end && nh_ok(parser);) {
        const char byte = (char)nh_peek(parser, 0);
        nh_text_add_bytes(&self->typed, &byte, 1);
        nh_advance(parser, 1);
        if (byte == '\n' && (accept_prompt(parser, self->language->continued, &unused) ||
                             accept_prompt(parser, self->language->prompts, &unused)))
            nh_text_printf(&self->typed, "%*s", nh_here(parser).column - 1, "");
    }
}

static void add_output(session *self, bool continues)
{
    nh_parser *parser = self->parser;
    nh_script *script = parser->script;
    const nh_place start = nh_here(parser);
    nh_cursor_end_line(&parser->cursor);
    if (!continues && nh_charge(parser, 1)) {
        NH_GROW(script->outputs, script->output_capacity, script->output_count + 1);
        script->outputs[script->output_count++] =
            (nh_output){nh_span_from(parser, start), self->number};
    } else if (script->output_count > 0) {
        script->outputs[script->output_count - 1].span.end = nh_here(parser).offset;
    }
}

bool nh_open_session(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    session self = {parser, nh_language_of(parser->syntax), .number = -1, .last = ';'};
    if (!has_prompts(parser, self.language))
        return false;
    if (parser->cursor.end > MOST_SESSION_BYTES)
        nh_refuse(parser, nh_here(parser), "a session is past the limit of %d bytes",
                  MOST_SESSION_BYTES);
    bool printing = true, points = false; /* a banner is no output */
    for (; nh_peek(parser, 0) != NH_END; nh_next_line(parser)) {
        const bool prompted = accept_prompt(parser, self.language->prompts, &self.number);
        self.width = prompted ? nh_here(parser).column - 1 : self.width;
        /* After a keyword of the native file, the lines are the user's. */
        const nh_place line = nh_here(parser);
        points = !prompted && (points || nh_accept_keyword(parser) >= NH_KEY_POINT);
        nh_go(parser, line);
        self.after_input =
            prompted || points ||
            (self.after_input && accept_prompt(parser, self.language->continued, &self.number)) ||
            is_typed(&self);
        if (self.after_input)
            copy_input(&self);
        else
            add_output(&self, printing);
        printing = !self.after_input;
        nh_text_add(&self.typed, "\n");
    }
    nh_turn_to_rewritten(reader, &self.typed);
    return true;
}

static void take_points(nh_reader *reader, bool solved)
{
    nh_parser *parser = &reader->parser;
    nh_skip_lines(parser);
    if (solved && nh_read_array_heading(reader, true))
        return;
    if (nh_accept_prompt(parser) && !solved)
        return;
    nh_skip_lines(parser);
    const nh_place start = nh_here(parser);
    if (solved && !(nh_scan_word(parser) && nh_accept(parser, " := ")))
        nh_go(parser, start);
    if (nh_at_points(parser) || (solved && nh_in(parser, NH_PYTHON) && nh_at_any(parser, "[(|{(")))
        nh_take_points(reader, true);
}

void nh_take_outputs(nh_reader *reader, int line)
{
    nh_parser *parser = &reader->parser;
    nh_script *script = &reader->script;
    for (; script->next_output < script->output_count && nh_ok(parser); script->next_output++) {
        const nh_output *output = &script->outputs[script->next_output];
        if (output->span.start.line > line)
            return;
        char name[24];
        snprintf(name, sizeof name, "%c%ld", nh_in(parser, NH_M2) ? 'o' : '%', output->number);
        if (output->number >= 0 && script->last.kind != NH_NOTHING)
            nh_bind(parser, name, script->last, false)->step = script->step_count;
        /* Other numbers are the answers to other questions. Macaulay2 shows too few digits. */
        const nh_extent extent = nh_extent_of(parser, &script->last, 1);
        if (nh_in(parser, NH_M2 | NH_SINGULAR) ||
            (extent != NH_SOLUTIONS &&
             (extent != NH_SOME_SYSTEM || script->last.kind == NH_UNKNOWN)))
            continue;
        const nh_visit visit = nh_visit_span(parser, output->span);
        parser->multiline = false;
        take_points(reader, extent == NH_SOLUTIONS);
        nh_forgive(parser);
        nh_return(parser, &visit);
    }
}
