/* The values in a certificate's JSON. One that is missing or of the wrong type makes it malformed,
 * and after any failure each function gives an empty stand-in. */
#ifndef NH_VERIFIER_KEYS_H
#define NH_VERIFIER_KEYS_H

#include "base/json.h"
#include "verifier/sparse.h"

/* A number must be an integer. */
const nh_json *nh_key(nh_checker *checker, const nh_json *object, const char *key,
                      nh_json_kind kind);
const char *nh_key_string(nh_checker *checker, const nh_json *object, const char *key);
/* Whose items are all of one kind. */
const nh_json *nh_key_array(nh_checker *checker, const nh_json *object, const char *key,
                            nh_json_kind kind);
/* A string such as "-12.5", exactly. */
void nh_key_decimal(fmpq *value, nh_checker *checker, const nh_json *object, const char *key,
                    slong longest);
/* A string of digits. */
ulong nh_key_word(nh_checker *checker, const nh_json *object, const char *key);
/* Appends an array of polynomials: see nh_sparse_read(). */
void nh_key_polynomials(nh_sparse_list *list, nh_checker *checker, const nh_json *object,
                        const char *key, const char *const *names, slong columns, bool tagged);
/* Called once the `count` keys that belong in the object have been read. */
void nh_refuse_other_keys(nh_checker *checker, const nh_json *object, slong count,
                          const char *what);
/* Gives a column a name that no other has. It comes from `key`. */
void nh_declare(const char **names, nh_checker *checker, slong column, const char *name,
                const char *key);

#endif
