/* What the several layouts of points share. */
#ifndef NH_READ_POINTS_POINTS_H
#define NH_READ_POINTS_POINTS_H

#include "read/reading.h"

typedef struct nh_point_scan nh_point_scan;

typedef struct {
    /* Reads one point, or fails at it. False if there are no more. */
    bool (*read)(nh_point_scan *scan);
    /* Moves past the point that began at scan->start and could not be read. */
    void (*skip)(nh_point_scan *scan);
} nh_layout;

/* What a column of a table holds. */
typedef struct {
    slong variable; /* -1 for a column that is passed over */
    enum { NH_PART_WHOLE, NH_PART_REAL, NH_PART_IMAGINARY } part;
} nh_column;

/* The state of reading one run of points. */
struct nh_point_scan {
    nh_parser parser;
    const nh_problem *problem;
    const nh_layout *layout;
    slong *order, order_count; /* the variable of each coordinate that comes without a name */
    slong announced, seen;
    bool abandoned; /* nothing more can be made of this run */
    bool unparted;  /* Bertini's list has no blank lines to go by */

    /* The point at hand. */
    bool named;
    bool by_rules; /* as in {x: 1}, which leaves out what is free */
    bool *free;    /* by variable */
    nh_place start;
    nh_expr **coordinates;
    slong count;
    double error_hint;

    /* Printed lists. */
    slong depth;      /* brackets that are open around the points */
    nh_place outer;   /* the first of them */
    nh_place *blocks; /* MATLAB's 'Columns 1 through 4': the next row of each block */
    slong block_count, block_capacity;
    int row_line;     /* of the last row without brackets */
    bool in_matrix;   /* between the rows of [1 2; 3 4] */
    bool constructed; /* the outermost bracket is that of array( or the like */
    bool lists_roots; /* of one variable, so each entry is a point */
    bool continuable; /* a comma at the end of a line continues the point */

    /* Tables. */
    int delimiter;
    nh_column *columns;
    slong column_count, column_capacity;
    nh_text header;
};

extern const nh_layout nh_printed_layout, nh_phc_layout, nh_main_data_layout;

/* Each sets the layout and passes its heading, if the text here is of that kind. */
bool nh_start_bertini_list(nh_point_scan *scan);
bool nh_start_msolve_boxes(nh_point_scan *scan);
bool nh_start_table(nh_point_scan *scan);
bool nh_start_singular_list(nh_point_scan *scan);

/* Both take over `value`, which may be NULL after a failure. */
void nh_push_coordinate(nh_point_scan *scan, nh_expr *value, nh_place place);
void nh_set_coordinate(nh_point_scan *scan, slong variable, nh_expr *value, nh_place place);
/* The variable named in parser.name, or a failure. */
slong nh_point_variable(nh_point_scan *scan, nh_place place);
/* A real and an imaginary part, with a space between them. */
nh_expr *nh_parse_real_pair(nh_parser *parser);
/* A coordinate in a row or a cell. */
nh_expr *nh_parse_cell(nh_point_scan *scan);
/* Takes the solver's error figure here, if it is a number. */
void nh_read_error_hint(nh_point_scan *scan);
void nh_skip_point_line(nh_point_scan *scan);

typedef enum { NH_SIGN_NONE, NH_SIGN_EQUALS, NH_SIGN_RULE } nh_key_sign;

/* Takes x =, x ->, 'x': and the like, leaving the name in parser->name. */
nh_key_sign nh_accept_key(nh_parser *parser);
/* Passes ComplexF64, array, point and the like before a bracket. */
void nh_skip_constructors(nh_parser *parser);
/* Whether a list opens here, and not a number in brackets. */
bool nh_at_point_list(nh_parser *parser);
/* Takes sage:, In[1]:=, o1 = and the like. */
bool nh_accept_prompt(nh_parser *parser);
/* Whether a list of points, and not of polynomials, starts here in a script. */
bool nh_at_points(nh_parser *parser);
/* Julia's "4-element Vector{...}:". */
bool nh_at_array_heading(nh_parser *parser);

#endif
