/* The names of a problem: its variables, and what its text defines. */
#ifndef NH_READ_EVALUATE_SCOPE_H
#define NH_READ_EVALUATE_SCOPE_H

#include "read/evaluate/value.h"

typedef enum {
    NH_SYMBOL_VARIABLE,
    NH_SYMBOL_VALUE,   /* a constant or a polynomial; `value` is NULL until it is given one */
    NH_SYMBOL_BOUND,   /* a script's name, which holds `held` */
    NH_SYMBOL_SPELLING /* stands for the variable `target`; NULL if two are spelled alike */
} nh_symbol_kind;

typedef struct nh_symbol {
    char *name;
    nh_symbol_kind kind;
    nh_expr *value; /* a variable has one node, which all its uses share */
    struct nh_symbol *target;
    nh_value held;
    slong step; /* of the script, which gave it that; from 1, or 0 */

    /* Of a variable. */
    nh_expr *setting; /* the value that --set gives it, or NULL */
    bool declared;    /* by the text, and not only by --vars */
    bool parameter;   /* declared as one, and so in need of a value */
    bool argument;    /* of a function that is an equation, so a variable even if it is absent */
    bool substituted; /* so a variable only if it is left in the system */
    bool raised;      /* it has been seen under an exponent */
    int homogeneous_group; /* from 1, or 0 */
} nh_symbol;

/* {0} is empty and closed. */
typedef struct nh_scope {
    nh_symbol **slots;
    slong slot_count, symbol_count;
    nh_symbol **variables;
    slong nvars, variable_capacity;
    slong forced;         /* so many of the first variables are those of --vars */
    nh_symbol **declared; /* in the text's own order */
    slong declared_count, declared_capacity;
    bool open; /* an unknown name is a new variable */
} nh_scope;

void nh_scope_clear(nh_scope *scope);
/* With the scopes that its objects have. */
void nh_store_clear(nh_store *store);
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
/* Puts variables in natural order: x2 before x10. */
void nh_sort_symbols(nh_symbol **variables, slong count);

nh_symbol *nh_new_variable(nh_parser *parser, const char *name, nh_place place);
/* Closes the scope. A script may declare a name `again`. NULL on failure. */
nh_symbol *nh_declare_variable(nh_parser *parser, const char *name, nh_place place, bool again);
/* Lets the variables be declared again, in another order. */
void nh_undeclare(nh_scope *scope);

static inline nh_value nh_variable_of(const nh_symbol *symbol)
{
    return (nh_value){.kind = NH_SCALAR, .expr = symbol->value};
}

static inline nh_symbol *nh_symbol_of(const nh_parser *parser, nh_value variable)
{
    return parser->scope->variables[variable.expr->variable];
}

/* Appends the name with its indices bare: "x1,2" for x_(1,2). */
void nh_add_bare_name(nh_text *text, const char *name);

#endif
