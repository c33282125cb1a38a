// The code that the model test puts on trial, drawn from every family.
#pragma once

#include <optional>
#include <sstream>

#include "support/brute_force.hpp"

namespace test::model {

/// A code, and the calls that made it.
struct named_code {
  any_code code;
  std::string name;
};

/// A code, and what brute force knows about it.
struct subject : named_code {
  explicit subject(const named_code& drawn);

  std::vector<word> words;           ///< all of them, or none if they are too many
  std::optional<brute_force> truth;  ///< only if the code is also short
};

/// A code of up to 48 symbols, and up to three levels deep. `doing` is told of each call before it
/// is made, since a constructor can crash too.
named_code draw_code(generator& random, const std::function<void(const std::string&)>& doing);

/// The parts, written one after the other.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream out;
  const auto put = [&]<class Part>(const Part& part) {
    if constexpr (requires { out << part; }) {
      out << part;
    } else {
      out << '{';
      for (std::size_t i = 0; i < part.size(); ++i) out << (i == 0 ? "" : ", ") << part[i];
      out << '}';
    }
  };
  (put(parts), ...);
  return out.str();
}

/// One of the values. Repeat a value to make it more likely.
template <class T>
T one_of(generator& random, std::initializer_list<T> values) {
  return values.begin()[random.between(0, values.size() - 1)];
}

inline bool one_in(generator& random, std::size_t count) { return random.between(1, count) == 1; }

}  // namespace test::model
