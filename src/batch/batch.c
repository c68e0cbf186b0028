/* The calling thread parses points into a queue and delivers the finished ones from its other end;
 * workers take those between. A point that outlasts its turn gives way to the ones that wait, and
 * is begun again after them. So the clock chooses the order of the work, and none of its results.
 */
#include "batch/batch.h"

#include "base/c_locale.h"

#include <math.h>

enum {
    UNTRIED_A_WORKER = 64,  /* so that the workers seldom wait for the parser */
    LONGEST_QUEUE = 1 << 16 /* of results behind a hard point, at a few kilobytes each */
};

/* A first turn has these seconds and so many times the mean of the finished points, and each later
 * one so many times the last. Little is lost where all points are alike. */
#define FIRST_TURN 0.25
#define TURN_GROWTH 8.0

typedef struct slot {
    struct batch *batch;
    struct slot *next, *next_waiting;
    nh_point point;
    nh_text trace;     /* kept back, so that the lines of different points do not mix */
    nh_result *result; /* of the last turn */
    int turns;
    double turn_ends;
    atomic_bool gave_way;
    bool running, finished;
} slot;

typedef struct {
    slot *first, *last;
    atomic_long count;
} waiting_line;

typedef struct batch {
    const nh_command *command;
    nh_env *env;
    nh_points *points;
    int worker_count, threads_a_point;
    slot *oldest, *newest;
    atomic_long delivered;
    atomic_bool stopping;
    _Atomic double next_memory_check; /* shared, since most points are over before one is due */

    pthread_mutex_t lock; /* guards what follows, and each slot but its point */
    pthread_cond_t work_waits, caller_waits;
    waiting_line untried, deferred;
    slong filled, finished;
    double seconds; /* that the finished ones took */
    bool input_ended;
} batch;

static void join_line(waiting_line *line, slot *own)
{
    own->next_waiting = NULL;
    *(line->count++ == 0 ? &line->first : &line->last->next_waiting) = own;
    line->last = own;
}

static slot *leave_line(waiting_line *line)
{
    slot *first = line->first;
    line->first = first->next_waiting;
    line->count--;
    return first;
}

/* Turns are taken in order, so those that wait have had no more of them than this one has now. */
static int slot_cancelled(void *user)
{
    slot *own = user;
    const batch *run = own->batch;
    if (run->stopping || nh_env_cancelled(run->env))
        return true;
    if (run->untried.count + run->deferred.count > 0 && nh_seconds() > own->turn_ends)
        own->gave_way = true;
    return own->gave_way;
}

static void slot_trace(void *user, const char *line)
{
    slot *own = user;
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

static nh_result *run_slot(slot *own, double started)
{
    batch *run = own->batch;
    const nh_callbacks *outer = &run->env->callbacks;
    const double time_limit = run->env->options->time_limit;
    nh_env env;
    nh_env_init_child(&env, run->env, run->threads_a_point);
    env.callbacks = (nh_callbacks){outer->trace ? slot_trace : NULL,
                                   outer->progress ? slot_progress : NULL, slot_cancelled, own};
    env.started = started;
    env.next_memory_check = run->next_memory_check;
    env.deadline = time_limit > 0 ? started + time_limit : HUGE_VAL;
    mpfr_clear_flags();
    nh_result *result = nh_command_at_point(run->command, &env, &own->point);
    run->next_memory_check = env.next_memory_check;
    nh_env_clear(&env);
    return result;
}

/* A turn that was interrupted may have come less far than the one before. */
static void keep_result(slot *own, nh_result *result)
{
    const bool worse =
        own->result && result->status == NH_ECANCELLED &&
        (own->result->status == NH_OK || own->result->findings.structure.degree_reached >
                                             result->findings.structure.degree_reached);
    nh_result_free(worse ? result : own->result);
    own->result = worse ? own->result : result;
}

/* With the lock, which it lets go meanwhile. False if no point waits. */
static bool give_turn(batch *run)
{
    if (run->stopping || run->untried.count + run->deferred.count == 0)
        return false;
    slot *own = leave_line(run->untried.count > 0 ? &run->untried : &run->deferred);
    const double started = nh_seconds(), mean = run->seconds / (double)(run->finished + 1);
    const double turn = (FIRST_TURN + TURN_GROWTH * mean) * pow(TURN_GROWTH, own->turns++);
    /* A turn that is not well short of the time limit saves the others little. */
    const double limit = run->env->options->time_limit;
    own->turn_ends = limit > 0 && 2 * turn > limit ? HUGE_VAL : started + turn;
    own->running = true;
    own->gave_way = false;
    nh_text_clear(&own->trace);
    pthread_mutex_unlock(&run->lock);
    nh_result *result = run_slot(own, started);
    pthread_mutex_lock(&run->lock);
    own->running = false;
    own->finished = !own->gave_way;
    if (own->finished) {
        run->stopping = run->stopping || result->status == NH_ECANCELLED;
        run->finished++;
        run->seconds += nh_seconds() - started;
    } else {
        join_line(&run->deferred, own);
        pthread_cond_signal(&run->work_waits);
    }
    keep_result(own, result);
    if (own == run->oldest || run->stopping || run->untried.count <= run->worker_count)
        pthread_cond_signal(&run->caller_waits);
    return true;
}

static void *work(void *argument)
{
    nh_use_c_locale();
    batch *run = argument;
    pthread_mutex_lock(&run->lock);
    while (!run->stopping)
        if (!give_turn(run))
            pthread_cond_wait(&run->work_waits, &run->lock);
    pthread_mutex_unlock(&run->lock);
    flint_cleanup();
    return NULL;
}

static bool wants_points(const batch *run)
{
    return !run->input_ended && !run->stopping && run->filled - run->delivered < LONGEST_QUEUE &&
           run->untried.count < (slong)FLINT_MAX(run->worker_count, 1) * UNTRIED_A_WORKER;
}

static nh_status fill_queue(batch *run)
{
    nh_status status = NH_OK;
    while (wants_points(run)) {
        slot *next = NH_NEW(slot, 1);
        bool found = false;
        next->batch = run;
        status = nh_command_next_point(run->command, run->points, run->env, &next->point, &found);
        pthread_mutex_lock(&run->lock);
        run->input_ended = !found;
        if (found) {
            *(run->oldest ? &run->newest->next : &run->oldest) = next;
            run->newest = next;
            run->filled++;
            join_line(&run->untried, next);
            pthread_cond_signal(&run->work_waits);
        } else {
            nh_free(next);
        }
        pthread_mutex_unlock(&run->lock);
    }
    return status;
}

/* Takes the oldest slot off the queue if it has all the result that it will get. Otherwise works or
 * waits for a while, and gives NULL. */
static slot *take_oldest(batch *run)
{
    pthread_mutex_lock(&run->lock);
    slot *oldest = run->oldest;
    const bool ready = oldest->finished || (run->stopping && !oldest->running);
    if (ready)
        run->oldest = oldest->next;
    else if (run->worker_count == 0)
        give_turn(run);
    else if (!wants_points(run))
        pthread_cond_wait(&run->caller_waits, &run->lock);
    pthread_mutex_unlock(&run->lock);
    return ready ? oldest : NULL;
}

static void free_slot(slot *own)
{
    nh_point_clear(&own->point);
    nh_text_clear(&own->trace);
    nh_result_free(own->result);
    nh_free(own);
}

static nh_status deliver(batch *run, slot *oldest, nh_batch_sink *sink, void *context)
{
    for (slong at = 0; at < oldest->trace.length; at += (slong)strlen(oldest->trace.data + at) + 1)
        nh_trace(run->env, "point %ld: %s", oldest->point.index, oldest->trace.data + at);
    nh_result *result = oldest->result;
    oldest->result = NULL;
    free_slot(oldest);
    if (!result)
        return NH_OK;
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
            reading = fill_queue(run);
        if (!run->oldest)
            break;
        slot *oldest = take_oldest(run);
        if (oldest)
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
    pthread_mutex_init(&run.lock, NULL);
    pthread_cond_init(&run.work_waits, NULL);
    pthread_cond_init(&run.caller_waits, NULL);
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
    for (slot *own = run.oldest, *next = NULL; own; own = next) {
        next = own->next;
        free_slot(own);
    }
    pthread_cond_destroy(&run.caller_waits);
    pthread_cond_destroy(&run.work_waits);
    pthread_mutex_destroy(&run.lock);
    nh_free(workers);
    nh_points_close(run.points);
    return status;
}
