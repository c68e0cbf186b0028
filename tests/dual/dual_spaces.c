#include "support/ideals.h"

#include <math.h>

#include "dual/classical/integration.h"
#include "dual/functional.h"
#include "dual/quotient.h"
#include "invariant/basis.h"
#include "invariant/colon.h"
#include "monomial/hilbert.h"
#include "monomial/ideal.h"
#include "monomial/socle.h"
#include "poly/span.h"
#include "standard_basis/mora.h"
#include "stopping/search.h"

/* A random germ with its symbolic standard basis. */
typedef struct {
    uint64_t seed, random;
    nh_env env;
    test_ideal germ;
    nh_ring ring;
    nh_system basis;
    nh_outcome outcome;
} sample;

#define expect(drawn, condition)                                                                   \
    do {                                                                                           \
        if (!(condition))                                                                          \
            fail_msg("NH_TEST_SEED=%lu: %s", (unsigned long)(drawn)->seed, #condition);            \
    } while (0)

static void for_samples(slong count, void (*check)(sample *))
{
    for (uint64_t seed = first_seed(); count-- > 0; seed++) {
        nh_options options = NH_DEFAULT_OPTIONS;
        options.threads = 1;
        options.tie = seed % 2 ? NH_TIE_REVLEX : NH_TIE_LEX;
        sample drawn = {.seed = seed, .random = seed};
        nh_env_init(&drawn.env, &options);
        random_germ(&drawn.germ, &drawn.env, &drawn.random);
        drawn.ring = drawn.germ.equations.ring;
        nh_system_init(&drawn.basis, drawn.ring.field, drawn.ring.nvars);
        nh_outcome_init(&drawn.outcome, drawn.ring.nvars);
        expect(&drawn,
               nh_standard_basis(&drawn.basis, &drawn.outcome, &drawn.germ.equations) == NH_OK);
        check(&drawn);
        nh_outcome_clear(&drawn.outcome);
        nh_system_clear(&drawn.basis);
        ideal_clear(&drawn.germ);
        nh_env_clear(&drawn.env);
    }
}

static bool contains(const sample *drawn, const nh_poly *f)
{
    nh_poly remainder = {0};
    expect(drawn, nh_weak_normal_form(&remainder, &drawn->basis, f, HUGE_VAL) == NH_OK);
    const bool member = remainder.length == 0;
    nh_poly_clear(drawn->ring, &remainder);
    return member;
}

static void check_recovered_basis(sample *drawn)
{
    nh_system basis;
    nh_system_init(&basis, drawn->ring.field, drawn->ring.nvars);
    expect(drawn, nh_recover_basis(&basis, &drawn->germ.equations, &drawn->outcome.corners,
                                   drawn->outcome.stopped_by) == NH_OK);
    for (slong k = 0; k < basis.count; k++) {
        expect(drawn, contains(drawn, basis.polys + k));
        nh_poly_sort(drawn->ring, basis.polys + k, nh_local_order(drawn->ring));
    }
    nh_monomials leads;
    nh_system_leads(&leads, &basis);
    expect(drawn, nh_monomials_equal(&leads, &drawn->outcome.corners));
    nh_monomials_clear(&leads);
    nh_system_clear(&basis);
}

static void recovered_bases_lie_in_the_ideal(void **state)
{
    (void)state;
    for_samples(200, check_recovered_basis);
}

static void check_dual_elements(sample *drawn)
{
    const nh_ring ring = drawn->ring;
    nh_quotient quotient;
    nh_system dual;
    nh_quotient_init(&quotient, &drawn->germ.equations, nh_local_order(ring));
    nh_system_init(&dual, ring.field, ring.nvars);
    expect(drawn, nh_quotient_raise(&quotient, 6) == NH_OK);
    expect(drawn, nh_quotient_dual(&dual, &quotient, WORD_MAX) == NH_OK);
    expect(drawn, dual.count == quotient.standard.count);
    for (slong k = 0; k < dual.count; k++) {
        nh_poly element = {0};
        expect(drawn, nh_dual_element(&element, &drawn->basis, nh_local_order(ring),
                                      nh_monomials_at(&quotient.standard, k), WORD_MAX) == NH_OK);
        nh_text own = {0}, other = {0};
        nh_poly_write(&own, ring, &element, variable_names);
        nh_poly_write(&other, ring, dual.polys + k, variable_names);
        expect(drawn, strcmp(own.data, other.data) == 0);
        nh_text_clear(&own);
        nh_text_clear(&other);
        nh_poly_clear(ring, &element);
    }
    nh_system_clear(&dual);
    nh_quotient_clear(&quotient);
}

static void substitution_in_a_symbolic_basis_gives_the_dual_basis(void **state)
{
    (void)state;
    for_samples(60, check_dual_elements);
}

static void solve(nh_hilbert *series, const sample *drawn, const nh_system *system)
{
    nh_outcome outcome;
    nh_outcome_init(&outcome, drawn->ring.nvars);
    expect(drawn, nh_corners_of_system(&outcome, system, -1) == NH_OK);
    nh_hilbert_init(series);
    nh_hilbert_of_ideal(series, &outcome.corners);
    nh_outcome_clear(&outcome);
}

static slong colength(const sample *drawn, const nh_system *system)
{
    nh_hilbert series;
    fmpz_t length;
    fmpz_init(length);
    solve(&series, drawn, system);
    nh_hilbert_multiplicity(length, &series);
    const slong value = fmpz_get_si(length);
    nh_hilbert_clear(&series);
    fmpz_clear(length);
    return value;
}

/* At an isolated point the colengths of I : g and I + (g) add up to that of I. */
static void check_colon_by(sample *drawn, const nh_poly *g, slong nilpotency, bool isolated)
{
    const nh_ring ring = drawn->ring;
    nh_system colon, sum;
    nh_system_init(&colon, ring.field, ring.nvars);
    nh_system_init(&sum, ring.field, ring.nvars);
    expect(drawn, nh_colon(&colon, &drawn->germ.equations, g, nilpotency) == NH_OK);
    for (slong k = 0; k < colon.count; k++) {
        nh_poly product = {0};
        nh_poly_mul(ring, &product, colon.polys + k, g);
        expect(drawn, contains(drawn, &product));
        nh_poly_clear(ring, &product);
    }
    nh_system_append_vanishing(&sum, &drawn->germ.equations);
    nh_poly_set(ring, nh_system_push(&sum), g);
    expect(drawn, !isolated || colength(drawn, &colon) + colength(drawn, &sum) ==
                                   colength(drawn, &drawn->germ.equations));
    nh_system_clear(&sum);
    nh_system_clear(&colon);
}

static void check_colon(sample *drawn)
{
    nh_poly g = {0};
    nh_hilbert series;
    random_polynomial(drawn->ring, &g, &drawn->random, 1, 2);
    solve(&series, drawn, &drawn->germ.equations);
    if (!contains(drawn, &g)) {
        check_colon_by(drawn, &g, -1, series.dimension == 0);
        if (series.dimension == 0)
            check_colon_by(drawn, &g, nh_hilbert_regularity(&series), true);
    }
    nh_hilbert_clear(&series);
    nh_poly_clear(drawn->ring, &g);
}

static void colon_ideals_obey_the_length_formula(void **state)
{
    (void)state;
    for_samples(100, check_colon);
}

static void check_socle(sample *drawn)
{
    const nh_monomials *corners = &drawn->outcome.corners;
    nh_monomials socle, standard;
    expect(drawn, nh_ideal_socle(&socle, &drawn->env, corners) == NH_OK);
    nh_monomials_init(&standard, corners->nvars);
    for (slong degree = 0; degree <= corners->nvars * nh_monomials_top_degree(corners); degree++)
        expect(drawn, nh_ideal_standard(&standard, &drawn->env, corners, degree,
                                        nh_local_order(drawn->ring)) == NH_OK);
    slong count = 0;
    for (slong k = 0; k < standard.count; k++) {
        bool maximal = true;
        for (slong i = 0; i < corners->nvars; i++) {
            nh_exp m[6] = {0};
            memcpy(m, nh_monomials_at(&standard, k), (size_t)corners->nvars * sizeof *m);
            m[i]++;
            maximal &= nh_ideal_divisor(corners, m) >= 0;
        }
        expect(drawn, maximal == (nh_monomials_find(&socle, nh_monomials_at(&standard, k)) >= 0));
        count += maximal;
    }
    expect(drawn, count == socle.count);
    nh_monomials_clear(&standard);
    nh_monomials_clear(&socle);
}

static void s_corners_are_the_maximal_standard_monomials(void **state)
{
    (void)state;
    for_samples(100, check_socle);
}

static void expect_orthonormal(const sample *drawn, const nh_system *basis)
{
    const nh_ring ring = basis->ring;
    void *product = nh_scalars_new(ring.field, 1);
    acb_t error;
    acb_init(error);
    for (slong j = 0; j < basis->count; j++) {
        nh_poly conjugate = {0};
        nh_poly_set(ring, &conjugate, basis->polys + j);
        for (slong term = 0; term < conjugate.length; term++)
            ring.field->ops->conj(ring.field, nh_poly_coeff(ring, &conjugate, term),
                                  nh_poly_coeff(ring, &conjugate, term));
        for (slong k = 0; k <= j; k++) {
            nh_functional_apply(ring, product, &conjugate, basis->polys + k);
            nh_scalar_get_acb(ring.field, error, product, ring.field->prec);
            acb_sub_ui(error, error, j == k, ring.field->prec);
            expect(drawn, arf_cmpabs_2exp_si(arb_midref(acb_realref(error)), -200) < 0 &&
                              arf_cmpabs_2exp_si(arb_midref(acb_imagref(error)), -200) < 0);
        }
        nh_poly_clear(ring, &conjugate);
    }
    acb_clear(error);
    nh_scalars_free(ring.field, product, 1);
}

/* The first term of each generator is turned by I, so that conjugation matters. */
static void check_integration(sample *drawn)
{
    nh_field field;
    nh_system system;
    nh_field_init_floating(&field, &drawn->env, 256);
    nh_system_init(&system, &field, drawn->ring.nvars);
    expect(drawn, nh_system_map(&system, &drawn->germ.equations) == NH_OK);
    acb_t turned;
    acb_init(turned);
    for (slong k = 0; k < system.count; k++)
        if (system.polys[k].length > 0) {
            nh_scalar_get_acb(&field, turned, system.polys[k].coeffs, field.prec);
            acb_mul_onei(turned, turned);
            field.ops->set_acb(&field, system.polys[k].coeffs, turned);
        }
    acb_clear(turned);
    nh_integration run;
    nh_integration_init(&run, &system, nh_local_order(system.ring), false);
    while (run.degree < 4)
        expect(drawn, nh_integration_extend(&run) == NH_OK);
    expect_orthonormal(drawn, &run.basis);
    nh_integration_clear(&run);
    nh_system_clear(&system);
    nh_field_clear(&field);
}

static void integration_keeps_its_basis_orthonormal(void **state)
{
    (void)state;
    for_samples(20, check_integration);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(recovered_bases_lie_in_the_ideal),
        cmocka_unit_test(substitution_in_a_symbolic_basis_gives_the_dual_basis),
        cmocka_unit_test(colon_ideals_obey_the_length_formula),
        cmocka_unit_test(s_corners_are_the_maximal_standard_monomials),
        cmocka_unit_test(integration_keeps_its_basis_orthonormal),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
