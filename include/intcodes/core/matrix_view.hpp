// An old path, which keeps working. New code includes <intcodes/types/matrix_view.hpp>.
#pragma once

#include <intcodes/types/matrix_view.hpp>
