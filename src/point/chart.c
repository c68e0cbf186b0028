#include "point/chart.h"

nh_status nh_equations_init(nh_equations *equations, nh_env *env, const nh_model *model)
{
    *equations = (nh_equations){.data = NULL};
    NH_TRY(nh_family_init(&equations->family, env, model));
    nh_circuit_init(&equations->circuit, &equations->family);
    equations->family.field.env = NULL; /* the equations may outlive it */
    equations->data = _acb_vec_init(nh_circuit_data_count(&equations->circuit));
    equations->uncertainties = _acb_vec_init(equations->family.nparams + 1);
    for (slong k = 0; k < equations->family.nparams; k++)
        nh_set_size(equations->uncertainties + k, equations->family.uncertainties[k]);
    NH_TRY(nh_circuit_data(equations->data, &equations->circuit, env, NH_FIRST_PREC));
    equations->scales = NH_NEW(nh_size, equations->family.nvars);
    nh_circuit_scales(equations->scales, &equations->circuit, equations->data);
    return NH_OK;
}

void nh_equations_clear(nh_equations *equations)
{
    if (equations->data) {
        _acb_vec_clear(equations->data, nh_circuit_data_count(&equations->circuit));
        _acb_vec_clear(equations->uncertainties, equations->family.nparams + 1);
    }
    nh_free(equations->scales);
    nh_circuit_clear(&equations->circuit);
    nh_family_clear(&equations->family);
}

void nh_chart_init(nh_chart *chart, nh_env *env, const nh_equations *equations)
{
    const nh_family *family = &equations->family;
    *chart = (nh_chart){.env = env,
                        .equations = equations,
                        .nvars = family->nvars,
                        .nparams = family->nparams,
                        .count = family->count,
                        .units = NH_NEW(slong, family->nvars),
                        .prec = NH_FIRST_PREC};
}

void nh_chart_clear(nh_chart *chart)
{
    nh_chart_set_slices(chart, 0);
    for (slong k = 0; k < chart->rounded_count; k++)
        _acb_vec_clear(chart->rounded[k].data, nh_circuit_data_count(&chart->equations->circuit));
    for (slong k = 0; chart->tables && k <= chart->nvars; k++)
        nh_monomial_table_clear(chart->tables + k);
    nh_free(chart->rounded);
    nh_free(chart->tables);
    nh_free(chart->units);
    nh_free(chart->dot.factors);
    *chart = (nh_chart){0};
}

void nh_chart_set_slices(nh_chart *chart, slong count)
{
    if (chart->slice_count > 0)
        _acb_vec_clear(chart->slices, chart->slice_count * (chart->nvars + 1));
    chart->slices = count > 0 ? _acb_vec_init(count * (chart->nvars + 1)) : NULL;
    chart->count += count - chart->slice_count;
    chart->slice_count = count;
}

nh_status nh_chart_data(acb_srcptr *data, nh_chart *chart, slong prec)
{
    *data = prec <= NH_FIRST_PREC ? chart->equations->data : NULL;
    for (slong k = 0; k < chart->rounded_count && !*data; k++)
        if (chart->rounded[k].prec >= prec && chart->rounded[k].prec < 2 * prec)
            *data = chart->rounded[k].data;
    if (*data)
        return NH_OK;
    const nh_circuit *circuit = &chart->equations->circuit;
    NH_TRY(nh_env_reserve(chart->env, (double)circuit->starts[NH_STAGES] * (double)prec,
                          "refining the point"));
    const slong count = nh_circuit_data_count(circuit);
    acb_ptr made = _acb_vec_init(count);
    const nh_status status = nh_circuit_data(made, circuit, chart->env, prec);
    if (status != NH_OK) {
        _acb_vec_clear(made, count);
        return status;
    }
    NH_GROW(chart->rounded, chart->rounded_capacity, chart->rounded_count + 1);
    chart->rounded[chart->rounded_count++] = (struct nh_rounded_data){prec, made};
    *data = made;
    return NH_OK;
}

nh_monomial_table *nh_chart_table(nh_chart *chart, slong nvars)
{
    if (!chart->tables)
        chart->tables = NH_NEW(nh_monomial_table, chart->nvars + 1);
    nh_monomial_table *table = chart->tables + nvars;
    if (!table->starts)
        nh_monomial_table_init(table, (nh_order){nvars, chart->env->options->tie, false});
    return table;
}

nh_size nh_chart_distance(const nh_chart *chart, acb_srcptr a, acb_srcptr b)
{
    acb_ptr difference = _acb_vec_init(chart->nvars);
    for (slong i = 0; i < chart->nvars; i++) {
        acb_sub(difference + i, a + i, b + i, MAG_BITS);
        acb_mul_2exp_si(difference + i, difference + i, -chart->units[i]);
    }
    const nh_size distance = nh_length(difference, chart->nvars);
    _acb_vec_clear(difference, chart->nvars);
    return distance;
}

void nh_chart_move(acb_ptr position, const nh_chart *chart, acb_srcptr step, slong count,
                   slong prec)
{
    acb_t change;
    acb_init(change);
    for (slong i = 0; i < count; i++) {
        acb_get_mid(change, step + i);
        if (i < chart->nvars)
            acb_mul_2exp_si(change, change, chart->units[i]);
        acb_add(position + i, position + i, change, prec);
        acb_get_mid(position + i, position + i);
    }
    acb_clear(change);
}

void nh_chart_random_step(acb_ptr step, nh_chart *chart, nh_size length)
{
    for (slong i = 0; i < chart->nvars; i++)
        nh_random_phase(step + i, &chart->seed,
                        nh_size_scale(length, 1 / sqrt((double)chart->nvars)));
}
