/* An expression is hashed by its value modulo a prime, at pseudo-random values of the variables. */
#include "batch/fingerprint.h"

#define PRIME UWORD(2305843009213693951) /* 2^61 - 1 */

/* The values of shared nodes, without which named subexpressions could cost exponential time. */
typedef struct {
    struct known {
        const nh_expr *expr;
        ulong value;
    } * slots;
    slong count, capacity; /* a power of two */
} memo;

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

static struct known *find(const memo *table, const nh_expr *expr)
{
    const uint64_t mask = (uint64_t)table->capacity - 1;
    uint64_t at = mix(0, (uintptr_t)expr) & mask;
    while (table->slots[at].expr && table->slots[at].expr != expr)
        at = (at + 1) & mask;
    return &table->slots[at];
}

static void remember(memo *table, const nh_expr *expr, ulong value)
{
    if (2 * ++table->count > table->capacity) {
        const memo old = *table;
        table->capacity = FLINT_MAX(16, 2 * old.capacity);
        table->slots = NH_NEW(struct known, table->capacity);
        for (slong i = 0; i < old.capacity; i++)
            if (old.slots[i].expr)
                *find(table, old.slots[i].expr) = old.slots[i];
        nh_free(old.slots);
    }
    *find(table, expr) = (struct known){expr, value};
}

static ulong multiply(ulong a, ulong b)
{
    return n_mulmod2(a, b, PRIME);
}

static ulong invert(ulong a)
{
    return a > 1 ? n_invmod(a, PRIME) : a;
}

static ulong value_of(memo *table, const nh_expr *expr);

static ulong compute(memo *table, const nh_expr *expr)
{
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

static ulong value_of(memo *table, const nh_expr *expr)
{
    if (expr->references < 2 || expr->count == 0)
        return compute(table, expr);
    if (table->count > 0 && find(table, expr)->expr)
        return find(table, expr)->value;
    const ulong value = compute(table, expr);
    remember(table, expr, value);
    return value;
}

static uint64_t hash_list(uint64_t hash, nh_expr *const *exprs, slong count)
{
    memo table = {0};
    for (slong i = 0; i < count; i++)
        hash = mix(hash, value_of(&table, exprs[i]));
    nh_free(table.slots);
    return mix(hash, (uint64_t)count);
}

uint64_t nh_hash_system(const nh_problem *problem)
{
    uint64_t hash = 0;
    for (slong i = 0; i < problem->nvars; i++)
        hash = nh_hash_string(hash, problem->names[i]);
    return hash_list(hash, problem->equations, problem->equation_count);
}

uint64_t nh_hash_point(uint64_t hash, const nh_point *point)
{
    return hash_list(hash, point->coordinates, point->coordinates ? point->nvars : 0);
}
