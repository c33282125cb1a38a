# A program that only encodes and decodes words of a CR code compiles no other family, no batches and
# no analysis. Its object is not optimised, so it has a symbol for each function that is reached.
cmake_minimum_required(VERSION 3.21)
file(MAKE_DIRECTORY ${WORK})
list(TRANSFORM INCLUDES PREPEND -I)
execute_process(COMMAND ${COMPILER} -std=c++20 ${INCLUDES} -c ${SOURCE}/bench/compile/one_code.cpp
  -o ${WORK}/one_code.o COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${NM} -C --defined-only ${WORK}/one_code.o OUTPUT_VARIABLE symbols
  COMMAND_ERROR_IS_FATAL ANY)
if(NOT symbols MATCHES "detail::cr_codec::decode")
  message(FATAL_ERROR "The symbols cannot be read: not even the decoder is among them")
endif()

# The classes come from the headers, so that a new family is covered too.
set(engine ${SOURCE}/include/intcodes/detail)
file(GLOB_RECURSE headers ${engine}/families/*pp ${engine}/search/*pp ${engine}/erasures/*pp
  ${engine}/designer/*pp ${engine}/driver/*pp)
list(FILTER headers EXCLUDE REGEX "/families/cr/(range_)?codec.hpp$")
foreach(name batch_knowledge damage_learner structure tile_codec word_model)
  list(APPEND headers ${engine}/code/${name}.hpp)
endforeach()
set(barred "")
foreach(header IN LISTS headers)
  file(STRINGS ${header} classes REGEX "^class [a-z_]+ .*{$")
  list(TRANSFORM classes REPLACE "^class ([a-z_]+) .*" "detail::\\1::")
  list(APPEND barred ${classes})
endforeach()
if(NOT "${barred}" MATCHES "range_tiles" OR NOT "${barred}" MATCHES "product_codec")
  message(FATAL_ERROR "The classes of the engine were not found")
endif()
foreach(name IN LISTS barred ITEMS "::lift_tile(" "::reduce_tile(" "code_batch(")
  string(FIND "${symbols}" "${name}" place)
  if(NOT place EQUAL -1)
    message(SEND_ERROR "A program with one CR code compiles ${name}")
  endif()
endforeach()
