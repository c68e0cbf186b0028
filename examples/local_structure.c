/* The local structure of (x^2 - x*y^3, x^4) at two points of its line.
 *
 *     cc local_structure.c $(pkg-config --cflags --libs nhmp)
 */
#include <stdio.h>

#include <nhmp.h>

static int show(void *user, nh_result *result)
{
    (void)user;
    printf("at %s\n", nh_result_key(result, "point"));
    if (nh_result_status(result) != NH_OK) {
        printf("no answer: %s\n", nh_result_message(result));
        return 0;
    }
    long dimension = 0;
    mpz_t value;
    mpz_init(value);
    nh_result_dimension(&dimension, result);
    nh_result_multiplicity(value, result);
    gmp_printf("dimension %ld, multiplicity %Zd\nH =", dimension, value);
    for (long degree = 0; degree < 12; degree++) {
        nh_result_hilbert_function(value, result, degree);
        gmp_printf(" %Zd", value);
    }
    printf("\ncorners %s, %s\n", nh_result_key(result, "corners"),
           nh_result_key(result, "evidence"));
    mpz_clear(value);
    return 0;
}

int main(void)
{
    const char *equations[] = {"x^2 - x*y^3", "x^4"};
    nh_error error;
    nh_problem *problem = NULL;
    nh_options *options = nh_options_new();
    mpq_t point[2];
    mpq_inits(point[0], point[1], NULL);
    mpq_set_si(point[1], 1, 3);

    nh_status status = nh_options_set(options, "prec", "256", &error);
    if (status == NH_OK)
        status = nh_problem_from_equations(&problem, equations, 2, options, &error);
    if (status == NH_OK)
        status = nh_problem_add_points(problem, "0, 0", &error);
    if (status == NH_OK)
        status = nh_problem_add_point_mpq(problem, point[0], 2, &error);
    if (status == NH_OK)
        status = nh_run_each(NULL, "main", problem, options, show, NULL, &error);
    if (status != NH_OK)
        (void)fprintf(stderr, "%s\n", error.message);

    mpq_clears(point[0], point[1], NULL);
    nh_problem_free(problem);
    nh_options_free(options);
    nh_cleanup();
    return status != NH_OK;
}
