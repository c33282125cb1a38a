// An old path, which keeps working. New code includes <intcodes/types/set_list.hpp>.
#pragma once

#include <intcodes/core/result.hpp>
#include <intcodes/types/set_list.hpp>
