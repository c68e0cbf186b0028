/* A job on a problem: what its points share, and the work at one of them. */
#ifndef NH_BATCH_COMMAND_H
#define NH_BATCH_COMMAND_H

#include "api/result.h"
#include "germ/model.h"
#include "point/locate.h"
#include "read/read.h"

typedef struct {
    const struct nh_command *command;
    const nh_problem *problem;
    slong point_count;    /* in the input */
    slong selected_count; /* in this shard */
    uint64_t system_id, points_id;
    nh_expr_list extras;
    nh_model *model, *jacobian;
    nh_locator *locator, *jacobian_locator;
} nh_plan;

/* Counts the points. `plan` is initialised whatever the status. */
nh_status nh_plan_init(nh_plan *plan, nh_env *env, const char *job, const nh_problem *problem);
/* Expands the equations, which must be done before any point is tried. */
nh_status nh_plan_prepare(nh_plan *plan, nh_env *env);
void nh_plan_clear(nh_plan *plan);

/* nh_points_next(), passing over the points of other shards. */
nh_status nh_plan_next_point(const nh_plan *plan, nh_points *points, nh_env *env, nh_point *point,
                             bool *found);
/* An unfinished result with the keys that say which point of which run it is. */
nh_result *nh_plan_label(const nh_plan *plan, const nh_options *options, slong index);
/* Never NULL. Threads may call it at once, each with its own env. */
nh_result *nh_plan_try_point(const nh_plan *plan, nh_env *env, const nh_point *point);

#endif
