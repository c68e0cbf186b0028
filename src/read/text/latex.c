/* LaTeX's formulas, as papers print them. Each letter is a name of its own, so xy is a product. */
#include "read/text/layouts.h"

#define DISPLAYS                                                                                   \
    "equation|align|aligned|alignat|gather|gathered|eqnarray|multline|displaymath|split|cases|"    \
    "dcases|array|flalign"
#define INVISIBLE                                                                                  \
    "left|right|big|Big|bigg|Bigg|bigl|bigr|Bigl|Bigr|biggl|biggr|displaystyle|textstyle|"         \
    "nonumber|notag"
#define FUNCTIONS "sin|cos|tan|cot|sec|csc|exp|log|ln|sinh|cosh|tanh|coth|arcsin|arccos|arctan"
#define GREEK                                                                                      \
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|omicron|pi|rho|"     \
    "varsigma|sigma|tau|upsilon|phi|chi|psi|omega"

typedef struct {
    nh_parser *parser;
    nh_text *text;
    nh_text ring;  /* its variables, if a formula names it */
    int line;      /* of the source, that the text has reached */
    bool operand;  /* one has just ended */
    bool open;     /* a formula has begun */
    bool relation; /* and has its = */
    int depth;
    uint64_t slashed; /* a bit for each depth whose last operator was a / */
} translation;

static void catch_up(translation *self)
{
    for (; self->line < nh_here(self->parser).line; self->line++)
        nh_text_add(self->text, self->open ? " \\\n" : "\n");
}

static void put(translation *self, const char *text, bool starts_operand, bool ends_operand)
{
    catch_up(self);
    /* x/yz is left for the parser to question. */
    const uint64_t bit = UINT64_C(1) << FLINT_MIN(self->depth, 63);
    if (self->operand && starts_operand)
        nh_text_add(self->text, self->slashed & bit ? " " : "*");
    if (nh_is_one_of(text[0], "+-*="))
        self->slashed &= ~bit;
    nh_text_add(self->text, text);
    self->operand = ends_operand;
    self->open = true;
}

static void separate(translation *self)
{
    if (self->open && (self->operand || self->depth == 0))
        nh_text_add(self->text, ", ");
    self->operand = false;
    self->open = self->depth > 0;
    self->relation = false;
}

/* The letters after a backslash, into parser->name. */
static bool scan_command(nh_parser *parser)
{
    if (nh_peek(parser, 0) != '\\' || !nh_is_ascii_letter(nh_peek(parser, 1)))
        return false;
    int length = 0;
    for (nh_advance(parser, 1); length < 30 && nh_is_ascii_letter(nh_peek(parser, 0));
         nh_advance(parser, 1))
        parser->name[length++] = (char)nh_peek(parser, 0);
    parser->name[length] = '\0';
    return true;
}

static bool accept_command(nh_parser *parser, const char *names)
{
    const nh_place start = nh_here(parser);
    if (scan_command(parser) && nh_is_among(parser->name, names))
        return true;
    nh_go(parser, start);
    return false;
}

/* Also what only makes room, or numbers a line. */
static void skip_space(nh_parser *parser)
{
    for (nh_skip_lines(parser);; nh_skip_lines(parser)) {
        if (accept_command(parser, "label|tag|hspace|vspace|phantom")) {
            nh_accept(parser, "*");
            nh_skip_group(parser, NULL);
        } else if (accept_command(parser, INVISIBLE)) {
            nh_accept(parser, ".");
        } else if (nh_peek(parser, 0) == '\\' && nh_is_one_of(nh_peek(parser, 1), ",;:! ")) {
            nh_advance(parser, 2);
        } else if (!nh_accept(parser, "~")) {
            return;
        }
    }
}

static void translate_token(translation *self);

/* A group, or one token, in brackets. */
static void translate_argument(translation *self)
{
    nh_parser *parser = self->parser;
    skip_space(parser);
    if (nh_peek(parser, 0) == '{') {
        translate_token(self);
        return;
    }
    put(self, "(", true, false);
    if (nh_is_digit(nh_peek(parser, 0)) || nh_is_ascii_letter(nh_peek(parser, 0))) {
        put(self, (char[2]){(char)nh_peek(parser, 0)}, true, true);
        nh_advance(parser, 1);
    } else {
        translate_token(self);
    }
    put(self, ")", false, true);
}

static void translate_exponent(translation *self)
{
    nh_parser *parser = self->parser;
    if (nh_is_digit(nh_peek(parser, 0)) && nh_is_digit(nh_peek(parser, 1)))
        nh_refuse(parser, nh_here(parser),
                  "LaTeX raises only the first of these digits; add braces");
    put(self, "^", false, false);
    translate_argument(self);
}

static void add_subscript(nh_text *name, nh_parser *parser)
{
    const bool braces = nh_accept(parser, "{ ");
    nh_text index = {0};
    do {
        const int byte = nh_peek(parser, 0);
        if (!nh_is_digit(byte) && !nh_is_ascii_letter(byte) && byte != ',')
            nh_expected(parser, "a subscript of digits or letters");
        nh_text_printf(&index, "%c", byte);
        nh_advance(parser, 1);
    } while (braces && nh_ok(parser) && (nh_skip_spaces(parser), !nh_accept(parser, "}")));
    if (nh_is_digit(nh_peek(parser, 0)) && !braces)
        nh_refuse(parser, nh_here(parser),
                  "LaTeX lowers only the first of these digits; add braces");
    nh_text_printf(name, strchr(index.data, ',') ? "_(%s)" : "_%s", index.data);
    nh_text_clear(&index);
}

/* Whether the name that was just read is being defined, as in f(x, y) = or I =. */
static bool at_definition(translation *self, const char *name)
{
    nh_parser *parser = self->parser;
    const nh_place start = nh_here(parser);
    skip_space(parser);
    const bool arguments = nh_peek(parser, 0) == '(' && nh_skip_group(parser, NULL);
    skip_space(parser);
    nh_accept(parser, "& ");
    const bool found = !self->open &&
                       nh_is_one_of(name[0], arguments || name[1] ? "fghpqFGHPQ" : "fghFGHIJ") &&
                       (nh_at_any(parser, "=|:=") || accept_command(parser, "coloneqq"));
    nh_go(parser, start);
    return found;
}

static void translate_name(translation *self, const char *letter)
{
    nh_parser *parser = self->parser;
    nh_text name = {0};
    nh_text_add(&name, letter);
    const nh_place after = nh_here(parser);
    const bool raised = nh_accept(parser, "^");
    const nh_place exponent = nh_here(parser);
    if (raised && nh_peek(parser, 0) == '{')
        nh_skip_group(parser, NULL);
    else
        nh_advance(parser, raised);
    const bool lowered = nh_accept(parser, "_");
    if (lowered)
        add_subscript(&name, parser);
    else
        nh_go(parser, after);
    if (!raised && !lowered && nh_is_digit(nh_peek(parser, 0)))
        nh_refuse(parser, nh_here(parser),
                  "this digit may be an index or an exponent; write _ or ^");
    const bool defined = !raised && at_definition(self, name.data);
    const bool euler = raised && strcmp(name.data, "e") == 0 &&
                       !nh_is_digit(nh_peek(parser, 1 + nh_at(parser, "^{")));
    if (!defined && nh_peek(parser, 0) == '(' && nh_is_one_of(letter[0], "fghFGH"))
        nh_refuse(parser, after, "the function '%s' is not evaluated; write it out", name.data);
    put(self, euler ? "exp(1)" : name.data, true, !defined);
    if (raised && lowered) {
        const nh_place end = nh_here(parser);
        nh_go(parser, exponent);
        translate_exponent(self);
        nh_go(parser, end);
    }
    nh_text_clear(&name);
}

static void translate_call(translation *self, const char *name)
{
    nh_parser *parser = self->parser;
    put(self, name, true, false);
    skip_space(parser);
    const nh_place place = nh_here(parser);
    if (nh_is_one_of(nh_peek(parser, 0), "({")) {
        translate_token(self);
        return;
    }
    put(self, "(", false, false);
    const bool named = nh_at_letter(parser, 0) || nh_peek(parser, 0) == '\\';
    if (named)
        translate_token(self);
    skip_space(parser);
    const nh_place next = nh_here(parser);
    if (!named || nh_at_letter(parser, 0) || nh_is_one_of(nh_peek(parser, 0), "^/") ||
        accept_command(parser, GREEK))
        nh_refuse(parser, place,
                  "it is not plain where this function's argument ends; add brackets");
    nh_go(parser, next);
    put(self, ")", false, true);
}

/* \sin^2 x is the square of the sine. \sin^{-1} x has two meanings, and is refused. */
static void translate_function(translation *self, const char *name)
{
    nh_parser *parser = self->parser;
    const slong digit = nh_at(parser, "^{") ? 2 : 1;
    const bool raised = nh_peek(parser, 0) == '^' && nh_is_digit(nh_peek(parser, digit)) &&
                        (digit == 1 || nh_peek(parser, 3) == '}');
    const char power[] = {'^', (char)nh_peek(parser, digit), '\0'};
    nh_advance(parser, raised ? 2 * digit : 0);
    translate_call(self, name);
    if (raised)
        put(self, power, false, true);
}

static void translate_until(translation *self, const char *opening, const char *closers,
                            const char *closing)
{
    nh_parser *parser = self->parser;
    const nh_place start = nh_here(parser);
    put(self, opening, true, false);
    self->depth++;
    for (skip_space(parser); nh_ok(parser) && !nh_accept_any(parser, closers); skip_space(parser)) {
        if (nh_peek(parser, 0) == NH_END)
            nh_refuse(parser, start, "this bracket is never closed");
        translate_token(self);
    }
    self->depth--;
    put(self, closing, false, true);
}

/* \subset \mathbb{C}[x, y, z] names the variables. */
static void translate_ring(translation *self)
{
    nh_parser *parser = self->parser;
    translation ring = {parser, &self->ring, .line = INT_MAX};
    while (nh_peek(parser, 0) != NH_END && !nh_is_one_of(nh_peek(parser, 0), "$=") &&
           !nh_at_any(parser, "[|\\{"))
        nh_advance(parser, 1);
    if (self->ring.length > 0 || !nh_accept_any(parser, "[[|[|\\{"))
        nh_refuse(parser, nh_here(parser), "expected one ring, with its variables in brackets");
    translate_until(&ring, "", "]]|]|\\}", "");
}

static void translate_root(translation *self)
{
    nh_parser *parser = self->parser;
    slong degree = 2;
    if (nh_accept(parser, "[") && !(nh_scan_count(parser, &degree) && nh_accept(parser, "]")))
        nh_expected(parser, "the root's degree");
    char closing[32];
    snprintf(closing, sizeof closing, "^(1/%ld))", degree);
    put(self, degree == 2 ? "sqrt" : "(", true, false);
    translate_argument(self);
    put(self, degree == 2 ? "" : closing, false, true);
}

static void translate_greek(translation *self, const char *name)
{
    int number = 0;
    for (const char *at = GREEK;
         strncmp(at, name, strlen(name)) != 0 || nh_is_ascii_letter(at[strlen(name)]); number++)
        at = strchr(at, '|') + 1;
    const int code = 0x3B1 + number;
    translate_name(self, (char[3]){(char)(0xC0 | code >> 6), (char)(0x80 | (code & 0x3F))});
}

static void translate_command(translation *self, nh_place place)
{
    nh_parser *parser = self->parser;
    char name[32];
    snprintf(name, sizeof name, "%.31s", parser->name);
    const char *plain = strncmp(name, "var", 3) == 0 ? name + 3 : name;
    if (nh_is_among(name, "frac|dfrac|tfrac")) {
        if (nh_is_digit(nh_peek(parser, place.offset - nh_here(parser).offset - 1)) &&
            self->operand)
            nh_refuse(parser, place, "this may be a product or a mixed number; write \\cdot or +");
        put(self, "(", true, false);
        translate_argument(self);
        put(self, "/", false, false);
        translate_argument(self);
        put(self, ")", false, true);
    } else if (nh_is_among(name, "cdot|times|ast|coloneqq")) {
        put(self, name[1] == 'o' ? " = " : "*", false, false);
    } else if (strcmp(name, "sqrt") == 0) {
        translate_root(self);
    } else if (strcmp(name, "langle") == 0) {
        translate_until(self, "[", "\\rangle", "]");
    } else if (nh_is_among(name, FUNCTIONS)) {
        translate_function(self, name);
    } else if (nh_is_among(plain, GREEK)) {
        translate_greek(self, plain);
    } else if (nh_is_among(name, "subset|subseteq|in") && self->depth == 0) {
        translate_ring(self);
    } else if (nh_is_among(name, "quad|qquad")) {
        skip_space(parser);
        if (self->operand && !nh_is_one_of(nh_peek(parser, 0), "+-=,&.") &&
            !nh_at_any(parser, "\\\\|\\quad|\\qquad"))
            separate(self);
    } else if (nh_is_among(name, "mathrm|text|textrm|mbox|mathbf") &&
               nh_accept_any(parser, "{ and }|{ , }")) {
        separate(self);
    } else if (nh_is_among(name, "mathrm|text|mathbf") && nh_accept_any(parser, "{i}|{e}")) {
        put(self, nh_peek(parser, -2) == 'i' ? "I" : "exp(1)", true, true);
    } else {
        nh_refuse(parser, place,
                  nh_is_among(name, "dots|ldots|cdots|vdots")
                      ? "\\%s leaves terms out; write them all"
                  : nh_is_among(name, "le|leq|ge|geq|ne|neq")
                      ? "\\%s makes an inequality, and those are not supported"
                      : "\\%s is not read; write the polynomial out",
                  name);
    }
}

static bool row_has_relation(nh_parser *parser)
{
    slong ahead = 0;
    for (int byte; (byte = nh_peek(parser, ahead)) != NH_END && byte != '=' && byte != '$' &&
                   !(byte == '\\' && nh_peek(parser, ahead + 1) == '\\');)
        ahead++;
    return nh_spend(parser, ahead) && nh_peek(parser, ahead) == '=';
}

/* A row that starts with a sign may go on from the one above. */
static void start_row(translation *self)
{
    nh_parser *parser = self->parser;
    if (nh_peek(parser, 0) == '[')
        nh_skip_group(parser, NULL);
    do
        skip_space(parser);
    while (nh_accept_any(parser, "&|{}") || accept_command(parser, "quad|qquad"));
    if (!self->operand || nh_is_one_of(nh_peek(parser, 0), "+=") ||
        nh_at_any(parser, "\\cdot|\\times"))
        return;
    if (nh_peek(parser, 0) == '-' && self->relation && !row_has_relation(parser))
        return;
    if (nh_peek(parser, 0) == '-' && !self->relation)
        nh_refuse(parser, nh_here(parser),
                  "this row may continue the one above or start a new polynomial; end that one "
                  "with the sign, or with a comma");
    separate(self);
}

/* \begin or \end, with the name of the environment in parser->name. */
static int accept_environment(nh_parser *parser)
{
    const int kind = nh_accept_any(parser, "\\begin { |\\end { ");
    if (kind && nh_scan_word(parser)) {
        nh_accept(parser, "*");
        nh_expect(parser, "}");
    }
    if (kind == 1 && nh_is_among(parser->name, "array|alignat") && nh_at(parser, "{"))
        nh_skip_group(parser, NULL);
    return kind;
}

static void translate_token(translation *self)
{
    nh_parser *parser = self->parser;
    const nh_place place = nh_here(parser);
    int length;
    const int byte = nh_peek_character(parser, 0, &length);
    char token[8] = "";
    for (int i = 0; i < length; i++)
        token[i] = (char)nh_peek(parser, i);
    if (!nh_enter(parser) || nh_accept(parser, "{}")) {
    } else if (nh_accept(parser, "\\\\")) {
        start_row(self);
    } else if (accept_environment(parser)) {
        if (!nh_is_among(parser->name, DISPLAYS))
            nh_refuse(parser, place, "the environment %s is not read; write the polynomials out",
                      parser->name);
    } else if (nh_accept(parser, "\\{")) {
        skip_space(parser);
        if (!nh_at(parser, "\\begin"))
            translate_until(self, "[", "\\}", "]");
    } else if (scan_command(parser) || (nh_at_word(parser, FUNCTIONS) && nh_scan_word(parser))) {
        translate_command(self, place);
    } else if (nh_at_number(parser)) {
        if (self->operand && nh_is_digit(self->text->data[self->text->length - 1]) &&
            self->text->length > 1 && nh_peek(parser, -1) != '}' &&
            !nh_is_one_of(self->text->data[self->text->length - 2], "_"))
            nh_refuse(parser, place,
                      "these digits may be one number or two; remove the space, or write \\cdot");
        for (bool first = true; nh_at_number(parser); first = false, nh_advance(parser, 1))
            put(self, (char[2]){(char)nh_peek(parser, 0)}, first, true);
    } else {
        const bool letter = nh_at_letter(parser, 0);
        nh_advance(parser, length);
        if (letter) {
            translate_name(self, token);
        } else if (nh_is_one_of(byte, "({[")) {
            translate_until(self, "(", byte == '(' ? ")" : byte == '{' ? "}" : "]", ")");
        } else if (byte == '^') {
            translate_exponent(self);
        } else if (nh_is_one_of(byte, ",;.")) {
            if (byte == ',' && nh_is_digit(nh_peek(parser, -2)) &&
                nh_is_digit(nh_peek(parser, 0)) && nh_peek(parser, -3) != '^')
                nh_refuse(
                    parser, place,
                    "this may be a decimal comma; write a decimal point, or a space after it");
            separate(self);
        } else if (byte == '&') {
            skip_space(parser);
            if (self->operand && self->relation &&
                (nh_at_letter(parser, 0) || nh_at_number(parser)))
                separate(self);
        } else if (byte == '=' && self->relation && self->depth == 0 && !nh_at(parser, " 0")) {
            nh_refuse(parser, place,
                      "a chain of equations is read only if it ends with 0; write each on its own");
        } else if (nh_is_one_of(byte, "+-*/=") || (byte == ':' && nh_peek(parser, 0) == '=')) {
            self->relation |= byte == '=';
            put(self, token, false, false);
            self->slashed |= (uint64_t)(byte == '/') << FLINT_MIN(self->depth, 63);
        } else {
            nh_go(parser, place);
            nh_expected(parser, "a polynomial");
        }
    }
    nh_leave(parser);
}

typedef enum { NO_FORMULA, INLINE, DISPLAY } formula_kind;

/* Takes what opens a formula, and sets what will close it. */
static formula_kind accept_opening(nh_parser *parser, char *closer, size_t size)
{
    static const char *const closers[] = {"$$", "\\]", "$", "\\)"};
    const nh_place start = nh_here(parser);
    const int sign = nh_accept_any(parser, "$$|\\[|$|\\(");
    if (sign) {
        snprintf(closer, size, "%s", closers[sign - 1]);
        return sign <= 2 ? DISPLAY : INLINE;
    }
    if (accept_environment(parser) == 1 && nh_is_among(parser->name, DISPLAYS)) {
        snprintf(closer, size, "\\end{%.20s}|\\end{%.20s*}", parser->name, parser->name);
        return DISPLAY;
    }
    nh_go(parser, start);
    return NO_FORMULA;
}

/* Translates the formulas of these kinds, and returns the kinds that there are. Sets *prose to the
 * first word between them. */
static unsigned pass(translation *self, unsigned wanted, nh_place *prose)
{
    nh_parser *parser = self->parser;
    unsigned kinds = 0;
    for (nh_skip_lines(parser); nh_peek(parser, 0) != NH_END; nh_skip_lines(parser)) {
        const nh_place place = nh_here(parser);
        char closer[64];
        const formula_kind kind = accept_opening(parser, closer, sizeof closer);
        kinds |= kind;
        if (kind == NO_FORMULA) {
            if (scan_command(parser)) {
                while (nh_is_one_of(nh_peek(parser, 0), "[{"))
                    nh_skip_group(parser, NULL);
            } else if (!nh_accept_word(parser, "and")) {
                if (prose->line == 0 && !nh_is_one_of(nh_peek(parser, 0), ",.;\\~"))
                    *prose = place;
                nh_advance(parser, 1 + (nh_peek(parser, 0) == '\\'));
            }
            continue;
        }
        for (skip_space(parser); nh_ok(parser) && !nh_accept_any(parser, closer);
             skip_space(parser)) {
            if (nh_peek(parser, 0) == NH_END)
                nh_refuse(parser, place, "this formula is never closed");
            if (kind & wanted)
                translate_token(self);
            else
                nh_advance(parser, 1);
        }
        separate(self);
    }
    return kinds;
}

void nh_translate_latex(nh_text *text, nh_parser *parser)
{
    translation self = {parser, text, .line = 1};
    const nh_place start = nh_here(parser);
    nh_place prose = {0};
    /* A formula that starts with its own environment, as \left\{ \begin{array} does, has no marks.
     */
    skip_space(parser);
    const bool bare = nh_at(parser, "\\{");
    const unsigned kinds = bare ? 0 : pass(&self, 0, &prose);
    nh_go(parser, start);
    if (kinds == INLINE && prose.line != 0)
        nh_refuse(parser, prose,
                  "among words, only displayed formulas are read; keep the equations alone");
    if (kinds != 0)
        pass(&self, prose.line != 0 ? DISPLAY : INLINE | DISPLAY, &prose);
    for (int line = 1; skip_space(parser), nh_peek(parser, 0) != NH_END;
         line = nh_here(parser).line) {
        if (nh_here(parser).line > line)
            start_row(&self);
        if (nh_peek(parser, 0) != NH_END)
            translate_token(&self);
    }
    separate(&self);
    if (self.ring.length > 0)
        nh_text_printf(text, "\nvariables: %s\n", self.ring.data);
    nh_text_clear(&self.ring);
}
