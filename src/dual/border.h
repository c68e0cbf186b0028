/* Normal forms of monomials, found on demand and a degree at a time.
 *
 * Given the normal forms of the corners, any other monomial m of the initial ideal is x * p for
 * such a monomial p, and NF(m) is the sum of NF(p)[b] * NF(x * b) over the standard monomials b.
 * The part of NF(m) in degree e needs those of NF(p) below e alone. So the same sum also gives, for
 * a degree not yet decided, a new functional's value on m in terms of its values on that degree's
 * candidates: the trial form of m. Monomials that nothing asks for are never visited. */
#ifndef NH_DUAL_BORDER_H
#define NH_DUAL_BORDER_H

#include "poly/poly.h"

typedef enum {
    NH_NODE_STANDARD, /* or, in a degree not yet decided, a candidate */
    NH_NODE_CORNER,
    NH_NODE_MULTIPLE
} nh_node_kind;

typedef struct {
    slong degree;
    nh_vec vector; /* indexed by the columns of that degree */
} nh_part;

/* A term of a multiple's sum: the parent's coefficient on b, and the node of x * b. */
typedef struct {
    const void *scalar;
    slong node;
} nh_link;

typedef struct {
    nh_node_kind kind;
    slong monomial, degree;
    slong variable, parent; /* a multiple is variable * parent; the latter is -1 until needed */
    nh_part *parts;         /* the nonzero parts of the normal form, by degree */
    slong part_count, part_capacity;
    nh_vec trial;
    slong column;    /* of a standard monomial, within its degree */
    slong *products; /* of a standard monomial with each variable: nodes plus 1, where known */
    /* Of a multiple: the links to monomials that are not standard, which count in every higher
     * degree too. They come from the first `linked` parts of the parent. */
    nh_link *links;
    slong link_count, link_capacity, linked;
} nh_node;

/* What a search reads of a node for every link to it, kept small for the cache. */
typedef struct {
    int32_t degree;
    int32_t known; /* its parts need no finding up to this degree */
    int32_t queued_at, wave;
    slong pass;         /* the last that has looked up its part, */
    const nh_vec *part; /* and what that was */
} nh_mark;

/* The standard monomials and candidates of one degree that have been met, as nodes. */
typedef struct {
    slong *nodes;
    slong count, capacity;
} nh_columns;

typedef struct {
    nh_field *field;
    nh_order order;
    bool graded; /* every normal form lies in its monomial's own degree */
    nh_monomials corners, monomials;
    slong *node_of; /* for each monomial */
    nh_node *nodes;
    nh_mark *marks;      /* for each node */
    nh_columns *columns; /* for each degree */
    slong node_of_capacity, node_count, node_capacity, mark_capacity, degree_capacity;
    slong passes;
    slong *tried, tried_count; /* the nodes that hold a trial form */
    nh_exp *scratch;
} nh_border;

void nh_border_init(nh_border *border, nh_field *field, nh_order order, bool graded);
void nh_border_clear(nh_border *border);

/* The node of a monomial, all of whose proper divisors are in decided degrees. */
slong nh_border_node(nh_border *border, const nh_exp *m);
/* A second node for a multiple, reached through another variable. */
slong nh_border_detour(nh_border *border, slong node, slong variable);
const nh_columns *nh_border_columns(nh_border *border, slong degree);

void nh_border_add_corner(nh_border *border, slong node);
/* Moves `vector` into the node's normal form, as its highest part so far. */
void nh_border_add_part(nh_border *border, slong node, slong degree, nh_vec *vector);

/* Finds the nodes' normal forms up to a decided degree. */
void nh_border_reduce(nh_border *border, const slong *nodes, slong count, slong degree);
/* Finds the nodes' trial forms in the first degree not decided, whose columns then run from the
 * lead monomial down. */
void nh_border_try(nh_border *border, const slong *nodes, slong count, slong degree);
void nh_border_forget_trials(nh_border *border);

/* NULL for zero. */
const nh_part *nh_node_part(const nh_node *node, slong degree);
/* A part of a normal form, or the trial form, once found. Valid until nodes or parts are added. */
const nh_vec *nh_border_part(nh_border *border, slong node, slong degree, bool trial);

#endif
