/* The state of a script as it is evaluated: what its names hold, and the steps that it has taken,
 * among which the system is chosen at its end. */
#ifndef NH_READ_EVALUATE_SCRIPT_H
#define NH_READ_EVALUATE_SCRIPT_H

#include "base/pointer_map.h"
#include "read/evaluate/scope.h"

/* A value that was given a name, shown, or asked about. */
typedef struct {
    const char *name; /* or NULL */
    nh_span span;
    nh_value value;
    nh_object *ring;            /* the current one */
    slong first_read, end_read; /* its stretch of the script's `reads` */
    bool asked;                 /* the script wants its dimension, its solutions or the like */
    bool overwritten;
    bool counter;   /* of a loop */
    bool listed;    /* outside a script, where whatever stands alone is an equation */
    bool declares;  /* a variable */
    bool relied_on; /* by a definition that is evaluated anew at each use */
    nh_span points; /* its text, if that may be points; else without a source */
} nh_script_step;

/* A variable that a substitution took out of the value of a step. */
typedef struct {
    slong variable, step;
} nh_removal;

/* What a session printed. */
typedef struct {
    nh_span span;
    slong number; /* of the prompt before it, or -1 */
} nh_output;

typedef struct nh_script {
    struct nh_reader *reader;
    nh_store store;
    bool pasted; /* a list for a problem whose variables are settled */

    nh_scope globals;
    nh_scope given;  /* the constants in the comments of a script that we wrote */
    nh_object *call; /* the innermost, which holds local names */
    nh_object *ring; /* the current one */
    nh_value late;   /* variables that were given a value after they were used */
    nh_value rings;  /* each has nodes of its own for its variables */
    nh_pointer_map ring_of;
    nh_value ring_names; /* from Sage's R.<x,y> =, for the ring that is made next */

    nh_script_step *steps;
    slong step_count, step_capacity;
    slong *reads, read_count, read_capacity; /* the steps whose values were used */
    slong first_read;                        /* by the statement at hand */
    nh_place statement;
    nh_removal *removals;
    slong removal_count, removal_capacity;

    nh_value doubt; /* if not NH_NOTHING, why it is unknown whether this statement is carried out */
    bool returning, stopped;
    bool after_assignment; /* which its line ended */
    nh_value returned, last;
    nh_value point;   /* as it was passed to dualInfo */
    slong last_index; /* what `end` stands for */
    bool declaring;   /* the statement has declared a variable */
    bool has_system;  /* a list of polynomials has been seen */
    bool has_unit;    /* the imaginary one has been used */

    nh_output *outputs;
    slong output_count, output_capacity, next_output;
} nh_script;

void nh_script_clear(nh_script *script);

/* NULL if the script has not given this name a value. */
nh_symbol *nh_find_binding(const nh_parser *parser, const char *name);
/* The statement uses this step, if it is not -1. */
void nh_note_read(nh_parser *parser, slong step);
/* Gives a name a value, with no step. NH_NOTHING takes the value away. `declares` makes it local
 * in the languages whose functions otherwise assign outer names. */
nh_symbol *nh_bind(nh_parser *parser, const char *name, nh_value value, bool declares);
void nh_forget_names(nh_parser *parser);
/* The same as a step. Returns the step, which lasts until the next, or NULL inside a call. */
nh_script_step *nh_assign(nh_parser *parser, const char *name, nh_value value, bool declares);
nh_script_step *nh_add_step(nh_parser *parser, nh_value value);
/* The script shows this value. */
void nh_display(nh_parser *parser, nh_value value);
/* Gives a list the items of `contents`, under all the names that it has. */
void nh_change_in_place(nh_parser *parser, nh_value list, nh_value contents);

/* Opens a call, whose outer names are those of `outer`. Returns what to put back in script->call.
 */
nh_object *nh_open_call(nh_parser *parser, nh_object *outer);

/* The variable of this name, declared if it was not. */
nh_value nh_declare_symbol(nh_parser *parser, const char *name, nh_place place);

#endif
