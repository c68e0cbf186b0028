/* Saved JSON lines of the main job. They wait in a temporary file, so that only their places take
 * memory. */
#ifndef NH_BATCH_SAVED_H
#define NH_BATCH_SAVED_H

#include <sys/types.h>

#include "write/result.h"

/* A list of points that one or more runs worked on. */
typedef struct {
    char *id;
    slong point_count, shard_count; /* 0 where no line tells */
} nh_saved_list;

typedef struct {
    slong list, index, length;
    off_t offset;
    bool complete;
} nh_saved_line;

/* {0} holds nothing. */
typedef struct {
    FILE *spool;
    nh_saved_list *lists;
    nh_saved_line *lines;
    slong list_count, list_capacity, line_count, line_capacity;
    char *system_id; /* with `variables`, what names the system */
    nh_strings variables;
    nh_strings cut_off; /* FILE:LINE of each line that was cut off */
    const char *first_path;
} nh_saved;

/* Adds a file's lines. NH_EINPUT for what is no such output, or that of another system. */
nh_status nh_saved_read(nh_saved *saved, nh_env *env, const char *path);
/* Into input order, with one line a point: a complete one, where there is a choice. */
void nh_saved_sort(nh_saved *saved);
nh_status nh_saved_get(nh_result **result, nh_env *env, const nh_saved *saved,
                       const nh_saved_line *line);
void nh_saved_clear(nh_saved *saved);

#endif
