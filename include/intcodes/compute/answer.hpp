// An old path, which keeps working. New code includes <intcodes/types/answer.hpp>.
#pragma once

#include <intcodes/core/result.hpp>
#include <intcodes/types/answer.hpp>
