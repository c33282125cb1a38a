// Cartesian products and powers of codes.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/numbers/product_tree.hpp>
#include <intcodes/codes/any_code.hpp>
#include <intcodes/detail/code/blocks.hpp>

namespace intcodes {
namespace detail {

class product_codec final : public codec {
 public:
  explicit product_codec(const std::vector<code_handle>& factors)
      : product_codec(factors, joined_moduli(factors), radix_of(factors)) {}

  [[nodiscard]] const block_layout& factors() const { return factors_; }

  /// The message that is `digit` in factor k and 0 in the others.
  [[nodiscard]] natural embed(std::size_t k, const natural& digit) const {
    return digit * product_of(0, k, [this](std::size_t j) { return factors_[j]->size().view(); });
  }

  void encode(limbs message, limb* word) const override {
    std::vector<natural> digits(factors_.size());
    radix_.split(natural(message), digits);
    for (std::size_t k = 0; k < factors_.size(); ++k) factors_[k]->encode(digits[k], word + row(k));
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const override {
    std::vector<natural> digits(factors_.size());
    out.errors.clear();
    decoding got;
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      if (const auto failed =
              factors_[k]->decode(word + row(k), factors_.part(erased, k), mode, got))
        return failed;
      digits[k] = got.message;
      append_shifted(out.errors, got.errors, factors_.start(k));
    }
    out.message = radix_.join(digits);
    if (got.ambiguous) out.ambiguous = true;
    return std::nullopt;
  }

  void encode_tile(const_rows messages, rows words, std::size_t count) const override {
    tile split(digit_rows_.back());
    std::vector<natural> digits(factors_.size());
    by_column(messages, message_height(), split.all(), digit_rows_.back(), count,
              [&](const limb* message, limb* out) {
                radix_.split(natural(limbs(message, message_height())), digits);
                for (std::size_t k = 0; k < digits.size(); ++k)
                  copy_padded(digits[k], digit(out, k));
                return true;
              });
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      factors_[k]->encode_tile(split.all().from(digit_rows_[k]), words.from(row(k)), count);
    }
  }

  [[nodiscard]] tile_reader reader(const positions& erased) const override {
    std::vector<tile_reader> readers;
    for (std::size_t k = 0; k < factors_.size(); ++k)
      readers.push_back(factors_[k]->reader(factors_.part(erased, k)));
    return [this, erased, readers](const_rows words, rows messages, std::size_t count) {
      tile split(digit_rows_.back());
      column_mask bad = 0;
      for (std::size_t k = 0; k < factors_.size(); ++k) {
        bad |= factors_[k]->read_tile(readers[k], factors_.part(erased, k), words.from(row(k)),
                                      split.all().from(digit_rows_[k]), count);
      }
      std::vector<natural> digits(factors_.size());
      by_column(split.all(), digit_rows_.back(), messages, message_height(), count,
                [&](const limb* in, limb* message) {
                  for (std::size_t k = 0; k < digits.size(); ++k) digits[k].assign(digit(in, k));
                  copy_padded(radix_.join(digits), {message, message_height()});
                  return true;
                });
      return bad;
    };
  }

  [[nodiscard]] std::size_t designed_distance() const override {
    return least([&](std::size_t k) { return factors_[k]->designed_distance(); });
  }
  [[nodiscard]] bool recovers(const positions& erased) const override {
    return least([&](std::size_t k) { return factors_[k]->recovers(factors_.part(erased, k)); });
  }
  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const override {
    return least(
        [&](std::size_t k) { return factors_[k]->hamming_radius(factors_.part(erased, k)); });
  }
  [[nodiscard]] std::optional<natural> weighted_radius(const positions& erased) const override {
    return least(
        [&](std::size_t k) { return factors_[k]->weighted_radius(factors_.part(erased, k)); });
  }

 private:
  product_codec(std::vector<code_handle> factors, alphabet moduli, product_tree radix)
      : codec(std::move(moduli), radix.product()),
        factors_(std::move(factors)),
        radix_(std::move(radix)) {
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      digit_rows_.push_back(digit_rows_.back() + factors_[k]->message_height());
    }
  }

  static product_tree radix_of(const std::vector<code_handle>& factors) {
    if (factors.empty()) reject({"factors is empty; a product needs at least one code"});
    std::vector<natural> sizes(factors.size());
    for (std::size_t k = 0; k < sizes.size(); ++k) sizes[k] = factors[k]->size();
    return {sizes, 0};
  }

  [[nodiscard]] std::size_t row(std::size_t k) const { return moduli().offset(factors_.start(k)); }

  template <class Limb>
  [[nodiscard]] std::span<Limb> digit(Limb* digits, std::size_t k) const {
    return {digits + digit_rows_[k], digits + digit_rows_[k + 1]};
  }

  template <class Value>
  [[nodiscard]] std::invoke_result_t<Value, std::size_t> least(const Value& value) const {
    auto lowest = value(0);
    for (std::size_t k = 1; k < factors_.size(); ++k) lowest = std::min(lowest, value(k));
    return lowest;
  }

  block_layout factors_;
  product_tree radix_;

  positions digit_rows_{0};
};

/// The factors are independent, so each question splits into one for each factor. A factor that
/// occurs many times is analysed once.
class product_structure final : public structure {
 public:
  using structure::structure;

  finding determines(const positions& known, const positions& targets) override {
    finding all{verdict::yes};
    // A factor whose targets are all known needs no question.
    const positions open = without(targets, known);
    for (const std::size_t k : factors().touched(open)) {
      const finding found = factor(k).determines(factors().part(known, k), factors().part(open, k));
      if (found.determined == verdict::no) return {verdict::no, embed(k, found.witness)};
      if (found.determined == verdict::unknown) all = {};
    }
    return all;
  }

  distance_bounds distance(measure by) override {
    std::optional<distance_bounds> best;
    std::size_t closest = 0;
    for (const std::size_t k : distinct_factors()) {
      if (factors()[k]->size() == 1) continue;
      const distance_bounds next = factor(k).distance(by);
      const natural lower = best ? std::min(best->lower, next.lower) : next.lower;
      if (!best || next.upper < best->upper) {
        best = next;
        closest = k;
      }
      best->lower = lower;
    }
    return {best.value().lower, best->upper, embed(closest, best->witness)};
  }

  helper_bounds helpers(const positions& targets, const positions& allowed) override {
    helper_bounds all{verdict::yes, {{}, 1, 1}};
    for (const std::size_t k : factors().touched(targets)) {
      const helper_bounds found =
          factor(k).helpers(factors().part(targets, k), factors().part(allowed, k));
      if (found.exists == verdict::no) return {verdict::no};
      if (found.exists == verdict::unknown) all.exists = verdict::unknown;
      append_shifted(all.set.members, found.set.members, factors().start(k));
      all.set.weight *= found.set.weight;
      all.set.lower *= found.set.lower;
    }
    return all;
  }

  helper_bounds helpers_of(std::size_t i) override {
    const std::size_t k = factors().block_at(i);
    helper_bounds found = factor(k).helpers_of(i - factors().start(k));
    for (std::size_t& member : found.set.members) member += factors().start(k);
    return found;
  }

  locality_bounds locality() override {
    locality_bounds worst;
    for (const std::size_t k : distinct_factors()) {
      locality_bounds next = factor(k).locality();
      next.position += factors().start(k);
      worst.raise(std::move(next));
    }
    return worst;
  }

  repair_steps steps(const positions& reads, const positions& writes) override {
    repair_steps all;
    for (const std::size_t k : factors().touched(writes)) {
      append_shifted(all, factor(k).steps(factors().part(reads, k), factors().part(writes, k)),
                     factors().start(k));
    }
    return all;
  }

 private:
  [[nodiscard]] const product_codec& whole() const { return code<product_codec>(); }

  [[nodiscard]] const block_layout& factors() const { return whole().factors(); }
  structure& factor(std::size_t k) { return parts_.of(factors()[k], budget()); }

  [[nodiscard]] positions distinct_factors() const {
    std::map<const codec*, std::size_t> seen;
    positions first;
    for (std::size_t k = 0; k < factors().size(); ++k) {
      if (seen.emplace(factors()[k].code.get(), k).second) first.push_back(k);
    }
    return first;
  }

  [[nodiscard]] message_pair embed(std::size_t k, const message_pair& pair) const {
    return {whole().embed(k, pair.first), whole().embed(k, pair.second)};
  }

  structure_cache parts_;
};

inline code_handle make_product(const std::vector<code_handle>& factors) {
  return make_handle<product_structure>(std::make_shared<const product_codec>(factors));
}

}  // namespace detail

/// C_0 x C_1 x ...: the factors' words, end to end. The message m_0 + K_0 (m_1 + K_1 (...)) gives
/// m_k to factor k. Amplitudes and sizes multiply; the distance is the least of the factors', and
/// the locality the greatest. Each factor decodes and repairs its own part.
template <integer Int = detail::default_int, symbol_for<Int> Symbol = std::uint64_t>
class product_code : public any_code<Int, Symbol> {
 public:
  /// Needs at least one factor, and the product of all moduli to fit Int.
  explicit product_code(const std::vector<any_code<Int, Symbol>>& factors)
      : any_code<Int, Symbol>(detail::make_product(handles(factors))) {}
  product_code(std::initializer_list<any_code<Int, Symbol>> factors)
      : product_code(std::vector<any_code<Int, Symbol>>(factors)) {}

 private:
  static std::vector<detail::code_handle> handles(
      const std::vector<any_code<Int, Symbol>>& factors) {
    std::vector<detail::code_handle> list;
    list.reserve(factors.size());
    for (const auto& factor : factors) list.push_back(detail::keep(factor));
    return list;
  }
};

/// The product of codes of any types. It takes the widest of their integer types.
template <integer_code First, integer_code... Rest>
[[nodiscard]] detail::made_from<product_code, First, Rest...> product(const First& first,
                                                                      const Rest&... rest) {
  using result = detail::made_from<product_code, First, Rest...>;
  using factor = any_code<typename result::int_type, typename result::symbol_type>;
  return result(std::vector<factor>{factor(first), factor(rest)...});
}

/// The product of `exponent` copies of a code, for an exponent from 1 up.
template <integer_code Code>
[[nodiscard]] detail::made_from<product_code, Code> power(const Code& code, std::size_t exponent) {
  using result = detail::made_from<product_code, Code>;
  const any_code<typename result::int_type, typename result::symbol_type> factor(code);
  if (const std::size_t most = detail::max_composite_length / factor.length();
      exponent == 0 || exponent > most) {
    detail::reject({"exponent = ", exponent, "; it must be from 1 to ", most});
  }
  return result(std::vector(exponent, factor));
}

}  // namespace intcodes
