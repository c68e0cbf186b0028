#include "base/cgroup.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Linux's PATH_MAX. */
#define LONGEST_PATH 4096

static FILE *open_in(const char *folder, const char *name)
{
    char path[LONGEST_PATH];
    const int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < LONGEST_PATH ? fopen(path, "re") : NULL;
}

/* A word of the file's first line. No limit is spelled "max" or -1, or the file is absent. */
static double limit_in(const char *folder, const char *name, int word)
{
    FILE *file = open_in(folder, name);
    if (!file)
        return HUGE_VAL;
    char line[64], *rest = fgets(line, sizeof line, file);
    (void)fclose(file);
    long long value = 0;
    for (int k = 0; k <= word && rest; k++)
        value = strtoll(rest, &rest, 10);
    return value > 0 ? (double)value : HUGE_VAL;
}

static void add_quota(nh_cgroup_limits *limits, double quota, double period)
{
    if (period < HUGE_VAL)
        limits->cores = fmin(limits->cores, quota / period);
}

/* Past memory.high a process is not killed, but it all but stops. */
static void read_unified(nh_cgroup_limits *limits, const char *folder)
{
    limits->bytes = fmin(limits->bytes, limit_in(folder, "memory.max", 0));
    limits->bytes = fmin(limits->bytes, limit_in(folder, "memory.high", 0));
    add_quota(limits, limit_in(folder, "cpu.max", 0), limit_in(folder, "cpu.max", 1));
}

static void read_memory(nh_cgroup_limits *limits, const char *folder)
{
    limits->bytes = fmin(limits->bytes, limit_in(folder, "memory.limit_in_bytes", 0));
}

static void read_cpu(nh_cgroup_limits *limits, const char *folder)
{
    add_quota(limits, limit_in(folder, "cpu.cfs_quota_us", 0),
              limit_in(folder, "cpu.cfs_period_us", 0));
}

/* Version 2 has one hierarchy, which names no controller. */
static const struct {
    const char *type, *controller;
    void (*read)(nh_cgroup_limits *limits, const char *folder);
} hierarchies[] = {
    {"cgroup2", "", read_unified}, {"cgroup", "memory", read_memory}, {"cgroup", "cpu", read_cpu}};
#define HIERARCHIES (sizeof hierarchies / sizeof *hierarchies)

static bool is_listed(const char *word, const char *list)
{
    for (;; list++) {
        const size_t length = strcspn(list, ",");
        if (length == strlen(word) && strncmp(list, word, length) == 0)
            return true;
        list += length;
        if (!*list)
            return false;
    }
}

/* Lines are ID:CONTROLLERS:PATH. */
static void find_groups(char **groups, const char *root)
{
    FILE *file = open_in(root, "proc/self/cgroup");
    if (!file)
        return;
    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, file) > 0;) {
        char *rest = line;
        (void)strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":"), *path = strsep(&rest, "\n");
        for (size_t k = 0; k < HIERARCHIES && path; k++)
            if (!groups[k] && is_listed(hierarchies[k].controller, controllers))
                groups[k] = strdup(path);
    }
    free(line);
    (void)fclose(file);
}

/* The table of mounts spells a space or a backslash as \ooo. */
static void unescape(char *path)
{
    const char *from = path;
    while (*from) {
        const bool escaped = *from == '\\' && strspn(from + 1, "01234567") >= 3;
        *path++ =
            (char)(escaped ? (from[1] - '0') * 64 + (from[2] - '0') * 8 + from[3] - '0' : *from);
        from += escaped ? 4 : 1;
    }
    *path = 0;
}

/* A container's mount shows only the groups from its own down. NULL if `group` is not among them,
 * which a namespace spells with "/..". */
static const char *path_below(const char *top, const char *group)
{
    const size_t length = strcmp(top, "/") == 0 ? 0 : strlen(top);
    if (strncmp(group, top, length) != 0)
        return NULL;
    const char *path = group + length;
    if ((*path && *path != '/') || strncmp(path, "/..", 3) == 0)
        return NULL;
    return strcmp(path, "/") == 0 ? "" : path;
}

/* Lines are ID PARENT DEVICE TOP POINT ... - TYPE SOURCE OPTIONS. */
static void read_mount(nh_cgroup_limits *limits, const char *root, char *const *groups, char *line)
{
    char *tail = strstr(line, " - cgroup");
    if (!tail)
        return;
    tail += strlen(" - ");
    const char *type = strsep(&tail, " ");
    (void)strsep(&tail, " ");
    const char *options = strsep(&tail, "\n");
    for (int k = 0; k < 3; k++)
        (void)strsep(&line, " ");
    char *top = strsep(&line, " "), *point = strsep(&line, " ");
    if (!point || !options)
        return;
    unescape(top);
    unescape(point);
    for (size_t k = 0; k < HIERARCHIES; k++) {
        const char *controller = hierarchies[k].controller;
        const char *path = groups[k] ? path_below(top, groups[k]) : NULL;
        char folder[LONGEST_PATH];
        if (!path || strcmp(type, hierarchies[k].type) != 0 ||
            (*controller && !is_listed(controller, options)) ||
            snprintf(folder, sizeof folder, "%s%s%s", root, point, path) >= LONGEST_PATH)
            continue;
        char *below = folder + strlen(root) + strlen(point);
        for (char *end = strchr(below, 0); end; end = strrchr(below, '/')) {
            *end = 0;
            hierarchies[k].read(limits, folder);
        }
    }
}

nh_cgroup_limits nh_cgroup_read(const char *root)
{
    nh_cgroup_limits limits = {HUGE_VAL, HUGE_VAL};
    char *groups[HIERARCHIES] = {0}, *line = NULL;
    find_groups(groups, root);
    FILE *mounts = open_in(root, "proc/self/mountinfo");
    if (mounts) {
        for (size_t size = 0; getline(&line, &size, mounts) > 0;)
            read_mount(&limits, root, groups, line);
        (void)fclose(mounts);
    }
    free(line);
    for (size_t k = 0; k < HIERARCHIES; k++)
        free(groups[k]);
    return limits;
}
