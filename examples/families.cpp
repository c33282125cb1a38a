// Compares the families of codes with the corrected bound, at length 24 with 62-bit symbols.
//
//   examples/run families > families.csv
//   examples/run families --gnuplot | gnuplot > families.svg
//   examples/run families --grid > grid.csv   every design up to length 64; takes minutes
#include <algorithm>
#include <cmath>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

#include <intcodes/intcodes.hpp>

namespace ic = intcodes;

namespace {

constexpr std::size_t length = 24;
constexpr std::size_t bits = 62;
constexpr std::size_t fixed_locality = 3;
constexpr std::size_t fixed_distance = 8;

/// The bound, then the rate of each family; empty where a family has no code.
std::string rates(std::size_t locality, std::size_t distance) {
  std::ostringstream line;
  line << locality << ',' << distance << ','
       << ic::design({length, locality, distance, bits})->bound_bits / (length * bits);
  for (const auto family : {ic::code_family::tamo_barg, ic::code_family::partial_fraction,
                            ic::code_family::local_parity, ic::code_family::concatenated,
                            ic::code_family::product, ic::code_family::cr}) {
    line << ',';
    if (const auto made = ic::design({length, locality, distance, bits, 0, family}))
      line << made->payload_bits / (length * bits);
  }
  return line.str() + '\n';
}

/// The payload of each design, beside k1 = n - ceil(n / (r + 1)) - d + 2 symbols.
int print_grid() {
  std::vector<double> shares;
  double shortfall = 0;
  std::cout << "length,locality,distance,k1,payload,family\n" << std::fixed;
  for (std::size_t n = 3; n <= 64; ++n) {
    for (std::size_t r = 2; r <= 10; ++r) {
      for (std::size_t d = 3; d <= std::min<std::size_t>(n, 16); ++d) {
        const auto made = ic::design({n, r, d, bits});
        const std::size_t groups = (n + r) / (r + 1);
        const double k1 = static_cast<double>(n + 2) - static_cast<double>(groups + d);
        std::cout << n << ',' << r << ',' << d << ',' << std::lround(k1) << ','
                  << made->payload_bits << ',' << to_string(made->family) << '\n';
        if (k1 >= 8) shares.push_back(100 * made->payload_bits / (k1 * bits));
        if (k1 < 8) shortfall = std::max(shortfall, k1 * bits - made->payload_bits);
      }
    }
  }
  std::sort(shares.begin(), shares.end());
  std::cerr << shares.size() << " designs with k1 >= 8: at least " << shares[0] << "%, "
            << shares[shares.size() / 2] << "% at the median, "
            << std::lower_bound(shares.begin(), shares.end(), 99) - shares.begin()
            << " below 99%\nthe others: at most " << shortfall << " bits short\n";
  return 0;
}

const char* const script = R"(set datafile separator ','
set terminal svg size 960,420 font 'sans,13' background 'white'
set multiplot layout 1,2
set grid lc '#dddddd' lt 1
set border 3
set tics nomirror
set ylabel 'rate'
set yrange [0:0.8]
set linetype 1 lc '#222222' lw 2 dt 2 pt -1
set linetype 2 lc '#d55e00' lw 2 pt 7 ps 0.6
set linetype 3 lc '#e69f00' lw 2 pt 13 ps 0.7
set linetype 4 lc '#0072b2' lw 2 pt 5 ps 0.5
set linetype 5 lc '#009e73' lw 1 pt 8 ps 0.7
set linetype 6 lc '#cc79a7' lw 1 pt 2 ps 0.6
set linetype 7 lc '#888888' lw 1 pt 6 ps 0.5
set title 'Length 24, repair from 3 symbols'
set xlabel 'Hamming distance'
set xrange [2:24]
plot for [c=3:9] $by_distance using 2:c with linespoints lt c-2 title columnhead
set title 'Length 24, Hamming distance 8'
set xlabel 'symbols that a repair reads'
set xrange [1:17]
set xtics 1,2
plot for [c=3:9] $by_locality using 1:c skip 1 with linespoints lt c-2 notitle
unset multiplot
)";

}  // namespace

int main(int argc, char** argv) {
  if (argc == 2 && std::string(argv[1]) == "--grid") return print_grid();
  const bool plot = argc == 2 && std::string(argv[1]) == "--gnuplot";
  if (argc > 1 && !plot) {
    std::cerr << "usage: families [--gnuplot | --grid]\n";
    return 2;
  }
  const std::string header =
      "locality,distance,corrected bound,Tamo-Barg,partial fractions,local "
      "parities,concatenated,product,CR\n";
  std::cout << (plot ? "$by_distance << END\n" : "") << header;
  for (std::size_t d = 2; d <= length; ++d) std::cout << rates(fixed_locality, d);
  if (plot) std::cout << "END\n$by_locality << END\n" << header;
  for (std::size_t r = 1; r <= length + 1 - fixed_distance; ++r)
    std::cout << rates(r, fixed_distance);
  if (plot) std::cout << "END\n" << script;
}
