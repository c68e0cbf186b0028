/* JSON trees. Numbers are kept as they are spelled, since ours outgrow every machine type. */
#ifndef NH_BASE_JSON_H
#define NH_BASE_JSON_H

#include "base/env.h"
#include "base/strings.h"

typedef enum {
    NH_JSON_NULL,
    NH_JSON_FALSE,
    NH_JSON_TRUE,
    NH_JSON_NUMBER,
    NH_JSON_STRING,
    NH_JSON_ARRAY,
    NH_JSON_OBJECT
} nh_json_kind;

typedef struct nh_json {
    nh_json_kind kind;
    char *key;  /* in an object */
    char *text; /* of a number or a string */
    struct nh_json **items;
    slong count, capacity;
} nh_json;

nh_json *nh_json_new(nh_json_kind kind);
nh_json *nh_json_bool(bool value);
nh_json *nh_json_int(slong value);
nh_json *nh_json_fmpz(const fmpz_t value);
/* An array of strings, or of the numbers that they spell. */
nh_json *nh_json_list(nh_json_kind kind, const nh_strings *list);
nh_json *nh_json_string(const char *string);
/* A string that takes the text's contents and leaves it empty. */
nh_json *nh_json_take(nh_text *text);
nh_json *nh_json_copy(const nh_json *value);
void nh_json_free(nh_json *value);

/* Both take ownership of `value` and return it. Keys keep their order; a key set again is replaced.
 */
nh_json *nh_json_push(nh_json *array, nh_json *value);
nh_json *nh_json_set(nh_json *object, const char *key, nh_json *value);
/* Does nothing if the key is absent. */
void nh_json_remove(nh_json *object, const char *key);
/* NULL if the key is absent, or `object` is NULL or no object. */
nh_json *nh_json_get(const nh_json *object, const char *key);
/* False unless `value` is a number that spells an integer. */
bool nh_json_get_fmpz(fmpz_t integer, const nh_json *value);

/* An array's strings and numbers; {0} for anything else, or an array that holds anything else. */
nh_strings nh_json_get_strings(const nh_json *array);

/* On one line. */
void nh_json_write(nh_text *text, const nh_json *value);
/* Strict RFC 8259; repeated keys and \u0000 are refused too. Errors read NAME:LINE:COLUMN: cause,
 * counting from `first_line`. */
nh_status nh_json_read(nh_json **value, nh_env *env, const char *bytes, slong length,
                       const char *name, slong first_line);

#endif
