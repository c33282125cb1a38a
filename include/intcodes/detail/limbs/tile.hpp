// Tiles: the layout in which the engine works on many numbers, or many codewords, at once.
//
// A tile is a matrix of limbs. Each of its up to 32 columns is one number, with its least
// significant limb in row 0, or one codeword. Neighbours in memory thus belong to different
// numbers, and a vector instruction does the same step on several of them:
//
//            column 0     column 1     ...
//     row 0  x mod 2^64   y mod 2^64
//     row 1  x / 2^64     y / 2^64
//
// Throughout the engine, `height` is the number of rows, and so the limbs of each number or
// codeword. `count` is the number of columns in use. A tile is full if that is tile_width.
#pragma once

#include <cassert>
#include <concepts>
#include <cstdint>
#include <cstring>

#include <intcodes/detail/limbs/buffer.hpp>
#include <intcodes/detail/limbs/function_ref.hpp>
#include <intcodes/detail/limbs/limbs.hpp>

namespace intcodes::detail {

/// A batch is cut into tiles of this many columns, and only full tiles take the vector kernels. A
/// row is four of the widest vectors, enough independent work to keep the multipliers busy.
inline constexpr std::size_t tile_width = 32;

/// A set of columns of a tile: bit c stands for column c.
using column_mask = std::uint32_t;

/// The set of that one column if `set`, and otherwise the empty set.
constexpr column_mask column_bit(bool set, std::size_t column) {
  return static_cast<column_mask>(set) << column;
}
constexpr bool has_column(column_mask mask, std::size_t column) {
  return (mask >> column & 1) != 0;
}

template <std::invocable<std::size_t> Visit>
void for_each_column(column_mask columns, const Visit& visit) {
  for (; columns != 0; columns &= columns - 1)
    visit(static_cast<std::size_t>(std::countr_zero(columns)));
}

/// The first `count` columns.
constexpr column_mask all_columns(std::size_t count) {
  return static_cast<column_mask>(low_mask(count));
}

/// A borrowed matrix of limbs whose rows start `stride` limbs apart. x[j][c] is row j of column c.
template <class Limb>
struct basic_rows {
  Limb* data;
  std::size_t stride;

  Limb* operator[](std::size_t row) const { return data + row * stride; }
  /// The rows from `row` on.
  [[nodiscard]] basic_rows from(std::size_t row) const { return {(*this)[row], stride}; }
  /// Mutable rows are also constant rows.
  template <std::same_as<const Limb> Constant>
  operator basic_rows<Constant>() const {  // NOLINT(google-explicit-constructor)
    return {data, stride};
  }
};
using rows = basic_rows<limb>;
using const_rows = basic_rows<const limb>;

inline void read_column(const_rows from, std::size_t column, std::span<limb> out) {
  for (std::size_t j = 0; j < out.size(); ++j) out[j] = from[j][column];
}

/// Writes x, padded with zeros, into `height` rows.
inline void write_column(rows to, std::size_t column, std::size_t height, limbs x) {
  for (std::size_t j = 0; j < height; ++j) to[j][column] = limb_at(x, j);
}

inline void clear_columns(rows x, std::size_t height, column_mask columns) {
  for_each_column(columns, [&](std::size_t c) { write_column(x, c, height, {}); });
}

inline void copy_rows(const_rows from, rows to, std::size_t height, std::size_t count) {
  for (std::size_t j = 0; j < height; ++j) {
    if (count == tile_width) {
      std::memcpy(to[j], from[j],
                  tile_width * sizeof(limb));  // a constant length becomes a few vector moves
    } else {
      std::copy_n(from[j], count, to[j]);
    }
  }
}

/// The bits that are set in any column of one row.
inline limb any_bits(const limb* row, std::size_t count) {
  limb any = 0;
  if (count == tile_width) {
    INTCODES_UNROLL(32)
    for (std::size_t c = 0; c < tile_width; ++c) any |= row[c];
  } else {
    for (std::size_t c = 0; c < count; ++c) any |= row[c];
  }
  return any;
}

/// The columns of one row that exceed `mask`, which is 2^k - 1. Fast when there are none.
inline column_mask columns_above(const limb* row, limb mask, std::size_t count) {
  const limb any = any_bits(row, count);
  column_mask above = 0;
  for (std::size_t c = 0; any > mask && c < count; ++c) above |= column_bit(row[c] > mask, c);
  return above;
}

/// The columns, of `height` limbs each, whose value is at least `bound`. Needs a positive bound
/// with no leading zero limb.
inline column_mask columns_at_least(const_rows x, std::size_t height, std::size_t count,
                                    limbs bound) {
  assert(!bound.empty() && bound.back() != 0);
  if (bound.size() > height) return 0;
  column_mask reached = 0;
  for (std::size_t j = bound.size(); j < height; ++j) reached |= columns_above(x[j], 0, count);
  for (std::size_t c = 0; c < count; ++c) {
    std::size_t j = bound.size() - 1;
    if (x[j][c] < bound[j]) continue;
    while (j != 0 && x[j][c] == bound[j]) --j;
    reached |= column_bit(x[j][c] >= bound[j], c);
  }
  return reached;
}

/// Storage for a tile of `height` rows.
class tile {
 public:
  explicit tile(std::size_t height) : storage_(height * tile_width) {}
  limb* operator[](std::size_t row) { return all()[row]; }
  [[nodiscard]] rows all() { return {storage_.data(), tile_width}; }

 private:
  buffer<8 * tile_width> storage_;
};

/// From this many columns on, the vector kernels are faster on a whole tile than scalar code is on
/// those columns.
inline constexpr std::size_t half_tile = tile_width / 2;

/// Runs `work` on a full tile that has these `count` columns, and copies of the first after them.
/// Returns those of the first `count` columns that it returns.
INTCODES_NOINLINE inline column_mask on_full_tile(
    const_rows in, std::size_t in_height, rows out, std::size_t out_height, std::size_t count,
    function_ref<column_mask(const_rows, rows)> work) {
  tile given(in_height);
  tile made(out_height);
  for (std::size_t j = 0; j < in_height; ++j) {
    std::fill_n(given[j], tile_width, in[j][0]);
    std::copy_n(in[j], count, given[j]);
  }
  const column_mask marked = work(given.all(), made.all());
  copy_rows(made.all(), out, out_height, count);
  return marked & all_columns(count);
}

/// Calls step(input, output) for each column, copied to and from plain arrays; the output starts as
/// zeros. Returns the columns for which it returned false. This is how code for one number serves a
/// tile. Eight columns move together, so that each cache line of a wide matrix is visited once.
INTCODES_NOINLINE inline column_mask by_column(const_rows in, std::size_t in_height, rows out,
                                               std::size_t out_height, std::size_t count,
                                               function_ref<bool(const limb*, limb*)> step) {
  constexpr std::size_t together = cache_line_limbs;
  buffer<128> inputs(together * in_height);
  buffer<128> outputs(together * out_height);
  column_mask failed = 0;
  for (std::size_t first = 0; first < count; first += together) {
    const std::size_t width = std::min(together, count - first);
    for (std::size_t j = 0; j < in_height; ++j) {
      for (std::size_t c = 0; c < width; ++c) inputs[c * in_height + j] = in[j][first + c];
    }
    std::fill_n(outputs.data(), width * out_height, 0);
    for (std::size_t c = 0; c < width; ++c) {
      failed |= column_bit(!step(inputs.data() + c * in_height, outputs.data() + c * out_height),
                           first + c);
    }
    for (std::size_t j = 0; j < out_height; ++j) {
      for (std::size_t c = 0; c < width; ++c) out[j][first + c] = outputs[c * out_height + j];
    }
  }
  return failed;
}

}  // namespace intcodes::detail
