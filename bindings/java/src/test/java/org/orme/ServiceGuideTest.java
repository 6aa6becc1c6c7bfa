package org.orme;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Java code of docs/guides/service.md, which is compiled as the class ServiceGuide. */
@Tag("host")
class ServiceGuideTest {
    private static List<String> run(Path folder, List<String> log) throws Exception {
        Files.write(Files.createDirectories(folder).resolve("readings.csv"), log);
        String classes = Support.JAR + ":" + Path.of("classes").toAbsolutePath();
        ProcessBuilder builder = Support.java("-cp", classes, "ServiceGuide").directory(folder.toFile());
        Process process = builder.redirectErrorStream(true).start();
        List<String> lines = process.inputReader().lines().toList();
        assertEquals(0, process.waitFor(), lines.toString());
        return lines;
    }

    @Test
    void aRestartChangesNothingThatIsPrinted(@TempDir Path folder) throws Exception {
        List<String> log = new ArrayList<>();
        for (Reading reading : FeedTest.readings()) {
            log.add(reading.key() + "," + reading.source() + "," + reading.time() + "," + reading.values()[0]);
        }
        log.add(log.get(0));
        List<String> whole = run(folder.resolve("whole"), log);
        List<String> parts = new ArrayList<>(run(folder.resolve("parts"), log.subList(0, 725)));
        parts.addAll(run(folder.resolve("parts"), log));
        assertEquals(whole.stream().sorted().toList(), parts.stream().sorted().toList());
        for (String start : List.of("hall 2025-03-01T01:30:00Z", "RAISED hall s2", "CLEARED hall s2", "LATE")) {
            assertEquals(1, whole.stream().filter(line -> line.startsWith(start)).count(), start);
        }
    }
}
