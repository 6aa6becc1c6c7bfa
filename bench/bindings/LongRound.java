import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.function.Consumer;
import org.orme.Estimator;
import org.orme.Round;

/** As long_round.c, through a direct buffer. */
public final class LongRound {
    private static final int SOURCES = 64;
    private static final int LIARS = 6;
    private static final int DIM = 1 << 20;
    private static final int ROUNDS = 20;

    private LongRound() {}

    public static void main(String[] arguments) {
        ByteBuffer bytes = ByteBuffer.allocateDirect(SOURCES * DIM * Float.BYTES).order(ByteOrder.nativeOrder());
        FloatBuffer reports = bytes.asFloatBuffer();
        long state = 1;
        for (int i = 0; i < SOURCES * DIM; i++) {
            state = state * 48271 % 2147483647;
            reports.put(i, state / 2147483647f + (i < LIARS * DIM ? 1 : 0));
        }
        double[] estimate = new double[DIM];
        time("Java:push", estimator -> estimator.push(reports, DIM));
        time("Java:pushInto", estimator -> estimator.pushInto(Round.of(reports, DIM), estimate));
    }

    private static void time(String label, Consumer<Estimator> push) {
        long best = Long.MAX_VALUE;
        try (var estimator = Estimator.builder().sources(SOURCES).build()) {
            for (int round = 0; round < ROUNDS; round++) {
                long start = System.nanoTime();
                push.accept(estimator);
                best = Math.min(best, System.nanoTime() - start);
            }
        }
        System.out.println(label + " " + best / 1e6);
    }
}
