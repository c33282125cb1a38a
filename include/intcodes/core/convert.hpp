// An old path, which keeps working. New code includes <intcodes/types/view.hpp>.
#pragma once

#include <intcodes/arith/integer.hpp>
#include <intcodes/core/result.hpp>
#include <intcodes/types/view.hpp>
