#include "stopping/syzygy/criterion.h"

#include "field/echelon.h"
#include "monomial/ideal.h"
#include "poly/span.h"
#include "stopping/syzygy/syzygies.h"

#define WORK_OF_A_PRODUCT 100
#define WORK_OF_A_TERM 30

slong nh_criterion_level(const nh_monomials *corners)
{
    const slong syzygies = nh_ideal_syzygy_degree(corners);
    return FLINT_MAX(FLINT_MAX(syzygies, nh_monomials_top_degree(corners)), 1);
}

/* A basis element lies at most this far above the generators' multiples that make it up. */
static slong spread_of(const nh_monomials *corners)
{
    const slong highest = nh_monomials_top_degree(corners);
    slong lowest = highest;
    for (slong k = 0; k < corners->count; k++) {
        const slong degree = nh_monomial_degree(nh_monomials_at(corners, k), corners->nvars);
        lowest = degree > 1 ? FLINT_MIN(lowest, degree) : lowest;
    }
    return highest - lowest;
}

slong nh_criterion_degree(const nh_monomials *corners)
{
    return nh_criterion_level(corners) + spread_of(corners);
}

/* The monomials in the free variables with degrees from `low` to `high`. */
static nh_status list_multipliers(nh_monomials *multipliers, const nh_criterion *criterion,
                                  slong low, slong high)
{
    const nh_ring ring = criterion->generators->ring;
    nh_monomials_init(multipliers, ring.nvars);
    const slong free_count = ring.nvars - criterion->eliminated.count;
    NH_TRY(nh_field_charge(ring.field, WORK_OF_A_PRODUCT * nh_monomial_count(free_count, high)));
    for (slong degree = FLINT_MAX(low, 0); degree <= high; degree++)
        NH_TRY(nh_ideal_standard(multipliers, ring.field->env, &criterion->eliminated, degree,
                                 nh_local_order(ring)));
    return NH_OK;
}

/* Replaces f by its series in the free variables, up to `degree`. */
static nh_status solve_in(nh_poly *f, const nh_criterion *criterion, slong degree)
{
    const nh_ring ring = criterion->generators->ring;
    nh_poly_slice(ring, f, f, 0, degree);
    if (criterion->regular.count > 0)
        NH_TRY(nh_staircase_normal_form(f, criterion->solved, f));
    nh_poly_slice(ring, f, f, 0, degree);
    return NH_OK;
}

static nh_status solve_regular(nh_criterion *criterion, nh_system *series, slong degree)
{
    const nh_system *generators = criterion->generators;
    const nh_ring ring = generators->ring;
    bool *regular = NH_NEW(bool, generators->count);
    nh_status status = nh_regular_generators(regular, generators);
    for (slong k = 0; k < generators->count; k++)
        if (regular[k])
            nh_poly_slice(ring, nh_system_push(&criterion->regular), generators->polys + k, 1,
                          degree);
    criterion->solved = nh_staircase_new(&criterion->regular, nh_local_order(ring));
    while (status == NH_OK && nh_staircase_degree(criterion->solved) < degree)
        status = nh_staircase_extend(criterion->solved);
    nh_monomials_set(&criterion->eliminated, nh_staircase_corners(criterion->solved));
    for (slong k = 0; k < generators->count && status == NH_OK; k++) {
        nh_poly *f = nh_system_push(series);
        if (regular[k])
            continue;
        nh_poly_set(ring, f, generators->polys + k);
        status = solve_in(f, criterion, degree);
        const slong order = nh_poly_order(ring, f);
        criterion->orders[k] = order < 0 ? criterion->top : FLINT_MIN(order, criterion->top);
    }
    nh_free(regular);
    return status;
}

/* Appends the products whose degrees lie from `low` to `high`. */
static nh_status list_products(nh_monomials *products, const nh_criterion *criterion, slong low,
                               slong high)
{
    const slong n = criterion->generators->ring.nvars;
    nh_exp *product = NH_NEW(nh_exp, n + 1);
    nh_status status = NH_OK;
    for (slong k = 0; k < criterion->generators->count && status == NH_OK; k++) {
        const slong order = criterion->orders[k];
        if (order == 0)
            continue;
        nh_monomials multipliers;
        status = list_multipliers(&multipliers, criterion, low - order, high - order);
        product[n] = (nh_exp)k;
        for (slong j = 0; j < multipliers.count; j++)
            nh_monomials_add(products, memcpy(product, nh_monomials_at(&multipliers, j),
                                              (size_t)n * sizeof *product));
        nh_monomials_clear(&multipliers);
    }
    nh_free(product);
    return status;
}

/* A low product that depends on the others, up to `degree`, is the lowest part of a relation. */
static nh_status count_relations(nh_criterion *criterion, const nh_system *series, slong degree)
{
    const nh_ring ring = series->ring;
    nh_monomials products = {.nvars = ring.nvars + 1}, columns = {.nvars = ring.nvars};
    nh_status status = list_products(&products, criterion, criterion->top + 1, degree);
    const slong high = products.count;
    for (slong j = 0; j < criterion->products.count; j++)
        nh_monomials_add(&products, nh_monomials_at(&criterion->products, j));
    nh_vec *vectors = NH_NEW(nh_vec, products.count);
    for (slong j = 0; j < products.count && status == NH_OK; j++) {
        const nh_exp *product = nh_monomials_at(&products, j);
        nh_multiple_to_vec(ring, vectors + j, series->polys + product[ring.nvars], product,
                           &columns, degree);
        status = nh_field_status(ring.field);
    }
    nh_vec *rows = nh_vecs_transpose(ring.field, vectors, products.count, columns.count);
    nh_lu lu = {0};
    if (status == NH_OK)
        status = nh_factor(ring.field, &lu, rows, columns.count, products.count);
    criterion->needed = criterion->products.count;
    for (slong k = 0; k < lu.rank; k++)
        criterion->needed -= lu.column[k] >= high;
    nh_lu_clear(ring.field, &lu);
    nh_vecs_free(ring.field, rows, columns.count);
    nh_vecs_free(ring.field, vectors, products.count);
    nh_monomials_clear(&columns);
    nh_monomials_clear(&products);
    return status;
}

/* Appends f, or its negative, as the multiplier of generator k in a syzygy. */
static void push_multiplier(nh_poly *syzygy, nh_ring ring, const nh_poly *f, slong k, bool negate)
{
    const nh_ring larger = {ring.field, ring.nvars + 1};
    nh_exp *product = NH_NEW(nh_exp, larger.nvars);
    product[ring.nvars] = (nh_exp)k;
    for (slong t = 0; t < f->length; t++) {
        memcpy(product, nh_poly_monomial(ring, f, t), (size_t)ring.nvars * sizeof *product);
        (negate ? ring.field->ops->neg : ring.field->ops->set)(
            ring.field, nh_poly_push(larger, syzygy, product), nh_poly_coeff(ring, f, t));
    }
    nh_free(product);
}

/* Of a syzygy in the free variables, which is cleared. */
static nh_status add_multiples(nh_criterion *criterion, nh_poly *syzygy)
{
    const slong n = criterion->generators->ring.nvars;
    const nh_ring larger = {criterion->generators->ring.field, n + 1};
    slong order = criterion->top + 1;
    for (slong t = 0; t < syzygy->length; t++) {
        const nh_exp *product = nh_poly_monomial(larger, syzygy, t);
        order = FLINT_MIN(order, nh_monomial_degree(product, n) + criterion->orders[product[n]]);
    }
    nh_monomials multipliers;
    nh_status status = list_multipliers(&multipliers, criterion, 0, criterion->top - order);
    nh_poly multiplier = {0}, multiple = {0};
    nh_exp *one = NH_NEW(nh_exp, n + 1);
    nh_poly_push_monomial(larger, &multiplier, one);
    nh_free(one);
    for (slong j = 0; j < multipliers.count && status == NH_OK; j++) {
        memcpy(multiplier.exps, nh_monomials_at(&multipliers, j), (size_t)n * sizeof(nh_exp));
        nh_poly_mul(larger, &multiple, &multiplier, syzygy);
        NH_GROW(criterion->explained, criterion->capacity, criterion->count + 1);
        nh_poly_to_vec(larger, criterion->explained + criterion->count++, &multiple,
                       &criterion->products);
        status = nh_field_charge(larger.field, WORK_OF_A_TERM * (double)syzygy->length);
    }
    nh_poly_clear(larger, &multiple);
    nh_poly_clear(larger, &multiplier);
    nh_poly_clear(larger, syzygy);
    nh_monomials_clear(&multipliers);
    return status;
}

static nh_status add_koszul(nh_criterion *criterion, const nh_system *series)
{
    const slong *orders = criterion->orders;
    for (slong k = 0; k < series->count; k++) {
        for (slong j = 0; j < k; j++) {
            if (orders[j] == 0 || orders[k] == 0 || orders[j] + orders[k] > criterion->top)
                continue;
            nh_poly syzygy = {0};
            push_multiplier(&syzygy, series->ring, series->polys + j, k, false);
            push_multiplier(&syzygy, series->ring, series->polys + k, j, true);
            NH_TRY(add_multiples(criterion, &syzygy));
        }
    }
    return NH_OK;
}

nh_status nh_criterion_init(nh_criterion *criterion, const nh_system *generators,
                            const nh_monomials *corners)
{
    const nh_ring ring = generators->ring;
    *criterion = (nh_criterion){.generators = generators,
                                .eliminated = {.nvars = ring.nvars},
                                .orders = NH_NEW(slong, generators->count),
                                .top = nh_criterion_level(corners),
                                .products = {.nvars = ring.nvars + 1}};
    const slong degree = criterion->top + spread_of(corners);
    nh_system series;
    nh_system_init(&criterion->regular, ring.field, ring.nvars);
    nh_system_init(&series, ring.field, ring.nvars);
    nh_status status = solve_regular(criterion, &series, degree);
    if (status == NH_OK)
        status = list_products(&criterion->products, criterion, 0, criterion->top);
    if (status == NH_OK)
        status = count_relations(criterion, &series, degree);
    if (status == NH_OK)
        status = add_koszul(criterion, &series);
    nh_system_clear(&series);
    return status;
}

void nh_criterion_clear(nh_criterion *criterion)
{
    if (!criterion->generators)
        return;
    nh_vecs_free(criterion->generators->ring.field, criterion->explained, criterion->count);
    nh_monomials_clear(&criterion->products);
    nh_monomials_clear(&criterion->eliminated);
    nh_staircase_free(criterion->solved);
    nh_system_clear(&criterion->regular);
    nh_free(criterion->orders);
    *criterion = (nh_criterion){0};
}

nh_status nh_criterion_add(nh_criterion *criterion, const nh_poly *syzygy)
{
    const nh_ring ring = criterion->generators->ring, larger = {ring.field, ring.nvars + 1};
    nh_poly solved = {0}, multiplier = {0};
    nh_status status = NH_OK;
    for (slong k = 0; k < criterion->generators->count && status == NH_OK; k++) {
        if (criterion->orders[k] == 0)
            continue;
        for (slong t = 0; t < syzygy->length; t++) {
            const nh_exp *product = nh_poly_monomial(larger, syzygy, t);
            if (product[ring.nvars] == k)
                ring.field->ops->set(ring.field, nh_poly_push(ring, &multiplier, product),
                                     nh_poly_coeff(larger, syzygy, t));
        }
        status = solve_in(&multiplier, criterion, criterion->top - criterion->orders[k]);
        push_multiplier(&solved, ring, &multiplier, k, false);
        nh_poly_clear(ring, &multiplier);
    }
    if (status == NH_OK)
        return add_multiples(criterion, &solved);
    nh_poly_clear(larger, &solved);
    return status;
}

nh_status nh_criterion_holds(bool *holds, const nh_criterion *criterion)
{
    *holds = false;
    if (criterion->count < criterion->needed)
        return NH_OK;
    nh_field *field = criterion->generators->ring.field;
    nh_lu lu;
    const nh_status status =
        nh_factor(field, &lu, criterion->explained, criterion->count, criterion->products.count);
    *holds = status == NH_OK && lu.rank == criterion->needed;
    nh_lu_clear(field, &lu);
    return status;
}
