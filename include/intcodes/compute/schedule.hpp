// An old path, which keeps working. New code includes <intcodes/types/compute_options.hpp>.
#pragma once

#include <intcodes/compute/early_stop.hpp>
#include <intcodes/compute/executor.hpp>
#include <intcodes/compute/goal.hpp>
