/* A program written for release 1.0: it sees that release's header alone, and calls all of it. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "released/nhmp.h"

#define FORMATS NH_SOURCE_DIR "/tests/formats/"

/* Frees the problem. */
static void expect_multiplicity(nh_problem *problem, long wanted)
{
    nh_result *result = NULL;
    assert_int_equal(nh_run(&result, "main", problem, NULL, NULL), NH_OK);
    mpz_t value;
    mpz_init(value);
    assert_int_equal(nh_result_multiplicity(value, result), NH_OK);
    assert_int_equal(mpz_get_si(value), wanted);
    mpz_clear(value);
    nh_result_free(result);
    nh_problem_free(problem);
}

static void count_line(void *count, const char *line)
{
    *(int *)count += line[0] != '\0';
}

static void the_example_of_the_paper(void **state)
{
    (void)state;
    static const char *const equations[] = {"x^2 - x*y^3", "x^4"};
    nh_error error;
    nh_problem *problem = NULL;
    nh_result *result = NULL;
    nh_options *options = nh_options_new();
    int lines = 0;
    assert_int_equal(nh_options_set(options, "verbose", NULL, &error), NH_OK);
    assert_int_equal(nh_options_set(options, "threads", "1", &error), NH_OK);
    nh_options_set_callbacks(options, count_line, NULL, NULL, &lines);
    assert_int_equal(nh_problem_from_equations(&problem, equations, 2, options, &error), NH_OK);
    assert_string_equal(nh_problem_notes(problem), "");
    assert_int_equal(nh_run(&result, "main", problem, options, &error), NH_OK);
    assert_true(lines > 0);

    long dimension = 0;
    mpz_t value;
    mpz_init(value);
    assert_int_equal(nh_result_status(result), NH_OK);
    assert_string_equal(nh_result_message(result), "");
    assert_false(nh_result_is_negative(result));
    assert_int_equal(nh_result_dimension(&dimension, result), NH_OK);
    assert_int_equal(dimension, 1);
    assert_int_equal(nh_result_hilbert_function(value, result, 9), NH_OK);
    assert_int_equal(mpz_get_si(value), 2);
    assert_string_equal(nh_result_key(result, "corners"), "[\"x^2\", \"x*y^9\"]");
    assert_int_equal(nh_result_write(result, "json")[0], '{');
    mpz_clear(value);
    nh_result_free(result);

    assert_int_equal(nh_problem_add_points(problem, "1, 2", &error), NH_OK);
    assert_int_equal(nh_run(&result, "main", problem, NULL, &error), NH_ENOTZERO);
    assert_string_equal(error.message, nh_result_message(result));
    assert_int_equal(nh_problem_add_points_file(problem, FORMATS "absent", &error), NH_EIO);
    nh_result_free(result);
    nh_problem_free(problem);
    assert_int_equal(nh_problem_from_file(&problem, FORMATS "absent", NULL, &error), NH_EIO);
    assert_int_equal(nh_problem_from_string(&problem, "x +", NULL, &error), NH_EINPUT);
    nh_options_free(options);
}

/* x^3 at 0, from each kind of value. */
static void problems_from_values(void **state)
{
    (void)state;
    static const size_t terms[] = {1};
    static const unsigned exponents[] = {3};
    nh_problem *problem = NULL;
    mpq_t rational;
    mpq_init(rational);
    mpq_set_si(rational, 1, 1);
    assert_int_equal(nh_problem_from_mpq(&problem, 1, 1, terms, exponents, rational, NULL, NULL),
                     NH_OK);
    mpq_set_si(rational, 0, 1);
    assert_int_equal(nh_problem_add_point_mpq(problem, rational, 1, NULL), NH_OK);
    expect_multiplicity(problem, 3);
    mpq_clear(rational);

    mpc_t number;
    mpc_init2(number, 64);
    mpc_set_si(number, 1, MPC_RNDNN);
    assert_int_equal(nh_problem_from_mpc(&problem, 1, 1, terms, exponents, number, NULL, NULL),
                     NH_OK);
    mpc_set_si(number, 0, MPC_RNDNN);
    assert_int_equal(nh_problem_add_point_mpc(problem, number, 1, NULL), NH_OK);
    expect_multiplicity(problem, 3);
    mpc_clear(number);
}

static int count_result(void *count, nh_result *result)
{
    *(int *)count += nh_result_status(result) == NH_OK;
    return 0;
}

static void many_points_and_stored_files(void **state)
{
    (void)state;
    nh_problem *problem = NULL;
    nh_result *result = NULL;
    int count = 0;
    assert_int_equal(nh_problem_from_string(&problem, "x^3 - x^2", NULL, NULL), NH_OK);
    assert_int_equal(nh_problem_add_points(problem, "0", NULL), NH_OK);
    assert_int_equal(nh_problem_add_points(problem, "1", NULL), NH_OK);
    assert_int_equal(nh_run_each(&result, "main", problem, NULL, count_result, &count, NULL),
                     NH_OK);
    assert_int_equal(count, 2);
    assert_string_equal(nh_result_key(result, "total_multiplicity"), "3");
    nh_result_free(result);
    nh_problem_free(problem);

    const char *const saved[] = {FORMATS "results-1.jsonl"};
    assert_int_equal(nh_summarize(&result, saved, 1, NULL, NULL, NULL), NH_UNDECIDED);
    assert_string_equal(nh_result_key(result, "missing_shards"), "[\"2/2\"]");
    nh_result_free(result);
    assert_int_equal(nh_run_file(&result, "verify", FORMATS "certificate-1-curve.json", NULL, NULL),
                     NH_OK);
    assert_string_equal(nh_result_key(result, "verified"), "true");
    nh_result_free(result);
    assert_in_range(nh_version()[0], '1', '9');
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_of_the_paper),
        cmocka_unit_test(problems_from_values),
        cmocka_unit_test(many_points_and_stored_files),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    nh_cleanup();
    return failures;
}
