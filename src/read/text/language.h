/* The notations that are read, and what is known of each language that people write scripts in. */
#ifndef NH_READ_TEXT_LANGUAGE_H
#define NH_READ_TEXT_LANGUAGE_H

#include "base/text.h"

/* One of these bits, or a set of them. */
typedef int nh_syntax;

enum {
    NH_PLAIN = 1 << 0, /* the native file, and text that shows no sign of a language */
    NH_PHC = 1 << 1,
    NH_BERTINI = 1 << 2,
    NH_MSOLVE = 1 << 3,
    NH_M2_SHORT = 1 << 4, /* inside ideal"x2y" and printed matrices */
    NH_LATEX = 1 << 5,
    NH_SINGULAR = 1 << 6,
    NH_M2 = 1 << 7,
    NH_JULIA = 1 << 8,
    NH_PYTHON = 1 << 9,
    NH_SAGE = 1 << 10,
    NH_MATLAB = 1 << 11,
    NH_MAPLE = 1 << 12,
    NH_MATHEMATICA = 1 << 13,

    NH_PYTHONS = NH_PYTHON | NH_SAGE,
    /* A name with no value is a variable, and one that gets a value later has it everywhere. */
    NH_SYMBOLIC = NH_MAPLE | NH_MATHEMATICA,
    /* Two names may hold one list, so that a change shows through both. */
    NH_SHARED_LISTS = NH_PYTHONS | NH_JULIA,
    /* These may stand in a native file, and their numbers and constants are spelled as there. */
    NH_GENERAL = NH_PLAIN | NH_SHARED_LISTS | NH_MATLAB | NH_SYMBOLIC,
    NH_SCRIPTS = NH_SINGULAR | NH_M2 | NH_SHARED_LISTS | NH_MATLAB | NH_SYMBOLIC,
    NH_ANY = NH_SCRIPTS | NH_PLAIN
};

/* Lists are separated by |. */
typedef struct {
    nh_syntax syntax;
    int first_index; /* of a list; -1 if it is not known */
    const char *names, *extensions;
    const char *comment;             /* starts one that ends with its line */
    const char *opener, *closer;     /* of a comment that may span lines */
    const char *prompts, *continued; /* in a session; # stands for a number */
    const char *export;              /* how to have the system written out */
} nh_language;

const nh_language *nh_language_of(nh_syntax syntax);
/* By what --from takes, in any letter case; or NULL. */
const nh_language *nh_language_named(const char *name);
/* By the end of a file's name; or 0. */
nh_syntax nh_syntax_of_extension(const char *path);

/* Whether `name` is one of `names`, which are separated by |. Letter case counts. */
bool nh_is_among(const char *name, const char *names);

#endif
