#include "verifier/contents.h"

#include "verifier/keys.h"
#include "verifier/syntax.h"

#define MAX_VARIABLES 2000
#define MAX_FIELD_DEGREE 128
#define MAX_MODULUS_BITS 100000
#define MAX_ROOT_DIGITS 20000 /* times the field's degree */

static void read_modulus(nh_contents *contents, nh_checker *checker, const char *text)
{
    nh_sparse f = {0};
    bool sound =
        !nh_sparse_read(checker, &f, text, contents->names, NH_COLUMN_GENERATOR + 1, false) &&
        fmpz_bits(f.denominator) <= MAX_MODULUS_BITS;
    fmpq_poly_zero(contents->modulus);
    for (slong i = 0; sound && i < f.length; i++) {
        const slong power = nh_checker_row(checker, f.monomials[i])[NH_COLUMN_GENERATOR];
        sound = power <= MAX_FIELD_DEGREE && fmpz_bits(f.numerators + i) <= MAX_MODULUS_BITS;
        if (sound)
            fmpq_poly_set_coeff_fmpz(contents->modulus, power, f.numerators + i);
    }
    fmpq_poly_scalar_div_fmpz(contents->modulus, contents->modulus, f.denominator);
    if (!sound || fmpq_poly_degree(contents->modulus) < 1 || !fmpq_poly_is_monic(contents->modulus))
        NH_MALFORMED(checker,
                     "\"minimal_polynomial\" must be a monic polynomial in the generator, of "
                     "degree 1 to %d and at most %d bits a number",
                     MAX_FIELD_DEGREE, MAX_MODULUS_BITS);
    nh_sparse_clear(&f);
}

/* From here on the checker reduces by the minimal polynomial. */
static void enter_field(nh_checker *checker, const fmpq_poly_t modulus)
{
    const nh_sparse minus_one = {1, (slong[]){0}, (fmpz[]){-1}, {1}};
    for (slong k = 0; k < fmpq_poly_degree(modulus); k++)
        nh_sparse_add(checker, fmpq_poly_numref(modulus) + k, fmpq_poly_denref(modulus),
                      nh_checker_with(checker, 0, NH_COLUMN_GENERATOR, k), &minus_one);
    nh_sparse_take(checker, &checker->power);
    checker->field_degree = fmpq_poly_degree(modulus);
}

static void read_field(nh_contents *contents, nh_checker *checker, const nh_json *file)
{
    const nh_json *field = nh_json_get(file, "field");
    fmpq_poly_set_coeff_si(contents->modulus, 1, 1);
    fmpq_one(contents->radius);
    if (field && field->kind == NH_JSON_NULL)
        return;
    field = nh_key(checker, file, "field", NH_JSON_OBJECT);
    nh_declare(contents->names, checker, NH_COLUMN_GENERATOR,
               nh_key_string(checker, field, "generator"), "generator");
    const char *modulus = nh_key_string(checker, field, "minimal_polynomial");
    if (checker->status == NH_OK)
        read_modulus(contents, checker, modulus);
    if (checker->status == NH_OK)
        enter_field(checker, contents->modulus);
    const nh_json *root = nh_key(checker, field, "root", NH_JSON_OBJECT);
    const slong longest = MAX_ROOT_DIGITS / FLINT_MAX(fmpq_poly_degree(contents->modulus), 1);
    nh_key_decimal(contents->re, checker, root, "real", longest);
    nh_key_decimal(contents->im, checker, root, "imaginary", longest);
    nh_key_decimal(contents->radius, checker, root, "radius", longest);
    nh_refuse_other_keys(checker, root, 3, "\"root\"");
    nh_refuse_other_keys(checker, field, 3, "\"field\"");
}

static void read_claim(nh_contents *contents, nh_checker *checker, const nh_json *claim)
{
    contents->claim = claim;
    nh_key_polynomials(&contents->corners, checker, claim, "corners", contents->names,
                       checker->width, false);
    nh_key(checker, claim, "dimension", NH_JSON_NUMBER);
    nh_key(checker, claim, "multiplicity", NH_JSON_NUMBER);
    nh_key(checker, claim, "regularity", NH_JSON_NUMBER);
    nh_key_array(checker, claim, "hilbert_function", NH_JSON_NUMBER);
    nh_key_array(checker, claim, "hilbert_numerator", NH_JSON_NUMBER);
    nh_key_array(checker, claim, "hilbert_polynomial", NH_JSON_STRING);
    nh_refuse_other_keys(checker, claim, 7, "\"claim\"");
}

void nh_contents_read(nh_contents *contents, nh_checker *checker, const nh_json *file,
                      bool analytic, slong extra)
{
    *contents = (nh_contents){0};
    fmpq_poly_init(contents->modulus);
    fmpq_init(contents->re);
    fmpq_init(contents->im);
    fmpq_init(contents->radius);

    const nh_json *variables = nh_key_array(checker, file, "variables", NH_JSON_STRING);
    if (variables->count + extra > MAX_VARIABLES)
        NH_MALFORMED(checker, "there are more than %d variables", MAX_VARIABLES);
    if (checker->status != NH_OK)
        return;
    nh_checker_start(checker, variables->count + extra);
    contents->names = NH_NEW(const char *, checker->width);
    for (slong i = 0; i < variables->count; i++)
        nh_declare(contents->names, checker, NH_COLUMN_VARIABLES + i, variables->items[i]->text,
                   "variables");
    read_field(contents, checker, file);

    contents->expressions = nh_key_array(checker, file, "equations", NH_JSON_STRING);
    if (!analytic)
        nh_key_polynomials(&contents->equations, checker, file, "equations", contents->names,
                           checker->width, false);
    nh_key_polynomials(&contents->point, checker, file, "point", contents->names,
                       NH_COLUMN_GENERATOR + 1, false);
    if (contents->point.count != variables->count)
        NH_MALFORMED(checker, "\"point\" must have one coordinate for each variable");
    const char *order = nh_key_string(checker, file, "order");
    checker->lexicographic = strcmp(order, "Ds") == 0;
    if (!checker->lexicographic && strcmp(order, "ds") != 0)
        NH_MALFORMED(checker, "\"order\" must be ds or Ds");

    read_claim(contents, checker, nh_key(checker, file, "claim", NH_JSON_OBJECT));
    nh_key(checker, file, "witness", NH_JSON_OBJECT);
    nh_refuse_other_keys(checker, file, 9, "the certificate");
}

void nh_contents_clear(nh_contents *contents)
{
    nh_free(contents->names);
    fmpq_poly_clear(contents->modulus);
    fmpq_clear(contents->re);
    fmpq_clear(contents->im);
    fmpq_clear(contents->radius);
    nh_sparse_list_clear(&contents->equations);
    nh_sparse_list_clear(&contents->point);
    nh_sparse_list_clear(&contents->corners);
}
