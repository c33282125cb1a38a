// An old path, which keeps working. New code includes <intcodes/types/compute_options.hpp>.
#pragma once

#include <intcodes/compute/options.hpp>
#include <intcodes/core/choose_moduli.hpp>
#include <intcodes/decode/fraction.hpp>
