package org.orme;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;

/** Text as the C API takes and gives it: standard UTF-8, which JNI's strings are not, ended by a zero. */
final class Text {
    private static final Charset FILE_NAMES =
        Charset.forName(Platform.isWindows() ? "UTF-8" : System.getProperty("sun.jnu.encoding", "UTF-8"));

    private Text() {}

    static byte[] encode(String text, String what) {
        String fault = fault(Objects.requireNonNull(text, what));
        if (fault != null) {
            throw new IllegalArgumentException("the " + what + " " + fault);
        }
        return (text + '\0').getBytes(StandardCharsets.UTF_8);
    }

    /** The bytes by which Java itself would open the file. On Windows, the library takes UTF-8. */
    static byte[] encode(Path path) { return (path.toFile().getAbsolutePath() + '\0').getBytes(FILE_NAMES); }

    /** The names one after another. */
    static byte[] encode(String[] names) {
        var packed = new ByteArrayOutputStream();
        for (int row = 0; row < names.length; row++) {
            String fault = names[row] == null ? "is null" : fault(names[row]);
            if (fault != null) {
                throw new BadRowException(row, "the name of row " + row + " " + fault);
            }
            append(names[row], packed);
        }
        return packed.toByteArray();
    }

    /** Appends a text that has no {@link #fault}. */
    static void append(String text, ByteArrayOutputStream packed) {
        packed.writeBytes(text.getBytes(StandardCharsets.UTF_8));
        packed.write(0);
    }

    static String decode(byte[] bytes) { return bytes == null ? null : new String(bytes, StandardCharsets.UTF_8); }

    /** Why the text cannot cross whole, or null. Cutting or replacing a character would merge two sources. */
    static String fault(String text) {
        for (int at = 0; at < text.length();) {
            int code = text.codePointAt(at);
            if (code == 0) {
                return "holds the character U+0000";
            }
            if (code >= Character.MIN_SURROGATE && code <= Character.MAX_SURROGATE) {
                return "holds half of a surrogate pair";
            }
            at += Character.charCount(code);
        }
        return null;
    }
}
