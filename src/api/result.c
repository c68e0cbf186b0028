/* The public getters of a result. */
#include "api/call.h"

#include "base/c_locale.h"
#include "invariant/compare.h"
#include "write/latex.h"
#include "write/report/report.h"
#include "write/svg.h"
#include "write/table.h"

nh_status nh_result_status(const nh_result *result)
{
    return result->status;
}

const char *nh_result_message(const nh_result *result)
{
    return result->message ? result->message : "";
}

int nh_result_is_negative(const nh_result *result)
{
    const nh_findings *found = &result->findings;
    return nh_result_is_complete(result) &&
           ((found->membership.decided && !found->membership.member) ||
            (found->embedded.decided && fmpz_is_zero(found->embedded.length)) ||
            (found->comparison.made && nh_comparison_degree(&found->comparison) >= 0) ||
            (result->statement && result->statement->failed_step));
}

/* Strings that are handed out stay with the result. Takes the text over. */
static const char *keep(nh_result *result, const char *form, nh_text *text)
{
    if (!result->written)
        result->written = nh_json_new(NH_JSON_OBJECT);
    return nh_json_set(result->written, form, nh_json_take(text))->text;
}

static void write_report(nh_result *result)
{
    if (result->keys)
        return;
    nh_text text = {0};
    const locale_t locale = nh_use_c_locale();
    result->keys = nh_write_report(&text, result);
    uselocale(locale);
    keep(result, "text", &text);
}

static bool write_form(nh_text *text, const nh_result *result, const char *form)
{
    if (strcmp(form, "json") == 0)
        nh_json_write(text, result->keys);
    else if (strcmp(form, "latex") == 0)
        (result->totals ? nh_write_latex_totals : nh_write_latex)(text, result);
    else if (strcmp(form, "latex-next") == 0)
        nh_write_latex_next(text, result);
    else if (strcmp(form, "latex-heading") == 0)
        nh_write_latex_heading(text, result);
    else if (strcmp(form, "latex-row") == 0)
        return nh_write_latex_row(text, result);
    else if (strncmp(form, "svg-", 4) == 0)
        return nh_write_svg_panel(text, result, form + 4);
    else if (strcmp(form, "heading") == 0)
        nh_write_table_heading(text, result);
    else if (strcmp(form, "row") == 0)
        return nh_write_table_row(text, result);
    else
        return strcmp(form, "svg") == 0 && nh_write_svg(text, result);
    return true;
}

const char *nh_result_write(nh_result *result, const char *form)
{
    if (!form || strcmp(form, "document") == 0)
        return form ? result->document : NULL;
    if (strcmp(form, "text") == 0 || strcmp(form, "json") == 0)
        write_report(result);
    const nh_json *written = nh_json_get(result->written, form);
    if (written)
        return written->text;
    nh_text text = {0};
    const locale_t locale = nh_use_c_locale();
    const bool known = write_form(&text, result, form);
    uselocale(locale);
    return known ? keep(result, form, &text) : NULL;
}

const char *nh_result_key(nh_result *result, const char *key)
{
    write_report(result);
    nh_json *value = key ? nh_json_get(result->keys, key) : NULL;
    if (value && !value->text) { /* a node of its kind has no other use for a text */
        nh_text text = {0};
        nh_json_write(&text, value);
        value->text = nh_text_take(&text);
    }
    return value ? value->text : NULL;
}

size_t nh_result_variable_count(const nh_result *result)
{
    return (size_t)result->variables.count;
}

nh_status nh_result_dimension(long *dimension, const nh_result *result)
{
    if (!nh_result_is_complete(result) || !result->findings.structure.has_dimension)
        return NH_UNDECIDED;
    *dimension = result->findings.structure.dimension;
    return NH_OK;
}

nh_status nh_result_multiplicity(mpz_ptr multiplicity, const nh_result *result)
{
    if (!nh_result_is_complete(result) || fmpz_is_zero(result->findings.structure.multiplicity))
        return NH_UNDECIDED;
    fmpz_get_mpz(multiplicity, result->findings.structure.multiplicity);
    return NH_OK;
}

nh_status nh_result_corner_count(size_t *count, const nh_result *result)
{
    if (!result->findings.structure.has_corners)
        return NH_UNDECIDED;
    *count = (size_t)result->findings.structure.corners.count;
    return NH_OK;
}

nh_status nh_result_corner(unsigned *exponents, const nh_result *result, size_t corner)
{
    const nh_monomials *corners = &result->findings.structure.corners;
    if (!result->findings.structure.has_corners || corner >= (size_t)corners->count)
        return NH_UNDECIDED;
    for (slong i = 0; i < corners->nvars; i++)
        exponents[i] = (unsigned)nh_monomials_at(corners, (slong)corner)[i];
    return NH_OK;
}

nh_status nh_result_hilbert_function(mpz_ptr value, const nh_result *result, long degree)
{
    const nh_structure *structure = &result->findings.structure;
    if (!structure->has_series || degree < 0 ||
        (!nh_result_is_complete(result) && degree > nh_structure_last_degree(structure)))
        return NH_UNDECIDED;
    fmpz_t number;
    fmpz_init(number);
    nh_hilbert_value(number, &structure->series, degree);
    fmpz_get_mpz(value, number);
    fmpz_clear(number);
    return NH_OK;
}

/* NULL unless it holds in every degree. */
static const nh_hilbert *whole_series(const nh_result *result)
{
    const nh_structure *structure = &result->findings.structure;
    return nh_result_is_complete(result) && structure->has_series ? &structure->series : NULL;
}

nh_status nh_result_regularity(long *regularity, const nh_result *result)
{
    const nh_hilbert *series = whole_series(result);
    if (!series)
        return NH_UNDECIDED;
    *regularity = nh_hilbert_regularity(series);
    return NH_OK;
}

nh_status nh_result_hilbert_numerator(mpz_ptr coefficient, const nh_result *result, long power)
{
    const nh_hilbert *series = whole_series(result);
    if (!series || power < 0)
        return NH_UNDECIDED;
    if (power < series->numerator->length)
        fmpz_get_mpz(coefficient, series->numerator->coeffs + power);
    else
        mpz_set_ui(coefficient, 0);
    return NH_OK;
}

nh_status nh_result_hilbert_polynomial(mpq_ptr coefficient, const nh_result *result, long power)
{
    const nh_hilbert *series = whole_series(result);
    if (!series || power < 0)
        return NH_UNDECIDED;
    fmpq_poly_t polynomial;
    fmpq_t value;
    fmpq_poly_init(polynomial);
    fmpq_init(value);
    nh_hilbert_polynomial(polynomial, series);
    fmpq_poly_get_coeff_fmpq(value, polynomial, power);
    fmpq_get_mpq(coefficient, value);
    fmpq_clear(value);
    fmpq_poly_clear(polynomial);
    return NH_OK;
}

nh_status nh_result_evidence(nh_evidence_level *level, long *precision, long *gap_bits,
                             const nh_result *result)
{
    const nh_evidence *evidence = &result->findings.support.evidence;
    if (!result->findings.support.known)
        return NH_UNDECIDED;
    *level = evidence->level;
    if (precision)
        *precision = evidence->precision;
    if (gap_bits)
        *gap_bits = evidence->precision > 0 ? evidence->gap_bits : 0;
    return NH_OK;
}

/* Rounds the midpoint, and takes it from the ball. */
static void take_midpoint(mpfr_ptr part, arb_t ball)
{
    arf_t rounded;
    arf_init(rounded);
    arf_get_mpfr(part, arb_midref(ball), MPFR_RNDN);
    arf_set_mpfr(rounded, part);
    arb_sub_arf(ball, ball, rounded, MAG_BITS);
    arf_clear(rounded);
}

nh_status nh_result_point(mpc_ptr coordinate, mpfr_ptr radius, const nh_result *result,
                          size_t variable)
{
    if (!result->point.balls || variable >= (size_t)result->point.given.count)
        return NH_UNDECIDED;
    const mpfr_flags_t flags = mpfr_flags_save();
    acb_t ball;
    arf_t bound;
    acb_init(ball);
    arf_init(bound);
    acb_set(ball, result->point.balls + variable);
    take_midpoint(mpc_realref(coordinate), acb_realref(ball));
    take_midpoint(mpc_imagref(coordinate), acb_imagref(ball));
    acb_get_abs_ubound_arf(bound, ball, MAG_BITS);
    if (radius)
        arf_get_mpfr(radius, bound, MPFR_RNDU);
    arf_clear(bound);
    acb_clear(ball);
    mpfr_flags_restore(flags, MPFR_FLAGS_ALL);
    return NH_OK;
}
