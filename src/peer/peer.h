/* Standard bases from an installed Singular or Macaulay2. */
#ifndef NH_PEER_PEER_H
#define NH_PEER_PEER_H

#include "peer/dialect.h"

#define NH_PEER_SECONDS 300 /* where the options set no time limit */

/* Appends the peer's standard basis of `system`, which is over Q or a number field. The script
 * holds only numbers and names of our own. NH_EIO if the peer is missing or fails. */
nh_status nh_peer_basis(nh_system *basis, const nh_system *system, nh_dialect dialect);

#endif
