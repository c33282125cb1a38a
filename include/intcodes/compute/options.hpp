// An old path, which keeps working. New code includes <intcodes/types/compute_options.hpp>.
#pragma once

#include <intcodes/core/prime_supply.hpp>
#include <intcodes/core/stop.hpp>
#include <intcodes/types/compute_options.hpp>
