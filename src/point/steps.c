#include "point/steps.h"

#include <math.h>

double nh_gradient_above(const nh_conditions *conditions, slong k)
{
    return nh_size_above(nh_condition(conditions, k) + 1, conditions->shape.slopes);
}

double nh_gradient_below(const nh_conditions *conditions, slong k)
{
    return nh_size_below(nh_condition(conditions, k) + 1, conditions->shape.slopes);
}

void nh_inner_product(acb_t product, acb_srcptr a, acb_srcptr b, slong count, slong prec)
{
    acb_ptr conjugate = _acb_vec_init(count);
    for (slong i = 0; i < count; i++)
        acb_conj(conjugate + i, b + i);
    acb_dot(product, NULL, 0, a, 1, conjugate, 1, count, prec);
    _acb_vec_clear(conjugate, count);
}

/* x / |gradient|^2 */
static void divide_by_square(acb_t x, acb_srcptr gradient, slong count, slong prec)
{
    acb_t square;
    acb_init(square);
    nh_inner_product(square, gradient, gradient, count, prec);
    acb_div_arb(x, x, acb_realref(square), prec);
    acb_clear(square);
}

void nh_reduce_condition(nh_conditions *conditions, slong k, const slong *rows, slong count,
                         slong prec)
{
    const slong n = conditions->shape.slopes;
    acb_ptr jet = nh_condition(conditions, k);
    acb_t share;
    acb_init(share);
    for (slong j = 0; j < count; j++) {
        acb_srcptr other = nh_condition(conditions, rows[j]);
        nh_inner_product(share, jet + 1, other + 1, n, prec);
        if (acb_is_zero(share))
            continue;
        divide_by_square(share, other + 1, n, prec);
        _acb_vec_scalar_submul(jet, other, nh_jet_width(&conditions->shape), share, prec);
    }
    acb_clear(share);
}

void nh_orthogonalize(nh_conditions *conditions, const slong *rows, slong count, slong prec)
{
    for (slong j = 1; j < count; j++)
        nh_reduce_condition(conditions, rows[j], rows, j, prec);
}

void nh_take_condition(nh_conditions *conditions, bool *taken, slong k, slong prec)
{
    taken[k] = true;
    for (slong i = 0; i < conditions->count; i++)
        if (!taken[i])
            nh_reduce_condition(conditions, i, &k, 1, prec);
}

void nh_shortest_step(acb_ptr step, const nh_conditions *conditions, const slong *rows, slong count,
                      slong part, slong prec)
{
    const slong n = conditions->shape.slopes;
    acb_t share, conjugate;
    acb_init(share);
    acb_init(conjugate);
    _acb_vec_zero(step, n);
    for (slong j = 0; j < count; j++) {
        acb_srcptr jet = nh_condition(conditions, rows[j]);
        acb_set(share, jet + part);
        divide_by_square(share, jet + 1, n, prec);
        for (slong i = 0; i < n; i++) {
            acb_conj(conjugate, jet + 1 + i);
            acb_submul(step + i, share, conjugate, prec);
        }
    }
    acb_clear(share);
    acb_clear(conjugate);
}

double nh_misfit(slong *worst, const nh_conditions *conditions)
{
    double misfit = -INFINITY;
    *worst = 0;
    for (slong k = 0; k < conditions->count; k++) {
        acb_srcptr jet = nh_condition(conditions, k);
        const double value = nh_size_subtract(
            nh_size_below(jet, 1), nh_jet_noise(&conditions->shape, jet) + NH_NOISE_MARGIN);
        if (value > -INFINITY && value - nh_gradient_above(conditions, k) > misfit) {
            misfit = value - nh_gradient_above(conditions, k);
            *worst = k;
        }
    }
    return misfit;
}
