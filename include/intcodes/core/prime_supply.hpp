// An old path, which keeps working. New code includes <intcodes/types/prime_supply.hpp>.
#pragma once

#include <intcodes/types/prime_supply.hpp>
