package org.orme;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/**
 * The native library, which loads on first use. If it cannot, each use throws an {@link UnsatisfiedLinkError} that says
 * why. Two system properties steer the loading:
 *
 * <ul>
 *   <li>{@code orme.library}: the file to load in place of the one in the jar.
 *   <li>{@code orme.tmpdir}: the folder into which the jar's library is briefly unpacked. The default is
 *       {@code java.io.tmpdir}, which will not do if it is mounted {@code noexec}.
 * </ul>
 */
public final class Library {
    private static final String FILE = System.mapLibraryName("orme_java");
    private static final String VERSION =
        Native.ORME_VERSION_MAJOR + "." + Native.ORME_VERSION_MINOR + "." + Native.ORME_VERSION_PATCH;
    private static final String HOW_TO_BUILD = "Build " + FILE + " from the source of orme " + VERSION
        + " (CMake option -DORME_BUILD_JAVA=ON, target orme_java), and run with -Dorme.library=/path/to/" + FILE;

    private static volatile boolean loaded;

    private Library() {}

    /** {@return the native library's version, as MAJOR.MINOR.PATCH} */
    public static String version() {
        load();
        return Native.orme_version();
    }

    /** {@return the vector instructions in use: avx512, avx2, sse4, neon or scalar} */
    public static String instructionSet() {
        load();
        return Native.orme_instruction_set();
    }

    // Not a static initialiser, whose failure would explain itself only the first time.
    static void load() {
        if (loaded) {
            return;
        }
        synchronized (Library.class) {
            if (!loaded) {
                link();
                loaded = true;
            }
        }
    }

    private static void link() {
        String chosen = System.getProperty("orme.library", "");
        if (chosen.isEmpty()) {
            linkBundled();
            return;
        }
        String found;
        try {
            System.load(Path.of(chosen).toAbsolutePath().toString());
            found = Native.orme_version();
        } catch (UnsatisfiedLinkError cause) {
            throw failure("orme.library is " + chosen + ", which is not usable. " + HOW_TO_BUILD, cause);
        }
        if (!found.equals(VERSION)) {
            throw new UnsatisfiedLinkError("orme.library is from orme " + found + ". " + HOW_TO_BUILD);
        }
    }

    private static void linkBundled() {
        String platform = Platform.current();
        Path folder = Path.of(System.getProperty("orme.tmpdir", System.getProperty("java.io.tmpdir")));
        try (InputStream bundled = Library.class.getResourceAsStream("native/" + platform + "/" + FILE)) {
            if (bundled == null) {
                throw new UnsatisfiedLinkError("the orme jar has no native library for " + platform + ", only for "
                    + bundledPlatforms() + ". " + HOW_TO_BUILD);
            }
            linkCopy(bundled, folder);
        } catch (IOException cause) {
            throw failure("orme cannot unpack its native library into " + folder
                    + ". Name another folder with -Dorme.tmpdir=FOLDER",
                cause);
        }
    }

    // The name is unique, as each class loader needs a file of its own.
    private static void linkCopy(InputStream bundled, Path folder) throws IOException {
        Path copy = Files.createTempFile(folder, "orme-", "-" + FILE).toAbsolutePath();
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                bundled.transferTo(out);
            }
            System.load(copy.toString());
        } catch (UnsatisfiedLinkError cause) {
            throw failure("orme cannot load its native library. If " + folder
                    + " is mounted noexec, name another folder with -Dorme.tmpdir=FOLDER. Or: " + HOW_TO_BUILD,
                cause);
        } finally {
            if (!copy.toFile().delete()) {
                deleteLeftCopies(folder);
            }
        }
    }

    private static String bundledPlatforms() throws IOException {
        try (InputStream list = Library.class.getResourceAsStream("native/platforms.txt")) {
            String lines = list == null ? "none" : new String(list.readAllBytes(), StandardCharsets.UTF_8);
            return String.join(", ", lines.lines().toList());
        }
    }

    // Windows cannot delete a library while it is loaded, not even at exit. So each process deletes what earlier ones
    // left. A copy that is in use refuses, and a young one may be about to be loaded.
    private static void deleteLeftCopies(Path folder) {
        long cutoff = System.currentTimeMillis() - Duration.ofMinutes(10).toMillis();
        File[] copies =
            folder.toFile().listFiles((parent, name) -> name.startsWith("orme-") && name.endsWith("-" + FILE));
        for (File copy : copies == null ? new File[0] : copies) {
            if (copy.lastModified() < cutoff) {
                copy.delete();
            }
        }
    }

    private static UnsatisfiedLinkError failure(String message, Throwable cause) {
        var error = new UnsatisfiedLinkError(message + " (" + cause + ")");
        error.initCause(cause);
        return error;
    }
}
