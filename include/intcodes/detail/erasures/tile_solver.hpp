// Finds the messages of a whole tile of words with one pattern of erasures, on the vector kernels.
//
// The terms, from code/word_model.hpp and pattern.hpp:
// - A word is modelled as a list of integers, its values, which linear equations tie together. Some
//   of them are the digits of the message. Each value has a range, and the ranges make a box.
// - A clue is what the symbols that are left tell of one value: its residue modulo their product.
// - The lattice holds the changes of the values that no clue can see. The values that it changes
//   are `moving`. Its basis vectors b_j are lattice().rows(); any other row here is one of a tile.
//
// For one word, erasure_pattern::match does the work. It finds some solution z of the equations.
// The others are z plus whole multiples of the basis vectors b_j of a lattice, and the one that is
// wanted lies in a box. So it writes
//
//   z - (the centre of the box) = y_0 b_0 + y_1 b_1 + ... + rest,
//
// with fractions y_j, and takes round(y_j) b_j away for each j. There may be fewer b_j than the box
// has sides. The y_j are then fitted on some of the sides, and `rest` is what remains on the
// others.
//
// All of that but the rounding is linear in the clues, so it can be tabulated. A row_table is a
// constant matrix by which the kernels multiply each column of a tile, modulo a power of two.
//
// 1. Lift each clue from its symbols.
// 2. A table for each j gives y_j + 1/2 in fixed point. Its whole part is round(y_j).
// 3. The fractional parts and the rest tell where the rounded point lies. If that is outside the
//    box, the cube_filter searches the lattice points nearby for one that is inside.
// 4. A table for each digit of the message gives that digit of the point.
//
// Nothing is checked here. The caller encodes the messages again, and compares.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/signed_rows.hpp>
#include <intcodes/detail/code/digit_tiles.hpp>
#include <intcodes/detail/erasures/pattern.hpp>
#include <intcodes/detail/kernels/bit_fields.hpp>

namespace intcodes::detail {

/// It borrows the pattern and its tables, and may be shared between threads.
class tile_solver {
 public:
  /// Whether the words are short enough for the vector kernels.
  static bool suits(const erasure_pattern& pattern) {
    return pattern.owner().code.moduli().limb_count() <= max_rows;
  }

  INTCODES_COLD tile_solver(const erasure_pattern& pattern, const erasure_pattern::tables& ready)
      : pattern_(pattern),
        ready_(ready),
        denominator_(pattern.equations().denominator()),
        twos_(trailing_zeros(denominator_)) {
    for (const std::size_t v : model().digits)
      height_ = std::max(height_, ceil_div(model().values[v].range.bits() + twos_, limb_bits));
    for (const std::size_t v : pattern.equations().clues_used()) {
      add_input(v, ready.clues[v].map->lift_limb_count());
    }
    add_input(constant_input, 1);
    for (std::size_t j = 0; j < rank(); ++j) tabulate_coordinate(j);
    for (const std::size_t v : model().digits) tabulate_digit(v);
    for (std::size_t k = 0; k <= digits_.size(); ++k) digit_starts_.push_back(k * height_);
    if (model().numbering != nullptr) packer_.emplace(*model().numbering);
  }

  /// Needs a full tile.
  void solve(const_rows words, rows messages) const {
    // The inputs of the tables: the limbs of each clue, a row of ones, and for each j the height_
    // limbs of round(y_j) and one for the step to the neighbour.
    tile known(input_rows_ + rank() * (height_ + 1));
    // Step 1.
    for (const input& each : inputs_) {
      if (each.value == constant_input) {
        std::fill_n(known[each.first_row], tile_width, 1);
        continue;
      }
      const erasure_pattern::clue_source& source = ready_.clues[each.value];
      tile symbols(source.rows.size());
      gather_rows(words, source.rows, symbols.all(), tile_width);
      source.map->lift_tile(symbols.all(), known.all().from(each.first_row), tile_width);
    }
    // Step 2.
    tile fractions(rank());
    for (std::size_t j = 0; j < rank(); ++j) {
      const coordinate& y = coordinates_[j];
      tile fixed(y.fraction_limbs + height_);
      y.table.combine_tile(known.all(), fixed.all(), tile_width);
      copy_rows(fixed.all().from(y.fraction_limbs), known.all().from(multiple_row(j)), height_,
                tile_width);
      extract_bits(fixed.all(), y.fraction_limbs, y.fraction_limbs * limb_bits - y.precision,
                   limb_bits, fractions[j]);
    }
    if (rank() != 0) choose_neighbours(fractions.all(), known.all());
    // Step 4.
    tile digits(digits_.size() * height_);
    for (std::size_t k = 0; k < digits_.size(); ++k)
      digits_[k].combine_tile(known.all(), digits.all().from(k * height_));
    pack(digits.all(), messages);
  }

 private:
  static constexpr std::size_t constant_input = SIZE_MAX;
  /// A neighbour's coefficient is stored plus this, since the tables take no negative inputs.
  static constexpr std::int64_t neighbour_bias = std::int64_t{1} << 61;
  /// A word whose search takes longer than this is left to the caller.
  static constexpr std::uint64_t steps_for_a_word = 100'000;

  /// A clue, or the constant 1, with what one unit of it adds to each quantity.
  struct input {
    std::size_t value;
    std::size_t first_row;
    std::size_t height;
    std::vector<bigint> solution;  // over denominator_
    std::vector<bigint> y;         // over y_denominator()
    std::vector<double> rest;      // in sides of the box, for a unit of the top limb; may be empty
  };

  /// Gives one y_j, in step 2.
  struct coordinate {
    row_table table;
    std::size_t fraction_limbs;
    std::size_t precision;       // the 64 bits that are read end this far behind the point
    std::vector<double> vector;  // b_j, in sides of the box, times 2^-precision
  };

  [[nodiscard]] const word_model& model() const { return pattern_.owner().model; }
  [[nodiscard]] const box_lattice& lattice() const { return pattern_.lattice(); }
  [[nodiscard]] std::size_t rank() const { return lattice().rows().size(); }
  [[nodiscard]] natural y_denominator() const { return denominator_ * ready_.inverse.denominator; }
  /// Where round(y_j) stands among the inputs of step 4. The neighbour's coefficient follows it.
  [[nodiscard]] std::size_t multiple_row(std::size_t j) const {
    return input_rows_ + j * (height_ + 1);
  }

  /// Solves the equations with this input at 1 and all others at 0. By linearity, the tables need
  /// no more than that.
  INTCODES_COLD void add_input(std::size_t value, std::size_t height) {
    const bool constant = value == constant_input;
    const auto unit = [&](std::size_t v) { return v == value ? denominator_ : 0; };
    input made{value, input_rows_, height, {}, {}, {}};
    made.solution =
        pattern_.equations().solve(unit, denominator_, constant ? denominator_ : 0).value();
    input_rows_ += height;
    if (rank() != 0) {
      std::vector<bigint> point;
      for (const std::size_t v : pattern_.equations().moving()) point.push_back(made.solution[v]);
      if (constant) add_multiple(point, -bigint(denominator_), lattice().centre());
      made.y = lattice().coordinates(ready_.inverse, point);
      made.rest = rest_of(point, made.y, (height - 1) * limb_bits);
    }
    inputs_.push_back(std::move(made));
  }

  /// What is left of a point when each y_j b_j is taken away, times 2^shift.
  [[nodiscard]] INTCODES_COLD std::vector<double> rest_of(const std::vector<bigint>& point,
                                                          const std::vector<bigint>& y,
                                                          std::size_t shift) const {
    std::vector<bigint> rest(point.size());
    add_multiple(rest, ready_.inverse.denominator, point);
    for (std::size_t j = 0; j < rank(); ++j) add_multiple(rest, -y[j], lattice().rows()[j]);
    if (std::all_of(rest.begin(), rest.end(), [](const bigint& x) { return x.is_zero(); }))
      return {};
    float_vector scaled;
    lattice().scale().apply(rest, scaled);
    const natural below = y_denominator();
    const double factor = two_to(scaled.exponent + static_cast<std::int64_t>(shift) -
                                 static_cast<std::int64_t>(below.bits())) /
                          leading_fraction(below);
    for (double& entry : scaled.entries) entry *= factor;
    return scaled.entries;
  }

  static bigint shifted(const bigint& x, std::size_t bits) {
    return {x.abs() << bits, x.negative()};
  }

  // Each entry of the table is rounded down, and is multiplied by a limb. So the last 64 bits of a
  // sum are noise, and so are 8 more for up to 256 terms.
  INTCODES_COLD void tabulate_coordinate(std::size_t j) {
    const float_vector& b = lattice().scaled_rows()[j];
    // Let b_j be 2^e sides long. To place the point to 2^-32 of a side, y_j is needed to 2^-(e +
    // 32). For a point near the box, |y_j - round(y_j)| is below 2^(31 - e). So the 64 bits that
    // end there hold all of that difference, and those before them only repeat its sign.
    const auto precision = static_cast<std::size_t>(std::max<std::int64_t>(64, b.exponent + 32));
    const std::size_t fraction_limbs = ceil_div(precision + limb_bits + 8, limb_bits);
    const std::size_t point = fraction_limbs * limb_bits;
    coordinate made{row_table(input_rows_, fraction_limbs + height_, limb_bits), fraction_limbs,
                    precision, b.entries};
    for (double& entry : made.vector)
      entry *= two_to(b.exponent - static_cast<std::int64_t>(precision));
    const natural below = y_denominator();
    for (const input& each : inputs_) {
      for (std::size_t k = 0; k < each.height; ++k) {
        bigint entry = floor_quotient(shifted(each.y[j], point + k * limb_bits), below);
        if (each.value == constant_input) entry += natural::power_of_two(point - 1);
        set_row(made.table, each.first_row + k, fraction_limbs + height_, entry);
      }
    }
    coordinates_.push_back(std::move(made));
  }

  // The digit is a sum of fractions over denominator_, which is an odd number times 2^twos_. Modulo
  // a power of two the odd part can be divided out, so the table gives the digit times 2^twos_.
  INTCODES_COLD void tabulate_digit(std::size_t v) {
    row_table table(multiple_row(rank()), height_, limb_bits);
    const natural odd_inverse =
        inverse_mod(denominator_ >> twos_, natural::power_of_two(height_ * limb_bits)).value();
    const positions& moving = pattern_.equations().moving();
    const auto c =
        static_cast<std::size_t>(std::find(moving.begin(), moving.end(), v) - moving.begin());
    bigint unbias;
    for (std::size_t j = 0; c < moving.size() && j < rank(); ++j) {
      const bigint step = shifted(lattice().rows()[j][c], twos_);
      set_factor(table, multiple_row(j), height_, height_, -step);
      set_row(table, multiple_row(j) + height_, height_, step);
      unbias += -step * neighbour_bias;
    }
    for (const input& each : inputs_) {
      const bigint factor = each.solution[v] * odd_inverse;
      set_factor(table, each.first_row, each.height, height_,
                 each.value == constant_input ? factor + unbias : factor);
    }
    digits_.emplace_back(std::move(table), input_rows_ - 1);
  }

  /// Step 3. The rounded point lies at rest + the sum of (y_j - round(y_j)) b_j from the centre.
  /// That is worked out in sides of the box, so it is inside if no coordinate exceeds 1/2 in size.
  void choose_neighbours(const_rows fractions, rows known) const {
    const std::size_t width = pattern_.equations().moving().size();
    std::vector<double> points(width * tile_width);  // coordinate k of column c is at [k][c]
    std::array<double, tile_width> amounts;
    const auto add_to_points = [&](const std::vector<double>& direction) {
      for (std::size_t k = 0; k < width; ++k)
        add_scaled(&points[k * tile_width], direction[k], amounts.data(), tile_width);
    };
    for (const input& each : inputs_) {
      if (each.rest.empty()) continue;
      const std::size_t top = each.first_row + each.height - 1;
      for (std::size_t c = 0; c < tile_width; ++c) {
        const double next = each.height > 1 ? approximately(known[top - 1][c]) : 0;
        amounts[c] = static_cast<double>(known[top][c]) + next * 0x1p-64;
      }
      add_to_points(each.rest);
    }
    for (std::size_t j = 0; j < rank(); ++j) {
      // The 1/2 that was added is the top bit of these 64, or lies above them.
      const limb half = coordinates_[j].precision == limb_bits ? limb{1} << (limb_bits - 1) : 0;
      for (std::size_t c = 0; c < tile_width; ++c)
        amounts[c] = static_cast<double>(static_cast<std::int64_t>(fractions[j][c] ^ half));
      add_to_points(coordinates_[j].vector);
      std::fill_n(known[multiple_row(j) + height_], tile_width, neighbour_bias);
    }
    column_mask outside = 0;
    for (std::size_t k = 0; k < width; ++k) {
      for (std::size_t c = 0; c < tile_width; ++c)
        outside |= column_bit(std::fabs(points[k * tile_width + c]) > 0.5, c);
    }
    std::vector<double> start;
    cube_filter::workspace memory;
    for_each_column(outside, [&](std::size_t c) {
      start.resize(width);
      for (std::size_t k = 0; k < width; ++k) start[k] = points[k * tile_width + c];
      search_budget budget({.budget = steps_for_a_word});
      lattice().filter()->walk(start.data(), 0.5, memory, budget, [&](const std::int64_t* n) {
        for (std::size_t j = 0; j < rank(); ++j)
          known[multiple_row(j) + height_][c] = static_cast<limb>(neighbour_bias + n[j]);
        return true;
      });
    });
  }

  /// A signed conversion is one instruction, and an unsigned one is a branch.
  static double approximately(limb x) {
    return 2 * static_cast<double>(static_cast<std::int64_t>(x >> 1));
  }

  /// From the digits, each times 2^twos_, to the messages.
  void pack(const_rows digits, rows messages) const {
    if (packer_) return packer_->pack(digits, digit_starts_, twos_, messages);
    const std::size_t message_limb_count = pattern_.owner().code.message_limb_count();
    std::vector<natural> values(digits_.size());
    by_column(digits, values.size() * height_, messages, message_limb_count, tile_width,
              [&](const limb* in, limb* message) {
                for (std::size_t k = 0; k < values.size(); ++k) {
                  values[k] = natural(limbs(in + k * height_, height_)) >> twos_;
                  if (values[k] >= model().values[model().digits[k]].range) return false;
                }
                const std::optional<natural> found = model().message_of(values);
                if (found) copy_padded(*found, {message, message_limb_count});
                return found.has_value();
              });
  }

  const erasure_pattern& pattern_;
  const erasure_pattern::tables& ready_;
  natural denominator_;
  std::size_t twos_;
  std::size_t height_ = 1;  // the limbs that hold any digit times 2^twos_
  std::vector<input> inputs_;
  std::size_t input_rows_ = 0;
  std::vector<coordinate> coordinates_;
  std::vector<sparse_table> digits_;
  positions digit_starts_;
  std::optional<digit_tiles> packer_;
};

}  // namespace intcodes::detail
