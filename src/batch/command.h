/* A command on a problem: what its points share, and the work at one of them. */
#ifndef NH_BATCH_COMMAND_H
#define NH_BATCH_COMMAND_H

#include "germ/model.h"
#include "point/locate.h"
#include "read/read.h"
#include "write/result.h"

typedef struct {
    const struct nh_command_kind *kind;
    const nh_problem *problem;
    const nh_problem *listed; /* has the points: the same, or what a solver wrote */
    /* Then it has no model, but a command for each chart that is met. */
    bool projective;
    struct nh_atlas *atlas;
    slong point_count;    /* in the input */
    slong selected_count; /* in this shard */
    uint64_t system_id, points_id;
    bool only_enclose; /* at a point, nothing is done but to locate it */
    nh_expr_list extras;
    nh_printed printed;
    nh_model *model, *jacobian;
    nh_locator *locator, *jacobian_locator;
} nh_command;

/* Counts the points. `command` is initialised whatever the status. */
nh_status nh_command_init(nh_command *command, nh_env *env, const char *name,
                          const nh_problem *problem);
/* Replaces its points by those of another problem in as many variables, which it borrows. */
nh_status nh_command_take_points(nh_command *command, nh_env *env, const nh_problem *listed);
bool nh_command_seeks_singularities(const nh_command *command);
/* Expands the equations, which must be done before any point is tried. */
nh_status nh_command_prepare(nh_command *command, nh_env *env);
void nh_command_clear(nh_command *command);

/* nh_points_next(), passing over the points of other shards. */
nh_status nh_command_next_point(const nh_command *command, nh_points *points, nh_env *env,
                                nh_point *point, bool *found);
/* An unfinished result that says which point of which run it is. */
nh_result *nh_command_new_result(const nh_command *command, const nh_options *options, slong index);
/* Never NULL. Threads may call it at once, each with its own env. */
nh_result *nh_command_at_point(const nh_command *command, nh_env *env, const nh_point *point);

#endif
