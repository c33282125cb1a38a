#include "checks.hpp"

namespace test::model {
namespace {

using outcome = ic::result<ic::decoded<Int>>;
using enum ic::failure_reason;

/// Whether the mode promises to undo this damage.
bool is_promised(const any_code& code, const scene& drawn, const sent_word& sent,
                 const outcome& got) {
  const auto count = code.hamming_radius(drawn.erased);
  const auto heaviest = code.weighted_radius(drawn.erased);
  const bool few = count && sent.wrong.size() <= *count;
  const bool light = heaviest && weight(code.moduli(), sent.wrong) <= *heaviest;
  switch (drawn.mode) {
    case ic::decode_mode::automatic:
      return light || (few && !(got && got->ambiguous));
    case ic::decode_mode::weighted:
      return light;
    case ic::decode_mode::hamming:
    case ic::decode_mode::nearest:
      return few;
    default:
      return sent.wrong.empty() && (few || light);
  }
}

/// The positions that are not erased, and at which the received word is not this codeword.
positions mismatches(const word& codeword, const word& received, const positions& erased) {
  positions found;
  for (std::size_t i = 0; i < codeword.size(); ++i) {
    if (codeword[i] != received[i] && !std::ranges::binary_search(erased, i)) found.push_back(i);
  }
  return found;
}

void check_against_all_words(const subject& tried, const scene& drawn, const sent_word& sent,
                             const outcome& got) {
  const auto agreeing = std::ranges::count_if(tried.words, [&](const word& codeword) {
    return mismatches(codeword, sent.received, drawn.erased).empty();
  });
  if (drawn.mode == ic::decode_mode::nearest && got) {
    const auto as_near = std::ranges::count_if(tried.words, [&](const word& codeword) {
      return mismatches(codeword, sent.received, drawn.erased).size() <= got->errors.size();
    });
    ASSERT_EQ(as_near, tried.words.empty() ? 0 : 1) << "it is not the one nearest codeword";
  }
  if (agreeing == 1) {
    ASSERT_TRUE(got && got->errors.empty()) << "just one codeword agrees";
  } else if (agreeing > 1) {
    ASSERT_TRUE(!got && got.error().reason == too_many_erasures) << "several codewords agree";
  }
}

void check_word(const subject& tried, const scene& drawn, const sent_word& sent, const outcome& got,
                ic::verdict recoverable) {
  const any_code& code = tried.code;
  if (got) {
    ASSERT_LT(got->message, code.size());
    ASSERT_EQ(got->errors, mismatches(code.encode(got->message), sent.received, drawn.erased));
    ASSERT_TRUE(drawn.mode != ic::decode_mode::detect_only || got->errors.empty());
    ASSERT_TRUE(!sent.wrong.empty() || got->message == sent.message) << "it gave " << got->message;
  } else {
    const ic::failure_reason reason = got.error().reason;
    const bool blames_erasures = reason == too_many_erasures || reason == out_of_reach;
    ASSERT_FALSE(got.error().message.empty());
    ASSERT_TRUE(blames_erasures || !sent.wrong.empty()) << got.error();
    // The mode erases the symbols that are outside their ranges, and its search has a budget.
    if (drawn.mode == ic::decode_mode::nearest && !sent.wrong.empty() &&
        !is_promised(code, drawn, sent, got))
      return;
    ASSERT_TRUE(!blames_erasures || recoverable != ic::verdict::yes) << got.error();
    ASSERT_TRUE(
        blames_erasures ||
        reason == (drawn.mode == ic::decode_mode::detect_only ? error_detected : too_many_errors));
  }
  if (is_promised(code, drawn, sent, got)) {
    ASSERT_TRUE(got && got->message == sent.message) << "the damage is within the radius";
  }
  if (got && !sent.wrong.empty() &&
      sent.wrong.size() + drawn.erased.size() < code.designed_distance()) {
    ASSERT_FALSE(got->errors.empty()) << "the damage is within the distance";
  }
}

void check_pattern(const subject& tried, const scene& drawn, ic::verdict recoverable) {
  const std::size_t d = tried.code.designed_distance();
  const auto radius = tried.code.hamming_radius(drawn.erased);
  if (drawn.erased.size() < d) {
    const std::size_t most = tried.code.length() - drawn.erased.size();
    ASSERT_TRUE(radius && *radius >= std::min(most, (d - 1 - drawn.erased.size()) / 2));
  }
  ASSERT_TRUE(!radius || recoverable != ic::verdict::no);
  ASSERT_TRUE(drawn.budget != endless_budget || recoverable != ic::verdict::unknown);
  if (tried.truth && recoverable != ic::verdict::unknown) {
    const std::size_t all = tried.truth->everything;
    ASSERT_EQ(recoverable == ic::verdict::yes,
              tried.truth->determines(all & ~mask_of(drawn.erased), all));
  }
}

/// A word's outcome in a form that a batch can give too.
std::string summary(const outcome& got) {
  if (!got) return text("0, failure ", static_cast<int>(got.error().reason));
  return text(got->message, ", errors ", got->errors, got->ambiguous ? ", ambiguous" : "");
}

std::vector<std::string> summaries(const std::vector<Int>& messages,
                                   const ic::batch_report& report) {
  std::vector<std::string> ends(messages.size(), ", errors {}");
  for (const auto& [b, errors] : report.corrected) ends.at(b) = text(", errors ", errors);
  for (const std::size_t b : report.ambiguous) ends.at(b) += ", ambiguous";
  for (const auto& [b, why] : report.failed)
    ends.at(b) = text(", failure ", static_cast<int>(why.reason));
  for (std::size_t b = 0; b < ends.size(); ++b) ends[b] = text(messages[b], ends[b]);
  return ends;
}

void check_batch(const any_code& code, const scene& drawn, const std::vector<std::string>& singly) {
  std::vector<Int> messages;
  messages.reserve(drawn.words.size());
  for (const sent_word& sent : drawn.words) messages.push_back(sent.message);
  word symbols = drawn.symbols();
  code.encode_batch(messages, symbols, ic::threads{drawn.threads});
  for (std::size_t b = 0; b < messages.size(); ++b)
    ASSERT_EQ(column(symbols, messages.size(), b), drawn.words[b].clean);

  std::ranges::fill(messages, -1);
  const ic::batch_report report = code.decode_batch(drawn.symbols(), messages, drawn.erased,
                                                    drawn.mode, ic::threads{drawn.threads});
  ASSERT_EQ(summaries(messages, report), singly);
}

void check_limbs(const any_code& code, const scene& drawn, const std::vector<std::string>& singly) {
  const std::size_t n = code.length();
  const std::size_t count = drawn.words.size();
  const std::size_t width = std::max<std::size_t>(code.limb_count(), 1);
  const std::size_t stride = count + drawn.gap;
  word limbs(count * (width + drawn.gap), UINT64_MAX);
  word symbols(n * stride, UINT64_MAX);
  word expected = symbols;
  const auto row = [&](std::size_t b) {
    return std::span(limbs).subspan(b * (width + drawn.gap), width);
  };
  for (std::size_t b = 0; b < count; ++b) {
    for (std::size_t k = 0; k < width; ++k)
      row(b)[k] = static_cast<u64>((drawn.words[b].message >> (64 * k)) & UINT64_MAX);
    set_column(expected, b, drawn.words[b].clean);
  }
  code.encode_limbs_batch({limbs, count, width, width + drawn.gap}, {symbols, n, count, stride});
  ASSERT_EQ(symbols, expected);

  for (std::size_t b = 0; b < count; ++b) set_column(symbols, b, drawn.words[b].received);
  std::ranges::fill(limbs, UINT64_MAX);
  const ic::batch_report report =
      code.decode_limbs_batch({symbols, n, count, stride}, {limbs, count, width, width + drawn.gap},
                              drawn.erased, drawn.mode, ic::threads{drawn.threads});
  std::vector<Int> messages(count);
  for (std::size_t b = 0; b < count; ++b) messages[b] = from_words({row(b).begin(), row(b).end()});
  ASSERT_EQ(summaries(messages, report), singly);
  if (count == 0) return;

  word one(width, UINT64_MAX);
  const auto got = code.decode_limbs(drawn.words[0].received, one, drawn.erased, drawn.mode);
  ASSERT_EQ(summary(got ? outcome({from_words(one), got->errors, got->ambiguous}) : got.error()),
            singly[0]);
}

}  // namespace

void check_decoding(const subject& tried, const scene& drawn, tally& seen) {
  const any_code& code = tried.code;
  const ic::verdict recoverable = ic::is_recoverable(code, drawn.erased, {.budget = drawn.budget});
  ASSERT_NO_FATAL_FAILURE(check_pattern(tried, drawn, recoverable));

  std::vector<std::string> singly;
  for (const sent_word& sent : drawn.words) {
    const outcome got = code.decode(sent.received, drawn.erased, drawn.mode);
    ASSERT_NO_FATAL_FAILURE(check_word(tried, drawn, sent, got, recoverable)) << describe(sent);
    if (singly.size() < 4) {
      ASSERT_NO_FATAL_FAILURE(check_against_all_words(tried, drawn, sent, got)) << describe(sent);
    }
    singly.push_back(summary(got));
    ++seen[!got                                              ? "words refused"
           : !got->errors.empty()                            ? "words corrected"
           : drawn.erased.size() >= code.designed_distance() ? "words decoded beyond the distance"
                                                             : "words decoded"];
  }
  ASSERT_NO_FATAL_FAILURE(check_batch(code, drawn, singly));
  if (drawn.gap != 0 || drawn.words.size() < 5) check_limbs(code, drawn, singly);
}

}  // namespace test::model
