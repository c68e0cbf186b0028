/* Rational ideals for tests: spelled out, or drawn at random. */
#ifndef NH_TESTS_IDEALS_H
#define NH_TESTS_IDEALS_H

#include "support/unit.h"

#include "germ/germ.h"

#include <flint/fmpq_mpoly.h>

static char *const variable_names[] = {"x", "y", "z", "w", "u", "v"};

typedef struct {
    slong nvars;
    char *const *names;
    nh_field *field;
    nh_system equations, extras;
} test_ideal;

static inline void ideal_clear(test_ideal *ideal)
{
    nh_system_clear(&ideal->equations);
    nh_system_clear(&ideal->extras);
    if (ideal->field)
        nh_field_clear(ideal->field);
    nh_free(ideal->field);
    *ideal = (test_ideal){0};
}

static inline void empty_germ(test_ideal *germ, nh_env *env, slong nvars)
{
    *germ = (test_ideal){.nvars = nvars, .names = variable_names, .field = NH_NEW(nh_field, 1)};
    nh_field_init_rational(germ->field, env);
    nh_system_init(&germ->equations, germ->field, nvars);
    nh_system_init(&germ->extras, germ->field, nvars);
}

static inline void push_mpoly(nh_system *system, const fmpq_mpoly_t f, const fmpq_mpoly_ctx_t ring)
{
    nh_poly *copy = nh_system_push(system);
    for (slong t = 0; t < fmpq_mpoly_length(f, ring); t++) {
        nh_exp m[6] = {0};
        for (slong i = 0; i < system->ring.nvars; i++)
            m[i] = (nh_exp)fmpq_mpoly_get_term_var_exp_ui(f, t, i, ring);
        fmpq_mpoly_get_term_coeff_fmpq(nh_poly_push(system->ring, copy, m), f, t, ring);
    }
}

/* From polynomials that are separated by commas. */
static inline void spelled_germ(test_ideal *germ, nh_env *env, slong nvars, const char *polynomials)
{
    empty_germ(germ, env, nvars);
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_ctx_init(ring, nvars, ORD_LEX);
    fmpq_mpoly_t f;
    fmpq_mpoly_init(f, ring);
    char *copy = nh_copy_string(polynomials), *rest = NULL;
    for (char *one = strtok_r(copy, ",", &rest); one; one = strtok_r(NULL, ",", &rest)) {
        assert_int_equal(fmpq_mpoly_set_str_pretty(f, one, (const char **)variable_names, ring), 0);
        push_mpoly(&germ->equations, f, ring);
    }
    nh_free(copy);
    fmpq_mpoly_clear(f, ring);
    fmpq_mpoly_ctx_clear(ring);
}

/* A few terms with degrees from `low` to `high`. */
static inline void random_polynomial(nh_ring ring, nh_poly *f, uint64_t *state, slong low,
                                     slong high)
{
    for (slong terms = 1 + random_below(state, 3); terms > 0; terms--) {
        nh_exp m[6] = {0};
        for (slong degree = low + random_below(state, high - low + 1); degree > 0; degree--)
            m[random_below(state, ring.nvars)]++;
        const slong size = 1 + random_below(state, 7);
        fmpq_set_si(nh_poly_push(ring, f, m), random_below(state, 2) ? size : -size,
                    1 + (ulong)random_below(state, 3));
    }
    nh_poly_collect(ring, f);
}

/* In two or three variables; isolated about half the time. */
static inline void random_germ(test_ideal *germ, nh_env *env, uint64_t *state)
{
    empty_germ(germ, env, 2 + random_below(state, 2));
    for (slong count = 1 + random_below(state, germ->nvars + 1); count > 0; count--)
        random_polynomial(germ->equations.ring, nh_system_push(&germ->equations), state,
                          1 + (random_below(state, 4) > 0), 4);
}

#endif
