#include "expr/spell.h"

#include "expr/binary_float.h"
#include "expr/functions.h"

#define EXCERPT_BYTES 60

typedef enum { IN_SUM, IN_PRODUCT, IN_POWER, ATOM } binding;

static const char *constant_name(const nh_speller *out, const nh_expr *expr)
{
    return out->name_of && !out->in_root ? out->name_of(out->context, expr) : NULL;
}

static bool is_atom(const nh_speller *out, const nh_expr *expr)
{
    return constant_name(out, expr) || (expr->whole_function && !out->definitions);
}

static void write_float(nh_text *text, const nh_expr *expr)
{
    mpfr_t value;
    mpfr_init2(value, expr->bits);
    fmpq_get_mpfr(value, expr->value, MPFR_RNDN);
    nh_write_binary_float(text, value);
    mpfr_clear(value);
}

static void write_decimal(nh_text *text, const nh_expr *expr)
{
    fmpz_t scaled;
    fmpz_init_set_ui(scaled, 10);
    fmpz_pow_ui(scaled, scaled, (ulong)FLINT_ABS(expr->last_place));
    if (expr->last_place > 0) {
        fmpz_divexact(scaled, fmpq_numref(expr->value), scaled);
    } else {
        fmpz_mul(scaled, scaled, fmpq_numref(expr->value));
        fmpz_divexact(scaled, scaled, fmpq_denref(expr->value));
    }
    nh_text_add(text, fmpz_sgn(scaled) < 0 ? "-" : "");
    fmpz_abs(scaled, scaled);
    nh_text digits = {0};
    nh_text_add_fmpz(&digits, scaled);
    const slong whole = digits.length + expr->last_place;
    if (expr->last_place <= 0 && whole > 0)
        nh_text_printf(text, "%.*s.%s", (int)whole, digits.data, digits.data + whole);
    else if (expr->last_place <= 0 && whole > -5)
        nh_text_printf(text, "0.%.*s%s", (int)-whole, "0000", digits.data);
    else
        nh_text_printf(text, "%c.%se%ld", digits.data[0], digits.data + 1, whole - 1);
    nh_text_clear(&digits);
    fmpz_clear(scaled);
}

static binding binding_of(const nh_speller *out, const nh_expr *expr)
{
    if (is_atom(out, expr))
        return ATOM;
    switch (expr->kind) {
    case NH_EXPR_NUMBER:
    case NH_EXPR_DECIMAL:
        if (fmpq_sgn(expr->value) < 0)
            return IN_SUM;
        return expr->kind == NH_EXPR_NUMBER && !fmpz_is_one(fmpq_denref(expr->value)) ? IN_PRODUCT
                                                                                      : ATOM;
    case NH_EXPR_PRODUCT:
        return expr->count == 1 ? binding_of(out, expr->arguments[0]) : IN_PRODUCT;
    case NH_EXPR_INVERT:
        return IN_PRODUCT;
    case NH_EXPR_SUM:
    case NH_EXPR_NEGATE:
        return IN_SUM;
    case NH_EXPR_POWER:
        return IN_POWER;
    default:
        return ATOM;
    }
}

static void write_within(nh_speller *out, const nh_expr *expr, binding least)
{
    const char *name = constant_name(out, expr);
    const bool bracket = binding_of(out, expr) < least;
    nh_text_add(out->text, bracket ? "(" : "");
    if (name)
        nh_text_add(out->text, name);
    else if (out->text->length <= out->limit)
        nh_spell_form(out, expr);
    nh_text_add(out->text, bracket ? ")" : "");
}

static void write_sum(nh_speller *out, const nh_expr *sum)
{
    for (slong i = 0; i < sum->count && out->text->length <= out->limit; i++) {
        const nh_expr *term = sum->arguments[i];
        const bool minus = i > 0 && term->kind == NH_EXPR_NEGATE && !is_atom(out, term);
        nh_text_add(out->text, i == 0 ? "" : minus ? " - " : " + ");
        const slong start = out->text->length;
        write_within(out, minus ? term->arguments[0] : term, minus ? IN_PRODUCT : IN_SUM);
        if (i > 0 && !minus && out->text->data[start] == '-') { /* " + -x" becomes " - x" */
            char *sign = out->text->data + start;
            sign[-2] = '-';
            memmove(sign, sign + 1, (size_t)(out->text->length-- - start));
        }
    }
}

static void write_product(nh_speller *out, const nh_expr *product)
{
    for (slong i = 0; i < product->count && out->text->length <= out->limit; i++) {
        const nh_expr *factor = product->arguments[i];
        const bool divisor = i > 0 && factor->kind == NH_EXPR_INVERT && !is_atom(out, factor);
        const bool signed_number = i == 0 && (factor->count == 0 || factor->kind == NH_EXPR_NEGATE);
        nh_text_add(out->text, i == 0 ? "" : divisor ? "/" : "*");
        if (divisor)
            write_within(out, factor->arguments[0], IN_POWER);
        else
            write_within(out, factor, product->count == 1 || signed_number ? IN_SUM : IN_PRODUCT);
    }
}

static void write_call(nh_speller *out, const char *name, const nh_expr *call)
{
    const bool in_root = out->in_root;
    nh_text_printf(out->text, "%s(", name);
    for (slong i = 0; i < call->count; i++) {
        nh_text_add(out->text, i ? ", " : "");
        out->in_root = in_root || (call->kind == NH_EXPR_ROOT && i == 0);
        write_within(out, call->arguments[i], IN_SUM);
    }
    out->in_root = in_root;
    nh_text_add(out->text, ")");
}

static void write_function(nh_speller *out, const nh_expr *part)
{
    nh_text_printf(out->text, "%s(", nh_defined_function_name(part->function));
    write_within(out, part->function_argument, IN_SUM);
    nh_text_add(out->text, ")");
}

void nh_spell_form(nh_speller *out, const nh_expr *expr)
{
    static const char *const functions[] = {
        [NH_EXPR_SQRT] = "sqrt", [NH_EXPR_EXP] = "exp", [NH_EXPR_LOG] = "log",
        [NH_EXPR_SIN] = "sin",   [NH_EXPR_COS] = "cos", [NH_EXPR_ROOT] = "root",
        [NH_EXPR_ATAN] = "atan"};
    if (expr->whole_function && !out->definitions) {
        write_function(out, expr);
        return;
    }
    switch (expr->kind) {
    case NH_EXPR_NUMBER:
        nh_text_add_fmpq(out->text, expr->value);
        break;
    case NH_EXPR_DECIMAL:
        (expr->bits > 0 ? write_float : write_decimal)(out->text, expr);
        break;
    case NH_EXPR_VARIABLE:
        nh_text_add(out->text, out->in_root ? "t" : out->names[expr->variable]);
        break;
    case NH_EXPR_IMAGINARY:
        nh_text_add(out->text, out->unit_taken ? "sqrt(-1)" : "I");
        break;
    case NH_EXPR_PI:
        nh_text_add(out->text, out->pi_taken ? "%pi" : "pi");
        break;
    case NH_EXPR_SUM:
        write_sum(out, expr);
        break;
    case NH_EXPR_PRODUCT:
        write_product(out, expr);
        break;
    case NH_EXPR_NEGATE:
    case NH_EXPR_INVERT:
        nh_text_add(out->text, expr->kind == NH_EXPR_NEGATE ? "-" : "1/");
        write_within(out, expr->arguments[0], expr->kind == NH_EXPR_NEGATE ? IN_PRODUCT : IN_POWER);
        break;
    case NH_EXPR_POWER:
        write_within(out, expr->arguments[0], ATOM);
        nh_text_add(out->text, "^");
        write_within(out, expr->arguments[1], ATOM);
        break;
    default:
        write_call(out, functions[expr->kind], expr);
    }
}

void nh_spell(nh_speller *out, const nh_expr *expr)
{
    write_within(out, expr, IN_SUM);
}

char *nh_expr_excerpt(const nh_expr *expr, char *const *names)
{
    nh_text text = {0};
    nh_speller out = {.text = &text, .limit = WORD(2) * EXCERPT_BYTES, .names = names};
    (expr->function ? write_function : nh_spell)(&out, expr);
    if (text.length > EXCERPT_BYTES) {
        for (text.length = EXCERPT_BYTES; (text.data[text.length] & 0xC0) == 0x80;)
            text.length--; /* to the start of a character */
        nh_text_add(&text, "...");
    }
    return nh_text_take(&text);
}
