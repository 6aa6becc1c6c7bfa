# Static builds of the tool's libraries, for a platform that Debian has none for. scripts/toolchain runs this.
cmake_minimum_required(VERSION 3.22)
project(orme_tool_libraries C)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-ffunction-sections -fdata-sections)

# Sets `folder` to the one that holds `file`, in the source of a Debian package.
function(find_folder package file)
  file(GLOB_RECURSE found ${ORME_TOOLCHAINS}/sources/${package}/*/${file})
  list(FILTER found EXCLUDE REGEX "/\\.pc/")
  list(GET found 0 first)
  get_filename_component(parent ${first} DIRECTORY)
  set(folder ${parent} PARENT_SCOPE)
endfunction()

function(add_static_library name)
  list(TRANSFORM ARGN PREPEND ${folder}/ OUTPUT_VARIABLE sources)
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${folder})
  install(TARGETS ${name} DESTINATION lib)
endfunction()

find_folder(libutf8proc-dev utf8proc.c)
add_static_library(utf8proc utf8proc.c)
target_compile_definitions(utf8proc PRIVATE UTF8PROC_STATIC)

find_folder(zlib1g-dev deflate.c)
add_static_library(z adler32.c compress.c crc32.c deflate.c gzclose.c gzlib.c gzread.c gzwrite.c infback.c inffast.c
                   inflate.c inftrees.c trees.c uncompr.c zutil.c)
target_compile_definitions(z PUBLIC HAVE_UNISTD_H)

# libzip's own build finds the zlib above, and leaves out every other way of packing, and all encryption.
set(ZLIB_INCLUDE_DIR ${folder} CACHE PATH "")
set(ZLIB_LIBRARY z CACHE STRING "")
foreach(setting IN ITEMS BUILD_DOC BUILD_EXAMPLES BUILD_REGRESS BUILD_SHARED_LIBS BUILD_TOOLS ENABLE_BZIP2
                         ENABLE_COMMONCRYPTO ENABLE_GNUTLS ENABLE_LZMA ENABLE_MBEDTLS ENABLE_OPENSSL
                         ENABLE_WINDOWS_CRYPTO ENABLE_ZSTD LIBZIP_DO_INSTALL)
  set(${setting} OFF CACHE BOOL "")
endforeach()
find_folder(libzip-dev libzip.pc.in)
add_subdirectory(${folder} libzip)
install(TARGETS zip DESTINATION lib)

# Debian's patches break Expat's own CMake build, so its settings are given here.
find_folder(libexpat1-dev xmlparse.c)
add_static_library(expat xmlparse.c xmlrole.c xmltok.c)
file(TOUCH ${PROJECT_BINARY_DIR}/expat_config.h)
target_include_directories(expat BEFORE PRIVATE ${PROJECT_BINARY_DIR})
target_compile_options(expat PRIVATE -fno-strict-aliasing)
target_compile_definitions(expat PRIVATE BYTEORDER=1234 XML_CONTEXT_BYTES=1024 XML_DTD=1 XML_GE=1 XML_NS=1 XML_STATIC
                                         $<$<NOT:$<BOOL:${WIN32}>>:XML_DEV_URANDOM>)
