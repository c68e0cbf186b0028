/* Analytic expressions, as certificates spell them. They are evaluated as they are read. */
#ifndef NH_VERIFIER_EXPRESSION_H
#define NH_VERIFIER_EXPRESSION_H

#include "verifier/contents.h"

#define NH_MAX_DIVISORS 128

/* numerator / (each divisor of the reader to its power, which may be negative). */
typedef struct {
    nh_sparse numerator;
    int32_t powers[NH_MAX_DIVISORS];
} nh_fraction;

typedef enum {
    NH_CALL_INV,
    NH_CALL_EXP,
    NH_CALL_SIN,
    NH_CALL_COS,
    NH_CALL_ATAN,
    NH_CALL_LOG,
    NH_CALL_ROOT,
    NH_CALL_NONE
} nh_call;

typedef struct nh_reader {
    nh_checker *checker;
    const nh_contents *contents;
    const char *at;
    slong top; /* terms above this degree are dropped */
    slong depth;
    /* Without this, a value is a Taylor series at the point. It is asked first about each primary,
     * and must take every variable and every function. */
    bool (*replace)(struct nh_reader *reader, nh_fraction *value);
    nh_sparse_list divisors; /* units */
} nh_reader;

/* Results are {0} to begin with, and their numerators are for nh_sparse_clear(). */

void nh_read_sum(nh_reader *reader, nh_fraction *value);
/* A number, a name, a call or a sum in brackets. */
void nh_read_primary(nh_reader *reader, nh_fraction *value);
/* Passes over the name and the opening bracket of a call. `index` is that of a root. */
nh_call nh_read_call(nh_reader *reader, slong *index);
/* Passes over `word` if it comes next. */
bool nh_read_word(nh_reader *reader, const char *word);
/* The same where it must end a primary. */
bool nh_read_whole(nh_reader *reader, const char *word);
/* A positive integer, up to the limit on degrees. */
slong nh_read_count(nh_reader *reader);
/* Marks the file as malformed here, unless `condition`. */
void nh_reader_expect(nh_reader *reader, bool condition);

/* x = numerator/denominator * monomial. */
void nh_fraction_set_term(nh_reader *reader, nh_fraction *x, slong numerator, slong denominator,
                          slong monomial);
/* x += sign * a * b, where b may be NULL for 1. x is neither. */
void nh_fraction_add_product(nh_reader *reader, nh_fraction *x, int sign, const nh_fraction *a,
                             const nh_fraction *b);
/* `a` may be x. */
void nh_fraction_mul(nh_reader *reader, nh_fraction *x, const nh_fraction *a);
void nh_fraction_raise(nh_reader *reader, nh_fraction *x, slong exponent);
/* Of a unit, whose numerator becomes a divisor. */
void nh_fraction_invert(nh_reader *reader, nh_fraction *x);

#endif
