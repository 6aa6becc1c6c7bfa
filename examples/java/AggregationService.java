import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.orme.Estimator;
import org.orme.NoDataException;

/**
 * A small aggregation service on loopback, which survives a restart.
 *
 * <pre>
 * java -cp orme-VERSION.jar AggregationService.java STATE_FILE PORT DIM     (port 0 picks a free one)
 *
 * PUT  /reports/NAME   DIM numbers: this source's report for the open round, in place of any earlier one
 * POST /rounds         closes the round, saves, and answers with the estimate
 * GET  /estimate       the number of the last round, then its estimate
 * GET  /trust          a line for each source, the least trusted first
 * </pre>
 *
 * A round is on disk before it is acknowledged. Reports of the open round are only in memory, and must be sent again
 * after a restart. A real service must also authenticate its sources: one liar under many names defeats any aggregator.
 */
public final class AggregationService {
    private static final int MOST_BODY_BYTES = 1 << 20;

    private record Reply(int status, String text) {}

    private final Path stateFile;
    private final int dim;
    private final Map<String, double[]> openRound = new TreeMap<>();
    private Estimator estimator;

    private AggregationService(Path stateFile, int dim) throws IOException {
        this.stateFile = stateFile;
        this.dim = dim;
        try {
            estimator = Estimator.load(stateFile);
        } catch (NoSuchFileException firstStart) {
            estimator = Estimator.builder().epsilon(0.2).build();
        }
    }

    public static void main(String[] arguments) throws IOException {
        if (arguments.length != 3) {
            System.err.println("usage: AggregationService STATE_FILE PORT DIM");
            System.exit(2);
        }
        var service = new AggregationService(Path.of(arguments[0]), Integer.parseInt(arguments[2]));
        // Without this, each small reply on a kept connection waits for a delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        // The server's one thread handles every request, so the service needs no lock.
        var server = HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(arguments[1])), 0);
        server.createContext("/", service::handle);
        server.start();
        System.out.println("Listening on http://127.0.0.1:" + server.getAddress().getPort());
    }

    private void handle(HttpExchange exchange) throws IOException {
        Reply reply;
        try {
            reply = route(exchange);
        } catch (IllegalArgumentException badInput) {
            reply = new Reply(400, badInput.getMessage());
        } catch (NoDataException nothingYet) {
            reply = new Reply(409, nothingYet.getMessage());
        } catch (IOException failure) {
            reply = new Reply(500, failure.getMessage());
        }
        byte[] body = (reply.text() + "\n").getBytes(StandardCharsets.UTF_8);
        try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
            exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
            exchange.sendResponseHeaders(reply.status(), body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Reply route(HttpExchange exchange) throws IOException {
        String request = exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath();
        if (request.startsWith("PUT /reports/")) {
            byte[] body = exchange.getRequestBody().readNBytes(MOST_BODY_BYTES + 1);
            if (body.length > MOST_BODY_BYTES) {
                return new Reply(413, "a report may have at most " + MOST_BODY_BYTES + " bytes");
            }
            accept(request.substring("PUT /reports/".length()), new String(body, StandardCharsets.UTF_8));
            return new Reply(202, "accepted");
        }
        if (request.equals("POST /rounds")) {
            closeRound();
            return new Reply(200, estimate());
        }
        if (request.equals("GET /estimate")) {
            return new Reply(200, estimate());
        }
        return request.equals("GET /trust") ? new Reply(200, trust()) : new Reply(404, "there is no " + request);
    }

    // A bad report is refused here, so that one source cannot make the whole round fail.
    private void accept(String name, String body) {
        if (!name.matches("\\P{Cntrl}{1,200}")) {
            throw new IllegalArgumentException("a name has 1 to 200 characters, and no control character");
        }
        double[] values = Arrays.stream(body.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
        if (values.length != dim) {
            throw new IllegalArgumentException(name + " sent " + values.length + " values, but a report has " + dim);
        }
        openRound.put(name, values);
    }

    // The round goes into a copy, so that a failed save changes nothing and can be tried again.
    private void closeRound() throws IOException {
        Estimator spare = estimator.copy();
        try {
            spare.push(openRound);
            spare.save(stateFile);
            Estimator old = estimator;
            estimator = spare;
            spare = old;
        } finally {
            spare.close();
        }
        openRound.clear();
        estimator.warnings().forEach(warning -> System.err.println("warning: " + warning.description()));
    }

    private String estimate() {
        var text = new StringJoiner(" ", "round " + estimator.roundCount() + ": ", "");
        Arrays.stream(estimator.estimate()).forEach(value -> text.add(Double.toString(value)));
        return text.toString();
    }

    private String trust() {
        var sources = new ArrayList<>(estimator.trustByName().entrySet());
        sources.sort(Map.Entry.comparingByValue());
        var text = new StringJoiner("\n");
        sources.forEach(source -> text.add(source.getValue() + " " + source.getKey()));
        return text.toString();
    }
}
