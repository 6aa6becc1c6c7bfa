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

find_folder(libminizip-dev unzip.c)
add_static_library(minizip ioapi.c unzip.c zip.c)
target_link_libraries(minizip PRIVATE z)
target_compile_definitions(minizip PRIVATE $<IF:$<BOOL:${APPLE}>,USE_FILE32API,_LARGEFILE64_SOURCE>)

find_folder(libexpat1-dev expat_config.h.cmake)
foreach(part IN ITEMS BUILD_DOCS BUILD_EXAMPLES BUILD_TESTS BUILD_TOOLS SHARED_LIBS)
  set(EXPAT_${part} OFF CACHE BOOL "")
endforeach()
set(CMAKE_INSTALL_LIBDIR lib CACHE PATH "")
add_subdirectory(${folder} expat)
