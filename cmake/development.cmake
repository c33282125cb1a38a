# Examples, tests and benchmarks. A project that uses intcodes never reads this file.

find_package(CLI11 QUIET)
find_package(GTest QUIET)
set(can_build_tests OFF)
if(CLI11_FOUND AND TARGET intcodes::json AND TARGET intcodes::fplll)
  set(can_build_tests ${GTest_FOUND})
endif()
option(INTCODES_BUILD_EXAMPLES "Build the examples whose dependencies are present" ON)
option(INTCODES_BUILD_TESTS "Build the tests" ${can_build_tests})
option(INTCODES_BUILD_BENCH "Build the benchmarks" OFF)
option(INTCODES_WARNINGS_AS_ERRORS "Fail on a warning in the project's own programs" OFF)
option(INTCODES_OPTIMISE_ENGINE_ONLY "Compile the tests and examples themselves at -O0" OFF)
message(STATUS "intcodes: examples ${INTCODES_BUILD_EXAMPLES}, tests ${INTCODES_BUILD_TESTS} "
  "(cmake/run.sh lists the packages that they need)")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_CXX_FLAGS)
  add_compile_options(-O1) # the searches in the tests are too slow without it
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow
  $<$<BOOL:${INTCODES_WARNINGS_AS_ERRORS}>:-Werror>)

# The engine's target was made before these options were set.
get_directory_property(options COMPILE_OPTIONS)
target_compile_options(intcodes_compiled PRIVATE ${options})
set_target_properties(intcodes_compiled PROPERTIES CXX_EXTENSIONS OFF)

# Links one of the project's programs to intcodes::compiled. Of an inline function the linker keeps
# the first copy that it meets, so the engine's object goes before those that are not optimised.
function(intcodes_link_engine target)
  target_link_libraries(${target} PRIVATE intcodes::compiled)
  if(INTCODES_OPTIMISE_ENGINE_ONLY)
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:intcodes_compiled>)
    target_compile_options(${target} PRIVATE -O0)
  endif()
endfunction()

# The tests come first, so that their long compilations overlap the examples' short ones.
if(INTCODES_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(INTCODES_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(INTCODES_BUILD_BENCH)
  add_subdirectory(bench)
endif()
