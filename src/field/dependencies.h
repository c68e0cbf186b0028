/* The linear dependencies among vectors over an exact field. */
#ifndef NH_FIELD_DEPENDENCIES_H
#define NH_FIELD_DEPENDENCIES_H

#include "field/echelon.h"

/* A new vector for each of `vectors` that depends on earlier ones, where it has its last entry, a
 * 1. There are none on failure. In characteristic 0 a prime first shows which vectors take part, so
 * with bad luck a dependency is missed; those that are given are exact. */
nh_status nh_dependencies(nh_vec **dependencies, slong *found, nh_field *field,
                          const nh_vec *vectors, slong count, slong width);

#endif
