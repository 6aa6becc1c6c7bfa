package org.orme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.orme.Support.JAR;
import static org.orme.Support.java;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class PackageTest {
    /** Prints the version, or the reason that there is none, twice: the second try must explain as well. */
    static final class Probe {
        public static void main(String[] arguments) {
            for (int attempt = 0; attempt < 2; attempt++) {
                try {
                    System.out.println(Library.version());
                } catch (UnsatisfiedLinkError error) {
                    System.out.println(error.getMessage());
                }
            }
        }
    }

    private static String probe(String... properties) throws IOException {
        ProcessBuilder builder = java(properties).redirectErrorStream(true);
        builder.command().addAll(List.of("-cp", System.getProperty("java.class.path"), Probe.class.getName()));
        Process process = builder.start();
        List<String> lines = process.inputReader().lines().toList();
        process.onExit().join();
        assertEquals(2, lines.size(), lines.toString());
        return lines.get(1);
    }

    @Test
    @Tag("host")
    void theLibraryIsUnpackedIntoTheChosenFolderAndRemoved(@TempDir Path folder) throws IOException {
        assertEquals(Library.version(), probe("-Dorme.tmpdir=" + folder));
        assertEquals(0, folder.toFile().list().length);
        assertTrue(probe("-Dorme.tmpdir=" + folder.resolve("absent")).contains("another folder with -Dorme.tmpdir"));
    }

    @Test
    @Tag("host")
    void anotherPlatformIsToldHowToPointAtALibrary() throws IOException {
        String message = probe("-Dos.arch=sparcv9");
        assertTrue(
            message.contains("no native library for linux-sparcv9") && message.contains("-Dorme.library="), message);
        assertTrue(message.matches(".* only for [^.]*" + Platform.current() + ".*"), message);
        assertTrue(probe("-Dos.name=Mac OS X", "-Dos.arch=ppc").contains("no native library for osx-ppc"));
        assertEquals(
            Library.version(), probe("-Dos.arch=sparcv9", "-Dorme.library=" + System.getProperty("test.native")));
        assertTrue(probe("-Dorme.library=absent.so").contains("absent.so, which is not usable"));
    }

    @Test
    @EnabledOnOs(OS.WINDOWS)
    void onWindowsALaterProcessRemovesTheCopyThatAnEarlierOneLeft(@TempDir Path folder) throws IOException {
        assertEquals(Library.version(), probe("-Dorme.tmpdir=" + folder));
        File left = folder.toFile().listFiles()[0];
        assertTrue(left.setLastModified(System.currentTimeMillis() - Duration.ofHours(1).toMillis()));
        assertEquals(Library.version(), probe("-Dorme.tmpdir=" + folder));
        assertFalse(left.exists());
    }

    @Test
    void twoClassLoadersEachGetTheLibrary() throws Exception {
        for (int i = 0; i < 2; i++) {
            try (var loader = new URLClassLoader(new URL[] {Path.of(JAR).toUri().toURL()}, null)) {
                assertEquals(Library.version(), loader.loadClass("org.orme.Library").getMethod("version").invoke(null));
            }
        }
    }

    @Test
    void theJarIsAModuleOfTheLibrarysVersion() {
        ModuleDescriptor module = ModuleFinder.of(Path.of(JAR)).find("org.orme").orElseThrow().descriptor();
        assertFalse(module.isAutomatic());
        assertEquals("org.orme@" + Library.version(), module.toNameAndVersion());
    }

    @Test
    void nothingGeneratedIsPublic() throws Exception {
        List<String> open = new ArrayList<>();
        try (var jar = new JarFile(JAR)) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().matches("org/orme/\\w+\\.class")) {
                    Class<?> type = Class.forName(entry.getName().replace(".class", "").replace('/', '.'));
                    if (Modifier.isPublic(type.getModifiers())) {
                        open.add(type.getSimpleName());
                    }
                }
            }
        }
        assertEquals(
            Set.of("Alert", "AlertChange", "BadRowException", "Calibration", "Camp", "ClosedRound", "Combination",
                "CutValue", "Duplicates", "Episode", "Estimator", "EstimatorBuilder", "FaultKind", "FaultyValue",
                "Feed", "FeedBuilder", "HealthEvent", "Library", "ListenerException", "Method", "NoDataException",
                "OpenRound", "Reading", "Refusal", "RefusedReadingException", "Report", "Review", "ReviewBuilder",
                "Round", "RoundEstimate", "SourceFigures", "SourceStatus", "SourceVerdict", "StateFormatException",
                "Suspect", "Tail", "Warning"),
            Set.copyOf(open));
    }
}
