/* The strategies against the homogenized basis, and against routes that mislead. */
#include "support/ideals.h"

#include "dual/lift.h"
#include "monomial/ideal.h"
#include "poly/span.h"
#include "stopping/follow.h"
#include "stopping/search.h"
#include "stopping/syzygy/criterion.h"
#include "stopping/syzygy/syzygies.h"
#include "stopping/theorems.h"

static void true_corners(nh_monomials *corners, const nh_system *equations)
{
    nh_system homogenized, basis;
    nh_system_homogenize(&homogenized, equations);
    nh_system_init(&basis, equations->ring.field, homogenized.ring.nvars);
    assert_int_equal(
        nh_homogeneous_basis(&basis, &homogenized, nh_homogenized_order(equations->ring)), NH_OK);
    nh_monomials_init(corners, equations->ring.nvars);
    for (slong k = 0; k < basis.count; k++)
        nh_monomials_add(corners, basis.polys[k].exps);
    nh_ideal_minimalize(corners);
    nh_system_clear(&basis);
    nh_system_clear(&homogenized);
}

static void the_search_agrees_with_homogenization(void **state)
{
    slong uses[NH_STOP_CONTINUATION + 1] = {0};
    for (uint64_t seed = first_seed(); seed < first_seed() + 300; seed++) {
        uint64_t random = seed;
        test_ideal ideal;
        random_germ(&ideal, *state, &random);
        nh_outcome outcome;
        nh_outcome_init(&outcome, ideal.nvars);
        assert_int_equal(nh_corners_of_system(&outcome, &ideal.equations, -1), NH_OK);
        uses[outcome.stopped_by]++;
        nh_monomials corners;
        true_corners(&corners, &ideal.equations);
        if (!nh_monomials_equal(&corners, &outcome.corners))
            fail_msg("NH_TEST_SEED=%lu: %s", (unsigned long)seed,
                     nh_theorem_name(outcome.stopped_by));
        nh_monomials_clear(&corners);
        nh_outcome_clear(&outcome);
        ideal_clear(&ideal);
    }
    assert_true(uses[NH_STOP_ISOLATED] && uses[NH_STOP_REGULAR_SEQUENCE] && uses[NH_STOP_CURVE] &&
                uses[NH_STOP_HOMOGENIZED]);
}

typedef bool theorem_test(const nh_system *equations, const nh_monomials *corners, slong degree);

/* Asks at every degree, so that a theorem has each chance to speak before a late corner. Returns 1
 * if it applied, and counts in *late the degrees at which it rightly kept silent. */
static int ask_at_each_degree(slong *late, theorem_test *applies, const nh_system *equations,
                              uint64_t seed)
{
    nh_monomials corners;
    true_corners(&corners, equations);
    nh_staircase *staircase = nh_staircase_new(equations, nh_local_order(equations->ring));
    bool applied = false;
    for (slong degree = 1; degree <= 9 && !applied; degree++) {
        assert_int_equal(nh_staircase_extend(staircase), NH_OK);
        const bool all = nh_monomials_equal(nh_staircase_corners(staircase), &corners);
        applied = applies(equations, nh_staircase_corners(staircase), degree);
        *late += !all;
        if (applied && !all)
            fail_msg("NH_TEST_SEED=%lu: stopped at degree %ld", (unsigned long)seed, degree);
    }
    nh_staircase_free(staircase);
    nh_monomials_clear(&corners);
    return applied;
}

static bool by_cohen_macaulay(const nh_system *equations, const nh_monomials *corners, slong degree)
{
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, corners);
    nh_sections sections = {0};
    bool applies = false;
    if (series.dimension + equations->count == corners->nvars)
        assert_int_equal(nh_cohen_macaulay(&applies, &sections, equations, &series, degree), NH_OK);
    nh_sections_clear(&sections);
    nh_hilbert_clear(&series);
    return applies;
}

/* Two equations whose initial forms share a factor, so that they are no regular sequence. */
static void cohen_macaulay_waits_for_the_last_corner(void **state)
{
    slong applied = 0, late = 0;
    for (uint64_t seed = first_seed(); seed < first_seed() + 80; seed++) {
        uint64_t random = seed;
        test_ideal ideal;
        spelled_germ(&ideal, *state, 4 + random_below(&random, 2), "x*y, x*z");
        const nh_ring ring = ideal.equations.ring;
        for (nh_poly *f = ideal.equations.polys; f < ideal.equations.polys + 2; f++)
            random_polynomial(ring, f, &random, 3, 4);
        applied += ask_at_each_degree(&late, by_cohen_macaulay, &ideal.equations, seed);
        ideal_clear(&ideal);
    }
    assert_true(applied >= 20 && late >= 100);
}

static bool by_syzygies(const nh_system *equations, const nh_monomials *corners, slong degree)
{
    if (nh_criterion_degree(corners) > degree)
        return false;
    nh_syzygies syzygies;
    nh_syzygies_init(&syzygies, equations);
    while (syzygies.degree < 4)
        assert_int_equal(nh_syzygies_extend(&syzygies), NH_OK);
    nh_criterion criterion;
    assert_int_equal(nh_criterion_init(&criterion, equations, corners), NH_OK);
    for (slong k = 0; k < syzygies.found.count; k++)
        assert_int_equal(nh_criterion_add(&criterion, syzygies.found.polys + k), NH_OK);
    bool holds = false;
    assert_int_equal(nh_criterion_holds(&holds, &criterion), NH_OK);
    nh_criterion_clear(&criterion);
    nh_syzygies_clear(&syzygies);
    return holds;
}

static void syzygies_wait_for_the_last_corner(void **state)
{
    slong applied = 0, late = 0;
    for (uint64_t seed = first_seed(); seed < first_seed() + 150; seed++) {
        uint64_t random = seed;
        test_ideal ideal;
        random_germ(&ideal, *state, &random);
        nh_system equations;
        nh_system_init(&equations, ideal.field, ideal.nvars);
        nh_system_append_vanishing(&equations, &ideal.equations);
        applied += ask_at_each_degree(&late, by_syzygies, &equations, seed);
        nh_system_clear(&equations);
        ideal_clear(&ideal);
    }
    assert_true(applied >= 75 && late >= 150);
}

/* A made-up component, and a made-up strategy for the ideal with it or without. */
static void mislead(nh_route *route, const test_ideal *ideal, uint64_t *random)
{
    static const nh_strategy strategies[] = {NH_BY_FORMS, NH_BY_STAIRCASE, NH_BY_HOMOGENIZING,
                                             NH_BY_CRITERION, NH_BY_COMPONENT};
    *route =
        (nh_route){.target = {strategies[random_below(random, 5)], 1 + random_below(random, 8)},
                   .complete = true,
                   .terms_degree = random_below(random, 2) ? NH_ALL_TERMS : 2,
                   .inner = NH_NEW(nh_route, 1)};
    route->inner->target.strategy = NH_BY_MORA;
    nh_system_init(&route->component, ideal->field, ideal->nvars);
    random_polynomial(route->component.ring, nh_system_push(&route->component), random, 1, 2);
}

static void a_false_route_gives_no_false_answer(void **state)
{
    slong answered = 0, refused = 0;
    for (uint64_t seed = first_seed(); seed < first_seed() + 400; seed++) {
        uint64_t random = seed;
        test_ideal ideal;
        random_germ(&ideal, *state, &random);
        nh_germ germ;
        nh_germ_from_system(&germ, *state, &ideal.equations, NULL, ideal.names);
        nh_route route;
        mislead(&route, &ideal, &random);
        nh_outcome outcome;
        nh_outcome_init(&outcome, ideal.nvars);
        const nh_status status = nh_follow_route(&outcome, &germ, ideal.field, &route, 0);
        nh_monomials corners;
        true_corners(&corners, &ideal.equations);
        if (status == NH_OK ? !nh_monomials_equal(&corners, &outcome.corners) : status != NH_RETRY)
            fail_msg("NH_TEST_SEED=%lu", (unsigned long)seed);
        ++*(status == NH_OK ? &answered : &refused);
        nh_monomials_clear(&corners);
        nh_outcome_clear(&outcome);
        nh_route_clear(&route);
        nh_germ_clear(&germ);
        ideal_clear(&ideal);
    }
    assert_true(answered >= 50 && refused >= 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_ENV(the_search_agrees_with_homogenization),
        WITH_ENV(cohen_macaulay_waits_for_the_last_corner),
        WITH_ENV(syzygies_wait_for_the_last_corner),
        WITH_ENV(a_false_route_gives_no_false_answer),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
