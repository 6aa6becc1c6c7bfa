# Parsing the standard headers takes about half the time of compiling a typical file. scripts/tidy goes without this,
# and so finds a missing include.
function(orme_precompile target)
  if(ORME_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <charconv> <cmath> <functional> <map> <memory>
                                                <numeric> <optional> <set> <span> <string> <unordered_map> <vector>)
  endif()
endfunction()
