# Most of the time to compile or lint one file goes on the standard headers and their templates.

function(orme_precompile target)
  if(ORME_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <charconv> <cmath> <functional> <map> <memory>
                                                <numeric> <optional> <set> <span> <string> <unordered_map> <vector>)
  endif()
endfunction()

# Appends to the list `out` one file, joined/NAME.cpp, that includes the further arguments. So they must not give one
# name to two things of their own. Without ORME_UNITY, it appends those files themselves.
function(orme_join out name)
  set(files ${ARGN})
  if(ORME_UNITY AND files)
    list(TRANSFORM files REPLACE ".+" "#include \"\\0\"\n")
    list(JOIN files "" text)
    set(files ${CMAKE_CURRENT_BINARY_DIR}/joined/${name}.cpp)
    file(CONFIGURE OUTPUT ${files} CONTENT "@text@" @ONLY)
  endif()
  set(${out} ${${out}} ${files} PARENT_SCOPE)
endfunction()

# GCC takes an included file for a header, where a member whose type is local to the file would be a fault.
if(ORME_UNITY)
  add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
endif()
