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
CARRY(int64_t, long)
RESULT(size_t*, nuint)

// A SafeHandle cannot be released during a call. Only its own release sees the pointer.
%define HANDLE(TYPE, CSHARP)
CARRY(TYPE*, CSHARP)
RESULT(TYPE** out, CSHARP)
%enddef
HANDLE(orme_estimator, EstimatorHandle)
HANDLE(orme_options, OptionsHandle)
HANDLE(orme_review, ReviewHandle)
HANDLE(orme_feed, FeedHandle)
CARRY(orme_review* or_null, nint)
CARRY(orme_feed* or_null, nint)
CARRY(orme_estimator* or_null, nint)
CARRY(orme_options* or_null, nint)
CARRY(const orme_options* or_null, OptionsHandle)

// A table is read and destroyed within one call, so it needs no finalizer.
CARRY(orme_table*, nint)
RESULT(orme_table**, nint)

// Arrays are pinned by the caller, and never copied.
CARRY(void*, void*)
CARRY(const void* const*, nint*)
CARRY(const char* const*, nint*)
CARRY(double*, double*)
CARRY(float*, float*)
CARRY(uint64_t*, long*)
CARRY(int64_t*, long*)
CARRY(uint8_t*, byte*)
CARRY(const size_t*, nuint*)
CARRY(const orme_type*, int*)
CARRY(const char** out, nint*)

// Text is UTF-8, where SWIG's default is the system's code page.
CARRY(const char*, string)
%typemap(imtype, out="nint") const char* "byte[]"
%typemap(csin) const char* "Text.Encode($csinput, \"$csinput\")"
%typemap(csout) const char* { return Text.Decode($imcall); }
RESULT(const char** value, nint)
RESULT(const char** text, nint)
%typemap(csin) const char* key_or_null "$csinput == null ? null : Text.Encode($csinput, \"key\")"
%typemap(csin) const char* source_or_null "$csinput == null ? null : Text.Encode($csinput, \"source\")"

// The message is read before anything else runs on this thread.
%typemap(csout) orme_status {
    int status = $imcall;
    return status == ORME_OK ? status : throw Failures.Of(status, orme_last_error(), orme_last_error_row());
}

#define OFFER(NAME) %rename("%s") orme_##NAME;
OFFER(push_pieces)
#undef OFFER

%include "managed.i"
