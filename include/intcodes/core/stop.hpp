// An old path, which keeps working. New code includes <intcodes/types/stop.hpp>.
#pragma once

#include <intcodes/types/stop.hpp>
