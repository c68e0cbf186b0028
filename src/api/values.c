/* Problems from GMP and MPC values. They are spelled out and read as text, so that one set of rules
 * and limits holds for all input. */
#include <float.h>

#include "api/call.h"
#include "expr/binary_float.h"
#include "expr/problem.h"

typedef nh_status speller(nh_text *text, nh_env *env, const void *values, size_t at);

static nh_status spell_mpq(nh_text *text, nh_env *env, const void *values, size_t at)
{
    (void)env;
    fmpq_t value;
    fmpq_init(value);
    fmpq_set_mpq(value, (mpq_srcptr)values + at);
    nh_text_add_fmpq(text, value);
    fmpq_clear(value);
    return NH_OK;
}

static nh_status spell_mpfr(nh_text *text, nh_env *env, mpfr_srcptr value)
{
    const mpfr_prec_t prec = mpfr_get_prec(value);
    if (!mpfr_number_p(value))
        return nh_fail(env, NH_EINPUT, "an MPC value is infinite or not a number");
    if (prec < DBL_MANT_DIG)
        return nh_fail(env, NH_EINPUT, "an MPC value has %ld bits, and needs at least %d",
                       (long)prec, DBL_MANT_DIG);
    if (mpfr_zero_p(value)) {
        nh_text_add(text, "0");
        return NH_OK;
    }
    nh_write_binary_float(text, value);
    return NH_OK;
}

static nh_status spell_mpc(nh_text *text, nh_env *env, const void *values, size_t at)
{
    mpc_srcptr value = (mpc_srcptr)values + at;
    NH_TRY(spell_mpfr(text, env, mpc_realref(value)));
    if (mpfr_zero_p(mpc_imagref(value)))
        return NH_OK;
    nh_text_add(text, mpfr_signbit(mpc_imagref(value)) ? "" : "+");
    NH_TRY(spell_mpfr(text, env, mpc_imagref(value)));
    nh_text_add(text, "*I");
    return NH_OK;
}

typedef struct {
    size_t variable_count, equation_count;
    const size_t *term_counts;
    const unsigned *exponents;
    const void *coefficients;
    speller *spell;
} terms;

static nh_status spell_system(nh_text *text, nh_env *env, const terms *system, char *const *names)
{
    size_t term = 0;
    nh_text_add(text, "equations:\n");
    for (size_t i = 0; i < system->equation_count; i++) {
        nh_text_add(text, "0");
        for (size_t k = 0; k < system->term_counts[i]; k++, term++) {
            nh_text_add(text, " + (");
            NH_TRY(system->spell(text, env, system->coefficients, term));
            nh_text_add(text, ")");
            const unsigned *powers = system->exponents + term * system->variable_count;
            for (size_t v = 0; v < system->variable_count; v++)
                if (powers[v] > 0)
                    nh_text_printf(text, "*%s^%u", names[v], powers[v]);
        }
        nh_text_add(text, "\n");
    }
    return NH_OK;
}

/* A problem with no equation to speak of, for its variables. */
static nh_status read_ring(nh_problem **ring, nh_env *env, nh_options *reading, nh_text *numbered,
                           size_t count)
{
    for (size_t v = 0; !reading->variables && v < count; v++)
        nh_text_printf(numbered, "%sx%zu", v ? "," : "", v + 1);
    if (!reading->variables)
        reading->variables = numbered->data;
    nh_error error;
    const nh_status status = nh_problem_from_string(ring, "0", reading, &error);
    if (status != NH_OK)
        return nh_fail(env, status, "%s", error.message);
    if ((size_t)(*ring)->nvars != count)
        return nh_fail(env, NH_EINPUT, "--vars names %ld variables, and the terms have %zu",
                       (*ring)->nvars, count);
    return NH_OK;
}

static nh_status from_terms(nh_problem **problem, const terms *system, const nh_options *options,
                            nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, options);
    char native[] = "nh";
    nh_options reading = *env->options;
    reading.from = native;
    nh_text text = {0}, numbered = {0};
    nh_problem *ring = NULL;
    *problem = NULL;

    nh_status status = NH_EINPUT;
    if (!system->term_counts || !system->exponents || !system->coefficients)
        (void)nh_fail(env, status, "the terms must not be NULL");
    else if (system->variable_count == 0)
        (void)nh_fail(env, status, "a system needs at least one variable");
    else
        status = read_ring(&ring, env, &reading, &numbered, system->variable_count);
    if (status == NH_OK)
        status = spell_system(&text, env, system, ring->names);
    if (nh_call_end(&call, status, error) == NH_OK)
        status = nh_problem_from_string(problem, text.data, &reading, error);
    nh_problem_free(ring);
    nh_text_clear(&text);
    nh_text_clear(&numbered);
    return status;
}

nh_status nh_problem_from_mpq(nh_problem **problem, size_t variable_count, size_t equation_count,
                              const size_t *term_counts, const unsigned *exponents,
                              mpq_srcptr coefficients, const nh_options *options, nh_error *error)
{
    const terms system = {variable_count, equation_count, term_counts,
                          exponents,      coefficients,   spell_mpq};
    return from_terms(problem, &system, options, error);
}

nh_status nh_problem_from_mpc(nh_problem **problem, size_t variable_count, size_t equation_count,
                              const size_t *term_counts, const unsigned *exponents,
                              mpc_srcptr coefficients, const nh_options *options, nh_error *error)
{
    const terms system = {variable_count, equation_count, term_counts,
                          exponents,      coefficients,   spell_mpc};
    return from_terms(problem, &system, options, error);
}

static nh_status add_point(nh_problem *problem, const void *coordinates, size_t count,
                           speller *spell, nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, NULL);
    nh_text text = {0};
    nh_status status = NH_OK;
    if (!problem || !coordinates)
        return nh_call_end(
            &call, nh_fail(env, NH_EINPUT, "the problem and the coordinates must not be NULL"),
            error);
    if (count != (size_t)problem->nvars)
        status =
            nh_fail(env, NH_EINPUT, "the point has %zu coordinates, and the system %ld variables",
                    count, problem->nvars);
    for (size_t i = 0; i < count && status == NH_OK; i++) {
        nh_text_add(&text, i ? ", " : "");
        status = spell(&text, env, coordinates, i);
    }
    if (nh_call_end(&call, status, error) == NH_OK)
        status = nh_problem_add_points(problem, text.data, error);
    nh_text_clear(&text);
    return status;
}

nh_status nh_problem_add_point_mpq(nh_problem *problem, mpq_srcptr coordinates, size_t count,
                                   nh_error *error)
{
    return add_point(problem, coordinates, count, spell_mpq, error);
}

nh_status nh_problem_add_point_mpc(nh_problem *problem, mpc_srcptr coordinates, size_t count,
                                   nh_error *error)
{
    return add_point(problem, coordinates, count, spell_mpc, error);
}
