/* A PHCpack system, expanded, with its points as a solution list. */
#include "write/phc.h"
#include "read/reading.h"
#include "write/native.h"

/* A little more than phc's quad doubles hold. */
enum { FULL_DIGITS = 70, DOUBLE_DIGITS = 15, ROUNDED_FROM_DIGITS = 12 };

typedef struct {
    char **names;
    slong nvars;
    slong points;
} writer;

/* phc takes i for the unit, and e for an exponent. */
static bool phc_reads(const char *name)
{
    static const char rest[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_[]";
    return nh_is_ascii_letter(name[0]) && !nh_is_one_of(name[0], "eEiI") && strlen(name) < 60 &&
           name[strspn(name, rest)] == '\0';
}

/* Other variables get a stand-in: v1, or vv1 if that is taken. */
static void choose_names(writer *out, const nh_problem *problem)
{
    out->nvars = problem->nvars;
    out->names = NH_NEW(char *, out->nvars);
    for (slong i = 0; i < out->nvars; i++) {
        nh_text name = {0};
        if (phc_reads(problem->names[i])) {
            nh_text_add(&name, problem->names[i]);
        } else {
            slong letters = 0;
            do {
                name.length = letters++;
                nh_text_printf(&name, "v%ld", i + 1);
            } while (nh_scope_find(&problem->reading->scope, name.data));
        }
        out->names[i] = nh_text_take(&name);
    }
}

static void add_real(nh_text *text, const arb_t value, slong digits)
{
    mpfr_t rounded;
    mpfr_init2(rounded, 4 * digits + 64);
    arf_get_mpfr(rounded, arb_midref(value), MPFR_RNDN);
    if (arb_contains_zero(value))
        mpfr_set_zero(rounded, 1);
    mpfr_exp_t exponent;
    char *signed_digits = mpfr_get_str(NULL, &exponent, 10, (size_t)digits, rounded, MPFR_RNDN);
    const int lead = 1 + (signed_digits[0] == '-');
    nh_text_printf(text, "%.*s.%sE%+03ld", lead, signed_digits, signed_digits + lead,
                   mpfr_zero_p(rounded) ? 0 : (long)exponent - 1);
    mpfr_free_str(signed_digits);
    mpfr_clear(rounded);
}

static void add_term(nh_text *text, const writer *out, const nh_text *real,
                     const nh_text *imaginary, const nh_exp *monomial)
{
    nh_text factor = {0};
    nh_monomial_write(&factor, monomial, out->nvars, out->names);
    if (imaginary->length == 0) {
        nh_text_add_term(text, real->data, factor.data, false);
    } else {
        const bool negative = imaginary->data[0] == '-';
        nh_text_printf(text, " + (%s %c %s*i)%s%s", real->data, negative ? '-' : '+',
                       imaginary->data + negative, strcmp(factor.data, "1") ? "*" : "",
                       strcmp(factor.data, "1") ? factor.data : "");
    }
    nh_text_clear(&factor);
}

/* Whether the field is Q(I); if so its generator is real + imaginary*I. */
static bool is_gaussian(fmpq_t real, fmpq_t imaginary, const nh_number_field *field)
{
    if (nh_number_field_degree(field) != 2)
        return false;
    fmpq_poly_get_coeff_fmpq(real, field->modulus, 1);
    fmpq_div_2exp(real, real, 1);
    fmpq_neg(real, real);
    fmpq_poly_get_coeff_fmpq(imaginary, field->modulus, 0);
    fmpq_submul(imaginary, real, real);
    if (!fmpz_is_square(fmpq_numref(imaginary)) || !fmpz_is_square(fmpq_denref(imaginary)))
        return false;
    fmpz_sqrt(fmpq_numref(imaginary), fmpq_numref(imaginary));
    fmpz_sqrt(fmpq_denref(imaginary), fmpq_denref(imaginary));
    acb_t generator;
    acb_init(generator);
    nh_number_field_generator(
        generator, field, 64 + 2 * (slong)(fmpq_height_bits(real) + fmpq_height_bits(imaginary)));
    if (arb_is_negative(acb_imagref(generator)))
        fmpq_neg(imaginary, imaginary);
    acb_clear(generator);
    return true;
}

/* phc cuts off a longer integer, but reads the same digits rightly with an exponent. */
static void add_whole(nh_text *text, const fmpz_t number)
{
    nh_text spelled = {0};
    nh_text_add_fmpz(&spelled, number);
    const int lead = 1 + (fmpz_sgn(number) < 0);
    if (spelled.length - lead < NH_PHC_INTEGER_DIGITS)
        nh_text_add(text, spelled.data);
    else
        nh_text_printf(text, "%.*s.%sE+%ld", lead, spelled.data, spelled.data + lead,
                       spelled.length - lead);
    nh_text_clear(&spelled);
}

static void add_fraction(nh_text *text, const fmpq_t number)
{
    add_whole(text, fmpq_numref(number));
    if (fmpz_is_one(fmpq_denref(number)))
        return;
    nh_text_add(text, "/");
    add_whole(text, fmpq_denref(number));
}

/* `generator` is NULL over Q, and otherwise its real and imaginary part. */
static void add_exact(nh_text *text, const writer *out, nh_ring ring, const nh_poly *f,
                      const fmpq *generator)
{
    fmpq_t real, imaginary;
    fmpq_init(real);
    fmpq_init(imaginary);
    for (slong term = 0; term < f->length; term++) {
        nh_text parts[2] = {{0}};
        if (generator) {
            fmpq_poly_get_coeff_fmpq(real, nh_poly_coeff(ring, f, term), 0);
            fmpq_poly_get_coeff_fmpq(imaginary, nh_poly_coeff(ring, f, term), 1);
            fmpq_addmul(real, imaginary, generator);
            fmpq_mul(imaginary, imaginary, generator + 1);
        } else {
            fmpq_set(real, nh_poly_coeff(ring, f, term));
        }
        add_fraction(&parts[0], real);
        if (!fmpq_is_zero(imaginary))
            add_fraction(&parts[1], imaginary);
        add_term(text, out, &parts[0], &parts[1], nh_poly_monomial(ring, f, term));
        nh_text_clear(&parts[0]);
        nh_text_clear(&parts[1]);
    }
    fmpq_clear(real);
    fmpq_clear(imaginary);
}

static void add_rounded(nh_text *text, const writer *out, const nh_ball_poly *f, slong digits)
{
    for (slong term = 0; term < f->monomials.count; term++) {
        nh_text parts[2] = {{0}};
        if (acb_contains_zero(f->coeffs + term))
            continue;
        add_real(&parts[0], acb_realref(f->coeffs + term), digits);
        if (!arb_contains_zero(acb_imagref(f->coeffs + term)))
            add_real(&parts[1], acb_imagref(f->coeffs + term), digits);
        add_term(text, out, &parts[0], &parts[1], f->monomials.exps + term * out->nvars);
        nh_text_clear(&parts[0]);
        nh_text_clear(&parts[1]);
    }
}

/* phc numbers the variables as they first appear, even in a zero term. Returns where the terms
 * start. */
static slong start_polynomial(nh_text *text, const writer *out, slong index)
{
    for (slong i = 0; index == 0 && i < out->nvars; i++)
        nh_text_printf(text, "%s0*%s", i ? " + " : " ", out->names[i]);
    return index == 0 ? -1 : text->length;
}

static void end_polynomial(nh_text *text, slong start)
{
    if (start >= 0 && text->length > start && text->data[start + 1] == '+') {
        text->length -= 2;
        memmove(text->data + start, text->data + start + 2, (size_t)(text->length - start + 1));
    }
    nh_text_add(text, text->length == start ? " 0;\n" : ";\n");
}

static nh_status write_exact(nh_text *text, nh_env *env, const writer *out, const nh_model *model,
                             const fmpq *generator)
{
    nh_germ germ;
    const nh_system *equations = NULL;
    nh_status status = nh_model_unmoved(&germ, env, model);
    if (status == NH_OK)
        status = nh_germ_whole(&equations, NULL, &germ);
    for (slong i = 0; status == NH_OK && i < equations->count; i++) {
        const slong start = start_polynomial(text, out, i);
        add_exact(text, out, equations->ring, &equations->polys[i], generator);
        end_polynomial(text, start);
    }
    nh_germ_clear(&germ);
    return status;
}

static nh_status write_rounded(nh_text *text, nh_env *env, const writer *out, const nh_model *model,
                               slong digits)
{
    nh_ball_system system = {0};
    const nh_status status = nh_model_balls(&system, NULL, env, model, 4 * digits + 64);
    for (slong i = 0; status == NH_OK && i < system.count; i++) {
        const slong start = start_polynomial(text, out, i);
        add_rounded(text, out, &system.polys[i], digits);
        end_polynomial(text, start);
    }
    nh_ball_system_clear(&system);
    return status;
}

static nh_status write_system(nh_text *text, nh_env *env, const writer *out,
                              const nh_problem *problem, const nh_model *model)
{
    const nh_number_field *field = nh_model_number_field(model);
    const slong digits = problem->reading->most_digits;
    nh_text_printf(text, "%ld", problem->equation_count);
    if (problem->equation_count != out->nvars)
        nh_text_printf(text, " %ld", out->nvars);
    nh_text_add(text, "\n");
    /* More digits would claim more accuracy than the input has. */
    if (nh_model_coefficients(model)->rounded && digits >= ROUNDED_FROM_DIGITS)
        return write_rounded(text, env, out, model, digits);
    fmpq *generator = _fmpq_vec_init(2);
    const bool exact = !nh_model_coefficients(model)->transcendental &&
                       (!field || is_gaussian(generator, generator + 1, field));
    const nh_status status = exact ? write_exact(text, env, out, model, field ? generator : NULL)
                                   : write_rounded(text, env, out, model, FULL_DIGITS);
    _fmpq_vec_clear(generator, 2);
    return status;
}

/* phc passes over the rest of an entry's first line, so the point stands there as it was given. */
static nh_status write_entry(nh_text *text, nh_env *env, const nh_point *point, void *context)
{
    writer *out = context;
    nh_notation notation;
    NH_TRY(nh_exprs_notation(&notation, env, point->coordinates, point->nvars));
    const slong digits =
        notation.decimals ? FLINT_MAX(notation.most_digits, DOUBLE_DIGITS) : FULL_DIGITS;
    nh_text_printf(text, "solution %ld :    given as : ", ++out->points);
    NH_TRY(nh_write_point(text, env, point));
    nh_text_add(text, "\nt :  1.00000000000000E+00   0.00000000000000E+00\nm : 1\n"
                      "the solution for t :\n");
    acb_ptr values = _acb_vec_init(point->nvars);
    const nh_status status =
        nh_exprs_get_acb(values, env, point->coordinates, point->nvars, 4 * digits + 64);
    for (slong i = 0; status == NH_OK && i < point->nvars; i++) {
        nh_text_printf(text, " %s : ", out->names[i]);
        add_real(text, acb_realref(values + i), digits);
        nh_text_add(text, "  ");
        add_real(text, acb_imagref(values + i), digits);
        nh_text_add(text, "\n");
    }
    arb_set_d(acb_realref(values), point->error_hint);
    nh_text_add(text, "== err :  ");
    add_real(text, acb_realref(values), 4);
    nh_text_add(text, " = rco :  1.000E+00 = res :  0.000E+00 ==\n");
    _acb_vec_clear(values, point->nvars);
    return status;
}

nh_status nh_write_phc(nh_text *text, nh_env *env, const nh_problem *problem, const nh_model *model)
{
    writer out = {0};
    nh_text entries = {0};
    choose_names(&out, problem);
    nh_status status = write_system(text, env, &out, problem, model);
    bool renamed = false;
    for (slong i = 0; i < out.nvars; i++)
        renamed |= strcmp(out.names[i], problem->names[i]) != 0;
    for (slong i = 0; renamed && i < out.nvars; i++)
        nh_text_printf(text, "%s%s%s", i ? ", " : "\nNAMES GIVEN AS : ", problem->names[i],
                       i + 1 == out.nvars ? "\n" : "");
    if (status == NH_OK)
        status = nh_write_points(&entries, env, problem, write_entry, &out);
    if (out.points > 0)
        nh_text_printf(
            text, "\nTHE SOLUTIONS :\n%ld %ld\n%s\n%s", out.points, out.nvars,
            "===========================================================================",
            entries.data);
    nh_text_clear(&entries);
    for (slong i = 0; i < out.nvars; i++)
        nh_free(out.names[i]);
    nh_free(out.names);
    return status;
}
