# The launcher's options are those of Open MPI 4 or of MPICH. .ci/run builds these for Open MPI 5.
if(NOT TARGET intcodes::mpi OR NOT MPIEXEC_EXECUTABLE)
  return()
endif()
execute_process(COMMAND ${MPIEXEC_EXECUTABLE} --version OUTPUT_VARIABLE version)
if(NOT version MATCHES "Open ?(MPI|RTE)\\) 4|HYDRA")
  return()
endif()

add_executable(intcodes_ranks ranks.cpp)
target_link_libraries(intcodes_ranks PRIVATE intcodes::mpi)

add_executable(intcodes_mpi_tests mpi_test.cpp)
add_dependencies(intcodes_mpi_tests intcodes_ranks)
target_compile_features(intcodes_mpi_tests PRIVATE cxx_std_20)
target_link_libraries(intcodes_mpi_tests PRIVATE GTest::gtest_main)
target_compile_definitions(intcodes_mpi_tests PRIVATE INTCODES_MPIRUN="${MPIEXEC_EXECUTABLE}"
  INTCODES_RANKS="$<TARGET_FILE:intcodes_ranks>")
if(version MATCHES "HYDRA")
  target_compile_definitions(intcodes_mpi_tests PRIVATE INTCODES_MPICH)
endif()
gtest_discover_tests(intcodes_mpi_tests DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
