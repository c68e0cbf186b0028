/* Terms and substitutions, against FLINT's own composition of polynomials. */
#include "support/ideals.h"

#include "germ/model.h"
#include "read/read.h"

#define NVARS 3

typedef struct {
    nh_env *env;
    nh_problem *problem;
    nh_expr_list point;
    nh_model *model;
    nh_germ germ;
} loaded;

static void load(loaded *in, nh_env *env, const char *equation, const char *point, bool jacobian)
{
    *in = (loaded){.env = env};
    assert_int_equal(nh_read_equations(&in->problem, env, &equation, 1, NULL, "x,y,z"), NH_OK);
    assert_int_equal(nh_read_polynomials_text(&in->point, env, in->problem, point, "point"), NH_OK);
    assert_int_equal(nh_model_new(&in->model, env, in->problem, NULL), NH_OK);
    if (jacobian) {
        nh_model *function = in->model;
        assert_int_equal(nh_model_jacobian(&in->model, env, function), NH_OK);
        nh_model_free(function);
    }
    if (nh_model_germ(&in->germ, env, in->model, in->point.items) != NH_OK)
        fail_msg("%s: %s", equation, env->message);
}

static void unload(loaded *in)
{
    nh_germ_clear(&in->germ);
    nh_model_free(in->model);
    nh_expr_list_clear(&in->point);
    nh_read_free(in->problem);
}

static void add_expression(nh_text *text, uint64_t *random, int depth)
{
    static const char *const leaves[] = {"x", "y", "z", "x", "y^3", "3", "(2/7)", "1"};
    static const char *const joints[] = {"+", "-", "+", "*"};
    if (depth == 0) {
        nh_text_add(text, leaves[random_below(random, 8)]);
        return;
    }
    nh_text_add(text, "(");
    for (slong count = 2 + random_below(random, 3), k = 0; k < count; k++) {
        nh_text_add(text, k > 0 ? joints[random_below(random, 4)] : "");
        add_expression(text, random, (int)random_below(random, depth));
    }
    nh_text_printf(text, ")^%ld", (long)(1 + random_below(random, depth == 1 ? 4 : 2)));
}

/* Whether `found` is the terms of `expected` up to the degree, in its own field. */
static bool has_terms(const nh_system *found, slong equation, const fmpq_mpoly_t expected,
                      const fmpq_mpoly_ctx_t ring, slong degree)
{
    nh_field rationals, *field = found->ring.field;
    nh_field_init_rational(&rationals, field->env);
    nh_system exact, image;
    nh_system_init(&exact, &rationals, NVARS);
    nh_system_init(&image, field, NVARS);
    push_mpoly(&exact, expected, ring);
    nh_poly_slice(exact.ring, exact.polys, exact.polys, 0, degree);
    nh_system_map(&image, &exact);
    const bool as_long = image.polys->length == found->polys[equation].length;
    for (slong term = 0; term < image.polys->length; term++)
        field->ops->neg(field, nh_poly_coeff(image.ring, image.polys, term),
                        nh_poly_coeff(image.ring, image.polys, term));
    nh_poly_add(image.ring, image.polys, image.polys, found->polys + equation);
    const bool same = as_long && image.polys->length == 0;
    nh_system_clear(&exact);
    nh_system_clear(&image);
    return same;
}

static void init_field(nh_field *field, const nh_germ *germ, uint64_t *random)
{
    const slong kind = random_below(random, 3);
    if (kind == 0)
        nh_field_init_modular(field, germ->field->env, germ->field, random);
    else if (kind == 1)
        nh_field_init_rational(field, germ->field->env);
    else
        nh_field_init_floating(field, germ->field->env, 1024);
}

typedef struct {
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_t f, images[NVARS];
} oracle;

static void read_mpoly(fmpq_mpoly_t f, const oracle *flint, const char *text)
{
    assert_int_equal(fmpq_mpoly_set_str_pretty(f, text, (const char **)variable_names, flint->ring),
                     0);
}

/* Replaces f by f(images). */
static void compose(oracle *flint, const char *const *images)
{
    fmpq_mpoly_struct *pointers[NVARS];
    for (int v = 0; v < NVARS; v++)
        read_mpoly(pointers[v] = flint->images[v], flint, images[v]);
    fmpq_mpoly_t result;
    fmpq_mpoly_init(result, flint->ring);
    assert_true(
        fmpq_mpoly_compose_fmpq_mpoly(result, flint->f, pointers, flint->ring, flint->ring));
    fmpq_mpoly_swap(flint->f, result, flint->ring);
    fmpq_mpoly_clear(result, flint->ring);
}

static void oracle_init(oracle *flint)
{
    fmpq_mpoly_ctx_init(flint->ring, NVARS, ORD_LEX);
    fmpq_mpoly_init(flint->f, flint->ring);
    for (int v = 0; v < NVARS; v++)
        fmpq_mpoly_init(flint->images[v], flint->ring);
}

static void oracle_clear(oracle *flint)
{
    for (int v = 0; v < NVARS; v++)
        fmpq_mpoly_clear(flint->images[v], flint->ring);
    fmpq_mpoly_clear(flint->f, flint->ring);
    fmpq_mpoly_ctx_clear(flint->ring);
}

/* A random equation that vanishes doubly at (1/2, 0, -3), and in `flint` its local form. */
static void load_random(loaded *in, oracle *flint, nh_env *env, uint64_t *random, bool jacobian)
{
    nh_text text = {0};
    nh_text_add(&text, random_below(random, 2) ? "(2*x-1)*y*" : "(z+3)^2*");
    add_expression(&text, random, 2);
    load(in, env, text.data, "1/2, 0, -3", jacobian);
    read_mpoly(flint->f, flint, text.data);
    compose(flint, (const char *[]){"x+1/2", "y", "z-3"});
    nh_text_clear(&text);
}

static void terms_are_those_of_the_shifted_polynomial(void **state)
{
    oracle flint;
    oracle_init(&flint);
    for (uint64_t seed = first_seed(); seed < first_seed() + 150; seed++) {
        uint64_t random = seed;
        loaded in;
        load_random(&in, &flint, *state, &random, false);
        bool right = nh_germ_degree(&in.germ, 0) >= fmpq_mpoly_total_degree_si(flint.f, flint.ring);
        for (int request = 0; request < 4; request++) {
            const slong degree = random_below(&random, 4) ? random_below(&random, 8) : NH_ALL_TERMS;
            nh_field field;
            init_field(&field, &in.germ, &random);
            nh_system terms;
            right = nh_germ_terms(&terms, NULL, &in.germ, &field, degree) == NH_OK && right &&
                    has_terms(&terms, 0, flint.f, flint.ring, degree) &&
                    nh_germ_size(&in.germ, degree) + 0.5 >= (double)terms.polys->length;
            nh_system_clear(&terms);
            nh_field_clear(&field);
        }
        unload(&in);
        if (!right)
            fail_msg("NH_TEST_SEED=%lu", (unsigned long)seed);
    }
    oracle_clear(&flint);
}

static void the_jacobian_has_the_derivatives(void **state)
{
    oracle flint;
    oracle_init(&flint);
    for (uint64_t seed = first_seed(); seed < first_seed() + 60; seed++) {
        uint64_t random = seed;
        loaded in;
        load_random(&in, &flint, *state, &random, true);
        const nh_system *derivatives = NULL, *function = NULL;
        bool right = nh_germ_whole(&derivatives, &function, &in.germ) == NH_OK &&
                     has_terms(function, 0, flint.f, flint.ring, NH_ALL_TERMS);
        for (int v = 0; v < NVARS && right; v++) {
            fmpq_mpoly_derivative(flint.images[0], flint.f, v, flint.ring);
            right = has_terms(derivatives, v, flint.images[0], flint.ring, NH_ALL_TERMS);
        }
        unload(&in);
        if (!right)
            fail_msg("NH_TEST_SEED=%lu", (unsigned long)seed);
    }
    oracle_clear(&flint);
}

/* The long maps reach the dense products. */
static void substitution_is_composition(void **state)
{
    static const char *const maps[][NVARS] = {
        {"x+2*y", "x-y/3", "5*y"},
        {"x*(1+x/2)^120", "x^2*(1-x)^110", "0"},
        {"x*(1+x+y)^14", "y*(1-x+2*y)^14", "(x+y)*(1+x-y)^14"}};
    oracle flint;
    oracle_init(&flint);
    for (uint64_t seed = first_seed(); seed < first_seed() + 45; seed++) {
        uint64_t random = seed;
        const uint64_t kind = seed % 3;
        loaded in;
        if (kind == 0) {
            load_random(&in, &flint, *state, &random, false);
        } else {
            load(&in, *state, "x*y + (y - z/3)^2 - 7*x^2", "0, 0, 0", false);
            read_mpoly(flint.f, &flint, "x*y+(y-z/3)^2-7*x^2");
        }
        compose(&flint, maps[kind]);
        const slong cuts[] = {random_below(&random, 8), 200 + random_below(&random, 30), 28};
        const slong degree = random_below(&random, 3) ? cuts[kind] : NH_ALL_TERMS;
        nh_field field;
        init_field(&field, &in.germ, &random);
        nh_system exact, map, values;
        nh_system_init(&exact, in.germ.field, NVARS);
        for (int v = 0; v < NVARS; v++)
            push_mpoly(&exact, flint.images[v], flint.ring);
        nh_system_init(&map, &field, NVARS);
        nh_system_map(&map, &exact);
        const bool right = nh_germ_substitute(&values, &in.germ, &map, degree) == NH_OK &&
                           has_terms(&values, 0, flint.f, flint.ring, degree);
        nh_system_clear(&exact);
        nh_system_clear(&map);
        nh_system_clear(&values);
        nh_field_clear(&field);
        unload(&in);
        if (!right)
            fail_msg("NH_TEST_SEED=%lu", (unsigned long)seed);
    }
    oracle_clear(&flint);
}

static void expect_terms(const nh_germ *germ, slong degree, const char *expected)
{
    nh_system terms;
    assert_int_equal(nh_germ_terms(&terms, NULL, germ, germ->field, degree), NH_OK);
    nh_text text = {0};
    nh_poly_write(&text, terms.ring, terms.polys, germ->names);
    assert_string_equal(text.data, expected);
    nh_text_clear(&text);
    nh_system_clear(&terms);
}

static void low_terms_need_no_others(void **state)
{
    loaded in;
    load(&in, *state, "x^1000000 - 1 + (y + z + 1)^100000 - (y - I)^4", "1, 0, 0", false);
    expect_terms(&in.germ, 1, "1000000*x + (100000 - 4*I)*y + 100000*z");
    nh_system all;
    assert_int_equal(nh_germ_terms(&all, NULL, &in.germ, in.germ.field, NH_ALL_TERMS), NH_ELIMIT);
    assert_non_null(strstr(in.env->message, "too large to expand"));
    assert_int_equal(in.germ.field->status, NH_OK);
    nh_system_clear(&all);
    unload(&in);
}

/* (1 + I*x)^n (1 - I*x)^n is (1 + x^2)^n. */
static void dense_products_over_a_number_field(void **state)
{
    loaded in;
    load(&in, *state, "(1 + I*x/3)^300*(1 - I*x/3)^300 - (1 + x^2/9)^300 + y", "0, 0, 0", false);
    expect_terms(&in.germ, 400, "y");
    unload(&in);
}

static void number_init(void *context, void *x)
{
    (void)context;
    *(double *)x = 0;
}

static void number_constant(void *context, void *x, const void *scalar)
{
    (void)context;
    *(double *)x = scalar ? fmpq_get_d(scalar) : 1;
}

static void number_neg(void *context, void *x, const void *a)
{
    (void)context;
    *(double *)x = -*(const double *)a;
}

static void number_add(void *context, void *x, const void *a, const void *b)
{
    (void)context;
    *(double *)x = *(const double *)a + *(const double *)b;
}

static void number_mul(void *context, void *x, const void *a, const void *b)
{
    (void)context;
    *(double *)x = *(const double *)a * *(const double *)b;
}

static void a_caller_can_bring_its_own_algebra(void **state)
{
    const nh_algebra doubles = {sizeof(double),  NULL,       number_init, number_init,
                                number_constant, number_neg, number_add,  .mul = number_mul};
    loaded in;
    load(&in, *state, "(x - y)^5 - 3*x*z - 1", "1, 0, 0", false);
    nh_evaluator evaluator;
    assert_int_equal(nh_evaluator_init(&evaluator, &in.germ, in.germ.field, NH_ALL_TERMS), NH_OK);
    double value = 0;
    assert_int_equal(nh_evaluate(&value, &evaluator, &doubles, (double[]){2, 1, 0.5}), NH_OK);
    assert_true(value == 32 - 4.5 - 1);
    nh_evaluator_clear(&evaluator);
    unload(&in);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_ENV(terms_are_those_of_the_shifted_polynomial),
        WITH_ENV(the_jacobian_has_the_derivatives),
        WITH_ENV(substitution_is_composition),
        WITH_ENV(low_terms_need_no_others),
        WITH_ENV(dense_products_over_a_number_field),
        WITH_ENV(a_caller_can_bring_its_own_algebra),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
