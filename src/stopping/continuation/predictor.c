#include "stopping/continuation/predictor.h"

#define POINTS NH_PREDICTOR_POINTS

void nh_predictor_init(nh_predictor *predictor, nh_arithmetic *arithmetic, slong size,
                       const slong *weight)
{
    *predictor = (nh_predictor){.arithmetic = arithmetic,
                                .size = size,
                                .weight = weight,
                                .nodes = _acb_vec_init(2 * POINTS),
                                .differences = _acb_vec_init(2 * POINTS * size)};
}

void nh_predictor_clear(nh_predictor *predictor)
{
    _acb_vec_clear(predictor->nodes, 2 * POINTS);
    _acb_vec_clear(predictor->differences, 2 * POINTS * predictor->size);
}

static void set_node(acb_t node, const acb_t t, bool logarithmic, slong prec)
{
    if (logarithmic)
        acb_log(node, t, prec);
    else
        acb_set(node, t);
    acb_get_mid(node, node);
}

static void add_to_table(nh_predictor *predictor, slong table, const acb_t t, acb_srcptr vector)
{
    const slong size = predictor->size, prec = predictor->arithmetic->prec;
    acb_ptr nodes = predictor->nodes + table * POINTS;
    acb_ptr differences = predictor->differences + table * POINTS * size;
    for (slong k = predictor->count - 1; k > 0; k--) {
        acb_swap(nodes + k, nodes + k - 1);
        _acb_vec_swap(differences + k * size, differences + (k - 1) * size, size);
    }
    set_node(nodes, t, table == 1, prec);
    _acb_vec_set(differences, vector, size);
    acb_t factor;
    acb_init(factor);
    for (slong k = 1; k < predictor->count; k++) {
        acb_ptr row = differences + k * size;
        acb_sub(factor, nodes, nodes + k, prec);
        acb_inv(factor, factor, prec);
        _acb_vec_sub(row, row - size, row, size, prec);
        _acb_vec_scalar_mul_arb(row, row, size, acb_realref(factor), prec);
        nh_drop_radii(row, size);
    }
    acb_clear(factor);
}

void nh_predictor_add(nh_predictor *predictor, const acb_t t, acb_srcptr vector)
{
    predictor->count = FLINT_MIN(predictor->count + 1, POINTS);
    add_to_table(predictor, 0, t, vector);
    add_to_table(predictor, 1, t, vector);
    nh_count_products(predictor->arithmetic,
                      (double)(predictor->count * (3 * predictor->size + 8) + 40));
}

/* Sets the weights of Newton's form, and *order to the number of terms that leave the least error.
 * Two terms together stand for the error, since one may be small by chance. */
static double weigh(acb_ptr weights, slong *order, const nh_predictor *predictor, slong table,
                    const acb_t t)
{
    const slong size = predictor->size, prec = predictor->arithmetic->prec;
    acb_t node;
    acb_init(node);
    set_node(node, t, table == 1, prec);
    acb_one(weights);
    const double octave = nh_midpoint_size(t, 1);
    double least = INFINITY, previous = -INFINITY;
    *order = 1;
    for (slong k = 1; k < predictor->count; k++) {
        acb_sub(weights + k, node, predictor->nodes + table * POINTS + k - 1, prec);
        acb_mul(weights + k, weights + k, weights + k - 1, prec);
        const double term = nh_midpoint_size(weights + k, 1) +
                            nh_weighted_size(predictor->differences + (table * POINTS + k) * size,
                                             predictor->weight, octave, size);
        if (fmax(term, previous) <= least) {
            least = fmax(term, previous);
            *order = k + 1;
        }
        previous = term;
    }
    acb_clear(node);
    return least;
}

slong nh_predict(acb_ptr vector, const nh_predictor *predictor, const acb_t t)
{
    const slong size = predictor->size;
    acb_ptr weights = _acb_vec_init(2 * POINTS);
    slong orders[2];
    const double in_t = weigh(weights, orders, predictor, 0, t);
    const slong table = weigh(weights + POINTS, orders + 1, predictor, 1, t) < in_t;
    for (slong j = 0; j < size; j++)
        acb_approx_dot(vector + j, NULL, 0, weights + table * POINTS, 1,
                       predictor->differences + table * POINTS * size + j, size, orders[table],
                       predictor->arithmetic->prec);
    nh_drop_radii(vector, size);
    nh_count_products(predictor->arithmetic, (double)(predictor->count * (size + 6) + 40));
    _acb_vec_clear(weights, 2 * POINTS);
    return orders[table];
}
