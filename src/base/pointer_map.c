#include "base/pointer_map.h"

#define FIRST_CAPACITY 32

struct nh_pointer_slot {
    const void *key;
    slong number;
};

static struct nh_pointer_slot *slot_of(const nh_pointer_map *map, const void *key)
{
    uint64_t state = (uintptr_t)key;
    const uint64_t mask = (uint64_t)map->capacity - 1;
    uint64_t at = nh_random(&state) & mask;
    while (map->slots[at].key && map->slots[at].key != key)
        at = (at + 1) & mask;
    return map->slots + at;
}

void nh_pointer_map_clear(nh_pointer_map *map)
{
    nh_free(map->slots);
    *map = (nh_pointer_map){0};
}

slong nh_pointer_map_find(const nh_pointer_map *map, const void *key)
{
    if (map->count == 0)
        return -1;
    const struct nh_pointer_slot *slot = slot_of(map, key);
    return slot->key ? slot->number : -1;
}

void nh_pointer_map_add(nh_pointer_map *map, const void *key, slong number)
{
    if (2 * map->count >= map->capacity) {
        nh_pointer_map old = *map;
        map->capacity = FLINT_MAX(2 * old.capacity, FIRST_CAPACITY);
        map->slots = NH_NEW(struct nh_pointer_slot, map->capacity);
        for (slong k = 0; k < old.capacity; k++)
            if (old.slots[k].key)
                *slot_of(map, old.slots[k].key) = old.slots[k];
        nh_pointer_map_clear(&old);
    }
    *slot_of(map, key) = (struct nh_pointer_slot){key, number};
    map->count++;
}
