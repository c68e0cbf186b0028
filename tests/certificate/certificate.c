#include "support/ideals.h"

#include "certificate/certificate.h"
#include "monomial/spelling.h"
#include "standard_basis/mora.h"
#include "verifier/numbers.h"
#include "verifier/syntax.h"
#include "verifier/verify.h"

static nh_json *certificate_of(nh_env *env, const test_ideal *ideal)
{
    nh_findings findings = {0};
    char *document = NULL;
    const char *kind = NULL;
    nh_json *certificate = NULL;
    nh_germ germ;
    nh_germ_from_system(&germ, env, &ideal->equations, NULL, ideal->names);
    if (nh_certify(&document, &kind, &findings, env, &germ) != NH_OK)
        fail_msg("%s", env->message);
    assert_int_equal(nh_json_read(&certificate, env, document, (slong)strlen(document), "c", 1),
                     NH_OK);
    nh_findings_clear(&findings);
    nh_germ_clear(&germ);
    nh_free(document);
    return certificate;
}

static bool same_json(const nh_json *a, const nh_json *b)
{
    nh_text left = {0}, right = {0};
    nh_json_write(&left, a);
    nh_json_write(&right, b);
    const bool same = strcmp(left.data, right.data) == 0;
    nh_text_clear(&left);
    nh_text_clear(&right);
    return same;
}

static const nh_json *corners_of(const nh_json *certificate)
{
    return nh_json_get(nh_json_get(certificate, "claim"), "corners");
}

static bool agrees_with_mora(const nh_json *certificate, const test_ideal *germ)
{
    nh_outcome outcome;
    nh_outcome_init(&outcome, germ->nvars);
    assert_int_equal(nh_mora(&outcome, &germ->equations, -1), NH_OK);
    nh_monomials sorted;
    nh_monomials_sort_spelled(&sorted, &outcome.corners, germ->names);
    nh_strings spelled = nh_spell_monomials(&sorted, germ->names);
    nh_json *corners = nh_json_list(NH_JSON_STRING, &spelled);
    nh_strings_clear(&spelled);
    nh_monomials_clear(&sorted);
    const bool agrees = same_json(corners, corners_of(certificate));
    nh_json_free(corners);
    nh_outcome_clear(&outcome);
    return agrees;
}

/* The step at which one certificate fails under the other's equations, or NULL. */
static const char *graft(nh_env *env, const nh_json *proof, const nh_json *system)
{
    nh_json *forged = nh_json_copy(proof);
    nh_json_set(forged, "equations", nh_json_copy(nh_json_get(system, "equations")));
    const char *step = NULL;
    const nh_status status = nh_verify(&step, env, forged);
    assert_int_equal(status, step ? NH_EINPUT : NH_OK);
    nh_json_free(forged);
    return step;
}

/* A random ideal and a larger one are certified, and each is then passed off as the other. */
static void true_claims_pass_and_swapped_ones_fail(void **state)
{
    (void)state;
    slong kinds[UINT8_MAX] = {0}, by_rank = 0, by_equations = 0;
    for (uint64_t seed = first_seed(); seed < first_seed() + 150; seed++) {
        nh_options options = NH_DEFAULT_OPTIONS;
        options.threads = 1;
        options.tie = seed % 2 ? NH_TIE_LEX : NH_TIE_REVLEX;
        nh_env env;
        nh_env_init(&env, &options);
        uint64_t random = seed;
        test_ideal germ;
        random_germ(&germ, &env, &random);
        nh_json *small = certificate_of(&env, &germ);
        bool right = agrees_with_mora(small, &germ);
        random_polynomial(germ.equations.ring, nh_system_push(&germ.equations), &random, 2, 4);
        nh_json *large = certificate_of(&env, &germ);
        right &= agrees_with_mora(large, &germ);

        if (!same_json(corners_of(small), corners_of(large))) {
            const char *too_small = graft(&env, small, large),
                       *too_large = graft(&env, large, small);
            right &= too_small && too_large;
            by_equations += right && strcmp(too_small, "equations") == 0;
            by_rank += right && strcmp(too_large, "rank") == 0;
        }
        kinds[(uint8_t)nh_json_get(nh_json_get(large, "witness"), "kind")->text[0]]++;
        nh_json_free(small);
        nh_json_free(large);
        ideal_clear(&germ);
        nh_env_clear(&env);
        if (!right)
            fail_msg("NH_TEST_SEED=%lu", seed);
    }
    assert_true(kinds['i'] > 0 && kinds['c'] > 0 && kinds['h'] > 0 && kinds['r'] > 0 &&
                kinds['g'] > 0);
    assert_true(by_rank > 0 && by_equations > 0);
}

/* t^2 - 2 has its roots at -1.414... and 1.414..., and t^2 + 1 at -I and I. */
static void discs_hold_exactly_one_root(void **state)
{
    (void)state;
    static const struct {
        slong constant, re, im, radius; /* the last three in hundredths */
        bool isolates;
    } cases[] = {{-2, 141, 0, 1, true},    {-2, -141, 0, 1, true}, {-2, 140, 0, 1, false},
                 {-2, 141, 0, 300, false}, {-2, 141, 0, 0, false}, {-2, 141, 0, -1, false},
                 {-2, 141, 2, 1, false},   {1, 1, -99, 5, true},   {1, 100, 0, 5, false}};
    fmpq_poly_t polynomial;
    fmpq_poly_init(polynomial);
    fmpq_poly_set_coeff_si(polynomial, 2, 1);
    fmpq *disc = _fmpq_vec_init(3);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        fmpq_poly_set_coeff_si(polynomial, 0, cases[i].constant);
        fmpq_set_si(disc, cases[i].re, 100);
        fmpq_set_si(disc + 1, cases[i].im, 100);
        fmpq_set_si(disc + 2, cases[i].radius, 100);
        assert_int_equal(nh_disc_isolates_root(polynomial, disc, disc + 1, disc + 2),
                         cases[i].isolates);
    }
    _fmpq_vec_clear(disc, 3);
    fmpq_poly_clear(polynomial);
}

/* A name that read as an expression, or moved the cursor, would falsify the printed statement. */
static void names_cannot_pass_for_expressions(void **state)
{
    (void)state;
    static const char *const good[] = {"x", "x_1", "u[1,2]", "x(1)(2)", "y'", "α2", "ж", "ℓ"};
    static const char *const bad[] = {"",    "2",  "2x",    "x+1",           "x y", "x,y",   "x)(",
                                      "x[1", "x²", "x\033", "x\xe2\x80\xae", "x−y", "x\xce", "(x)"};
    for (size_t i = 0; i < sizeof good / sizeof *good; i++)
        assert_true(nh_is_certificate_name(good[i]));
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        assert_false(nh_is_certificate_name(bad[i]));
}

static int countdown(void *remaining)
{
    return --*(slong *)remaining < 0;
}

/* Whenever the verifier is stopped it gives no verdict, and under the sanitizers leaks nothing. */
static void an_interrupted_verification_proves_nothing(void **state)
{
    (void)state;
    nh_options options = NH_DEFAULT_OPTIONS;
    nh_env env;
    nh_env_init(&env, &options);
    test_ideal germ;
    spelled_germ(&germ, &env, 3,
                 "(x+y+z)^6+x^5-y^2*z^3, (x-y+2*z)^7+x^5+y^6, (3*x+y-z)^6+z^5+x*y^4, x^3*y^3");
    nh_json *certificate = certificate_of(&env, &germ);
    slong remaining, stops = 0;
    env.callbacks = (nh_callbacks){.cancelled = countdown, .user = &remaining};
    for (nh_status status = NH_ECANCELLED; status != NH_OK; stops++) {
        const char *step = NULL;
        remaining = stops * stops * stops;
        status = nh_verify(&step, &env, certificate);
        assert_null(step);
        assert_int_equal(status, remaining < 0 ? NH_ECANCELLED : NH_OK);
    }
    assert_true(stops > 2);
    nh_json_free(certificate);
    ideal_clear(&germ);
    nh_env_clear(&env);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(true_claims_pass_and_swapped_ones_fail),
        cmocka_unit_test(discs_hold_exactly_one_root),
        cmocka_unit_test(names_cannot_pass_for_expressions),
        cmocka_unit_test(an_interrupted_verification_proves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
