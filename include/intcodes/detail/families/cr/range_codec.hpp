// What codes on the messages [0, K) of a residue map share, whether the moduli are coprime or not.
#pragma once

#include <memory>
#include <utility>

#include <intcodes/detail/code/codec.hpp>
#include <intcodes/detail/crt/basis.hpp>

namespace intcodes::detail {

class range_codec : public codec {
 public:
  static bool includes(std::string_view name) { return name == "cr" || name == "residue"; }

  range_codec(shared_basis map, natural size)
      : codec(map->moduli(), std::move(size)), map_(std::move(map)) {
    if (this->size() > map_->lcm()) {
      reject({"size = ", this->size(), " exceeds ", map_->lcm(), ", the ",
              map_->coprime() ? "product" : "least common multiple",
              " of the moduli, so two messages would share a codeword"});
    }
  }

  [[nodiscard]] const basis& map() const { return *map_; }
  [[nodiscard]] const shared_basis& shared_map() const { return map_; }

  void encode(limbs message, limb* word) const final { map_->reduce(message, word); }

  void encode_tile(const_rows messages, rows words, std::size_t count) const final {
    map_->reduce_tile(messages, size().bits(), words, count);
  }

  [[nodiscard]] tile_reader reader(const positions& erased, const positions& wanted) const final {
    if (erased.empty()) {
      return [this](const_rows words, rows messages, rows, std::size_t count) {
        return map_->lift_below(words, size(), messages, message_height(), count);
      };
    }
    const positions kept = without(moduli().all(), erased);
    // Splitting shared factors takes quadratic time, which no kernel repays on long words.
    if (kept.empty() || (!map_->coprime() && kept.size() > 128)) return {};
    const shared_basis part = make_basis(moduli().select(kept));
    if (part->lcm() < size()) return {};
    const shared_basis missing = wanted.empty() ? nullptr : make_basis(moduli().select(wanted));
    return [this, part, missing, taken = moduli().rows_of(kept), given = moduli().rows_of(wanted)](
               const_rows words, rows messages, rows filled, std::size_t count) {
      tile some(std::max(taken.size(), given.size()));
      gather_rows(words, taken, some.all(), count);
      const column_mask bad =
          part->lift_below(some.all(), size(), messages, message_height(), count);
      if (!missing) return bad;
      missing->reduce_tile(messages, size().bits(), some.all(), count);
      scatter_rows(some.all(), given, filled, count);
      return bad;
    };
  }

 private:
  shared_basis map_;
};

}  // namespace intcodes::detail
