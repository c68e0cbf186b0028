/* Internal invariants. A failed one is a fault of the library, never of its input, which gets a
 * status. They are tested only under configure --enable-assertions, so a release never aborts. */
#ifndef NH_BASE_ASSERT_H
#define NH_BASE_ASSERT_H

#ifdef NH_ASSERTIONS
#undef NDEBUG
#include <assert.h>
#define NH_ASSERT(condition) assert(condition)
#else
/* Compiled but not evaluated, so that it cannot go stale and what it names counts as used. */
#define NH_ASSERT(condition) ((void)(0 && (condition)))
#endif

#endif
