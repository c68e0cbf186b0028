/* The public interface, used as a caller would. */
#include "support/unit.h"

#include <locale.h>
#include <pthread.h>

static const char *const line_with_point[] = {"x^2 - x*y^3", "x^4"};

static nh_problem *problem_of(const char *text)
{
    nh_problem *problem = NULL;
    assert_int_equal(nh_problem_from_string(&problem, text, NULL, NULL), NH_OK);
    return problem;
}

/* Frees the problem. */
static void expect(nh_problem *problem, const char *multiplicity, const char *evidence)
{
    nh_result *result = NULL;
    nh_error error;
    if (nh_run(&result, "main", problem, NULL, &error) != NH_OK)
        fail_msg("%s", error.message);
    nh_problem_free(problem);
    assert_string_equal(nh_result_key(result, "multiplicity"), multiplicity);
    assert_string_equal(nh_result_key(result, "evidence"), evidence);
    nh_result_free(result);
}

static void a_refused_option_changes_nothing(void **state)
{
    (void)state;
    static const char *const refused[][2] = {
        {"prec", "12x"},       {"prec", "-1"},         {"prec", "99999999999999999999999"},
        {"prec", NULL},        {"tol", "nan"},         {"tol", "1"},
        {"tol", "1e-999"},     {"time-limit", "inf"},  {"shard", "0/2"},
        {"shard", "3/2"},      {"shard", "1"},         {"method", "sylv"},
        {"order", "dp"},       {"threads", "0"},       {"max-memory", "2X"},
        {"max-memory", "100"}, {"basis", "1"},         {"with", "maple"},
        {"max-degree", ""},    {"no-such-option", "1"}};
    nh_options *options = nh_options_new();
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        nh_error error;
        assert_int_equal(nh_options_set(options, refused[i][0], refused[i][1], &error), NH_EINPUT);
        assert_non_null(strstr(error.message, refused[i][0]));
    }
    assert_true(options->prec == 128 && options->tol == 0 && options->shard == 0 &&
                options->max_memory == 0 && options->max_degree == -1 && !options->with);

    assert_int_equal(nh_options_set(options, "max-memory", "1.5GiB", NULL), NH_OK);
    assert_int_equal(options->max_memory, 3UL << 29);
    assert_int_equal(nh_options_set(options, "method", "sylvester-mourrain", NULL), NH_OK);
    assert_int_equal(options->method, NH_METHOD_SYLVESTER_MOURRAIN);
    assert_int_equal(nh_options_set(options, "max-prec", "64", NULL), NH_OK);
    assert_int_equal(options->prec, 64);
    nh_options_free(options);
}

static void results_give_numbers_of_any_size(void **state)
{
    (void)state;
    nh_problem *problem = problem_of("variables: a, b, c, d, e\nequations:\na^2\n");
    nh_result *result = NULL;
    assert_int_equal(nh_run(&result, "main", problem, NULL, NULL), NH_OK);
    long dimension = 0;
    mpz_t value, want, part;
    mpz_inits(value, want, part, NULL);
    assert_int_equal(nh_result_dimension(&dimension, result), NH_OK);
    assert_int_equal(dimension, 4);
    assert_int_equal(nh_result_multiplicity(value, result), NH_OK);
    assert_int_equal(mpz_get_si(value), 2);

    const unsigned long degree = 1000000000; /* the monomials free of a, and a times such */
    mpz_bin_uiui(want, degree + 3, 3);
    mpz_bin_uiui(part, degree + 2, 3);
    mpz_add(want, want, part);
    assert_int_equal(nh_result_hilbert_function(value, result, (long)degree), NH_OK);
    assert_int_equal(mpz_cmp(value, want), 0);

    assert_string_equal(nh_result_key(result, "corners"), "[\"a^2\"]");
    assert_null(nh_result_key(result, "no such key"));
    assert_null(nh_result_write(result, "no such form"));
    assert_null(nh_result_write(result, "document"));
    assert_non_null(strstr(nh_result_write(result, "svg"), "</svg>"));
    mpz_clears(value, want, part, NULL);
    nh_result_free(result);
    nh_problem_free(problem);
}

static void a_partial_result_gives_only_what_it_knows(void **state)
{
    (void)state;
    nh_options *options = nh_options_new();
    nh_problem *problem = NULL;
    nh_result *result = NULL;
    assert_int_equal(nh_options_set(options, "max-degree", "5", NULL), NH_OK);
    assert_int_equal(nh_problem_from_equations(&problem, line_with_point, 2, NULL, NULL), NH_OK);
    assert_int_equal(nh_run(&result, "main", problem, options, NULL), NH_ELIMIT);
    long dimension = 0;
    mpz_t value;
    mpz_init(value);
    assert_int_equal(nh_result_dimension(&dimension, result), NH_UNDECIDED);
    assert_int_equal(nh_result_multiplicity(value, result), NH_UNDECIDED);
    assert_int_equal(nh_result_hilbert_function(value, result, 6), NH_UNDECIDED);
    assert_int_equal(nh_result_hilbert_function(value, result, 5), NH_OK);
    assert_int_equal(mpz_get_si(value), 2);
    assert_non_null(strstr(nh_result_message(result), "degree"));
    mpz_clear(value);
    nh_result_free(result);
    nh_problem_free(problem);
    nh_options_free(options);
}

static void misuse_is_an_error(void **state)
{
    (void)state;
    nh_error error;
    nh_result *result = NULL;
    nh_problem *problem = NULL;
    assert_int_equal(nh_problem_from_string(&problem, "x^2 + )", NULL, &error), NH_EINPUT);
    assert_null(problem);
    assert_non_null(strstr(error.message, ":1:7:"));
    assert_int_equal(nh_problem_from_file(&problem, NULL, NULL, NULL), NH_EINPUT);
    assert_int_equal(nh_run(&result, "main", NULL, NULL, NULL), NH_EINPUT);
    assert_int_equal(nh_run_file(&result, "main", "x", NULL, NULL), NH_EINPUT);

    problem = problem_of("equations:\nx^2 - x\npoint: 0\npoint: 1\n");
    assert_int_equal(nh_run(&result, "solve", problem, NULL, NULL), NH_EINPUT);
    assert_int_equal(nh_run_each(NULL, "member", problem, NULL, NULL, NULL, NULL), NH_EINPUT);
    assert_int_equal(nh_run(&result, "main", problem, NULL, &error), NH_EINPUT);
    assert_non_null(strstr(error.message, "there are 2"));
    assert_null(result);
    nh_problem_free(problem);
}

/* Both build (x - r)^2 and y^3. */
static const size_t term_counts[] = {3, 1};
static const unsigned exponents[] = {2, 0, 1, 0, 0, 0, 0, 3};

static void rational_values_are_exact(void **state)
{
    (void)state;
    static const char *const spelled[] = {"1", "-2/3", "1/9", "5", "1/3", "0"};
    mpq_t values[6];
    for (int i = 0; i < 6; i++) {
        mpq_init(values[i]);
        mpq_set_str(values[i], spelled[i], 10);
    }
    nh_problem *problem = NULL;
    nh_options *options = nh_options_new();
    assert_int_equal(nh_options_set(options, "vars", "u,v,w", NULL), NH_OK);
    assert_int_equal(
        nh_problem_from_mpq(&problem, 2, 2, term_counts, exponents, values[0], options, NULL),
        NH_EINPUT);
    assert_int_equal(nh_options_set(options, "vars", "v,u", NULL), NH_OK);
    assert_int_equal(
        nh_problem_from_mpq(&problem, 2, 2, term_counts, exponents, values[0], options, NULL),
        NH_OK);
    assert_int_equal(nh_problem_add_point_mpq(problem, values[4], 1, NULL), NH_EINPUT);
    assert_int_equal(nh_problem_add_point_mpq(problem, values[4], 2, NULL), NH_OK);
    expect(problem, "6", "proved");
    nh_options_free(options);
    for (int i = 0; i < 6; i++)
        mpq_clear(values[i]);
}

static nh_problem *double_root_at(mpc_srcptr root)
{
    mpc_t values[6];
    for (int i = 0; i < 6; i++) {
        mpc_init2(values[i], mpc_get_prec(root));
        mpc_set_ui(values[i], i < 5, MPC_RNDNN);
    }
    mpc_mul_si(values[1], root, -2, MPC_RNDNN);
    mpc_sqr(values[2], root, MPC_RNDNN);
    mpc_set(values[4], root, MPC_RNDNN);
    nh_problem *problem = NULL;
    if (nh_problem_from_mpc(&problem, 2, 2, term_counts, exponents, values[0], NULL, NULL) == NH_OK)
        assert_int_equal(nh_problem_add_point_mpc(problem, values[4], 2, NULL), NH_OK);
    for (int i = 0; i < 6; i++)
        mpc_clear(values[i]);
    return problem;
}

static void complex_values_are_read_as_decimals(void **state)
{
    (void)state;
    static const mpfr_prec_t precisions[] = {53, 256};
    for (int i = 0; i < 2; i++) {
        mpc_t root;
        mpc_init2(root, precisions[i]);
        mpc_set_d_d(root, 0.5, -3, MPC_RNDNN);
        expect(double_root_at(root), "6", "proved");
        mpc_exp(root, root, MPC_RNDNN);
        expect(double_root_at(root), "6", "numerical");
        mpc_set_nan(root);
        assert_null(double_root_at(root));
        mpc_clear(root);
    }
}

typedef struct {
    atomic_int traced, progressed, asked;
    int patience;
} listener;

static void on_trace(void *user, const char *line)
{
    ((listener *)user)->traced += *line != '\0';
}

static void on_progress(void *user, const char *line)
{
    ((listener *)user)->progressed += *line != '\0';
}

static int on_cancel(void *user)
{
    listener *own = user;
    return ++own->asked > own->patience;
}

static void a_run_can_be_watched_and_cancelled_at_any_moment(void **state)
{
    (void)state;
    nh_problem *problem = NULL;
    nh_options *options = nh_options_new();
    assert_int_equal(nh_problem_from_equations(&problem, line_with_point, 2, NULL, NULL), NH_OK);
    assert_int_equal(nh_options_set(options, "verbose", NULL, NULL), NH_OK);
    nh_status status = NH_ECANCELLED;
    for (int patience = 0; status != NH_OK; patience += 1 + patience / 4) {
        listener own = {.patience = patience};
        nh_result *result = NULL;
        nh_options_set_callbacks(options, on_trace, on_progress, on_cancel, &own);
        status = nh_run(&result, "main", problem, options, NULL);
        if (status == NH_OK) {
            assert_true(patience > 0 && own.traced > 0 && own.progressed > 0);
            assert_string_equal(nh_result_key(result, "corners"), "[\"x^2\", \"x*y^9\"]");
        } else {
            assert_int_equal(status, NH_ECANCELLED);
            assert_true(!result || !nh_result_key(result, "multiplicity"));
        }
        nh_result_free(result);
    }
    nh_problem_free(problem);
    nh_options_free(options);
}

static void the_callers_mpfr_settings_neither_matter_nor_change(void **state)
{
    (void)state;
    const mpfr_exp_t emin = mpfr_get_emin();
    mpfr_set_emin(-100);
    mpfr_clear_flags();
    expect(problem_of("x^2 + x/10^100"), "1", "proved");
    assert_int_equal(mpfr_get_emin(), -100);
    assert_int_equal(mpfr_flags_save(), 0);
    mpfr_set_emin(emin);
}

typedef struct {
    const char *job;
    const nh_problem *problem;
    const nh_options *options;
    nh_text lines;
    nh_status status;
} errand;

static int keep_line(void *user, nh_result *result)
{
    nh_text_add(user, nh_result_write(result, "json"));
    return 0;
}

static void *run_errand(void *argument)
{
    errand *own = argument;
    own->status =
        nh_run_each(NULL, own->job, own->problem, own->options, keep_line, &own->lines, NULL);
    nh_cleanup();
    return NULL;
}

static void threads_may_share_a_problem_and_options(void **state)
{
    (void)state;
    enum { COUNT = 4 };
    static const char *const jobs[COUNT] = {"main", "member", "member", "embedded"};
    nh_problem *problem =
        problem_of("constants: a = sqrt(2)\nequations:\n(x^2 - 2)^2\n(x^2 - 2)*y\n"
                   "point: a, 0\npoint: -a, 1\npoint: 1.41421357, 1e-9\npoint: 1, 1\n");
    nh_options *options = nh_options_new();
    assert_int_equal(nh_options_set(options, "polynomial", "x - a", NULL), NH_OK);
    assert_int_equal(nh_options_set(options, "threads", "2", NULL), NH_OK);
    errand together[COUNT];
    pthread_t threads[COUNT];
    for (int i = 0; i < COUNT; i++) {
        together[i] = (errand){.job = jobs[i], .problem = problem, .options = options};
        assert_int_equal(pthread_create(&threads[i], NULL, run_errand, &together[i]), 0);
    }
    for (int i = 0; i < COUNT; i++)
        pthread_join(threads[i], NULL);

    assert_int_equal(nh_options_set(options, "threads", "1", NULL), NH_OK);
    for (int i = 0; i < COUNT; i++) {
        nh_text alone = {0};
        assert_int_equal(nh_run_each(NULL, jobs[i], problem, options, keep_line, &alone, NULL),
                         NH_OK);
        assert_int_equal(together[i].status, NH_OK);
        assert_string_equal(together[i].lines.data, alone.data);
        assert_non_null(strstr(alone.data, "\"complete\": true"));
        nh_text_clear(&alone);
        nh_text_clear(&together[i].lines);
    }
    nh_options_free(options);
    nh_problem_free(problem);
}

static int stop_at_third(void *user, nh_result *result)
{
    ++*(int *)user;
    return strcmp(nh_result_key(result, "index"), "3") == 0;
}

static void the_receiver_can_end_a_run(void **state)
{
    (void)state;
    nh_problem *problem = problem_of("x^2 - x");
    for (int i = 0; i < 300; i++)
        assert_int_equal(nh_problem_add_points(problem, i % 2 ? "0" : "1", NULL), NH_OK);
    int received = 0;
    nh_result *totals = NULL;
    assert_int_equal(nh_run_each(&totals, "main", problem, NULL, stop_at_third, &received, NULL),
                     NH_ECANCELLED);
    assert_int_equal(received, 3);
    assert_string_equal(nh_result_key(totals, "distinct"), "2");
    assert_string_equal(nh_result_key(totals, "missing"), "297");
    nh_result_free(totals);
    nh_problem_free(problem);
}

/* Skipped where no such locale is installed. */
static void a_locale_with_a_decimal_comma_changes_nothing(void **state)
{
    (void)state;
    if (!setlocale(LC_ALL, "de_DE.UTF-8"))
        skip();
    nh_problem *problem = problem_of("x^2 - pi\npoint: 1.7724539");
    nh_result *result = NULL;
    assert_int_equal(nh_run(&result, "main", problem, NULL, NULL), NH_OK);
    assert_non_null(strstr(nh_result_write(result, "text"), "(1.7724539)"));
    assert_non_null(strstr(nh_result_write(result, "row"), "1.77"));
    assert_string_equal(localeconv()->decimal_point, ",");
    (void)setlocale(LC_ALL, "C");
    nh_result_free(result);
    nh_problem_free(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_refused_option_changes_nothing),
        cmocka_unit_test(results_give_numbers_of_any_size),
        cmocka_unit_test(a_partial_result_gives_only_what_it_knows),
        cmocka_unit_test(misuse_is_an_error),
        cmocka_unit_test(rational_values_are_exact),
        cmocka_unit_test(complex_values_are_read_as_decimals),
        cmocka_unit_test(a_run_can_be_watched_and_cancelled_at_any_moment),
        cmocka_unit_test(the_callers_mpfr_settings_neither_matter_nor_change),
        cmocka_unit_test(a_locale_with_a_decimal_comma_changes_nothing),
        cmocka_unit_test(threads_may_share_a_problem_and_options),
        cmocka_unit_test(the_receiver_can_end_a_run),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
