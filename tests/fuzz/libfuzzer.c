/* libFuzzer's entry. NH_FUZZ_TARGET names the target; tests/fuzz/run builds and starts it. */
#include "targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    const fuzz_target *target = fuzz_find_target(getenv("NH_FUZZ_TARGET"));
    if (!target) {
        fputs("set NH_FUZZ_TARGET to the name of a target\n", stderr);
        abort();
    }
    fuzz_run(target, (const char *)bytes, (slong)length);
    return 0;
}
