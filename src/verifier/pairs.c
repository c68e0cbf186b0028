#include "verifier/pairs.h"

#include "base/sort.h"

typedef struct {
    nh_checker *checker;
    const nh_corners *leads;
    const nh_known_pair *known;
    slong count, level;
    slong *groups, *divisors; /* room for an entry for each lead */
} pairs;

static bool are_coprime_with_product(const nh_checker *checker, slong a, slong b, slong product)
{
    const int32_t *left = nh_checker_row(checker, a), *right = nh_checker_row(checker, b);
    const int32_t *both = nh_checker_row(checker, product);
    bool coprime = true;
    for (slong i = 0; i < checker->width && coprime; i++)
        coprime = left[i] + right[i] == both[i] && (i == NH_COLUMN_DEGREE || !left[i] || !right[i]);
    return coprime;
}

/* Joins the divisors of w that divide w / x for one variable x. */
static void join_below(const pairs *all, slong w, slong count)
{
    const nh_checker *checker = all->checker;
    for (slong column = NH_COLUMN_VARIABLES; column < checker->width; column++) {
        for (slong i = 0, first = -1; i < count; i++) {
            const slong k = all->divisors[i];
            if (nh_checker_row(checker, all->leads->items[k])[column] <
                nh_checker_row(checker, w)[column])
                nh_group_join(all->groups, first = first < 0 ? k : first, k);
        }
    }
}

static bool are_joined(const pairs *all, slong count)
{
    bool joined = true;
    for (slong i = 1; i < count && joined; i++)
        joined = nh_group_of(all->groups, all->divisors[i]) ==
                 nh_group_of(all->groups, all->divisors[0]);
    return joined;
}

/* All the leads that divide w must be joined, by pairs that are known or have a smaller lcm. */
static void check_at(const pairs *all, slong w)
{
    nh_checker *checker = all->checker;
    const slong *leads = all->leads->items;
    if (nh_checker_degree(checker, w) <= all->level ||
        !nh_checker_spend(checker, all->leads->count + all->count))
        return;
    slong count = 0;
    for (slong k = 0; k < all->leads->count; k++)
        if (nh_checker_divides(checker, leads[k], w))
            all->groups[k] = all->divisors[count++] = k;
    join_below(all, w, count);
    for (const nh_known_pair *pair = all->known; pair < all->known + all->count; pair++)
        if (pair->lcm == w)
            nh_group_join(all->groups, pair->first, pair->second);
    for (slong i = 0; i < count && !are_joined(all, count) && nh_checker_spend(checker, count); i++)
        for (slong j = 0; j < i; j++)
            if (are_coprime_with_product(checker, leads[all->divisors[i]], leads[all->divisors[j]],
                                         w))
                nh_group_join(all->groups, all->divisors[i], all->divisors[j]);
    if (!are_joined(all, count))
        NH_REJECT(checker, "pairs", "a pair whose lcm has degree %ld is not accounted for",
                  nh_checker_degree(checker, w));
}

void nh_check_pairs_suffice(nh_corners *corners, nh_checker *checker, const nh_corners *leads,
                            const nh_known_pair *known, slong count, slong level)
{
    const pairs all = {checker,
                       leads,
                       known,
                       count,
                       level,
                       NH_NEW(slong, leads->count),
                       NH_NEW(slong, leads->count)};
    for (slong k = 0; k < leads->count; k++) {
        check_at(&all, leads->items[k]);
        nh_corners_push(corners, leads->items[k]);
    }
    corners->count = nh_checker_minimalize(checker, corners->items, corners->count);
    slong *shifts = NH_NEW(slong, corners->count);
    for (slong k = 1; k < corners->count && checker->status == NH_OK; k++) {
        for (slong j = 0; j < k; j++)
            shifts[j] = nh_checker_colon(checker, corners->items[j], corners->items[k]);
        for (slong j = 0; j < k; j++)
            if (shifts[j] != corners->items[j] && nh_checker_is_minimal(checker, shifts, k, j))
                check_at(&all, nh_checker_product(checker, shifts[j], corners->items[k]));
    }
    nh_free(shifts);
    nh_free(all.groups);
    nh_free(all.divisors);
}
