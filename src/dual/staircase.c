/* The unknowns of each degree are a new functional's values on the corners and on the candidates.
 * A corner's column never changes after its own degree, so the elimination of the old corners is
 * kept, as an LU factorisation, and only applied to the new columns. */
#include "dual/staircase.h"

#include "base/assert.h"
#include "base/sort.h"
#include "dual/relations.h"
#include "field/cost.h"
#include "field/echelon.h"

typedef struct {
    slong node, row;
    nh_vec inverse; /* of the pivot: a single entry */
} pivot;

struct nh_staircase {
    nh_border border;
    nh_relations relations;
    slong degree;
    /* One pivot for each corner, and its row's entries at later corners. A graded run keeps those
     * of the current degree only, since no row spans two. */
    pivot *pivots;
    nh_vec *later;
    slong pivot_count, pivot_capacity, later_capacity;
    nh_vec *multipliers; /* for each relation: how much of each pivot's row it loses */
    slong multiplier_capacity;
};

nh_staircase *nh_staircase_new(const nh_system *system, nh_order order)
{
    nh_staircase *staircase = NH_NEW(nh_staircase, 1);
    nh_border_init(&staircase->border, system->ring.field, order, nh_system_is_homogeneous(system));
    nh_relations_init(&staircase->relations, system);
    return staircase;
}

static void forget_pivots(nh_staircase *staircase)
{
    const nh_field *field = staircase->border.field;
    for (slong k = 0; k < staircase->pivot_count; k++) {
        nh_vec_clear(field, &staircase->pivots[k].inverse);
        nh_vec_clear(field, &staircase->later[k]);
    }
    staircase->pivot_count = 0;
    for (slong r = 0; r < staircase->multiplier_capacity; r++)
        nh_vec_clear(field, &staircase->multipliers[r]);
}

void nh_staircase_free(nh_staircase *staircase)
{
    if (!staircase)
        return;
    forget_pivots(staircase);
    nh_free(staircase->pivots);
    nh_free(staircase->later);
    nh_free(staircase->multipliers);
    nh_relations_clear(&staircase->relations);
    nh_border_clear(&staircase->border);
    nh_free(staircase);
}

/* Returns the old pivots' unit rows in the new columns, and leaves in `rows` what remains. */
static nh_vec *remove_old_corners(nh_staircase *staircase, nh_vec *rows, slong width)
{
    nh_field *field = staircase->border.field;
    nh_vec *units = NH_NEW(nh_vec, staircase->pivot_count);
    bool *used = NH_NEW(bool, staircase->relations.count);
    nh_sums batch = {0};
    for (slong k = 0; k < staircase->pivot_count; k++) {
        const slong r = staircase->pivots[k].row;
        nh_sums_add(&batch, NULL, &rows[r], false);
        nh_sums_add_product(&batch, field, &staircase->multipliers[r], units, true);
        nh_sums_assign(&batch, &rows[r]);
        nh_sums_run(&batch, field, width);
        nh_combine(field, &units[k],
                   &(nh_term){staircase->pivots[k].inverse.values, &rows[r], false}, 1, width);
        NH_ASSERT(!used[r]); /* a relation gives one corner at most */
        nh_vec_clear(field, &rows[r]);
        used[r] = true;
    }
    for (slong r = 0; r < staircase->relations.count; r++) {
        if (used[r] || staircase->multipliers[r].length == 0)
            continue;
        nh_sums_add(&batch, NULL, &rows[r], false);
        nh_sums_add_product(&batch, field, &staircase->multipliers[r], units, true);
        nh_sums_assign(&batch, &rows[r]);
    }
    nh_sums_run(&batch, field, width);
    nh_sums_clear(&batch);
    nh_free(used);
    return units;
}

static void record_pivots(nh_staircase *staircase, const nh_lu *lu, const nh_columns *candidates)
{
    const nh_field *field = staircase->border.field;
    const slong old = staircase->pivot_count;
    staircase->pivot_count += lu->rank;
    NH_GROW(staircase->pivots, staircase->pivot_capacity, staircase->pivot_count);
    NH_GROW(staircase->later, staircase->later_capacity, staircase->pivot_count);
    for (slong k = 0; k < lu->rank; k++) {
        pivot *added = &staircase->pivots[old + k];
        *added = (pivot){.node = candidates->nodes[lu->column[k]], .row = lu->row[k]};
        field->ops->set(field, nh_vec_push(field, &added->inverse, 0),
                        nh_scalar_at(field, lu->inverse, k));
    }
    for (slong r = 0; r < lu->nrows && !staircase->border.graded; r++)
        for (slong i = 0; i < lu->lower[r].length; i++)
            field->ops->set(
                field, nh_vec_push(field, &staircase->multipliers[r], old + lu->lower[r].index[i]),
                nh_vec_value(field, &lu->lower[r], i));
}

/* Solves for every corner's value under the functionals that the free candidates lead. */
static nh_status extend_normal_forms(nh_staircase *staircase, const nh_vec *old_units,
                                     const nh_lu *lu, slong width)
{
    nh_border *border = &staircase->border;
    nh_field *field = border->field;
    const slong count = staircase->pivot_count, old = count - lu->rank;
    slong *numbers = nh_lu_pivot_numbers(lu, width);
    nh_vec *tails = NH_NEW(nh_vec, count);
    for (slong k = 0; k < count; k++)
        nh_split_row(field, &staircase->later[k], &tails[k],
                     k < old ? &old_units[k] : &lu->upper[k - old], numbers, old);
    nh_substitute(field, tails, staircase->later, count, width);
    const nh_status status = field->status;
    for (slong k = 0; k < count && status == NH_OK; k++) {
        for (slong i = 0; i < tails[k].length; i++)
            field->ops->neg(field, nh_vec_value(field, &tails[k], i),
                            nh_vec_value(field, &tails[k], i));
        if (k >= old)
            nh_border_add_corner(border, staircase->pivots[k].node);
        nh_border_add_part(border, staircase->pivots[k].node, staircase->degree + 1, &tails[k]);
    }
    nh_vecs_free(field, tails, count);
    nh_free(numbers);
    return status;
}

nh_status nh_staircase_extend(nh_staircase *staircase)
{
    nh_border *border = &staircase->border;
    nh_field *field = border->field;
    const slong degree = field->degree = staircase->degree + 1;
    if (border->graded)
        forget_pivots(staircase);
    nh_relations_advance(&staircase->relations, border, degree);
    const slong nrows = staircase->relations.count, old = staircase->pivot_count;
    field->work += 1 + nrows;
    NH_GROW(staircase->multipliers, staircase->multiplier_capacity, nrows);

    nh_vec *rows = nh_relations_evaluate(staircase->relations.rows, nrows, border, degree, true);
    const nh_columns *candidates = nh_border_columns(border, degree);
    nh_vec *units = remove_old_corners(staircase, rows, candidates->count);
    nh_lu lu;
    nh_status status = nh_factor(field, &lu, rows, nrows, candidates->count);
    nh_vecs_free(field, rows, nrows);
    if (status == NH_OK) {
        record_pivots(staircase, &lu, candidates);
        status = extend_normal_forms(staircase, units, &lu, candidates->count);
    }
    nh_lu_clear(field, &lu);
    nh_vecs_free(field, units, old);
    staircase->degree += status == NH_OK;
    return status;
}

/* Gives a corner the terms that its element has in one degree. False unless they are standard. */
static bool adopt_part(nh_border *border, nh_ring ring, const nh_poly *element, slong degree)
{
    slong *terms = NH_NEW(slong, element->length), *columns = NH_NEW(slong, element->length);
    slong count = 0;
    bool standard = true;
    for (slong t = 1; t < element->length && standard; t++) {
        const nh_exp *m = nh_poly_monomial(ring, element, t);
        if (nh_monomial_degree(m, ring.nvars) != degree)
            continue;
        const slong node = nh_border_node(border, m);
        standard = border->nodes[node].kind == NH_NODE_STANDARD &&
                   nh_monomial_compare(element->exps, m, border->order) < 0;
        columns[t] = border->nodes[node].column;
        terms[count++] = t;
    }
    nh_sort_by_key(terms, count, columns);
    nh_vec part = {0};
    for (slong i = 0; i < count && standard; i++)
        ring.field->ops->neg(ring.field, nh_vec_push(ring.field, &part, columns[terms[i]]),
                             nh_poly_coeff(ring, element, terms[i]));
    nh_border_add_part(border, nh_border_node(border, element->exps), degree, &part);
    nh_free(terms);
    nh_free(columns);
    return standard;
}

nh_status nh_staircase_adopt(nh_staircase *staircase, const nh_system *basis)
{
    nh_border *border = &staircase->border;
    nh_field *field = border->field;
    const slong degree = field->degree = staircase->degree + 1;
    nh_progress(field->env, "degree %ld, verifying exactly", degree);
    nh_relations_advance(&staircase->relations, border, degree);
    for (slong k = border->corners.count; k < basis->count; k++) {
        if (nh_monomial_degree(basis->polys[k].exps, basis->ring.nvars) > degree)
            break;
        const slong node = nh_border_node(border, basis->polys[k].exps);
        if (border->nodes[node].kind != NH_NODE_STANDARD || border->nodes[node].degree != degree)
            return NH_RETRY;
        nh_border_add_corner(border, node);
    }
    for (slong k = 0; k < border->corners.count; k++)
        if (!adopt_part(border, basis->ring, &basis->polys[k], degree))
            return NH_RETRY;

    const slong nrows = staircase->relations.count;
    nh_vec *rows = nh_relations_evaluate(staircase->relations.rows, nrows, border, degree, false);
    nh_status status = nh_field_status(field);
    for (slong r = 0; r < nrows && status == NH_OK; r++)
        status = rows[r].length == 0 ? NH_OK : NH_RETRY;
    nh_vecs_free(field, rows, nrows);
    staircase->degree += status == NH_OK;
    return status;
}

slong nh_staircase_degree(const nh_staircase *staircase)
{
    return staircase->degree;
}

const nh_monomials *nh_staircase_corners(const nh_staircase *staircase)
{
    return &staircase->border.corners;
}

bool nh_staircase_settled(nh_staircase *staircase)
{
    return staircase->border.graded &&
           !nh_relations_pending(&staircase->relations, &staircase->border, staircase->degree);
}

static void push_part(nh_poly *f, const nh_border *border, const nh_part *part, bool negate)
{
    const nh_field *field = border->field;
    const nh_ring ring = {border->field, border->order.nvars};
    for (slong i = 0; i < part->vector.length; i++) {
        const slong node = border->columns[part->degree].nodes[part->vector.index[i]];
        void *coefficient = nh_poly_push(
            ring, f, nh_monomials_at(&border->monomials, border->nodes[node].monomial));
        (negate ? field->ops->neg : field->ops->set)(field, coefficient,
                                                     nh_vec_value(field, &part->vector, i));
    }
}

nh_status nh_staircase_normal_form(nh_poly *normal_form, nh_staircase *staircase, const nh_poly *f)
{
    nh_border *border = &staircase->border;
    const nh_ring ring = {border->field, border->order.nvars};
    const slong highest = nh_poly_degree(ring, f);
    const slong top = border->graded ? FLINT_MIN(highest, staircase->degree) : staircase->degree;
    nh_relation terms = {0};
    nh_poly result = {0};
    for (slong degree = FLINT_MAX(nh_poly_order(ring, f), 0); degree <= top; degree++) {
        if (border->graded)
            terms.count = 0;
        for (slong i = 0; i < f->length && degree <= highest; i++) {
            const nh_exp *m = nh_poly_monomial(ring, f, i);
            if (nh_monomial_degree(m, ring.nvars) == degree)
                nh_relation_add(&terms, (nh_summand){nh_border_node(border, m),
                                                     nh_poly_coeff(ring, f, i), false});
        }
        nh_vec *part = nh_relations_evaluate(&terms, 1, border, degree, false);
        push_part(&result, border, &(nh_part){degree, *part}, false);
        nh_vecs_free(ring.field, part, 1);
    }
    nh_free(terms.summands);
    nh_poly_clear(ring, normal_form);
    *normal_form = result;
    return ring.field->status;
}

/* Of one monomial in one degree, even where its normal form has no term there. */
#define LOOK_UP_COST 30

nh_vec *nh_staircase_coordinates(slong *starts, nh_staircase *staircase,
                                 const nh_monomials *monomials)
{
    nh_border *border = &staircase->border;
    const nh_field *field = border->field;
    slong *nodes = NH_NEW(slong, monomials->count);
    for (slong j = 0; j < monomials->count; j++)
        nodes[j] = nh_border_node(border, nh_monomials_at(monomials, j));
    for (slong degree = 1; degree <= staircase->degree; degree++)
        nh_border_reduce(border, nodes, monomials->count, degree);
    nh_field_spend(border->field, LOOK_UP_COST * (double)(monomials->count * staircase->degree));
    nh_vec *coordinates = NH_NEW(nh_vec, monomials->count);
    starts[0] = 0;
    for (slong degree = 0; degree <= staircase->degree; degree++) {
        starts[degree + 1] = starts[degree] + nh_border_columns(border, degree)->count;
        for (slong j = 0; j < monomials->count; j++) {
            const nh_vec *part = nh_border_part(border, nodes[j], degree, false);
            for (slong i = 0; i < part->length; i++)
                field->ops->set(
                    field, nh_vec_push(field, coordinates + j, starts[degree] + part->index[i]),
                    nh_vec_value(field, part, i));
        }
    }
    nh_free(nodes);
    return coordinates;
}

void nh_staircase_element(nh_poly *element, const nh_staircase *staircase, slong corner)
{
    const nh_border *border = &staircase->border;
    const nh_ring ring = {border->field, border->order.nvars};
    const nh_exp *lead = nh_monomials_at(&border->corners, corner);
    const nh_node *node =
        &border->nodes[border->node_of[nh_monomials_find(&border->monomials, lead)]];
    nh_poly_clear(ring, element);
    nh_scalar_set_si(ring.field, nh_poly_push(ring, element, lead), 1);
    for (slong k = 0; k < node->part_count; k++)
        push_part(element, border, &node->parts[k], true);
    nh_poly_sort(ring, element, border->order);
}
