/* Finding the parts that are asked for: first what they depend on, then the sums, in waves. */
#include "base/assert.h"
#include "base/sort.h"
#include "dual/border.h"
#include "field/cost.h"

#define PASS_COST 500
#define MEMBER_COST 250
#define LINK_COST 5
/* Exact sums gain nothing from larger batches, which would only leave the cache. */
#define BATCH_TERMS WORD(16384)

/* Its sum has the first `lasting` of the node's own links, and some of the pass's. */
typedef struct {
    slong node, lasting, first_link, end_link;
    int32_t queued_before;
} member;

/* The multiples whose part in one degree is wanted. Those that first need lower parts start a pass
 * of their own; passes are stacked on the heap, since their depth is the degree. */
typedef struct {
    slong degree;
    bool trial;
    member *members;
    slong count, capacity, expanded;
    nh_link *links; /* from the parts just below the degree */
    slong link_count, link_capacity;
} pass;

static inline void enqueue(nh_border *border, pass *wanted, slong node)
{
    nh_mark *mark = &border->marks[node];
    if (mark->known >= wanted->degree || mark->queued_at == wanted->degree)
        return;
    NH_GROW(wanted->members, wanted->capacity, wanted->count + 1);
    wanted->members[wanted->count++] = (member){.node = node, .queued_before = mark->queued_at};
    mark->queued_at = (int32_t)wanted->degree;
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

static nh_link link_of(nh_border *border, const nh_part *part, slong position, slong variable)
{
    const slong standard = border->columns[part->degree].nodes[part->vector.index[position]];
    return (nh_link){nh_vec_value(border->field, &part->vector, position),
                     product_with(border, standard, variable)};
}

/* Takes in the parent's parts whose products lie below `degree`, and returns how many of the node's
 * links do. */
static slong link_lower_parts(nh_border *border, slong number, slong degree)
{
    /* A copy, since new nodes move the others. */
    nh_node node = border->nodes[number];
    const nh_part *parts = border->nodes[node.parent].parts;
    const slong part_count = border->nodes[node.parent].part_count;
    for (; node.linked < part_count && parts[node.linked].degree + 1 < degree; node.linked++) {
        for (slong i = 0; i < parts[node.linked].vector.length; i++) {
            const nh_link link = link_of(border, parts + node.linked, i, node.variable);
            if (border->nodes[link.node].kind == NH_NODE_STANDARD)
                continue;
            NH_GROW(node.links, node.link_capacity, node.link_count + 1);
            node.links[node.link_count++] = link;
        }
    }
    border->nodes[number] = node;
    slong count = node.link_count;
    while (count > 0 && border->marks[node.links[count - 1].node].degree >= degree)
        count--;
    return count;
}

static void expand_member(nh_border *border, pass *wanted, slong position)
{
    const slong number = wanted->members[position].node, first = wanted->link_count;
    const slong lasting = link_lower_parts(border, number, wanted->degree);
    const nh_link *links = border->nodes[number].links;
    for (slong k = 0; k < lasting; k++)
        enqueue(border, wanted, links[k].node);
    const slong variable = border->nodes[number].variable;
    const nh_part *top =
        nh_node_part(&border->nodes[border->nodes[number].parent], wanted->degree - 1);
    for (slong i = 0; top && i < top->vector.length; i++) {
        NH_GROW(wanted->links, wanted->link_capacity, wanted->link_count + 1);
        const nh_link link = wanted->links[wanted->link_count++] =
            link_of(border, top, i, variable);
        enqueue(border, wanted, link.node);
    }
    member *user = &wanted->members[position];
    user->lasting = lasting;
    user->first_link = first;
    user->end_link = wanted->link_count;
    nh_field_spend(border->field,
                   (double)(MEMBER_COST + LINK_COST * (lasting + 4 * (user->end_link - first))));
}

static int compare_nodes(const void *context, slong a, slong b)
{
    const nh_border *border = context;
    return nh_monomial_break_tie(nh_monomials_at(&border->monomials, border->nodes[a].monomial),
                                 nh_monomials_at(&border->monomials, border->nodes[b].monomial),
                                 border->order);
}

static void rank_candidates(nh_border *border, slong degree)
{
    const nh_columns *columns = nh_border_columns(border, degree);
    nh_sort(columns->nodes, columns->count, compare_nodes, border);
    for (slong j = 0; j < columns->count; j++)
        border->nodes[columns->nodes[j]].column = j;
}

/* A member whose wave is being found, and how many of its links have been read. */
typedef struct {
    slong position, read;
    int32_t wave;
} visit;

/* Reads on until a link leads to a member with no wave yet, and returns its position, or -1. */
static slong read_links(visit *at, const nh_border *border, const pass *wanted)
{
    const member *user = &wanted->members[at->position];
    const nh_link *lasting = border->nodes[user->node].links;
    for (const slong end = user->lasting + user->end_link - user->first_link; at->read < end;
         at->read++) {
        const slong node = at->read < user->lasting
                               ? lasting[at->read].node
                               : wanted->links[user->first_link + at->read - user->lasting].node;
        const nh_mark *used = &border->marks[node];
        if (used->queued_at != wanted->degree)
            continue;
        if (used->wave < 0)
            return -1 - used->wave;
        at->wave = FLINT_MAX(at->wave, used->wave + 1);
    }
    return -1;
}

/* A member uses only smaller monomials, and its wave is one past the latest of theirs. Until that
 * is known, its mark holds -1 less its position. */
static slong *assign_waves(nh_border *border, const pass *wanted)
{
    slong *waves = NH_NEW(slong, wanted->count);
    visit *stack = NH_NEW(visit, wanted->count);
    for (slong i = 0; i < wanted->count; i++)
        border->marks[wanted->members[i].node].wave = (int32_t)(-1 - i);
    for (slong i = wanted->count - 1; i >= 0; i--) {
        stack[0] = (visit){.position = i};
        for (slong depth = border->marks[wanted->members[i].node].wave<0; depth> 0;) {
            visit *top = stack + depth - 1;
            const slong next = read_links(top, border, wanted);
            if (next >= 0) {
                NH_ASSERT(depth < wanted->count);
                stack[depth++] = (visit){.position = next};
            } else {
                waves[top->position] = top->wave;
                border->marks[wanted->members[top->position].node].wave = top->wave;
                depth--;
            }
        }
    }
    nh_free(stack);
    return waves;
}

static void add_links(nh_sums *batch, nh_border *border, const pass *wanted, const nh_link *links,
                      slong count)
{
    NH_GROW(batch->terms, batch->term_capacity, batch->term_count + count);
    nh_term *term = batch->terms + batch->term_count;
    for (slong k = 0; k < count; k++) {
        nh_mark *mark = &border->marks[links[k].node];
        if (mark->pass != border->passes) {
            const nh_vec *part =
                nh_border_part(border, links[k].node, wanted->degree, wanted->trial);
            mark->part = part->length > 0 ? part : NULL;
            mark->pass = border->passes;
        }
        *term = (nh_term){links[k].scalar, mark->part, false};
        term += mark->part != NULL;
    }
    batch->term_count = term - batch->terms;
}

static void sum_wave(nh_border *border, const pass *wanted, const slong *positions, slong count,
                     nh_sums *batch)
{
    nh_vec *sums = NH_NEW(nh_vec, count);
    const slong most =
        nh_field_is_exact(border->field) ? BATCH_TERMS * border->field->env->threads : WORD_MAX;
    for (slong i = 0; i < count; i++) {
        const member *user = &wanted->members[positions[i]];
        add_links(batch, border, wanted, border->nodes[user->node].links, user->lasting);
        if (user->end_link > user->first_link)
            add_links(batch, border, wanted, wanted->links + user->first_link,
                      user->end_link - user->first_link);
        nh_sums_assign(batch, &sums[i]);
        if (batch->term_count > most || i == count - 1)
            nh_sums_run(batch, border->field, nh_border_columns(border, wanted->degree)->count);
    }
    for (slong i = 0; i < count; i++) {
        const slong node = wanted->members[positions[i]].node;
        if (wanted->trial) {
            border->nodes[node].trial = sums[i];
            border->tried[border->tried_count++] = node;
        } else {
            nh_border_add_part(border, node, wanted->degree, &sums[i]);
            border->marks[node].known = border->graded ? INT32_MAX : (int32_t)wanted->degree;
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
    nh_sums batch = {0};
    border->passes++;
    for (slong first = 0, end = 0; first < wanted->count; first = end) {
        while (end < wanted->count && waves[order[end]] == waves[order[first]])
            end++;
        sum_wave(border, wanted, order + first, end - first, &batch);
    }
    nh_sums_clear(&batch);
    nh_field_spend(border->field, PASS_COST);
    nh_free(order);
    nh_free(waves);
}

static void end_pass(nh_border *border, pass *done)
{
    for (slong i = 0; i < done->count; i++)
        border->marks[done->members[i].node].queued_at = done->members[i].queued_before;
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
