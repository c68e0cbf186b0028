#include "number_field/tower.h"

#include <flint/fmpq_mat.h>

#include "number_field/algebraic_number.h"

#define LARGEST_SQUARE_TRIED 1000
#define SIGN_BITS 64
#define ROOT_BITS 256
#define MOST_DIRECT_DEGREE 8

static void set_generator(fmpq_poly_t element, const nh_number_field *field)
{
    fmpq_poly_zero(element);
    fmpq_poly_set_coeff_si(element, 1, 1);
    fmpq_poly_rem(element, element, field->modulus);
}

static slong keep_generator(nh_tower *tower, const nh_number_field *field)
{
    fmpq_poly_t generator;
    fmpq_poly_init(generator);
    set_generator(generator, field);
    const slong value = nh_tower_keep(tower, generator);
    fmpq_poly_clear(generator);
    return value;
}

static void remember(nh_tower *tower, const nh_number_field *number, slong value)
{
    NH_GROW(tower->adjoined, tower->adjoined_capacity, tower->adjoined_count + 1);
    tower->adjoined[tower->adjoined_count++] = (nh_adjoined){nh_number_field_copy(number), value};
}

/* The field of the root of t^degree + constant in `root`. */
static nh_number_field *binomial_field(slong degree, const fmpz_t constant, const acb_t root)
{
    fmpq_poly_t modulus;
    fmpq_poly_init(modulus);
    fmpq_poly_set_fmpz(modulus, constant);
    fmpq_poly_set_coeff_si(modulus, degree, 1);
    nh_number_field *field = nh_number_field_new(modulus, root);
    fmpq_poly_clear(modulus);
    return field;
}

void nh_tower_init(nh_tower *tower, const nh_number_field *base)
{
    *tower = (nh_tower){.field = nh_number_field_copy(base)};
    if (!base) {
        const fmpz_t zero = {0};
        acb_t root;
        acb_init(root);
        tower->field = binomial_field(1, zero, root);
        acb_clear(root);
    }
    keep_generator(tower, tower->field);
    if (base)
        remember(tower, base, 0);
}

void nh_tower_clear(nh_tower *tower)
{
    for (slong k = 0; k < tower->count; k++)
        fmpq_poly_clear(tower->values + k);
    for (slong k = 0; k < tower->adjoined_count; k++)
        nh_number_field_free(tower->adjoined[k].number);
    nh_free(tower->values);
    nh_free(tower->adjoined);
    nh_number_field_free(tower->field);
    *tower = (nh_tower){0};
}

slong nh_tower_keep(nh_tower *tower, const fmpq_poly_t element)
{
    /* Copied first, since `element` may be among the values. */
    fmpq_poly_t copy;
    fmpq_poly_init(copy);
    fmpq_poly_set(copy, element);
    NH_GROW(tower->values, tower->capacity, tower->count + 1);
    tower->values[tower->count] = *copy;
    return tower->count++;
}

/* Row k becomes the k-th power of the generator of `both`, in the basis of the products a^i * b^j
 * with i below `a_degree`, i running fastest. */
static void powers_in_products(fmpq_mat_t powers, const nh_number_field *both, const fmpq_poly_t a,
                               const fmpq_poly_t b, slong a_degree)
{
    const slong degree = nh_number_field_degree(both);
    fmpq_mat_t products, identity;
    fmpq_mat_init(products, degree, degree);
    fmpq_mat_init(identity, degree, degree);
    fmpq_mat_one(identity);
    fmpq_poly_t b_power, product;
    fmpq_poly_init(b_power);
    fmpq_poly_init(product);
    fmpq_poly_one(b_power);
    for (slong row = 0; row < degree; row++) {
        if (row % a_degree == 0) {
            fmpq_poly_set(product, b_power);
            nh_number_field_mul(b_power, both, b_power, b);
        } else {
            nh_number_field_mul(product, both, product, a);
        }
        for (slong k = 0; k < degree; k++)
            fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(products, row, k), product, k);
    }
    /* In a high degree the answer is far smaller than the determinant, and primes pay. */
    if (degree > MOST_DIRECT_DEGREE)
        fmpq_mat_solve_multi_mod(powers, products, identity);
    else
        fmpq_mat_solve_fraction_free(powers, products, identity);
    fmpq_poly_clear(b_power);
    fmpq_poly_clear(product);
    fmpq_mat_clear(products);
    fmpq_mat_clear(identity);
}

/* Spells `both` by the products of the spelling of `old` with the powers of b's name. */
static void spell(nh_number_field *both, const fmpq_mat_t powers, const nh_number_field *old,
                  const nh_number_field *b)
{
    const slong degree = nh_number_field_degree(both), old_degree = nh_number_field_degree(old);
    const nh_number_field b_powers = {.name = b->name};
    both->spelling = NH_NEW(char *, degree);
    both->to_spelling = _fmpq_vec_init(degree * degree);
    for (slong k = 0; k < degree; k++) {
        const slong i = k % old_degree, j = k / old_degree;
        nh_text product = {0};
        const bool unit_first = j > 0 && strcmp(b->name, "I") == 0;
        if (unit_first)
            nh_text_add(&product, i > 0 ? "I*" : "I");
        if (i > 0 || j == 0)
            nh_number_field_write_basis(&product, old, i);
        if (j > 0 && !unit_first) {
            nh_text_add(&product, i > 0 ? "*" : "");
            nh_number_field_write_basis(&product, &b_powers, j);
        }
        both->spelling[k] = nh_text_take(&product);
        for (slong row = 0; row < degree; row++) {
            fmpq *entry = both->to_spelling + row * degree + k;
            if (!old->spelling)
                fmpq_set(entry, fmpq_mat_entry(powers, row, k));
            for (slong l = 0; old->spelling && l < old_degree; l++)
                fmpq_addmul(entry, fmpq_mat_entry(powers, row, j * old_degree + l),
                            old->to_spelling + l * old_degree + i);
        }
    }
}

/* Takes over `both`, in which the tower's generator is `a` and the number is `b`. */
static slong move_to(nh_tower *tower, nh_number_field *both, const fmpq_poly_t a, fmpq_poly_t b,
                     const nh_number_field *number)
{
    const slong degree = nh_number_field_degree(both);
    const slong old_degree = nh_number_field_degree(tower->field);
    fmpq_mat_t powers;
    fmpq_mat_init(powers, degree, degree);
    powers_in_products(powers, both, a, b, old_degree);
    if (degree > old_degree) {
        spell(both, powers, tower->field, number);
        for (slong k = 0; k < tower->count; k++)
            if (tower->values[k].length > 1)
                nh_number_field_compose(tower->values + k, both, tower->values + k, a);
        nh_number_field_free(tower->field);
        tower->field = both;
    } else {
        /* The number was in the field already, which keeps its generator. */
        fmpq_poly_t generator;
        fmpq_poly_init(generator);
        for (slong k = 0; k < degree; k++)
            fmpq_poly_set_coeff_fmpq(generator, k, fmpq_mat_entry(powers, 1, k));
        nh_number_field_compose(b, tower->field, b, generator);
        fmpq_poly_clear(generator);
        nh_number_field_free(both);
    }
    fmpq_mat_clear(powers);
    return nh_tower_keep(tower, b);
}

static nh_status extend(slong *value, nh_tower *tower, nh_env *env, const nh_number_field *number,
                        const nh_relative *f)
{
    const ulong degree = (ulong)nh_number_field_degree(tower->field);
    const ulong own_degree = (ulong)nh_number_field_degree(number);
    if (degree / n_gcd(degree, own_degree) * own_degree > NH_MAX_FIELD_DEGREE)
        return nh_fail_field_degree(env);
    nh_number_field *both;
    fmpq_poly_t a, b;
    fmpq_poly_init(a);
    fmpq_poly_init(b);
    const nh_status status = nh_algebraic_compositum(&both, a, b, env, f, number);
    if (status == NH_OK)
        *value = move_to(tower, both, a, b, number);
    fmpq_poly_clear(a);
    fmpq_poly_clear(b);
    return status;
}

/* `shorter` (may be NULL) is a squarefree polynomial over the tower's field with that root. */
static nh_status adjoin(slong *value, nh_tower *tower, nh_env *env, const nh_number_field *number,
                        const nh_relative *shorter)
{
    const slong degree = nh_number_field_degree(number);
    if (degree == 1) {
        *value = keep_generator(tower, number);
        return NH_OK;
    }
    for (slong k = 0; k < tower->adjoined_count; k++) {
        if (nh_number_field_equal(tower->adjoined[k].number, number)) {
            *value = tower->adjoined[k].value;
            return NH_OK;
        }
    }
    nh_status status = NH_OK;
    if (nh_number_field_degree(tower->field) == 1) {
        nh_number_field_free(tower->field);
        tower->field = nh_number_field_copy(number);
        *value = keep_generator(tower, number);
    } else if (shorter && shorter->degree < degree) {
        status = extend(value, tower, env, number, shorter);
    } else {
        nh_relative minimal;
        nh_relative_init(&minimal, tower->field, degree);
        for (slong k = 0; k < degree; k++) {
            fmpq_poly_set_fmpz(minimal.coeffs + k, number->modulus->coeffs + k);
            fmpq_poly_scalar_div_fmpz(minimal.coeffs + k, minimal.coeffs + k, number->modulus->den);
        }
        status = extend(value, tower, env, number, &minimal);
        nh_relative_clear(&minimal);
    }
    if (status == NH_OK)
        remember(tower, number, *value);
    return status;
}

static void rename_number(nh_number_field *number, nh_text *name)
{
    nh_free(number->name);
    number->name = nh_text_take(name);
}

/* Moves square factors of the nonzero `core` into `outside`, as far as they are easy to find. */
static void extract_squares(fmpz_t outside, fmpz_t core)
{
    const int sign = fmpz_sgn(core);
    fmpz_t rest, prime;
    fmpz_init(rest);
    fmpz_init(prime);
    fmpz_abs(rest, core);
    fmpz_set_si(core, sign);
    fmpz_one(outside);
    for (ulong p = 2; p < LARGEST_SQUARE_TRIED && !fmpz_is_one(rest); p = n_nextprime(p, 0)) {
        fmpz_set_ui(prime, p);
        const slong power = fmpz_remove(rest, rest, prime);
        fmpz_mul_ui(core, core, power % 2 ? p : 1);
        fmpz_pow_ui(prime, prime, (ulong)power / 2);
        fmpz_mul(outside, outside, prime);
    }
    if (fmpz_is_square(rest)) {
        fmpz_sqrt(rest, rest);
        fmpz_mul(outside, outside, rest);
    } else {
        fmpz_mul(core, core, rest);
    }
    fmpz_clear(rest);
    fmpz_clear(prime);
}

/* The field of the principal square root of 1 or of an integer that is no square. */
static nh_number_field *square_root_field(const fmpz_t core)
{
    acb_t root;
    acb_init(root);
    acb_set_fmpz(root, core);
    acb_sqrt(root, root, ROOT_BITS);
    fmpz_t constant;
    fmpz_init(constant);
    fmpz_neg(constant, core);
    nh_number_field *number = binomial_field(fmpz_is_one(core) ? 1 : 2, constant, root);
    nh_text name = {0};
    if (fmpz_equal_si(core, -1)) {
        nh_text_add(&name, "I");
    } else {
        nh_text_add(&name, "sqrt(");
        nh_text_add_fmpz(&name, core);
        nh_text_add(&name, ")");
    }
    rename_number(number, &name);
    fmpz_clear(constant);
    acb_clear(root);
    return number;
}

/* Keeps a new value: the square root of the nonzero numerator / denominator. */
static nh_status rational_sqrt(slong *value, nh_tower *tower, nh_env *env, const fmpz_t numerator,
                               const fmpz_t denominator)
{
    fmpz_t core;
    fmpq_t factor;
    fmpz_init(core);
    fmpq_init(factor);
    fmpz_mul(core, numerator, denominator);
    extract_squares(fmpq_numref(factor), core);
    fmpq_div_fmpz(factor, factor, denominator);
    nh_number_field *number = square_root_field(core);
    const nh_status status = adjoin(value, tower, env, number, NULL);
    if (status == NH_OK) {
        *value = nh_tower_keep(tower, tower->values + *value);
        fmpq_poly_scalar_mul_fmpq(tower->values + *value, tower->values + *value, factor);
    }
    nh_number_field_free(number);
    fmpz_clear(core);
    fmpq_clear(factor);
    return status;
}

/* Whether the number is the root of c[2]*t^2 + c[1]*t + c[0] that takes the principal sqrt. */
static bool takes_plus_sign(const nh_number_field *number, const fmpz *c)
{
    fmpq_poly_t twice_offset;
    fmpq_poly_init(twice_offset);
    fmpq_poly_set_coeff_fmpz(twice_offset, 1, c + 2);
    fmpq_poly_scalar_mul_si(twice_offset, twice_offset, 2);
    fmpq_poly_set_coeff_fmpz(twice_offset, 0, c + 1);
    acb_t ball;
    acb_init(ball);
    nh_number_field_embed(ball, number, twice_offset, SIGN_BITS);
    const bool plus = arb_is_positive(acb_realref(ball)) || arb_is_positive(acb_imagref(ball));
    acb_clear(ball);
    fmpq_poly_clear(twice_offset);
    return plus;
}

static nh_status join_quadratic(slong *value, nh_tower *tower, nh_env *env,
                                const nh_number_field *number)
{
    const fmpz *c = number->modulus->coeffs;
    const fmpz_t one = {1};
    fmpz_t discriminant;
    fmpz_init(discriminant);
    fmpz_mul(discriminant, c, c + 2);
    fmpz_mul_si(discriminant, discriminant, -4);
    fmpz_addmul(discriminant, c + 1, c + 1);
    const nh_status status = rational_sqrt(value, tower, env, discriminant, one);
    fmpz_clear(discriminant);
    NH_TRY(status);
    fmpq_poly_struct *root = tower->values + *value;
    if (!takes_plus_sign(number, c))
        fmpq_poly_neg(root, root);
    fmpq_poly_sub_fmpz(root, root, c + 1);
    fmpq_poly_scalar_div_fmpz(root, root, c + 2);
    fmpq_poly_scalar_div_si(root, root, 2);
    return NH_OK;
}

nh_status nh_tower_join(slong *value, nh_tower *tower, nh_env *env, const nh_number_field *other)
{
    if (nh_number_field_degree(other) == 2)
        return join_quadratic(value, tower, env, other);
    return adjoin(value, tower, env, other, NULL);
}

static void name_radical(nh_number_field *number, const nh_number_field *field,
                         const fmpq_poly_t radicand, slong index)
{
    nh_text inner = {0}, name = {0};
    nh_number_field_write(&inner, field, radicand);
    const bool plain = (slong)strspn(inner.data, "0123456789") == inner.length;
    if (index == 2)
        nh_text_printf(&name, "sqrt(%s)", inner.data);
    else
        nh_text_printf(&name, plain ? "%s^(1/%ld)" : "(%s)^(1/%ld)", inner.data, (long)index);
    rename_number(number, &name);
    nh_text_clear(&inner);
}

nh_status nh_tower_radical(slong *value, nh_tower *tower, nh_env *env, slong radicand, slong index)
{
    const fmpq_poly_struct *element = tower->values + radicand;
    if (index == 1 || fmpq_poly_is_zero(element)) {
        *value = radicand;
        return NH_OK;
    }
    if (index == 2 && element->length == 1)
        return rational_sqrt(value, tower, env, element->coeffs, element->den);
    nh_number_field *number;
    NH_TRY(nh_algebraic_radical(&number, env, tower->field, element, index));
    nh_status status;
    if (nh_number_field_degree(number) == 2) {
        status = join_quadratic(value, tower, env, number);
    } else {
        name_radical(number, tower->field, element, index);
        nh_relative f;
        nh_relative_init(&f, tower->field, index);
        fmpq_poly_neg(f.coeffs, element);
        status = adjoin(value, tower, env, number, &f);
        nh_relative_clear(&f);
    }
    nh_number_field_free(number);
    return status;
}

/* Whether the polynomial whose coefficients are values[first..] vanishes at values[value]. */
static bool vanishes(const nh_tower *tower, slong first, slong length, slong value)
{
    fmpq_poly_t sum;
    fmpq_poly_init(sum);
    for (slong k = length - 1; k >= 0; k--) {
        nh_number_field_mul(sum, tower->field, sum, tower->values + value);
        fmpq_poly_add(sum, sum, tower->values + first + k);
    }
    const bool zero = fmpq_poly_is_zero(sum);
    fmpq_poly_clear(sum);
    return zero;
}

nh_status nh_tower_root(slong *value, nh_tower *tower, nh_env *env, const fmpq_poly_struct *coeffs,
                        slong length, const acb_t near)
{
    while (length > 0 && fmpq_poly_is_zero(coeffs + length - 1))
        length--;
    if (length < 2)
        return nh_fail(env, NH_EINPUT, "root() needs a polynomial of degree at least 1");
    if (length - 1 > NH_MAX_ROOT_DEGREE)
        return nh_fail(env, NH_EINPUT, "the polynomial in root() is past the limit of degree %d",
                       NH_MAX_ROOT_DEGREE);
    nh_relative f;
    nh_relative_init(&f, tower->field, length - 1);
    nh_number_field_inv(f.coeffs + f.degree, f.field, coeffs + f.degree);
    for (slong k = 0; k < length; k++)
        nh_number_field_mul(f.coeffs + k, f.field, coeffs + k, f.coeffs + f.degree);
    const slong first = tower->count;
    for (slong k = 0; k < length; k++)
        nh_tower_keep(tower, f.coeffs + k);
    nh_number_field *number;
    nh_status status = nh_algebraic_root(&number, env, &f, near);
    nh_relative_clear(&f);
    if (status == NH_OK)
        status = nh_tower_join(value, tower, env, number);
    if (status == NH_OK && !vanishes(tower, first, length, *value))
        status = nh_fail(env, NH_EINPUT,
                         "the approximation does not single out one root of the polynomial");
    nh_number_field_free(number);
    return status;
}
