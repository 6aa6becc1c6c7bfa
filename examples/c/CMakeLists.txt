cmake_minimum_required(VERSION 3.16)
project(sensors LANGUAGES C)

find_package(orme 1 REQUIRED)
foreach(example IN ITEMS sensors covariance)
  add_executable(${example} ${example}.c)
  set_target_properties(${example} PROPERTIES C_STANDARD 99)
  target_link_libraries(${example} PRIVATE orme::orme)
endforeach()
