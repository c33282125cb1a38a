// The concept of a code.
#pragma once

#include <intcodes/core/codec.hpp>
#include <intcodes/core/convert.hpp>
#include <intcodes/core/threads.hpp>
#include <intcodes/detail/border/code_concept.hpp>  // defines the names of this header
