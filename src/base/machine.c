#include "base/machine.h"

#include <fcntl.h>
#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

int nh_machine_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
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
    const size_t physical =
        pages > 0 ? (size_t)pages / 4 * 3 * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX;
    return within_limit(within_limit(physical, RLIMIT_AS), RLIMIT_DATA);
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
