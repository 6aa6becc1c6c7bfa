package org.orme;

import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;

/** The values of a round, in one of the two layouts that the C API reads. */
interface RoundValues {
    int count();

    /** The length of the first row, or 0 if there is none. */
    int dim();

    /** The names and the weights are null, or have an entry for each row. */
    void push(long estimator, byte[] names, double[] weights, IntFunction<String> describeRow);

    /** A double[][] or a float[][]. No one else has the outer array, so what was checked stays true. */
    final class Rows implements RoundValues {
        private final Object[] rows;

        Rows(Object[] rows) { this.rows = rows.clone(); }

        @Override
        public int count() {
            return rows.length;
        }

        @Override
        public int dim() {
            return rows.length == 0 || rows[0] == null ? 0 : Array.getLength(rows[0]);
        }

        @Override
        public void push(long estimator, byte[] names, double[] weights, IntFunction<String> describeRow) {
            boolean ragged = false;
            for (int row = 0; row < rows.length; row++) {
                if (rows[row] == null) {
                    throw new BadRowException(
                        row, describeRow.apply(row) + " is null; a source that has nothing to report sends NaN");
                }
                ragged |= Array.getLength(rows[row]) != dim();
            }
            if (ragged) {
                Native.orme_check_lengths(Arrays.stream(rows).mapToInt(Array::getLength).toArray(), names);
            }
            Native.orme_push_rows(estimator, rows, names, weights);
        }
    }

    /** A DoubleBuffer or a FloatBuffer, row after row. It is a slice, so its bounds are ours alone. */
    final class Flat implements RoundValues {
        private final Buffer values;
        private final int dim;

        Flat(Buffer values, int dim) {
            this.values = values.slice();
            this.dim = dim;
            if (dim < 1) {
                throw new IllegalArgumentException("dim is " + dim + ", but must be at least 1");
            }
            if (this.values.remaining() % dim != 0) {
                throw new IllegalArgumentException("the buffer has " + this.values.remaining()
                    + " values remaining, which is no whole number of rows of " + dim);
            }
        }

        @Override
        public int count() {
            return values.remaining() / dim;
        }

        @Override
        public int dim() {
            return values.hasRemaining() ? dim : 0;
        }

        @Override
        public void push(long estimator, byte[] names, double[] weights, IntFunction<String> describeRow) {
            boolean floats = values instanceof FloatBuffer;
            ByteOrder order = floats ? ((FloatBuffer) values).order() : ((DoubleBuffer) values).order();
            if (values.isDirect() && order == ByteOrder.nativeOrder()
                && Native.is_aligned(values, floats ? Float.BYTES : Double.BYTES)) {
                int type = floats ? Native.ORME_F32 : Native.ORME_F64;
                Native.orme_push_strided(estimator, values, type, count(), dim, dim, 1, names, weights);
                return;
            }
            Object[] rows = floats ? new float[count()][dim] : new double[count()][dim];
            for (int row = 0; row < rows.length; row++) {
                if (floats) {
                    ((FloatBuffer) values).get(row * dim, (float[]) rows[row]);
                } else {
                    ((DoubleBuffer) values).get(row * dim, (double[]) rows[row]);
                }
            }
            Native.orme_push_rows(estimator, rows, names, weights);
        }
    }
}
