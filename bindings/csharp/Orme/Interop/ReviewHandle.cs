using Microsoft.Win32.SafeHandles;

namespace Orme;

/// <summary>Owns a native review, until its results have been copied.</summary>
internal sealed class ReviewHandle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    protected override bool ReleaseHandle()
    {
        Native.orme_review_destroy(handle);
        return true;
    }
}
