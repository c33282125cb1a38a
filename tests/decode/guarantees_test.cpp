// Each sentence of the table in docs/decoding.md, under damage that imitates another codeword.
#include <intcodes/fplll.hpp>

#include "../support/random_codes.hpp"

namespace test {
namespace {

/// Coprime moduli that are very small, very unequal, or both.
word awkward_moduli(generator& random, std::size_t n) {
  const word tops{7, 13, 40, 2000, u64{1} << 20, UINT64_MAX};
  const std::size_t kinds = random.between(2, tops.size());
  word moduli;
  for (u64 slack = 0; moduli.size() < n;) {
    const u64 q = random.between(2, std::max(tops[random.between(0, kinds - 1)], ++slack / 4));
    if (std::all_of(moduli.begin(), moduli.end(), [q](u64 p) { return std::gcd(p, q) == 1; }))
      moduli.push_back(q);
  }
  return moduli;
}

ic::cr_code<> awkward_cr(generator& random, std::size_t longest, u64 most_words) {
  const word moduli = awkward_moduli(random, random.between(2, longest));
  const Int most = std::min(product(moduli), Int(random.between(2, most_words)));
  return {moduli, 1 + random.below(most)};
}

struct imitation {
  word received;
  positions wrong;
  positions erased;
};

/// Erases some of the positions at which two words differ, and gives others the rival's symbols.
imitation imitate(generator& random, const word& sent, const word& rival) {
  imitation made{sent, {}, {}};
  const std::size_t copied = random.between(0, 5);
  const std::size_t dropped = random.between(0, 2);
  for (std::size_t i = 0; i < sent.size(); ++i) {
    const std::size_t draw = random.between(0, 7);
    if (draw < dropped) {
      made.erased.push_back(i);
    } else if (draw < dropped + copied && sent[i] != rival[i]) {
      made.wrong.push_back(i);
    } else {
      continue;
    }
    made.received[i] = rival[i];
  }
  return made;
}

/// One of the nearer other words.
std::size_t pick_rival(generator& random, const std::vector<word>& words, std::size_t m) {
  std::size_t best = (m + 1) % words.size();
  for (std::size_t tries = random.between(1, 30); tries != 0; --tries) {
    const std::size_t next = random.between(0, words.size() - 1);
    if (next != m && std::popcount(differing(words[m], words[next])) <=
                         std::popcount(differing(words[m], words[best])))
      best = next;
  }
  return best;
}

positions errors_against(const word& sent, const imitation& hit) {
  return members(differing(sent, hit.received) & ~mask_of(hit.erased));
}

struct tally {
  int by_count = 0;
  int by_weight = 0;
  int ambiguous = 0;
};

void check_word(const any_code& code, const std::vector<word>& words, std::size_t m,
                const imitation& hit, tally& seen) {
  const auto& [received, wrong, erased] = hit;
  const std::size_t d = code.designed_distance();
  if (wrong.size() + erased.size() < d) {
    ASSERT_EQ(code.decode(received, erased, ic::decode_mode::detect_only).has_value(),
              wrong.empty());
  }
  const auto got = code.decode(received, erased);
  const auto counted = code.decode(received, erased, ic::decode_mode::hamming);
  if (weight(code.moduli(), wrong) <= code.weighted_radius(erased)) {
    ++seen.by_weight;
    ASSERT_TRUE(got && got->message == m);
  }
  if (2 * wrong.size() + erased.size() < d) {
    ++seen.by_count;
    ASSERT_TRUE(counted && counted->message == m && !counted->ambiguous);
    ASSERT_TRUE(got && (got->message == m || got->ambiguous));
  }
  if (got) {
    seen.ambiguous += got->ambiguous ? 1 : 0;
    ASSERT_EQ(got->errors, errors_against(code.encode(got->message), hit));
    if (counted) {
      ASSERT_EQ(got->ambiguous, got->message != counted->message);
    }
    return;
  }
  // The reason is true. These codes are small enough for a table.
  std::set<word> restrictions;
  std::size_t matches = 0;
  for (word other : words) {
    matches += errors_against(other, hit).empty() ? 1U : 0U;
    for (const std::size_t i : erased) other[i] = 0;
    restrictions.insert(other);
  }
  if (got.error().reason == ic::failure_reason::too_many_erasures) {
    ASSERT_LT(restrictions.size(), words.size());
  } else {
    ASSERT_EQ(got.error().reason, ic::failure_reason::too_many_errors);
    ASSERT_EQ(matches, 0U);
  }
}

void check_batch(const any_code& code, const std::vector<imitation>& hits) {
  word symbols(code.length() * hits.size());
  for (std::size_t b = 0; b < hits.size(); ++b) set_column(symbols, b, hits[b].received);
  std::vector<Int> messages(hits.size());
  const ic::batch_report report = code.decode_batch(symbols, messages, hits[0].erased);
  positions ambiguous;
  std::size_t failed = 0;
  for (std::size_t b = 0; b < hits.size(); ++b) {
    const auto got = code.decode(hits[b].received, hits[0].erased);
    ASSERT_EQ(messages[b], got ? got->message : 0);
    if (got && got->ambiguous) ambiguous.push_back(b);
    failed += got ? 0U : 1U;
  }
  ASSERT_EQ(report.ambiguous, ambiguous);
  ASSERT_EQ(report.failed.size(), failed);
}

any_code awkward_code(generator& random, int round) {
  const ic::cr_code<> base = awkward_cr(random, 7, 30);
  switch (round % 16) {
    case 10:
    case 11:
      return base;
    case 12:
      return ic::product(awkward_cr(random, 5, 8), awkward_cr(random, 5, 8));
    case 13:
      return ic::explicit_code<>(base.moduli(), all_words(base));
    case 14:
      return ic::shorten(base, {0}, {0});
    case 15:
      if (*std::max_element(base.moduli().begin(), base.moduli().end()) >> 63 != 0) return base;
      return ic::local_parity_code(base, random.between(1, 4), random.between(2, 4));
    default:
      return code_maker(random).make(round % 16, 12, 100);
  }
}

TEST(Guarantees, HoldForEveryCodeSinglyAndInBatches) {
  generator random(101);
  tally seen;
  for (int round = 0; round < 1600; ++round) {
    SCOPED_TRACE(round);
    const any_code code = awkward_code(random, round);
    const std::vector<word> words = all_words(code);
    std::vector<imitation> hits;
    while (hits.size() < 40) {
      const std::size_t m = random.between(0, words.size() - 1);
      hits.push_back(imitate(random, words[m], words[pick_rival(random, words, m)]));
      ASSERT_NO_FATAL_FAILURE(check_word(code, words, m, hits.back(), seen));
    }
    ASSERT_NO_FATAL_FAILURE(check_batch(code, hits));
  }
  EXPECT_GT(std::min(seen.by_count, seen.by_weight), 10000);
  EXPECT_GT(seen.ambiguous, 100);
}

void check_lists(const ic::cr_code<>& code, const std::vector<word>& words, const imitation& hit,
                 generator& random) {
  ic::list_options options{.erased = hit.erased, .budget = 200'000};
  const bool soft = random.between(0, 1) == 0;
  for (std::size_t i = 0; i < code.length(); ++i)
    options.confidence.push_back(soft ? static_cast<unsigned>(random.between(0, 3)) : 1);
  const auto radius = ic::list_radius(code, options);
  if (!radius) return;
  std::set<Int> expected;
  for (std::size_t m = 0; m < words.size(); ++m) {
    std::size_t cost = 0;
    for (const std::size_t i : errors_against(words[m], hit)) cost += options.confidence[i];
    if (cost <= *radius) expected.insert(m);
  }
  std::set<Int> listed;
  for (const auto& entry : *ic::list_decode(code, hit.received, *radius, options))
    listed.insert(entry.message);
  ASSERT_EQ(listed, expected);
}

void check_interleaved(const ic::cr_code<>& code, const std::vector<word>& words,
                       const imitation& hit, generator& random) {
  if (2 * hit.wrong.size() + hit.erased.size() >= code.designed_distance()) return;
  std::vector<Int> messages(random.between(1, 5));
  word symbols(messages.size() * code.length());
  for (std::size_t b = 0; b < messages.size(); ++b) {
    const std::size_t m = random.between(0, words.size() - 1);
    const word& rival = words[pick_rival(random, words, m)];
    word received = words[m];
    for (const std::size_t i : hit.wrong)
      received[i] = random.between(0, 3) == 0 ? received[i] : rival[i];
    messages[b] = m;
    set_column(symbols, b, received);
  }
  const auto got = ic::decode_interleaved(code, symbols, hit.erased);
  ASSERT_TRUE(got);
  ASSERT_EQ(got->message, messages);
}

TEST(Guarantees, HoldForTheSpecialDecodersOfCrCodes) {
  generator random(102);
  for (int round = 0; round < 3000; ++round) {
    SCOPED_TRACE(round);
    const ic::cr_code<> code = awkward_cr(random, 8, 30);
    const std::vector<word> words = all_words(code);
    const std::size_t m = random.between(0, words.size() - 1);
    const imitation hit = imitate(random, words[m], words[pick_rival(random, words, m)]);
    const Int e = weight(code.moduli(), hit.wrong);
    const Int left = code.amplitude() / weight(code.moduli(), hit.erased);
    if (e * e * (code.size() - 1) < left) {
      ASSERT_EQ(code.decode(hit.received, hit.erased)->message, m);
    }
    ASSERT_NO_FATAL_FAILURE(check_interleaved(code, words, hit, random));
    if (round % 8 == 0) {
      ASSERT_NO_FATAL_FAILURE(check_lists(code, words, hit, random));
    }
    const positions wrong = members(differing(words[m], hit.received));
    if (2 * pow(weight(code.moduli(), wrong), 2) * (code.size() - 1) < code.amplitude()) {
      const auto error = ic::decode_syndrome(code, ic::syndrome(code, hit.received));
      ASSERT_TRUE(error);
      for (std::size_t i = 0; i < code.length(); ++i)
        ASSERT_EQ((Int(words[m][i]) + error->message[i]) % code.moduli()[i], hit.received[i]);
    }
    const ic::residue_map<> to(awkward_moduli(random, 3));
    ASSERT_EQ(ic::extend_base(ic::residue_map<>(code.moduli()), to, words[m]),
              residues(m, to.moduli()));
  }
}

/// The residues of a / b, with 0 and a mark in `bad` where b has no inverse.
word fraction_word(const ic::fraction<>& x, const word& moduli, u64& bad) {
  word symbols(moduli.size());
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    bad |= u64{1} << i;
    for (Int top = x.numerator; top <= x.numerator + x.denominator * moduli[i]; top += moduli[i]) {
      if (top % x.denominator != 0 || gcd(x.denominator, Int(moduli[i])) != 1) continue;
      symbols[i] = residues(top / x.denominator, {moduli[i]})[0];
      bad &= ~(u64{1} << i);
    }
  }
  return symbols;
}

TEST(Guarantees, HoldForFractions) {
  generator random(103);
  int inside = 0;
  for (int round = 0; round < 6000; ++round) {
    const word moduli = awkward_moduli(random, random.between(1, 7));
    const Int top = random.between(0, 9);
    const Int bottom = random.between(1, 9);
    const auto draw = [&] {
      const Int a = random.below(2 * top + 1) - top;
      const Int b = 1 + random.below(bottom);
      return ic::fraction<>{a / gcd(a, b), b / gcd(a, b)};
    };
    const ic::fraction<> sent = draw();
    u64 bad = 0;
    u64 ignored = 0;
    const word clean = fraction_word(sent, moduli, bad);
    const imitation hit = imitate(random, clean, fraction_word(draw(), moduli, ignored));
    const positions wrong = members((bad | mask_of(hit.wrong)) & ~mask_of(hit.erased));
    if (2 * top * bottom * pow(weight(moduli, wrong), 2) >=
        product(moduli) / weight(moduli, hit.erased))
      continue;
    ++inside;
    const auto got =
        ic::decode_fraction(ic::residue_map<>(moduli), hit.received, top, bottom, hit.erased);
    ASSERT_TRUE(got && got->message == sent && got->errors == wrong) << "round " << round;
  }
  EXPECT_GT(inside, 2000);
}

}  // namespace
}  // namespace test
