// The codec of lattice_tamo_barg_code, which also holds the partial-fraction codes.
//
// A message is any list of s digits with 0 <= a_j < limits[j], numbered by digit_numbering. Group g
// stores the residues of v_g = offset_g + sum of a_j * forms[j][g]. Times the multiplier, each word
// is one of a CR code. The base class encodes and decodes.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/families/grouped/linear_codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class lattice_codec final : public linear_group_codec {
 public:
  static bool includes(std::string_view name) { return name == "lattice_tamo_barg"; }

  /// Throws unless the limits keep each v_g within its group's room, and the multiplier turns the
  /// words into those of a CR code.
  lattice_codec(const group_moduli& frame, const bigint_matrix& forms, const digit_list& limits,
                natural multiplier)
      : linear_group_codec(word_functions_of<lattice_codec>, "lattice_tamo_barg", frame, forms,
                           offsets_for(frame, forms, limits), limits, size_of_box(limits)),
        multiplier_(std::move(multiplier)),
        numbering_(limits) {
    if (!certify(multiplier_))
      reject(
          {"multiplier = ", multiplier_, " certifies no distance for this basis and these limits"});
  }

  [[nodiscard]] const natural& multiplier() const { return multiplier_; }
  [[nodiscard]] const digit_numbering& numbering() const { return numbering_; }

  [[nodiscard]] digit_list unrank(const natural& message) const override {
    return numbering_.digits_of(message);
  }
  [[nodiscard]] std::optional<natural> rank(const digit_list& digits) const override {
    return numbering_.message_of(digits);
  }

 private:
  [[nodiscard]] std::optional<positions> describe_digits(word_model& model,
                                                         std::size_t message) const override {
    return numbering_.describe(model, message);
  }
  void finish_model(word_model& model) const override { model.numbering = &numbering_; }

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

  natural multiplier_;
  digit_numbering numbering_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
