// The integer types that the library accepts.
#pragma once

#include <intcodes/arith/integer_adapter.hpp>
#include <intcodes/arith/kernel_set.hpp>
#include <intcodes/detail/border/integer_concepts.hpp>  // defines the names of this header
