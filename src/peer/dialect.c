#include "peer/dialect.h"

#include <math.h>

static bool is_plain(const char *name)
{
    const bool letter = (name[0] >= 'a' && name[0] <= 'z') || (name[0] >= 'A' && name[0] <= 'Z');
    return letter && name[1 + strspn(name + 1, "0123456789")] == '\0';
}

char **nh_dialect_names(slong nvars, char *const *wanted)
{
    bool keep = wanted != NULL;
    for (slong i = 0; keep && i < nvars; i++)
        keep = is_plain(wanted[i]);
    char **names = NH_NEW(char *, nvars + 1);
    for (slong i = 0; i < nvars; i++) {
        nh_text name = {0};
        if (keep)
            nh_text_add(&name, wanted[i]);
        else
            nh_text_printf(&name, "x%ld", i + 1);
        names[i] = nh_text_take(&name);
    }
    return names;
}

void nh_dialect_names_free(char **names)
{
    for (char **name = names; name && *name; name++)
        nh_free(*name);
    nh_free(names);
}

/* A sum that is being written at the end of a text. */
typedef struct {
    nh_text *text;
    slong start;
    const char *generator;
} sum;

static void add_term(sum out, const fmpq_t coefficient, slong power, const char *monomial)
{
    if (fmpq_is_zero(coefficient))
        return;
    nh_text number = {0}, factor = {0};
    nh_text_add_fmpq(&number, coefficient);
    if (power > 0)
        nh_text_add(&factor, out.generator);
    if (power > 1)
        nh_text_printf(&factor, "^%ld", power);
    if (power == 0 || strcmp(monomial, "1") != 0)
        nh_text_printf(&factor, "%s%s", power > 0 ? "*" : "", monomial);
    nh_text_add_term(out.text, number.data, factor.data, out.text->length == out.start);
    nh_text_clear(&number);
    nh_text_clear(&factor);
}

static void add_powers(sum out, const fmpq_poly_t element, const char *monomial)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong power = fmpq_poly_degree(element); power >= 0; power--) {
        fmpq_poly_get_coeff_fmpq(coefficient, element, power);
        add_term(out, coefficient, power, monomial);
    }
    fmpq_clear(coefficient);
}

static void add_multiple(sum out, const nh_field *field, const void *x, const char *monomial)
{
    if (field->kind == NH_FIELD_ALGEBRAIC)
        add_powers(out, x, monomial);
    else
        add_term(out, x, 0, monomial);
}

static void finish(sum out)
{
    if (out.text->length == out.start)
        nh_text_add(out.text, "0");
}

void nh_dialect_scalar(nh_text *text, const nh_field *field, const void *x, const char *generator)
{
    const sum out = {text, text->length, generator};
    add_multiple(out, field, x, "1");
    finish(out);
}

void nh_dialect_poly(nh_text *text, nh_ring ring, const nh_poly *f, char *const *names,
                     const char *generator)
{
    const sum out = {text, text->length, generator};
    for (slong term = 0; term < f->length; term++) {
        nh_text monomial = {0};
        nh_monomial_write(&monomial, nh_poly_monomial(ring, f, term), ring.nvars, names);
        add_multiple(out, ring.field, nh_poly_coeff(ring, f, term), monomial.data);
        nh_text_clear(&monomial);
    }
    finish(out);
}

void nh_dialect_modulus(nh_text *text, const nh_number_field *number_field, const char *generator)
{
    add_powers((sum){text, text->length, generator}, number_field->modulus, "1");
}

static void add_names(nh_text *text, slong nvars, char *const *names)
{
    for (slong i = 0; i < nvars; i++)
        nh_text_printf(text, "%s%s", i ? ", " : "", names[i]);
}

/* Singular's exponents stop at 32767 unless the ring asks for more. The corners of an isolated
 * point stay below the product of the highest degrees, one for each variable. */
static bool needs_wide_exponents(const nh_system *system)
{
    double highest = 1, product = 1;
    for (slong i = 0; i < system->count; i++) {
        const double degree = (double)FLINT_MAX(nh_poly_degree(system->ring, &system->polys[i]), 1);
        highest = FLINT_MAX(highest, degree);
        product *= degree;
    }
    return FLINT_MIN(product, pow(highest, (double)system->ring.nvars)) > 32767;
}

static void singular_ring(nh_text *text, const char *label, const nh_system *system,
                          char *const *names, nh_tie tie)
{
    const nh_ring ring = system->ring;
    const bool algebraic = ring.field->kind == NH_FIELD_ALGEBRAIC;
    nh_text_printf(text, "ring %s = %s, (", label,
                   algebraic ? "(0, " NH_DIALECT_GENERATOR ")" : "0");
    add_names(text, ring.nvars, names);
    nh_text_printf(text, needs_wide_exponents(system) ? "), (%s, L(1000000000));\n" : "), %s;\n",
                   tie == NH_TIE_LEX ? "Ds" : "ds");
    if (algebraic) {
        nh_text_add(text, "minpoly = ");
        nh_dialect_modulus(text, ring.field->number_field, NH_DIALECT_GENERATOR);
        nh_text_add(text, ";\n");
    }
}

static void m2_ring(nh_text *text, const char *label, nh_ring ring, char *const *names, nh_tie tie)
{
    const bool algebraic = ring.field->kind == NH_FIELD_ALGEBRAIC;
    if (algebraic) {
        nh_text_add(text, "numberField = toField(QQ[" NH_DIALECT_GENERATOR "]/(");
        nh_dialect_modulus(text, ring.field->number_field, NH_DIALECT_GENERATOR);
        nh_text_add(text, "));\n");
    }
    nh_text_printf(text, "%s = %s[", label, algebraic ? "numberField" : "QQ");
    add_names(text, ring.nvars, names);
    nh_text_printf(text, ", MonomialOrder => {Weights => {%ld:-1}, %s => %ld}, Global => false];\n",
                   ring.nvars, tie == NH_TIE_LEX ? "Lex" : "GRevLex", ring.nvars);
}

void nh_dialect_ring(nh_text *text, nh_dialect dialect, const char *label, const nh_system *system,
                     char *const *names, nh_tie tie)
{
    if (dialect == NH_DIALECT_M2)
        m2_ring(text, label, system->ring, names, tie);
    else
        singular_ring(text, label, system, names, tie);
}

void nh_dialect_ideal(nh_text *text, nh_dialect dialect, const char *label, const char *ring_label,
                      const nh_system *system, char *const *names)
{
    const bool m2 = dialect == NH_DIALECT_M2;
    if (m2)
        nh_text_printf(text, "%s = ideal matrix(%s, {{", label, ring_label);
    else
        nh_text_printf(text, "ideal %s =", label);
    for (slong i = 0; i < system->count; i++) {
        nh_text_add(text, i ? ",\n  " : "\n  ");
        nh_dialect_poly(text, system->ring, &system->polys[i], names, NH_DIALECT_GENERATOR);
    }
    nh_text_printf(text, "%s%s;\n", system->count ? "" : " 0", m2 ? "}})" : "");
}
