/* For a linear form l, (I : l^infinity) / I holds (I : m^infinity) / I, and is no larger when its
 * length is finite. That is so exactly when the two Hilbert series differ by a polynomial, whose
 * value at 1 is then the length. */
#include "invariant/colon.h"
#include "invariant/commands.h"
#include "invariant/component.h"
#include "invariant/truncation.h"
#include "monomial/socle.h"
#include "poly/span.h"
#include "solve/derived.h"

#define MOST_FORMS 12
/* Higher powers of a general form have so many terms that saturation is the better way. */
#define HIGHEST_POWER 16

static nh_status count_equations(void *context, const nh_system *equations, const nh_system *extras)
{
    (void)extras;
    slong *count = context;
    *count = 0;
    for (slong k = 0; k < equations->count; k++)
        *count += nh_poly_degree(equations->ring, equations->polys + k) > 0;
    return NH_OK;
}

/* Sets *reason where a theorem gives the local ring positive depth, and to NULL otherwise. */
static nh_status find_depth(const char **reason, nh_evidence *evidence, nh_env *env,
                            const nh_germ *germ, const nh_answer *answer)
{
    slong count = nh_germ_count(germ);
    if (nh_germ_is_polynomial(germ))
        NH_TRY(nh_follow_up_exactly(evidence, env, germ, count_equations, &count));
    *reason = "the germ is a complete intersection";
    if (count == germ->nvars - answer->series.dimension)
        return NH_OK;
    nh_monomials socle;
    const nh_status status = nh_ideal_socle(&socle, env, &answer->outcome.corners);
    *reason = socle.count == 0 ? "the initial ideal has no s-corner" : NULL;
    nh_monomials_clear(&socle);
    return status;
}

static nh_status saturate(nh_system *derived, const nh_system *equations, const nh_system *extras,
                          void *slopes)
{
    (void)extras;
    return nh_saturate(derived, equations, slopes);
}

/* False unless the series differ by a polynomial. */
static bool finite_difference(fmpz_t length, const nh_hilbert *larger, const nh_hilbert *smaller)
{
    if (larger->dimension != smaller->dimension || fmpz_poly_is_zero(smaller->numerator))
        return false;
    fmpz_poly_t numerator;
    nh_hilbert difference;
    fmpz_poly_init(numerator);
    nh_hilbert_init(&difference);
    fmpz_poly_sub(numerator, larger->numerator, smaller->numerator);
    nh_hilbert_set(&difference, numerator, larger->dimension);
    nh_hilbert_multiplicity(length, &difference);
    const bool finite = fmpz_poly_is_zero(numerator) || difference.dimension == 0;
    nh_hilbert_clear(&difference);
    fmpz_poly_clear(numerator);
    return finite;
}

/* Fractions between -1 and 1, which keep an inexact system well scaled; finer at each attempt. */
static void draw_slopes(fmpq *slopes, slong count, slong attempt)
{
    uint64_t seed = (uint64_t)attempt + 1;
    const ulong range = UWORD(8) << attempt;
    for (slong i = 0; i < count; i++) {
        const slong size = (slong)(nh_random(&seed) % range | 1);
        fmpq_set_si(slopes + i, nh_random(&seed) % 2 ? size : -size, range);
    }
}

static char *spell_form(const fmpq *slopes, const nh_germ *germ)
{
    nh_text form = {0};
    for (slong i = 0; i < germ->nvars; i++) {
        nh_text slope = {0};
        nh_text_add_fmpq(&slope, slopes + i);
        nh_text_add_term(&form, slope.data, germ->names[i], i == 0);
        nh_text_clear(&slope);
    }
    return nh_text_take(&form);
}

static nh_status measure_by_saturation(nh_embedded_part *part, nh_evidence *evidence, nh_env *env,
                                       const nh_germ *germ, const nh_answer *answer)
{
    NH_TRY(nh_require_polynomials(env, germ, "the saturation that finds an embedded point"));
    fmpq *slopes = _fmpq_vec_init(germ->nvars);
    fmpq_one(slopes + germ->nvars - 1);
    nh_status status = NH_OK;
    bool general = false;
    for (slong attempt = 0; attempt < MOST_FORMS && status == NH_OK && !general; attempt++) {
        draw_slopes(slopes, germ->nvars - 1, attempt);
        nh_answer saturated;
        status = nh_solve_derived(&saturated, evidence, env, germ, saturate, slopes);
        general =
            status == NH_OK && finite_difference(part->length, &answer->series, &saturated.series);
        nh_answer_clear(&saturated);
    }
    part->linear_form = spell_form(slopes, germ);
    _fmpq_vec_clear(slopes, germ->nvars);
    if (status == NH_OK && (!general || fmpz_sgn(part->length) < 0))
        return nh_fail(env, NH_UNDECIDED, "none of %d linear forms was general enough", MOST_FORMS);
    return status;
}

typedef struct {
    const fmpq *slopes;
    slong power;
} form_power;

static nh_status adjoin_power(nh_system *derived, const nh_system *equations,
                              const nh_system *extras, void *context)
{
    (void)extras;
    const form_power *wanted = context;
    const nh_ring ring = derived->ring;
    nh_system_append_vanishing(derived, equations);
    nh_poly form = {0}, *power = nh_system_push(derived);
    nh_exp *m = NH_NEW(nh_exp, ring.nvars);
    nh_poly_push_monomial(ring, power, m);
    for (slong i = 0; i < ring.nvars; m[i++] = 0) {
        m[i] = 1;
        ring.field->ops->set_fmpq(ring.field, nh_poly_push(ring, &form, m), wanted->slopes + i);
    }
    for (slong k = 0; k < wanted->power; k++)
        nh_poly_mul(ring, power, power, &form);
    nh_poly_clear(ring, &form);
    nh_free(m);
    return nh_field_status(ring.field);
}

/* On a curve of multiplicity e, the length of R / (I, l^k) less k * e never falls as k grows, and
 * where it first stays the same, it is the embedded length. So isolated points are all that need be
 * solved. Sets the linear form only if that was reached. */
static nh_status measure_on_curve(nh_embedded_part *part, nh_evidence *evidence, nh_env *env,
                                  const nh_germ *germ, const nh_answer *answer)
{
    fmpq *slopes = _fmpq_vec_init(germ->nvars);
    fmpq_one(slopes + germ->nvars - 1);
    draw_slopes(slopes, germ->nvars - 1, 0);
    fmpz *values = _fmpz_vec_init(2), *multiplicity = values, *excess = values + 1;
    nh_hilbert_multiplicity(multiplicity, &answer->series);
    nh_status status = NH_OK;
    bool isolated = true;
    for (slong k = 1; k <= HIGHEST_POWER && status == NH_OK && isolated && !part->linear_form;
         k *= 2) {
        nh_answer cut;
        status =
            nh_solve_derived(&cut, evidence, env, germ, adjoin_power, &(form_power){slopes, k});
        isolated = status == NH_OK && cut.series.dimension == 0;
        nh_hilbert_multiplicity(excess, &cut.series);
        fmpz_submul_ui(excess, multiplicity, (ulong)k);
        if (isolated && fmpz_equal(excess, part->length))
            part->linear_form = spell_form(slopes, germ);
        fmpz_set(part->length, excess);
        nh_answer_clear(&cut);
    }
    _fmpz_vec_clear(values, 2);
    _fmpq_vec_clear(slopes, germ->nvars);
    return status;
}

static nh_status measure(nh_embedded_part *part, nh_evidence *evidence, nh_env *env,
                         const nh_germ *germ, const nh_answer *answer)
{
    if (answer->series.dimension == 1 && nh_germ_is_polynomial(germ))
        NH_TRY(measure_on_curve(part, evidence, env, germ, answer));
    if (part->linear_form)
        return NH_OK;
    /* Saturation sees every component, so it pays to look for the equations of this one. */
    nh_localised local = {.germ = germ};
    nh_status status = NH_OK;
    if (answer->outcome.stopped_by != NH_STOP_INTERPOLATION &&
        answer->outcome.stopped_by != NH_STOP_HOMOGENIZED)
        status = nh_localise(&local, evidence, env, germ, answer, true);
    if (status == NH_OK)
        status = measure_by_saturation(part, evidence, env, local.germ, answer);
    nh_localised_clear(&local);
    return status;
}

static nh_status examine(nh_findings *findings, nh_evidence *evidence, nh_env *env,
                         const nh_germ *germ, const nh_answer *answer)
{
    nh_embedded_part *part = &findings->embedded;
    const bool isolated = answer->series.dimension == 0;
    nh_structure_set_dimension(&findings->structure, answer->series.dimension);
    if (!isolated)
        NH_TRY(find_depth(&part->theorem, evidence, env, germ, answer));
    if (!isolated && !part->theorem)
        NH_TRY(measure(part, evidence, env, germ, answer));
    part->decided = true;
    return NH_OK;
}

nh_status nh_find_embedded(nh_findings *findings, nh_env *env, const nh_germ *germ)
{
    return nh_solve_then_locally(examine, findings, env, germ);
}
