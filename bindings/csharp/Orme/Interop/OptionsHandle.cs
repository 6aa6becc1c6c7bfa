using Microsoft.Win32.SafeHandles;

namespace Orme;

/// <summary>Owns native options.</summary>
internal sealed class OptionsHandle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    public delegate int Getter<T>(T owner, string name, out nint value);

    /// <summary>Sets each option whose value is not null.</summary>
    public static OptionsHandle Of((string Name, object? Value)[] options)
    {
        Loader.Load();
        Native.orme_options_create(out OptionsHandle parsed);
        try
        {
            foreach ((string name, object? value) in options)
            {
                if (Spelling(name, value) is string text)
                {
                    Native.orme_options_set(parsed, name, text);
                }
            }
            return parsed;
        }
        catch
        {
            parsed.Dispose();
            throw;
        }
    }

    public static Dictionary<string, string> InForce<T>(T owner, Getter<T> get)
    {
        var options = new Dictionary<string, string>();
        for (nuint index = 0; index < Native.orme_option_count(); index++)
        {
            string name = Native.orme_option_name(index);
            get(owner, name, out nint value);
            if (Text.Decode(value) is string text)
            {
                options.Add(name, text);
            }
        }
        return options;
    }

    protected override bool ReleaseHandle()
    {
        Native.orme_options_destroy(handle);
        return true;
    }

    private static string? Spelling(string name, object? value) => value switch
    {
        null or IReadOnlyList<int> { Count: 0 } => null,
        IReadOnlyList<int> coordinates => string.Join(",", coordinates.Select(coordinate => Text.Of(coordinate))),
        Enum member => member.ToString().ToLowerInvariant(),
        TimeSpan length => Text.Of(Nanoseconds.Of(length, name)),
        DateTimeOffset time => Text.Of(Nanoseconds.Of(time, name)),
        _ => Text.Of(value),
    };
}
