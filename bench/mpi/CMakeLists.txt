if(ORME_WITH_MPI)
  add_executable(bench_mpi main.cpp)
  target_link_libraries(bench_mpi PRIVATE orme MPI::MPI_CXX)
endif()
