#include "point/roots.h"

#include "base/env.h"

enum { BLURRED_INTERVALS = 3, WEIGHT_WORDS = 2, GUARD_BITS = 32, EXPONENT_LIMIT = 1 << 30 };

/* (centre - 2, centre + 2) * 2^exponent */
typedef struct {
    fmpz_t centre;
    slong exponent;
} interval;

/* Of a treap. */
struct nh_root_node {
    slong index, count;
    uint64_t priority;
    struct nh_root_node *child[2];
    interval intervals[];
};

/* A pseudo-random number in [1, 2). */
static void draw_weight(arb_t weight, uint64_t *seed)
{
    fmpz_t bits;
    fmpz_init_set_ui(bits, 1);
    for (int k = 0; k < 2 * WEIGHT_WORDS; k++) {
        fmpz_mul_2exp(bits, bits, 32);
        fmpz_add_ui(bits, bits, (ulong)(nh_random(seed) >> 32));
    }
    arb_set_fmpz(weight, bits);
    arb_mul_2exp_si(weight, weight, -64L * WEIGHT_WORDS);
    fmpz_clear(bits);
}

static void write_interval(nh_text *key, acb_srcptr point, slong nvars, uint64_t seed, slong bits)
{
    arb_t form, weight;
    fmpz_t centre;
    arb_init(form);
    arb_init(weight);
    fmpz_init(centre);

    slong prec = bits + GUARD_BITS;
    for (slong i = 0; i < nvars; i++)
        prec = FLINT_MAX(prec, acb_bits(point + i) + GUARD_BITS);
    for (slong i = 0; i < nvars; i++) {
        draw_weight(weight, &seed);
        arb_addmul(form, weight, acb_realref(point + i), prec);
        draw_weight(weight, &seed);
        arb_addmul(form, weight, acb_imagref(point + i), prec);
    }

    slong exponent = -prec;
    if (!arb_is_exact(form))
        exponent = fmpz_get_si(MAG_EXPREF(arb_radref(form)));
    else if (!arb_is_zero(form))
        exponent += arf_abs_bound_lt_2exp_si(arb_midref(form));
    else
        exponent = 1 - EXPONENT_LIMIT;
    arb_mul_2exp_si(form, form, -exponent);
    arf_get_fmpz(centre, arb_midref(form), ARF_RND_NEAR);

    char *digits = fmpz_get_str(NULL, 16, centre);
    nh_text_printf(key, "%sp%ld", digits, exponent);
    flint_free(digits);
    arb_clear(form);
    arb_clear(weight);
    fmpz_clear(centre);
}

void nh_root_key_write(nh_text *key, acb_srcptr point, slong nvars, bool blurred, slong bits)
{
    for (uint64_t k = 0; k < (blurred ? BLURRED_INTERVALS : 1); k++) {
        nh_text_add(key, k > 0 ? ":" : "");
        write_interval(key, point, nvars, k, bits);
    }
}

/* Returns what follows the interval, or NULL. */
static const char *read_interval(interval *span, const char *key)
{
    const size_t sign = key[0] == '-';
    const size_t length = sign + strspn(key + sign, "0123456789abcdef");
    if (length == sign || key[length] != 'p')
        return NULL;
    char *end = NULL;
    span->exponent = strtol(key + length + 1, &end, 10);
    if (end == key + length + 1 || span->exponent <= -EXPONENT_LIMIT ||
        span->exponent >= EXPONENT_LIMIT)
        return NULL;

    char *digits = nh_copy_string(key);
    digits[length] = '\0';
    const bool read = fmpz_set_str(span->centre, digits, 16) == 0;
    nh_free(digits);
    return read ? end : NULL;
}

static void set_end(arf_t end, const interval *span, slong offset)
{
    arf_set_fmpz(end, span->centre);
    arf_add_si(end, end, offset, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_2exp_si(end, end, span->exponent);
}

static bool lies_below(const interval *a, const interval *b)
{
    arf_t top, bottom;
    arf_init(top);
    arf_init(bottom);
    set_end(top, a, 2);
    set_end(bottom, b, -2);
    const bool below = arf_cmp(top, bottom) <= 0;
    arf_clear(top);
    arf_clear(bottom);
    return below;
}

static int compare(const struct nh_root_node *a, const struct nh_root_node *b)
{
    if (a->count != b->count)
        return a->count < b->count ? -1 : 1;
    for (slong k = 0; k < a->count; k++) {
        if (lies_below(&a->intervals[k], &b->intervals[k]))
            return -1;
        if (lies_below(&b->intervals[k], &a->intervals[k]))
            return 1;
    }
    return 0;
}

/* The node that overlaps `node`, which is `node` itself once it is linked in. */
static struct nh_root_node *insert(struct nh_root_node **link, struct nh_root_node *node)
{
    struct nh_root_node *parent = *link;
    if (!parent)
        return *link = node;
    const int order = compare(parent, node), side = order < 0;
    if (order == 0)
        return parent;

    struct nh_root_node *found = insert(&parent->child[side], node);
    struct nh_root_node *child = parent->child[side];
    if (child->priority > parent->priority) {
        parent->child[side] = child->child[!side];
        child->child[!side] = parent;
        *link = child;
    }
    return found;
}

static void free_tree(struct nh_root_node *node)
{
    if (!node)
        return;
    free_tree(node->child[0]);
    free_tree(node->child[1]);
    for (slong k = 0; k < node->count; k++)
        fmpz_clear(node->intervals[k].centre);
    nh_free(node);
}

slong nh_root_set_add(nh_root_set *set, const char *key, slong index)
{
    const slong count = strchr(key, ':') ? BLURRED_INTERVALS : 1;
    struct nh_root_node *node = nh_alloc(1, sizeof *node + (size_t)count * sizeof(interval));
    for (; key && node->count < count; node->count++) {
        const char *end = read_interval(&node->intervals[node->count], key);
        key = end && *end == (node->count + 1 < count ? ':' : '\0') ? end + 1 : NULL;
    }
    if (!key) {
        free_tree(node);
        return -1;
    }
    uint64_t seed = (uint64_t)index + fmpz_fdiv_ui(node->intervals->centre, UWORD(4294967291));
    node->priority = nh_random(&seed);
    node->index = index;

    const struct nh_root_node *found = insert(&set->top, node);
    if (found != node)
        free_tree(node);
    return found->index;
}

void nh_root_set_clear(nh_root_set *set)
{
    free_tree(set->top);
    set->top = NULL;
}
