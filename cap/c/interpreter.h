/* The embedded Python interpreter, and the message of the last call. Not part of the public interface. */
#ifndef ESM_CHEM_INTERPRETER_H
#define ESM_CHEM_INTERPRETER_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <fenv.h>
#include <signal.h>

#pragma GCC visibility push(hidden)

/* What must be put back on leaving Python. */
typedef struct {
    fenv_t floating_point;
    struct sigaction interrupt;
    PyGILState_STATE lock;
} esm_chem_visit;

/* Start Python if it is not running, mask floating-point traps and take the interpreter's lock. Returns 0 if Python
 * cannot start, with the message set and nothing to leave. */
int esm_chem_enter(esm_chem_visit *visit);
void esm_chem_leave(esm_chem_visit *visit);

/* Set the message to the parts joined; the list ends with NULL. */
void esm_chem_set_message(const char *first, ...);

/* Set the message from the pending Python exception, after `context`, and clear the exception. */
void esm_chem_take_exception(const char *context);

/* The Python whose environment is used. */
const char *esm_chem_python(void);

#pragma GCC visibility pop

#endif
