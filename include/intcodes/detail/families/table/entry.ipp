// Defines the entry points of entry.hpp.
#pragma once

#include <memory>
#include <utility>

#include <intcodes/detail/families/table/entry.hpp>
#include <intcodes/detail/families/table/explicit_codec.hpp>

namespace intcodes::detail {

INTCODES_ENTRY code_handle make_explicit(const alphabet& moduli, std::vector<limb> words,
                                         std::vector<limb> integers) {
  return make_handle<table_structure>(
      std::make_shared<explicit_codec>(moduli, std::move(words), std::move(integers)));
}

class user_codec final : public table_codec {
 public:
  user_codec(alphabet moduli, natural size, encoder encode)
      : table_codec(std::move(moduli), std::move(size)), encode_(std::move(encode)) {}

  [[nodiscard]] std::string_view family() const override { return "user"; }
  void encode(limbs message, limb* word) const override { encode_(moduli(), message, word); }

 private:
  encoder encode_;
};

INTCODES_ENTRY code_handle make_user_code(alphabet moduli, natural size, encoder encode) {
  return make_handle<table_structure>(
      std::make_shared<user_codec>(std::move(moduli), std::move(size), std::move(encode)));
}

}  // namespace intcodes::detail
