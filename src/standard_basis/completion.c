#include "standard_basis/completion.h"

#include <math.h>

#include "monomial/hilbert.h"
#include "monomial/ideal.h"
#include "poly/span.h"

#define TERM_COST 8       /* of one term beside its arithmetic, in the unit of `work` */
#define ALGEBRAIC_COST 16 /* of an operation in a number field, for each word */
#define MOST_DEGREE (INT32_MAX / 4)

static nh_ring ring_of(const nh_completion *self)
{
    return self->generators->ring;
}

void nh_completion_init(nh_completion *self, const nh_system *generators, nh_rule rule, slong cut)
{
    const nh_ring ring = generators->ring;
    const nh_order order = nh_local_order(ring);
    *self = (nh_completion){.generators = generators,
                            .order = order,
                            .rule = rule,
                            .max_degree = NH_NO_CUT,
                            .cut = cut,
                            .pairs = {ring.nvars, ring.nvars + (rule == NH_RULE_LAZARD)},
                            .monomial = NH_NEW(nh_exp, ring.nvars + 1),
                            .scalars = nh_scalars_new(ring.field, 2)};
    nh_system_init(&self->elements, ring.field, ring.nvars);
    nh_dividend_init(&self->dividend, ring, order);
    for (slong k = 0; k < generators->count; k++) {
        const nh_poly *f = generators->polys + k;
        if (f->length > 0)
            nh_pairs_push(&self->pairs,
                          (nh_pair){k, -1, nh_poly_order(ring, f), nh_poly_degree(ring, f), true});
    }
}

void nh_completion_clear(nh_completion *self)
{
    nh_poly_clear(ring_of(self), &self->remainder);
    nh_scalars_free(ring_of(self).field, self->scalars, 2);
    nh_dividend_clear(&self->dividend);
    nh_system_clear(&self->elements);
    nh_pairs_clear(&self->pairs);
    nh_free(self->weights);
    nh_free(self->monomial);
}

static double words(const nh_field *field, const void *x)
{
    if (field->kind == NH_FIELD_RATIONAL)
        return (double)(fmpz_size(fmpq_numref((const fmpq *)x)) +
                        fmpz_size(fmpq_denref((const fmpq *)x)));
    if (field->kind == NH_FIELD_ALGEBRAIC)
        return ALGEBRAIC_COST * (double)fmpq_poly_length(x) *
               (1 + (double)nh_element_height(x) / FLINT_BITS);
    return 0;
}

static double product_cost(double a_words, double b_words)
{
    return 1 + fmax(a_words, b_words) * (1 + sqrt(fmin(a_words, b_words))) / 2;
}

/* The element of least ecart, and then of fewest terms, whose lead divides m; or -1. */
static slong best_divisor(nh_completion *self, const nh_exp *m)
{
    const slong nvars = self->order.nvars;
    const nh_poly *polys = self->elements.polys;
    slong best = -1;
    nh_exp least = 0;
    for (slong k = 0; k < self->elements.count; k++) {
        const nh_exp *lead = nh_pairs_lead(&self->pairs, k);
        if (!nh_monomial_divides(lead, m, nvars))
            continue;
        const nh_exp ecart = self->cut == NH_NO_CUT ? lead[nvars] : 0;
        if (best < 0 || ecart < least || (ecart == least && polys[k].length < polys[best].length)) {
            best = k;
            least = ecart;
        }
    }
    self->work += 1 + (double)self->elements.count / 4;
    return best;
}

/* Adds the multiple of an element that leads with scalar * m, less that lead. Destroys m. */
static void add_tail(nh_completion *self, const void *scalar, nh_exp *m, slong element)
{
    const nh_exp *lead = nh_pairs_lead(&self->pairs, element);
    for (slong v = 0; v < self->order.nvars; v++)
        m[v] -= lead[v];
    const slong terms =
        nh_dividend_add(&self->dividend, scalar, m, self->elements.polys + element, 1, self->cut);
    const double cost = product_cost(words(ring_of(self).field, scalar), self->weights[element]);
    self->work += (double)terms * (TERM_COST + cost);
}

/* Cancels the term coefficient * m, which has left the dividend, by an element. Destroys both.
 * Over Q all else is scaled so that no fraction arises, since gcds would take most of the time. */
static void cancel(nh_completion *self, void *coefficient, nh_exp *m, slong element)
{
    const nh_ring ring = ring_of(self);
    if (ring.field->kind == NH_FIELD_RATIONAL) {
        fmpq *quotient = coefficient, *scale = nh_scalar_at(ring.field, self->scalars, 1);
        fmpq_div(quotient, quotient, self->elements.polys[element].coeffs);
        fmpq_one(scale);
        fmpz_swap(fmpq_numref(scale), fmpq_denref(quotient));
        if (!fmpq_is_one(scale)) {
            nh_dividend_scale(&self->dividend, scale);
            nh_poly_scale(ring, &self->remainder, &self->remainder, scale);
            self->work += (double)(self->dividend.count + self->remainder.length) *
                          product_cost(words(ring.field, scale), words(ring.field, quotient));
        }
    }
    ring.field->ops->neg(ring.field, coefficient, coefficient);
    add_tail(self, coefficient, m, element);
}

/* Over Q, to coprime integers; otherwise monic. */
static void normalise(nh_completion *self, nh_poly *f)
{
    if (ring_of(self).field->kind != NH_FIELD_RATIONAL) {
        nh_poly_make_monic(ring_of(self), f);
        return;
    }
    fmpq *coeffs = f->coeffs, *content = self->scalars;
    fmpq_zero(content);
    for (slong k = 0; k < f->length; k++)
        fmpq_gcd(content, content, coeffs + k);
    for (slong k = 0; k < f->length; k++) {
        fmpz *numerator = fmpq_numref(coeffs + k), *denominator = fmpq_denref(coeffs + k);
        fmpz_divexact(numerator, numerator, fmpq_numref(content));
        fmpz_divexact(denominator, fmpq_denref(content), denominator);
        fmpz_mul(numerator, numerator, denominator);
        fmpz_one(denominator);
    }
}

/* The highest corner: once every variable has a pure power among the leads, those hold all
 * monomials of some degree, and then so does the local ideal. */
static void update_cut(nh_completion *self)
{
    const slong nvars = self->order.nvars;
    nh_monomials leads;
    nh_monomials_init(&leads, nvars);
    bool *has_power = NH_NEW(bool, nvars);
    slong powers = 0;
    for (slong k = 0; k < self->elements.count; k++) {
        const nh_exp *lead = nh_pairs_lead(&self->pairs, k);
        const slong degree = nh_monomial_degree(lead, nvars);
        for (slong v = 0; v < nvars; v++) {
            powers += lead[v] == degree && !has_power[v];
            has_power[v] |= lead[v] == degree;
        }
    }
    for (slong k = 0; powers == nvars && k < self->elements.count; k++)
        nh_monomials_add(&leads, nh_pairs_lead(&self->pairs, k));
    if (leads.count > 0) {
        nh_ideal_minimalize(&leads);
        nh_hilbert series;
        nh_hilbert_init(&series);
        nh_hilbert_of_ideal(&series, &leads);
        const slong past_socle = fmpz_poly_length(series.numerator);
        self->isolated |= past_socle <= self->cut;
        self->cut = FLINT_MIN(self->cut, past_socle);
        self->work += (double)(leads.count * (leads.count + past_socle));
        nh_hilbert_clear(&series);
    }
    nh_free(has_power);
    nh_monomials_clear(&leads);
}

/* Takes over f, which is nonzero and in order, as an element that has no pairs yet. */
static void add_element(nh_completion *self, nh_poly *f)
{
    const nh_ring ring = ring_of(self);
    normalise(self, f);
    double weight = 0;
    for (slong k = 0; k < f->length; k++)
        weight += words(ring.field, nh_poly_coeff(ring, f, k));
    const slong element = nh_pairs_add_lead(&self->pairs, nh_poly_monomial(ring, f, 0),
                                            nh_poly_degree(ring, f) - nh_poly_order(ring, f));
    NH_GROW(self->weights, self->weight_capacity, element + 1);
    self->weights[element] = weight / (double)f->length;
    *nh_system_push(&self->elements) = *f;
    *f = (nh_poly){0};
}

void nh_completion_assume(nh_completion *self, const nh_system *standard_basis)
{
    for (slong k = 0; k < standard_basis->count; k++) {
        if (standard_basis->polys[k].length == 0)
            continue;
        nh_poly_set(ring_of(self), &self->remainder, standard_basis->polys + k);
        nh_poly_sort(ring_of(self), &self->remainder, self->order);
        add_element(self, &self->remainder);
    }
    update_cut(self);
    self->closed = true;
}

static void end_division(nh_completion *self)
{
    self->dividing = false;
    if (self->remainder.length == 0)
        return;
    const nh_exp *lead = nh_poly_monomial(ring_of(self), &self->remainder, 0);
    if (nh_monomial_degree(lead, self->order.nvars) > self->max_degree) {
        self->gave_up = true;
        nh_poly_clear(ring_of(self), &self->remainder);
        return;
    }
    const slong divisor = best_divisor(self, lead);
    if (divisor < 0 && self->closed)
        return;
    add_element(self, &self->remainder);
    if (divisor >= 0 && self->rule == NH_RULE_MORA)
        nh_pairs_subordinate(&self->pairs, divisor);
    else
        nh_pairs_update(&self->pairs);
    self->work += (double)(self->pairs.count + 4 * self->elements.count);
    if (divisor < 0)
        update_cut(self);
}

/* Reduces the next term, or moves it to the remainder. False if there is none. */
static bool divide_once(nh_completion *self)
{
    const nh_ring ring = ring_of(self);
    if (!nh_dividend_pop(&self->dividend, self->monomial, self->scalars))
        return false;
    const slong degree = nh_monomial_degree(self->monomial, ring.nvars);
    const bool tail_stays = self->closed && self->remainder.length > 0;
    const slong divisor = tail_stays ? -1 : best_divisor(self, self->monomial);
    if (divisor >= 0 &&
        (self->cut != NH_NO_CUT ||
         degree + nh_pairs_lead(&self->pairs, divisor)[ring.nvars] <= self->pair.sugar)) {
        cancel(self, self->scalars, self->monomial, divisor);
        return true;
    }
    if (self->remainder.length == 0) {
        /* The lead is settled. Reducing the tail must not raise the ecart. */
        self->pair.sugar = nh_dividend_degree(&self->dividend);
        self->pair.degree = degree;
    }
    ring.field->ops->set(ring.field, nh_poly_push(ring, &self->remainder, self->monomial),
                         self->scalars);
    return true;
}

static void load_generator(nh_completion *self, const void *one)
{
    const nh_ring ring = ring_of(self);
    nh_poly f = {0};
    nh_poly_slice(ring, &f, self->generators->polys + self->pair.first, 0, self->cut);
    nh_poly_sort(ring, &f, self->order);
    normalise(self, &f);
    memset(self->monomial, 0, (size_t)ring.nvars * sizeof(nh_exp));
    self->work +=
        TERM_COST * (double)nh_dividend_add(&self->dividend, one, self->monomial, &f, 0, self->cut);
    nh_poly_clear(ring, &f);
}

static nh_status begin_division(nh_completion *self)
{
    nh_field *field = ring_of(self).field;
    self->work += 1 + (double)self->pairs.count / 4;
    const nh_pair pair = self->pair = nh_pairs_pop(&self->pairs, self->cut == NH_NO_CUT);
    if (pair.degree > self->cut || (self->isolated && pair.degree == self->cut))
        return NH_OK;
    if (pair.degree > self->max_degree) {
        self->gave_up = true;
        return NH_OK;
    }
    self->dividing = true;
    if (pair.sugar > MOST_DEGREE)
        return nh_fail(field->env, NH_ELIMIT, "the standard basis has passed degree %d",
                       MOST_DEGREE);
    void *unit = nh_scalar_at(field, self->scalars, 1);
    nh_scalar_set_si(field, unit, 1);
    if (pair.second < 0) {
        load_generator(self, unit);
        return NH_OK;
    }
    nh_pairs_lcm(self->monomial, &self->pairs, pair.first, pair.second);
    add_tail(self, unit, self->monomial, pair.first);
    field->ops->set(field, self->scalars, self->elements.polys[pair.first].coeffs);
    nh_pairs_lcm(self->monomial, &self->pairs, pair.first, pair.second);
    cancel(self, self->scalars, self->monomial, pair.second);
    return NH_OK;
}

bool nh_completion_finished(const nh_completion *self)
{
    return !self->dividing && (self->pairs.count == 0 || self->remainder.length > 0);
}

nh_status nh_completion_run(nh_completion *self, double work)
{
    while (!nh_completion_finished(self) && self->work <= work) {
        NH_TRY(nh_field_status(ring_of(self).field));
        if (!self->dividing)
            NH_TRY(begin_division(self));
        else if (!divide_once(self))
            end_division(self);
    }
    return NH_OK;
}

slong nh_completion_reach(const nh_completion *self)
{
    slong reach = self->gave_up ? self->max_degree : NH_NO_CUT;
    if (!self->isolated)
        reach = FLINT_MIN(reach, self->cut);
    if (self->dividing)
        reach = FLINT_MIN(reach, self->pair.degree - 1);
    for (slong k = 0; k < self->pairs.count; k++)
        reach = FLINT_MIN(reach, self->pairs.items[k].degree - 1);
    /* Nothing is left to find in a degree that the leads fill. */
    return self->isolated && reach >= self->cut - 1 ? NH_NO_CUT : reach;
}

slong *nh_completion_minimal(slong *count, const nh_completion *self)
{
    const slong nvars = self->order.nvars;
    nh_monomials leads;
    nh_monomials_init(&leads, nvars);
    for (slong k = 0; k < self->elements.count; k++)
        nh_monomials_add(&leads, nh_pairs_lead(&self->pairs, k));
    nh_ideal_minimalize(&leads);
    /* A later element with the same lead has a smaller ecart. */
    slong *latest = NH_NEW(slong, leads.count);
    for (slong k = 0; k < self->elements.count; k++) {
        const slong corner = nh_monomials_find(&leads, nh_pairs_lead(&self->pairs, k));
        if (corner >= 0)
            latest[corner] = k;
    }
    slong *chosen = nh_monomials_ranking(&leads, self->order);
    for (slong k = 0; k < leads.count; k++)
        chosen[k] = latest[chosen[k]];
    *count = leads.count;
    nh_free(latest);
    nh_monomials_clear(&leads);
    return chosen;
}

nh_status nh_completion_tidy(nh_poly *f, nh_completion *self, slong element)
{
    const nh_ring ring = ring_of(self);
    const nh_poly *g = self->elements.polys + element;
    void *one = nh_scalar_at(ring.field, self->scalars, 1);
    nh_scalar_set_si(ring.field, one, 1);
    memcpy(self->monomial, nh_poly_monomial(ring, g, 0), (size_t)ring.nvars * sizeof(nh_exp));
    ring.field->ops->set(ring.field, nh_poly_push(ring, &self->remainder, self->monomial),
                         g->coeffs);
    add_tail(self, one, self->monomial, element);
    self->pair.sugar = nh_poly_degree(ring, g);
    while (divide_once(self))
        NH_TRY(nh_field_status(ring.field));
    nh_poly_clear(ring, f);
    *f = self->remainder;
    self->remainder = (nh_poly){0};
    nh_poly_make_monic(ring_of(self), f);
    return NH_OK;
}
