/* The linear algebra and the series under point location, against planted answers. */
#include "support/unit.h"

#include <math.h>

#include <flint/fmpz_mat.h>

#include "point/ball_lu.h"
#include "point/least_norm.h"
#include "point/located.h"
#include "point/monomial_table.h"

enum { PREC = 128, TRIALS = 50 };

static double uniform(uint64_t *seed)
{
    return (double)random_below(seed, 2001) / 1000 - 1;
}

/* A combination of the conjugate rows is the shortest vector with its values. Each constraint is
 * given twice, which must do no harm. */
static void test_the_shortest_solution_is_found(void **state)
{
    (void)state;
    enum { WIDTH = 12, COUNT = 4 };
    uint64_t seed = first_seed();
    for (int trial = 0; trial < TRIALS; trial++) {
        nh_complex rows[COUNT][WIDTH], planted[WIDTH] = {{0, 0}}, found[WIDTH];
        for (int r = 0; r < COUNT; r++) {
            const nh_complex weight = {uniform(&seed), uniform(&seed)};
            for (int i = 0; i < WIDTH; i++) {
                rows[r][i] = (nh_complex){uniform(&seed) / 4, uniform(&seed) / 4};
                nh_complex_addmul(planted + i, weight, (nh_complex){rows[r][i].re, -rows[r][i].im});
            }
        }
        nh_constraints constraints = {.width = WIDTH};
        for (int r = 0; r < 2 * COUNT; r++)
            nh_constraints_add(&constraints, rows[r % COUNT],
                               nh_complex_dot(rows[r % COUNT], planted, WIDTH), 0);
        const double length = nh_constraints_solve(found, &constraints, NULL),
                     rank = constraints.rank;
        /* The same row with another target can be met only by missing it. */
        nh_constraints_add(&constraints, rows[0], (nh_complex){9, 0}, 0);
        const double contradiction = nh_constraints_solve(NULL, &constraints, NULL);
        nh_constraints_clear(&constraints);
        nh_complex_add_multiple(found, (nh_complex){-1, 0}, planted, WIDTH);
        assert_true(nh_complex_length(found, WIDTH) < 1e-6);
        assert_true(fabs(length - nh_complex_length(planted, WIDTH)) < 1e-6);
        assert_int_equal(lround(rank), COUNT);
        assert_true(contradiction > 1e5);
    }
}

/* A regular corner comes first, and the rank must be FLINT's. */
static void test_elimination_finds_the_rank_of_a_growing_matrix(void **state)
{
    (void)state;
    enum { SIZE = 7, FIRST = 3 };
    uint64_t seed = first_seed();
    for (int trial = 0; trial < TRIALS; trial++) {
        fmpz_mat_t exact;
        fmpz_mat_init(exact, SIZE, SIZE);
        for (slong k = FIRST + random_below(&seed, SIZE + 1 - FIRST); k > 0; k--) {
            slong left[SIZE], right[SIZE];
            for (int i = 0; i < SIZE; i++) {
                left[i] = random_below(&seed, 1 << 20) - (1 << 19);
                right[i] = random_below(&seed, 1 << 20) - (1 << 19);
            }
            for (int i = 0; i < SIZE * SIZE; i++)
                fmpz_add_si(fmpz_mat_entry(exact, i / SIZE, i % SIZE),
                            fmpz_mat_entry(exact, i / SIZE, i % SIZE),
                            left[i / SIZE] * right[i % SIZE]);
        }
        nh_dot dot = {0};
        nh_ball_lu lu;
        nh_ball_lu_init(&lu, &dot, 4L * PREC);
        for (slong first = 0, end = FIRST; first < SIZE; first = end, end = SIZE) {
            nh_ball_lu_grow(&lu, end, end);
            for (slong i = 0; i < end * end; i++)
                if (i / end >= first || i % end >= first)
                    acb_set_fmpz(nh_entry(&lu, i / end, i % end),
                                 fmpz_mat_entry(exact, i / end, i % end));
            nh_ball_lu_catch_up(&lu, first, first);
            for (slong i = 0; i < end * end; i++)
                if (lu.rows[i / end].pivot < 0 && lu.column_pivots[i % end] < 0)
                    nh_ball_lu_pivot(&lu, i / end, i % end, 0);
        }
        const slong rank = lu.rank, wanted = fmpz_mat_rank(exact);
        nh_ball_lu_clear(&lu);
        nh_free(dot.factors);
        fmpz_mat_clear(exact);
        assert_int_equal(rank, wanted);
    }
}

/* x^a y^b z^c has (a + 1)(b + 1)(c + 1) divisors. */
static void test_the_table_has_every_factorization(void **state)
{
    nh_monomial_table table;
    nh_monomial_table_init(&table, (nh_order){3, NH_TIE_REVLEX, false});
    const nh_status status = nh_monomial_table_reach(&table, *state, 5);
    slong faults = table.monomials.count != 56;
    for (slong m = 0; m < table.monomials.count; m++) {
        const nh_exp *whole = nh_monomials_at(&table.monomials, m);
        slong count = 0;
        NH_FOR_PAIRS(pair, &table, m)
        {
            count++;
            for (int v = 0; v < 3; v++)
                faults += nh_monomials_at(&table.monomials, pair->left)[v] +
                              nh_monomials_at(&table.monomials, pair->right)[v] !=
                          whole[v];
        }
        faults += count != (slong)(whole[0] + 1) * (whole[1] + 1) * (whole[2] + 1);
    }
    nh_monomial_table_clear(&table);
    assert_int_equal(status, NH_OK);
    assert_int_equal(faults, 0);
}

/* Arb reads back what is printed. */
static void test_a_printed_ball_holds_the_true_one(void **state)
{
    (void)state;
    uint64_t seed = first_seed();
    for (int trial = 0; trial < 10 * TRIALS; trial++) {
        acb_t ball;
        arb_t read, radius;
        acb_init(ball);
        arb_init(read);
        arb_init(radius);
        acb_set_d(ball, uniform(&seed));
        arb_add_error_2exp_si(acb_realref(ball), -random_below(&seed, 100));
        acb_mul_2exp_si(ball, ball, random_below(&seed, 60) - 30);
        char *spelled = NULL;
        nh_strings center = nh_spell_ball(&spelled, ball, 1, 20);
        const bool parsed = arb_set_str(read, center.items[0], 4L * PREC) == 0 &&
                            arb_set_str(radius, spelled, 4L * PREC) == 0;
        arb_add_error(read, radius);
        const bool holds = arb_contains(read, acb_realref(ball));
        nh_free(spelled);
        nh_strings_clear(&center);
        acb_clear(ball);
        arb_clear(read);
        arb_clear(radius);
        assert_true(parsed && holds);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_shortest_solution_is_found),
        cmocka_unit_test(test_elimination_finds_the_rank_of_a_growing_matrix),
        WITH_ENV(test_the_table_has_every_factorization),
        cmocka_unit_test(test_a_printed_ball_holds_the_true_one),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
