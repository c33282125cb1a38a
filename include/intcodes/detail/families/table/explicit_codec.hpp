// A code given as a list of its words. Message m is entry m, and the list is its decoding table.
#pragma once

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>

#include <intcodes/detail/families/table/codec.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {

class explicit_codec final : public table_codec {
 public:
  static bool includes(std::string_view name) { return name == "explicit"; }

  /// `words` lie end to end. If they are the residues of some integers, `integers` may hold those,
  /// end to end and equally long.
  explicit_codec(const alphabet& moduli, std::vector<limb> words, std::vector<limb> integers = {},
                 table_parent parent = {})
      : table_codec(word_functions_of<explicit_codec>, "explicit", moduli,
                    words.size() / moduli.limb_count(), std::move(parent)),
        integers_(std::move(integers)) {
    if (words.empty()) reject({"the list is empty; a code needs at least one word"});
    // The hash table of the words holds each message in 32 bits.
    if (size() >= UINT32_MAX) reject({"the list has ", size(), " words; the limit is 2^32 - 2"});
    adopt(share<const codebook>(moduli.limb_count(), std::move(words)));
  }

  void encode(limbs message, limb* word) const {
    std::copy_n((*given_book())[static_cast<std::size_t>(limb_at(message, 0))],
                moduli().limb_count(), word);
  }

  [[nodiscard]] bool lists_integers() const { return !integers_.empty(); }
  /// The integer whose residues are the word of this message. Needs lists_integers().
  [[nodiscard]] limbs integer(std::size_t message) const {
    assert(lists_integers());
    const std::size_t height = integers_.size() / size().to_size();
    return limbs(integers_).subspan(message * height, height);
  }

 private:
  std::vector<limb> integers_;
};

}  // namespace intcodes::detail
