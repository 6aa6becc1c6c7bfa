# Debian's mingw-w64 with POSIX threads. With its runtimes linked in, the files need only Windows' own DLLs.
set(platform win-x64)
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_RC_COMPILER x86_64-w64-mingw32-windres)
set(CMAKE_CXX_FLAGS_INIT "-DUTF8PROC_STATIC -DXML_STATIC -DZIP_STATIC")
set(ORME_WITH_ZONES OFF CACHE BOOL "Windows has no files of time zones")
orme_link_everything_with(-static)
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libgomp.a OUTPUT_VARIABLE archive
                OUTPUT_STRIP_TRAILING_WHITESPACE)
orme_use_static_libgomp(${archive} pthread)
