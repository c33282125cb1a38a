// The caller's arrays, as the engine reads and writes them a tile at a time.
// Their types are known only to the functions that detail/border puts in.
#pragma once

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/numbers/checked.hpp>

namespace intcodes::detail {

/// What becomes of a symbol that is negative, or too long for the limbs of its position.
enum class stray {
  is_wrong,    ///< in a received word; but one in (-q, 0) is a centred residue
  is_invalid,  ///< in the definition of a code, whose caller will refuse it
  is_reduced,
};

/// A matrix of symbols, one word a column. Without `convert` they are limbs, and are not copied.
struct symbol_source {
  const void* data;
  std::size_t stride;
  void (*convert)(const symbol_source&, const alphabet&, std::size_t first, rows out,
                  std::size_t count, stray);

  template <std::invocable<const_rows> Use>
  void with_tile(const alphabet& moduli, std::size_t first, std::size_t count, stray rule,
                 const Use& use) const {
    tile copy(convert != nullptr ? moduli.height() : 0);
    const_rows words = copy.all();
    if (convert != nullptr) {
      convert(*this, moduli, first, copy.all(), count, rule);
    } else {
      words = {static_cast<const limb*>(data) + first, stride};
    }
    use(words);
  }
};

struct symbol_sink {
  void* data;
  std::size_t stride;
  void (*convert)(const symbol_sink&, const alphabet&, std::size_t first, const_rows in,
                  std::size_t count);

  template <std::invocable<rows> Fill>
  void fill_tile(const alphabet& moduli, std::size_t first, std::size_t count,
                 const Fill& fill) const {
    tile copy(convert != nullptr ? moduli.height() : 0);
    fill(convert != nullptr ? copy.all() : rows{static_cast<limb*>(data) + first, stride});
    if (convert != nullptr) convert(*this, moduli, first, copy.all(), count);
  }
};

/// What did not show in the limbs of a tile of absolute values.
struct tile_flags {
  column_mask negative = 0;
  column_mask too_long = 0;
};

/// These two take the rows of a `tile`.
struct number_source {
  const void* data;
  std::size_t size;
  tile_flags (*read)(const number_source&, std::size_t first, rows out, std::size_t height,
                     std::size_t count);
  bigint (*at)(const number_source&, std::size_t index);
  std::size_t width = 0;  // these two serve plain limbs
  std::size_t stride = 0;
};

struct number_sink {
  void* data;
  std::size_t size;
  void (*write)(const number_sink&, std::size_t first, const_rows in, std::size_t height,
                std::size_t count, column_mask negative);
  std::size_t width = 0;
  std::size_t stride = 0;
};

inline void require_batch(std::size_t symbols, std::size_t length, std::size_t count) {
  if (symbols != length * count) {
    reject({"the batch has ", symbols, " symbols; ", count, " words of length ", length, " need ",
            length * count});
  }
}

}  // namespace intcodes::detail
