/* The native file. Expressions keep their form, since how a decimal is written says how good it is.
 */
#include "write/native.h"
#include "base/pointer_map.h"
#include "expr/binary_float.h"
#include "germ/model.h"
#include "read/read.h"
#include "read/reading.h"

enum { MOST_BYTES = 1 << 26 }; /* of one expression: definitions can double it at each step */

typedef enum { IN_SUM, IN_PRODUCT, IN_POWER, ATOM } binding;

typedef struct {
    nh_text *text;
    slong limit;
    const nh_problem *problem; /* NULL for a point that stands alone */
    nh_symbol **constants;
    slong constant_count;
    nh_pointer_map positions; /* of their values among them */
    bool in_root;
} writer;

/* A constant is deeper than those that it uses. */
static int by_depth(const void *left, const void *right)
{
    const nh_symbol *a = *(nh_symbol *const *)left, *b = *(nh_symbol *const *)right;
    return a->value->depth != b->value->depth ? a->value->depth - b->value->depth
                                              : strcmp(a->name, b->name);
}

static const char *constant_name(const writer *out, const nh_expr *expr)
{
    const slong position = out->in_root ? -1 : nh_pointer_map_find(&out->positions, expr);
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

static void write_float(nh_text *text, const nh_expr *expr)
{
    mpfr_t value;
    mpfr_init2(value, expr->bits);
    fmpq_get_mpfr(value, expr->value, MPFR_RNDN);
    nh_write_binary_float(text, value);
    mpfr_clear(value);
}

static void write_decimal(nh_text *text, const nh_expr *expr)
{
    fmpz_t scaled;
    fmpz_init_set_ui(scaled, 10);
    fmpz_pow_ui(scaled, scaled, (ulong)FLINT_ABS(expr->last_place));
    if (expr->last_place > 0) {
        fmpz_divexact(scaled, fmpq_numref(expr->value), scaled);
    } else {
        fmpz_mul(scaled, scaled, fmpq_numref(expr->value));
        fmpz_divexact(scaled, scaled, fmpq_denref(expr->value));
    }
    nh_text_add(text, fmpz_sgn(scaled) < 0 ? "-" : "");
    fmpz_abs(scaled, scaled);
    nh_text digits = {0};
    nh_text_add_fmpz(&digits, scaled);
    const slong whole = digits.length + expr->last_place;
    if (expr->last_place <= 0 && whole > 0)
        nh_text_printf(text, "%.*s.%s", (int)whole, digits.data, digits.data + whole);
    else if (expr->last_place <= 0 && whole > -5)
        nh_text_printf(text, "0.%.*s%s", (int)-whole, "0000", digits.data);
    else
        nh_text_printf(text, "%c.%se%ld", digits.data[0], digits.data + 1, whole - 1);
    nh_text_clear(&digits);
    fmpz_clear(scaled);
}

static binding binding_of(const writer *out, const nh_expr *expr)
{
    if (constant_name(out, expr))
        return ATOM;
    switch (expr->kind) {
    case NH_EXPR_NUMBER:
    case NH_EXPR_DECIMAL:
        if (fmpq_sgn(expr->value) < 0)
            return IN_SUM;
        return expr->kind == NH_EXPR_NUMBER && !fmpz_is_one(fmpq_denref(expr->value)) ? IN_PRODUCT
                                                                                      : ATOM;
    case NH_EXPR_PRODUCT:
        return expr->count == 1 ? binding_of(out, expr->arguments[0]) : IN_PRODUCT;
    case NH_EXPR_INVERT:
        return IN_PRODUCT;
    case NH_EXPR_SUM:
    case NH_EXPR_NEGATE:
        return IN_SUM;
    case NH_EXPR_POWER:
        return IN_POWER;
    default:
        return ATOM;
    }
}

static void write_form(writer *out, const nh_expr *expr);

static void write_within(writer *out, const nh_expr *expr, binding least)
{
    const char *name = constant_name(out, expr);
    const bool bracket = binding_of(out, expr) < least;
    nh_text_add(out->text, bracket ? "(" : "");
    if (name)
        nh_text_add(out->text, name);
    else if (out->text->length <= out->limit)
        write_form(out, expr);
    nh_text_add(out->text, bracket ? ")" : "");
}

static void write_sum(writer *out, const nh_expr *sum)
{
    for (slong i = 0; i < sum->count && out->text->length <= out->limit; i++) {
        const nh_expr *term = sum->arguments[i];
        const bool minus = i > 0 && term->kind == NH_EXPR_NEGATE && !constant_name(out, term);
        nh_text_add(out->text, i == 0 ? "" : minus ? " - " : " + ");
        const slong start = out->text->length;
        write_within(out, minus ? term->arguments[0] : term, minus ? IN_PRODUCT : IN_SUM);
        if (i > 0 && !minus && out->text->data[start] == '-') { /* " + -x" becomes " - x" */
            char *sign = out->text->data + start;
            sign[-2] = '-';
            memmove(sign, sign + 1, (size_t)(out->text->length-- - start));
        }
    }
}

static void write_product(writer *out, const nh_expr *product)
{
    for (slong i = 0; i < product->count && out->text->length <= out->limit; i++) {
        const nh_expr *factor = product->arguments[i];
        const bool divisor = i > 0 && factor->kind == NH_EXPR_INVERT && !constant_name(out, factor);
        const bool signed_number = i == 0 && (factor->count == 0 || factor->kind == NH_EXPR_NEGATE);
        nh_text_add(out->text, i == 0 ? "" : divisor ? "/" : "*");
        if (divisor)
            write_within(out, factor->arguments[0], IN_POWER);
        else
            write_within(out, factor, product->count == 1 || signed_number ? IN_SUM : IN_PRODUCT);
    }
}

static void write_call(writer *out, const char *name, const nh_expr *call)
{
    const bool in_root = out->in_root;
    nh_text_printf(out->text, "%s(", name);
    for (slong i = 0; i < call->count; i++) {
        nh_text_add(out->text, i ? ", " : "");
        out->in_root = in_root || (call->kind == NH_EXPR_ROOT && i == 0);
        write_within(out, call->arguments[i], IN_SUM);
    }
    out->in_root = in_root;
    nh_text_add(out->text, ")");
}

static void write_form(writer *out, const nh_expr *expr)
{
    static const char *const functions[] = {
        [NH_EXPR_SQRT] = "sqrt", [NH_EXPR_EXP] = "exp", [NH_EXPR_LOG] = "log",
        [NH_EXPR_SIN] = "sin",   [NH_EXPR_COS] = "cos", [NH_EXPR_ROOT] = "root"};
    switch (expr->kind) {
    case NH_EXPR_NUMBER:
        nh_text_add_fmpq(out->text, expr->value);
        break;
    case NH_EXPR_DECIMAL:
        (expr->bits > 0 ? write_float : write_decimal)(out->text, expr);
        break;
    case NH_EXPR_VARIABLE:
        nh_text_add(out->text, out->in_root ? "t" : out->problem->names[expr->variable]);
        break;
    case NH_EXPR_IMAGINARY:
        nh_text_add(out->text, is_taken(out, "I") ? "sqrt(-1)" : "I");
        break;
    case NH_EXPR_PI:
        nh_text_add(out->text, is_taken(out, "pi") ? "%pi" : "pi");
        break;
    case NH_EXPR_SUM:
        write_sum(out, expr);
        break;
    case NH_EXPR_PRODUCT:
        write_product(out, expr);
        break;
    case NH_EXPR_NEGATE:
    case NH_EXPR_INVERT:
        nh_text_add(out->text, expr->kind == NH_EXPR_NEGATE ? "-" : "1/");
        write_within(out, expr->arguments[0], expr->kind == NH_EXPR_NEGATE ? IN_PRODUCT : IN_POWER);
        break;
    case NH_EXPR_POWER:
        write_within(out, expr->arguments[0], ATOM);
        nh_text_add(out->text, "^");
        write_within(out, expr->arguments[1], ATOM);
        break;
    default:
        write_call(out, functions[expr->kind], expr);
    }
}

static nh_status write_expr(writer *out, nh_env *env, const nh_expr *expr, bool defining)
{
    out->limit = out->text->length + MOST_BYTES;
    if (defining)
        write_form(out, expr);
    else
        write_within(out, expr, IN_SUM);
    if (out->text->length > out->limit)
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
