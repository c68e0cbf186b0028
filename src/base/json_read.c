/* The JSON reader. Its input is untrusted. */
#include "base/json.h"

#define MAX_DEPTH 64
#define VALUES_BETWEEN_CHECKS 4096

typedef struct {
    nh_env *env;
    const char *start, *at, *end, *name;
    slong first_line, values;
} reader;

static nh_status fail(const reader *in, const char *cause)
{
    slong line = in->first_line, column = 1;
    for (const char *at = in->start; at < in->at; at++) {
        line += *at == '\n';
        column = *at == '\n' ? 1 : column + ((*at & 0xc0) != 0x80);
    }
    return nh_fail(in->env, NH_EINPUT, "%s:%ld:%ld: %s%s", in->name, line, column,
                   in->at == in->end ? "the text ends too soon: " : "", cause);
}

/* The next byte, or -1 at the end. */
static int peek(const reader *in)
{
    return in->at < in->end ? (unsigned char)*in->at : -1;
}

static bool take(reader *in, const char *word)
{
    const size_t length = strlen(word);
    if ((size_t)(in->end - in->at) < length || memcmp(in->at, word, length) != 0)
        return false;
    in->at += length;
    return true;
}

static void skip_space(reader *in)
{
    while (peek(in) == ' ' || peek(in) == '\t' || peek(in) == '\n' || peek(in) == '\r')
        in->at++;
}

static bool take_digits(reader *in)
{
    const char *start = in->at;
    while (peek(in) >= '0' && peek(in) <= '9')
        in->at++;
    return in->at > start;
}

static nh_status read_number(reader *in, nh_text *text)
{
    const char *start = in->at;
    take(in, "-");
    bool sound = take(in, "0") || take_digits(in);
    if (sound && take(in, "."))
        sound = take_digits(in);
    if (sound && (take(in, "e") || take(in, "E"))) {
        if (!take(in, "+"))
            take(in, "-");
        sound = take_digits(in);
    }
    if (!sound)
        return fail(in, in->at == start ? "expected a JSON value" : "expected a digit");
    nh_text_add_bytes(text, start, in->at - start);
    return NH_OK;
}

/* The code unit of a \uXXXX escape, or -1. */
static long take_code_unit(reader *in)
{
    char digits[5] = {0};
    if (!take(in, "\\u") || in->end - in->at < 4)
        return -1;
    memcpy(digits, in->at, 4);
    if (strspn(digits, "0123456789abcdefABCDEF") != 4)
        return -1;
    in->at += 4;
    return strtol(digits, NULL, 16);
}

static nh_status read_escape(reader *in, nh_text *text)
{
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = in->end - in->at > 1 && in->at[1] ? strchr(letters, in->at[1]) : NULL;
    if (letter) {
        nh_text_add_bytes(text, meanings + (letter - letters), 1);
        in->at += 2;
        return NH_OK;
    }
    long code = take_code_unit(in);
    if (code >= 0xd800 && code < 0xdc00) {
        const long low = take_code_unit(in) - 0xdc00;
        code = low >= 0 && low < 0x400 ? 0x10000 + ((code - 0xd800) << 10) + low : -1;
    }
    if (code <= 0 || (code >= 0xdc00 && code < 0xe000))
        return fail(in, "this escape names no character");

    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4] = {(char)((more ? 0xff80 >> more : 0) | code >> (6 * more))};
    for (int i = 1; i <= more; i++)
        bytes[i] = (char)(0x80 | (code >> (6 * (more - i)) & 0x3f));
    nh_text_add_bytes(text, bytes, more + 1);
    return NH_OK;
}

/* Passes over the characters that stand for themselves in a string. */
static void skip_plain(reader *in)
{
    while (peek(in) >= 0x20 && peek(in) != '"' && peek(in) != '\\') {
        char character[5] = {0};
        int length = 1;
        if (peek(in) >= 0x80) {
            memcpy(character, in->at, (size_t)FLINT_MIN(4, in->end - in->at));
            length = nh_utf8_length(character);
        }
        if (length == 0)
            return;
        in->at += length;
    }
}

static nh_status read_string(reader *in, nh_text *text)
{
    if (!take(in, "\""))
        return fail(in, "expected a string in double quotes");
    for (;;) {
        const char *start = in->at;
        skip_plain(in);
        nh_text_add_bytes(text, start, in->at - start);
        if (take(in, "\""))
            return NH_OK;
        if (peek(in) != '\\')
            return fail(in, peek(in) < 0x20 ? "the string is not closed" : "this is not UTF-8");
        NH_TRY(read_escape(in, text));
    }
}

static int compare_strings(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool repeats_a_key(const nh_json *object)
{
    const char **keys = NH_NEW(const char *, object->count);
    for (slong i = 0; i < object->count; i++)
        keys[i] = object->items[i]->key;
    qsort(keys, (size_t)object->count, sizeof *keys, compare_strings);
    bool repeats = false;
    for (slong i = 1; i < object->count; i++)
        repeats |= strcmp(keys[i - 1], keys[i]) == 0;
    nh_free(keys);
    return repeats;
}

static nh_status read_key(reader *in, nh_json *item)
{
    nh_text key = {0};
    skip_space(in);
    const nh_status status = read_string(in, &key);
    item->key = nh_text_take(&key);
    NH_TRY(status);
    skip_space(in);
    return take(in, ":") ? NH_OK : fail(in, "expected ':'");
}

static nh_status read_value(reader *in, nh_json *value, int depth);

static nh_status read_items(reader *in, nh_json *value, int depth)
{
    const bool object = value->kind == NH_JSON_OBJECT;
    const char *close = object ? "}" : "]";
    if (depth >= MAX_DEPTH)
        return fail(in, "brackets are nested too deeply");
    skip_space(in);
    if (take(in, close))
        return NH_OK;
    do {
        nh_json *item = nh_json_push(value, nh_json_new(NH_JSON_NULL));
        if (object)
            NH_TRY(read_key(in, item));
        NH_TRY(read_value(in, item, depth + 1));
        skip_space(in);
    } while (take(in, ","));
    if (object && peek(in) == '}' && repeats_a_key(value))
        return fail(in, "the object that ends here repeats a key");
    return take(in, close) ? NH_OK
                           : fail(in, object ? "expected ',' or '}'" : "expected ',' or ']'");
}

static nh_status read_value(reader *in, nh_json *value, int depth)
{
    if (++in->values % VALUES_BETWEEN_CHECKS == 0)
        NH_TRY(nh_env_check(in->env));
    skip_space(in);
    if (peek(in) == '{' || peek(in) == '[') {
        value->kind = *in->at++ == '{' ? NH_JSON_OBJECT : NH_JSON_ARRAY;
        return read_items(in, value, depth);
    }
    static const char *const words[] = {"null", "false", "true"};
    for (value->kind = NH_JSON_NULL; value->kind <= NH_JSON_TRUE; value->kind++)
        if (take(in, words[value->kind]))
            return NH_OK;

    nh_text text = {0};
    value->kind = peek(in) == '"' ? NH_JSON_STRING : NH_JSON_NUMBER;
    const nh_status status = peek(in) == '"' ? read_string(in, &text) : read_number(in, &text);
    value->text = nh_text_take(&text);
    return status;
}

nh_status nh_json_read(nh_json **value, nh_env *env, const char *bytes, slong length,
                       const char *name, slong first_line)
{
    const char *start = length > 0 ? bytes : "";
    reader in = {env, start, start, start + length, name, first_line, 0};
    *value = nh_json_new(NH_JSON_NULL);
    nh_status status = read_value(&in, *value, 0);
    skip_space(&in);
    if (status == NH_OK && in.at < in.end)
        status = fail(&in, "more text follows the JSON value");
    if (status != NH_OK) {
        nh_json_free(*value);
        *value = NULL;
    }
    return status;
}
