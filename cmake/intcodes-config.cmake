include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74)
find_dependency(Threads)

include("${CMAKE_CURRENT_LIST_DIR}/intcodes-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/intcodes-components.cmake")

get_target_property(intcodes_headers intcodes::intcodes INTERFACE_INCLUDE_DIRECTORIES)
intcodes_add_compiled("${intcodes_headers}")
unset(intcodes_headers)

if(intcodes_FIND_COMPONENTS MATCHES "(^|;)mpi(;|$)")
  intcodes_find_components(ON)
else()
  intcodes_find_components(OFF)
endif()

foreach(component IN LISTS intcodes_FIND_COMPONENTS)
  if(TARGET intcodes::${component})
    set(intcodes_${component}_FOUND TRUE)
  elseif(intcodes_FIND_REQUIRED_${component})
    set(intcodes_FOUND FALSE)
    set(intcodes_NOT_FOUND_MESSAGE "The component \"${component}\" is unknown or lacks its \
dependency. There are compiled, gmp (needs GMP), json (nlohmann JSON), fplll (fplll) and mpi (MPI).")
  endif()
endforeach()
