/* Prints what a verified certificate says, in the certificate's own words. */
#include "certificate/certificate.h"
#include "verifier/verify.h"

static void add_row(nh_report *report, const char *label, const char *before, const nh_json *list,
                    const char *after)
{
    nh_text text = {0};
    for (slong i = 0; i < list->count; i++)
        nh_text_printf(&text, "%s%s", i ? ", " : "", list->items[i]->text);
    nh_report_row(report, label, "%s%s%s", before, list->count ? text.data : "none", after);
    nh_text_clear(&text);
}

static void state_problem(nh_report *report, const nh_json *certificate)
{
    const nh_json *field = nh_json_get(certificate, "field");
    const nh_json *root = nh_json_get(field, "root");
    if (root) {
        const char *imaginary = nh_json_get(root, "imaginary")->text;
        const char *generator = nh_json_get(field, "generator")->text;
        nh_report_row(report, "field", "Q(%s), where %s is the root of %s within %s of %s %c %s*I",
                      generator, generator, nh_json_get(field, "minimal_polynomial")->text,
                      nh_json_get(root, "radius")->text, nh_json_get(root, "real")->text,
                      *imaginary == '-' ? '-' : '+', imaginary + (*imaginary == '-'));
    } else {
        nh_report_row(report, "field", "Q");
    }
    add_row(report, "variables", "", nh_json_get(certificate, "variables"), "");
    const nh_json *equations = nh_json_get(certificate, "equations");
    for (slong i = 0; i < FLINT_MAX(equations->count, 1); i++)
        nh_report_row(report, i ? "" : "equations", "%s",
                      equations->count ? equations->items[i]->text : "none");
    add_row(report, "point", "(", nh_json_get(certificate, "point"), ")");
    nh_report_row(report, "order", "%s, with the point moved to the origin",
                  nh_json_get(certificate, "order")->text);
}

static void state_claim(nh_report *report, const nh_json *claim)
{
    const char *dimension = nh_json_get(claim, "dimension")->text;
    nh_text polynomial = {0}, numerator = {0};
    nh_write_coefficients(&polynomial, nh_json_get(claim, "hilbert_polynomial"), "d", true);
    nh_write_coefficients(&numerator, nh_json_get(claim, "hilbert_numerator"), "t", false);
    nh_report_row(report, "dimension", "%s", dimension);
    nh_report_row(report, "multiplicity", "%s", nh_json_get(claim, "multiplicity")->text);
    add_row(report, "g-corners", "", nh_json_get(claim, "corners"), "");
    add_row(report, "Hilbert function", "", nh_json_get(claim, "hilbert_function"), ", ...");
    nh_report_row(report, "Hilbert polynomial", "%s, from degree %s", polynomial.data,
                  nh_json_get(claim, "regularity")->text);
    const bool linear = strcmp(dimension, "1") == 0;
    if (strcmp(dimension, "0") == 0)
        nh_report_row(report, "Hilbert series", "%s", numerator.data);
    else
        nh_report_row(report, "Hilbert series", "(%s) / (1 - t)%s%s", numerator.data,
                      linear ? "" : "^", linear ? "" : dimension);
    nh_text_clear(&polynomial);
    nh_text_clear(&numerator);
}

static void state(nh_report *report, const nh_json *certificate)
{
    static const char *const keys[] = {"field", "variables", "equations", "point", "order"};
    const nh_json *claim = nh_json_get(certificate, "claim");
    const nh_json *kind = nh_json_get(nh_json_get(certificate, "witness"), "kind");
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        nh_json_set(report->keys, keys[i], nh_json_copy(nh_json_get(certificate, keys[i])));
    for (slong i = 0; i < claim->count; i++)
        nh_json_set(report->keys, claim->items[i]->key, nh_json_copy(claim->items[i]));
    nh_json_set(report->keys, "complete", nh_json_bool(true));
    nh_json_set(report->keys, "evidence", nh_json_string("proved"));
    nh_json_set(report->keys, "certificate_kind", nh_json_copy(kind));

    state_problem(report, certificate);
    state_claim(report, claim);
    nh_report_row(report, "evidence", "proved: the %s certificate is verified in exact arithmetic",
                  kind->text);
}

nh_status nh_job_verify(nh_report *report, nh_env *env, const char *bytes, slong length,
                        const char *name)
{
    /* Editors put a byte-order mark in front. */
    const slong mark = length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    nh_json *certificate = NULL;
    NH_TRY(nh_env_reserve(env, 4.0 * (double)length, "the certificate"));
    NH_TRY(nh_json_read(&certificate, env, mark ? bytes + mark : bytes, length - mark, name, 1));

    const char *failed_step = NULL;
    nh_status status = nh_verify(&failed_step, env, certificate);
    if (status == NH_OK || failed_step)
        nh_json_set(report->keys, "verified", nh_json_bool(status == NH_OK));
    if (status == NH_OK) {
        state(report, certificate);
    } else if (failed_step) {
        nh_json_set(report->keys, "failed_step", nh_json_string(failed_step));
        nh_json_set(report->keys, "reason", nh_json_string(env->message));
        nh_report_row(report, "rejected", "at the step \"%s\": %s", failed_step, env->message);
        report->negative = true;
        status = NH_OK;
    } else if (status == NH_EINPUT) {
        nh_fail(env, status, "%s: %s", name, env->message);
    }
    nh_json_free(certificate);
    return status;
}
