#include "base/machine.h"

#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/cgroup.h"

static nh_cgroup_limits cgroup;

static void read_cgroup(void)
{
    cgroup = nh_cgroup_read("");
}

/* Read once, since a dozen files cost as much as a small case. */
static nh_cgroup_limits cgroup_limits(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, read_cgroup);
    return cgroup;
}

static int allowed_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

int nh_machine_cores(void)
{
    return (int)fmin(allowed_cores(), ceil(cgroup_limits().cores));
}

static size_t within_limit(size_t bytes, int resource)
{
    /* Half: libraries, stacks and the allocator's arenas take address space that is not resident.
     */
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
        limit.rlim_cur / 2 < bytes)
        return (size_t)(limit.rlim_cur / 2);
    return bytes;
}

size_t nh_machine_memory(void)
{
    const long pages = sysconf(_SC_PHYS_PAGES);
    const double physical = pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : HUGE_VAL;
    const double least = fmin(physical, cgroup_limits().bytes);
    const size_t usable = least < HUGE_VAL ? (size_t)(least / 4 * 3) : SIZE_MAX;
    return within_limit(within_limit(usable, RLIMIT_AS), RLIMIT_DATA);
}

size_t nh_machine_memory_used(void)
{
    char line[128] = {0};
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file >= 0) {
        const ssize_t length = read(file, line, sizeof line - 1);
        close(file);
        const char *resident = length > 0 ? strchr(line, ' ') : NULL;
        if (resident)
            return strtoul(resident, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
    }
    struct rusage usage;
    if (getrusage(RUSAGE_SELF, &usage) != 0)
        return 0;
#ifdef __APPLE__
    return (size_t)usage.ru_maxrss;
#else
    return (size_t)usage.ru_maxrss * 1024;
#endif
}
