# cmake/development.cmake has found all that these need.
if(INTCODES_TEST_STANDALONE)
  # GoogleTest is built here too, for the same processor and sanitizers.
  set(gtest /usr/src/googletest/googletest)
  add_library(gtest STATIC ${gtest}/src/gtest-all.cc ${gtest}/src/gtest_main.cc)
  target_include_directories(gtest SYSTEM PUBLIC ${gtest}/include PRIVATE ${gtest})
  target_compile_options(gtest PRIVATE -O0 -w)
else()
  add_library(gtest INTERFACE)
  target_link_libraries(gtest INTERFACE GTest::gtest_main)
endif()
include(GoogleTest)

# The helpers do the tests' heavy arithmetic, so they are optimised. They seldom change, and are
# compiled together.
file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
if(INTCODES_TEST_STANDALONE)
  list(FILTER sources EXCLUDE REGEX "/command.cpp$") # it needs POSIX
endif()
add_library(test_support OBJECT ${sources})
set_target_properties(test_support PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(test_support PUBLIC gtest intcodes::compiled)
target_compile_definitions(test_support PUBLIC
  INTCODES_CASES_DIR="${CMAKE_CURRENT_SOURCE_DIR}/cases"
  INTCODES_EXAMPLES_DIR="${PROJECT_BINARY_DIR}/examples")

include(parsed.cmake)

add_executable(intcodes_tests)
intcodes_link_engine(intcodes_tests)
intcodes_reuse_parsed(intcodes_tests)
target_sources(intcodes_tests PRIVATE $<TARGET_OBJECTS:test_support>)
target_include_directories(intcodes_tests PRIVATE .)
target_link_libraries(intcodes_tests PRIVATE test_support)
if(CMAKE_CXX_FLAGS MATCHES "fsanitize")
  target_compile_definitions(intcodes_tests PRIVATE INTCODES_TEST_SANITIZED)
endif()

function(intcodes_test_files)
  foreach(pattern IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS ${pattern}.cpp)
    target_sources(intcodes_tests PRIVATE ${sources})
  endforeach()
endfunction()

if(INTCODES_TEST_STANDALONE)
  intcodes_test_files(${INTCODES_TEST_STANDALONE})
  target_compile_definitions(intcodes_tests PRIVATE INTCODES_TEST_CORE_ONLY)
  gtest_discover_tests(intcodes_tests DISCOVERY_TIMEOUT 60 NO_PRETTY_TYPES PROPERTIES TIMEOUT 600)
  return()
endif()

intcodes_test_files(detail/* arith/* core/* decode/* analysis/* codes/* design/* compute/* integers/*
  model/*)
target_link_libraries(intcodes_tests PRIVATE ${test_libraries})

if(INTCODES_BUILD_EXAMPLES)
  intcodes_test_files(examples/*)
endif()

# The MPI tests use the options of Open MPI 4.
if(TARGET intcodes::mpi AND MPIEXEC_EXECUTABLE)
  execute_process(COMMAND ${MPIEXEC_EXECUTABLE} --version OUTPUT_VARIABLE version)
  if(version MATCHES "Open ?(MPI|RTE)\\) 4")
    set(has_open_mpi_4 ON)
    target_compile_definitions(intcodes_tests PRIVATE INTCODES_MPIRUN="${MPIEXEC_EXECUTABLE}")
  endif()
endif()

option(INTCODES_TEST_DOCS "Compile and run the examples in the manual and in the public headers" ON)
if(INTCODES_TEST_DOCS)
  set(snippets ${CMAKE_CURRENT_BINARY_DIR}/docs_test.cpp)
  set(mpi_snippets ${CMAKE_CURRENT_BINARY_DIR}/docs_test_mpi.cpp)
  file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/*.hpp)
  add_custom_command(OUTPUT ${snippets} ${mpi_snippets} DEPENDS docs.cmake ${pages} ${headers}
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${snippets}
      -P ${CMAKE_CURRENT_SOURCE_DIR}/docs.cmake VERBATIM)
  add_custom_target(snippets DEPENDS ${snippets})
  target_sources(intcodes_tests PRIVATE ${snippets})
  add_dependencies(intcodes_tests snippets)
endif()
if(INTCODES_TEST_DOCS AND has_open_mpi_4)
  add_executable(mpi_snippets ${mpi_snippets})
  add_dependencies(mpi_snippets snippets)
  intcodes_link_engine(mpi_snippets)
  intcodes_reuse_parsed(mpi_snippets)
  target_link_libraries(mpi_snippets PRIVATE intcodes::mpi)
  # Each example on three ranks, over shared memory and the loopback interface only.
  add_test(NAME MpiDocs.examples COMMAND sh -ec [[names=$("$0"); test -n "$names"
      for name in $names; do echo "$name"; "$@" "$0" "$name"; done]]
    $<TARGET_FILE:mpi_snippets> ${MPIEXEC_EXECUTABLE} --allow-run-as-root --oversubscribe
    --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --mca plm isolated -n 3)
  set_tests_properties(MpiDocs.examples PROPERTIES TIMEOUT 200 ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
endif()

add_subdirectory(compatibility)

add_executable(processor_features processor/features.cpp)
target_link_libraries(processor_features PRIVATE intcodes::intcodes)
add_test(NAME Processor.features COMMAND processor_features)

gtest_discover_tests(intcodes_tests DISCOVERY_TIMEOUT 60 NO_PRETTY_TYPES PROPERTIES TIMEOUT 600)

add_subdirectory(mpi)
if(TARGET intcodes_ranks)
  intcodes_link_engine(intcodes_ranks)
  intcodes_reuse_parsed(intcodes_ranks)
  intcodes_link_engine(intcodes_mpi_tests)
  intcodes_reuse_parsed(intcodes_mpi_tests)
endif()

foreach(script subsets boost_headers exported)
  add_test(NAME Package.${script} COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
    -DWORK=${CMAKE_CURRENT_BINARY_DIR}/${script} -DCOMPILER=${CMAKE_CXX_COMPILER}
    -DGENERATOR=${CMAKE_GENERATOR} -P ${CMAKE_CURRENT_SOURCE_DIR}/package/${script}.cmake)
endforeach()
# GCC stops at a fatal error. Clang reads on in silence, which would take minutes.
find_program(intcodes_gcc g++)
if(intcodes_gcc AND NOT APPLE)
  add_test(NAME Package.requirements COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
    -DWORK=${CMAKE_CURRENT_BINARY_DIR}/requirements -DCOMPILER=${intcodes_gcc}
    -P ${CMAKE_CURRENT_SOURCE_DIR}/package/requirements.cmake)
endif()
foreach(way installed fetched)
  add_test(NAME Package.${way} COMMAND ${CMAKE_COMMAND} -DWAY=${way} -DSOURCE=${PROJECT_SOURCE_DIR}
    -DWORK=${CMAKE_CURRENT_BINARY_DIR}/${way} -DCOMPILER=${CMAKE_CXX_COMPILER}
    -DGENERATOR=${CMAKE_GENERATOR} -P ${CMAKE_CURRENT_SOURCE_DIR}/package/check.cmake)
  set_tests_properties(Package.${way} PROPERTIES COST 30)
endforeach()
if(CMAKE_NM AND NOT MSVC)
  add_test(NAME Package.light COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
    -DWORK=${CMAKE_CURRENT_BINARY_DIR}/light -DCOMPILER=${CMAKE_CXX_COMPILER} -DNM=${CMAKE_NM}
    "-DINCLUDES=$<TARGET_PROPERTY:test_support,INCLUDE_DIRECTORIES>"
    -P ${CMAKE_CURRENT_SOURCE_DIR}/package/light.cmake)
  set_tests_properties(Package.light PROPERTIES COST 10)
endif()
