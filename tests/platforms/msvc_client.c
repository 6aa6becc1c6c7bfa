/* A client that scripts/cross compiles and links as MSVC would, through orme.lib. It uses no C runtime. */
#include <orme.h>

int _fltused; /* MSVC's linker wants this of any program with floating point */

int main(void) {
    static const double reports[3] = {20, 21, 22};
    double mean = 0;
    orme_estimator* estimator = NULL;
    const int failed = orme_create(3, NULL, &estimator) || orme_push_round(estimator, reports, 3, 1) ||
                       orme_estimate(estimator, &mean, 1);
    orme_destroy(estimator);
    return failed || mean < 20.9 || mean > 21.1;
}
