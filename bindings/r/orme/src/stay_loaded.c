/* For dladdr. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#endif
#include "stay_loaded.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

/* Any address within this shared library names it to the loader. */
static const char inside = 0;

void stay_loaded(void) {
#ifdef _WIN32
    HMODULE self = NULL;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, &inside, &self);
#else
    /* The loader counts this opening, which nothing closes. */
    Dl_info self;
    if (dladdr(&inside, &self) != 0) dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
#endif
}
