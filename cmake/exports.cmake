# Makes a shared library that holds the core export only the names that start with `prefix`, as hidden visibility alone
# still leaks the standard library's templates. It also stays loaded: its threads would crash if their code went away.
function(orme_limit_exports target prefix)
  if(APPLE)
    target_link_options(${target} PRIVATE "LINKER:-exported_symbol,_${prefix}*")
  elseif(WIN32)
    # A DLL exports only what is marked or listed, and pins itself when it starts a thread. Windows' names have no "lib".
    set_target_properties(${target} PROPERTIES PREFIX "")
  else()
    set(map ${CMAKE_CURRENT_BINARY_DIR}/${target}.map)
    file(CONFIGURE OUTPUT ${map} CONTENT "{ global: ${prefix}*; local: *; };\n")
    target_link_options(${target} PRIVATE LINKER:--version-script=${map} LINKER:-z,nodelete)
  endif()
endfunction()

# Lists the header's functions for the DLL, and makes orme.lib from that list, which MSVC and lld-link can link.
function(orme_add_windows_exports target header)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(READ ${header} text)
  string(REGEX MATCHALL "\nORME_API [^(]*" names "${text}")
  list(TRANSFORM names REPLACE "^.*[ *]" "")
  list(JOIN names "\n" names)
  set(definition ${CMAKE_CURRENT_BINARY_DIR}/orme.def)
  file(CONFIGURE OUTPUT ${definition} CONTENT "LIBRARY orme.dll\nEXPORTS\n${names}\n")
  target_sources(${target} PRIVATE ${definition})

  set(files ${definition})
  find_program(ORME_LLVM_DLLTOOL llvm-dlltool)
  if(ORME_LLVM_DLLTOOL)
    list(APPEND files ${PROJECT_BINARY_DIR}/orme.lib)
    add_custom_command(TARGET ${target} POST_BUILD VERBATIM
                       COMMAND ${ORME_LLVM_DLLTOOL} -m i386:x86-64 -d ${definition} -l ${PROJECT_BINARY_DIR}/orme.lib)
  endif()
  if(ORME_INSTALL)
    install(FILES ${files} TYPE LIB)
  endif()
endfunction()
