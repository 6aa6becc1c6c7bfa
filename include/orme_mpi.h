/* Shards an orme estimator over an MPI communicator. The library itself does not link MPI: this header is all there is.
 *
 * SPDX-License-Identifier: Apache-2.0
 */
#ifndef ORME_MPI_H
#define ORME_MPI_H

#include <limits.h>
#include <mpi.h>
#include <stdint.h>

#include "orme.h"

/* The context is the communicator's integer handle, so there is nothing to keep alive or to free. */
static inline int orme_mpi_allreduce(double* values, size_t count, void* context) {
    MPI_Comm communicator = MPI_Comm_f2c((MPI_Fint)(intptr_t)context);
    while (count > 0) {
        const int part = count > (size_t)INT_MAX ? INT_MAX : (int)count;
        const int code = MPI_Allreduce(MPI_IN_PLACE, values, part, MPI_DOUBLE, MPI_SUM, communicator);
        if (code != MPI_SUCCESS) return code;
        values += part;
        count -= (size_t)part;
    }
    return 0;
}

/* From now on each push is a collective call on the communicator, which must outlive the last one; MPI_COMM_NULL ends
 * that. MPI is called only from the thread that pushes. So initialise it with MPI_THREAD_FUNNELED if that is the main
 * thread, with MPI_THREAD_SERIALIZED if it is another, and with MPI_THREAD_MULTIPLE if two threads may call MPI at
 * once. By default MPI aborts on an error; give the communicator MPI_ERRORS_RETURN to get ORME_ERROR_COMMUNICATION
 * instead. */
static inline orme_status orme_mpi_attach(orme_estimator* estimator, MPI_Comm communicator) {
    /* NOLINTNEXTLINE(modernize-use-nullptr): this is C too */
    if (communicator == MPI_COMM_NULL) return orme_set_allreduce(estimator, NULL, NULL);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    return orme_set_allreduce(estimator, orme_mpi_allreduce, (void*)(intptr_t)MPI_Comm_c2f(communicator));
}

#endif /* ORME_MPI_H */
