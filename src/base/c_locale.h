/* The C library spells numbers by the calling program's locale, which may have a decimal comma. */
#ifndef NH_BASE_C_LOCALE_H
#define NH_BASE_C_LOCALE_H

#include <locale.h>

/* Puts this thread in the C locale. Returns what to give uselocale() afterwards. */
locale_t nh_use_c_locale(void);

#endif
