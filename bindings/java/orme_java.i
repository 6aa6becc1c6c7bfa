// The C API as static methods of the package-private class org.orme.Native. A failure becomes an exception.
%module Native

%{
#include <cstdint>

#include "marshal.hpp"
%}

%include "enumsimple.swg"
%javaconst(1);
%pragma(java) moduleclassmodifiers="final class"
%pragma(java) jniclassclassmodifiers="final class"

// CTYPE is JAVA in Native, and JNI in the wrapper.
%define CARRY(CTYPE, JNI, JAVA)
%typemap(jni) CTYPE #JNI
%typemap(jtype) CTYPE #JAVA
%typemap(jstype) CTYPE #JAVA
%typemap(javain) CTYPE "$javainput"
%typemap(freearg) CTYPE ""
%enddef

%apply long long { size_t, ptrdiff_t, int64_t };
%apply int { unsigned };

// The message is read before anything else runs on this thread.
%typemap(javaout) orme_status {
    int status = $jnicall;
    if (status != ORME_OK) {
        String message = orme_last_error();
        throw Failures.of(status, message, orme_last_error_row());
    }
    return status;
}

%define HANDLE(TYPE)
CARRY(TYPE*, jlong, long)
%typemap(in) TYPE* "$1 = reinterpret_cast<TYPE*>($input);"
%enddef
HANDLE(orme_estimator)
HANDLE(orme_feed)
HANDLE(orme_options)
HANDLE(orme_review)
HANDLE(orme_table)

// A single result arrives in a long[1].
%define SINGLE_RESULT(PARAMETER)
CARRY(PARAMETER, jlongArray, long[])
%typemap(in) PARAMETER ($*1_ltype single = 0) "$1 = &single;"
%typemap(argout) PARAMETER {
    const jlong number = (jlong)*$1;
    if (!jenv->ExceptionCheck()) jenv->SetLongArrayRegion($input, 0, 1, &number);
}
%enddef
SINGLE_RESULT(orme_estimator** out)
SINGLE_RESULT(orme_feed** out)
SINGLE_RESULT(orme_options** out)
SINGLE_RESULT(orme_review** out)
SINGLE_RESULT(orme_table**)
SINGLE_RESULT(size_t*)

// Text goes in as zero-ended bytes, and comes out as a String.
CARRY(const char*, jbyteArray, byte[])
%typemap(in) const char* (marshal::Copy<char> text) %{
    if (!text.read(jenv, $input)) return $null;
    $1 = text.data();
%}
%typemap(out) const char* "$result = marshal::bytes_of(jenv, $1);"
%typemap(jstype) const char* "String"
%typemap(javain) const char* "Text.encode($javainput, \"$javainput\")"
%typemap(javaout) const char* { return Text.decode($jnicall); }
%typemap(jstype) const char* path "java.nio.file.Path"
%typemap(javain) const char* path "Text.encode($javainput)"
%typemap(javain) const char* key_or_null "$javainput == null ? null : Text.encode($javainput, \"key\")"
%typemap(javain) const char* source_or_null "$javainput == null ? null : Text.encode($javainput, \"source\")"

CARRY(const char** value, jobjectArray, byte[][])
%typemap(in) const char** value (char* text = nullptr) "$1 = &text;"
%typemap(argout) const char** value {
    jbyteArray bytes = marshal::bytes_of(jenv, *$1);
    if (bytes != nullptr) jenv->SetObjectArrayElement($input, 0, bytes);
}
%apply const char** value { const char** text };

// A column of texts, as a byte[] for each row.
CARRY((const char** out, size_t count), jobjectArray, byte[][])
%typemap(in) (const char** out, size_t count) (marshal::Copy<const char*> texts) %{
    if (!texts.allocate(jenv, marshal::length(jenv, $input))) return $null;
    $1 = const_cast<$1_ltype>(texts.data());
    $2 = texts.size();
%}
%typemap(argout) (const char** out, size_t count) "if (result == ORME_OK) marshal::write(jenv, texts$argnum, $input);"

// Rounds. A direct buffer is read in place; arrays are copied, so that the collector never waits for a solve.
CARRY(const void* reports, jobject, java.nio.Buffer)
%typemap(in) const void* reports "$1 = jenv->GetDirectBufferAddress($input);"

CARRY((const void* const* reports, orme_type type, size_t rows, size_t dim), jobjectArray, Object[])
%typemap(in) (const void* const* reports, orme_type type, size_t rows, size_t dim) (marshal::Rows copy) %{
    if (!copy.read(jenv, $input)) return $null;
    $1 = copy.data();
    $2 = copy.type();
    $3 = copy.count();
    $4 = copy.dim();
%}

%define COPIED(PARAMETER, HOLDER, JNI, JAVA)
CARRY(PARAMETER, JNI, JAVA)
%typemap(in) PARAMETER (marshal::HOLDER copy) %{
    if (!copy.read(jenv, $input)) return $null;
    $1 = const_cast<$1_ltype>(copy.data());
%}
%enddef
COPIED(const char* const*, Names, jbyteArray, byte[])
COPIED(const double*, Copy<double>, jdoubleArray, double[])
COPIED(const int64_t*, Copy<int64_t>, jlongArray, long[])
COPIED(const size_t* when, Sizes, jintArray, int[])
COPIED(const size_t* who, Sizes, jintArray, int[])
%typemap(argout) const size_t* when, const size_t* who ""

// An array stands for a pointer and a count.
%define SIZED(PARAMETERS, ELEMENT, JNI, JAVA)
CARRY(PARAMETERS, JNI, JAVA)
%typemap(in) PARAMETERS (marshal::Copy<ELEMENT> copy) %{
    if (!copy.read(jenv, $input)) return $null;
    $1 = copy.data();
    $2 = copy.size();
%}
%enddef
%define SIZED_RESULT(PARAMETERS, ELEMENT, JNI, JAVA)
SIZED(PARAMETERS, ELEMENT, JNI, JAVA)
%typemap(argout) PARAMETERS "copy$argnum.write(jenv, $input);"
%enddef
SIZED((const void* buffer, size_t size), char, jbyteArray, byte[])
SIZED_RESULT((void* buffer, size_t capacity), char, jbyteArray, byte[])
SIZED_RESULT((double* out, size_t sources), double, jdoubleArray, double[])
SIZED_RESULT((uint64_t* out, size_t sources), uint64_t, jlongArray, long[])

CARRY((const size_t* lengths, size_t rows), jintArray, int[])
%typemap(in) (const size_t* lengths, size_t rows) (marshal::Sizes sizes) %{
    if (!sizes.read(jenv, $input)) return $null;
    $1 = sizes.data();
    $2 = sizes.size();
%}
%typemap(argout) (const size_t* lengths, size_t rows) ""

// These results may be large, and the calls that give them only copy: they write in place.
%define PINNED_RESULT(ELEMENT, COUNT, JAVA)
CARRY((ELEMENT* out, size_t COUNT), jarray, JAVA[])
%typemap(in) (ELEMENT* out, size_t COUNT) (marshal::Pinned array) %{
    $2 = marshal::length(jenv, $input);
    if (!array.pin(jenv, $input)) return $null;
    $1 = static_cast<ELEMENT*>(array.data());
%}
%enddef
PINNED_RESULT(double, dim, double)
PINNED_RESULT(float, dim, float)
PINNED_RESULT(double, count, double)
PINNED_RESULT(int64_t, count, long)
PINNED_RESULT(uint8_t, sources, boolean)

// The flags of a review, row after row. The caller gives the two sizes.
CARRY(uint8_t* out, jarray, boolean[])
%typemap(in) uint8_t* out (marshal::Pinned array) %{
    if (!array.pin(jenv, $input)) return $null;
    $1 = static_cast<uint8_t*>(array.data());
%}

// A row for each source or round, which the caller has made of the right length.
%define MATRIX_RESULT(ROWS)
CARRY((double* out, size_t ROWS, size_t dim), jobjectArray, double[][])
%typemap(in) (double* out, size_t ROWS, size_t dim) (marshal::Matrix matrix) %{
    if (!matrix.allocate(jenv, $input)) return $null;
    $1 = matrix.data();
    $2 = matrix.rows();
    $3 = matrix.dim();
%}
%typemap(argout) (double* out, size_t ROWS, size_t dim) "matrix$argnum.write(jenv, $input);"
%enddef
MATRIX_RESULT(sources)
MATRIX_RESULT(rounds)

%include "managed.i"

%inline %{
// A view of a ByteBuffer may start at any byte, and the core reads only aligned values.
bool is_aligned(const void* reports, size_t bytes) {
    return reports != nullptr && reinterpret_cast<std::uintptr_t>(reports) % bytes == 0;
}
%}
