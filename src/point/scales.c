/* The logarithm of a monomial's size is linear in those of the variables. So is the mean over the
 * monomials that a node expands to, and their variance is a quadratic form, which is minimized. */
#include "point/circuit.h"

#define PULL_TO_ONE 1e-6 /* decides only what homogeneous equations leave open */

enum { MOST_SWEEPS = 400 };

typedef struct {
    const nh_circuit *circuit;
    acb_srcptr data;
    double *counts, *means; /* of each node's monomials */
    double *weights;        /* how often a node's monomials occur, each equation counting 1 */
    double *slopes;
} balance;

static double count_of(const balance *self, const nh_node_product *p)
{
    return fmin(self->counts[p->left] * self->counts[p->right], 1e100);
}

#define FOR_PRODUCTS(p, circuit, node)                                                             \
    for (const nh_node_product *(p) = (circuit)->products + (circuit)->first_products[node];       \
         (p) < (circuit)->products + (circuit)->first_products[(node) + 1]; (p)++)

/* Without the data, the form is homogeneous. */
static void find_means(balance *self, const double *logs, bool with_data)
{
    const nh_circuit *circuit = self->circuit;
    const slong first = circuit->starts[NH_STAGE_VALUES];
    for (slong node = 0; node < circuit->starts[NH_STAGE_SLOPES]; node++) {
        double count = 0, total = 0;
        FOR_PRODUCTS(p, circuit, node)
        {
            count += count_of(self, p);
            total += count_of(self, p) * (self->means[p->left] + self->means[p->right]);
        }
        if (node < nh_circuit_data_count(circuit)) {
            count = !acb_contains_zero(self->data + node);
            total = count > 0 && with_data ? nh_length(self->data + node, 1).log2 : 0;
        } else if (node >= first && node < first + circuit->family->nvars) {
            count = 1;
            total = logs[node - first];
        }
        self->counts[node] = count;
        self->means[node] = count > 0 ? total / count : 0;
    }
}

/* Of half the sum of the equations' variances. */
static void find_gradient(double *gradient, balance *self, const double *logs, bool with_data)
{
    const nh_circuit *circuit = self->circuit;
    const slong first = circuit->starts[NH_STAGE_VALUES], end = circuit->starts[NH_STAGE_SLOPES];
    find_means(self, logs, with_data);
    memset(self->weights, 0, (size_t)end * sizeof(double));
    memset(self->slopes, 0, (size_t)end * sizeof(double));
    for (slong j = 0; j < circuit->family->count; j++)
        self->weights[circuit->equations[j]]++;
    for (slong node = end - 1; node >= first; node--) {
        FOR_PRODUCTS(p, circuit, node)
        {
            const double share = count_of(self, p) / fmax(self->counts[node], 1);
            const double excess = self->means[p->left] + self->means[p->right] - self->means[node];
            const double slope = share * (self->slopes[node] + self->weights[node] * excess);
            self->slopes[p->left] += slope;
            self->slopes[p->right] += slope;
            self->weights[p->left] += share * self->weights[node];
            self->weights[p->right] += share * self->weights[node];
        }
    }
    for (slong i = 0; i < circuit->family->nvars; i++)
        gradient[i] = self->slopes[first + i] + PULL_TO_ONE * logs[i];
}

static double inner(const double *a, const double *b, slong count)
{
    double sum = 0;
    for (slong k = 0; k < count; k++)
        sum += a[k] * b[k];
    return sum;
}

/* By conjugate gradients. */
void nh_circuit_scales(nh_size *scales, const nh_circuit *circuit, acb_srcptr data)
{
    const slong n = circuit->family->nvars, end = circuit->starts[NH_STAGE_SLOPES];
    double *room = NH_NEW(double, 4 * end + 4 * n), *logs = room + 4 * end;
    double *gradient = logs + n, *direction = gradient + n, *image = direction + n;
    balance self = {circuit, data, room, room + end, room + 2 * end, room + 3 * end};
    find_gradient(gradient, &self, logs, true);
    double square = inner(gradient, gradient, n), before = INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && square > PULL_TO_ONE * PULL_TO_ONE; sweep++) {
        for (slong i = 0; i < n; i++)
            direction[i] = square / before * direction[i] - gradient[i];
        find_gradient(image, &self, direction, false);
        const double length = square / inner(direction, image, n);
        for (slong i = 0; i < n; i++) {
            logs[i] += length * direction[i];
            gradient[i] += length * image[i];
        }
        before = square;
        square = inner(gradient, gradient, n);
    }
    for (slong i = 0; i < n; i++)
        scales[i] = isfinite(logs[i]) ? (nh_size){logs[i]} : NH_SIZE_ONE;
    nh_free(room);
}
