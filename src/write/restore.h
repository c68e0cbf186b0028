/* A result of the main command, read back from the JSON that was written for it. */
#ifndef NH_WRITE_RESTORE_H
#define NH_WRITE_RESTORE_H

#include "write/result.h"

/* How each line begins. */
#define NH_JSON_OPENING "{\"index\":"

/* Takes `keys` over. Returns NULL, and why in *cause, if they are no such result. The file may have
 * been edited, so a key of another shape counts as absent. */
nh_result *nh_result_restore(const char **cause, nh_json *keys);

#endif
