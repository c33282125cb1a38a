// Uses the templates that many tests use, so that the precompiled header holds their instances.
// Nothing calls these functions, and no test depends on them.
#pragma once

#include <gtest/gtest.h>

#include <intcodes/intcodes.hpp>
#include <intcodes/json.hpp>

namespace test::instances {

using Int = boost::multiprecision::cpp_int;
using word = std::vector<std::uint64_t>;

template <class A, class B>
void compare(const A& a, const B& b) {
  EXPECT_EQ(a, b);
  EXPECT_NE(a, b);
  EXPECT_LE(a, b);
  EXPECT_LT(a, b);
  EXPECT_GE(a, b);
  EXPECT_GT(a, b);
}

template <class T>
void list(const T& x) {
  std::vector<T> xs{x, x};
  xs = std::vector<T>(xs.size());
  xs.push_back(x);
  xs.push_back(T(x));
  xs.resize(1);
  xs = std::vector<T>(xs);
  EXPECT_EQ(xs, std::vector<T>(1, x));
}

template <class T>
void arithmetic(Int x, const T& y) {
  x = y;
  x = x + y;
  x = x - y;
  x = x * y;
  x = x / y;
  x = x % y;
  x = Int(x + y) * Int(x - y) + Int(x * y) - Int(x / y) / Int(x % y);
  x += y;
  x *= y;
  compare(x, y);
}

inline void numbers(const Int& x) {
  arithmetic(x, x);
  arithmetic(x, 1);
  arithmetic(x, std::uint64_t{1});
  EXPECT_TRUE(Int(-x) == Int(x << 1) + Int(x >> 1) + gcd(x, x) + pow(x, 2)) << x.str();
  compare(1, 1);
  compare(std::size_t{1}, 1U);
  compare(std::size_t{1}, x.convert_to<std::size_t>());
  compare(x.str(), x.str());
  list(x);
  list(std::uint64_t{1});
  list(word{});
  list(x.str());
}

inline void codes(word moduli, std::vector<Int> xs) {
  const intcodes::residue_map<> map(moduli);
  map.reduce(map.lift(map.reduce(xs[0])), moduli);
  map.reduce_batch(xs, moduli);
  map.lift_batch(moduli, xs);
  const intcodes::cr_code<> code({2, 3}, intcodes::cr_code<>(moduli, xs[0]).size());
  const intcodes::any_code<> any = intcodes::power(code, 2);
  any.encode_batch(xs, moduli);
  EXPECT_TRUE(any.decode(any.encode(any.amplitude()), {0})->errors.empty());
  EXPECT_TRUE(any.decode_batch(moduli, xs).failed.empty());
  EXPECT_TRUE(intcodes::design({}));
  EXPECT_TRUE(intcodes::locality(any));
  intcodes::plan_repair(any, {0})->apply(moduli);
  EXPECT_EQ(intcodes::minimum_distance(any).value(), intcodes::lrc_bound(any).value);
}

template <class Json>
void json(const std::string& text) {
  Json value = Json::parse(text);
  value[text] = Json{{"text", text}, {"word", word{}}, {"count", 1}};
  for (const Json& part : value) EXPECT_EQ(part.at(text), value[0]);
  EXPECT_EQ(value.dump(), value.template get<std::string>());
}

inline void descriptions(const std::string& text) {
  json<nlohmann::json>(text);
  json<nlohmann::ordered_json>(text);
  EXPECT_EQ(intcodes::write_code(intcodes::read_code(text)), text);
}

}  // namespace test::instances
