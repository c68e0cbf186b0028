/* The functions that the languages provide. Each is written once, under all of its names. A method
 * is a function whose first argument stands before the dot. */
#ifndef NH_READ_BUILTINS_BUILTINS_H
#define NH_READ_BUILTINS_BUILTINS_H

#include "read/evaluate/operations.h"

struct nh_call {
    nh_parser *parser;
    nh_value function;
    const char *name;
    nh_place place;
    const nh_value *arguments;
    slong count;
    nh_value options; /* rules whose keys are strings */
    bool method;
    bool symbolic; /* the function is a system: its own parameters are to be the variables */
};

typedef struct {
    const char *names; /* separated by | */
    nh_value (*apply)(nh_call *call);
    nh_syntax syntaxes;
    int least, most;    /* arguments; -1 for any number */
    bool takes_unknown; /* else an unknown argument gives an unknown at once */
} nh_builtin;

/* Each ends with a row of zeros. */
extern const nh_builtin nh_algebra_builtins[], nh_list_builtins[], nh_ring_builtins[],
    nh_question_builtins[];

const nh_builtin *nh_find_builtin(const nh_parser *parser, const char *name);
/* A function of this name, which need not be one that we know. */
nh_value nh_named_function(nh_parser *parser, const char *name);
/* A field of this name, or NH_NOTHING. */
nh_value nh_named_field(nh_parser *parser, const char *name, nh_place place);

/* Calls whatever it is. `arguments` is a collection, which may hold options. */
nh_value nh_call_function(nh_parser *parser, nh_value function, nh_value arguments, bool method,
                          nh_place place);
nh_value nh_apply_to(nh_parser *parser, nh_value function, nh_value argument, nh_place place);
/* The function's value at variables named as its parameters are. */
nh_value nh_apply_symbolically(nh_parser *parser, nh_value function, nh_place place);
/* The list of its values at each item. */
nh_value nh_map(nh_parser *parser, nh_value function, nh_value collection, nh_place place);
/* f(x, y) = ..., which is a polynomial too. */
nh_value nh_formula_function(nh_parser *parser, nh_value variables, nh_value formula);
/* Sends the ring's variables to the images. */
nh_value nh_ring_map(nh_parser *parser, nh_value ring, nh_value images, nh_place place);
/* `rules` are rules or equations, alone or in a collection. */
nh_value nh_apply_rules(nh_parser *parser, nh_value value, nh_value rules, nh_place place);

/* The result of a call that we cannot follow. */
nh_value nh_decline(const nh_call *call);
/* Whether an argument is a function of the script that may change what names hold. */
bool nh_may_assign(const nh_call *call);
nh_value nh_option(const nh_call *call, const char *names);
/* The arguments from `first` on, as one list. */
nh_value nh_arguments_from(const nh_call *call, slong first);
/* The variables that a string such as "x y" or "x0:3" names, appended as strings. */
void nh_split_names(nh_parser *parser, nh_value names, nh_value string);
/* NH_ARRAY in Mathematica, and otherwise NH_LIST. */
nh_value_kind nh_list_kind(const nh_parser *parser);

#endif
