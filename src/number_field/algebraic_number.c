#include "number_field/algebraic_number.h"

#if __FLINT_RELEASE >= 30000
#include <flint/arb_fmpz_poly.h>
#else
#include <arb_fmpz_poly.h>
#endif

#include "number_field/root_choice.h"

#define START_BITS 128
#define MOST_NORM_DEGREE 256
/* Degree squared times bits: what factoring and inverting cost grows with. */
#define MOST_NORM_SIZE 16777216.0
#define MOST_COMPOSITUM_SIZE 2097152.0

nh_status nh_fail_field_degree(nh_env *env)
{
    return nh_fail(env, NH_EINPUT,
                   "the algebraic numbers here go past the limit of degree %d for their number "
                   "field; give some of them as decimals",
                   NH_MAX_FIELD_DEGREE);
}

static nh_status check_size(nh_env *env, slong degree, slong bits, double limit)
{
    if (degree > MOST_NORM_DEGREE)
        return nh_fail_field_degree(env);
    if ((double)degree * (double)degree * (double)bits > limit)
        return nh_fail(env, NH_EINPUT,
                       "this algebraic number is past the limit on size: its polynomial has degree "
                       "%ld and coefficients of about %ld bits",
                       (long)degree, (long)bits);
    return nh_env_check(env);
}

/* Sets coefficient k of `traces` to the trace of `element`. */
static void set_trace(fmpq_poly_t traces, slong k, const fmpq_poly_t element,
                      const fmpq_poly_t power_sums)
{
    fmpq_t trace;
    fmpq_init(trace);
    _fmpz_vec_dot(fmpq_numref(trace), element->coeffs, power_sums->coeffs,
                  FLINT_MIN(element->length, power_sums->length));
    fmpz_mul(fmpq_denref(trace), element->den, power_sums->den);
    fmpq_canonicalise(trace);
    fmpq_poly_set_coeff_fmpq(traces, k, trace);
    fmpq_clear(trace);
}

/* sums[j] = the sum of the j-th powers of the roots of f, by Newton's identities. */
static void relative_power_sums(nh_relative *sums, const nh_relative *f)
{
    fmpq_poly_t term;
    fmpq_poly_init(term);
    fmpq_poly_set_si(sums->coeffs, f->degree);
    for (slong j = 1; j <= sums->degree; j++) {
        fmpq_poly_struct *sum = sums->coeffs + j;
        fmpq_poly_zero(sum);
        if (j <= f->degree)
            fmpq_poly_scalar_mul_si(sum, f->coeffs + f->degree - j, -j);
        for (slong i = 1; i < j && i <= f->degree; i++) {
            nh_number_field_mul(term, f->field, f->coeffs + f->degree - i, sum - i);
            fmpq_poly_sub(sum, sum, term);
        }
    }
    fmpq_poly_clear(term);
}

/* `norm` is a multiple of the product of f's conjugates. With its roots z and the conjugate a_z of
 * the generator that goes with each, `weighted` is the sum of a_z * norm / (t - z). */
static nh_status take_norm(fmpq_poly_t norm, fmpq_poly_t weighted, nh_env *env,
                           const nh_relative *f)
{
    const slong conjugates = nh_number_field_degree(f->field), degree = conjugates * f->degree;
    slong bits = 0;
    for (slong k = 0; k < f->degree; k++)
        bits = FLINT_MAX(bits, nh_element_height(f->coeffs + k));
    NH_TRY(check_size(env, degree, bits, MOST_NORM_SIZE));

    nh_relative sums;
    nh_relative_init(&sums, f->field, degree);
    relative_power_sums(&sums, f);
    fmpq_poly_t power_sums, traces;
    fmpq_poly_init(power_sums);
    fmpq_poly_init(traces);
    fmpq_poly_power_sums(power_sums, f->field->modulus, conjugates + 1);
    fmpq_poly_zero(weighted);
    for (slong j = 0; j <= degree; j++) {
        set_trace(traces, j, sums.coeffs + j, power_sums);
        fmpq_poly_shift_left(sums.coeffs + j, sums.coeffs + j, 1);
        if (j < degree)
            set_trace(weighted, degree - 1 - j, sums.coeffs + j, power_sums);
    }
    fmpz_poly_t integral;
    fmpz_poly_init(integral);
    fmpq_poly_power_sums_to_fmpz_poly(integral, traces);
    fmpq_poly_set_fmpz_poly(norm, integral);
    fmpz_poly_clear(integral);
    fmpq_poly_mul(weighted, weighted, norm);
    fmpq_poly_shift_right(weighted, weighted, degree);
    fmpq_poly_clear(power_sums);
    fmpq_poly_clear(traces);
    nh_relative_clear(&sums);
    return NH_OK;
}

static nh_status factorize(fmpz_poly_factor_t factors, nh_env *env, const fmpq_poly_t f)
{
    NH_TRY(check_size(env, fmpq_poly_degree(f), nh_element_height(f), MOST_NORM_SIZE));
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    fmpq_poly_get_numerator(numerator, f);
    fmpz_poly_factor(factors, numerator);
    fmpz_poly_clear(numerator);
    return NH_OK;
}

static nh_status make_number(nh_number_field **number, nh_env *env, const fmpz_poly_t factor,
                             const acb_t root)
{
    if (fmpz_poly_degree(factor) > NH_MAX_FIELD_DEGREE)
        return nh_fail_field_degree(env);
    fmpq_poly_t modulus;
    fmpq_poly_init(modulus);
    fmpq_poly_set_fmpz_poly(modulus, factor);
    *number = nh_number_field_new(modulus, root);
    fmpq_poly_clear(modulus);
    return NH_OK;
}

static bool may_vanish(const fmpz_poly_t f, const acb_t ball, slong prec)
{
    acb_t value;
    acb_init(value);
    arb_fmpz_poly_evaluate_acb(value, f, ball, prec);
    const bool may = acb_contains_zero(value);
    acb_clear(value);
    return may;
}

/* The only factor that may vanish on the ball, if it has just one root there; otherwise -1. */
static slong vanishing_factor(const fmpz_poly_factor_t factors, const acb_t ball, slong prec)
{
    slong found = -1;
    for (slong k = 0; k < factors->num; k++) {
        if (!may_vanish(factors->p + k, ball, prec))
            continue;
        if (found >= 0)
            return -1;
        found = k;
    }
    if (found < 0)
        return -1;
    fmpz_poly_t slope;
    fmpz_poly_init(slope);
    fmpz_poly_derivative(slope, factors->p + found);
    const bool alone = !may_vanish(slope, ball, prec / 2);
    fmpz_poly_clear(slope);
    return alone ? found : -1;
}

/* The principal index-th root of `element` of `field`, plus the generator of `addend`, if any. */
typedef struct {
    const nh_number_field *field;
    const fmpq_poly_struct *element;
    slong index;
    const nh_number_field *addend;
} recipe;

static void approximate(acb_t ball, const recipe *number, slong prec)
{
    nh_number_field_embed(ball, number->field, number->element, prec);
    acb_root_ui(ball, ball, (ulong)number->index, prec);
    if (!number->addend)
        return;
    acb_t addend;
    acb_init(addend);
    nh_number_field_generator(addend, number->addend, prec);
    acb_add(ball, ball, addend, prec);
    acb_clear(addend);
}

/* The number that the recipe gives, which is a root of f. If it must be a simple one and is not,
 * *number stays NULL. */
static nh_status identify(nh_number_field **number, nh_env *env, const fmpq_poly_t f,
                          const recipe *how, bool simple)
{
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    acb_t ball;
    acb_init(ball);
    nh_status status = factorize(factors, env, f);
    slong found = -1;
    for (slong prec = START_BITS; status == NH_OK && found < 0; prec *= 2) {
        approximate(ball, how, prec);
        found = vanishing_factor(factors, ball, prec);
        status = nh_env_check(env);
    }
    if (status == NH_OK && (!simple || factors->exp[found] == 1))
        status = make_number(number, env, factors->p + found, ball);
    acb_clear(ball);
    fmpz_poly_factor_clear(factors);
    return status;
}

static nh_status number_of_element(nh_number_field **number, nh_env *env,
                                   const nh_number_field *field, const fmpq_poly_t element)
{
    fmpq_poly_t norm, unused;
    fmpq_poly_init(norm);
    fmpq_poly_init(unused);
    nh_status status = NH_OK;
    if (element->length == 1) {
        fmpq_poly_neg(norm, element);
        fmpq_poly_set_coeff_si(norm, 1, 1);
    } else {
        nh_relative f;
        nh_relative_init(&f, field, 1);
        fmpq_poly_neg(f.coeffs, element);
        status = take_norm(norm, unused, env, &f);
        nh_relative_clear(&f);
    }
    if (status == NH_OK)
        status = identify(number, env, norm, &(recipe){field, element, 1, NULL}, false);
    fmpq_poly_clear(norm);
    fmpq_poly_clear(unused);
    return status;
}

nh_status nh_algebraic_radical(nh_number_field **number, nh_env *env, const nh_number_field *field,
                               const fmpq_poly_t radicand, slong index)
{
    /* In its own field a real radicand is exactly real, which settles its side of the branch cut.
     */
    nh_number_field *own = NULL;
    *number = NULL;
    NH_TRY(number_of_element(&own, env, field, radicand));
    fmpq_poly_t f, generator;
    fmpq_poly_init(f);
    fmpq_poly_init(generator);
    nh_status status = NH_OK;
    if (!own || index > NH_MAX_ROOT_DEGREE / nh_number_field_degree(own)) {
        status = nh_fail_field_degree(env);
    } else {
        fmpq_poly_set_coeff_si(f, index, 1);
        fmpq_poly_compose(f, own->modulus, f);
        fmpq_poly_set_coeff_si(generator, 1, 1);
        status = identify(number, env, f, &(recipe){own, generator, index, NULL}, false);
    }
    fmpq_poly_clear(f);
    fmpq_poly_clear(generator);
    nh_number_field_free(own);
    return status;
}

/* f(t - shift). */
static void shift_relative(nh_relative *shifted, const nh_relative *f, const fmpq_poly_t shift)
{
    fmpq_poly_t term;
    fmpq_poly_init(term);
    for (slong k = 0; k <= f->degree; k++)
        fmpq_poly_set(shifted->coeffs + k, f->coeffs + k);
    for (slong i = 0; i < f->degree; i++) {
        for (slong k = f->degree - 1; k >= i; k--) {
            nh_number_field_mul(term, f->field, shifted->coeffs + k + 1, shift);
            fmpq_poly_sub(shifted->coeffs + k, shifted->coeffs + k, term);
        }
    }
    fmpq_poly_clear(term);
}

nh_status nh_algebraic_compositum(nh_number_field **both, fmpq_poly_t a_image, fmpq_poly_t b_image,
                                  nh_env *env, const nh_relative *f, const nh_number_field *b)
{
    nh_relative shifted;
    nh_relative_init(&shifted, f->field, f->degree);
    fmpq_poly_t shift, norm;
    fmpq_poly_init(shift);
    fmpq_poly_init(norm);
    nh_status status = NH_OK;
    *both = NULL;
    /* b + k*a generates both once it is a simple root of its norm. The least k keeps heights small;
     * k = 0 can only serve when b's degree is above that of f. */
    slong k = nh_number_field_degree(b) > f->degree ? 0 : 1;
    for (;; k = k > 0 ? -k : 1 - k) {
        fmpq_poly_set_coeff_si(shift, 1, k);
        shift_relative(&shifted, f, shift);
        status = take_norm(norm, a_image, env, &shifted);
        if (status == NH_OK)
            status = identify(both, env, norm, &(recipe){f->field, shift, 1, b}, true);
        if (status != NH_OK || *both)
            break;
    }
    if (status == NH_OK)
        status = check_size(env, nh_number_field_degree(*both), nh_element_height((*both)->modulus),
                            MOST_COMPOSITUM_SIZE);
    if (status != NH_OK) {
        nh_number_field_free(*both);
        *both = NULL;
    } else {
        fmpq_poly_derivative(norm, norm);
        fmpq_poly_rem(norm, norm, (*both)->modulus);
        nh_number_field_inv(norm, *both, norm);
        nh_number_field_mul(a_image, *both, a_image, norm);
        fmpq_poly_zero(b_image);
        fmpq_poly_set_coeff_si(b_image, 1, 1);
        fmpq_poly_scalar_mul_si(shift, a_image, k);
        fmpq_poly_sub(b_image, b_image, shift);
    }
    fmpq_poly_clear(shift);
    fmpq_poly_clear(norm);
    nh_relative_clear(&shifted);
    return status;
}

/* The norm of f, or f itself if it is rational. */
static nh_status rational_multiple(fmpq_poly_t multiple, nh_env *env, const nh_relative *f)
{
    fmpq_poly_t term;
    fmpq_poly_init(term);
    nh_status status = NH_OK;
    for (slong k = 0; k <= f->degree; k++) {
        if (f->coeffs[k].length > 1) {
            status = take_norm(multiple, term, env, f);
            break;
        }
        fmpq_poly_shift_left(term, f->coeffs + k, k);
        fmpq_poly_add(multiple, multiple, term);
    }
    fmpq_poly_clear(term);
    return status;
}

nh_status nh_algebraic_root(nh_number_field **number, nh_env *env, const nh_relative *f,
                            const acb_t near)
{
    *number = NULL;
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    fmpq_poly_t multiple;
    fmpq_poly_init(multiple);
    acb_t root;
    acb_init(root);
    nh_status status = rational_multiple(multiple, env, f);
    if (status == NH_OK)
        status = factorize(factors, env, multiple);
    slong least_degree = WORD_MAX, chosen = 0;
    for (slong k = 0; k < factors->num; k++)
        least_degree = FLINT_MIN(least_degree, fmpz_poly_degree(factors->p + k));
    if (status == NH_OK && least_degree > NH_MAX_FIELD_DEGREE)
        status = nh_fail_field_degree(env);
    if (status == NH_OK)
        status = nh_choose_root(&chosen, root, env, factors, f, near);
    if (status == NH_OK)
        status = make_number(number, env, factors->p + chosen, root);
    acb_clear(root);
    fmpq_poly_clear(multiple);
    fmpz_poly_factor_clear(factors);
    return status;
}
