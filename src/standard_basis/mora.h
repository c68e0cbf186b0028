/* Symbolic standard bases in the local ring at the origin, over F_p, Q and number fields. */
#ifndef NH_STANDARD_BASIS_MORA_H
#define NH_STANDARD_BASIS_MORA_H

#include "dual/outcome.h"
#include "standard_basis/completion.h"

/* A complete outcome is stopped by NH_STOP_BUCHBERGER. An inexact field gives NH_EINPUT. */
nh_method_function nh_mora;

/* The same in rounds, for a caller that shares its effort. It leaves out truncation, which the
 * staircase does better. */
typedef struct nh_mora_run nh_mora_run;

/* Borrows `outcome`, which is empty, and `system`, which is exact. */
nh_mora_run *nh_mora_start(nh_outcome *outcome, const nh_system *system, slong max_degree);
/* One round, which adds about a quarter to the work. The run is over once the outcome is complete.
 */
nh_status nh_mora_advance(nh_mora_run *run);
/* The rule that ended a run, as a positive number. */
int nh_mora_winner(const nh_mora_run *run);
nh_rule nh_mora_rule(int winner);
/* Gives most of a new run's effort to the rule that won over another field; 0 changes nothing. */
void nh_mora_favour(nh_mora_run *run, int winner);
void nh_mora_free(nh_mora_run *run);

/* nh_mora() with no degree limit, which on NH_OK appends to `basis`, in the system's ring, a
 * minimal standard basis of the local ideal: monic, lead term first, element k leading with corner
 * k. Constant terms count, so the unit ideal has the basis {1}.
 * If the point is not isolated the outcome may hold all its corners already. The run then stops as
 * soon as it has them, and gives NH_RETRY if it ends with others. */
nh_status nh_standard_basis(nh_system *basis, nh_outcome *outcome, const nh_system *system);

/* A weak normal form of f by a standard basis: u*f less an element of the ideal, for a unit u. It
 * is zero exactly when f lies in the local ideal; otherwise no corner divides its first term,
 * which leads. NH_ELIMIT once each strategy has done `budget` operations, which may be HUGE_VAL. */
nh_status nh_weak_normal_form(nh_poly *remainder, const nh_system *basis, const nh_poly *f,
                              double budget);

#endif
