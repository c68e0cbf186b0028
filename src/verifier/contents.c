/* Everything that makes a file malformed is found here, before any mathematics. */
#include "verifier/contents.h"

#define MAX_VARIABLES 2000
#define MAX_FIELD_DEGREE 128
#define MAX_MODULUS_BITS 100000
#define MAX_ROOT_DIGITS 20000 /* times the field's degree */

#define MALFORMED(checker, ...) nh_checker_fail(checker, NH_EINPUT, NULL, __VA_ARGS__)

/* The value of a key that must be there, or after a failure an empty stand-in. */
static const nh_json *member(nh_checker *checker, const nh_json *object, const char *key,
                             nh_json_kind kind)
{
    static const char *const kinds[] = {[NH_JSON_NUMBER] = "an integer",
                                        [NH_JSON_STRING] = "a string",
                                        [NH_JSON_ARRAY] = "an array",
                                        [NH_JSON_OBJECT] = "an object"};
    static const nh_json nothing = {.text = ""};
    const nh_json *value = nh_json_get(object, key);
    if (!value)
        MALFORMED(checker, "the key \"%s\" is missing", key);
    else if (value->kind != kind || (kind == NH_JSON_NUMBER && strpbrk(value->text, ".eE")))
        MALFORMED(checker, "\"%s\" must be %s", key, kinds[kind]);
    return value && checker->status == NH_OK ? value : &nothing;
}

static const char *string(nh_checker *checker, const nh_json *object, const char *key)
{
    return member(checker, object, key, NH_JSON_STRING)->text;
}

static const nh_json *array(nh_checker *checker, const nh_json *object, const char *key,
                            nh_json_kind kind)
{
    const nh_json *list = member(checker, object, key, NH_JSON_ARRAY);
    for (slong i = 0; i < list->count; i++)
        if (list->items[i]->kind != kind ||
            (kind == NH_JSON_NUMBER && strpbrk(list->items[i]->text, ".eE")))
            MALFORMED(checker, "\"%s\" must hold %s only", key,
                      kind == NH_JSON_STRING ? "strings" : "integers");
    return member(checker, object, key, NH_JSON_ARRAY);
}

/* Called once the `count` keys that belong in the object have been read. */
static void refuse_other_keys(nh_checker *checker, const nh_json *object, slong count,
                              const char *what)
{
    if (object->count != count)
        MALFORMED(checker, "%s has a key that does not belong there", what);
}

static void declare(nh_contents *contents, nh_checker *checker, slong column, const char *name,
                    const char *key)
{
    if (!nh_is_certificate_name(name))
        MALFORMED(checker, "\"%s\" holds something that is not a name", key);
    for (slong i = 0; i < checker->width && nh_checker_spend(checker, 1); i++)
        if (contents->names[i] && strcmp(contents->names[i], name) == 0)
            MALFORMED(checker, "the name %s is declared twice", name);
    contents->names[column] = name;
}

static void read_list(nh_sparse_list *list, const nh_contents *contents, nh_checker *checker,
                      const nh_json *object, const char *key, slong columns)
{
    const nh_json *texts = array(checker, object, key, NH_JSON_STRING);
    *list = (nh_sparse_list){NH_NEW(nh_sparse, texts->count), texts->count};
    for (slong i = 0; i < texts->count && checker->status == NH_OK; i++) {
        const char *text = texts->items[i]->text;
        const char *fault =
            nh_sparse_read(checker, &list->items[i], text, contents->names, columns);
        if (fault)
            MALFORMED(checker,
                      "entry %ld of \"%s\", byte %ld: expected an expanded polynomial in "
                      "the declared names, of degree at most %d",
                      i + 1, key, (slong)(fault - text) + 1, NH_CHECKER_MAX_DEGREE);
    }
}

/* A number such as -12.5, exactly. */
static void read_decimal(fmpq *value, nh_checker *checker, const nh_json *object, const char *key,
                         slong longest)
{
    const char *text = string(checker, object, key), *digits = text + (*text == '-');
    const size_t whole = strspn(digits, "0123456789");
    const size_t places = digits[whole] == '.' ? strspn(digits + whole + 1, "0123456789") : 0;
    if (whole == 0 || digits[whole + (places ? places + 1 : 0)] || (slong)strlen(text) > longest) {
        MALFORMED(checker, "\"%s\" must be a decimal number of at most %ld characters", key,
                  longest);
        return;
    }
    char *plain = nh_copy_string(text), *point = strchr(plain, '.');
    if (point)
        memmove(point, point + 1, places + 1);
    fmpz_set_str(fmpq_numref(value), plain, 10);
    fmpz_set_ui(fmpq_denref(value), 10);
    fmpz_pow_ui(fmpq_denref(value), fmpq_denref(value), places);
    fmpq_canonicalise(value);
    nh_free(plain);
}

static ulong read_word(nh_checker *checker, const nh_json *object, const char *key)
{
    fmpq_t value;
    fmpq_init(value);
    read_decimal(value, checker, object, key, FLINT_BITS);
    if (strpbrk(string(checker, object, key), "-.") || !fmpz_abs_fits_ui(fmpq_numref(value)))
        MALFORMED(checker, "\"%s\" must be a whole number below 2^%d", key, FLINT_BITS);
    const ulong word = checker->status == NH_OK ? fmpz_get_ui(fmpq_numref(value)) : 0;
    fmpq_clear(value);
    return word;
}

static void read_modulus(nh_contents *contents, nh_checker *checker, const char *text)
{
    nh_sparse f = {0};
    bool sound = !nh_sparse_read(checker, &f, text, contents->names, NH_COLUMN_GENERATOR + 1) &&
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
        MALFORMED(checker,
                  "\"minimal_polynomial\" must be a monic polynomial in the generator, of "
                  "degree 1 to %d and at most %d bits a number",
                  MAX_FIELD_DEGREE, MAX_MODULUS_BITS);
    nh_sparse_clear(&f);
}

static void read_field(nh_contents *contents, nh_checker *checker, const nh_json *file)
{
    const nh_json *field = nh_json_get(file, "field");
    fmpq_poly_set_coeff_si(contents->modulus, 1, 1);
    fmpq_one(contents->radius);
    if (field && field->kind == NH_JSON_NULL)
        return;
    field = member(checker, file, "field", NH_JSON_OBJECT);
    declare(contents, checker, NH_COLUMN_GENERATOR, string(checker, field, "generator"),
            "generator");
    const char *modulus = string(checker, field, "minimal_polynomial");
    if (checker->status == NH_OK)
        read_modulus(contents, checker, modulus);
    const nh_json *root = member(checker, field, "root", NH_JSON_OBJECT);
    const slong longest = MAX_ROOT_DIGITS / FLINT_MAX(fmpq_poly_degree(contents->modulus), 1);
    read_decimal(contents->re, checker, root, "real", longest);
    read_decimal(contents->im, checker, root, "imaginary", longest);
    read_decimal(contents->radius, checker, root, "radius", longest);
    refuse_other_keys(checker, root, 3, "\"root\"");
    refuse_other_keys(checker, field, 3, "\"field\"");
}

static void read_claim(nh_contents *contents, nh_checker *checker, const nh_json *claim)
{
    contents->claim = claim;
    read_list(&contents->corners, contents, checker, claim, "corners", checker->width);
    member(checker, claim, "dimension", NH_JSON_NUMBER);
    member(checker, claim, "multiplicity", NH_JSON_NUMBER);
    member(checker, claim, "regularity", NH_JSON_NUMBER);
    array(checker, claim, "hilbert_function", NH_JSON_NUMBER);
    array(checker, claim, "hilbert_numerator", NH_JSON_NUMBER);
    array(checker, claim, "hilbert_polynomial", NH_JSON_STRING);
    refuse_other_keys(checker, claim, 7, "\"claim\"");
}

/* Read last, since only the basis may use the homogenizer. */
static void read_witness(nh_contents *contents, nh_checker *checker, const nh_json *witness)
{
    const char *kind = string(checker, witness, "kind");
    if (strcmp(kind, "isolated") == 0)
        contents->kind = NH_WITNESS_ISOLATED;
    else if (strcmp(kind, "curve") == 0)
        contents->kind = NH_WITNESS_CURVE;
    else if (strcmp(kind, "regular-sequence") == 0)
        contents->kind = NH_WITNESS_REGULAR;
    else if (strcmp(kind, "homogenized") == 0)
        contents->kind = NH_WITNESS_HOMOGENIZED;
    else
        MALFORMED(checker, "\"kind\" must be isolated, curve, regular-sequence or homogenized");

    const bool homogenized = contents->kind == NH_WITNESS_HOMOGENIZED;
    const bool algebraic = contents->names[NH_COLUMN_GENERATOR] != NULL;
    if (homogenized)
        declare(contents, checker, NH_COLUMN_HOMOGENIZER, string(checker, witness, "homogenizer"),
                "homogenizer");
    contents->prime = read_word(checker, witness, "prime");
    contents->residue = algebraic ? read_word(checker, witness, "residue") : 0;
    read_list(&contents->basis, contents, checker, witness, "basis", checker->width);
    const bool curve = contents->kind == NH_WITNESS_CURVE;
    if (curve) {
        read_list(&contents->section, contents, checker, witness, "section", checker->width);
        read_list(&contents->section_basis, contents, checker, witness, "section_basis",
                  checker->width);
        if (contents->section.count != 1)
            MALFORMED(checker, "\"section\" must hold one polynomial");
    }
    refuse_other_keys(checker, witness, 3 + homogenized + algebraic + 2 * curve, "\"witness\"");
}

static void read_header(nh_checker *checker, const nh_json *file)
{
    const nh_json *format = nh_json_get(file, "format");
    if (!format || format->kind != NH_JSON_STRING ||
        strcmp(format->text, NH_CERTIFICATE_FORMAT) != 0)
        MALFORMED(checker, "this is not a certificate; `nh-mp certify` writes one");
    const char *version = member(checker, file, "version", NH_JSON_NUMBER)->text;
    if (strtol(version, NULL, 10) != NH_CERTIFICATE_VERSION)
        MALFORMED(checker, "the certificate has version %.20s, and this program reads version %d",
                  version, NH_CERTIFICATE_VERSION);
}

void nh_contents_read(nh_contents *contents, nh_checker *checker, const nh_json *file)
{
    *contents = (nh_contents){0};
    fmpq_poly_init(contents->modulus);
    fmpq_init(contents->re);
    fmpq_init(contents->im);
    fmpq_init(contents->radius);

    read_header(checker, file);
    const nh_json *variables = array(checker, file, "variables", NH_JSON_STRING);
    if (variables->count > MAX_VARIABLES)
        MALFORMED(checker, "there are more than %d variables", MAX_VARIABLES);
    if (checker->status != NH_OK)
        return;
    nh_checker_start(checker, variables->count);
    contents->names = NH_NEW(const char *, checker->width);
    for (slong i = 0; i < variables->count; i++)
        declare(contents, checker, NH_COLUMN_VARIABLES + i, variables->items[i]->text, "variables");
    read_field(contents, checker, file);

    read_list(&contents->equations, contents, checker, file, "equations", checker->width);
    read_list(&contents->point, contents, checker, file, "point", NH_COLUMN_GENERATOR + 1);
    if (contents->point.count != variables->count)
        MALFORMED(checker, "\"point\" must have one coordinate for each variable");
    const char *order = string(checker, file, "order");
    contents->lexicographic = strcmp(order, "Ds") == 0;
    if (!contents->lexicographic && strcmp(order, "ds") != 0)
        MALFORMED(checker, "\"order\" must be ds or Ds");

    read_claim(contents, checker, member(checker, file, "claim", NH_JSON_OBJECT));
    read_witness(contents, checker, member(checker, file, "witness", NH_JSON_OBJECT));
    refuse_other_keys(checker, file, 9, "the certificate");
}

void nh_contents_clear(nh_contents *contents)
{
    nh_free(contents->names);
    fmpq_poly_clear(contents->modulus);
    fmpq_clear(contents->re);
    fmpq_clear(contents->im);
    fmpq_clear(contents->radius);
    nh_sparse_free(contents->equations.items, contents->equations.count);
    nh_sparse_free(contents->point.items, contents->point.count);
    nh_sparse_free(contents->corners.items, contents->corners.count);
    nh_sparse_free(contents->basis.items, contents->basis.count);
    nh_sparse_free(contents->section.items, contents->section.count);
    nh_sparse_free(contents->section_basis.items, contents->section_basis.count);
}
