#include "stopping/continuation/cluster.h"

#include "base/assert.h"

static void find_essential(nh_cluster *cluster)
{
    for (slong v = 0; v < cluster->nvars; v++) {
        bool occurs = false;
        for (slong k = 0; k < cluster->length; k++)
            occurs = occurs || nh_monomials_at(&cluster->basis, k)[v] > 0;
        if (occurs)
            cluster->essential[cluster->essential_count++] = v;
    }
}

/* Adds the product to the border if it is new. */
static slong place_of_product(nh_cluster *cluster, nh_exp *scratch, slong monomial, slong variable)
{
    memcpy(scratch, nh_monomials_at(&cluster->basis, monomial),
           (size_t)cluster->nvars * sizeof *scratch);
    scratch[variable]++;
    const slong number = nh_monomials_find(&cluster->basis, scratch);
    return number >= 0 ? number : ~nh_monomials_add(&cluster->border, scratch);
}

static void find_border(nh_cluster *cluster)
{
    nh_exp *scratch = NH_NEW(nh_exp, cluster->nvars);
    for (slong v = 0, i = 0; v < cluster->nvars; v++) {
        if (i < cluster->essential_count && cluster->essential[i] == v)
            i++;
        else
            cluster->variable_place[v] = place_of_product(cluster, scratch, 0, v);
    }
    for (slong k = 0; k < cluster->length; k++) {
        for (slong i = 0; i < cluster->essential_count; i++) {
            const slong place = place_of_product(cluster, scratch, k, cluster->essential[i]);
            cluster->product_place[i * cluster->length + k] = place;
            if (k == 0)
                cluster->variable_place[cluster->essential[i]] = place;
            if (place > k) {
                cluster->parent[place] = k;
                cluster->factor[place] = i;
            }
        }
    }
    nh_free(scratch);
}

/* Where both products are in the basis, the two variables commute whatever the coefficients. */
static void find_commutators(nh_cluster *cluster)
{
    const slong *place = cluster->product_place, length = cluster->length;
    slong capacity = 0;
    for (slong k = 0; k < length; k++) {
        for (slong j = 0; j < cluster->essential_count; j++) {
            for (slong i = 0; i < j; i++) {
                if (place[i * length + k] >= 0 && place[j * length + k] >= 0)
                    continue;
                NH_GROW(cluster->commutators, capacity, cluster->commutator_count + 1);
                cluster->commutators[cluster->commutator_count++] = (nh_commutator){i, j, k};
            }
        }
    }
}

void nh_cluster_init(nh_cluster *cluster, const nh_monomials *basis)
{
    const slong nvars = basis->nvars, length = basis->count;
    NH_ASSERT(length > 0 && nh_monomial_degree(nh_monomials_at(basis, 0), nvars) == 0);
    *cluster = (nh_cluster){.nvars = nvars,
                            .length = length,
                            .essential = NH_NEW(slong, nvars),
                            .parent = NH_NEW(slong, length),
                            .factor = NH_NEW(slong, length),
                            .variable_place = NH_NEW(slong, nvars),
                            .product_place = NH_NEW(slong, nvars * length)};
    nh_monomials_init(&cluster->basis, nvars);
    nh_monomials_init(&cluster->border, nvars);
    nh_monomials_set(&cluster->basis, basis);
    find_essential(cluster);
    find_border(cluster);
    find_commutators(cluster);
    cluster->unknown_count = cluster->border.count * length + cluster->essential_count;
    cluster->unknowns = _acb_vec_init(cluster->unknown_count);
}

void nh_cluster_init_point(nh_cluster *cluster, slong nvars)
{
    nh_monomials basis;
    nh_monomials_init(&basis, nvars);
    nh_exp *one = NH_NEW(nh_exp, nvars);
    nh_monomials_add(&basis, one);
    nh_cluster_init(cluster, &basis);
    nh_free(one);
    nh_monomials_clear(&basis);
}

void nh_cluster_clear(nh_cluster *cluster)
{
    if (cluster->unknowns)
        _acb_vec_clear(cluster->unknowns, cluster->unknown_count);
    nh_monomials_clear(&cluster->basis);
    nh_monomials_clear(&cluster->border);
    nh_free(cluster->essential);
    nh_free(cluster->parent);
    nh_free(cluster->factor);
    nh_free(cluster->variable_place);
    nh_free(cluster->product_place);
    nh_free(cluster->commutators);
    *cluster = (nh_cluster){0};
}

static void element_at(acb_ptr element, slong stride, const nh_cluster *cluster, slong place)
{
    for (slong r = 0; r < cluster->length; r++) {
        if (place >= 0)
            acb_set_si(element + r * stride, r == place);
        else
            acb_set(element + r * stride, cluster->unknowns + ~place * cluster->length + r);
    }
}

void nh_cluster_coordinate(acb_ptr element, const nh_cluster *cluster, slong variable, slong prec)
{
    element_at(element, 1, cluster, cluster->variable_place[variable]);
    for (slong i = 0; i < cluster->essential_count; i++)
        if (cluster->essential[i] == variable)
            acb_add(element, element, nh_cluster_centres(cluster) + i, prec);
}

void nh_cluster_generators(acb_ptr matrices, const nh_cluster *cluster)
{
    const slong length = cluster->length;
    for (slong i = 0; i < cluster->essential_count; i++)
        for (slong k = 0; k < length; k++)
            element_at(matrices + i * length * length + k, length, cluster,
                       cluster->product_place[i * length + k]);
}

void nh_cluster_multiples(acb_ptr multiples, nh_arithmetic *arithmetic, const nh_cluster *cluster,
                          acb_srcptr generators, acb_srcptr element)
{
    const slong length = cluster->length;
    _acb_vec_set(multiples, element, length);
    for (slong k = 1; k < length; k++)
        nh_apply(multiples + k * length, arithmetic,
                 generators + cluster->factor[k] * length * length,
                 multiples + cluster->parent[k] * length, length);
}

void nh_cluster_matrices(acb_ptr matrices, nh_arithmetic *arithmetic, const nh_cluster *cluster)
{
    const slong length = cluster->length, square = length * length;
    const slong total = (cluster->essential_count + 1) * square + length;
    acb_ptr multiples = _acb_vec_init(total), element = multiples + square;
    nh_cluster_generators(element + length, cluster);
    for (slong v = 0; v < cluster->nvars; v++) {
        nh_cluster_coordinate(element, cluster, v, arithmetic->prec);
        nh_cluster_multiples(multiples, arithmetic, cluster, element + length, element);
        for (slong k = 0; k < square; k++)
            acb_swap(matrices + v * square + k, multiples + k % length * length + k / length);
    }
    _acb_vec_clear(multiples, total);
}

void nh_cluster_centroid(acb_ptr point, nh_arithmetic *arithmetic, const nh_cluster *cluster)
{
    const slong square = cluster->length * cluster->length;
    acb_ptr matrices = _acb_vec_init(cluster->nvars * square);
    nh_cluster_matrices(matrices, arithmetic, cluster);
    for (slong v = 0; v < cluster->nvars; v++)
        nh_mean_eigenvalue(point + v, matrices + v * square, cluster->length, arithmetic->prec);
    _acb_vec_clear(matrices, cluster->nvars * square);
}
