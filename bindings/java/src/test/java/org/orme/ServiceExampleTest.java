package org.orme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orme.Support.JAR;
import static org.orme.Support.byName;
import static org.orme.Support.java;
import static org.orme.Support.named;
import static org.orme.Support.noise;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs examples/java/AggregationService.java as its comment says to. */
@Tag("host")
@Timeout(120)
class ServiceExampleTest {
    private final HttpClient client =
        HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).version(HttpClient.Version.HTTP_1_1).build();
    private Process service;
    private String address;

    private void start(Path state) throws IOException {
        ProcessBuilder builder = java("-cp", JAR, System.getProperty("test.example"), state.toString(), "0", "2");
        service = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
        address = service.inputReader().readLine().replace("Listening on ", "");
    }

    @AfterEach
    void kill() throws InterruptedException {
        service.destroyForcibly().waitFor();
    }

    private String send(int status, String method, String path, String body) throws Exception {
        var request = HttpRequest.newBuilder(URI.create(address + path))
                          .method(method, HttpRequest.BodyPublishers.ofString(body));
        HttpResponse<String> response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
        assertEquals(status, response.statusCode(), response.body());
        return response.body().strip();
    }

    /** Sends a round to the service and to its twin, and gives the answer that the service owes. */
    private String report(Estimator twin) throws Exception {
        Map<String, double[]> reports = new TreeMap<>(named(noise(twin.roundCount(), 10, 2, 1)));
        reports.put("🌡", reports.remove("s0"));
        for (var report : reports.entrySet()) {
            send(202, "PUT", "/reports/" + report.getKey(), report.getValue()[0] + " " + report.getValue()[1]);
        }
        double[] mean = twin.push(reports);
        return "round " + twin.roundCount() + ": " + mean[0] + " " + mean[1];
    }

    @Test
    void theServiceGoesOnAfterAKillAsIfNeverStopped(@TempDir Path folder) throws Exception {
        Path state = Files.createDirectory(folder.resolve("disk")).resolve("state");
        start(state);
        send(409, "GET", "/estimate", "");
        send(409, "POST", "/rounds", "");
        send(400, "PUT", "/reports/short", "1");
        send(400, "PUT", "/reports/words", "one two");
        send(400, "PUT", "/reports/a%00b", "1 2");
        try (var twin = byName()) {
            String owed = null;
            for (int round = 0; round < 10; round++) {
                if (round == 5) {
                    kill();
                    start(state);
                    assertEquals(owed, send(200, "GET", "/estimate", ""));
                }
                owed = report(twin);
                assertEquals(owed, send(200, "POST", "/rounds", ""));
            }
            assertTrue(send(200, "GET", "/trust", "").lines().findFirst().get().endsWith(" 🌡"));

            owed = report(twin);
            Files.move(state.getParent(), folder.resolve("away"));
            send(500, "POST", "/rounds", "");
            Files.move(folder.resolve("away"), state.getParent());
            assertEquals(owed, send(200, "POST", "/rounds", ""));
        }
    }
}
