#include "stopping/continuation/split.h"

#include "base/sort.h"

/* Points that lie this many bits closer together than to the origin stay in one cluster. */
#define SEPARATION_BITS 10

void nh_clusters_clear(nh_clusters *clusters)
{
    for (slong k = 0; k < clusters->count; k++)
        nh_cluster_clear(clusters->items + k);
    nh_free(clusters->items);
    *clusters = (nh_clusters){0};
}

/* A basis of monomials, as it is chosen. */
typedef struct {
    const nh_finite_algebra *algebra;
    nh_monomials monomials;
    acb_ptr vectors;
    nh_elimination products; /* row k * nvars + v is monomial k times variable v */
    bool *essential;
} monomial_basis;

static void append_monomial(monomial_basis *basis, const nh_exp *m, acb_srcptr vector)
{
    const nh_finite_algebra *algebra = basis->algebra;
    const slong length = algebra->length;
    acb_ptr own = basis->vectors + nh_monomials_add(&basis->monomials, m) * length;
    _acb_vec_set(own, vector, length);
    acb_ptr product = _acb_vec_init(length);
    for (slong v = 0; v < algebra->nvars; v++) {
        nh_apply(product, algebra->arithmetic, nh_variable_matrix(algebra, v), own, length);
        nh_elimination_append(&basis->products, product);
    }
    _acb_vec_clear(product, length);
}

/* Each further essential variable costs unknowns, so it must have twice the bits to be taken. */
static nh_pivot next_product(monomial_basis *basis)
{
    nh_elimination *products = &basis->products;
    const slong nvars = basis->algebra->nvars;
    const nh_pivot any = nh_elimination_best(products, 0, products->width);
    for (slong r = 1; r < products->count; r++)
        products->taken[r] = products->taken[r] || !basis->essential[(r - 1) % nvars];
    const nh_pivot cheap = nh_elimination_best(products, 0, products->width);
    for (slong r = 1; r < products->count; r++)
        products->taken[r] = products->taken[r] && basis->essential[(r - 1) % nvars];
    return 2 * cheap.bits >= any.bits ? cheap : any;
}

static nh_status choose_basis(monomial_basis *basis)
{
    const nh_finite_algebra *algebra = basis->algebra;
    const slong nvars = algebra->nvars, length = algebra->length;
    nh_exp *m = NH_NEW(nh_exp, nvars);
    acb_ptr vector = _acb_vec_init(length);
    _acb_vec_set(vector, algebra->one, length);
    nh_elimination_append(&basis->products, vector);
    nh_status status = NH_OK;
    for (slong k = 0; k < length && status == NH_OK; k++) {
        const nh_pivot pivot = next_product(basis);
        status =
            pivot.bits < NH_CLEAR_BITS ? NH_RETRY : nh_elimination_take(&basis->products, pivot);
        if (status == NH_OK && k > 0) {
            const slong parent = (pivot.row - 1) / nvars, v = (pivot.row - 1) % nvars;
            memcpy(m, nh_monomials_at(&basis->monomials, parent), (size_t)nvars * sizeof *m);
            m[v]++;
            basis->essential[v] = true;
            nh_apply(vector, algebra->arithmetic, nh_variable_matrix(algebra, v),
                     basis->vectors + parent * length, length);
            if (nh_monomials_find(&basis->monomials, m) >= 0)
                status = NH_RETRY;
        }
        if (status == NH_OK)
            append_monomial(basis, m, vector);
    }
    _acb_vec_clear(vector, length);
    nh_free(m);
    return status;
}

/* Sets the column of `border` that this product has, if it has one. */
static void set_border_column(acb_mat_t border, const monomial_basis *basis, slong place,
                              slong variable, slong monomial)
{
    const nh_finite_algebra *algebra = basis->algebra;
    const slong length = algebra->length;
    for (slong r = 0; r < length && place < 0; r++)
        acb_dot(acb_mat_entry(border, r, ~place), NULL, 0,
                nh_variable_matrix(algebra, variable) + r * length, 1,
                basis->vectors + monomial * length, 1, length, algebra->arithmetic->prec);
}

static nh_status solve_border(nh_cluster *cluster, const monomial_basis *basis, acb_srcptr centre)
{
    nh_arithmetic *arithmetic = basis->algebra->arithmetic;
    const slong length = cluster->length, count = cluster->border.count;
    acb_mat_t columns, border, solution;
    acb_mat_init(columns, length, length);
    acb_mat_init(border, length, count);
    acb_mat_init(solution, length, count);
    for (slong k = 0; k < length * length; k++)
        acb_set(acb_mat_entry(columns, k % length, k / length), basis->vectors + k);
    for (slong v = 0; v < cluster->nvars; v++)
        set_border_column(border, basis, cluster->variable_place[v], v, 0);
    for (slong k = 0; k < cluster->essential_count * length; k++)
        set_border_column(border, basis, cluster->product_place[k], cluster->essential[k / length],
                          k % length);
    const bool solved = acb_mat_solve(solution, columns, border, arithmetic->prec);
    nh_count_products(arithmetic, (double)(2 * length * length * (length + count)));
    for (slong k = 0; k < length * count; k++)
        acb_swap(cluster->unknowns + k, acb_mat_entry(solution, k % length, k / length));
    for (slong v = 0, i = 0; v < cluster->nvars; v++) {
        acb_ptr constant = basis->essential[v]
                               ? nh_cluster_centres(cluster) + i++
                               : cluster->unknowns + ~cluster->variable_place[v] * length;
        acb_add(constant, constant, centre + v, arithmetic->prec);
    }
    acb_mat_clear(columns);
    acb_mat_clear(border);
    acb_mat_clear(solution);
    return solved ? NH_OK : NH_RETRY;
}

static void subtract_scalar(acb_ptr matrix, const acb_t scalar, slong length, slong prec)
{
    for (slong k = 0; k < length; k++)
        acb_sub(matrix + k * length + k, matrix + k * length + k, scalar, prec);
}

/* Leaves the algebra's variables centred. */
static nh_status append_cluster(nh_clusters *clusters, nh_finite_algebra *algebra)
{
    const slong nvars = algebra->nvars, length = algebra->length, prec = algebra->arithmetic->prec;
    acb_ptr centre = _acb_vec_init(nvars);
    for (slong v = 0; v < nvars; v++) {
        nh_mean_eigenvalue(centre + v, nh_variable_matrix(algebra, v), length, prec);
        subtract_scalar(nh_variable_matrix(algebra, v), centre + v, length, prec);
    }
    monomial_basis basis = {.algebra = algebra,
                            .vectors = _acb_vec_init(length * length),
                            .essential = NH_NEW(bool, nvars)};
    nh_monomials_init(&basis.monomials, nvars);
    nh_elimination_init(&basis.products, algebra->arithmetic, length, length * nvars + 1);
    nh_status status = choose_basis(&basis);
    if (status == NH_OK) {
        NH_GROW(clusters->items, clusters->capacity, clusters->count + 1);
        nh_cluster *cluster = clusters->items + clusters->count++;
        nh_cluster_init(cluster, &basis.monomials);
        status = solve_border(cluster, &basis, centre);
    }
    nh_elimination_clear(&basis.products);
    nh_monomials_clear(&basis.monomials);
    _acb_vec_clear(basis.vectors, length * length);
    nh_free(basis.essential);
    _acb_vec_clear(centre, nvars);
    return status;
}

/* Sets the eigenvalues, and for each the first one that a chain of short distances leads to. */
static nh_status group_eigenvalues(acb_ptr eigenvalues, slong *groups, nh_arithmetic *arithmetic,
                                   acb_srcptr matrix, slong size, double separation)
{
    const double products = 30 * (double)(size * size * size);
    NH_TRY(nh_afford(arithmetic, products));
    nh_count_products(arithmetic, products);
    acb_mat_t midpoints;
    acb_mat_init(midpoints, size, size);
    for (slong k = 0; k < size * size; k++)
        acb_get_mid(acb_mat_entry(midpoints, k / size, k % size), matrix + k);
    const bool found =
        acb_mat_approx_eig_qr(eigenvalues, NULL, NULL, midpoints, NULL, 0, arithmetic->prec);
    nh_set_radii(eigenvalues, size, nh_midpoint_size(eigenvalues, size) - (double)arithmetic->prec);
    acb_ptr difference = acb_mat_entry(midpoints, 0, 0);
    for (slong j = 0; j < size; j++) {
        groups[j] = j;
        for (slong i = 0; i < j; i++) {
            acb_sub(difference, eigenvalues + i, eigenvalues + j, arithmetic->prec);
            if (nh_midpoint_size(difference, 1) < separation)
                nh_group_join(groups, i, j);
        }
    }
    for (slong j = 0; j < size; j++)
        groups[j] = nh_group_of(groups, j);
    acb_mat_clear(midpoints);
    return found ? NH_OK : NH_RETRY;
}

/* The cluster of one group of a linear form's eigenvalues. Its ideal is the image of the product of
 * the form less each of them. */
static nh_status append_group(nh_clusters *clusters, const nh_finite_algebra *algebra,
                              acb_srcptr form, acb_srcptr eigenvalues, const slong *groups,
                              slong group)
{
    nh_arithmetic *arithmetic = algebra->arithmetic;
    const slong length = algebra->length;
    nh_elimination ideal;
    nh_elimination_init(&ideal, arithmetic, length, length);
    acb_ptr vector = _acb_vec_init(2 * length), product = vector + length;
    slong rank = length;
    for (slong j = 0; j < length; j++) {
        rank -= groups[j] == group;
        _acb_vec_zero(vector, length);
        acb_one(vector + j);
        for (slong k = 0; k < length; k++) {
            if (groups[k] != group)
                continue;
            nh_apply(product, arithmetic, form, vector, length);
            _acb_vec_scalar_submul(product, vector, length, eigenvalues + k, arithmetic->prec);
            _acb_vec_swap(vector, product, length);
        }
        nh_elimination_append(&ideal, vector);
    }
    nh_status status = nh_span_ideal(&ideal, rank, NULL);
    if (status == NH_OK) {
        nh_finite_algebra factor;
        nh_finite_algebra_quotient(&factor, algebra, &ideal);
        status = append_cluster(clusters, &factor);
        nh_finite_algebra_clear(&factor);
    }
    _acb_vec_clear(vector, 2 * length);
    nh_elimination_clear(&ideal);
    return status;
}

nh_status nh_split_algebra(nh_clusters *clusters, const nh_finite_algebra *algebra, double octave)
{
    const double separation = octave - SEPARATION_BITS;
    nh_arithmetic *arithmetic = algebra->arithmetic;
    const slong length = algebra->length, square = length * length;
    acb_ptr form = _acb_vec_init(square + length), eigenvalues = form + square;
    for (slong v = 0; v < algebra->nvars; v++) {
        nh_random_complex(eigenvalues, arithmetic);
        _acb_vec_scalar_addmul(form, nh_variable_matrix(algebra, v), square, eigenvalues,
                               arithmetic->prec);
    }
    slong *groups = NH_NEW(slong, length);
    nh_status status = group_eigenvalues(eigenvalues, groups, arithmetic, form, length, separation);
    for (slong k = 0; k < length && status == NH_OK; k++)
        if (groups[k] == k)
            status = append_group(clusters, algebra, form, eigenvalues, groups, k);
    nh_free(groups);
    _acb_vec_clear(form, square + length);
    return status;
}
