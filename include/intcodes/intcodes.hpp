// intcodes: error-correcting codes over the integers. This header needs only Boost.Multiprecision.
#pragma once

#include <intcodes/version.hpp>

#include <intcodes/arith/word_modulus.hpp>

#include <intcodes/core/choose_moduli.hpp>
#include <intcodes/core/residue_arithmetic.hpp>
#include <intcodes/core/residue_map.hpp>
#include <intcodes/core/text.hpp>

#include <intcodes/decode/fraction.hpp>
#include <intcodes/decode/syndrome.hpp>

#include <intcodes/analysis/bounds.hpp>
#include <intcodes/analysis/distance.hpp>
#include <intcodes/analysis/information_sets.hpp>
#include <intcodes/analysis/locality.hpp>
#include <intcodes/analysis/measures.hpp>
#include <intcodes/analysis/repair.hpp>
#include <intcodes/analysis/survival.hpp>
#include <intcodes/analysis/walk.hpp>

#include <intcodes/codes/any_code.hpp>
#include <intcodes/codes/concatenated_code.hpp>
#include <intcodes/codes/cr_code.hpp>
#include <intcodes/codes/derived_codes.hpp>
#include <intcodes/codes/explicit_code.hpp>
#include <intcodes/codes/graph_moduli.hpp>
#include <intcodes/codes/lattice_tamo_barg_code.hpp>
#include <intcodes/codes/local_parity_code.hpp>
#include <intcodes/codes/matrix_code.hpp>
#include <intcodes/codes/product_code.hpp>
#include <intcodes/codes/residue_code.hpp>
#include <intcodes/codes/signed_code.hpp>
#include <intcodes/codes/tamo_barg_code.hpp>

#include <intcodes/design/design.hpp>
#include <intcodes/design/from_checks.hpp>
#include <intcodes/design/given_moduli.hpp>
#include <intcodes/design/linear_code.hpp>
#include <intcodes/design/maximal.hpp>

#include <intcodes/compute/accumulator.hpp>
#include <intcodes/compute/compute.hpp>
