// An old path, which keeps working. New code includes <intcodes/types/threads.hpp>.
#pragma once

#include <intcodes/arith/kernel_set.hpp>
#include <intcodes/types/threads.hpp>
