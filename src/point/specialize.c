#include "point/specialize.h"

#include "point/linearization.h"

enum { MOST_SPECIALIZATIONS = 64, RANDOM_STARTS = 16, IMPOSING_STRIDES = 4 };

#define LOOKING_COST 6e4 /* a few milliseconds for each sample */
/* Far below any uncertainty, and far above what refinement leaves of a condition. */
#define LEAST_NOISE 0x1p-10
#define RIVALS_WORK 4e6 /* a few tenths of a second */
/* Over a longer way even a firm pivot may change by its own size. */
#define LONGEST_SAMPLE 0x1p-7
#define GOLDEN_ANGLE 2.39996
#define SCALE_STEP 1.5
/* A linear estimate of the distance to a k-fold zero is k times too short. */
#define PAST_BLUR 64.0

static void clear_rivals(nh_finding *finding)
{
    while (finding->rival_count > 0)
        nh_zero_clear(finding->rivals + --finding->rival_count);
}

void nh_finding_clear(nh_finding *finding)
{
    clear_rivals(finding);
    nh_free(finding->rivals);
    nh_zero_clear(&finding->zero);
    nh_decisions_clear(&finding->structure);
    *finding = (nh_finding){0};
}

static void add_rival(nh_finding *finding, nh_zero *rival)
{
    NH_GROW(finding->rivals, finding->rival_capacity, finding->rival_count + 1);
    nh_zero_move(finding->rivals + finding->rival_count++, rival);
}

static nh_size blur_of(const nh_zero *zero)
{
    return nh_size_max(zero->blur, zero->play);
}

static nh_size least_radius(const nh_zero *zero)
{
    return nh_size_2exp(-3 * zero->accuracy / 4);
}

typedef struct {
    nh_finding *finding;
    nh_vicinity *vicinity;
    nh_question question;
    nh_size likely, possible, blur;
    nh_decisions tried;
    bool at_once, improved;
} descent;

static nh_size zone_radius(const nh_vicinity *vicinity, nh_zone zone)
{
    return nh_size_min(nh_zone_radius(vicinity->given, vicinity->chart, zone, vicinity->error),
                       vicinity->reach);
}

/* An isolated zero that its conditions do not hold in place may be anywhere within reach. */
static bool is_adrift(const descent *self)
{
    return self->finding->structure.closed && self->finding->zero.loose;
}

/* At scale 1 the samples fill the likely uncertainty, and at 0 only what refinement has left. */
static nh_status decide(nh_decisions *decisions, nh_size *margin, const descent *self,
                        nh_size scale)
{
    const nh_zero *zero = &self->finding->zero;
    const double noise = fmin(nh_size_value(scale) * NH_LIKELY_MISFIT, NH_POSSIBLE_MISFIT) * 2;
    nh_size along = nh_size_min(nh_size_mul(self->likely, scale), self->possible);
    if (is_adrift(self))
        along = nh_size_max(
            along, nh_size_scale(nh_size_mul(self->vicinity->reach, scale), 1 / PAST_BLUR));
    const nh_spread spread = {along, least_radius(zero), noise, LEAST_NOISE, noise / 2};
    return nh_decide_at(decisions, margin, zero, self->vicinity->chart, spread, self->question);
}

static bool lies_in(const descent *self, nh_zone zone, const nh_zero *zero)
{
    const nh_vicinity *vicinity = self->vicinity;
    return nh_zone_holds(vicinity->given, vicinity->chart, zone, vicinity->error, self->blur,
                         zero->position);
}

/* A blur moves a component, but no point along it. So a place on one that only the blur reaches
 * must be come to by the nearest pivots, after which the blur is that of the component. */
static bool is_place_on_component(const descent *self, const nh_zero *zero)
{
    const nh_vicinity *vicinity = self->vicinity;
    const nh_chart *chart = vicinity->chart;
    slong *orders = NH_NEW(slong, chart->count), last = 0;
    nh_decisions_orders(orders, &zero->decisions, chart);
    for (slong j = 0; j < chart->count; j++)
        last = FLINT_MAX(last, orders[j]);
    nh_free(orders);
    return chart->nparams > 0 && !zero->decisions.closed && last < zero->decisions.degree &&
           zero->firm == chart->nvars &&
           !nh_zone_holds(vicinity->given, chart, NH_POSSIBLE, vicinity->error, NH_SIZE_ZERO,
                          zero->position);
}

static void judge(descent *self, nh_zero *candidate)
{
    nh_finding *finding = self->finding;
    const nh_chart *chart = self->vicinity->chart;
    /* With exact coefficients an isolated zero is no limit of others. */
    const bool apart = chart->nparams == 0 && candidate->decisions.closed;
    if (self->at_once && is_place_on_component(self, candidate)) {
        self->tried.count = 0; /* so that it may be tried again */
    } else if (candidate->misfit <= NH_LIKELY_MISFIT && lies_in(self, NH_LIKELY, candidate) &&
               !apart) {
        nh_zero_move(&finding->zero, candidate);
        self->improved = true;
    } else if (finding->rival_count == 0 && lies_in(self, NH_POSSIBLE, candidate)) {
        add_rival(finding, candidate);
    }
}

/* Takes over the decisions. */
static nh_status try_decisions(descent *self, nh_decisions *decisions, nh_size scale)
{
    const nh_zero *zero = &self->finding->zero;
    const nh_size reach = nh_size_add(nh_size_scale(self->possible, 2), self->blur);
    nh_zero candidate;
    nh_zero_init(&candidate, self->vicinity->chart, zero->position, zero->width,
                 nh_size_min(nh_size_mul(self->likely, scale), self->possible));
    if (self->vicinity->chart->nparams > 0)
        candidate.prec = zero->prec;
    candidate.decisions = *decisions;
    *decisions = (nh_decisions){0};
    nh_decisions_set(&self->tried, &candidate.decisions);
    /* Deciding again would lose the order, and the Hilbert function is known by then. */
    nh_vicinity vicinity = *self->vicinity;
    vicinity.frozen |= candidate.decisions.ordered && vicinity.chart->nparams > 0;
    nh_fit fit = NH_FIT_LOST;
    const nh_status status =
        nh_converge(&fit, &candidate, &vicinity, nh_size_min(reach, self->vicinity->reach));
    if (fit == NH_FIT_HOLDS)
        judge(self, &candidate);
    self->finding->doubtful |= fit == NH_FIT_LOST && !nh_size_less(NH_SIZE_ONE, scale);
    nh_zero_clear(&candidate);
    return status;
}

/* Noise in an entry that should vanish may pass for a pivot, and so spoil all that follows. It
 * shows against decisions that hold: a monomial order cannot change their Hilbert function. */
static bool contradicts(const nh_decisions *structure, const nh_decisions *held)
{
    nh_decisions unordered = *structure;
    unordered.ordered = false;
    return structure->degree > 0 &&
           (nh_decisions_compare(structure, held) < 0 ||
            (structure->ordered && nh_decisions_compare(&unordered, held) != 0));
}

static nh_status try_scale(nh_size *margin, descent *self, nh_size scale)
{
    nh_decisions decisions = {0};
    nh_status status = decide(&decisions, margin, self, scale);
    const bool spoilt =
        self->vicinity->chart->nparams > 0 && contradicts(&decisions, &self->finding->structure);
    if (status == NH_OK && !spoilt &&
        nh_decisions_compare(&decisions, &self->finding->structure) > 0 &&
        (self->tried.degree == 0 || nh_decisions_compare(&decisions, &self->tried) != 0))
        status = try_decisions(self, &decisions, scale);
    nh_decisions_clear(&decisions);
    return status;
}

/* With noise, what is zero at the position must also be so for one system. */
static nh_status impose_structure(descent *self)
{
    nh_finding *finding = self->finding;
    nh_zero *zero = &finding->zero, copy;
    if (finding->structure.conditions <= zero->decisions.conditions) {
        if (finding->structure.conditions == zero->decisions.conditions &&
            finding->structure.degree > zero->decisions.degree &&
            nh_decisions_compare(&finding->structure, &zero->decisions) == 0)
            nh_decisions_set(&zero->decisions, &finding->structure);
        return NH_OK;
    }
    nh_zero_init(&copy, self->vicinity->chart, zero->position, zero->width, zero->radius);
    copy.prec = zero->prec;
    nh_decisions_set(&copy.decisions, &finding->structure);
    const nh_approximation *given = self->vicinity->given;
    nh_fit fit = NH_FIT_LOST;
    const nh_status status =
        nh_gauss_newton(&fit, &copy, self->vicinity->chart,
                        &(nh_fit_limits){given->point, self->vicinity->reach, self->vicinity->reach,
                                         given->bits, 0, IMPOSING_STRIDES, NULL});
    if (fit == NH_FIT_HOLDS && copy.misfit <= NH_LIKELY_MISFIT)
        nh_zero_move(zero, &copy);
    else
        finding->doubtful = true;
    nh_zero_clear(&copy);
    return status;
}

/* First all that is likely at once, since a special point makes many pivots vanish. Failing that,
 * the pivots in the order of their distances. */
static nh_status descend(descent *self)
{
    nh_finding *finding = self->finding;
    const nh_zero *zero = &finding->zero;
    const bool rounded = self->vicinity->chart->nparams > 0;
    nh_size margin;
    NH_TRY(decide(&finding->structure, &margin, self, NH_SIZE_ZERO));
    if (!self->question.ordered)
        finding->isolation = nh_size_mul(least_radius(zero), margin);
    for (int bits = 0; rounded && contradicts(&finding->structure, &zero->decisions); bits += 2) {
        finding->doubtful |= ldexp(LEAST_NOISE, bits) > 1;
        if (finding->doubtful)
            return NH_OK;
        NH_TRY(decide(&finding->structure, &margin, self, nh_size_of(ldexp(LEAST_NOISE, bits))));
    }
    if (!rounded && zero->codimension == self->vicinity->chart->nvars)
        return NH_OK;
    if (rounded) {
        const nh_size moved =
            nh_chart_distance(self->vicinity->chart, zero->position, self->vicinity->given->point);
        const nh_size blur =
            nh_size_add(nh_size_scale(moved, 2), nh_size_scale(blur_of(zero), PAST_BLUR));
        self->blur = is_adrift(self)             ? self->vicinity->reach
                     : finding->structure.closed ? nh_size_max(self->blur, blur)
                                                 : blur;
    }
    const nh_size top = nh_size_max(nh_size_div(self->possible, self->likely),
                                    nh_size_of(NH_POSSIBLE_MISFIT / NH_LIKELY_MISFIT));
    nh_size scale = nh_size_div(nh_size_mul(least_radius(zero), margin), self->likely);
    if (!rounded && !nh_size_less(scale, top))
        return NH_OK;
    self->at_once = true;
    NH_TRY(try_scale(&finding->margin, self, NH_SIZE_ONE));
    self->at_once = false;
    const bool rivalled = self->tried.degree > 0;
    scale = !rivalled ? finding->margin : rounded ? nh_size_of(LEAST_NOISE) : scale;
    for (; !self->improved && nh_size_less(scale, top); scale = nh_size_mul(scale, margin)) {
        scale = nh_size_scale(scale, SCALE_STEP);
        NH_TRY(try_scale(&margin, self, scale));
    }
    if (self->improved || !rounded)
        return NH_OK;
    const slong firm = zero->firm;
    NH_TRY(impose_structure(self));
    self->improved = zero->firm > firm;
    /* An isolated zero has firm conditions, unless it is only part of a blur. */
    finding->doubtful |=
        rivalled && finding->structure.closed && zero->firm < self->vicinity->chart->nvars;
    return NH_OK;
}

nh_status nh_specialize(nh_finding *finding, nh_vicinity *vicinity, bool ordered, slong degree)
{
    const slong most = vicinity->chart->equations->family.degree;
    descent self = {finding, vicinity, .blur = NH_SIZE_ZERO, .improved = true};
    nh_status status = NH_OK;
    for (int round = 0; self.improved && status == NH_OK; round++) {
        const nh_zero *zero = &finding->zero;
        self.question = (nh_question){.ordered = ordered,
                                      .least_degree = FLINT_MAX(degree, zero->decisions.degree),
                                      .most_degree = most + 1,
                                      .cost = LOOKING_COST};
        self.likely = nh_size_max(zone_radius(vicinity, NH_LIKELY), least_radius(zero));
        self.possible = nh_size_max(zone_radius(vicinity, NH_POSSIBLE), self.likely);
        self.improved = false;
        nh_decisions_clear(&self.tried);
        if (round > 0)
            clear_rivals(finding);
        finding->doubtful = round == MOST_SPECIALIZATIONS || (round == 0 && finding->doubtful);
        if (round < MOST_SPECIALIZATIONS)
            status = descend(&self);
    }
    nh_decisions_clear(&self.tried);
    return status;
}

bool nh_zeros_coincide(const nh_zero *a, const nh_zero *b, const nh_chart *chart)
{
    const nh_size blur = nh_size_scale(nh_size_max(blur_of(a), blur_of(b)), PAST_BLUR);
    return !nh_size_less(nh_size_add(blur, nh_size_max(least_radius(a), least_radius(b))),
                         nh_chart_distance(chart, a->position, b->position));
}

static bool is_rival(const nh_finding *finding, const nh_vicinity *vicinity,
                     const nh_finding *other)
{
    const nh_zero *zero = &other->zero;
    const nh_chart *chart = vicinity->chart;
    /* The points of a component have the special points on it as limits. */
    if (!finding->structure.closed && !other->structure.closed && zero->codimension < chart->nvars)
        return false;
    for (slong k = -1; k < finding->rival_count; k++) {
        const nh_zero *known = k < 0 ? &finding->zero : finding->rivals + k;
        if (nh_zeros_coincide(zero, known, chart) ||
            (k >= 0 && known->codimension < chart->nvars && zero->codimension < chart->nvars))
            return false;
    }
    const bool special = nh_decisions_compare(&other->structure, &finding->structure) > 0;
    return nh_zone_holds(vicinity->given, chart, special ? NH_POSSIBLE : NH_LIKELY, vicinity->error,
                         NH_SIZE_ZERO, zero->position);
}

/* The factor on the radius at which a pivot vanishes; less than 1 if one does so within it. */
static nh_status measure_margin(nh_size *margin, const nh_finding *finding, nh_chart *chart,
                                nh_size radius, bool whole_samples)
{
    nh_decisions decisions = {0};
    const nh_status status = nh_decide_at(
        &decisions, margin, &finding->zero, chart,
        (nh_spread){NH_SIZE_ZERO, radius, 0, LEAST_NOISE, 0},
        (nh_question){.whole_samples = whole_samples, .least_degree = finding->structure.degree});
    if (decisions.degree == 0 || nh_decisions_compare(&decisions, &finding->structure) > 0)
        *margin = nh_size_of(0.5);
    nh_decisions_clear(&decisions);
    return status;
}

/* An estimate from below of the distance to any other zero. In the middle of a symmetric cluster
 * the pivots' gradients vanish, and only a finite step shows it. */
static nh_status measure_isolation(nh_size *distance, const nh_finding *finding,
                                   nh_vicinity *vicinity)
{
    const nh_size likely =
        nh_size_min(zone_radius(vicinity, NH_LIKELY), nh_size_of(LONGEST_SAMPLE));
    nh_size radius = least_radius(&finding->zero), margin;
    *distance = finding->isolation;
    if (vicinity->chart->nparams > 0) {
        radius =
            nh_size_max(radius, nh_size_scale(zone_radius(vicinity, NH_POSSIBLE), LEAST_NOISE));
        NH_TRY(measure_margin(&margin, finding, vicinity->chart, radius, false));
        *distance = nh_size_mul(radius, margin);
    }
    if (nh_size_less(*distance, likely) || nh_size_less(likely, radius))
        return NH_OK;
    NH_TRY(measure_margin(&margin, finding, vicinity->chart, likely, true));
    if (nh_size_less(margin, NH_SIZE_ONE))
        *distance = nh_size_scale(nh_size_min(vicinity->error, likely), 0.25);
    return NH_OK;
}

/* Takes the other zero as the finding's own, as a rival, or not at all. True in the first case. */
static bool weigh_other(nh_finding *finding, nh_finding *other, const nh_vicinity *vicinity)
{
    const nh_zone zone =
        nh_decisions_compare(&finding->structure, &other->structure) > 0 ? NH_POSSIBLE : NH_LIKELY;
    if (!nh_zone_holds(vicinity->given, vicinity->chart, zone, vicinity->error,
                       nh_size_scale(blur_of(&finding->zero), PAST_BLUR), finding->zero.position) &&
        finding->structure.closed && other->structure.closed) {
        const nh_finding nearer = *other;
        *other = *finding;
        *finding = nearer;
        return true;
    }
    if (is_rival(finding, vicinity, other))
        add_rival(finding, &other->zero);
    return false;
}

/* Starts wind outwards by the golden angle, which leaves no wide gap between them. The first is the
 * given point, most are about where a pivot vanishes, and every third is farther and farther out.
 */
static void place_start(acb_ptr position, const nh_zero *zero, nh_vicinity *vicinity,
                        nh_size *distance, int start)
{
    nh_chart *chart = vicinity->chart;
    _acb_vec_set(position, zero->position, zero->width);
    if (start == 0) {
        _acb_vec_set(position, vicinity->given->point, chart->nvars);
        *distance = NH_SIZE_ZERO;
        return;
    }
    const double share = (double)start / RANDOM_STARTS, angle = GOLDEN_ANGLE * start;
    if (start % 3 == 0)
        *distance = nh_size_mul(nh_size_pow(*distance, 1 - share),
                                nh_size_pow(zone_radius(vicinity, NH_POSSIBLE), share));
    else
        *distance = nh_size_scale(*distance, exp2(2 * share));
    acb_ptr step = _acb_vec_init(chart->nvars + 1), turn = step + chart->nvars;
    uint64_t seed = 0;
    for (slong i = 0; i < chart->nvars; i++)
        nh_random_phase(step + i, &seed, *distance);
    acb_set_d_d(turn, cos(angle), sin(angle));
    _acb_vec_scalar_mul(step, step, chart->nvars, turn, MAG_BITS);
    nh_chart_move(position, chart, step, chart->nvars, zero->prec);
    _acb_vec_clear(step, chart->nvars + 1);
}

static nh_status seek_rival(bool *replaced, nh_finding *finding, nh_vicinity *vicinity,
                            const nh_known_zero *known, int start)
{
    const nh_size zone = zone_radius(vicinity, NH_POSSIBLE);
    const slong width = finding->zero.width;
    nh_size distance = nh_size_scale(known->radius, 32);
    acb_ptr position = _acb_vec_init(width);
    place_start(position, &finding->zero, vicinity, &distance, start);
    nh_vicinity nearby = *vicinity;
    nearby.reach = nh_size_min(nh_size_scale(zone, 8), vicinity->reach);
    nearby.avoid = known;
    nh_finding other = {0};
    nh_zero_init(&other.zero, vicinity->chart, position, width, nh_size_scale(distance, 0.25));
    _acb_vec_clear(position, width);
    other.zero.prec = start == 0 ? other.zero.prec : finding->zero.prec;
    nh_status status = nh_try_zero(&other.zero, &nearby);
    vicinity->error = nearby.error;
    if (status == NH_OK && other.zero.position &&
        !nh_zeros_coincide(&other.zero, &finding->zero, vicinity->chart)) {
        status = nh_specialize(&other, vicinity, false, 1);
        *replaced = status == NH_OK && weigh_other(finding, &other, vicinity);
    }
    nh_finding_clear(&other);
    return status;
}

nh_status nh_find_rivals(bool *replaced, nh_finding *finding, nh_vicinity *vicinity)
{
    nh_size isolation;
    NH_TRY(measure_isolation(&isolation, finding, vicinity));
    finding->zero.depth = FLINT_MAX(-nh_size_exponent(isolation), 0);
    const nh_dot *dot = &vicinity->chart->dot;
    const nh_decisions *structure = &finding->structure;
    const bool curvilinear = structure->closed && structure->colength == structure->degree;
    const nh_known_zero known = {finding->zero.position, nh_size_scale(isolation, 1.0 / 16),
                                 dot->work + RIVALS_WORK, curvilinear ? structure->colength : 0};
    *replaced = false;
    bool alone = !nh_size_less(isolation, zone_radius(vicinity, NH_POSSIBLE));
    if (!alone && structure->closed && structure->colength == 1)
        NH_TRY(nh_is_alone(&alone, &finding->zero, vicinity->chart,
                           zone_radius(vicinity, NH_POSSIBLE), vicinity->reach));
    for (int k = 0; k < RANDOM_STARTS && !*replaced && dot->work < known.work && !alone; k++)
        NH_TRY(seek_rival(replaced, finding, vicinity, &known, k));
    return NH_OK;
}
