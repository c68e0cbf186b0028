/* The files of examples under tests/formats/input, which the readers' tests check and the fuzz
 * targets start from. A case is
 *
 *     ## its title
 *     @vars x,y        any of: --vars, --from, --set, and "each line is an -e string"
 *     @from singular
 *     @set a=1
 *     @e
 *     the input
 *     => what it gives, in parts between " | "
 *
 * A part that starts with ! is an error: its LINE:COLUMN, and some of its words. */
#ifndef NH_TESTS_CASES_H
#define NH_TESTS_CASES_H

#include "read/read.h"

#ifndef NH_SOURCE_DIR
#define NH_SOURCE_DIR "."
#endif

typedef struct {
    const char *title, *variables, *format, *input, *expected;
    char *settings;
    bool options;
} reader_case;

static inline char *cut_line(char **rest)
{
    char *line = *rest, *end = line + strcspn(line, "\n");
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return line;
}

/* Cuts the next case out of *rest. */
static inline bool next_case(reader_case *found, char **rest)
{
    char *start = *rest ? strstr(*rest, "\n## ") : NULL;
    char *end = start ? strstr(start, "\n=> ") : NULL;
    if (!end)
        return false;
    *rest = start + 4;
    *found = (reader_case){.title = cut_line(rest)};
    while (strncmp(*rest, "@vars ", 6) == 0 || strncmp(*rest, "@from ", 6) == 0 ||
           strncmp(*rest, "@set ", 5) == 0 || strncmp(*rest, "@e\n", 3) == 0) {
        char *line = cut_line(rest);
        if (line[1] == 'e')
            found->options = true;
        else if (line[1] == 's')
            found->settings = line + 5;
        else
            *(line[1] == 'v' ? &found->variables : &found->format) = line + 6;
    }
    found->input = *rest;
    end[1] = '\0';
    *rest = end + 4;
    found->expected = cut_line(rest);
    return true;
}

static inline bool load_cases(nh_text *text, nh_env *env, const char *name)
{
    nh_text path = {0};
    nh_text_printf(&path, "%s/tests/formats/input/%s.cases", NH_SOURCE_DIR, name);
    FILE *file = fopen(path.data, "rb");
    char bytes[4096];
    for (size_t count; file && (count = fread(bytes, 1, sizeof bytes, file)) > 0;)
        nh_text_add_bytes(text, bytes, (slong)count);
    if (file)
        fclose(file);
    else
        nh_fail(env, NH_EIO, "cannot open %s", path.data);
    nh_text_clear(&path);
    return text->length > 0;
}

#endif
