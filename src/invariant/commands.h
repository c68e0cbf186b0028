/* The commands that find something at a located point. */
#ifndef NH_INVARIANT_COMMANDS_H
#define NH_INVARIANT_COMMANDS_H

#include "invariant/findings.h"
#include "point/locate.h"

/* Each fills findings that hold nothing. After NH_ELIMIT, NH_ECANCELLED and NH_UNDECIDED they hold
 * what is known, and the env's message is the reason. */
typedef nh_status nh_germ_command(nh_findings *findings, nh_env *env, const nh_germ *germ);

/* The main command: the corners, and the invariants that follow from them. */
nh_status nh_find_structure(nh_findings *findings, nh_env *env, const nh_location *location);
nh_germ_command nh_find_dual;       /* the germ's one extra, if any, is the g of I : g */
nh_germ_command nh_find_membership; /* the germ's one extra is the polynomial */
nh_germ_command nh_find_embedded;
nh_germ_command nh_find_component;
nh_germ_command nh_find_algebra; /* the local algebra of an isolated point */
nh_germ_command nh_find_cone;    /* the equations of the tangent cone */
nh_germ_command nh_find_milnor;  /* on the Jacobian ideal; the one extra is the polynomial */
nh_germ_command nh_find_milnor_of_equations; /* of several, or of one that is smooth */
nh_germ_command nh_find_comparison;          /* the germ's extras are the pasted basis, if any */

#endif
