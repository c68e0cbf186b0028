#include "base/text.h"

#include "base/assert.h"

void nh_text_clear(nh_text *text)
{
    nh_free(text->data);
    *text = (nh_text){0};
}

const char *nh_text_string(const nh_text *text)
{
    return text->data ? text->data : "";
}

char *nh_text_take(nh_text *text)
{
    char *string = text->data ? text->data : nh_copy_string("");
    *text = (nh_text){0};
    return string;
}

/* Where the next `count` bytes and their terminator go. */
static char *room(nh_text *text, slong count)
{
    NH_ASSERT(count >= 0);
    NH_GROW(text->data, text->capacity, text->length + count + 1);
    return text->data + text->length;
}

void nh_text_add_bytes(nh_text *text, const char *bytes, slong count)
{
    char *end = room(text, count);
    if (count > 0)
        memcpy(end, bytes, (size_t)count);
    end[count] = '\0';
    text->length += count;
}

void nh_text_add(nh_text *text, const char *string)
{
    nh_text_add_bytes(text, string, (slong)strlen(string));
}

void nh_text_vprintf(nh_text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const int count = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (count >= 0)
        text->length += vsnprintf(room(text, count), (size_t)count + 1, format, arguments);
}

void nh_text_printf(nh_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    nh_text_vprintf(text, format, arguments);
    va_end(arguments);
}

void nh_text_add_fmpz(nh_text *text, const fmpz_t value)
{
    char *end = room(text, (slong)fmpz_sizeinbase(value, 10) + 2);
    text->length += (slong)strlen(fmpz_get_str(end, 10, value));
}

void nh_text_add_fmpq(nh_text *text, const fmpq_t value)
{
    nh_text_add_fmpz(text, fmpq_numref(value));
    if (!fmpz_is_one(fmpq_denref(value))) {
        nh_text_add(text, "/");
        nh_text_add_fmpz(text, fmpq_denref(value));
    }
}

void nh_text_add_term(nh_text *text, const char *coefficient, const char *factor, bool first)
{
    const bool constant = strcmp(factor, "1") == 0;
    const bool sum = strstr(coefficient, " + ") || strstr(coefficient, " - ");
    const bool bracket = sum && !constant;
    const bool negative = coefficient[0] == '-' && !bracket;
    const char *magnitude = coefficient + negative;

    if (first)
        nh_text_add(text, negative ? "-" : "");
    else
        nh_text_add(text, negative ? " - " : " + ");
    if (constant)
        nh_text_add(text, magnitude);
    else if (strcmp(magnitude, "1") == 0)
        nh_text_add(text, factor);
    else
        nh_text_printf(text, bracket ? "(%s)*%s" : "%s*%s", magnitude, factor);
}

int nh_utf8_length(const char *string)
{
    const unsigned char *s = (const unsigned char *)string;
    if (s[0] < 0x80)
        return 1;
    if (s[0] < 0xc2 || s[0] > 0xf4)
        return 0;
    const int length = 2 + (s[0] >= 0xe0) + (s[0] >= 0xf0);
    for (int i = 1; i < length; i++)
        if ((s[i] & 0xc0) != 0x80)
            return 0;
    const bool overlong = (s[0] == 0xe0 && s[1] < 0xa0) || (s[0] == 0xf0 && s[1] < 0x90);
    const bool no_character = (s[0] == 0xed && s[1] > 0x9f) || (s[0] == 0xf4 && s[1] > 0x8f);
    return overlong || no_character ? 0 : length;
}
