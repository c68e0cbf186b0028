#include "read/text/decode.h"

enum { DROPPED = -1, REPLACEMENT = 0xFFFD };

void nh_text_add_character(nh_text *text, int code)
{
    static const int lead[] = {0, 0xC0, 0xE0, 0xF0};
    const int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4] = {(char)(lead[following] | code >> 6 * following)};
    for (int i = 1; i <= following; i++)
        bytes[i] = (char)(0x80 | (code >> 6 * (following - i) & 0x3F));
    nh_text_add_bytes(text, bytes, following + 1);
}

static bool starts(const unsigned char *bytes, slong count, const char *prefix, slong length)
{
    return count >= length && memcmp(bytes, prefix, (size_t)length) == 0;
}

/* Without a mark, UTF-16 shows in the zero half of each ASCII character. */
static bool zeros_alternate(const unsigned char *bytes, slong count, int parity)
{
    const slong pairs = FLINT_MIN(count / 2, 64);
    slong ascii = 0;
    for (slong i = 0; i < pairs; i++)
        ascii += bytes[2 * i + parity] == 0 && bytes[2 * i + 1 - parity] != 0;
    return 2 * ascii > pairs;
}

static void choose_encoding(nh_decoder *decoder, const unsigned char *bytes, slong count)
{
    decoder->unit = 1;
    if (starts(bytes, count, "\xFF\xFE\0\0", 4) || starts(bytes, count, "\0\0\xFE\xFF", 4)) {
        decoder->unit = 4;
        decoder->big_endian = bytes[0] == 0;
    } else if (starts(bytes, count, "\xFE\xFF", 2) || zeros_alternate(bytes, count, 0)) {
        decoder->unit = 2;
        decoder->big_endian = true;
    } else if (starts(bytes, count, "\xFF\xFE", 2) || zeros_alternate(bytes, count, 1)) {
        decoder->unit = 2;
    } else if (starts(bytes, count, "\x1F\x8B", 2)) {
        decoder->refusal = "this is a gzip file; unpack it, or pipe it in with zcat";
    } else if (starts(bytes, count, "PK\3\4", 4)) {
        decoder->refusal = "this is a zip archive or an office document; save it as text or CSV";
    } else if (starts(bytes, count, "%PDF-", 5) || starts(bytes, count, "{\\rtf", 5)) {
        decoder->refusal = "this is a PDF or RTF document; save its contents as plain text";
    }
    decoder->changed = decoder->unit > 1;
}

/* A byte that is no UTF-8 is Latin-1, with the quotes and dashes that Windows adds to it. */
static int from_latin(int byte)
{
    static const int windows[32] = {
        [0x05] = 0x2026, [0x08] = '^', [0x11] = '\'', [0x12] = '\'',  [0x13] = '"',
        [0x14] = '"',    [0x15] = '*', [0x16] = '-',  [0x17] = 0x2014};
    if (byte >= 0xA0)
        return byte;
    return windows[byte - 0x80] ? windows[byte - 0x80] : REPLACEMENT;
}

static int take_utf8(int *code, const unsigned char *bytes, slong count)
{
    char character[5] = {0};
    memcpy(character, bytes, (size_t)FLINT_MIN(count, 4));
    const int length = nh_utf8_length(character);
    if (length == 0) {
        *code = from_latin(bytes[0]);
        return 1;
    }
    *code = length == 1 ? bytes[0] : bytes[0] & 0xFF >> (length + 1);
    for (int i = 1; i < length; i++)
        *code = *code << 6 | (bytes[i] & 0x3F);
    return length;
}

static uint32_t code_unit(const nh_decoder *decoder, const unsigned char *bytes)
{
    uint32_t unit = 0;
    for (int i = 0; i < decoder->unit; i++)
        unit = unit << 8 | bytes[decoder->big_endian ? i : decoder->unit - 1 - i];
    return unit;
}

static int take_wide(int *code, const nh_decoder *decoder, const unsigned char *bytes, slong count)
{
    *code = REPLACEMENT;
    if (count < decoder->unit)
        return (int)count;
    const uint32_t unit = code_unit(decoder, bytes);
    if (decoder->unit == 2 && count >= 4 && unit >> 10 == 0xD800 >> 10) {
        const uint32_t low = code_unit(decoder, bytes + 2);
        if (low >> 10 == 0xDC00 >> 10) {
            *code = (int)(0x10000 + ((unit & 0x3FF) << 10) + (low & 0x3FF));
            return 4;
        }
    }
    if (unit <= 0x10FFFF && unit >> 11 != 0xD800 >> 11)
        *code = (int)unit;
    return decoder->unit;
}

/* The italic and bold alphabets in which a PDF sets its formulas. */
static int from_math_alphabet(int code)
{
    if (code >= 0x1D400 && code <= 0x1D6A3) {
        const int letter = (code - 0x1D400) % 52;
        return letter < 26 ? 'A' + letter : 'a' + letter - 26;
    }
    if (code >= 0x1D6A8 && code <= 0x1D7C9) {
        const int letter = (code - 0x1D6A8) % 58;
        if (letter < 25 && letter != 17)
            return 0x391 + letter;
        if (letter >= 26 && letter < 51)
            return 0x3B1 + letter - 26;
    }
    return code >= 0x1D7CE && code <= 0x1D7FF ? '0' + (code - 0x1D7CE) % 10 : code;
}

static int plain_form(int code)
{
    static const struct {
        int first, last, plain;
    } forms[] = {
        {0x0B, 0x0C, '\n'},        {0x1A, 0x1A, DROPPED},     {0x85, 0x85, '\n'},
        {0xA0, 0xA0, ' '},         {0xAD, 0xAD, '-'},         {0xB5, 0xB5, 0x3BC},
        {0xB7, 0xB7, '*'},         {0xD7, 0xD7, '*'},         {0xF7, 0xF7, '/'},
        {0x2C6, 0x2C6, '^'},       {0x2000, 0x200A, ' '},     {0x200B, 0x200F, DROPPED},
        {0x2010, 0x2013, '-'},     {0x2018, 0x2019, '\''},    {0x201C, 0x201D, '"'},
        {0x2028, 0x2029, '\n'},    {0x202A, 0x202E, DROPPED}, {0x202F, 0x202F, ' '},
        {0x2044, 0x2044, '/'},     {0x205F, 0x205F, ' '},     {0x2060, 0x2061, DROPPED},
        {0x2062, 0x2062, '*'},     {0x210E, 0x210E, 'h'},     {0x2148, 0x2148, 'I'},
        {0x2212, 0x2212, '-'},     {0x2215, 0x2215, '/'},     {0x2217, 0x2217, '*'},
        {0x2219, 0x2219, '*'},     {0x22C5, 0x22C5, '*'},     {0x27E8, 0x27E8, '<'},
        {0x27E9, 0x27E9, '>'},     {0x3000, 0x3000, ' '},     {0xFE63, 0xFE63, '-'},
        {0xFEFF, 0xFEFF, DROPPED},
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms && forms[i].first <= code; i++)
        if (code <= forms[i].last)
            return forms[i].plain;
    if (code >= 0xFF01 && code <= 0xFF5E) /* full width */
        return code - 0xFF01 + '!';
    return from_math_alphabet(code);
}

static slong plain_run(const unsigned char *bytes, slong count)
{
    slong length = 0;
    while (length < count && bytes[length] < 0x80 &&
           (bytes[length] >= ' ' || bytes[length] == '\n' || bytes[length] == '\t'))
        length++;
    return length;
}

/* A log of a terminal has its colours: ESC [ 31 m. */
static bool in_escape(nh_decoder *decoder, int code)
{
    const bool inside = code == 0x1B || (decoder->escape != NH_NO_ESCAPE && code >= ' ');
    const bool goes_on = decoder->escape == NH_ESCAPE ? code == '[' : code < '@';
    decoder->escape = code == 0x1B        ? NH_ESCAPE
                      : inside && goes_on ? NH_ESCAPE_ARGUMENTS
                                          : NH_NO_ESCAPE;
    return inside;
}

static void add_decoded(nh_text *text, nh_decoder *decoder, int code)
{
    int plain = code == '\r' ? '\n' : plain_form(code);
    if (in_escape(decoder, code) || (decoder->after_return && code == '\n'))
        plain = DROPPED;
    decoder->after_return = code == '\r';
    decoder->changed |= plain != code;
    if (code == 0)
        decoder->refusal = "a NUL byte: this is not a text file";
    else if (plain != DROPPED)
        nh_text_add_character(text, plain);
}

slong nh_decode(nh_text *text, nh_decoder *decoder, const unsigned char *bytes, slong count,
                bool last)
{
    if (decoder->unit == 0)
        choose_encoding(decoder, bytes, count);
    slong used = 0;
    while (!decoder->refusal && count - used > (last ? 0 : 3)) {
        const unsigned char *rest = bytes + used;
        const bool narrow = decoder->unit == 1;
        const bool settled = !decoder->after_return && decoder->escape == NH_NO_ESCAPE;
        slong length = narrow && settled ? plain_run(rest, count - used) : 0;
        if (length > 0) {
            nh_text_add_bytes(text, (const char *)rest, length);
        } else {
            int code;
            length = narrow ? take_utf8(&code, rest, count - used)
                            : take_wide(&code, decoder, rest, count - used);
            decoder->changed |= length == 1 && rest[0] >= 0x80;
            add_decoded(text, decoder, code);
        }
        used += length;
    }
    return used;
}
