/* The pieces of LaTeX that the statement and the table of points share. */
#ifndef NH_WRITE_LATEX_PAGE_H
#define NH_WRITE_LATEX_PAGE_H

#include "write/latex_math.h"
#include "write/result.h"

typedef struct {
    nh_latex latex;
    nh_text *text;
    const nh_result *result;
} nh_page;

nh_page nh_page_open(nh_text *text, const nh_result *result);
void nh_page_close(nh_page *p);

/* In math mode, with leave to break the line now and then. */
void nh_page_sequence(const nh_page *p, const nh_strings *list);
void nh_page_tuple(const nh_page *p, const char *before, const nh_strings *list, const char *after);

/* The rest are in text mode. */
void nh_page_formula(const nh_page *p, const char *before, const char *formula, const char *after);
/* "a, b and c". */
void nh_page_list(const nh_page *p, const char *before, const nh_strings *list, const char *after);
/* Ends a sentence with words of the report, less their place in a file and their advice on options.
 */
void nh_page_remark(const nh_page *p, const char *before, const char *words);
/* Leaves `words` empty. */
void nh_page_take_remark(const nh_page *p, const char *before, nh_text *words);
/* Says what the algebraic numbers are that have been named since the last call, if any. */
void nh_page_roots(const nh_page *p, const char *before, const char *after);
/* "Consider the equations ...", for the caller to finish. */
void nh_page_equations(const nh_page *p);

#define NH_LATEX_NOTICE "% From nh-mp. It needs \\usepackage{amsmath}.\n"

#endif
