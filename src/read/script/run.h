/* Statements. No program is run: a script is evaluated as far as that can be done exactly, what
 * cannot is carried along as unknown, and at its end the system is chosen among its values. */
#ifndef NH_READ_SCRIPT_RUN_H
#define NH_READ_SCRIPT_RUN_H

#include "read/points/points.h"

#define NH_POINT_NAMES "p|P|pt|pts|point|points|Point|Points|sol|sols|solution|solutions|root|roots"

/* Each reads from the cursor to its end. */
void nh_read_script(nh_reader *reader); /* or a session, or what one printed */
void nh_run_script(nh_reader *reader);  /* statements alone */
/* In a `strict` section of the native file, = makes an equation. */
void nh_read_plain(nh_reader *reader, bool strict);
void nh_read_printed_ideal(nh_reader *reader);
/* Sets the reader's system, and adds the points that go with it. */
void nh_choose_system(nh_reader *reader);

void nh_begin_statement(nh_parser *parser);
/* The statements in a span, and the value of the last. */
nh_value nh_run_block(nh_parser *parser, nh_span block);

/* These return whether such a statement stood here. */
bool nh_try_control_statement(nh_parser *parser, nh_value *value);
bool nh_try_singular_statement(nh_parser *parser);

bool nh_at_assignment(nh_parser *parser);
nh_value nh_run_assignment(nh_parser *parser);
/* What a name of Singular's holds once it is given `value`, if it held `old`. */
nh_value nh_keep_type(nh_parser *parser, nh_value old, nh_value value);
/* Whether the name, less its index, is one of `stems`. */
bool nh_has_stem(const char *name, const char *stems);

/* If the text has prompts, goes on in a copy that has only what was typed, and returns true. */
bool nh_open_session(nh_reader *reader);
/* Deals with what the session printed before this line. */
void nh_take_outputs(nh_reader *reader, int line);

/* To the end of the statement or of the text. Returns true. */
bool nh_take_points(nh_reader *reader, bool to_the_end);
/* Julia's "4-element Vector{...}:", and if `named` MATLAB's "ans =", with the points below. */
bool nh_read_array_heading(nh_reader *reader, bool named);
/* A line of the heading under which HomotopyContinuation.jl prints a system. */
bool nh_read_system_heading(nh_reader *reader);
/* Sage's "of Multivariate Polynomial Ring in ...", if it stands here. */
void nh_read_printed_ring(nh_reader *reader);
/* Skips a label such as I[1]= or _[1,2]=. */
bool nh_accept_entry_label(nh_parser *parser);
/* What Singular prints for an ideal, or any list with commas, semicolons or line ends. */
nh_value nh_parse_printed_list(nh_parser *parser);
void nh_turn_to_m2_output(nh_reader *reader);

#endif
