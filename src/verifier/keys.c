#include "verifier/keys.h"

#include "verifier/syntax.h"

const nh_json *nh_key(nh_checker *checker, const nh_json *object, const char *key,
                      nh_json_kind kind)
{
    static const char *const kinds[] = {[NH_JSON_NUMBER] = "an integer",
                                        [NH_JSON_STRING] = "a string",
                                        [NH_JSON_ARRAY] = "an array",
                                        [NH_JSON_OBJECT] = "an object"};
    static const nh_json nothing = {.text = ""};
    const nh_json *value = nh_json_get(object, key);
    if (!value)
        NH_MALFORMED(checker, "the key \"%s\" is missing", key);
    else if (value->kind != kind || (kind == NH_JSON_NUMBER && strpbrk(value->text, ".eE")))
        NH_MALFORMED(checker, "\"%s\" must be %s", key, kinds[kind]);
    return value && checker->status == NH_OK ? value : &nothing;
}

const char *nh_key_string(nh_checker *checker, const nh_json *object, const char *key)
{
    return nh_key(checker, object, key, NH_JSON_STRING)->text;
}

const nh_json *nh_key_array(nh_checker *checker, const nh_json *object, const char *key,
                            nh_json_kind kind)
{
    const nh_json *list = nh_key(checker, object, key, NH_JSON_ARRAY);
    for (slong i = 0; i < list->count; i++)
        if (list->items[i]->kind != kind ||
            (kind == NH_JSON_NUMBER && strpbrk(list->items[i]->text, ".eE")))
            NH_MALFORMED(checker, "\"%s\" must hold %s only", key,
                         kind == NH_JSON_STRING   ? "strings"
                         : kind == NH_JSON_NUMBER ? "integers"
                                                  : "objects");
    return nh_key(checker, object, key, NH_JSON_ARRAY);
}

void nh_refuse_other_keys(nh_checker *checker, const nh_json *object, slong count, const char *what)
{
    if (object->count != count)
        NH_MALFORMED(checker, "%s has a key that does not belong there", what);
}

void nh_key_decimal(fmpq *value, nh_checker *checker, const nh_json *object, const char *key,
                    slong longest)
{
    const char *text = nh_key_string(checker, object, key), *digits = text + (*text == '-');
    const size_t whole = strspn(digits, "0123456789");
    const size_t places = digits[whole] == '.' ? strspn(digits + whole + 1, "0123456789") : 0;
    if (whole == 0 || digits[whole + (places ? places + 1 : 0)] || (slong)strlen(text) > longest) {
        NH_MALFORMED(checker, "\"%s\" must be a decimal number of at most %ld characters", key,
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

ulong nh_key_word(nh_checker *checker, const nh_json *object, const char *key)
{
    fmpq_t value;
    fmpq_init(value);
    nh_key_decimal(value, checker, object, key, FLINT_BITS);
    if (strpbrk(nh_key_string(checker, object, key), "-.") || !fmpz_abs_fits_ui(fmpq_numref(value)))
        NH_MALFORMED(checker, "\"%s\" must be a whole number below 2^%d", key, FLINT_BITS);
    const ulong word = checker->status == NH_OK ? fmpz_get_ui(fmpq_numref(value)) : 0;
    fmpq_clear(value);
    return word;
}

void nh_declare(const char **names, nh_checker *checker, slong column, const char *name,
                const char *key)
{
    if (!nh_is_certificate_name(name))
        NH_MALFORMED(checker, "\"%s\" holds something that is not a name", key);
    for (slong i = 0; i < checker->width && nh_checker_spend(checker, 1); i++)
        if (names[i] && strcmp(names[i], name) == 0)
            NH_MALFORMED(checker, "the name %s is declared twice", name);
    names[column] = name;
}

void nh_key_polynomials(nh_sparse_list *list, nh_checker *checker, const nh_json *object,
                        const char *key, const char *const *names, slong columns, bool tagged)
{
    const nh_json *texts = nh_key_array(checker, object, key, NH_JSON_STRING);
    for (slong i = 0; i < texts->count && checker->status == NH_OK; i++) {
        const char *text = texts->items[i]->text;
        const char *fault =
            nh_sparse_read(checker, nh_sparse_push(list), text, names, columns, tagged);
        if (fault)
            NH_MALFORMED(checker,
                         "entry %ld of \"%s\", byte %ld: expected an expanded polynomial in "
                         "the declared names, of degree at most %d%s",
                         i + 1, key, (slong)(fault - text) + 1, NH_CHECKER_MAX_DEGREE,
                         tagged ? ", with one symbol #k in each term" : "");
    }
}
