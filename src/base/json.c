#include "base/json.h"

#include "base/assert.h"

nh_json *nh_json_new(nh_json_kind kind)
{
    nh_json *value = NH_NEW(nh_json, 1);
    value->kind = kind;
    return value;
}

static nh_json *from_text(nh_json_kind kind, nh_text *text)
{
    nh_json *value = nh_json_new(kind);
    value->text = nh_text_take(text);
    return value;
}

nh_json *nh_json_bool(bool value)
{
    return nh_json_new(value ? NH_JSON_TRUE : NH_JSON_FALSE);
}

nh_json *nh_json_int(slong value)
{
    nh_text text = {0};
    nh_text_printf(&text, "%ld", value);
    return from_text(NH_JSON_NUMBER, &text);
}

nh_json *nh_json_fmpz(const fmpz_t value)
{
    nh_text text = {0};
    nh_text_add_fmpz(&text, value);
    return from_text(NH_JSON_NUMBER, &text);
}

nh_json *nh_json_list(nh_json_kind kind, const nh_strings *list)
{
    nh_json *array = nh_json_new(NH_JSON_ARRAY);
    for (slong i = 0; i < list->count; i++)
        nh_json_push(array, nh_json_string(list->items[i]))->kind = kind;
    return array;
}

nh_json *nh_json_string(const char *string)
{
    nh_json *value = nh_json_new(NH_JSON_STRING);
    value->text = nh_copy_string(string);
    return value;
}

nh_json *nh_json_take(nh_text *text)
{
    return from_text(NH_JSON_STRING, text);
}

nh_json *nh_json_copy(const nh_json *value)
{
    nh_json *copy = nh_json_new(value->kind);
    copy->key = value->key ? nh_copy_string(value->key) : NULL;
    copy->text = value->text ? nh_copy_string(value->text) : NULL;
    for (slong i = 0; i < value->count; i++)
        nh_json_push(copy, nh_json_copy(value->items[i]));
    return copy;
}

void nh_json_free(nh_json *value)
{
    if (!value)
        return;
    for (slong i = 0; i < value->count; i++)
        nh_json_free(value->items[i]);
    nh_free(value->items);
    nh_free(value->key);
    nh_free(value->text);
    nh_free(value);
}

nh_json *nh_json_push(nh_json *array, nh_json *value)
{
    NH_ASSERT(array->kind == NH_JSON_ARRAY || array->kind == NH_JSON_OBJECT);
    NH_GROW(array->items, array->capacity, array->count + 1);
    return array->items[array->count++] = value;
}

static slong position(const nh_json *object, const char *key)
{
    NH_ASSERT(object->kind == NH_JSON_OBJECT);
    for (slong i = 0; i < object->count; i++)
        if (strcmp(object->items[i]->key, key) == 0)
            return i;
    return -1;
}

nh_json *nh_json_set(nh_json *object, const char *key, nh_json *value)
{
    const slong at = position(object, key);
    char *name = nh_copy_string(key);
    nh_free(value->key);
    value->key = name;
    if (at < 0)
        return nh_json_push(object, value);
    nh_json_free(object->items[at]);
    return object->items[at] = value;
}

void nh_json_remove(nh_json *object, const char *key)
{
    const slong at = position(object, key);
    if (at < 0)
        return;
    nh_json_free(object->items[at]);
    memmove(object->items + at, object->items + at + 1,
            (size_t)(--object->count - at) * sizeof *object->items);
}

nh_json *nh_json_get(const nh_json *object, const char *key)
{
    const slong at = object && object->kind == NH_JSON_OBJECT ? position(object, key) : -1;
    return at < 0 ? NULL : object->items[at];
}

bool nh_json_get_fmpz(fmpz_t integer, const nh_json *value)
{
    return value && value->kind == NH_JSON_NUMBER && !strpbrk(value->text, ".eE") &&
           fmpz_set_str(integer, value->text, 10) == 0;
}

nh_strings nh_json_get_strings(const nh_json *array)
{
    if (!array || array->kind != NH_JSON_ARRAY)
        return (nh_strings){0};
    nh_strings list = nh_strings_empty();
    for (slong i = 0; i < array->count && array->items[i]->text; i++)
        nh_strings_add(&list, array->items[i]->text);
    if (list.count < array->count)
        nh_strings_clear(&list);
    return list;
}

static void write_string(nh_text *text, const char *string)
{
    nh_text_add(text, "\"");
    for (const char *at = string; *at;) {
        const unsigned char byte = (unsigned char)*at;
        const int length = nh_utf8_length(at);
        if (byte == '"' || byte == '\\')
            nh_text_printf(text, "\\%c", byte);
        else if (byte < 0x20 || byte == 0x7f || length == 0) /* a stray byte is read as Latin-1 */
            nh_text_printf(text, "\\u%04x", byte);
        else
            nh_text_add_bytes(text, at, length);
        at += FLINT_MAX(length, 1);
    }
    nh_text_add(text, "\"");
}

void nh_json_write(nh_text *text, const nh_json *value)
{
    static const char *const words[] = {"null", "false", "true"};
    const bool object = value->kind == NH_JSON_OBJECT;
    if (value->kind <= NH_JSON_TRUE) {
        nh_text_add(text, words[value->kind]);
    } else if (value->kind == NH_JSON_NUMBER) {
        nh_text_add(text, value->text);
    } else if (value->kind == NH_JSON_STRING) {
        write_string(text, value->text);
    } else {
        nh_text_add(text, object ? "{" : "[");
        for (slong i = 0; i < value->count; i++) {
            nh_text_add(text, i ? ", " : "");
            if (object) {
                write_string(text, value->items[i]->key);
                nh_text_add(text, ": ");
            }
            nh_json_write(text, value->items[i]);
        }
        nh_text_add(text, object ? "}" : "]");
    }
}
