#include "certificate/write.h"

#include <stdio.h>

#include "certificate/original.h"
#include "peer/dialect.h"
#include "verifier/numbers.h"
#include "verifier/syntax.h"
#include "verifier/verify.h"

#define FIRST_ROOT_PLACES 6

/* `letter`, with as few primes as make it none of the first `count` names. */
static char *fresh_name(const char *letter, char *const *names, slong count)
{
    nh_text name = {0};
    nh_text_add(&name, letter);
    for (slong i = 0; i < count; i++) {
        if (strcmp(names[i], name.data) == 0) {
            nh_text_add(&name, "'");
            i = -1;
        }
    }
    return nh_text_take(&name);
}

char **nh_certificate_names(const nh_germ *germ)
{
    bool keep = true;
    for (slong i = 0; i < germ->nvars; i++)
        keep &= nh_is_certificate_name(germ->names[i]);
    char **numbered = nh_dialect_names(germ->nvars, NULL);
    char **names = NH_NEW(char *, germ->nvars + 3);
    for (slong i = 0; i < germ->nvars; i++)
        names[i] = nh_copy_string(keep ? germ->names[i] : numbered[i]);
    names[germ->nvars] = fresh_name("h", names, germ->nvars);
    names[germ->nvars + 1] = fresh_name("a", names, germ->nvars);
    nh_dialect_names_free(numbered);
    return names;
}

void nh_certificate_names_free(char **names)
{
    nh_dialect_names_free(names);
}

/* Rounds to `places` decimal places. */
static void round_decimal(fmpq_t rounded, const arb_t value, slong places)
{
    arf_t scaled;
    arf_init(scaled);
    fmpz_set_ui(fmpq_denref(rounded), 10);
    fmpz_pow_ui(fmpq_denref(rounded), fmpq_denref(rounded), (ulong)places);
    arf_mul_fmpz(scaled, arb_midref(value), fmpq_denref(rounded), ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_get_fmpz(fmpq_numref(rounded), scaled, ARF_RND_NEAR);
    fmpq_canonicalise(rounded);
    arf_clear(scaled);
}

/* Of a fraction whose denominator divides a power of ten. */
static nh_json *decimal(const fmpq_t value)
{
    nh_text text = {0};
    fmpz_t digits, rest;
    fmpz_init(digits);
    fmpz_init(rest);
    fmpz_abs(rest, fmpq_numref(value));
    nh_text_add(&text, fmpq_sgn(value) < 0 ? "-" : "");
    for (bool whole = true; whole || !fmpz_is_zero(rest); whole = false) {
        fmpz_fdiv_qr(digits, rest, rest, fmpq_denref(value));
        nh_text_add_fmpz(&text, digits);
        nh_text_add(&text, whole && !fmpz_is_zero(rest) ? "." : "");
        fmpz_mul_ui(rest, rest, 10);
    }
    fmpz_clear(digits);
    fmpz_clear(rest);
    return nh_json_take(&text);
}

/* A disc around the generator, with as few digits as the verifier's test allows. */
static nh_status add_root(nh_json *root, nh_env *env, const nh_number_field *number_field)
{
    fmpq_poly_t generator;
    fmpq_t re, im, radius;
    acb_t ball;
    fmpq_poly_init(generator);
    fmpq_init(re);
    fmpq_init(im);
    fmpq_init(radius);
    acb_init(ball);
    fmpq_poly_set_coeff_si(generator, 1, 1);
    const slong whole_bits =
        FLINT_MAX(0, arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(number_field->root)))) +
        FLINT_MAX(0, arf_abs_bound_lt_2exp_si(arb_midref(acb_imagref(number_field->root))));
    nh_status status = NH_OK;
    for (slong places = FIRST_ROOT_PLACES; status == NH_OK; places *= 2) {
        nh_number_field_embed(ball, number_field, generator, whole_bits + 4 * places + 64);
        round_decimal(re, acb_realref(ball), places);
        round_decimal(im, acb_imagref(ball), places);
        fmpq_set_si(radius, 1, 10);
        fmpq_pow_si(radius, radius, places - 1);
        if (nh_disc_isolates_root(number_field->modulus, re, im, radius))
            break;
        status = nh_env_check(env);
    }
    nh_json_set(root, "real", decimal(re));
    nh_json_set(root, "imaginary", decimal(im));
    nh_json_set(root, "radius", decimal(radius));
    fmpq_poly_clear(generator);
    fmpq_clear(re);
    fmpq_clear(im);
    fmpq_clear(radius);
    acb_clear(ball);
    return status;
}

static nh_status add_field(nh_json *certificate, const nh_field *field, const char *generator)
{
    const bool rational = field->kind == NH_FIELD_RATIONAL;
    nh_json *object =
        nh_json_set(certificate, "field", nh_json_new(rational ? NH_JSON_NULL : NH_JSON_OBJECT));
    if (rational)
        return NH_OK;
    nh_text modulus = {0};
    nh_dialect_modulus(&modulus, field->number_field, generator);
    nh_json_set(object, "generator", nh_json_string(generator));
    nh_json_set(object, "minimal_polynomial", nh_json_take(&modulus));
    return add_root(nh_json_set(object, "root", nh_json_new(NH_JSON_OBJECT)), field->env,
                    field->number_field);
}

nh_json *nh_certificate_polynomials(const nh_system *system, const nh_germ *germ,
                                    char *const *names)
{
    nh_json *list = nh_json_new(NH_JSON_ARRAY);
    for (slong i = 0; i < system->count; i++) {
        nh_text text = {0};
        nh_dialect_poly(&text, system->ring, &system->polys[i], names, names[germ->nvars + 1]);
        nh_json_push(list, nh_json_take(&text));
    }
    return list;
}

nh_json *nh_certificate_combination(nh_ring ring, const nh_poly *f, char *const *names)
{
    const slong n = ring.nvars - 1;
    char symbol[16];
    char **tagged = memcpy(NH_NEW(char *, n + 1), names, (size_t)n * sizeof *names);
    tagged[n] = symbol;
    nh_exp *product = NH_NEW(nh_exp, n + 1);
    nh_text text = {0};
    for (slong t = 0; t < f->length; t++) {
        memcpy(product, nh_poly_monomial(ring, f, t), (size_t)(n + 1) * sizeof *product);
        snprintf(symbol, sizeof symbol, "#%d", product[n] + 1);
        product[n] = 1;
        nh_text term = {0};
        nh_dialect_poly(&term, ring, &(nh_poly){1, 1, product, nh_poly_coeff(ring, f, t)}, tagged,
                        names[n + 1]);
        const bool negative = t > 0 && term.data[0] == '-';
        nh_text_add(&text, negative ? " - " : t > 0 ? " + " : "");
        nh_text_add(&text, term.data + negative);
        nh_text_clear(&term);
    }
    nh_free(product);
    nh_free(tagged);
    return nh_json_take(&text);
}

nh_status nh_certificate_problem(nh_json *certificate, const nh_germ *germ, char *const *names)
{
    const char *generator = names[germ->nvars + 1];
    nh_json_set(certificate, "format", nh_json_string(NH_CERTIFICATE_FORMAT));
    nh_json_set(certificate, "version", nh_json_int(1));
    NH_TRY(add_field(certificate, germ->field, generator));
    nh_json *variables = nh_json_set(certificate, "variables", nh_json_new(NH_JSON_ARRAY));

    nh_system original = {0};
    const nh_status status =
        nh_germ_is_polynomial(germ) ? nh_original_equations(&original, germ) : NH_OK;
    nh_json_set(certificate, "equations", nh_certificate_polynomials(&original, germ, names));
    nh_system_clear(&original);

    nh_json *point = nh_json_set(certificate, "point", nh_json_new(NH_JSON_ARRAY));
    for (slong i = 0; i < germ->nvars; i++) {
        nh_text text = {0};
        nh_dialect_scalar(&text, germ->field, nh_scalar_at(germ->field, nh_germ_origin(germ), i),
                          generator);
        nh_json_push(point, nh_json_take(&text));
        nh_json_push(variables, nh_json_string(names[i]));
    }
    return status;
}

static void write_indented(nh_text *text, const nh_json *value, int depth)
{
    const bool object = value->kind == NH_JSON_OBJECT && !nh_json_get(value, "rule");
    static const char *const long_lists[] = {
        "equations", "basis",    "section_basis", "solved_basis", "component", "cofactors",
        "elements",  "syzygies", "sections",      "groups",       "zeros",     "rules"};
    bool spread = object;
    for (size_t i = 0; value->key && i < sizeof long_lists / sizeof *long_lists; i++)
        spread |= strcmp(value->key, long_lists[i]) == 0;
    if (value->count == 0 || !spread) {
        nh_json_write(text, value);
        return;
    }
    nh_text_add(text, object ? "{" : "[");
    for (slong i = 0; i < value->count; i++) {
        nh_text_printf(text, "%s\n%*s", i ? "," : "", 2 * depth + 2, "");
        if (object)
            nh_text_printf(text, "\"%s\": ", value->items[i]->key);
        if (value->key && strcmp(value->key, "zeros") == 0)
            nh_json_write(text, value->items[i]);
        else
            write_indented(text, value->items[i], depth + 1);
    }
    nh_text_printf(text, "\n%*s%s", 2 * depth, "", object ? "}" : "]");
}

void nh_certificate_write(nh_text *text, const nh_json *certificate)
{
    write_indented(text, certificate, 0);
    nh_text_add(text, "\n");
}
