/* libnhmp: the local structure of a polynomial ideal at a point. */
#ifndef NHMP_H
#define NHMP_H

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define NH_API __attribute__((visibility("default")))
#else
#define NH_API
#endif

typedef enum {
    NH_OK = 0,
    NH_EINPUT = 1,     /* malformed or unsupported input */
    NH_ENOTZERO = 2,   /* the point does not solve the equations */
    NH_ELIMIT = 3,     /* a limit on degree, time, memory or precision was reached */
    NH_ECANCELLED = 4, /* the caller asked to stop */
    NH_UNDECIDED = 5,  /* the data does not settle the question */
    NH_EIO = 6         /* a file or another program could not be used */
} nh_status;

typedef struct nh_options nh_options;
typedef struct nh_problem nh_problem;
typedef struct nh_result nh_result;

#ifdef __cplusplus
}
#endif

#endif
