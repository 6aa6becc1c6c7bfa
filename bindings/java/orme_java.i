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

%apply long long { size_t, ptrdiff_t };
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
HANDLE(orme_options)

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
SINGLE_RESULT(orme_options** out)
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

CARRY(const char** value, jobjectArray, byte[][])
%typemap(in) const char** value (char* text = nullptr) "$1 = &text;"
%typemap(argout) const char** value {
    jbyteArray bytes = marshal::bytes_of(jenv, *$1);
    if (bytes != nullptr) jenv->SetObjectArrayElement($input, 0, bytes);
}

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
COPIED(const char* const* names, Names, jbyteArray, byte[])
COPIED(const double* weights, Copy<double>, jdoubleArray, double[])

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
%typemap(in) (const size_t* lengths, size_t rows) (marshal::Copy<jint> given, marshal::Copy<size_t> sizes) %{
    if (!given.read(jenv, $input) || !sizes.allocate(jenv, given.size())) return $null;
    std::copy_n(given.data(), given.size(), sizes.data());
    $1 = sizes.data();
    $2 = sizes.size();
%}
%typemap(argout) (const size_t* lengths, size_t rows) ""

// A result for each coordinate may be large, and the call that gives it only copies: it writes in place.
%define PINNED_RESULT(ELEMENT)
CARRY((ELEMENT* out, size_t dim), jarray, ELEMENT[])
%typemap(in) (ELEMENT* out, size_t dim) (marshal::Pinned array) %{
    $2 = marshal::length(jenv, $input);
    if (!array.pin(jenv, $input)) return $null;
    $1 = static_cast<ELEMENT*>(array.data());
%}
%enddef
PINNED_RESULT(double)
PINNED_RESULT(float)

// A row for each source, which the caller has made of the right length.
CARRY((double* out, size_t sources, size_t dim), jobjectArray, double[][])
%typemap(in) (double* out, size_t sources, size_t dim) (marshal::Table table) %{
    if (!table.allocate(jenv, $input)) return $null;
    $1 = table.data();
    $2 = table.rows();
    $3 = table.dim();
%}
%typemap(argout) (double* out, size_t sources, size_t dim) "table$argnum.write(jenv, $input);"

%include "managed.i"

%inline %{
// A view of a ByteBuffer may start at any byte, and the core reads only aligned values.
bool is_aligned(const void* reports, size_t bytes) {
    return reports != nullptr && reinterpret_cast<std::uintptr_t>(reports) % bytes == 0;
}
%}
