// The C API as static methods of the internal class Orme.Native. A failure becomes an exception.
%module Native

%include "enumsimple.swg"
%csconst(1);
%pragma(csharp) moduleclassmodifiers="internal static unsafe class"
%pragma(csharp) imclassclassmodifiers="internal unsafe class"

// CTYPE crosses unchanged, as CSHARP.
%define CARRY(CTYPE, CSHARP)
%typemap(ctype) CTYPE "$1_ltype"
%typemap(imtype) CTYPE #CSHARP
%typemap(cstype) CTYPE #CSHARP
%typemap(csin) CTYPE "$csinput"
%typemap(in) CTYPE "$1 = $input;"
%typemap(freearg) CTYPE ""
%typemap(out) CTYPE "$result = $1;"
%typemap(csout) CTYPE { return $imcall; }
%enddef

%define RESULT(CTYPE, CSHARP)
CARRY(CTYPE, out CSHARP)
%typemap(csin) CTYPE "out $csinput"
%enddef

// SWIG's default for size_t has 32 bits.
CARRY(size_t, nuint)
CARRY(ptrdiff_t, nint)
RESULT(size_t*, nuint)

// A SafeHandle cannot be released during a call. Only its own release sees the pointer.
%define HANDLE(TYPE, CSHARP)
CARRY(TYPE*, CSHARP)
RESULT(TYPE** out, CSHARP)
%enddef
HANDLE(orme_estimator, EstimatorHandle)
HANDLE(orme_options, OptionsHandle)
CARRY(orme_estimator* or_null, nint)
CARRY(orme_options* or_null, nint)
CARRY(const orme_options* or_null, OptionsHandle)

// Arrays are pinned by the caller, and never copied.
CARRY(void*, void*)
CARRY(const void* const*, nint*)
CARRY(const char* const*, nint*)
CARRY(double*, double*)
CARRY(float*, float*)
CARRY(uint64_t*, long*)
CARRY(const size_t* lengths, nuint*)

// Text is UTF-8, where SWIG's default is the system's code page.
CARRY(const char*, string)
%typemap(imtype, out="nint") const char* "byte[]"
%typemap(csin) const char* "Text.Encode($csinput, \"$csinput\")"
%typemap(csout) const char* { return Text.Decode($imcall); }
RESULT(const char** value, nint)

// The message is read before anything else runs on this thread.
%typemap(csout) orme_status {
    int status = $imcall;
    return status == ORME_OK ? status : throw Failures.Of(status, orme_last_error(), orme_last_error_row());
}

%include "managed.i"

%inline %{
// The native memory that an estimator holds, within a small factor, for the collector, which cannot see it. Scratch
// space makes it several times the saved state.
size_t approximate_bytes(const orme_estimator* estimator) {
    constexpr size_t least_bytes = 32 << 10;
    constexpr size_t times_saved = 4;
    size_t saved = 0;
    orme_save(estimator, nullptr, 0, &saved);
    return least_bytes + times_saved * saved;
}
%}
