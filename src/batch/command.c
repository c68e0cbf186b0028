#include "batch/command.h"

#include <inttypes.h>
#include <math.h>

#include "batch/fingerprint.h"
#include "batch/kinds.h"
#include "batch/projective.h"
#include "expr/projective.h"
#include "invariant/truncation.h"

typedef struct chart {
    struct chart *next;
    bool *fixed;
    nh_problem problem;
    nh_command command;
} chart;

struct nh_atlas {
    pthread_mutex_t lock;
    chart *charts;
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

nh_status nh_command_next_point(const nh_command *command, nh_points *points, nh_env *env,
                                nh_point *point, bool *found)
{
    for (;; nh_point_clear(point)) {
        NH_TRY(next_point(command->problem, points, env, point, found));
        if (!*found || is_selected(env->options, point->index))
            return NH_OK;
    }
}

nh_status nh_command_take_points(nh_command *command, nh_env *env, const nh_problem *listed)
{
    command->listed = listed;
    nh_points *points = nh_points_open(listed);
    nh_point point;
    bool found = false;
    nh_status status = next_point(command->problem, points, env, &point, &found);
    for (; found; status = next_point(command->problem, points, env, &point, &found)) {
        /* A solver that found nothing does not mean the origin. */
        const bool counts = listed == command->problem || !point.assumed;
        command->point_count += counts;
        command->selected_count += counts && is_selected(env->options, point.index);
        command->points_id = nh_hash_point(command->points_id, &point);
        nh_point_clear(&point);
    }
    nh_points_close(points);
    return status;
}

bool nh_command_seeks_singularities(const nh_command *command)
{
    return command->kind->on_jacobian != NULL;
}

nh_status nh_command_init(nh_command *command, nh_env *env, const char *name,
                          const nh_problem *problem)
{
    *command = (nh_command){.problem = problem};
    if (!name || !problem)
        return nh_fail(env, NH_EINPUT, "the job and the problem must not be NULL");
    command->kind = nh_find_command_kind(name);
    if (!command->kind)
        return nh_fail(env, NH_EINPUT, "there is no job '%.80s' at a point", name);
    command->system_id = nh_hash_system(problem);
    command->projective = env->options->projective || problem->groups;
    if (env->options->solve)
        return NH_OK;

    /* The time limit is for a point, and a long list may take more than that to go through. */
    const double left = env->deadline - nh_seconds();
    env->deadline = HUGE_VAL;
    const nh_status status = nh_command_take_points(command, env, problem);
    env->deadline = nh_seconds() + left;
    return status;
}

static nh_status make_models(nh_command *command, nh_env *env)
{
    const struct nh_command_kind *kind = command->kind;
    const nh_extras extras = {command->extras.items, command->extras.count, kind->local_extras};
    NH_TRY(nh_model_new(&command->model, env, command->problem, &extras));
    if (kind->on_jacobian && command->problem->equation_count == 1) {
        NH_TRY(nh_model_jacobian(&command->jacobian, env, command->model));
        NH_TRY(nh_locator_new(&command->jacobian_locator, env, command->jacobian));
    }
    return nh_locator_new(&command->locator, env, command->model);
}

static nh_status open_atlas(nh_command *command, nh_env *env)
{
    const nh_problem *problem = command->problem;
    command->atlas = NH_NEW(struct nh_atlas, 1);
    pthread_mutex_init(&command->atlas->lock, NULL);
    if (nh_group_count(problem) == problem->nvars)
        return nh_fail(env, NH_EINPUT,
                       "projective space needs two variables or more; name them with --vars");
    NH_TRY(nh_require_homogeneous(env, problem, problem->equations, problem->equation_count));
    return nh_require_homogeneous(env, problem, command->extras.items,
                                  command->kind->local_extras ? 0 : command->extras.count);
}

nh_status nh_command_prepare(nh_command *command, nh_env *env)
{
    const struct nh_command_kind *kind = command->kind;
    if (kind->read_extras) {
        /* The readers only add the text to those that the problem keeps for its messages. */
        pthread_mutex_lock(command->problem->lock);
        const nh_status status =
            kind->read_extras(&command->extras, env, (nh_problem *)command->problem);
        pthread_mutex_unlock(command->problem->lock);
        NH_TRY(status);
    }
    NH_TRY(command->projective ? open_atlas(command, env) : make_models(command, env));
    command->printed =
        nh_printed_new(env, command->problem, command->extras.items, command->extras.count);
    return NH_OK;
}

static void free_chart(chart *own)
{
    nh_command_clear(&own->command);
    nh_chart_problem_clear(&own->problem);
    nh_free(own->fixed);
    nh_free(own);
}

static nh_status add_chart(const nh_command *command, nh_env *env, const bool *fixed)
{
    const slong nvars = command->problem->nvars, extra_count = command->extras.count;
    chart *own = NH_NEW(chart, 1);
    own->fixed = memcpy(NH_NEW(bool, nvars), fixed, (size_t)nvars * sizeof *fixed);
    nh_problem_in_chart(&own->problem, command->problem, fixed);
    own->command = *command;
    own->command.problem = &own->problem;
    own->command.atlas = NULL;
    own->command.printed = (nh_printed){0};
    own->command.extras = (nh_expr_list){NH_NEW(nh_expr *, extra_count), extra_count, extra_count};
    for (slong k = 0; k < extra_count; k++)
        own->command.extras.items[k] = nh_expr_in_chart(command->extras.items[k], fixed, nvars);
    const nh_status status = make_models(&own->command, env);
    if (status == NH_OK) {
        own->next = command->atlas->charts;
        command->atlas->charts = own;
    } else {
        free_chart(own);
    }
    return status;
}

static nh_status find_chart(const nh_command **affine, const nh_command *command, nh_env *env,
                            const bool *fixed)
{
    pthread_mutex_lock(&command->atlas->lock);
    const chart *own = command->atlas->charts;
    while (own && memcmp(own->fixed, fixed, (size_t)command->problem->nvars * sizeof *fixed) != 0)
        own = own->next;
    const nh_status status = own ? NH_OK : add_chart(command, env, fixed);
    if (status == NH_OK)
        *affine = own ? &own->command : &command->atlas->charts->command;
    pthread_mutex_unlock(&command->atlas->lock);
    return status;
}

void nh_command_clear(nh_command *command)
{
    if (command->atlas) {
        for (chart *own = command->atlas->charts, *next = NULL; own; own = next) {
            next = own->next;
            free_chart(own);
        }
        pthread_mutex_destroy(&command->atlas->lock);
        nh_free(command->atlas);
    }
    if (command->locator)
        nh_locator_free(command->locator);
    if (command->jacobian_locator)
        nh_locator_free(command->jacobian_locator);
    if (command->jacobian)
        nh_model_free(command->jacobian);
    if (command->model)
        nh_model_free(command->model);
    nh_expr_list_clear(&command->extras);
    nh_printed_clear(&command->printed);
}

static char *spell_id(uint64_t id)
{
    nh_text text = {0};
    nh_text_printf(&text, "%016" PRIx64, id);
    return nh_text_take(&text);
}

nh_result *nh_command_new_result(const nh_command *command, const nh_options *options, slong index)
{
    nh_result *result = nh_result_new();
    result->origin = (nh_origin){
        .index = index,
        .point_count = command->point_count,
        .shard = options->shard,
        .shard_count = options->shard_count,
        .command = strcmp(command->kind->name, "main") == 0 ? NULL : command->kind->name,
        .system_id = spell_id(command->system_id),
        .points_id = spell_id(command->points_id),
        .read = nh_problem_describe(command->problem)};
    result->variables = nh_strings_copy(command->problem->names, command->problem->nvars);
    result->printed = nh_printed_copy(&command->printed);
    return result;
}

/* NULL if the point is to be tried on the Jacobian ideal, and is no zero of it. */
static nh_result *work_at(const nh_command *command, nh_env *env, const nh_point *point,
                          bool on_jacobian)
{
    const struct nh_command_kind *kind = command->kind;
    nh_germ_command *on_germ = on_jacobian ? kind->on_jacobian : kind->on_germ;
    const bool survey = kind->survey && command->point_count > 1;
    nh_result *result = nh_command_new_result(command, env->options, point->index);
    const bool enclose = command->only_enclose;

    nh_location location;
    nh_status status = nh_locate(&location, &result->point, env,
                                 on_jacobian ? command->jacobian_locator : command->locator, point,
                                 enclose  ? NH_LOCATE_ENCLOSE
                                 : survey ? NH_LOCATE_SURVEY
                                          : NH_LOCATE_FULL);
    if (status == NH_OK && !enclose) {
        status = on_germ ? nh_run_on_germ(on_germ, &result->findings, env, &location.germ)
                         : kind->on_location(result, env, &location);
        nh_location_finish(&result->point, &location);
    } else if (status == NH_ENOTZERO && on_jacobian) {
        nh_result_free(result);
        result = NULL;
    }
    nh_location_clear(&location);
    if (status == NH_ENOTZERO && point->assumed)
        (void)nh_fail(env, status,
                      "%s; no point was given, so this is the origin: use --point, or --solve to "
                      "find the points",
                      env->message);
    if (result)
        nh_result_finish(result, status, env->message);
    return result;
}

static nh_result *work_in_chart(const nh_command *command, nh_env *env, const nh_point *point)
{
    bool *fixed = NH_NEW(bool, point->nvars);
    const nh_command *affine = NULL;
    nh_point own;
    nh_status status = nh_point_in_chart(&own, fixed, env, command->problem, point);
    if (status == NH_OK)
        status = find_chart(&affine, command, env, fixed);
    nh_result *result = affine ? nh_command_at_point(affine, env, &own)
                               : nh_command_new_result(command, env->options, point->index);
    if (affine) {
        nh_name_chart(result, command->problem, fixed);
        result->printed = nh_printed_copy(&command->printed);
    } else {
        nh_result_finish(result, status, env->message);
    }
    nh_point_clear(&own);
    nh_free(fixed);
    return result;
}

nh_result *nh_command_at_point(const nh_command *command, nh_env *env, const nh_point *point)
{
    nh_result *result = NULL;
    if (point->error) {
        result = nh_command_new_result(command, env->options, point->index);
        nh_result_finish(result, NH_EINPUT, point->error);
    } else if (command->atlas) {
        result = work_in_chart(command, env, point);
    } else if (command->jacobian) {
        result = work_at(command, env, point, true);
    }
    return result ? result : work_at(command, env, point, false);
}
