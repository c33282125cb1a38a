// A program written against release 1.1.0. It uses what that release adds to 1.0.0, in the forms
// that users write. Never edit it: if it breaks, so do their programs.
#include <cstdint>
#include <cstdio>
#include <iostream>
#include <span>
#include <string>
#include <vector>

#include <intcodes/intcodes.hpp>

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), __LINE__, #__VA_ARGS__)

namespace {

namespace ic = intcodes;
using Int = boost::multiprecision::cpp_int;
using u64 = std::uint64_t;
using word = std::vector<u64>;
using integers = std::vector<Int>;
using ic::positions;

struct own_integer {
  u64 size = 0;
  bool negative = false;
  friend bool operator==(const own_integer&, const own_integer&) = default;
};

}  // namespace

template <>
struct intcodes::integer_adapter<own_integer> {
  static constexpr std::size_t max_bits = 64;
  static bool is_negative(const own_integer& x) { return x.negative; }
  static std::size_t limb_count(const own_integer& /*x*/) { return 1; }
  static void get_limbs(const own_integer& x, std::span<u64> limbs) { limbs[0] = x.size; }
  static void set_limbs(own_integer& x, std::span<const u64> limbs) { x = {limbs[0]}; }
  static void negate(own_integer& x) { x.negative = x.size != 0 && !x.negative; }
};

namespace {

int failures = 0;

void check(bool holds, int line, const char* claim) {
  if (holds) return;
  std::cerr << __FILE__ << ':' << line << ": " << claim << '\n';
  ++failures;
}

void adapters() {
  const ic::residue_map<own_integer> map({101, 103});
  CHECK(map.reduce({2, true}) == word{99, 101});
  CHECK(map.lift_signed({99, 101}) == own_integer{2, true});
  CHECK(ic::kernel_set::avx512_ifma != ic::kernel_set::avx512);
}

void limbs() {
  const ic::residue_map<> map({101, 103});
  word residues(2);
  word x(map.limb_count());
  map.reduce_limbs(word{0, 1}, residues);
  map.lift_limbs(residues, x);
  CHECK(residues == word{79, 55} && x[0] == (Int(1) << 64) % 10403);

  const word two{102, 204};
  word rows(5);
  word back(2 * map.limb_count());
  const ic::matrix_view<u64> symbols(rows, 2, 2, 3);
  CHECK(symbols.data() == rows.data() && symbols.rows() == 2 && symbols.columns() == 2 &&
        symbols.stride() == 3);
  map.reduce_limbs_batch({two, 2, 1}, symbols, ic::threads{1});
  map.lift_limbs_batch(symbols, {back, 2, map.limb_count()}, ic::threads{1});
  CHECK(rows == word{1, 2, 0, 102, 101} && back[0] == 102 && back[map.limb_count()] == 204);
}

void base_conversion() {
  const ic::base_converter<> converter({5, 7}, {11});
  word out(1);
  converter.convert({4, 6}, out);
  CHECK(out == word{1});
  converter.convert({4, 6}, out, ic::representative::centred);
  CHECK(out == word{10});
  const word batch{4, 2, 6, 2};
  word both(2);
  converter.convert_batch(batch, both, ic::representative::nonnegative, ic::threads{1});
  CHECK(both == word{1, 2});
  converter.convert_batch({batch, 2, 2}, {both, 1, 2}, ic::representative::centred);
  CHECK(both == word{10, 2});
}

void codes() {
  const ic::cr_code<> code({101, 103, 107, 109, 113, 127}, 10000);
  const ic::basic_code<Int, u64>& members = code;
  word symbols(6);
  word message(members.limb_count());
  members.encode_limbs({9000}, symbols);
  symbols[2] = 5;
  const auto got = code.decode_limbs(symbols, message, {0}, ic::decode_mode::hamming);
  CHECK(got->message[0] == 9000 && !got->ambiguous && get<1>(*got) == positions{2});

  ic::batch_report report;
  integers messages(1);
  code.decode_batch_into(symbols, messages, report, {0}, ic::decode_mode::hamming, ic::threads{1});
  CHECK(messages[0] == 9000 && report.corrected.size() == 1 && report.ambiguous.empty());

  const word seven{7};
  code.encode_limbs_batch({seven, 1, 1}, {symbols, 6, 1});
  CHECK(code.decode_limbs_batch({symbols, 6, 1}, {message, 1, 1}, {0}) && message == seven);
}

void lattice_codes() {
  const std::vector<word> groups{{101, 103, 107}, {109, 113, 127}};
  const ic::distance_target<> target{.hamming = 3, .weighted = 1};
  const ic::lattice_tamo_barg_code<> made = *ic::partial_fraction_code(groups, target);
  const ic::lattice_tamo_barg_code<> again(made.groups(), made.basis(), made.limits(),
                                           made.multiplier());
  CHECK(again.encode(77) == made.encode(77) && again.designed_distance() >= 3);
  constexpr auto family = ic::code_family::partial_fraction;
  CHECK(ic::design({6, 2, 3, 16, 0, family})->family == family);
}

// A linear code has no description but its request, so the request fixes its words.
void linear_codes() {
  const ic::linear_code<> code = *ic::design_linear(ic::linear_request<>{
      .length = 9, .locality = 2, .distance = 3, .bound = 1000, .blocks = 2, .bits = 20});
  code.require_within(code.bound());
  CHECK(code.length() == 9 && code.blocks() == 2 && code.words().moduli() == code.moduli());
  CHECK(code.moduli() ==
        word{1029263, 1031981, 1041619, 1032649, 1034387, 1048573, 1023857, 1031837, 1047239});
  word symbols = code.encode({-1000, 77});
  CHECK(symbols == word{1024796, 1027514, 1037152, 6314, 6314, 6314, 1022087, 1030067, 1045469});
  CHECK(code.encode_batch(integers{-1000, 77}, ic::threads{1}) == symbols);
  symbols[4] ^= 1;
  CHECK(code.decode(symbols)->errors == positions{4});
  integers entries(2);
  CHECK(code.decode_batch(symbols, entries, {4}, ic::decode_mode::hamming));
  CHECK(entries == integers{-1000, 77});
}

u64 minus_42(u64 prime) { return prime - 42; }

void computations() {
  const ic::stop_source source;
  const ic::stop_token token = source.get_token();
  const ic::prime_supply supply{.one_modulo = 1024, .source = nullptr};
  CHECK(ic::choose_moduli(30, Int(1000), {}, supply)[0] % 1024 == 1);
  const ic::compute_options options{
      .workers = 1, .stop = token, .unlucky = 1, .check_primes = 1, .primes = supply};

  const auto guessed = ic::compute(ic::unbounded<>{}, minus_42, options);
  CHECK(guessed->value == -42 && guessed->confirmed_by == ic::confirmation::fresh_primes);
  const ic::unbounded<Int> checked{
      .size = 1, .check = [](const Int& x) { return x == -42; }, .max_bits = 1000};
  CHECK(ic::compute(checked, minus_42, options)->confirmed_by == ic::confirmation::own_check);

  const ic::bounded_fraction_vector<> goal{.size = 1, .max_numerator = 5, .max_denominator = 5};
  const auto half = ic::reconstruct(goal, {101, 103, 107}, {51, 9, 54}, {.unlucky = 1});
  CHECK(half->value[0] == ic::fraction<>{1, 2} && half->unlucky == word{103} &&
        half->confirmed_by == ic::confirmation::bound);
}

void journals() {
  const ic::journal_file file{.path = "release_1_1.journal", .job = "-42"};
  std::remove(file.path.c_str());
  const ic::bounded_integer<> goal{1000};
  ic::accumulator(goal, {.journal = file}).add(0, 10007, minus_42(10007));
  {
    ic::accumulator later(goal, {.journal = file});
    CHECK(later.has(10007) && later.try_finish()->value == -42);
  }
  std::remove(file.path.c_str());
}

}  // namespace

int main() {
  for (const auto part : {adapters, limbs, base_conversion, codes, lattice_codes, linear_codes,
                          computations, journals})
    part();
  return failures == 0 ? 0 : 1;
}
