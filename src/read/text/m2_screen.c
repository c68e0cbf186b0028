/* Macaulay2's screen puts exponents and numerators on the line above a formula, subscripts and
 * denominators on the line below, and a rule of dashes where it wraps. */
#include "read/text/layouts.h"

enum { MOST_LINES = 2000, MOST_SCREEN_BYTES = 1 << 26 };

typedef struct {
    nh_text text;
    nh_place place;
} screen_line;

/* 'i' for "i1 : ", 'o' for "o1 = ", 't' for "o1 : ", or 0. Sets *width to the prompt's. */
static int prompt_of(const char *line, slong *width)
{
    const size_t digits = line[0] ? strspn(line + 1, "0123456789") : 0;
    *width = (slong)digits + 3;
    if (digits == 0 || !nh_is_one_of(line[0], "io") || line[digits + 1] != ' ')
        return 0;
    const char sign = line[digits + 2];
    if (!nh_is_one_of(sign, ":=") || (line[digits + 3] && line[digits + 3] != ' '))
        return 0;
    return line[0] == 'i' ? (sign == ':' ? 'i' : 0) : sign == '=' ? 'o' : 't';
}

static bool is_of(const char *line, const char *set)
{
    return line[strspn(line, set)] == '\0';
}

static bool is_script(const char *line)
{
    return is_of(line, " 0123456789,") && !is_of(line, " ") && line[0] == ' ';
}

static bool is_rule(const char *line)
{
    return is_of(line, " -") && strstr(line, "----------");
}

static void take_line(screen_line *line, nh_parser *parser, slong most)
{
    line->text.length = 0;
    line->place = nh_here(parser);
    nh_text_add(&line->text, "");
    for (slong i = 0; i < most && nh_peek(parser, i) != '\n' && nh_peek(parser, i) != NH_END; i++) {
        const char byte = (char)nh_peek(parser, i);
        nh_text_add_bytes(&line->text, &byte, 1);
    }
    nh_next_line(parser);
}

bool nh_is_m2_screen(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    screen_line line = {0};
    bool found = false, raised = false;
    for (int count = 0; !found && count < MOST_LINES && nh_peek(parser, 0) != NH_END; count++) {
        slong width;
        take_line(&line, parser, 200);
        const char *text = line.text.data, *body = text + strspn(text, " ");
        const bool ideal = strncmp(body, "ideal", 5) == 0;
        const int prompt = prompt_of(text, &width);
        found = prompt == 'i' || prompt == 't' || (raised && ideal) ||
                (prompt == 'o' && (raised || strstr(text, "= ideal") || strstr(text, "= |") ||
                                   strstr(text, "= {") || strstr(text, "= matrix")));
        raised = is_script(text);
    }
    nh_text_clear(&line.text);
    nh_go(parser, start);
    return found;
}

static int byte_at(const screen_line *line, slong column)
{
    return line && column < line->text.length ? line->text.data[column] : ' ';
}

static void add_run(nh_text *text, const screen_line *line, slong from, slong to)
{
    for (slong column = from; column < to; column++)
        if (byte_at(line, column) != ' ')
            nh_text_add_bytes(text, line->text.data + column, 1);
}

/* Folds the lines above and below, either of which may be NULL, into the middle one. */
static void fold(nh_text *text, nh_parser *parser, const screen_line *above,
                 const screen_line *middle, const screen_line *below, slong column)
{
    const slong width = FLINT_MAX(middle->text.length, FLINT_MAX(above ? above->text.length : 0,
                                                                 below ? below->text.length : 0));
    while (column < width && nh_ok(parser)) {
        const int byte = byte_at(middle, column);
        bool raised = false, lowered = false;
        slong end = column;
        for (; end < width && byte_at(middle, end) == byte; end++) {
            const bool up = byte_at(above, end) != ' ', down = byte_at(below, end) != ' ';
            if (byte != '-' && !up && !down)
                break;
            raised |= up;
            lowered |= down;
        }
        const int before = column > 0 ? byte_at(middle, column - 1) : ' ';
        if (!raised && !lowered) {
            add_run(text, middle, column, column + 1);
            nh_text_add(text, byte == ' ' ? " " : "");
            end = column + 1;
        } else if (byte == '-' && raised && lowered) {
            nh_text_add(text, "(");
            add_run(text, above, column, end);
            nh_text_add(text, "/");
            add_run(text, below, column, end);
            nh_text_add(text, nh_is_ascii_letter(byte_at(middle, end)) ? ")*" : ")");
        } else if (byte == ' ' &&
                   (nh_is_ascii_letter(before) || nh_is_digit(before) || before == ')')) {
            nh_text_add(text, lowered ? "_(" : "");
            add_run(text, below, column, end);
            nh_text_add(text, lowered && raised ? ")^" : lowered ? ")" : "^");
            add_run(text, above, column, end);
            nh_text_add(text, nh_is_ascii_letter(byte_at(middle, end)) ? "*" : "");
        } else {
            nh_refuse(parser, (nh_place){0, middle->place.line, (int)column + 1},
                      "Macaulay2's screen has exponents on a line of their own, and here they do "
                      "not line up; paste what toString prints");
        }
        column = end;
    }
}

typedef struct {
    screen_line *lines;
    slong count, capacity;
} screen;

static const screen_line *script_at(const screen *all, slong index)
{
    return index >= 0 && index < all->count && is_script(all->lines[index].text.data)
               ? &all->lines[index]
               : NULL;
}

static bool rule_at(const screen *all, slong index)
{
    return index >= 0 && index < all->count && is_rule(all->lines[index].text.data);
}

/* In a matrix a space ends an entry. A line is broken at a space if there is one near its end, and
 * otherwise at the last place that splits no word or number. */
static const char *joint(nh_parser *parser, const screen *all, const screen_line *line, slong rule)
{
    slong length = line->text.length;
    while (line->text.data[length - 1] == ' ')
        length--;
    const slong index = rule + 1 + (script_at(all, rule + 1) != NULL);
    const char *next = index < all->count ? all->lines[index].text.data : "";
    const char *dashes = all->lines[rule].text.data;
    next += strspn(next, " ");
    if (nh_is_one_of(line->text.data[length - 1], "^_+-*/(,.") || nh_is_one_of(*next, "^_+*/),."))
        return "";
    if (nh_is_one_of(*next, "-(") && next[1] != ' ' && !strchr(next, '*') &&
        !script_at(all, rule + 1) && length > strrchr(dashes, '-') - dashes)
        nh_refuse(parser, line->place,
                  "the next line may continue this entry or start a new one; "
                  "paste what toString prints");
    return " ";
}

/* The output that starts on line `index`, with its wrapped parts and further rows. */
static void add_output(nh_text *text, nh_parser *parser, const screen *all, slong index)
{
    slong width, unused;
    const slong margin = prompt_of(all->lines[index].text.data, &width) ? width + 1 : 0;
    for (const slong first = index; index < all->count; index++) {
        const screen_line *line = &all->lines[index];
        const bool blank = is_of(line->text.data, " ");
        const bool beside_rule = rule_at(all, index - 1) || rule_at(all, index + 1);
        if ((blank && !beside_rule) || (index > first && prompt_of(line->text.data, &unused)))
            break;
        if (blank || rule_at(all, index) || script_at(all, index))
            continue;
        fold(text, parser, script_at(all, index - 1), line, script_at(all, index + 1), margin);
        while (text->length > 0 && text->data[text->length - 1] == ' ')
            text->length--;
        slong next = index + 1;
        next += next < all->count && is_of(all->lines[next].text.data, " 0123456789,");
        nh_text_add(text, rule_at(all, next) ? joint(parser, all, line, next) : "\n");
    }
}

void nh_flatten_m2_screen(nh_text *text, nh_parser *parser)
{
    screen all = {0};
    slong output = -1, first = -1;
    if (parser->cursor.end > MOST_SCREEN_BYTES)
        nh_refuse(parser, nh_here(parser), "this screen is too long; paste what toString prints");
    while (nh_peek(parser, 0) != NH_END && nh_charge(parser, 2)) {
        slong width;
        NH_GROW(all.lines, all.capacity, all.count + 1);
        take_line(&all.lines[all.count], parser, MOST_SCREEN_BYTES);
        const char *line = all.lines[all.count].text.data;
        const int prompt = prompt_of(line, &width);
        output = prompt == 'o' ? all.count : output;
        if (first < 0 && !prompt && !is_of(line, " ") && !is_script(line))
            first = all.count;
        all.count++;
    }
    output = output < 0 ? first : output;
    for (slong i = 0; i < output; i++)
        nh_text_add(text, "\n");
    if (output >= 0)
        add_output(text, parser, &all, output);
    for (slong i = 0; i < all.count; i++)
        nh_text_clear(&all.lines[i].text);
    nh_free(all.lines);
}
