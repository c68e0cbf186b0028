/* Roots before Newton's method: their state, and the choice of their firm conditions. */
#include "point/settle.h"

#include <math.h>

#include "point/steps.h"

/* A firm gradient changes by less than 2^FIRM_CHANGE of itself over 2^FIRM_MOVE of the radius. */
#define FIRM_MOVE (-2.0)
#define FIRM_CHANGE (-3.0)

void nh_root_init(nh_root *root, const nh_chart *chart, acb_srcptr point, double radius)
{
    const slong n = chart->nvars;
    *root = (nh_root){.nvars = n,
                      .noises = chart->noises,
                      .point = _acb_vec_init(n),
                      .wobble = _acb_vec_init(chart->noises * n),
                      .origin = _acb_vec_init(n),
                      .radius = radius,
                      .play = -INFINITY,
                      .rows = NH_NEW(slong, n),
                      .order = 1,
                      .guard = NH_GUARD_BITS + chart->guard};
    for (slong i = 0; i < n; i++)
        acb_get_mid(root->point + i, point + i);
    _acb_vec_set(root->origin, root->point, n);
}

void nh_root_clear(nh_root *root)
{
    if (!root->rows)
        return;
    _acb_vec_clear(root->point, root->nvars);
    _acb_vec_clear(root->wobble, root->noises * root->nvars);
    _acb_vec_clear(root->origin, root->nvars);
    nh_decisions_clear(&root->plan);
    nh_free(root->rows);
    *root = (nh_root){0};
}

void nh_root_copy(nh_root *root, const nh_chart *chart, const nh_root *source)
{
    nh_root_clear(root);
    nh_root_init(root, chart, source->point, source->radius);
    _acb_vec_set(root->wobble, source->wobble, source->noises * source->nvars);
    _acb_vec_set(root->origin, source->origin, source->nvars);
    memcpy(root->rows, source->rows, (size_t)source->nvars * sizeof *root->rows);
    root->plan = source->plan;
    root->plan.capacity = source->plan.count;
    root->plan.pivots = NH_NEW(slong, source->plan.count);
    for (slong k = 0; k < source->plan.count; k++)
        root->plan.pivots[k] = source->plan.pivots[k];
    root->accuracy = source->accuracy;
    root->play = source->play;
    root->firm = source->firm;
    root->codimension = source->codimension;
    root->order = source->order;
    root->guard = source->guard;
    root->depth = source->depth;
}

double nh_root_blur(const nh_root *root)
{
    return nh_size_above(root->wobble, root->noises * root->nvars);
}

/* The condition whose gradient differs least between the two points, if it is firm; else -1. */
static slong firmest(const nh_conditions *here, const nh_conditions *there, const bool *taken,
                     slong prec)
{
    const slong n = here->shape.slopes;
    acb_ptr change = _acb_vec_init(n);
    slong best = -1;
    double least = FIRM_CHANGE;
    for (slong k = 0; k < here->count; k++) {
        const double size = taken[k] ? -INFINITY : nh_gradient_below(here, k);
        if (size == -INFINITY)
            continue;
        _acb_vec_sub(change, nh_condition(here, k) + 1, nh_condition(there, k) + 1, n, prec);
        /* A gradient that is but noise in the coefficients would be as steady as a true one. */
        const double noise = nh_jet_noise(&here->shape, nh_condition(here, k)) + NH_NOISE_MARGIN;
        const double relative = fmax(nh_size_above(change, n), noise) - size;
        if (relative < least) {
            least = relative;
            best = k;
        }
    }
    _acb_vec_clear(change, n);
    return best;
}

nh_status nh_root_choose(nh_root *root, nh_chart *chart, slong bits)
{
    const slong n = chart->nvars, prec = bits + root->guard;
    nh_conditions here = {0}, there = {0};
    acb_ptr nearby = _acb_vec_init(n);
    uint64_t seed = 2;
    for (slong i = 0; i < n; i++)
        nh_random_phase(nearby + i, &seed, root->radius + FIRM_MOVE);
    nh_chart_move(nearby, chart, root->point, nearby, prec);
    nh_status status = nh_replay(&here, chart, &root->plan, root->point, prec);
    if (status == NH_OK)
        status = nh_replay(&there, chart, &root->plan, nearby, prec);

    bool *taken = NH_NEW(bool, here.count);
    for (root->firm = 0; status == NH_OK && root->firm < n; root->firm++) {
        const slong k = firmest(&here, &there, taken, prec);
        if (k < 0)
            break;
        root->rows[root->firm] = k;
        nh_take_condition(&here, taken, k, prec);
        nh_take_condition(&there, taken, k, prec);
        status = nh_env_check(chart->env);
    }
    root->codimension = root->firm;
    nh_free(taken);
    nh_conditions_clear(&here);
    nh_conditions_clear(&there);
    _acb_vec_clear(nearby, n);
    return status;
}
