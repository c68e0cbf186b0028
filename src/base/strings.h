/* A list of strings that it owns. */
#ifndef NH_BASE_STRINGS_H
#define NH_BASE_STRINGS_H

#include "base/text.h"

/* {0} stands for no list at all, which a result tells apart from an empty one. */
typedef struct {
    char **items;
    slong count, capacity;
} nh_strings;

nh_strings nh_strings_empty(void);
nh_strings nh_strings_copy(char *const *items, slong count);
/* Leaves {0}. */
void nh_strings_clear(nh_strings *list);
/* Clears *list, which then takes `other` over. */
void nh_strings_replace(nh_strings *list, nh_strings other);
void nh_strings_add(nh_strings *list, const char *string);
/* Adds the text's contents, and leaves it empty. */
void nh_strings_take(nh_strings *list, nh_text *text);
bool nh_strings_equal(const nh_strings *a, const nh_strings *b);
/* Appends "a, b, c". */
void nh_strings_join(nh_text *text, const nh_strings *list);

#endif
