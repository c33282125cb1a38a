find_package(CLI11 REQUIRED)

# intcodes_example(NAME SOURCE LIBRARY...) builds the program NAME as the target example_NAME.
function(intcodes_example name source)
  add_executable(example_${name} ${source})
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(example_${name} PRIVATE intcodes::intcodes ${ARGN})
endfunction()

# These take no arguments and check their own results; the tests run each of them.
set(programs tour correct residues paper own_code families local_repair)
foreach(name IN LISTS programs)
  intcodes_example(${name} ${name}.cpp)
endforeach()
set(intcodes_self_checking_examples ${programs} PARENT_SCOPE)

intcodes_example(intcodes intcodes/main.cpp CLI11::CLI11 intcodes::json intcodes::fplll)
intcodes_example(determinant determinant/main.cpp CLI11::CLI11)
if(TARGET intcodes::mpi)
  target_link_libraries(example_determinant PRIVATE intcodes::mpi)
  target_compile_definitions(example_determinant PRIVATE EXAMPLES_WITH_MPI)
endif()
if(INTCODES_INSTALL)
  install(TARGETS example_intcodes OPTIONAL)
endif()
