#include "expr/problem.h"

void nh_point_clear(nh_point *point)
{
    for (slong i = 0; point->coordinates && i < point->nvars; i++)
        nh_expr_free(point->coordinates[i]);
    nh_free(point->coordinates);
    nh_free(point->error);
    nh_free(point->free_names);
    *point = (nh_point){0};
}

char *nh_problem_describe(const nh_problem *problem)
{
    nh_text text = {0};
    nh_text_printf(&text, "%ld equation%s in ", problem->equation_count,
                   problem->equation_count == 1 ? "" : "s");
    for (slong i = 0; i < problem->nvars; i++)
        nh_text_printf(&text, "%s%s", i ? ", " : "", problem->names[i]);
    nh_text_add(&text, problem->origin ? problem->origin : "");
    return nh_text_take(&text);
}
