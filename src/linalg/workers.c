#include "linalg/workers.h"

#include "base/parallel.h"

/* In cycles. */
#define WORTH_A_CHECK 2e4
#define WORTH_SHARING 4e4
#define WORTH_STARTING_THREADS 1e6

/* Pairs are taken in square tiles, whose vectors stay in the cache. */
#define TILE ((slong)8)

nh_status nh_workers_init(nh_workers *workers, nh_env *env)
{
    *workers = (nh_workers){.env = env};
    const nh_kernel *kernel = NULL;
    NH_TRY(nh_kernel_choose(&kernel, env));
    workers->count = FLINT_MAX(env->threads, 1);
    workers->workers = NH_NEW(nh_worker, workers->count);
    for (int i = 0; i < workers->count; i++)
        workers->workers[i].kernel = kernel;
    return NH_OK;
}

void nh_workers_clear(nh_workers *workers)
{
    for (int i = 0; i < workers->count; i++) {
        for (int buffer = 0; buffer < NH_BUFFERS; buffer++)
            nh_free(workers->workers[i].buffers[buffer]);
        nh_free(workers->workers[i].numbers);
    }
    nh_free(workers->workers);
    *workers = (nh_workers){0};
}

void *nh_align(void *memory)
{
    return (char *)memory + (-(uintptr_t)memory & (NH_ALIGNMENT - 1));
}

int64_t *nh_worker_words(nh_worker *worker, nh_buffer buffer, slong count)
{
    if (count > worker->capacities[buffer]) {
        nh_free(worker->buffers[buffer]);
        worker->buffers[buffer] = flint_malloc((size_t)count * sizeof(int64_t) + NH_ALIGNMENT);
        worker->capacities[buffer] = count;
    }
    return nh_align(worker->buffers[buffer]);
}

mpc_ptr nh_worker_numbers(nh_worker *worker, slong prec)
{
    if (worker->prec != prec) {
        nh_free(worker->numbers);
        worker->numbers = nh_mpc_block(NH_WORKER_NUMBERS, prec);
        worker->prec = prec;
    }
    return worker->numbers;
}

typedef struct {
    nh_workers *workers;
    nh_workers_task *task;
    void *context;
    slong count, batch;
    _Atomic nh_status status;
} loop;

static void run_batch(void *context, slong batch, int worker)
{
    loop *l = context;
    const nh_status status = l->status == NH_OK ? nh_env_check(l->workers->env) : l->status;
    if (status != NH_OK) {
        l->status = status;
        return;
    }
    for (slong i = batch * l->batch; i < FLINT_MIN((batch + 1) * l->batch, l->count); i++)
        l->task(l->context, l->workers->workers + worker, i);
}

nh_status nh_workers_run(nh_workers *workers, slong count, double cost, nh_workers_task *task,
                         void *context)
{
    const double total = cost * (double)count;
    if (total < WORTH_A_CHECK) {
        for (slong i = 0; i < count; i++)
            task(context, workers->workers, i);
        return NH_OK;
    }
    loop l = {workers, task, context, count, (slong)(WORTH_A_CHECK / 4 / cost) + 1, NH_OK};
    const slong batches = (count + l.batch - 1) / l.batch;
    if (total >= (workers->env->pool ? WORTH_SHARING : WORTH_STARTING_THREADS))
        nh_parallel_for(workers->env, batches, run_batch, &l);
    else
        for (slong batch = 0; batch < batches; batch++)
            run_batch(&l, batch, 0);
    return l.status;
}

typedef struct {
    nh_pair_task *task;
    void *context;
    slong count, tiles;
    slong wave, first_row; /* of a sweep: its tiles now are those with row + column = wave */
    atomic_bool changed;
} pair_loop;

static void run_tile(pair_loop *l, nh_worker *worker, slong row, slong column)
{
    bool changed = false;
    for (slong i = row * TILE; i < (row + 1) * TILE; i++)
        for (slong j = FLINT_MAX(i + 1, column * TILE);
             j < FLINT_MIN((column + 1) * TILE, l->count); j++)
            changed |= l->task(l->context, worker, i, j);
    if (changed && !l->changed)
        l->changed = true;
}

static void run_any_tile(void *context, nh_worker *worker, slong index)
{
    pair_loop *l = context;
    if (index / l->tiles <= index % l->tiles)
        run_tile(l, worker, index / l->tiles, index % l->tiles);
}

static void run_tile_of_wave(void *context, nh_worker *worker, slong index)
{
    pair_loop *l = context;
    run_tile(l, worker, l->first_row + index, l->wave - l->first_row - index);
}

static double pairs_in_tile(slong count)
{
    return (double)(count < TILE ? count * count / 2 : TILE * TILE);
}

nh_status nh_workers_pairs(nh_workers *workers, slong count, double cost, nh_pair_task *task,
                           void *context)
{
    pair_loop l = {task, context, count, (count + TILE - 1) / TILE, 0, 0, false};
    return nh_workers_run(workers, l.tiles * l.tiles, cost * pairs_in_tile(count) / 2, run_any_tile,
                          &l);
}

nh_status nh_workers_sweep(nh_workers *workers, bool *changed, slong count, double cost,
                           nh_pair_task *task, void *context)
{
    pair_loop l = {task, context, count, (count + TILE - 1) / TILE, 0, 0, false};
    for (; l.wave < 2 * l.tiles - 1; l.wave++) {
        l.first_row = FLINT_MAX(0, l.wave - l.tiles + 1);
        NH_TRY(nh_workers_run(workers, l.wave / 2 - l.first_row + 1, cost * pairs_in_tile(count),
                              run_tile_of_wave, &l));
    }
    *changed = l.changed;
    return NH_OK;
}
