/* A list that holds a reference to each of its expressions. {0} is empty. */
#ifndef NH_READ_EVALUATE_EXPR_LIST_H
#define NH_READ_EVALUATE_EXPR_LIST_H

#include "expr/expr.h"

typedef struct {
    nh_expr **items;
    slong count, capacity;
} nh_expr_list;

/* Takes over the reference. */
void nh_expr_list_push(nh_expr_list *list, nh_expr *expr);
void nh_expr_list_clear(nh_expr_list *list);

#endif
