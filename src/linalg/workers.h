/* The threads of one matrix computation, each with its scratch space. Work is cut in the same way
 * for any number of threads, and small loops stay on the calling one. */
#ifndef NH_LINALG_WORKERS_H
#define NH_LINALG_WORKERS_H

#include "linalg/kernel.h"
#include "linalg/matrix.h"

/* Buffers that are in use together. */
typedef enum {
    NH_FOR_SUMS,
    NH_FOR_FACTORS,
    NH_FOR_COPIES,
    NH_FOR_MOMENTS,
    NH_FOR_DOUBLES,
    NH_BUFFERS
} nh_buffer;

#define NH_WORKER_NUMBERS 8

typedef struct {
    const nh_kernel *kernel;
    void *buffers[NH_BUFFERS];
    slong capacities[NH_BUFFERS];
    mpc_ptr numbers;
    slong prec;
} nh_worker;

typedef struct {
    nh_env *env;
    nh_worker *workers; /* the first is the caller's to use between loops */
    int count;
} nh_workers;

nh_status nh_workers_init(nh_workers *workers, nh_env *env);
void nh_workers_clear(nh_workers *workers);

/* The first place in `memory` that starts a cache line. */
void *nh_align(void *memory);
#define NH_ALIGNMENT 64

/* Aligned and unset; valid until the next call for that buffer. */
int64_t *nh_worker_words(nh_worker *worker, nh_buffer buffer, slong count);
/* NH_WORKER_NUMBERS temporaries; valid until a call with another precision. */
mpc_ptr nh_worker_numbers(nh_worker *worker, slong prec);

typedef void nh_workers_task(void *context, nh_worker *worker, slong index);
/* Returns whether it changed anything. */
typedef bool nh_pair_task(void *context, nh_worker *worker, slong i, slong j);

/* `cost` is a guess at one task's cycles. A limit or an interrupt leaves tasks undone. */
nh_status nh_workers_run(nh_workers *workers, slong count, double cost, nh_workers_task *task,
                         void *context);
/* Every pair i < j < count, in any order. */
nh_status nh_workers_pairs(nh_workers *workers, slong count, double cost, nh_pair_task *task,
                           void *context);
/* Every pair, with the effect of going row by row: pairs that share an index keep that order. */
nh_status nh_workers_sweep(nh_workers *workers, bool *changed, slong count, double cost,
                           nh_pair_task *task, void *context);

#endif
