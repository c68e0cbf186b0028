#include "write/roots.h"

#include <ctype.h>

#define OPENING "root("
#define DEEPEST 8 /* roots within roots; deeper ones stay as they are */

static bool is_free(const char *stem, const nh_strings *variables)
{
    const size_t length = strlen(stem);
    for (slong i = 0; i < variables->count; i++)
        if (strncmp(variables->items[i], stem, length) == 0 &&
            !isalpha((unsigned char)variables->items[i][length]))
            return false;
    return true;
}

nh_root_names nh_root_names_new(const nh_strings *variables, bool greek)
{
    /* Each with a name that is typeset alike. */
    static const char *const stems[][2] = {{"a", "a"},     {"r", "r"},     {"w", "w"},
                                           {"alpha", "α"}, {"theta", "θ"}, {"omega", "ω"},
                                           {"xi", "ξ"}};
    for (size_t i = greek ? 3 : 0; i < sizeof stems / sizeof *stems; i++)
        if (is_free(stems[i][0], variables) && is_free(stems[i][1], variables))
            return (nh_root_names){.stem = stems[i][0]};
    return (nh_root_names){0};
}

void nh_root_names_clear(nh_root_names *roots)
{
    nh_strings_clear(&roots->names);
    nh_strings_clear(&roots->spellings);
}

/* Just past the bracket that closes the root at `at`; NULL if this is no root. */
static const char *end_of_root(const char *at)
{
    bool comma = false;
    slong open = 1;
    for (at += strlen(OPENING); *at && open > 0; at++) {
        open += (*at == '(') - (*at == ')');
        comma |= open == 1 && at[0] == ',' && at[1] == ' ';
    }
    return open == 0 && comma ? at : NULL;
}

/* Leaves the spelling empty. */
static const char *name_for(nh_root_names *roots, nh_text *spelling)
{
    slong k = 0;
    while (k < roots->names.count && strcmp(roots->spellings.items[k], spelling->data) != 0)
        k++;
    if (k == roots->names.count) {
        nh_text name = {0};
        nh_text_printf(&name, k ? "%s%ld" : "%s", roots->stem, k + 1);
        nh_strings_take(&roots->names, &name);
        nh_strings_take(&roots->spellings, spelling);
    }
    nh_text_clear(spelling);
    return roots->names.items[k];
}

static void add_named(nh_text *text, nh_root_names *roots, const char *string, int depth)
{
    const char *at = roots->stem && depth < DEEPEST ? strstr(string, OPENING) : NULL;
    for (; at; at = strstr(at, OPENING)) {
        const bool in_word = at > string && (isalnum((unsigned char)at[-1]) || at[-1] == '_');
        const char *end = in_word ? NULL : end_of_root(at);
        if (!end) {
            at++;
            continue;
        }
        nh_text inside = {0}, spelling = {0};
        nh_text_add_bytes(text, string, at - string);
        nh_text_add_bytes(&inside, at + strlen(OPENING), end - at - (slong)strlen(OPENING));
        nh_text_add(&spelling, OPENING);
        add_named(&spelling, roots, inside.data, depth + 1);
        nh_text_add(text, name_for(roots, &spelling));
        nh_text_clear(&inside);
        string = at = end;
    }
    nh_text_add(text, string);
}

void nh_add_with_root_names(nh_text *text, nh_root_names *roots, const char *string)
{
    add_named(text, roots, string, 0);
}
