find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(intcodes_bench ${sources})
target_link_libraries(intcodes_bench PRIVATE benchmark::benchmark intcodes::gmp intcodes::fplll)
target_compile_definitions(intcodes_bench PRIVATE
  INTCODES_SOURCE_DIR="${PROJECT_SOURCE_DIR}" INTCODES_COMPILER="${CMAKE_CXX_COMPILER}")
set(INTCODES_BENCH_GROUP 5 CACHE STRING "Benchmark sources compiled together; 0 for all")
set_target_properties(intcodes_bench PROPERTIES UNITY_BUILD ON
  UNITY_BUILD_BATCH_SIZE ${INTCODES_BENCH_GROUP})

# intcodes_peer(NAME HEADER LIBRARY...) adds peers/NAME.cpp if the peer is installed.
function(intcodes_peer name header)
  intcodes_component(peer_${name} ${header} ${ARGN})
  if(TARGET intcodes::peer_${name})
    target_sources(intcodes_bench PRIVATE peers/${name}.cpp)
    target_link_libraries(intcodes_bench PRIVATE intcodes::peer_${name})
    set_source_files_properties(peers/${name}.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()
intcodes_peer(gmp_loop gmp.h gmp)
intcodes_peer(flint flint/fmpz.h flint)
intcodes_peer(ntl NTL/ZZ.h ntl)
intcodes_peer(pari pari/pari.h pari)
intcodes_peer(fflas fflas-ffpack/fflas-ffpack.h givaro gmpxx openblas)
