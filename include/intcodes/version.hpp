// The version of the library. The build rules and the packages read it from this file.
#pragma once

#include <intcodes/types/requirements.hpp>

/// Changes only with a release that may break a program written against an earlier one.
#define INTCODES_VERSION_MAJOR 1
/// Grows with each release that adds something.
#define INTCODES_VERSION_MINOR 3
/// Grows with each release that only corrects faults.
#define INTCODES_VERSION_PATCH 0
