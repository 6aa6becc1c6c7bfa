namespace Orme;

/// <summary>Checks of arguments. The framework's own are not in .NET Standard 2.0.</summary>
internal static class Require
{
    public static void NotNull(object? value, string name)
    {
        if (value == null)
        {
            throw new ArgumentNullException(name);
        }
    }

    public static void AtLeast(int value, int least, string name)
    {
        if (value < least)
        {
            throw new ArgumentOutOfRangeException(name, $"{name} is {value}, but must be at least {least}");
        }
    }
}
