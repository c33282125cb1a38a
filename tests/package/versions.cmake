# Which requests find_package accepts, from this release and from a copy whose header says 2.0.0.
cmake_minimum_required(VERSION 3.21)
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)
include(${SOURCE}/cmake/version.cmake)

file(WRITE ${WORK}/user/CMakeLists.txt [[
cmake_minimum_required(VERSION 3.21)
project(user CXX)
function(expect wanted request)
  unset(intcodes_DIR CACHE)
  find_package(intcodes ${request} QUIET PATHS ${PLACE} NO_DEFAULT_PATH)
  set(answer refused)
  if(intcodes_FOUND)
    set(answer accepted)
  endif()
  if(NOT answer STREQUAL wanted OR NOT intcodes_CONSIDERED_VERSIONS STREQUAL INSTALLED)
    message(SEND_ERROR "${intcodes_CONSIDERED_VERSIONS} is ${answer} for a request of ${request}")
  endif()
endfunction()
foreach(wanted accepted refused)
  string(REPLACE " " ";" requests "${${wanted}_requests}")
  foreach(request IN LISTS requests)
    expect(${wanted} ${request})
  endforeach()
endforeach()
]])

# expect_answers(VERSION ACCEPTED REFUSED) installs the copy, which must then have that version.
function(expect_answers version accepted refused)
  install_headers(${WORK}/repository ${WORK}/${version})
  configure(${WORK}/user user_${version} -DPLACE=${WORK}/${version} -DINSTALLED=${version}
    -Daccepted_requests=${accepted} -Drefused_requests=${refused})
endfunction()

file(COPY ${SOURCE}/CMakeLists.txt ${SOURCE}/LICENSE ${SOURCE}/cmake ${SOURCE}/include
  DESTINATION ${WORK}/repository)
intcodes_read_version(today)
expect_answers(${today} "1 1.0 1.1 1.2 1.3 ${today}" "0.9 1.999 2.0")

file(WRITE ${WORK}/repository/include/intcodes/version.hpp "#define INTCODES_VERSION_MAJOR 2
#define INTCODES_VERSION_MINOR 0
#define INTCODES_VERSION_PATCH 0
")
expect_answers(2.0.0 "2 2.0" "1 1.0 1.1 1.2 1.3 ${today}")
