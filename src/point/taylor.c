#include "point/taylor.h"

static slong width_of(const nh_taylor *taylor)
{
    const slong *starts = taylor->circuit->starts;
    return taylor->chart->slice_count + starts[taylor->last + 1] - starts[NH_STAGE_VALUES];
}

static acb_ptr varying(const nh_taylor *taylor, slong node, slong monomial)
{
    return taylor->coefficients[monomial] + taylor->chart->slice_count +
           (node - taylor->circuit->starts[NH_STAGE_VALUES]);
}

acb_srcptr nh_taylor_node(const nh_taylor *taylor, slong node, slong monomial)
{
    const slong *starts = taylor->circuit->starts;
    if (node >= starts[NH_STAGE_VALUES])
        return varying(taylor, node, monomial);
    if (monomial > 0)
        return taylor->constants + NH_NODE_ZERO;
    return node < starts[NH_STAGE_PARAMETERS]
               ? taylor->constants + node
               : taylor->fixed + (node - starts[NH_STAGE_PARAMETERS]);
}

static acb_srcptr slice_of(const nh_chart *chart, slong slice)
{
    return chart->slices + slice * (chart->nvars + 1);
}

acb_srcptr nh_taylor_equation(const nh_taylor *taylor, slong equation, slong monomial)
{
    const slong slice = equation - taylor->circuit->family->count;
    return slice >= 0 ? taylor->coefficients[monomial] + slice
                      : nh_taylor_node(taylor, taylor->circuit->equations[equation], monomial);
}

acb_srcptr nh_taylor_slope(const nh_taylor *taylor, slong equation, slong variable, slong monomial)
{
    const slong slice = equation - taylor->circuit->family->count, n = taylor->chart->nvars;
    if (slice < 0)
        return nh_taylor_node(taylor, taylor->circuit->slopes[equation * n + variable], monomial);
    return monomial > 0 ? taylor->constants + NH_NODE_ZERO
                        : slice_of(taylor->chart, slice) + variable;
}

static void make_room(nh_taylor *taylor, slong monomial)
{
    NH_GROW(taylor->coefficients, taylor->capacity, monomial + 1);
    while (taylor->count <= monomial)
        taylor->coefficients[taylor->count++] = _acb_vec_init(width_of(taylor));
}

acb_ptr nh_taylor_variable(nh_taylor *taylor, slong variable, slong monomial)
{
    make_room(taylor, monomial);
    return varying(taylor, taylor->circuit->starts[NH_STAGE_VALUES] + variable, monomial);
}

static slong degree_of(const nh_monomial_table *table, slong monomial)
{
    return nh_monomial_degree(nh_monomials_at(&table->monomials, monomial), table->monomials.nvars);
}

/* Euler's operator multiplies a coefficient by its degree, and obeys the chain rule. */
static void evaluate_call(acb_t result, const nh_taylor *taylor, const nh_monomial_table *table,
                          const nh_node_call *call, slong monomial)
{
    if (monomial == 0) {
        nh_function_series(result, call->step->function, nh_taylor_node(taylor, call->argument, 0),
                           1, taylor->prec);
        return;
    }
    acb_t term;
    acb_init(term);
    acb_zero(result);
    NH_FOR_PAIRS(pair, table, monomial)
    {
        if (pair->left == 0)
            continue;
        acb_mul(term, nh_taylor_node(taylor, call->argument, pair->left),
                nh_taylor_node(taylor, call->slope, pair->right), taylor->prec);
        acb_addmul_si(result, term, degree_of(table, pair->left), taylor->prec);
        taylor->chart->dot.work += (double)taylor->prec / FLINT_BITS;
    }
    acb_div_si(result, result, degree_of(table, monomial), taylor->prec);
    acb_clear(term);
}

static void evaluate_node(acb_t result, const nh_taylor *taylor, const nh_monomial_table *table,
                          slong node, slong monomial)
{
    const nh_circuit *circuit = taylor->circuit;
    if (circuit->calls && circuit->calls[node].step) {
        evaluate_call(result, taylor, table, circuit->calls + node, monomial);
        return;
    }
    nh_dot *dot = &taylor->chart->dot;
    const nh_node_product *end = circuit->products + circuit->first_products[node + 1];
    for (const nh_node_product *p = circuit->products + circuit->first_products[node]; p < end;
         p++) {
        if (monomial == 0 || p->left < circuit->starts[NH_STAGE_VALUES]) {
            nh_dot_add(dot, nh_taylor_node(taylor, p->left, 0),
                       nh_taylor_node(taylor, p->right, monomial), p->subtract);
            continue;
        }
        NH_FOR_PAIRS(pair, table, monomial)
        nh_dot_add(dot, varying(taylor, p->left, pair->left),
                   varying(taylor, p->right, pair->right), p->subtract);
    }
    nh_dot_end(result, dot, taylor->prec);
}

void nh_taylor_evaluate(nh_taylor *taylor, const nh_monomial_table *table, slong monomial,
                        nh_stage first, nh_stage last)
{
    nh_chart *chart = taylor->chart;
    const slong *starts = taylor->circuit->starts, n = chart->nvars;
    make_room(taylor, monomial);
    for (slong k = 0; first == NH_STAGE_VALUES && k < chart->slice_count; k++)
        acb_dot(taylor->coefficients[monomial] + k, monomial == 0 ? slice_of(chart, k) + n : NULL,
                0, slice_of(chart, k), 1, nh_taylor_variable(taylor, 0, monomial), 1, n,
                taylor->prec);
    for (slong node = FLINT_MAX(starts[first], starts[NH_STAGE_VALUES] + n);
         node < starts[last + 1]; node++)
        evaluate_node(varying(taylor, node, monomial), taylor, table, node, monomial);
}

static slong fixed_count(const nh_circuit *circuit)
{
    return circuit->starts[NH_STAGE_VALUES] - circuit->starts[NH_STAGE_PARAMETERS];
}

static void set_parameters(nh_taylor *taylor, acb_srcptr offsets)
{
    const nh_family *family = taylor->circuit->family;
    const slong first = taylor->circuit->starts[NH_STAGE_PARAMETERS];
    for (slong k = 0; k < family->nparams; k++) {
        acb_ptr value = taylor->fixed + k;
        if (acb_is_zero(offsets + k)) {
            acb_set(value, taylor->constants + first + k);
        } else {
            acb_mul(value, offsets + k, taylor->chart->equations->uncertainties + k, taylor->prec);
            acb_add(value, value, taylor->constants + first + k, taylor->prec);
        }
    }
    for (slong k = family->nparams; k < fixed_count(taylor->circuit); k++)
        evaluate_node(taylor->fixed + k, taylor, NULL, first + k, 0);
}

nh_status nh_taylor_init(nh_taylor *taylor, nh_chart *chart, acb_srcptr position, nh_stage last,
                         slong prec)
{
    const nh_circuit *circuit = &chart->equations->circuit;
    *taylor = (nh_taylor){.chart = chart, .circuit = circuit, .prec = prec, .last = last};
    NH_TRY(nh_chart_data(&taylor->constants, chart, prec));
    if (fixed_count(circuit) > 0)
        taylor->fixed = _acb_vec_init(fixed_count(circuit));
    set_parameters(taylor, position + chart->nvars);
    _acb_vec_set(nh_taylor_variable(taylor, 0, 0), position, chart->nvars);
    nh_taylor_evaluate(taylor, NULL, 0, NH_STAGE_VALUES, last);
    return nh_env_check(chart->env);
}

static nh_size imbalance_of(const nh_taylor *taylor)
{
    const nh_circuit *circuit = taylor->circuit;
    nh_size imbalance = NH_SIZE_ONE;
    for (slong node = circuit->starts[NH_STAGE_VALUES]; node < circuit->starts[NH_STAGE_SLOPES];
         node++) {
        nh_size least = NH_SIZE_INFINITE, most = NH_SIZE_ZERO;
        for (slong k = circuit->first_products[node]; k < circuit->first_products[node + 1]; k++) {
            const nh_size size = nh_size_mul(
                nh_least_length(nh_taylor_node(taylor, circuit->products[k].left, 0), 1),
                nh_least_length(nh_taylor_node(taylor, circuit->products[k].right, 0), 1));
            least = nh_size_is_zero(size) ? least : nh_size_min(least, size);
            most = nh_size_max(most, size);
        }
        imbalance = nh_size_max(imbalance, nh_size_div(most, least));
    }
    return imbalance;
}

nh_status nh_measure_imbalance(slong *bits, nh_chart *chart)
{
    acb_ptr position = _acb_vec_init(nh_chart_width(chart));
    uint64_t seed = 0;
    for (slong i = 0; i < chart->nvars; i++)
        nh_random_phase(position + i, &seed, chart->equations->scales[i]);
    nh_taylor taylor;
    const nh_status status = nh_taylor_init(&taylor, chart, position, NH_STAGE_VALUES, chart->prec);
    *bits = status == NH_OK ? nh_size_exponent(imbalance_of(&taylor)) : 0;
    nh_taylor_clear(&taylor);
    _acb_vec_clear(position, nh_chart_width(chart));
    return status;
}

nh_status nh_taylor_check_analytic(const nh_taylor *taylor)
{
    const nh_circuit *circuit = taylor->circuit;
    for (slong node = 0; circuit->calls && node < circuit->starts[NH_STAGE_SLOPES]; node++) {
        const nh_step *step = circuit->calls[node].step;
        const char *obstacle =
            step ? nh_function_obstacle(step->function,
                                        nh_taylor_node(taylor, circuit->calls[node].argument, 0))
                 : NULL;
        if (!obstacle)
            continue;
        nh_env *env = taylor->chart->env;
        const nh_status status =
            nh_fail(env, NH_EINPUT,
                    "%s is not analytic within the uncertainty of the point, which reaches %s",
                    step->excerpt ? step->excerpt : "a function", obstacle);
        return nh_fail_at(env, status, step->place);
    }
    return NH_OK;
}

void nh_taylor_clear(nh_taylor *taylor)
{
    for (slong m = 0; m < taylor->count; m++)
        _acb_vec_clear(taylor->coefficients[m], width_of(taylor));
    if (taylor->fixed)
        _acb_vec_clear(taylor->fixed, fixed_count(taylor->circuit));
    nh_free(taylor->coefficients);
    *taylor = (nh_taylor){0};
}
