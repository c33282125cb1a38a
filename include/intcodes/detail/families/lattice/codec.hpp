// The codec of lattice_tamo_barg_code, which also holds the partial-fraction codes.
//
// A message is any list of s digits with 0 <= a_j < limits[j], so the size is the product of the
// limits. Group g stores the residues of v_g = offset_g + sum of a_j * forms[j][g]. The base class
// encodes and decodes single words. This file numbers the messages, and has the fast paths for
// batches. Those work on "tiles": 32 numbers or words side by side, one in each column, with a row
// for each limb.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/signed_rows.hpp>
#include <intcodes/detail/families/grouped/linear_structure.hpp>
#include <intcodes/detail/limbs/bit_fields.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {

/// STORED FORMAT: the numbering of the messages. Write limit j as m_j 2^(e_j), with m_j odd. The
/// low bits of a message are a "field" of e_j bits for each digit, digit 0 lowest, which holds the
/// low bits of that digit. The rest of the message, its "top", holds the high parts a_j >> e_j in
/// the mixed radix of the m_j. So when the m_j are small, a batch needs no long division.
///
/// For example, the limits 12 = 3 * 2^2 and 10 = 5 * 2^1 give fields of 2 bits and 1 bit. The
/// digits (7, 5) have the low parts (3, 1) and the high parts (1, 2). So the top is 1 + 3 * 2 = 7,
/// and the message is 3 + 1 * 2^2 + 7 * 2^3 = 63.
class lattice_codec final : public linear_group_codec {
 public:
  static bool includes(std::string_view name) { return name == "lattice_tamo_barg"; }
  [[nodiscard]] std::string_view family() const override { return "lattice_tamo_barg"; }

  /// Throws unless the limits keep each v_g within its group's room, and the multiplier turns the
  /// words into those of a CR code.
  lattice_codec(const group_moduli& frame, const bigint_matrix& forms, const digit_list& limits,
                natural multiplier)
      : linear_group_codec(
            frame, forms, offsets_for(frame, forms, limits), limits,
            product_of(0, limits.size(), [&](std::size_t j) { return limits[j].view(); })),
        multiplier_(std::move(multiplier)),
        fields_(limits.size()) {
    if (!certify(multiplier_))
      reject(
          {"multiplier = ", multiplier_, " certifies no distance for this basis and these limits"});
    bool word_radices = true;
    for (std::size_t j = 0; j < limits.size(); ++j) {
      const std::size_t low_bits = trailing_zeros(limits[j]);
      fields_[j] = {field_bits_, low_bits, limits[j] >> low_bits};
      field_bits_ += low_bits;
      word_radices = word_radices && fields_[j].radix.size() == 1;
    }
    top_height_ = (size() >> field_bits_).size();
    if (top_height_ <= max_top_limbs && word_radices) prepare_encoder();
  }

  [[nodiscard]] const natural& multiplier() const { return multiplier_; }

  [[nodiscard]] digit_list unrank(const natural& message) const override {
    digit_list digits;
    natural top = message >> field_bits_;
    for (const field& f : fields_) {
      division step = divide(top, f.radix);
      digits.push_back((step.remainder << f.bits) + message.slice(f.offset, f.bits));
      top = std::move(step.quotient);
    }
    return digits;
  }

  [[nodiscard]] std::optional<natural> rank(const digit_list& digits) const override {
    natural top;
    natural low;
    for (std::size_t j = digits.size(); j-- != 0;) {
      top = top * fields_[j].radix + (digits[j] >> fields_[j].bits);
      low += digits[j].slice(0, fields_[j].bits) << fields_[j].offset;
    }
    return (top << field_bits_) + low;
  }

  /// Cuts each message into "pieces" of one limb: for each digit, the limbs of its field and then
  /// its high part; and last the constant 1. Each v_g is a fixed linear combination of the pieces.
  void encode_tile(const_rows messages, rows words, std::size_t count) const override {
    if (count < tile_width || encoders_.empty()) return codec::encode_tile(messages, words, count);
    tile pieces(piece_count_);
    tile top(top_height_);
    for (std::size_t k = 0; k < top_height_; ++k)
      extract_bits(messages, message_limb_count(), field_bits_ + k * limb_bits, limb_bits, top[k]);
    std::size_t next = 0;
    for (std::size_t j = 0; j < fields_.size(); ++j) {
      for (std::size_t done = 0; done < fields_[j].bits; done += limb_bits) {
        extract_bits(messages, message_limb_count(), fields_[j].offset + done,
                     fields_[j].bits - done, pieces[next++]);
      }
      take_high_part(j, top, pieces[next++]);
    }
    std::fill_n(pieces[next], tile_width, 1);
    for (std::size_t g = 0; g < groups().size(); ++g) {
      tile value(groups()[g]->message_limb_count());
      encoders_[g].combine_tile(pieces.all(), value.all(), count);
      groups()[g]->encode_tile(value.all(), words.from(row(g)), count);
    }
  }

  /// Solves from s groups if the erasures leave as many, and otherwise through the CR code. Either
  /// way, the messages are then checked by encoding them.
  [[nodiscard]] tile_reader direct_reader(const positions& erased,
                                          const positions& /*wanted*/) const override {
    if (encoders_.empty()) return {};
    const auto chosen =
        solver().independent(without(position_range(0, groups().size()), lost_groups(erased)));
    const tile_reader solve =
        chosen ? by_groups(*chosen, erased) : by_certificate(target().reader(erased, {}));
    if (!solve) return {};
    return [this, solve, erased, kept = moduli().rows_of(moduli().all_but(erased))](
               const_rows words, rows messages, rows filled, std::size_t count) {
      if (count < tile_width)
        return read_columns(erased, filled.data != nullptr, words, messages, filled, count);
      solve(words, messages, {}, count);
      return verify_tile(words, kept, messages, filled, 0, count);
    };
  }

  [[nodiscard]] tile_reader guesser(const positions& erased) const override {
    return encoders_.empty() ? tile_reader() : by_certificate(target().guesser(erased));
  }

 private:
  /// A batch divides the top once for each digit. With a longer top, or with an m_j beyond one
  /// limb, the words of a batch are treated one by one.
  static constexpr std::size_t max_top_limbs = 4;

  struct field {
    std::size_t offset;  // its first bit in a message
    std::size_t bits;    // e_j
    natural radix;       // m_j
  };

  /// The tables that give the digits from the values of s chosen groups, with no division.
  ///
  /// 1. By the inverse of those columns of the forms, D a_j is a linear combination of the values,
  ///    plus a constant. Write the denominator D as u 2^twos, with u odd.
  /// 2. Take a power of two above a_j 2^twos. Modulo that, u has an inverse, and the tables have it
  ///    multiplied in. So their sum, cut to that many bits, is a_j 2^twos.
  struct tile_plan {
    positions chosen;
    std::size_t twos;
    std::size_t inputs = 1;              // the limbs of the values, and last the constant 1
    std::vector<tile_reader> readers{};  // for the value of each chosen group
    std::vector<row_table> digits{};     // for each digit, a coefficient for each input
  };

  /// The message is a number in a mixed radix: first the fields, and then the high parts.
  [[nodiscard]] std::optional<positions> describe_digits(word_model& model,
                                                         std::size_t message) const override {
    std::vector<natural> radices;
    for (const field& f : fields_) radices.push_back(natural::power_of_two(f.bits));
    for (const field& f : fields_) radices.push_back(f.radix);
    const positions parts = model.add_digits(message, radices);
    positions digits;
    for (std::size_t j = 0; j < fields_.size(); ++j) {
      const linear_form form{{{parts[j], 1}, {parts[fields_.size() + j], radices[j]}}};
      digits.push_back(model.add({.range = limits()[j], .form = form}));
    }
    return digits;
  }

  void finish_model(word_model& model) const override {
    if (encoders_.empty()) return;
    model.messages_of_tile = [this](const_rows digits, std::size_t height, std::size_t shift,
                                    rows messages) {
      tile top(top_height_);
      start_packing(messages, top);
      for (std::size_t j = fields_.size(); j-- != 0;)
        pack_digit(j, digits.from(j * height), height, shift, messages, top);
      finish_packing(top, messages);
    };
  }

  /// The least offsets that keep every v_g from being negative. Checks the shapes and the rooms.
  static std::vector<natural> offsets_for(const group_moduli& frame, const bigint_matrix& forms,
                                          const digit_list& limits) {
    const std::size_t groups = frame.rooms.size();
    if (forms.empty() || forms.size() > std::min(groups, max_digits_in_message)) {
      reject({"basis has ", forms.size(), " rows; it needs from 1 to ",
              std::min(groups, max_digits_in_message)});
    }
    require_length("limits", limits.size(), forms.size());
    for (const auto& form : forms) require_length("a row of the basis", form.size(), groups);
    std::vector<natural> offsets(groups);
    for (std::size_t g = 0; g < groups; ++g) {
      natural span;
      for (std::size_t j = 0; j < forms.size(); ++j) {
        const natural reach = forms[j][g].abs() * (limits[j] - 1);
        span += reach;
        if (forms[j][g].negative()) offsets[g] += reach;
      }
      if (span >= frame.rooms[g])
        reject({"the limits let the value of group ", g, " reach ", span, "; its room is ",
                frame.rooms[g]});
    }
    return offsets;
  }

  /// The CR code into which the multiplier turns the words.
  [[nodiscard]] const cr_codec& target() const { return *certificates()[0].target; }

  /// A reader for full tiles that solves from the chosen groups. It checks nothing.
  [[nodiscard]] tile_reader by_groups(const positions& chosen, const positions& erased) const {
    const auto plan =
        share<const tile_plan>(make_plan(chosen, *solver().inverse_on(chosen), erased));
    return [this, plan](const_rows words, rows messages, rows, std::size_t) {
      solve_tile(*plan, words, messages);
      return column_mask{0};
    };
  }

  /// A reader for full tiles that turns the words into those of the target, lets `mend` decode
  /// those, and turns the mended words back to solve from their first groups. It reports only the
  /// columns that `mend` reports. It is empty if `mend` is, or if a modulus is longer than a limb.
  [[nodiscard]] tile_reader by_certificate(const tile_reader& mend) const {
    if (!mend || !moduli().is_word_size()) return {};
    return [this, mend, solve = by_groups(position_range(0, fields_.size()), {})](
               const_rows words, rows messages, rows, std::size_t count) {
      tile changed(length());
      tile integers(target().message_limb_count());
      certificates()[0].change.apply(words, changed.all(), count);
      const column_mask failed = mend(changed.all(), integers.all(), {}, count);
      target().encode_tile(integers.all(), changed.all(), count);
      certificates()[0].change.undo(changed.all(), changed.all(), count);
      solve(changed.all(), messages, {}, count);
      return failed;
    };
  }

  /// Divides the tops by m_j, and writes the remainders, which are the high parts of digit j.
  void take_high_part(std::size_t j, tile& top, limb* high) const {
    if (j + 1 == fields_.size()) {  // what is left of the top is below the last radix
      std::copy_n(top[0], tile_width, high);
      return;
    }
    std::fill_n(high, tile_width, 0);
    const word_modulus radix = radices_[j];
    for (std::size_t k = radix.value() == 1 ? 0 : top_heights_[j]; k-- != 0;) {
      for (std::size_t c = 0; c < tile_width; ++c) {
        const word_division step = radix.divide({top[k][c], high[c]});
        high[c] = step.remainder;
        top[k][c] = step.quotient;
      }
    }
  }

  /// Builds each group's table for encode_tile: the coefficient in v_g of each piece.
  void prepare_encoder() {
    natural rest = size() >> field_bits_;
    for (const field& f : fields_) {
      top_heights_.push_back(rest.size());
      rest = rest / f.radix;
      radices_.emplace_back(f.radix.low());
      piece_count_ += ceil_div(f.bits, limb_bits) + 1;
    }
    for (std::size_t g = 0; g < groups().size(); ++g) {
      const std::size_t height = groups()[g]->message_limb_count();
      row_table& table = encoders_.emplace_back(piece_count_, height, limb_bits);
      std::size_t next = 0;
      for (std::size_t j = 0; j < fields_.size(); ++j) {
        const auto put = [&](std::size_t shift) {
          set_row(table, next++, height, forms()[j][g] * natural::power_of_two(shift));
        };
        for (std::size_t done = 0; done < fields_[j].bits; done += limb_bits) put(done);
        put(fields_[j].bits);
      }
      set_row(table, next, height, offsets()[g]);
    }
  }

  [[nodiscard]] tile_plan make_plan(const positions& chosen, const exact_inverse& inverse,
                                    const positions& erased) const {
    tile_plan plan{chosen, trailing_zeros(inverse.denominator)};
    for (const std::size_t g : chosen) {
      plan.readers.push_back(groups()[g]->reader(groups().part(erased, g), {}));
      plan.inputs += groups()[g]->message_limb_count();
    }
    for (std::size_t j = 0; j < fields_.size(); ++j) {
      const std::size_t height = digit_height(plan, j);
      const natural undo =
          inverse_mod(inverse.denominator >> plan.twos, natural::power_of_two(height * limb_bits))
              .value();
      row_table& table = plan.digits.emplace_back(plan.inputs, height, limb_bits);
      bigint constant;
      std::size_t next = 0;
      for (std::size_t c = 0; c < chosen.size(); ++c) {
        const bigint factor = inverse.numerators[j][c] * undo;
        constant += -factor * offsets()[chosen[c]];
        const std::size_t count = groups()[chosen[c]]->message_limb_count();
        set_factor(table, next, count, height, factor);
        next += count;
      }
      set_row(table, next, height, constant);
    }
    return plan;
  }

  /// The limbs that a_j 2^twos needs.
  [[nodiscard]] std::size_t digit_height(const tile_plan& plan, std::size_t j) const {
    return ceil_div(limits()[j].bits() + plan.twos, limb_bits);
  }

  /// Reads the values of the chosen groups, computes the digits from the last to the first, and
  /// packs them into messages. A damaged word gives some number or other, which the caller's check
  /// refuses.
  void solve_tile(const tile_plan& plan, const_rows words, rows messages) const {
    tile values(plan.inputs);
    std::size_t next = 0;
    for (std::size_t c = 0; c < plan.chosen.size(); ++c) {
      const std::size_t g = plan.chosen[c];
      plan.readers[c](words.from(row(g)), values.all().from(next), {}, tile_width);
      next += groups()[g]->message_limb_count();
    }
    std::fill_n(values[next], tile_width, 1);
    tile top(top_height_);
    start_packing(messages, top);
    for (std::size_t j = fields_.size(); j-- != 0;) {
      const std::size_t height = digit_height(plan, j);
      tile digit(height);
      plan.digits[j].combine_tile(values.all(), digit.all(), tile_width);
      pack_digit(j, digit.all(), height, plan.twos, messages, top);
    }
    finish_packing(top, messages);
  }

  // To turn a full tile of digits into messages, start, pack each digit from the last to the first,
  // and finish. The tops grow in a tile of their own.

  void start_packing(rows messages, tile& top) const {
    for (std::size_t k = 0; k < message_limb_count(); ++k) std::fill_n(messages[k], tile_width, 0);
    std::fill_n(top[0], top_height_ * tile_width, 0);
  }

  /// The digit starts at bit `shift` of its `height` rows.
  void pack_digit(std::size_t j, const_rows digit, std::size_t height, std::size_t shift,
                  rows messages, tile& top) const {
    const field& f = fields_[j];
    std::array<limb, tile_width> piece;
    for (std::size_t done = 0; done < f.bits; done += limb_bits) {
      extract_bits(digit, height, shift + done, f.bits - done, piece.data());
      deposit_bits(messages, message_limb_count(), f.offset + done, piece.data());
    }
    // top = top * m_j + the high part of the digit. `piece` carries from limb to limb.
    extract_bits(digit, height, shift + f.bits, limb_bits, piece.data());
    for (std::size_t k = 0; k < top_heights_[j]; ++k) {
      const limb radix = radices_[j].value();
      for (std::size_t c = 0; c < tile_width; ++c) {
        const limb_pair sum = mul_add(top[k][c], radix, piece[c]);
        top[k][c] = sum.low;
        piece[c] = sum.high;
      }
    }
  }

  void finish_packing(tile& top, rows messages) const {
    for (std::size_t k = 0; k < top_height_; ++k)
      deposit_bits(messages, message_limb_count(), field_bits_ + k * limb_bits, top[k]);
  }

  natural multiplier_;
  std::vector<field> fields_;
  std::size_t field_bits_ = 0;  // of all fields together
  std::size_t top_height_ = 0;  // the limbs of a top
  // The rest serves batches, and is empty if they have no fast path.
  std::size_t piece_count_ = 1;  // the last piece is the constant 1
  positions top_heights_;  // the limbs of a top, once the radices before digit j are divided out
  std::vector<word_modulus> radices_;
  std::vector<row_table> encoders_;  // one for each group
};

inline code_handle make_lattice_code(const group_moduli& frame, const bigint_matrix& forms,
                                     const digit_list& limits, const natural& multiplier) {
  return make_code<linear_group_structure, lattice_codec>(frame, forms, limits, multiplier);
}

}  // namespace intcodes::detail
