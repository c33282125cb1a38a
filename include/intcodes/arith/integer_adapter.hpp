// An old path, which keeps working. New code includes <intcodes/types/integer_adapter.hpp>.
#pragma once

#include <intcodes/types/integer_adapter.hpp>
