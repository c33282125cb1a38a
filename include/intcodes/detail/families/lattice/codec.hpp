// Codes whose group values are a box of digits on a lattice basis.
#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/grouped/linear_structure.hpp>
#include <intcodes/detail/kernels/row_table.hpp>
#include <intcodes/detail/limbs/bit_fields.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {

/// With limits A_j = m_j 2^(e_j), m_j odd, a message holds the low e_j bits of each digit side by
/// side, digit 0 lowest. Above those bits it holds the rest of the digits, in the mixed radix of
/// the m_j. So when the m_j are small, a batch needs no long division.
class lattice_codec final : public linear_group_codec {
 public:
  static bool includes(std::string_view name) { return name == "lattice_tamo_barg"; }
  [[nodiscard]] std::string_view family() const override { return "lattice_tamo_barg"; }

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
    if (top_height_ <= 4 && word_radices) prepare_encoder();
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

  // Each v_g is a sum of rows, with the words of the digits as coefficients.
  void encode_tile(const_rows messages, rows words, std::size_t count) const override {
    if (count < tile_width || encoders_.empty()) return codec::encode_tile(messages, words, count);
    tile pieces(piece_count_);
    tile top(top_height_);
    for (std::size_t k = 0; k < top_height_; ++k)
      extract_bits(messages, message_height(), field_bits_ + k * limb_bits, limb_bits, top[k]);
    std::size_t next = 0;
    for (std::size_t j = 0; j < fields_.size(); ++j) {
      for (std::size_t done = 0; done < fields_[j].bits; done += limb_bits) {
        extract_bits(messages, message_height(), fields_[j].offset + done, fields_[j].bits - done,
                     pieces[next++]);
      }
      limb* digit = pieces[next++];
      if (j + 1 == fields_.size()) {
        std::copy_n(top[0], tile_width, digit);
        break;
      }
      std::fill_n(digit, tile_width, 0);
      for (std::size_t k = radices_[j].value() == 1 ? 0 : top_heights_[j]; k-- != 0;) {
        const word_modulus radix = radices_[j];
        for (std::size_t c = 0; c < tile_width; ++c) {
          const word_division step = radix.divide({top[k][c], digit[c]});
          digit[c] = step.remainder;
          top[k][c] = step.quotient;
        }
      }
    }
    std::fill_n(pieces[next], tile_width, 1);
    for (std::size_t g = 0; g < groups().size(); ++g) {
      tile value(groups()[g]->message_height());
      encoders_[g].combine_tile(pieces.all(), value.all(), count);
      groups()[g]->encode_tile(value.all(), words.from(row(g)), count);
    }
  }

  [[nodiscard]] tile_reader reader(const positions& erased,
                                   const positions& /*wanted*/) const override {
    if (encoders_.empty()) return {};
    const auto chosen =
        solver().independent(without(position_range(0, groups().size()), lost_groups(erased)));
    const tile_reader solve =
        chosen ? by_groups(*chosen, erased) : by_certificate(target().reader(erased, {}));
    if (!solve) return {};
    return [this, solve, erased, kept = moduli().rows_of(without(moduli().all(), erased))](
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
  struct field {
    std::size_t offset;
    std::size_t bits;
    natural radix;
  };

  /// Digit j times 2^twos is a sum of rows, with the words of s group values as coefficients. The
  /// odd part of the inverse's denominator is divided out in the rows, modulo a power of two.
  struct tile_plan {
    positions chosen;
    std::size_t twos;
    std::size_t inputs = 1;
    std::vector<tile_reader> readers{};
    std::vector<row_table> digits{};
  };

  // The least offsets that keep every v_g from being negative.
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

  [[nodiscard]] const cr_codec& target() const { return *certificates()[0].target; }

  // These two give readers for full tiles that check nothing.
  [[nodiscard]] tile_reader by_groups(const positions& chosen, const positions& erased) const {
    const auto plan =
        share<const tile_plan>(make_plan(chosen, *solver().inverse_on(chosen), erased));
    return [this, plan](const_rows words, rows messages, rows, std::size_t) {
      solve_tile(*plan, words, messages);
      return column_mask{0};
    };
  }

  // The CR code that holds this one mends the word.
  [[nodiscard]] tile_reader by_certificate(const tile_reader& mend) const {
    if (!mend || !moduli().is_word_size()) return {};
    return [this, mend, solve = by_groups(position_range(0, fields_.size()), {})](
               const_rows words, rows messages, rows, std::size_t count) {
      tile changed(length());
      tile integers(target().message_height());
      certificates()[0].change.apply(words, changed.all(), count);
      const column_mask failed = mend(changed.all(), integers.all(), {}, count);
      target().encode_tile(integers.all(), changed.all(), count);
      certificates()[0].change.undo(changed.all(), changed.all(), count);
      solve(changed.all(), messages, {}, count);
      return failed;
    };
  }

  static void set_row(row_table& table, std::size_t i, std::size_t height, const bigint& value) {
    copy_padded(value.mod(natural::power_of_two(height * limb_bits)), {table.all()[i], height});
  }

  void prepare_encoder() {
    natural rest = size() >> field_bits_;
    for (const field& f : fields_) {
      top_heights_.push_back(rest.size());
      rest = rest / f.radix;
      radices_.emplace_back(f.radix.low());
      piece_count_ += ceil_div(f.bits, limb_bits) + 1;
    }
    for (std::size_t g = 0; g < groups().size(); ++g) {
      const std::size_t height = groups()[g]->message_height();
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
      plan.inputs += groups()[g]->message_height();
    }
    for (std::size_t j = 0; j < fields_.size(); ++j) {
      const std::size_t height = digit_height(plan, j);
      const natural undo =
          *inverse_mod(inverse.denominator >> plan.twos, natural::power_of_two(height * limb_bits));
      row_table& table = plan.digits.emplace_back(plan.inputs, height, limb_bits);
      bigint constant;
      std::size_t next = 0;
      for (std::size_t c = 0; c < chosen.size(); ++c) {
        const bigint factor = inverse.numerators[j][c] * undo;
        constant += -factor * offsets()[chosen[c]];
        for (std::size_t k = 0; k < groups()[chosen[c]]->message_height(); ++k) {
          set_row(table, next++, height, factor * natural::power_of_two(k * limb_bits));
        }
      }
      set_row(table, next, height, constant);
    }
    return plan;
  }

  [[nodiscard]] std::size_t digit_height(const tile_plan& plan, std::size_t j) const {
    return ceil_div(limits()[j].bits() + plan.twos, limb_bits);
  }

  // A damaged word gives some message or other, which the caller's check then refuses.
  void solve_tile(const tile_plan& plan, const_rows words, rows messages) const {
    tile values(plan.inputs);
    std::size_t next = 0;
    for (std::size_t c = 0; c < plan.chosen.size(); ++c) {
      const std::size_t g = plan.chosen[c];
      plan.readers[c](words.from(row(g)), values.all().from(next), {}, tile_width);
      next += groups()[g]->message_height();
    }
    std::fill_n(values[next], tile_width, 1);
    for (std::size_t k = 0; k < message_height(); ++k) std::fill_n(messages[k], tile_width, 0);
    tile top(top_height_);
    std::fill_n(top[0], top_height_ * tile_width, 0);
    std::array<limb, tile_width> piece;
    for (std::size_t j = fields_.size(); j-- != 0;) {
      const field& f = fields_[j];
      const std::size_t height = digit_height(plan, j);
      tile digit(height);
      plan.digits[j].combine_tile(values.all(), digit.all(), tile_width);
      for (std::size_t done = 0; done < f.bits; done += limb_bits) {
        extract_bits(digit.all(), height, plan.twos + done, f.bits - done, piece.data());
        deposit_bits(messages, message_height(), f.offset + done, piece.data());
      }
      extract_bits(digit.all(), height, plan.twos + f.bits, limb_bits, piece.data());
      for (std::size_t k = 0; k < top_heights_[j]; ++k) {
        const limb radix = radices_[j].value();
        for (std::size_t c = 0; c < tile_width; ++c) {
          const limb_pair sum = mul_add(top[k][c], radix, piece[c]);
          top[k][c] = sum.low;
          piece[c] = sum.high;
        }
      }
    }
    for (std::size_t k = 0; k < top_height_; ++k)
      deposit_bits(messages, message_height(), field_bits_ + k * limb_bits, top[k]);
  }

  natural multiplier_;
  std::vector<field> fields_;
  std::size_t field_bits_ = 0;
  std::size_t piece_count_ = 1;  // the last piece is the constant 1
  std::size_t top_height_ = 0;   // the limbs above the fields
  positions top_heights_;        // those that are left when digit j is reached
  std::vector<word_modulus> radices_;
  std::vector<row_table> encoders_;
};

inline code_handle make_lattice_code(const group_moduli& frame, const bigint_matrix& forms,
                                     const digit_list& limits, const natural& multiplier) {
  return make_code<linear_group_structure, lattice_codec>(frame, forms, limits, multiplier);
}

}  // namespace intcodes::detail
