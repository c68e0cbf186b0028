/* The typed getters of a result, live and read back from its JSON. */
#include "support/unit.h"

#include <unistd.h>

/* The settings are pairs of a name and a value, and then NULL. */
static nh_result *run(const char *job, const char *text, const char *point,
                      const char *const *settings)
{
    nh_options *options = nh_options_new();
    for (; settings && *settings; settings += 2)
        assert_int_equal(nh_options_set(options, settings[0], settings[1], NULL), NH_OK);
    nh_problem *problem = NULL;
    nh_result *result = NULL;
    assert_int_equal(nh_problem_from_string(&problem, text, NULL, NULL), NH_OK);
    if (point)
        assert_int_equal(nh_problem_add_points(problem, point, NULL), NH_OK);
    (void)nh_run(&result, job, problem, options, NULL);
    assert_non_null(result);
    nh_problem_free(problem);
    nh_options_free(options);
    return result;
}

/* Checks the result, then what a summary makes of its JSON, and frees it. */
static void check_live_and_saved(nh_result *result, nh_receiver *check, void *user)
{
    char path[] = "/tmp/nh-getters-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    assert_non_null(file);
    assert_true(fputs(nh_result_write(result, "json"), file) >= 0 && fclose(file) == 0);
    assert_int_equal(check(user, result), 1);
    /* The check's answer ends the summary, which shows that it was called. */
    const nh_status status = nh_summarize(NULL, (const char *[]){path}, 1, check, user, NULL);
    unlink(path);
    assert_int_equal(status, NH_ECANCELLED);
    nh_result_free(result);
}

static void expect_corner(const nh_result *result, size_t corner, unsigned x, unsigned y)
{
    unsigned exponents[4] = {0};
    assert_int_equal(nh_result_corner(exponents, result, corner), NH_OK);
    assert_true(exponents[0] == x && exponents[1] == y && exponents[2] + exponents[3] == 0);
}

/* x^a*y^b in four variables has the series (1 + t + ... + t^(e-1)) / (1 - t)^3 for e = a + b, and
 * the polynomial C(d+3, 3) - C(d-e+3, 3). */
static int check_hypersurface(void *user, nh_result *result)
{
    const unsigned *powers = user;
    const long e = powers[0] + powers[1];
    size_t count = 0;
    long regularity = -1;
    assert_int_equal(nh_result_variable_count(result), 4);
    assert_int_equal(nh_result_corner_count(&count, result), NH_OK);
    assert_int_equal(count, 1);
    expect_corner(result, 0, powers[0], powers[1]);
    assert_int_equal(nh_result_corner(NULL, result, 1), NH_UNDECIDED);
    assert_int_equal(nh_result_regularity(&regularity, result), NH_OK);
    assert_int_equal(regularity, e > 3 ? e - 3 : 0);

    mpq_t value;
    mpq_init(value);
    for (long power = 0; power <= e; power++) {
        assert_int_equal(nh_result_hilbert_numerator(mpq_numref(value), result, power), NH_OK);
        assert_int_equal(mpz_get_si(mpq_numref(value)), power < e);
    }
    const long sixths[] = {e * (e * e - 6 * e + 11), 3 * e * (4 - e), 3 * e, 0};
    for (long power = 0; power < 4; power++) {
        assert_int_equal(nh_result_hilbert_polynomial(value, result, power), NH_OK);
        assert_int_equal(mpq_cmp_si(value, sixths[power], 6), 0);
    }
    assert_int_equal(nh_result_hilbert_polynomial(value, result, -1), NH_UNDECIDED);
    mpq_clear(value);
    return 1;
}

static void hypersurfaces_have_the_known_series(void **state)
{
    (void)state;
    for (unsigned a = 1; a <= 4; a++) {
        for (unsigned b = 0; b <= 3; b++) {
            char text[128];
            (void)snprintf(text, sizeof text,
                           "variables: x, y, z, w\nequations:\nx^%u*y^%u + z^9*w\n", a, b);
            check_live_and_saved(run("main", text, NULL, NULL), check_hypersurface,
                                 (unsigned[]){a, b});
        }
    }
}

static int check_partial(void *user, nh_result *result)
{
    (void)user;
    size_t count = 0;
    long regularity = -1;
    mpq_t value;
    mpq_init(value);
    assert_int_equal(nh_result_corner_count(&count, result), NH_OK);
    assert_int_equal(count, 1);
    expect_corner(result, 0, 2, 0);
    assert_int_equal(nh_result_hilbert_function(mpq_numref(value), result, 5), NH_OK);
    assert_int_equal(mpz_get_si(mpq_numref(value)), 2);
    assert_int_equal(nh_result_hilbert_function(mpq_numref(value), result, 6), NH_UNDECIDED);
    assert_int_equal(nh_result_regularity(&regularity, result), NH_UNDECIDED);
    assert_int_equal(nh_result_hilbert_numerator(mpq_numref(value), result, 0), NH_UNDECIDED);
    assert_int_equal(nh_result_hilbert_polynomial(value, result, 0), NH_UNDECIDED);
    mpq_clear(value);
    return 1;
}

static void a_partial_result_has_corners_and_no_series(void **state)
{
    (void)state;
    const char *const settings[] = {"max-degree", "5", NULL};
    check_live_and_saved(run("main", "x^2 - x*y^3, x^4", NULL, settings), check_partial, NULL);
}

static int check_evidence(void *wanted, nh_result *result)
{
    nh_evidence_level level;
    long precision = 0, gap_bits = 0;
    assert_int_equal(nh_result_evidence(&level, &precision, &gap_bits, result), NH_OK);
    assert_int_equal(level, *(nh_evidence_level *)wanted);
    assert_true(precision >= 256);
    assert_in_range(gap_bits, 100, 2 * precision);
    expect_corner(result, 1, 1, 9);
    return 1;
}

static void the_evidence_follows_the_check(void **state)
{
    (void)state;
    static const char *const checks[] = {"none", "modular", "exact"};
    for (nh_evidence_level level = NH_EVIDENCE_NUMERICAL; level <= NH_EVIDENCE_PROVED; level++) {
        const char *const settings[] = {"check", checks[level], "prec", "256", NULL};
        check_live_and_saved(run("main", "x^2 - x*y^3, x^4", NULL, settings), check_evidence,
                             &level);
    }
}

/* Coordinate 1 lies within its radius of `truth`, and that is below 2^-bits. Frees the result. */
static void expect_point(nh_result *result, mpc_srcptr truth, mpfr_prec_t prec, long bits)
{
    mpc_t coordinate;
    mpfr_t radius, error;
    mpc_init2(coordinate, prec);
    mpfr_inits2(64, radius, error, NULL);
    assert_int_equal(nh_result_point(coordinate, radius, result, 2), NH_UNDECIDED);
    assert_int_equal(nh_result_point(coordinate, radius, result, 1), NH_OK);
    mpc_sub(coordinate, coordinate, truth, MPC_RNDZZ);
    mpc_abs(error, coordinate, MPFR_RNDZ);
    assert_true(mpfr_lessequal_p(error, radius));
    assert_true(mpfr_cmp_si_2exp(radius, 1, -bits) < 0);
    mpfr_clears(radius, error, NULL);
    mpc_clear(coordinate);
    nh_result_free(result);
}

static void the_point_lies_within_its_radius(void **state)
{
    (void)state;
    mpc_t truth;
    mpc_init2(truth, 4000);
    mpc_set_si(truth, -2, MPC_RNDNN);
    mpc_sqrt(truth, truth, MPC_RNDNN);
    const char *system = "x - 1, (y^2 + 2)^2";
    expect_point(run("main", system, "1, sqrt(2)*I", NULL), truth, 53, 50);
    expect_point(run("main", system, "1, 1.41421356*I", NULL), truth, 400, 150);

    mpfr_const_pi(mpc_imagref(truth), MPFR_RNDN);
    mpfr_sqrt(mpc_imagref(truth), mpc_imagref(truth), MPFR_RNDN);
    const char *const settings[] = {"digits", "300", NULL};
    expect_point(run("main", "x - 1, y^2 + pi", "1, 1.7724538*I", NULL), truth, 400, 64);
    expect_point(run("refine", "x - 1, y^2 + pi", "1, 1.7724538*I", settings), truth, 2000, 990);

    nh_result *result = run("main", system, "1, 1", NULL);
    nh_evidence_level level;
    size_t count;
    assert_int_equal(nh_result_point(truth, NULL, result, 0), NH_UNDECIDED);
    assert_int_equal(nh_result_evidence(&level, NULL, NULL, result), NH_UNDECIDED);
    assert_int_equal(nh_result_corner_count(&count, result), NH_UNDECIDED);
    nh_result_free(result);
    mpc_clear(truth);
}

static void a_trace_or_a_picture_changes_no_answer(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"x^2 - pi, y - x", "1.7724538, 1.7724538"},             /* a simple root */
        {"x^2 - 2.00000000000031, y", "1.41421356, 0"},          /* of rounded equations */
        {"(x - pi)^2*y, (x - pi)^3", "3.14159265, 0.123456789"}, /* on a component */
        {"x*(x^4 - y^5), x*(y^4 + x^2*y^3)", "0, 0"}};           /* with a common factor */
    const char *const settings[] = {"svg", "yes", "verbose", "yes", NULL};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        nh_result *plain = run("main", cases[i][0], cases[i][1], NULL);
        nh_result *shown = run("main", cases[i][0], cases[i][1], settings);
        assert_int_equal(nh_result_status(plain), NH_OK);
        assert_string_equal(nh_result_write(shown, "json"), nh_result_write(plain, "json"));
        assert_string_equal(nh_result_write(shown, "text"), nh_result_write(plain, "text"));
        assert_true(i < 2 || strstr(nh_result_write(shown, "svg"), ">Singular values<"));
        nh_result_free(plain);
        nh_result_free(shown);
    }
}

static void only_an_approximate_point_is_called_recognised(void **state)
{
    (void)state;
    for (int approximate = 0; approximate < 2; approximate++) {
        nh_result *result = run("refine", "x^2 - 2", approximate ? "1.41421356" : "sqrt(2)", NULL);
        assert_int_equal(strstr(nh_result_write(result, "latex"), "recognised") != NULL,
                         approximate);
        nh_result_free(result);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hypersurfaces_have_the_known_series),
        cmocka_unit_test(a_partial_result_has_corners_and_no_series),
        cmocka_unit_test(the_evidence_follows_the_check),
        cmocka_unit_test(the_point_lies_within_its_radius),
        cmocka_unit_test(a_trace_or_a_picture_changes_no_answer),
        cmocka_unit_test(only_an_approximate_point_is_called_recognised),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
