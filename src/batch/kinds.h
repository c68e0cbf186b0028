/* The commands that work at points. */
#ifndef NH_BATCH_KINDS_H
#define NH_BATCH_KINDS_H

#include "invariant/commands.h"
#include "read/read.h"
#include "write/result.h"

typedef nh_status nh_extras_reader(nh_expr_list *extras, nh_env *env, nh_problem *problem);

/* Exactly one of `on_germ` and `on_location` is set. */
struct nh_command_kind {
    const char *name;
    nh_germ_command *on_germ;
    nh_status (*on_location)(nh_result *result, nh_env *env, const nh_location *location);

    nh_extras_reader *read_extras;

    nh_germ_command *on_jacobian; /* if set, the work at a critical point of the one polynomial */
    bool local_extras;
    bool survey; /* among many points it need not look hard for an exact form */
};

/* NULL if there is none of that name. */
const struct nh_command_kind *nh_find_command_kind(const char *name);

#endif
