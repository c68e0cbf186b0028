/* A condition is u M v, for the Macaulay matrix M and vectors that kill its pivots' columns and
 * rows, so its derivative is u dM v. That is a weighted sum of the changes in the equations' Taylor
 * coefficients. Weights on the regular equations make up for the change in the implicit function.
 */
#include "point/conditions.h"

nh_complex nh_complex_of(const acb_t x, nh_size scale)
{
    const slong exponent = nh_size_exponent(scale);
    double parts[2];
    for (int k = 0; k < 2; k++) {
        arf_struct part = *arb_midref(k ? acb_imagref(x) : acb_realref(x));
        const bool plain = !arf_is_special(&part) && !COEFF_IS_MPZ(ARF_EXP(&part));
        if (plain)
            ARF_EXP(&part) -= exponent;
        parts[k] = plain ? arf_get_d(&part, ARF_RND_DOWN) : 0;
    }
    const double rest = nh_size_is_zero(scale) ? 0 : exp2((double)exponent - scale.log2);
    return (nh_complex){parts[0] * rest, parts[1] * rest};
}

void nh_complex_get_acb(acb_t x, nh_complex value, nh_size scale)
{
    const slong exponent = nh_size_exponent(scale);
    const double rest = exp2(scale.log2 - (double)exponent);
    acb_set_d_d(x, value.re * rest, value.im * rest);
    acb_mul_2exp_si(x, x, exponent);
}

void nh_conditions_clear(nh_conditions *conditions)
{
    if (conditions->values)
        _acb_vec_clear(conditions->values, conditions->count + 1);
    if (conditions->slopes)
        _acb_vec_clear(conditions->slopes, conditions->count * conditions->nvars + 1);
    nh_free(conditions->sensitivities);
    nh_free(conditions->scales);
    *conditions = (nh_conditions){0};
}

typedef struct {
    nh_conditions *conditions;
    nh_chart *chart;
    nh_macaulay_matrix macaulay;
    slong done;                      /* conditions so far */
    slong length;                    /* monomials up to the last degree */
    acb_ptr weights;                 /* by equation and then by monomial */
    slong *weighted, weighted_count; /* the equations that have any */
    acb_ptr left, right, regular;    /* room for a vector on the pivots */
    acb_ptr functional;              /* and for one on the monomials */

    /* The Taylor coefficients' sensitivities, by monomial, each equation's times its scale. */
    nh_complex *sensitivities;
    nh_size *scales;
} evaluation;

static acb_ptr weight(const evaluation *self, slong equation, slong monomial)
{
    return self->weights + equation * self->length + monomial;
}

static void round_sensitivities(evaluation *self)
{
    const nh_equations *equations = self->chart->equations;
    const nh_circuit *circuit = &equations->circuit;
    const slong count = equations->family.count, total = circuit->first_sensitivities[count];
    self->sensitivities = NH_NEW(nh_complex, self->length * total);
    self->scales = NH_NEW(nh_size, self->length * count);
    for (slong k = 0; k < self->length * count; k++) {
        const slong m = k / count, first = circuit->first_sensitivities[k % count];
        const slong end = circuit->first_sensitivities[k % count + 1];
        nh_size largest = NH_SIZE_ZERO;
        for (int pass = 0; pass < 2; pass++) {
            for (slong e = first; e < end; e++) {
                const nh_sensitivity *entry = circuit->sensitivities + e;
                const nh_size unit = equations->family.uncertainties[entry->parameter];
                acb_srcptr value = nh_taylor_node(&self->macaulay.taylor, entry->node, m);
                if (acb_is_zero(value) || nh_size_is_zero(unit))
                    continue;
                if (pass == 0)
                    largest = nh_size_max(largest, nh_size_mul(nh_length(value, 1), unit));
                else
                    self->sensitivities[m * total + e] =
                        nh_complex_of(value, nh_size_div(largest, unit));
            }
        }
        self->scales[k] = largest;
    }
}

static void sum_sensitivities(evaluation *self, slong length)
{
    const nh_circuit *circuit = &self->chart->equations->circuit;
    const slong count = circuit->family->count, total = circuit->first_sensitivities[count];
    nh_complex *row = self->conditions->sensitivities + self->done * self->chart->nparams;
    nh_size scale = NH_SIZE_ZERO;
    for (slong k = 0; k < length * count; k++)
        scale = nh_size_max(
            scale, nh_size_mul(nh_length(weight(self, k % count, k / count), 1), self->scales[k]));
    self->conditions->scales[self->done] = scale;
    for (slong k = 0; k < length * count; k++) {
        const slong m = k / count, j = k % count;
        if (acb_is_zero(weight(self, j, m)) || nh_size_is_zero(self->scales[k]))
            continue;
        const nh_complex factor =
            nh_complex_of(weight(self, j, m), nh_size_div(scale, self->scales[k]));
        for (slong e = circuit->first_sensitivities[j]; e < circuit->first_sensitivities[j + 1];
             e++)
            nh_complex_addmul(row + circuit->sensitivities[e].parameter, factor,
                              self->sensitivities[m * total + e]);
    }
}

/* The weighted sum's derivative by a variable's coefficient of `monomial`, in the chart's unit. */
static void differentiate(acb_t slope, evaluation *self, slong variable, slong monomial,
                          slong length)
{
    const nh_taylor *taylor = &self->macaulay.taylor;
    nh_dot *dot = &self->chart->dot;
    for (slong m = monomial; m < length; m++) {
        slong quotient = monomial == 0 ? m : -1;
        if (monomial > 0)
            NH_FOR_PAIRS(pair, self->macaulay.table, m)
        quotient = pair->left == monomial ? pair->right : quotient;
        for (slong k = 0; quotient >= 0 && k < self->weighted_count; k++)
            nh_dot_add(dot, weight(self, self->weighted[k], m),
                       nh_taylor_slope(taylor, self->weighted[k], variable, quotient), false);
    }
    nh_dot_end(slope, dot, taylor->prec);
    acb_mul_2exp_si(slope, slope, self->chart->units[variable]);
}

/* Sets the weights of one monomial that cancel the derivatives in `regular`. */
static void weigh_regular_equations(evaluation *self, slong monomial)
{
    const nh_ball_lu *jacobian = &self->macaulay.jacobian;
    nh_ball_lu_divide(self->regular, jacobian, jacobian->rank, NH_BY_U_TRANSPOSED);
    nh_ball_lu_divide(self->regular, jacobian, jacobian->rank, NH_BY_L_TRANSPOSED);
    for (slong k = 0; k < jacobian->rank; k++)
        acb_neg(weight(self, jacobian->pivots[k].row, monomial), self->regular + k);
}

static void list_weighted(evaluation *self, slong length)
{
    self->weighted_count = 0;
    for (slong j = 0; j < self->chart->count; j++)
        if (!_acb_vec_is_zero(weight(self, j, 0), length))
            self->weighted[self->weighted_count++] = j;
}

/* Ends a condition whose weights lie on the first `length` monomials. */
static void finish(evaluation *self, slong length, bool regular_weights_are_set)
{
    const nh_ball_lu *jacobian = &self->macaulay.jacobian;
    const slong n = self->chart->nvars;
    for (slong m = length - 1; m > 0 && !regular_weights_are_set; m--) {
        list_weighted(self, length);
        for (slong k = 0; k < jacobian->rank; k++)
            differentiate(self->regular + k, self, jacobian->pivots[k].column, m, length);
        weigh_regular_equations(self, m);
    }
    list_weighted(self, length);
    for (slong i = 0; i < n; i++)
        differentiate(self->conditions->slopes + self->done * n + i, self, i, 0, length);
    if (self->chart->nparams > 0)
        sum_sensitivities(self, length);
    for (slong j = 0; j < self->chart->count; j++)
        _acb_vec_zero(weight(self, j, 0), length);
}

static void add_coefficient(evaluation *self, slong equation, slong monomial)
{
    acb_set(self->conditions->values + self->done,
            nh_taylor_equation(&self->macaulay.taylor, equation, monomial));
    if (self->weights) {
        acb_one(weight(self, equation, monomial));
        finish(self, monomial + 1, false);
    }
    self->done++;
}

/* A pivot's variable must not depend linearly on a free one that leads it. */
static void add_linear_order(evaluation *self, slong pivot, slong monomial)
{
    const slong variable = self->macaulay.jacobian.pivots[pivot].column;
    acb_mul_2exp_si(self->conditions->values + self->done,
                    nh_taylor_variable(&self->macaulay.taylor, variable, monomial),
                    -self->chart->units[variable]);
    if (self->weights) {
        _acb_vec_zero(self->regular, self->macaulay.jacobian.rank);
        acb_one(self->regular + pivot);
        weigh_regular_equations(self, monomial);
        finish(self, monomial + 1, true);
    }
    self->done++;
}

static nh_status add_linear_conditions(evaluation *self, bool ordered)
{
    const nh_macaulay_matrix *macaulay = &self->macaulay;
    for (slong m = 1; m < macaulay->table->starts[2]; m++) {
        for (slong g = 0; g < macaulay->generators; g++) {
            add_coefficient(self, macaulay->rows[g].equation, m);
            NH_TRY(nh_env_check(self->chart->env));
        }
        for (slong k = 0; ordered && k < macaulay->jacobian.rank; k++) {
            if (macaulay->jacobian.pivots[k].column <= macaulay->free_variables[m - 1])
                continue;
            add_linear_order(self, k, m);
            NH_TRY(nh_env_check(self->chart->env));
        }
    }
    return NH_OK;
}

static void weigh_row(evaluation *self, slong row, acb_srcptr multiple, slong length)
{
    const nh_macaulay_row *own = self->macaulay.rows + row;
    const nh_monomial_table *table = self->macaulay.table;
    if (acb_is_zero(multiple))
        return;
    for (slong m = table->starts[2]; m < length; m++)
        if (!acb_is_zero(self->functional + m))
            NH_FOR_PAIRS(pair, table, m)
    if (pair->left == own->multiplier && pair->right >= table->starts[2])
        acb_addmul(weight(self, own->equation, pair->right), multiple, self->functional + m,
                   self->macaulay.taylor.prec);
}

/* u M v, where u is `left` on the first `count` pivots' rows and 1 on `row`, unless that is -1. */
static void add_product(evaluation *self, slong row, slong count, slong length)
{
    const nh_ball_lu *matrix = &self->macaulay.matrix;
    for (slong k = 0; k < count; k++)
        weigh_row(self, matrix->pivots[k].row, self->left + k, length);
    if (row >= 0)
        weigh_row(self, row, self->macaulay.taylor.constants + NH_NODE_ONE, length);
    finish(self, length, false);
}

/* Of a standard monomial, where `count` pivots have at most its degree. */
static void add_column(evaluation *self, slong column, slong degree, slong count, bool ordered)
{
    const nh_macaulay_matrix *macaulay = &self->macaulay;
    const nh_ball_lu *matrix = &macaulay->matrix;
    const slong length = macaulay->table->starts[degree + 1];
    if (ordered || self->weights) {
        nh_ball_lu_right(self->right, matrix, count, column);
        _acb_vec_zero(self->functional, length);
        acb_one(self->functional + column);
        for (slong k = 0; k < count; k++)
            acb_set(self->functional + matrix->pivots[k].column, self->right + k);
    }
    for (slong r = 0; r < matrix->nrows; r++) {
        const slong pivot = matrix->rows[r].pivot;
        if ((pivot >= 0 && pivot < count) ||
            (r >= macaulay->generators && macaulay->rows[r].degree > degree))
            continue;
        acb_set(self->conditions->values + self->done, nh_entry(matrix, r, column));
        if (self->weights) {
            nh_ball_lu_left(self->left, matrix, count, r);
            add_product(self, r, count, length);
        }
        self->done++;
    }
    /* The dual functional that this monomial leads must vanish on the corners that it leads. */
    for (slong k = 0; ordered && k < count; k++) {
        if (matrix->pivots[k].column < column)
            continue;
        acb_set(self->conditions->values + self->done, self->right + k);
        if (self->weights) {
            _acb_vec_zero(self->left, count);
            acb_set_si(self->left + k, -1);
            nh_ball_lu_divide(self->left, matrix, count, NH_BY_U_TRANSPOSED);
            nh_ball_lu_divide(self->left, matrix, count, NH_BY_L_TRANSPOSED);
            add_product(self, -1, count, length);
        }
        self->done++;
    }
}

static nh_status add_conditions(evaluation *self, const nh_decisions *decisions)
{
    const nh_ball_lu *matrix = &self->macaulay.matrix;
    for (slong j = 0; j < self->chart->count; j++)
        add_coefficient(self, j, 0);
    if (decisions->binding_degree > 0)
        NH_TRY(add_linear_conditions(self, decisions->ordered));
    for (slong degree = 2, count = 0; degree <= decisions->binding_degree; degree++) {
        const slong *starts = self->macaulay.table->starts;
        while (count < matrix->rank && matrix->pivots[count].column < starts[degree + 1])
            count++;
        for (slong c = starts[degree]; c < starts[degree + 1]; c++) {
            if (matrix->column_pivots[c] < 0)
                add_column(self, c, degree, count, decisions->ordered);
            NH_TRY(nh_env_check(self->chart->env));
        }
    }
    return NH_OK;
}

static void prepare_gradients(evaluation *self)
{
    nh_conditions *conditions = self->conditions;
    nh_taylor *taylor = &self->macaulay.taylor;
    conditions->slopes = _acb_vec_init(conditions->count * conditions->nvars + 1);
    for (slong m = 1; m < self->length; m++)
        nh_taylor_evaluate(taylor, self->macaulay.table, m, NH_STAGE_SLOPES, taylor->last);
    if (self->chart->nparams == 0)
        return;
    conditions->sensitivities = NH_NEW(nh_complex, conditions->count * self->chart->nparams);
    conditions->scales = NH_NEW(nh_size, conditions->count);
    round_sensitivities(self);
}

nh_status nh_conditions_evaluate(nh_conditions *conditions, nh_chart *chart,
                                 const nh_decisions *decisions, acb_srcptr position, bool gradients,
                                 slong prec)
{
    const slong degree = decisions->binding_degree, count = chart->count + decisions->conditions;
    nh_conditions_clear(conditions);
    NH_TRY(nh_env_reserve(chart->env,
                          (double)count * ((double)chart->nparams * sizeof(nh_complex) +
                                           (double)chart->nvars * (double)prec),
                          "locating the point"));
    *conditions = (nh_conditions){count, chart->nvars, .values = _acb_vec_init(count + 1)};
    evaluation self = {conditions, chart, .length = 1};
    const nh_stage plain = degree > 0 ? NH_STAGE_SLOPES : NH_STAGE_VALUES;
    nh_status status = nh_macaulay_init(&self.macaulay, chart, position,
                                        gradients ? NH_STAGE_SENSITIVITIES : plain, prec);
    for (slong j = 0; status == NH_OK && j < chart->count; j++)
        if (!acb_is_finite(nh_taylor_equation(&self.macaulay.taylor, j, 0)))
            status = NH_RETRY;
    if (status == NH_OK)
        status = nh_replay(&self.macaulay, decisions, degree);
    if (status == NH_OK) {
        self.length = degree > 0 ? self.macaulay.table->starts[degree + 1] : 1;
        const slong pivots = decisions->count;
        const slong room = 3 * pivots + self.length * (1 + (gradients ? chart->count : 0));
        self.left = _acb_vec_init(room);
        self.right = self.left + pivots;
        self.regular = self.right + pivots;
        self.functional = self.regular + pivots;
        self.weights = gradients ? self.functional + self.length : NULL;
        if (gradients)
            prepare_gradients(&self);
        self.weighted = NH_NEW(slong, chart->count);
        status = add_conditions(&self, decisions);
        nh_free(self.weighted);
        _acb_vec_clear(self.left, room);
    }
    nh_free(self.sensitivities);
    nh_free(self.scales);
    nh_macaulay_clear(&self.macaulay);
    return status;
}
