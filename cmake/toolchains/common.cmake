# What the toolchain files share. Each sets `platform` first. scripts/toolchain fills the folder that ORME_TOOLCHAINS names.
set(ORME_TOOLCHAINS $ENV{ORME_TOOLCHAINS} CACHE PATH "Where scripts/toolchain installs")
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES ORME_TOOLCHAINS)
get_filename_component(run_on ${CMAKE_CURRENT_LIST_DIR}/../../scripts/run-on ABSOLUTE)
set(CMAKE_CROSSCOMPILING_EMULATOR ${run_on} ${platform})

set(CMAKE_FIND_ROOT_PATH ${ORME_TOOLCHAINS}/headers ${ORME_TOOLCHAINS}/libraries/${platform})
set(CMAKE_PREFIX_PATH /usr)
set(CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES ${ORME_TOOLCHAINS}/headers/usr/include)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
foreach(kind IN ITEMS INCLUDE LIBRARY PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()

macro(orme_link_everything_with flags)
  foreach(kind IN ITEMS EXE SHARED MODULE)
    set(CMAKE_${kind}_LINKER_FLAGS_INIT ${flags})
  endforeach()
endmacro()

# Names GCC's static OpenMP runtime, and the system's libraries that it needs, in place of what FindOpenMP would find.
macro(orme_use_static_libgomp)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libgomp.a OUTPUT_VARIABLE libgomp
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(OpenMP_CXX_FLAGS -fopenmp CACHE STRING "")
  set(OpenMP_CXX_LIB_NAMES gomp ${ARGN} CACHE STRING "")
  set(OpenMP_gomp_LIBRARY ${libgomp} CACHE FILEPATH "")
  foreach(name IN ITEMS ${ARGN})
    set(OpenMP_${name}_LIBRARY -l${name} CACHE STRING "")
  endforeach()
endmacro()

# conda-forge's GCC builds against glibc 2.17. With the other runtimes linked in, that is all a host needs.
macro(orme_use_conda_gcc processor)
  set(CMAKE_SYSTEM_NAME Linux)
  set(CMAKE_SYSTEM_PROCESSOR ${processor})
  set(CMAKE_C_COMPILER ${ORME_TOOLCHAINS}/${platform}/bin/${processor}-conda-linux-gnu-gcc)
  set(CMAKE_CXX_COMPILER ${ORME_TOOLCHAINS}/${platform}/bin/${processor}-conda-linux-gnu-g++)
  list(APPEND CMAKE_FIND_ROOT_PATH ${ORME_TOOLCHAINS}/${platform}/${processor}-conda-linux-gnu/sysroot)
  orme_link_everything_with("-static-libstdc++ -static-libgcc -Wl,--gc-sections,--as-needed")
  orme_use_static_libgomp(pthread dl)
endmacro()
