// Layouts of checks: what a design carries and how long it takes; and the nearest codeword.
#include "../tests/support/layouts.hpp"

#include "workloads.hpp"

namespace bench {
namespace {

/// Words with one wrong symbol in each group. The groups must come out equal.
pass nearest_words(const ic::design_request& request) {
  const ic::any_code<> code = ic::design(request)->code;
  const std::size_t size = request.length / ((request.length - 1) / (request.locality + 1) + 1);
  std::mt19937_64 random(request.length);
  std::vector<std::pair<cpp_int, word>> damaged(8);
  for (auto& [message, symbols] : damaged) {
    message = convert<cpp_int>(random_below(random, convert<mpz>(code.size())));
    symbols = code.encode(message);
    for (std::size_t first = 0; first < code.length(); first += size) {
      const std::size_t i = first + random() % size;
      symbols[i] = (symbols[i] + 1 + random() % (code.moduli()[i] - 1)) % code.moduli()[i];
    }
  }
  return [=] {
    for (const auto& [message, symbols] : damaged) {
      const auto got = code.decode(symbols, {}, ic::decode_mode::nearest);
      check(got && got->message == message, "the nearest codeword");
    }
  };
}

void add_layout_rows() {
  for (const layouts::named_layout& named : layouts::seven()) {
    const auto payload = [layout = named.layout] {
      return ic::design_from_checks(layout)->payload_bits;
    };
    const auto prepare = [=]() -> pass { return [=] { check(payload() > 0, "a layout"); }; };
    rows().push_back(
        {"layouts: a design", named.layout.length, goal::seconds, 10, 1, {{named.name, prepare}}});
    gauges().push_back({std::string("layouts: the payload of ") + named.name, "bits", 0, payload});
  }
  for (const auto& [request, seconds] : std::vector<std::pair<ic::design_request, double>>{
           {{20, 4, 4}, 0.0001}, {{55, 12, 4}, 0.0015}, {{105, 24, 6}, 0.026}}) {
    const auto prepare = [request = request] { return nearest_words(request); };
    rows().push_back({"nearest codeword: an error in each group",
                      request.length,
                      goal::seconds,
                      seconds,
                      8,
                      {{"r = " + std::to_string(request.locality), prepare}},
                      false});
  }
}

const bool layout_rows = add_section(5, add_layout_rows);

}  // namespace
}  // namespace bench
