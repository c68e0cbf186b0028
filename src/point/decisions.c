#include "point/decisions.h"

#include "monomial/ideal.h"

enum {
    COPIES = 1 + NH_SAMPLES,
    DIFFERENCE_BITS = 20 /* samples are shortened by this, so that differences are derivatives */
};

/* A multiple of an equation is the better pivot, since it brings in no rows of its own. */
#define PREFERENCE_FOR_MULTIPLES 16.0

void nh_decisions_clear(nh_decisions *decisions)
{
    nh_free(decisions->pivots);
    *decisions = (nh_decisions){0};
}

void nh_decisions_set(nh_decisions *decisions, const nh_decisions *source)
{
    nh_decisions copy = *source;
    copy.capacity = source->count;
    copy.pivots = NH_NEW(struct nh_decision, source->count);
    for (slong k = 0; k < source->count; k++)
        copy.pivots[k] = source->pivots[k];
    nh_free(decisions->pivots);
    *decisions = copy;
}

static slong degree_of_pivot(const nh_decisions *decisions, slong k, slong beyond)
{
    return k < decisions->count ? FLINT_MIN(decisions->pivots[k].degree, beyond) : beyond;
}

int nh_decisions_compare(const nh_decisions *a, const nh_decisions *b)
{
    const slong beyond = FLINT_MIN(a->degree, b->degree) + 1;
    for (slong k = 0;; k++) {
        const slong first = degree_of_pivot(a, k, beyond), second = degree_of_pivot(b, k, beyond);
        if (first != second)
            return first > second ? 1 : -1;
        if (first == beyond)
            break;
    }
    for (slong k = 0; a->ordered && b->ordered && degree_of_pivot(a, k, beyond) < beyond; k++)
        if (a->pivots[k].column != b->pivots[k].column)
            return a->pivots[k].column > b->pivots[k].column ? 1 : -1;
    return 0;
}

/* The matrix at the position, and at each sample from it. */
typedef struct {
    nh_decisions *decisions;
    nh_macaulay_matrix copies[COPIES];
    slong shortening; /* of the samples, in bits */
    nh_size margin;
    acb_t difference;
} decider;

/* By what factor some entries of a row exceed their change under the samples. */
static nh_size firmness(decider *self, slong row, slong first, slong end)
{
    const nh_ball_lu *block = nh_macaulay_block(self->copies);
    nh_size value = NH_SIZE_ZERO, change = NH_SIZE_ZERO;
    for (slong c = first; c < end; c++)
        if (block->column_pivots[c] < 0)
            value = nh_size_max(value, nh_least_length(nh_entry(block, row, c), 1));
    for (slong c = first; c < end && !nh_size_is_zero(value); c++) {
        for (slong k = 1; k < COPIES && block->column_pivots[c] < 0; k++) {
            acb_sub(self->difference, nh_entry(nh_macaulay_block(self->copies + k), row, c),
                    nh_entry(block, row, c), MAG_BITS);
            acb_get_mid(self->difference, self->difference);
            change = nh_size_max(change, nh_length(self->difference, 1));
        }
    }
    return nh_size_div(value, nh_size_mul(change, nh_size_2exp(self->shortening)));
}

static slong largest_entry(const nh_ball_lu *block, slong row, slong first, slong end)
{
    slong best = -1;
    nh_size largest = NH_SIZE_ZERO;
    for (slong c = first; c < end; c++) {
        const nh_size size = nh_least_length(nh_entry(block, row, c), 1);
        if (block->column_pivots[c] < 0 && nh_size_less(largest, size)) {
            largest = size;
            best = c;
        }
    }
    return best;
}

/* Among these columns, if the samples leave any. */
static nh_status take_pivot(bool *found, decider *self, slong first, slong end)
{
    const nh_macaulay_matrix *own = self->copies;
    const nh_ball_lu *block = nh_macaulay_block(self->copies);
    slong row = -1;
    nh_size best = NH_SIZE_ZERO, firmest = NH_SIZE_ZERO;
    for (slong r = 0; r < block->nrows; r++) {
        const nh_size firm =
            block->rows[r].pivot < 0 ? firmness(self, r, first, end) : NH_SIZE_ZERO;
        const bool multiple = own->degree > 1 && r >= own->generators;
        const nh_size merit = nh_size_scale(firm, multiple ? PREFERENCE_FOR_MULTIPLES : 1);
        firmest = nh_size_max(firmest, firm);
        if (nh_size_less(NH_SIZE_ONE, firm) && nh_size_less(best, merit)) {
            best = merit;
            row = r;
        }
    }
    *found = row >= 0;
    if (!*found)
        return NH_OK;
    self->margin = nh_size_min(self->margin, firmest);
    nh_decisions *decisions = self->decisions;
    const slong column = largest_entry(block, row, first, end);
    NH_GROW(decisions->pivots, decisions->capacity, decisions->count + 1);
    decisions->pivots[decisions->count++] = (struct nh_decision){own->degree, row, column};
    for (slong k = 0; k < COPIES; k++)
        if (!nh_macaulay_pivot(self->copies + k, row, column))
            return NH_RETRY;
    return nh_env_check(own->chart->env);
}

static nh_status decide_degree(decider *self)
{
    nh_decisions *decisions = self->decisions;
    for (slong k = 0; k < COPIES; k++)
        NH_TRY(nh_macaulay_extend(self->copies + k));
    const nh_ball_lu *block = nh_macaulay_block(self->copies);
    const slong first = nh_macaulay_first_column(self->copies), before = decisions->count;
    slong conditions = 0;
    bool found = true;
    for (slong c = first; decisions->ordered && c < block->ncols; c++) {
        NH_TRY(take_pivot(&found, self, c, c + 1));
        conditions += found ? c + 1 - first - (decisions->count - before) : 0;
    }
    while (!decisions->ordered && found)
        NH_TRY(take_pivot(&found, self, first, block->ncols));
    const slong standard = block->ncols - first - (decisions->count - before);
    conditions += standard * (block->nrows - block->rank);
    decisions->degree++;
    decisions->colength += standard;
    decisions->closed = standard == 0;
    decisions->conditions += conditions;
    if (conditions > 0)
        decisions->binding_degree = decisions->degree;
    return NH_OK;
}

static bool goes_on(const decider *self, const nh_question *question, double *cost)
{
    const nh_decisions *decisions = self->decisions;
    const nh_macaulay_matrix *own = self->copies;
    if (decisions->degree == 0)
        return true;
    if (decisions->closed || own->jacobian.rank == own->jacobian.nrows)
        return false;
    /* Each condition will be differentiated by each parameter. */
    *cost +=
        nh_macaulay_cost(own) + (double)decisions->conditions * (double)own->chart->nparams / 8;
    if (decisions->degree < question->least_degree)
        return *cost <= NH_MOST_COST;
    return decisions->degree < question->most_degree && *cost <= question->cost;
}

nh_status nh_decide(nh_decisions *decisions, nh_size *margin, nh_chart *chart,
                    const nh_question *question)
{
    const slong width = nh_chart_width(chart);
    nh_decisions_clear(decisions);
    *decisions = (nh_decisions){.ordered = question->ordered, .colength = 1};
    decider self = {.decisions = decisions,
                    .shortening = question->whole_samples ? 0 : DIFFERENCE_BITS,
                    .margin = NH_SIZE_INFINITE};
    acb_init(self.difference);
    acb_ptr position = _acb_vec_init(2 * width), step = position + width;
    nh_status status = NH_OK;
    for (slong k = 0; k < COPIES && status == NH_OK; k++) {
        _acb_vec_set(position, question->position, width);
        if (k > 0) {
            _acb_vec_scalar_mul_2exp_si(step, question->samples + (k - 1) * width, width,
                                        -self.shortening);
            nh_chart_move(position, chart, step, width, question->prec);
        }
        status =
            nh_macaulay_init(self.copies + k, chart, position, NH_STAGE_SLOPES, question->prec);
    }
    for (double cost = 0; status == NH_OK && goes_on(&self, question, &cost);)
        status = decide_degree(&self);
    *margin = self.margin;
    for (slong k = 0; k < COPIES; k++)
        nh_macaulay_clear(self.copies + k);
    _acb_vec_clear(position, 2 * width);
    acb_clear(self.difference);
    return status;
}

nh_status nh_replay(nh_macaulay_matrix *macaulay, const nh_decisions *decisions, slong degree)
{
    const struct nh_decision *next = decisions->pivots, *end = next + decisions->count;
    while (macaulay->degree < degree) {
        NH_TRY(nh_macaulay_extend(macaulay));
        for (; next < end && next->degree == macaulay->degree; next++)
            if (!nh_macaulay_pivot(macaulay, next->row, next->column))
                return NH_RETRY;
    }
    return degree > 0 ? nh_macaulay_reduce(macaulay) : NH_OK;
}

/* The rows or the columns, of `count`, that give the Jacobian no pivot. For nh_free(). */
static slong *unpivoted(slong *left, const nh_decisions *decisions, slong count, bool rows)
{
    slong *list = NH_NEW(slong, count);
    for (slong k = 0; degree_of_pivot(decisions, k, 2) == 1; k++)
        list[rows ? decisions->pivots[k].row : decisions->pivots[k].column] = -1;
    *left = 0;
    for (slong i = 0; i < count; i++)
        if (list[i] == 0)
            list[(*left)++] = i;
    return list;
}

void nh_decisions_corners(nh_monomials *corners, const nh_decisions *decisions, nh_chart *chart)
{
    slong corank = 0, *free_variables = unpivoted(&corank, decisions, chart->nvars, false);
    nh_exp *corner = NH_NEW(nh_exp, chart->nvars);
    for (slong k = 0; k < decisions->count; k++) {
        const struct nh_decision *pivot = decisions->pivots + k;
        memset(corner, 0, (size_t)chart->nvars * sizeof *corner);
        if (pivot->degree == 1)
            corner[pivot->column] = 1;
        for (slong v = 0; pivot->degree > 1 && v < corank; v++)
            corner[free_variables[v]] =
                nh_monomials_at(&nh_chart_table(chart, corank)->monomials, pivot->column)[v];
        if (nh_ideal_divisor(corners, corner) < 0)
            nh_monomials_add(corners, corner);
    }
    nh_free(corner);
    nh_free(free_variables);
}

void nh_decisions_orders(slong *orders, const nh_decisions *decisions, const nh_chart *chart)
{
    slong count = 0, *generators = unpivoted(&count, decisions, chart->count, true);
    memset(orders, 0, (size_t)chart->count * sizeof *orders);
    for (slong k = 0; k < decisions->count; k++) {
        const struct nh_decision *pivot = decisions->pivots + k;
        if (pivot->degree == 1)
            orders[pivot->row] = 1;
        else if (pivot->row < count)
            orders[generators[pivot->row]] = pivot->degree;
    }
    nh_free(generators);
}
