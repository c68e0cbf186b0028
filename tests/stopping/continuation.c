/* Continuation, on germs whose structure is planted and then hidden by a change of coordinates. */
#include "support/unit.h"

#include "dual/staircase.h"
#include "monomial/forced.h"
#include "monomial/hilbert.h"
#include "monomial/ideal.h"
#include "stopping/continuation/continuation.h"

#include <flint/fmpq_mpoly.h>

#define MOST_VARIABLES 20
#define BUDGET 2e9

static char *const names[MOST_VARIABLES] = {"x",   "y",   "z",   "w",   "u1",  "u2", "u3",
                                            "u4",  "u5",  "u6",  "u7",  "u8",  "u9", "u10",
                                            "u11", "u12", "u13", "u14", "u15", "u16"};

typedef enum { PLAIN, LINEAR, BENT, SCALED } disguise;

typedef struct {
    slong nvars, degree;
    const char *equations; /* separated by commas */
    disguise hidden;
    uint64_t seed;
    double budget;
} planted;

typedef struct {
    nh_continuation result;
    slong dimension, multiplicity; /* of the corners */
} finding;

/* An automorphism that fixes the origin, as a product of shears. */
static void draw_coordinates(fmpq_mpoly_struct *images, const planted *germ, fmpq_mpoly_ctx_t ring)
{
    uint64_t state = germ->seed;
    const slong n = germ->nvars;
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, ring);
    for (slong v = 0; v < n; v++) {
        fmpq_mpoly_gen(images + v, v, ring);
        for (slong k = germ->hidden == SCALED ? random_below(&state, 13) - 6 : 0; k != 0;) {
            (k > 0 ? fmpq_mpoly_scalar_mul_si : fmpq_mpoly_scalar_div_si)(images + v, images + v,
                                                                          10, ring);
            k += k > 0 ? -1 : 1;
        }
    }
    for (slong k = 0; k < 2 * n && germ->hidden != PLAIN; k++) {
        const slong v = k % n, other = (v + 1 + random_below(&state, n - 1)) % n;
        fmpq_mpoly_scalar_mul_si(term, images + other, random_below(&state, 2) ? 1 : -1, ring);
        fmpq_mpoly_add(images + v, images + v, term, ring);
    }
    for (slong v = n - 1; v > 0 && germ->hidden == BENT; v--) {
        fmpq_mpoly_mul(term, images, images + random_below(&state, FLINT_MIN(v, 2)), ring);
        fmpq_mpoly_add(images + v, images + v, term, ring);
    }
    fmpq_mpoly_clear(term, ring);
}

static void push_polynomial(nh_system *system, const fmpq_mpoly_t f, const fmpq_mpoly_ctx_t ring)
{
    nh_poly *copy = nh_system_push(system);
    for (slong t = 0; t < fmpq_mpoly_length(f, ring); t++) {
        nh_exp m[MOST_VARIABLES];
        for (slong v = 0; v < system->ring.nvars; v++)
            m[v] = (nh_exp)fmpq_mpoly_get_term_var_exp_ui(f, t, v, ring);
        fmpq_mpoly_get_term_coeff_fmpq(nh_poly_push(system->ring, copy, m), f, t, ring);
    }
}

/* In disguise, each equation is added to the next, so that no residual stands alone. */
static void plant(nh_system *system, const planted *germ)
{
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_ctx_init(ring, germ->nvars, ORD_LEX);
    fmpq_mpoly_struct polys[MOST_VARIABLES + 3], *images[MOST_VARIABLES];
    for (slong k = 0; k < MOST_VARIABLES + 3; k++)
        fmpq_mpoly_init(polys + k, ring);
    fmpq_mpoly_struct *f = polys + MOST_VARIABLES, *image = f + 1, *sum = f + 2;
    for (slong v = 0; v < germ->nvars; v++)
        images[v] = polys + v;
    draw_coordinates(polys, germ, ring);
    char *copy = nh_copy_string(germ->equations), *rest = NULL;
    for (char *one = strtok_r(copy, ",", &rest); one; one = strtok_r(NULL, ",", &rest)) {
        assert_int_equal(fmpq_mpoly_set_str_pretty(f, one, (const char **)names, ring), 0);
        assert_true(fmpq_mpoly_compose_fmpq_mpoly(image, f, images, ring, ring));
        fmpq_mpoly_add(sum, sum, image, ring);
        push_polynomial(system, germ->hidden == PLAIN ? image : sum, ring);
        fmpq_mpoly_swap(sum, image, ring);
    }
    nh_free(copy);
    for (slong k = 0; k < MOST_VARIABLES + 3; k++)
        fmpq_mpoly_clear(polys + k, ring);
    fmpq_mpoly_ctx_clear(ring);
}

static void print_line(void *user, const char *line)
{
    (void)user;
    puts(line);
}

static finding examine(planted germ)
{
    nh_options options = NH_DEFAULT_OPTIONS;
    options.threads = 1;
    options.verbose = getenv("NH_TEST_VERBOSE") != NULL;
    nh_env env;
    nh_env_init(&env, &options);
    env.callbacks.trace = print_line;
    nh_field rationals, modular;
    nh_field_init_rational(&rationals, &env);
    nh_system system, terms;
    nh_system_init(&system, &rationals, germ.nvars);
    plant(&system, &germ);
    nh_germ local;
    nh_germ_from_system(&local, &env, &system, NULL, names);

    uint64_t seed = germ.seed;
    nh_field_init_modular(&modular, &env, &rationals, &seed);
    assert_int_equal(nh_germ_terms(&terms, NULL, &local, &modular, germ.degree), NH_OK);
    nh_staircase *staircase = nh_staircase_new(&terms, (nh_order){.nvars = germ.nvars});
    while (nh_staircase_degree(staircase) < germ.degree)
        assert_int_equal(nh_staircase_extend(staircase), NH_OK);
    const nh_monomials *corners = nh_staircase_corners(staircase);
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, corners);
    finding found = {.dimension = series.dimension};
    for (slong k = 0; k < fmpz_poly_length(series.numerator); k++)
        found.multiplicity += fmpz_poly_get_coeff_si(series.numerator, k);
    assert_true(found.dimension > 0);
    const double budget = germ.budget > 0 ? germ.budget : BUDGET;
    assert_int_equal(nh_continue_component(&found.result, &env, &local, corners, germ.degree,
                                           (nh_path_budget){budget, budget}),
                     NH_OK);
    nh_trace(&env, "%.60s, disguise %d: verdict %d, complete %d, work %.0f ms", germ.equations,
             (int)germ.hidden, (int)found.result.verdict, found.result.complete,
             found.result.work / 1e6);

    nh_hilbert_clear(&series);
    nh_staircase_free(staircase);
    nh_system_clear(&terms);
    nh_germ_clear(&local);
    nh_system_clear(&system);
    nh_field_clear(&modular);
    nh_field_clear(&rationals);
    nh_env_clear(&env);
    return found;
}

static void components_hold(void **state)
{
    (void)state;
    static const struct {
        slong nvars, dimension, multiplicity;
        const char *equations;
    } germs[] = {
        {3, 1, 1, "x,y,x*z+y^2"},
        {2, 1, 2, "y^2-x^3"},
        {2, 1, 2, "y^2-x^11"},
        {3, 1, 3, "x*y,x*z,y*z"},
        {3, 1, 4, "x^4-y*z,y^3-x*z,z^2-x^3*y^2"},
        {3, 1, 2, "x^2,y"},
        {3, 1, 3, "x^2,x*y,y^2"},
        {2, 1, 3, "x^2*y"},
        {2, 1, 1, "x^2,x*y"},
        {3, 2, 2, "x^2-y^2*z"},
        {4, 2, 3, "x*z-y^2,x*w-y*z,y*w-z^2"},
        {4, 2, 5, "x*y+z^3,x*z+w^3"},
        /* Not forced. */
        {3, 2, 1, "x*z,y*z"},
        {3, 2, 1, "x^2*z,y*z"},
        {3, 2, 1, "(y^2-x^3)*x,(z-x^2)*x"},
        {4, 3, 1, "x*y,x*z"},
        {4, 2, 2, "x*z,x*w,y*z,y*w"},
        {4, 2, 2, "x^2,x*y,y^2,x*z-y*w"},
    };
    uint64_t seed = first_seed();
    for (size_t k = 0; k < sizeof germs / sizeof *germs; k++) {
        for (disguise hidden = PLAIN; hidden <= SCALED; hidden++) {
            const finding found =
                examine((planted){germs[k].nvars, 7, germs[k].equations, hidden, seed + k, 0});
            assert_int_equal(found.dimension, germs[k].dimension);
            assert_int_equal(found.multiplicity, germs[k].multiplicity);
            if (found.result.verdict != NH_COMPONENT_HOLDS || !found.result.complete)
                fail_msg("NH_TEST_SEED=%lu: %s in disguise %d", seed, germs[k].equations, hidden);
        }
    }
}

/* Each has a corner past `degree` that lowers its dimension or its multiplicity. */
static void late_corners_refute(void **state)
{
    (void)state;
    static const planted germs[] = {
        {2, 9, .equations = "x^2-x*y^3,x^4"},
        {2, 3, .equations = "y-x^2,y^6"},
        {2, 4, .equations = "y^2,y*x^9"},
        {3, 3, .equations = "x*y,x*z,y*z,z^12"},
        {3, 3, .equations = "x^2,x*y,y^2,x*z^8"},
        {3, 3, .equations = "z,y^2*z+x^7*y"},
        /* A line passes at a distance that only the coefficients' last digits show. */
        {2, 3, .equations = "(x+y)*(x+y+1/10^60+y^2),(x+y+1/10^60+y^2)*y^5"},
        {2, 3,
         .equations = "y,y+x^5/1000000000000000000000000000000000000000000000000000000000000"},
    };
    uint64_t seed = first_seed();
    for (size_t k = 0; k < sizeof germs / sizeof *germs; k++) {
        for (disguise hidden = PLAIN; hidden <= SCALED; hidden++) {
            planted germ = germs[k];
            germ.hidden = hidden;
            germ.seed = seed + k;
            if (examine(germ).result.verdict != NH_COMPONENT_REFUTED)
                fail_msg("NH_TEST_SEED=%lu: %s in disguise %d", seed, germ.equations, hidden);
        }
    }
}

/* The top component is true, but a late corner takes away a smaller one. */
static void lost_small_components_are_not_complete(void **state)
{
    (void)state;
    static const planted germs[] = {
        {3, 4, .equations = "x*z,y*z,z^9"},
        {3, 4, .equations = "x^2*z,y*z,x*z^8"},
        {3, 4, .equations = "x^2,x*y,x*z^9"},
        {4, 4, .equations = "x*y,x*z,x^3*w^4"},
        {4, 4, .equations = "x*y,x*z*w,x^9*z"},
        /* Beside a line that is cut short, a true one passes close by. */
        {3, 4, .equations = "z*y*(1000000000000*y-1),z*x,z^9*(1000000000000*y-1)"},
    };
    const uint64_t seed = first_seed();
    slong held = 0;
    for (size_t k = 0; k < sizeof germs / sizeof *germs; k++) {
        for (disguise hidden = PLAIN; hidden <= BENT; hidden++) {
            planted germ = germs[k];
            germ.hidden = hidden;
            germ.seed = seed + k;
            germ.budget = BUDGET / 8;
            const nh_continuation result = examine(germ).result;
            held += result.verdict == NH_COMPONENT_HOLDS;
            if (result.verdict == NH_COMPONENT_REFUTED || result.complete)
                fail_msg("NH_TEST_SEED=%lu: %s in disguise %d", seed, germ.equations, hidden);
        }
    }
    /* Only the last may run out of budget, in its three disguises. */
    assert_true(held >= 15);
}

/* Where u1 = scale * y^2, u2 = scale * u1^2 and so on, and `last` multiplies the last of them. */
typedef struct {
    const char *start, *scale, *last;
} chain;

static const chain chains[] = {
    {"y-x^2,z,w", "1", "1"},
    {"y-x^2/1000000,z,w", "1/1000000", "1"},
    {"y-z/1000,z-w/1000,w-x/1000", "1", "1"},
    /* y is small on all the line but beside its poles, and tends to 0 far out. */
    {"y*(1+x^2)-x/2,z,w", "1", "1"},
    {"y*(1+x^2)-x/1000000,z,w", "1", "1"},
    {"y*(1+x)-x/3,z*(1+x)-x,w", "1", "1"},
    /* A true component, on which the multiplicity drops late. */
    {"y-x,z^2,w", "1", "z"},
    {"y*(1+x^2)-x/3,z*(z-x),w", "1", "z"},
    {"y-x/100,z^2,z*w,w^2", "1", "w"},
    /* A true component passes close by, and crosses the path. */
    {"(z-1/1000000)*(z-x^3),y-x,w", "1", "(z-1/1000000)"},
};

static finding examine_chain(chain links, slong length, disguise hidden, uint64_t seed, bool closed)
{
    nh_text text = {0};
    nh_text_printf(&text, "%s", links.start);
    for (slong k = 0; k < length; k++)
        nh_text_printf(&text, ",%s-%s*%s^2", names[4 + k], links.scale, names[k > 0 ? 3 + k : 1]);
    if (closed)
        nh_text_printf(&text, ",%s*%s", links.last, names[3 + length]);
    const finding found = examine((planted){4 + length, 3, text.data, hidden, seed, BUDGET / 8});
    nh_text_clear(&text);
    return found;
}

/* The late corner has a degree of 2^length or more. */
static void chains_never_hold(void **state)
{
    (void)state;
    const uint64_t seed = first_seed();
    for (size_t k = 0; k < sizeof chains / sizeof *chains; k++) {
        for (disguise hidden = (seed + k) % 2; hidden <= SCALED; hidden += 2) {
            const slong length = 9 + (slong)((seed + k + hidden) % 6);
            if (examine_chain(chains[k], length, hidden, seed + k, true).result.verdict ==
                NH_COMPONENT_HOLDS)
                fail_msg("NH_TEST_SEED=%lu: %s in disguise %d", seed, chains[k].start, hidden);
        }
    }
}

/* The links are u1 - x^2, u2 - x*u1, ..., so no linear form is small; and y stays small. */
static void curved_chains_never_hold(void **state)
{
    (void)state;
    for (slong length = 3; length <= 9; length += 3) {
        nh_text text = {0};
        nh_text_printf(&text, "(y-x^2)*(1+x^2)-x/1000,z,w,u1-x*y-(y-x^2)^2");
        for (slong k = 1; k <= length; k++) {
            if (k < length)
                nh_text_printf(&text, ",%s-x*%s-(%s-x*%s)^2", names[4 + k], names[3 + k],
                               names[3 + k], names[k > 1 ? 2 + k : 1]);
            else
                nh_text_printf(&text, ",%s-x*%s", names[3 + k], names[2 + k]);
        }
        const finding found =
            examine((planted){4 + length, 3, text.data, LINEAR, first_seed(), BUDGET / 4});
        nh_text_clear(&text);
        assert_int_not_equal(found.result.verdict, NH_COMPONENT_HOLDS);
    }
}

/* The same chains without their last equation are true curves. */
static void open_chains_hold(void **state)
{
    (void)state;
    const uint64_t seed = first_seed();
    for (size_t k = 0; k < sizeof chains / sizeof *chains; k++)
        if (examine_chain(chains[k], 3, LINEAR, seed + k, false).result.verdict !=
            NH_COMPONENT_HOLDS)
            fail_msg("NH_TEST_SEED=%lu: %s", seed, chains[k].start);
}

static void a_small_budget_is_reported(void **state)
{
    (void)state;
    planted germ = {3, 2, "x*y,x*z,y*z", BENT, 1, 0};
    const nh_continuation whole = examine(germ).result;
    assert_true(whole.verdict == NH_COMPONENT_HOLDS && !whole.exhausted);
    assert_true(examine(germ).result.work == whole.work);
    for (germ.budget = 1; germ.budget < whole.work / 8; germ.budget *= 3) {
        const nh_continuation part = examine(germ).result;
        assert_true(part.verdict == NH_COMPONENT_UNCLEAR && part.exhausted && !part.complete);
        assert_true(part.work < germ.budget + whole.work / 20);
    }
}

/* Whether adding m keeps the dimension and the multiplicity. */
static bool is_harmless(const nh_monomials *ideal, const nh_exp *m)
{
    nh_monomials larger;
    nh_monomials_init(&larger, ideal->nvars);
    nh_monomials_set(&larger, ideal);
    nh_monomials_add(&larger, m);
    nh_ideal_minimalize(&larger);
    nh_hilbert before, after;
    nh_hilbert_init(&before);
    nh_hilbert_init(&after);
    nh_hilbert_of_ideal(&before, ideal);
    nh_hilbert_of_ideal(&after, &larger);
    fmpz multiplicities[2] = {0, 0};
    nh_hilbert_multiplicity(multiplicities, &before);
    nh_hilbert_multiplicity(multiplicities + 1, &after);
    const bool same = before.dimension == after.dimension && multiplicities[0] == multiplicities[1];
    nh_hilbert_clear(&before);
    nh_hilbert_clear(&after);
    nh_monomials_clear(&larger);
    return same;
}

/* With exponents up to 2 in 4 variables, the box up to 3 shows every kind of monomial. */
static slong forced_degree_by_definition(const nh_monomials *ideal)
{
    slong highest = 0;
    for (int code = 0; code < 256; code++) {
        const nh_exp m[4] = {code & 3, code >> 2 & 3, code >> 4 & 3, code >> 6};
        if (nh_ideal_divisor(ideal, m) >= 0 || !is_harmless(ideal, m))
            continue;
        if (m[0] == 3 || m[1] == 3 || m[2] == 3 || m[3] == 3)
            return -1;
        highest = FLINT_MAX(highest, nh_monomial_degree(m, 4));
    }
    return highest;
}

static void forced_degree_follows_its_definition(void **state)
{
    (void)state;
    nh_options options = NH_DEFAULT_OPTIONS;
    nh_env env;
    nh_env_init(&env, &options);
    slong kinds[3] = {0};
    for (uint64_t seed = first_seed(); seed < first_seed() + 200; seed++) {
        uint64_t random = seed;
        nh_monomials ideal;
        nh_monomials_init(&ideal, 4);
        for (slong count = 1 + random_below(&random, 9); count > 0; count--) {
            nh_exp m[4] = {0};
            for (slong k = 2 + random_below(&random, 2); k > 0; k--) {
                nh_exp *exponent = m + random_below(&random, 4);
                *exponent = FLINT_MIN(*exponent + 1, 2);
            }
            nh_monomials_add(&ideal, m);
        }
        nh_ideal_minimalize(&ideal);
        slong degree = -2;
        assert_int_equal(nh_ideal_forced_degree(&degree, &env, &ideal), NH_OK);
        const slong expected = forced_degree_by_definition(&ideal);
        nh_monomials_clear(&ideal);
        if (degree != expected)
            fail_msg("NH_TEST_SEED=%lu: degree %ld, not %ld", seed, degree, expected);
        kinds[FLINT_MIN(degree, 1) + 1]++;
    }
    nh_env_clear(&env);
    assert_true(kinds[0] > 0 && kinds[1] > 0 && kinds[2] > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(components_hold),
        cmocka_unit_test(late_corners_refute),
        cmocka_unit_test(lost_small_components_are_not_complete),
        cmocka_unit_test(chains_never_hold),
        cmocka_unit_test(curved_chains_never_hold),
        cmocka_unit_test(open_chains_hold),
        cmocka_unit_test(a_small_budget_is_reported),
        cmocka_unit_test(forced_degree_follows_its_definition),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
