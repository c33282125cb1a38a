// An old path, which keeps working. New code includes <intcodes/types/design_request.hpp>.
#pragma once

#include <intcodes/codes/concatenated_code.hpp>
#include <intcodes/codes/local_parity_code.hpp>
#include <intcodes/codes/product_code.hpp>
#include <intcodes/design/request.hpp>
