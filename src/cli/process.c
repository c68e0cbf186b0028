#include "process.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <gmp.h>

#include <flint/flint.h>

#include "syntax.h"

/* Supervisors such as timeout(1) send one request as two signals. */
#define SAME_INTERRUPT_MILLISECONDS 500

static atomic_llong interrupted_at;

static __attribute__((noreturn)) void give_up(const char *message)
{
    static atomic_flag ending = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&ending))
        pause();
    const ssize_t written = write(STDERR_FILENO, message, strlen(message));
    (void)written; /* there is nobody left to tell */
    _exit(EXIT_PARTIAL);
}

static void *checked(void *memory)
{
    if (!memory)
        give_up("nh-mp: out of memory; with a lower --max-memory the work stops in time to give a "
                "partial result\n");
    return memory;
}

void *nh_cli_allocate(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size ? size : 1));
}

static void *allocate(size_t size)
{
    return checked(malloc(size ? size : 1));
}

static void *reallocate(void *memory, size_t size)
{
    return checked(realloc(memory, size ? size : 1));
}

static void *reallocate_for_gmp(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    return reallocate(memory, size);
}

static __attribute__((noreturn)) void flint_gave_up(void)
{
    give_up("nh-mp: FLINT could not go on; please report this, with the input\n");
}

static void do_nothing(int number)
{
    (void)number;
}

static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    (void)sigaction(number, &action, NULL);
}

/* Page faults are a fifth of a run that takes a few hundredths of a second. So the heap keeps what
 * is freed, and its start lies in huge pages, but for the first mebibyte, which small cases do not
 * outgrow. */
static void prepare_heap(void)
{
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    const size_t small = 1 << 20, huge = 2 << 20, reserved = 16 << 20;
    /* About where the allocator would move these by itself, once such a block was freed. */
    (void)mallopt(M_MMAP_THRESHOLD, (int)(reserved + small));
    (void)mallopt(M_TRIM_THRESHOLD, (int)(2 * reserved));
    char *start = malloc(reserved);
    if (start)
        (void)madvise(start + small + (-((uintptr_t)start + small) & (huge - 1)),
                      reserved - 2 * huge, MADV_HUGEPAGE);
    free(start);
#endif
}

void nh_cli_guard_process(void)
{
    prepare_heap();
    /* Left alone, GMP aborts, and FLINT prints on standard output first. */
    mp_set_memory_functions(allocate, reallocate_for_gmp, NULL);
    __flint_set_memory_functions(allocate, nh_cli_allocate, reallocate, free);
    flint_set_abort(flint_gave_up);
    /* Not SIG_IGN, which the peers that `compare` starts would inherit. */
    handle(SIGPIPE, do_nothing);
    handle(SIGXFSZ, do_nothing);
}

static void note_interrupt(int number)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    const long long now = 1000LL * time.tv_sec + time.tv_nsec / 1000000 + 1;
    if (interrupted_at == 0) {
        interrupted_at = now;
    } else if (now - interrupted_at > SAME_INTERRUPT_MILLISECONDS) {
        handle(number, SIG_DFL);
        (void)raise(number);
    }
}

void nh_cli_catch_interrupts(void)
{
    handle(SIGINT, note_interrupt);
    handle(SIGTERM, note_interrupt);
}

bool nh_cli_interrupted(void)
{
    return interrupted_at != 0;
}
