/* Vectors in the kernels' form: fixed-point entries under one exponent, which follows the norm.
 * Every operation's error is relative to the norms of the vectors that it involves. */
#ifndef NH_LINALG_PACKED_H
#define NH_LINALG_PACKED_H

#include "linalg/limbs.h"
#include "linalg/workers.h"

typedef struct {
    int64_t *data; /* the real parts' blocks, then those of the imaginary parts */
    slong blocks, limbs;
    int parts;   /* 1 for real, 2 for complex */
    slong first; /* the blocks before this one are zero */
    slong exponent;
    double norm; /* over 2^exponent, to about 30 bits: 0, or from 2^-6 up to 1 */
} nh_packed;

/* Vectors of one shape. */
typedef struct {
    nh_packed *vectors;
    slong count;
} nh_panel;

/* A row or column of a matrix: entry k is first[stride * k], or first[stride * index[k]]. */
typedef struct {
    mpc_ptr first;
    slong stride, length;
    const slong *index;  /* may be NULL */
    const slong *scales; /* may be NULL; else entry k is 2^scales[k] times its packed value */
    bool conjugate;
} nh_line;

static inline mpc_ptr nh_line_at(const nh_line *line, slong k)
{
    return line->first + line->stride * (line->index ? line->index[k] : k);
}

static inline int64_t *nh_packed_block(const nh_packed *x, int part, slong block)
{
    return x->data + (part * x->blocks + block) * x->limbs * NH_ABREAST;
}

/* The bits to hold beyond `prec`, so that rounding in `count` vectors, each updated `count` times,
 * stays below 2^-prec. */
slong nh_guard_bits(slong prec, slong length, slong count);
/* Roughly the cycles of a dot product, for nh_workers_run(). */
double nh_packed_cost(const nh_packed *x);

/* Zeros. The panel is {0} on failure. */
nh_status nh_panel_init(nh_panel *panel, nh_env *env, slong count, slong length, slong bits,
                        int parts);
void nh_panel_clear(nh_panel *panel);
/* A zero vector in the worker's NH_FOR_COPIES buffer for each of `count` places. */
void nh_packed_borrow(nh_worker *worker, nh_packed *x, slong count, slong length, slong limbs,
                      int parts);

void nh_packed_load(nh_worker *worker, nh_packed *x, const nh_line *line);
void nh_packed_store(const nh_line *line, const nh_packed *x);
/* x += the line. Uses NH_FOR_COPIES. */
void nh_packed_add_line(nh_worker *worker, nh_packed *x, const nh_line *line);
/* The leading `bits` of every entry, over 2^exponent: real parts, then any imaginary ones. */
void nh_packed_doubles(double *entries, const nh_packed *x, slong bits);
/* Into a vector with the same parts and no more limbs, which is no shorter and zero beyond
 * `source`. */
void nh_packed_copy(nh_packed *x, const nh_packed *source);
void nh_packed_zero(nh_packed *x);
void nh_packed_get(mpc_ptr value, const nh_packed *x, slong index);
void nh_packed_set(nh_worker *worker, nh_packed *x, slong index, mpc_srcptr value);
/* Moves the entry out, leaving zero. The entries before it must be zero. */
void nh_packed_take(nh_worker *worker, mpc_ptr value, nh_packed *x, slong index);
/* The least e with norm < 2^e, or NH_NO_EXPONENT for zero. */
slong nh_packed_size(const nh_packed *x);

/* Makes room for adding a vector of norm up to bound * 2^exponent. nh_packed_settle() must follow.
 */
void nh_packed_make_room(nh_worker *worker, nh_packed *x, double bound, slong exponent);
/* Measures the norm, and moves the exponent down to it. */
void nh_packed_settle(nh_worker *worker, nh_packed *x);

/* x^H y, from the leading `bits` of vectors with the same blocks and parts. */
void nh_packed_dot(nh_worker *worker, mpc_ptr dot, const nh_packed *x, const nh_packed *y,
                   slong bits);

/* The most targets at once. They share each pass over the sources. */
#define NH_TARGETS 4
/* The matrix product: targets[t] += the sum of factors[t * source_count + s] * sources[s]. Sources
 * have one shape and are none of the targets. Factors with few bits cost less. */
void nh_packed_add(nh_worker *worker, nh_packed *targets, slong target_count, mpc_srcptr factors,
                   const nh_packed *sources, slong source_count);
/* The same, and faster, for dense factors that are cut to `width` limbs, at most NH_SHORT_WIDTH,
 * below the target's largest product of a factor and 2^(its source's exponent). */
#define NH_SHORT_WIDTH 4
void nh_packed_add_short(nh_worker *worker, nh_packed *targets, slong target_count,
                         mpc_srcptr factors, slong width, const nh_packed *sources,
                         slong source_count);
/* (x, y) += (change[0] x + change[1] y, change[2] x + change[3] y) */
void nh_packed_rotate(nh_worker *worker, nh_packed *x, nh_packed *y, mpc_srcptr change);

#endif
