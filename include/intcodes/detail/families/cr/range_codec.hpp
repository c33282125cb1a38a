// What all codes share whose word is the residues of the message, for the messages [0, K).
//
// Encoding is a reduction, and reading a word without errors is a lift, whether the moduli are
// coprime or not. Only the correction of errors differs, and is left to the two subclasses.
#pragma once

#include <memory>
#include <utility>

#include <intcodes/detail/code/codec.hpp>
#include <intcodes/detail/code/word_model.hpp>
#include <intcodes/detail/crt/basis.hpp>

namespace intcodes::detail {

class range_codec : public codec {
 public:
  static bool includes(std::string_view name) { return name == "cr" || name == "residue"; }

  [[nodiscard]] const basis& map() const { return *map_; }
  [[nodiscard]] const shared_basis& shared_map() const { return map_; }

  void encode(limbs message, limb* word) const { map_->reduce(message, word); }

  /// Every symbol is a residue of the message.
  [[nodiscard]] std::optional<positions> describe(word_model& model,
                                                  std::optional<std::size_t> message) const {
    return positions(length(), model.message(message, size()));
  }

 protected:
  /// Refuses a size above the lcm of the moduli, from which on the residues repeat.
  INTCODES_COLD range_codec(const word_functions& words, std::string_view family, shared_basis map,
                            natural size)
      : codec(words, family, map->moduli(), std::move(size)), map_(std::move(map)) {
    if (this->size() > map_->lcm()) {
      reject({"size = ", this->size(), " exceeds ", map_->lcm(), ", the ",
              map_->coprime() ? "product" : "least common multiple",
              " of the moduli, so two messages would share a codeword"});
    }
  }

  /// For symbols that give the message only modulo `period`, which is below K: whether just one
  /// message has that residue. The next would be residue + period.
  [[nodiscard]] bool is_alone(const natural& residue, const natural& period) const {
    return residue + period >= size();
  }

 private:
  shared_basis map_;
};

}  // namespace intcodes::detail
