/* The few definitions that jni.h leaves to the platform, for a build for 64-bit Windows with another system's JDK. */
#ifndef ORME_JNI_MD_H
#define ORME_JNI_MD_H

#include <stdint.h>

#define JNIEXPORT __declspec(dllexport)
#define JNIIMPORT __declspec(dllimport)
#define JNICALL

typedef int8_t jbyte;
typedef int32_t jint;
typedef int64_t jlong;

#endif
