// A program written against release 1.0.0, commit 58a1975. It uses each public header, name, member
// and option, in the forms that users write. Never edit it: if it breaks, so do their programs.
// With the argument `mpi` it wants three ranks, and tries only the MPI executor.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <deque>
#include <iostream>
#include <optional>
#include <span>
#include <sstream>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <intcodes/analysis/bounds.hpp>
#include <intcodes/analysis/distance.hpp>
#include <intcodes/analysis/information_sets.hpp>
#include <intcodes/analysis/locality.hpp>
#include <intcodes/analysis/measures.hpp>
#include <intcodes/analysis/repair.hpp>
#include <intcodes/analysis/walk.hpp>
#include <intcodes/arith/integer.hpp>
#include <intcodes/arith/kernel_set.hpp>
#include <intcodes/codes/any_code.hpp>
#include <intcodes/codes/concatenated_code.hpp>
#include <intcodes/codes/cr_code.hpp>
#include <intcodes/codes/derived_codes.hpp>
#include <intcodes/codes/explicit_code.hpp>
#include <intcodes/codes/graph_moduli.hpp>
#include <intcodes/codes/local_parity_code.hpp>
#include <intcodes/codes/product_code.hpp>
#include <intcodes/codes/residue_code.hpp>
#include <intcodes/codes/signed_code.hpp>
#include <intcodes/codes/tamo_barg_code.hpp>
#include <intcodes/compute/accumulator.hpp>
#include <intcodes/compute/compute.hpp>
#include <intcodes/compute/early_stop.hpp>
#include <intcodes/compute/executor.hpp>
#include <intcodes/compute/goal.hpp>
#include <intcodes/compute/schedule.hpp>
#include <intcodes/compute/thread_executor.hpp>
#include <intcodes/core/choose_moduli.hpp>
#include <intcodes/core/codec.hpp>
#include <intcodes/core/convert.hpp>
#include <intcodes/core/integer_code.hpp>
#include <intcodes/core/residue_map.hpp>
#include <intcodes/core/result.hpp>
#include <intcodes/core/search.hpp>
#include <intcodes/core/text.hpp>
#include <intcodes/core/threads.hpp>
#include <intcodes/decode/fraction.hpp>
#include <intcodes/decode/interleaved.hpp>
#include <intcodes/decode/list.hpp>
#include <intcodes/decode/syndrome.hpp>
#include <intcodes/design/design.hpp>
#include <intcodes/design/families.hpp>
#include <intcodes/design/given_moduli.hpp>
#include <intcodes/fplll.hpp>
#include <intcodes/gmp.hpp>
#include <intcodes/intcodes.hpp>
#include <intcodes/json.hpp>
#ifdef WITH_MPI
#include <intcodes/compute/mpi_executor.hpp>
#include <intcodes/mpi.hpp>
#endif

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), __LINE__, #__VA_ARGS__)
#define CHECK_THROWS(type, ...)                     \
  try {                                             \
    static_cast<void>(__VA_ARGS__);                 \
    check(false, __LINE__, #__VA_ARGS__ " throws"); \
  } catch (const type&) {                           \
  }

namespace {

namespace ic = intcodes;
using Int = boost::multiprecision::cpp_int;
using u64 = std::uint64_t;
using word = std::vector<u64>;
using integers = std::vector<Int>;
using ic::positions;
using reason = ic::failure_reason;
using std::invalid_argument;
using std::is_same_v;

int failures = 0;

void check(bool holds, int line, const char* claim) {
  if (holds) return;
  std::cerr << __FILE__ << ':' << line << ": " << claim << '\n';
  ++failures;
}

bool near(double a, double b) { return std::abs(a - b) < 1e-6; }

template <class Result>
bool fails(const Result& got, reason why) {
  return !got && got.error().reason == why && !got.error().message.empty();
}

u64 residue(long x, u64 q) {
  const auto modulus = static_cast<long>(q);
  return static_cast<u64>((x % modulus + modulus) % modulus);
}

word residues(long x, const word& moduli) {
  word all;
  for (const u64 q : moduli) all.push_back(residue(x, q));
  return all;
}

word damaged(word sent, const positions& wrong) {
  for (const std::size_t i : wrong) sent.at(i) = sent.at(i) == 0 ? 1 : 0;
  return sent;
}

const word six{101, 103, 107, 109, 113, 127};
const word four{11, 13, 15, 16};
const ic::search_options ample{.budget = 100'000'000};

/// Three copies of a number below 5.
struct own_code {
  word moduli() const { return {5, 5, 5}; }
  Int size() const { return 5; }
  word encode(const Int& m) const { return word(3, static_cast<u64>(m)); }
};

/// Runs each job on the calling thread.
struct own_executor {
  ic::worker_job job;
  std::deque<ic::reply> replies;

  std::size_t workers() const { return 3; }
  void start(const ic::worker_job& given) { job = given; }
  void submit(std::size_t worker, u64 prime) { replies.push_back(job({prime, worker, {}})); }
  std::optional<ic::reply> wait(std::chrono::milliseconds /*time*/) {
    if (replies.empty()) return std::nullopt;
    const ic::reply next = replies.front();
    replies.pop_front();
    return next;
  }
  void finish() { replies.clear(); }
};

u64 minus_42(u64 prime) { return prime - 42; }

static_assert(ic::integer<Int> && ic::integer<int> && ic::integer<u64> && !ic::integer<double>);
static_assert(ic::integer<boost::multiprecision::uint256_t>);
static_assert(ic::symbol_for<u64, Int> && ic::symbol_for<std::uint32_t, Int> &&
              ic::symbol_for<Int, Int> && !ic::symbol_for<double, Int>);
static_assert(ic::integer_code<own_code> && ic::integer_code<ic::cr_code<>> &&
              !ic::integer_code<int>);
static_assert(ic::executor<own_executor> && ic::executor<ic::thread_executor> &&
              !ic::executor<int>);
static_assert(ic::modular_job<u64 (*)(u64)> && ic::modular_job<u64 (*)(const ic::task&)> &&
              !ic::modular_job<int>);
static_assert(ic::compute_goal<ic::bounded_integer<>> && ic::compute_goal<ic::bounded_vector<>> &&
              ic::compute_goal<ic::bounded_fraction<>> && !ic::compute_goal<int>);
static_assert(is_same_v<positions, std::vector<std::size_t>>);
static_assert(is_same_v<ic::worker_job, std::function<ic::reply(const ic::task&)>>);

template <template <class...> class T>
constexpr bool has_default_types = is_same_v<T<>, T<Int, u64>>&&
    is_same_v<typename T<>::int_type, Int>&& is_same_v<typename T<>::symbol_type, u64>;
static_assert(has_default_types<ic::residue_map> && has_default_types<ic::cr_code> &&
              has_default_types<ic::any_code> && has_default_types<ic::residue_code> &&
              has_default_types<ic::signed_code> && has_default_types<ic::explicit_code> &&
              has_default_types<ic::product_code> && has_default_types<ic::concatenated_code> &&
              has_default_types<ic::local_parity_code> && has_default_types<ic::tamo_barg_code>);

/// Stored or sent as numbers, enumerators must keep their values.
template <class... Enum>
constexpr bool count_from_zero(Enum... values) {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}
static_assert(count_from_zero(reason::too_many_erasures, reason::too_many_errors,
                              reason::error_detected, reason::out_of_reach, reason::unfinished));
static_assert(count_from_zero(ic::decode_mode::automatic, ic::decode_mode::weighted,
                              ic::decode_mode::hamming, ic::decode_mode::detect_only));
static_assert(count_from_zero(ic::verdict::no, ic::verdict::yes, ic::verdict::unknown));
static_assert(count_from_zero(ic::kernel_set::portable, ic::kernel_set::avx2,
                              ic::kernel_set::avx512));
static_assert(count_from_zero(ic::code_family::cr, ic::code_family::local_parity,
                              ic::code_family::tamo_barg, ic::code_family::product,
                              ic::code_family::concatenated, ic::code_family::repetition));
static_assert(count_from_zero(ic::reply::status::done, ic::reply::status::rejected,
                              ic::reply::status::failed));

void text() {
  CHECK(ic::parse_integer("-0x10") == -16 && ic::parse_integer<u64>("+010") == 10);
  CHECK(ic::to_string(Int(1) << 64) == "18446744073709551616" && ic::to_string(-7) == "-7");
  CHECK_THROWS(invalid_argument, ic::parse_integer("twelve"));
  CHECK(near(ic::bits(Int(1) << 200), 200) && near(ic::bits(8), 3));
}

void kernels() {
  CHECK(ic::active_kernels() == ic::best_kernels());
  CHECK(INTCODES_HAS_VECTORS || ic::best_kernels() == ic::kernel_set::portable);
  const Int x = (Int(1) << 1000) / 7;
  const ic::residue_map<> map(ic::choose_moduli(62, x + 1));
  for (const auto set : {ic::kernel_set::portable, ic::kernel_set::avx2, ic::kernel_set::avx512}) {
    if (set > ic::best_kernels()) {
      CHECK_THROWS(invalid_argument, ic::use_kernels(set));
      continue;
    }
    ic::use_kernels(set);
    CHECK(ic::active_kernels() == set && map.reduce(x)[3] == x % map.moduli()[3]);
    const integers xs(70, x);
    integers back(xs.size());
    word symbols(xs.size() * map.length());
    map.reduce_batch(xs, symbols);
    map.lift_batch(symbols, back);
    CHECK(back == xs && map.lift(map.reduce(x)) == x);
  }
}

void results() {
  ic::result<int> good = 5;
  const ic::result<int> bad = ic::failure{reason::unfinished, "why"};
  CHECK(good && good.has_value() && !bad && !bad.has_value());
  good.value() += 1;
  *good += 1;
  CHECK(std::as_const(good).value() == 7 && *std::as_const(good) == 7);
  CHECK(ic::result<int>(3).value() == 3 && *ic::result<int>(4) == 4);
  CHECK_THROWS(std::logic_error, bad.value());
  CHECK_THROWS(std::logic_error, good.error());
  std::ostringstream out;
  out << bad.error();
  CHECK(out.str() == "why");
  ic::result<positions> list(std::in_place);
  list->push_back(1);
  CHECK(std::as_const(list)->size() == 1);

  const ic::interval<int> range{1, 2};
  CHECK(!range.exact() && ic::interval<int>{.lower = 2, .upper = 2}.value() == 2);
  CHECK_THROWS(std::logic_error, range.value());

  const std::array<u64, 2> items{3, 4};
  const std::span<const u64> base = ic::view<u64>(items);
  CHECK(base[1] == 4 && ic::view<u64>(base).size() == 2 && ic::view<u64>(items.data(), 1)[0] == 3);
}

void residue_maps() {
  const ic::residue_map<> map({101, 103, 107});
  CHECK(map.length() == 3 && map.moduli() == word{101, 103, 107});
  CHECK(map.amplitude() == 1113121 && map.lcm() == 1113121);
  word w(3);
  Int x;
  map.reduce(-17, w);
  CHECK(w == word{84, 86, 90} && map.reduce(-17) == w);
  CHECK(map.lift(w) == 1113121 - 17 && map.lift_signed({84, 86, 90}) == -17);
  map.lift({1, 1, 1}, x);
  CHECK(x == 1);
  map.lift_signed(std::span(w), x);
  CHECK(x == -17);

  word symbols(6);
  integers xs(2);
  map.reduce_batch({-1, 200}, symbols, ic::threads{2});
  CHECK(symbols == word{100, 99, 102, 97, 106, 93});
  map.lift_batch(symbols, xs, {.count = 2});
  CHECK(xs == integers{1113120, 200});
  map.lift_signed_batch(symbols, xs);
  CHECK(xs == integers{-1, 200});
  map.lift_signed_batch(symbols, xs, {2});
  CHECK(xs == integers{-1, 200});

  const ic::residue_map<> shared({12, 18});
  CHECK(shared.lcm() == 36 && shared.try_lift({5, 11}, x) && x == 29);
  CHECK(!shared.try_lift({5, 10}, x));
  CHECK_THROWS(std::domain_error, shared.lift({5, 10}));
  CHECK_THROWS(invalid_argument, ic::residue_map<>(word{1, 5}));
  CHECK(ic::extend_base(map, shared, {29, 29, 29}) == word{5, 11});
  CHECK(ic::extend_base_batch(map, shared, {29, 1, 29, 1, 29, 1}) == word{5, 1, 11, 1});

  const ic::residue_map<> five({101, 103, 107, 109, 113});
  const auto got = ic::decode_fraction(five, {32, 62, 0, 81, 100}, 30, 30);
  CHECK(got->message == ic::fraction<>{22, 7} && got->errors == positions{2});
  CHECK(ic::decode_fraction(five, {32, 62, 0, 81, 100}, 30, 30, {2})->errors.empty());
}

void other_integer_types() {
  const ic::residue_map<u64, std::uint32_t> small({101, 103});
  std::array<std::uint32_t, 2> pair{};
  small.reduce(-1, pair);
  CHECK(pair[0] == 100 && small.reduce(-2)[1] == 101 && small.lift(pair) == 10402);
  const ic::cr_code<u64, std::uint32_t> narrow(ic::choose_moduli<std::uint32_t>(8, 200, {1}), 200);
  CHECK(narrow.decode({199, 0, 199})->message == 199);
  CHECK(ic::any_code<>(narrow).encode(7) == word{7, 7, 7});

  using mpz = boost::multiprecision::mpz_int;
  const mpz large = mpz(1) << 100;
  const ic::cr_code<mpz, mpz> wide({large - 1, large, large + 1}, 1000);
  CHECK(wide.decode({999, 5, 999})->message == 999 && wide.encode(3)[2] == 3);
}

void cr_codes() {
  CHECK(ic::choose_moduli(7, 100) == word{127});
  CHECK(ic::choose_moduli(7, 100, {.errors = 1, .erasures = 1}) == word{107, 109, 113, 127});
  CHECK_THROWS(invalid_argument, ic::cr_code<>({6, 10}, 5));

  ic::cr_code<> code(four, 143);
  const ic::cr_code<> copy = code = ic::cr_code<>(six, 10000);
  CHECK(copy.length() == 6 && code.moduli() == six && code.size() == 10000);
  CHECK(code.amplitude() == Int(101 * 103 * 107) * (109 * 113 * 127));
  CHECK(code.designed_distance() == 5 && code.hamming_radius() == 2);
  CHECK(code.hamming_radius({0}) == 1U && !code.hamming_radius({0, 1, 2, 3, 4}));
  CHECK(code.weighted_radius() >= 13000 && *code.weighted_radius({0}) < code.weighted_radius());
  CHECK_THROWS(invalid_argument, code.encode(10000));

  word sent(6);
  code.encode(9000, sent);
  CHECK(sent == residues(9000, six) && code.encode(9000) == sent);
  const word received = damaged(sent, {2});
  for (const auto mode :
       {ic::decode_mode::automatic, ic::decode_mode::weighted, ic::decode_mode::hamming}) {
    const ic::result<ic::decoded<Int>> got = code.decode(received, {0}, mode);
    CHECK(got->message == 9000 && got->errors == positions{2});
  }
  CHECK(code.decode({1, 1, 1, 1, 1, 1})->message == 1);
  CHECK(fails(code.decode(received, {}, ic::decode_mode::detect_only), reason::error_detected));
  CHECK(fails(code.decode(sent, {0, 1, 2, 3, 4}), reason::too_many_erasures));
  CHECK(fails(code.decode({1, 1, 2, 2, 3, 3}), reason::too_many_errors));

  ic::decoded<Int> out;
  const std::optional<reason> failed = code.decode_into(received, out);
  CHECK(!failed && out.message == 9000 && out.errors == positions{2});
  CHECK(!code.decode_into(received, out, {2}) && out.errors.empty());
  CHECK(code.decode_into(received, out, {}, ic::decode_mode::detect_only) ==
        reason::error_detected);

  word symbols(18);
  integers messages(3);
  code.encode_batch({7, 8, 9}, symbols);
  CHECK(code.decode_batch(symbols, messages) && messages == integers{7, 8, 9});
  code.encode_batch(messages, symbols, ic::threads{2});
  symbols[2 * 3 + 1] = 0;
  const ic::batch_report mended = code.decode_batch(symbols, messages, {0});
  CHECK(mended.corrected.at(0).index == 1 && mended.corrected.at(0).errors == positions{2});
  const auto seen = code.decode_batch(symbols, messages, {}, ic::decode_mode::detect_only, {2});
  CHECK(!seen && seen.failed.at(0).index == 1 && messages == integers{7, 0, 9});
  CHECK(seen.failed.at(0).why.reason == reason::error_detected);

  CHECK(ic::is_codeword(code, sent) && !ic::is_codeword(code, {1, 1, 1, 1, 1, 2}));
  CHECK(ic::syndrome(code, sent) == 0 && ic::syndrome(code, residues(30000, six)) == 3);
  const auto error = ic::decode_syndrome(code, ic::syndrome(code, received));
  CHECK(error->errors == positions{2} && error->message == word{0, 0, 107 - sent[2], 0, 0, 0});
}

void signed_codes() {
  const ic::signed_code<> code(six, 4000);
  CHECK(code.length() == 6 && code.moduli() == six && code.bound() == 4000);
  CHECK(code.unsigned_code().size() == 8001 && code.encode(-17) == residues(-17, six));
  const word received = damaged(code.encode(-17), {3});
  CHECK(code.decode(received)->message == -17 && ic::is_codeword(code, code.encode(-1)));
  CHECK(code.decode(received, {0}, ic::decode_mode::hamming)->errors == positions{3});
  word symbols(12);
  integers messages(2);
  code.encode_batch({-5, 5}, symbols);
  CHECK(code.decode_batch(symbols, messages) && messages == integers{-5, 5});
  code.encode_batch({-6, 6}, symbols, {2});
  CHECK(code.decode_batch(symbols, messages, {1}, ic::decode_mode::weighted, {2}));
  CHECK(messages == integers{-6, 6});
}

void lattice_decoders() {
  const ic::cr_code<> code(six, 100);
  const word received{1, 1, 1, 2, 2, 2};
  const auto sorted = [](const std::vector<ic::decoded<Int>>& list) {
    integers messages;
    for (const auto& [message, errors] : list) messages.push_back(message);
    std::sort(messages.begin(), messages.end());
    return messages;
  };
  CHECK(ic::list_radius(code) >= 3U && ic::list_radius(code, {.erased = {0}}) >= 2U);
  CHECK(sorted(*ic::list_decode(code, received, 3)) == integers{1, 2});
  CHECK(sorted(*ic::list_decode(code, {1, 1, 1, 2, 2, 2}, 2, {.erased = {0}})) == integers{2});
  CHECK(sorted(*ic::list_decode(code, received, 3, {.confidence = {2, 2, 2, 1, 1, 1}})) ==
        integers{1});
  CHECK(sorted(*ic::list_decode_weighted(code, received, 101 * 103 * 107)) == integers{2});
  CHECK(ic::list_decode_weighted(code, received, 1000, {.budget = 1'000'000'000})->empty());
  CHECK(fails(ic::list_decode(code, received, 6), reason::out_of_reach));

  const word symbols{7, 8, 0, 1, 7, 8, 7, 8, 7, 8, 7, 8};
  const auto got = ic::decode_interleaved(code, symbols);
  CHECK(got->message == integers{7, 8} && got->errors == positions{1});
  CHECK(ic::decode_interleaved(code, symbols, {1})->errors.empty());
}

/// The word of `message` is `expected`, also after the code was stored, and a loss is survived.
void check_word(int line, const ic::any_code<>& code, int message, const word& expected) {
  check(code.encode(message) == expected, line, "the word");
  check(ic::read_code(ic::write_code(code)).encode(message) == expected, line, "the stored word");
  const auto got = code.decode(damaged(expected, {0}), {0});
  check(got && got->message == message, line, "the message");
}
#define CHECK_WORD(...) check_word(__LINE__, __VA_ARGS__)

void constructions() {
  const ic::cr_code<> base({3, 5, 7}, 15);
  const ic::cr_code<> inner({7, 8}, 7);
  CHECK_WORD(own_code{}, 3, {3, 3, 3});
  CHECK_WORD(ic::explicit_code<>({2, 3}, {{0, 1}, {1, 2}}), 1, {1, 2});
  CHECK_WORD(ic::residue_code<>({6, 10, 15}, 30), 29, {5, 9, 14});
  CHECK_WORD(ic::residue_code<>::on({5, 7}, {3, 20}), 1, {0, 6});
  CHECK_WORD(ic::repetition_code({4, 4, 9}), 3, {3, 3, 3});
  CHECK_WORD(ic::repetition_code<Int, u64>({4, 9}), 2, {2, 2});
  CHECK(ic::graph_moduli({{0, 1}, {1, 2}, {2, 0}}, 4 + 1) == word{23 * 31, 23 * 29, 29 * 31});

  CHECK_WORD(ic::product(base, inner), 14 + 15 * 6, {2, 4, 0, 6, 6});
  CHECK_WORD(ic::product_code<>{base, inner}, 16, {1, 1, 1, 1, 1});
  CHECK_WORD(ic::product_code<>(std::vector<ic::any_code<>>{inner, inner}), 7, {0, 0, 1, 1});
  CHECK_WORD(ic::power(inner, 2), 9, {2, 2, 1, 1});
  CHECK_WORD(ic::concatenated_code<>(base, inner), 14, {2, 2, 4, 4, 0, 0});
  CHECK_WORD(ic::concatenated_code<>(base, inner, {6, 5, 4, 3, 2, 1, 0}), 14, {4, 4, 2, 2, 6, 6});

  CHECK_WORD(ic::local_parity_code<>(base, {{2, {11}}, {.size = 1, .parities = {13}}}), 14,
             {2, 4, 3, 0, 0});
  CHECK(ic::local_parity_code<>(base, 3).length() == 4);
  CHECK(ic::local_parity_code<>(base, 3, 3).length() == 5);

  const ic::cr_code<> longer({3, 5, 7, 11}, 15);
  CHECK_WORD(ic::puncture(longer, {3}), 14, {2, 4, 0});
  CHECK_WORD(ic::shorten(longer, {0}, {2}), 4, {2, 4, 0, 3});
  CHECK_WORD(ic::shorten_and_puncture(longer, {0}, {2}), 4, {4, 0, 3});

  CHECK_WORD(ic::read_code<Int, u64>(R"({"type": "cr", "moduli": [3, 5, 7], "size": "15"})"), 14,
             {2, 4, 0});
  CHECK(ic::read_code(ic::write_code(own_code{})).size() == 5);
  CHECK_THROWS(invalid_argument, ic::read_code("{"));
}

void tamo_barg_codes() {
  const ic::tamo_barg_code<> code({{37, 41, 47}, {23, 31, 50}}, {1, 3}, {std::nullopt, 23});
  CHECK(code.size() == 15640 && code.groups() == std::vector<word>{{37, 41, 47}, {23, 31, 50}});
  CHECK(code.lambda() == word{1, 3} && code.limits() == integers{713, 23});
  CHECK(code.generator() % (37 * 41 * 47) == 1 && code.generator() % (23 * 31 * 50) == 3);
  CHECK(code.rank({5, 1}) == Int(718) && code.unrank(718) == integers{5, 1} && !code.rank({0, 23}));
  CHECK_WORD(code, 718, {6, 6, 6, 8, 8, 8});
  CHECK(code.paper_size_estimate_log2(1000) > code.paper_size_estimate_log2(35650));
  CHECK(ic::tamo_barg_code<>(code.groups(), {1, 3}, {std::nullopt, 23}, Int(10)).size() == 10);

  const auto best = ic::best_tamo_barg({5, 7, 11, 13}, 2, 35);
  CHECK(best->groups().size() == 2 && ic::minimum_distance(*best).value() >= 35);
  CHECK(fails(ic::best_tamo_barg<Int, u64>({5, 7, 11, 13}, 2, 6000, ample), reason::out_of_reach));
}

void measures() {
  const ic::cr_code<> code(four, 143);
  CHECK(ic::support({0, 4, 0, 1}) == positions{1, 3} && ic::hamming_distance({1, 2}, {1, 3}) == 1);
  CHECK(ic::weight(code, {0, 1}) == 143 && ic::word_weight(code, {0, 4, 0, 1}) == 13 * 16);
  CHECK(ic::weighted_distance(code, {0, 1, 2, 3}, {1, 1, 2, 4}) == 11 * 16);
  CHECK(ic::amplitude(code) == 34320 && near(ic::rate(code), std::log(143) / std::log(34320)));

  const ic::distance_result<Int, Int, u64> distance = ic::minimum_distance(code, ample);
  CHECK(distance.exact() && distance.lower == 2145 && distance.upper == 2145);
  const auto& [a, b] = distance.witness.codewords;
  CHECK(ic::weighted_distance(code, a, b) == 2145 &&
        code.encode(distance.witness.messages[1]) == b);
  CHECK(ic::minimum_hamming_distance(code).value() == 3);
  CHECK(ic::minimum_hamming_distance(own_code{}, ample).value() == 3);
  CHECK(near(ic::relative_distance(code).value(), std::log(2145) / std::log(34320)));
  CHECK(near(ic::relative_distance(own_code{}, ample).value(), 1));
  const ic::distance_class<Int> only = ic::distance_distribution(own_code{})->at(0);
  CHECK(only.weighted == 125 && only.hamming == 3 && only.pairs == 10);
  CHECK(fails(ic::distance_distribution(code, {.budget = 1}), reason::unfinished));

  CHECK(ic::is_information_set(code, {0, 1}) == ic::verdict::yes);
  CHECK(ic::is_information_set(code, {3}, ample) == ic::verdict::no);
  CHECK(ic::is_degenerate(code) == ic::verdict::no);
  CHECK(ic::is_degenerate(ic::cr_code<>({3, 5}, 15), ample) == ic::verdict::yes);
  const ic::set_list sets = ic::minimal_information_sets(own_code{});
  CHECK(sets.complete && sets.sets == std::vector<positions>{{0}, {1}, {2}});
  CHECK(ic::minimal_information_sets(code, ample).sets.size() == 6);
}

void locality_and_bounds() {
  const ic::cr_code<> code(four, 143);
  CHECK(ic::is_helper_set(code, 0, {1, 2}) == ic::verdict::yes);
  CHECK(ic::is_helper_set(code, 0, {1}, ample) == ic::verdict::no);
  const ic::helper_set<Int> set = *ic::find_helper_set(code, 0);
  CHECK(set.helpers == positions{1, 2} && set.weight.value() == 195);
  CHECK(ic::find_helper_set(code, 3, ample)->helpers == positions{0, 1});
  CHECK(ic::find_helper_sets(code).at(1)->weight.upper == 165);
  CHECK(ic::find_helper_sets(code, ample).size() == 4);
  CHECK(ic::minimal_helper_sets(code, 0).sets == std::vector<positions>{{1, 2}, {1, 3}, {2, 3}});
  CHECK(ic::minimal_helper_sets(code, 0, ample).complete);

  const ic::locality_result<Int> worst = *ic::locality(code);
  const ic::locality_ratio<> r{.weight = 195, .modulus = 11};
  CHECK(worst.position == 0 && worst.value() == r && ic::locality(code, ample)->upper == r);
  CHECK(ic::locality(code, 3)->value() < r && ic::locality(code, 0, ample)->lower >= r);
  CHECK(near(r.to_double(), std::log(195) / std::log(11)));
  CHECK(std::is_eq(ic::locality_ratio<>{4, 2} <=> ic::locality_ratio<>{9, 3}));

  CHECK(ic::singleton_bound(code).value() == 2145 && ic::singleton_bound(code, ample).exact());
  CHECK(ic::singleton_bound({11, 13, 15, 16}, 143).upper == 2145);
  CHECK(ic::singleton_bound<Int>(integers{11, 13, 15, 16}, 143, ample).upper == 2145);
  const ic::proven_bound<Int> bound = ic::lrc_bound(code);
  CHECK(bound.value == 2145 && near(bound.log2, std::log2(2145)));
  CHECK(ic::lrc_bound(code, ample).value == 2145);
  CHECK(ic::lrc_bound({11, 13, 15, 16}, 143, {195, 11}).value == 2145);
  CHECK(ic::lrc_bound<Int>({11, 13, 15, 16}, 143, r, ample).value == 2145);
  CHECK(ic::lrc_size_bound({11, 13, 15, 16}, 2145, r).value >= 143);
  CHECK(ic::lrc_size_bound<Int>({11, 13, 15, 16}, 2145, r, ample).value < 34320);
  CHECK(near(ic::lrc_gap(code).upper, 0) && near(ic::lrc_gap(code, ample).lower, 0));
  CHECK(near(ic::printed_lrc_bound_log2({11, 13, 15, 16}, 143, {4, 2}),
             std::log2(34320) + 1.5 * std::log2(16.0 / 143)));

  const ic::walk_certificate<Int, u64> walk = *ic::shortening_walk(ic::power(code, 2));
  CHECK(walk.bound * ic::weight(ic::power(code, 2), walk.agreement) == 34320 * 34320);
  CHECK(walk.steps.at(0).helpers.size() == 2 && walk.steps.at(0).position < 8);
  CHECK(walk.witness.messages[0] != walk.witness.messages[1]);
  CHECK(ic::shortening_walk(code, ample)->bound >= 2145);

  // A search that is cut short still gives true bounds.
  std::stop_source source;
  source.request_stop();
  const auto progress = [](double share) { CHECK(share >= 0); };
  const auto cut =
      ic::minimum_distance(code, {.budget = 1, .progress = progress, .stop = source.get_token()});
  CHECK(cut.lower <= 2145 && cut.upper >= 2145);
}

void repair() {
  const auto code = ic::power(ic::cr_code<>(six, 10000), 2);
  ic::repair_plan<u64> plan = *ic::plan_repair(code, {4});
  CHECK(plan.reads() == positions{0, 1} && plan.lost() == positions{4} && plan.is_lightest());
  CHECK(near(plan.bits_read(), std::log2(101 * 103)));
  plan = *ic::plan_repair(code, {4}, {0}, ample);
  CHECK(plan.reads() == positions{1, 2} && ic::plan_repair(code, {4}, {0, 1}));
  CHECK(fails(ic::plan_repair(ic::cr_code<>(four, 143), {0, 1, 2}), reason::too_many_erasures));

  const word sent = code.encode(123456);
  word w = damaged(sent, {4});
  plan.apply(w);
  CHECK(w == sent);
  w = damaged(sent, {4});
  CHECK(plan.apply_batch(w).empty() && w == sent);
  w[1] = 10500 % 103;
  w[2] = 10500 % 107;
  CHECK(plan.apply_batch(w) == positions{0});
  CHECK_THROWS(std::domain_error, plan.apply(w));
}

void designs() {
  const ic::design_request request{.length = 6, .locality = 2, .distance = 3, .bits = 16};
  const ic::design_result<Int, u64> made = *ic::design(request);
  CHECK(made.code.length() == 6 && made.code.designed_distance() >= 3);
  CHECK(ic::plan_repair(made.code, {0})->reads().size() <= 2);
  for (const u64 q : made.code.moduli()) CHECK(q < 1 << 16);
  CHECK(near(made.payload_bits, ic::bits(made.code.size())) && made.payload_bits > 40);
  CHECK(made.bound_bits >= made.payload_bits && !ic::to_string(made.family).empty());
  CHECK(ic::nearest_request(request) == request);

  const auto [code, family, payload_bits, bound_bits] = *ic::design<Int, u64>(
      {.locality = 2, .distance = 2, .payload_bits = 100, .family = ic::code_family::cr});
  CHECK(family == ic::code_family::cr && code.size() >= Int(1) << 100);
  CHECK(payload_bits >= 100 && bound_bits >= payload_bits);
  static_assert(is_same_v<decltype(to_string(ic::code_family::cr)), std::string_view>);
  const ic::design_result<Int, u64> listed{code, family, 1, 2};
  const ic::design_result<Int, u64> named{
      .code = code, .family = family, .payload_bits = 1, .bound_bits = 2};
  CHECK(listed.payload_bits == named.payload_bits && listed.bound_bits == named.bound_bits);

  CHECK(fails(ic::design({4, 2, 9}), reason::out_of_reach));
  CHECK(ic::design(ic::nearest_request({4, 2, 9})));
}

void computations() {
  const ic::bounded_integer<> goal{Int(1) << 200};
  const ic::computation<Int> plain = ic::compute(goal, minus_42);
  const ic::result<ic::answer<Int>>& base = plain;
  CHECK(base->value == -42 && plain->proven && plain->wrong.empty() && plain->residues >= 4);
  plain.detach();

  const auto liar = [](const ic::task& task) -> u64 {
    return task.worker == 0 && !task.stop.stop_requested() ? 1 : task.prime - 42;
  };
  own_executor own;
  const auto outvoted = ic::compute(goal, liar, {.faulty = 1}, own);
  CHECK(outvoted->value == -42 && outvoted->wrong == positions{0} && outvoted->missing.empty());

  double share = -1;
  std::stop_source source;
  const ic::compute_options options{.faulty = 1,
                                    .workers = 3,
                                    .prime_bits = 30,
                                    .early = ic::early_stop(1e-9, 7),
                                    .progress = [&](double done) { share = done; },
                                    .stop = source.get_token()};
  const auto early = ic::compute(ic::bounded_integer<>{Int(1) << 5000}, minus_42, options);
  CHECK(early->value == -42 && !early->proven && share >= 0);
  source.request_stop();
  CHECK(fails(ic::compute(goal, minus_42, options), reason::unfinished));
  CHECK_THROWS(invalid_argument, ic::early_stop(2, 7));

  ic::thread_executor pool(2);
  const auto pair = [](u64 p) { return word{p - 1, 2}; };
  CHECK(ic::compute(ic::bounded_vector<>{2, 100}, pair, {}, pool)->value == integers{-1, 2});
  const auto half = [](u64 p) { return p % 3 == 1 ? std::optional(p / 2 + 1) : std::nullopt; };
  CHECK(ic::compute(ic::bounded_fraction<>{9, 9}, half, {}, pool)->value == ic::fraction<>{1, 2});

  pool.start([](const ic::task& task) {
    return ic::reply{task.worker, ic::reply::status::done, {task.prime}};
  });
  pool.submit(1, 101);
  const std::optional<ic::reply> reply = pool.wait(std::chrono::seconds(60));
  CHECK(pool.workers() == 2 && reply && reply->worker == 1 && reply->residues == word{101});
  pool.finish();
  pool.detach();

  ic::accumulator sums(ic::bounded_integer<>{1000}, 1);
  sums.add(7, 10007, 10007 - 42);
  sums.add(8, 10009, 1234);
  CHECK(fails(sums.try_finish(), reason::too_many_erasures));
  sums.add(9, 10037, word{10037 - 42});
  CHECK(sums.try_finish()->value == -42 && sums.try_finish()->wrong == positions{8});
  ic::accumulator<ic::bounded_vector<>> lists({2, 1000}, 0);
  lists.add(0, 10007, {1, 10006});
  CHECK(lists.try_finish()->value == integers{1, -1});
}

template <class Expected, class Deduced>
bool is(const Deduced& /*value*/) {
  return is_same_v<Expected, Deduced>;
}

void deduced_template_arguments() {
  const Int size = 100;
  const ic::cr_code code(six, size);
  const ic::any_code any = code;
  CHECK(is<ic::cr_code<>>(code) && is<ic::any_code<>>(any));
  CHECK(is<ic::cr_code<>>(ic::cr_code({101, 103}, size)));
  CHECK(is<ic::cr_code<u64, std::uint32_t>>(ic::cr_code(std::vector<std::uint32_t>{3, 5}, u64{3})));
  CHECK(is<ic::residue_map<>>(ic::residue_map(six)));
  CHECK(is<ic::residue_code<>>(ic::residue_code(six, size)));
  CHECK(is<ic::signed_code<>>(ic::signed_code(six, size)));
  CHECK(is<ic::explicit_code<>>(ic::explicit_code(word{2, 3}, {{0, 1}, {1, 2}})));
  CHECK(is<ic::product_code<>>(ic::product_code{any, any}));
  CHECK(is<ic::product_code<>>(ic::product_code(std::vector{any, any})));
  CHECK(is<ic::product_code<>>(ic::product(code, any)) && is<ic::product_code<>>(power(code, 2)));
  CHECK(is<ic::any_code<>>(puncture(code, {0})));
  const ic::cr_code<> small({2, 3}, 2);
  CHECK(is<ic::concatenated_code<>>(ic::concatenated_code(small, code)));
  CHECK(is<ic::concatenated_code<>>(ic::concatenated_code(small, code, integers{2, 1, 0})));
  CHECK(is<ic::local_parity_code<>>(ic::local_parity_code(code, 3U)));
  CHECK(is<ic::local_parity_code<>>(ic::local_parity_code(code, 3U, 3U)));
  CHECK(is<ic::local_parity_code<>>(
      ic::local_parity_code(small, std::vector<ic::parity_group<>>{{2, {5}}})));
  CHECK(is<ic::tamo_barg_code<>>(ic::tamo_barg_code({{5, 7}, {11, 13}}, {0, 1}, {std::nullopt})));
  CHECK(is<ic::result<int>>(ic::result(5)) && is<ic::view<u64>>(ic::view{u64{1}, u64{2}}));
#if __cpp_deduction_guides >= 201907
  CHECK(is<ic::bounded_integer<>>(ic::bounded_integer{size}));
  CHECK(is<ic::bounded_vector<>>(ic::bounded_vector{2U, size}));
  CHECK(is<ic::bounded_fraction<>>(ic::bounded_fraction{size, size}));
  CHECK(is<ic::fraction<>>(ic::fraction{size, size}));
  CHECK(is<ic::locality_ratio<>>(ic::locality_ratio{size, size}));
  CHECK(is<ic::interval<int>>(ic::interval{1, 2}));
  CHECK(is<ic::proven_bound<Int>>(ic::proven_bound{size, 1.0}));
  CHECK(is<ic::parity_group<>>(ic::parity_group{2U, six}));
  CHECK(is<ic::decoded<Int>>(ic::decoded{size, positions{}}));
  CHECK(is<ic::answer<Int>>(ic::answer{size, positions{}, positions{}}));
#endif
}

// Each aggregate is made by position and by name, and is taken apart by a structured binding.

void decoder_aggregates() {
  using decoded = ic::decoded<Int>;
  for (decoded got : {decoded{5, {1}}, decoded{.message = 5, .errors = {1}}}) {
    auto [message, errors] = got;
    static_assert(is_same_v<decltype(message), Int> && is_same_v<decltype(errors), positions>);
    CHECK(message == 5 && errors == positions{1});
    auto& [same_message, same_errors] = got;
    const auto& [read_message, read_errors] = got;
    static_assert(is_same_v<decltype(read_message), const Int>);
    same_message = 6;
    CHECK(read_message == 6 && &same_errors == &got.errors && &read_errors == &got.errors);
    auto&& [moved_message, moved_errors] = std::move(got);
    CHECK(moved_message == 6 && moved_errors == positions{1});
  }
  const auto [message, errors] = *ic::cr_code<>(six, 100).decode({7, 7, 0, 7, 7, 7});
  CHECK(message == 7 && errors == positions{2} && decoded().message == 0);

  using report = ic::batch_report;
  const report::correction mended{.index = 1, .errors = {2}};
  const report::loss lost{.index = 3, .why = {.reason = reason::unfinished, .message = "why"}};
  for (report both : {report{{{1, {2}}}, {{3, {reason::unfinished, "why"}}}},
                      report{.corrected = {mended}, .failed = {lost}}}) {
    auto [corrected, failed] = both;
    const auto& [mended_index, mended_errors] = corrected.at(0);
    const auto& [lost_index, why] = failed.at(0);
    const auto& [cause, wording] = why;
    CHECK(mended_index == 1 && mended_errors == positions{2} && lost_index == 3);
    CHECK(cause == reason::unfinished && wording == "why" && !both);
    auto& [same_corrected, same_failed] = both;
    same_failed.clear();
    CHECK(both && &same_corrected == &both.corrected);
  }
  const auto [none_corrected, none_failed] = report{};
  CHECK(none_corrected.empty() && none_failed.empty());

  for (const auto& [a, b] : {ic::fraction<>{1, 2}, {.numerator = 1, .denominator = 2}})
    CHECK(a == 1 && b == 2 && ic::fraction<>{} == ic::fraction<>{0, 1});
  for (const auto& [wrong, missing] : {ic::damage{1, 2}, {.errors = 1, .erasures = 2}})
    CHECK(wrong == 1 && missing == 2 && ic::damage{}.errors + ic::damage{}.erasures == 0);
  for (const auto& [count] : {ic::threads{2}, {.count = 2}})
    CHECK(count == 2 && ic::threads{}.count == 1);
  for (const auto& [size, parities] : {ic::parity_group<>{1, {2}}, {.size = 1, .parities = {2}}})
    CHECK(size == 1 && parities == word{2});
  for (const auto& [erased, confidence, budget] :
       {ic::list_options{{1}, {2}, 3}, {.erased = {1}, .confidence = {2}, .budget = 3}})
    CHECK(erased == positions{1} && confidence.at(0) == 2 && budget == 3);
}

void analysis_aggregates() {
  for (const auto& [budget, progress, stop] :
       {ic::search_options{1, nullptr, {}}, {.budget = 1, .progress = nullptr, .stop = {}}})
    CHECK(budget == 1 && !progress && !stop.stop_possible());
  for (const auto& [lower, upper] : {ic::interval<int>{1, 2}, {.lower = 1, .upper = 2}})
    CHECK(lower == 1 && upper == 2);
  for (const auto& [value, logarithm] : {ic::proven_bound<Int>{4, 2}, {.value = 4, .log2 = 2}})
    CHECK(value == 4 && logarithm == 2);
  for (const auto& [weight, modulus] : {ic::locality_ratio<>{4, 2}, {.weight = 4}})
    CHECK(weight == 4 && modulus == 2);
  for (const auto& [sets, complete] : {ic::set_list{{{1}}}, {.sets = {{1}}, .complete = true}})
    CHECK(sets.at(0) == positions{1} && complete);
  for (const auto& [helpers, weight] :
       {ic::helper_set<Int>{{1}, {2, 3}}, {.helpers = {1}, .weight = {2, 3}}})
    CHECK(helpers == positions{1} && weight.upper == 3);
  for (const auto& [weighted, hamming, pairs] :
       {ic::distance_class<Int>{1, 2, 3}, {.weighted = 1, .hamming = 2, .pairs = 3}})
    CHECK(weighted == 1 && hamming == 2 && pairs == 3);

  const ic::codeword_pair<Int, u64> pair{.messages = {0, 1}, .codewords = {word{0}, word{1}}};
  for (const auto& [messages, codewords] : {pair, {{0, 1}, {word{0}, word{1}}}})
    CHECK(messages[1] == 1 && codewords[1] == word{1});
  CHECK(ic::distance_result<Int, Int, u64>{{1, 2}, pair}.upper == 2);
  CHECK(ic::locality_result<Int>{{{4, 2}, {8, 2}}, 3}.position == 3);
  using walk = ic::walk_certificate<Int, u64>;
  const walk::step step{.position = 1, .helpers = {2}};
  for (const auto& [steps, agreement, bound, witness] :
       {walk{{{1, {2}}}, {3}, 4, pair},
        {.steps = {step}, .agreement = {3}, .bound = 4, .witness = pair}}) {
    const auto& [position, helpers] = steps.at(0);
    CHECK(position == 1 && helpers == positions{2} && agreement == positions{3});
    CHECK(bound == 4 && witness.messages[1] == 1);
  }

  const auto cr = ic::code_family::cr;
  for (const auto& [length, locality, distance, bits, payload_bits, family] :
       {ic::design_request{1, 2, 3, 4, 5, cr},
        {.length = 1, .locality = 2, .distance = 3, .bits = 4, .payload_bits = 5, .family = cr}}) {
    CHECK(length == 1 && locality == 2 && distance == 3 && bits == 4 && payload_bits == 5);
    CHECK(family == cr && ic::design_request{}.bits == 62);
  }
}

void computation_aggregates() {
  for (const auto& [bound] : {ic::bounded_integer<>{1}, {.bound = 1}}) CHECK(bound == 1);
  for (const auto& [size, bound] : {ic::bounded_vector<>{1, 2}, {.size = 1, .bound = 2}})
    CHECK(size == 1 && bound == 2);
  for (const auto& [a, b] :
       {ic::bounded_fraction<>{1, 2}, {.max_numerator = 1, .max_denominator = 2}})
    CHECK(a == 1 && b == 2);
  for (const auto& [value, wrong, missing, count, proven] :
       {ic::answer<Int>{1, {2}, {3}, 4, false},
        {.value = 1, .wrong = {2}, .missing = {3}, .residues = 4, .proven = false}})
    CHECK(value == 1 && wrong == positions{2} && missing == positions{3} && count == 4 && !proven);
  for (const auto& [prime, worker, stop] :
       {ic::task{2, 1, {}}, {.prime = 2, .worker = 1, .stop = {}}})
    CHECK(prime == 2 && worker == 1 && !stop.stop_requested());
  const auto failed = ic::reply::status::failed;
  for (const auto& [worker, outcome, values, cause] :
       {ic::reply{1, failed, {2}, "why"},
        {.worker = 1, .outcome = failed, .residues = {2}, .cause = "why"}})
    CHECK(worker == 1 && outcome == failed && values == word{2} && cause == "why");

  const auto [faulty, workers, prime_bits, early, progress, stop] =
      ic::compute_options{1, 3, 30, {{0.5, 7}}, nullptr, {}};
  CHECK(faulty == 1 && workers == 3 && prime_bits == 30 && !progress && !stop.stop_possible());
  const auto [probability, seed] = *early;
  CHECK(probability == 0.5 && seed == 7 && early->error_probability == 0.5 && early->seed == 7);
}

void on_ranks() {
#ifdef WITH_MPI
  static_assert(ic::executor<ic::mpi_executor>);
  static_assert(std::is_constructible_v<ic::mpi_executor, MPI_Comm>);
  ic::mpi_executor ranks;
  CHECK(ranks.workers() == 2);
  if (ranks.is_coordinator()) {
    CHECK(ic::compute(ic::bounded_integer<>{Int(1) << 200}, minus_42, {}, ranks)->value == -42);
    ranks.start({});
    ranks.submit(1, 101);
    std::optional<ic::reply> reply;
    for (int tries = 0; !reply && tries < 60; ++tries) reply = ranks.wait(std::chrono::seconds(1));
    CHECK(reply && reply->worker == 1 && reply->residues == word{59});
    ranks.finish();
  } else {
    ranks.serve(minus_42);
    ranks.serve(minus_42);
  }
  CHECK(ranks.close(std::chrono::seconds(60)) && ranks.close());
#else
  CHECK(!"this program was built with MPI");
#endif
}

}  // namespace

int main(int argc, char** argv) {
  if (argc > 1 && std::string(argv[1]) == "mpi") {
    on_ranks();
  } else {
    for (const auto part :
         {text, kernels, results, residue_maps, other_integer_types, cr_codes, signed_codes,
          lattice_decoders, constructions, tamo_barg_codes, measures, locality_and_bounds, repair,
          designs, computations, deduced_template_arguments, decoder_aggregates,
          analysis_aggregates, computation_aggregates})
      part();
  }
  return failures == 0 ? 0 : 1;
}
