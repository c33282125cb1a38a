// What the test files have in common, parsed once. Each file still includes what it uses.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <random>
#include <set>

#include <intcodes/intcodes.hpp>

#ifdef INTCODES_TEST_SHARE_INSTANCES
#include "common_instances.hpp"
#endif
