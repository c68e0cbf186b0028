/* What a name in an expression stands for: a variable, a definition, a constant or a function. */
#include "read/parse.h"

#include "expr/functions.h"

#define PI_NAMES "pi|Pi|PI|\xCF\x80"

typedef enum { UNARY, ROOT, COMPLEX, FRACTION, DIFFERENCE, CAST } call_kind;

typedef struct {
    const char *names;
    call_kind call;
    nh_expr_kind kind;
} function;

static const function *find_function(const char *name)
{
    static const function functions[] = {
        {"sqrt|Sqrt|SQRT", UNARY, NH_EXPR_SQRT},
        {"exp|Exp|EXP", UNARY, NH_EXPR_EXP},
        {"log|Log|LOG|ln", UNARY, NH_EXPR_LOG},
        {"sin|Sin|SIN", UNARY, NH_EXPR_SIN},
        {"cos|Cos|COS", UNARY, NH_EXPR_COS},
        {"root|Root|ROOT", ROOT, NH_EXPR_ROOT},
        {"toCC|Complex|complex|mpc|ComplexF64|CC|CDF", COMPLEX, NH_EXPR_SUM},
        {"Rational|Fraction", FRACTION, NH_EXPR_PRODUCT},
        {"Eq", DIFFERENCE, NH_EXPR_SUM},
        {"mpf|float|float64|complex128|Float|Integer|Decimal|number|bigint|big|sym|vpa|RR|QQ|"
         "expand|Expand",
         CAST, NH_EXPR_SUM},
    };
    for (size_t i = 0; name[1] && i < sizeof functions / sizeof *functions; i++)
        if (nh_is_among(name, functions[i].names))
            return &functions[i];
    static const function defined = {.call = UNARY};
    return nh_defined_function(name) ? &defined : NULL;
}

bool nh_is_function(const char *name)
{
    return find_function(name) != NULL;
}

static void parse_arguments(nh_parser *parser, nh_expr_list *arguments, call_kind call)
{
    nh_text bound = {0}, *outer = parser->bound;
    const nh_bracket bracket = nh_open(parser);
    do {
        nh_skip_blanks(parser);
        if (call == COMPLEX)
            nh_accept(parser, arguments->count == 0 ? "real =" : "imag =");
        if (call == ROOT && arguments->count == 0)
            parser->bound = &bound;
        nh_expr *argument = nh_parse_expression(parser);
        parser->bound = outer;
        if (argument)
            nh_expr_list_push(arguments, argument);
        nh_skip_blanks(parser);
    } while (nh_accept(parser, ","));
    nh_close(parser, bracket);
    nh_text_clear(&bound);
}

static nh_expr *apply_to_two(nh_parser *parser, const function *f, nh_place place, nh_expr *a,
                             nh_expr *b)
{
    if (f->call == COMPLEX)
        return nh_complex(parser, place, a, b);
    if (f->call != ROOT)
        b = nh_unary(parser, f->call == FRACTION ? NH_EXPR_INVERT : NH_EXPR_NEGATE, place, b);
    else if (b->polynomial)
        nh_refuse_at(parser, b, "the second argument of root() must be a number near the root");
    return nh_binary(parser, f->kind, place, a, b);
}

static nh_expr *parse_call(nh_parser *parser, const function *f, nh_place place)
{
    char name[16];
    snprintf(name, sizeof name, "%.15s", parser->name);
    nh_expr_list list = {0};
    nh_expr *result = NULL;
    if (f->call == ROOT && nh_peek(parser, 0) == '[')
        nh_refuse(parser, place, "Root[] objects are not read; write root(POLY, APPROXIMATION)");
    parse_arguments(parser, &list, f->call);

    /* Macaulay2's toCC may start with a precision. */
    const bool sized = strcmp(name, "toCC") == 0 && list.count >= 2 &&
                       list.items[0]->kind == NH_EXPR_NUMBER &&
                       (list.count == 3 || list.items[1]->kind != NH_EXPR_NUMBER);
    nh_expr **arguments = sized ? list.items + 1 : list.items;
    const slong count = list.count - sized;
    const bool takes_one = f->call != ROOT && f->call != DIFFERENCE;
    const bool takes_two = f->call != UNARY && f->call != CAST;
    if (nh_ok(parser) && count == 1 && takes_one) {
        result = nh_expr_share(arguments[0]);
        if (!f->names) {
            nh_expr *call = nh_unary(parser, NH_EXPR_PRODUCT, place, result);
            result = call ? nh_expr_define(nh_defined_function(name), nh_expr_share(arguments[0]),
                                           call->source, call->line, call->column)
                          : NULL;
            nh_expr_free(call);
        } else if (f->call == UNARY)
            result = nh_unary(parser, f->kind, place, result);
        else if (parser->syntax == NH_SYNTAX_SINGULAR) /* number(2) is no int */
            result = nh_unary(parser, NH_EXPR_PRODUCT, place, result);
    } else if (nh_ok(parser) && count == 2 && takes_two) {
        result = apply_to_two(parser, f, place, nh_expr_share(arguments[0]),
                              nh_expr_share(arguments[1]));
    } else if (f->call == ROOT) {
        nh_refuse(parser, place,
                  "root takes a polynomial and a number near one of its roots, "
                  "as in root(t^2 - 2, 1.414)");
    } else {
        nh_refuse(parser, place, "%s takes %s", name, takes_two ? "two arguments" : "one argument");
    }
    nh_expr_list_clear(&list);
    return result;
}

nh_symbol *nh_new_variable(nh_parser *parser, const char *name, nh_place place)
{
    if (parser->scope->nvars == NH_MAX_READ_VARIABLES) {
        nh_refuse(parser, place, "'%s' is past the limit of %d variables", name,
                  NH_MAX_READ_VARIABLES);
        return NULL;
    }
    return nh_scope_add_variable(parser->scope, name, nh_node(parser, NH_EXPR_VARIABLE, place));
}

static bool names_unit(const nh_parser *parser, const char *name, bool after_number)
{
    if (parser->constant && nh_is_among(name, "I|i|j|J|im|ii"))
        return true;
    switch (parser->syntax) {
    case NH_SYNTAX_PHC:
        return nh_is_among(name, "i|I");
    case NH_SYNTAX_BERTINI:
    case NH_SYNTAX_SINGULAR:
        return strcmp(name, "I") == 0;
    case NH_SYNTAX_M2:
    case NH_SYNTAX_M2_SHORT:
        return strcmp(name, "ii") == 0;
    case NH_SYNTAX_PLAIN:
        return nh_is_among(name, "I|im|ii") ||
               (!parser->scope->open && nh_is_among(name, after_number ? "i|j" : "i"));
    default:
        return false;
    }
}

/* Appends "x*y^2" for xy2, if every letter is a variable. */
static bool spell_as_product(nh_text *text, const nh_scope *scope, const char *name)
{
    for (const char *at = name; *at;) {
        char piece[NH_MAX_NAME_BYTES + 8];
        size_t length = strlen(at);
        for (; length > 0; length--) {
            snprintf(piece, sizeof piece, "%.*s", (int)length, at);
            if (nh_scope_find(scope, piece) && nh_scope_find_variable(scope, piece))
                break;
        }
        if (length == 0)
            return false;
        const size_t digits = strspn(at + length, "0123456789");
        nh_text_printf(text, "%s%s%s%.*s", at == name ? "" : "*", piece, digits ? "^" : "",
                       (int)digits, at + length);
        at += length + digits;
    }
    return true;
}

static void refuse_unknown(nh_parser *parser, nh_place place)
{
    const nh_scope *scope = parser->scope;
    const char *name = parser->name;
    nh_text text = {0};
    if (parser->constant) {
        nh_refuse(parser, place, "expected a number, but found '%s', which is not a constant",
                  name);
    } else if (spell_as_product(&text, scope, name)) {
        nh_refuse(parser, place, "'%s' is not a variable; if you mean %s, write that", name,
                  text.data);
    } else {
        nh_text_clear(&text);
        for (slong i = 0; i < FLINT_MIN(scope->nvars, 8); i++)
            nh_text_printf(&text, "%s%.40s", i ? ", " : "", scope->variables[i]->name);
        nh_refuse(parser, place, "'%s' is not among the variables (%s%s); declare or correct it",
                  name, nh_text_string(&text), scope->nvars > 8 ? ", ..." : "");
    }
    nh_text_clear(&text);
}

static nh_expr *use_symbol(nh_parser *parser, nh_symbol *symbol, nh_place place)
{
    if (symbol->kind == NH_SYMBOL_LIST)
        nh_refuse(parser, place, "'%s' is a list; arithmetic on lists and ideals is not supported",
                  symbol->name);
    else if (symbol->kind == NH_SYMBOL_OPAQUE)
        nh_refuse(parser, place, "'%s' is computed by a program; write its value out",
                  symbol->name);
    else if (!symbol->value)
        nh_refuse(parser, place, "'%s' is used before it is given a value", symbol->name);
    else if (symbol->value->polynomial && (parser->constant || parser->bound))
        nh_refuse(parser, place, "expected a number, but '%s' is %s", symbol->name,
                  symbol->kind == NH_SYMBOL_VARIABLE ? "a variable" : "a polynomial");
    if (!nh_ok(parser))
        return NULL;
    if (!parser->constant)
        symbol->used = true;
    return nh_expr_share(symbol->value);
}

static nh_expr *bind(nh_parser *parser, nh_place place)
{
    if (parser->bound->length == 0)
        nh_text_add(parser->bound, parser->name);
    if (strcmp(parser->bound->data, parser->name) == 0)
        return nh_node(parser, NH_EXPR_VARIABLE, place);
    nh_refuse(parser, place,
              "root() takes a polynomial in one variable, but this has '%s' and '%s'",
              parser->bound->data, parser->name);
    return NULL;
}

static bool has_subscript(const char *name)
{
    return strstr(name, "\xE2\x82") != NULL;
}

static nh_expr *use_unknown(nh_parser *parser, nh_place place, bool after_number)
{
    const char *name = parser->name;
    const bool plain = parser->syntax == NH_SYNTAX_PLAIN;
    nh_symbol *symbol = nh_scope_find_variable(parser->scope, name);
    if (!parser->scope->open || parser->constant) {
        if (!symbol)
            refuse_unknown(parser, place);
    } else if (plain && nh_is_among(name, after_number ? "i|j" : "i")) {
        nh_refuse(parser, place,
                  "'%s' may be a variable or the imaginary unit; write I for the unit, or declare "
                  "the variables (--vars, or a 'variables:' line)",
                  name);
    } else if (!symbol || !plain) {
        symbol = nh_new_variable(parser, name, place);
    } else if (!has_subscript(name) && !has_subscript(symbol->name)) {
        nh_refuse(parser, place,
                  "'%s' and '%s' may be one variable or two; spell them alike, or declare both",
                  symbol->name, name);
    }
    return symbol && nh_ok(parser) ? use_symbol(parser, symbol, place) : NULL;
}

static nh_expr *resolve(nh_parser *parser, nh_place place, bool after_number)
{
    const char *name = parser->name;
    nh_symbol *symbol = nh_scope_find(parser->scope, name);
    const bool variable = symbol && symbol->kind == NH_SYMBOL_VARIABLE;
    const bool constant = symbol && symbol->value && !symbol->value->polynomial;
    if (parser->bound && (variable || strcmp(name, "t") == 0) && strcmp(name, "I") != 0)
        return bind(parser, place);
    if (constant || (symbol && !parser->constant && !parser->bound))
        return use_symbol(parser, symbol, place);
    if (names_unit(parser, name, after_number))
        return nh_node(parser, NH_EXPR_IMAGINARY, place);
    if (symbol)
        return use_symbol(parser, symbol, place);
    if (nh_is_among(name, PI_NAMES) && parser->syntax != NH_SYNTAX_PHC)
        return nh_node(parser, NH_EXPR_PI, place);
    if (nh_is_among(name, "NaN|nan|NAN|Inf|inf|Infinity|infinity|oo|Indeterminate")) {
        nh_refuse(parser, place, "'%s' is not a finite number", name);
        return NULL;
    }
    if (nh_is_function(name) && parser->syntax == NH_SYNTAX_PLAIN) {
        nh_refuse(parser, place, "'%s' is a function; put its argument in brackets", name);
        return NULL;
    }
    return parser->bound ? bind(parser, place) : use_unknown(parser, place, after_number);
}

nh_expr *nh_resolve(nh_parser *parser, nh_place place)
{
    return resolve(parser, place, false);
}

static bool is_one_letter(const char *name)
{
    size_t length = 1;
    while ((name[length] & 0xC0) == 0x80)
        length++;
    return name[length] == '\0' || nh_is_digit(name[length]) || name[length] == '_' ||
           has_subscript(name);
}

/* Takes x[1] or x(1) as one name, unless the bracket is plainly a factor or an argument. */
static void scan_fitting_indices(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const size_t length = strlen(parser->name);
    const int bracket = nh_peek(parser, 0);
    const bool likely = bracket == '_' || is_one_letter(parser->name) ||
                        parser->syntax != NH_SYNTAX_PLAIN ||
                        (bracket == '[' && parser->name[0] >= 'a');
    const nh_symbol *base = nh_scope_find(parser->scope, parser->name);
    const bool defined = (base && base->kind != NH_SYMBOL_VARIABLE) ||
                         names_unit(parser, parser->name, false) ||
                         nh_is_among(parser->name, PI_NAMES);
    if (!nh_scan_indices(parser) || nh_scope_find(parser->scope, parser->name) ||
        nh_scope_find_variable(parser->scope, parser->name))
        return;
    if (likely && !defined && (parser->scope->open || !base))
        return;
    parser->name[length] = '\0';
    nh_go(parser, start);
}

static nh_expr *parse_element(nh_parser *parser, nh_symbol *list, nh_place place)
{
    slong index = 0;
    nh_advance(parser, 1);
    if (!nh_scan_count(parser, &index) || !nh_accept(parser, "]") || index < 1 ||
        index > list->items.count) {
        nh_refuse(parser, place, "'%s' has entries 1 to %ld", list->name, list->items.count);
        return NULL;
    }
    list->used = true;
    return nh_expr_share(list->items.items[index - 1]);
}

nh_expr *nh_parse_named(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    const bool after_number = nh_is_one_of(nh_peek(parser, -1), "0123456789.");
    const int scilab = nh_accept_any(parser, "%i|%pi");
    if (scilab)
        return nh_node(parser, scilab == 1 ? NH_EXPR_IMAGINARY : NH_EXPR_PI, place);
    if (parser->syntax == NH_SYNTAX_PLAIN && nh_is_one_of(nh_peek(parser, 0), "nsmc"))
        nh_accept_any(parser, "np.|numpy.|sp.|sympy.|math.|cmath.|mp.|mpmath.");
    if (!nh_scan_word(parser)) {
        nh_expected(parser, "a name");
        return NULL;
    }
    if (!nh_is_one_of(nh_peek(parser, 0), "([_ "))
        return resolve(parser, place, after_number);

    nh_symbol *symbol = nh_scope_find(parser->scope, parser->name);
    const function *f = symbol ? NULL : find_function(parser->name);
    if (f && nh_at_any(parser, " (| [")) {
        nh_skip_spaces(parser);
        return parse_call(parser, f, place);
    }
    if (symbol && symbol->kind == NH_SYMBOL_LIST && parser->syntax == NH_SYNTAX_SINGULAR &&
        !parser->constant && nh_peek(parser, 0) == '[')
        return parse_element(parser, symbol, place);
    scan_fitting_indices(parser);

    const char *name = parser->name;
    symbol = nh_scope_find(parser->scope, name);
    const bool factor =
        symbol ? symbol->kind == NH_SYMBOL_VARIABLE || !symbol->value || !symbol->value->polynomial
               : nh_scope_find_variable(parser->scope, name) || nh_is_among(name, PI_NAMES) ||
                     (is_one_letter(name) && !nh_is_one_of(name[0], "fghFGH"));
    if (nh_is_one_of(nh_peek(parser, 0), "([") && !factor) {
        nh_refuse(parser, place,
                  "the function '%s' is not supported; write the polynomial out, or put * before "
                  "the bracket for a product",
                  name);
        return NULL;
    }
    return resolve(parser, place, after_number);
}
