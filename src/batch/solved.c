#include "batch/solved.h"

#include <math.h>

#include "batch/counter.h"
#include "expr/projective.h"
#include "peer/solver.h"

#define COEFFICIENT_BITS 128

typedef struct {
    nh_counter counter;
    bool singular_only;
    nh_result **results;
    slong count, capacity;
} survivors;

/* Bezout's number, where the equations are as many as the space has dimensions; otherwise 0. */
static void bezout_number(fmpz_t number, const nh_ball_system *system, slong group_count,
                          const slong *groups)
{
    fmpz_set_si(number, system->count == system->nvars - group_count && group_count <= 1);
    for (slong i = 0; i < system->nvars && group_count > 0; i++)
        fmpz_mul_si(number, number, groups[i]);
    for (slong k = 0; k < system->count; k++)
        fmpz_mul_si(number, number, FLINT_MAX(nh_ball_poly_degree(system->polys + k), 0));
}

/* The singular points of a hypersurface are among the critical points. */
static nh_status equations_to_solve(nh_ball_system *system, nh_env *env, const nh_command *command)
{
    nh_model *model = NULL, *jacobian = NULL;
    const bool critical = nh_command_seeks_singularities(command);
    nh_status status = nh_model_new(&model, env, command->problem, NULL);
    if (status == NH_OK && nh_model_coefficients(model)->analytic)
        status =
            nh_fail(env, NH_EINPUT, "--solve takes polynomials only; give a point with --point");
    if (status == NH_OK && critical && command->problem->equation_count != 1)
        status =
            nh_fail(env, NH_EINPUT, "milnor --solve takes one polynomial, and the input has %ld",
                    command->problem->equation_count);
    if (status == NH_OK && critical)
        status = nh_model_jacobian(&jacobian, env, model);
    if (status == NH_OK)
        status = nh_model_balls(system, NULL, env, critical ? jacobian : model, COEFFICIENT_BITS);
    nh_model_free(jacobian);
    nh_model_free(model);
    return status;
}

static nh_status solve(nh_problem **listed, fmpz_t bezout, nh_env *env, const nh_command *command)
{
    const nh_problem *problem = command->problem;
    const slong group_count = command->projective ? nh_group_count(problem) : 0;
    slong *groups = NH_NEW(slong, problem->nvars);
    for (slong i = 0; i < problem->nvars && command->projective; i++)
        groups[i] = nh_group_of(problem, i);
    nh_ball_system system = {0};
    nh_text listing = {0};
    nh_status status = equations_to_solve(&system, env, command);
    if (status == NH_OK)
        status = nh_run_solver(&listing, env, &system, groups);
    env->deadline = HUGE_VAL;
    if (status == NH_OK)
        status =
            nh_read_string(listed, env, listing.data, listing.length, NH_SOLVER_NAME, "phc", NULL);
    if (status == NH_OK && !nh_command_seeks_singularities(command))
        bezout_number(bezout, &system, group_count, groups);
    nh_text_clear(&listing);
    nh_ball_system_clear(&system);
    nh_free(groups);
    return status;
}

static nh_status keep_if_new(void *context, nh_result *result)
{
    survivors *kept = context;
    const nh_singularity *singularity = &result->findings.singularity;
    const bool smooth = singularity->has_milnor && fmpz_is_zero(singularity->milnor);
    nh_counter_count(&kept->counter, result);
    if (result->status == NH_ENOTZERO || result->origin.same_as > 0 ||
        (kept->singular_only && smooth)) {
        nh_result_free(result);
        return NH_OK;
    }
    kept->results = nh_grow(kept->results, &kept->capacity, kept->count + 1, sizeof(nh_result *));
    kept->results[kept->count++] = result;
    return NH_OK;
}

/* A homogeneous coordinate, where one variable at most is fixed. */
static void get_coordinate(acb_t z, const nh_result *result, slong variable, slong fixed)
{
    if (variable == fixed)
        acb_one(z);
    else
        acb_set(z, result->point.balls + variable - (variable > fixed));
}

static slong fixed_variable(const nh_result *result, const nh_problem *problem)
{
    slong i = 0;
    while (i < result->variables.count &&
           strcmp(result->variables.items[i], problem->names[i]) == 0)
        i++;
    return i;
}

static bool provably_differ(const nh_result *a, const nh_result *b, const nh_problem *problem)
{
    const slong a_fixed = fixed_variable(a, problem), b_fixed = fixed_variable(b, problem);
    bool differ = false;
    if (a_fixed == b_fixed) {
        for (slong i = 0; i < a->variables.count && !differ; i++)
            differ = !acb_overlaps(a->point.balls + i, b->point.balls + i);
        return differ;
    }
    acb_ptr z = _acb_vec_init(3);
    get_coordinate(z + 2, b, a_fixed, b_fixed);
    for (slong i = 0; i < problem->nvars && !differ; i++) {
        get_coordinate(z, a, i, a_fixed);
        get_coordinate(z + 1, b, i, b_fixed);
        acb_mul(z, z, z + 2, COEFFICIENT_BITS);
        differ = !acb_overlaps(z, z + 1);
    }
    _acb_vec_clear(z, 3);
    return differ;
}

/* Every component, at infinity too, takes a positive part of Bezout's number, and an isolated zero
 * takes its multiplicity. So there is no other once those add up to it. */
static bool uses_up(const fmpz_t bezout, const survivors *kept, const nh_problem *problem)
{
    fmpz_t sum;
    fmpz_init(sum);
    bool proved = kept->count > 0;
    for (slong k = 0; k < kept->count && proved; k++) {
        const nh_result *result = kept->results[k];
        const nh_structure *structure = &result->findings.structure;
        proved = nh_result_is_complete(result) && result->point.balls && structure->has_dimension &&
                 structure->dimension == 0 &&
                 result->findings.support.evidence.level == NH_EVIDENCE_PROVED;
        fmpz_add(sum, sum, structure->multiplicity);
    }
    proved = proved && fmpz_equal(sum, bezout);
    fmpz_clear(sum);
    for (slong k = 0; k < kept->count && proved; k++)
        for (slong j = 0; j < k && proved; j++)
            proved = provably_differ(kept->results[k], kept->results[j], problem);
    return proved;
}

nh_status nh_run_solved(nh_listing *totals, nh_command *command, nh_env *env, nh_batch_sink *sink,
                        void *context)
{
    nh_problem *listed = NULL;
    survivors kept = {.counter.env = env, .singular_only = nh_command_seeks_singularities(command)};
    fmpz_t bezout;
    fmpz_init(bezout);
    nh_status status = nh_command_prepare(command, env);
    if (status == NH_OK)
        status = solve(&listed, bezout, env, command);
    if (status == NH_OK)
        status = nh_command_take_points(command, env, listed);
    if (status == NH_OK) {
        status = command->point_count > 0 ? nh_batch_run(command, env, keep_if_new, &kept) : NH_OK;
        *totals = (nh_listing){NH_SOLVER_NAME, uses_up(bezout, &kept, command->problem)};
    }
    command->selected_count = kept.count;
    nh_status delivery = NH_OK;
    for (slong k = 0; k < kept.count; k++) {
        nh_origin *origin = &kept.results[k]->origin;
        origin->index = k + 1;
        origin->point_count = kept.count;
        origin->listing = *totals;
        if (delivery == NH_OK)
            delivery = sink(context, kept.results[k]);
        else
            nh_result_free(kept.results[k]);
    }
    nh_counter_clear(&kept.counter);
    nh_free(kept.results);
    nh_read_free(listed);
    fmpz_clear(bezout);
    return status == NH_OK ? delivery : status;
}
