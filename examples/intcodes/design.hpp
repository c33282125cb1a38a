// The design command. The code goes to standard output, and the report on it to standard error.
#pragma once

#include <intcodes/json.hpp>

#include "analyze.hpp"

namespace examples {

inline int design(const ic::design_request& request) {
  if (request.length == 0 && request.payload_bits == 0)
    throw bad_input("design needs a --length of at least 2, or --payload-bits");
  const auto made = ic::design<Int, Int>(request);
  if (!made) throw bad_input(made.error().message);
  std::cout << ic::write_code(made->code) << '\n';
  std::cerr << "family " << to_string(made->family) << ", length " << made->code.length()
            << ", distance " << made->code.designed_distance() << "\npayload "
            << shown(made->payload_bits) << " bits, which is "
            << shown(made->bound_bits - made->payload_bits) << " bits below the bound\n";
  return 0;
}

}  // namespace examples
