/* The names of a problem: its variables, and what its text defines. */
#ifndef NH_READ_SCOPE_H
#define NH_READ_SCOPE_H

#include "read/read.h"

typedef enum {
    NH_SYMBOL_VARIABLE,
    NH_SYMBOL_VALUE,   /* a constant or a polynomial; `value` is NULL until it is given one */
    NH_SYMBOL_LIST,    /* an ideal, or another list of polynomials */
    NH_SYMBOL_OPAQUE,  /* the result of something that only the other program can compute */
    NH_SYMBOL_SPELLING /* stands for the variable `target`; NULL if two are spelled alike */
} nh_symbol_kind;

typedef struct nh_symbol {
    char *name;
    nh_symbol_kind kind;
    nh_expr *value; /* a variable has one node, which all its uses share */
    nh_expr_list items;
    struct nh_symbol *target;
    bool used;     /* by a later definition */
    bool declared; /* a variable that the text has declared, and not only --vars */
    bool ring;     /* opaque: a ring or a field */
    bool integer;  /* Singular's int */
} nh_symbol;

/* {0} is empty and closed. */
typedef struct {
    nh_symbol **slots;
    slong slot_count, symbol_count;
    nh_symbol **variables;
    slong nvars, variable_capacity;
    bool open; /* an unknown name is a new variable */
} nh_scope;

void nh_scope_clear(nh_scope *scope);
nh_symbol *nh_scope_find(const nh_scope *scope, const char *name);
/* The variable of this name; failing that, the one whose index is only spelled otherwise, as
 * x1, x_1, x[1], x(1) and x with a subscript 1 are. */
nh_symbol *nh_scope_find_variable(const nh_scope *scope, const char *name);
/* The symbol of this name, emptied, or a new one. It must not be a variable. */
nh_symbol *nh_scope_define(nh_scope *scope, const char *name, nh_symbol_kind kind);
/* Takes over `node`, and numbers it. The name must be new. */
nh_symbol *nh_scope_add_variable(nh_scope *scope, const char *name, nh_expr *node);
/* Gives a variable a new name, which must be free. The old one still finds it. */
void nh_scope_rename(nh_scope *scope, slong variable, const char *name);
/* Renumbers the variables in natural order: x2 before x10. */
void nh_scope_sort(nh_scope *scope);

/* Appends the name with its indices bare: "x1,2" for x_(1,2). */
void nh_add_bare_name(nh_text *text, const char *name);
/* Takes over the reference. */
void nh_expr_list_push(nh_expr_list *list, nh_expr *expr);
void nh_expr_list_extend(nh_expr_list *list, const nh_expr_list *more);

#endif
