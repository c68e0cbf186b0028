#include "write/printed.h"

#include "expr/spell.h"
#include "expr/survey.h"

#define MOST_BYTES 8000 /* about three pages */

typedef struct {
    nh_env *env;
    nh_pointer_map positions; /* among the spellings */
    nh_strings spellings;     /* "" where the root stays as it was given */
} known_roots;

/* As a result would spell it, if that is one root() or one radical. */
static void spell_root(nh_text *text, nh_env *env, const nh_expr *root)
{
    nh_constants constants;
    fmpq_poly_t value;
    nh_constants_init(&constants, NULL);
    fmpq_poly_init(value);
    if (nh_constants_survey(&constants, env, root) == NH_OK &&
        nh_constants_meaning(&constants, root) == NH_MEANS_EXACT) {
        const nh_number_field *field = constants.tower.field;
        nh_constants_exact(value, &constants, root);
        nh_number_field_write(text, field, value);
        const bool radical = strncmp(text->data, "sqrt(", 5) == 0 && !strpbrk(text->data, " */");
        const bool generator =
            strncmp(text->data, "root(", 5) == 0 && strcmp(text->data, field->name) == 0;
        if (!radical && !generator)
            nh_text_clear(text);
    }
    fmpq_poly_clear(value);
    nh_constants_clear(&constants);
}

/* So that a number which is also in the point is seen to be the same. */
static const char *name_of(const void *context, const nh_expr *expr)
{
    known_roots *known = *(known_roots *const *)context;
    if (expr->kind != NH_EXPR_ROOT)
        return NULL;
    if (nh_pointer_map_find(&known->positions, expr) < 0) {
        nh_text text = {0};
        spell_root(&text, known->env, expr);
        nh_pointer_map_add(&known->positions, expr, known->spellings.count);
        nh_strings_take(&known->spellings, &text);
    }
    const char *spelling = known->spellings.items[nh_pointer_map_find(&known->positions, expr)];
    return *spelling ? spelling : NULL;
}

static nh_strings spell_all(nh_env *env, const nh_problem *problem, nh_expr *const *exprs,
                            slong count)
{
    known_roots known = {.env = env}, *context = &known;
    nh_text text = {0};
    nh_speller out = {.text = &text,
                      .limit = MOST_BYTES,
                      .names = problem->names,
                      .name_of = name_of,
                      .context = &context};
    for (slong i = 0; i < problem->nvars; i++)
        out.unit_taken |= strcmp(problem->names[i], "I") == 0;
    nh_strings list = nh_strings_empty();
    for (slong i = 0; i < count && out.limit >= 0; i++) {
        nh_spell(&out, exprs[i]);
        out.limit -= text.length;
        nh_strings_take(&list, &text);
    }
    if (out.limit < 0)
        nh_strings_clear(&list);
    nh_pointer_map_clear(&known.positions);
    nh_strings_clear(&known.spellings);
    return list;
}

nh_printed nh_printed_new(nh_env *env, const nh_problem *problem, nh_expr *const *extras,
                          slong extra_count)
{
    return (nh_printed){nh_strings_copy(problem->names, problem->nvars),
                        spell_all(env, problem, problem->equations, problem->equation_count),
                        spell_all(env, problem, extras, extra_count)};
}

static nh_strings copy_list(const nh_strings *list)
{
    return list->items ? nh_strings_copy(list->items, list->count) : (nh_strings){0};
}

nh_printed nh_printed_copy(const nh_printed *printed)
{
    return (nh_printed){copy_list(&printed->variables), copy_list(&printed->equations),
                        copy_list(&printed->extras)};
}

void nh_printed_clear(nh_printed *printed)
{
    nh_strings_clear(&printed->variables);
    nh_strings_clear(&printed->equations);
    nh_strings_clear(&printed->extras);
}
