/* A witness for the corners of an ideal, parsed but not yet believed. */
#ifndef NH_VERIFIER_WITNESS_H
#define NH_VERIFIER_WITNESS_H

#include "verifier/contents.h"

typedef enum {
    NH_WITNESS_ISOLATED,
    NH_WITNESS_CURVE,
    NH_WITNESS_REGULAR,
    NH_WITNESS_HOMOGENIZED,
    /* Since version 2. */
    NH_WITNESS_COHEN_MACAULAY,
    NH_WITNESS_SYZYGIES,
    NH_WITNESS_BUCHBERGER,
    /* These pass on to other ideals. */
    NH_WITNESS_INTERPOLATION,
    NH_WITNESS_REDUNDANT,
    NH_WITNESS_COMMON_FACTOR,
    NH_WITNESS_GROUPS,
    NH_WITNESS_KINDS
} nh_witness_kind;

/* Each kind fills only some of this; doc/internals/certificate-format.md lists its keys. */
typedef struct nh_witness {
    nh_witness_kind kind;
    const char **names; /* by column; NULL for those that are not in its ring */
    slong nvars;

    nh_sparse_list basis, component, factor, cofactors;
    nh_sparse_list elements, syzygies;      /* combinations of the e_k */
    nh_sparse_list section, *section_bases; /* a basis for each form of the section */
    nh_sparse_list solved_basis;
    const nh_json *numbers; /* of the generators that are solved, or redundant */
    slong degree, level;

    struct nh_witness *parts;
    slong part_count;
} nh_witness;

/* NH_WITNESS_KINDS for an unknown name. */
nh_witness_kind nh_witness_kind_of(const char *name);
const char *nh_witness_kind_name(nh_witness_kind kind);
/* The file's witness, and with it the prime and the residue. `witness` is {0}, and borrows `file`.
 */
void nh_witness_read(nh_witness *witness, nh_contents *contents, nh_checker *checker,
                     const nh_json *file);
/* The two halves of that. The first returns the number of keys that it has read. */
slong nh_read_prime(nh_contents *contents, nh_checker *checker, const nh_json *object);
void nh_witness_read_in(nh_witness *witness, nh_checker *checker, const nh_json *object,
                        const char *const *names, slong nvars, slong other_keys);
void nh_witness_clear(nh_witness *witness);

#endif
