# Defines intcodes::compiled, and intcodes::NAME for each opt-in component whose dependency is present.
# Both the source tree and the installed package use this file. No component reaches intcodes::intcodes.
cmake_policy(VERSION 3.21...3.31)

# intcodes_component(NAME HEADERS header... LIBRARIES library...) defines intcodes::NAME if all of those
# are found. Each may lie under a prefix of its own. The cache remembers the folder of gmp.h as
# intcodes_gmp_INCLUDE_DIR, the library gmp as intcodes_gmp_LIBRARY, and likewise for the others.
function(intcodes_component name)
  cmake_parse_arguments(PARSE_ARGV 1 needed "" "" "HEADERS;LIBRARIES")
  set(folders "")
  foreach(header IN LISTS needed_HEADERS)
    cmake_path(GET header STEM stem)
    find_path(intcodes_${stem}_INCLUDE_DIR ${header})
    mark_as_advanced(intcodes_${stem}_INCLUDE_DIR)
    list(APPEND folders ${intcodes_${stem}_INCLUDE_DIR})
  endforeach()
  set(libraries "")
  foreach(library IN LISTS needed_LIBRARIES)
    find_library(intcodes_${library}_LIBRARY ${library})
    mark_as_advanced(intcodes_${library}_LIBRARY)
    list(APPEND libraries ${intcodes_${library}_LIBRARY})
  endforeach()
  if(TARGET intcodes::${name} OR "${folders};${libraries}" MATCHES "-NOTFOUND")
    return()
  endif()
  add_library(intcodes::${name} INTERFACE IMPORTED ${scope})
  target_include_directories(intcodes::${name} INTERFACE ${folders})
  target_link_libraries(intcodes::${name} INTERFACE intcodes::intcodes ${libraries})
endfunction()

# intcodes::compiled builds the engine inside the project that links it, with that project's compiler
# and flags. So the installed package holds no binary, and a project that does not link it pays nothing.
#
# It is an imported target and no alias, so that install(EXPORT) writes its name as it is. Whoever uses
# the exported library gets the target from find_package(intcodes), and builds the engine in turn.
function(intcodes_add_compiled include_dir)
  if(TARGET intcodes::compiled)
    return()
  endif()
  # A file for each part that detail/entry.hpp names, so that they are compiled side by side.
  file(STRINGS ${include_dir}/intcodes/detail/entry.hpp parts REGEX "^#define INTCODES_PART_")
  list(TRANSFORM parts REPLACE "^#define INTCODES_PART_([A-Z_]+).*" "\\1")
  list(FILTER parts INCLUDE REGEX "^[A-Z_]+$")
  set(sources "")
  foreach(part IN LISTS parts)
    string(TOLOWER ${part} name)
    set(source ${CMAKE_CURRENT_BINARY_DIR}/intcodes_engine/${name}.cpp)
    file(CONFIGURE OUTPUT ${source} @ONLY CONTENT
      "#define INTCODES_PARTS INTCODES_PART_@part@\n#include <intcodes/detail/engine.cpp>\n")
    list(APPEND sources ${source})
  endforeach()
  add_library(intcodes_compiled STATIC EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(intcodes_compiled PUBLIC intcodes::intcodes)
  target_compile_definitions(intcodes_compiled PUBLIC INTCODES_COMPILED)
  # The engine has no modules, and a scan for them needs a tool that Clang may be installed without.
  set_target_properties(intcodes_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON
    CXX_SCAN_FOR_MODULES OFF)

  add_library(intcodes::compiled INTERFACE IMPORTED GLOBAL)
  target_link_libraries(intcodes::compiled INTERFACE intcodes_compiled)
  target_compile_definitions(intcodes::compiled INTERFACE INTCODES_COMPILED)
endfunction()

function(intcodes_find_components with_mpi)
  set(scope "")
  if(TARGET intcodes) # the source tree: the project that fetched it must see the targets
    set(scope GLOBAL)
  endif()
  intcodes_component(gmp HEADERS gmp.h LIBRARIES gmp)
  if(NOT TARGET nlohmann_json::nlohmann_json)
    intcodes_component(json HEADERS nlohmann/json.hpp)
  elseif(NOT TARGET intcodes::json)
    add_library(intcodes::json INTERFACE IMPORTED ${scope})
    target_link_libraries(intcodes::json INTERFACE intcodes::intcodes nlohmann_json::nlohmann_json)
  endif()
  intcodes_component(fplll HEADERS fplll.h mpfr.h gmp.h LIBRARIES fplll mpfr gmp)
  if(with_mpi AND NOT TARGET intcodes::mpi)
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI QUIET COMPONENTS CXX)
    if(MPI_CXX_FOUND)
      add_library(intcodes::mpi INTERFACE IMPORTED ${scope})
      target_link_libraries(intcodes::mpi INTERFACE intcodes::intcodes MPI::MPI_CXX)
    endif()
  endif()
endfunction()
