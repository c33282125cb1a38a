// Decoding by a table of all the codewords, for codes with no better way.
//
// A clean word is found by hashing, in O(n). A word with erasures or errors is compared with every
// codeword, in O(K n). How far a word may be from its codeword follows from the distances of the
// code, which a search finds. The table and the distances are made on first use.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/code/word_functions.hpp>
#include <intcodes/detail/families/table/encoder.hpp>
#include <intcodes/detail/numbers/number_theory.hpp>
#include <intcodes/detail/search/searched_structure.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The code that a table was cut from, by leaving out positions or words. Whatever damage that code
/// is sure to undo, with the `unknown` positions erased, leaves only one word of the table in
/// question too. That needs no search, and so holds where the search does not finish.
struct table_parent {
  shared_codec code;  // null if there is none
  positions kept;     // position i of the table is position kept[i] there
  positions unknown;  // the positions left out, but for those whose symbol is the same in all words

  /// The positions of the parent that a word of the table with these erasures does not give.
  [[nodiscard]] positions missing(const positions& erased) const {
    return united(picked(kept, erased), unknown);
  }
};

/// A subclass supplies `encode`.
class table_codec : public codec {
 public:
  static bool includes(std::string_view name) { return name == "explicit" || name == "user"; }

  table_codec(const word_functions& words, std::string_view family, alphabet moduli, natural size,
              table_parent parent = {})
      : codec(words, family, std::move(moduli), std::move(size)),
        parent_(without_tables(std::move(parent))) {}

  /// The table if the code was given as one, and otherwise null.
  [[nodiscard]] const std::shared_ptr<const codebook>& given_book() const { return given_; }

  /// The Hamming distance that is known without a search.
  [[nodiscard]] std::size_t inherited_distance() const {
    const std::size_t whole = parent_.code ? parent_.code->designed_distance() : 0;
    return std::max<std::size_t>(whole - std::min(whole, parent_.unknown.size()), 1);
  }

  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    if (!has_table()) return failure_reason::out_of_reach;
    out.errors.clear();
    const positions matches = exact_matches(word, erased);
    if (matches.size() > 1) return failure_reason::too_many_erasures;
    if (!matches.empty()) {
      out.message = matches[0];
      return std::nullopt;
    }
    if (mode == decode_mode::detect_only) return damaged(mode);
    if (mode != decode_mode::hamming && find_near(word, erased, decode_mode::weighted, out)) {
      // If this answer is beyond the Hamming radius, another may be within it.
      decoding rival;
      if (mode == decode_mode::automatic && out.errors.size() > hamming_radius(erased) &&
          find_near(word, erased, decode_mode::hamming, rival))
        out.ambiguous = true;
      return std::nullopt;
    }
    if (mode != decode_mode::weighted && find_near(word, erased, decode_mode::hamming, out))
      return std::nullopt;
    return damaged(mode);
  }

  decode_status decode_nearest(const limb* word, const positions& erased, decoding& out) const {
    const std::uint64_t scan = has_table() ? size().low() * (1 + length() / 4) : 0;
    return nearest_by_erasing(*this, word, erased, out, steps_to_decode(*this) + scan,
                              /*is_cr=*/false);
  }

  /// Exact, at the cost of hashing every word.
  [[nodiscard]] bool recovers(const positions& erased) const {
    if (!has_table()) return false;
    const codebook& words = book();
    word_index index(words, moduli().rows_of(moduli().all_but(erased)), words.size());
    for (std::size_t m = 0; m < words.size(); ++m) {
      if (index.insert(m) != m) return false;
    }
    return true;
  }

  [[nodiscard]] std::size_t designed_distance() const {
    if (!has_table()) return 0;
    measure_distances();
    return hamming_;
  }

  // In both radii, std::max counts "nothing" as less than any radius.
  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const {
    const std::optional<std::size_t> own = radius_by_distance(*this, erased);
    if (!parent_.code) return own;
    return std::max(own, parent_.code->hamming_radius(parent_.missing(erased)));
  }

  [[nodiscard]] std::optional<natural> weighted_radius(const positions& erased) const {
    std::optional<natural> own = own_weighted_radius(erased);
    if (!parent_.code) return own;
    return std::max(own, parent_.code->weighted_radius(parent_.missing(erased)));
  }

 protected:
  /// Takes the table as given, and refuses it at once if it lists a word twice.
  void adopt(std::shared_ptr<const codebook> words) {
    given_ = std::move(words);
    static_cast<void>(book());
  }

 private:
  /// A parent that is itself a table would only repeat the search, on more words. Its own parent,
  /// if it has one, takes its place.
  static table_parent without_tables(table_parent parent) {
    const table_codec* table = parent.code ? as<table_codec>(*parent.code) : nullptr;
    if (table == nullptr) return parent;
    const table_parent& older = table->parent_;
    if (!older.code) return {};
    return {older.code, picked(older.kept, parent.kept), older.missing(parent.unknown)};
  }

  [[nodiscard]] bool has_table() const { return given_ || codebook::can_hold(*this); }

  /// Also makes index_.
  [[nodiscard]] const codebook& book() const {
    const std::scoped_lock lock(book_mutex_);
    if (index_) return *book_;
    book_ = given_;
    if (!book_) {
      codebook made(moduli().limb_count());
      made.extend(*this, size().to_size());
      book_ = share<const codebook>(std::move(made));
    }
    word_index index(*book_, position_range(0, moduli().limb_count()), book_->size());
    for (std::size_t m = 0; m < book_->size(); ++m) {
      if (const std::size_t first = index.insert(m); first != m) {
        reject({"entries ", first, " and ", m, " have the same codeword; they must all differ"});
      }
    }
    index_ = std::move(index);
    return *book_;
  }

  /// Up to two messages whose codewords have all the symbols that are not erased.
  [[nodiscard]] positions exact_matches(const limb* word, const positions& erased) const {
    const codebook& words = book();
    if (!erased.empty())
      return words.first_two_like(word, moduli().rows_of(moduli().all_but(erased)));
    const std::optional<std::size_t> found = index_->find(word);
    return found ? positions{*found} : positions{};
  }

  /// The largest e with e^2 wt(erased) < D. Two codewords within e of one word would differ on a
  /// weight of at most e^2 wt(erased), so there is only one.
  [[nodiscard]] std::optional<natural> own_weighted_radius(const positions& erased) const {
    if (!has_table()) return std::nullopt;
    if (size() == 1) return moduli().weight(moduli().all_but(erased));
    measure_distances();
    natural radius = square_root((weighted_ - 1) / moduli().weight(erased));
    if (radius.is_zero()) return std::nullopt;
    return radius;
  }

  /// Sets hamming_ and weighted_, unless they are set.
  void measure_distances() const;

  /// Finds the codeword within one of the two radii, if there is one. Floating point only skips the
  /// words that are clearly too far; `confirm` decides.
  bool find_near(const limb* word, const positions& erased, decode_mode by, decoding& out) const {
    const positions kept = moduli().all_but(erased);
    std::vector<double> costs(length(), 1);
    auto limit = static_cast<double>(hamming_radius(erased).value_or(0));
    if (by == decode_mode::weighted) {
      for (const std::size_t i : kept) costs[i] = log2_estimate(moduli().modulus(i));
      limit = log2_estimate(weighted_radius(erased).value_or(1)) * (1 + 1e-9);
    }
    const codebook& words = book();
    for (std::size_t m = 0; m < words.size(); ++m) {
      double cost = 0;
      for (std::size_t k = 0; k < kept.size() && cost <= limit; ++k) {
        if (!moduli().agree(word, words[m], kept[k])) cost += costs[kept[k]];
      }
      if (cost > limit) continue;
      out.message = m;
      if (confirm(word, erased, by, out)) return true;
    }
    return false;
  }

  table_parent parent_;
  std::shared_ptr<const codebook> given_;

  mutable std::mutex book_mutex_;
  mutable std::shared_ptr<const codebook> book_;
  mutable std::optional<word_index> index_;  // of whole words

  // Proven lower bounds on the two distances, which are exact if the search finished.
  mutable std::mutex distance_mutex_;
  mutable std::size_t hamming_ = 0;
  mutable natural weighted_;
};

/// Answers every question by search, on the given table if there is one.
class table_structure final : public searched_structure {
 public:
  using searched_structure::searched_structure;

 private:
  std::size_t count_floor() override { return code<table_codec>().inherited_distance(); }

  std::shared_ptr<const codebook> make_book() override {
    const auto& given = code<table_codec>().given_book();
    return given ? given : searched_structure::make_book();
  }
};

inline void table_codec::measure_distances() const {
  const std::scoped_lock lock(distance_mutex_);
  if (hamming_ != 0) return;
  if (size() == 1) {
    hamming_ = length() + 1;  // even a word that is all erased is known
    return;
  }
  search_budget budget({.budget = 2 * search_options().budget});  // the default, for each of two
  // The handle owns nothing and has no jobs, which a search for the distance does not need.
  table_structure analysis({shared_codec(shared_codec(), this), nullptr}, budget);
  const std::size_t hamming = analysis.distance(measure::count).lower.to_size();
  weighted_ = std::max(analysis.distance(measure::weight).lower,
                       moduli().weight(moduli().lightest(hamming)));
  hamming_ = hamming;
}

/// A table whose words come from a function, such as the `encode` of a user's own type.
class user_codec final : public table_codec {
 public:
  user_codec(alphabet moduli, natural size, encoder encode, table_parent parent = {})
      : table_codec(word_functions_of<user_codec>, "user", std::move(moduli), std::move(size),
                    std::move(parent)),
        encode_(std::move(encode)) {}

  void encode(limbs message, limb* word) const { encode_(moduli(), message, word); }

 private:
  encoder encode_;
};

INTCODES_END_COLD
}  // namespace intcodes::detail
