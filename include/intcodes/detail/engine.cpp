// The whole engine. Without CMake, compile this file once, and define INTCODES_COMPILED in every
// file that includes the library. intcodes::compiled builds it once for each part instead, with
// INTCODES_PARTS set; see entry.hpp.
#ifndef INTCODES_COMPILED
#define INTCODES_COMPILED
#endif
#ifndef INTCODES_PARTS
#define INTCODES_PARTS (~0)
#endif

#include <intcodes/detail/entry.hpp>

// Each header declares entry points, and here also defines them.

#if INTCODES_DEFINES(ARITHMETIC)
#include <intcodes/detail/crt/batch.hpp>
#include <intcodes/detail/crt/choose_primes.hpp>
#include <intcodes/detail/crt/conversion.hpp>
#endif

#if INTCODES_DEFINES(ANALYSIS)
#include <intcodes/detail/code/batch.hpp>
#include <intcodes/detail/families/cr/entry.hpp>
#include <intcodes/detail/families/cr/lattice_decoders.hpp>
#include <intcodes/detail/families/cr/special_decoders.hpp>
#include <intcodes/detail/search/entry.hpp>
#endif

#if INTCODES_DEFINES(PLAIN_CODES)
#include <intcodes/detail/families/derived/entry.hpp>
#include <intcodes/detail/families/product/entry.hpp>
#include <intcodes/detail/families/residue/entry.hpp>
#include <intcodes/detail/families/table/entry.hpp>
#include <intcodes/detail/format/description.hpp>
#endif

#if INTCODES_DEFINES(LOCAL_CODES)
#include <intcodes/detail/families/concatenated/entry.hpp>
#include <intcodes/detail/families/lattice/entry.hpp>
#include <intcodes/detail/families/local_parity/entry.hpp>
#include <intcodes/detail/families/tamo_barg/entry.hpp>
#endif

#if INTCODES_DEFINES(MATRIX_CODES)
#include <intcodes/detail/families/matrix/entry.hpp>
#endif

#if INTCODES_DEFINES(DESIGNER)
#include <intcodes/detail/designer/design.hpp>
#endif

#if INTCODES_DEFINES(DRIVER)
#include <intcodes/detail/driver/driver.hpp>
#include <intcodes/detail/driver/thread_crew.hpp>
#endif
