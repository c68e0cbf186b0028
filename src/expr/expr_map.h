/* A number for each expression node, so that shared nodes are worked on once. {0} is empty. */
#ifndef NH_EXPR_EXPR_MAP_H
#define NH_EXPR_EXPR_MAP_H

#include "expr/expr.h"

typedef struct {
    struct nh_expr_slot *slots;
    slong count, capacity;
} nh_expr_map;

void nh_expr_map_clear(nh_expr_map *map);
/* -1 if the node is absent. */
slong nh_expr_map_find(const nh_expr_map *map, const nh_expr *expr);
/* The node is absent. */
void nh_expr_map_add(nh_expr_map *map, const nh_expr *expr, slong number);

#endif
