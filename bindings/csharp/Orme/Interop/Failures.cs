namespace Orme;

/// <summary>The C API's statuses as .NET's exceptions.</summary>
internal static class Failures
{
    public static Exception Of(int status, string message, nint row) => status switch
    {
        Native.ORME_ERROR_ARGUMENT or Native.ORME_ERROR_SHAPE or Native.ORME_ERROR_LIMIT
            or Native.ORME_ERROR_TIME =>
            row < 0 ? new ArgumentException(message) : new BadRowException((int)row, message),
        Native.ORME_ERROR_NO_DATA => new NoDataException(message),
        Native.ORME_ERROR_UNSUPPORTED => new NotSupportedException(message),
        Native.ORME_ERROR_FORMAT => new InvalidDataException(message),
        Native.ORME_ERROR_FILE => new IOException(message),
        Native.ORME_ERROR_MEMORY => new InsufficientMemoryException(message),
        _ => new InvalidOperationException(message),
    };
}
