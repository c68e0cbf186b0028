#include "invariant/commands.h"
#include "invariant/compare.h"
#include "monomial/ideal.h"
#include "peer/peer.h"
#include "standard_basis/mora.h"
#include "write/listing.h"

typedef struct {
    const char *key, *name;
} rival;

static const rival mora = {"mora", "Mora's algorithm"}, singular = {"singular", "Singular"},
                   m2 = {"m2", "Macaulay2"}, pasted = {"file", "the given basis"};

static const rival *rival_of(const nh_options *options)
{
    if (options->against)
        return &pasted;
    if (!options->with || strcmp(options->with, mora.key) == 0)
        return &mora;
    return strcmp(options->with, singular.key) == 0 ? &singular : &m2;
}

static nh_status rival_basis(nh_system *basis, const nh_system *equations, const rival *other)
{
    if (other != &mora)
        return nh_peer_basis(basis, equations, other == &m2 ? NH_DIALECT_M2 : NH_DIALECT_SINGULAR);
    nh_outcome outcome;
    nh_outcome_init(&outcome, equations->ring.nvars);
    const nh_status status = nh_standard_basis(basis, &outcome, equations);
    nh_outcome_clear(&outcome);
    return status;
}

static nh_status compare_with(nh_comparison *comparison, nh_env *env, const nh_germ *germ,
                              const nh_answer *answer, const nh_system *basis)
{
    nh_germ view = *germ;
    view.extras = *basis;
    return nh_compare(comparison, env, &view, answer);
}

static bool vanishes_at_origin(const nh_system *system)
{
    for (slong k = 0; k < system->count; k++)
        if (nh_poly_order(system->ring, system->polys + k) == 0)
            return false;
    return true;
}

static bool is_at_origin(const nh_germ *germ)
{
    for (slong v = 0; v < germ->nvars; v++)
        if (!germ->field->ops->is_zero(germ->field, nh_scalar_at(germ->field, germ->point, v)))
            return false;
    return true;
}

/* A pasted basis that differs in local coordinates may be meant in the original ones. That reading
 * is taken if it agrees, or if it alone makes every element vanish at the point. */
static nh_status try_original(nh_comparison *comparison, bool *original, nh_env *env,
                              const nh_germ *germ, const nh_answer *answer)
{
    nh_system moved;
    nh_system_init(&moved, germ->field, germ->nvars);
    nh_status status = NH_OK;
    for (slong k = 0; k < germ->extras.count && status == NH_OK; k++)
        status = nh_poly_translate(moved.ring, nh_system_push(&moved), germ->extras.polys + k,
                                   germ->point);
    if (status == NH_OK && vanishes_at_origin(&moved)) {
        nh_comparison second;
        status = compare_with(&second, env, germ, answer, &moved);
        *original = nh_comparison_degree(&second) < 0 || !vanishes_at_origin(&germ->extras);
        nh_comparison_clear(*original ? comparison : &second);
        if (*original)
            *comparison = second;
    }
    nh_system_clear(&moved);
    return status;
}

static void add_corners(nh_text *text, const nh_monomials *corners, const nh_monomials *unless,
                        slong degree, char *const *names)
{
    const slong start = text->length;
    for (slong k = 0; k < corners->count; k++) {
        const nh_exp *corner = nh_monomials_at(corners, k);
        if (nh_monomial_degree(corner, corners->nvars) != degree ||
            nh_ideal_divisor(unless, corner) >= 0)
            continue;
        nh_text_add(text, text->length > start ? ", " : "");
        nh_monomial_write(text, corner, corners->nvars, names);
    }
    nh_text_add(text, text->length > start ? "" : "none");
}

static void report_corners(nh_report *report, const nh_comparison *comparison,
                           const nh_answer *answer, char *const *names)
{
    nh_json *corners = nh_monomials_to_json(&comparison->corners, names);
    nh_report_list(report, "other_corners", "its g-corners", &corners, "none");
    const slong degree = comparison->corner_degree;
    nh_json_set(report->keys, "corners_agree", nh_json_bool(degree < 0));
    if (degree < 0) {
        nh_report_row(report, "", "the same as ours");
        return;
    }
    nh_text ours = {0}, theirs = {0};
    add_corners(&ours, &answer->outcome.corners, &comparison->corners, degree, names);
    add_corners(&theirs, &comparison->corners, &answer->outcome.corners, degree, names);
    nh_report_row(report, "", "differ in degree %ld: only ours, %s; only its, %s", (long)degree,
                  ours.data, theirs.data);
    nh_text_clear(&ours);
    nh_text_clear(&theirs);
}

static void report_series(nh_report *report, const nh_comparison *comparison,
                          const nh_answer *answer)
{
    const nh_hilbert *series = &comparison->series;
    nh_json *numerator =
        nh_json_set(report->keys, "other_hilbert_numerator", nh_json_new(NH_JSON_ARRAY));
    for (slong k = 0; k < series->numerator->length; k++)
        nh_json_push(numerator, nh_json_fmpz(series->numerator->coeffs + k));
    nh_json_set(report->keys, "other_dimension",
                numerator->count > 0 ? nh_json_int(series->dimension) : nh_json_new(NH_JSON_NULL));
    const slong degree = comparison->hilbert_degree;
    nh_json_set(report->keys, "hilbert_series_agree", nh_json_bool(degree < 0));
    nh_text text = {0};
    nh_text_add(&text, degree < 0 ? "the same as ours" : "differs: ");
    fmpz_t value;
    fmpz_init(value);
    if (degree >= 0) {
        nh_hilbert_value(value, series, degree);
        nh_text_printf(&text, "H(%ld) = ", (long)degree);
        nh_text_add_fmpz(&text, value);
        nh_hilbert_value(value, &answer->series, degree);
        nh_text_add(&text, ", where ours is ");
        nh_text_add_fmpz(&text, value);
    }
    nh_report_row(report, "its Hilbert series", "%s", text.data);
    fmpz_clear(value);
    nh_text_clear(&text);
}

static void report_verdict(nh_report *report, const nh_comparison *comparison)
{
    nh_json_set(report->keys, "basis_in_ideal", nh_json_bool(comparison->stray < 0));
    nh_json_set(report->keys, "ideal_in_basis", nh_json_bool(comparison->generates));
    if (comparison->stray < 0)
        nh_report_row(report, "membership", "every element lies in the local ideal");
    else
        nh_report_row(report, "membership", "element %ld is not in the local ideal",
                      (long)comparison->stray + 1);
    nh_report_row(report, "", "%s equation lies in the local ideal of the basis",
                  comparison->generates ? "every" : "not every");

    const slong degree = nh_comparison_degree(comparison);
    report->negative = degree >= 0;
    nh_json_set(report->keys, "agree", nh_json_bool(degree < 0));
    nh_json_set(report->keys, "first_difference",
                degree < 0 ? nh_json_new(NH_JSON_NULL) : nh_json_int(degree));
    if (degree < 0)
        nh_report_row(report, "agree", "yes");
    else
        nh_report_row(report, "agree", "no: the first difference is in degree %ld%s", (long)degree,
                      comparison->ideal_degree < 0
                          ? "; the polynomials generate the ideal, but are no standard basis of it"
                          : "");
}

static nh_status compare(nh_report *report, nh_env *env, const nh_germ *germ,
                         const nh_answer *answer, const nh_system *basis)
{
    const rival *other = rival_of(env->options);
    nh_comparison comparison;
    bool original = false;
    nh_status status = compare_with(&comparison, env, germ, answer, basis);
    if (status == NH_OK && other == &pasted && nh_comparison_degree(&comparison) >= 0 &&
        germ->field && !is_at_origin(germ))
        status = try_original(&comparison, &original, env, germ, answer);
    if (status == NH_OK) {
        const char *coordinates = original ? "original" : "local";
        nh_json_set(report->keys, "compared_with", nh_json_string(other->key));
        nh_json_set(report->keys, "coordinates", nh_json_string(coordinates));
        nh_report_row(report, "compared with", "%s: %ld element%s, in %s coordinates", other->name,
                      (long)comparison.count, comparison.count == 1 ? "" : "s", coordinates);
        report_corners(report, &comparison, answer, germ->names);
        report_series(report, &comparison, answer);
        report_verdict(report, &comparison);
        nh_report_evidence(report, comparison.evidence, germ);
    }
    nh_comparison_clear(&comparison);
    return status;
}

static nh_status obtain_and_compare(nh_report *report, nh_env *env, const nh_germ *germ,
                                    const nh_answer *answer)
{
    const rival *other = rival_of(env->options);
    if (other == &pasted)
        return compare(report, env, germ, answer, &germ->extras);
    nh_system basis;
    nh_system_init(&basis, germ->field, germ->nvars);
    nh_status status = rival_basis(&basis, &germ->equations, other);
    if (status == NH_OK)
        status = compare(report, env, germ, answer, &basis);
    nh_system_clear(&basis);
    return status;
}

nh_status nh_job_compare(nh_report *report, nh_env *env, const nh_germ *germ)
{
    if (!germ->field && rival_of(env->options) != &pasted)
        return nh_fail(env, NH_UNDECIDED,
                       "%s needs an exact point and exact coefficients, and these have no exact "
                       "form that was found; give one, or compare --against a basis",
                       rival_of(env->options)->name);
    nh_answer answer;
    nh_status status = nh_solve(&answer, env, germ);
    nh_report_answer(report, &answer, germ, env->options->tie, env->message);
    if (status == NH_OK)
        status = obtain_and_compare(report, env, germ, &answer);
    nh_answer_clear(&answer);
    return status;
}
