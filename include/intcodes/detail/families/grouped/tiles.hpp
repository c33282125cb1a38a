// The base of the batches of codes whose words are made of local groups. It chooses between the
// family's own reader and the complete erasure decoder.
#pragma once

#include <intcodes/detail/erasures/solving_tiles.hpp>
#include <intcodes/detail/families/grouped/codec.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class grouped_tiles : public solving_tiles {
 public:
  using solving_tiles::solving_tiles;

  [[nodiscard]] tile_reader new_reader(const positions& erased,
                                       const positions& wanted) const final {
    if (grouped().recovers_directly(erased)) return direct_reader(erased, wanted);
    return grouped().too_light(erased) ? tile_reader()
                                       : searching_reader(grouped().erasures(), erased);
  }

 protected:
  [[nodiscard]] const grouped_codec& grouped() const { return code<grouped_codec>(); }
  [[nodiscard]] const block_layout& groups() const { return grouped().groups(); }
  [[nodiscard]] std::size_t row(std::size_t g) const { return grouped().row(g); }

  /// As reader, for erasures that recovers_directly accepts.
  [[nodiscard]] virtual tile_reader direct_reader(const positions& /*erased*/,
                                                  const positions& /*wanted*/) const {
    return {};
  }

 private:
  [[nodiscard]] bool trusts(const positions& erased, const positions& wrong) const override {
    return grouped().checks().trust(code(), erased, wrong);
  }
};

INTCODES_END_COLD
}  // namespace intcodes::detail
