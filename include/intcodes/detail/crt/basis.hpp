// A basis is a list of moduli with the tables for both directions of the Chinese remainder theorem.
// To reduce is to go from an integer to its residues, and to lift is to go back.
//
// It takes any moduli from 2 up. Words are laid out as `alphabet` says. The work is done by
// word_basis if every modulus fits a limb, and otherwise by wide_basis. Moduli that share factors
// are lifted through a second basis, on coprime divisors of them.
#pragma once

#include <memory>
#include <stdexcept>
#include <utility>

#include <intcodes/detail/crt/alphabet.hpp>
#include <intcodes/detail/crt/short_lift.hpp>
#include <intcodes/detail/entry.hpp>
#include <intcodes/detail/limbs/once.hpp>
#include <intcodes/detail/limbs/share.hpp>
#include <intcodes/detail/numbers/divide.hpp>

namespace intcodes::detail {

class cofactor_table;
class wide_basis;
class word_basis;

enum class lift_status {
  exact,          ///< the word is the residues of the result
  reduced,        ///< so it is once each symbol is taken modulo its modulus
  contradiction,  ///< no integer has these residues
};

[[noreturn]] INTCODES_COLD inline void reject_contradiction(phrase subject) {
  throw std::domain_error(sentence(
      {subject, " disagree modulo a factor that their moduli share; there is no solution"}));
}

/// Every code does its modular work through this class. Threads may share it. On many word-size
/// moduli, the tables are built when they are first needed; asking for the lcm builds those that
/// lift.
class basis {
 public:
  /// Needs at least one modulus, and each at least 2. If `coprime_rule` is given, moduli that share
  /// a factor are refused with those words.
  INTCODES_ENTRY explicit basis(alphabet moduli, const char* coprime_rule = nullptr);
  basis(const basis&) = delete;
  basis& operator=(const basis&) = delete;
  INTCODES_ENTRY ~basis();

  [[nodiscard]] const alphabet& moduli() const { return moduli_; }
  [[nodiscard]] const natural& product() const { return *product_; }
  [[nodiscard]] const natural& lcm() const { return coprime() ? product() : parts_->product(); }
  [[nodiscard]] bool coprime() const {
    prepare_lifts();
    return !parts_;
  }
  /// The limbs that a lift writes: those of lcm().
  [[nodiscard]] std::size_t lift_limb_count() const {
    prepare_lifts();
    return lift_limb_count_;
  }

  /// The one table that lifts on all the moduli, or null if they are too many, too long or not
  /// coprime.
  [[nodiscard]] INTCODES_ENTRY const cofactor_table* single_table() const;

  /// Writes the residues of any x.
  INTCODES_ENTRY void reduce(limbs x, limb* word) const;

  [[nodiscard]] std::vector<limb> residues(limbs x) const {
    std::vector<limb> word(moduli_.limb_count());
    reduce(x, word.data());
    return word;
  }

  /// Turns the residues of x into those of -x.
  INTCODES_ENTRY void negate(limb* word) const;

  /// The integer in [0, lcm) with these residues, in lift_limb_count() limbs.
  lift_status lift(const limb* word, limb* x) const {
    return unrolled_(word, moduli_.size(), x) ? lift_status::exact : general_lift(word, x);
  }

  /// What lift() tries first. Where it succeeds, the status is `exact`.
  [[nodiscard]] const short_lift& unrolled_lift() const { return unrolled_; }

  lift_status lift(const limb* word, natural& x) const {
    const lift_status status = lift(word, x.overwrite(lift_limb_count()).data());
    x.trim();
    return status;
  }

  /// Reduces `count` columns of numbers below 2^bits.
  INTCODES_ENTRY void reduce_tile(const_rows x, std::size_t bits, rows words,
                                  std::size_t count) const;

  /// The height of tile in which to reduce numbers with these counts of limbs, at most tile_width
  /// of them. Longer ones are better reduced one by one.
  [[nodiscard]] INTCODES_ENTRY std::size_t best_height(std::span<const std::size_t> sizes) const;

  /// Lifts `count` columns, and returns those whose status is not `exact`.
  INTCODES_ENTRY column_mask lift_tile(const_rows words, rows x, std::size_t count) const;

  /// Lifts `count` columns into `height` limbs each, and returns those that are not the residues of
  /// a number below `bound`. Needs `height` limbs to hold such a number.
  INTCODES_ENTRY column_mask lift_below(const_rows words, const natural& bound, rows x,
                                        std::size_t height, std::size_t count) const;

 private:
  void prepare_lifts() const {
    lifts_built_([this] { build_lifts(); });
  }
  INTCODES_ENTRY void build_lifts() const;

  /// The positions whose modulus shares a factor with another.
  [[nodiscard]] INTCODES_ENTRY const positions& sharing() const;

  INTCODES_ENTRY void reject_shared_factor(const char* rule) const;

  // See coprime_parts.hpp.
  INTCODES_ENTRY void find_coprime_parts() const;

  INTCODES_ENTRY lift_status general_lift(const limb* word, limb* x) const;

  // Lifts on the coprime parts, and checks the result against all the moduli.
  INTCODES_ENTRY lift_status lift_by_parts(const limb* word, limb* x) const;

  alphabet moduli_;
  short_lift unrolled_;
  const natural* product_ = nullptr;
  std::unique_ptr<word_basis> words_;
  std::unique_ptr<wide_basis> wide_;
  mutable once lifts_built_;  // guards the rest
  mutable std::size_t lift_limb_count_ = 0;
  mutable std::unique_ptr<basis> parts_;  // coprime divisors of the moduli, with product lcm
  mutable positions part_positions_;      // of the modulus that each part divides
};

/// Throws std::domain_error for the first of the `suspects` columns whose residues contradict each
/// other. Column 0 is word `first` of its batch.
inline void require_solutions(const basis& map, const_rows words, column_mask suspects,
                              std::size_t first) {
  word_buffer word(map.moduli().limb_count());
  natural x;
  for_each_column(suspects, [&](std::size_t c) {
    read_column(words, c, word.all());
    if (map.lift(word.data(), x) == lift_status::contradiction)
      reject_contradiction(sentence({"the residues of word ", first + c}));
  });
}

/// One lift, with no basis: sets x to the integer in [0, product) with these residues, which may be
/// any limbs. Needs at least one modulus, each a limb of at least 2. Returns false, having set only
/// their product, if two of them share a factor.
INTCODES_ENTRY bool lift_once(limbs moduli, const limb* residues, natural& x, natural& product);

using shared_basis = std::shared_ptr<const basis>;

INTCODES_NOINLINE inline shared_basis make_basis(alphabet moduli,
                                                 const char* coprime_rule = nullptr) {
  return share<const basis>(std::move(moduli), coprime_rule);
}

}  // namespace intcodes::detail

#if INTCODES_DEFINES(ARITHMETIC)
#include <intcodes/detail/crt/basis.ipp>
#endif
