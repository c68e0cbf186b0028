/* The steps of a verification, in the order of doc/internals/certificate-proofs.md. */
#include "verifier/verify.h"

#include "verifier/analytic.h"
#include "verifier/balls.h"
#include "verifier/keys.h"
#include "verifier/kinds.h"
#include "verifier/numbers.h"

#define LATEST_VERSION 2

static void check_point(nh_checker *checker, const nh_contents *contents)
{
    const nh_generators all = {checker, contents, contents->equations, contents->point.items, NULL};
    nh_sparse_list values = {0};
    nh_generators_terms(&values, &all, 0);
    for (slong i = 0; i < values.count; i++)
        if (values.items[i].length > 0)
            NH_REJECT(checker, "point", "equation %ld does not vanish at the point", i + 1);
    nh_sparse_list_clear(&values);
}

static void check_claim(nh_checker *checker, const nh_contents *contents, const nh_corners *corners)
{
    nh_corners claimed = {0};
    for (slong k = 0; k < contents->corners.count; k++) {
        const nh_sparse *c = &contents->corners.items[k];
        const bool monomial = c->length == 1 && fmpz_equal(c->numerators, c->denominator);
        nh_corners_push(&claimed, monomial ? c->monomials[0] : -1);
    }
    if (!nh_corners_equal(checker, corners, &claimed))
        NH_REJECT(checker, "corners", "they are not the minimal lead monomials of the basis");
    nh_free(claimed.items);
    nh_measures measures;
    nh_measures_init(&measures, checker, corners, contents->point.count);
    nh_check_invariants(checker, contents->claim, &measures);
    nh_measures_clear(&measures);
}

static void check_proof(nh_checker *checker, const nh_contents *contents, const nh_witness *witness)
{
    nh_check_numbers(checker, contents);
    check_point(checker, contents);
    nh_generators generators = {checker, contents, {0}, contents->point.items, NULL};
    for (slong i = 0; i < contents->equations.count; i++)
        nh_sparse_push_copy(checker, &generators.polynomials, &contents->equations.items[i]);
    nh_corners corners = {0};
    nh_check_witness(&corners, &generators, witness);
    check_claim(checker, contents, &corners);
    nh_free(corners.items);
    nh_sparse_list_clear(&generators.polynomials);
}

/* Polynomials at an exact point. All that makes the file malformed is found before any mathematics.
 */
static void verify_exact(nh_checker *checker, const nh_json *file)
{
    nh_contents contents;
    nh_witness witness = {0};
    nh_contents_read(&contents, checker, file, false, 0);
    nh_witness_read(&witness, &contents, checker, file);
    if (checker->status == NH_OK)
        check_proof(checker, &contents, &witness);
    nh_witness_clear(&witness);
    nh_contents_clear(&contents);
}

static void verify_analytic(nh_checker *checker, const nh_json *file)
{
    nh_contents contents;
    nh_corners corners = {0};
    nh_analytic_contents_read(&contents, checker, file);
    if (checker->status == NH_OK)
        nh_check_analytic(&corners, checker, &contents, file);
    if (checker->status == NH_OK)
        check_claim(checker, &contents, &corners);
    nh_free(corners.items);
    nh_contents_clear(&contents);
}

int nh_certificate_version(const char *kind)
{
    if (nh_is_analytic_kind(kind) || strcmp(kind, NH_BALLS_KIND) == 0)
        return 2;
    const nh_witness_kind exact = nh_witness_kind_of(kind);
    return exact <= NH_WITNESS_HOMOGENIZED ? 1 : exact < NH_WITNESS_KINDS ? 2 : 0;
}

/* Returns the kind of the witness. */
static const char *read_header(nh_checker *checker, const nh_json *file)
{
    const nh_json *format = nh_json_get(file, "format");
    if (!format || format->kind != NH_JSON_STRING ||
        strcmp(format->text, NH_CERTIFICATE_FORMAT) != 0)
        NH_MALFORMED(checker, "this is not a certificate; `nh-mp certify` writes one");
    const char *text = nh_key(checker, file, "version", NH_JSON_NUMBER)->text;
    const long version = strtol(text, NULL, 10);
    if (version < 1 || version > LATEST_VERSION)
        NH_MALFORMED(checker,
                     "the certificate has version %.20s, and this program reads versions 1 to %d",
                     text, LATEST_VERSION);
    const char *kind =
        nh_key_string(checker, nh_key(checker, file, "witness", NH_JSON_OBJECT), "kind");
    if (nh_certificate_version(kind) != version)
        NH_MALFORMED(checker, "\"kind\" must name a kind of witness of version %ld", version);
    return kind;
}

nh_status nh_verify(const char **failed_step, nh_env *env, const nh_json *certificate)
{
    nh_checker checker = {.env = env};
    const char *kind = read_header(&checker, certificate);
    if (nh_witness_kind_of(kind) < NH_WITNESS_KINDS)
        verify_exact(&checker, certificate);
    else if (nh_is_analytic_kind(kind))
        verify_analytic(&checker, certificate);
    else if (strcmp(kind, NH_BALLS_KIND) == 0)
        nh_verify_balls(&checker, certificate);
    nh_checker_clear(&checker);
    *failed_step = checker.failed_step;
    return checker.status;
}
