/* An expression is hashed by its value modulo a prime, at pseudo-random values of the variables. */
#include "batch/fingerprint.h"

#include "base/pointer_map.h"

#define PRIME UWORD(2305843009213693951) /* 2^61 - 1 */

typedef struct {
    nh_pointer_map known;
    const ulong *variables; /* NULL for the values that are hashed */
} evaluation;

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = nh_random(&hash) ^ word;
    return nh_random(&hash);
}

uint64_t nh_hash_string(uint64_t hash, const char *string)
{
    for (; *string; string++)
        hash = mix(hash, (unsigned char)*string);
    return mix(hash, 0);
}

static ulong multiply(ulong a, ulong b)
{
    return n_mulmod2(a, b, PRIME);
}

static ulong invert(ulong a)
{
    return a > 1 ? n_invmod(a, PRIME) : a;
}

static ulong value_of(evaluation *table, const nh_expr *expr);
static uint64_t hash_list(uint64_t hash, nh_expr *const *exprs, slong count);

static ulong compute(evaluation *table, const nh_expr *expr)
{
    if (table->variables && expr->kind == NH_EXPR_VARIABLE)
        return table->variables[expr->variable];
    if (table->variables && expr->kind == NH_EXPR_ROOT)
        return hash_list(0, expr->arguments, expr->count) % PRIME;
    ulong value = expr->kind == NH_EXPR_PRODUCT;
    switch (expr->kind) {
    case NH_EXPR_NUMBER:
    case NH_EXPR_DECIMAL:
        return multiply(fmpz_fdiv_ui(fmpq_numref(expr->value), PRIME),
                        invert(fmpz_fdiv_ui(fmpq_denref(expr->value), PRIME)));
    case NH_EXPR_SUM:
        for (slong i = 0; i < expr->count; i++)
            value = n_addmod(value, value_of(table, expr->arguments[i]), PRIME);
        return value;
    case NH_EXPR_PRODUCT:
        for (slong i = 0; i < expr->count; i++)
            value = multiply(value, value_of(table, expr->arguments[i]));
        return value;
    case NH_EXPR_NEGATE:
        return n_negmod(value_of(table, expr->arguments[0]), PRIME);
    case NH_EXPR_INVERT:
        return invert(value_of(table, expr->arguments[0]));
    case NH_EXPR_POWER:
        value = value_of(table, expr->arguments[1]);
        return n_powmod2(value_of(table, expr->arguments[0]), (slong)value, PRIME);
    default:
        value = mix(expr->kind, expr->kind == NH_EXPR_VARIABLE ? (uint64_t)expr->variable : 0);
        for (slong i = 0; i < expr->count; i++)
            value = mix(value, value_of(table, expr->arguments[i]));
        return value % PRIME;
    }
}

/* Shared nodes are remembered, or named subexpressions could cost exponential time. */
static ulong value_of(evaluation *table, const nh_expr *expr)
{
    if (expr->references < 2 || expr->count == 0)
        return compute(table, expr);
    const slong known = nh_pointer_map_find(&table->known, expr);
    if (known >= 0)
        return (ulong)known;
    const ulong value = compute(table, expr);
    nh_pointer_map_add(&table->known, expr, (slong)value);
    return value;
}

static uint64_t hash_list(uint64_t hash, nh_expr *const *exprs, slong count)
{
    evaluation table = {0};
    for (slong i = 0; i < count; i++)
        hash = mix(hash, value_of(&table, exprs[i]));
    nh_pointer_map_clear(&table.known);
    return mix(hash, (uint64_t)count);
}

uint64_t nh_hash_system(const nh_problem *problem)
{
    uint64_t hash = 0;
    for (slong i = 0; i < problem->nvars; i++)
        hash = nh_hash_string(hash, problem->names[i]);
    return hash_list(hash, problem->equations, problem->equation_count);
}

/* f(c*x) / f(x) is the same at two points x, which differ in the other variables too. */
bool nh_seems_homogeneous(const nh_expr *expr, const bool *scaled, slong nvars)
{
    uint64_t seed = 1;
    const ulong factor = nh_random(&seed) % PRIME;
    ulong values[4], *point = NH_NEW(ulong, nvars);
    for (int k = 0; k < 4; k++) {
        for (slong i = 0; i < nvars; i++)
            point[i] =
                k % 2 == 0 ? nh_random(&seed) % PRIME : multiply(point[i], scaled[i] ? factor : 1);
        evaluation table = {.variables = point};
        values[k] = value_of(&table, expr);
        nh_pointer_map_clear(&table.known);
    }
    nh_free(point);
    return multiply(values[1], values[2]) == multiply(values[3], values[0]);
}

uint64_t nh_hash_point(uint64_t hash, const nh_point *point)
{
    return hash_list(hash, point->coordinates, point->coordinates ? point->nvars : 0);
}
