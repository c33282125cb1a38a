// Opt-in: the decoders that reduce lattices. Needs fplll; link intcodes::fplll.
#pragma once

#include <intcodes/intcodes.hpp>

#include <intcodes/decode/interleaved.hpp>
#include <intcodes/decode/list.hpp>
