# The library and GoogleTest are parsed once, for the tests and for the programs that they run.
set(parsed_source ${CMAKE_CURRENT_BINARY_DIR}/parsed.cpp)
file(CONFIGURE OUTPUT ${parsed_source} CONTENT "")
add_library(parsed STATIC ${parsed_source})
intcodes_link_engine(parsed)
target_link_libraries(parsed PUBLIC gtest)
target_precompile_headers(parsed PRIVATE support/precompiled.hpp)

# Clang can also compile the header's functions and template instances once, into parsed.cpp. Some
# that nobody calls refer to symbols that no library exports, so the linker must drop those.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_SYSTEM_NAME STREQUAL "Linux"
    AND NOT INTCODES_TEST_STANDALONE)
  target_link_libraries(parsed PRIVATE intcodes::json)
  target_compile_definitions(parsed PRIVATE INTCODES_TEST_SHARE_INSTANCES)
  target_compile_options(parsed PRIVATE -fpch-codegen)
  target_link_options(parsed INTERFACE -Wl,--gc-sections)
  set_source_files_properties(${parsed_source} PROPERTIES
    COMPILE_OPTIONS "-Xclang;-building-pch-with-obj")
endif()

function(intcodes_reuse_parsed target)
  target_link_libraries(${target} PRIVATE parsed)
  target_precompile_headers(${target} REUSE_FROM parsed)
endfunction()
