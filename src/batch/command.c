#include "batch/command.h"

#include <inttypes.h>
#include <math.h>

#include "batch/fingerprint.h"
#include "invariant/commands.h"
#include "write/printed.h"

typedef nh_status extras_reader(nh_expr_list *extras, nh_env *env, nh_problem *problem);

/* Exactly one of `on_germ` and `on_location` is set. */
struct nh_command_kind {
    const char *name;
    nh_germ_command *on_germ;
    nh_status (*on_location)(nh_result *result, nh_env *env, const nh_location *location);

    extras_reader *read_extras;

    nh_germ_command *on_jacobian; /* if set, the work at a critical point of the one polynomial */
    bool local_extras;
    bool survey; /* among many points it need not look hard for an exact form */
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

static nh_status find_structure(nh_result *result, nh_env *env, const nh_location *location)
{
    return nh_find_structure(&result->findings, env, location);
}

static nh_status refine(nh_result *result, nh_env *env, const nh_location *location)
{
    const nh_status status = nh_refine(&result->point, env, location);
    result->findings.support.known = result->point.to_digits.items != NULL;
    result->findings.support.evidence.level =
        location->germ.field ? NH_EVIDENCE_PROVED : NH_EVIDENCE_NUMERICAL;
    return status;
}

static nh_status certify(nh_result *result, nh_env *env, const nh_location *location)
{
    return nh_certify(&result->document, &result->certificate_kind, &result->findings, env,
                      &location->germ);
}

static const struct nh_command_kind kinds[] = {
    {"main", .on_location = find_structure, .survey = true},
    {"refine", .on_location = refine, .survey = true},
    {"dual", .on_germ = nh_find_dual, .read_extras = read_colon},
    {"member", .on_germ = nh_find_membership, .read_extras = read_member},
    {"compare", .on_germ = nh_find_comparison, .read_extras = read_basis, .local_extras = true},
    {"certify", .on_location = certify},
    {"embedded", .on_germ = nh_find_embedded},
    {"algebra", .on_germ = nh_find_algebra},
    {"cone", .on_germ = nh_find_cone},
    {"milnor", .on_germ = nh_find_milnor_smooth, .on_jacobian = nh_find_milnor},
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

static nh_status count_points(nh_command *command, nh_env *env)
{
    nh_points *points = nh_points_open(command->problem);
    nh_point point;
    bool found = false;
    nh_status status = next_point(command->problem, points, env, &point, &found);
    for (; found; status = next_point(command->problem, points, env, &point, &found)) {
        command->point_count++;
        command->selected_count += is_selected(env->options, point.index);
        command->points_id = nh_hash_point(command->points_id, &point);
        nh_point_clear(&point);
    }
    nh_points_close(points);
    return status;
}

nh_status nh_command_init(nh_command *command, nh_env *env, const char *name,
                          const nh_problem *problem)
{
    *command = (nh_command){.problem = problem};
    if (!name || !problem)
        return nh_fail(env, NH_EINPUT, "the job and the problem must not be NULL");
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (strcmp(kinds[i].name, name) == 0)
            command->kind = &kinds[i];
    if (!command->kind)
        return nh_fail(env, NH_EINPUT, "there is no job '%.80s' at a point", name);
    command->system_id = nh_hash_system(problem);

    /* The time limit is for a point, and a long list may take more than that to go through. */
    const double left = env->deadline - nh_seconds();
    env->deadline = HUGE_VAL;
    const nh_status status = count_points(command, env);
    env->deadline = nh_seconds() + left;
    return status;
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
    const nh_extras extras = {command->extras.items, command->extras.count, kind->local_extras};
    NH_TRY(nh_model_new(&command->model, env, command->problem, &extras));
    const nh_problem *problem = command->problem;
    command->printed_equations =
        nh_spell_for_print(env, problem, problem->equations, problem->equation_count);
    command->printed_extras = nh_spell_for_print(env, problem, extras.exprs, extras.count);
    if (kind->on_jacobian) {
        NH_TRY(nh_model_jacobian(&command->jacobian, env, command->model));
        NH_TRY(nh_locator_new(&command->jacobian_locator, env, command->jacobian));
    }
    return nh_locator_new(&command->locator, env, command->model);
}

void nh_command_clear(nh_command *command)
{
    if (command->locator)
        nh_locator_free(command->locator);
    if (command->jacobian_locator)
        nh_locator_free(command->jacobian_locator);
    if (command->jacobian)
        nh_model_free(command->jacobian);
    if (command->model)
        nh_model_free(command->model);
    nh_expr_list_clear(&command->extras);
    nh_strings_clear(&command->printed_equations);
    nh_strings_clear(&command->printed_extras);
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
    result->origin = (nh_origin){.index = index,
                                 .point_count = command->point_count,
                                 .shard = options->shard,
                                 .shard_count = options->shard_count,
                                 .command = command->kind == kinds ? NULL : command->kind->name,
                                 .system_id = spell_id(command->system_id),
                                 .points_id = spell_id(command->points_id)};
    result->variables = nh_strings_copy(command->problem->names, command->problem->nvars);
    const nh_strings *equations = &command->printed_equations, *extras = &command->printed_extras;
    if (equations->items)
        result->equations = nh_strings_copy(equations->items, equations->count);
    if (extras->count > 0)
        result->extras = nh_strings_copy(extras->items, extras->count);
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

    nh_location location;
    nh_status status = nh_locate(&location, &result->point, env,
                                 on_jacobian ? command->jacobian_locator : command->locator, point,
                                 survey ? NH_LOCATE_SURVEY : NH_LOCATE_FULL);
    if (status == NH_OK) {
        status = on_germ ? on_germ(&result->findings, env, &location.germ)
                         : kind->on_location(result, env, &location);
        nh_location_finish(&result->point, &location);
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

nh_result *nh_command_at_point(const nh_command *command, nh_env *env, const nh_point *point)
{
    nh_result *result = NULL;
    if (point->error) {
        result = nh_command_new_result(command, env->options, point->index);
        nh_result_finish(result, NH_EINPUT, point->error);
    } else if (command->jacobian) {
        result = work_at(command, env, point, true);
    }
    return result ? result : work_at(command, env, point, false);
}
