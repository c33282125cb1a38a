// A code that is another one, the base, with every symbol scaled and shifted. A shortened CR code
// is of this kind.
//
// Symbol i is scale * c_i + shift modulo q_i, where c is the word of the base code. The scale is
// coprime to every modulus, so this only renames the symbols of each position. Two words then agree
// exactly where those of the base do, and distances, radii and helper sets are all the base's.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/code/structure.hpp>
#include <intcodes/detail/code/tile_codec.hpp>
#include <intcodes/detail/code/word_functions.hpp>
#include <intcodes/detail/code/word_model.hpp>
#include <intcodes/detail/crt/affine_map.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class affine_codec final : public codec {
 public:
  static bool includes(std::string_view name) { return name == "affine"; }

  affine_codec(code_handle base, natural scale, natural shift)
      : codec(word_functions_of<affine_codec>, "affine", base->moduli(), base->size()),
        base_(std::move(base)),
        scale_(std::move(scale)),
        shift_(std::move(shift)),
        map_(affine_map_on(moduli(), scale_, shift_)) {}

  [[nodiscard]] const code_handle& base() const { return base_; }
  [[nodiscard]] const natural& scale() const { return scale_; }
  [[nodiscard]] const natural& shift() const { return shift_; }

  void encode(limbs message, limb* word) const {
    base_->encode(message, word);
    std::copy_n(map_.apply(word).data(), moduli().limb_count(), word);
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    return base_->decode(map_.undo(word).data(), erased, mode, out);
  }

  decode_status decode_nearest(const limb* word, const positions& erased, decoding& out) const {
    return decode(word, erased, decode_mode::nearest, out);
  }

  [[nodiscard]] std::size_t designed_distance() const { return base_->designed_distance(); }
  [[nodiscard]] bool recovers(const positions& erased) const { return base_->recovers(erased); }
  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const {
    return base_->hamming_radius(erased);
  }
  [[nodiscard]] std::optional<natural> weighted_radius(const positions& erased) const {
    return base_->weighted_radius(erased);
  }

  [[nodiscard]] std::optional<positions> describe(word_model& model,
                                                  std::optional<std::size_t> message) const {
    std::optional<positions> sources = base_.describe(model, message);
    for (std::size_t i = 0; sources && i < length(); ++i) {
      const natural q = moduli()[i];
      (*sources)[i] = model.add_reduced({{{(*sources)[i], scale_ % q}}, shift_ % q}, q);
    }
    return sources;
  }

 private:
  code_handle base_;
  natural scale_;
  natural shift_;
  affine_map map_;
};

/// Its words go one by one, but it is sure of what its base is.
class affine_tiles final : public tile_codec {
 public:
  using tile_codec::tile_codec;

  [[nodiscard]] bool settles(const positions& erased, const positions& suspects,
                             decode_mode mode) const override {
    return code<affine_codec>().base().tiles().settles(erased, suspects, mode);
  }
};

class affine_structure final : public structure {
 public:
  affine_structure(const code_handle& changed, search_budget& budget)
      : structure(changed, budget), base_(analyse(code<affine_codec>().base(), budget)) {}

  finding determines(const positions& known, const positions& targets) override {
    return renamed(base_->determines(known, targets));
  }
  bool rules_out(const positions& known, const positions& targets) override {
    return base_->rules_out(known, targets);
  }
  verdict recovers(const positions& erased) override { return base_->recovers(erased); }
  finding find_confusion(const positions& erased) override { return base_->find_confusion(erased); }
  chosen_reads cheapest(const repair_goal& goal) override { return renamed(base_->cheapest(goal)); }
  distance_bounds distance(measure by) override { return base_->distance(by); }
  routed_helpers helpers(const positions& targets, const positions& allowed) override {
    return renamed(base_->helpers(targets, allowed));
  }
  helper_bounds helpers_of(std::size_t i) override { return base_->helpers_of(i); }

 private:
  /// An answer of the base, with a route that reads and writes this code's symbols.
  template <class Answer>
  [[nodiscard]] Answer renamed(Answer answer) const {
    const auto& own = code<affine_codec>();
    for (repair_leg& leg : answer.route) {
      leg.scale *= own.scale();
      leg.shift = leg.shift * own.scale() + own.shift();
    }
    return answer;
  }

  std::unique_ptr<structure> base_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
