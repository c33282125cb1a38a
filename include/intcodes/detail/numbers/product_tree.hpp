// A balanced binary tree whose leaves are moduli, and whose other nodes are the products of their
// two children. It turns n operations with one modulus each into a few on long numbers.
//
// Going down, a number is reduced modulo each node in turn, and so gets shorter at every level.
// Going up, the sums of Chinese remaindering are combined. The cofactor of a leaf is the product of
// all the other leaves. See von zur Gathen and Gerhard, "Modern Computer Algebra", chapter 10.
//
// Building the tree computes only its products. The first walk down computes the reciprocals of the
// nodes, and the third walk up their transforms. Later walks reuse them.
#pragma once

#include <array>
#include <cassert>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/kernels/processor.hpp>
#include <intcodes/detail/limbs/function_ref.hpp>
#include <intcodes/detail/numbers/divide.hpp>
#include <intcodes/detail/numbers/repaying_table.hpp>

namespace intcodes::detail {

/// For n leaves of L limbs in all, building it and each walk cost O(M(L) log n), where M(L) is the
/// cost of a product. It takes O(L log n) memory. Threads may share it.
class product_tree {
 public:
  using visitor = function_ref<void(std::size_t first, std::size_t last, const natural&)>;
  using leaf_values = function_ref<natural(std::size_t)>;

  /// remainders() stops at nodes of at most `stop_limbs` limbs, where its caller has a faster way,
  /// and at leaves. Needs at least one leaf.
  product_tree(std::span<const natural> leaves, std::size_t stop_limbs)
      : leaves_(leaves.size()), stop_limbs_(stop_limbs), nodes_(2 * leaves.size() - 1) {
    assert(!leaves.empty());
    build(root(), leaves);
  }

  [[nodiscard]] const natural& product() const { return nodes_[0]; }

  /// remainders() leaves numbers of up to this many limbs to its caller.
  [[nodiscard]] std::size_t stop_limbs() const {
    const bool lent = lender_for(2 * lent_stop_limbs, lent_stop_limbs) != nullptr;
    return lent ? std::min(stop_limbs_, lent_stop_limbs) : stop_limbs_;
  }

  /// Calls visit(first, last, x mod the product of those leaves) for ranges that cover all leaves.
  void remainders(const natural& x, visitor visit) const {
    descend(root(), x % product(), divisors(), visit);
  }

  /// The sum of value(i) * product() / leaf_i, modulo product(). Needs value(i) < leaf_i.
  [[nodiscard]] natural cofactor_sum(leaf_values value) const {
    natural sum = ascend(root(), transforms(), value);
    if (sum >= product()) sum = sum % product();
    return sum;
  }

  /// The digits of x < product() in the mixed radix of the leaves:
  /// x = digits[0] + leaf_0 (digits[1] + leaf_1 (digits[2] + ...)).
  /// It stays out of line, since nested products would each hold its frame on the stack.
  INTCODES_NOINLINE void split(const natural& x, std::span<natural> digits) const {
    split(root(), x, divisors(), digits);
  }
  /// The inverse of split.
  [[nodiscard]] INTCODES_NOINLINE natural join(std::span<const natural> digits) const {
    return join(root(), digits);
  }

 private:
  /// The transforms of a tree take about 6 MiB for 16,384 leaves of a word. Nodes beyond this much
  /// get none.
  static constexpr std::size_t max_transform_limbs = (std::size_t{24} << 20) / sizeof(limb);

  /// GMP's division beats a caller's portable code down to this many limbs.
  static constexpr std::size_t lent_stop_limbs = 150;
  /// From this length on, a node's sum is passed up unreduced. The few more bits then cost less
  /// than the subtraction.
  static constexpr std::size_t unreduced_sum_limbs = 200;

  // These have an entry for each node, which is empty where it would not pay.
  using divisor_list = std::vector<std::unique_ptr<divisor>>;
  using transform_list = std::vector<std::unique_ptr<stored_transform>>;
  struct tables {
    // A walk without reciprocals costs about as much as computing them, so the first walk does.
    repaying_table<divisor_list, 0> divisors;
    std::array<repaying_table<transform_list>, kernel_set_count> transforms;
  };

  // Nodes are stored in preorder. A subtree of k leaves has 2k - 1 of them.
  struct subtree {
    std::size_t node;
    std::size_t first;
    std::size_t last;

    [[nodiscard]] bool is_leaf() const { return last - first == 1; }
    [[nodiscard]] std::size_t middle() const { return first + (last - first) / 2; }
    [[nodiscard]] subtree left() const { return {node + 1, first, middle()}; }
    [[nodiscard]] subtree right() const { return {node + 2 * (middle() - first), middle(), last}; }
  };

  [[nodiscard]] subtree root() const { return {0, 0, leaves_}; }
  [[nodiscard]] const natural& at(subtree t) const { return nodes_[t.node]; }
  /// The limbs of a sum that has a term below the node for each of its leaves.
  [[nodiscard]] std::size_t sum_limbs(subtree t) const {
    return ceil_div(at(t).bits() + bit_length(t.last - t.first - 1), limb_bits);
  }

  void build(subtree t, std::span<const natural> leaves) {
    if (t.is_leaf()) {
      nodes_[t.node] = leaves[t.first];
      return;
    }
    build(t.left(), leaves);
    build(t.right(), leaves);
    nodes_[t.node] = at(t.left()) * at(t.right());
  }

  [[nodiscard]] const divisor_list* divisors() const {
    if (product().size() < 2 * recursive_division_limbs) return nullptr;
    return tables_->divisors.get([this] {
      divisor_list list(nodes_.size());
      add_divisors(root(), list);
      return list;
    });
  }

  void add_divisors(subtree t, divisor_list& list) const {
    if (t.is_leaf() || at(t).size() <= stop_limbs()) return;
    for (const subtree child : {t.left(), t.right()}) {
      if (at(child).size() >= recursive_division_limbs)
        list[child.node] = std::make_unique<divisor>(at(child), at(t).bits());
      add_divisors(child, list);
    }
  }

  [[nodiscard]] const transform_list* transforms() const {
    if (!stored_transforms_pay(product().size() / 2, product().size())) return nullptr;
    return tables_->transforms[static_cast<std::size_t>(kernels_in_use())].get([this] {
      transform_list list(nodes_.size());
      std::size_t taken = 0;
      add_transforms(root(), list, taken);
      return list;
    });
  }

  void add_transforms(subtree t, transform_list& list, std::size_t& taken) const {
    if (t.is_leaf()) return;
    add_transforms(t.left(), list, taken);
    add_transforms(t.right(), list, taken);
    const std::size_t shorter = std::min(at(t.left()).size(), at(t.right()).size());
    if (taken >= max_transform_limbs || !stored_transforms_pay(shorter, sum_limbs(t))) return;
    for (const subtree child : {t.left(), t.right()}) {
      list[child.node] = std::make_unique<stored_transform>(transform_for(at(child), sum_limbs(t)));
      taken += 3 * list[child.node]->shape.values();
    }
  }

  [[nodiscard]] division divide_by(subtree t, const natural& x, const divisor_list* list) const {
    return list != nullptr && (*list)[t.node] ? (*list)[t.node]->divide(x) : divide(x, at(t));
  }

  // Needs x below the node.
  void descend(subtree t, const natural& x, const divisor_list* list, visitor visit) const {
    if (t.is_leaf() || at(t).size() <= stop_limbs()) return visit(t.first, t.last, x);
    for (const subtree child : {t.left(), t.right()})
      descend(child, divide_by(child, x, list).remainder, list, visit);
  }

  [[nodiscard]] natural ascend(subtree t, const transform_list* list, leaf_values value) const {
    if (t.is_leaf()) return value(t.first);
    const natural left = ascend(t.left(), list, value);
    const natural right = ascend(t.right(), list, value);
    natural sum;
    if (list != nullptr && (*list)[t.left().node]) {
      const std::array<ntt_factor, 4> factors{{{left},
                                               {at(t.right()), (*list)[t.right().node].get()},
                                               {right},
                                               {at(t.left()), (*list)[t.left().node].get()}}};
      multiply_by_transform(sum.overwrite(sum_limbs(t)), factors);
      sum.trim();
    } else {
      sum = sum_of_products(left, at(t.right()), right, at(t.left()));
    }
    if (at(t).size() < unreduced_sum_limbs && sum >= at(t)) sum -= at(t);
    return sum;
  }

  void split(subtree t, const natural& x, const divisor_list* list,
             std::span<natural> digits) const {
    if (t.is_leaf()) {
      digits[t.first] = x;
      return;
    }
    const division halves = divide_by(t.left(), x, list);
    split(t.left(), halves.remainder, list, digits);
    split(t.right(), halves.quotient, list, digits);
  }

  [[nodiscard]] natural join(subtree t, std::span<const natural> digits) const {
    if (t.is_leaf()) return digits[t.first];
    return join(t.right(), digits) * at(t.left()) + join(t.left(), digits);
  }

  std::size_t leaves_;
  std::size_t stop_limbs_;
  std::vector<natural> nodes_;
  std::unique_ptr<tables> tables_ = std::make_unique<tables>();
};

}  // namespace intcodes::detail
