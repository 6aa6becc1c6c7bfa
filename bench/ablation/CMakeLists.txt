# src/spectral is compiled once more, with constants that can change at run time. So this is built only when named.
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)
file(GLOB_RECURSE spectral CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/spectral/*.cpp)
add_executable(bench_ablation EXCLUDE_FROM_ALL main.cpp cases.cpp ${spectral}
                              "$<FILTER:$<TARGET_OBJECTS:orme_objects>,EXCLUDE,\\.dir[./]*(joined/)?spectral[./]>")
foreach(property IN ITEMS INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
  set_property(TARGET bench_ablation APPEND PROPERTY ${property} $<TARGET_PROPERTY:orme_objects,${property}>)
endforeach()
target_include_directories(bench_ablation SYSTEM PRIVATE ${HWY_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR})
target_compile_definitions(bench_ablation PRIVATE ORME_ABLATION)
target_link_libraries(bench_ablation PRIVATE orme_simulation Eigen3::Eigen OpenMP::OpenMP_CXX Threads::Threads)
