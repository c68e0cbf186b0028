/* What the commands find at a point. Polynomials and scalars are spelled, since their field does
 * not outlive the run. {0} holds nothing, and a part or a list that is {0} is left out of the
 * report. */
#ifndef NH_INVARIANT_FINDINGS_H
#define NH_INVARIANT_FINDINGS_H

#include "base/strings.h"
#include "solve/structure.h"

/* What a result rests on. */
typedef struct {
    bool known;
    bool detailed; /* otherwise only the level is to be stated */
    nh_evidence evidence;
    bool algebraic; /* exact arithmetic was in a number field */
    bool tolerant;  /* ranks were read with a tolerance */
} nh_support;

typedef struct {
    bool sylvester;
    char *colon;      /* the g of I : g as it was given, or NULL */
    bool colon_begun; /* I itself is solved */
    bool unit_ideal;  /* g lies in I */
    char *eliminate;  /* the variables in which the order is bounded, or NULL */
    slong eliminate_degree;
    nh_strings s_corners;
    slong degree;
    nh_strings basis, operators;
    nh_strings array_rows, array_columns, array_entries; /* the paper's array, if it is shown */
} nh_dual_space;

#define NH_MOST_WITNESS_TERMS 20000
typedef struct {
    bool decided, member;
    /* For a no: the lead of a functional that tells, and if it is short, itself and its value.
     * Each is NULL if it was not found. */
    char *lead, *witness, *value;
} nh_membership;

typedef struct {
    bool decided;
    fmpz_t length;
    const char *theorem; /* why the length is 0, where none had to be measured; static */
    char *linear_form;   /* that was saturated by, or NULL */
} nh_embedded_part;

#define NH_MOST_OPERATOR_TERMS 200000
typedef struct {
    bool isolated; /* breadth and depth are known */
    slong breadth, depth;
    nh_strings basis; /* the rest is known if this is */
    slong socle_dimension;
    nh_strings matrices;  /* their entries: variable after variable, row after row */
    nh_strings operators; /* empty if they have too many terms */
} nh_local_algebra;

typedef struct {
    slong locus_dimension; /* if positive, both numbers are infinite */
    bool has_milnor, has_tjurina;
    fmpz_t milnor, tjurina;
} nh_singularity;

typedef enum { NH_BASIS_MORA, NH_BASIS_SINGULAR, NH_BASIS_M2, NH_BASIS_FILE } nh_basis_source;

/* An answer beside a list of polynomials that is said to be a standard basis of the same ideal. */
typedef struct {
    bool made;
    nh_basis_source source;
    bool original;        /* the list was read in the original coordinates */
    bool on_component;    /* it was computed from interpolated equations */
    slong count;          /* of polynomials in the list */
    nh_monomials corners; /* the minimal ones among the list's lead monomials */
    nh_hilbert series;
    slong stray;         /* the first element that is not in the local ideal; -1 for none */
    bool generates;      /* every equation lies in the local ideal of the list */
    slong corner_degree; /* the first degrees in which these differ; -1 where they agree */
    slong hilbert_degree;
    slong ideal_degree; /* the least d at which the two ideals differ modulo m^(d+1) */
    nh_evidence evidence;
} nh_comparison;

typedef struct {
    nh_structure structure;
    nh_support support;
    nh_spectra *spectra; /* may be NULL */
    nh_strings standard_basis, tangent_cone, component;
    bool component_is_given; /* those equations are among the user's */
    nh_dual_space dual;
    nh_membership membership;
    nh_embedded_part embedded;
    nh_local_algebra algebra;
    nh_singularity singularity;
    nh_comparison comparison;
} nh_findings;

void nh_findings_clear(nh_findings *findings);
void nh_findings_set_evidence(nh_findings *findings, nh_evidence evidence, const nh_germ *germ);
/* Where `status` is partial: the corners so far, if some may be missing, and the evidence. */
void nh_findings_set_partial(nh_findings *findings, const nh_env *env, const nh_germ *germ,
                             const nh_answer *answer, nh_status status);

/* Work on a complete answer, which joins what it rests on to *evidence. */
typedef nh_status nh_sequel(nh_findings *findings, nh_evidence *evidence, nh_env *env,
                            const nh_germ *germ, const nh_answer *answer);
/* Solves the germ, goes on with `sequel` if the answer is complete, and sets the evidence. */
nh_status nh_solve_then(nh_sequel *sequel, nh_findings *findings, nh_env *env, const nh_germ *germ);
/* The same, but the sequel gets the component's equations where they gave the answer. */
nh_status nh_solve_then_locally(nh_sequel *sequel, nh_findings *findings, nh_env *env,
                                const nh_germ *germ);

#endif
