#include "invariant/basis.h"

#include "dual/cofactors.h"
#include "dual/lift.h"
#include "dual/staircase.h"
#include "invariant/component.h"
#include "monomial/ideal.h"
#include "poly/span.h"
#include "poly/spelling.h"
#include "solve/derived.h"
#include "standard_basis/mora.h"

/* A place for each corner, in the local order. An empty polynomial is still to be found. */
typedef struct {
    nh_monomials corners;
    nh_system elements;
    slong missing;
} draft;

/* Takes f, a nonzero element of the ideal, if it is the shortest so far that leads with a corner.
 */
static void offer(draft *basis, nh_poly *f)
{
    const nh_ring ring = basis->elements.ring;
    nh_poly_sort(ring, f, nh_local_order(ring));
    const slong corner = nh_monomials_find(&basis->corners, f->exps);
    if (corner < 0)
        return;
    nh_poly *element = basis->elements.polys + corner;
    if (element->length > 0 && element->length <= f->length)
        return;
    basis->missing -= element->length == 0;
    nh_poly_set(ring, element, f);
    nh_poly_make_monic(ring, element);
    nh_scalar_set_si(ring.field, element->coeffs, 1);
}

/* Past the socle degree the reduced basis; otherwise the generators and their echelon form. */
static nh_status offer_local(draft *basis, const nh_system *equations, slong nilpotency)
{
    const nh_order order = nh_local_order(equations->ring);
    nh_system found;
    nh_system_init(&found, equations->ring.field, equations->ring.nvars);
    /* With inexact data only a rank decision can tell which term of a generator leads. */
    if (nilpotency < 0 && nh_field_is_exact(equations->ring.field))
        nh_system_append_vanishing(&found, equations);
    const nh_status status = nilpotency >= 0
                                 ? nh_truncated_basis(&found, equations, order, nilpotency)
                                 : nh_system_reduce(&found, equations, order, NH_POLYNOMIALS);
    for (slong k = 0; k < found.count && status == NH_OK; k++)
        offer(basis, found.polys + k);
    nh_system_clear(&found);
    return status;
}

/* A polynomial that the Sylvester dual of its degree annihilates lies in the ideal. */
static nh_status offer_homogenized(draft *basis, const nh_system *equations)
{
    const nh_ring ring = equations->ring;
    nh_system homogenized;
    nh_system_homogenize(&homogenized, equations);
    nh_staircase *staircase = nh_staircase_new(&homogenized, nh_homogenized_order(ring));
    nh_poly element = {0}, local = {0};
    nh_status status = NH_OK;
    for (slong seen = 0; status == NH_OK && basis->missing > 0;) {
        status = nh_staircase_settled(staircase) ? NH_RETRY : nh_staircase_extend(staircase);
        for (; status == NH_OK && seen < nh_staircase_corners(staircase)->count; seen++) {
            nh_staircase_element(&element, staircase, seen);
            nh_poly_dehomogenize(ring, &local, &element);
            offer(basis, &local);
        }
    }
    nh_poly_clear(ring, &local);
    nh_poly_clear(homogenized.ring, &element);
    nh_staircase_free(staircase);
    nh_system_clear(&homogenized);
    return status;
}

/* Buchberger's algorithm finds the corners long before it has shown that there are no others. */
static nh_status offer_symbolic(draft *basis, const nh_system *equations)
{
    nh_outcome known;
    nh_outcome_init(&known, equations->ring.nvars);
    nh_monomials_set(&known.corners, &basis->corners);
    nh_system found = {.ring = equations->ring};
    const nh_status status = nh_standard_basis(&found, &known, equations);
    for (slong k = 0; k < found.count && status == NH_OK; k++)
        offer(basis, found.polys + k);
    nh_system_clear(&found);
    nh_outcome_clear(&known);
    return status;
}

/* Drops the tail terms that lie in `monomials`, and the whole tail where the rest is the lead term
 * times a unit. */
static void shorten(nh_ring ring, nh_poly *f, const nh_monomials *monomials)
{
    nh_poly kept = {0};
    bool unit_multiple = true;
    for (slong term = 0; term < f->length; term++) {
        const nh_exp *m = nh_poly_monomial(ring, f, term);
        if (term > 0 && nh_ideal_divisor(monomials, m) >= 0)
            continue;
        unit_multiple &= nh_monomial_divides(f->exps, m, ring.nvars);
        ring.field->ops->set(ring.field, nh_poly_push(ring, &kept, m),
                             nh_poly_coeff(ring, f, term));
    }
    if (unit_multiple) {
        nh_poly_clear(ring, &kept);
        nh_poly_push_monomial(ring, &kept, f->exps);
    }
    nh_poly_clear(ring, f);
    *f = kept;
}

static void simplify(nh_system *elements)
{
    nh_monomials monomials;
    nh_monomials_init(&monomials, elements->ring.nvars);
    for (slong known = -1; known < monomials.count;) {
        known = monomials.count;
        for (slong k = 0; k < elements->count; k++) {
            shorten(elements->ring, elements->polys + k, &monomials);
            if (elements->polys[k].length == 1)
                nh_monomials_add(&monomials, elements->polys[k].exps);
        }
    }
    nh_monomials_clear(&monomials);
}

static slong nilpotency_of(const nh_monomials *corners)
{
    nh_answer answer;
    nh_hilbert_init(&answer.series);
    nh_hilbert_of_ideal(&answer.series, corners);
    const slong nilpotency = nh_answer_nilpotency(&answer);
    nh_hilbert_clear(&answer.series);
    return nilpotency;
}

static nh_status recover(nh_system *basis, nh_outcome *known, const nh_system *equations,
                         slong max_degree, void *context)
{
    (void)max_degree;
    const nh_theorem *theorem = context;
    const nh_monomials *corners = &known->corners;
    const nh_ring ring = equations->ring;
    draft found = {.missing = corners->count};
    nh_monomials_init(&found.corners, ring.nvars);
    nh_system_init(&found.elements, ring.field, ring.nvars);
    slong *ranking = nh_monomials_ranking(corners, nh_local_order(ring));
    for (slong k = 0; k < corners->count; k++) {
        nh_monomials_add(&found.corners, nh_monomials_at(corners, ranking[k]));
        nh_system_push(&found.elements);
    }
    nh_free(ranking);

    nh_system generators;
    nh_system_init(&generators, ring.field, ring.nvars);
    nh_system_append_vanishing(&generators, equations);
    const slong nilpotency = nilpotency_of(corners);
    nh_status status = offer_local(&found, &generators, nilpotency);
    if (status == NH_OK && found.missing > 0)
        status = nilpotency >= 0 ? NH_RETRY
                 : nh_field_is_exact(ring.field) && *theorem != NH_STOP_HOMOGENIZED
                     ? offer_symbolic(&found, &generators)
                     : offer_homogenized(&found, &generators);
    if (status == NH_OK) {
        simplify(&found.elements);
        nh_system_append_vanishing(basis, &found.elements);
        status = nh_field_status(ring.field);
    }
    nh_system_clear(&generators);
    nh_system_clear(&found.elements);
    nh_monomials_clear(&found.corners);
    return status;
}

nh_status nh_recover_basis(nh_system *basis, const nh_system *equations,
                           const nh_monomials *corners, nh_theorem theorem)
{
    nh_outcome known;
    nh_outcome_init(&known, corners->nvars);
    nh_monomials_set(&known.corners, corners);
    nh_system found;
    nh_system_init(&found, equations->ring.field, equations->ring.nvars);
    const nh_status status =
        nh_on_cofactors(&found, &known, NULL, equations, -1, recover, &theorem);
    simplify(&found);
    nh_system_append_vanishing(basis, &found);
    nh_system_clear(&found);
    nh_outcome_clear(&known);
    return status;
}

typedef struct {
    const nh_outcome *outcome;
    char *const *names;
    bool symbolic;
    nh_strings strings;
} basis_task;

static nh_status symbolic_basis(nh_system *basis, const nh_system *equations)
{
    nh_outcome outcome;
    nh_outcome_init(&outcome, equations->ring.nvars);
    const nh_status status = nh_standard_basis(basis, &outcome, equations);
    nh_outcome_clear(&outcome);
    return status;
}

static nh_status write_basis(void *context, const nh_system *equations, const nh_system *extras)
{
    (void)extras;
    basis_task *task = context;
    nh_field *field = equations->ring.field;
    nh_system basis;
    nh_system_init(&basis, field, equations->ring.nvars);
    const nh_status status = task->symbolic
                                 ? symbolic_basis(&basis, equations)
                                 : nh_recover_basis(&basis, equations, &task->outcome->corners,
                                                    task->outcome->stopped_by);
    if (status == NH_OK)
        nh_strings_replace(&task->strings, nh_spell_system(&basis, task->names));
    nh_system_clear(&basis);
    return status == NH_OK ? nh_field_status(field) : status;
}

nh_status nh_find_standard_basis(nh_strings *basis, nh_env *env, const nh_germ *germ,
                                 const nh_answer *answer)
{
    basis_task task = {&answer->outcome, germ->names, env->options->method == NH_METHOD_MORA, {0}};
    nh_evidence evidence = answer->evidence;
    nh_localised local;
    nh_status status = nh_localise(&local, &evidence, env, germ, answer, false);
    if (status == NH_OK)
        status = nh_follow_up_exactly(&evidence, env, local.germ, write_basis, &task);
    nh_localised_clear(&local);
    if (status == NH_OK)
        *basis = task.strings;
    else
        nh_strings_clear(&task.strings);
    return status;
}
