/* What is process-wide, and so not the library's to set: signals and the allocators. */
#ifndef NH_CLI_PROCESS_H
#define NH_CLI_PROCESS_H

#include <stdbool.h>
#include <stddef.h>

/* From here on, running out of memory ends the command with a message and the status of a partial
 * result, and a closed pipe or a file size limit makes a write fail. */
void nh_cli_guard_process(void);
/* Zero-filled, for free(). */
void *nh_cli_allocate(size_t count, size_t size);

/* From here on Ctrl-C and SIGTERM only ask the work to stop. A later one ends the process. */
void nh_cli_catch_interrupts(void);
bool nh_cli_interrupted(void);

#endif
