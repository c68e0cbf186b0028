#include "expr/expr_map.h"

#define FIRST_CAPACITY 32

struct nh_expr_slot {
    const nh_expr *expr;
    slong number;
};

static struct nh_expr_slot *slot_of(const nh_expr_map *map, const nh_expr *expr)
{
    uint64_t state = (uintptr_t)expr;
    const uint64_t mask = (uint64_t)map->capacity - 1;
    uint64_t at = nh_random(&state) & mask;
    while (map->slots[at].expr && map->slots[at].expr != expr)
        at = (at + 1) & mask;
    return map->slots + at;
}

void nh_expr_map_clear(nh_expr_map *map)
{
    nh_free(map->slots);
    *map = (nh_expr_map){0};
}

slong nh_expr_map_find(const nh_expr_map *map, const nh_expr *expr)
{
    if (map->count == 0)
        return -1;
    const struct nh_expr_slot *slot = slot_of(map, expr);
    return slot->expr ? slot->number : -1;
}

void nh_expr_map_add(nh_expr_map *map, const nh_expr *expr, slong number)
{
    if (2 * map->count >= map->capacity) {
        nh_expr_map old = *map;
        map->capacity = FLINT_MAX(2 * old.capacity, FIRST_CAPACITY);
        map->slots = NH_NEW(struct nh_expr_slot, map->capacity);
        for (slong k = 0; k < old.capacity; k++)
            if (old.slots[k].expr)
                *slot_of(map, old.slots[k].expr) = old.slots[k];
        nh_expr_map_clear(&old);
    }
    *slot_of(map, expr) = (struct nh_expr_slot){expr, number};
    map->count++;
}
