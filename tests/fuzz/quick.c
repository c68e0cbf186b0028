/* A short, seeded run of every fuzz target, on mutations of our own examples. It needs no clang.
 * With the arguments TARGET FOLDER it writes that target's examples there instead. */
#include "support/unit.h"

#include "../read/cases.h"
#include "targets.h"

enum { MOST_SEEDS = 200, MUTANTS = 400 };

typedef struct {
    nh_text file;
    const char *inputs[MOST_SEEDS];
    slong count;
} seeds;

static bool load_seeds(seeds *all, const char *name)
{
    const nh_options options = NH_DEFAULT_OPTIONS;
    nh_env env;
    reader_case example;
    nh_env_init(&env, &options);
    const bool loaded = load_cases(&all->file, &env, name);
    for (char *rest = all->file.data;
         loaded && all->count < MOST_SEEDS && next_case(&example, &rest);)
        all->inputs[all->count++] = example.input;
    nh_env_clear(&env);
    return all->count > 0;
}

/* Replaces a few bytes by a sign, by a piece of another example, or by nothing. */
static void mutate(nh_text *text, const seeds *all, uint64_t *random)
{
    static const char signs[] = "()[]{},;:=^*/-+.\n \"'|_019eixI\xC2\xFF";
    const slong at = random_below(random, text->length + 1);
    const slong drawn = random_below(random, 4), dropped = FLINT_MIN(drawn, text->length - at);
    const char *other = all->inputs[random_below(random, all->count)];
    const slong kind = random_below(random, 8);
    nh_text mutant = {0};
    nh_text_add_bytes(&mutant, text->data, at);
    if (kind < 4) {
        nh_text_add_bytes(&mutant, signs + random_below(random, sizeof signs - 1), 1);
    } else if (kind < 6) {
        other += random_below(random, (slong)strlen(other));
        nh_text_printf(&mutant, "%.*s", (int)random_below(random, 20), other);
    }
    if (kind != 7)
        nh_text_add_bytes(&mutant, text->data + at + dropped, text->length - at - dropped);
    nh_text_clear(text);
    *text = mutant;
}

static void survives_mutants(void **state)
{
    const fuzz_target *target = *state;
    seeds all = {0};
    slong accepted = 0;
    assert_true(load_seeds(&all, target->name));
    for (slong i = 0; i < all.count; i++)
        accepted += fuzz_run(target, all.inputs[i], (slong)strlen(all.inputs[i]));
    for (uint64_t seed = first_seed(); seed - first_seed() < MUTANTS; seed++) {
        uint64_t random = seed;
        nh_text text = {0};
        nh_text_add(&text, all.inputs[random_below(&random, all.count)]);
        for (slong changes = 1 + random_below(&random, 3); changes > 0; changes--)
            mutate(&text, &all, &random);
        fuzz_run(target, text.data, text.length);
        nh_text_clear(&text);
    }
    nh_text_clear(&all.file);
    assert_true(accepted > 0); /* or the mutants would never get past the first check */
}

static bool write_seeds(const char *name, const char *folder)
{
    seeds all = {0};
    bool written = load_seeds(&all, name);
    for (slong i = 0; written && i < all.count; i++) {
        nh_text path = {0};
        nh_text_printf(&path, "%s/example-%ld", folder, i + 1);
        FILE *file = fopen(path.data, "wb");
        written = file && fputs(all.inputs[i], file) >= 0;
        written &= file && fclose(file) == 0;
        nh_text_clear(&path);
    }
    nh_text_clear(&all.file);
    return written;
}

int main(int argc, char **argv)
{
    if (argc == 3)
        return write_seeds(argv[1], argv[2]) ? EXIT_SUCCESS : EXIT_FAILURE;
    struct CMUnitTest tests[64];
    size_t count = 0;
    for (const fuzz_target *target = fuzz_targets; target->name; target++)
        tests[count++] =
            (struct CMUnitTest){target->name, survives_mutants, NULL, NULL, (void *)target};
    return _cmocka_run_group_tests("fuzz", tests, count, NULL, release_caches);
}
