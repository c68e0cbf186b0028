#include "batch/command.h"

#include <inttypes.h>
#include <math.h>

#include "batch/fingerprint.h"
#include "certificate/balls.h"
#include "expr/projective.h"
#include "invariant/truncation.h"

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
    if (!location->germ.field && result->point.enclosure.balls) {
        NH_TRY(find_structure(result, env, location));
        nh_json *zeros = nh_json_new(NH_JSON_ARRAY);
        nh_add_enclosed_zero(zeros, &result->point);
        NH_TRY(nh_certify_balls(&result->document, NULL, NULL, env, location->model, zeros));
        result->certificate_kind = NH_BALLS_KIND;
        result->findings.support.evidence.level = NH_EVIDENCE_PROVED;
        return NH_OK;
    }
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
    {"component", .on_germ = nh_find_component},
    {"cone", .on_germ = nh_find_cone},
    {"milnor", .on_germ = nh_find_milnor_of_equations, .on_jacobian = nh_find_milnor},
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
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (strcmp(kinds[i].name, name) == 0)
            command->kind = &kinds[i];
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

static nh_status require_homogeneous(nh_env *env, const nh_problem *problem, nh_expr *const *exprs,
                                     slong count)
{
    bool *scaled = NH_NEW(bool, problem->nvars);
    const nh_expr *faulty = NULL;
    for (slong group = nh_group_count(problem); group > 0; group--) {
        for (slong i = 0; i < problem->nvars; i++)
            scaled[i] = nh_group_of(problem, i) == group;
        for (slong k = count - 1; k >= 0; k--)
            faulty = nh_seems_homogeneous(exprs[k], scaled, problem->nvars) ? faulty : exprs[k];
    }
    nh_free(scaled);
    return !faulty ? NH_OK
                   : nh_fail(env, NH_EINPUT,
                             "%s:%d:%d: this polynomial is not homogeneous%s, so it has no value "
                             "at a projective point",
                             faulty->source, faulty->line, faulty->column,
                             problem->groups ? " in each group" : "");
}

static nh_status open_atlas(nh_command *command, nh_env *env)
{
    const nh_problem *problem = command->problem;
    command->atlas = NH_NEW(struct nh_atlas, 1);
    pthread_mutex_init(&command->atlas->lock, NULL);
    if (nh_group_count(problem) == problem->nvars)
        return nh_fail(env, NH_EINPUT,
                       "projective space needs two variables or more; name them with --vars");
    NH_TRY(require_homogeneous(env, problem, problem->equations, problem->equation_count));
    return require_homogeneous(env, problem, command->extras.items,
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
    result->origin = (nh_origin){.index = index,
                                 .point_count = command->point_count,
                                 .shard = options->shard,
                                 .shard_count = options->shard_count,
                                 .command = command->kind == kinds ? NULL : command->kind->name,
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

static void name_chart(nh_result *result, const nh_problem *problem, const bool *fixed)
{
    const nh_located *point = &result->point;
    const nh_strings *affine = point->exact.items ? &point->exact : nh_result_refined(result);
    affine = affine->items ? affine : &point->given;
    nh_text name = {0};
    for (slong i = 0, next = 0; i < problem->nvars; i++) {
        if (fixed[i])
            nh_text_printf(&name, "%s%s = 1", name.length ? ", " : "", problem->names[i]);
        if (affine->items)
            nh_strings_add(&result->homogeneous_point, fixed[i] ? "1" : affine->items[next++]);
    }
    result->chart = nh_text_take(&name);
    nh_free(result->origin.read);
    result->origin.read = nh_problem_describe(problem);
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
        name_chart(result, command->problem, fixed);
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
