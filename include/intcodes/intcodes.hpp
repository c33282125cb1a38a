// intcodes: error-correcting codes over the integers. This header needs only Boost.Multiprecision.
#pragma once

#include <intcodes/core/choose_moduli.hpp>
#include <intcodes/core/residue_map.hpp>
#include <intcodes/core/text.hpp>

#include <intcodes/analysis/repair.hpp>

#include <intcodes/codes/any_code.hpp>
#include <intcodes/codes/cr_code.hpp>
#include <intcodes/codes/product_code.hpp>
