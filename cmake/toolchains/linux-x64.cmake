set(platform linux-x64)
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)
orme_use_conda_gcc(x86_64)
