/* Verifies a certificate, and reads what it says. */
#include "certificate/certificate.h"
#include "monomial/spelling.h"
#include "verifier/balls.h"
#include "verifier/verify.h"

static void read_field(nh_strings *parts, const nh_json *field)
{
    static const char *const keys[] = {"generator", "minimal_polynomial", "real", "imaginary",
                                       "radius"};
    const nh_json *root = nh_json_get(field, "root");
    for (int i = NH_GENERATOR; root && i <= NH_ROOT_RADIUS; i++)
        nh_strings_add(parts, nh_json_get(i < NH_ROOT_REAL ? field : root, keys[i])->text);
}

/* The verifier has found each part to be there, and the claim to hold. */
static void read_statement(nh_statement *statement, nh_structure *structure,
                           const nh_json *certificate)
{
    const nh_json *claim = nh_json_get(certificate, "claim");
    statement->kind =
        nh_copy_string(nh_json_get(nh_json_get(certificate, "witness"), "kind")->text);
    read_field(&statement->field, nh_json_get(certificate, "field"));
    statement->variables = nh_json_get_strings(nh_json_get(certificate, "variables"));
    statement->equations = nh_json_get_strings(nh_json_get(certificate, "equations"));
    statement->point = nh_json_get_strings(nh_json_get(certificate, "point"));
    statement->corners = nh_json_get_strings(nh_json_get(claim, "corners"));

    nh_strings numerator = nh_json_get_strings(nh_json_get(claim, "hilbert_numerator"));
    const bool lex = strcmp(nh_json_get(certificate, "order")->text, nh_tie_name(NH_TIE_LEX)) == 0;
    structure->complete = true;
    structure->tie = lex ? NH_TIE_LEX : NH_TIE_REVLEX;
    nh_structure_set_dimension(structure, strtol(nh_json_get(claim, "dimension")->text, NULL, 10));
    structure->has_corners =
        nh_monomials_read(&structure->corners, &statement->corners, &statement->variables);
    structure->has_series = nh_hilbert_read(&structure->series, &numerator, structure->dimension);
    nh_hilbert_multiplicity(structure->multiplicity, &structure->series);
    nh_strings_clear(&numerator);
}

static void read_zeros(nh_statement *statement, nh_structure *structure, const nh_json *certificate)
{
    const nh_json *zeros = nh_json_get(certificate, "zeros");
    statement->kind = nh_copy_string(NH_BALLS_KIND);
    statement->variables = nh_json_get_strings(nh_json_get(certificate, "variables"));
    statement->equations = nh_json_get_strings(nh_json_get(certificate, "equations"));
    for (slong k = 0; k < zeros->count; k++) {
        const nh_json *real = nh_json_get(zeros->items[k], "real");
        nh_count_zero(&statement->zeros, !real                        ? NH_REALITY_UNKNOWN
                                         : real->kind == NH_JSON_TRUE ? NH_REAL
                                                                      : NH_NOT_REAL);
    }
    if (zeros->count == 1) {
        statement->point = nh_json_get_strings(nh_json_get(zeros->items[0], "center"));
        statement->radii = nh_json_get_strings(nh_json_get(zeros->items[0], "radii"));
    }
    structure->complete = true;
    nh_structure_set_dimension(structure, statement->variables.count - statement->equations.count);
    fmpz_one(structure->multiplicity);
}

void nh_read_statement(nh_statement *statement, nh_findings *findings, const nh_json *certificate)
{
    (nh_json_get(certificate, "zeros") ? read_zeros : read_statement)(
        statement, &findings->structure, certificate);
    findings->support = (nh_support){.known = true, .evidence.level = NH_EVIDENCE_PROVED};
}

nh_status nh_check_certificate(nh_statement *statement, nh_findings *findings, nh_env *env,
                               const char *bytes, slong length, const char *name)
{
    /* Editors put a byte-order mark in front. */
    const slong mark = length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    nh_json *certificate = NULL;
    NH_TRY(nh_env_reserve(env, 4.0 * (double)length, "the certificate"));
    NH_TRY(nh_json_read(&certificate, env, mark ? bytes + mark : bytes, length - mark, name, 1));

    nh_status status = nh_verify(&statement->failed_step, env, certificate);
    if (status == NH_OK) {
        nh_read_statement(statement, findings, certificate);
    } else if (statement->failed_step) {
        statement->reason = nh_copy_string(env->message);
        status = NH_OK;
    } else if (status == NH_EINPUT) {
        nh_fail(env, status, "%s: %s", name, env->message);
    }
    nh_json_free(certificate);
    return status;
}

void nh_statement_clear(nh_statement *statement)
{
    nh_free(statement->kind);
    nh_free(statement->reason);
    nh_strings_clear(&statement->field);
    nh_strings_clear(&statement->variables);
    nh_strings_clear(&statement->equations);
    nh_strings_clear(&statement->point);
    nh_strings_clear(&statement->corners);
    nh_strings_clear(&statement->radii);
}
