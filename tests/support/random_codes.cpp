#include "random_codes.hpp"

namespace test {

any_code code_maker::make(int kind, std::size_t most_length, u64 most_words) {
  for (int tries = 0;; ++tries) {
    // A kind that keeps missing the limits gives way to the simplest one.
    any_code code = attempt(tries < 50 ? kind : 0, most_length, most_words);
    if (code.length() <= most_length && code.size() >= 2 && code.size() <= most_words) return code;
  }
}

any_code code_maker::one_word(int depth) {
  const std::size_t way = random_.between(0, 4);
  if (depth == 0) {
    const std::size_t n = random_.between(1, 3);
    if (way == 0) return ic::cr_code<>(random_.coprime(n, 2, 13), 1);
    if (way == 1) return ic::residue_code<>(any_moduli(n), 1);
    if (way == 2) return ic::explicit_code<>(any_moduli(n), {word(n, 1)});
    if (way == 3) return ic::tamo_barg_code<>({{3, 5}, {2, 7}}, {0, 1}, {Int(1), Int(1)});
    return ic::shorten(ic::cr_code<>({7, 3, 5}, 7), {0}, {random_.between(0, 6)});
  }
  const any_code inside = one_word(depth - 1);
  const u64 largest = *std::max_element(inside.moduli().begin(), inside.moduli().end());
  if (way == 0) return ic::product(inside, one_word(depth - 1));
  if (way == 1) {
    const word moduli{largest + 1, largest + 2};
    return ic::concatenated_code(inside, ic::cr_code<>(moduli, largest + random_.between(0, 2)));
  }
  if (way == 2) return ic::local_parity_code(inside, 1, random_.between(2, 3));
  const std::size_t i = random_.between(0, inside.length() - 1);
  if (way == 3 && inside.length() > 1) return ic::puncture(inside, {i});
  return ic::shorten(inside, {i}, {inside.encode(0)[i]});
}

ic::tamo_barg_code<> code_maker::tamo_barg() {
  const std::size_t count = random_.between(1, 4);
  std::vector<word> groups(count);
  const word moduli = random_.coprime(
      random_.between(2 * count, std::min<std::size_t>(3 * count + 1, 9)), 2, count < 3 ? 23 : 37);
  for (std::size_t i = 0; i < moduli.size(); ++i) groups[i % count].push_back(moduli[i]);
  word lambda;
  for (const std::size_t x : random_.choose(random_.between(count, 9), count)) lambda.push_back(x);
  std::swap(lambda[0], lambda[random_.between(0, count - 1)]);
  std::vector<std::optional<Int>> limits(
      random_.between(std::min<std::size_t>(count, random_.between(1, 2)), count));
  for (auto& limit : limits) {
    if (random_.between(0, 2) != 0) limit = random_.between(1, 9);
  }
  std::optional<Int> ceiling;
  if (random_.between(0, 4) == 0) ceiling = product(moduli) / random_.between(1, 6);
  return {groups, lambda, limits, ceiling};
}

word code_maker::any_moduli(std::size_t n) {
  const word pool{2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 15, 18, 21, 35, 36};
  word moduli(n);
  for (u64& q : moduli) q = pool[random_.between(0, pool.size() - 1)];
  return moduli;
}

Int code_maker::size_up_to(const Int& bound, u64 most_words) {
  return 1 + random_.below(std::min(bound, Int(most_words)));
}

any_code code_maker::part(std::size_t most_length, u64 most_words) {
  if (random_.between(0, 7) == 0) {
    any_code constant = one_word(static_cast<int>(random_.between(0, 2)));
    if (constant.length() <= most_length) return constant;
  }
  return make(static_cast<int>(random_.between(0, kinds + 5)) % kinds, most_length, most_words);
}

any_code code_maker::listed(std::size_t n, u64 most_words, bool residues_only) {
  const word moduli = any_moduli(n);
  std::map<word, Int> words;
  for (std::size_t k = random_.between(2, static_cast<std::size_t>(std::min<u64>(most_words, 25)));
       k != 0; --k) {
    const Int x = random_.below(product(moduli));
    word symbols = residues(x, moduli);
    for (std::size_t i = 0; i < n && !residues_only; ++i) symbols[i] = random_.next() % moduli[i];
    words[symbols] = x;
  }
  std::vector<word> codewords;
  std::vector<Int> integers;
  for (const auto& [symbols, x] : words) {
    codewords.push_back(symbols);
    integers.push_back(x);
  }
  if (residues_only) return ic::residue_code<>::on(moduli, integers);
  return ic::explicit_code<>(moduli, codewords);
}

any_code code_maker::matrix(std::size_t n, u64 most_words) {
  for (;;) {
    const word moduli = random_.between(0, 1) == 0 ? any_moduli(n) : random_.coprime(n, 2, 31);
    word reduce = moduli;
    for (u64& p : reduce) p = random_.between(0, 3) == 0 ? 2 + random_.next() % (p - 1) : p;
    std::vector<Int> limits(random_.between(1, 3));
    std::vector<std::vector<Int>> rows(limits.size(), std::vector<Int>(n));
    const std::size_t spread = random_.between(0, 1) == 0 ? 2 : 40;
    for (std::size_t j = 0; j < limits.size(); ++j) {
      limits[j] = size_up_to(limits.size() == 1 ? 200 : 12, most_words);
      for (Int& entry : rows[j]) entry = Int(random_.between(0, spread)) - 1;
    }
    try {
      return ic::matrix_code<>(moduli, limits, rows, reduce);
    } catch (const std::invalid_argument&) {
      // The refusal must be true: two lists of digits give one word.
      std::set<word> words;
      Int size = 1;
      for (const auto& limit : limits) size *= limit;
      for (Int m = 0; m < size; ++m) {
        std::vector<Int> sums(n);
        Int rest = m;
        for (std::size_t j = 0; j < limits.size(); rest /= limits[j++]) {
          for (std::size_t i = 0; i < n; ++i)
            sums[i] += rest % limits[j] * (rows[j][i] + reduce[i]);
        }
        word symbols(n);
        for (std::size_t i = 0; i < n; ++i) symbols[i] = static_cast<u64>(sums[i] % reduce[i]);
        words.insert(symbols);
      }
      EXPECT_LT(words.size(), size);
    }
  }
}

ic::check_layout code_maker::layout(std::size_t n) {
  ic::check_layout drawn{.length = n};
  for (std::set<std::size_t> covered; covered.size() < n;) {
    const positions members = random_.choose(n, random_.between(std::min(n, 2 + n / 4), n));
    covered.insert(members.begin(), members.end());
    drawn.checks.push_back({members, std::min(members.size(), random_.between(1, 2) +
                                                                  random_.between(0, 1) + n / 12)});
  }
  drawn.maximal = n <= 8 && random_.between(0, 3) == 0;
  return drawn;
}

any_code code_maker::concatenated(std::size_t most_length, u64 most_words) {
  const any_code outer = part(most_length / 2, most_words);
  const u64 largest = *std::max_element(outer.moduli().begin(), outer.moduli().end());
  const any_code inner = part(most_length / outer.length(), 80);
  if (inner.size() < largest) return concatenated(most_length, most_words);
  if (random_.between(0, 2) != 0) return ic::concatenated_code(outer, inner);
  const positions chosen =
      random_.choose(static_cast<std::size_t>(inner.size()), static_cast<std::size_t>(largest));
  return ic::concatenated_code(outer, inner, std::vector<Int>(chosen.rbegin(), chosen.rend()));
}

any_code code_maker::derived(std::size_t most_length, u64 most_words) {
  const any_code base = part(most_length, 2 * most_words);
  const positions set = random_.choose(base.length(), random_.between(0, base.length() / 2));
  const word through = base.encode(random_.below(base.size()));
  word symbols;
  for (const std::size_t i : set) symbols.push_back(through[i]);
  const std::size_t way = random_.between(0, 2);
  return way == 0   ? ic::puncture(base, set)
         : way == 1 ? ic::shorten(base, set, symbols)
                    : ic::shorten_and_puncture(base, set, symbols);
}

any_code code_maker::attempt(int kind, std::size_t most_length, u64 most_words) {
  const std::size_t n =
      random_.between(std::min<std::size_t>(2, most_length), std::min<std::size_t>(most_length, 7));
  if (kind == 1) {
    const word moduli = any_moduli(n);
    return ic::residue_code<>(moduli, size_up_to(ic::residue_map<>(moduli).lcm(), most_words));
  }
  if (kind == 2 || kind == 3) return listed(n, most_words, kind == 2);
  if (kind == 4 && most_length >= 4)
    return ic::product(part(most_length / 2, 15), part(most_length / 2, 15));
  if (kind == 5 && most_length >= 4) return concatenated(most_length, most_words);
  if (kind == 6) return tamo_barg();
  if (kind == 7) return derived(most_length, most_words);
  if (kind == 9 && most_length >= 4) {
    const any_code base = part(most_length / 2, most_words);
    const bool coprime = ic::residue_map<>(base.moduli()).lcm() == base.amplitude();
    return ic::local_parity_code(base, coprime ? random_.between(1, 3) : 1, random_.between(2, 3));
  }
  if (kind == 10) return matrix(n, most_words);
  if (kind == 11) {
    const std::size_t length = std::min<std::size_t>(n, 6);
    if (const auto made = ic::design_from_checks(layout(length), random_.coprime(length, 2, 19)))
      return made->code;
  }
  if (kind == 8) return ic::repetition_code(any_moduli(n));
  const word moduli = random_.coprime(n, 2, 31);
  return ic::cr_code<>(moduli, size_up_to(product(moduli), most_words));
}

}  // namespace test
