namespace Orme;

/// <summary>
/// A round had no usable value, or a result was asked for before the first round. The estimator is unchanged.
/// </summary>
public sealed class NoDataException : InvalidOperationException
{
    internal NoDataException(string message) : base(message)
    {
    }
}
