// An old path, which keeps working. New code includes <intcodes/types/executor.hpp>.
#pragma once

#include <intcodes/core/stop.hpp>
#include <intcodes/types/executor.hpp>
