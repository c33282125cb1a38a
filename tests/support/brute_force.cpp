#include "brute_force.hpp"

namespace test {

u64 differing(const word& a, const word& b) {
  u64 mask = 0;
  for (std::size_t i = 0; i < a.size(); ++i) mask |= static_cast<u64>(a[i] != b[i]) << i;
  return mask;
}

u64 mask_of(const positions& set) {
  u64 mask = 0;
  for (const std::size_t i : set) mask |= u64{1} << i;
  return mask;
}

std::vector<word> all_words(const any_code& code) {
  std::vector<word> words;
  for (u64 m = 0; m < code.size(); ++m) words.push_back(code.encode(m));
  return words;
}

brute_force::brute_force(const any_code& code)
    : everything((u64{1} << code.length()) - 1),
      weights(everything + 1, 1),
      pairs(everything + 1),
      undetermined_(everything + 1) {
  const std::vector<word> words = all_words(code);
  for (std::size_t b = 0; b < words.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) ++pairs[differing(words[a], words[b])];
  }
  for (u64 mask = 1; mask <= everything; ++mask) {
    weights[mask] = weights[mask & (mask - 1)] *
                    code.moduli()[static_cast<std::size_t>(std::countr_zero(mask))];
    if (pairs[mask] == 0) continue;
    undetermined_[everything ^ mask] = mask;
    if (distance == 0 || weights[mask] < distance) distance = weights[mask];
    hamming = std::min(hamming, members(mask).size());
  }
  for (u64 mask = everything; mask != 0; --mask) {
    for (u64 rest = mask; rest != 0; rest &= rest - 1)
      undetermined_[mask ^ (rest & -rest)] |= undetermined_[mask];
  }
}

bool brute_force::determines(u64 known, u64 targets) const {
  return (undetermined_[known] & targets) == 0;
}

Int brute_force::lightest(u64 targets, u64 barred) const {
  Int best = 0;
  for (u64 mask = 0; mask <= everything; ++mask) {
    if ((mask & barred) == 0 && determines(mask, targets) && (best == 0 || weights[mask] < best))
      best = weights[mask];
  }
  return best;
}

std::vector<positions> brute_force::minimal_sets(u64 targets, u64 barred) const {
  std::set<positions> sets;
  for (u64 mask = 0; mask <= everything; ++mask) {
    bool minimal = (mask & barred) == 0 && determines(mask, targets);
    for (u64 rest = mask; minimal && rest != 0; rest &= rest - 1)
      minimal = !determines(mask ^ (rest & -rest), targets);
    if (minimal) sets.insert(members(mask));
  }
  return {sets.begin(), sets.end()};
}

}  // namespace test
