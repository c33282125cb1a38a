// The families that the designer tries, and their codes.
#pragma once

#include <intcodes/codes/concatenated_code.hpp>
#include <intcodes/codes/local_parity_code.hpp>
#include <intcodes/codes/product_code.hpp>
#include <intcodes/design/request.hpp>
