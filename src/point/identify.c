#include "point/identify.h"

#include "point/rounded.h"

enum { RANDOM_STARTS = 7 };

/* Of what the terms would be a unit away: half the digits of a double. */
#define TINY_RESIDUAL 1e-7
/* Where the residuals are tiny, a zero may hide from refinement, so their absence must be proved
 * over at least this share of the reach. */
#define CONVINCING_EXCLUSION 0x1p-14

void nh_identification_clear(nh_identification *self)
{
    if (self->enclosure.balls)
        _acb_vec_clear(self->enclosure.balls, 2 * self->chart.nvars);
    nh_outcome_clear(&self->outcome);
    nh_finding_clear(&self->finding);
    nh_approximation_clear(&self->given);
    nh_chart_clear(&self->chart);
}

/* The equations at the given point. */
typedef struct {
    nh_size misfit; /* the greatest distance at which one vanishes, to first order */
    slong worst;    /* which */
    acb_t value;    /* and its value */
    bool tiny;
} residuals;

static nh_status evaluate_near(nh_taylor *taylor, nh_identification *self, nh_size radius,
                               nh_stage last)
{
    nh_chart *chart = &self->chart;
    acb_ptr box = _acb_vec_init(nh_chart_width(chart));
    _acb_vec_set(box, self->given.point, chart->nvars);
    nh_widen_position(box, chart, box, radius, 1);
    const nh_status status = nh_taylor_init(taylor, chart, box, last, 2 * chart->prec);
    _acb_vec_clear(box, nh_chart_width(chart));
    return status;
}

/* A unit away, or as far as the equations are analytic. */
static nh_status evaluate_terms(nh_taylor *wide, nh_identification *self)
{
    for (slong bits = 0;; bits = 2 * bits + 1) {
        NH_TRY(evaluate_near(wide, self, nh_size_2exp(-bits), NH_STAGE_VALUES));
        if (bits > NH_FIRST_PREC || nh_taylor_check_analytic(wide) == NH_OK)
            return NH_OK;
        nh_taylor_clear(wide);
    }
}

static nh_status check_analytic(nh_identification *self)
{
    if (!self->chart.equations->circuit.calls)
        return NH_OK;
    nh_taylor near;
    nh_status status =
        evaluate_near(&near, self, nh_rounding_length(&self->given, &self->chart), NH_STAGE_VALUES);
    if (status == NH_OK)
        status = nh_taylor_check_analytic(&near);
    nh_taylor_clear(&near);
    return status;
}

static nh_status measure_residuals(residuals *found, nh_identification *self)
{
    const nh_chart *chart = &self->chart;
    nh_taylor here, wide = {0};
    nh_status status = evaluate_near(&here, self, NH_SIZE_ZERO, NH_STAGE_SLOPES);
    if (status == NH_OK)
        status = evaluate_terms(&wide, self);
    found->misfit = NH_SIZE_ZERO;
    found->tiny = true;
    for (slong j = 0; status == NH_OK && j < chart->count; j++) {
        const nh_size value = nh_least_length(nh_taylor_equation(&here, j, 0), 1);
        nh_size slope = NH_SIZE_ZERO;
        for (slong i = 0; i < chart->nvars; i++)
            slope = nh_size_add(slope, nh_size_mul(nh_length(nh_taylor_slope(&here, j, i, 0), 1),
                                                   nh_size_2exp(chart->units[i])));
        if (j == 0 || nh_size_less(found->misfit, nh_size_div(value, slope))) {
            found->misfit = nh_size_div(value, slope);
            found->worst = j;
            acb_set(found->value, nh_taylor_equation(&here, j, 0));
        }
        const nh_size terms = nh_length(nh_taylor_equation(&wide, j, 0), 1);
        found->tiny &= !nh_size_less(nh_size_scale(terms, TINY_RESIDUAL), value);
    }
    nh_taylor_clear(&here);
    nh_taylor_clear(&wide);
    return status;
}

nh_status nh_check_residuals(nh_identification *self, nh_size size)
{
    nh_taylor here;
    nh_status status = evaluate_near(&here, self, NH_SIZE_ZERO, NH_STAGE_VALUES);
    for (slong j = 0; status == NH_OK && j < self->chart.count; j++)
        if (nh_size_less(size, nh_least_length(nh_taylor_equation(&here, j, 0), 1)))
            status = nh_model_fail_not_zero(self->chart.env, self->chart.equations->family.model, j,
                                            nh_taylor_equation(&here, j, 0),
                                            ", which is above the tolerance");
    nh_taylor_clear(&here);
    return status;
}

static void set_linear_corners(nh_identification *self, const nh_square *square)
{
    const slong n = self->chart.nvars;
    nh_outcome_clear(&self->outcome);
    nh_outcome_init(&self->outcome, n);
    self->outcome.stopped_by = square->size == n ? NH_STOP_ISOLATED : NH_STOP_REGULAR_SEQUENCE;
    self->outcome.degree_reached = 1;
    nh_exp *variable = NH_NEW(nh_exp, n);
    for (slong k = 0; k < square->size; k++) {
        variable[square->columns[k]] = 1;
        nh_monomials_add(&self->outcome.corners, variable);
        variable[square->columns[k]] = 0;
    }
    nh_free(variable);
}

/* The way of most points: Krawczyk's test over all the uncertainty leaves nothing to look for. */
static nh_status try_simple_root(nh_identification *self)
{
    nh_chart *chart = &self->chart;
    const nh_size reach = nh_reach(&self->given, chart, false);
    nh_square square;
    nh_square_init(&square, chart, chart->nvars, self->given.point, NH_FIRST_PREC);
    bool converged = false;
    nh_status status = nh_square_refine(&converged, &square, reach);
    const nh_size error = nh_chart_distance(chart, square.position, self->given.point);
    const nh_size zone =
        nh_size_add(nh_zone_radius(&self->given, chart, NH_POSSIBLE, error), error);
    if (status == NH_OK && converged && nh_size_less(error, reach))
        status = nh_krawczyk(&self->enclosure, &square, zone, 2 * NH_POSSIBLE_MISFIT);
    if (self->enclosure.proved) {
        nh_zero *zero = &self->finding.zero;
        nh_zero_init(zero, chart, square.position, chart->nvars, zone);
        zero->codimension = zero->firm = chart->nvars;
        zero->accuracy = FLINT_MIN(-nh_size_exponent(self->enclosure.radius) - 1, NH_FIRST_PREC);
        if (chart->nparams > 0) {
            /* For the coefficients as they are spelled, the point is as much sharper as the
             * precision is finer than their uncertainty. */
            zero->blur = self->enclosure.radius;
            zero->accuracy +=
                FLINT_MIN(NH_FIRST_PREC * 7 / 8 + nh_size_exponent(chart->equations->family.finest),
                          NH_FIRST_PREC / 3);
        }
        self->finding.margin = nh_size_scale(self->enclosure.margin, NH_POSSIBLE_MISFIT);
        set_linear_corners(self, &square);
    }
    nh_square_clear(&square);
    return status;
}

/* The corners are proved too if they are the first variables that the equations hold. */
static nh_status try_smooth_point(nh_identification *self)
{
    nh_chart *chart = &self->chart;
    const nh_zero *zero = &self->finding.zero;
    const nh_decisions *structure = &self->finding.structure;
    if (structure->degree != 1 || structure->count != chart->count || chart->count == 0)
        return NH_OK;
    nh_square square;
    nh_square_init(&square, chart, chart->count, zero->position,
                   FLINT_MAX(zero->prec, 2L * NH_FIRST_PREC));
    for (slong i = 0, k = 0; i < chart->nvars && k < chart->count; i++) {
        bool occurs = false;
        for (slong j = 0; j < chart->count; j++)
            occurs |= chart->equations->circuit.slopes[j * chart->nvars + i] != NH_NODE_ZERO;
        if (occurs)
            square.columns[k++] = i;
    }
    bool leading = true, converged = false;
    for (slong k = 0; structure->ordered && k < chart->count; k++)
        leading &= structure->pivots[k].column == square.columns[k];
    const nh_size reach =
        nh_size_add(nh_size_2exp(-zero->accuracy / 2), nh_size_scale(zero->blur, 8));
    nh_status status = leading ? nh_square_refine(&converged, &square, reach) : NH_OK;
    if (status == NH_OK && converged)
        status = nh_krawczyk(&self->enclosure, &square, NH_SIZE_ZERO, 1);
    if (self->enclosure.proved)
        set_linear_corners(self, &square);
    if (chart->count < chart->nvars)
        self->enclosure.reality = NH_REALITY_UNKNOWN;
    nh_square_clear(&square);
    return status;
}

static nh_status find_some_zero(nh_identification *self, nh_vicinity *vicinity,
                                const residuals *found)
{
    nh_zero *zero = &self->finding.zero;
    const bool near = nh_size_less(found->misfit, vicinity->reach);
    if (near)
        NH_TRY(nh_find_zero(zero, vicinity,
                            nh_size_min(nh_size_scale(found->misfit, 4), vicinity->reach)));
    /* A large misfit with tiny residuals is the mark of the middle of a cluster. */
    for (int k = 0; k < RANDOM_STARTS && !zero->position && (found->tiny || (near && k < 2)); k++) {
        const nh_size distance =
            nh_size_mul(vicinity->reach, nh_size_2exp(3L * (k - RANDOM_STARTS)));
        NH_TRY(
            nh_find_zero_at_random(zero, vicinity, self->given.point, self->chart.nvars, distance));
    }
    return NH_OK;
}

static nh_status explain_no_zero(nh_identification *self, const nh_vicinity *vicinity,
                                 const residuals *found)
{
    nh_chart *chart = &self->chart;
    const bool diverged = nh_looks_diverged(&self->given, chart, 0);
    nh_size radius, least = nh_size_mul(vicinity->reach, nh_size_2exp(-FLINT_BITS));
    if (found->tiny && !diverged)
        least = nh_size_scale(vicinity->reach, CONVINCING_EXCLUSION);
    NH_TRY(nh_exclude(&radius, chart, self->given.point, vicinity->reach, least,
                      2 * NH_LIKELY_MISFIT));
    /* Rounding may bring a zero in from infinity to anywhere. */
    const bool spelled = diverged && chart->nparams > 0 && nh_size_is_zero(radius);
    if (spelled)
        NH_TRY(nh_exclude(&radius, chart, self->given.point, vicinity->reach, least, 0));
    const char *remark = diverged ? "; it is so far out that its path has likely diverged" : "";
    if (nh_size_is_zero(radius))
        return nh_fail(chart->env, NH_UNDECIDED,
                       "the point nearly solves the equations, but refining it led to no zero%s%s",
                       remark,
                       diverged ? "" : ": give it to more digits, or set --tol or --coeff-tol");
    slong unit = chart->units[0];
    for (slong i = 1; i < chart->nvars; i++)
        unit = FLINT_MIN(unit, chart->units[i]);
    /* Printing one digit may round up by a third. */
    nh_text text = {0};
    nh_text_printf(&text, ", and no zero%s lies within %.0e of it%s",
                   spelled ? " for the coefficients as written" : "",
                   nh_size_value(nh_size_mul(radius, nh_size_2exp(unit - 1))), remark);
    const nh_status status = nh_model_fail_not_zero(chart->env, chart->equations->family.model,
                                                    found->worst, found->value, text.data);
    nh_text_clear(&text);
    return status;
}

static nh_status explain_rivals(nh_identification *self)
{
    const nh_finding *finding = &self->finding;
    nh_chart *chart = &self->chart;
    nh_size nearest = NH_SIZE_INFINITE;
    for (const nh_zero *rival = finding->rivals; rival < finding->rivals + finding->rival_count;
         rival++) {
        if (rival->misfit > NH_LIKELY_MISFIT)
            return nh_fail(chart->env, NH_UNDECIDED,
                           "a change of %.0e in the coefficients, little more than their rounding, "
                           "gives a more special zero: say how good they are with --coeff-tol",
                           nh_size_value(nh_zero_backward_error(rival, chart)));
        for (const nh_zero *other = finding->rivals; other <= rival; other++)
            nearest = nh_size_min(
                nearest, nh_chart_distance(chart, rival->position,
                                           (other < rival ? other : &finding->zero)->position));
    }
    self->digits_needed =
        nh_size_is_zero(nearest) ? 0 : nh_digits_to_exclude(&self->given, chart, nearest);
    const bool typed =
        nh_model_coefficients(chart->equations->family.model)->reading[0] && chart->nparams == 0;
    return nh_fail(chart->env, NH_UNDECIDED,
                   "several zeros lie within the uncertainty of the point: give it to %ld correct "
                   "digits, or exactly%s",
                   self->digits_needed,
                   typed ? "; if the coefficients are rounded, --coeff-tol finds the multiple zero "
                           "that they split"
                         : "");
}

static nh_status specialize(bool *again, nh_identification *self, nh_vicinity *vicinity)
{
    nh_finding *finding = &self->finding;
    nh_chart *chart = &self->chart;
    if (chart->nparams > 0) {
        NH_TRY(nh_find_rounded_corners(&self->outcome, finding, vicinity));
    } else {
        NH_TRY(nh_specialize(finding, vicinity, false, 1));
        if (finding->zero.firm < chart->nvars)
            NH_TRY(nh_specialize(finding, vicinity, true, 1));
    }
    if (finding->structure.closed &&
        (finding->zero.loose || !nh_size_less(finding->zero.blur, vicinity->reach)))
        return nh_fail(
            chart->env, NH_UNDECIDED, "the rounded coefficients fix no zero near the point%s",
            nh_looks_diverged(&self->given, chart, 0) ? ", whose path has likely diverged"
                                                      : ": give them to more digits, or exactly");
    return nh_find_rivals(again, finding, vicinity);
}

static nh_status find_most_special(nh_identification *self, nh_vicinity *vicinity)
{
    const nh_finding *finding = &self->finding;
    const nh_chart *chart = &self->chart;
    for (bool again = true; again;) {
        self->outcome.stopped_by = NH_STOP_NONE;
        NH_TRY(specialize(&again, self, vicinity));
    }
    if (finding->rival_count > 0)
        return explain_rivals(self);
    if (finding->doubtful)
        return nh_fail(chart->env, NH_UNDECIDED,
                       "a more special zero may lie within the uncertainty, but refinement neither "
                       "reached nor refuted it: give the %s to more digits, or exactly",
                       chart->nparams > 0 ? "coefficients" : "point");
    return try_smooth_point(self);
}

/* Rounding may bring a zero in from infinity. It is then farther out than any term explains, or is
 * not held in place. */
static nh_status find_finite_zero(nh_identification *self, nh_vicinity *vicinity,
                                  const residuals *found)
{
    const nh_zero *zero = &self->finding.zero;
    const bool far = nh_looks_diverged(&self->given, &self->chart, 0),
               rounded = self->chart.nparams > 0;
    slong imbalance = 0;
    if (far && rounded)
        NH_TRY(nh_measure_imbalance(&imbalance, &self->chart));
    if (far && rounded && nh_looks_diverged(&self->given, &self->chart, imbalance))
        return NH_OK;
    /* Near infinity all structures nearly hold, and none is worth trying. */
    vicinity->frozen = far;
    NH_TRY(find_some_zero(self, vicinity, found));
    vicinity->frozen = false;
    if (far && zero->position && (zero->loose || !nh_size_less(zero->blur, vicinity->reach)))
        nh_finding_clear(&self->finding);
    return NH_OK;
}

static nh_status identify(nh_identification *self, residuals *found)
{
    nh_chart *chart = &self->chart;
    nh_vicinity vicinity = {chart, &self->given, .error = NH_SIZE_INFINITE};
    for (nh_units units = NH_UNITS_NATURAL; units <= NH_UNITS_PLAIN; units++) {
        if (!nh_choose_units(chart, &self->given, units) && units != NH_UNITS_NATURAL)
            break;
        if (chart->count == chart->nvars)
            NH_TRY(try_simple_root(self));
        if (self->enclosure.proved)
            return NH_OK;
        NH_TRY(check_analytic(self));
        NH_TRY(measure_residuals(found, self));
        vicinity.reach = nh_reach(&self->given, chart, found->tiny);
        NH_TRY(find_finite_zero(self, &vicinity, found));
        if (self->finding.zero.position)
            return find_most_special(self, &vicinity);
    }
    return explain_no_zero(self, &vicinity, found);
}

nh_status nh_identify(nh_identification *self)
{
    self->enclosure.balls = _acb_vec_init(2 * self->chart.nvars);
    self->enclosure.spelled = self->enclosure.balls + self->chart.nvars;
    nh_outcome_init(&self->outcome, self->chart.nvars);
    residuals found = {0};
    acb_init(found.value);
    const nh_status status = identify(self, &found);
    acb_clear(found.value);
    return status;
}
