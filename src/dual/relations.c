#include "dual/relations.h"

#include "field/cost.h"
#include "monomial/ideal.h"

#define LCM_COST 30

struct nh_waiting_term {
    slong degree, generator, term;
};

static int compare_terms(const void *first, const void *second)
{
    const struct nh_waiting_term *a = first, *b = second;
    if (a->degree != b->degree)
        return a->degree < b->degree ? -1 : 1;
    if (a->generator != b->generator)
        return a->generator < b->generator ? -1 : 1;
    return (a->term > b->term) - (a->term < b->term);
}

void nh_relations_init(nh_relations *relations, const nh_system *system)
{
    const nh_ring ring = system->ring;
    slong total = 0;
    for (slong k = 0; k < system->count; k++)
        total += system->polys[k].length;
    *relations = (nh_relations){.system = system,
                                .terms = NH_NEW(struct nh_waiting_term, total),
                                .lcms = {.nvars = ring.nvars},
                                .count = system->count};
    NH_GROW(relations->rows, relations->capacity, system->count);
    for (slong k = 0; k < system->count; k++) {
        for (slong i = 0; i < system->polys[k].length; i++) {
            const slong degree =
                nh_monomial_degree(nh_poly_monomial(ring, &system->polys[k], i), ring.nvars);
            if (degree > 0)
                relations->terms[relations->term_count++] = (struct nh_waiting_term){degree, k, i};
        }
    }
    qsort(relations->terms, (size_t)relations->term_count, sizeof *relations->terms, compare_terms);
}

static void empty_rows(nh_relations *relations)
{
    for (slong r = 0; r < relations->count; r++) {
        nh_free(relations->rows[r].summands);
        relations->rows[r] = (nh_relation){0};
    }
    relations->count = relations->system->count;
}

void nh_relations_clear(nh_relations *relations)
{
    empty_rows(relations);
    nh_free(relations->rows);
    nh_free(relations->terms);
    nh_monomials_clear(&relations->lcms);
}

void nh_relation_add(nh_relation *row, nh_summand summand)
{
    NH_GROW(row->summands, row->capacity, row->count + 1);
    row->summands[row->count++] = summand;
}

static void pair_new_corners(nh_relations *relations, const nh_border *border)
{
    const nh_monomials *corners = &border->corners;
    for (; relations->paired < corners->count; relations->paired++) {
        if (relations->paired % 16 == 15 && nh_field_status(border->field) != NH_OK)
            break;
        const slong lcms = nh_ideal_add_pair_lcms(&relations->lcms, corners, relations->paired);
        nh_field_spend(border->field,
                       (double)(4 * relations->paired + lcms * (LCM_COST + 6 * corners->nvars)));
    }
}

/* Of the lcm with this number; none once the field has failed. */
static slong routes_to(slong *variables, const nh_relations *relations, const nh_border *border,
                       slong number)
{
    const nh_monomials *corners = &border->corners;
    nh_field_spend(border->field, (double)(100 + 3 * corners->count + 10 * corners->nvars));
    if ((number % 64 == 63 ? nh_field_status(border->field) : border->field->status) != NH_OK)
        return 0;
    return nh_ideal_syzygy_routes(variables, corners, nh_monomials_at(&relations->lcms, number));
}

/* Two ways to reach one monomial must agree. */
static void add_syzygies(nh_relations *relations, nh_border *border, slong degree)
{
    const slong n = border->order.nvars;
    slong *variables = NH_NEW(slong, n);
    for (slong i = 0; i < relations->lcms.count && degree <= relations->lcms.top_degree; i++) {
        if (nh_monomials_degree(&relations->lcms, i) != degree)
            continue;
        const slong routes = routes_to(variables, relations, border, i);
        for (slong k = 1; k < routes; k++) {
            const slong node = nh_border_node(border, nh_monomials_at(&relations->lcms, i));
            NH_GROW(relations->rows, relations->capacity, relations->count + 1);
            nh_relation *row = &relations->rows[relations->count++];
            nh_relation_add(row, (nh_summand){node, NULL, false});
            nh_relation_add(row,
                            (nh_summand){nh_border_detour(border, node, variables[k]), NULL, true});
        }
    }
    nh_free(variables);
}

void nh_relations_advance(nh_relations *relations, nh_border *border, slong degree)
{
    const nh_system *system = relations->system;
    if (border->graded)
        empty_rows(relations);
    for (; relations->next_term < relations->term_count; relations->next_term++) {
        const struct nh_waiting_term next = relations->terms[relations->next_term];
        if (next.degree > degree)
            break;
        const nh_poly *f = &system->polys[next.generator];
        const slong node = nh_border_node(border, nh_poly_monomial(system->ring, f, next.term));
        nh_relation_add(&relations->rows[next.generator],
                        (nh_summand){node, nh_poly_coeff(system->ring, f, next.term), false});
    }
    pair_new_corners(relations, border);
    add_syzygies(relations, border, degree);
}

bool nh_relations_pending(nh_relations *relations, const nh_border *border, slong degree)
{
    if (relations->next_term < relations->term_count)
        return true;
    pair_new_corners(relations, border);
    const slong n = border->order.nvars;
    slong *variables = NH_NEW(slong, n);
    bool pending = relations->paired < border->corners.count;
    for (slong i = relations->lcms.count - 1; i >= 0 && !pending; i--)
        pending = nh_monomials_degree(&relations->lcms, i) > degree &&
                  routes_to(variables, relations, border, i) > 1;
    nh_free(variables);
    return pending || border->field->status != NH_OK;
}

nh_vec *nh_relations_evaluate(const nh_relation *rows, slong count, nh_border *border, slong degree,
                              bool trial)
{
    slong *nodes = NULL, node_count = 0, capacity = 0;
    for (slong r = 0; r < count; r++) {
        NH_GROW(nodes, capacity, node_count + rows[r].count);
        for (slong i = 0; i < rows[r].count; i++)
            nodes[node_count++] = rows[r].summands[i].node;
    }
    (trial ? nh_border_try : nh_border_reduce)(border, nodes, node_count, degree);
    nh_free(nodes);

    nh_vec *values = NH_NEW(nh_vec, count);
    nh_sums batch = {0};
    for (slong r = 0; r < count && border->field->status == NH_OK; r++) {
        for (slong i = 0; i < rows[r].count; i++) {
            const nh_summand summand = rows[r].summands[i];
            nh_sums_add(&batch, summand.scalar, nh_border_part(border, summand.node, degree, trial),
                        summand.subtract);
        }
        nh_sums_assign(&batch, &values[r]);
    }
    nh_sums_run(&batch, border->field, nh_border_columns(border, degree)->count);
    nh_sums_clear(&batch);
    nh_border_forget_trials(border);
    return values;
}
