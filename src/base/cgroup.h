/* The limits that Linux control groups put on this process, as Slurm and containers set them. */
#ifndef NH_BASE_CGROUP_H
#define NH_BASE_CGROUP_H

/* HUGE_VAL where there is no limit. */
typedef struct {
    double bytes, cores;
} nh_cgroup_limits;

/* The least over the process's groups and those above them, in either version of cgroups. Every
 * path is taken under `root`, which is "" for the machine's own. */
nh_cgroup_limits nh_cgroup_read(const char *root);

#endif
