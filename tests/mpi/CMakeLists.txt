if(NOT ORME_WITH_MPI)
  return()
endif()

add_executable(test_mpi ranks.cpp)
target_include_directories(test_mpi PRIVATE ..)
target_link_libraries(test_mpi PRIVATE orme MPI::MPI_CXX doctest::doctest)
target_compile_options(test_mpi PRIVATE -O1)
foreach(ranks IN ITEMS 1 2 4)
  add_test(NAME mpi_${ranks} COMMAND ${PROJECT_SOURCE_DIR}/scripts/mpirun-local ${ranks} $<TARGET_FILE:test_mpi>)
  set_tests_properties(mpi_${ranks} PROPERTIES TIMEOUT 300 RUN_SERIAL ON)
endforeach()

add_executable(example_mpi ${PROJECT_SOURCE_DIR}/examples/mpi/federated.c)
target_link_libraries(example_mpi PRIVATE orme MPI::MPI_C)
add_test(NAME mpi_example COMMAND ${PROJECT_SOURCE_DIR}/scripts/mpirun-local 4 $<TARGET_FILE:example_mpi>)
set_tests_properties(mpi_example PROPERTIES TIMEOUT 300 RUN_SERIAL ON PASS_REGULAR_EXPRESSION
                                            "orme 0\\.00[0-9]+\ndistrusted clients: 0 1 2 3 4 5\n")
