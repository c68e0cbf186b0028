/* What a name in an expression stands for: a variable, a definition, a constant or a function. */
#include "read/parse/parse.h"

#define PI_NAMES "pi|Pi|PI|\xCF\x80"

static bool names_unit(const nh_parser *parser, const char *name, bool after_number)
{
    if (parser->constant && nh_is_among(name, "I|i|j|J|im|ii"))
        return true;
    if (nh_in(parser, NH_PHC))
        return nh_is_among(name, "i|I");
    if (nh_in(parser, NH_BERTINI | NH_SYMBOLIC))
        return strcmp(name, "I") == 0;
    if (nh_in(parser, NH_SINGULAR)) /* in a script it is more likely an ideal that is missing */
        return strcmp(name, "I") == 0 && !(parser->script && parser->script->ring);
    if (nh_in(parser, NH_M2 | NH_M2_SHORT))
        return strcmp(name, "ii") == 0;
    if (nh_in(parser, NH_MATLAB | NH_SAGE) && nh_is_among(name, "i|j"))
        return name[0] == 'i' || after_number || nh_in(parser, NH_MATLAB);
    if (nh_in(parser, NH_PYTHON | NH_JULIA))
        return nh_is_among(name, after_number ? "I|im|j|J" : "I|im");
    return nh_in(parser, NH_GENERAL) &&
           (nh_is_among(name, "I|im|ii") ||
            (!parser->scope->open && nh_is_among(name, after_number ? "i|j" : "i")));
}

static bool names_euler_number(const nh_parser *parser, const char *name)
{
    if (nh_in(parser, NH_MATHEMATICA) || (nh_in(parser, NH_PYTHON) && !parser->scope->open))
        return strcmp(name, "E") == 0;
    return nh_in(parser, NH_SAGE) && strcmp(name, "e") == 0;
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

static nh_value undefined(nh_parser *parser, nh_place place)
{
    const nh_scope *scope = parser->scope;
    const char *name = parser->name;
    nh_text text = {0};
    nh_value value;
    nh_spend(parser, 40 * (slong)strlen(name));
    if (parser->constant) {
        value = nh_unknown(parser, NH_FOREIGN, place,
                           "expected a number, but found '%s', which is not a constant", name);
    } else if (spell_as_product(&text, scope, name) && strcmp(nh_text_string(&text), name) != 0) {
        value = nh_unknown(parser, NH_FOREIGN, place,
                           "'%s' is not a variable; if you mean %s, write that", name, text.data);
    } else {
        nh_text_clear(&text);
        for (slong i = 0; i < FLINT_MIN(scope->nvars, 8); i++)
            nh_text_printf(&text, "%s%.40s", i ? ", " : "", scope->variables[i]->name);
        value = nh_unknown(parser, NH_FOREIGN, place,
                           "'%s' is not among the variables (%s%s)%s; declare or correct it, or "
                           "give it a value with --set",
                           name, nh_text_string(&text), scope->nvars > 8 ? ", ..." : "",
                           nh_in(parser, NH_SCRIPTS) ? ", and has no value" : "");
    }
    nh_text_clear(&text);
    if (value.object)
        value.object->name = nh_copy_string(name);
    return value;
}

nh_expr *nh_general_value(nh_parser *parser, slong variable, nh_place place)
{
    /* Over a prime, and with no pattern, so that it is unlikely to be special to any system. */
    uint64_t state = (uint64_t)variable;
    nh_expr *number = nh_node(parser, NH_EXPR_NUMBER, place);
    fmpq_set_si(number->value, 100 + (slong)(nh_random(&state) % 897), 997);
    return number;
}

static nh_value as_number(nh_parser *parser, nh_value value, nh_place place)
{
    if (parser->free && !parser->bound && nh_is_variable(value)) {
        parser->free[value.expr->variable] = true;
        return nh_keep(parser, nh_general_value(parser, value.expr->variable, place));
    }
    if ((parser->constant || parser->bound) && (value.kind != NH_SCALAR || value.expr->polynomial))
        nh_refuse(parser, place, "expected a number, but '%s' is %s", parser->name,
                  nh_is_variable(value) ? "a variable" : nh_kind_name(value));
    return nh_ok(parser) ? value : NH_NO_VALUE;
}

static nh_value use_symbol(nh_parser *parser, const nh_symbol *symbol, nh_place place)
{
    if (symbol->setting && (parser->constant || parser->bound))
        return (nh_value){.kind = NH_SCALAR, .expr = symbol->setting};
    if (!symbol->value) {
        nh_refuse(parser, place, "'%s' is used before it is given a value; give it one with --set",
                  symbol->name);
        return NH_NO_VALUE;
    }
    return as_number(parser, (nh_value){.kind = NH_SCALAR, .expr = symbol->value}, place);
}

static nh_value bind(nh_parser *parser, nh_place place)
{
    if (parser->bound->length == 0)
        nh_text_add(parser->bound, parser->name);
    if (strcmp(parser->bound->data, parser->name) != 0)
        nh_refuse(parser, place,
                  "root() takes a polynomial in one variable, but this has '%s' and '%s'",
                  parser->bound->data, parser->name);
    return nh_keep(parser, nh_node(parser, NH_EXPR_VARIABLE, place));
}

static bool has_subscript(const char *name)
{
    return strstr(name, "\xE2\x82") != NULL;
}

/* Before anything is declared, a name such as Tolerance is still no variable. */
static bool may_become_variable(const nh_parser *parser, const char *name)
{
    return parser->scope->open && !parser->constant &&
           !(nh_in(parser, NH_SINGULAR) && parser->script && !parser->script->pasted) &&
           !(nh_in(parser, NH_SCRIPTS & ~NH_SYMBOLIC) && name[0] >= 'A' && name[0] <= 'Z' &&
             nh_is_ascii_letter(name[1]));
}

static nh_value use_unknown(nh_parser *parser, nh_place place, bool after_number)
{
    const char *name = parser->name;
    const bool plain = nh_in(parser, NH_GENERAL & ~NH_SYMBOLIC);
    const nh_symbol *symbol = nh_scope_find_variable(parser->scope, name);
    if (!symbol && nh_evaluates(parser) && nh_in(parser, NH_SAGE) && strcmp(name, "x") == 0 &&
        !parser->scope->open && (symbol = nh_declare_variable(parser, "x", place, true)))
        parser->scope->declared[parser->scope->declared_count - 1]->substituted = true;
    if (!may_become_variable(parser, name) || parser->constant)
        return symbol ? use_symbol(parser, symbol, place) : undefined(parser, place);
    if (plain && nh_is_among(name, after_number ? "i|j" : "i"))
        nh_refuse(parser, place,
                  "'%s' may be a variable or the imaginary unit; write I for the unit, or declare "
                  "the variables (--vars, or a 'variables:' line)",
                  name);
    else if (!symbol || !plain)
        symbol = nh_new_variable(parser, name, place);
    else if (!has_subscript(name) && !has_subscript(symbol->name))
        nh_refuse(parser, place,
                  "'%s' and '%s' may be one variable or two; spell them alike, or declare both",
                  symbol->name, name);
    return symbol && nh_ok(parser) ? use_symbol(parser, symbol, place) : NH_NO_VALUE;
}

static nh_value unit(nh_parser *parser, nh_place place)
{
    if (parser->script)
        parser->script->has_unit = true;
    return nh_keep(parser, nh_node(parser, NH_EXPR_IMAGINARY, place));
}

static nh_value resolve_unbound(nh_parser *parser, nh_place place, bool after_number)
{
    const char *name = parser->name;
    if (nh_is_among(name, PI_NAMES) && parser->syntax != NH_PHC)
        return nh_keep(parser, nh_node(parser, NH_EXPR_PI, place));
    if (names_euler_number(parser, name))
        return nh_operation(parser, NH_EXPR_EXP, place, nh_integer(parser, 1), NH_NO_VALUE);
    if (nh_is_among(name, "NaN|nan|NAN|Inf|inf|Infinity|infinity|oo|Indeterminate"))
        return nh_unknown(parser, NH_FOREIGN, place, "'%s' is not a finite number", name);
    if (nh_is_function(name) && nh_in(parser, NH_GENERAL))
        return nh_unknown(parser, NH_FOREIGN, place,
                          "'%s' is a function; put its argument in brackets", name);
    return parser->bound ? bind(parser, place) : use_unknown(parser, place, after_number);
}

static nh_value resolve(nh_parser *parser, nh_place place, bool after_number)
{
    const char *name = parser->name;
    /* In 2j the letter belongs to the number, whatever j holds. */
    if (after_number && nh_in(parser, NH_PYTHONS | NH_MATLAB) &&
        nh_is_among(name, nh_in(parser, NH_MATLAB) ? "i|j" : "j"))
        return unit(parser, place);
    const nh_symbol *binding = nh_find_binding(parser, name);
    const nh_symbol *symbol = nh_scope_find(parser->scope, name);
    const bool variable = binding
                              ? nh_is_variable(binding->held)
                              : symbol && symbol->kind == NH_SYMBOL_VARIABLE && !symbol->setting;
    const bool constant = binding
                              ? binding->held.kind == NH_SCALAR && !binding->held.expr->polynomial
                              : symbol && symbol->value && !symbol->value->polynomial;
    if (parser->bound && (variable || strcmp(name, "t") == 0) && strcmp(name, "I") != 0)
        return bind(parser, place);
    const bool fits = constant || ((binding || symbol) && !parser->constant && !parser->bound);
    if (!fits && names_unit(parser, name, after_number))
        return unit(parser, place);
    if (binding)
        return as_number(
            parser, parser->constant ? binding->held : nh_read_binding(parser, binding), place);
    return symbol ? use_symbol(parser, symbol, place)
                  : resolve_unbound(parser, place, after_number);
}

nh_value nh_resolve(nh_parser *parser, nh_place place)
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

static bool is_known(const nh_parser *parser, const char *name)
{
    return nh_find_binding(parser, name) || nh_scope_find(parser->scope, name) ||
           nh_scope_find_variable(parser->scope, name);
}

/* Takes x[1] or x(1) as one name, unless the bracket is plainly a factor or an argument. */
static void scan_fitting_indices(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const size_t length = strlen(parser->name);
    const int bracket = nh_peek(parser, 0);
    const bool likely = bracket == '_' || is_one_letter(parser->name) ||
                        parser->syntax != NH_PLAIN || (bracket == '[' && parser->name[0] >= 'a');
    const nh_symbol *base = nh_scope_find(parser->scope, parser->name);
    const bool defined =
        (base && base->kind != NH_SYMBOL_VARIABLE) || nh_find_binding(parser, parser->name) ||
        names_unit(parser, parser->name, false) || nh_is_among(parser->name, PI_NAMES);
    if (!nh_scan_indices(parser) || is_known(parser, parser->name))
        return;
    if (likely && !defined && (parser->scope->open || !base))
        return;
    parser->name[length] = '\0';
    nh_go(parser, start);
}

/* Outside scripts a bracket after a name is a factor, unless that cannot be meant. */
static nh_value parse_plain_name(nh_parser *parser, nh_place place, bool after_number)
{
    if (!nh_is_one_of(nh_peek(parser, 0), "([{_\" "))
        return resolve(parser, place, after_number);
    const bool free =
        !nh_find_binding(parser, parser->name) && !nh_scope_find(parser->scope, parser->name);
    if (free && nh_is_function(parser->name) && nh_at_any(parser, " (| ["))
        return nh_parse_function_call(parser, place);
    if (free && nh_evaluates(parser) && nh_at_any(parser, " (| [| {| \"") &&
        nh_find_builtin(parser, parser->name))
        return nh_named_function(parser, parser->name);
    scan_fitting_indices(parser);

    const char *name = parser->name;
    const nh_symbol *binding = nh_find_binding(parser, name),
                    *symbol = nh_scope_find(parser->scope, name);
    const bool factor =
        binding ? !nh_is_polynomial(binding->held) || nh_is_variable(binding->held)
        : symbol
            ? symbol->kind == NH_SYMBOL_VARIABLE || !symbol->value || !symbol->value->polynomial
            : nh_scope_find_variable(parser->scope, name) || nh_is_among(name, PI_NAMES) ||
                  (is_one_letter(name) && !nh_is_one_of(name[0], "fghFGH"));
    if (nh_is_one_of(nh_peek(parser, 0), "([") && !factor) {
        nh_refuse(parser, place,
                  "the function '%s' is not supported; write the polynomial out, or put * before "
                  "the bracket for a product",
                  name);
        return NH_NO_VALUE;
    }
    return resolve(parser, place, after_number);
}

bool nh_scan_identifier(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (!nh_scan_word(parser))
        return false;
    if (nh_in(parser, NH_M2)) {
        parser->name[strcspn(parser->name, "_")] = '\0';
        nh_go(parser, start);
        nh_advance(parser, (slong)strlen(parser->name));
    }
    return true;
}

static int index_opener(const nh_parser *parser)
{
    return nh_in(parser, NH_M2) ? '_' : nh_in(parser, NH_SINGULAR | NH_MATLAB) ? '(' : '[';
}

static bool append_indices(nh_parser *parser, char *name, nh_value indices)
{
    const int opener = index_opener(parser);
    const bool bare = opener == '_' && nh_count(indices) == 1;
    nh_text text = {0};
    bool whole = nh_count(indices) > 0;
    nh_text_printf(&text, "%s%c%s", name, opener, opener == '_' && !bare ? "(" : "");
    for (slong i = 0, index = 0; whole && i < nh_count(indices); i++) {
        whole = nh_get_integer(parser, nh_item(indices, i), &index) && index >= 0;
        nh_text_printf(&text, i ? ",%ld" : "%ld", index);
    }
    nh_text_add(&text, bare ? "" : opener == '[' ? "]" : ")");
    whole &= text.length <= NH_MAX_NAME_BYTES;
    if (whole)
        memcpy(name, text.data, (size_t)text.length + 1);
    nh_text_clear(&text);
    return whole;
}

nh_value nh_scan_computed_indices(nh_parser *parser, char *name)
{
    while (nh_peek(parser, 0) == index_opener(parser) && !nh_find_binding(parser, name) &&
           !(nh_in(parser, NH_MATHEMATICA) && nh_peek(parser, 1) == '[')) {
        const nh_value indices = nh_parse_indices(parser, NH_NO_VALUE);
        if (!append_indices(parser, name, indices))
            return indices;
    }
    return NH_NO_VALUE;
}

/* Singular's x(1..3). */
static nh_value resolve_each(nh_parser *parser, const char *stem, nh_value range, nh_place place)
{
    const nh_value all = nh_new_value(parser, NH_SEQUENCE), index = nh_new_value(parser, NH_LIST);
    for (slong i = 0; i < nh_count(range) && nh_ok(parser); i++) {
        index.object->count = 0;
        nh_push(parser, index, nh_item(range, i));
        snprintf(parser->name, sizeof parser->name, "%s", stem);
        append_indices(parser, parser->name, index);
        nh_push(parser, all, resolve(parser, place, false));
    }
    return all;
}

static nh_value parse_indexed_name(nh_parser *parser, nh_place place)
{
    char stem[NH_NAME_SIZE], name[NH_NAME_SIZE];
    memcpy(stem, parser->name, sizeof stem);
    memcpy(name, parser->name, sizeof name);
    const nh_value contents = nh_scan_computed_indices(parser, name);
    memcpy(parser->name, name, sizeof name);
    const bool called = nh_in(parser, NH_SINGULAR | NH_MATLAB | NH_MATHEMATICA);
    const bool function =
        called && !is_known(parser, name) &&
        !(parser->scope->open && (is_one_letter(stem) || nh_in(parser, NH_MATHEMATICA)) &&
          (stem[0] >= 'a' || !stem[1]));
    if (contents.kind == NH_NOTHING)
        return function && !is_one_letter(stem)
                   ? nh_unknown(parser, NH_FOREIGN, place, "the function '%s' is not evaluated",
                                stem)
                   : resolve(parser, place, false);
    if (nh_in(parser, NH_SINGULAR) && is_one_letter(stem) && nh_count(contents) == 1 &&
        nh_item(contents, 0).kind == NH_LIST && nh_extent_of(parser, &contents, 1) == NH_FOREIGN)
        return resolve_each(parser, name, nh_item(contents, 0), place);
    if (called)
        return nh_call_function(parser, nh_named_function(parser, name), contents, false, place);
    return nh_not_evaluated(parser, &contents, 1, place,
                            "'%s' has no value, and this index is no natural number", name);
}

/* The sympy. of sympy.sqrt, and Maple's Groebner:-Basis and Groebner[Basis]. */
static bool skip_packages(nh_parser *parser)
{
    bool any = false;
    while (!is_known(parser, parser->name)) {
        const nh_place start = nh_here(parser);
        const bool dotted = nh_in(parser, NH_SHARED_LISTS) && nh_accept(parser, ".") &&
                            !nh_is_among(parser->name, "QQ|ZZ|RR|CC");
        const bool maple =
            nh_in(parser, NH_MAPLE) && parser->name[0] < 'a' && strlen(parser->name) > 3;
        const int sign = maple ? nh_accept_any(parser, ":-|[") : 0;
        char package[NH_NAME_SIZE];
        memcpy(package, parser->name, sizeof package);
        if (!(dotted || sign) || !nh_scan_word(parser) || (sign == 2 && !nh_accept(parser, "]"))) {
            memcpy(parser->name, package, sizeof package);
            nh_go(parser, start);
            break;
        }
        any = true;
        if (nh_peek(parser, 0) != '.')
            break;
    }
    return any;
}

static bool at_call(nh_parser *parser)
{
    if (nh_in(parser, NH_M2))
        return nh_peek(parser, 0) != '_' && !nh_at_any(parser, " [| /");
    return nh_in(parser, NH_MATHEMATICA) ? nh_at(parser, " [")
           : parser->spaced              ? nh_peek(parser, 0) == '('
                                         : nh_at_any(parser, " (|.(");
}

/* The language's own meanings of a name that the script has not defined. */
static nh_value parse_predefined(nh_parser *parser, nh_place place)
{
    const char *name = parser->name;
    const bool call = at_call(parser);
    const nh_value special = nh_try_special_form(parser, place);
    if (special.kind != NH_NOTHING || !nh_ok(parser))
        return special;
    const nh_value field = nh_named_field(parser, name, place);
    if (field.kind != NH_NOTHING && (nh_in(parser, NH_M2) || !call))
        return field;
    const bool builtin = (call || strlen(name) > 3 || !parser->scope->open) &&
                         !(nh_in(parser, NH_M2) && nh_peek(parser, 0) == '_') &&
                         nh_spend(parser, 200) && nh_find_builtin(parser, name);
    if (builtin && (call || !nh_in(parser, NH_SYMBOLIC) ||
                    nh_at_any(parser, " /@| @| ,| ]| )| \n| ;") || nh_peek(parser, 0) == NH_END))
        return nh_named_function(parser, name);
    if (call && nh_is_function(name))
        return nh_parse_function_call(parser, place);
    if (nh_is_among(name, "True|true|False|false"))
        return nh_integer(parser, (name[0] | 0x20) == 't');
    return NH_NO_VALUE;
}

static nh_value parse_script_name(nh_parser *parser, nh_place place, bool after_number)
{
    if (nh_in(parser, NH_JULIA) && nh_at(parser, "!(") &&
        strlen(parser->name) < NH_MAX_NAME_BYTES) {
        memcpy(parser->name + strlen(parser->name), "!", 2);
        nh_advance(parser, 1);
    }
    const bool qualified = skip_packages(parser);
    if (qualified && nh_is_among(parser->name, "E|e"))
        return nh_operation(parser, NH_EXPR_EXP, place, nh_integer(parser, 1), NH_NO_VALUE);
    if (qualified && nh_is_among(parser->name, "I|pi"))
        return parser->name[0] == 'I' ? unit(parser, place)
                                      : nh_keep(parser, nh_node(parser, NH_EXPR_PI, place));
    const nh_symbol *symbol = nh_scope_find(parser->scope, parser->name);
    const bool bound = nh_find_binding(parser, parser->name) != NULL;
    if (bound && !qualified)
        return resolve(parser, place, after_number);
    /* In Maple and Mathematica a name that was once passed as an option is still a function. */
    if (!symbol || qualified || (nh_in(parser, NH_SYMBOLIC) && at_call(parser))) {
        const nh_value value = parse_predefined(parser, place);
        if (value.kind != NH_NOTHING || !nh_ok(parser))
            return value;
    }
    if (!qualified && nh_peek(parser, 0) == index_opener(parser) &&
        (!symbol || !nh_in(parser, NH_SINGULAR | NH_MATLAB)))
        return parse_indexed_name(parser, place);
    if (qualified && !at_call(parser))
        return nh_unknown(parser, NH_FOREIGN, place, "'%s' is not evaluated", parser->name);
    const bool declared = symbol && (symbol->declared || !nh_in(parser, NH_SYMBOLIC));
    if (qualified || (!declared && !nh_in(parser, NH_M2) && at_call(parser) &&
                      !names_unit(parser, parser->name, after_number)))
        return nh_named_function(parser, parser->name);
    return resolve(parser, place, after_number);
}

nh_value nh_parse_named(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    const bool after_number = nh_is_one_of(nh_peek(parser, -1), "0123456789.");
    const bool script = nh_evaluates(parser) && nh_in(parser, NH_SCRIPTS);
    const int scilab = nh_peek(parser, 0) == '%' ? nh_accept_any(parser, "%i|%pi") : 0;
    if (scilab)
        return nh_keep(parser,
                       nh_node(parser, scilab == 1 ? NH_EXPR_IMAGINARY : NH_EXPR_PI, place));
    if (!script && nh_in(parser, NH_GENERAL) && nh_is_one_of(nh_peek(parser, 0), "nsmc"))
        nh_accept_any(parser, "np.|numpy.|sp.|sympy.|math.|cmath.|mp.|mpmath.");
    const nh_value control = script ? nh_try_control_expression(parser) : NH_NO_VALUE;
    if (script && nh_here(parser).offset != place.offset)
        return control;
    if (!(script ? nh_scan_identifier(parser) : nh_scan_word(parser))) {
        nh_expected(parser, "a name");
        return NH_NO_VALUE;
    }
    return script ? parse_script_name(parser, place, after_number)
                  : parse_plain_name(parser, place, after_number);
}
