#include "number_field/number_field.h"

#include <math.h>

#if __FLINT_RELEASE >= 30000
#include <flint/acb_poly.h>
#include <flint/arb_fmpz_poly.h>
#else
#include <acb_poly.h>
#include <arb_fmpz_poly.h>
#endif

#define GUARD_BITS 32
#define STORED_BITS 128
#define LEAST_DIGITS_SHOWN 4
#define MOST_PLAIN_PLACES 12

/* One step of interval Newton, which holds in the complex plane since balls are convex. */
static bool newton_step(acb_t root, const fmpz_poly_t f, const fmpz_poly_t slope, slong prec)
{
    acb_t next, value, divisor;
    acb_init(next);
    acb_init(value);
    acb_init(divisor);
    acb_get_mid(next, root);
    arb_fmpz_poly_evaluate_acb(value, f, next, prec);
    arb_fmpz_poly_evaluate_acb(divisor, slope, root, prec);
    acb_div(value, value, divisor, prec);
    acb_sub(next, next, value, prec);
    const bool better = acb_is_finite(next) && acb_rel_accuracy_bits(next) > 0 &&
                        acb_rel_accuracy_bits(next) > acb_rel_accuracy_bits(root) + 1;
    if (better)
        acb_swap(root, next);
    acb_clear(next);
    acb_clear(value);
    acb_clear(divisor);
    return better;
}

/* For a ball too wide for Newton: finds every root, and takes the one that meets it. */
static void isolate(acb_t root, const fmpz_poly_t f, slong prec)
{
    const slong degree = fmpz_poly_degree(f);
    acb_ptr roots = _acb_vec_init(degree);
    slong meeting = 2, found = 0;
    for (; meeting > 1; prec *= 2) {
        arb_fmpz_poly_complex_roots(roots, f, 0, prec);
        meeting = 0;
        for (slong k = 0; k < degree; k++) {
            if (acb_contains(root, roots + k)) {
                meeting = 1;
                found = k;
                break;
            }
            if (acb_overlaps(root, roots + k)) {
                meeting++;
                found = k;
            }
        }
    }
    acb_set(root, roots + found);
    _acb_vec_clear(roots, degree);
}

static void refine(acb_t root, const fmpq_poly_t modulus, slong prec)
{
    if (acb_rel_accuracy_bits(root) >= prec)
        return;
    fmpz_poly_t f, slope;
    fmpz_poly_init(f);
    fmpz_poly_init(slope);
    fmpq_poly_get_numerator(f, modulus);
    fmpz_poly_derivative(slope, f);
    const slong guard = GUARD_BITS + fmpz_poly_degree(f) + FLINT_ABS(fmpz_poly_max_bits(f));
    acb_t given;
    acb_init(given);
    acb_set(given, root);
    for (slong bits; (bits = acb_rel_accuracy_bits(root)) < prec;) {
        const slong work = FLINT_MIN(2 * FLINT_MAX(bits, GUARD_BITS), prec) + guard;
        if (!newton_step(root, f, slope, work) && !newton_step(root, f, slope, 4 * work)) {
            acb_set(root, given);
            isolate(root, f, prec + GUARD_BITS);
            break;
        }
    }
    acb_clear(given);
    fmpz_poly_clear(f);
    fmpz_poly_clear(slope);
}

/* Each ball holds one root. A polynomial is one-to-one on a ball where its derivative's enclosure
 * leaves out 0. */
static bool same_root(const fmpq_poly_t modulus, const acb_t first, const acb_t second)
{
    acb_t a, b, hull;
    acb_init(a);
    acb_init(b);
    acb_init(hull);
    fmpz_poly_t slope;
    fmpz_poly_init(slope);
    fmpq_poly_get_numerator(slope, modulus);
    fmpz_poly_derivative(slope, slope);
    bool same = false;
    for (slong prec = STORED_BITS; !same; prec *= 2) {
        acb_set(a, first);
        acb_set(b, second);
        refine(a, modulus, prec);
        refine(b, modulus, prec);
        if (!acb_overlaps(a, b))
            break;
        arb_union(acb_realref(hull), acb_realref(a), acb_realref(b), prec);
        arb_union(acb_imagref(hull), acb_imagref(a), acb_imagref(b), prec);
        arb_fmpz_poly_evaluate_acb(hull, slope, hull, prec);
        same = !acb_contains_zero(hull);
    }
    fmpz_poly_clear(slope);
    acb_clear(a);
    acb_clear(b);
    acb_clear(hull);
    return same;
}

/* A lower bound on log2 of the distance to any other root: Fujiwara's, on the Taylor series. */
static double separation_log2(const nh_number_field *number_field)
{
    acb_t root;
    acb_init(root);
    acb_poly_t taylor;
    acb_poly_init(taylor);
    for (slong prec = STORED_BITS;; prec *= 2) {
        nh_number_field_generator(root, number_field, prec);
        acb_poly_set_fmpq_poly(taylor, number_field->modulus, prec);
        acb_poly_taylor_shift(taylor, taylor, root, prec);
        if (acb_rel_accuracy_bits(taylor->coeffs + 1) > 8)
            break;
    }
    double bound = HUGE_VAL;
    mag_t slope, other;
    mag_init(slope);
    mag_init(other);
    acb_get_mag_lower(slope, taylor->coeffs + 1);
    for (slong k = 2; k < taylor->length; k++) {
        acb_get_mag(other, taylor->coeffs + k);
        if (mag_is_zero(other))
            continue;
        mag_div(other, other, slope);
        bound = fmin(bound, -1 - fmpz_get_d(MAG_EXPREF(other)) / (double)(k - 1));
    }
    mag_clear(slope);
    mag_clear(other);
    acb_poly_clear(taylor);
    acb_clear(root);
    return bound;
}

/* Appends part*factor to a sum, rounded to a multiple of 10^place. */
static void add_decimal(nh_text *sum, const arb_t part, slong place, const char *factor, slong prec)
{
    arb_t scaled;
    arb_init(scaled);
    arb_ui_pow_ui(scaled, 10, (ulong)FLINT_ABS(place), prec);
    if (place < 0)
        arb_mul(scaled, part, scaled, prec);
    else
        arb_div(scaled, part, scaled, prec);
    fmpz_t units;
    fmpz_init(units);
    arf_get_fmpz(units, arb_midref(scaled), ARF_RND_NEAR);
    nh_text digits = {0}, decimal = {0};
    nh_text_add(&decimal, fmpz_sgn(units) < 0 ? "-" : "");
    fmpz_abs(units, units);
    nh_text_add_fmpz(&digits, units);
    const slong whole = digits.length + place;
    if (place >= 0 || whole < -MOST_PLAIN_PLACES)
        nh_text_printf(&decimal, "%c.%se%ld", digits.data[0], digits.data + 1, (long)whole - 1);
    else if (whole > 0)
        nh_text_printf(&decimal, "%.*s.%s", (int)whole, digits.data, digits.data + whole);
    else
        nh_text_printf(&decimal, "0.%.*s%s", (int)-whole, "000000000000", digits.data);
    if (!fmpz_is_zero(units))
        nh_text_add_term(sum, decimal.data, factor, sum->length == 0);
    nh_text_clear(&digits);
    nh_text_clear(&decimal);
    fmpz_clear(units);
    arb_clear(scaled);
}

/* Enough digits of the generator to single it out when they are read back. */
static void write_approximation(nh_text *text, const nh_number_field *number_field)
{
    mag_t size;
    mag_init(size);
    acb_get_mag(size, number_field->root);
    const double size_log10 = fmpz_get_d(MAG_EXPREF(size)) * log10(2);
    mag_clear(size);
    const double place = floor(
        fmin(size_log10 + 1 - LEAST_DIGITS_SHOWN, separation_log2(number_field) * log10(2) - 1));
    const slong prec = (slong)(4 * (size_log10 - place)) + GUARD_BITS;
    acb_t root;
    acb_init(root);
    nh_number_field_generator(root, number_field, prec);
    nh_text sum = {0};
    add_decimal(&sum, acb_realref(root), (slong)place, "1", prec);
    add_decimal(&sum, acb_imagref(root), (slong)place, "I", prec);
    nh_text_add(text, nh_text_string(&sum));
    nh_text_clear(&sum);
    acb_clear(root);
}

static char *root_name(const nh_number_field *number_field)
{
    nh_text name = {0};
    const fmpz *coeffs = fmpq_poly_numref(number_field->modulus);
    const slong degree = nh_number_field_degree(number_field);
    nh_text_add(&name, "root(");
    for (slong k = degree; k >= 0; k--) {
        if (fmpz_is_zero(coeffs + k))
            continue;
        nh_text coefficient = {0}, power = {0};
        nh_text_add_fmpz(&coefficient, coeffs + k);
        nh_text_add(&power, k > 0 ? "t" : "1");
        if (k > 1)
            nh_text_printf(&power, "^%ld", (long)k);
        nh_text_add_term(&name, coefficient.data, power.data, k == degree);
        nh_text_clear(&coefficient);
        nh_text_clear(&power);
    }
    nh_text_add(&name, ", ");
    write_approximation(&name, number_field);
    nh_text_add(&name, ")");
    return nh_text_take(&name);
}

static nh_number_field *allocate(const fmpq_poly_t polynomial, const acb_t root)
{
    nh_number_field *number_field = NH_NEW(nh_number_field, 1);
    fmpq_poly_init(number_field->modulus);
    fmpq_poly_make_monic(number_field->modulus, polynomial);
    acb_init(number_field->root);
    acb_set(number_field->root, root);
    return number_field;
}

static void rational_generator(fmpq_t value, const nh_number_field *number_field)
{
    fmpq_poly_get_coeff_fmpq(value, number_field->modulus, 0);
    fmpq_neg(value, value);
}

/* Makes the ball narrow, and its imaginary part an exact 0 if the root is real. */
static void narrow_root(nh_number_field *number_field)
{
    acb_t narrow, mirror;
    acb_init(narrow);
    acb_init(mirror);
    nh_number_field_generator(narrow, number_field, STORED_BITS);
    if (acb_contains(number_field->root, narrow))
        acb_swap(number_field->root, narrow);
    acb_conj(mirror, number_field->root);
    if (!acb_is_real(mirror) && same_root(number_field->modulus, number_field->root, mirror))
        arb_zero(acb_imagref(number_field->root));
    acb_clear(narrow);
    acb_clear(mirror);
}

nh_number_field *nh_number_field_new(const fmpq_poly_t polynomial, const acb_t root)
{
    nh_number_field *number_field = allocate(polynomial, root);
    if (nh_number_field_degree(number_field) > 1) {
        narrow_root(number_field);
        number_field->name = root_name(number_field);
        return number_field;
    }
    fmpq_t value;
    fmpq_init(value);
    rational_generator(value, number_field);
    acb_set_fmpq(number_field->root, value, STORED_BITS);
    nh_text name = {0};
    nh_text_add_fmpq(&name, value);
    number_field->name = nh_text_take(&name);
    fmpq_clear(value);
    return number_field;
}

nh_number_field *nh_number_field_copy(const nh_number_field *number_field)
{
    if (!number_field)
        return NULL;
    nh_number_field *copy = allocate(number_field->modulus, number_field->root);
    copy->name = number_field->name ? nh_copy_string(number_field->name) : NULL;
    if (!number_field->spelling)
        return copy;
    const slong degree = nh_number_field_degree(copy);
    copy->spelling = NH_NEW(char *, degree);
    copy->to_spelling = _fmpq_vec_init(degree * degree);
    for (slong k = 0; k < degree; k++)
        copy->spelling[k] = nh_copy_string(number_field->spelling[k]);
    for (slong k = 0; k < degree * degree; k++)
        fmpq_set(copy->to_spelling + k, number_field->to_spelling + k);
    return copy;
}

void nh_number_field_free(nh_number_field *number_field)
{
    if (!number_field)
        return;
    if (number_field->spelling) {
        const slong degree = nh_number_field_degree(number_field);
        for (slong k = 0; k < degree; k++)
            nh_free(number_field->spelling[k]);
        nh_free(number_field->spelling);
        _fmpq_vec_clear(number_field->to_spelling, degree * degree);
    }
    nh_free(number_field->name);
    fmpq_poly_clear(number_field->modulus);
    acb_clear(number_field->root);
    nh_free(number_field);
}

bool nh_number_field_equal(const nh_number_field *a, const nh_number_field *b)
{
    return fmpq_poly_equal(a->modulus, b->modulus) &&
           (nh_number_field_degree(a) == 1 || same_root(a->modulus, a->root, b->root));
}

void nh_number_field_generator(acb_t value, const nh_number_field *number_field, slong prec)
{
    if (nh_number_field_degree(number_field) > 1) {
        acb_set(value, number_field->root);
        refine(value, number_field->modulus, prec);
        return;
    }
    fmpq_t rational;
    fmpq_init(rational);
    rational_generator(rational, number_field);
    acb_set_fmpq(value, rational, prec + 2);
    fmpq_clear(rational);
}

void nh_number_field_embed(acb_t value, const nh_number_field *number_field,
                           const fmpq_poly_t element, slong prec)
{
    acb_t root;
    acb_init(root);
    for (slong work = prec + GUARD_BITS;; work *= 2) {
        if (element->length > 1)
            nh_number_field_generator(root, number_field, work);
        _arb_fmpz_poly_evaluate_acb(value, fmpq_poly_numref(element), element->length, root, work);
        acb_div_fmpz(value, value, fmpq_poly_denref(element), work);
        if (acb_rel_accuracy_bits(value) >= prec)
            break;
    }
    acb_clear(root);
}

void nh_number_field_write_basis(nh_text *text, const nh_number_field *number_field, slong k)
{
    const char *name = number_field->name;
    if (number_field->spelling)
        nh_text_add(text, number_field->spelling[k]);
    else if (k < 2)
        nh_text_add(text, k == 0 ? "1" : name);
    else
        nh_text_printf(text, strncmp(name, "root(", 5) == 0 ? "%s^%ld" : "(%s)^%ld", name, (long)k);
}

static void coordinate(fmpq_t value, const nh_number_field *number_field, const fmpq_poly_t element,
                       slong k)
{
    if (!number_field->spelling) {
        fmpq_poly_get_coeff_fmpq(value, element, k);
        return;
    }
    const slong degree = nh_number_field_degree(number_field);
    fmpq_t term;
    fmpq_init(term);
    fmpq_zero(value);
    for (slong i = 0; i < element->length; i++) {
        fmpq_mul_fmpz(term, number_field->to_spelling + i * degree + k, element->coeffs + i);
        fmpq_add(value, value, term);
    }
    fmpq_div_fmpz(value, value, element->den);
    fmpq_clear(term);
}

void nh_number_field_write(nh_text *text, const nh_number_field *number_field,
                           const fmpq_poly_t element)
{
    const slong start = text->length;
    fmpq_t value;
    fmpq_init(value);
    for (slong k = 0; k < nh_number_field_degree(number_field); k++) {
        coordinate(value, number_field, element, k);
        if (fmpq_is_zero(value))
            continue;
        nh_text numerator = {0}, product = {0};
        nh_text_add_fmpz(&numerator, fmpq_numref(value));
        nh_number_field_write_basis(&product, number_field, k);
        nh_text_add_term(text, numerator.data, product.data, text->length == start);
        if (!fmpz_is_one(fmpq_denref(value))) {
            nh_text_add(text, "/");
            nh_text_add_fmpz(text, fmpq_denref(value));
        }
        nh_text_clear(&numerator);
        nh_text_clear(&product);
    }
    if (text->length == start)
        nh_text_add(text, "0");
    fmpq_clear(value);
}

void nh_number_field_mul(fmpq_poly_t x, const nh_number_field *number_field, const fmpq_poly_t a,
                         const fmpq_poly_t b)
{
    fmpq_poly_mul(x, a, b);
    if (x->length >= number_field->modulus->length)
        fmpq_poly_rem(x, x, number_field->modulus);
}

void nh_number_field_inv(fmpq_poly_t x, const nh_number_field *number_field, const fmpq_poly_t a)
{
    if (a->length == 1) {
        fmpq_poly_inv(x, a);
        return;
    }
    fmpq_poly_t gcd, unused, inverse;
    fmpq_poly_init(gcd);
    fmpq_poly_init(unused);
    fmpq_poly_init(inverse);
    fmpq_poly_xgcd(gcd, unused, inverse, number_field->modulus, a);
    fmpq_poly_swap(x, inverse);
    fmpq_poly_clear(gcd);
    fmpq_poly_clear(unused);
    fmpq_poly_clear(inverse);
}

void nh_number_field_compose(fmpq_poly_t x, const nh_number_field *number_field,
                             const fmpq_poly_t polynomial, const fmpq_poly_t a)
{
    fmpq_poly_t sum;
    fmpq_poly_init(sum);
    for (slong k = polynomial->length - 1; k >= 0; k--) {
        nh_number_field_mul(sum, number_field, sum, a);
        fmpq_poly_add_fmpz(sum, sum, polynomial->coeffs + k);
    }
    fmpq_poly_scalar_div_fmpz(x, sum, polynomial->den);
    fmpq_poly_clear(sum);
}

slong nh_element_height(const fmpq_poly_t element)
{
    return FLINT_ABS(_fmpz_vec_max_bits(element->coeffs, element->length)) +
           (slong)fmpz_bits(element->den) - 1;
}

void nh_relative_init(nh_relative *f, const nh_number_field *field, slong degree)
{
    *f = (nh_relative){field, NH_NEW(fmpq_poly_struct, degree + 1), degree};
    for (slong k = 0; k <= degree; k++)
        fmpq_poly_init(f->coeffs + k);
    fmpq_poly_one(f->coeffs + degree);
}

void nh_relative_clear(nh_relative *f)
{
    for (slong k = 0; k <= f->degree; k++)
        fmpq_poly_clear(f->coeffs + k);
    nh_free(f->coeffs);
}
