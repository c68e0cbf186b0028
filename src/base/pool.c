#include "base/pool.h"

#include "base/c_locale.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "base/assert.h"

/* Loops often follow within microseconds, which is far less than a sleeping thread takes to wake.
 */
#define SPINS_BEFORE_SLEEP 2000

struct nh_pool {
    pthread_mutex_t lock;
    pthread_cond_t wake;
    pthread_t *threads;
    int thread_count;
    atomic_int next_worker, inside;
    atomic_bool running, open, closing;
    atomic_long generation, next_index;
    slong count;
    nh_loop_body *body;
    void *context;
};

static void take_indices(nh_pool *pool, int worker)
{
    for (slong index = pool->next_index++; index < pool->count; index = pool->next_index++)
        pool->body(pool->context, index, worker);
}

static void await_loop(nh_pool *pool, long seen)
{
    for (int spin = 0; spin < SPINS_BEFORE_SLEEP && pool->generation == seen; spin++)
        sched_yield();
    pthread_mutex_lock(&pool->lock);
    while (pool->generation == seen)
        pthread_cond_wait(&pool->wake, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

static void *serve(void *argument)
{
    nh_use_c_locale();
    nh_pool *pool = argument;
    const int worker = ++pool->next_worker;
    for (long seen = 0; !pool->closing;) {
        await_loop(pool, seen);
        seen = pool->generation;
        /* A worker that comes late finds the loop shut, so nobody waits for it. */
        pool->inside++;
        if (pool->open)
            take_indices(pool, worker);
        pool->inside--;
    }
    flint_cleanup();
    return NULL;
}

static void announce(nh_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->generation++;
    pthread_cond_broadcast(&pool->wake);
    pthread_mutex_unlock(&pool->lock);
}

nh_pool *nh_pool_new(int helpers)
{
    nh_pool *pool = NH_NEW(nh_pool, 1);
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->wake, NULL);
    pool->threads = NH_NEW(pthread_t, helpers);
    while (pool->thread_count < helpers &&
           pthread_create(&pool->threads[pool->thread_count], NULL, serve, pool) == 0)
        pool->thread_count++;
    return pool;
}

void nh_pool_free(nh_pool *pool)
{
    if (!pool)
        return;
    NH_ASSERT(!pool->running);
    pool->closing = true;
    announce(pool);
    for (int i = 0; i < pool->thread_count; i++)
        pthread_join(pool->threads[i], NULL);
    pthread_cond_destroy(&pool->wake);
    pthread_mutex_destroy(&pool->lock);
    nh_free(pool->threads);
    nh_free(pool);
}

bool nh_pool_is_running(const nh_pool *pool)
{
    return pool->running;
}

void nh_pool_run(nh_pool *pool, slong count, nh_loop_body *body, void *context)
{
    NH_ASSERT(!pool->running);
    pool->count = count;
    pool->body = body;
    pool->context = context;
    pool->next_index = 0;
    pool->running = true;
    pool->open = true;
    announce(pool);
    take_indices(pool, 0);
    pool->open = false;
    while (pool->inside > 0)
        sched_yield();
    pool->running = false;
}
