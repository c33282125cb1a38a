#include "scene.hpp"

namespace test::model {
namespace {

/// To add a mode, list it here, and say in decode_checks.cpp what it promises.
const std::vector<std::pair<ic::decode_mode, const char*>>& modes() {
  static const std::vector<std::pair<ic::decode_mode, const char*>> all{
      {ic::decode_mode::automatic, "automatic"},
      {ic::decode_mode::weighted, "weighted"},
      {ic::decode_mode::hamming, "hamming"},
      {ic::decode_mode::detect_only, "detect_only"},
      {ic::decode_mode::nearest, "nearest"}};
  return all;
}

positions some_of(const positions& set, std::size_t count, generator& random) {
  positions chosen = random.choose(set.size(), std::min(count, set.size()));
  for (std::size_t& i : chosen) i = set[i];
  return chosen;
}

/// A pattern that the code survives, but with few symbols or none to spare. Those are the hardest,
/// and a blind draw seldom meets one.
positions draw_hard_pattern(const any_code& code, generator& random) {
  positions untried = random.choose(code.length(), code.length());
  positions pattern;
  for (const std::size_t spared = random.between(0, 1); untried.size() > spared;) {
    std::swap(untried[random.between(0, untried.size() - 1)], untried.back());
    positions larger = pattern;
    larger.insert(std::ranges::upper_bound(larger, untried.back()), untried.back());
    untried.pop_back();
    if (ic::is_recoverable(code, larger, {.budget = 100'000}) == ic::verdict::yes) pattern = larger;
  }
  return pattern;
}

/// Within the distance, just beyond it, or of any size; scattered, or crowded into one stretch.
positions draw_pattern(const any_code& code, generator& random) {
  const std::size_t n = code.length();
  const std::size_t d = std::min(code.designed_distance(), n);
  const std::size_t count =
      std::min(n, one_of(random, {random.between(0, d - 1), random.between(0, d - 1), d - 1, d,
                                  random.between(d, d + 3), random.between(0, n)}));
  const std::size_t stretch = one_in(random, 3) ? random.between(count, n) : n;
  const std::size_t start = random.between(0, n - stretch);
  positions pattern = random.choose(stretch, count);
  for (std::size_t& i : pattern) i += start;
  return pattern;
}

/// Clean words, a faulty node, scattered errors, or a mixture.
std::vector<sent_word> draw_words(const any_code& code, const positions& erased,
                                  generator& random) {
  positions left;
  for (std::size_t i = 0; i < code.length(); ++i) {
    if (!std::ranges::binary_search(erased, i)) left.push_back(i);
  }
  const std::size_t radius = code.hamming_radius(erased).value_or(0);
  const auto draw_wrong = [&] {
    return some_of(
        left,
        one_of<std::size_t>(random, {1, 1, 2, radius, radius + 1, random.between(0, left.size())}),
        random);
  };
  const positions faulty = one_in(random, 5) ? draw_wrong() : positions();
  const auto rarity = one_of<std::size_t>(random, {2, 8, 1000});
  // The batch kernels take words in tiles, and some tables are only built for a long batch.
  std::vector<sent_word> words(one_of<std::size_t>(
      random, {0, 1, 1, 2, 3, 4, random.between(5, 40), random.between(62, 70)}));
  const Int size = code.size();
  for (sent_word& sent : words) {
    sent.message = one_in(random, 5) ? one_of<Int>(random, {0, size - 1}) : random.below(size);
    sent.clean = sent.received = code.encode(sent.message);
    sent.wrong = one_in(random, rarity) ? draw_wrong() : faulty;
    random.corrupt(sent.received, code.moduli(), sent.wrong);
    for (const std::size_t i : sent.wrong) {
      if (one_in(random, 10)) sent.received[i] = sent.clean[i] + code.moduli()[i];
    }
    for (const std::size_t i : erased) sent.received[i] = random.next();
  }
  return words;
}

}  // namespace

word scene::symbols() const {
  word all(words.empty() ? 0 : words.size() * words[0].received.size());
  for (std::size_t b = 0; b < words.size(); ++b) set_column(all, b, words[b].received);
  return all;
}

scene draw_scene(const subject& tried, generator& random) {
  scene drawn;
  // The same number is drawn on every machine, so that a seed gives the same words there.
  drawn.kernels = std::min(static_cast<ic::kernel_set>(random.between(0, 3)), ic::best_kernels());
  drawn.erased = (one_in(random, 4) ? draw_hard_pattern : draw_pattern)(tried.code, random);
  drawn.words = draw_words(tried.code, drawn.erased, random);

  drawn.mode = modes()[random.between(0, modes().size() - 1)].first;
  // A word far from every codeword takes the whole search, on a long code.
  if (drawn.mode == ic::decode_mode::nearest && tried.code.length() > 8 && drawn.words.size() > 1) {
    const std::size_t most = tried.code.hamming_radius(drawn.erased).value_or(0) + 1;
    std::erase_if(drawn.words, [&](const sent_word& sent) { return sent.wrong.size() > most; });
  }
  drawn.threads = one_in(random, 8) ? 2 : 1;
  drawn.gap = random.between(0, 2);

  drawn.lost = some_of(drawn.erased, one_of<std::size_t>(random, {1, 1, 2, SIZE_MAX}), random);
  if (one_in(random, 2)) {
    const auto most = one_of<u64>(random, {0, 3, 100, ic::repair_policy::max_cost});
    drawn.costs.emplace(tried.code.length(), 1);
    for (u64& cost : *drawn.costs) cost = most == 0 ? 1 : random.next() % (most + 1);
  }
  drawn.checks = one_of<std::size_t>(random, {0, 0, 0, 1, 1, 2, 3});
  // Searches get hard where the losses and the checks together just reach the distance.
  const std::size_t d = tried.code.designed_distance();
  if (drawn.erased.size() < d && d <= drawn.erased.size() + 3 && one_in(random, 2))
    drawn.checks = d - drawn.erased.size();
  // Most budgets are of the size that ends in the middle of a search.
  const std::size_t bits = one_in(random, 4) ? random.between(0, 25) : random.between(13, 21);
  drawn.budget = random.next() % (u64{1} << bits);
  if (tried.truth && one_in(random, 2)) drawn.budget = endless_budget;
  return drawn;
}

std::string describe(const scene& drawn) {
  const auto mode =
      std::ranges::find_if(modes(), [&](const auto& entry) { return entry.first == drawn.mode; });
  return text(drawn.words.size(), " words, erased ", drawn.erased, ", mode ", mode->second,
              ", kernel set ", static_cast<int>(drawn.kernels), ", threads ", drawn.threads,
              ", gap ", drawn.gap, "; lost ", drawn.lost, ", costs ",
              drawn.costs ? text(*drawn.costs) : "in bits", ", checks ", drawn.checks, ", budget ",
              drawn.budget);
}

}  // namespace test::model
