#include "support/ideals.h"

#include <math.h>

#include "standard_basis/completion.h"
#include "standard_basis/mora.h"
#include "stopping/search.h"

typedef struct {
    nh_options options;
    nh_env env;
    test_ideal germ;
    nh_system basis;
    nh_outcome outcome;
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
    nh_system_clear(&f->basis);
    nh_outcome_clear(&f->outcome);
    ideal_clear(&f->germ);
}

static int tear_down(void **state)
{
    fixture *f = *state;
    forget(f);
    nh_env_clear(&f->env);
    nh_free(f);
    return 0;
}

static nh_status solve(fixture *f)
{
    nh_system_init(&f->basis, f->germ.field, f->germ.nvars);
    nh_outcome_init(&f->outcome, f->germ.nvars);
    return nh_standard_basis(&f->basis, &f->outcome, &f->germ.equations);
}

static nh_status solve_spelled(fixture *f, slong nvars, const char *polynomials)
{
    forget(f);
    spelled_germ(&f->germ, &f->env, nvars, polynomials);
    return solve(f);
}

static void assert_basis(fixture *f, slong nvars, const char *polynomials, const char *expected)
{
    assert_int_equal(solve_spelled(f, nvars, polynomials), NH_OK);
    nh_text text = {0};
    for (slong k = 0; k < f->basis.count; k++) {
        nh_text_add(&text, k > 0 ? ", " : "");
        nh_poly_write(&text, f->basis.ring, f->basis.polys + k, variable_names);
    }
    assert_string_equal(nh_text_string(&text), expected);
    nh_text_clear(&text);
}

static bool reduces_to_zero(const nh_system *basis, const nh_poly *f)
{
    nh_poly remainder = {0};
    assert_int_equal(nh_weak_normal_form(&remainder, basis, f, HUGE_VAL), NH_OK);
    const bool zero = remainder.length == 0;
    nh_poly_clear(basis->ring, &remainder);
    return zero;
}

static bool is_member(fixture *f, const char *polynomial)
{
    test_ideal asked;
    spelled_germ(&asked, &f->env, f->germ.nvars, polynomial);
    const bool member = reduces_to_zero(&f->basis, asked.equations.polys);
    ideal_clear(&asked);
    return member;
}

static void known_bases(void **state)
{
    assert_basis(*state, 2, "x^2 - x*y^3, x^4", "x^2 - x*y^3, x*y^9");
    assert_basis(*state, 2, "x - y^3, x^2", "x - y^3, y^6");
    assert_basis(*state, 2, "x^2 - y^2 + x^9, y^3", "x^2 - y^2, y^3");
    assert_basis(*state, 2, "x, 1 + y", "1");
    assert_basis(*state, 2, "0", "");
    assert_basis(*state, 2, "x^100000 + y^100001, y^100002", "x^100000 + y^100001, y^100002");
}

/* Without its common factor the first ideal is isolated; with it, its fractions swell. */
static void a_common_factor_is_taken_out(void **state)
{
    fixture *f = *state;
    assert_int_equal(solve_spelled(f, 4,
                                   "z*(3*y^2*z + y^3), z*(z^2 - 5*x*z^2 + 5*x*y^2*z + 3*y^2*z*w),"
                                   "z*(7*x - 9*y - x*y*z + w^3), z*(x^4 - x*y*w + x*z*w^2)"),
                     NH_OK);
    assert_true(is_member(f, "z*w^50"));
    assert_false(is_member(f, "w^50"));
    assert_basis(f, 2, "(2*x + y^2)*(1 + y), (2*x + y^2)*x", "x + 1/2*y^2");
    assert_basis(f, 2, "(3 + y)*(x^2 - y^5), (3 + y)*y^2, 0", "x^2, y^2");
}

static void membership_is_local(void **state)
{
    fixture *f = *state;
    assert_int_equal(solve_spelled(f, 2, "x - x*y"), NH_OK);
    assert_true(is_member(f, "x"));
    assert_false(is_member(f, "x + y^50"));
    assert_int_equal(solve_spelled(f, 2, "x^2 - x*y^3, x^4"), NH_OK);
    assert_true(is_member(f, "x*y^9"));
    assert_false(is_member(f, "x*y^8"));
    assert_false(is_member(f, "1 + x^4"));
}

static void a_degree_limit_gives_the_corners_below_it(void **state)
{
    fixture *f = *state;
    assert_int_equal(solve_spelled(f, 2, "x^2 - x*y^3, x^4"), NH_OK);
    nh_outcome_clear(&f->outcome);
    nh_outcome_init(&f->outcome, 2);
    assert_int_equal(nh_mora(&f->outcome, &f->germ.equations, 9), NH_ELIMIT);
    assert_int_equal(f->outcome.stopped_by, NH_STOP_NONE);
    assert_int_equal(f->outcome.degree_reached, 9);
    assert_int_equal(f->outcome.corners.count, 1);
    nh_outcome_clear(&f->outcome);
    nh_outcome_init(&f->outcome, 2);
    assert_int_equal(nh_mora(&f->outcome, &f->germ.equations, 11), NH_OK);
}

static int cancel_at_zero(void *user)
{
    return --*(int *)user < 0;
}

static bool agree_up_to(const nh_monomials *a, const nh_monomials *b, slong degree)
{
    for (slong k = 0; k < b->count; k++)
        if (nh_monomial_degree(nh_monomials_at(b, k), b->nvars) <= degree &&
            nh_monomials_find(a, nh_monomials_at(b, k)) < 0)
            return false;
    for (slong k = 0; k < a->count; k++)
        if (nh_monomials_find(b, nh_monomials_at(a, k)) < 0)
            return false;
    return true;
}

static void an_interruption_anywhere_leaves_true_corners(void **state)
{
    fixture *f = *state;
    for (uint64_t seed = first_seed(); seed < first_seed() + 200; seed++) {
        uint64_t random = seed;
        forget(f);
        random_germ(&f->germ, &f->env, &random);
        assert_int_equal(solve(f), NH_OK);
        int checks = (int)random_below(&random, 40);
        f->env.callbacks = (nh_callbacks){.cancelled = cancel_at_zero, .user = &checks};
        nh_outcome partial;
        nh_outcome_init(&partial, f->germ.nvars);
        const nh_status status = nh_mora(&partial, &f->germ.equations, -1);
        f->env.callbacks.cancelled = NULL;
        if ((status == NH_OK) != (partial.stopped_by != NH_STOP_NONE) ||
            !agree_up_to(&partial.corners, &f->outcome.corners, partial.degree_reached))
            fail_msg("NH_TEST_SEED=%lu", (unsigned long)seed);
        nh_outcome_clear(&partial);
    }
}

/* Each strategy alone, since the first to finish would hide faults in the others. */
static bool strategy_agrees(const nh_system *system, nh_rule rule, slong cut,
                            const nh_monomials *corners)
{
    nh_completion run;
    nh_completion_init(&run, system, rule, cut);
    assert_int_equal(nh_completion_run(&run, 1e6), NH_OK);
    const slong reach = nh_completion_reach(&run);
    nh_monomials leads, found;
    nh_free(nh_completion_minimal(&leads, &run));
    nh_monomials_init(&found, corners->nvars);
    for (slong k = 0; k < leads.count; k++)
        if (nh_monomial_degree(nh_monomials_at(&leads, k), found.nvars) <= reach)
            nh_monomials_add(&found, nh_monomials_at(&leads, k));
    const bool agrees = agree_up_to(&found, corners, reach);
    nh_monomials_clear(&found);
    nh_monomials_clear(&leads);
    nh_completion_clear(&run);
    return agrees;
}

static void random_ideals_agree_with_the_dual_space(void **state)
{
    fixture *f = *state;
    for (uint64_t seed = first_seed(); seed < first_seed() + 300; seed++) {
        uint64_t random = seed;
        forget(f);
        f->env.tie = seed % 2 ? NH_TIE_LEX : NH_TIE_REVLEX;
        random_germ(&f->germ, &f->env, &random);
        const nh_system *system = &f->germ.equations;
        assert_int_equal(solve(f), NH_OK);
        nh_outcome dual;
        nh_outcome_init(&dual, f->germ.nvars);
        assert_int_equal(nh_corners_of_system(&dual, system, -1), NH_OK);
        bool right = nh_monomials_equal(&dual.corners, &f->outcome.corners) &&
                     strategy_agrees(system, NH_RULE_MORA, NH_NO_CUT, &dual.corners) &&
                     strategy_agrees(system, NH_RULE_LAZARD, NH_NO_CUT, &dual.corners) &&
                     strategy_agrees(system, NH_RULE_MORA, 6, &dual.corners);
        for (slong k = 0; k < system->count; k++)
            right = right && reduces_to_zero(&f->basis, system->polys + k);
        nh_outcome_clear(&dual);
        if (!right)
            fail_msg("NH_TEST_SEED=%lu", (unsigned long)seed);
    }
}

static void a_prime_field_has_its_own_corners(void **state)
{
    fixture *f = *state;
    assert_basis(f, 2, "x + y, x + 8*y + y^3", "x, y");
    nh_field field;
    nh_field_init_prime(&field, &f->env, 7, 0);
    nh_system image;
    nh_system_init(&image, &field, 2);
    assert_int_equal(nh_system_map(&image, &f->germ.equations), NH_OK);
    nh_outcome outcome;
    nh_outcome_init(&outcome, 2);
    assert_int_equal(nh_mora(&outcome, &image, -1), NH_OK);
    assert_int_equal(outcome.corners.count, 2);
    assert_true(nh_monomials_find(&outcome.corners, (nh_exp[]){0, 3}) >= 0);
    nh_outcome_clear(&outcome);
    nh_system_clear(&image);
    nh_field_clear(&field);
}

#define WITH_FIXTURE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(known_bases),
        WITH_FIXTURE(a_common_factor_is_taken_out),
        WITH_FIXTURE(membership_is_local),
        WITH_FIXTURE(a_degree_limit_gives_the_corners_below_it),
        WITH_FIXTURE(an_interruption_anywhere_leaves_true_corners),
        WITH_FIXTURE(random_ideals_agree_with_the_dual_space),
        WITH_FIXTURE(a_prime_field_has_its_own_corners),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
