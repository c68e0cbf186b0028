/* Telling repeats of one root from distinct roots.
 *
 * A root's key is an interval, as a short string, around a fixed generic linear form of the refined
 * point. It is far narrower than the distance to any other root, so that two keys overlap when, and
 * only when, they come from one root. Keys from different runs on one system can be compared. */
#ifndef NH_POINT_ROOTS_H
#define NH_POINT_ROOTS_H

#include "base/text.h"

/* `point` is `nvars` balls, and exact ones count as known to `bits`. Where the data leaves them
 * `blurred`, one wide interval could meet another by chance, so the key has several, and it matches
 * only keys of its own kind. */
void nh_root_key_write(nh_text *key, acb_srcptr point, slong nvars, bool blurred, slong bits);

/* The distinct roots so far, at about 100 bytes each. {0} is the empty set. */
typedef struct {
    struct nh_root_node *top;
} nh_root_set;

/* In O(log n): the index kept for the root with this key, which is `index` itself if the root is
 * new. It is -1 if `key` is malformed. */
slong nh_root_set_add(nh_root_set *set, const char *key, slong index);
void nh_root_set_clear(nh_root_set *set);

#endif
