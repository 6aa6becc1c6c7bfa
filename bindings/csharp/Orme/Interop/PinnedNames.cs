using System.Runtime.InteropServices;

namespace Orme;

/// <summary>A round's names as the C API reads them, until this is disposed.</summary>
internal readonly struct PinnedNames : IDisposable
{
    private readonly GCHandle pin;

    public PinnedNames(string[]? names)
    {
        if (names == null)
        {
            return;
        }
        pin = GCHandle.Alloc(Text.Encode(names, out nint[] starts), GCHandleType.Pinned);
        nint text = pin.AddrOfPinnedObject();
        for (int row = 0; row < starts.Length; row++)
        {
            starts[row] += text;
        }
        Pointers = starts;
    }

    /// <summary>One for each row, or null if the round has no names.</summary>
    public nint[]? Pointers { get; }

    public void Dispose()
    {
        if (pin.IsAllocated)
        {
            pin.Free();
        }
    }
}
