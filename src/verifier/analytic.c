#include "verifier/analytic.h"

#include "verifier/basis.h"
#include "verifier/expression.h"
#include "verifier/keys.h"
#include "verifier/kinds.h"
#include "verifier/numbers.h"
#include "verifier/substitution.h"

#define NAME_BYTES 24

bool nh_is_analytic_kind(const char *kind)
{
    return strcmp(kind, "taylor") == 0 || strcmp(kind, "relaxation") == 0;
}

/* NULL for the kind `taylor`. */
static const nh_json *rules_of(nh_checker *checker, const nh_json *file)
{
    const nh_json *witness = nh_key(checker, file, "witness", NH_JSON_OBJECT);
    return strcmp(nh_key_string(checker, witness, "kind"), "relaxation") == 0
               ? nh_key_array(checker, witness, "rules", NH_JSON_OBJECT)
               : NULL;
}

void nh_analytic_contents_read(nh_contents *contents, nh_checker *checker, const nh_json *file)
{
    const nh_json *rules = rules_of(checker, file);
    nh_contents_read(contents, checker, file, true, rules ? rules->count : 0);
    for (slong column = 0; checker->status == NH_OK && column < checker->width; column++) {
        nh_reader reader = {checker, contents, .at = contents->names[column]};
        slong index = 0;
        if (reader.at && nh_read_call(&reader, &index) != NH_CALL_NONE)
            NH_MALFORMED(checker, "the name %.40s could pass for a function",
                         contents->names[column]);
    }
}

/* The step `analytic`. */
static void expand(nh_sparse_list *terms, const nh_generators *generators, slong top)
{
    const nh_json *equations = generators->contents->expressions;
    for (slong k = 0; k < equations->count; k++) {
        nh_reader reader = {generators->checker, generators->contents, equations->items[k]->text,
                            .top = top};
        nh_fraction value = {0};
        nh_read_sum(&reader, &value);
        nh_reader_expect(&reader, !*reader.at);
        *nh_sparse_push(terms) = value.numerator;
    }
}

/* By Singh's inequality, each further equation divides the Hilbert series by at most 1 - t. */
static void check_relaxation(nh_corners *corners, const nh_generators *equations,
                             const nh_sparse_list *basis, const nh_json *rules,
                             const nh_witness *next)
{
    nh_checker *checker = equations->checker;
    const nh_contents *contents = equations->contents;
    nh_proof p;
    nh_proof_init(&p, equations, basis, false);
    nh_proof_corners(corners, &p);
    nh_check_truncation(&p, equations, nh_corners_top_degree(checker, corners));
    nh_proof_clear(&p);

    nh_generators relaxed = nh_generators_like(equations);
    const slong roots =
        nh_substitute_rules(&relaxed.polynomials, checker, contents, contents->expressions, rules);
    nh_corners others = {0};
    nh_check_witness(&others, &relaxed, next);
    nh_measures own, bound;
    nh_measures_init(&own, checker, corners, contents->point.count);
    nh_measures_init(&bound, checker, &others, rules->count);
    if (rules->count - roots - bound.dimension != contents->point.count - own.dimension ||
        !fmpz_poly_equal(own.q, bound.q))
        NH_REJECT(checker, "relaxation", "its Hilbert series is not that of the corners");
    nh_measures_clear(&own);
    nh_measures_clear(&bound);
    nh_free(others.items);
    nh_sparse_list_clear(&relaxed.polynomials);
}

static bool reads_finitely_many_terms(nh_witness_kind kind)
{
    return kind == NH_WITNESS_ISOLATED || kind == NH_WITNESS_CURVE || kind == NH_WITNESS_REGULAR ||
           kind == NH_WITNESS_COHEN_MACAULAY;
}

void nh_check_analytic(nh_corners *corners, nh_checker *checker, nh_contents *contents,
                       const nh_json *file)
{
    const nh_json *witness = nh_json_get(file, "witness"), *rules = rules_of(checker, file);
    const slong first = NH_COLUMN_VARIABLES + contents->point.count;
    const char **names = NH_NEW(const char *, checker->width);
    char *spelled = NH_NEW(char, checker->width *NAME_BYTES);
    memcpy((void *)names, (const void *)contents->names,
           (size_t)(rules ? NH_COLUMN_VARIABLES : first) * sizeof *names);
    for (slong column = first; column < checker->width; column++) {
        (void)snprintf(spelled + column * NAME_BYTES, NAME_BYTES, "w%ld", column - first + 1);
        nh_declare(names, checker, column, spelled + column * NAME_BYTES, "rules");
    }
    nh_witness next = {0};
    nh_sparse_list basis = {0};
    const slong keys = nh_read_prime(contents, checker, witness) + (rules ? 4 : 2);
    nh_witness_read_in(&next, checker, nh_key(checker, witness, "next", NH_JSON_OBJECT), names,
                       rules ? rules->count : contents->point.count, 0);
    if (rules)
        nh_key_polynomials(&basis, checker, witness, "basis", contents->names, first, false);
    else if (!reads_finitely_many_terms(next.kind))
        NH_MALFORMED(checker, "\"next\" is of a kind that needs all the terms");
    nh_refuse_other_keys(checker, witness, keys, "\"witness\"");

    nh_generators equations = {checker, contents, .expand = expand};
    if (checker->status == NH_OK) {
        nh_check_numbers(checker, contents);
        expand(&equations.polynomials, &equations, 0);
    }
    for (slong k = 0; k < equations.polynomials.count; k++)
        if (equations.polynomials.items[k].length > 0)
            NH_REJECT(checker, "point", "equation %ld does not vanish at the point", k + 1);
    if (checker->status == NH_OK && rules)
        check_relaxation(corners, &equations, &basis, rules, &next);
    else
        nh_check_witness(corners, &equations, &next);
    nh_sparse_list_clear(&equations.polynomials);
    nh_sparse_list_clear(&basis);
    nh_witness_clear(&next);
    nh_free(spelled);
    nh_free((void *)names);
}
