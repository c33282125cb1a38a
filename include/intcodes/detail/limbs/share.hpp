// A std::make_shared that is quick to compile. The library uses it for all that it shares.
#pragma once

#include <memory>
#include <utility>

#include <intcodes/detail/compiler.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

/// The one place where a control block is made, whatever the type of the object.
INTCODES_NOINLINE inline std::shared_ptr<const void> owner_of(const void* object,
                                                              void (*destroy)(const void*)) {
  return {object, destroy};
}

/// A new T, seen as a `Base`. It costs one allocation more than std::make_shared, but all types use
/// one control block, and that spares the compiler forty functions for each.
template <class T, class Base = T, class... Arguments>
std::shared_ptr<Base> share(Arguments&&... arguments) {
  T* made = new T(std::forward<Arguments>(arguments)...);
  return {owner_of(made, [](const void* object) { delete static_cast<const T*>(object); }), made};
}

INTCODES_END_COLD
}  // namespace intcodes::detail
