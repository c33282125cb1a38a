// An old path, which keeps working. New code includes <intcodes/types/design_request.hpp>.
#pragma once

#include <intcodes/types/design_request.hpp>
