// Counts the words of a Tamo-Barg code, and numbers them.
//
// A word is given by s digits with 0 <= a_j < limits[j]. Not every such list is allowed: for each
// group g, the value v_g = sum of a_j lambda_g^j must be below that group's "room". So the words
// are the whole points of a polytope. To "rank" a list is to find its number, the message, and to
// "unrank" is the inverse.
//
// STORED FORMAT. The lists are numbered from 0, in order of a_(s-1) first and of a_0 last.
#pragma once

#include <algorithm>
#include <cassert>
#include <concepts>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/grouped/linear_codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// Numbers the pairs (a, b) with a < limits[0], b < limits[1] and a + slopes[g] b < rooms[g] for
/// every g, in order of b and then of a.
///
/// The "width" at b, which is the number of its a, is the least of some falling linear functions of
/// b. So the values of b form a few "pieces", on each of which one function is the least, and the
/// pairs of a piece are an arithmetic series. Counting takes O(groups^2) steps.
class plane_ranking {
 public:
  plane_ranking(std::vector<natural> rooms, std::vector<limb> slopes, const digit_list& limits) {
    rooms.push_back(limits[0]);  // the limit on a is one more function, a constant one
    slopes.push_back(0);
    natural end = limits[1];  // the first b without a pair
    for (std::size_t g = 0; g < rooms.size(); ++g) {
      if (slopes[g] != 0) end = std::min(end, divide_up(rooms[g], slopes[g]));
    }
    for (natural b; b < end;) {
      std::size_t tight = 0;  // the function that is least at b
      const auto width = [&](std::size_t g) { return rooms[g] - b * slopes[g]; };
      for (std::size_t g = 1; g < rooms.size(); ++g) tight = width(g) < width(tight) ? g : tight;
      natural length = end - b;  // until a steeper line passes below
      for (std::size_t g = 0; g < rooms.size(); ++g) {
        if (slopes[g] > slopes[tight])
          length = std::min(length, (width(g) - width(tight)) / (slopes[g] - slopes[tight]) + 1);
      }
      pieces_.push_back({b, length, width(tight), slopes[tight], size_});
      size_ += pieces_.back().count(length);
      b += length;
    }
  }

  [[nodiscard]] const natural& size() const { return size_; }

  /// Needs (a, b) to be one of the pairs.
  [[nodiscard]] natural rank(const natural& a, const natural& b) const {
    const piece& p = *std::find_if(pieces_.rbegin(), pieces_.rend(),
                                   [&](const piece& x) { return x.first <= b; });
    return p.before + p.count(b - p.first) + a;
  }

  /// Needs index < size().
  void unrank(const natural& index, natural& a, natural& b) const {
    assert(index < size_);
    const piece& p = *std::find_if(pieces_.rbegin(), pieces_.rend(),
                                   [&](const piece& x) { return x.before <= index; });
    const natural rest = index - p.before;
    natural whole = rest / p.width;  // the values of b in this piece whose pairs all come before
    if (p.slope != 0) {
      // The smaller root of the quadratic equation count(whole) = rest. Rounding may leave it too
      // high.
      const natural top = p.width * 2 + p.slope;
      whole = std::min((top - square_root(top * top - rest * p.slope * 8)) / (natural(p.slope) * 2),
                       p.length);
      while (p.count(whole) > rest) whole -= 1;
    }
    a = rest - p.count(whole);
    b = p.first + whole;
  }

 private:
  struct piece {
    natural first;   // its first b
    natural length;  // its number of b
    natural width;   // at its first b
    limb slope;      // by how much the width falls with each b
    natural before;  // the pairs in earlier pieces

    /// The pairs in its first k values of b.
    [[nodiscard]] natural count(const natural& k) const {
      return k * width - ((k * k - k) >> 1) * slope;
    }
  };

  std::vector<piece> pieces_;
  natural size_;
};

/// Numbers the lists of digits, in one of three ways.
///
/// 1. If every list within the limits is allowed, the number is in the mixed radix of the limits.
/// 2. Otherwise the lists are cut into "slices". In a slice a_0 and a_1 vary, and the "upper"
///    digits are fixed. A plane_ranking numbers each slice, and a table says where each starts. For
///    s = 2 there is just one.
/// 3. Under a ceiling, only a_0 varies in a slice, which is then one or two runs of integers.
class tamo_barg_ranking {
 public:
  /// Each slice takes a row of the table, and time in the constructor.
  static constexpr std::size_t max_slices = std::size_t{1} << 20;

  /// The paper's further condition: c = sum of a_j generator^j, modulo the amplitude, which is the
  /// product of all moduli, must be below the ceiling.
  struct ceiling_rule {
    natural ceiling;
    natural generator;
    natural amplitude;
  };

  tamo_barg_ranking(std::vector<natural> rooms, std::vector<limb> lambda, digit_list limits,
                    std::optional<ceiling_rule> rule)
      : rooms_(std::move(rooms)),
        lambda_(std::move(lambda)),
        limits_(std::move(limits)),
        rule_(std::move(rule)) {
    digit_list corner;  // the largest digits: if they are allowed, all lists are
    size_ = 1;
    for (std::size_t j = 0; j < limits_.size(); ++j) {
      for (std::size_t g = 0; g < rooms_.size(); ++g) {
        if (j == 0 || lambda_[g] != 0)
          limits_[j] = std::min(limits_[j], divide_up(rooms_[g], power(lambda_[g], j)));
      }
      corner.push_back(limits_[j] - 1);
      size_ *= limits_[j];
    }
    if (rule_ || !rooms_left(corner)) list_slices();
  }

  [[nodiscard]] const natural& size() const { return size_; }
  /// The given limits, cut to what the rooms allow.
  [[nodiscard]] const digit_list& limits() const { return limits_; }

  /// Needs message < size().
  [[nodiscard]] digit_list unrank(natural message) const {
    assert(message < size_);
    digit_list digits(limits_.size());
    if (starts_.empty()) {
      for (std::size_t j = 0; j < digits.size(); ++j) {
        const division step = divide(message, limits_[j]);
        digits[j] = step.remainder;
        message = step.quotient;
      }
      return digits;
    }
    const std::size_t k = last_slice([&](std::size_t slice) { return start(slice) <= message; });
    for (std::size_t j = varying_; j < digits.size(); ++j) digits[j] = upper_digit(k, j);
    message -= start(k);
    if (rule_) {
      const line free = line_of(digits);
      digits[0] = message < free.low_end ? message : message - free.low_end + free.high_start;
    } else {
      plane_of(digits).unrank(message, digits[0], digits[1]);
    }
    return digits;
  }

  /// Nothing if the list is not allowed. Needs each digit to be below its limit.
  [[nodiscard]] std::optional<natural> rank(const digit_list& digits) const {
    if (starts_.empty()) {
      natural message;
      for (std::size_t j = digits.size(); j-- != 0;) message = message * limits_[j] + digits[j];
      return message;
    }
    if (!rooms_left(digits) || (rule_ && integer_of(digits) >= rule_->ceiling)) return std::nullopt;
    // Find the slice, by comparing the upper digits from the top down.
    const natural before = start(last_slice([&](std::size_t slice) {
      std::size_t j = digits.size();
      while (j > varying_ && digits[j - 1] == upper_digit(slice, j - 1)) --j;
      return j == varying_ || digits[j - 1] > upper_digit(slice, j - 1);
    }));
    digit_list upper = digits;
    std::fill_n(upper.begin(), varying_, 0);
    if (!rule_) return before + plane_of(upper).rank(digits[0], digits[1]);
    const line free = line_of(upper);
    return before +
           (digits[0] < free.low_end ? digits[0] : digits[0] - free.high_start + free.low_end);
  }

 private:
  /// Under a ceiling, a_0 runs over [0, low_end) and, once c has wrapped, [high_start, high_end).
  struct line {
    natural low_end;
    natural high_start;
    natural high_end;
  };

  /// Each group's room less its value; nothing if the digits overflow a room.
  [[nodiscard]] std::optional<std::vector<natural>> rooms_left(const digit_list& digits) const {
    std::vector<natural> left = rooms_;
    for (std::size_t g = 0; g < left.size(); ++g) {
      natural value;
      for (std::size_t j = digits.size(); j-- != 0;) value = value * lambda_[g] + digits[j];
      if (value >= left[g]) return std::nullopt;
      left[g] -= value;
    }
    return left;
  }

  /// The number c of the ceiling_rule.
  [[nodiscard]] natural integer_of(const digit_list& digits) const {
    natural c;
    for (std::size_t j = digits.size(); j-- != 0;)
      c = (c * rule_->generator + digits[j]) % rule_->amplitude;
    return c;
  }

  /// The slice with these upper digits. In this and the next, the digits that vary must be given as
  /// 0.
  [[nodiscard]] plane_ranking plane_of(const digit_list& digits) const {
    return {rooms_left(digits).value(), lambda_, limits_};
  }

  [[nodiscard]] line line_of(const digit_list& digits) const {
    natural end = limits_[0];
    const std::vector<natural> left = rooms_left(digits).value();
    for (const natural& room : left) end = std::min(end, room);
    const natural c = integer_of(digits);
    const natural wrap = rule_->amplitude - c;  // the a_0 at which c passes the amplitude, to 0
    return {std::min(end, rule_->ceiling - std::min(c, rule_->ceiling)), std::min(end, wrap),
            std::min(end, wrap + rule_->ceiling)};
  }

  /// Fills the table, and counts the code. The upper digits count up like an odometer.
  void list_slices() {
    varying_ = rule_ ? 1 : 2;
    start_limbs_ = size_.size();
    size_ = 0;
    // A slice costs more with more groups and digits, so then fewer are allowed.
    const std::size_t most =
        4 * max_slices / std::max<std::size_t>(4, rooms_.size() * limits_.size() / 2);
    const auto refuse = [&] {
      reject({"counting this code means listing more than ", most,
              " values of its upper digits; choose limits "
              "whose box fits the rooms",
              rule_ ? ", or drop the ceiling" : ""});
    };
    for (std::size_t j = varying_; j < limits_.size(); ++j) {
      if (limits_[j] > most) refuse();
    }
    digit_list digits(limits_.size());
    for (std::size_t visited = 0;; ++visited) {
      if (visited == most) refuse();
      add_slice(digits);
      std::size_t j = varying_;
      while (j < digits.size() && ((digits[j] += 1) == limits_[j] || !rooms_left(digits)))
        digits[j++] = 0;
      if (j == digits.size()) return;
    }
  }

  /// Appends the slice with these upper digits, unless it is empty.
  void add_slice(const digit_list& digits) {
    const line free = rule_ ? line_of(digits) : line{plane_of(digits).size(), 0, 0};
    const natural count = free.low_end + free.high_end - free.high_start;
    if (count.is_zero()) return;
    for (std::size_t j = 0; j < start_limbs_; ++j) starts_.push_back(limb_at(size_, j));
    for (std::size_t j = varying_; j < digits.size(); ++j) uppers_.push_back(digits[j].low());
    size_ += count;
  }

  /// The first message of a slice.
  [[nodiscard]] natural start(std::size_t slice) const {
    return natural(limbs(starts_).subspan(slice * start_limbs_, start_limbs_));
  }
  [[nodiscard]] limb upper_digit(std::size_t slice, std::size_t j) const {
    return uppers_[slice * (limits_.size() - varying_) + j - varying_];
  }

  /// The last slice that passes a test which the slices pass up to some point. By bisection.
  template <std::predicate<std::size_t> NotPast>
  [[nodiscard]] std::size_t last_slice(const NotPast& not_past) const {
    std::size_t low = 0;
    for (std::size_t high = starts_.size() / start_limbs_; high - low > 1;) {
      const std::size_t middle = (low + high) / 2;
      (not_past(middle) ? low : high) = middle;
    }
    return low;
  }

  std::vector<natural> rooms_;
  std::vector<limb> lambda_;
  digit_list limits_;
  std::optional<ceiling_rule> rule_;
  natural size_;
  std::size_t varying_ = 0;  // the digits that vary within a slice
  std::size_t start_limbs_ = 0;
  std::vector<limb> starts_;  // the first message of each slice, in start_limbs_ limbs; or empty
  std::vector<limb> uppers_;  // the upper digits of each slice
};

INTCODES_END_COLD
}  // namespace intcodes::detail
