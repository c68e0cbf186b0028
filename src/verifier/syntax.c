#include "verifier/syntax.h"

#define DIGITS "0123456789"
#define MAX_NAME_BYTES 256
#define MAX_DIGITS 10000000

/* Latin, Greek, Cyrillic, and the scripts of China and Japan; `s` is well-formed UTF-8. */
static bool is_letter(const unsigned char *s)
{
    if (s[0] == 0xc3)
        return s[1] != 0x97 && s[1] != 0xb7; /* the signs for times and divide */
    return (s[0] >= 'a' && s[0] <= 'z') || (s[0] >= 'A' && s[0] <= 'Z') || s[0] == '_' ||
           (s[0] >= 0xc4 && s[0] <= 0xc9) || (s[0] >= 0xce && s[0] <= 0xd3) ||
           (s[0] == 0xe3 && s[1] > 0x80) || (s[0] >= 0xe4 && s[0] <= 0xe9) ||
           strncmp((const char *)s, "ℓ", 3) == 0;
}

bool nh_is_certificate_name(const char *name)
{
    slong depth = 0;
    for (const char *at = name; *at; at += nh_utf8_length(at)) {
        if (nh_utf8_length(at) == 0)
            return false;
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        const bool may_follow = strchr(DIGITS "'()[]", *at) || (*at == ',' && depth > 0);
        if (depth < 0 || !(is_letter((const unsigned char *)at) || (at > name && may_follow)))
            return false;
    }
    return depth == 0 && *name && strlen(name) <= MAX_NAME_BYTES;
}

static bool take(const char **at, const char *word)
{
    const bool found = strncmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

static bool take_integer(const char **at, fmpz_t value)
{
    const slong length = (slong)strspn(*at, DIGITS);
    if (length == 0 || length > MAX_DIGITS)
        return false;
    nh_text digits = {0};
    nh_text_add_bytes(&digits, *at, length);
    fmpz_set_str(value, digits.data, 10);
    nh_text_clear(&digits);
    *at += length;
    return true;
}

/* NAME or NAME^EXPONENT, into the draft. `room` is what is left of the limit on degree. */
static bool take_power(nh_checker *checker, const char **at, const char *const *names,
                       slong columns, slong *room)
{
    const size_t length = strcspn(*at, " *^");
    slong column = 0;
    while (column < columns &&
           !(names[column] && strncmp(names[column], *at, length) == 0 && !names[column][length]))
        column++;
    if (column == columns || !nh_checker_spend(checker, column))
        return false;
    *at += length;
    slong exponent = 1;
    if (take(at, "^")) {
        const size_t digits = strspn(*at, DIGITS);
        if (digits == 0 || digits > 9)
            return false;
        exponent = strtol(*at, NULL, 10);
        *at += digits;
    }
    if (exponent > *room)
        return false;
    *room -= exponent;
    checker->draft[column] += (int32_t)exponent;
    return true;
}

/* The number k of a symbol #k, into the draft. */
static bool take_tag(nh_checker *checker, const char **at)
{
    const size_t digits = strspn(*at, DIGITS);
    if (digits == 0 || digits > 9 || checker->draft[NH_COLUMN_TAG] > 0)
        return false;
    checker->draft[NH_COLUMN_TAG] = (int32_t)strtol(*at, NULL, 10);
    *at += digits;
    return checker->draft[NH_COLUMN_TAG] > 0;
}

static bool take_term(nh_checker *checker, const char **at, bool negative, const char *const *names,
                      slong columns, bool tagged)
{
    fmpz_t numerator = {1}, denominator = {1};
    bool sound = true, powers = true;
    if (take_integer(at, numerator)) {
        sound = !take(at, "/") || (take_integer(at, denominator) && !fmpz_is_zero(denominator));
        powers = sound && take(at, "*");
    }
    memset(checker->draft, 0, (size_t)checker->width * sizeof(int32_t));
    for (slong room = NH_CHECKER_MAX_DEGREE; powers; powers = sound && take(at, "*"))
        sound =
            take(at, "#") ? take_tag(checker, at) : take_power(checker, at, names, columns, &room);
    sound = sound && (checker->draft[NH_COLUMN_TAG] > 0) == tagged;
    if (negative)
        fmpz_neg(numerator, numerator);
    if (sound)
        nh_sparse_add(checker, numerator, denominator, nh_checker_monomial(checker), &checker->one);
    fmpz_clear(numerator);
    fmpz_clear(denominator);
    return sound && checker->status == NH_OK;
}

const char *nh_sparse_read(nh_checker *checker, nh_sparse *f, const char *text,
                           const char *const *names, slong columns, bool tagged)
{
    const bool minus = take(&text, "-");
    bool sound = take_term(checker, &text, minus, names, columns, tagged);
    while (sound && *text) {
        const bool negative = take(&text, " - ");
        sound = (negative || take(&text, " + ")) &&
                take_term(checker, &text, negative, names, columns, tagged);
    }
    nh_sparse_take_reduced(checker, f);
    return sound ? NULL : text;
}
