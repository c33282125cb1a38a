// The user's arrays, wrapped for the engine's batches.
#pragma once

#include <span>

#include <intcodes/detail/border/symbols.hpp>

namespace intcodes::detail {

template <integer Symbol>
symbol_source source_of_symbols(const Symbol* symbols, std::size_t stride) {
  symbol_source source{symbols, stride, nullptr};
  if constexpr (!std::same_as<Symbol, limb>) {
    source.convert = [](const symbol_source& self, const alphabet& moduli, std::size_t first,
                        rows out, std::size_t count, stray rule) {
      read_symbols(moduli, static_cast<const Symbol*>(self.data) + first, self.stride, out, count,
                   rule);
    };
  }
  return source;
}

template <integer Symbol>
symbol_sink sink_of_symbols(Symbol* symbols, std::size_t stride) {
  symbol_sink sink{symbols, stride, nullptr};
  if constexpr (!std::same_as<Symbol, limb>) {
    sink.convert = [](const symbol_sink& self, const alphabet& moduli, std::size_t first,
                      const_rows in, std::size_t count) {
      write_symbols(moduli, in, static_cast<Symbol*>(self.data) + first, self.stride, count);
    };
  }
  return sink;
}

/// Writes |xs[c]| into column c.
template <integer Int>
tile_flags read_integers(const Int* xs, rows out, std::size_t height, std::size_t count) {
  tile_flags flags;
  const auto put = [&](std::size_t c, auto value) {
    flags.negative |= column_bit(is_negative(xs[c]), c);
    flags.too_long |= column_bit(value.size() > height, c);
    for (std::size_t j = 0; j < height; ++j) out[j][c] = j < value.size() ? value[j] : 0;
  };
  for (std::size_t c = 0; c < count; ++c) {
    if constexpr (has_limb_access<Int>) {
      put(c, limb_access<Int>::view(xs[c]));
    } else {
      put(c, magnitude<Int>(xs[c]).view());
    }
  }
  return flags;
}

template <integer Int>
number_source source_of_numbers(std::span<const Int> xs) {
  return {xs.data(), xs.size(),
          [](const number_source& self, std::size_t first, rows out, std::size_t height,
             std::size_t count) {
            return read_integers(static_cast<const Int*>(self.data) + first, {out.data, tile_width},
                                 height, count);
          },
          [](const number_source& self, std::size_t b) {
            return to_bigint(static_cast<const Int*>(self.data)[b]);
          }};
}

template <integer Int>
number_sink sink_of_numbers(std::span<Int> xs) {
  return {xs.data(), xs.size(),
          [](const number_sink& self, std::size_t first, const_rows in, std::size_t height,
             std::size_t count, column_mask negative) {
            Int* out = static_cast<Int*>(self.data) + first;
            write_integers({in.data, tile_width}, height, out, count);
            for_each_column(negative, [out](std::size_t c) { negate(out[c]); });
          }};
}

}  // namespace intcodes::detail
