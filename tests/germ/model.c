#include "support/unit.h"

#include "germ/model.h"
#include "number_field/tower.h"
#include "read/read.h"

#define PREC 200

typedef struct {
    nh_options options;
    nh_env env;
    nh_problem *problem;
    nh_expr_list list;
    nh_model *model;
    nh_germ germ;
} fixture;

static int set_up(void **state)
{
    fixture *f = *state = NH_NEW(fixture, 1);
    f->options = NH_DEFAULT_OPTIONS;
    f->options.threads = 1;
    nh_env_init(&f->env, &f->options);
    return 0;
}

static void forget(fixture *f)
{
    nh_germ_clear(&f->germ);
    nh_model_free(f->model);
    nh_expr_list_clear(&f->list);
    nh_read_free(f->problem);
    f->model = NULL;
    f->problem = NULL;
}

static int tear_down(void **state)
{
    fixture *f = *state;
    forget(f);
    nh_env_clear(&f->env);
    nh_free(f);
    return 0;
}

/* In x and y. `list` is read too, for a point or for extras. */
static void load(fixture *f, const char *equations, const char *list)
{
    forget(f);
    assert_int_equal(nh_read_equations(&f->problem, &f->env, &equations, 1, NULL, "x,y"), NH_OK);
    assert_int_equal(nh_read_polynomials_text(&f->list, &f->env, f->problem, list, "list"), NH_OK);
    assert_int_equal(nh_model_new(&f->model, &f->env, f->problem, NULL), NH_OK);
}

static void write_system(nh_text *text, const nh_system *system, char *const *names)
{
    for (slong k = 0; k < system->count; k++) {
        nh_text_add(text, k > 0 ? ", " : "");
        nh_poly_write(text, system->ring, system->polys + k, names);
    }
}

typedef enum { EQUATIONS, EXTRAS } part;

static void assert_system(const fixture *f, part which, const char *expected)
{
    const nh_system *systems[2] = {NULL, NULL};
    assert_int_equal(nh_germ_whole(systems, systems + 1, &f->germ), NH_OK);
    nh_text text = {0};
    write_system(&text, systems[which], f->germ.names);
    assert_string_equal(nh_text_string(&text), expected);
    nh_text_clear(&text);
}

static void the_unmoved_system_is_expanded(void **state)
{
    fixture *f = *state;
    load(f, "(x + sqrt(2)*y)^2 - x^2, -(1 - y)^0*x^0/2.5 + 0*x, (x + I)^3 - x^3", "0");
    assert_int_equal(nh_model_unmoved(&f->germ, &f->env, f->model), NH_OK);
    assert_system(f, EQUATIONS, "2*sqrt(2)*x*y + 2*y^2, -2/5, -I - 3*x + 3*I*x^2");
    assert_false(nh_model_coefficients(f->model)->rounded);
    assert_non_null(strstr(nh_model_coefficients(f->model)->reading, "exact"));
}

static void local_extras_stay_where_they_are(void **state)
{
    fixture *f = *state;
    load(f, "x - 1", "1, 2, x*y");
    for (int local = 0; local < 2; local++) {
        nh_germ_clear(&f->germ);
        nh_model_free(f->model);
        const nh_extras extras = {f->list.items + 2, 1, local};
        assert_int_equal(nh_model_new(&f->model, &f->env, f->problem, &extras), NH_OK);
        assert_int_equal(nh_model_germ(&f->germ, &f->env, f->model, f->list.items), NH_OK);
        assert_system(f, EXTRAS, local ? "x*y" : "2 + 2*x + y + x*y");
    }
}

static void the_jacobian_model_keeps_its_polynomial(void **state)
{
    fixture *f = *state;
    load(f, "(x - 1)^3 + I*y^2", "1, 0");
    nh_model *polynomial = f->model;
    assert_int_equal(nh_model_jacobian(&f->model, &f->env, polynomial), NH_OK);
    nh_model_free(polynomial);
    assert_int_equal(nh_model_germ(&f->germ, &f->env, f->model, f->list.items), NH_OK);
    assert_system(f, EQUATIONS, "3*x^2, 2*I*y");
    assert_system(f, EXTRAS, "I*y^2 + x^3");
}

static void a_point_in_another_field_is_joined(void **state)
{
    fixture *f = *state;
    load(f, "I*(x^2 - 3) + y", "0");
    nh_tower tower;
    nh_tower_init(&tower, NULL);
    fmpq_poly_struct point[2];
    fmpq_poly_init(point);
    fmpq_poly_init(point + 1);
    fmpq_poly_set_si(point, 3);
    slong root = nh_tower_keep(&tower, point);
    assert_int_equal(nh_tower_radical(&root, &tower, &f->env, root, 2), NH_OK);
    fmpq_poly_neg(point, tower.values + root);
    assert_int_equal(nh_model_germ_algebraic(&f->germ, &f->env, f->model, tower.field, point),
                     NH_OK);
    assert_system(f, EQUATIONS, "-2*I*sqrt(3)*x + y + I*x^2");
    load(f, "pi*(x^2 - 2)", "0");
    assert_int_equal(nh_model_germ_algebraic(&f->germ, &f->env, f->model, tower.field, point),
                     NH_ENOTZERO);
    assert_non_null(strstr(f->env.message, "3.14"));
    fmpq_poly_clear(point);
    fmpq_poly_clear(point + 1);
    nh_tower_clear(&tower);
}

static void add_random_expression(nh_text *text, uint64_t *random, int depth)
{
    static const char *const leaves[] = {"x", "y", "x", "y", "3", "2/7", "I", "sqrt(5)", "0.25"};
    static const char *const joints[] = {" + ", " - ", "*", "*"};
    if (depth == 0) {
        nh_text_add(text, leaves[random_below(random, 9)]);
        return;
    }
    nh_text_add(text, random_below(random, 4) ? "(" : "(-");
    add_random_expression(text, random, depth - 1);
    nh_text_add(text, joints[random_below(random, 4)]);
    add_random_expression(text, random, (int)random_below(random, depth));
    nh_text_printf(text, ")^%ld", (long)(1 + random_below(random, 2)));
}

/* The expression as a constant, with (1/3, -2) in the place of (x, y). */
static void substitute(nh_text *constant, const char *expression)
{
    for (const char *c = expression; *c; c++)
        if (*c == 'x' || *c == 'y')
            nh_text_add(constant, *c == 'x' ? "(1/3)" : "(-2)");
        else
            nh_text_add_bytes(constant, c, 1);
}

/* Expanding and then summing in balls must give the value that plain evaluation does. */
static void expansion_keeps_the_value(void **state)
{
    fixture *f = *state;
    acb_ptr values = _acb_vec_init(6);
    for (uint64_t seed = first_seed(); seed < first_seed() + 200; seed++) {
        uint64_t random = seed;
        nh_text expression = {0}, list = {0};
        nh_text_add(&expression, seed % 4 ? "x*" : "(y - pi)*");
        add_random_expression(&expression, &random, 4);
        nh_text_add(&list, "1/3, -2, ");
        substitute(&list, expression.data);
        load(f, expression.data, list.data);
        nh_text_clear(&expression);
        nh_text_clear(&list);
        assert_int_equal(nh_exprs_get_acb(values, &f->env, f->list.items, 3, PREC), NH_OK);
        nh_ball_system balls;
        assert_int_equal(nh_model_balls(&balls, NULL, &f->env, f->model, PREC), NH_OK);
        acb_ptr value = values + 3, term = values + 4, power = values + 5;
        acb_zero(value);
        for (slong t = 0; t < balls.polys->monomials.count; t++) {
            acb_set(term, balls.polys->coeffs + t);
            for (int i = 0; i < 2; i++) {
                acb_pow_si(power, values + i, nh_monomials_at(&balls.polys->monomials, t)[i], PREC);
                acb_mul(term, term, power, PREC);
            }
            acb_add(value, value, term, PREC);
        }
        if (!acb_overlaps(value, values + 2) ||
            mag_cmp_2exp_si(arb_radref(acb_realref(value)), -PREC / 4) > 0)
            fail_msg("NH_TEST_SEED=%lu", (unsigned long)seed);
        nh_ball_system_clear(&balls);
    }
    _acb_vec_clear(values, 6);
}

#define WITH_FIXTURE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(the_unmoved_system_is_expanded),
        WITH_FIXTURE(local_extras_stay_where_they_are),
        WITH_FIXTURE(the_jacobian_model_keeps_its_polynomial),
        WITH_FIXTURE(a_point_in_another_field_is_joined),
        WITH_FIXTURE(expansion_keeps_the_value),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
