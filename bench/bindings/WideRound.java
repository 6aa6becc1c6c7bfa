import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import org.orme.Estimator;

/** As wide_round.c, through a direct buffer. */
public final class WideRound {
    private static final int SOURCES = 64;
    private static final int LIARS = 6;
    private static final int DIM = 1 << 20;
    private static final int ROUNDS = 12;

    private WideRound() {}

    public static void main(String[] arguments) {
        ByteBuffer bytes = ByteBuffer.allocateDirect(SOURCES * DIM * Float.BYTES).order(ByteOrder.nativeOrder());
        FloatBuffer reports = bytes.asFloatBuffer();
        long state = 1;
        for (int i = 0; i < SOURCES * DIM; i++) {
            state = state * 48271 % 2147483647;
            reports.put(i, state / 2147483647f + (i < LIARS * DIM ? 1 : 0));
        }
        long best = Long.MAX_VALUE;
        try (var estimator = Estimator.builder().sources(SOURCES).build()) {
            for (int round = 0; round < ROUNDS; round++) {
                long start = System.nanoTime();
                estimator.push(reports, DIM);
                best = Math.min(best, System.nanoTime() - start);
            }
        }
        System.out.println(best / 1e6);
    }
}
