// A whole result from replies of which some are wrong.
#pragma once

#include <optional>
#include <vector>

#include <intcodes/detail/driver/clean_reader.hpp>

namespace intcodes::detail {

/// Only an entry that shows a new wrong reply gets a full decode. That reply is left out from then
/// on, and the clean entries in between are read at the speed of a batch.
class vector_decoder {
 public:
  /// The result is drawn from the replies in `heard`, and compared with those in `others` too.
  vector_decoder(const std::vector<residue_row>& replies, positions heard, positions others,
                 const target& goal)
      : rows_(replies), heard_(std::move(heard)), others_(std::move(others)), goal_(goal) {}

  /// `hardest` is the entry at which the last attempt failed. It is tried first, so that a vector
  /// with one large entry is not decoded again and again.
  std::optional<candidate> decode(std::size_t& hardest) {
    if (hardest != 0 && !vector_decoder(*this).decode_entry(hardest)) return std::nullopt;
    candidate values;
    while (values.size() < goal_.width) {
      const std::optional<rational> x = decode_entry(values.size());
      if (!x) {
        hardest = values.size();
        return std::nullopt;
      }
      values.push_back({x->numerator.negative(), x->numerator.abs(), x->denominator});
      if (values.size() < goal_.width) read_clean(x->denominator, values);
    }
    return values;
  }

  /// The replies that differ from the result in some entry.
  [[nodiscard]] const positions& wrong() const { return wrong_; }

 private:
  std::optional<rational> decode_entry(std::size_t j) {
    if (heard_.empty()) return std::nullopt;
    const row_set heard(rows_, heard_);
    std::vector<limb> word;
    for (const limb* residues : heard.residues) word.push_back(residues[j]);
    decoded<rational> got;
    if (goal_.bounds ? decode_rational(*heard.map, word.data(), {}, *goal_.bounds, got)
                     : guess_rational(*heard.map, word.data(), got))
      return std::nullopt;
    const rational& x = got.message;
    if (!goal_.fractions && x.denominator != 1) return std::nullopt;
    drop(heard_, got.errors);

    const row_set others(rows_, others_);
    if (!others.map) return x;
    std::vector<limb> tops = others.map->residues(x.numerator.abs());
    if (x.numerator.negative()) others.map->negate(tops.data());
    const std::vector<limb> bottoms = others.map->residues(x.denominator);
    positions errors;
    for (std::size_t i = 0; i < others.size(); ++i) {
      if (others.moduli[i].mul(others.residues[i][j], bottoms[i]) != tops[i]) errors.push_back(i);
    }
    drop(others_, errors);
    return x;
  }

  void drop(positions& from, const positions& places) {
    const positions gone = sorted(picked(from, places));
    wrong_ = united(std::move(wrong_), gone);
    from = without(std::move(from), gone);
  }

  /// Under bounds, the fewest replies that determine an entry are lifted.
  void read_clean(const natural& denominator, candidate& values) const {
    std::size_t count = heard_.size();
    if (goal_.bounds) {
      const natural range = goal_.bounds->range();
      const auto prime = [&](std::size_t k) { return limbs(&rows_[heard_[k]].prime, 1); };
      double bits = 64;
      for (count = 0; count < heard_.size() && bits < log2_estimate(range) - 1; ++count)
        bits += log2_estimate(prime(count));
      natural weight = product_of(0, count, prime);
      while (count < heard_.size() && (count == 0 || weight < range))
        weight.multiply_add(prime(count++)[0]);
      if (weight < range) return;
    }
    if (count == 0) return;
    positions others = others_;
    for (const std::size_t i : std::span(heard_).subspan(count)) others.push_back(i);
    clean_reader({rows_, std::span(heard_).first(count)}, {rows_, others}, goal_, values)
        .read(denominator);
  }

  const std::vector<residue_row>& rows_;
  positions heard_;
  positions others_;
  positions wrong_;
  const target& goal_;
};

/// Whether every entry has its residue in the reply.
inline bool agrees(const candidate& values, const residue_row& row) {
  const word_modulus q(row.prime);
  std::vector<limb> powers{1};  // of 2^64
  while (powers.size() * limb_bits < values.longest_bits())
    powers.push_back(q.divide({0, powers.back()}).remainder);
  const auto reduce = [&](limbs x) {
    product_sum sum;
    for (std::size_t i = 0; i < x.size(); ++i) sum.add(x[i], powers[i]);
    const limb words[3] = {sum.pop(), sum.pop(), sum.pop()};
    return divide_by_word(nullptr, words, q);
  };
  const limb* sent = row.residues;
  bool all = true;
  values.for_each([&](const candidate::entry& x) {
    if (!all) return;
    const limb top = reduce(x.numerator);
    all = q.mul(reduce(x.denominator), *sent++) == (x.negative ? q.negate(top) : top);
  });
  return all;
}

}  // namespace intcodes::detail
