// Defines the entry points of entry.hpp.
#pragma once

#include <memory>
#include <utility>

#include <intcodes/detail/families/cr/entry.hpp>
#include <intcodes/detail/families/cr/structure.hpp>

namespace intcodes::detail {

INTCODES_ENTRY shared_codec make_cr_codec(alphabet moduli, natural size) {
  return std::make_shared<const cr_codec>(
      make_basis(std::move(moduli), "a CR code needs coprime moduli (see residue_code)"),
      std::move(size));
}

INTCODES_ENTRY code_handle cr_handle(shared_codec code) {
  return make_handle<cr_structure>(std::move(code));
}

}  // namespace intcodes::detail
