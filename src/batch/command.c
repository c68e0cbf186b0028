#include "batch/command.h"

#include <inttypes.h>
#include <math.h>

#include "batch/fingerprint.h"
#include "invariant/commands.h"

typedef nh_status extras_reader(nh_expr_list *extras, nh_env *env, nh_problem *problem);

/* Exactly one of `on_germ` and `on_location` is set. */
struct nh_command {
    const char *name;
    nh_job *on_germ;
    nh_status (*on_location)(nh_report *report, nh_env *env, const nh_location *location);
    extras_reader *read_extras;
    bool local_extras;
    nh_job *on_jacobian; /* if set, the job at a critical point of the one polynomial */
};

static nh_status read_one(nh_expr_list *extras, nh_env *env, nh_problem *problem, const char *text,
                          const char *name)
{
    NH_GROW(extras->items, extras->capacity, 1);
    NH_TRY(nh_read_polynomial(extras->items, env, problem, text, name));
    extras->count = 1;
    return NH_OK;
}

static nh_status read_colon(nh_expr_list *extras, nh_env *env, nh_problem *problem)
{
    const char *text = env->options->colon;
    return text ? read_one(extras, env, problem, text, "--colon") : NH_OK;
}

static nh_status read_member(nh_expr_list *extras, nh_env *env, nh_problem *problem)
{
    const char *text = env->options->polynomial;
    return text ? read_one(extras, env, problem, text, "-f")
                : nh_fail(env, NH_EINPUT, "member needs a polynomial: give it with -f POLY");
}

static nh_status read_basis(nh_expr_list *extras, nh_env *env, nh_problem *problem)
{
    const char *path = env->options->against;
    return path ? nh_read_polynomials_file(extras, env, problem, path) : NH_OK;
}

static const struct nh_command commands[] = {
    {"main", .on_location = nh_job_main_at},
    {"refine", .on_location = nh_job_refine},
    {"dual", .on_germ = nh_job_dual, .read_extras = read_colon},
    {"member", .on_germ = nh_job_member, .read_extras = read_member},
    {"compare", .on_germ = nh_job_compare, .read_extras = read_basis, .local_extras = true},
    {"certify", .on_germ = nh_job_certify},
    {"embedded", .on_germ = nh_job_embedded},
    {"algebra", .on_germ = nh_job_algebra},
    {"cone", .on_germ = nh_job_cone},
    {"milnor", .on_germ = nh_job_milnor_smooth, .on_jacobian = nh_job_milnor},
};

static bool is_selected(const nh_options *options, slong index)
{
    return options->shard_count == 0 || (index - 1) % options->shard_count + 1 == options->shard;
}

static nh_status next_point(const nh_problem *problem, nh_points *points, nh_env *env,
                            nh_point *point, bool *found)
{
    pthread_mutex_lock(problem->lock);
    const nh_status status = nh_points_next(points, env, point, found);
    pthread_mutex_unlock(problem->lock);
    *found = status == NH_OK && *found;
    return status;
}

nh_status nh_plan_next_point(const nh_plan *plan, nh_points *points, nh_env *env, nh_point *point,
                             bool *found)
{
    for (;; nh_point_clear(point)) {
        NH_TRY(next_point(plan->problem, points, env, point, found));
        if (!*found || is_selected(env->options, point->index))
            return NH_OK;
    }
}

static nh_status count_points(nh_plan *plan, nh_env *env)
{
    nh_points *points = nh_points_open(plan->problem);
    nh_point point;
    bool found = false;
    nh_status status = next_point(plan->problem, points, env, &point, &found);
    for (; found; status = next_point(plan->problem, points, env, &point, &found)) {
        plan->point_count++;
        plan->selected_count += is_selected(env->options, point.index);
        plan->points_id = nh_hash_point(plan->points_id, &point);
        nh_point_clear(&point);
    }
    nh_points_close(points);
    return status;
}

nh_status nh_plan_init(nh_plan *plan, nh_env *env, const char *job, const nh_problem *problem)
{
    *plan = (nh_plan){.problem = problem};
    if (!job || !problem)
        return nh_fail(env, NH_EINPUT, "the job and the problem must not be NULL");
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (strcmp(commands[i].name, job) == 0)
            plan->command = &commands[i];
    if (!plan->command)
        return nh_fail(env, NH_EINPUT, "there is no job '%.80s' at a point", job);
    plan->system_id = nh_hash_system(problem);

    /* The time limit is for a point, and a long list may take more than that to go through. */
    const double left = env->deadline - nh_seconds();
    env->deadline = HUGE_VAL;
    const nh_status status = count_points(plan, env);
    env->deadline = nh_seconds() + left;
    return status;
}

nh_status nh_plan_prepare(nh_plan *plan, nh_env *env)
{
    const struct nh_command *command = plan->command;
    if (command->read_extras) {
        /* The readers only add the text to those that the problem keeps for its messages. */
        pthread_mutex_lock(plan->problem->lock);
        const nh_status status =
            command->read_extras(&plan->extras, env, (nh_problem *)plan->problem);
        pthread_mutex_unlock(plan->problem->lock);
        NH_TRY(status);
    }
    const nh_extras extras = {plan->extras.items, plan->extras.count, command->local_extras};
    NH_TRY(nh_model_new(&plan->model, env, plan->problem, &extras));
    if (command->on_jacobian) {
        NH_TRY(nh_model_jacobian(&plan->jacobian, env, plan->model));
        NH_TRY(nh_locator_new(&plan->jacobian_locator, env, plan->jacobian));
    }
    return nh_locator_new(&plan->locator, env, plan->model);
}

void nh_plan_clear(nh_plan *plan)
{
    if (plan->locator)
        nh_locator_free(plan->locator);
    if (plan->jacobian_locator)
        nh_locator_free(plan->jacobian_locator);
    if (plan->jacobian)
        nh_model_free(plan->jacobian);
    if (plan->model)
        nh_model_free(plan->model);
    nh_expr_list_clear(&plan->extras);
}

static void set_id(nh_json *keys, const char *key, uint64_t id)
{
    nh_text text = {0};
    nh_text_printf(&text, "%016" PRIx64, id);
    nh_json_set(keys, key, nh_json_take(&text));
}

nh_result *nh_plan_label(const nh_plan *plan, const nh_options *options, slong index)
{
    nh_result *result = nh_result_new();
    nh_json *keys = result->report.keys;
    nh_json_set(keys, "index", nh_json_int(index));
    nh_json_set(keys, "point_count", nh_json_int(plan->point_count));
    if (options->shard_count > 0) {
        nh_text shard = {0};
        nh_text_printf(&shard, "%ld/%ld", options->shard, options->shard_count);
        nh_json_set(keys, "shard", nh_json_take(&shard));
    }
    if (plan->command != commands)
        nh_json_set(keys, "command", nh_json_string(plan->command->name));
    set_id(keys, "system_id", plan->system_id);
    set_id(keys, "points_id", plan->points_id);
    nh_json *names = nh_json_set(keys, "variables", nh_json_new(NH_JSON_ARRAY));
    for (slong i = 0; i < plan->problem->nvars; i++)
        nh_json_push(names, nh_json_string(plan->problem->names[i]));
    return result;
}

/* NULL if the point is to be tried on the Jacobian ideal, and is no zero of it. */
static nh_result *work_at(const nh_plan *plan, nh_env *env, const nh_point *point, bool on_jacobian)
{
    const struct nh_command *command = plan->command;
    nh_job *on_germ = on_jacobian ? command->on_jacobian : command->on_germ;
    const bool survey = !on_germ && plan->point_count > 1;
    nh_result *result = nh_plan_label(plan, env->options, point->index);
    nh_report *report = &result->report;
    nh_location location;
    nh_status status =
        nh_locate(&location, report, env, on_jacobian ? plan->jacobian_locator : plan->locator,
                  point, survey ? NH_LOCATE_SURVEY : NH_LOCATE_FULL);
    if (status == NH_OK) {
        status = on_germ ? on_germ(report, env, &location.germ)
                         : command->on_location(report, env, &location);
        nh_location_finish(report, &location);
    } else if (status == NH_ENOTZERO && on_jacobian) {
        nh_result_free(result);
        result = NULL;
    }
    nh_location_clear(&location);
    if (status == NH_ENOTZERO && point->assumed)
        (void)nh_fail(env, status, "%s; no point was given, so this is the origin: use --point",
                      env->message);
    if (result)
        nh_result_finish(result, status, env->message);
    return result;
}

nh_result *nh_plan_try_point(const nh_plan *plan, nh_env *env, const nh_point *point)
{
    nh_result *result = NULL;
    if (point->error) {
        result = nh_plan_label(plan, env->options, point->index);
        nh_result_finish(result, NH_EINPUT, point->error);
    } else if (plan->jacobian) {
        result = work_at(plan, env, point, true);
    }
    return result ? result : work_at(plan, env, point, false);
}
