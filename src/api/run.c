/* The public ways to run a job. */
#include "api/call.h"
#include "batch/batch.h"
#include "batch/certified.h"
#include "batch/counter.h"
#include "batch/solved.h"
#include "read/matrix_market.h"
#include "write/convert.h"

static nh_status check_options(nh_env *env)
{
    const nh_options *options = env->options;
    if (options->prec > options->max_prec)
        return nh_fail(env, NH_EINPUT,
                       "--prec is %ld, above --max-prec, %ld; raise --max-prec or lower --prec",
                       options->prec, options->max_prec);
    if (options->exact && options->coeff_tol > 0)
        return nh_fail(env, NH_EINPUT, "--exact and --coeff-tol contradict each other; give one");
    if (options->solve && options->shard_count > 0)
        return nh_fail(env, NH_EINPUT,
                       "--solve cannot be sharded; solve once, and shard the solver's list");
    return NH_OK;
}

/* The work before the point counts towards its time limit, and leaves a partial result too. */
static nh_status run_lone_point(nh_result **result, nh_env *env, nh_command *command)
{
    nh_points *points = nh_points_open(command->problem);
    nh_point point;
    bool found = false;
    nh_status status = nh_command_next_point(command, points, env, &point, &found);
    if (found) {
        status = nh_command_prepare(command, env);
        if (status == NH_OK) {
            *result = nh_command_at_point(command, env, &point);
        } else if (nh_status_is_partial(status)) {
            *result = nh_command_new_result(command, env->options, point.index);
            nh_result_finish(*result, status, env->message);
        }
        nh_point_clear(&point);
    }
    nh_points_close(points);
    return *result ? (*result)->status : status;
}

static nh_status keep_first(void *context, nh_result *result)
{
    nh_result **first = context;
    if (*first)
        nh_result_free(result);
    else
        *first = result;
    return NH_OK;
}

static nh_status run_lone_solution(nh_result **result, nh_env *env, nh_command *command)
{
    nh_listing listing;
    nh_status status = nh_run_solved(&listing, command, env, keep_first, result);
    if (status == NH_OK && command->selected_count != 1)
        status =
            nh_fail(env, NH_EINPUT,
                    "this needs a single point, and the solver found %ld; give one with --point",
                    command->selected_count);
    if (status == NH_OK && *result)
        return (*result)->status == NH_OK
                   ? NH_OK
                   : nh_fail(env, (*result)->status, "%s", (*result)->message);
    nh_result_free(*result);
    *result = NULL;
    return status;
}

static nh_status run_job(nh_result **result, nh_env *env, const char *job,
                         const nh_problem *problem)
{
    nh_command command;
    nh_status status = nh_command_init(&command, env, job, problem);
    const bool solve = env->options->solve;
    if (status == NH_OK && command.selected_count == 0 && !solve)
        status = nh_fail(env, NH_EINPUT, "there is no point to work at; give one with --point");
    const bool list = status == NH_OK && command.selected_count > 1;
    if (list && job && strcmp(job, "certify") == 0)
        status = nh_certify_list(result, &command, env);
    else if (list)
        status = nh_fail(env, NH_EINPUT,
                         "this needs a single point, and there are %ld; give it with --point, or "
                         "take the K-th with --shard K/%ld",
                         command.selected_count, command.point_count);
    else if (status == NH_OK)
        status = (solve ? run_lone_solution : run_lone_point)(result, env, &command);
    nh_command_clear(&command);
    return status;
}

static nh_status convert(nh_result **result, nh_env *env, const nh_problem *problem)
{
    if (!env->options->to)
        return nh_fail(env, NH_EINPUT, "convert needs a format: --to nh, singular, m2 or phc");
    nh_text text = {0};
    pthread_mutex_lock(problem->lock);
    const nh_status status = nh_convert(&text, env, problem, env->options->to);
    pthread_mutex_unlock(problem->lock);
    if (status == NH_OK) {
        *result = nh_result_new();
        (*result)->document = nh_text_take(&text);
        nh_result_finish(*result, NH_OK, "");
    }
    nh_text_clear(&text);
    return status;
}

nh_status nh_run(nh_result **result, const char *job, const nh_problem *problem,
                 const nh_options *options, nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, options);
    *result = NULL;
    nh_status status = check_options(env);
    if (status == NH_OK)
        status = job && problem && strcmp(job, "convert") == 0 ? convert(result, env, problem)
                                                               : run_job(result, env, job, problem);
    return nh_call_end(&call, status, error);
}

static nh_status run_svd(nh_result **found, nh_env *env, const char *path)
{
    nh_source *source = NULL;
    NH_TRY(nh_source_from_path(&source, env, path));
    nh_result *result = *found = nh_result_new();
    nh_exact_mat matrix;
    nh_status status = nh_read_matrix_market(&matrix, env, source);
    nh_source_free(source);
    if (status == NH_OK) {
        result->matrix = NH_NEW(nh_matrix_rank, 1);
        status = nh_find_matrix_rank(result->matrix, env, &matrix);
    }
    if (status == NH_OK)
        nh_findings_set_evidence(&result->findings, result->matrix->evidence, &(nh_germ){0});
    nh_exact_mat_clear(&matrix);
    nh_result_finish(result, status, env->message);
    return result->status;
}

static nh_status verify_text(nh_result *result, nh_env *env, const char *bytes, slong length,
                             const char *name)
{
    nh_statement *statement = result->statement = NH_NEW(nh_statement, 1);
    NH_TRY(nh_check_certificate(statement, &result->findings, env, bytes, length, name));
    result->variables = nh_strings_copy(statement->variables.items, statement->variables.count);
    result->point.given = nh_strings_copy(statement->point.items, statement->point.count);
    return NH_OK;
}

static nh_status run_file(nh_result **result, nh_env *env, const char *job, const char *path)
{
    const bool svd = job && strcmp(job, "svd") == 0;
    if (!job || !path || (!svd && strcmp(job, "verify") != 0))
        return nh_fail(env, NH_EINPUT, "the job must be svd or verify, and the path not NULL");
    NH_TRY(check_options(env));
    if (svd)
        return run_svd(result, env, path);
    nh_text text = {0};
    nh_status status = nh_read_text(&text, env, path);
    if (status == NH_OK) {
        *result = nh_result_new();
        status = verify_text(*result, env, nh_text_string(&text), text.length,
                             strcmp(path, "-") == 0 ? "<stdin>" : path);
        nh_result_finish(*result, status, env->message);
        status = (*result)->status;
    }
    nh_text_clear(&text);
    return status;
}

nh_status nh_run_file(nh_result **result, const char *job, const char *path,
                      const nh_options *options, nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, options);
    *result = NULL;
    return nh_call_end(&call, run_file(result, env, job, path), error);
}

static nh_status run_each(nh_result **totals, nh_env *env, nh_command *command,
                          nh_receiver *receive, void *user)
{
    nh_counter counter = {.env = env, .receive = receive, .user = user};
    nh_status status = NH_OK;
    nh_listing listing = {0};
    if (env->options->solve) {
        status = nh_run_solved(&listing, command, env, nh_counter_take, &counter);
        if (!listing.solver)
            return status;
    } else if (command->selected_count == 1) {
        nh_result *result = NULL;
        status = run_lone_point(&result, env, command);
        if (!result)
            return status;
        status = nh_counter_take(&counter, result);
    } else {
        NH_TRY(nh_command_prepare(command, env));
        status = nh_batch_run(command, env, nh_counter_take, &counter);
    }
    if (totals) {
        *totals = nh_counter_totals(&counter, command->selected_count);
        (*totals)->origin.listing = listing;
        (*totals)->origin.read = nh_problem_describe(command->problem);
        (*totals)->totals->singularities =
            listing.solver && nh_command_seeks_singularities(command);
        nh_result_finish(*totals, status, env->message);
    }
    nh_counter_clear(&counter);
    return status;
}

nh_status nh_run_each(nh_result **totals, const char *job, const nh_problem *problem,
                      const nh_options *options, nh_receiver *receive, void *user, nh_error *error)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, options);
    nh_command command = {0};
    if (totals)
        *totals = NULL;
    nh_status status = check_options(env);
    if (status == NH_OK)
        status = nh_command_init(&command, env, job, problem);
    if (status == NH_OK)
        status = run_each(totals, env, &command, receive, user);
    nh_command_clear(&command);
    return nh_call_end(&call, status, error);
}
