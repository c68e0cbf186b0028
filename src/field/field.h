/* One interface over F_p, Q, number fields and MPC. Algorithms are written once over it, and do
 * their arithmetic in nh_combine(), which dispatches once for a batch of vectors.
 *
 * A scalar is `size` bytes, and may be moved with memcpy. Arithmetic returns no status: a field
 * that cannot go on (too little precision, an unlucky prime, a limit) keeps the first such status,
 * its results are then meaningless but safe, and callers ask nh_field_status() at their pauses. */
#ifndef NH_FIELD_FIELD_H
#define NH_FIELD_FIELD_H

#include "field/spectra.h"
#include "number_field/number_field.h"

typedef struct nh_field nh_field;
typedef struct nh_lu nh_lu;

/* Sparse, with ascending indices and no zero entry. {0} is the zero vector. */
typedef struct {
    slong length, capacity;
    int32_t *index;
    void *values;
} nh_vec;

/* scalar * vector; a NULL scalar stands for 1. */
typedef struct {
    const void *scalar;
    const nh_vec *vector;
    bool subtract;
} nh_term;

/* *result = the sum of the terms. */
typedef struct {
    nh_vec *result;
    const nh_term *terms;
    slong count;
} nh_sum;

typedef enum {
    NH_FIELD_MODULAR,   /* scalars are ulong */
    NH_FIELD_PRIMES,    /* several of those: see primes.h */
    NH_FIELD_RATIONAL,  /* fmpq */
    NH_FIELD_ALGEBRAIC, /* fmpq_poly_struct */
    NH_FIELD_FLOATING,  /* MPC with a running estimate of the noise: see floating.h */
    NH_FIELD_TOLERANT,  /* MPC, for data whose rank is read with a tolerance */
    NH_FIELD_BALL       /* acb_struct; for arithmetic alone, with no `factor` */
} nh_field_kind;

/* Results may alias operands. */
typedef struct {
    void (*init)(const nh_field *field, void *x); /* to zero */
    void (*clear)(const nh_field *field, void *x);
    void (*set)(const nh_field *field, void *x, const void *a);
    void (*set_fmpq)(nh_field *field, void *x, const fmpq_t a);
    void (*neg)(const nh_field *field, void *x, const void *a);
    void (*add)(nh_field *field, void *x, const void *a, const void *b);
    void (*mul)(nh_field *field, void *x, const void *a, const void *b);
    void (*inv)(nh_field *field, void *x, const void *a);
    bool (*is_zero)(const nh_field *field, const void *x);
    /* As the native file takes it; an inexact scalar shows only digits that are right. */
    void (*write)(const nh_field *field, nh_text *text, const void *x);
    /* Into an empty vector that is none of the terms; indices are below `width`. Thread-safe. */
    void (*sum)(nh_field *field, nh_vec *result, const nh_term *terms, slong count, slong width);
    /* Optional: does a whole nh_combine_batch() and returns true, or declines. */
    bool (*sum_batch)(nh_field *field, const nh_sum *sums, slong count, slong width);
    /* The rank decision: see nh_factor(). */
    void (*factor)(nh_field *field, nh_lu *lu, const nh_vec *rows, slong nrows, slong ncols);
    /* In characteristic 0: see nh_scalar_get_acb(). */
    void (*get_acb)(const nh_field *field, acb_t value, const void *x, slong prec);
    /* In inexact fields: the complex conjugate. */
    void (*conj)(const nh_field *field, void *x, const void *a);
    /* In inexact fields: rounds a ball. */
    void (*set_acb)(nh_field *field, void *x, const acb_t ball);
    /* Optional: releases `data`. */
    void (*release)(nh_field *field);
} nh_field_ops;

struct nh_field {
    const nh_field_ops *ops;
    nh_field_kind kind;
    size_t size;
    nh_env *env;
    _Atomic nh_status status;
    _Atomic slong work; /* multiplications so far: a clock that runs the same on every machine */
    slong work_limit;   /* if set, the status is NH_EXHAUSTED once the work is past it */
    slong degree;       /* the degree being worked on, which algorithms set for -v and progress */

    slong most_limbs;      /* rational: if set, a larger common denominator gives NH_RETRY */
    nmod_t mod;            /* modular */
    ulong generator_image; /* modular: where a number field's generator goes */
    nh_number_field *number_field; /* algebraic; owned */
    slong prec;                    /* inexact fields; 0 in exact ones */
    _Atomic slong gap_bits;        /* inexact: the narrowest gap between kept and dropped */
    nh_spectra *spectra;           /* inexact, when the options keep them; owned */
    void *data;                    /* the rest of an inexact field's state */
};

/* Fields borrow `env`. */
void nh_field_init_rational(nh_field *field, nh_env *env);
/* Copies `number_field`; NULL or degree 1 gives the rationals. */
void nh_field_init_exact(nh_field *field, nh_env *env, const nh_number_field *number_field);
/* The next prime of 60 bits, drawn from *seed, onto which the exact field `source` maps. */
void nh_field_init_modular(nh_field *field, nh_env *env, const nh_field *source, uint64_t *seed);
/* `generator_image` is a root modulo `prime` of the number field's modulus, or 0 for Q. */
void nh_field_init_prime(nh_field *field, nh_env *env, ulong prime, ulong generator_image);
void nh_field_init_floating(nh_field *field, nh_env *env, slong prec);
void nh_field_init_balls(nh_field *field, nh_env *env, slong prec);
void nh_field_clear(nh_field *field);

static inline bool nh_field_is_exact(const nh_field *field)
{
    return field->prec == 0;
}

/* Keeps `status` unless an earlier failure is there. */
void nh_field_fail(nh_field *field, nh_status status);
/* The field's status, after a look at the env's budget. */
nh_status nh_field_status(nh_field *field);
/* The same, after counting work that is done outside nh_combine(), or is about to be. */
nh_status nh_field_charge(nh_field *field, double work);

/* `count` zeros. */
void *nh_scalars_new(const nh_field *field, slong count);
void nh_scalars_free(const nh_field *field, void *scalars, slong count);
void nh_scalar_set_si(nh_field *field, void *x, slong a);
/* Between the scalars of Q or a number field, and polynomials in its generator. */
void nh_scalar_set_element(const nh_field *field, void *x, const fmpq_poly_t element);
void nh_scalar_get_element(const nh_field *field, fmpq_poly_t element, const void *x);
/* For an exponent of 0 or more. x is not a. */
void nh_scalar_power(nh_field *field, void *x, const void *a, slong exponent);
/* Mixes an exact scalar of characteristic 0 into a hash. */
uint64_t nh_scalar_hash(const nh_field *field, const void *x, uint64_t hash);
/* The image in `field` of `a`, a scalar of `source`: Q or a number field, or `field` itself.
 * A denominator that the prime divides gives NH_RETRY. */
void nh_scalar_map(nh_field *field, void *x, const nh_field *source, const void *a);
/* New images of `count` scalars; NULL stands for zeros. */
void *nh_scalars_map(nh_field *field, const nh_field *source, const void *scalars, slong count);
/* The most bits in one integer of an exact scalar of characteristic 0; otherwise 0. */
slong nh_scalar_height(const nh_field *field, const void *x);
/* A ball around a scalar of characteristic 0; for an inexact one the radius is an estimate. */
void nh_scalar_get_acb(const nh_field *field, acb_t value, const void *x, slong prec);
/* The `write` of every inexact field: the digits that this ball fixes. */
void nh_scalar_write_digits(const nh_field *field, nh_text *text, const void *x);

static inline void *nh_scalar_at(const nh_field *field, const void *scalars, slong position)
{
    return (char *)scalars + (size_t)position * field->size;
}

/* Leaves the zero vector. */
void nh_vec_clear(const nh_field *field, nh_vec *vector);
/* Clears `count` vectors and frees their array. */
void nh_vecs_free(const nh_field *field, nh_vec *vectors, slong count);
void nh_vec_set(const nh_field *field, nh_vec *vector, const nh_vec *source);
void nh_vec_reserve(const nh_field *field, nh_vec *vector, slong capacity);
/* Appends an entry past the others, and returns it, as a zero for the caller to set. */
void *nh_vec_push(const nh_field *field, nh_vec *vector, slong index);
/* The entry at `index`, or NULL for zero. */
const void *nh_vec_find(const nh_field *field, const nh_vec *vector, slong index);
/* The entries from `index` on, as a view that must be neither changed nor cleared. */
nh_vec nh_vec_from(const nh_field *field, const nh_vec *vector, slong index);
/* `ncols` new vectors. */
nh_vec *nh_vecs_transpose(const nh_field *field, const nh_vec *rows, slong nrows, slong ncols);

static inline void *nh_vec_value(const nh_field *field, const nh_vec *vector, slong position)
{
    return nh_scalar_at(field, vector->values, position);
}

/* Replaces *result, which may be among the terms. Here their indices may be in any order. */
void nh_combine(nh_field *field, nh_vec *result, const nh_term *terms, slong count, slong width);
/* Independent sums, across threads: no result may be a term of another sum. */
void nh_combine_batch(nh_field *field, const nh_sum *sums, slong count, slong width);
/* product[i] = the sum of left[i][k] * right[k]; `product` is `nrows` vectors apart from both. */
void nh_multiply(nh_field *field, nh_vec *product, const nh_vec *left, slong nrows,
                 const nh_vec *right, slong width);

/* Gathers sums for nh_combine_batch(): terms, then the result that they make up. {0} is empty. */
typedef struct {
    nh_term *terms;
    nh_sum *sums;
    slong term_count, term_capacity, claimed, sum_count, sum_capacity;
} nh_sums;

void nh_sums_add(nh_sums *batch, const void *scalar, const nh_vec *vector, bool subtract);
/* The terms scalars[k] * vectors[k]. */
void nh_sums_add_product(nh_sums *batch, const nh_field *field, const nh_vec *scalars,
                         const nh_vec *vectors, bool subtract);
void nh_sums_assign(nh_sums *batch, nh_vec *result);
/* Leaves the batch empty, for use again. */
void nh_sums_run(nh_sums *batch, nh_field *field, slong width);
void nh_sums_clear(nh_sums *batch);

#endif
