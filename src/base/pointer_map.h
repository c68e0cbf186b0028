/* A number for each of some addresses, so that what is shared is worked on once. {0} is empty. */
#ifndef NH_BASE_POINTER_MAP_H
#define NH_BASE_POINTER_MAP_H

#include "base/env.h"

typedef struct {
    struct nh_pointer_slot *slots;
    slong count, capacity;
} nh_pointer_map;

void nh_pointer_map_clear(nh_pointer_map *map);
/* -1 if the key is absent. */
slong nh_pointer_map_find(const nh_pointer_map *map, const void *key);
/* The key is absent. */
void nh_pointer_map_add(nh_pointer_map *map, const void *key, slong number);

#endif
