/* What the readers refuse to go past. doc/limits.md states these. */
#ifndef NH_READ_LIMITS_H
#define NH_READ_LIMITS_H

#include "expr/limits.h"

#define NH_MAX_FILE_BYTES 2000000000 /* so that lines and columns fit an int */
#define NH_MAX_BRACKETS 1000
#define NH_MAX_NODES 4000000    /* numbers and operations, in a system or in one point */
#define NH_MAX_EFFORT 100000000 /* other steps of evaluating a script */
#define NH_MAX_LITERAL_DIGITS 2000000
#define NH_MAX_DECIMAL_EXPONENT 100000
#define NH_MAX_NAME_BYTES 200
#define NH_MAX_READ_VARIABLES 1000

#define NH_PHC_INTEGER_DIGITS 18 /* that phc itself reads */

#endif
