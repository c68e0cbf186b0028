/* Without a declaration every name is taken for a variable. These are the names for which a reader
 * of the page would think otherwise. */
#include "read/reading.h"

#define DECLARE "declare the variables (--vars, or a 'variables:' line)"

typedef struct {
    int count, variables;
    char letters[NH_MAX_NAME_BYTES + 1]; /* the first byte of each piece */
    nh_text product;
} pieces;

static bool is_word_for_a_symbol(const char *name)
{
    char word[16];
    size_t length = 0;
    for (; nh_is_ascii_letter(name[length]) && length + 1 < sizeof word; length++)
        word[length] = (char)(name[length] | 0x20);
    word[length] = '\0';
    return nh_is_among(word, "alpha|beta|gamma|delta|eps|epsilon|zeta|eta|theta|iota|kappa|lam|"
                             "lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega|var");
}

/* A piece is a letter with its index: x, x1, x_1. */
static void split(pieces *found, const nh_scope *scope, const char *name)
{
    for (const char *at = name; *at;) {
        size_t length = 1;
        while ((at[length] & 0xC0) == 0x80)
            length++;
        char piece[NH_MAX_NAME_BYTES + 8];
        snprintf(piece, sizeof piece, "%.*s", (int)length, at);
        bool variable = nh_scope_find_variable(scope, piece) != NULL;
        while (at[length] && !nh_is_ascii_letter(at[length]) &&
               ((unsigned char)at[length] < 0xC3 || (unsigned char)at[length] == 0xE2))
            length++;
        if (at[length - 1] == '_') /* x_max */
            length = strlen(at);
        snprintf(piece, sizeof piece, "%.*s", (int)length, at);
        variable |= nh_scope_find_variable(scope, piece) != NULL;
        nh_text_printf(&found->product, "%s%s", found->count ? "*" : "", piece);
        found->variables += variable;
        found->letters[found->count++] = *at;
        at += length;
    }
}

static bool looks_like_product(const pieces *found)
{
    static const char *const alphabets[] = {"xyzwt", "XYZW", "abcd", "uvw", "\xCE\xCFxyz"};
    if (found->count < 2)
        return false;
    if (found->variables == found->count || (found->variables > 0 && found->count <= 3))
        return true;
    for (size_t i = 0; i < sizeof alphabets / sizeof *alphabets; i++)
        if (strspn(found->letters, alphabets[i]) == (size_t)found->count)
            return true;
    return false;
}

static void check_product(nh_parser *parser, const nh_symbol *symbol)
{
    pieces found = {0};
    split(&found, parser->scope, symbol->name);
    if (looks_like_product(&found) && !is_word_for_a_symbol(symbol->name))
        nh_refuse_at(
            parser, symbol->value,
            "'%s' may be one variable or the product %s; write the product with *, or " DECLARE,
            symbol->name, found.product.data);
    nh_text_clear(&found.product);
}

/* x2 beside x is a power in Singular and in text copied from a PDF, and x(2) is a product. */
static void check_index(nh_parser *parser, const nh_symbol *symbol)
{
    const char *name = symbol->name;
    const int stem = (int)strcspn(name, "0123456789(");
    char other[NH_MAX_NAME_BYTES + 8];
    snprintf(other, sizeof other, "%.*s", stem, name);
    if (name[stem] && nh_is_function(other))
        nh_refuse_at(parser, symbol->value,
                     "'%s' may be a variable or %s(%s); add the brackets, or " DECLARE, name, other,
                     name + stem);
    if (!name[stem] || !nh_scope_find(parser->scope, other))
        return;
    if (name[stem] == '(') {
        nh_refuse_at(parser, symbol->value,
                     "'%s' may be a variable or a product; write the product with *, or " DECLARE,
                     name);
        return;
    }
    snprintf(other, sizeof other, "%.*s1", stem, name);
    if (strcmp(name + stem, "0") != 0 && !nh_scope_find(parser->scope, other))
        nh_refuse_at(
            parser, symbol->value,
            "'%s' may be a variable or the power %.*s^%s; write the power with ^, or " DECLARE,
            name, stem, name, name + stem);
}

/* A title that was not marked as a comment would pass for a product of variables. */
static void check_prose(nh_parser *parser, const nh_symbol *symbol)
{
    size_t letters = 0;
    while (nh_is_ascii_letter(symbol->name[letters]))
        letters++;
    const bool used_once = symbol->value->references <= 2;
    if (letters >= 4 && used_once && !is_word_for_a_symbol(symbol->name))
        nh_refuse_at(
            parser, symbol->value,
            "'%s' may be a variable or a word of text; start a comment with #, or " DECLARE,
            symbol->name);
}

/* The number in x12, or -1 if the name is not a letter and digits. */
static slong index_of(const char *name)
{
    const size_t digits = strspn(name + 1, "0123456789");
    return nh_is_ascii_letter(name[0]) && digits > 0 && digits < 9 && !name[digits + 1]
               ? strtol(name + 1, NULL, 10)
               : -1;
}

/* x3+y5 is how Singular spells powers. Indices would start from 0 or 1, or have powers on them. */
static void check_short_form(nh_parser *parser, nh_symbol *const *variables, slong count)
{
    const nh_symbol *suspect = NULL;
    bool powers = false;
    for (slong i = 0; i < count; i++) {
        const slong index = index_of(variables[i]->name);
        if (index == 0 || index == 1 || (index > 1 && variables[i]->raised))
            return;
        powers |= variables[i]->raised;
    }
    for (slong i = count - 1; i >= 0; i--)
        if (index_of(variables[i]->name) > 1 && (!powers || variables[i]->name[0] >= 't'))
            suspect = variables[i];
    if (suspect)
        nh_refuse_at(parser, suspect->value,
                     "'%s' may be a variable or, as in Singular, the power %c^%s; write the power "
                     "with ^ or give --from singular, or " DECLARE,
                     suspect->name, suspect->name[0], suspect->name + 1);
}

/* Beside other capitals, E is one of a family of variables. */
static void check_euler(nh_parser *parser, nh_symbol *const *variables, slong count)
{
    const nh_symbol *letter = NULL;
    for (slong i = 0; i < count; i++)
        if (strcmp(variables[i]->name, "E") == 0)
            letter = variables[i];
        else if (variables[i]->name[0] >= 'A' && variables[i]->name[0] <= 'Z')
            return;
    if (letter)
        nh_refuse_at(parser, letter->value,
                     "'E' may be a variable or, as in Mathematica, Euler's number; write exp(1) or "
                     "give --from mathematica, or " DECLARE);
}

void nh_check_found_names(nh_reader *reader, nh_symbol *const *variables, slong count)
{
    nh_parser *parser = &reader->parser;
    const bool plain = nh_in(parser, NH_PLAIN);
    for (slong i = 0; i < count && nh_ok(parser); i++) {
        if (plain && !reader->from_options)
            check_prose(parser, variables[i]);
        check_product(parser, variables[i]);
        check_index(parser, variables[i]);
    }
    if (plain)
        check_short_form(parser, variables, count);
    if (nh_in(parser, NH_PLAIN | NH_PYTHON))
        check_euler(parser, variables, count);
}
