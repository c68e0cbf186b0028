/* The calling thread parses points into a ring of slots and delivers the finished ones from its
 * other end; workers take the slots between. The ring's size bounds the memory. */
#include "batch/batch.h"

#include "base/c_locale.h"

#include <math.h>

/* Enough that one slow point does not soon leave the other workers idle. */
#define SLOTS_A_WORKER 64

typedef struct {
    struct batch *batch;
    nh_point point;
    nh_text trace; /* kept back, so that the lines of different points do not mix */
    nh_result *result;
} slot;

typedef struct batch {
    const nh_command *command;
    nh_env *env;
    nh_points *points;
    int worker_count, threads_a_point;
    slot *slots;
    slong size;
    atomic_long delivered;
    atomic_bool stopping;

    pthread_mutex_t lock; /* guards what follows, and each slot's result and trace */
    pthread_cond_t work_waits, result_waits;
    slong filled, taken;
    bool input_ended;
} batch;

static int slot_cancelled(void *user)
{
    const batch *run = ((slot *)user)->batch;

    return run->stopping || nh_env_cancelled(run->env);
}

static void slot_trace(void *user, const char *line)
{
    slot *own = user;
    if (own->batch->worker_count == 0) {
        nh_trace(own->batch->env, "point %ld: %s", own->point.index, line);
        return;
    }
    pthread_mutex_lock(&own->batch->lock);
    nh_text_add_bytes(&own->trace, line, (slong)strlen(line) + 1);
    pthread_mutex_unlock(&own->batch->lock);
}

static void slot_progress(void *user, const char *line)
{
    const slot *own = user;
    nh_progress(own->batch->env, "%ld of %ld points done; point %ld: %s",
                (slong)own->batch->delivered, own->batch->command->selected_count, own->point.index,
                line);
}

static nh_result *run_slot(slot *own)
{
    const batch *run = own->batch;
    const nh_callbacks *outer = &run->env->callbacks;
    const double time_limit = run->env->options->time_limit;
    nh_env env;
    nh_env_init_child(&env, run->env, run->threads_a_point);
    env.callbacks = (nh_callbacks){outer->trace ? slot_trace : NULL,
                                   outer->progress ? slot_progress : NULL, slot_cancelled, own};
    env.started = nh_seconds();
    env.deadline = time_limit > 0 ? env.started + time_limit : HUGE_VAL;
    mpfr_clear_flags();
    nh_result *result = nh_command_at_point(run->command, &env, &own->point);
    nh_env_clear(&env);
    return result;
}

static void *work(void *argument)
{
    nh_use_c_locale();
    batch *run = argument;
    pthread_mutex_lock(&run->lock);
    while (!run->stopping && (run->taken < run->filled || !run->input_ended)) {
        if (run->taken == run->filled) {
            pthread_cond_wait(&run->work_waits, &run->lock);
            continue;
        }
        const slong number = run->taken++;
        slot *own = &run->slots[number % run->size];
        pthread_mutex_unlock(&run->lock);
        nh_result *result = run_slot(own);
        pthread_mutex_lock(&run->lock);
        own->result = result;
        if (result->status == NH_ECANCELLED)
            run->stopping = true;
        if (number == run->delivered)
            pthread_cond_signal(&run->result_waits);
    }
    pthread_cond_signal(&run->result_waits);
    pthread_mutex_unlock(&run->lock);
    flint_cleanup();
    return NULL;
}

static nh_status fill_slots(batch *run)
{
    nh_status status = NH_OK;
    while (!run->input_ended && !run->stopping && run->filled - run->delivered < run->size) {
        slot *next = &run->slots[run->filled % run->size];
        bool found = false;
        next->batch = run;
        status = nh_command_next_point(run->command, run->points, run->env, &next->point, &found);
        pthread_mutex_lock(&run->lock);
        run->filled += found;
        run->input_ended = !found;
        pthread_cond_broadcast(&run->work_waits);
        pthread_mutex_unlock(&run->lock);
    }
    return status;
}

/* The oldest slot, once it is finished; NULL if it never will be. */
static slot *await_oldest(batch *run)
{
    slot *oldest = &run->slots[run->delivered % run->size];
    if (run->delivered == run->filled)
        return NULL;
    if (run->worker_count == 0 && !run->stopping)
        oldest->result = run_slot(oldest);
    pthread_mutex_lock(&run->lock);
    while (!oldest->result && (!run->stopping || run->delivered < run->taken))
        pthread_cond_wait(&run->result_waits, &run->lock);
    const bool finished = oldest->result != NULL;
    pthread_mutex_unlock(&run->lock);
    return finished ? oldest : NULL;
}

static void clear_slot(slot *own)
{
    nh_point_clear(&own->point);
    nh_text_clear(&own->trace);
    nh_result_free(own->result);
    own->result = NULL;
}

static nh_status deliver(batch *run, slot *oldest, nh_batch_sink *sink, void *context)
{
    for (slong at = 0; at < oldest->trace.length; at += (slong)strlen(oldest->trace.data + at) + 1)
        nh_trace(run->env, "point %ld: %s", oldest->point.index, oldest->trace.data + at);
    nh_result *result = oldest->result;
    oldest->result = NULL;
    clear_slot(oldest);
    run->delivered++;
    NH_TRY(sink(context, result));
    nh_progress(run->env, "%ld of %ld points done", (slong)run->delivered,
                run->command->selected_count);
    return NH_OK;
}

static nh_status deliver_all(batch *run, nh_batch_sink *sink, void *context)
{

    nh_status reading = NH_OK;
    for (;;) {
        if (nh_env_cancelled(run->env))
            run->stopping = true;
        if (reading == NH_OK)
            reading = fill_slots(run);
        slot *oldest = await_oldest(run);
        if (!oldest)
            break;
        NH_TRY(deliver(run, oldest, sink, context));
    }
    if (run->stopping && run->delivered < run->command->selected_count)
        return nh_fail(run->env, NH_ECANCELLED, "interrupted, with %ld of %ld points not tried",
                       run->command->selected_count - run->delivered, run->command->selected_count);
    return reading;
}

nh_status nh_batch_run(const nh_command *command, nh_env *env, nh_batch_sink *sink, void *context)
{
    const int wanted = (int)FLINT_MAX(FLINT_MIN(env->threads, command->selected_count), 1);
    batch run = {.command = command, .env = env, .threads_a_point = env->threads / wanted};
    env->deadline = HUGE_VAL;
    run.points = nh_points_open(command->listed);
    run.size = wanted > 1 ? (slong)wanted * SLOTS_A_WORKER : 1;
    run.slots = NH_NEW(slot, run.size);
    pthread_mutex_init(&run.lock, NULL);
    pthread_cond_init(&run.work_waits, NULL);
    pthread_cond_init(&run.result_waits, NULL);
    /* Threads that cannot be started are done without. */
    pthread_t *workers = NH_NEW(pthread_t, wanted);
    while (wanted > 1 && run.worker_count < wanted &&
           pthread_create(&workers[run.worker_count], NULL, work, &run) == 0)
        run.worker_count++;

    const nh_status status = deliver_all(&run, sink, context);

    pthread_mutex_lock(&run.lock);
    run.stopping = true;
    pthread_cond_broadcast(&run.work_waits);
    pthread_mutex_unlock(&run.lock);
    for (int i = 0; i < run.worker_count; i++)
        pthread_join(workers[i], NULL);
    for (slong number = run.delivered; number < run.filled; number++)
        clear_slot(&run.slots[number % run.size]);
    pthread_cond_destroy(&run.result_waits);
    pthread_cond_destroy(&run.work_waits);
    pthread_mutex_destroy(&run.lock);
    nh_free(workers);
    nh_free(run.slots);
    nh_points_close(run.points);
    return status;
}
