/* Solves, finds a witness, and hands over only a certificate that the verifier has accepted. */
#include "certificate/witness.h"
#include "certificate/write.h"
#include "invariant/commands.h"
#include "verifier/verify.h"

#define PRIME_SEED 1
#define PRIMES_TO_TRY 8

static nh_json *word(ulong value)
{
    nh_text text = {0};
    nh_text_printf(&text, "%lu", value);
    return nh_json_take(&text);
}

static void set_next_prime(nh_json *witness, nh_env *env, const nh_field *field, uint64_t *seed)
{
    nh_field modular;
    nh_field_init_modular(&modular, env, field, seed);
    nh_json_set(witness, "prime", word(modular.mod.n));
    if (field->kind == NH_FIELD_ALGEBRAIC)
        nh_json_set(witness, "residue", word(modular.generator_image));
    nh_field_clear(&modular);
}

static nh_status add_witness(nh_json *certificate, nh_env *env, const nh_germ *germ,
                             const nh_answer *answer, char *const *names)
{
    nh_json *witness = nh_json_set(certificate, "witness", nh_json_new(NH_JSON_OBJECT));
    nh_witness found;
    uint64_t seed = PRIME_SEED;
    nh_progress(env, "finding the certificate's basis");
    nh_status status = nh_find_witness(&found, &germ->equations, answer);
    nh_json_set(witness, "kind", nh_json_string(found.kind));
    if (found.basis.ring.nvars > germ->nvars)
        nh_json_set(witness, "homogenizer", nh_json_string(names[germ->nvars]));
    set_next_prime(witness, env, germ->field, &seed);
    nh_json_set(witness, "basis", nh_certificate_polynomials(&found.basis, germ, names));
    if (found.section.count > 0) {
        nh_json_set(witness, "section", nh_certificate_polynomials(&found.section, germ, names));
        nh_json_set(witness, "section_basis",
                    nh_certificate_polynomials(&found.section_basis, germ, names));
    }
    nh_witness_clear(&found);
    NH_TRY(status);

    nh_progress(env, "verifying the certificate");
    const char *failed_step = NULL;
    for (int tried = 1;; tried++) {
        status = nh_verify(&failed_step, env, certificate);
        if (!failed_step || strcmp(failed_step, "rank") != 0 || tried == PRIMES_TO_TRY)
            break;
        set_next_prime(witness, env, germ->field, &seed);
    }
    if (status == NH_EINPUT)
        return nh_fail(env, NH_UNDECIDED, "the verifier refused the certificate: %s", env->message);
    return status;
}

static void add_claim(nh_json *certificate, const nh_report *report, const nh_answer *answer,
                      char *const *names)
{
    static const char *const keys[] = {"dimension",  "multiplicity",       "hilbert_function",
                                       "regularity", "hilbert_polynomial", "hilbert_numerator"};
    nh_json_set(certificate, "order", nh_json_copy(nh_json_get(report->keys, "order")));
    nh_json *claim = nh_json_set(certificate, "claim", nh_json_new(NH_JSON_OBJECT));
    nh_json_set(claim, "corners", nh_monomials_to_json(&answer->outcome.corners, names));
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        nh_json_set(claim, keys[i], nh_json_copy(nh_json_get(report->keys, keys[i])));
}

static nh_status certify(nh_report *report, nh_env *env, const nh_germ *germ,
                         const nh_answer *answer)
{
    char **names = nh_certificate_names(germ);
    nh_json *certificate = nh_json_new(NH_JSON_OBJECT);
    nh_status status = nh_certificate_problem(certificate, germ, names);
    add_claim(certificate, report, answer, names);
    if (status == NH_OK)
        status = add_witness(certificate, env, germ, answer, names);
    if (status == NH_OK) {
        const char *kind = nh_json_get(nh_json_get(certificate, "witness"), "kind")->text;
        nh_text text = {0};
        nh_certificate_write(&text, certificate);
        nh_json_set(report->keys, "certificate_kind", nh_json_string(kind));
        nh_json_set(report->keys, "certificate_bytes", nh_json_int(text.length));
        nh_report_row(report, "certificate", "%s, %ld bytes, verified", kind, text.length);
        report->document = nh_text_take(&text);
    } else {
        nh_fail(env, status, "no certificate was made: %s", env->message);
    }
    nh_json_free(certificate);
    nh_certificate_names_free(names);
    return status;
}

nh_status nh_job_certify(nh_report *report, nh_env *env, const nh_germ *germ)
{
    if (!germ->field)
        return nh_fail(env, NH_UNDECIDED,
                       "a certificate needs rational or algebraic coefficients and coordinates, "
                       "and no such form was found; give them exactly");
    nh_answer answer;
    nh_status status = nh_solve(&answer, env, germ);
    if (status == NH_OK || nh_status_is_partial(status)) {
        nh_report_answer(report, &answer, germ, env->options->tie, env->message);
        if (status == NH_OK)
            status = certify(report, env, germ, &answer);
        if (status == NH_OK)
            answer.evidence.level = NH_EVIDENCE_PROVED;
        nh_report_evidence(report, answer.evidence, germ);
    }
    nh_answer_clear(&answer);
    return status;
}
