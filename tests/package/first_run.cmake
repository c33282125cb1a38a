# With only Boost, the examples that need no more are defined. The others follow in the same build
# folder once their libraries can be found. Nothing is compiled.
function(expect_examples present absent)
  execute_process(COMMAND ${CMAKE_COMMAND} -S ${SOURCE} -B ${WORK}/library ${ARGN}
    -DINTCODES_BUILD_EXAMPLES=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON COMMAND_ERROR_IS_FATAL ANY)
  file(READ ${WORK}/library/compile_commands.json commands)
  foreach(name IN LISTS present absent)
    string(FIND "${commands}" example_${name}.dir at)
    if((name IN_LIST present AND at EQUAL -1) OR (name IN_LIST absent AND NOT at EQUAL -1))
      message(FATAL_ERROR "Expected the examples '${present}' and not '${absent}'; see ${name}")
    endif()
  endforeach()
endfunction()

# Under an empty root, CMake finds no header and no library.
expect_examples("tour;paper" "intcodes;determinant" -Uintcodes_*_INCLUDE_DIR -Uintcodes_*_LIBRARY
  -UCLI11_DIR -DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON -DCMAKE_FIND_ROOT_PATH=${WORK}/nothing
  -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY -DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY)
expect_examples("tour;determinant" "intcodes" -UCMAKE_DISABLE_FIND_PACKAGE_CLI11)
expect_examples("tour;determinant;intcodes" "" -UCMAKE_FIND_ROOT_PATH*)

run(${CMAKE_COMMAND} --install ${WORK}/library --prefix ${WORK}/command)
if(NOT EXISTS ${WORK}/command/share/man/man1/intcodes.1)
  message(FATAL_ERROR "The manual page must be installed with the command")
endif()
