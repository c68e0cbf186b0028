/* What the operating system lets this process use. */
#ifndef NH_BASE_MACHINE_H
#define NH_BASE_MACHINE_H

#include <stddef.h>

int nh_machine_cores(void);
/* Bytes that can be used with a safe margin to physical memory, the cgroup's and ulimit's. */
size_t nh_machine_memory(void);
/* Bytes resident now, for the whole process. */
size_t nh_machine_memory_used(void);

#endif
