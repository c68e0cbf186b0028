/* Finding the parts that are asked for: first what they depend on, then the sums, in waves. */
#include "base/assert.h"
#include "base/sort.h"
#include "dual/border.h"

typedef struct {
    const void *scalar;
    slong node;
} dependency;

typedef struct {
    slong node, first_link, end_link;
    slong queued_before;
} member;

/* The multiples whose part in one degree is wanted. Those that first need lower parts start a pass
 * of their own; passes are stacked on the heap, since their depth is the degree. */
typedef struct {
    slong degree;
    bool trial;
    member *members;
    slong count, capacity, expanded;
    dependency *links;
    slong link_count, link_capacity;
} pass;

static void enqueue(nh_border *border, pass *wanted, slong number)
{
    nh_node *node = &border->nodes[number];
    if (node->kind != NH_NODE_MULTIPLE || node->known >= wanted->degree ||
        node->queued_at == wanted->degree)
        return;
    NH_GROW(wanted->members, wanted->capacity, wanted->count + 1);
    wanted->members[wanted->count++] = (member){.node = number, .queued_before = node->queued_at};
    node->queued_at = wanted->degree;
}

static slong neighbour(nh_border *border, slong node, slong variable, nh_exp step)
{
    memcpy(border->scratch, nh_monomials_at(&border->monomials, border->nodes[node].monomial),
           (size_t)border->order.nvars * sizeof *border->scratch);
    border->scratch[variable] += step;
    NH_ASSERT(border->scratch[variable] >= 0);
    return nh_border_node(border, border->scratch);
}

static slong product_with(nh_border *border, slong standard, slong variable)
{
    if (!border->nodes[standard].products)
        border->nodes[standard].products = NH_NEW(slong, border->order.nvars);
    slong *products = border->nodes[standard].products;
    if (!products[variable])
        products[variable] = neighbour(border, standard, variable, 1) + 1;
    return products[variable] - 1;
}

/* The pass one degree lower that the members not yet expanded wait for; often empty. */
static pass prerequisites(nh_border *border, const pass *wanted)
{
    pass lower = {.degree = wanted->degree - 1};
    for (slong i = wanted->expanded; i < wanted->count; i++) {
        const slong node = wanted->members[i].node;
        if (border->nodes[node].parent < 0) {
            const slong parent = neighbour(border, node, border->nodes[node].variable, -1);
            border->nodes[node].parent = parent;
        }
        enqueue(border, &lower, border->nodes[node].parent);
        if (!wanted->trial)
            enqueue(border, &lower, node);
    }
    return lower;
}

static void expand_member(nh_border *border, pass *wanted, slong position)
{
    const nh_node node = border->nodes[wanted->members[position].node];
    const nh_node parent = border->nodes[node.parent];
    wanted->members[position].first_link = wanted->link_count;
    for (slong k = 0; k < parent.part_count && parent.parts[k].degree < wanted->degree; k++) {
        const nh_part part = parent.parts[k];
        for (slong i = 0; i < part.vector.length; i++) {
            const slong standard = border->columns[part.degree].nodes[part.vector.index[i]];
            NH_ASSERT(border->nodes[standard].kind == NH_NODE_STANDARD);
            const slong product = product_with(border, standard, node.variable);
            if (border->nodes[product].kind == NH_NODE_STANDARD && part.degree + 1 < wanted->degree)
                continue;
            NH_GROW(wanted->links, wanted->link_capacity, wanted->link_count + 1);
            wanted->links[wanted->link_count++] =
                (dependency){nh_vec_value(border->field, &part.vector, i), product};
            enqueue(border, wanted, product);
        }
    }
    wanted->members[position].end_link = wanted->link_count;
    border->field->work += 20 + wanted->link_count - wanted->members[position].first_link;
}

typedef struct {
    const nh_border *border;
    const member *members; /* or NULL, for the nodes themselves */
} ranking;

static int compare_nodes(const void *context, slong a, slong b)
{
    const ranking *of = context;
    const nh_border *border = of->border;
    const nh_node *first = &border->nodes[of->members ? of->members[a].node : a];
    const nh_node *second = &border->nodes[of->members ? of->members[b].node : b];
    if (first->degree != second->degree)
        return first->degree < second->degree ? -1 : 1;
    return nh_monomial_break_tie(nh_monomials_at(&border->monomials, first->monomial),
                                 nh_monomials_at(&border->monomials, second->monomial),
                                 border->order);
}

static void rank_candidates(nh_border *border, slong degree)
{
    const nh_columns *columns = nh_border_columns(border, degree);
    nh_sort(columns->nodes, columns->count, compare_nodes, &(ranking){border, NULL});
    for (slong j = 0; j < columns->count; j++)
        border->nodes[columns->nodes[j]].column = j;
}

/* A member uses only smaller monomials, and its wave is one past the latest of theirs. */
static slong *assign_waves(nh_border *border, const pass *wanted)
{
    slong *order = nh_range(wanted->count), *waves = NH_NEW(slong, wanted->count);
    nh_sort(order, wanted->count, compare_nodes, &(ranking){border, wanted->members});
    for (slong i = wanted->count - 1; i >= 0; i--) {
        const member *user = &wanted->members[order[i]];
        slong wave = 0;
        for (slong k = user->first_link; k < user->end_link; k++) {
            const nh_node *used = &border->nodes[wanted->links[k].node];
            if (used->queued_at == wanted->degree)
                wave = FLINT_MAX(wave, used->wave + 1);
        }
        waves[order[i]] = border->nodes[user->node].wave = wave;
    }
    nh_free(order);
    return waves;
}

static void sum_wave(nh_border *border, const pass *wanted, const slong *positions, slong count)
{
    nh_vec *sums = NH_NEW(nh_vec, count);
    nh_sums batch = {0};
    for (slong i = 0; i < count; i++) {
        const member *user = &wanted->members[positions[i]];
        for (slong k = user->first_link; k < user->end_link; k++)
            nh_sums_add(
                &batch, wanted->links[k].scalar,
                nh_border_part(border, wanted->links[k].node, wanted->degree, wanted->trial),
                false);
        nh_sums_assign(&batch, &sums[i]);
    }
    nh_sums_run(&batch, border->field, nh_border_columns(border, wanted->degree)->count);
    nh_sums_clear(&batch);
    for (slong i = 0; i < count; i++) {
        const slong node = wanted->members[positions[i]].node;
        if (wanted->trial) {
            border->nodes[node].trial = sums[i];
            border->tried[border->tried_count++] = node;
        } else {
            nh_border_add_part(border, node, wanted->degree, &sums[i]);
            border->nodes[node].known = border->graded ? WORD_MAX : wanted->degree;
        }
    }
    nh_free(sums);
}

static void sum_members(nh_border *border, const pass *wanted)
{
    if (wanted->trial) {
        NH_ASSERT(!border->tried);
        rank_candidates(border, wanted->degree);
        border->tried = NH_NEW(slong, wanted->count);
    }
    slong *waves = assign_waves(border, wanted), *order = nh_range(wanted->count);
    nh_sort_by_key(order, wanted->count, waves);
    for (slong first = 0, end = 0; first < wanted->count; first = end) {
        while (end < wanted->count && waves[order[end]] == waves[order[first]])
            end++;
        sum_wave(border, wanted, order + first, end - first);
    }
    nh_free(order);
    nh_free(waves);
}

static void end_pass(nh_border *border, pass *done)
{
    for (slong i = 0; i < done->count; i++)
        border->nodes[done->members[i].node].queued_at = done->members[i].queued_before;
    nh_free(done->members);
    nh_free(done->links);
}

static void search(nh_border *border, const slong *nodes, slong count, slong degree, bool trial)
{
    pass *stack = NULL;
    slong depth = 1, capacity = 0;
    NH_GROW(stack, capacity, depth);
    stack[0] = (pass){.degree = degree, .trial = trial};
    for (slong i = 0; i < count; i++)
        enqueue(border, stack, nodes[i]);

    while (depth > 0) {
        pass *top = &stack[depth - 1];
        const bool sound = nh_field_status(border->field) == NH_OK;
        if (!sound || top->expanded == top->count) {
            if (sound)
                sum_members(border, top);
            end_pass(border, top);
            depth--;
            continue;
        }
        const pass lower = prerequisites(border, top);
        if (lower.count > 0) {
            NH_GROW(stack, capacity, depth + 1);
            stack[depth++] = lower;
            continue;
        }
        for (const slong end = top->count; top->expanded < end; top->expanded++) {
            if (top->expanded % 64 == 63 && nh_field_status(border->field) != NH_OK)
                break;
            expand_member(border, top, top->expanded);
        }
    }
    nh_free(stack);
}

void nh_border_reduce(nh_border *border, const slong *nodes, slong count, slong degree)
{
    search(border, nodes, count, degree, false);
}

void nh_border_try(nh_border *border, const slong *nodes, slong count, slong degree)
{
    search(border, nodes, count, degree, true);
}
