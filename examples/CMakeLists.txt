find_package(CLI11 REQUIRED)

# The tests build every example, so there the library is parsed once for all of them.
if(INTCODES_BUILD_TESTS)
  file(CONFIGURE OUTPUT parsed.cpp CONTENT "")
  add_library(examples_parsed OBJECT ${CMAKE_CURRENT_BINARY_DIR}/parsed.cpp)
  intcodes_link_engine(examples_parsed)
  target_precompile_headers(examples_parsed PRIVATE <intcodes/intcodes.hpp>)
endif()

# intcodes_example(NAME SOURCE LIBRARY...) builds the program NAME as the target example_NAME.
function(intcodes_example name source)
  add_executable(example_${name} ${source})
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
  intcodes_link_engine(example_${name})
  target_link_libraries(example_${name} PRIVATE ${ARGN})
  if(TARGET examples_parsed)
    target_precompile_headers(example_${name} REUSE_FROM examples_parsed)
  endif()
endfunction()

# These take no arguments and check their own results; the tests run each of them.
foreach(name tour correct residues paper own_code families local_repair)
  intcodes_example(${name} ${name}.cpp)
  if(INTCODES_BUILD_TESTS)
    add_test(NAME Example.${name} COMMAND example_${name})
    set_tests_properties(Example.${name} PROPERTIES COST 10)
  endif()
endforeach()

intcodes_example(intcodes intcodes/main.cpp CLI11::CLI11 intcodes::json intcodes::fplll)
intcodes_example(determinant determinant/main.cpp CLI11::CLI11)
if(TARGET intcodes::mpi)
  target_link_libraries(example_determinant PRIVATE intcodes::mpi)
  target_compile_definitions(example_determinant PRIVATE EXAMPLES_WITH_MPI)
endif()
if(INTCODES_INSTALL)
  install(TARGETS example_intcodes OPTIONAL)
endif()
