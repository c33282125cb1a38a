#include "support.hpp"

template class intcodes::residue_map<>;
template class intcodes::basic_code<boost::multiprecision::cpp_int, std::uint64_t>;

namespace test {

std::string complaint(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "nothing was thrown";
}

Int two_to(std::size_t exponent) { return Int(1) << exponent; }

std::size_t bits_of(const Int& x) { return x == 0 ? 0 : boost::multiprecision::msb(x) + 1; }

Int from_words(const word& limbs) {
  Int x;
  if (!limbs.empty()) import_bits(x, limbs.begin(), limbs.end(), 64, false);
  return x;
}

Int generator::bits(std::size_t count) {
  word limbs((count + 63) / 64);
  for (u64& limb : limbs) limb = next();
  return from_words(limbs) >> (limbs.size() * 64 - count);
}

Int generator::below(const Int& bound) { return bits(bits_of(bound) + 32) % bound; }

positions generator::choose(std::size_t n, std::size_t count) {
  positions all(n);
  std::iota(all.begin(), all.end(), 0);
  for (std::size_t i = 0; i < count; ++i) std::swap(all[i], all[between(i, n - 1)]);
  all.resize(count);
  std::sort(all.begin(), all.end());
  return all;
}

word generator::coprime(std::size_t count, u64 low, u64 high) {
  word moduli;
  for (std::size_t misses = 0; moduli.size() < count;) {
    const u64 q = low + next() % (high - low + 1);
    if (std::all_of(moduli.begin(), moduli.end(), [q](u64 p) { return std::gcd(p, q) == 1; })) {
      moduli.push_back(q);
    } else if (++misses % 20000 == 0) {
      moduli.clear();
    }
  }
  return moduli;
}

void generator::corrupt(word& symbols, const word& moduli, const positions& wrong) {
  for (const std::size_t i : wrong) {
    const u64 other = next() % (moduli[i] - 1);
    symbols[i] = other >= symbols[i] ? other + 1 : other;
  }
}

std::pair<positions, positions> generator::damage(std::size_t n, std::size_t errors,
                                                  std::size_t erasures) {
  const positions hit = choose(n, errors + erasures);
  const positions wrong = choose(hit.size(), errors);
  std::pair<positions, positions> kinds;
  for (std::size_t k = 0; k < hit.size(); ++k) {
    (std::binary_search(wrong.begin(), wrong.end(), k) ? kinds.first : kinds.second)
        .push_back(hit[k]);
  }
  return kinds;
}

word primes(std::size_t bits, std::size_t count) {
  return ic::choose_moduli(bits, 1, {.erasures = count - 1});
}

Int product(const word& moduli, std::size_t count) {
  Int result = 1;
  for (std::size_t i = 0; i < std::min(count, moduli.size()); ++i) result *= moduli[i];
  return result;
}

Int weight(const word& moduli, const positions& set) {
  Int result = 1;
  for (const std::size_t i : set) result *= moduli[i];
  return result;
}

word residues(const Int& x, const word& moduli) {
  word result;
  // Boost divides long numbers slowly, so x is first reduced by the product of a few moduli.
  constexpr std::size_t few = 32;
  for (std::size_t first = 0; first < moduli.size(); first += few) {
    const word some(moduli.data() + first, moduli.data() + std::min(first + few, moduli.size()));
    const Int rest = x % product(some);
    for (const u64 q : some) result.push_back(static_cast<u64>((rest % q + q) % q));
  }
  return result;
}

positions members(u64 mask) {
  positions set;
  for (std::size_t i = 0; i < 64; ++i) {
    if ((mask >> i & 1) != 0) set.push_back(i);
  }
  return set;
}

word column(const word& symbols, std::size_t count, std::size_t b) {
  word result;
  for (std::size_t k = b; k < symbols.size(); k += count) result.push_back(symbols[k]);
  return result;
}

void set_column(word& symbols, std::size_t b, const word& value) {
  for (std::size_t i = 0; i < value.size(); ++i)
    symbols[i * (symbols.size() / value.size()) + b] = value[i];
}

void on_all_kernels(const std::function<void()>& check) {
  for (int set = 0; set <= static_cast<int>(ic::best_kernels()); ++set) {
    SCOPED_TRACE("kernel set " + std::to_string(set));
    ic::use_kernels(static_cast<ic::kernel_set>(set));
    check();
  }
}

}  // namespace test
