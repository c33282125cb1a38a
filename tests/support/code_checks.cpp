#include "code_checks.hpp"

namespace test {

void check_corrects(const any_code& code, generator& random, int rounds) {
  const std::size_t budget = std::min(code.designed_distance() - 1, code.length());
  for (int round = 0; round < rounds; ++round) {
    const Int message = round % 5 == 0   ? Int(0)
                        : round % 5 == 1 ? Int(code.size() - 1)
                                         : random.below(code.size());
    const std::size_t erasures =
        positions{0, budget, random.between(0, budget)}[static_cast<std::size_t>(round % 3)];
    const auto [wrong, erased] = random.damage(code.length(), (budget - erasures) / 2, erasures);
    word received = code.encode(message);
    random.corrupt(received, code.moduli(), wrong);
    for (const std::size_t i : erased) received[i] = random.next();
    const auto got = code.decode(received, erased, ic::decode_mode::hamming);
    ASSERT_TRUE(got) << "message " << message << ", wrong " << testing::PrintToString(wrong)
                     << ", erased " << testing::PrintToString(erased);
    ASSERT_EQ(got->message, message);
    ASSERT_EQ(got->errors, wrong);
  }
}

void check_report(const any_code& code, const word& symbols, const positions& erased,
                  ic::decode_mode mode, const std::vector<Int>& messages,
                  const ic::batch_report& report) {
  auto corrected = report.corrected.begin();
  auto failed = report.failed.begin();
  positions ambiguous;
  for (std::size_t b = 0; b < messages.size(); ++b) {
    const word received = column(symbols, messages.size(), b);
    const auto got = code.decode(received, erased, mode);
    ASSERT_EQ(messages[b], got ? got->message : 0) << "word " << b;
    if (!got) {
      ASSERT_TRUE(failed != report.failed.end() && failed->index == b &&
                  failed->why.reason == got.error().reason)
          << "word " << b;
      ++failed;
      continue;
    }
    positions wrong;
    const word sent = code.encode(got->message);
    for (std::size_t i = 0; i < sent.size(); ++i) {
      if (sent[i] != received[i] && std::count(erased.begin(), erased.end(), i) == 0)
        wrong.push_back(i);
    }
    ASSERT_EQ(got->errors, wrong);
    if (wrong.empty()) continue;
    ASSERT_TRUE(corrected != report.corrected.end() && corrected->index == b &&
                corrected->errors == wrong)
        << "word " << b;
    ++corrected;
    if (got->ambiguous) ambiguous.push_back(b);
  }
  ASSERT_TRUE(corrected == report.corrected.end() && failed == report.failed.end());
  ASSERT_EQ(report.ambiguous, ambiguous);
}

void check_batches(const any_code& code, generator& random, std::size_t count,
                   const positions& erased) {
  std::vector<Int> messages(count);
  for (Int& message : messages) message = random.below(code.size());
  if (count > 1) messages[1] = code.size() - 1;
  word symbols(count * code.length());
  code.encode_batch(messages, symbols);
  for (std::size_t b = 0; b < count; ++b) {
    word received = column(symbols, count, b);
    ASSERT_EQ(received, code.encode(messages[b]));
    if (b % 5 == 3)
      random.corrupt(received, code.moduli(),
                     random.choose(code.length(), random.between(1, code.length())));
    if (b % 11 == 4) received[b % code.length()] += code.moduli()[b % code.length()];
    for (const std::size_t i : erased) received[i] = random.next();
    set_column(symbols, b, received);
  }
  const ic::batch_report report = code.decode_batch(symbols, messages, erased);
  check_report(code, symbols, erased, ic::decode_mode::automatic, messages, report);
}

void check_plan(const any_code& code, const ic::repair_plan<u64>& plan, generator& random,
                std::size_t count) {
  word symbols(count * code.length(), UINT64_MAX);
  word expected = symbols;
  for (std::size_t b = 0; b < count; ++b) {
    const word sent = code.encode(b == 0 ? Int(code.size() - 1) : random.below(code.size()));
    for (const std::size_t i : plan.reads())
      expected[i * count + b] = symbols[i * count + b] = sent[i];
    for (const std::size_t i : plan.lost()) expected[i * count + b] = sent[i];
  }
  word single = column(symbols, count, 0);
  plan.apply(single);
  ASSERT_EQ(single, column(expected, count, 0));
  ASSERT_TRUE(plan.apply_batch(symbols).empty());
  ASSERT_EQ(symbols, expected);
}

}  // namespace test
