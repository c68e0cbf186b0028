#include "point/macaulay.h"

nh_status nh_macaulay_init(nh_macaulay_matrix *macaulay, nh_chart *chart, acb_srcptr position,
                           nh_stage last, slong prec)
{
    *macaulay = (nh_macaulay_matrix){.chart = chart};
    nh_ball_lu_init(&macaulay->jacobian, &chart->dot, prec);
    nh_ball_lu_init(&macaulay->matrix, &chart->dot, prec);
    return nh_taylor_init(&macaulay->taylor, chart, position, last, prec);
}

void nh_macaulay_clear(nh_macaulay_matrix *macaulay)
{
    nh_taylor_clear(&macaulay->taylor);
    nh_ball_lu_clear(&macaulay->jacobian);
    nh_ball_lu_clear(&macaulay->matrix);
    nh_free(macaulay->free_variables);
    nh_free(macaulay->rows);
}

nh_ball_lu *nh_macaulay_block(nh_macaulay_matrix *macaulay)
{
    return macaulay->degree == 1 ? &macaulay->jacobian : &macaulay->matrix;
}

slong nh_macaulay_first_column(const nh_macaulay_matrix *macaulay)
{
    return macaulay->degree == 1 ? 0 : macaulay->table->starts[macaulay->degree];
}

bool nh_macaulay_pivot(nh_macaulay_matrix *macaulay, slong row, slong column)
{
    if (macaulay->degree > 1 && row < macaulay->generators)
        macaulay->rows[row].degree = macaulay->degree;
    return nh_ball_lu_pivot(nh_macaulay_block(macaulay), row, column,
                            nh_macaulay_first_column(macaulay));
}

static void set_jacobian(nh_macaulay_matrix *macaulay)
{
    const nh_chart *chart = macaulay->chart;
    nh_ball_lu_grow(&macaulay->jacobian, chart->count, chart->nvars);
    for (slong j = 0; j < chart->count; j++)
        for (slong i = 0; i < chart->nvars; i++)
            acb_mul_2exp_si(nh_entry(&macaulay->jacobian, j, i),
                            nh_taylor_slope(&macaulay->taylor, j, i, 0), chart->units[i]);
}

/* The pivots' equations are linear in a new coefficient of the pivots' variables. */
static void solve_regular_equations(nh_macaulay_matrix *macaulay, slong monomial)
{
    const nh_ball_lu *jacobian = &macaulay->jacobian;
    nh_taylor *taylor = &macaulay->taylor;
    nh_taylor_evaluate(taylor, macaulay->table, monomial, NH_STAGE_VALUES, NH_STAGE_VALUES);
    if (jacobian->rank == 0)
        return;
    acb_ptr change = _acb_vec_init(jacobian->rank);
    for (slong k = 0; k < jacobian->rank; k++)
        acb_neg(change + k, nh_taylor_equation(taylor, jacobian->pivots[k].row, monomial));
    nh_ball_lu_divide(change, jacobian, jacobian->rank, NH_BY_L);
    nh_ball_lu_divide(change, jacobian, jacobian->rank, NH_BY_U);
    for (slong k = 0; k < jacobian->rank; k++) {
        const slong variable = jacobian->pivots[k].column;
        acb_mul_2exp_si(nh_taylor_variable(taylor, variable, monomial), change + k,
                        macaulay->chart->units[variable]);
    }
    _acb_vec_clear(change, jacobian->rank);
    nh_taylor_evaluate(taylor, macaulay->table, monomial, NH_STAGE_VALUES, NH_STAGE_VALUES);
}

static void add_row(nh_macaulay_matrix *macaulay, slong *count, nh_macaulay_row row)
{
    NH_GROW(macaulay->rows, macaulay->row_capacity, *count + 1);
    macaulay->rows[(*count)++] = row;
}

nh_status nh_macaulay_reduce(nh_macaulay_matrix *macaulay)
{
    nh_chart *chart = macaulay->chart;
    const nh_ball_lu *jacobian = &macaulay->jacobian;
    if (macaulay->table)
        return NH_OK;
    macaulay->table = nh_chart_table(chart, chart->nvars - jacobian->rank);
    macaulay->free_variables = NH_NEW(slong, chart->nvars);
    NH_TRY(nh_monomial_table_reach(macaulay->table, chart->env, 1));
    for (slong i = 0, count = 0; i < chart->nvars; i++) {
        if (jacobian->column_pivots[i] >= 0)
            continue;
        macaulay->free_variables[count++] = i;
        acb_ptr slope = nh_taylor_variable(&macaulay->taylor, i, count);
        acb_one(slope);
        acb_mul_2exp_si(slope, slope, chart->units[i]);
        solve_regular_equations(macaulay, count);
    }
    for (slong j = 0; j < chart->count; j++)
        if (jacobian->rows[j].pivot < 0)
            add_row(macaulay, &macaulay->generators, (nh_macaulay_row){j, 0, 0});
    return NH_OK;
}

/* An equation's multiples count only from the degree at which it gave a pivot. */
static slong add_multiples(nh_macaulay_matrix *macaulay)
{
    const slong *starts = macaulay->table->starts;
    slong count = FLINT_MAX(macaulay->matrix.nrows, macaulay->generators);
    for (slong g = 0; g < macaulay->generators; g++) {
        const nh_macaulay_row own = macaulay->rows[g];
        const slong lift = macaulay->degree - own.degree;
        for (slong m = starts[lift]; own.degree > 0 && m < starts[lift + 1]; m++)
            add_row(macaulay, &count, (nh_macaulay_row){own.equation, m, macaulay->degree});
    }
    return count;
}

static void fill_column(nh_macaulay_matrix *macaulay, slong column, slong first_row,
                        slong *quotients)
{
    const nh_monomial_table *table = macaulay->table;
    NH_FOR_PAIRS(pair, table, column)
    quotients[pair->left] = pair->right;
    for (slong r = first_row; r < macaulay->matrix.nrows; r++) {
        const slong quotient = quotients[macaulay->rows[r].multiplier];
        if (quotient >= table->starts[2])
            acb_set(nh_entry(&macaulay->matrix, r, column),
                    nh_taylor_equation(&macaulay->taylor, macaulay->rows[r].equation, quotient));
    }
    NH_FOR_PAIRS(pair, table, column)
    quotients[pair->left] = 0;
}

nh_status nh_macaulay_extend(nh_macaulay_matrix *macaulay)
{
    nh_env *env = macaulay->chart->env;
    if (macaulay->degree == 0) {
        set_jacobian(macaulay);
        macaulay->degree++;
        return nh_env_check(env);
    }
    NH_TRY(nh_macaulay_reduce(macaulay));
    NH_TRY(nh_monomial_table_reach(macaulay->table, env, ++macaulay->degree));
    const slong *starts = macaulay->table->starts;
    const slong first = starts[macaulay->degree], end = starts[macaulay->degree + 1];
    const slong first_row = macaulay->matrix.nrows, nrows = add_multiples(macaulay);
    const double nodes = (double)macaulay->taylor.circuit->starts[macaulay->taylor.last + 1];
    NH_TRY(nh_env_reserve(env,
                          ((double)(end - first) * nodes + (double)end * (double)nrows) *
                              (sizeof(acb_struct) + (double)macaulay->taylor.prec / 4),
                          "locating the point"));
    for (slong m = first; m < end; m++) {
        solve_regular_equations(macaulay, m);
        NH_TRY(nh_env_check(env));
    }
    nh_ball_lu_grow(&macaulay->matrix, nrows, end);
    slong *quotients = NH_NEW(slong, end);
    for (slong c = starts[2]; c < end; c++)
        fill_column(macaulay, c, c < first ? first_row : 0, quotients);
    nh_free(quotients);
    nh_ball_lu_catch_up(&macaulay->matrix, first_row, first);
    return nh_env_check(env);
}

static double binomial(slong n, slong k)
{
    double value = 1;
    for (slong i = 1; i <= k; i++)
        value *= (double)(n - k + i) / (double)i;
    return value;
}

double nh_macaulay_cost(const nh_macaulay_matrix *macaulay)
{
    const nh_circuit *circuit = macaulay->taylor.circuit;
    const slong corank = macaulay->chart->nvars - macaulay->jacobian.rank;
    const slong degree = macaulay->degree + 1;
    const double columns = binomial(degree + corank - 1, corank - 1);
    const double pairs = binomial(degree + 2 * corank - 1, 2 * corank - 1);
    double rows = (double)FLINT_MAX(macaulay->matrix.nrows - macaulay->matrix.rank, 1);
    for (slong g = 0; g < macaulay->generators; g++)
        if (macaulay->rows[g].degree > 0)
            rows += binomial(degree - macaulay->rows[g].degree + corank - 1, corank - 1);
    const double nodes =
        (double)(circuit->starts[NH_STAGE_SLOPES] - circuit->starts[NH_STAGE_VALUES]);
    return 2 * pairs * nodes +
           rows * columns * (fmin(rows, columns) + (double)macaulay->matrix.rank) / 4;
}
