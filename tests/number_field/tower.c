#include "number_field/tower.h"
#include "support/unit.h"

#define PREC 300

typedef struct {
    nh_options options;
    nh_env env;
    nh_tower tower;
} fixture;

static int set_up(void **state)
{
    fixture *f = *state = NH_NEW(fixture, 1);
    f->options = NH_DEFAULT_OPTIONS;
    nh_env_init(&f->env, &f->options);
    nh_tower_init(&f->tower, NULL);
    return 0;
}

static int tear_down(void **state)
{
    fixture *f = *state;
    nh_tower_clear(&f->tower);
    nh_env_clear(&f->env);
    nh_free(f);
    return 0;
}

/* Keeps constant + factor * values[value]. */
static slong affine(fixture *f, slong constant, slong factor, slong value)
{
    const slong result = nh_tower_keep(&f->tower, f->tower.values + value);
    fmpq_poly_struct *x = f->tower.values + result;
    fmpq_poly_scalar_mul_si(x, x, factor);
    fmpq_poly_add_si(x, x, constant);
    return result;
}

static slong radical(fixture *f, slong radicand, slong index)
{
    slong value = -1;
    assert_int_equal(nh_tower_radical(&value, &f->tower, &f->env, radicand, index), NH_OK);
    return value;
}

static slong square_root(fixture *f, slong n)
{
    return radical(f, affine(f, n, 0, 0), 2);
}

static nh_status root(slong *value, fixture *f, const slong *coeffs, slong length, double re,
                      double im)
{
    fmpq_poly_struct *elements = NH_NEW(fmpq_poly_struct, length);
    for (slong k = 0; k < length; k++) {
        fmpq_poly_init(elements + k);
        fmpq_poly_set_si(elements + k, coeffs[k]);
    }
    acb_t near;
    acb_init(near);
    acb_set_d_d(near, re, im);
    const nh_status status = nh_tower_root(value, &f->tower, &f->env, elements, length, near);
    acb_clear(near);
    for (slong k = 0; k < length; k++)
        fmpq_poly_clear(elements + k);
    nh_free(elements);
    return status;
}

static void assert_shown(const fixture *f, slong value, const char *expected)
{
    nh_text text = {0};
    nh_number_field_write(&text, f->tower.field, f->tower.values + value);
    assert_string_equal(text.data, expected);
    nh_text_clear(&text);
}

static slong degree(const fixture *f)
{
    return nh_number_field_degree(f->tower.field);
}

static void numbers_keep_their_spelling_as_the_field_grows(void **state)
{
    fixture *f = *state;
    const slong eight = square_root(f, 8), gaussian = affine(f, 1, -1, square_root(f, -1));
    const slong cube = radical(f, affine(f, 5, 0, 0), 3), minus_two = square_root(f, -2);
    assert_int_equal(degree(f), 12);
    assert_shown(f, eight, "2*sqrt(2)");
    assert_shown(f, gaussian, "1 - I");
    assert_shown(f, cube, "5^(1/3)");
    assert_shown(f, minus_two, "I*sqrt(2)");
    assert_shown(f, affine(f, 0, 0, 0), "0");
}

static void nested_roots_are_found_in_the_field(void **state)
{
    fixture *f = *state;
    assert_shown(f, radical(f, affine(f, 3, 2, square_root(f, 2)), 2), "1 + sqrt(2)");
    assert_int_equal(degree(f), 2);
    square_root(f, 3);
    assert_shown(f, radical(f, affine(f, 5, -2, square_root(f, 6)), 2), "-sqrt(2) + sqrt(3)");
    assert_int_equal(degree(f), 4);
    assert_shown(f, radical(f, affine(f, 1, 1, square_root(f, 2)), 2), "sqrt(1 + sqrt(2))");
    assert_int_equal(degree(f), 8);
}

static void reducible_polynomials_are_factored(void **state)
{
    fixture *f = *state;
    slong value;
    /* (t - 3)^2 * (t^2 + t + 1) */
    const slong product[] = {9, 3, 4, -5, 1};
    assert_int_equal(root(&value, f, product, 5, 2.9, 0), NH_OK);
    assert_shown(f, value, "3");
    assert_int_equal(degree(f), 1);
    assert_int_equal(root(&value, f, product, 5, -0.5, -0.8), NH_OK);
    assert_shown(f, value, "-1/2 - sqrt(-3)/2");
    assert_int_equal(degree(f), 2);
}

static void ambiguous_approximations_are_refused(void **state)
{
    fixture *f = *state;
    slong value;
    const slong two[] = {-2, 0, 1}, cubic[] = {-2, 0, 0, 1};
    const double vague[] = {0, 0.1, 100};
    for (int k = 0; k < 3; k++) {
        assert_int_equal(root(&value, f, two, 3, vague[k], 0), NH_EINPUT);
        assert_non_null(strstr(f->env.message, "ambiguous"));
    }
    assert_int_equal(root(&value, f, cubic, 4, -0.63, 0), NH_EINPUT);
    assert_int_equal(root(&value, f, cubic, 4, -0.6, 1), NH_OK);
    assert_shown(f, value, "root(t^3 - 2, -0.630 + 1.091*I)");
}

static void the_degree_limit_leaves_the_tower_usable(void **state)
{
    fixture *f = *state;
    slong value = affine(f, 2, 0, 0), first = -1;
    for (int k = 0; k < 6; k++) {
        value = radical(f, value, 2);
        first = k == 0 ? value : first;
    }
    assert_int_equal(degree(f), NH_MAX_FIELD_DEGREE);
    assert_int_equal(nh_tower_radical(&value, &f->tower, &f->env, value, 2), NH_EINPUT);
    assert_shown(f, first, "sqrt(2)");
}

/* Arb computes the same numbers on its own, principal branches and all. */
static void random_radicals_agree_with_ball_arithmetic(void **state)
{
    fixture *f = *state;
    enum { STEPS = 3 };
    acb_ptr balls = _acb_vec_init(STEPS + 2), embedded = balls + STEPS + 1;
    for (uint64_t seed = first_seed(); seed < first_seed() + 60; seed++) {
        uint64_t random = seed;
        nh_tower_clear(&f->tower);
        nh_tower_init(&f->tower, NULL);
        slong values[STEPS + 1] = {affine(f, 1, 0, 0)};
        acb_one(balls);
        for (slong k = 1; k <= STEPS; k++) {
            const slong from = random_below(&random, k), constant = random_below(&random, 9) - 4;
            const slong factor = 2 * random_below(&random, 4) - 3;
            const slong index = 2 + (k == 1 ? random_below(&random, 3) : 0);
            values[k] = radical(f, affine(f, constant, factor, values[from]), index);
            acb_mul_si(balls + k, balls + from, factor, PREC);
            arb_add_si(acb_realref(balls + k), acb_realref(balls + k), constant, PREC);
            if (arb_contains_zero(acb_imagref(balls + k)))
                arb_zero(acb_imagref(balls + k));
            if (acb_contains_zero(balls + k))
                acb_zero(balls + k);
            acb_root_ui(balls + k, balls + k, (ulong)index, PREC);
        }
        for (slong k = 1; k <= STEPS; k++) {
            nh_number_field_embed(embedded, f->tower.field, f->tower.values + values[k], PREC);
            if (!acb_overlaps(embedded, balls + k) || acb_rel_accuracy_bits(embedded) < PREC ||
                acb_rel_accuracy_bits(balls + k) < PREC / 2)
                fail_msg("NH_TEST_SEED=%lu: value %ld", (unsigned long)seed, (long)k);
        }
    }
    _acb_vec_clear(balls, STEPS + 2);
}

/* A field from elsewhere may come with a ball that is too wide for Newton's method. */
static void a_wide_ball_is_refined(void **state)
{
    (void)state;
    fmpq_poly_t modulus;
    fmpq_poly_init(modulus);
    fmpq_poly_set_str(modulus, "6  -2 0 0 0 0 1");
    acb_t ball, expected;
    acb_init(ball);
    acb_init(expected);
    acb_set_d(ball, 1.3);
    mag_set_d(arb_radref(acb_realref(ball)), 0.6);
    mag_set_d(arb_radref(acb_imagref(ball)), 0.6);
    nh_number_field *field = nh_number_field_new(modulus, ball);
    nh_number_field_generator(ball, field, PREC);
    acb_set_si(expected, 2);
    acb_root_ui(expected, expected, 5, PREC);
    assert_true(acb_is_real(ball) && acb_overlaps(ball, expected));
    assert_true(acb_rel_accuracy_bits(ball) >= PREC);
    nh_number_field_free(field);
    acb_clear(ball);
    acb_clear(expected);
    fmpq_poly_clear(modulus);
}

#define WITH_TOWER(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_TOWER(numbers_keep_their_spelling_as_the_field_grows),
        WITH_TOWER(nested_roots_are_found_in_the_field),
        WITH_TOWER(reducible_polynomials_are_factored),
        WITH_TOWER(ambiguous_approximations_are_refused),
        WITH_TOWER(the_degree_limit_leaves_the_tower_usable),
        WITH_TOWER(random_radicals_agree_with_ball_arithmetic),
        cmocka_unit_test(a_wide_ball_is_refined),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
