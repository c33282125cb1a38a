// Gives compute_options, which is in options.hpp, and the names that came with it.
#pragma once

#include <intcodes/compute/early_stop.hpp>
#include <intcodes/compute/executor.hpp>
#include <intcodes/compute/goal.hpp>
