#include "batch/certified.h"

#include "batch/batch.h"
#include "batch/counter.h"
#include "certificate/balls.h"

typedef struct {
    nh_json *zeros;
    slong left_out;
    bool interrupted;
} collection;

static int collect(void *user, nh_result *result)
{
    collection *own = user;
    own->interrupted |= result->status == NH_ECANCELLED;
    if (result->origin.same_as > 0)
        return false;
    if (result->status == NH_OK && result->point.enclosure.balls)
        nh_add_enclosed_zero(own->zeros, &result->point);
    else
        own->left_out++;
    return false;
}

nh_status nh_certify_list(nh_result **result, nh_command *command, nh_env *env)
{
    if (command->projective)
        return nh_fail(env, NH_EINPUT,
                       "a list is certified in one affine chart: set a coordinate to 1");
    command->only_enclose = true;
    NH_TRY(nh_command_prepare(command, env));
    collection own = {.zeros = nh_json_new(NH_JSON_ARRAY)};
    nh_counter counter = {.env = env, .receive = collect, .user = &own};
    nh_status status = nh_batch_run(command, env, nh_counter_take, &counter);
    nh_counter_clear(&counter);
    if (status == NH_OK && own.interrupted)
        status = nh_fail(env, NH_ECANCELLED, "interrupted");
    if (status == NH_OK && own.zeros->count == 0)
        status = nh_fail(
            env, NH_UNDECIDED,
            "a list is certified by balls, and this one has no simple root or smooth point of a "
            "complete intersection; take the K-th point alone with --shard K/%ld",
            command->point_count);
    if (status != NH_OK) {
        nh_json_free(own.zeros);
        return status;
    }
    nh_result *made = nh_result_new();
    made->statement = NH_NEW(nh_statement, 1);
    made->statement->left_out = own.left_out;
    status = nh_certify_balls(&made->document, made->statement, &made->findings, env,
                              command->model, own.zeros);
    made->variables =
        nh_strings_copy(made->statement->variables.items, made->statement->variables.count);
    nh_result_finish(made, status, env->message);
    if (status == NH_OK)
        *result = made;
    else
        nh_result_free(made);
    return status;
}
