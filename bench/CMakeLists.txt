find_package(benchmark REQUIRED)

add_compile_definitions(
  INTCODES_SOURCE_DIR="${PROJECT_SOURCE_DIR}" INTCODES_COMPILER="${CMAKE_CXX_COMPILER}")
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(intcodes_bench ${sources})
target_link_libraries(intcodes_bench PRIVATE benchmark::benchmark intcodes::gmp intcodes::fplll)
set(INTCODES_BENCH_GROUP 5 CACHE STRING "Benchmark sources compiled together; 0 for all")
set_target_properties(intcodes_bench PROPERTIES UNITY_BUILD ON
  UNITY_BUILD_BATCH_SIZE ${INTCODES_BENCH_GROUP})

# intcodes_peer(NAME HEADER LIBRARY...) adds peers/NAME.cpp if the peer is installed.
function(intcodes_peer name header)
  intcodes_component(peer_${name} HEADERS ${header} LIBRARIES ${ARGN})
  if(TARGET intcodes::peer_${name})
    target_sources(intcodes_bench PRIVATE peers/${name}.cpp)
    target_link_libraries(intcodes_bench PRIVATE intcodes::peer_${name})
    set_source_files_properties(peers/${name}.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()
intcodes_peer(gmp_loop gmp.h gmp)
intcodes_peer(flint flint/fmpz.h flint)
intcodes_peer(flint_fractions flint/fmpq.h flint)
intcodes_peer(flint_matrices flint/fmpq_mat.h flint)
intcodes_peer(flint_runs flint/fmpq.h flint)
intcodes_peer(flint_sparse flint/fmpq.h flint)
intcodes_peer(flint_symbols flint/nmod_vec.h flint)
intcodes_peer(ntl NTL/ZZ.h ntl)
intcodes_peer(pari pari/pari.h pari)
intcodes_peer(fflas fflas-ffpack/fflas-ffpack.h givaro gmpxx openblas)

find_package(SEAL QUIET)
if(TARGET SEAL::seal)
  target_sources(intcodes_bench PRIVATE peers/seal.cpp)
  target_link_libraries(intcodes_bench PRIVATE SEAL::seal)
  set_source_files_properties(peers/seal.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

# The rows against release 1.2. release/scenarios.cpp is compiled twice: against today's headers, and
# against those of the release, from this repository's history, with `intcodes` renamed.
set(past ${CMAKE_CURRENT_BINARY_DIR}/release_1_2)
if(NOT EXISTS ${past}/include)
  execute_process(COMMAND git archive --output=${past}.tar 917d593 include
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} RESULT_VARIABLE missing ERROR_QUIET)
  if(missing)
    message(WARNING "intcodes: release 1.2 is not in this checkout's history, so its rows are left out")
    return()
  endif()
  file(ARCHIVE_EXTRACT INPUT ${past}.tar DESTINATION ${past})
endif()

add_library(todays_rows OBJECT release/scenarios.cpp release/rows.cpp)
add_library(past_rows OBJECT release/scenarios.cpp)
target_include_directories(past_rows PRIVATE ${past}/include) # comes before today's
target_compile_definitions(past_rows PRIVATE intcodes=intcodes_1_2 BENCH_RELEASE=release_1_2
  BENCH_SCENARIOS=past_scenarios)
target_link_libraries(todays_rows PUBLIC intcodes::gmp intcodes::fplll)
target_link_libraries(past_rows PUBLIC intcodes::gmp intcodes::fplll)
target_link_libraries(intcodes_bench PRIVATE todays_rows past_rows)

# Those rows alone, with no peer to install or compile.
add_executable(intcodes_bench_release main.cpp)
target_link_libraries(intcodes_bench_release PRIVATE benchmark::benchmark todays_rows past_rows)
