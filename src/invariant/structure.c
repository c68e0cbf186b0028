/* The main job: the corners, and the invariants that follow from them. */
#include "invariant/basis.h"
#include "invariant/commands.h"

/* The text report shortens a longer Hilbert function or numerator; the JSON never does. */
#define LONGEST_ROW 120
#define SHOWN_AT_EACH_END 12

static bool is_elided(slong position, slong count)
{
    return count > LONGEST_ROW && position >= SHOWN_AT_EACH_END &&
           position < count - SHOWN_AT_EACH_END;
}

static nh_json *integers_to_json(const fmpz *integers, slong count)
{
    nh_json *array = nh_json_new(NH_JSON_ARRAY);
    for (slong i = 0; i < count; i++)
        nh_json_push(array, nh_json_fmpz(integers + i));
    return array;
}

static void report_corners(nh_report *report, const nh_outcome *outcome, char *const *names)
{
    const nh_json *corners =
        nh_json_set(report->keys, "corners", nh_monomials_to_json(&outcome->corners, names));
    nh_text text = {0};
    for (slong k = 0; k < corners->count; k++)
        nh_text_printf(&text, "%s%s", k ? ", " : "", corners->items[k]->text);
    if (corners->count == 0)
        nh_text_add(&text, "none");
    if (outcome->stopped_by == NH_STOP_NONE)
        nh_text_printf(&text, " (up to degree %ld; there may be more)", outcome->degree_reached);
    nh_report_row(report, "g-corners", "%s", text.data);
    nh_text_clear(&text);
}

/* The key has H(0) to H(last). A complete function's row shows one more, to make its course plain.
 */
static void report_function(nh_report *report, const nh_hilbert *series, slong last, bool complete)
{
    const slong count = last + 1 + complete;
    fmpz *values = _fmpz_vec_init(count);
    nh_hilbert_values(values, series, count);
    nh_json_set(report->keys, "hilbert_function", integers_to_json(values, last + 1));
    nh_text text = {0};
    for (slong d = 0; d < count; d++) {
        if (is_elided(d, count))
            continue;
        nh_text_add(&text, d ? ", " : "");
        if (is_elided(d - 1, count))
            nh_text_printf(&text, "..., H(%ld) = ", d);
        nh_text_add_fmpz(&text, values + d);
    }
    if (complete)
        nh_text_add(&text, ", ...");
    else
        nh_text_printf(&text, " (up to degree %ld)", last);
    nh_report_row(report, "Hilbert function", "%s", text.data);
    nh_text_clear(&text);
    _fmpz_vec_clear(values, count);
}

static void add_power_term(nh_text *sum, const char *coefficient, char *name, slong power,
                           bool first)
{
    nh_text factor = {0};
    nh_monomial_write(&factor, &(nh_exp){(nh_exp)power}, 1, &name);
    nh_text_add_term(sum, coefficient, factor.data, first);
    nh_text_clear(&factor);
}

static void report_polynomial(nh_report *report, const nh_hilbert *series)
{
    fmpq_poly_t polynomial;
    fmpq_poly_init(polynomial);
    nh_hilbert_polynomial(polynomial, series);
    nh_json *coefficients =
        nh_json_set(report->keys, "hilbert_polynomial", nh_json_new(NH_JSON_ARRAY));
    fmpq_t coefficient;
    fmpq_init(coefficient);
    nh_text text = {0};
    for (slong i = 0; i < polynomial->length; i++) {
        fmpq_poly_get_coeff_fmpq(coefficient, polynomial, i);
        nh_text_add_fmpq(&text, coefficient);
        nh_json_push(coefficients, nh_json_take(&text));
    }
    for (slong i = coefficients->count - 1; i >= 0; i--)
        if (strcmp(coefficients->items[i]->text, "0") != 0)
            add_power_term(&text, coefficients->items[i]->text, "d", i, text.length == 0);
    nh_report_row(report, "Hilbert polynomial", "%s, from degree %ld",
                  text.length ? text.data : "0", nh_hilbert_regularity(series));
    nh_text_clear(&text);
    fmpq_clear(coefficient);
    fmpq_poly_clear(polynomial);
}

static void report_series(nh_report *report, const nh_hilbert *series)
{
    const fmpz_poly_struct *numerator = series->numerator;
    const nh_json *coefficients = nh_json_set(
        report->keys, "hilbert_numerator", integers_to_json(numerator->coeffs, numerator->length));
    slong terms = 0;
    for (slong i = 0; i < numerator->length; i++)
        terms += !fmpz_is_zero(numerator->coeffs + i);
    const bool bracket = terms > 1 && series->dimension > 0;
    nh_text text = {0};
    nh_text_add(&text, bracket ? "(" : "");
    for (slong i = 0, term = -1; i < numerator->length; i++) {
        if (fmpz_is_zero(numerator->coeffs + i) || is_elided(++term, terms))
            continue;
        nh_text_add(&text, is_elided(term - 1, terms) ? " + ..." : "");
        add_power_term(&text, coefficients->items[i]->text, "t", i, term == 0);
    }
    nh_text_add(&text, bracket ? ")" : "");
    nh_text_add(&text, series->dimension > 0 ? " / (1 - t)" : "");
    if (series->dimension > 1)
        nh_text_printf(&text, "^%ld", series->dimension);
    nh_report_row(report, "Hilbert series", "%s", text.data);
    nh_text_clear(&text);
}

static slong regularity_bound(const nh_monomials *corners)
{
    slong lcm_degree = 0;
    for (slong i = 0; i < corners->nvars; i++) {
        nh_exp highest = 0;
        for (slong k = 0; k < corners->count; k++)
            highest = FLINT_MAX(highest, nh_monomials_at(corners, k)[i]);
        lcm_degree += highest;
    }
    return FLINT_MAX(lcm_degree - corners->nvars + 1, 0);
}

static void report_size(nh_report *report, const nh_hilbert *series)
{
    nh_json_set(report->keys, "dimension", nh_json_int(series->dimension));
    nh_report_row(report, "dimension", "%ld", series->dimension);
    fmpz_t multiplicity;
    fmpz_init(multiplicity);
    nh_hilbert_multiplicity(multiplicity, series);
    nh_report_row(report, "multiplicity", "%s",
                  nh_json_set(report->keys, "multiplicity", nh_json_fmpz(multiplicity))->text);
    fmpz_clear(multiplicity);
}

void nh_report_answer(nh_report *report, const nh_answer *answer, const nh_germ *germ, nh_tie tie,
                      const char *reason)
{
    const nh_outcome *outcome = &answer->outcome;
    const nh_hilbert *series = &answer->series;
    const bool complete = outcome->stopped_by != NH_STOP_NONE;
    nh_json *keys = report->keys;
    nh_json_set(keys, "complete", nh_json_bool(complete));
    nh_json_set(keys, "order", nh_json_string(tie == NH_TIE_LEX ? "Ds" : "ds"));
    if (!complete) {
        nh_json_set(keys, "reason", nh_json_string(reason));
        nh_json_set(keys, "degree_reached", nh_json_int(outcome->degree_reached));
        report_corners(report, outcome, germ->names);
        report_function(report, series, outcome->degree_reached, false);
        return;
    }
    report_size(report, series);
    report_corners(report, outcome, germ->names);
    report_function(report, series, nh_hilbert_regularity(series), true);
    report_polynomial(report, series);
    report_series(report, series);
    nh_json_set(keys, "regularity", nh_json_int(nh_hilbert_regularity(series)));
    nh_json_set(keys, "regularity_bound", nh_json_int(regularity_bound(&outcome->corners)));
    nh_json_set(keys, "stopped_by", nh_json_string(nh_theorem_name(outcome->stopped_by)));
}

nh_status nh_job_main(nh_report *report, nh_env *env, const nh_germ *germ)
{
    nh_answer answer;
    nh_status status = nh_solve(&answer, env, germ);
    if (status == NH_OK || nh_status_is_partial(status)) {
        nh_report_answer(report, &answer, germ, env->options->tie, env->message);
        if (status == NH_OK && env->options->basis)
            status = nh_report_basis(report, env, germ, &answer);
        nh_report_evidence(report, answer.evidence, germ);
        report->spectra = answer.spectra;
        answer.spectra = NULL;
    }
    nh_answer_clear(&answer);
    return status;
}
