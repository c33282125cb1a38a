// A code from a layout of checks: that of Azure's storage, with 12 symbols of data in two groups,
// a parity for each group, and two global parities.
#include <iostream>

#include <intcodes/intcodes.hpp>

namespace ic = intcodes;

int main() {
  const ic::check_layout layout{
      .length = 16,
      .checks = {{.members = {0, 1, 2, 3, 4, 5, 6}, .distance = 2},
                 {.members = {7, 8, 9, 10, 11, 12, 13}, .distance = 2},
                 {.members = {0, 1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 12, 14, 15}, .distance = 3}},
      .maximal = true};
  const auto made = ic::design_from_checks(layout);
  std::cout << "16 symbols of 62 bits carry " << static_cast<int>(made->payload_bits)
            << " bits, at distance " << made->code.designed_distance()
            << ".\nSymbol 0 is rebuilt from";
  const auto plan = ic::plan_repair(made->code, {0});
  for (const std::size_t i : plan->reads()) std::cout << ' ' << i;
  std::cout << ".\n\n";

  const std::vector<ic::survival_count> profile = ic::survival_profile(made->code);
  const auto show = [](std::size_t losses, std::uint64_t percent) {
    std::cout << losses << " lost  " << std::string(percent / 2, '#')
              << std::string(52 - percent / 2, ' ');
  };
  for (std::size_t losses = 1; losses < profile[0].losses; ++losses) {
    show(losses, 100);
    std::cout << "every pattern is recovered\n";
  }
  for (const ic::survival_count& row : profile) {
    show(row.losses, static_cast<std::uint64_t>(100 * row.recovered / row.patterns));
    std::cout << row.recovered << " of " << row.patterns << '\n';
  }
  // No code with this layout recovers more patterns of four.
  return profile[0].losses == 4 && profile[0].recovered == 1568 ? 0 : 1;
}
