#include "expr/problem.h"

void nh_point_clear(nh_point *point)
{
    for (slong i = 0; point->coordinates && i < point->nvars; i++)
        nh_expr_free(point->coordinates[i]);
    nh_free(point->coordinates);
    nh_free(point->error);
    *point = (nh_point){0};
}
