cmake_minimum_required(VERSION 3.16)
project(sensors LANGUAGES C)

find_package(orme 1 REQUIRED)
add_executable(sensors sensors.c)
set_target_properties(sensors PROPERTIES C_STANDARD 99)
target_link_libraries(sensors PRIVATE orme::orme)
