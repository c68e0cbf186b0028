#include "analysis/roots.h"

#include "base/env.h"

enum {
    WEIGHT_WORDS = 2,
    GUARD_BITS = 32,
    EXPONENT_LIMIT = 1 << 30,
    EXACT_BITS = 256 /* of a key for a point that has no error at all */
};

/* The interval (centre - 2, centre + 2) * 2^exponent, in a treap. */
struct nh_root_node {
    fmpz_t centre;
    slong exponent, index;
    uint64_t priority;
    struct nh_root_node *child[2];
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

void nh_root_key_write(nh_text *key, acb_srcptr point, slong nvars)
{
    arb_t form, weight;
    fmpz_t centre;
    arb_init(form);
    arb_init(weight);
    fmpz_init(centre);

    slong prec = EXACT_BITS;
    for (slong i = 0; i < nvars; i++)
        prec = FLINT_MAX(prec, acb_bits(point + i) + GUARD_BITS);
    uint64_t seed = 0;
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

static bool read_key(struct nh_root_node *node, const char *key)
{
    const size_t sign = key[0] == '-';
    const size_t length = sign + strspn(key + sign, "0123456789abcdef");
    if (length == sign || key[length] != 'p')
        return false;
    char *end = NULL;
    node->exponent = strtol(key + length + 1, &end, 10);
    if (end == key + length + 1 || *end || node->exponent <= -EXPONENT_LIMIT ||
        node->exponent >= EXPONENT_LIMIT)
        return false;

    char *digits = nh_copy_string(key);
    digits[length] = '\0';
    const bool read = fmpz_set_str(node->centre, digits, 16) == 0;
    nh_free(digits);
    return read;
}

static void set_end(arf_t end, const struct nh_root_node *node, slong offset)
{
    arf_set_fmpz(end, node->centre);
    arf_add_si(end, end, offset, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_2exp_si(end, end, node->exponent);
}

static bool lies_below(const struct nh_root_node *a, const struct nh_root_node *b)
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

/* The node that overlaps `node`, which is `node` itself once it is linked in. */
static struct nh_root_node *insert(struct nh_root_node **link, struct nh_root_node *node)
{
    struct nh_root_node *parent = *link;
    if (!parent)
        return *link = node;
    const int side = lies_below(parent, node);
    if (!side && !lies_below(node, parent))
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
    fmpz_clear(node->centre);
    nh_free(node);
}

slong nh_root_set_add(nh_root_set *set, const char *key, slong index)
{
    struct nh_root_node *node = NH_NEW(struct nh_root_node, 1);
    fmpz_init(node->centre);
    if (!read_key(node, key)) {
        free_tree(node);
        return -1;
    }
    uint64_t seed = (uint64_t)index + fmpz_fdiv_ui(node->centre, UWORD(4294967291));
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
