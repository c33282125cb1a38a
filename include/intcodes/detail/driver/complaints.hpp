// What went wrong with the workers, in words for a failure's message.
#pragma once

#include <cstddef>
#include <string>

#include <intcodes/detail/numbers/reject.hpp>

namespace intcodes::detail {

/// What keeps a reply from being `width` residues modulo the prime; empty if nothing does.
inline std::string flaw_in(limbs residues, std::size_t width, limb prime) {
  if (residues.size() != width)
    return sentence({"sent a reply of length ", residues.size(), ", where the goal has ", width});
  for (std::size_t j = 0; j < width; ++j) {
    const limb sent = residues[j];
    if (sent < prime) continue;
    const limb negated = 0 - sent;
    const bool looks_negative = negated < prime && negated < sent - prime;
    return sentence(
        {"sent ", natural(sent), width == 1 ? "" : sentence({" as entry ", j}),
         ", which is not below its prime ", natural(prime),
         looks_negative ? sentence({" (for -", natural(negated), ", add the prime)"}) : ""});
  }
  return {};
}

/// The first few things that are held against workers, each after a semicolon.
class complaints {
 public:
  /// An empty complaint is none.
  void add(std::size_t worker, const std::string& what) {
    if (!what.empty() && ++count_ <= shown) text_ += sentence({"; worker ", worker, " ", what});
  }

  [[nodiscard]] std::string text() const {
    return count_ <= shown ? text_ : sentence({text_, "; and ", count_ - shown, " more"});
  }

 private:
  static constexpr std::size_t shown = 3;

  std::string text_;
  std::size_t count_ = 0;
};

}  // namespace intcodes::detail
