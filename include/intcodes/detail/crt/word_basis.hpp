// Reducing and lifting on any number of moduli that each fit one limb. This class picks the method:
//
// - A few moduli: short_powers reduces, and short_cofactors lifts.
// - Up to 128: power_table reduces, and one cofactor_table lifts.
// - More: the moduli are cut into runs, each with a cofactor_table, which are the leaves of a
//   product_tree. The tree joins their sums, and shortens a long number before power_table gets it.
//   Once several numbers of nearly full length have come, a fraction_tree shortens those.
//   Batches on a few hundred moduli are lifted by cofactor_tiles, once a few tiles have come.
//
// Under a tree, only the products are computed at once. The tables for each direction are built
// when it is first needed. Fewer moduli get theirs at once, so that using them allocates nothing.
// The tables are sized for numbers up to N, the product of the moduli. If that is short, longer
// numbers get a second power_table once a few of them have come.
//
// On very many moduli, a lift first tries whether the value is near 0 or near N. Such a value is
// fixed by a prefix of the residues, and is much cheaper to check than to compute.
#pragma once

#include <array>
#include <cassert>
#include <memory>
#include <optional>
#include <vector>

#include <intcodes/detail/crt/cofactor_tiles.hpp>
#include <intcodes/detail/crt/fraction_tree.hpp>
#include <intcodes/detail/crt/power_table.hpp>
#include <intcodes/detail/crt/short_cofactors.hpp>
#include <intcodes/detail/crt/short_powers.hpp>
#include <intcodes/detail/limbs/once.hpp>
#include <intcodes/detail/numbers/product_tree.hpp>
#include <intcodes/detail/numbers/repaying_table.hpp>

namespace intcodes::detail {

class word_basis {
 public:
  /// Up to this many limbs, reducing modulo each word in turn beats another level of division.
  static constexpr std::size_t direct_reduction_limbs = 590;

  /// Under a tree, leaves are kept small enough for the cache. Without vectors, long products
  /// cost more than that saves, so two leaves of any size are preferred to four.
  static constexpr std::size_t max_leaf_bits = 62 * limb_bits;

  /// A fraction_tree takes much memory, so a map that reduces only this many numbers builds none.
  static constexpr unsigned uses_without_fractions = 8;

  /// Needs at least one modulus, and each at least 2. It borrows them.
  explicit word_basis(limbs moduli)
      : moduli_(moduli), bits_(total_bits(moduli)), height_(ceil_div(bits_, limb_bits)) {
    if (moduli.size() <= cofactor_table::max_moduli) {
      starts_ = {0, moduli.size()};
      powers_built_.while_unshared([this] { powers_.emplace(moduli_, bits_); });
      short_powers_ = short_powers(powers().moduli());
      lifts_built_.while_unshared([this] { build_lifts(); });
      return;
    }
    starts_ = {0};
    cut_into_leaves(moduli);
    std::vector<natural> products(starts_.size() - 1);
    for (std::size_t k = 0; k < products.size(); ++k) {
      products[k] = product_of(starts_[k], starts_[k + 1],
                               [moduli](std::size_t i) { return moduli.subspan(i, 1); });
    }
    tree_.emplace(products, direct_reduction_limbs);
  }

  /// Whether the constructor has left the tables for later.
  [[nodiscard]] bool has_tree() const { return tree_.has_value(); }

  /// Builds the tables for lifting, unless that has been done. Lifts and sharing() need them.
  void prepare_lifts() const {
    lifts_built_([this] { build_lifts(); });
  }

  [[nodiscard]] const natural& product() const {
    return tree_ ? tree_->product() : leaves_[0].product();
  }

  /// The positions whose modulus shares a factor with another. Lifts need there to be none.
  [[nodiscard]] const std::vector<std::size_t>& sharing() const { return sharing_; }

  /// The table that serves all the moduli, if one does.
  [[nodiscard]] const cofactor_table* single_table() const {
    return tree_ ? nullptr : leaves_.data();
  }

  void reduce(limbs x, limb* residues) const {
    if (short_powers_.reduce(x, residues)) return;
    if (tree_ && x.size() > tree_->stop_limbs()) return reduce_by_tree(x, residues);
    powers_for(x.size()).reduce(x, 0, moduli_.size(), residues);
  }

  /// The lift to try before the general one below.
  [[nodiscard]] const short_lift& unrolled_lift() const { return short_cofactors_.lift(); }

  /// Writes product().size() limbs. Returns whether every residue was below its modulus.
  bool lift(const limb* residues, limb* x) const {
    assert(sharing_.empty());
    return tree_ ? lift_by_tree(residues, x) : leaves_[0].lift(residues, x);
  }

  /// Reduces `count` columns of numbers below 2^bits, or returns false if they should go one by
  /// one.
  bool reduce_tile(const_rows x, std::size_t bits, rows residues, std::size_t count) const {
    return powers_for(ceil_div(bits, limb_bits)).reduce_tile(x, bits, residues, count);
  }

  /// Lifts from half a tile on, on vectors, or returns nothing if there is no kernel for it.
  [[nodiscard]] std::optional<column_mask> lift_tile(const_rows residues, rows x,
                                                     std::size_t count) const {
    if (count < half_tile || moduli_.size() > cofactor_tiles::max_moduli || !vectors_active())
      return std::nullopt;
    const auto make = [this] {
      return std::make_unique<cofactor_tiles>(powers().moduli(), product());
    };
    const auto* joined = tree_ ? long_lifts_.get(make) : nullptr;
    if (tree_ && joined == nullptr) return std::nullopt;
    const auto lift_all = [&](const_rows in, rows out) {
      return tree_ ? (*joined)->lift(leaves_, in, out) : leaves_[0].lift_tile(in, out);
    };
    return count == tile_width
               ? lift_all(residues, x)
               : on_full_tile(residues, moduli_.size(), x, product().size(), count, lift_all);
  }

 private:
  /// The tables of more leaves than this, 1 MiB, do not stay in the cache from one lift to the
  /// next.
  static constexpr std::size_t max_cached_leaves = 32;
  /// The shortest prefix has this many bits: about eight moduli, whose lift is almost free.
  static constexpr std::size_t first_prefix_bits = 512;
  /// Each prefix is this many times as long as the one before, so the last costs more than all the
  /// others.
  static constexpr std::size_t prefix_growth = 4;
  /// No prefix is much longer than N over this, so that all the tries add little to a full lift.
  static constexpr std::size_t prefix_fraction = 12;
  /// A value counts as short if it is this many bits shorter than the prefix. Only about one other
  /// value in 2^23 then gets as far as the check.
  static constexpr std::size_t short_margin_bits = 24;

  static std::size_t total_bits(limbs moduli) {
    std::size_t bits = 0;
    for (const limb q : moduli) bits += bit_length(q);
    return bits;
  }

  [[nodiscard]] const power_table& powers() const {
    powers_built_([this] { powers_.emplace(moduli_, bits_); });
    return *powers_;
  }

  // The table for a number of `size` limbs.
  [[nodiscard]] const power_table& powers_for(std::size_t size) const {
    return size <= height_ || height_ >= power_table::full_block ? powers() : powers_for_longer();
  }

  [[nodiscard]] INTCODES_COLD INTCODES_NOINLINE const power_table& powers_for_longer() const {
    const auto* longer = long_powers_.get(
        [this] { return std::make_unique<power_table>(moduli_, max_tile_limbs * limb_bits); });
    return longer != nullptr ? **longer : powers();
  }

  // It starts afresh, since an earlier try may have run out of memory.
  INTCODES_NOINLINE void build_lifts() const {
    leaves_.clear();
    sharing_.clear();
    prefixes_.clear();
    leaves_.reserve(starts_.size() - 1);
    for (std::size_t k = 0; k + 1 < starts_.size(); ++k) leaves_.emplace_back(moduli_of(k), !tree_);
    // A lift needs the inverse of each cofactor N / q_i modulo q_i. Since q_i divides every other
    // cofactor, reducing the sum of them all gives each modulo its modulus. One that has no inverse
    // shows a shared factor.
    const auto leaf_sum = [this](std::size_t k) { return leaves_[k].cofactor_sum(); };
    word_buffer multipliers(moduli_.size());
    reduce(tree_ ? tree_->cofactor_sum(leaf_sum) : leaf_sum(0), multipliers.data());
    invert_each(powers().moduli(), multipliers.data());
    for (std::size_t i = 0; i < moduli_.size(); ++i) {
      if (multipliers[i] == 0) sharing_.push_back(i);
    }
    if (sharing_.empty() && short_cofactors::suits(moduli_))
      short_cofactors_ = {powers().moduli(), product(), leaves_[0].cofactors(), multipliers.data()};
    for (std::size_t k = 0; k < leaves_.size(); ++k) {
      leaves_[k].set_multipliers(moduli_of(k), &multipliers[starts_[k]]);
    }
    if (sharing_.empty()) make_prefixes();
  }

  [[nodiscard]] std::span<const word_modulus> moduli_of(std::size_t leaf) const {
    return powers().moduli().subspan(starts_[leaf], starts_[leaf + 1] - starts_[leaf]);
  }

  // Halves the list, at multiples of the vector width, until each part fits one table.
  void cut_into_leaves(limbs moduli) {
    const bool any_size = moduli_.size() <= 2 * cofactor_table::max_moduli && !vectors_active();
    if (moduli.size() > cofactor_table::max_moduli ||
        (!any_size && total_bits(moduli) > max_leaf_bits)) {
      const std::size_t half = round_up(moduli.size() / 2 - max_lanes / 2, max_lanes);
      cut_into_leaves(moduli.first(half));
      return cut_into_leaves(moduli.subspan(half));
    }
    starts_.push_back(starts_.back() + moduli.size());
  }

  INTCODES_NOINLINE void reduce_by_tree(limbs x, limb* residues) const {
    if (const fraction_tree* fractions = fractions_for(x.size())) {
      return fractions->remainders(natural(x) % product(),
                                   [&](std::size_t first, std::size_t last, const natural& part) {
                                     powers().reduce(part, first, last, residues);
                                   });
    }
    tree_->remainders(natural(x), [&](std::size_t first, std::size_t last, const natural& part) {
      powers().reduce(part, starts_[first], starts_[last], residues);
    });
  }

  // The tree for a number of `size` limbs, or null if the product_tree is to serve. That skips its
  // first divisions on a short number, while a fraction_tree takes as long as for a full one.
  [[nodiscard]] INTCODES_COLD const fraction_tree* fractions_for(std::size_t size) const {
    if (!vectors_active() || 2 * size <= height_ || height_ <= direct_reduction_limbs ||
        height_ > fraction_tree::max_limbs)
      return nullptr;
    const auto* made = fractions_[static_cast<std::size_t>(kernels_in_use())].get(
        [this] { return std::make_unique<fraction_tree>(moduli_); });
    return made != nullptr ? made->get() : nullptr;
  }

  // A basis on the first few moduli, for each length of prefix.
  INTCODES_COLD void make_prefixes() const {
    std::size_t count = 0;
    for (std::size_t wanted = first_prefix_bits, bits = 0;
         tree_ && prefix_fraction * wanted <= product().bits(); wanted *= prefix_growth) {
      while (bits < wanted) bits += bit_length(moduli_[count++]);
      prefixes_.push_back(std::make_unique<word_basis>(moduli_.first(count)));
      prefixes_.back()->prepare_lifts();
    }
  }

  // Lifts on the prefix, as a value of either sign. If that is short and has all the residues, it
  // is the answer, with N added if it is negative. Otherwise returns false.
  bool lift_short_value(const word_basis& prefix, const limb* residues, limb* x) const {
    natural value;
    limb* lifted = value.overwrite(prefix.product().size()).data();
    if (!prefix.unrolled_lift()(residues, prefix.moduli_.size(), lifted))
      prefix.lift(residues, lifted);
    value.trim();
    const bool negative = value.bits() + short_margin_bits > prefix.product().bits();
    if (negative) value = prefix.product() - value;
    if (value.bits() + short_margin_bits > prefix.product().bits()) return false;
    word_buffer own(starts_.back());
    reduce(value, own.data());
    for (std::size_t i = 0; negative && i < own.size(); ++i)
      own[i] = own[i] == 0 ? 0 : moduli_[i] - own[i];
    if (!std::equal(residues, residues + own.size(), own.data())) return false;
    const std::span<limb> out(x, product().size());
    const limbs start = negative ? product() : value;
    std::fill(std::copy(start.begin(), start.end(), out.begin()), out.end(), 0);
    if (negative) subtract_from(out, value);
    return true;
  }

  INTCODES_NOINLINE bool lift_by_tree(const limb* residues, limb* x) const {
    for (const auto& prefix : prefixes_) {
      if (lift_short_value(*prefix, residues, x)) return true;
    }
    bool inside = true;
    const natural sum = tree_->cofactor_sum([&](std::size_t k) {
      natural part;
      limb* out = part.overwrite(leaves_[k].product().size()).data();
      if (leaves_.size() > max_cached_leaves) leaves_[k].prefetch();
      inside &= leaves_[k].lift(residues + starts_[k], out);
      part.trim();
      return part;
    });
    copy_padded(sum, {x, product().size()});
    return inside;
  }

  limbs moduli_;
  std::size_t bits_;    // the sum of their lengths
  std::size_t height_;  // that, in limbs
  // Leaf k has the moduli from starts_[k] to before starts_[k + 1].
  std::vector<std::size_t> starts_;
  std::optional<product_tree> tree_;  // only if there are several leaves
  short_powers short_powers_;

  mutable once powers_built_;
  mutable std::optional<power_table> powers_;
  mutable repaying_table<std::unique_ptr<power_table>> long_powers_;
  mutable repaying_table<std::unique_ptr<cofactor_tiles>> long_lifts_;
  mutable std::array<repaying_table<std::unique_ptr<fraction_tree>, uses_without_fractions>,
                     kernel_set_count>
      fractions_;

  mutable once lifts_built_;  // guards the rest
  mutable short_cofactors short_cofactors_;
  mutable std::vector<cofactor_table> leaves_;
  mutable std::vector<std::size_t> sharing_;
  mutable std::vector<std::unique_ptr<word_basis>> prefixes_;  // on the first few moduli
};

}  // namespace intcodes::detail
