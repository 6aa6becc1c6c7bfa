using Microsoft.Win32.SafeHandles;

namespace Orme;

/// <summary>Owns native options.</summary>
internal sealed class OptionsHandle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    protected override bool ReleaseHandle()
    {
        Native.orme_options_destroy(handle);
        return true;
    }
}
