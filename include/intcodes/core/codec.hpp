// An old path, which keeps working. New code includes <intcodes/types/decode_mode.hpp>.
#pragma once

#include <intcodes/arith/kernel_set.hpp>
#include <intcodes/core/result.hpp>
#include <intcodes/types/decode_mode.hpp>
