/* Noise, the tolerant field's rank decision, and the keys that merge repeats of a root. */
#include "support/unit.h"

#include <math.h>

#include "field/tolerant.h"
#include "point/roots.h"

enum { PREC = 128 };

/* The rank, at a tolerance of 2e-4, of a triangle with the pivots 1 and `above` over them. */
static nh_status rank_of_triangle(slong *rank, nh_env *env, slong size, slong above)
{
    nh_tolerance tolerance;
    nh_tolerance_init(&tolerance, NH_TOLERANCE_ABSOLUTE, nh_size_of(2e-4));
    nh_field field;
    nh_field_init_tolerant(&field, env, PREC, &tolerance);
    nh_vec *rows = NH_NEW(nh_vec, size);
    for (slong r = 0; r < size; r++)
        for (slong j = r; j < size; j++)
            nh_scalar_set_si(&field, nh_vec_push(&field, &rows[r], j), j == r ? 1 : above);
    nh_lu lu;
    const nh_status status = nh_factor(&field, &lu, rows, size, size);
    *rank = lu.rank;

    nh_lu_clear(&field, &lu);
    nh_vecs_free(&field, rows, size);
    nh_field_clear(&field);
    return status;
}

static void test_singular_values_overrule_pivots(void **state)
{
    /* The singular values are near 2^24 and 2^-24. */
    slong rank = -1;
    assert_int_equal(rank_of_triangle(&rank, *state, 2, -(1 << 24)), NH_OK);
    assert_int_equal(rank, 1);
    /* Kahan's kind: the least value halves with each column, so no gap tells which is dependent. */
    assert_int_equal(rank_of_triangle(&rank, *state, 24, -1), NH_UNDECIDED);
}

/* In (a + b) - a the large noise of a cancels, and the small one of b must not go with it. */
static void test_noise_survives_cancellation(void **state)
{
    (void)state;
    nh_env env;
    nh_env_init(&env, &NH_DEFAULT_OPTIONS);
    nh_field field;
    nh_field_init_floating(&field, &env, 4L * PREC);
    nh_vec a = {0}, b = {0};
    acb_t ball;
    acb_init(ball);
    acb_set_si(ball, 3);
    nh_widen(ball, nh_size_2exp(-300));
    field.ops->set_acb(&field, nh_vec_push(&field, &b, 0), ball);
    nh_widen(ball, nh_size_2exp(-100));
    field.ops->set_acb(&field, nh_vec_push(&field, &a, 0), ball);
    nh_combine(&field, &b, (nh_term[]){{NULL, &b, false}, {NULL, &a, false}}, 2, 1);
    nh_combine(&field, &b, (nh_term[]){{NULL, &b, false}, {NULL, &a, true}}, 2, 1);
    nh_scalar_get_acb(&field, ball, b.values, field.prec);
    const slong claimed = acb_rel_accuracy_bits(ball);

    acb_clear(ball);
    nh_vec_clear(&field, &a);
    nh_vec_clear(&field, &b);
    nh_field_clear(&field);
    nh_env_clear(&env);
    assert_in_range(claimed, 100, 300);
}

/* The point (root, 1/3), disturbed within the given size. */
static slong add_copy(nh_root_set *set, slong root, slong size, bool blurred, slong index)
{
    acb_ptr point = _acb_vec_init(2);
    uint64_t seed = (uint64_t)index;
    nh_random_phase(point, &seed, nh_size_2exp(size - 1));
    acb_add_ui(point, point, (ulong)root, 4L * PREC);
    acb_one(point + 1);
    acb_div_si(point + 1, point + 1, 3, 4L * PREC);
    nh_widen(point, nh_size_2exp(size));
    nh_text key = {0};
    nh_root_key_write(&key, point, 2, blurred, PREC);
    const slong kept = nh_root_set_add(set, key.data, index);
    nh_text_clear(&key);
    _acb_vec_clear(point, 2);
    return kept;
}

static void test_keys_merge_copies_alone(void **state)
{
    (void)state;
    enum { ROOTS = 500 };
    slong faults = 0;
    for (int blurred = 0; blurred < 2; blurred++) {
        nh_root_set set = {0};
        uint64_t seed = first_seed();
        for (slong k = 0; k < ROOTS; k++)
            faults += add_copy(&set, k, blurred ? -8 : -100, blurred, k + 1) != k + 1;
        for (slong k = 0; k < ROOTS; k++) {
            const slong root = random_below(&seed, ROOTS);
            const slong size = -(8 + random_below(&seed, 300));
            faults += add_copy(&set, root, size, blurred, ROOTS + k + 1) != root + 1;
        }
        nh_root_set_clear(&set);
    }
    assert_int_equal(faults, 0);
}

static void test_malformed_keys_are_refused(void **state)
{
    (void)state;
    static const char *const keys[] = {
        "", "p3", "-p3", "1fp", "1fp3x", "1gp3", "1p99999999999999999999", "1p3:", "1p3:1p3"};
    nh_root_set set = {0};
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
        assert_int_equal(nh_root_set_add(&set, keys[k], 1), -1);
    assert_null(set.top);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_ENV(test_singular_values_overrule_pivots),
        cmocka_unit_test(test_noise_survives_cancellation),
        cmocka_unit_test(test_keys_merge_copies_alone),
        cmocka_unit_test(test_malformed_keys_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
