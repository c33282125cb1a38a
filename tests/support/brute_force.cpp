#include "brute_force.hpp"

namespace test {

std::size_t differing(const word& a, const word& b) {
  std::size_t mask = 0;
  for (std::size_t i = 0; i < a.size(); ++i) mask |= static_cast<std::size_t>(a[i] != b[i]) << i;
  return mask;
}

std::size_t mask_of(const positions& set) {
  std::size_t mask = 0;
  for (const std::size_t i : set) mask |= std::size_t{1} << i;
  return mask;
}

std::vector<word> all_words(const any_code& code) {
  std::vector<word> words;
  for (u64 m = 0; m < code.size(); ++m) words.push_back(code.encode(m));
  return words;
}

brute_force::brute_force(const any_code& code)
    : everything((std::size_t{1} << code.length()) - 1),
      weights(everything + 1, 1),
      pairs(everything + 1),
      undetermined_(everything + 1) {
  const std::vector<word> words = all_words(code);
  for (std::size_t b = 0; b < words.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) ++pairs[differing(words[a], words[b])];
  }
  for (std::size_t mask = 1; mask <= everything; ++mask) {
    weights[mask] = weights[mask & (mask - 1)] *
                    code.moduli()[static_cast<std::size_t>(std::countr_zero(mask))];
    if (pairs[mask] == 0) continue;
    undetermined_[everything ^ mask] = mask;
    if (distance == 0 || weights[mask] < distance) distance = weights[mask];
    hamming = std::min(hamming, members(mask).size());
  }
  for (std::size_t mask = everything; mask != 0; --mask) {
    for (std::size_t rest = mask; rest != 0; rest &= rest - 1)
      undetermined_[mask ^ (rest & -rest)] |= undetermined_[mask];
  }
}

bool brute_force::determines(std::size_t known, std::size_t targets) const {
  return (undetermined_[known] & targets) == 0;
}

bool brute_force::suffices(std::size_t reads, std::size_t targets, std::size_t checks) const {
  if (!determines(reads, targets)) return false;
  for (std::size_t rest = checks == 0 ? 0 : reads; rest != 0; rest &= rest - 1) {
    if (!suffices(reads ^ (rest & -rest), targets, checks - 1)) return false;
  }
  return true;
}

Int brute_force::lightest(std::size_t targets, std::size_t barred) const {
  Int best = 0;
  for (std::size_t mask = 0; mask <= everything; ++mask) {
    if ((mask & barred) == 0 && determines(mask, targets) && (best == 0 || weights[mask] < best))
      best = weights[mask];
  }
  return best;
}

std::vector<positions> brute_force::minimal_sets(std::size_t targets, std::size_t barred) const {
  std::set<positions> sets;
  for (std::size_t mask = 0; mask <= everything; ++mask) {
    bool minimal = (mask & barred) == 0 && determines(mask, targets);
    for (std::size_t rest = mask; minimal && rest != 0; rest &= rest - 1)
      minimal = !determines(mask ^ (rest & -rest), targets);
    if (minimal) sets.insert(members(mask));
  }
  return {sets.begin(), sets.end()};
}

}  // namespace test
