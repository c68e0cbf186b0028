#include "standard_basis/completion.h"

#include "field/cost.h"
#include "monomial/hilbert.h"
#include "monomial/ideal.h"
#include "poly/span.h"

#define MOST_DEGREE (INT32_MAX / 4)
#define STEP_COST 40
#define DIVISION_COST 400
#define WORK_BETWEEN_CHECKS 20000

static nh_ring ring_of(const nh_completion *self)
{
    return self->generators->ring;
}

nh_status nh_require_exact(const nh_field *field)
{
    if (nh_field_is_exact(field))
        return NH_OK;
    return nh_fail(field->env, NH_EINPUT,
                   "a symbolic standard basis needs an exact point and exact coefficients");
}

/* The degree of the terms that count: a monomial times a unit is as good as the monomial. */
static slong first_sugar(nh_ring ring, const nh_poly *f)
{
    slong common = 0;
    for (slong v = 0; v < ring.nvars; v++) {
        nh_exp least = f->exps[v];
        for (slong k = 1; k < f->length && least > 0; k++)
            least = FLINT_MIN(least, nh_poly_monomial(ring, f, k)[v]);
        common += least;
    }
    return common == nh_poly_order(ring, f) ? common : nh_poly_degree(ring, f);
}

void nh_completion_init(nh_completion *self, const nh_system *generators, nh_rule rule, slong cut)
{
    const nh_ring ring = generators->ring;
    *self = (nh_completion){.generators = generators,
                            .rule = rule,
                            .max_degree = NH_NO_CUT,
                            .pairs = {&self->elements, rule == NH_RULE_LAZARD},
                            .has_power = NH_NEW(bool, ring.nvars),
                            .scalars = nh_scalars_new(ring.field, 2)};
    nh_reducers_init(&self->elements, ring.field, nh_local_order(ring), cut);
    nh_dividend_init(&self->dividend, ring.field, &self->elements.table);
    for (int32_t k = 0; k < generators->count; k++) {
        const nh_poly *f = generators->polys + k;
        if (f->length > 0)
            nh_pairs_push(&self->pairs,
                          (nh_pair){k, -1, -1, true, nh_poly_order(ring, f), first_sugar(ring, f)});
        self->elements.work += (double)(2 * f->length * ring.nvars);
    }
}

void nh_completion_clear(nh_completion *self)
{
    nh_poly_clear(ring_of(self), &self->remainder);
    nh_scalars_free(ring_of(self).field, self->scalars, 2);
    nh_dividend_clear(&self->dividend);
    nh_reducers_clear(&self->elements);
    nh_pairs_clear(&self->pairs);
    nh_free(self->has_power);
    nh_free(self->log);
}

static void log_step(nh_completion *self, nh_division_step step)
{
    if (!self->logs)
        return;
    NH_GROW(self->log, self->log_capacity, self->log_count + 1);
    self->log[self->log_count++] = step;
}

static nh_status check_degree(const nh_completion *self, slong degree)
{
    if (degree <= MOST_DEGREE)
        return NH_OK;
    return nh_fail(ring_of(self).field->env, NH_ELIMIT, "the standard basis has passed degree %d",
                   MOST_DEGREE);
}

static void make_room(nh_completion *self, slong degree)
{
    if (nh_reducers_widen(&self->elements, degree))
        nh_dividend_rekey(&self->dividend);
}

/* Adds the multiple of an element that leads with `monomial`, times a scalar, less that lead. */
static void add_tail(nh_completion *self, const void *scalar, int32_t monomial, slong element)
{
    const nh_reducer *g = self->elements.items + element;
    make_room(self, nh_table_degree_of(&self->elements.table, monomial) + g->ecart);
    slong length = 0;
    const int32_t *monomials = nh_reducers_multiple(&length, &self->elements, element, monomial);
    nh_dividend_add(&self->dividend, scalar, monomials,
                    nh_scalar_at(ring_of(self).field, g->terms.coeffs, 1), length, g->words);
}

/* Cancels a term that has left the dividend, by an element. Destroys the coefficient. Over Q all
 * else is scaled so that no fraction arises, since gcds would take most of the time. */
static void cancel(nh_completion *self, void *coefficient, int32_t monomial, slong element)
{
    nh_field *field = ring_of(self).field;
    log_step(self, (nh_division_step){NH_DIVISION_CANCEL, (int32_t)element, monomial});
    const fmpq *lead = self->elements.items[element].terms.coeffs;
    if (field->kind == NH_FIELD_RATIONAL && !fmpq_is_one(lead)) {
        fmpq *quotient = coefficient;
        const double words = (double)fmpz_size(fmpq_numref(lead));
        self->elements.work +=
            nh_gcd_cost(words) / 2 + 3 * nh_product_cost(words, nh_scalar_words(field, quotient));
        fmpq_div_fmpz(quotient, quotient, fmpq_numref(lead));
        if (!fmpz_is_one(fmpq_denref(quotient)))
            nh_dividend_scale(&self->dividend, fmpq_denref(quotient));
        fmpz_one(fmpq_denref(quotient));
    }
    field->ops->neg(field, coefficient, coefficient);
    add_tail(self, coefficient, monomial, element);
}

static bool lead_divides(const nh_reducers *elements, slong a, slong b)
{
    const nh_table *table = &elements->table;
    const ulong *first = nh_reducers_lead(elements, a), *second = nh_reducers_lead(elements, b);
    if (nh_table_degree(table, first) < nh_table_degree(table, second))
        return nh_table_divides(table, first, second);
    return elements->items[a].terms.monomials[0] == elements->items[b].terms.monomials[0];
}

/* Initialises `leads`, and writes for each the latest element that has it. */
static void gather_leads(nh_monomials *leads, slong *latest, const nh_completion *self)
{
    const nh_reducers *elements = &self->elements;
    nh_monomials_init(leads, ring_of(self).nvars);
    nh_exp *m = NH_NEW(nh_exp, leads->nvars);
    slong *minimal = NH_NEW(slong, elements->count), count = 0;
    for (slong k = elements->count - 1; k >= 0; k--) {
        slong j = 0, kept = 0;
        while (j < count && !lead_divides(elements, minimal[j], k))
            j++;
        if (j < count)
            continue;
        for (j = 0; j < count; j++)
            if (!lead_divides(elements, k, minimal[j]))
                minimal[kept++] = minimal[j];
        minimal[kept] = k;
        count = kept + 1;
    }
    for (slong j = 0; j < count; j++) {
        nh_table_get_exponents(m, &elements->table, elements->items[minimal[j]].terms.monomials[0]);
        nh_monomials_add(leads, m);
        if (latest)
            latest[j] = minimal[j];
    }
    nh_free(minimal);
    nh_free(m);
}

/* Notes which variable the newest lead is a power of, and says whether each now has one. */
static bool has_all_powers(nh_completion *self)
{
    const nh_reducers *elements = &self->elements;
    const slong nvars = ring_of(self).nvars;
    nh_exp *lead = NH_NEW(nh_exp, nvars);
    nh_table_get_exponents(lead, &elements->table,
                           elements->items[elements->count - 1].terms.monomials[0]);
    const slong degree = nh_monomial_degree(lead, nvars);
    bool all = true;
    for (slong v = 0; v < nvars; v++) {
        self->has_power[v] |= lead[v] == degree;
        all &= self->has_power[v];
    }
    nh_free(lead);
    return all;
}

/* The highest corner: once every variable has a pure power among the leads, those hold all
 * monomials of some degree, and then so does the local ideal. */
static void update_cut(nh_completion *self)
{
    nh_monomials leads;
    gather_leads(&leads, NULL, self);
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_field *field = ring_of(self).field;
    nh_field_fail(field, nh_hilbert_within(&series, field->env, &leads));
    const slong past_socle = fmpz_poly_length(series.numerator);
    if (past_socle > 0 && past_socle <= self->elements.cut) {
        self->isolated = true;
        nh_reducers_set_cut(&self->elements, past_socle - 1);
        nh_pairs_reorder(&self->pairs);
    }
    self->elements.work += (double)(leads.count * (1000 + 10 * (leads.count + past_socle)));
    nh_hilbert_clear(&series);
    nh_monomials_clear(&leads);
}

nh_status nh_completion_assume(nh_completion *self, const nh_system *standard_basis)
{
    bool isolated = false;
    for (slong k = 0; k < standard_basis->count; k++) {
        const nh_poly *g = standard_basis->polys + k;
        if (g->length == 0)
            continue;
        const slong degree = nh_poly_degree(ring_of(self), g);
        NH_TRY(check_degree(self, degree));
        make_room(self, degree);
        nh_terms f = {0};
        nh_terms_set_poly(ring_of(self), &f, &self->elements.table, g, NH_NO_CUT);
        nh_reducers_add(&self->elements, f);
        isolated = has_all_powers(self);
    }
    if (isolated)
        update_cut(self);
    self->closed = true;
    return NH_OK;
}

static void add_element(nh_completion *self, nh_terms f, slong divisor)
{
    if (nh_terms_are_multiples_of_lead(&self->elements.table, &f))
        nh_terms_truncate(ring_of(self).field, &f, 1);
    /* For its lcms, with the leads before it and after it. */
    make_room(self, 2 * nh_table_degree_of(&self->elements.table, f.monomials[0]));
    nh_reducers_add(&self->elements, f);
    if (divisor >= 0 && self->rule != NH_RULE_LAZARD)
        nh_pairs_subordinate(&self->pairs, divisor);
    else
        nh_pairs_update(&self->pairs);
    if (divisor < 0 && has_all_powers(self))
        update_cut(self);
    if (divisor < 0 && self->goal) {
        nh_exp *lead = NH_NEW(nh_exp, self->goal->nvars);
        nh_table_get_exponents(lead, &self->elements.table, f.monomials[0]);
        self->goal_reached += nh_monomials_find(self->goal, lead) >= 0;
        if (self->goal_reached == self->goal->count)
            self->pairs.count = 0;
        nh_free(lead);
    }
}

static void end_division(nh_completion *self)
{
    self->dividing = false;
    nh_terms f = nh_dividend_take_remainder(&self->dividend);
    log_step(self, f.length > 0 ? (nh_division_step){NH_DIVISION_KEEP, 0, f.monomials[0]}
                                : (nh_division_step){NH_DIVISION_ZERO, 0, 0});
    if (f.length > 0 &&
        nh_table_degree_of(&self->elements.table, f.monomials[0]) > self->max_degree) {
        self->gave_up = true;
    } else if (f.length > 0) {
        const slong divisor = nh_reducers_divisor(&self->elements, f.monomials[0], WORD_MAX);
        if (divisor >= 0 || !self->closed) {
            add_element(self, f, divisor);
            return;
        }
        nh_terms_get_poly(ring_of(self), &self->remainder, &self->elements.table, &f);
    }
    nh_terms_clear(ring_of(self).field, &f);
}

/* The element that is to cancel a term, or -1. */
static slong choose_divisor(nh_completion *self, int32_t monomial, slong degree)
{
    nh_reducers *elements = &self->elements;
    const bool in_tail = self->dividend.remainder.length > 0;
    if (in_tail && self->closed)
        return -1;
    if (elements->cut != NH_NO_CUT)
        return nh_reducers_divisor(elements, monomial, -1);
    const bool sparse = self->rule == NH_RULE_SPARSE && self->dividing;
    if (in_tail && sparse)
        return -1;
    const slong slack = self->pair.sugar - degree;
    const slong divisor = nh_reducers_divisor(elements, monomial, sparse ? slack : -1);
    return divisor >= 0 && elements->items[divisor].ecart <= slack ? divisor : -1;
}

/* Reduces a term that has left the dividend, or moves it to the remainder. */
static nh_status divide_term(nh_completion *self, int32_t monomial)
{
    const slong degree = nh_table_degree_of(&self->elements.table, monomial);
    NH_TRY(check_degree(self, degree));
    self->elements.work += STEP_COST;
    const slong divisor = choose_divisor(self, monomial, degree);
    if (divisor >= 0) {
        cancel(self, self->scalars, monomial, divisor);
        return NH_OK;
    }
    if (self->dividend.remainder.length == 0) {
        /* The lead is final. Reducing the tail must not raise the ecart. */
        self->pair.sugar = FLINT_MAX(degree, nh_dividend_degree(&self->dividend));
        self->pair.degree = degree;
    }
    nh_dividend_keep(&self->dividend, monomial, self->scalars);
    return NH_OK;
}

static void load_generator(nh_completion *self, const void *one)
{
    const nh_ring ring = ring_of(self);
    const nh_poly *g = self->generators->polys + self->pair.first;
    const slong degree = FLINT_MIN(self->elements.cut, self->pair.sugar);
    make_room(self, degree);
    nh_terms f = {0};
    nh_terms_set_poly(ring, &f, &self->elements.table, g, degree);
    self->elements.work += nh_terms_normalise(ring.field, &f) +
                           (double)((g->length + 20 * f.length) * (4 + ring.nvars));
    nh_dividend_add(&self->dividend, one, f.monomials, f.coeffs, f.length, 1);
    nh_terms_clear(ring.field, &f);
}

static nh_status begin_division(nh_completion *self)
{
    nh_field *field = ring_of(self).field;
    self->elements.work += DIVISION_COST;
    const nh_pair pair = self->pair = nh_pairs_pop(&self->pairs);
    if (pair.degree > self->elements.cut)
        return NH_OK;
    if (pair.degree > self->max_degree) {
        self->gave_up = true;
        return NH_OK;
    }
    self->dividing = true;
    NH_TRY(check_degree(self, pair.sugar));
    void *unit = nh_scalar_at(field, self->scalars, 1);
    nh_scalar_set_si(field, unit, 1);
    log_step(self,
             (nh_division_step){pair.second < 0 ? NH_DIVISION_GENERATOR : NH_DIVISION_MULTIPLE,
                                pair.first, pair.lcm});
    if (pair.second < 0) {
        load_generator(self, unit);
        return NH_OK;
    }
    add_tail(self, unit, pair.lcm, pair.first);
    field->ops->set(field, self->scalars, self->elements.items[pair.first].terms.coeffs);
    cancel(self, self->scalars, pair.lcm, pair.second);
    return NH_OK;
}

bool nh_completion_finished(const nh_completion *self)
{
    return !self->dividing && (self->pairs.count == 0 || self->remainder.length > 0);
}

/* The parts count their work until it is gathered here. */
static double recent_work(const nh_completion *self)
{
    return self->elements.work + self->dividend.work;
}

static nh_status gather_work(nh_completion *self)
{
    nh_field *field = ring_of(self).field;
    self->work += recent_work(self);
    nh_field_spend(field, recent_work(self));
    self->elements.work = self->dividend.work = 0;
    return nh_field_status(field);
}

nh_status nh_completion_run(nh_completion *self, double work)
{
    NH_TRY(gather_work(self));
    while (!nh_completion_finished(self) && self->work + recent_work(self) <= work) {
        const int32_t monomial = nh_dividend_pop(&self->dividend, self->scalars);
        if (monomial >= 0)
            NH_TRY(divide_term(self, monomial));
        else if (self->dividing)
            end_division(self);
        else
            NH_TRY(begin_division(self));
        if (recent_work(self) > WORK_BETWEEN_CHECKS)
            NH_TRY(gather_work(self));
    }
    return gather_work(self);
}

slong nh_completion_reach(const nh_completion *self)
{
    const slong cut = self->elements.cut;
    slong reach = self->gave_up ? self->max_degree : NH_NO_CUT;
    if (!self->isolated)
        reach = FLINT_MIN(reach, cut);
    if (self->dividing)
        reach = FLINT_MIN(reach, self->pair.degree - 1);
    for (slong k = 0; k < self->pairs.count; k++)
        reach = FLINT_MIN(reach, self->pairs.items[k].degree - 1);
    /* Nothing is left to find in a degree that the leads fill. */
    return self->isolated && reach >= cut ? NH_NO_CUT : reach;
}

slong *nh_completion_minimal(nh_monomials *corners, const nh_completion *self)
{
    nh_monomials leads;
    /* A later element with the same lead has a smaller ecart. */
    slong *latest = NH_NEW(slong, self->elements.count);
    gather_leads(&leads, latest, self);
    slong *chosen = nh_monomials_ranking(&leads, self->elements.table.order);
    nh_monomials_init(corners, leads.nvars);
    for (slong k = 0; k < leads.count; k++) {
        nh_monomials_add(corners, nh_monomials_at(&leads, chosen[k]));
        chosen[k] = latest[chosen[k]];
    }
    nh_free(latest);
    nh_monomials_clear(&leads);
    return chosen;
}

nh_status nh_completion_tidy(nh_poly *f, nh_completion *self, slong element)
{
    const nh_ring ring = ring_of(self);
    const nh_reducer *g = self->elements.items + element;
    const int32_t lead = g->terms.monomials[0];
    void *one = nh_scalar_at(ring.field, self->scalars, 1);
    nh_scalar_set_si(ring.field, one, 1);
    ring.field->ops->set(ring.field, self->scalars, g->terms.coeffs);
    nh_dividend_keep(&self->dividend, lead, self->scalars);
    add_tail(self, one, lead, element);
    self->pair.sugar = nh_table_degree_of(&self->elements.table, lead) + g->ecart;
    for (int32_t m = 0; (m = nh_dividend_pop(&self->dividend, self->scalars)) >= 0;) {
        NH_TRY(divide_term(self, m));
        if (recent_work(self) > WORK_BETWEEN_CHECKS)
            NH_TRY(gather_work(self));
    }
    nh_terms tidy = nh_dividend_take_remainder(&self->dividend);
    nh_terms_get_poly(ring, f, &self->elements.table, &tidy);
    nh_terms_clear(ring.field, &tidy);
    nh_poly_make_monic(ring, f);
    return gather_work(self);
}
