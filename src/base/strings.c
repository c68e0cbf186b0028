#include "base/strings.h"

nh_strings nh_strings_empty(void)
{
    return (nh_strings){NH_NEW(char *, 1), 0, 1};
}

nh_strings nh_strings_copy(char *const *items, slong count)
{
    nh_strings list = nh_strings_empty();
    for (slong i = 0; i < count; i++)
        nh_strings_add(&list, items[i]);
    return list;
}

void nh_strings_clear(nh_strings *list)
{
    nh_strings_replace(list, (nh_strings){0});
}

void nh_strings_replace(nh_strings *list, nh_strings other)
{
    for (slong i = 0; i < list->count; i++)
        nh_free(list->items[i]);
    nh_free(list->items);
    *list = other;
}

void nh_strings_add(nh_strings *list, const char *string)
{
    NH_GROW(list->items, list->capacity, list->count + 1);
    list->items[list->count++] = nh_copy_string(string);
}

void nh_strings_take(nh_strings *list, nh_text *text)
{
    nh_strings_add(list, nh_text_string(text));
    nh_text_clear(text);
}

bool nh_strings_equal(const nh_strings *a, const nh_strings *b)
{
    bool equal = a->count == b->count;
    for (slong i = 0; equal && i < a->count; i++)
        equal = strcmp(a->items[i], b->items[i]) == 0;
    return equal;
}

void nh_strings_join(nh_text *text, const nh_strings *list)
{
    for (slong i = 0; i < list->count; i++) {
        nh_text_add(text, i ? ", " : "");
        nh_text_add(text, list->items[i]);
    }
}
