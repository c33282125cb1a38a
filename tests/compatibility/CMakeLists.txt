# Programs written against past releases. They use nothing of the other tests but the precompiled
# header; the `headers` step of .ci/run checks what each header gives alone.
add_executable(release_1_0 release_1_0.cpp)
intcodes_link_engine(release_1_0)
target_link_libraries(release_1_0 PRIVATE intcodes::gmp intcodes::json intcodes::fplll)
target_compile_options(release_1_0 PRIVATE -O0) # it runs in far less time than it compiles
intcodes_reuse_parsed(release_1_0)
add_test(NAME Compatibility.library COMMAND release_1_0)

# Where there is MPI, builds the program's MPI part too, and runs it on three ranks.
function(add_mpi_part program test)
  if(TARGET intcodes::mpi)
    target_link_libraries(${program} PRIVATE intcodes::mpi)
    target_compile_definitions(${program} PRIVATE WITH_MPI)
  endif()
  if(has_open_mpi_4)
    # Shared memory and the loopback interface only.
    add_test(NAME ${test} COMMAND ${MPIEXEC_EXECUTABLE} --allow-run-as-root --oversubscribe
      --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --mca plm isolated
      -n 3 $<TARGET_FILE:${program}> mpi)
    set_tests_properties(${test} PROPERTIES TIMEOUT 200 ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
  endif()
endfunction()
add_mpi_part(release_1_0 Compatibility.mpi)

add_executable(release_1_1 release_1_1.cpp)
intcodes_link_engine(release_1_1)
target_compile_options(release_1_1 PRIVATE -O0)
intcodes_reuse_parsed(release_1_1)
add_test(NAME Compatibility.additions COMMAND release_1_1)

add_executable(release_1_0_portable release_1_0_portable.cpp)
target_link_libraries(release_1_0_portable PRIVATE intcodes::intcodes)
add_test(NAME Compatibility.portable COMMAND release_1_0_portable)

if(INTCODES_BUILD_EXAMPLES)
  add_test(NAME Compatibility.commands
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/release_1_0.sh ${PROJECT_BINARY_DIR}/examples)
  set_tests_properties(Compatibility.commands PROPERTIES TIMEOUT 200)
endif()

foreach(release 1_1 1_2)
  foreach(part codes compute)
    set(program release_${release}_${part})
    add_executable(${program} ${program}.cpp)
    intcodes_link_engine(${program})
    target_compile_options(${program} PRIVATE -O0)
    intcodes_reuse_parsed(${program})
  endforeach()
  add_test(NAME Compatibility.codes_${release} COMMAND release_${release}_codes)
  add_test(NAME Compatibility.compute_${release}
    COMMAND release_${release}_compute ${CMAKE_CURRENT_SOURCE_DIR})
  add_mpi_part(release_${release}_compute Compatibility.mpi_${release})
  if(INTCODES_BUILD_EXAMPLES)
    add_test(NAME Compatibility.commands_${release}
      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/release_${release}.sh ${PROJECT_BINARY_DIR}/examples)
    set_tests_properties(Compatibility.commands_${release} PROPERTIES TIMEOUT 200)
  endif()
endforeach()
target_link_libraries(release_1_1_codes PRIVATE intcodes::gmp intcodes::gmpxx intcodes::json)

add_executable(linear_words linear_words_test.cpp)
intcodes_link_engine(linear_words)
intcodes_reuse_parsed(linear_words)
add_test(NAME Compatibility.linear_words COMMAND linear_words)
