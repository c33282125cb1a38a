// An old path, which keeps working. New code includes <intcodes/types/list_options.hpp>.
#pragma once

#include <intcodes/core/result.hpp>
#include <intcodes/types/list_options.hpp>
