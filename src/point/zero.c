#include "point/zero.h"

void nh_zero_init(nh_zero *zero, const nh_chart *chart, acb_srcptr position, slong count,
                  nh_size radius)
{
    const slong width = nh_chart_width(chart);
    *zero = (nh_zero){.width = width,
                      .position = _acb_vec_init(width),
                      .prec = chart->prec,
                      .radius = radius,
                      .order = 1,
                      .stride = radius,
                      .constraints = {.width = chart->nparams},
                      .blur = NH_SIZE_ZERO,
                      .play = NH_SIZE_ZERO};
    for (slong i = 0; i < count; i++)
        acb_get_mid(zero->position + i, position + i);
}

void nh_zero_clear(nh_zero *zero)
{
    if (zero->position)
        _acb_vec_clear(zero->position, zero->width);
    if (zero->tangents)
        _acb_vec_clear(zero->tangents, NH_SAMPLES * zero->width);
    if (zero->wobbles)
        _acb_vec_clear(zero->wobbles, NH_SAMPLES * zero->width);
    if (zero->plays)
        _acb_vec_clear(zero->plays, NH_SAMPLES * zero->width);
    nh_decisions_clear(&zero->decisions);
    nh_constraints_clear(&zero->constraints);
    *zero = (nh_zero){0};
}

void nh_zero_move(nh_zero *zero, nh_zero *source)
{
    nh_zero_clear(zero);
    *zero = *source;
    *source = (nh_zero){0};
}

void nh_zero_balls(acb_ptr balls, const nh_zero *zero, const nh_chart *chart, double blurs)
{
    const nh_size own = zero->accuracy > 0 ? nh_size_2exp(-zero->accuracy) : zero->radius;
    const nh_size error = nh_size_add(own, nh_size_scale(zero->blur, blurs));
    for (slong i = 0; i < chart->nvars; i++) {
        acb_set(balls + i, zero->position + i);
        nh_widen(balls + i, nh_size_mul(error, nh_size_2exp(chart->units[i])));
    }
}

nh_size nh_zero_backward_error(const nh_zero *zero, const nh_chart *chart)
{
    const nh_equations *equations = chart->equations;
    acb_srcptr values = equations->data + equations->circuit.starts[NH_STAGE_PARAMETERS];
    nh_size largest = NH_SIZE_ZERO;
    for (slong k = 0; k < chart->nparams; k++) {
        const nh_size unit = equations->family.uncertainties[k];
        const nh_size change = nh_size_mul(nh_length(zero->position + chart->nvars + k, 1), unit);
        largest =
            nh_size_max(largest, nh_size_div(change, nh_size_max(nh_length(values + k, 1), unit)));
    }
    return largest;
}

static void add_multiple(acb_ptr samples, acb_srcptr steps, slong count, nh_size size, slong prec)
{
    if (!steps || nh_size_is_zero(size))
        return;
    acb_t factor;
    acb_init(factor);
    nh_set_size(factor, size);
    _acb_vec_scalar_addmul(samples, steps, count, factor, prec);
    acb_clear(factor);
}

void nh_zero_samples(acb_ptr samples, const nh_zero *zero, const nh_chart *chart, nh_spread spread)
{
    const slong count = NH_SAMPLES * zero->width;
    uint64_t seed = 1;
    for (slong k = 0; k < count; k++)
        nh_random_phase(samples + k, &seed,
                        k % zero->width < chart->nvars ? spread.anywhere : nh_size_of(spread.free));
    add_multiple(samples, zero->tangents, count, spread.along, zero->prec);
    add_multiple(samples, zero->wobbles, count, nh_size_of(spread.kept), zero->prec);
    add_multiple(samples, zero->plays, count, nh_size_of(spread.play), zero->prec);
}
