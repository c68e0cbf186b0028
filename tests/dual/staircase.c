/* The engine against Macaulay's matrix, reduced by FLINT alone, and against laws. */
#include "support/ideals.h"

#include "dual/lift.h"
#include "dual/residues.h"
#include "field/echelon.h"
#include "field/primes.h"
#include "monomial/hilbert.h"
#include "monomial/ideal.h"

#include <flint/fmpq_mat.h>

#define ORACLE_DEGREE 5

/* The lead monomials of (I + m^(degree+1)) / m^(degree+1), minimally generated. */
static void macaulay_corners(nh_monomials *corners, nh_env *env, const nh_system *system,
                             nh_order order)
{
    const slong n = order.nvars;
    nh_monomials all = {.nvars = n}, none = {.nvars = n};
    for (slong degree = 0; degree <= ORACLE_DEGREE; degree++)
        assert_int_equal(nh_ideal_standard(&all, env, &none, degree, order), NH_OK);
    fmpq_mat_t matrix;
    fmpq_mat_init(matrix, all.count * system->count, all.count);
    for (slong row = 0; row < all.count * system->count; row++) {
        const nh_poly *f = &system->polys[row / all.count];
        for (slong t = 0; t < f->length; t++) {
            nh_exp m[6] = {0};
            for (slong i = 0; i < n; i++)
                m[i] = nh_monomials_at(&all, row % all.count)[i] +
                       nh_poly_monomial(system->ring, f, t)[i];
            const slong column = nh_monomials_find(&all, m);
            if (column >= 0)
                fmpq_set(fmpq_mat_entry(matrix, row, column), nh_poly_coeff(system->ring, f, t));
        }
    }
    const slong rank = fmpq_mat_rref(matrix, matrix);
    for (slong row = 0, column = 0; row < rank; row++) {
        while (fmpq_is_zero(fmpq_mat_entry(matrix, row, column)))
            column++;
        nh_monomials_add(corners, nh_monomials_at(&all, column));
    }
    nh_ideal_minimalize(corners);
    fmpq_mat_clear(matrix);
    nh_monomials_clear(&all);
}

static bool staircase_finds(const nh_monomials *corners, const test_ideal *germ, nh_field *field,
                            nh_order order)
{
    nh_system equations;
    nh_system_init(&equations, field, germ->nvars);
    assert_int_equal(nh_system_map(&equations, &germ->equations), NH_OK);
    nh_staircase *staircase = nh_staircase_new(&equations, order);
    while (nh_staircase_degree(staircase) < ORACLE_DEGREE)
        assert_int_equal(nh_staircase_extend(staircase), NH_OK);
    bool right = nh_monomials_equal(corners, nh_staircase_corners(staircase));

    /* Multiples of the generators reduce to nothing. */
    for (slong k = 0; k < equations.count; k++) {
        nh_poly multiple = {0};
        const nh_exp factor[6] = {1, (nh_exp)k};
        nh_scalar_set_si(field, nh_poly_push(equations.ring, &multiple, factor), 3);
        nh_poly_mul(equations.ring, &multiple, &multiple, &equations.polys[k]);
        assert_int_equal(nh_staircase_normal_form(&multiple, staircase, &multiple), NH_OK);
        right = right && multiple.length == 0;
        nh_poly_clear(equations.ring, &multiple);
    }
    nh_staircase_free(staircase);
    nh_system_clear(&equations);
    nh_field_clear(field);
    return right;
}

static void corners_are_those_of_macaulays_matrix(void **state)
{
    (void)state;
    const nh_options options = NH_DEFAULT_OPTIONS;
    nh_env env;
    nh_env_init(&env, &options);
    for (uint64_t seed = first_seed(); seed < first_seed() + 200; seed++) {
        uint64_t random = seed;
        test_ideal germ;
        random_germ(&germ, &env, &random);
        const nh_order order = {germ.nvars, seed % 2 ? NH_TIE_LEX : NH_TIE_REVLEX, false};
        nh_monomials corners = {.nvars = germ.nvars};
        macaulay_corners(&corners, &env, &germ.equations, order);
        nh_field fields[3];
        nh_field_init_rational(&fields[0], &env);
        nh_field_init_modular(&fields[1], &env, germ.field, &random);
        nh_field_init_floating(&fields[2], &env, 128 + 67 * (slong)(seed % 7));
        for (int i = 0; i < 3; i++)
            if (!staircase_finds(&corners, &germ, &fields[i], order))
                fail_msg("NH_TEST_SEED=%lu: field %d", (unsigned long)seed, i);
        nh_monomials_clear(&corners);
        ideal_clear(&germ);
    }
    nh_env_clear(&env);
}

static void elements_of(nh_system *basis, nh_staircase *staircase, const test_ideal *germ)
{
    nh_system_init(basis, germ->field, germ->nvars);
    for (slong k = 0; k < nh_staircase_corners(staircase)->count; k++)
        nh_staircase_element(nh_system_push(basis), staircase, k);
    nh_staircase_free(staircase);
}

static char *spelling_of(const nh_system *basis)
{
    nh_text text = {0};
    for (slong k = 0; k < basis->count; k++) {
        nh_poly_write(&text, basis->ring, &basis->polys[k], variable_names);
        nh_text_add(&text, "; ");
    }
    return nh_text_take(&text);
}

static bool is_adopted(const nh_system *basis, const nh_system *system, nh_order order)
{
    nh_staircase *staircase = nh_staircase_new(system, order);
    nh_status status = NH_OK;
    while (status == NH_OK && nh_staircase_degree(staircase) < ORACLE_DEGREE)
        status = nh_staircase_adopt(staircase, basis);
    nh_staircase_free(staircase);
    return status == NH_OK;
}

static void primes_give_the_rational_basis_and_no_other(void **state)
{
    (void)state;
    nh_options options = NH_DEFAULT_OPTIONS;
    options.threads = 1;
    nh_env env;
    nh_env_init(&env, &options);
    slong altered = 0;
    for (uint64_t seed = first_seed(); seed < first_seed() + 100; seed++) {
        uint64_t random = seed;
        test_ideal germ;
        random_germ(&germ, &env, &random);
        for (slong k = 0; k < germ.equations.count; k++)
            for (slong t = 0; t < germ.equations.polys[k].length; t++)
                fmpq_set_ui(nh_poly_coeff(germ.equations.ring, &germ.equations.polys[k], t),
                            nh_random(&random), nh_random(&random) | 1);
        const nh_order order = {germ.nvars, NH_TIE_REVLEX, false};
        nh_staircase *staircase = nh_staircase_new(&germ.equations, order);
        while (nh_staircase_degree(staircase) < ORACLE_DEGREE)
            assert_int_equal(nh_staircase_extend(staircase), NH_OK);
        nh_system direct, lifted;
        elements_of(&direct, staircase, &germ);
        assert_int_equal(nh_staircase_lift(&staircase, &germ.equations, order, ORACLE_DEGREE),
                         NH_OK);
        elements_of(&lifted, staircase, &germ);
        char *expected = spelling_of(&direct), *found = spelling_of(&lifted);
        assert_string_equal(found, expected);

        for (slong k = 0; k < lifted.count; k++) {
            const nh_poly *element = &lifted.polys[k];
            if (element->length < 2)
                continue;
            fmpq *last = nh_poly_coeff(lifted.ring, element, element->length - 1);
            fmpq_neg(last, last);
            if (is_adopted(&lifted, &germ.equations, order))
                fail_msg("NH_TEST_SEED=%lu: element %ld may be altered", (unsigned long)seed, k);
            fmpq_neg(last, last);
            altered++;
        }
        nh_free(expected);
        nh_free(found);
        nh_system_clear(&direct);
        nh_system_clear(&lifted);
        ideal_clear(&germ);
    }
    assert_true(altered > 0);
    nh_env_clear(&env);
}

/* Modulo 7 the linear term is lost, and with it the first corner. */
static void an_unlucky_prime_is_set_aside(void **state)
{
    (void)state;
    const nh_options options = NH_DEFAULT_OPTIONS;
    nh_env env;
    nh_env_init(&env, &options);
    test_ideal germ;
    spelled_germ(&germ, &env, 2, "7*x + y^2");
    const nh_order order = {2, NH_TIE_REVLEX, false};
    nh_residues residues;
    nh_residues_init(&residues, order);
    const ulong primes[] = {7, 1000003, 7, 1000033};
    for (int i = 0; i < 4; i++) {
        nh_field field;
        nh_field_init_prime(&field, &env, primes[i], 0);
        nh_system image, basis;
        nh_system_init(&image, &field, germ.nvars);
        nh_system_init(&basis, &field, germ.nvars);
        assert_int_equal(nh_system_map(&image, &germ.equations), NH_OK);
        assert_int_equal(nh_truncated_basis(&basis, &image, order, 3), NH_OK);
        nh_residues_add(&residues, &basis);
        nh_system_clear(&image);
        nh_system_clear(&basis);
    }
    assert_true(nh_residues_reconstruct(&germ.extras, &residues));
    char *found = spelling_of(&germ.extras);
    assert_string_equal(found, "x + 1/7*y^2; ");
    nh_free(found);
    nh_residues_clear(&residues);
    ideal_clear(&germ);
    nh_env_clear(&env);
}

/* Its rank is not the same modulo all of them, so no one run can stand for each. */
static void primes_side_by_side_refuse_a_pivot_that_one_divides(void **state)
{
    (void)state;
    const nh_options options = NH_DEFAULT_OPTIONS;
    nh_env env;
    nh_env_init(&env, &options);
    for (slong k = 0; k <= NH_PRIMES; k++) {
        nh_field field;
        nh_field_init_primes(&field, &env, &(uint64_t){first_seed()});
        slong count = 0;
        const nmod_t *moduli = nh_field_moduli(&count, &field);
        nh_vec row = {0};
        nh_scalar_set_si(&field, nh_vec_push(&field, &row, 0), k < count ? (slong)moduli[k].n : 6);
        nh_lu lu;
        assert_int_equal(nh_factor(&field, &lu, &row, 1, 1), k < count ? NH_RETRY : NH_OK);
        nh_lu_clear(&field, &lu);
        nh_vec_clear(&field, &row);
        nh_field_clear(&field);
    }
    nh_env_clear(&env);
}

static void series_counts_the_standard_monomials(void **state)
{
    (void)state;
    const nh_options options = NH_DEFAULT_OPTIONS;
    nh_env env;
    nh_env_init(&env, &options);
    for (uint64_t seed = first_seed(); seed < first_seed() + 200; seed++) {
        uint64_t random = seed;
        const slong n = 1 + random_below(&random, 4);
        nh_monomials ideal = {.nvars = n};
        for (slong count = random_below(&random, 9); count > 0; count--) {
            nh_exp m[4] = {0};
            for (slong degree = 1 + random_below(&random, 6); degree > 0; degree--)
                m[random_below(&random, n)]++;
            nh_monomials_add(&ideal, m);
        }
        nh_hilbert series;
        nh_hilbert_init(&series);
        nh_hilbert_of_ideal(&series, &ideal);
        fmpq_poly_t polynomial;
        fmpq_poly_init(polynomial);
        nh_hilbert_polynomial(polynomial, &series);
        fmpq_t predicted;
        fmpq_init(predicted);
        for (fmpz degree = 0; degree <= 12; degree++) {
            nh_monomials standard = {.nvars = n};
            const nh_order order = {n, NH_TIE_LEX, false};
            assert_int_equal(nh_ideal_standard(&standard, &env, &ideal, degree, order), NH_OK);
            fmpz value = 0;
            nh_hilbert_value(&value, &series, degree);
            fmpq_poly_evaluate_fmpz(predicted, polynomial, &degree);
            const bool regular = fmpq_cmp_ui(predicted, (ulong)standard.count) == 0;
            const slong past = degree - nh_hilbert_regularity(&series);
            if (value != standard.count || (past >= -1 && regular != (past >= 0)))
                fail_msg("NH_TEST_SEED=%lu: degree %ld", (unsigned long)seed, degree);
            nh_monomials_clear(&standard);
        }
        fmpq_clear(predicted);
        fmpq_poly_clear(polynomial);
        nh_hilbert_clear(&series);
        nh_monomials_clear(&ideal);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(series_counts_the_standard_monomials),
        cmocka_unit_test(corners_are_those_of_macaulays_matrix),
        cmocka_unit_test(primes_give_the_rational_basis_and_no_other),
        cmocka_unit_test(an_unlucky_prime_is_set_aside),
        cmocka_unit_test(primes_side_by_side_refuse_a_pivot_that_one_divides),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
