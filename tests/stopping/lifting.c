#include "support/ideals.h"

#include "poly/span.h"
#include "stopping/lifting/lifting.h"

/* The pivots of the linear parts. */
static void linear_corners(nh_monomials *corners, const nh_germ *germ, nh_field *field)
{
    nh_system linear, reduced;
    assert_int_equal(nh_germ_terms(&linear, NULL, germ, field, 1), NH_OK);
    nh_system_init(&reduced, field, germ->nvars);
    assert_int_equal(
        nh_system_reduce(&reduced, &linear, nh_local_order(linear.ring), NH_POLYNOMIALS), NH_OK);
    nh_system_leads(corners, &reduced);
    nh_system_clear(&linear);
    nh_system_clear(&reduced);
}

typedef struct {
    nh_lift_verdict verdict;
    slong order, multiplicity;
} finding;

static finding lift_over(nh_field *field, const nh_germ *germ, slong expected)
{
    nh_monomials corners;
    linear_corners(&corners, germ, field);
    nh_lifting lifting;
    assert_int_equal(nh_lifting_init(&lifting, field, germ, &corners, expected), NH_OK);
    while (lifting.verdict == NH_LIFT_OPEN)
        assert_int_equal(nh_lifting_advance(&lifting), NH_OK);
    const bool power =
        lifting.verdict == NH_LIFT_ISOLATED || lifting.verdict == NH_LIFT_HYPERSURFACE;
    const finding found = {lifting.verdict, lifting.order, power ? lifting.order : 0};
    nh_lifting_clear(&lifting);
    nh_monomials_clear(&corners);
    return found;
}

static finding lift_spelled(nh_env *env, slong nvars, const char *polynomials)
{
    test_ideal ideal;
    spelled_germ(&ideal, env, nvars, polynomials);
    nh_germ germ;
    nh_germ_from_system(&germ, env, &ideal.equations, NULL, variable_names);
    const finding result = lift_over(germ.field, &germ, 0);
    nh_germ_clear(&germ);
    ideal_clear(&ideal);
    return result;
}

static void assert_verdict(nh_env *env, slong nvars, const char *polynomials,
                           nh_lift_verdict verdict, slong multiplicity)
{
    const finding result = lift_spelled(env, nvars, polynomials);
    assert_int_equal(result.verdict, verdict);
    assert_int_equal(result.multiplicity, multiplicity);
}

static void known_verdicts(void **state)
{
    assert_verdict(*state, 2, "x + y^2, y - x^3", NH_LIFT_ISOLATED, 1);
    assert_verdict(*state, 1, "x^7 + x^9, x^5", NH_LIFT_ISOLATED, 5);
    assert_verdict(*state, 2, "y - x^2 - y^2", NH_LIFT_HOLDS, 0);
    assert_verdict(*state, 2, "y - x^2 - y^2, 0, x*(y - x^2 - y^2)", NH_LIFT_HOLDS, 0);
    assert_verdict(*state, 3, "z - x*y - z^2, (1 + x)*(z - x*y - z^2)", NH_LIFT_HOLDS, 0);
    assert_verdict(*state, 3, "z - x*y - z^2, z^9*(x - y)", NH_LIFT_REFUTED, 0);
}

static void a_hypersurface_must_show_its_order_on_the_axis(void **state)
{
    assert_verdict(*state, 3, "z - x^2 - y^2 - z^2, z^9*(x - y)", NH_LIFT_HYPERSURFACE, 19);
    assert_verdict(*state, 3, "z - x^2 - y^2 - z^2, z^9*(x^2 - y)", NH_LIFT_REFUTED, 0);
    assert_verdict(*state, 3, "z - x^2 - y^2 - z^2, z^9*x, z^20", NH_LIFT_REFUTED, 0);
}

/* Here the multiplicity is the Bezout number, so stopping one order sooner would see a curve. */
static void the_bound_is_sharp(void **state)
{
    assert_verdict(*state, 4, "y - x^2, z - y^2, w - z^3, w^2", NH_LIFT_ISOLATED, 24);
    assert_verdict(*state, 2, "y - x^4, y^8", NH_LIFT_ISOLATED, 32);
    assert_verdict(*state, 2, "y, x^64", NH_LIFT_ISOLATED, 64);
    assert_verdict(*state, 3, "y, x*z^30", NH_LIFT_REFUTED, 0);
}

static void a_polynomial_curve_needs_no_bound(void **state)
{
    const finding result =
        lift_spelled(*state, 4, "(y - x)*(1 + z^20), (z - 2*x)*(1 + w^20), w*(1 + x^20), w*y^20");
    assert_int_equal(result.verdict, NH_LIFT_HOLDS);
    assert_in_range(result.order, 22, 44);
}

static void a_budget_ends_a_step(void **state)
{
    test_ideal ideal;
    spelled_germ(&ideal, *state, 3, "y - x^2 - y^2, z - y^3 - x*z, z^900");
    nh_germ germ;
    nh_germ_from_system(&germ, *state, &ideal.equations, NULL, variable_names);
    nh_monomials corners;
    linear_corners(&corners, &germ, germ.field);
    const slong limit = germ.field->work_limit = germ.field->work + 100000;
    nh_lifting lifting;
    nh_status status = nh_lifting_init(&lifting, germ.field, &germ, &corners, 0);
    while (status == NH_OK)
        status = nh_lifting_advance(&lifting);
    assert_int_equal(status, NH_EXHAUSTED);
    assert_int_equal(lifting.verdict, NH_LIFT_UNCLEAR);
    assert_in_range(germ.field->work, limit, 2 * limit);
    nh_lifting_clear(&lifting);
    nh_monomials_clear(&corners);
    nh_germ_clear(&germ);
    ideal_clear(&ideal);
}

/* With the largest residues too, where an overflow would show. */
static void convolutions_agree_with_flint(void **state)
{
    (void)state;
    nh_transforms transforms = {0};
    for (uint64_t seed = first_seed(); seed < first_seed() + 40; seed++) {
        uint64_t random = seed;
        const slong size = WORD(2) << random_below(&random, 10), count = 40;
        nmod_poly_t a, b, product;
        nmod_poly_init(a, n_nextprime(nh_random(&random) >> (1 + 20 * (seed % 4)), 1));
        nmod_poly_init_mod(b, a->mod);
        nmod_poly_init_mod(product, a->mod);
        for (slong k = 0; k < size / 2; k++) {
            nmod_poly_set_coeff_ui(a, k, seed % 3 ? nh_random(&random) : a->mod.n - 1);
            nmod_poly_set_coeff_ui(b, k, a->mod.n - 1);
        }
        nmod_poly_mul(product, a, b);
        nmod_poly_scalar_mul_nmod(product, product, (ulong)count % a->mod.n);
        nh_transforms_prepare(&transforms, size);
        const slong words = NH_TRANSFORM_PRIMES * size, low = random_below(&random, size);
        ulong *spectra = NH_NEW(ulong, 2 * words + size), *found = spectra + 2 * words;
        nh_transform(spectra, &transforms, size, a->coeffs, a->length);
        nh_transform(spectra + words, &transforms, size, b->coeffs, b->length);
        const ulong *left[40], *right[40];
        for (slong k = 0; k < count; k++) {
            left[k] = spectra;
            right[k] = spectra + words;
        }
        nh_transform_dot(found, &transforms, size, left, right, count, low, size, a->mod);
        for (slong k = low; k < size; k++)
            if (found[k - low] != nmod_poly_get_coeff_ui(product, k))
                fail_msg("NH_TEST_SEED=%lu", (unsigned long)seed);
        nh_free(spectra);
        nmod_poly_clear(a);
        nmod_poly_clear(b);
        nmod_poly_clear(product);
    }
    nh_transforms_clear(&transforms);
}

static void the_corners_of_an_unlucky_prime_are_refused(void **state)
{
    test_ideal ideal;
    spelled_germ(&ideal, *state, 2, "7*x + y, y^3");
    nh_germ germ;
    nh_germ_from_system(&germ, *state, &ideal.equations, NULL, variable_names);
    nh_field small;
    nh_field_init_prime(&small, *state, 7, 0);
    nh_monomials corners;
    linear_corners(&corners, &germ, &small);
    nh_lifting lifting;
    assert_int_equal(nh_lifting_init(&lifting, germ.field, &germ, &corners, 0), NH_RETRY);
    nh_lifting_clear(&lifting);
    nh_monomials_clear(&corners);
    nh_field_clear(&small);
    nh_germ_clear(&germ);
    ideal_clear(&ideal);
}

/* Not zero, and in a number field not rational. */
static void random_scalar(nh_field *field, void *x, uint64_t *random)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_set_si(value, 2 * random_below(random, 4) - 3, 1 + (ulong)random_below(random, 2));
    field->ops->set_fmpq(field, x, value);
    if (field->kind == NH_FIELD_ALGEBRAIC)
        fmpq_poly_set_coeff_si(x, 1 + random_below(random, 2), 1);
    fmpq_clear(value);
}

/* f += g * h, times a random scalar. h may be NULL. */
static void add_multiple(nh_ring ring, nh_poly *f, const nh_poly *g, const nh_poly *h,
                         uint64_t *random)
{
    nh_poly product = {0};
    void *scalar = nh_scalars_new(ring.field, 1);
    random_scalar(ring.field, scalar, random);
    nh_poly_scale(ring, &product, g, scalar);
    if (h)
        nh_poly_mul(ring, &product, &product, h);
    nh_poly_add(ring, f, f, &product);
    nh_scalars_free(ring.field, scalar, 1);
    nh_poly_clear(ring, &product);
}

/* In hidden coordinates, u[k + 1] times a unit is a square or cube of u[k]. With `isolated`, one
 * more equation is a power of the last u; otherwise it is redundant. Returns the product of the
 * exponents. */
static slong plant_chain(nh_system *system, bool isolated, uint64_t *random)
{
    const nh_ring ring = system->ring;
    const slong n = ring.nvars;
    nh_poly u[6] = {{0}};
    for (slong k = 0; k < n; k++) {
        nh_exp m[6] = {0};
        m[k] = 1;
        nh_poly_push_monomial(ring, u + k, m);
    }
    for (slong step = 0; step < n; step++) {
        const slong k = random_below(random, n),
                    other = (k + 1 + random_below(random, FLINT_MAX(n - 1, 1))) % n;
        add_multiple(ring, u + k, u + other, NULL, random);
    }
    slong multiplicity = 1;
    for (slong k = 0; k < n; k++) {
        nh_poly *f = nh_system_push(system), power = {0};
        const slong exponent = 2 + random_below(random, 2);
        multiplicity *= exponent;
        nh_poly_set(ring, &power, u + k);
        if (exponent == 3)
            nh_poly_mul(ring, &power, &power, u + k);
        if (k < n - 1 || isolated)
            add_multiple(ring, f, &power, u + k, random);
        if (k < n - 1) {
            add_multiple(ring, f, u + k + 1, NULL, random);
            add_multiple(ring, f, u + k + 1, u + random_below(random, n), random);
        }
        if (k > 0)
            add_multiple(ring, f, f - 1, k == n - 1 ? u : NULL, random);
        nh_poly_clear(ring, &power);
    }
    for (slong k = 0; k < n; k++)
        nh_poly_clear(ring, u + k);
    return multiplicity;
}

/* By the germ's own substitution, which shares nothing with the lifting. */
static bool curve_solves(const nh_germ *germ, slong multiplicity)
{
    nh_monomials corners;
    linear_corners(&corners, germ, germ->field);
    nh_system curve, values;
    assert_int_equal(nh_lift_curve(&curve, germ->field, germ, &corners, multiplicity), NH_OK);
    assert_int_equal(nh_germ_substitute(&values, germ, &curve, multiplicity - 1), NH_OK);
    bool solves = true, has_parameter = false;
    for (slong k = 0; k < values.count; k++)
        solves &= values.polys[k].length == 0;
    for (slong v = 0; v < curve.count; v++)
        has_parameter |= curve.polys[v].length == 1 && curve.polys[v].exps[0] == 1;
    nh_system_clear(&values);
    nh_system_clear(&curve);
    nh_monomials_clear(&corners);
    return solves && has_parameter;
}

static bool chain_is_right(nh_field *field, slong nvars, bool exactly, uint64_t seed)
{
    uint64_t random = seed;
    const bool isolated = random_below(&random, 3) > 0;
    nh_system system;
    nh_system_init(&system, field, nvars);
    const slong multiplicity = plant_chain(&system, isolated, &random);
    nh_germ germ;
    nh_germ_from_system(&germ, field->env, &system, NULL, variable_names);
    nh_field modular;
    nh_field_init_modular(&modular, field->env, field, &random);
    /* A wrong expectation must do no harm. */
    const finding result =
        lift_over(exactly ? germ.field : &modular, &germ, random_below(&random, 2 * multiplicity));
    const bool right = isolated ? result.verdict == NH_LIFT_ISOLATED &&
                                      result.multiplicity == multiplicity &&
                                      (!exactly || curve_solves(&germ, multiplicity))
                                : result.verdict == NH_LIFT_HOLDS;
    nh_field_clear(&modular);
    nh_germ_clear(&germ);
    nh_system_clear(&system);
    return right;
}

static void planted_chains_in_every_field(void **state)
{
    fmpq_poly_t modulus;
    fmpq_poly_init(modulus);
    assert_int_equal(fmpq_poly_set_str(modulus, "4  -1/2 1/3 0 1"), 0);
    acb_t root;
    acb_init(root);
    assert_int_equal(arb_set_str(acb_realref(root), "0.65 +/- 0.02", 64), 0);
    nh_number_field *number_field = nh_number_field_new(modulus, root);
    nh_field fields[2];
    nh_field_init_rational(fields, *state);
    nh_field_init_exact(fields + 1, *state, number_field);
    for (uint64_t seed = first_seed(); seed < first_seed() + 20; seed++) {
        ((nh_env *)*state)->tie = seed % 2 ? NH_TIE_LEX : NH_TIE_REVLEX;
        if (!chain_is_right(fields, 2 + (slong)(seed % 5), false, seed) ||
            !chain_is_right(fields, 2 + (slong)(seed % 3), true, seed) ||
            !chain_is_right(fields + 1, 2 + (seed % 4 == 0), true, seed))
            fail_msg("NH_TEST_SEED=%lu", (unsigned long)seed);
    }
    nh_field_clear(fields);
    nh_field_clear(fields + 1);
    nh_number_field_free(number_field);
    acb_clear(root);
    fmpq_poly_clear(modulus);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_ENV(known_verdicts),
        WITH_ENV(a_hypersurface_must_show_its_order_on_the_axis),
        WITH_ENV(the_bound_is_sharp),
        WITH_ENV(a_polynomial_curve_needs_no_bound),
        WITH_ENV(a_budget_ends_a_step),
        cmocka_unit_test(convolutions_agree_with_flint),
        WITH_ENV(the_corners_of_an_unlucky_prime_are_refused),
        WITH_ENV(planted_chains_in_every_field),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
