// Gives early_stop, which is in options.hpp, and the names that came with it.
#pragma once

#include <intcodes/compute/options.hpp>
#include <intcodes/core/choose_moduli.hpp>
#include <intcodes/decode/fraction.hpp>
