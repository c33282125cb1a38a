// An old path, which keeps working. New code includes <intcodes/types/result.hpp>.
#pragma once

#include <intcodes/types/result.hpp>
