#pragma once

#include <cstdint>
#include <vector>

#include <intcodes/intcodes.hpp>

std::vector<std::uint64_t> send_badly(const intcodes::cr_code<>& code, int message);
