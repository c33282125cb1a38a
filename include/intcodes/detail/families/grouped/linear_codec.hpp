// The base of the codecs in which each group of moduli stores a linear form in the message's
// digits. Tamo-Barg codes and lattice codes are such.
//
// A message is a list of s digits a_j, with 0 <= a_j < limits[j]. Group g stores the residues of
//
//   v_g = offsets[g] + sum over j of a_j * forms[j][g].
//
// The derived class numbers the messages, and sees to it that 0 <= v_g < L_g. That "room" L_g is
// the product Q_g of the group without its largest modulus, so a group survives one loss.
//
// There are two ways back from a word to its digits. The values of s groups whose columns of
// `forms` are independent give them by linear algebra. And a "certificate" turns the word into one
// of a CR code, whose decoder corrects errors.
#pragma once

#include <algorithm>
#include <cassert>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <intcodes/detail/algebra/column_solver.hpp>
#include <intcodes/detail/code/digit_numbering.hpp>
#include <intcodes/detail/crt/affine_map.hpp>
#include <intcodes/detail/families/grouped/codec.hpp>
#include <intcodes/detail/families/grouped/group_moduli.hpp>
#include <intcodes/detail/families/grouped/one_in_each.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {

/// Solving for s digits takes s^3 operations on long numbers, so s is limited.
inline constexpr std::size_t max_digits_in_message = 64;

/// Proof that `change` turns every codeword into a word of the CR code `target`. It maps the
/// symbols of each position one to one, so two words differ in the same positions before and after.
/// The code thus inherits the distance and the decoder of the target.
struct cr_certificate {
  affine_map change;
  std::shared_ptr<const cr_codec> target;
};

class linear_group_codec : public grouped_codec {
 public:
  /// `forms` has a row for each limit, and a column and an offset for each group. `size` counts the
  /// messages. Throws unless the first s groups determine the digits.
  linear_group_codec(const word_functions& words, std::string_view family, group_moduli frame,
                     bigint_matrix forms, std::vector<natural> offsets, digit_list limits,
                     natural size)
      : grouped_codec(words, family, frame.local, std::move(size)),
        frame_(std::move(frame)),
        forms_(std::move(forms)),
        offsets_(std::move(offsets)),
        limits_(std::move(limits)),
        solver_(forms_),
        first_groups_(position_range(0, forms_.size())),
        first_inverse_(solver_.inverse_on(first_groups_)) {
    assert(limits_.size() == forms_.size() && offsets_.size() == groups().size());
    if (!first_inverse_) reject({"the basis is singular on the first ", forms_.size(), " groups"});
  }

  [[nodiscard]] const group_moduli& frame() const { return frame_; }
  [[nodiscard]] const bigint_matrix& forms() const { return forms_; }
  [[nodiscard]] const std::vector<natural>& offsets() const { return offsets_; }
  /// Each digit is below its limit.
  [[nodiscard]] const digit_list& limits() const { return limits_; }
  /// Column c, over the denominator, is the change of digits that adds 1 to v_c and keeps the other
  /// of the first s groups.
  [[nodiscard]] const exact_inverse& first_inverse() const { return *first_inverse_; }

  /// Linear algebra on the columns of forms().
  [[nodiscard]] const column_solver& solver() const { return solver_; }
  [[nodiscard]] const std::vector<cr_certificate>& certificates() const { return certificates_; }

  /// The digits of a message.
  [[nodiscard]] virtual digit_list unrank(const natural& message) const = 0;
  /// The message with these digits, each below its limit; nothing if the code leaves them out.
  [[nodiscard]] virtual std::optional<natural> rank(const digit_list& digits) const = 0;
  /// A number of values from 0 up that digit j is sure to take while the other digits are 0.
  [[nodiscard]] virtual natural extent(std::size_t j) const { return limits_[j]; }
  /// A lower bound on the weighted distance: the product of the moduli at which two words differ.
  [[nodiscard]] virtual natural proven_weight() const {
    natural best = moduli().weight(moduli().lightest(designed_distance()));
    // The moduli at which two integers below T agree divide their difference. So those at which
    // they differ multiply to at least N / (T - 1), where N is the product of all.
    for (const cr_certificate& proof : certificates_) {
      if (proof.target->size() > 1)
        best = std::max(best, divide_up(frame_.whole->product(), proof.target->size() - 1));
    }
    return best;
  }

  void encode(limbs message, limb* word) const {
    const digit_list digits = unrank(natural(message));
    for (std::size_t g = 0; g < groups().size(); ++g) {
      bigint value = offsets_[g];
      for (std::size_t j = 0; j < digits.size(); ++j) value += forms_[j][g] * digits[j];
      groups()[g]->encode(value.abs(), word + row(g));
    }
  }

  /// Tries the cheap ways first. Each only offers a message, which is accepted if its codeword is
  /// close enough to the word.
  decode_status decode(const limb* word, const positions& erased, decode_mode mode,
                       decoding& out) const {
    const group_values found = decode_groups(word, erased);
    const auto accept = [&](const std::optional<natural>& message) {
      if (message) out.message = *message;
      return message && confirm(word, erased, mode, out);
    };
    // 1. Solve for the digits from the groups that gave a value.
    if (accept(solve(found.values, without(position_range(0, groups().size()), found.failed))))
      return std::nullopt;
    // 2. Let the CR code of a certificate correct the word, and solve from the corrected groups.
    for (const cr_certificate& proof : certificates_) {
      decoding got;
      if (proof.target->decode(proof.change.apply(word).data(), erased, decode_mode::hamming, got))
        continue;
      const std::vector<limb> clean = proof.change.undo(proof.target->codeword(got.message).data());
      if (accept(solve(decode_groups(clean.data(), {}).values, first_groups_))) return std::nullopt;
    }
    // 3. The ways of the derived class, and then the complete erasure decoder.
    if (correct(word, erased, found, accept)) return std::nullopt;
    return last_resort(word, erased, found, mode, out);
  }

  [[nodiscard]] virtual std::size_t designed_distance() const {
    std::size_t best = 2;  // two words differ in some group, and there in at least two positions
    for (const cr_certificate& proof : certificates_)
      best = std::max(best, proof.target->designed_distance());
    return best;
  }

  /// True if a certificate's decoder fills the erasures, or if s independent groups are left.
  [[nodiscard]] bool recovers_directly(const positions& erased) const final {
    const auto enough = [&](const cr_certificate& proof) { return proof.target->recovers(erased); };
    if (erased.size() < designed_distance() ||
        std::any_of(certificates_.begin(), certificates_.end(), enough))
      return true;
    return solver_.independent(without(position_range(0, groups().size()), lost_groups(erased)))
        .has_value();
  }

  /// Without a message, the values of the first s groups are the free ones, and the digits follow
  /// from them. Most of those values are then known outright, which leaves little to solve.
  [[nodiscard]] std::optional<positions> describe(word_model& model,
                                                  std::optional<std::size_t> message) const final {
    positions values;  // of the groups
    std::optional<positions> digits;
    if (message) {
      digits = describe_digits(model, *message);
      if (!digits) return std::nullopt;
    } else {
      for (const std::size_t g : first_groups_)
        values.push_back(model.add({.range = frame_.rooms[g], .is_free = true, .restricts = true}));
      digits = model.digits = digits_from(model, values);
      model.message_of = [this](const digit_list& given) { return rank(given); };
      finish_model(model);
    }
    for (std::size_t g = values.size(); g < groups().size(); ++g) {
      linear_form form{{}, offsets_[g]};
      for (std::size_t j = 0; j < forms_.size(); ++j)
        form.terms.push_back({(*digits)[j], forms_[j][g]});
      values.push_back(model.add({.range = frame_.rooms[g], .form = form, .restricts = !message}));
    }
    positions sources;
    for (std::size_t i = 0; i < length(); ++i) sources.push_back(values[groups().block_at(i)]);
    return sources;
  }

 protected:
  /// Takes a candidate message, or nothing, and returns whether the word is decoded with that.
  using acceptor = function_ref<bool(const std::optional<natural>&)>;

  /// Further ways to correct a word. Offers candidates until `accept` takes one.
  virtual bool correct(const limb* /*word*/, const positions& /*erased*/,
                       const group_values& /*found*/, const acceptor& /*accept*/) const {
    return false;
  }

  /// Adds the digits of a message to a model; nothing if no linear formulas give them.
  [[nodiscard]] virtual std::optional<positions> describe_digits(word_model& model,
                                                                 std::size_t message) const = 0;
  /// Adds what else the derived class knows to a model whose digits are this code's.
  virtual void finish_model(word_model& model) const = 0;

  /// The message that has these values in the first s independent groups of `candidates`, which is
  /// sorted. Nothing if there are fewer such groups, or if the solution is no list of digits of the
  /// code. The other groups are not looked at.
  [[nodiscard]] std::optional<natural> solve(const std::vector<natural>& values,
                                             const positions& candidates) const {
    const bool has_first_groups =
        candidates.size() >= forms_.size() && candidates[forms_.size() - 1] < forms_.size();
    const std::optional<positions> chosen =
        has_first_groups ? first_groups_ : solver_.independent(candidates);
    if (!chosen) return std::nullopt;
    const positions& trusted = *chosen;
    const auto inverse = has_first_groups ? first_inverse_ : solver_.inverse_on(trusted);
    digit_list digits;
    for (const std::vector<bigint>& line : inverse->numerators) {
      bigint sum;
      for (std::size_t c = 0; c < trusted.size(); ++c)
        sum += line[c] * (bigint(values[trusted[c]]) - offsets_[trusted[c]]);
      const division digit = divide(sum.abs(), inverse->denominator);
      if (sum.negative() || !digit.remainder.is_zero() || digit.quotient >= limits_[digits.size()])
        return std::nullopt;
      digits.push_back(digit.quotient);
    }
    return rank(digits);
  }

  /// Records that scale * word + shift, symbol by symbol, is the word of an integer below `size`.
  /// Needs `scale` to be coprime to the moduli.
  void add_certificate(const natural& scale, const bigint& shift, const natural& size) {
    const basis& whole = *frame_.whole;
    certificates_.push_back(
        {affine_map(moduli(), scale, whole.residues(shift.mod(whole.product())).data()),
         share<const cr_codec>(frame_.whole, size)});
  }

  /// Adds the certificate that this multiplier gives, and returns whether there is one.
  ///
  /// 1. Let C_j be the integer nearest 0 that is multiplier * forms[j][g] modulo each Q_g.
  /// 2. Then multiplier * (v_g - offsets[g]) is congruent to x = sum of a_j C_j, modulo each Q_g.
  /// 3. Over all digits, x stays within span = 1 + sum of |C_j| (limits[j] - 1) consecutive
  ///    integers. The shift takes out the offsets, and moves the least of those integers to 0.
  /// 4. If the span is at most the product of all moduli, it is the size of a CR code.
  bool certify(const natural& multiplier) {
    const natural& amplitude = frame_.whole->product();
    if (gcd(multiplier, amplitude) != 1) return false;
    natural span = 1;
    bigint shift = -bigint(frame_.lift({offsets_.begin(), offsets_.end()}) * multiplier);
    for (std::size_t j = 0; j < forms_.size(); ++j) {
      const bigint reach = frame_.centred_lift(forms_[j], multiplier) * (limits_[j] - 1);
      span += reach.abs();
      if (reach.negative()) shift += reach.abs();
    }
    if (span <= amplitude) add_certificate(multiplier, shift, span);
    return span <= amplitude;
  }

 private:
  [[nodiscard]] bool has_inner_parts() const final { return false; }

  /// The other groups must mend their erasures, and the failed ones have none.
  bool try_one_in_each(nearest_search& search, const positions& failed) const final {
    if (certificates_.empty() || !within(search.erased(), failed).empty() ||
        !lost_groups(search.erased()).empty())
      return false;
    std::vector<limb> word(search.word(), search.word() + moduli().limb_count());
    for (const std::size_t g : groups().touched(search.erased())) {
      decoding got;
      if (groups()[g]->decode(&word[row(g)], groups().part(search.erased(), g),
                              decode_mode::detect_only, got))
        return false;
      groups()[g]->encode(got.message, &word[row(g)]);
    }
    one_in_each sums(search, certificates_[0].change, *certificates_[0].target, std::move(word));
    for (const std::size_t g : failed) sums.add_group(groups(), g);
    sums.run();
    return true;
  }

  /// Adds the digits to a model, as formulas in the values of the first s groups.
  [[nodiscard]] positions digits_from(word_model& model, const positions& values) const {
    positions digits;
    for (std::size_t j = 0; j < forms_.size(); ++j) {
      linear_form form;
      for (const std::size_t g : first_groups_) {
        const bigint& factor = first_inverse_->numerators[j][g];
        form.terms.push_back({values[g], factor});
        form.constant += -factor * offsets_[g];
      }
      digits.push_back(model.add({.range = limits_[j],
                                  .form = form,
                                  .divisor = first_inverse_->denominator,
                                  .restricts = true}));
    }
    return digits;
  }

  group_moduli frame_;
  bigint_matrix forms_;
  std::vector<natural> offsets_;
  digit_list limits_;
  column_solver solver_;
  positions first_groups_;  // 0, ..., s - 1
  std::shared_ptr<const exact_inverse> first_inverse_;
  std::vector<cr_certificate> certificates_;
};

}  // namespace intcodes::detail
