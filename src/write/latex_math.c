#include "write/latex_math.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS_A_LINE 40 /* a longer number may be broken */

/* The Greek letters that do not look like Latin ones. */
static const char *const greek[][2] = {
    {"α", "alpha"},    {"β", "beta"},   {"γ", "gamma"},   {"δ", "delta"},  {"ε", "varepsilon"},
    {"ϵ", "epsilon"},  {"ζ", "zeta"},   {"η", "eta"},     {"θ", "theta"},  {"ϑ", "vartheta"},
    {"ι", "iota"},     {"κ", "kappa"},  {"λ", "lambda"},  {"μ", "mu"},     {"ν", "nu"},
    {"ξ", "xi"},       {"π", "pi"},     {"ρ", "rho"},     {"ϱ", "varrho"}, {"σ", "sigma"},
    {"ς", "varsigma"}, {"τ", "tau"},    {"υ", "upsilon"}, {"φ", "varphi"}, {"ϕ", "phi"},
    {"χ", "chi"},      {"ψ", "psi"},    {"ω", "omega"},   {"Γ", "Gamma"},  {"Δ", "Delta"},
    {"Θ", "Theta"},    {"Λ", "Lambda"}, {"Ξ", "Xi"},      {"Π", "Pi"},     {"Σ", "Sigma"},
    {"Υ", "Upsilon"},  {"Φ", "Phi"},    {"Ψ", "Psi"},     {"Ω", "Omega"},  {"ℓ", "ell"}};

/* The command for the `length` bytes at `word`: a Greek letter or its name. Otherwise NULL. */
static const char *greek_command(const char *word, size_t length)
{
    for (size_t i = 0; i < sizeof greek / sizeof *greek; i++)
        for (int spelling = 0; spelling < 2; spelling++)
            if (strncmp(greek[i][spelling], word, length) == 0 && !greek[i][spelling][length])
                return greek[i][1];
    return NULL;
}

/* Writes one character in text mode, and returns its length. */
static int add_character(nh_text *text, const char *at)
{
    const int length = nh_utf8_length(at);
    const char *command = length > 1 ? greek_command(at, (size_t)length) : NULL;
    unsigned code = (unsigned char)*at & (length > 1 ? 0xffU >> (length + 1) : 0xffU);
    for (int i = 1; i < length; i++)
        code = code << 6 | ((unsigned char)at[i] & 0x3fU);
    if (command)
        nh_text_printf(text, "$\\%s$", command);
    else if (code < ' ' || code > '~')
        nh_text_printf(text, "{[U+%04X]}", code);
    else if (strchr("#%&_", *at))
        nh_text_printf(text, "\\%c", *at);
    else if (strchr("${}", *at))
        nh_text_printf(text, "$\\%c$", *at);
    else if (strchr("<>|", *at))
        nh_text_printf(text, "$%c$", *at);
    else if (strchr("^~", *at))
        nh_text_printf(text, "\\%c{}", *at);
    else if (*at == '\\')
        nh_text_add(text, "$\\backslash$");
    else if (*at == '-' && at[1] == '-')
        nh_text_add(text, "-{}");
    else
        nh_text_add_bytes(text, at, 1);
    return FLINT_MAX(length, 1);
}

void nh_latex_words(nh_text *text, const char *words)
{
    while (*words)
        words += add_character(text, words);
}

static void add_verbatim(nh_text *text, const char *name)
{
    nh_text_add(text, "\\text{\\textup{");
    nh_latex_words(text, name);
    nh_text_add(text, "}}");
}

/* x2, x_2, x[2] and x(2) become x with a subscript. Other shapes are kept as they are written. */
static void add_symbol(nh_text *text, const char *name)
{
    const size_t latin = strspn(name, LETTERS);
    const size_t stem = latin > 0 ? latin : (size_t)nh_utf8_length(name);
    const char *command = *name ? greek_command(name, stem) : NULL;
    if (!command && latin == 0) {
        add_verbatim(text, name);
        return;
    }
    const char *index = name + stem + (name[stem] == '_');
    const bool bracket = *index == '[' || *index == '(';
    const size_t length = strspn(index + bracket, DIGITS LETTERS ",");
    const char *end = index + bracket + length;
    const bool closed = !bracket || *end == ']' || *end == ')';
    const char *primes = closed ? end + bracket : end;
    if (!closed || primes[strspn(primes, "'")] || (length == 0 && primes > name + stem)) {
        add_verbatim(text, name);
        return;
    }
    nh_text_add(text, *primes ? "{" : "");
    if (command)
        nh_text_printf(text, length ? "\\%s" : "{\\%s}", command);
    else
        nh_text_printf(text, stem > 1 ? "\\mathit{%.*s}" : "%.*s", (int)stem, name);
    if (length > 0)
        nh_text_printf(text, "_{%.*s}", (int)length, index + bracket);
    nh_text_printf(text, "%s%s", primes, *primes ? "}" : "");
}

static void spell_all(nh_latex *latex, void (*spell)(nh_text *, const char *))
{
    for (slong i = 0; i < latex->names->count; i++) {
        nh_text symbol = {0};
        spell(&symbol, latex->names->items[i]);
        nh_free(latex->symbols[i]);
        latex->symbols[i] = nh_text_take(&symbol);
    }
}

void nh_latex_init(nh_latex *latex, nh_text *text, const nh_strings *names)
{
    *latex = (nh_latex){.text = text, .names = names, .roots = NH_NEW(nh_root_names, 1)};
    *latex->roots = nh_root_names_new(names, true);
    latex->symbols = NH_NEW(char *, latex->names->count);
    spell_all(latex, add_symbol);
    bool alike = false;
    for (slong i = 0; i < latex->names->count; i++)
        for (slong j = 0; j < i; j++)
            alike |= strcmp(latex->symbols[i], latex->symbols[j]) == 0;
    if (alike)
        spell_all(latex, add_verbatim);
    for (slong i = 0; i < latex->names->count; i++)
        latex->dotted |=
            strstr(latex->symbols[i], "\\text") || strstr(latex->symbols[i], "\\mathit");
}

void nh_latex_clear(nh_latex *latex)
{
    for (slong i = 0; i < latex->names->count; i++)
        nh_free(latex->symbols[i]);
    nh_free(latex->symbols);
    nh_root_names_clear(latex->roots);
    nh_free(latex->roots);
}

static bool continues_word(char c)
{
    return c && (strchr(LETTERS DIGITS "_'", c) || (unsigned char)c >= 0x80);
}

/* The variable with the longest name that is the whole word at `at`, or -1. */
static slong variable_at(const nh_latex *latex, const char *at, size_t *length)
{
    slong found = -1;
    *length = 0;
    for (slong i = 0; i < latex->names->count; i++) {
        const char *name = latex->names->items[i];
        const size_t size = *name == *at ? strlen(name) : 0;
        if (size > *length && strncmp(name, at, size) == 0 && !continues_word(at[size])) {
            found = i;
            *length = size;
        }
    }
    return found;
}

char nh_latex_free_letter(const nh_latex *latex, const char *letters)
{
    size_t length;
    while (letters[1] && variable_at(latex, (char[]){*letters, '\0'}, &length) >= 0)
        letters++;
    return *letters;
}

static void add_digits(nh_text *text, const char *digits, size_t count)
{
    for (size_t done = 0; done < count; done += 10) {
        if (done > 0 && count > DIGITS_A_LINE)
            nh_text_add(text, done % 30 ? "\\allowbreak " : "\\allowbreak\n");
        nh_text_add_bytes(text, digits + done, (slong)FLINT_MIN(count - done, 10));
    }
}

static const char *add_number(nh_text *text, const char *at)
{
    const size_t length = strspn(at, DIGITS ".");
    const char *end = at + length;
    const size_t below = *end == '/' ? strspn(end + 1, DIGITS) : 0;
    if (below > 0 && end[below + 1] != '^' && end[below + 1] != '.' &&
        FLINT_MAX(length, below) <= DIGITS_A_LINE) {
        nh_text_printf(text, "\\tfrac{%.*s}{%.*s}", (int)length, at, (int)below, end + 1);
        return end + 1 + below;
    }
    add_digits(text, at, length - (length > 1 && end[-1] == '.'));
    if (*end == 'p' && strspn(end + 1, DIGITS) > 0) /* a float's bits */
        end += 1 + strspn(end + 1, DIGITS);
    const char *exponent = *end == 'e' ? end + 1 + (end[1] == '-' || end[1] == '+') : "";
    const size_t digits = strspn(exponent, DIGITS);
    if (digits == 0)
        return end;
    const long power = strtol(end + 1, NULL, 10);
    if (power != 0)
        nh_text_printf(text, " \\cdot 10^{%ld}", power);
    return exponent + digits;
}

static const char *add_until_closed(const nh_latex *latex, const char *at, int depth);

static const char *add_word(const nh_latex *latex, const char *at, int depth)
{
    const size_t length = strspn(at, LETTERS);
    if (strncmp(at, "sqrt(", 5) == 0) {
        nh_text_add(latex->text, "\\sqrt{");
        at = add_until_closed(latex, at + 5, depth + 1);
        nh_text_add(latex->text, "}");
        return at + (*at == ')');
    }
    const char *stem = latex->roots->stem;
    if (stem && length == strlen(stem) && strncmp(at, stem, length) == 0) {
        const size_t digits = strspn(at + length, DIGITS);
        nh_text_printf(latex->text, digits ? "\\%s_{%.*s}" : "{\\%s}", stem, (int)digits,
                       at + length);
        return at + length + digits;
    }
    if (length == 1 && *at == 'I')
        nh_text_add(latex->text,
                    nh_latex_free_letter(latex, "ij") == 'i' ? "\\mathrm{i}" : "\\sqrt{-1}");
    else if (length == 2 && strncmp(at, "pi", 2) == 0)
        nh_text_add(latex->text, "{\\pi}");
    else
        nh_text_printf(latex->text, length > 1 ? "\\operatorname{%.*s}" : "%.*s", (int)length, at);
    return at + length;
}

static const char *add_power(const nh_latex *latex, const char *at, int depth)
{
    const size_t length = (*at == '-') + strspn(at + (*at == '-'), DIGITS);
    nh_text_add(latex->text, "^{");
    const size_t fraction = *at == '(' ? strspn(at + 1, DIGITS "/-") : 0;
    if (fraction > 0 && at[fraction + 1] == ')') {
        nh_text_add_bytes(latex->text, at + 1, (slong)fraction);
        at += fraction + 2;
    } else if (*at == '(') {
        at = add_until_closed(latex, at + 1, depth + 1);
        at += *at == ')';
    } else {
        nh_text_add_bytes(latex->text, at, (slong)length);
        at += length;
    }
    nh_text_add(latex->text, *at == '^' || *at == '\'' ? "}{}" : "}");
    return at;
}

static const char *add_token(const nh_latex *latex, const char *at, int depth)
{
    nh_text *text = latex->text;
    size_t length;
    slong variable = variable_at(latex, at, &length);
    if (variable >= 0) {
        nh_text_add(text, latex->symbols[variable]);
        return at + length;
    }
    variable = *at == 'd' ? variable_at(latex, at + 1, &length) : -1;
    if (variable >= 0) {
        nh_text_printf(text, "\\partial_{%s}", latex->symbols[variable]);
        return at + 1 + length;
    }
    if (strchr(DIGITS ".", *at))
        return add_number(text, at);
    if (strchr(LETTERS, *at))
        return add_word(latex, at, depth);
    if (*at == '^')
        return add_power(latex, at + 1, depth);
    if (*at == '*') {
        nh_text_add(text,
                    latex->dotted || (at[1] && strchr(DIGITS ".-", at[1])) ? " \\cdot " : " ");
    } else if (strchr(" +-/,=()[]'", *at)) {
        nh_text_add_bytes(text, at, 1);
    } else {
        nh_text_add(text, "\\text{");
        length = (size_t)add_character(text, at);
        nh_text_add(text, "}");
        return at + length;
    }
    return at + 1;
}

/* Stops at the end, or at a bracket that was not opened here. */
static const char *add_until_closed(const nh_latex *latex, const char *at, int depth)
{
    const int deepest = 100; /* TeX takes 255 groups within one another */
    slong divided = -1; /* the brackets around the outermost slash of a term that has not ended */
    for (slong open = 0; *at && (open > 0 || depth == 0 || *at != ')');) {
        open += (*at == '(') - (*at == ')');
        if (open < divided || (open == divided && *at == ' '))
            divided = -1;
        if (*at == '/' && divided < 0)
            divided = open;
        if (*at == '*' && divided >= 0) { /* a/2 y would be read as a/(2y) */
            nh_text_add(latex->text, " \\cdot ");
            at++;
        } else if (depth > deepest && (*at == '^' || *at == 's')) {
            nh_text_add(latex->text, *at++ == 's' ? "s" : "\\uparrow ");
        } else {
            at = add_token(latex, at, depth);
        }
    }
    return at;
}

void nh_latex_formula(const nh_latex *latex, const char *formula)
{
    nh_text named = {0};
    nh_add_with_root_names(&named, latex->roots, formula);
    add_until_closed(latex, nh_text_string(&named), 0);
    nh_text_clear(&named);
}

void nh_latex_state_root(const nh_latex *latex)
{
    const slong k = latex->roots->stated++;
    nh_text symbol = {0}, parts = {0};
    add_symbol(&symbol, latex->roots->names.items[k]);
    nh_text_add(&parts, strchr(latex->roots->spellings.items[k], '(') + 1);
    parts.data[parts.length - 1] = '\0';
    char *comma = strrchr(parts.data, ',');
    *comma = '\0';
    const nh_latex inside = {latex->text, &(nh_strings){(char *[]){(char[]){"t"}}, 1, 0},
                             &symbol.data, false, latex->roots};
    nh_text_printf(latex->text, "$%s$ is the solution of $", symbol.data);
    add_until_closed(&inside, parts.data, 0);
    nh_text_add(latex->text, " = 0$\nnearest to $");
    add_until_closed(latex, comma + 1 + (comma[1] == ' '), 0);
    nh_text_add(latex->text, "$");
    nh_text_clear(&symbol);
    nh_text_clear(&parts);
}
