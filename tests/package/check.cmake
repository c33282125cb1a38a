# Builds and runs the consumers. Takes SOURCE, WORK, COMPILER, and WAY: installed or fetched.
cmake_minimum_required(VERSION 3.21)
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)

if(WAY STREQUAL "installed")
  install_headers(${SOURCE} ${WORK}/first)
  file(RENAME ${WORK}/first ${WORK}/moved) # the package must be relocatable
  set(ENV{PKG_CONFIG_PATH} ${WORK}/moved/share/pkgconfig)
  execute_process(COMMAND pkg-config --variable=includedir intcodes OUTPUT_VARIABLE headers
    OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\ " " " headers "${headers}")
  if(NOT EXISTS ${headers}/intcodes/intcodes.hpp)
    message(FATAL_ERROR "pkg-config points to ${headers}, which lacks the headers")
  endif()
  set(origin -DCMAKE_PREFIX_PATH=${WORK}/moved)
  include(${CMAKE_CURRENT_LIST_DIR}/first_run.cmake)
  run(${CMAKE_COMMAND} -DSOURCE=${SOURCE} -DWORK=${WORK}/versions -DCOMPILER=${COMPILER}
    -DGENERATOR=${GENERATOR} -P ${CMAKE_CURRENT_LIST_DIR}/versions.cmake)
else()
  file(COPY ${SOURCE}/CMakeLists.txt ${SOURCE}/LICENSE ${SOURCE}/bench ${SOURCE}/cmake
    ${SOURCE}/examples ${SOURCE}/include ${SOURCE}/tests DESTINATION ${WORK}/repository)
  set(git git -C ${WORK}/repository -c user.name=test -c user.email=test@example.invalid
    -c commit.gpgsign=false)
  run(${git} init -q -b main)
  run(${git} add .)
  run(${git} commit -q -m "The working tree")
  set(origin -DREPOSITORY=file://${WORK}/repository)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/parents.cmake)

run(${CMAKE_COMMAND} -S ${SOURCE}/tests/package/consumer -B ${WORK}/consumer -G ${GENERATOR}
  -DCMAKE_CXX_COMPILER=${COMPILER} ${origin})
run(${CMAKE_COMMAND} --build ${WORK}/consumer --parallel 1)
run(${WORK}/consumer/header_only)
run(${WORK}/consumer/with_engine)
