using System.Globalization;
using System.Text;

namespace Orme;

/// <summary>Text as the C API takes and gives it: UTF-8, ended by a zero.</summary>
internal static class Text
{
    private static readonly UTF8Encoding Strict =
        new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static byte[] Encode(string text, string parameter)
    {
        Require.NotNull(text, parameter);
        byte[] bytes = new byte[Size(text, out string? fault)];
        if (fault != null)
        {
            throw new ArgumentException($"the {parameter} {fault}", parameter);
        }
        Strict.GetBytes(text, 0, text.Length, bytes, 0);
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
                throw new BadRowException(row, $"the name of row {row} {fault}");
            }
        }
        byte[] bytes = new byte[size];
        for (int row = 0; row < names.Length; row++)
        {
            Strict.GetBytes(names[row], 0, names[row].Length, bytes, (int)starts[row]);
        }
        return bytes;
    }

    public static unsafe string? Decode(nint text)
    {
        if (text == 0)
        {
            return null;
        }
        int length = 0;
        while (((byte*)text)[length] != 0)
        {
            length++;
        }
        return Encoding.UTF8.GetString((byte*)text, length);
    }

    /// <summary>An option's value, in any culture. Without the format, .NET Framework rounds to 15 digits.</summary>
    public static string Of(object value) => value is double number
        ? number.ToString("R", CultureInfo.InvariantCulture)
        : Convert.ToString(value, CultureInfo.InvariantCulture)!;

    /// <summary>Why the text cannot cross to the library, as in "is null"; null if it can.</summary>
    public static string? FaultOf(string? text)
    {
        Size(text, out string? fault);
        return fault;
    }

    /// <summary>Writes the text into a buffer that is used again and again, and grows if it must.</summary>
    /// <returns>As <see cref="FaultOf"/>.</returns>
    public static string? EncodeInto(string? text, ref byte[] buffer)
    {
        int size = Size(text, out string? fault);
        if (fault == null)
        {
            buffer = size <= buffer.Length ? buffer : new byte[size];
            buffer[Strict.GetBytes(text!, 0, text!.Length, buffer, 0)] = 0;
        }
        return fault;
    }

    /// <summary>The member that the library names with this word, or the first if it has none.</summary>
    public static T ToEnum<T>(string word) where T : struct =>
        Enum.TryParse(word, ignoreCase: true, out T member) ? member : default;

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
