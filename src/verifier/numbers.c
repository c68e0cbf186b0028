#include "verifier/numbers.h"

#include <flint/fmpz_poly_factor.h>

static bool is_irreducible(const fmpz_poly_t polynomial)
{
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    fmpz_poly_factor(factors, polynomial);
    const bool irreducible = factors->num == 1 && factors->exp[0] == 1;
    fmpz_poly_factor_clear(factors);
    return irreducible;
}

/* Sets real + imaginary*I to the polynomial's value at (re + im*I) + radius*z, a polynomial in z.
 */
static void move_to_disc(fmpq_poly_t real, fmpq_poly_t imaginary, const fmpq_poly_t polynomial,
                         const fmpq_t re, const fmpq_t im, const fmpq_t radius)
{
    fmpq_poly_t line, from_real, from_imaginary;
    fmpq_poly_init(line);
    fmpq_poly_init(from_real);
    fmpq_poly_init(from_imaginary);
    fmpq_poly_set_coeff_fmpq(line, 0, re);
    fmpq_poly_set_coeff_fmpq(line, 1, radius);
    for (slong k = fmpq_poly_degree(polynomial); k >= 0; k--) {
        fmpq_poly_scalar_mul_fmpq(from_real, real, im);
        fmpq_poly_scalar_mul_fmpq(from_imaginary, imaginary, im);
        fmpq_poly_mul(real, real, line);
        fmpq_poly_sub(real, real, from_imaginary);
        fmpq_poly_mul(imaginary, imaginary, line);
        fmpq_poly_add(imaginary, imaginary, from_real);
        fmpq_poly_get_slice(from_real, polynomial, k, k + 1);
        fmpq_poly_shift_right(from_real, from_real, k);
        fmpq_poly_add(real, real, from_real);
    }
    fmpq_poly_clear(line);
    fmpq_poly_clear(from_real);
    fmpq_poly_clear(from_imaginary);
}

/* Rouché's theorem: on the unit circle the term in z outweighs all the others together. */
bool nh_disc_isolates_root(const fmpq_poly_t polynomial, const fmpq_t re, const fmpq_t im,
                           const fmpq_t radius)
{
    fmpq_poly_t parts[2];
    fmpq_t size, linear, others;
    fmpq_poly_init(parts[0]);
    fmpq_poly_init(parts[1]);
    fmpq_init(size);
    fmpq_init(linear);
    fmpq_init(others);
    move_to_disc(parts[0], parts[1], polynomial, re, im, radius);
    for (int part = 0; part < 2; part++) {
        for (slong k = 0; k < fmpq_poly_length(parts[part]); k++) {
            fmpq_poly_get_coeff_fmpq(size, parts[part], k);
            fmpq_abs(size, size);
            if (k != 1)
                fmpq_add(others, others, size);
            else if (fmpq_cmp(size, linear) > 0)
                fmpq_set(linear, size);
        }
    }
    const bool isolates = fmpq_sgn(radius) > 0 && fmpq_cmp(linear, others) > 0;
    fmpq_poly_clear(parts[0]);
    fmpq_poly_clear(parts[1]);
    fmpq_clear(size);
    fmpq_clear(linear);
    fmpq_clear(others);
    return isolates;
}

void nh_check_numbers(nh_checker *checker, const nh_contents *contents)
{
    const ulong prime = contents->prime, residue = contents->residue;
    fmpz_poly_t integral;
    fmpz_poly_init(integral);
    fmpq_poly_get_numerator(integral, contents->modulus);
    if (!is_irreducible(integral))
        nh_checker_fail(checker, NH_EINPUT, "field", "the minimal polynomial is reducible");
    else if (!nh_disc_isolates_root(contents->modulus, contents->re, contents->im,
                                    contents->radius))
        nh_checker_fail(checker, NH_EINPUT, "root", "the disc does not single out one root");
    else if (!n_is_prime(prime))
        nh_checker_fail(checker, NH_EINPUT, "prime", "%lu is not prime", prime);
    else if (fmpz_fdiv_ui(fmpq_poly_denref(contents->modulus), prime) == 0)
        nh_checker_fail(checker, NH_EINPUT, "prime",
                        "the prime divides a denominator of the minimal polynomial");
    else if (residue >= prime || fmpz_poly_evaluate_mod(integral, residue, prime) != 0)
        nh_checker_fail(checker, NH_EINPUT, "prime",
                        "the residue is no root of the minimal polynomial modulo the prime");
    fmpz_poly_clear(integral);
}
