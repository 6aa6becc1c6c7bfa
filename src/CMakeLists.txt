find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)
# Only the headers of Highway and xxHash are used, so the library needs neither at run time.
find_path(HWY_INCLUDE_DIR hwy/highway.h REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS api/*.cpp base/*.cpp core/*.cpp kernels/*.cpp product/*.cpp spectral/*.cpp)

# The tests link these objects directly, to reach what the shared library hides.
add_library(orme_objects OBJECT ${sources})
target_include_directories(orme_objects PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(orme_objects SYSTEM PUBLIC ${HWY_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR})
target_compile_definitions(orme_objects PUBLIC EIGEN_DONT_PARALLELIZE EIGEN_MPL2_ONLY)
# Products are fused only where a kernel says so: a compiler's own choice differs between a loop and its remainder.
target_compile_options(orme_objects PRIVATE -ffp-contract=off -fno-math-errno -fno-trapping-math)
target_link_libraries(orme_objects PUBLIC Eigen3::Eigen OpenMP::OpenMP_CXX Threads::Threads)
set_target_properties(orme_objects PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                              VISIBILITY_INLINES_HIDDEN ON)

target_compile_options(orme_objects PRIVATE $<$<BOOL:${ORME_FUZZ}>:-fsanitize=fuzzer-no-link>)

add_library(orme $<TARGET_OBJECTS:orme_objects>)
add_library(orme::orme ALIAS orme)
target_include_directories(orme PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                       $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(orme PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1 LINKER_LANGUAGE CXX)

# Named plainly, so that a C project can link the static library without enabling C++ or finding OpenMP.
set(runtime_libraries ${OpenMP_CXX_LIB_NAMES} stdc++ m)
set(ORME_RUNTIME_LIBRARIES ${runtime_libraries} PARENT_SCOPE)
if(BUILD_SHARED_LIBS)
  target_link_libraries(orme PRIVATE OpenMP::OpenMP_CXX Threads::Threads)
  # nodelete: OpenMP's idle threads would crash if dlclose took their code away.
  target_link_options(orme PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/api/exports.map LINKER:-z,nodelete)
else()
  target_link_libraries(orme INTERFACE $<BUILD_INTERFACE:OpenMP::OpenMP_CXX> "$<INSTALL_INTERFACE:${runtime_libraries}>")
endif()

install(TARGETS orme EXPORT orme-targets)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)
