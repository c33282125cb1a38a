# A static library that links intcodes::compiled can be exported, and its user gets the engine.
# Only the build rules are in question, so one function stands for the engine, which is slow to compile.
cmake_minimum_required(VERSION 3.21)
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)

file(COPY ${SOURCE}/CMakeLists.txt ${SOURCE}/LICENSE ${SOURCE}/cmake DESTINATION ${WORK}/repository)
file(COPY ${SOURCE}/include/intcodes/version.hpp DESTINATION ${WORK}/repository/include/intcodes)
file(WRITE ${WORK}/repository/include/intcodes/detail/engine.cpp "int engine_value() { return 41; }\n")
file(WRITE ${WORK}/repository/include/intcodes/detail/entry.hpp "#define INTCODES_PART_ALL 1\n")
install_headers(${WORK}/repository ${WORK}/found)

# Each way has a prefix of its name. Where intcodes is added, the exporter installs it too.
set(found -DCMAKE_PREFIX_PATH=${WORK}/found)
set(added -DSUBDIRECTORY=${WORK}/repository)
foreach(way found added)
  configure(${SOURCE}/tests/package/exporter exporter ${${way}})
  run(${CMAKE_COMMAND} --build ${WORK}/exporter)
  run(${CMAKE_COMMAND} --install ${WORK}/exporter --prefix ${WORK}/${way})
  configure(${SOURCE}/tests/package/exporter/user user -Uexporter_DIR -Uintcodes_DIR
    -DCMAKE_PREFIX_PATH=${WORK}/${way})
  run(${CMAKE_COMMAND} --build ${WORK}/user)
  run(${WORK}/user/user)
endforeach()
