/* A family's equations and their derivatives, laid out for evaluation in balls. Every node is a sum
 * of products of two earlier nodes, or a function of one. Threads may share a circuit. */
#ifndef NH_POINT_CIRCUIT_H
#define NH_POINT_CIRCUIT_H

#include "point/family.h"

/* Nodes come in this order, so each stage can be evaluated without those after it. */
typedef enum {
    NH_STAGE_CONSTANTS,     /* 0, 1, the program's constants, and its formulas */
    NH_STAGE_PARAMETERS,    /* these, and then what else is free of the variables */
    NH_STAGE_VALUES,        /* the variables, and then what the equations need */
    NH_STAGE_SLOPES,        /* their derivatives by the variables */
    NH_STAGE_SENSITIVITIES, /* and by the parameters */
    NH_STAGES
} nh_stage;

enum { NH_NODE_ZERO, NH_NODE_ONE };

typedef struct {
    int32_t left, right; /* left <= right */
    bool subtract;
} nh_node_product;

/* `slope` is the function's derivative there. It may be a later node, but of no later stage. */
typedef struct {
    const nh_step *step; /* NULL for a node that is a sum */
    slong argument, slope;
} nh_node_call;

typedef struct {
    slong parameter, node;
} nh_sensitivity;

typedef struct {
    const nh_family *family;
    slong starts[NH_STAGES + 1];
    slong *first_products; /* for each node, and for the next; an input has none */
    nh_node_product *products;
    nh_node_call *calls; /* for each node; NULL if all are sums */

    slong *equations, *slopes;  /* nodes; the slopes by equation and then by variable */
    slong *first_sensitivities; /* for each equation, and for the next */
    nh_sensitivity *sensitivities;
} nh_circuit;

/* Adds the derivatives to the family's program, and borrows the family. */
void nh_circuit_init(nh_circuit *circuit, nh_family *family);
/* Safe on {0}. */
void nh_circuit_clear(nh_circuit *circuit);

/* The first stage, and then the parameters as they were spelled. */
static inline slong nh_circuit_data_count(const nh_circuit *circuit)
{
    return circuit->starts[NH_STAGE_PARAMETERS] + circuit->family->nparams;
}

nh_status nh_circuit_data(acb_ptr data, const nh_circuit *circuit, nh_env *env, slong prec);

/* For each variable, the size at which the terms of each sum are most nearly equal. */
void nh_circuit_scales(nh_size *scales, const nh_circuit *circuit, acb_srcptr data);

#endif
