/* The native file. */
#include "write/native.h"
#include "base/pointer_map.h"
#include "expr/spell.h"
#include "germ/model.h"
#include "read/read.h"
#include "read/reading.h"

enum { MOST_BYTES = 1 << 26 }; /* of one expression: definitions can double it at each step */

typedef struct {
    nh_text *text;
    const nh_problem *problem; /* NULL for a point that stands alone */
    nh_symbol **constants;
    slong constant_count;
    nh_pointer_map positions; /* of their values among them */
} writer;

/* A constant is deeper than those that it uses. */
static int by_depth(const void *left, const void *right)
{
    const nh_symbol *a = *(nh_symbol *const *)left, *b = *(nh_symbol *const *)right;
    return a->value->depth != b->value->depth ? a->value->depth - b->value->depth
                                              : strcmp(a->name, b->name);
}

static const char *constant_name(const void *context, const nh_expr *expr)
{
    const writer *out = context;
    const slong position = nh_pointer_map_find(&out->positions, expr);
    return position < 0 ? NULL : out->constants[position]->name;
}

/* Plain numbers are written where they are used. */
static bool keeps_its_name(const nh_symbol *symbol)
{
    return symbol->value && !symbol->value->polynomial && symbol->value->count > 0;
}

static bool is_taken(const writer *out, const char *name)
{
    const nh_symbol *symbol =
        out->problem ? nh_scope_find(&out->problem->reading->scope, name) : NULL;
    return symbol && (symbol->kind == NH_SYMBOL_VARIABLE || keeps_its_name(symbol));
}

static nh_status write_expr(writer *out, nh_env *env, const nh_expr *expr, bool defining)
{
    nh_speller speller = {.text = out->text,
                          .limit = out->text->length + MOST_BYTES,
                          .names = out->problem ? out->problem->names : NULL,
                          .name_of = constant_name,
                          .context = out,
                          .unit_taken = is_taken(out, "I"),
                          .pi_taken = is_taken(out, "pi")};
    (defining ? nh_spell_form : nh_spell)(&speller, expr);
    if (out->text->length > speller.limit)
        return nh_fail(env, NH_EINPUT, "%s:%d:%d: written out, this is past the limit of %d bytes",
                       expr->source, expr->line, expr->column, MOST_BYTES);
    return nh_env_check(env);
}

static nh_status write_coordinates(writer *out, nh_env *env, const nh_point *point)
{
    for (slong i = 0; i < point->nvars; i++) {
        nh_text_add(out->text, i ? ", " : "");
        NH_TRY(write_expr(out, env, point->coordinates[i], false));
    }
    return NH_OK;
}

nh_status nh_write_point(nh_text *text, nh_env *env, const nh_point *point)
{
    return write_coordinates(&(writer){.text = text}, env, point);
}

static nh_status write_point_line(nh_text *text, nh_env *env, const nh_point *point, void *context)
{
    nh_text_add(text, "point: ");
    NH_TRY(write_coordinates(context, env, point));
    nh_text_add(text, "\n");
    return NH_OK;
}

/* A constant with several names keeps one. */
static void gather_constants(writer *out)
{
    const nh_scope *scope = &out->problem->reading->scope;
    out->constants = NH_NEW(nh_symbol *, scope->symbol_count);
    for (slong i = 0; i < scope->slot_count; i++) {
        nh_symbol *symbol = scope->slots[i];
        if (symbol && keeps_its_name(symbol) &&
            nh_pointer_map_find(&out->positions, symbol->value) < 0) {
            nh_pointer_map_add(&out->positions, symbol->value, out->constant_count);
            out->constants[out->constant_count++] = symbol;
        }
    }
}

static nh_status write_constants(writer *out, nh_env *env)
{
    nh_symbol **ordered = NH_NEW(nh_symbol *, out->constant_count);
    memcpy(ordered, out->constants, (size_t)out->constant_count * sizeof *ordered);
    qsort(ordered, (size_t)out->constant_count, sizeof *ordered, by_depth);
    nh_status status = NH_OK;
    for (slong i = 0; i < out->constant_count && status == NH_OK; i++) {
        nh_text_printf(out->text, "constants: %s = ", ordered[i]->name);
        status = write_expr(out, env, ordered[i]->value, true);
        nh_text_add(out->text, "\n");
    }
    nh_free(ordered);
    return status;
}

nh_status nh_write_native(nh_text *text, nh_env *env, const nh_problem *problem)
{
    writer out = {.text = text, .problem = problem};
    gather_constants(&out);
    for (slong i = 0; i < problem->nvars; i++)
        nh_text_printf(text, "%s%s", i ? ", " : "variables: ", problem->names[i]);
    nh_text_add(text, "\n");
    nh_status status = write_constants(&out, env);
    nh_text_add(text, "equations:\n");
    for (slong i = 0; i < problem->equation_count && status == NH_OK; i++) {
        nh_text_add(text, "  ");
        status = write_expr(&out, env, problem->equations[i], false);
        nh_text_add(text, "\n");
    }
    if (status == NH_OK)
        status = nh_write_points(text, env, problem, write_point_line, &out);
    nh_free(out.constants);
    nh_pointer_map_clear(&out.positions);
    return status;
}

nh_status nh_write_points(nh_text *text, nh_env *env, const nh_problem *problem,
                          nh_point_writer *write, void *context)
{
    nh_points *points = nh_points_open(problem);
    nh_status status = NH_OK;
    for (bool found = true; found && status == NH_OK;) {
        nh_point point;
        status = nh_points_next(points, env, &point, &found);
        if (found && point.error)
            status = nh_fail(env, NH_EINPUT, "%s", point.error);
        else if (found && !point.assumed)
            status = write(text, env, &point, context);
        if (status == NH_OK)
            status = nh_env_check(env);
        nh_point_clear(&point);
    }
    nh_points_close(points);
    return status;
}
