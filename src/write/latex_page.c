#include "write/latex_page.h"

#define SOURCE_WIDTH 72
/* A display breaks neither within a line nor between pages, so more than this is set as text. */
#define LONGEST_DISPLAYED 64
#define MOST_DISPLAYED 12

nh_page nh_page_open(nh_text *text, const nh_result *result)
{
    nh_page p = {.text = text, .result = result};
    nh_latex_init(&p.latex, text,
                  result->printed.variables.items ? &result->printed.variables
                                                  : &result->variables);
    return p;
}

void nh_page_close(nh_page *p)
{
    nh_latex_clear(&p->latex);
}

void nh_page_formula(const nh_page *p, const char *before, const char *formula, const char *after)
{
    /* TeX would break a monomial at its dots. */
    const bool whole = p->latex.dotted && strchr(formula, '*') && !strchr(formula, ' ');
    nh_text_printf(p->text, whole ? "%s${" : "%s$", before);
    nh_latex_formula(&p->latex, formula);
    nh_text_printf(p->text, whole ? "}$%s" : "$%s", after);
}

/* Adds a space, or starts a new line of the source if this one is long. */
static void add_space(const nh_page *p, const char *before)
{
    nh_text_add(p->text, before);
    const char *line = strrchr(p->text->data + FLINT_MAX(p->text->length - SOURCE_WIDTH, 0), '\n');
    nh_text_add(p->text, line ? " " : "\n");
}

void nh_page_sequence(const nh_page *p, const nh_strings *list)
{
    for (slong i = 0; i < list->count; i++) {
        if (i > 0)
            add_space(p, i % 6 == 0 || strlen(list->items[i]) > 6 ? ",\\allowbreak" : ",");
        nh_latex_formula(&p->latex, list->items[i]);
    }
}

void nh_page_tuple(const nh_page *p, const char *before, const nh_strings *list, const char *after)
{
    nh_text_printf(p->text, list->count == 1 ? "%s" : "%s(", before);
    nh_page_sequence(p, list);
    nh_text_printf(p->text, list->count == 1 ? "%s" : ")%s", after);
}

void nh_page_list(const nh_page *p, const char *before, const nh_strings *list, const char *after)
{
    nh_text_add(p->text, before);
    for (slong i = 0; i < list->count; i++) {
        if (i > 0)
            add_space(p, i + 1 < list->count ? "," : " and");
        nh_page_formula(p, "", list->items[i], "");
    }
    nh_text_printf(p->text, "%s%s", list->count ? "" : "$\\emptyset$", after);
}

void nh_page_remark(const nh_page *p, const char *before, const char *words)
{
    for (const char *colon = strchr(words, ':'); colon; colon = strchr(colon + 1, ':')) {
        const size_t digits = strspn(colon + 1, "0123456789");
        if (digits > 0 && strncmp(colon + 1 + digits, ": ", 2) == 0)
            words = colon + digits + 3;
    }
    const char *advice = strstr(words, " (--");
    nh_text kept = {0};
    nh_text_add_bytes(&kept, words, advice ? advice - words : (slong)strlen(words));
    nh_text_add(p->text, before);
    nh_latex_words(p->text, nh_text_string(&kept));
    nh_text_add(p->text, ".\n");
    nh_text_clear(&kept);
}

void nh_page_take_remark(const nh_page *p, const char *before, nh_text *words)
{
    nh_page_remark(p, before, nh_text_string(words));
    nh_text_clear(words);
}

void nh_page_roots(const nh_page *p, const char *before, const char *after)
{
    const nh_root_names *roots = p->latex.roots;
    while (roots->stated < roots->names.count) {
        nh_text_add(p->text, before);
        nh_latex_state_root(&p->latex);
        nh_text_add(p->text, roots->stated < roots->names.count ? "" : after);
        before = ",\nand ";
    }
}

void nh_page_equations(const nh_page *p)
{
    const nh_result *result = p->result;
    const nh_strings *list =
        result->statement ? &result->statement->equations : &result->printed.equations;
    bool display = list->count <= MOST_DISPLAYED;
    for (slong i = 0; i < list->count && display; i++) {
        nh_text named = {0};
        nh_add_with_root_names(&named, p->latex.roots, list->items[i]);
        display = named.length <= LONGEST_DISPLAYED;
        nh_text_clear(&named);
    }
    if (list->count == 0) {
        nh_text_printf(p->text, "Consider the %s\n",
                       list->items ? "zero ideal" : "given equations");
        return;
    }
    const char *environment = display ? "align*" : "flushleft";
    nh_text_printf(p->text, "Consider the equation%s\n\\begin{%s}\n", list->count > 1 ? "s" : "",
                   environment);
    for (slong i = 0; i < list->count; i++) {
        nh_text_add(p->text, display ? "  " : "  $");
        nh_latex_formula(&p->latex, list->items[i]);
        nh_text_add(p->text, display ? " &= 0" : " = 0$");
        nh_text_add(p->text, i + 1 == list->count ? "\n" : display ? ", \\\\\n" : ", \\\\[1ex]\n");
    }
    nh_text_printf(p->text, "\\end{%s}\n", environment);
}
