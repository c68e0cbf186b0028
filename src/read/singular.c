/* Singular's declarations. Commands that only print or compute are passed over. */
#include "read/reading.h"

#define CONTROL_FLOW "for|while|if|else|proc|static|execute|break|continue|return"
#define OTHER_TYPES "list|intvec|intmat|bigintmat|matrix|vector|module|string|resolution|link|map"
#define SAME_IDEAL "std|groebner|slimgb|stdfglm|interred|simplify"

typedef struct {
    nh_reader *reader;
    nh_parser *parser;
    char parameter[NH_MAX_NAME_BYTES + 8]; /* of the ring, until its minpoly comes */
    nh_place parameter_place;
} script;

static void skip_to_end(nh_parser *parser)
{
    for (nh_skip_blanks(parser); nh_peek(parser, 0) != NH_END && nh_peek(parser, 0) != ';';
         nh_skip_blanks(parser)) {
        if (nh_peek(parser, 0) == '"')
            nh_skip_string(parser);
        else
            nh_advance(parser, 1);
    }
}

static bool accept_after_blanks(nh_parser *parser, const char *text)
{
    nh_skip_blanks(parser);
    const bool found = nh_accept(parser, text);
    nh_skip_blanks(parser);
    return found;
}

/* Singular computes whole numbers in 32 bits, and rounds their quotients down. Where that changes
 * the value, neither its reading nor the usual one can be assumed. Returns whether `expr` is such
 * an int. Named polynomials were checked when they were defined. */
static bool check_ints(nh_parser *parser, const nh_expr *expr)
{
    if (expr->kind == NH_EXPR_NUMBER)
        return fmpz_bits(fmpq_numref(expr->value)) <= 31;
    if (expr->references > 1 || expr->count == 0 || expr->kind == NH_EXPR_ROOT)
        return false;
    slong leading = 0;
    for (slong i = 0; i < expr->count; i++)
        leading += check_ints(parser, expr->arguments[i]) && leading == i;
    if (expr->kind == NH_EXPR_NEGATE || expr->kind == NH_EXPR_INVERT)
        return leading == 1;
    fmpq_poly_t value;
    fmpq_poly_init(value);
    nh_expr start = {.kind = expr->kind, .arguments = expr->arguments};
    for (start.count = 2; start.count <= FLINT_MIN(leading, 64) && nh_ok(parser); start.count++) {
        if (!nh_expr_get_fmpq_poly(value, &start) ||
            (value->length && fmpz_is_one(value->den) && fmpz_bits(value->coeffs) > 31))
            nh_refuse_at(parser, expr,
                         "Singular's int overflows or fails here; write number(2)^40 "
                         "for 2^40, or write the value out");
        else if (!fmpz_is_one(value->den))
            nh_refuse_at(parser, expr,
                         "Singular rounds this quotient of ints down; write a "
                         "fraction with no space or bracket, as in 1/2");
    }
    fmpq_poly_clear(value);
    return leading == expr->count && leading > 1;
}

static void read_floating_field(script *text, bool complex)
{
    nh_parser *parser = text->parser;
    const nh_place place = nh_here(parser);
    slong digits;
    bool named = false;
    while (!named && parser->brackets > 0 && accept_after_blanks(parser, ","))
        if (!nh_scan_count(parser, &digits) && !(named = nh_scan_word(parser)))
            nh_expected(parser, "a number of digits");
    if (complex)
        nh_define(text->reader, named ? parser->name : "i", NH_SYMBOL_VALUE,
                  nh_node(parser, NH_EXPR_IMAGINARY, place), place);
}

static void read_field(script *text)
{
    nh_parser *parser = text->parser;
    const bool enclosed = nh_peek(parser, 0) == '(';
    const nh_bracket bracket = enclosed ? nh_open(parser) : (nh_bracket){0};
    nh_skip_blanks(parser);
    const nh_place place = nh_here(parser);
    const int kind = nh_accept_any(parser, "real|complex|0|QQ");
    if (kind == 1 || kind == 2) {
        read_floating_field(text, kind == 2);
    } else if (kind == 0) {
        nh_refuse(parser, place,
                  nh_at_number(parser) || nh_at(parser, "ZZ /")
                      ? "this ring has positive characteristic; only characteristic 0 is supported"
                      : "this coefficient ring is not supported; use 0, real or complex");
    } else if (enclosed && accept_after_blanks(parser, ",")) {
        text->parameter_place = nh_here(parser);
        if (!nh_scan_word(parser) || !nh_at(parser, " )"))
            nh_refuse(parser, text->parameter_place,
                      "rings with parameters are not supported, but for one with a minpoly");
        memcpy(text->parameter, parser->name, sizeof text->parameter);
    }
    if (enclosed)
        nh_close(parser, bracket);
}

static void read_ring(script *text, nh_place place)
{
    nh_parser *parser = text->parser;
    if (text->reader->has_ring)
        nh_refuse(parser, place, "this is a second ring, and only one is supported");
    text->reader->has_ring = true;
    if (!nh_scan_word(parser))
        nh_expected(parser, "the ring's name");
    if (!accept_after_blanks(parser, "="))
        nh_refuse(parser, place,
                  "a ring with no definition has positive characteristic 32003; "
                  "write ring r = 0,(x,y,z),ds;");
    read_field(text);
    nh_skip_blanks(parser);
    if (nh_peek(parser, 0) != '[' && nh_expect(parser, ","))
        nh_skip_blanks(parser);
    if (nh_is_one_of(nh_peek(parser, 0), "(["))
        nh_declare_list(text->reader);
    else
        nh_declare_item(text->reader);
    if (accept_after_blanks(parser, ",")) { /* the order, which the local structure ignores */
        nh_scan_word(parser);
        if (nh_peek(parser, 0) == '(')
            nh_skip_group(parser, NULL);
    }
}

static void check_parameter(script *text)
{
    if (text->parameter[0])
        nh_refuse(text->parser, text->parameter_place,
                  "the parameter '%s' has no minpoly, and parameters are not supported; give it "
                  "a value",
                  text->parameter);
}

static nh_expr *read_polynomial(script *text)
{
    check_parameter(text);
    nh_expr *polynomial = nh_parse_expression(text->parser);
    if (polynomial)
        check_ints(text->parser, polynomial);
    return polynomial;
}

static bool at_unknown_call(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const bool call = !nh_at_list(parser) && nh_scan_name(parser) && nh_at(parser, " (") &&
                      !nh_scope_find(parser->scope, parser->name) && !nh_is_function(parser->name);
    nh_go(parser, start);
    return call;
}

static void read_generators(script *text, const char *name, nh_place place)
{
    nh_parser *parser = text->parser;
    nh_expr_list list = {0};
    check_parameter(text);
    do {
        int calls = 0;
        slong option;
        for (; nh_at_any(parser, SAME_IDEAL) && at_unknown_call(parser); calls++) {
            nh_scan_word(parser);
            accept_after_blanks(parser, "(");
        }
        nh_parse_list_or_equation(&list, text->reader);
        for (; calls > 0; calls--) {
            if (accept_after_blanks(parser, ","))
                nh_scan_count(parser, &option);
            nh_expect(parser, ")");
        }
    } while (accept_after_blanks(parser, ",") && nh_peek(parser, 0) != ';');
    for (slong i = 0; i < list.count; i++)
        check_ints(parser, list.items[i]);
    nh_offer_list(text->reader, name, &list, place);
}

/* `type` is NULL for an assignment to a name that exists. */
static void read_value(script *text, const char *type, const char *name, nh_place place)
{
    nh_parser *parser = text->parser;
    nh_reader *reader = text->reader;
    const nh_symbol *old = nh_scope_find(parser->scope, name);
    const bool ideal = type ? strcmp(type, "ideal") == 0 : old && old->kind == NH_SYMBOL_LIST;
    const bool integer = type ? strcmp(type, "int") == 0 : old && old->integer;
    if (ideal || nh_at_list(parser)) {
        read_generators(text, name, place);
    } else if (at_unknown_call(parser)) {
        nh_define_opaque(reader, name, place);
        skip_to_end(parser);
    } else {
        nh_expr *value = read_polynomial(text);
        if (value && !integer) /* from here on it is no int */
            value = nh_unary(parser, NH_EXPR_PRODUCT, place, value);
        nh_symbol *symbol = nh_define(reader, name, NH_SYMBOL_VALUE, value, place);
        if (symbol)
            symbol->integer = integer;
        if (symbol && value->polynomial)
            nh_add_entry(reader, nh_expr_share(value), symbol);
    }
}

static void read_declaration(script *text, const char *type)
{
    nh_parser *parser = text->parser;
    char name[sizeof parser->name];
    do {
        const nh_place place = nh_here(parser);
        if (!nh_scan_name(parser)) {
            nh_expected(parser, "a name");
            return;
        }
        memcpy(name, parser->name, sizeof name);
        if (nh_is_among(type, OTHER_TYPES)) {
            nh_define_opaque(text->reader, name, place);
            skip_to_end(parser);
        } else if (accept_after_blanks(parser, "=")) {
            read_value(text, type, name, place);
        } else {
            nh_define(text->reader, name, strcmp(type, "ideal") ? NH_SYMBOL_VALUE : NH_SYMBOL_LIST,
                      NULL, place);
        }
    } while (accept_after_blanks(parser, ","));
}

/* I[3] = f; */
static void assign_generator(script *text, nh_symbol *ideal, nh_place place)
{
    nh_parser *parser = text->parser;
    slong index = 0;
    if (!nh_accept(parser, " [ ") || !nh_scan_count(parser, &index) || !nh_accept(parser, " ] =")) {
        if (nh_line_has(parser, "] ="))
            nh_refuse(parser, place, "an index must be a whole number; write it out");
        skip_to_end(parser);
        return;
    }
    nh_expr *polynomial = read_polynomial(text);
    if (index < 1 || index > ideal->items.count + 1)
        nh_refuse(parser, place, "give the generators of '%s' in order, from 1", ideal->name);
    if (!polynomial || !nh_charge(parser, ideal->items.count / 16)) {
        nh_expr_free(polynomial);
        return;
    }
    nh_expr_list list = {0};
    for (slong i = 1; i <= FLINT_MAX(index, ideal->items.count); i++)
        nh_expr_list_push(&list,
                          i == index ? polynomial : nh_expr_share(ideal->items.items[i - 1]));
    ideal->used = false;
    nh_offer_list(text->reader, ideal->name, &list, place);
}

static void read_statement(script *text)
{
    nh_parser *parser = text->parser;
    const nh_place place = nh_here(parser);
    char word[sizeof parser->name];
    if (!nh_scan_word(parser))
        parser->name[0] = '\0';
    nh_symbol *symbol = nh_scope_find(parser->scope, parser->name);
    if (!symbol && parser->name[0] && nh_scan_indices(parser))
        symbol = nh_scope_find(parser->scope, parser->name);
    memcpy(word, parser->name, sizeof word);
    nh_skip_blanks(parser);
    const bool assigns = nh_at(parser, "=") && !nh_at(parser, "==");
    for (char *letter = word; !symbol && *letter; letter++)
        *letter = (char)(nh_is_ascii_letter(*letter) ? *letter | 0x20 : *letter);

    if (symbol && symbol->kind == NH_SYMBOL_LIST && nh_at(parser, "[")) {
        assign_generator(text, symbol, place);
    } else if (symbol && symbol->kind != NH_SYMBOL_OPAQUE && assigns) {
        accept_after_blanks(parser, "=");
        read_value(text, NULL, word, place);
    } else if (nh_is_among(word, CONTROL_FLOW) || nh_at(parser, "{")) {
        nh_refuse(parser, place,
                  "this is control flow, and programs are not run; write the "
                  "polynomials out");
    } else if (strcmp(word, "qring") == 0) {
        nh_refuse(parser, place,
                  "quotient rings are not supported; add the relations to the ideal");
    } else if (strcmp(word, "ring") == 0) {
        read_ring(text, place);
    } else if (strcmp(word, "minpoly") == 0 && assigns && text->parameter[0]) {
        nh_advance(parser, 1);
        nh_define_algebraic(text->reader, text->parameter);
        text->parameter[0] = '\0';
    } else if (nh_is_among(word, "ideal|poly|number|int|bigint|def|" OTHER_TYPES) &&
               nh_at_letter(parser, 0)) {
        read_declaration(text, word);
    } else if (!symbol && assigns &&
               !nh_is_among(word, "short|printlevel|echo|timer|rtimer|degbound")) {
        nh_refuse(parser, place, "'%s' is not declared; put poly or ideal before it", parser->name);
    } else if (nh_is_among(word, "quit|exit") || nh_at(parser, "$")) {
        parser->cursor.end = nh_here(parser).offset;
    } else {
        skip_to_end(parser);
    }
}

static bool has_statements(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    bool found = false;
    for (nh_skip_lines(parser); !found && nh_peek(parser, 0) != NH_END; nh_skip_lines(parser)) {
        nh_accept(parser, "> ");
        found = nh_at_any(parser, "ring|poly|LIB") ||
                (nh_accept(parser, "ideal ") && nh_at_letter(parser, 0));
        nh_next_line(parser);
    }
    nh_go(parser, start);
    return found;
}

/* With no ring to say what the variables are, x2 is a power only if Singular would have printed
 * the text in its short form: with no ^ or *, no x(1), and no exponent 0 or 1. */
static bool is_long_form(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    bool found = false, complex = nh_text_has(parser, ".");
    for (nh_skip_lines(parser); !found && nh_peek(parser, 0) != NH_END; nh_skip_lines(parser)) {
        if (nh_accept_entry_label(parser))
            continue;
        const bool after_letter = nh_is_ascii_letter(nh_peek(parser, -1));
        found = nh_at_any(parser, "^|_") ||
                (!complex && nh_at(parser, "*") && nh_peek(parser, -1) != ')') ||
                (after_letter && (nh_at_any(parser, "(|0") ||
                                  (nh_peek(parser, 0) == '1' && !nh_is_digit(nh_peek(parser, 1)))));
        nh_advance(parser, 1);
    }
    nh_go(parser, start);
    return found;
}

static void read_printed_ideal(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_place start = nh_here(parser);
    nh_expr_list list = {0};
    if (parser->scope->open && !reader->from_options && is_long_form(parser))
        parser->syntax = NH_SYNTAX_PLAIN;
    else if (parser->scope->open && nh_text_has(parser, "("))
        nh_refuse(parser, start,
                  "these coefficients may hold a parameter or the imaginary unit; "
                  "add the ring's declaration, or give --vars");
    nh_parse_printed_list(&list, reader);
    nh_offer_list(reader, NULL, &list, start);
}

void nh_read_singular(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    script text = {.reader = reader, .parser = parser};
    if (!has_statements(parser)) {
        read_printed_ideal(reader);
        return;
    }
    nh_read_directives(reader);
    parser->multiline = true;
    for (nh_skip_blanks(parser); nh_peek(parser, 0) != NH_END; nh_skip_blanks(parser)) {
        const nh_place start = nh_here(parser);
        if (nh_accept_any(parser, ";|>"))
            continue;
        if (nh_accept_entry_label(parser) && !nh_line_has(parser, ";")) { /* printed output */
            nh_next_line(parser);
            continue;
        }
        nh_go(parser, start);
        if (!reader->has_ring && parser->scope->open && nh_at_any(parser, "poly|ideal"))
            nh_refuse(parser, start,
                      "there is no ring, so x2 and xy cannot be read; declare one "
                      "first, as in ring r = 0,(x,y),ds; or give --vars");
        read_statement(&text);
        nh_skip_blanks(parser);
        if (nh_peek(parser, 0) != NH_END)
            nh_expect(parser, ";");
    }
    parser->multiline = false;
}
