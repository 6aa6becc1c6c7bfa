# It compares figures, and its own code is very slow under the sanitizers.
if(ORME_SANITIZE)
  return()
endif()

find_package(Eigen3 REQUIRED NO_MODULE)
orme_add_tests(reference orme Eigen3::Eigen)
target_include_directories(test_reference PRIVATE ${PROJECT_SOURCE_DIR}/src)  # for the constants alone
