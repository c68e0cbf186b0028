/* Keywords, counts and names. */
#include "read/text/scan.h"

static int lower(int byte)
{
    return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

static bool at_word_part(nh_parser *parser, slong ahead)
{
    const int byte = nh_peek(parser, ahead);
    return nh_is_digit(byte) || byte == '_' || nh_at_letter(parser, ahead);
}

/* The bytes that `text`, up to a |, takes here; or -1. */
static slong match(nh_parser *parser, slong ahead, const char *text, char stop)
{
    const char *at = text;
    for (; *at && *at != stop; at++) {
        if (*at == ' ')
            ahead = nh_past_spaces(parser, ahead);
        else if (lower(nh_peek(parser, ahead++)) != lower((unsigned char)*at))
            return -1;
    }
    const bool word = at > text && (nh_is_ascii_letter(at[-1]) || nh_is_digit(at[-1]));
    return word && at_word_part(parser, ahead) ? -1 : ahead;
}

bool nh_at(nh_parser *parser, const char *text)
{
    return match(parser, 0, text, '\0') >= 0;
}

bool nh_accept(nh_parser *parser, const char *text)
{
    const slong length = match(parser, 0, text, '\0');
    nh_advance(parser, length);
    return length >= 0;
}

int nh_accept_any(nh_parser *parser, const char *texts)
{
    for (int number = 1; texts; number++) {
        const slong length = match(parser, 0, texts, '|');
        if (length >= 0) {
            nh_advance(parser, length);
            return number;
        }
        texts = strchr(texts, '|');
        texts = texts ? texts + 1 : NULL;
    }
    return 0;
}

int nh_at_any(nh_parser *parser, const char *texts)
{
    const nh_place start = nh_here(parser);
    const int number = nh_accept_any(parser, texts);
    nh_go(parser, start);
    return number;
}

bool nh_line_has(nh_parser *parser, const char *text)
{
    for (slong ahead = 0; ahead < 400; ahead++) {
        if (nh_peek(parser, ahead) == '\n' || nh_peek(parser, ahead) == NH_END)
            break;
        if (match(parser, ahead, text, '\0') >= 0)
            return true;
    }
    return false;
}

bool nh_expect(nh_parser *parser, const char *text)
{
    nh_skip_blanks(parser);
    if (nh_accept(parser, text))
        return true;
    char quoted[32];
    snprintf(quoted, sizeof quoted, "'%s'", text);
    return nh_expected(parser, quoted);
}

bool nh_accept_word(nh_parser *parser, const char *words)
{
    const nh_place start = nh_here(parser);
    if (nh_scan_word(parser) && nh_is_among(parser->name, words))
        return true;
    nh_go(parser, start);
    return false;
}

bool nh_at_word(nh_parser *parser, const char *words)
{
    const nh_place start = nh_here(parser);
    const bool found = nh_accept_word(parser, words);
    nh_go(parser, start);
    return found;
}

bool nh_scan_count(nh_parser *parser, slong *count)
{
    slong length = 0, value = 0;
    for (; nh_is_digit(nh_peek(parser, length)); length++) {
        if (length == 9)
            return false;
        value = 10 * value + nh_peek(parser, length) - '0';
    }
    nh_advance(parser, length);
    if (length > 0)
        *count = value;
    return length > 0;
}

static bool is_subscript(int code)
{
    return code >= 0x2080 && code <= 0x2089;
}

/* A subscript ends a name, since in print the next letter starts the next factor. */
static slong word_length(nh_parser *parser)
{
    const bool primes = nh_in(parser, NH_M2 | NH_PLAIN);
    bool subscripted = false;
    slong count = 0;
    while (count <= NH_MAX_NAME_BYTES) {
        int length, next_length;
        const int code = nh_peek_character(parser, count, &length);
        if (is_subscript(code) ||
            (code == 0x208B && subscripted &&
             is_subscript(nh_peek_character(parser, count + length, &next_length))))
            subscripted = true;
        else if (subscripted || (code == '_' && nh_is_one_of(nh_peek(parser, count + 1), "({")) ||
                 (code == '\'' ? !primes || parser->constant : !at_word_part(parser, count)))
            break;
        count += length;
    }
    return count;
}

bool nh_at_name(nh_parser *parser)
{
    return nh_at_letter(parser, nh_peek(parser, 0) == '_' && !nh_in(parser, NH_M2 | NH_M2_SHORT));
}

bool nh_scan_word(nh_parser *parser)
{
    if (!nh_at_name(parser))
        return false;
    const slong length = word_length(parser);
    if (length > NH_MAX_NAME_BYTES)
        return nh_refuse(parser, nh_here(parser), "this name is past the limit of %d bytes",
                         NH_MAX_NAME_BYTES);
    for (slong i = 0; i < length; i++)
        parser->name[i] = (char)nh_peek(parser, i);
    parser->name[length] = '\0';
    nh_advance(parser, length);
    return true;
}

/* One bracket of whole numbers. LaTeX's x_{12} becomes x_12, and x_{1,2} becomes x_(1,2). */
static bool scan_index(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const bool lowered = nh_accept(parser, "_");
    const int bracket = nh_accept_any(parser, lowered ? "(|{" : "(|[");
    const bool square = bracket == 2 && !lowered;
    nh_text numbers = {0};
    slong number, count = 0;
    bool complete = false;
    while (bracket && numbers.length < NH_MAX_NAME_BYTES) {
        nh_skip_spaces(parser);
        if (!nh_scan_count(parser, &number))
            break;
        nh_text_printf(&numbers, count++ ? ",%ld" : "%ld", number);
        if (!nh_accept(parser, " ,")) {
            complete = nh_accept(parser, square ? " ]" : bracket == 1 ? " )" : " }");
            break;
        }
    }
    const slong used = (slong)strlen(parser->name);
    complete &= used + numbers.length + 3 <= NH_MAX_NAME_BYTES;
    if (complete)
        snprintf(parser->name + used, sizeof parser->name - (size_t)used,
                 square      ? "[%s]"
                 : !lowered  ? "(%s)"
                 : count > 1 ? "_(%s)"
                             : "_%s",
                 numbers.data);
    else
        nh_go(parser, start);
    nh_text_clear(&numbers);
    return complete;
}

bool nh_scan_indices(nh_parser *parser)
{
    bool any = false;
    while (nh_is_one_of(nh_peek(parser, 0), "([_") && scan_index(parser))
        any = true;
    return any;
}

bool nh_scan_name(nh_parser *parser)
{
    if (!nh_scan_word(parser))
        return false;
    nh_scan_indices(parser);
    return true;
}
