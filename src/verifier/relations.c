/* The kind `syzygies`: exact syzygies account for the relations that hold up to a degree. */
#include "verifier/basis.h"
#include "verifier/kinds.h"
#include "verifier/pairs.h"
#include "verifier/span.h"

/* Some generators are solved for their lead variables, and all else is a series in the others. */
typedef struct {
    nh_checker *checker;
    slong level, degree; /* L and D */
    nh_proof solution;
    nh_sparse_list series;  /* of each generator */
    slong *orders;          /* at most L; 0 for one that is solved */
    nh_corners multipliers; /* the monomials in the free variables below degree D, lowest first */
    nh_subspace explained;  /* the low parts of the syzygies' multiples */
} relations;

static void solve(relations *all, const nh_generators *whole, const nh_witness *witness)
{
    nh_checker *checker = all->checker;
    const slong count = whole->polynomials.count;
    bool *marked = nh_marked_generators(checker, witness->numbers, count, "solved");
    nh_generators solved = nh_generators_like(whole);
    for (slong k = 0; k < count; k++)
        if (marked[k])
            nh_sparse_push_copy(checker, &solved.polynomials, &whole->polynomials.items[k]);
    nh_proof_init(&all->solution, whole, &witness->solved_basis, false);
    bool linear = witness->solved_basis.count == solved.polynomials.count;
    for (slong k = 1; k <= witness->solved_basis.count; k++)
        linear = linear && nh_checker_degree(checker, all->solution.leads[k]) == 1;
    if (!linear)
        NH_REJECT(checker, "solved", "it needs one linear lead for each generator that is solved");
    nh_check_truncation(&all->solution, &solved, all->degree);

    nh_generators_terms(&all->series, whole, all->degree);
    for (slong k = 0; k < count && checker->status == NH_OK; k++) {
        slong low, high;
        nh_proof_reduce(&all->solution, &all->series.items[k]);
        nh_sparse_degrees(checker, &all->series.items[k], &low, &high);
        all->orders[k] = marked[k] ? 0 : FLINT_MIN(low, all->level);
    }
    nh_sparse_list_clear(&solved.polynomials);
    nh_free(marked);
}

/* Each monomial is extended by the free variables from its last one on. */
static void list_multipliers(relations *all, const nh_witness *witness)
{
    nh_checker *checker = all->checker;
    nh_corners variables = {0}, *list = &all->multipliers;
    for (slong column = NH_COLUMN_VARIABLES; column < checker->width; column++) {
        const slong variable = nh_checker_with(checker, 0, column, 1);
        bool is_free = witness->names[column] != NULL;
        for (slong k = 1; k <= witness->solved_basis.count; k++)
            is_free = is_free && all->solution.leads[k] != variable;
        if (is_free)
            nh_corners_push(&variables, variable);
    }
    slong highest = 0;
    for (slong k = 0; k < all->series.count; k++)
        highest = all->orders[k] > 0 ? FLINT_MAX(highest, all->degree - all->orders[k]) : highest;
    nh_corners_push(list, 0);
    for (slong i = 0; i < list->count && nh_checker_degree(checker, list->items[i]) < highest &&
                      nh_checker_spend(checker, variables.count);
         i++) {
        for (slong j = variables.count - 1; j >= 0; j--) {
            nh_corners_push(list, nh_checker_product(checker, list->items[i], variables.items[j]));
            if (nh_checker_divides(checker, variables.items[j], list->items[i]))
                break;
        }
    }
    nh_free(variables.items);
}

/* The degree of a product u * e_k is that of u plus the order of generator k. */
static slong degree_of(const relations *all, slong product)
{
    const int32_t *row = nh_checker_row(all->checker, product);
    return row[NH_COLUMN_DEGREE] + all->orders[row[NH_COLUMN_TAG] - 1];
}

/* Of a syzygy among the series. */
static void add_multiples(relations *all, const nh_sparse *syzygy)
{
    nh_checker *checker = all->checker;
    nh_sparse low = {0};
    for (slong j = 0; j < all->multipliers.count && nh_checker_spend(checker, syzygy->length);
         j++) {
        const slong u = all->multipliers.items[j];
        for (slong i = 0; i < syzygy->length; i++)
            if (nh_checker_degree(checker, u) + degree_of(all, syzygy->monomials[i]) <= all->level)
                nh_sparse_add_like(checker, syzygy, i, syzygy->monomials[i], &checker->one);
        nh_sparse_take(checker, &low);
        if (low.length == 0)
            break;
        nh_subspace_add(checker, &all->explained, u, &low, WORD_MAX);
    }
    nh_sparse_clear(&low);
}

static slong symbol(nh_checker *checker, slong k)
{
    return nh_checker_with(checker, 0, NH_COLUMN_TAG, k + 1);
}

/* Of a syzygy among the generators: each multiplier is replaced by its series. */
static void add_syzygy(relations *all, const nh_sparse *syzygy)
{
    nh_checker *checker = all->checker;
    nh_sparse restricted = {0}, multiplier = {0};
    for (slong k = 0; k < all->series.count && nh_checker_spend(checker, syzygy->length); k++) {
        for (slong i = 0; i < syzygy->length && all->orders[k] > 0; i++) {
            const slong term = syzygy->monomials[i];
            if (nh_checker_row(checker, term)[NH_COLUMN_TAG] == k + 1 &&
                degree_of(all, term) <= all->level)
                nh_sparse_add_like(checker, syzygy, i,
                                   nh_checker_with(checker, term, NH_COLUMN_TAG, 0), &checker->one);
        }
        nh_sparse_take(checker, &multiplier);
        nh_proof_reduce(&all->solution, &multiplier);
        nh_sparse_add_signed(checker, 1, 0, &restricted);
        nh_sparse_add_signed(checker, 1, symbol(checker, k), &multiplier);
        nh_sparse_take(checker, &restricted);
    }
    add_multiples(all, &restricted);
    nh_sparse_clear(&multiplier);
    nh_sparse_clear(&restricted);
}

static void add_koszul(relations *all)
{
    nh_checker *checker = all->checker;
    const slong *orders = all->orders;
    nh_sparse syzygy = {0};
    for (slong k = 0; k < all->series.count && nh_checker_spend(checker, k); k++) {
        for (slong j = 0; j < k; j++) {
            if (orders[j] == 0 || orders[k] == 0 || orders[j] + orders[k] > all->level)
                continue;
            nh_sparse_add_signed(checker, 1, symbol(checker, k), &all->series.items[j]);
            nh_sparse_add_signed(checker, -1, symbol(checker, j), &all->series.items[k]);
            nh_sparse_take(checker, &syzygy);
            add_multiples(all, &syzygy);
        }
    }
    nh_sparse_clear(&syzygy);
}

/* The low products that no syzygy leads with must be independent modulo the high ones. */
static void check_independence(relations *all)
{
    nh_checker *checker = all->checker;
    nh_subspace values = {0};
    for (int low = 0; low <= 1; low++) {
        for (slong j = all->multipliers.count - 1; j >= 0 && checker->status == NH_OK; j--) {
            const slong u = all->multipliers.items[j];
            for (slong k = 0; k < all->series.count; k++) {
                const slong product = nh_checker_with(checker, u, NH_COLUMN_TAG, k + 1);
                const slong degree = nh_checker_degree(checker, u) + all->orders[k];
                if (all->orders[k] == 0 || (degree <= all->level) != low ||
                    nh_subspace_has_lead(&all->explained, product))
                    continue;
                if (!nh_subspace_add(checker, &values, u, &all->series.items[k], all->degree) &&
                    low)
                    NH_REJECT(checker, "relations",
                              "a relation in degree %ld does not come from the syzygies", degree);
            }
        }
    }
    nh_subspace_clear(&values);
}

static void check_relations(const nh_generators *whole, const nh_witness *witness)
{
    relations all = {.checker = whole->checker,
                     .level = witness->level,
                     .degree = witness->degree,
                     .orders = NH_NEW(slong, whole->polynomials.count)};
    solve(&all, whole, witness);
    list_multipliers(&all, witness);
    add_koszul(&all);
    for (slong k = 0; k < witness->syzygies.count; k++)
        add_syzygy(&all, &witness->syzygies.items[k]);
    check_independence(&all);
    nh_subspace_clear(&all.explained);
    nh_free(all.multipliers.items);
    nh_free(all.orders);
    nh_sparse_list_clear(&all.series);
    nh_proof_clear(&all.solution);
}

void nh_check_relations(nh_corners *corners, const nh_generators *generators,
                        const nh_witness *witness)
{
    nh_checker *checker = generators->checker;
    nh_generators whole = nh_generators_like(generators);
    nh_generators_terms(&whole.polynomials, generators, WORD_MAX);
    nh_check_syzygies(checker, &witness->syzygies, &whole.polynomials);

    nh_proof p;
    nh_corners leads = {0};
    nh_proof_init(&p, generators, &witness->basis, false);
    nh_proof_corners(&leads, &p);
    if (nh_corners_top_degree(checker, &leads) > witness->level || witness->level > witness->degree)
        NH_REJECT(checker, "relations", "the level must lie from the last corner to the degree");
    nh_check_pairs_suffice(corners, checker, &leads, NULL, 0, witness->level);
    nh_check_truncation(&p, &whole, witness->degree);
    if (checker->status == NH_OK)
        check_relations(&whole, witness);
    nh_free(leads.items);
    nh_proof_clear(&p);
    nh_sparse_list_clear(&whole.polynomials);
}
