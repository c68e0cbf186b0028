/* Our own spelling of words and formulas, turned into LaTeX that needs only amsmath. No input,
 * whatever it holds, becomes a command. */
#ifndef NH_WRITE_LATEX_MATH_H
#define NH_WRITE_LATEX_MATH_H

#include "write/roots.h"

typedef struct {
    nh_text *text;
    const nh_strings *names; /* the variables */
    char **symbols;          /* how each is typeset; no two alike */
    bool dotted;             /* some symbol is a word, so products need a dot */
    nh_root_names *roots;    /* those that formulas have used */
} nh_latex;

void nh_latex_init(nh_latex *latex, nh_text *text, const nh_strings *names);
void nh_latex_clear(nh_latex *latex);
/* The first of the `letters` that is no variable, or else the last. */
char nh_latex_free_letter(const nh_latex *latex, const char *letters);

/* In text mode. */
void nh_latex_words(nh_text *text, const char *words);
/* In math mode: a number, a polynomial, a functional or a differential operator. */
void nh_latex_formula(const nh_latex *latex, const char *formula);
/* In text mode: what the next of `roots` that has not been stated is, as "$a$ is the ...". */
void nh_latex_state_root(const nh_latex *latex);

#endif
