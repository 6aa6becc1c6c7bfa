package org.orme;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The platform that this JVM runs on, named as the jar's folders of native libraries are: linux-x64, win-x64. */
final class Platform {
    private Platform() {}

    static String current() { return system() + "-" + processor(); }

    static boolean isWindows() { return System.getProperty("os.name").startsWith("Windows"); }

    private static String system() {
        String name = System.getProperty("os.name").toLowerCase(Locale.ROOT).replace(" ", "");
        if (name.equals("linux")) {
            return usesMusl() ? "linux-musl" : "linux";
        }
        return isWindows() ? "win" : name.startsWith("mac") ? "osx" : name;
    }

    private static String processor() {
        String name = System.getProperty("os.arch");
        switch (name) {
            case "amd64":
            case "x86_64":
                return "x64";
            case "aarch64":
                return "arm64";
            default:
                return name;
        }
    }

    // As on Alpine, where a library that was built for glibc may load and then crash.
    private static boolean usesMusl() {
        try {
            return Files.readString(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1).contains("/ld-musl-");
        } catch (IOException unknown) {
            return false;
        }
    }
}
