/* The fuzz targets: one for each reader, and one for the verifier. */
#ifndef NH_TESTS_FUZZ_TARGETS_H
#define NH_TESTS_FUZZ_TARGETS_H

#include "base/env.h"

typedef struct fuzz_target {
    const char *name;
    /* Aborts if a promise is broken. Returns whether the input was accepted. */
    bool (*run)(nh_env *env, const struct fuzz_target *target, const nh_text *input);
} fuzz_target;

/* It ends with a NULL name. */
extern const fuzz_target fuzz_targets[];

const fuzz_target *fuzz_find_target(const char *name);
bool fuzz_run(const fuzz_target *target, const char *bytes, slong length);

#endif
