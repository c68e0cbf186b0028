/* The generators of a local ideal. They are multiplied out at the point only as far as is needed.
 */
#ifndef NH_VERIFIER_GENERATORS_H
#define NH_VERIFIER_GENERATORS_H

#include "verifier/witness.h"

typedef struct nh_generators {
    nh_checker *checker;
    const nh_contents *contents;
    nh_sparse_list polynomials; /* none is zero */
    const nh_sparse *point;     /* NULL if they are in local coordinates already */
    /* If set, they are power series, of which `polynomials` has only the constant terms. */
    void (*expand)(nh_sparse_list *terms, const struct nh_generators *generators, slong top);
} nh_generators;

/* None yet, in local coordinates. Its polynomials are for nh_sparse_list_clear(). */
nh_generators nh_generators_like(const nh_generators *other);
/* Appends for each generator its terms up to degree `top`, in local coordinates. */
void nh_generators_terms(nh_sparse_list *terms, const nh_generators *generators, slong top);
/* The same, whole, after each linear form x + r among `forms`, which leads with the variable x, has
 * replaced x by -r. */
void nh_generators_restrict(nh_sparse_list *terms, const nh_generators *generators,
                            const nh_sparse_list *forms);

/* The value of a combination, where e_k stands for polynomial k of the list. */
void nh_combination_value(nh_checker *checker, nh_sparse *value, const nh_sparse *combination,
                          const nh_sparse_list *polynomials);
/* The step `syzygies`: each has the value 0. */
void nh_check_syzygies(nh_checker *checker, const nh_sparse_list *syzygies,
                       const nh_sparse_list *polynomials);
/* For each of `count` generators, whether the JSON list has its number; for nh_free(). */
bool *nh_marked_generators(nh_checker *checker, const nh_json *numbers, slong count,
                           const char *step);

#endif
