/* A finished report, with its status. */
#ifndef NH_API_RESULT_H
#define NH_API_RESULT_H

#include "write/report.h"

struct nh_result {
    nh_report report;
    nh_status status;
    char *message;
    nh_json *written; /* the strings that were handed out, by form or by key */
};

nh_result *nh_result_new(void);
/* `message` is unused for NH_OK. */
void nh_result_set_status(nh_result *result, nh_status status, const char *message);
/* The same, with the keys and rows that tell it. */
void nh_result_finish(nh_result *result, nh_status status, const char *message);
/* A result of the main job from its saved keys, which it takes over. */
nh_result *nh_result_restore(nh_json *keys);

/* The string under a key, or NULL. */
const char *nh_key_string(const nh_json *keys, const char *key);
/* The integer under a key if it is from 0 to 2^48, and otherwise -1. */
slong nh_key_count(const nh_json *keys, const char *key);

#endif
