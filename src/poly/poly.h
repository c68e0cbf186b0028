/* Polynomials and systems over any field. */
#ifndef NH_POLY_POLY_H
#define NH_POLY_POLY_H

#include "field/field.h"
#include "monomial/monomial.h"

/* Distinct monomials with nonzero coefficients, in no set order. {0} is the zero polynomial. */
typedef struct {
    slong length, capacity;
    nh_exp *exps;
    void *coeffs;
} nh_poly;

typedef struct {
    nh_field *field; /* borrowed */
    slong nvars;
} nh_ring;

static inline const nh_exp *nh_poly_monomial(nh_ring ring, const nh_poly *f, slong term)
{
    return f->exps + term * ring.nvars;
}

static inline void *nh_poly_coeff(nh_ring ring, const nh_poly *f, slong term)
{
    return nh_scalar_at(ring.field, f->coeffs, term);
}

/* Results are initialised polynomials, which are replaced, and may be operands too. */
void nh_poly_clear(nh_ring ring, nh_poly *f);
void nh_poly_set(nh_ring ring, nh_poly *f, const nh_poly *g);
/* Appends a term and returns its coefficient, a zero for the caller to set. */
void *nh_poly_push(nh_ring ring, nh_poly *f, const nh_exp *monomial);
/* After nh_poly_push(): joins like terms and drops zeros. */
void nh_poly_collect(nh_ring ring, nh_poly *f);
/* Lead term first. */
void nh_poly_sort(nh_ring ring, nh_poly *f, nh_order order);
/* The lowest and highest degree of a term; -1 for the zero polynomial. */
slong nh_poly_order(nh_ring ring, const nh_poly *f);
slong nh_poly_degree(nh_ring ring, const nh_poly *f);

void nh_poly_add(nh_ring ring, nh_poly *f, const nh_poly *g, const nh_poly *h);
void nh_poly_scale(nh_ring ring, nh_poly *f, const nh_poly *g, const void *scalar);
/* Divides a nonzero polynomial by its first coefficient. */
void nh_poly_make_monic(nh_ring ring, nh_poly *f);
void nh_poly_mul(nh_ring ring, nh_poly *f, const nh_poly *g, const nh_poly *h);
/* The terms of g with degree from `low` to `high`. */
void nh_poly_slice(nh_ring ring, nh_poly *f, const nh_poly *g, slong low, slong high);
/* `ring` is the smaller ring in both; the extra variable comes last. f is not g. */
void nh_poly_homogenize(nh_ring ring, nh_poly *f, const nh_poly *g);
void nh_poly_dehomogenize(nh_ring ring, nh_poly *f, const nh_poly *g);
/* The image of g, a polynomial over `source`: see nh_scalar_map(). */
void nh_poly_map(nh_ring ring, nh_poly *f, const nh_field *source, const nh_poly *g);
/* Terms in their present order, as the native file takes them. */
void nh_poly_write(nh_text *text, nh_ring ring, const nh_poly *f, char *const *names);

typedef struct {
    nh_ring ring;
    slong count, capacity;
    nh_poly *polys;
} nh_system;

void nh_system_init(nh_system *system, nh_field *field, slong nvars);
/* Leaves an empty system in the same ring. Safe on {0}. */
void nh_system_clear(nh_system *system);
/* Appends a zero polynomial and returns it. */
nh_poly *nh_system_push(nh_system *system);
/* Appends the images of the polynomials of `source`, in `system`'s field. */
nh_status nh_system_map(nh_system *system, const nh_system *source);
bool nh_system_is_homogeneous(const nh_system *system);
/* The largest nh_scalar_height() of a coefficient. */
slong nh_system_height(const nh_system *system);
/* A hash of the exact coefficients. As a seed, it gives primes that no input was built around. */
uint64_t nh_system_fingerprint(const nh_system *system);
/* Initialises `homogenized`, in one more variable. */
void nh_system_homogenize(nh_system *homogenized, const nh_system *system);

#endif
