// The base of the codecs whose words are made of local groups.
//
// The positions are cut into consecutive groups. Each group holds a word of its own small "local
// code", so it can repair a few losses by itself. The message of that local code is the group's
// "value". A derived class says how the K messages of the whole code map to values, and decodes.
// This class gives it the steps that such decoders share: decoding each group, and the complete
// erasure decoder as a last resort.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <intcodes/detail/code/blocks.hpp>
#include <intcodes/detail/code/erase_by_doubt.hpp>
#include <intcodes/detail/code/known_checks.hpp>
#include <intcodes/detail/code/word_functions.hpp>
#include <intcodes/detail/erasures/decoder.hpp>

namespace intcodes::detail {

/// What the local decoders made of a word.
struct group_values {
  std::vector<natural> values;  // of each group; 0 where it failed
  std::vector<double> doubts;   // in each value: 0 if the group was intact, up to 1 if it failed
  positions failed;             // the groups that gave no value
  bool saw_errors = false;      // whether some group has a wrong symbol, and not only erasures
};

class grouped_codec : public codec {
 public:
  grouped_codec(const word_functions& words, std::string_view family,
                std::vector<code_handle> groups, natural size)
      : codec(words, family, joined_moduli(groups), std::move(size)), layout_(std::move(groups)) {}
  virtual ~grouped_codec() = default;

  /// The local codes, and where each starts.
  [[nodiscard]] const block_layout& groups() const { return layout_; }

  [[nodiscard]] std::vector<alphabet> group_alphabets() const {
    std::vector<alphabet> lists;
    for (std::size_t g = 0; g < layout_.size(); ++g) lists.push_back(layout_[g]->moduli());
    return lists;
  }

  /// A number t such that any t groups take every combination of values. So the values of some of
  /// those say nothing about the others. 0 if none is known.
  [[nodiscard]] virtual std::size_t independent_groups() const { return 0; }

  /// Whether the derived class's own decoder is sure to fill these erasures, with no search.
  [[nodiscard]] virtual bool recovers_directly(const positions& erased) const = 0;

  [[nodiscard]] bool recovers(const positions& erased) const {
    return recovers_directly(erased) || (!too_light(erased) && erasures_.recovers(erased));
  }

  decode_status decode_nearest(const limb* word, const positions& erased, decoding& out) const {
    // A try may be a new pattern for the complete erasure decoder.
    nearest_search search(*this, word, erased, moduli(), 4 * steps_to_decode(*this));
    decoding got;
    const positions failed = filtered(position_range(0, layout_.size()), [&](std::size_t g) {
      return layout_[g]->decode(word + row(g), layout_.part(search.erased(), g),
                                decode_mode::detect_only, got) == failure_reason::error_detected;
    });
    const auto shortcut = [&](std::size_t t) {
      return t == failed.size() && try_one_in_each(search, failed);
    };
    return checks().find_nearest(*this, search, failed, shortcut, /*corrects_at_once=*/true, out);
  }

  /// The groups, as checks.
  [[nodiscard]] known_checks checks() const {
    known_checks all{.are_all = !has_inner_parts()};
    for (std::size_t g = 0; g < layout_.size(); ++g) {
      all.list.push_back({position_range(layout_.start(g), layout_.start(g + 1)),
                          layout_[g]->designed_distance()});
      all.sizes.push_back(layout_[g]->size());
    }
    return all;
  }

  /// The code's describer. The decoder of single words needs it too, for its last resort.
  [[nodiscard]] virtual std::optional<positions> describe(
      word_model& model, std::optional<std::size_t> message) const = 0;

  [[nodiscard]] const erasure_decoder& erasures() const { return erasures_; }

  /// Whether the symbols that are left take fewer than K values, which proves that they do not
  /// determine the message. A group takes no more than its local code has, nor than the product of
  /// its remaining moduli.
  [[nodiscard]] bool too_light(const positions& erased) const {
    natural values;
    return product_of(0, layout_.size(), [&](std::size_t g) {
             values = std::min(layout_[g]->size(), weight_left(g, erased));
             return values.view();
           }) < size();
  }

  /// The limb of a word, or the row of a tile of words, at which group g starts.
  [[nodiscard]] std::size_t row(std::size_t g) const { return moduli().offset(layout_.start(g)); }

  /// The product of the moduli of group g that are not erased.
  [[nodiscard]] natural weight_left(std::size_t g, const positions& erased) const {
    const alphabet& own = layout_[g]->moduli();
    return own.weight(own.all_but(layout_.part(erased, g)));
  }

  /// The groups with more erasures than their local decoder is sure to fill.
  [[nodiscard]] positions lost_groups(const positions& erased) const {
    return filtered(layout_.touched(erased),
                    [&](std::size_t g) { return !layout_[g]->recovers(layout_.part(erased, g)); });
  }

  /// The positions of `set` that lie in those groups.
  [[nodiscard]] positions within(positions set, const positions& chosen) const {
    return filtered(std::move(set),
                    [&](std::size_t i) { return contains(chosen, layout_.block_at(i)); });
  }

 protected:
  /// Whether it is built on another code, which may have groups of its own.
  [[nodiscard]] virtual bool has_inner_parts() const { return true; }

  /// A quick way to offer the search every codeword that has one error in each of the `failed`
  /// groups, and no other. Returns false, having done nothing, if there is no such way.
  virtual bool try_one_in_each(nearest_search& /*search*/, const positions& /*failed*/) const {
    return false;
  }

  /// Decodes each group by itself.
  [[nodiscard]] group_values decode_groups(const limb* word, const positions& erased) const {
    group_values found;
    decoding got;
    for (std::size_t g = 0; g < layout_.size(); ++g) {
      const positions gone = layout_.part(erased, g);
      const decode_status failed =
          layout_[g]->decode(word + row(g), gone, decode_mode::hamming, got);
      const bool untouched = !failed && gone.empty() && got.errors.empty();
      found.values.push_back(failed ? 0 : got.message);
      found.doubts.push_back(failed      ? 1
                             : untouched ? 0
                                         : doubt_after(got.errors.size(), gone.size(),
                                                       layout_[g]->designed_distance()));
      if (failed) found.failed.push_back(g);
      found.saw_errors |= failed ? failed == failure_reason::too_many_errors : !got.errors.empty();
    }
    return found;
  }

  /// For a word on which the derived class's own methods have failed. If a group has a wrong
  /// symbol, or a word without errors would have been decoded, the errors are to blame. Otherwise
  /// the complete erasure decoder has the last word.
  decode_status last_resort(const limb* word, const positions& erased, const group_values& found,
                            decode_mode mode, decoding& out) const {
    if (found.saw_errors || erased.empty() || recovers_directly(erased)) return damaged(mode);
    return erasures_.decode(word, erased, too_light(erased), mode, out);
  }

 private:
  block_layout layout_;
  erasure_decoder erasures_{*this, describe_as<grouped_codec>};
};

}  // namespace intcodes::detail
