/* The table of nodes. */
#include "dual/border.h"

#include "base/assert.h"
#include "field/cost.h"
#include "monomial/ideal.h"

#define NODE_COST 400

void nh_border_init(nh_border *border, nh_field *field, nh_order order, bool graded)
{
    *border = (nh_border){.field = field,
                          .order = order,
                          .graded = graded,
                          .corners = {.nvars = order.nvars},
                          .monomials = {.nvars = order.nvars},
                          .scratch = NH_NEW(nh_exp, order.nvars)};
}

static void clear_parts(const nh_field *field, nh_node *node)
{
    for (slong i = 0; i < node->part_count; i++)
        nh_vec_clear(field, &node->parts[i].vector);
    node->part_count = 0;
}

void nh_border_clear(nh_border *border)
{
    nh_border_forget_trials(border);
    for (slong i = 0; i < border->node_count; i++) {
        clear_parts(border->field, &border->nodes[i]);
        nh_free(border->nodes[i].parts);
        nh_free(border->nodes[i].products);
        nh_free(border->nodes[i].links);
    }
    for (slong degree = 0; degree < border->degree_capacity; degree++)
        nh_free(border->columns[degree].nodes);
    nh_free(border->columns);
    nh_free(border->nodes);
    nh_free(border->marks);
    nh_free(border->node_of);
    nh_free(border->scratch);
    nh_monomials_clear(&border->corners);
    nh_monomials_clear(&border->monomials);
}

const nh_columns *nh_border_columns(nh_border *border, slong degree)
{
    NH_GROW(border->columns, border->degree_capacity, degree + 1);
    return &border->columns[degree];
}

/* The last variable x with m / x in the initial ideal, or -1. The last is the likeliest to keep
 * x times a standard monomial standard. */
static slong last_route(const nh_monomials *corners, const nh_exp *m)
{
    slong last = -1;
    for (slong k = 0; k < corners->count; k++) {
        const nh_exp *corner = nh_monomials_at(corners, k);
        if (!nh_monomials_divides(corners, k, m))
            continue;
        for (slong i = corners->nvars - 1; i > last; i--)
            if (corner[i] < m[i])
                last = i;
    }
    return last;
}

static slong add_node(nh_border *border, slong monomial, slong variable)
{
    const slong degree = nh_monomials_degree(&border->monomials, monomial);
    NH_GROW(border->nodes, border->node_capacity, border->node_count + 1);
    nh_node *node = &border->nodes[border->node_count];
    *node = (nh_node){.kind = variable < 0 ? NH_NODE_STANDARD : NH_NODE_MULTIPLE,
                      .monomial = monomial,
                      .degree = degree,
                      .variable = variable,
                      .parent = -1};
    NH_GROW(border->marks, border->mark_capacity, border->node_count + 1);
    border->marks[border->node_count] =
        (nh_mark){.degree = (int32_t)degree,
                  .known = variable < 0 ? INT32_MAX : (int32_t)degree - 1,
                  .queued_at = -1};
    if (node->kind == NH_NODE_STANDARD) {
        (void)nh_border_columns(border, degree);
        nh_columns *columns = &border->columns[degree];
        NH_GROW(columns->nodes, columns->capacity, columns->count + 1);
        node->column = columns->count;
        columns->nodes[columns->count++] = border->node_count;
    }
    nh_field_spend(border->field,
                   (double)(NODE_COST + 3 * border->corners.count + 8 * border->order.nvars));
    return border->node_count++;
}

slong nh_border_node(nh_border *border, const nh_exp *m)
{
    const slong known = border->monomials.count;
    const slong monomial = nh_monomials_add(&border->monomials, m);
    if (monomial == known) {
        NH_GROW(border->node_of, border->node_of_capacity, known + 1);
        border->node_of[monomial] = add_node(border, monomial, last_route(&border->corners, m));
    }
    return border->node_of[monomial];
}

slong nh_border_detour(nh_border *border, slong node, slong variable)
{
    NH_ASSERT(border->nodes[node].kind == NH_NODE_MULTIPLE);
    return add_node(border, border->nodes[node].monomial, variable);
}

void nh_border_add_corner(nh_border *border, slong node)
{
    nh_node *corner = &border->nodes[node];
    NH_ASSERT(corner->kind == NH_NODE_STANDARD);
    NH_ASSERT(nh_ideal_divisor(&border->corners,
                               nh_monomials_at(&border->monomials, corner->monomial)) < 0);
    corner->kind = NH_NODE_CORNER;
    clear_parts(border->field, corner);
    nh_monomials_add(&border->corners, nh_monomials_at(&border->monomials, corner->monomial));
}

void nh_border_add_part(nh_border *border, slong node, slong degree, nh_vec *vector)
{
    nh_node *owner = &border->nodes[node];
    if (vector->length == 0) {
        nh_vec_clear(border->field, vector);
        return;
    }
    NH_ASSERT(border->graded ? degree == owner->degree : degree >= owner->degree);
    NH_ASSERT(owner->part_count == 0 || owner->parts[owner->part_count - 1].degree < degree);
    NH_ASSERT(vector->index[vector->length - 1] < border->columns[degree].count);
    NH_GROW(owner->parts, owner->part_capacity, owner->part_count + 1);
    owner->parts[owner->part_count++] = (nh_part){degree, *vector};
    *vector = (nh_vec){0};
}

void nh_border_forget_trials(nh_border *border)
{
    for (slong i = 0; i < border->tried_count; i++)
        nh_vec_clear(border->field, &border->nodes[border->tried[i]].trial);
    nh_free(border->tried);
    border->tried = NULL;
    border->tried_count = 0;
}

const nh_part *nh_node_part(const nh_node *node, slong degree)
{
    if (node->part_count == 0)
        return NULL;
    /* No two parts share a degree, so the first guess is at or below it, and mostly right. */
    const slong last = node->part_count - 1;
    slong i = FLINT_MAX(last - FLINT_MAX(node->parts[last].degree - degree, 0), 0);
    while (i < last && node->parts[i].degree < degree)
        i++;
    return node->parts[i].degree == degree ? &node->parts[i] : NULL;
}

const nh_vec *nh_border_part(nh_border *border, slong node, slong degree, bool trial)
{
    static const nh_vec zero = {0};
    nh_node *owner = &border->nodes[node];
    if (owner->kind == NH_NODE_STANDARD) {
        if (owner->degree == degree && owner->part_count == 0) {
            nh_vec unit = {0};
            nh_scalar_set_si(border->field, nh_vec_push(border->field, &unit, owner->column), 1);
            nh_border_add_part(border, node, degree, &unit);
        }
    } else if (trial) {
        return &owner->trial;
    }
    const nh_part *part = nh_node_part(owner, degree);
    return part ? &part->vector : &zero;
}
