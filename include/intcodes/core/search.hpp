// An old path, which keeps working. New code includes <intcodes/types/search.hpp>.
#pragma once

#include <intcodes/core/stop.hpp>
#include <intcodes/types/search.hpp>
