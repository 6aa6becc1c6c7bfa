using System.Runtime.InteropServices;
using System.Text;

namespace Orme;

/// <summary>Text as the C API takes and gives it: UTF-8, ended by a zero.</summary>
internal static class Text
{
    private static readonly UTF8Encoding Strict =
        new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static byte[] Encode(string text, string parameter)
    {
        ArgumentNullException.ThrowIfNull(text, parameter);
        byte[] bytes = new byte[Size(text, out string? fault)];
        if (fault != null)
        {
            throw new ArgumentException($"the {parameter} {fault}", parameter);
        }
        Strict.GetBytes(text, bytes);
        return bytes;
    }

    /// <summary>The names one after another, and where each starts.</summary>
    public static byte[] Encode(string[] names, out nint[] starts)
    {
        starts = new nint[names.Length];
        int size = 0;
        for (int row = 0; row < names.Length; row++)
        {
            starts[row] = size;
            size = checked(size + Size(names[row], out string? fault));
            if (fault != null)
            {
                throw new ArgumentException($"the name of row {row} {fault}");
            }
        }
        byte[] bytes = new byte[size];
        for (int row = 0; row < names.Length; row++)
        {
            Strict.GetBytes(names[row], bytes.AsSpan((int)starts[row]));
        }
        return bytes;
    }

    public static string? Decode(nint text) => Marshal.PtrToStringUTF8(text);

    // Counts the zero too. Text that cannot cross whole is a fault: cutting it or replacing a character would merge
    // two sources.
    private static int Size(string? text, out string? fault)
    {
        fault = text == null ? "is null" : text.Contains('\0') ? "holds the character U+0000" : null;
        try
        {
            return Strict.GetByteCount(text ?? "") + 1;
        }
        catch (EncoderFallbackException)
        {
            fault = "holds half of a surrogate pair";
            return 0;
        }
    }
}
