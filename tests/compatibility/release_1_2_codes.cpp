// A program written against release 1.2.0, commit 917d593. It uses what the release adds to codes
// and arithmetic, and includes each header that it adds. Never edit it.
#include <stdexcept>

#include <intcodes/analysis/survival.hpp>
#include <intcodes/arith/word_modulus.hpp>
#include <intcodes/core/residue_arithmetic.hpp>
#include <intcodes/design/maximal.hpp>
#include <intcodes/types/answer.hpp>
#include <intcodes/types/bindings.hpp>
#include <intcodes/types/compute_options.hpp>
#include <intcodes/types/decode_mode.hpp>
#include <intcodes/types/design_request.hpp>
#include <intcodes/types/executor.hpp>
#include <intcodes/types/integer_adapter.hpp>
#include <intcodes/types/kernel_set.hpp>
#include <intcodes/types/list_options.hpp>
#include <intcodes/types/matrix_view.hpp>
#include <intcodes/types/prime_supply.hpp>
#include <intcodes/types/repair_policy.hpp>
#include <intcodes/types/requirements.hpp>
#include <intcodes/types/result.hpp>
#include <intcodes/types/search.hpp>
#include <intcodes/types/set_list.hpp>
#include <intcodes/types/stop.hpp>
#include <intcodes/types/threads.hpp>
#include <intcodes/types/view.hpp>

#include "release_1_1_check.hpp"

namespace {

using std::invalid_argument;
using narrow = std::vector<std::uint32_t>;
constexpr ic::verdict yes = ic::verdict::yes;

void arithmetic() {
  const ic::word_modulus q(101);
  CHECK(q.value() == 101 && ic::word_modulus(Int(100) + 1).value() == 101);
  CHECK(q.reduce(Int(1) << 100) == 1 && q.reduce(-1) == 100 && q.negate(1U) == 100);
  CHECK(q.add(100, Int(2)) == 1 && q.subtract(1, u64{2}) == 100 && q.multiply(50, 4) == 99);
  CHECK(q.invert(2) == 51U && q.invert(0) == std::nullopt);
  CHECK(q.dot(word{50, 2}, word{4, 3}) == 4 && q.dot({1, 2}, {3, 4}) == 11);
  CHECK_THROWS(invalid_argument, ic::word_modulus(0));

  const ic::residue_arithmetic<> listed{7, 11};
  ic::residue_arithmetic copy(word{3, 5});
  copy = listed;
  word out(2);
  copy.add({6, 10}, word{2, 3}, out);
  CHECK(out == word{1, 2});
  copy.subtract(out, {2, 3}, out);
  CHECK(out == word{6, 10});
  narrow batch{2, 3, 4, 5};
  ic::residue_arithmetic<std::uint32_t>({7, 11}).multiply(batch, batch, batch);
  CHECK(batch == narrow{4, 2, 5, 3});

  CHECK(ic::chinese_remainder({3, 5, 7}, {2, 3, 2}) == 23);
  CHECK(is<Int>(ic::chinese_remainder(narrow{3, 5}, narrow{2, 3})));
  CHECK(ic::chinese_remainder<long>(word{12, 18}, word{5, 11}) == 29);
  CHECK(ic::chinese_remainder<Int, Int>(integers{3, 5}, integers{2, 3}) == 8);
  CHECK_THROWS(std::domain_error, ic::chinese_remainder({12, 18}, {5, 10}));

  const word more = ic::add_redundant_moduli({255, 256, 257}, {.errors = 1, .erasures = 1});
  CHECK(more.size() == 6 && ic::cr_code<>(more, 255 * 256 * 257).designed_distance() == 4);
  CHECK(ic::add_redundant_moduli(narrow{5, 7}, {0, 1}, /*bits=*/8).back() < 256);
}

void signed_messages() {
  const ic::signed_code<> code({101, 103, 107, 109, 113}, 1000);
  CHECK(code.amplitude() == Int(101 * 103 * 107) * 109 * 113 && code.designed_distance() == 4);
  CHECK(code.hamming_radius() == 1 && code.hamming_radius({0, 1}) == 0U);
  CHECK(code.weighted_radius() > 113 && !code.weighted_radius({0, 1, 2, 3}));
  word symbols(5);
  code.encode(-5, symbols);
  symbols[1] = 0;
  ic::decoded<Int> got;
  CHECK(!code.decode_into(symbols, got) && got.message == -5 && got.errors == positions{1});
  CHECK(code.decode_into(symbols, got, {0}, ic::decode_mode::detect_only) ==
        reason::error_detected);
  integers one(1);
  ic::batch_report report;
  code.decode_batch_into(symbols, one, report, {0}, ic::decode_mode::hamming, ic::threads{2});
  CHECK(one[0] == -5 && report.corrected.size() == 1);

  const word minus_5{~u64{4}};
  word limbs(code.limb_count());
  code.encode_limbs(minus_5, symbols);
  CHECK(symbols == code.encode(-5) && code.decode_limbs(symbols, limbs, {4}) && limbs == minus_5);
  word batch(5);
  limbs = {0};
  code.encode_limbs_batch({minus_5, 1, 1}, {batch, 5, 1});
  CHECK(batch == symbols && code.decode_limbs_batch({batch, 5, 1}, {limbs, 1, 1}, {2}));
  CHECK(limbs == minus_5);
}

void survival() {
  // Two groups of 1 + 1 symbols: four of the six pairs leave a symbol in each.
  const auto code = ic::power(ic::cr_code<>({5, 7}, 5), 2);
  CHECK(ic::is_recoverable(code, {0, 2}) == yes && code.decode(code.encode(17), {0, 2}));
  CHECK(ic::is_recoverable(code, {0, 1}, {.budget = 1'000'000}) == ic::verdict::no);
  const std::vector<ic::survival_count> rows = ic::survival_profile(code);
  const auto& [losses, patterns, recovered, exact] = rows.front();
  CHECK(losses == 2 && patterns == 6 && recovered == 4 && exact && is<Int>(patterns));
  CHECK(ic::survival_profile(code, {.budget = 10'000'000}).back().recovered == 0);
  const ic::survival_count row{.losses = 1, .patterns = 2, .recovered = 2, .exact = false};
  CHECK(row.losses == 1 && row.patterns == row.recovered && !row.exact);
}

void repair() {
  const ic::repair_policy plain;
  CHECK(plain.checks() == 0 && !plain.costs(2) && plain.with_equal_costs().costs(2) == word{1, 1});
  CHECK(ic::repair_policy::max_cost >= 1'000'000'000 && plain.with_checks(2).checks() == 2);

  const ic::cr_code<> code({101, 103, 107, 109, 113, 127}, 10000);
  const auto costly = ic::repair_policy().with_costs({0, 9, 9, 3, 2, 1});
  CHECK(ic::plan_repair(code, {0}, costly)->reads() == positions{4, 5});
  CHECK(ic::plan_repair(code, {0}, costly, {5}, {.budget = 10'000'000})->is_lightest());
  CHECK(ic::plan_repair(code, {0}, {})->reads() == positions{1, 2});
  CHECK(fails(ic::plan_repair(code, {0}, plain.with_checks(4)), reason::too_many_erasures));
  const auto checked = ic::plan_repair(code, {0}, costly.with_checks(1));
  word symbols = code.encode(9000);
  symbols[4] ^= 1;
  CHECK(checked->reads() == positions{3, 4, 5} && checked->apply_batch(symbols) == positions{0});
  CHECK_THROWS(std::domain_error, checked->apply(symbols));
}

/// Which code the designer picks may change; its guarantees may not.
void designs() {
  const word moduli{1009, 1213, 1427, 1601, 1811, 2003};
  CHECK(ic::design({.length = 6, .distance = 3})->code.designed_distance() >= 3);
  CHECK(ic::design(moduli, 3)->code.size() == Int(1009 * 1213) * 1427 * 1601);
  CHECK(ic::design(moduli, 2.0, 3)->code.designed_distance() >= 3);
  CHECK_THROWS(invalid_argument, ic::design(moduli, 2.5, 3));

  const auto weighed = ic::design_by_weight({37, 41, 47, 23, 31, 50}, 35650, 2.343);
  CHECK(weighed->code.size() >= 24313 && weighed->payload_bits < weighed->bound_bits);
  CHECK(ic::design_by_weight({101, 103, 107}, 2)->code.size() == 101 * 103 * 107);
  CHECK(ic::design_by_weight<long, std::uint32_t>({101}, 1)->code.size() == 101);

  const auto made = ic::design_maximal({.length = 10, .locality = 4, .distance = 4});
  CHECK(ic::is_recoverable(made->code, {0, 1, 5, 6}) == yes && made->payload_bits > 360);
  ic::stop_source stop;
  stop.request_stop();
  CHECK(fails(ic::design_maximal<Int, u64>({10, 4, 4}, {.stop = stop.get_token()}),
              reason::unfinished));
  CHECK(ic::is_recoverable(ic::design_maximal(moduli, 2, 3)->code, {0, 1, 3}) == yes);
  CHECK(ic::design_maximal(moduli, 2.0, 3.0, {}) && ic::design_maximal(moduli, 3));

  const auto linear =
      ic::design_maximal_linear<Int>({.length = 10, .locality = 4, .distance = 4, .bound = 1000});
  const integers entries(linear->blocks(), -7);
  CHECK(is<ic::linear_code<>>(*linear));
  CHECK(linear->decode(linear->encode(entries), {0, 1, 5, 6})->message == entries);
  CHECK(ic::design_maximal_linear(ic::linear_request<>{6, 2, 3, 100}, ic::search_options{}));
}

}  // namespace

int main() {
  for (const auto part : {arithmetic, signed_messages, survival, repair, designs}) part();
  return failures == 0 ? 0 : 1;
}
