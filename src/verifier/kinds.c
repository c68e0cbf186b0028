/* The kinds that pass from one ideal to another, whose witness they hold. */
#include "verifier/kinds.h"

#include "verifier/basis.h"
#include "verifier/span.h"

/* Clears `generators`. */
static void pass_on(nh_corners *corners, nh_generators *generators, const nh_witness *next)
{
    nh_check_witness(corners, generators, next);
    nh_sparse_list_clear(&generators->polynomials);
}

static slong order_of(const nh_checker *checker, const nh_sparse *f)
{
    slong low, high;
    nh_sparse_degrees(checker, f, &low, &high);
    return low;
}

static void check_interpolation(nh_corners *corners, const nh_generators *generators,
                                const nh_witness *witness)
{
    nh_checker *checker = generators->checker;
    nh_proof p;
    nh_proof_init(&p, generators, &witness->basis, false);
    nh_proof_corners(corners, &p);
    nh_check_truncation(&p, generators, nh_corners_top_degree(checker, corners));
    nh_proof_clear(&p);

    nh_generators larger = nh_generators_like(generators);
    for (slong k = 0; k < witness->component.count; k++) {
        if (order_of(checker, &witness->component.items[k]) == 0)
            NH_REJECT(checker, "component", "polynomial %ld does not vanish at the point", k + 1);
        nh_sparse_push_copy(checker, &larger.polynomials, &witness->component.items[k]);
    }
    nh_sparse_list restricted = {0};
    nh_generators_restrict(&restricted, generators, &witness->component);
    for (slong k = 0; k < restricted.count; k++)
        nh_sparse_push_copy(checker, &larger.polynomials, &restricted.items[k]);
    nh_sparse_list_clear(&restricted);
    nh_corners others = {0};
    pass_on(&others, &larger, witness->parts);
    if (!nh_corners_equal(checker, corners, &others))
        NH_REJECT(checker, "component", "the larger ideal has other corners");
    nh_free(others.items);
}

/* The constant terms of the redundant generators' multipliers must have full rank. */
static void check_redundant(nh_corners *corners, const nh_generators *generators,
                            const nh_witness *witness)
{
    nh_checker *checker = generators->checker;
    nh_sparse_list whole = {0};
    nh_generators_terms(&whole, generators, WORD_MAX);
    nh_check_syzygies(checker, &witness->syzygies, &whole);
    bool *redundant = nh_marked_generators(checker, witness->numbers, whole.count, "redundant");
    nh_subspace constants = {0};
    nh_sparse part = {0};
    slong rank = 0;
    for (slong k = 0; k < witness->syzygies.count && checker->status == NH_OK; k++) {
        const nh_sparse *syzygy = &witness->syzygies.items[k];
        for (slong i = 0; i < syzygy->length; i++)
            if (redundant[nh_checker_row(checker, syzygy->monomials[i])[NH_COLUMN_TAG] - 1])
                nh_sparse_add_like(checker, syzygy, i, syzygy->monomials[i], &checker->one);
        nh_sparse_take(checker, &part);
        rank += nh_subspace_add(checker, &constants, 0, &part, 0);
    }
    if (rank < witness->numbers->count)
        NH_REJECT(checker, "redundant",
                  "the syzygies do not give those generators from the others");
    nh_generators kept = nh_generators_like(generators);
    for (slong k = 0; k < whole.count; k++)
        if (!redundant[k])
            nh_sparse_push_copy(checker, &kept.polynomials, &whole.items[k]);
    nh_sparse_clear(&part);
    nh_subspace_clear(&constants);
    nh_sparse_list_clear(&whole);
    nh_free(redundant);
    pass_on(corners, &kept, witness->parts);
}

/* If a cofactor is a unit, the factor alone generates the ideal. */
static void check_common_factor(nh_corners *corners, const nh_generators *generators,
                                const nh_witness *witness)
{
    nh_checker *checker = generators->checker;
    const nh_sparse_list *cofactors = &witness->cofactors;
    nh_sparse_list whole = {0};
    nh_generators_terms(&whole, generators, WORD_MAX);
    if (cofactors->count != whole.count || witness->factor.items->length == 0)
        NH_REJECT(checker, "factor", "it needs a factor, and a cofactor for each nonzero equation");
    bool principal = false;
    for (slong k = 0; k < whole.count && checker->status == NH_OK; k++) {
        nh_sparse_add_product(checker, witness->factor.items, &cofactors->items[k], WORD_MAX);
        nh_sparse_add_signed(checker, -1, 0, &whole.items[k]);
        nh_sparse_take_reduced(checker, &whole.items[k]);
        if (whole.items[k].length > 0)
            NH_REJECT(checker, "factor", "equation %ld is not the factor times its cofactor",
                      k + 1);
        principal |= order_of(checker, &cofactors->items[k]) == 0;
    }
    nh_sparse_list_clear(&whole);
    nh_generators rest = nh_generators_like(generators);
    rest.polynomials = principal ? witness->factor : *cofactors;
    nh_check_witness(corners, &rest, witness->parts);
    const slong lead = principal ? 0 : nh_sparse_lead(checker, witness->factor.items);
    for (slong k = 0; k < corners->count; k++)
        corners->items[k] = nh_checker_product(checker, corners->items[k], lead);
}

static bool lies_in_ring(nh_checker *checker, const nh_sparse *f, const nh_witness *group)
{
    for (slong i = 0; i < f->length && nh_checker_spend(checker, checker->width); i++)
        for (slong column = NH_COLUMN_VARIABLES; column < checker->width; column++)
            if (nh_checker_row(checker, f->monomials[i])[column] > 0 && !group->names[column])
                return false;
    return true;
}

/* Every generator has a variable, so it lies in one group at most. */
static void check_groups(nh_corners *corners, const nh_generators *generators,
                         const nh_witness *witness)
{
    nh_checker *checker = generators->checker;
    nh_sparse_list whole = {0};
    nh_generators_terms(&whole, generators, WORD_MAX);
    nh_generators *parts = NH_NEW(nh_generators, witness->part_count);
    slong placed = 0;
    for (slong g = 0; g < witness->part_count; g++) {
        parts[g] = nh_generators_like(generators);
        for (slong k = 0; k < whole.count && checker->status == NH_OK; k++)
            if (lies_in_ring(checker, &whole.items[k], &witness->parts[g]))
                nh_sparse_push_copy(checker, &parts[g].polynomials, &whole.items[k]);
        placed += parts[g].polynomials.count;
    }
    if (placed != whole.count)
        NH_REJECT(checker, "groups", "an equation lies in no group of variables");
    for (slong g = 0; g < witness->part_count; g++) {
        nh_corners own = {0};
        pass_on(&own, &parts[g], &witness->parts[g]);
        for (slong k = 0; k < own.count; k++)
            nh_corners_push(corners, own.items[k]);
        nh_free(own.items);
    }
    nh_free(parts);
    nh_sparse_list_clear(&whole);
}

void nh_check_witness(nh_corners *corners, const nh_generators *generators,
                      const nh_witness *witness)
{
    static nh_kind_check *const checks[NH_WITNESS_KINDS] = {
        [NH_WITNESS_ISOLATED] = nh_check_isolated,
        [NH_WITNESS_CURVE] = nh_check_curve,
        [NH_WITNESS_REGULAR] = nh_check_regular_sequence,
        [NH_WITNESS_HOMOGENIZED] = nh_check_homogenized,
        [NH_WITNESS_COHEN_MACAULAY] = nh_check_cohen_macaulay,
        [NH_WITNESS_SYZYGIES] = nh_check_relations,
        [NH_WITNESS_BUCHBERGER] = nh_check_buchberger,
        [NH_WITNESS_INTERPOLATION] = check_interpolation,
        [NH_WITNESS_REDUNDANT] = check_redundant,
        [NH_WITNESS_COMMON_FACTOR] = check_common_factor,
        [NH_WITNESS_GROUPS] = check_groups,
    };
    if (generators->checker->status == NH_OK)
        checks[witness->kind](corners, generators, witness);
}
