// Encoding and decoding the product of several codes, its factors.
//
// A word is the factors' words, end to end. A message is cut into one digit for each factor:
// m = m_0 + K_0 (m_1 + K_1 (...)), where factor k has K_k words and encodes m_k. With sizes 10 and
// 7, the message 43 gives 3 to the first factor and 4 to the second.
//
// Each factor decodes its own part of the word. So the product is sure of what its weakest factor
// is sure of, and it undoes more when the damage is spread over the factors.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/blocks.hpp>
#include <intcodes/detail/code/word_functions.hpp>
#include <intcodes/detail/code/word_model.hpp>
#include <intcodes/detail/numbers/product_tree.hpp>

namespace intcodes::detail {

class product_codec final : public codec {
 public:
  static bool includes(std::string_view name) { return name == "product"; }

  explicit product_codec(const std::vector<code_handle>& factors)
      : product_codec(factors, joined_moduli(factors), radix_of(factors)) {}

  [[nodiscard]] const block_layout& factors() const { return factors_; }

  /// Splits a message into its digits, and joins them.
  [[nodiscard]] const product_tree& radix() const { return radix_; }
  /// The limb of a word at which factor k starts.
  [[nodiscard]] std::size_t first_row(std::size_t k) const {
    return moduli().offset(factors_.start(k));
  }

  /// The message that is `digit` in factor k and 0 in the others.
  [[nodiscard]] natural embed(std::size_t k, const natural& digit) const {
    return digit * product_of(0, k, [this](std::size_t j) { return factors_[j]->size().view(); });
  }

  void encode(limbs message, limb* word) const {
    std::vector<natural> digits(factors_.size());
    radix_.split(natural(message), digits);
    for (std::size_t k = 0; k < factors_.size(); ++k)
      factors_[k]->encode(digits[k], word + first_row(k));
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    std::vector<natural> digits(factors_.size());
    out.errors.clear();
    decoding got;  // no factor clears `ambiguous`, so it gathers them all
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      if (const auto failed =
              factors_[k]->decode(word + first_row(k), factors_.part(erased, k), mode, got))
        return failed;
      digits[k] = got.message;
      append_shifted(out.errors, got.errors, factors_.start(k));
    }
    out.message = radix_.join(digits);
    if (got.ambiguous) out.ambiguous = true;
    return std::nullopt;
  }

  /// The nearest word is the nearest in each factor.
  decode_status decode_nearest(const limb* word, const positions& erased, decoding& out) const {
    return decode(word, erased, decode_mode::nearest, out);
  }

  [[nodiscard]] std::size_t designed_distance() const {
    return least_over_factors([&](std::size_t k) { return factors_[k]->designed_distance(); });
  }
  [[nodiscard]] bool recovers(const positions& erased) const {
    return least_over_factors(
        [&](std::size_t k) { return factors_[k]->recovers(factors_.part(erased, k)); });
  }
  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const {
    return least_over_factors(
        [&](std::size_t k) { return factors_[k]->hamming_radius(factors_.part(erased, k)); });
  }
  [[nodiscard]] std::optional<natural> weighted_radius(const positions& erased) const {
    return least_over_factors(
        [&](std::size_t k) { return factors_[k]->weighted_radius(factors_.part(erased, k)); });
  }

  [[nodiscard]] std::optional<positions> describe(word_model& model,
                                                  std::optional<std::size_t> message) const {
    std::vector<natural> sizes;
    for (std::size_t k = 0; k < factors_.size(); ++k) sizes.push_back(factors_[k]->size());
    const positions digits = model.add_digits(model.message(message, size()), sizes);
    positions sources;
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      const std::optional<positions> own = factors_[k].describe(model, digits[k]);
      if (!own) return std::nullopt;
      append_shifted(sources, *own, 0);
    }
    return sources;
  }

 private:
  product_codec(std::vector<code_handle> factors, alphabet moduli, product_tree radix)
      : codec(word_functions_of<product_codec>, "product", std::move(moduli), radix.product()),
        factors_(std::move(factors)),
        radix_(std::move(radix)) {}

  /// The sizes of the factors, as a tree that splits and joins messages.
  static product_tree radix_of(const std::vector<code_handle>& factors) {
    if (factors.empty()) reject({"factors is empty; a product needs at least one code"});
    std::vector<natural> sizes(factors.size());
    for (std::size_t k = 0; k < sizes.size(); ++k) sizes[k] = factors[k]->size();
    return {sizes, 0};
  }

  /// The least value(k). False is less than true, and std::nullopt less than any radius.
  template <std::invocable<std::size_t> Value>
  [[nodiscard]] std::invoke_result_t<Value, std::size_t> least_over_factors(
      const Value& value) const {
    auto lowest = value(0);
    for (std::size_t k = 1; k < factors_.size(); ++k) lowest = std::min(lowest, value(k));
    return lowest;
  }

  block_layout factors_;
  product_tree radix_;
};

}  // namespace intcodes::detail
