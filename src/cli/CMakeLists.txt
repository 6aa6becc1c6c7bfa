find_package(CLI11 2.1 REQUIRED)
if(WIN32)
  set(system windows)
else()
  set(system posix)
  find_package(Iconv REQUIRED)
endif()
find_path(UTF8PROC_INCLUDE_DIR utf8proc.h REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)

# The reader. Of orme it needs only the limits in the header, so a fuzzer or a benchmark can link it alone.
file(GLOB_RECURSE reader_sources CONFIGURE_DEPENDS common/*.cpp files/*.cpp read/*.cpp)
add_library(orme_cli_core STATIC ${reader_sources} platform/converter_${system}.cpp platform/platform_${system}.cpp)
target_include_directories(orme_cli_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_include_directories(orme_cli_core SYSTEM PRIVATE ${UTF8PROC_INCLUDE_DIR})
target_link_libraries(orme_cli_core PUBLIC orme_base $<TARGET_NAME_IF_EXISTS:Iconv::Iconv> PRIVATE ${UTF8PROC_LIBRARY})
target_compile_options(orme_cli_core PRIVATE $<$<BOOL:${ORME_FUZZ}>:-fsanitize=fuzzer-no-link>)

add_library(orme_simulation STATIC simulate/generator.cpp)
target_include_directories(orme_simulation PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(orme_simulation PRIVATE -ffp-contract=off)

file(GLOB diagnosis_sources CONFIGURE_DEPENDS diagnose/*.cpp)
add_library(orme_diagnosis STATIC ${diagnosis_sources})
target_link_libraries(orme_diagnosis PUBLIC orme_cli_core orme::orme)

file(GLOB tool_sources CONFIGURE_DEPENDS estimate/*.cpp report/*.cpp)
add_executable(orme_tool main.cpp simulate/simulate.cpp ${tool_sources})
target_link_libraries(orme_tool PRIVATE orme_cli_core orme_diagnosis orme_simulation orme::orme CLI11::CLI11)
# Optimising CLI11 takes long and gains nothing.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)

set_target_properties(orme_tool PROPERTIES OUTPUT_NAME orme)
if(ORME_INSTALL)
  file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(orme_tool PROPERTIES INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${libraries}")
  install(TARGETS orme_tool)
  install(FILES ${PROJECT_SOURCE_DIR}/docs/orme.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
