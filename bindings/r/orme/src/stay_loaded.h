/* Apart from glue.h, because windows.h and R's headers do not mix. */
#ifndef ORME_R_STAY_LOADED_H
#define ORME_R_STAY_LOADED_H

/* Keeps the package's code in memory until the process ends, though R unloads it. The finalizers of estimators that
 * are still alive, and the library's idle threads, would crash without it. */
void stay_loaded(void);

#endif
