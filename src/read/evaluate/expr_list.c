#include "read/evaluate/expr_list.h"

void nh_expr_list_push(nh_expr_list *list, nh_expr *expr)
{
    NH_GROW(list->items, list->capacity, list->count + 1);
    list->items[list->count++] = expr;
}

void nh_expr_list_clear(nh_expr_list *list)
{
    for (slong i = 0; i < list->count; i++)
        nh_expr_free(list->items[i]);
    nh_free(list->items);
    *list = (nh_expr_list){0};
}
