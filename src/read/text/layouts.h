/* Texts whose layout has a meaning. Each is rewritten as ordinary text, with the same line numbers.
 */
#ifndef NH_READ_TEXT_LAYOUTS_H
#define NH_READ_TEXT_LAYOUTS_H

#include "read/text/scan.h"

/* Whether the text is Macaulay2's screen: prompts, or exponents on lines of their own. */
bool nh_is_m2_screen(nh_parser *parser);
/* Appends the screen's last output, with each formula on one line. */
void nh_flatten_m2_screen(nh_text *text, nh_parser *parser);
/* Appends the formulas, as a native file. */
void nh_translate_latex(nh_text *text, nh_parser *parser);

#endif
