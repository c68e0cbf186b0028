/* Solves, finds a witness, and hands over only a certificate that the verifier has accepted. */
#include "certificate/analytic.h"
#include "certificate/certificate.h"
#include "certificate/witness.h"
#include "certificate/write.h"
#include "monomial/spelling.h"
#include "verifier/verify.h"
#include "verifier/witness.h"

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

static nh_status add_witness(nh_json *certificate, const char **kind, nh_env *env,
                             const nh_germ *germ, const nh_answer *answer, char *const *names)
{
    nh_json *witness = nh_json_set(certificate, "witness", nh_json_new(NH_JSON_OBJECT));
    uint64_t seed = PRIME_SEED;
    nh_json_set(witness, "kind", nh_json_new(NH_JSON_NULL)); /* so that it comes first */
    set_next_prime(witness, env, germ->field, &seed);
    nh_progress(env, "finding the certificate's witness");
    const bool polynomial = nh_germ_is_polynomial(germ);
    nh_status status = polynomial ? nh_write_witness(witness, germ, &answer->outcome, names)
                                  : nh_write_analytic(certificate, germ, answer, names);
    if (status == NH_RETRY)
        return nh_fail(env, NH_UNDECIDED, "exact arithmetic does not bear out the corners found");
    NH_TRY(status);
    *kind = polynomial
                ? nh_witness_kind_name(nh_witness_kind_of(nh_json_get(witness, "kind")->text))
            : nh_json_get(witness, "rules") ? "relaxation"
                                            : "taylor";
    nh_json_set(certificate, "version", nh_json_int(nh_certificate_version(*kind)));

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

/* Clears `list`. */
static void add_list(nh_json *claim, const char *key, nh_json_kind kind, nh_strings list)
{
    nh_json_set(claim, key, nh_json_list(kind, &list));
    nh_strings_clear(&list);
}

static void add_claim(nh_json *certificate, const nh_answer *answer, nh_tie tie, char *const *names)
{
    nh_structure structure;
    nh_structure_set(&structure, answer, tie, names);
    const nh_hilbert *series = &structure.series;
    const slong regularity = nh_hilbert_regularity(series);
    nh_json_set(certificate, "order", nh_json_string(nh_tie_name(tie)));
    nh_json *claim = nh_json_set(certificate, "claim", nh_json_new(NH_JSON_OBJECT));
    add_list(claim, "corners", NH_JSON_STRING, nh_spell_monomials(&structure.corners, names));
    nh_json_set(claim, "dimension", nh_json_int(structure.dimension));
    nh_json_set(claim, "multiplicity", nh_json_fmpz(structure.multiplicity));
    add_list(claim, "hilbert_function", NH_JSON_NUMBER,
             nh_spell_hilbert_function(series, regularity + 1));
    nh_json_set(claim, "regularity", nh_json_int(regularity));
    add_list(claim, "hilbert_polynomial", NH_JSON_STRING, nh_spell_hilbert_polynomial(series));
    add_list(claim, "hilbert_numerator", NH_JSON_NUMBER, nh_spell_hilbert_numerator(series));
    nh_structure_clear(&structure);
}

static nh_status certify(char **document, const char **kind, nh_env *env, const nh_germ *germ,
                         const nh_answer *answer)
{
    char **names = nh_certificate_names(germ);
    nh_json *certificate = nh_json_new(NH_JSON_OBJECT);
    nh_status status = nh_certificate_problem(certificate, germ, names);
    add_claim(certificate, answer, env->options->tie, names);
    if (status == NH_OK)
        status = add_witness(certificate, kind, env, germ, answer, names);
    if (status == NH_OK) {
        nh_text text = {0};
        nh_certificate_write(&text, certificate);
        *document = nh_text_take(&text);
    } else {
        nh_fail(env, status, "no certificate was made: %s", env->message);
    }
    nh_json_free(certificate);
    nh_certificate_names_free(names);
    return status;
}

nh_status nh_certify(char **document, const char **kind, nh_findings *findings, nh_env *env,
                     const nh_germ *germ)
{
    if (!germ->field)
        return nh_fail(env, NH_UNDECIDED,
                       "a certificate needs rational or algebraic coefficients and coordinates, "
                       "and no such form was found; give them exactly");
    nh_answer answer;
    /* The certificate is the exact check. */
    const nh_options *options = env->options;
    const nh_check check = options->check == NH_CHECK_NONE ? NH_CHECK_NONE : NH_CHECK_MODULAR;
    nh_status status = nh_solve_with(&answer, env, germ,
                                     (nh_settings){options->method, check, options->max_degree});
    if (status == NH_OK || nh_status_is_partial(status)) {
        nh_structure_set(&findings->structure, &answer, env->options->tie, germ->names);
        if (status == NH_OK)
            status = certify(document, kind, env, germ, &answer);
        if (status == NH_OK)
            answer.evidence = (nh_evidence){.level = NH_EVIDENCE_PROVED};
        nh_findings_set_evidence(findings, answer.evidence, germ);
    }
    nh_answer_clear(&answer);
    return status;
}
