// Java arrays as C arrays, for the typemaps of orme_java.i. Nothing here throws a C++ exception: a call that returns
// false or null has left a Java exception pending.
#pragma once

#include <jni.h>
#include <orme.h>

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <memory>
#include <new>

namespace marshal {

inline bool out_of_memory(JNIEnv* env) {
    if (env->ExceptionCheck() == JNI_TRUE) return false;
    jclass error = env->FindClass("java/lang/OutOfMemoryError");
    if (error != nullptr) env->ThrowNew(error, "there is no native memory left for a copy of the call's arrays");
    return false;
}

inline std::size_t length(JNIEnv* env, jarray array) { return static_cast<std::size_t>(env->GetArrayLength(array)); }

// An array's own memory. The collector may wait while this lives, so it is for plain copies and never for a solve.
class Pinned {
public:
    Pinned() = default;
    Pinned(const Pinned&) = delete;
    Pinned& operator=(const Pinned&) = delete;
    ~Pinned() {
        if (data_ != nullptr) env_->ReleasePrimitiveArrayCritical(array_, data_, 0);
    }

    bool pin(JNIEnv* env, jarray array) {
        env_ = env;
        array_ = array;
        data_ = env->GetPrimitiveArrayCritical(array, nullptr);
        return data_ != nullptr || out_of_memory(env);
    }
    void* data() const { return data_; }

private:
    JNIEnv* env_ = nullptr;
    jarray array_ = nullptr;
    void* data_ = nullptr;
};

inline bool read_bytes(JNIEnv* env, jarray from, void* to, std::size_t bytes) {
    Pinned array;
    if (!array.pin(env, from)) return false;
    std::memcpy(to, array.data(), bytes);
    return true;
}

// Native memory for the length of one call. It is NULL if read from a null array.
template <class T>
class Copy {
public:
    bool allocate(JNIEnv* env, std::size_t size) {
        values_.reset(new (std::nothrow) T[size]);
        size_ = size;
        return values_ != nullptr || out_of_memory(env);
    }
    bool read(JNIEnv* env, jarray array) {
        return array == nullptr ||
               (allocate(env, length(env, array)) && read_bytes(env, array, data(), size_ * sizeof(T)));
    }
    void write(JNIEnv* env, jarray to) const {
        Pinned array;
        if (to != nullptr && array.pin(env, to)) std::memcpy(array.data(), data(), size_ * sizeof(T));
    }
    T* data() const { return values_.get(); }
    std::size_t size() const { return size_; }

private:
    std::unique_ptr<T[]> values_;
    std::size_t size_ = 0;
};

// An int[] of counts or indexes, none of them negative.
class Sizes {
public:
    bool read(JNIEnv* env, jintArray array) {
        Pinned given;
        if (!sizes_.allocate(env, length(env, array)) || !given.pin(env, array)) return false;
        std::copy_n(static_cast<const jint*>(given.data()), size(), data());
        return true;
    }
    std::size_t* data() const { return sizes_.data(); }
    std::size_t size() const { return sizes_.size(); }

private:
    Copy<std::size_t> sizes_;
};

// A table of names, from one byte[] in which each ends with a zero.
class Names {
public:
    bool read(JNIEnv* env, jbyteArray packed) {
        if (packed == nullptr) return true;
        if (!text_.read(env, packed)) return false;
        const char* name = text_.data();
        if (!table_.allocate(env, std::count(name, name + text_.size(), '\0'))) return false;
        for (std::size_t i = 0; i < table_.size(); ++i, name += std::strlen(name) + 1) table_.data()[i] = name;
        return true;
    }
    const char** data() const { return table_.data(); }

private:
    Copy<char> text_;
    Copy<const char*> table_;
};

// A double[][] or float[][] whose rows the caller has found to be present and of one length.
class Rows {
public:
    bool read(JNIEnv* env, jobjectArray rows) {
        jclass floats = env->FindClass("[[F");
        if (floats == nullptr || !table_.allocate(env, length(env, rows))) return false;
        type_ = env->IsInstanceOf(rows, floats) == JNI_TRUE ? ORME_F32 : ORME_F64;
        for (std::size_t i = 0; i < count(); ++i) {
            auto* row = static_cast<jarray>(env->GetObjectArrayElement(rows, static_cast<jsize>(i)));
            if (i == 0) dim_ = length(env, row);
            const std::size_t bytes = dim_ * (type_ == ORME_F32 ? sizeof(float) : sizeof(double));
            if (i == 0 && !allocate_values(env, bytes)) return false;
            table_.data()[i] = values_.data() + i * bytes;
            if (!read_bytes(env, row, table_.data()[i], bytes)) return false;
            env->DeleteLocalRef(row);
        }
        return true;
    }
    void** data() const { return table_.data(); }
    orme_type type() const { return type_; }
    std::size_t count() const { return table_.size(); }
    std::size_t dim() const { return dim_; }

private:
    // One row may stand in the outer array many times, so the heap's size does not bound the product.
    bool allocate_values(JNIEnv* env, std::size_t row_bytes) {
        if (row_bytes > PTRDIFF_MAX / count()) return out_of_memory(env);
        return values_.allocate(env, count() * row_bytes);
    }

    Copy<std::byte> values_;
    Copy<void*> table_;
    orme_type type_ = ORME_F64;
    std::size_t dim_ = 0;
};

// Room for a result, row after row, that goes into a double[][] whose rows are of one length.
class Matrix {
public:
    bool allocate(JNIEnv* env, jobjectArray matrix) {
        rows_ = length(env, matrix);
        if (rows_ > 0) dim_ = length(env, static_cast<jarray>(env->GetObjectArrayElement(matrix, 0)));
        return values_.allocate(env, rows_ * dim_);
    }
    void write(JNIEnv* env, jobjectArray matrix) const {
        for (std::size_t i = 0; i < rows_ && env->ExceptionCheck() == JNI_FALSE; ++i) {
            auto* row = static_cast<jdoubleArray>(env->GetObjectArrayElement(matrix, static_cast<jsize>(i)));
            env->SetDoubleArrayRegion(row, 0, static_cast<jsize>(dim_), data() + i * dim_);
            env->DeleteLocalRef(row);
        }
    }
    double* data() const { return values_.data(); }
    std::size_t rows() const { return rows_; }
    std::size_t dim() const { return dim_; }

private:
    Copy<double> values_;
    std::size_t rows_ = 0;
    std::size_t dim_ = 0;
};

// JNI's own strings are modified UTF-8, so text crosses as bytes.
inline jbyteArray bytes_of(JNIEnv* env, const char* text) {
    if (text == nullptr) return nullptr;
    const auto size = static_cast<jsize>(std::strlen(text));
    jbyteArray bytes = env->NewByteArray(size);
    if (bytes != nullptr) env->SetByteArrayRegion(bytes, 0, size, reinterpret_cast<const jbyte*>(text));
    return bytes;
}

inline void write(JNIEnv* env, const Copy<const char*>& texts, jobjectArray to) {
    for (std::size_t i = 0; i < texts.size(); ++i) {
        jbyteArray bytes = bytes_of(env, texts.data()[i]);
        if (bytes == nullptr) return;
        env->SetObjectArrayElement(to, static_cast<jsize>(i), bytes);
        env->DeleteLocalRef(bytes);
    }
}

}  // namespace marshal
