#include "dual/lift.h"

#include "base/parallel.h"
#include "dual/residues.h"
#include "field/primes.h"

/* Limbs in a common denominator from which primes are faster than fractions. */
#define SWOLLEN_LIMBS 12

static bool has_arrived(nh_staircase *staircase, slong degree)
{
    return degree < 0 ? nh_staircase_settled(staircase) : nh_staircase_degree(staircase) >= degree;
}

/* With `basis`, adopts its elements; otherwise solves for them. */
static nh_status climb_to(nh_staircase **staircase, const nh_system *system, nh_order order,
                          slong degree, const nh_system *basis)
{
    *staircase = nh_staircase_new(system, order);
    nh_status status = NH_OK;
    while (status == NH_OK && !has_arrived(*staircase, degree))
        status = basis ? nh_staircase_adopt(*staircase, basis) : nh_staircase_extend(*staircase);
    if (status == NH_OK && basis && nh_staircase_corners(*staircase)->count != basis->count)
        status = NH_RETRY;
    if (status != NH_OK) {
        nh_staircase_free(*staircase);
        *staircase = NULL;
    }
    return status;
}

static void append_elements(nh_system *basis, const nh_staircase *staircase)
{
    for (slong k = 0; staircase && k < nh_staircase_corners(staircase)->count; k++)
        nh_staircase_element(nh_system_push(basis), staircase, k);
}

typedef struct {
    nh_env env;
    nh_field field;
    nh_system basis;
    nh_status status;
} modular_run;

typedef struct {
    const nh_system *system;
    nh_order order;
    slong degree;
    modular_run *runs;
} prime_round;

static void run_modulo_primes(void *context, slong index, int worker)
{
    (void)worker;
    const prime_round *round = context;
    modular_run *run = &round->runs[index];
    nh_system image;
    nh_system_init(&image, &run->field, round->order.nvars);
    nh_system_init(&run->basis, &run->field, round->order.nvars);
    nh_staircase *staircase = NULL;
    run->status = nh_system_map(&image, round->system);
    if (run->status == NH_OK)
        run->status = climb_to(&staircase, &image, round->order, round->degree, NULL);
    append_elements(&run->basis, staircase);
    nh_staircase_free(staircase);
    nh_system_clear(&image);
}

static nh_status add_primes(nh_residues *residues, prime_round round, slong count, uint64_t *seed)
{
    nh_field *rationals = round.system->ring.field;
    nh_env *env = rationals->env;
    round.runs = NH_NEW(modular_run, count);
    for (modular_run *run = round.runs; run < round.runs + count; run++) {
        nh_env_init_child(&run->env, env, (int)FLINT_MAX(env->threads / count, 1));
        nh_field_init_primes(&run->field, &run->env, seed);
        if (rationals->work_limit > 0)
            run->field.work_limit =
                FLINT_MAX((rationals->work_limit - rationals->work) / count, 0) + 1;
    }
    nh_parallel_for(env, count, run_modulo_primes, &round);
    nh_status status = NH_OK;
    for (modular_run *run = round.runs; run < round.runs + count; run++) {
        if (run->status == NH_OK)
            nh_residues_add(residues, &run->basis);
        else if (run->status == NH_EXHAUSTED)
            nh_field_fail(rationals, NH_EXHAUSTED);
        else if (run->status != NH_RETRY)
            status = nh_fail(env, run->status, "%s", run->env.message);
        rationals->work += run->field.work;
        nh_system_clear(&run->basis);
        nh_field_clear(&run->field);
        nh_env_clear(&run->env);
    }
    nh_free(round.runs);
    return status == NH_OK ? nh_field_status(rationals) : status;
}

nh_status nh_staircase_lift(nh_staircase **staircase, const nh_system *system, nh_order order,
                            slong degree)
{
    nh_field *field = system->ring.field;
    nh_residues residues;
    nh_residues_init(&residues, order);
    nh_system guess;
    nh_system_init(&guess, field, order.nvars);
    uint64_t seed = ~nh_system_fingerprint(system);
    *staircase = NULL;
    nh_status status = NH_RETRY;
    while (status == NH_RETRY) {
        /* Not by the threads, since a budget must end at the same place on any machine. */
        const slong count = 2 + residues.count / (8 * (slong)NH_PRIMES);
        status = add_primes(&residues, (prime_round){system, order, degree, NULL}, count, &seed);
        if (status == NH_OK)
            status = nh_residues_reconstruct(&guess, &residues)
                         ? climb_to(staircase, system, order, degree, &guess)
                         : NH_RETRY;
        nh_system_clear(&guess);
    }
    nh_residues_clear(&residues);
    return status;
}

nh_status nh_staircase_reach(nh_staircase **staircase, const nh_system *system, nh_order order,
                             slong degree)
{
    nh_field *field = system->ring.field;
    if (field->kind != NH_FIELD_RATIONAL)
        return climb_to(staircase, system, order, degree, NULL);
    field->most_limbs = SWOLLEN_LIMBS + nh_system_height(system) / 16;
    const nh_status status = climb_to(staircase, system, order, degree, NULL);
    field->most_limbs = 0;
    if (field->status != NH_RETRY)
        return status;
    field->status = NH_OK;
    nh_staircase_free(*staircase);
    return nh_staircase_lift(staircase, system, order, degree);
}

nh_status nh_truncated_basis(nh_system *basis, const nh_system *system, nh_order order,
                             slong degree)
{
    nh_staircase *staircase = NULL;
    const nh_status status = nh_staircase_reach(&staircase, system, order, degree);
    append_elements(basis, staircase);
    nh_staircase_free(staircase);
    return status;
}

nh_status nh_homogeneous_basis(nh_system *basis, const nh_system *system, nh_order order)
{
    return nh_truncated_basis(basis, system, order, -1);
}
