// To add a family, write a function that draws one of its codes, and list it in `drawer::draw`.
#include "subject.hpp"

#include "support/random_codes.hpp"

namespace test::model {
namespace {

constexpr std::size_t longest = 48;

/// Thrown when a draw comes to nothing, which is then made again.
struct no_code {};

class drawer {
 public:
  drawer(generator& random, const std::function<void(const std::string&)>& doing)
      : random_(random), doing_(doing), cramped_(one_in(random, 3)) {}

  named_code draw_whole() {
    return cramped_ ? draw(16, 1) : draw(one_of<std::size_t>(random_, {12, 16, 24, longest}), 2);
  }

 private:
  /// A code of at most `room` symbols, with at most `depth` levels of codes inside it.
  named_code draw(std::size_t room, std::size_t depth) {
    using family = named_code (drawer::*)(std::size_t, std::size_t);
    for (;;) {
      const auto plain = one_of<family>(
          random_, {&drawer::small, &drawer::small, &drawer::cr, &drawer::residue,
                    &drawer::tamo_barg, &drawer::partial_fraction, &drawer::linear,
                    &drawer::designed, &drawer::designed, &drawer::designed, &drawer::maximal,
                    &drawer::maximal, &drawer::matrix, &drawer::from_checks});
      const auto nested =
          one_of<family>(random_, {&drawer::local_parity, &drawer::local_parity, &drawer::product,
                                   &drawer::concatenated, &drawer::punctured, &drawer::shortened});
      const bool nests = depth != 0 && room >= 6 && (cramped_ || one_in(random_, 2));
      try {
        named_code drawn = (this->*(nests ? nested : plain))(room, depth - (nests ? 1 : 0));
        if (drawn.code.length() <= room) return drawn;
      } catch (const no_code&) {
        continue;
      }
    }
  }

  /// The arguments are drawn blindly, so the library may refuse them.
  named_code make(const std::string& name, const std::function<any_code()>& call) {
    doing_(name);
    try {
      return {call(), name};
    } catch (const std::invalid_argument&) {
      throw no_code();
    }
  }

  template <class T>
  static T or_give_up(const ic::result<T>& made) {
    if (!made) throw no_code();
    return *made;
  }

  std::size_t bits() {
    if (cramped_) return 5;
    return one_of<std::size_t>(random_, {5, 6, 7, 8, 12, 20, 31, 50, 62, 62});
  }

  /// Pairwise coprime, of one size or of many.
  word moduli(std::size_t n) {
    const std::size_t most = std::max<std::size_t>(bits(), n < 8 ? 5 : 9);
    if (one_in(random_, 3)) return primes(most, n);
    word drawn;
    const bool mixed = one_in(random_, 2);
    while (drawn.size() < n) {
      const u64 q =
          2 + random_.next() % ((u64{1} << (mixed ? random_.between(2, most) : most)) - 2);
      if (std::ranges::all_of(drawn, [q](u64 p) { return std::gcd(p, q) == 1; }))
        drawn.push_back(q);
      if (one_in(random_, 2000)) drawn.clear();  // it may have run out of factors
    }
    return drawn;
  }

  std::vector<word> groups(std::size_t room, std::size_t most, std::string& name) {
    if (room < 4) throw no_code();
    std::vector<word> lists(random_.between(2, std::min(most, room / 2)));
    const word all = moduli(random_.between(2 * lists.size(), std::min(room, 5 * lists.size())));
    for (std::size_t i = 0; i < all.size(); ++i) lists[i % lists.size()].push_back(all[i]);
    for (const word& list : lists) name += text(list, ", ");
    return lists;
  }

  ic::design_request request(std::size_t room, std::size_t most_distance) {
    if (room < 4) throw no_code();
    const std::size_t n = random_.between(4, room);
    return {.length = n,
            .locality = random_.between(1, std::min<std::size_t>(n / 2, 7)),
            .distance = random_.between(2, std::min(n / 2 + 1, most_distance)),
            .bits = bits()};
  }

  static std::string name_of(const char* call, const ic::design_request& wanted) {
    return text(call, "({.length = ", wanted.length, ", .locality = ", wanted.locality,
                ", .distance = ", wanted.distance, ", .bits = ", wanted.bits,
                wanted.family ? text(", ", to_string(*wanted.family)) : "", "})");
  }

  named_code small(std::size_t room, std::size_t /*depth*/) {
    const auto kind = static_cast<int>(random_.between(0, code_maker::kinds - 1));
    doing_(text("a small code of kind ", kind));
    const any_code code = code_maker(random_).make(kind, std::min<std::size_t>(room, 10));
    return {code, text("small(kind ", kind, ", ", code.moduli(), ", ", code.size(), " words)")};
  }

  named_code cr(std::size_t room, std::size_t /*depth*/) {
    const word q = moduli(random_.between(2, room));
    const Int full = test::product(q, random_.between(1, q.size()));
    const Int size = one_in(random_, 2) ? full : Int(1 + random_.below(full));
    return make(text("cr_code(", q, ", ", size, ")"), [&] { return ic::cr_code<>(q, size); });
  }

  named_code residue(std::size_t room, std::size_t /*depth*/) {
    word q(random_.between(2, std::min<std::size_t>(room, 20)));
    const word factors = primes(one_of<std::size_t>(random_, {7, 20, 31}), random_.between(2, 10));
    for (u64& modulus : q) {
      modulus = factors[random_.between(0, factors.size() - 1)];
      modulus *= factors[random_.between(0, factors.size() - 1)];
    }
    const Int size = 1 + random_.below(test::product(factors, random_.between(1, factors.size())));
    return make(text("residue_code(", q, ", ", size, ")"),
                [&] { return ic::residue_code<>(q, size); });
  }

  named_code tamo_barg(std::size_t room, std::size_t /*depth*/) {
    std::string name = "tamo_barg_code(";
    const std::vector<word> lists = groups(room, 6, name);
    const positions points = random_.choose(9, lists.size());
    const word lambda(points.begin(), points.end());
    // Limits that fit the smallest group's room need no list of words.
    Int least = test::product(lists[0]);
    for (const word& list : lists)
      least = std::min(least, Int(test::product(list) / std::ranges::max(list)));
    std::vector<Int> limits(random_.between(1, lists.size()));
    for (std::size_t j = 0; j < limits.size(); ++j)
      limits[j] = 1 + random_.below(1 + (least >> (limits.size() <= 2 ? 0 : 3 * j + 3)));
    return make(text(name, lambda, ", ", limits, ")"), [&] {
      return ic::tamo_barg_code<>(lists, lambda, {limits.begin(), limits.end()});
    });
  }

  named_code partial_fraction(std::size_t room, std::size_t /*depth*/) {
    std::string name = "partial_fraction_code(";
    const std::vector<word> lists = groups(room, 7, name);
    const std::size_t d = random_.between(2, lists.size() + 3);
    return make(text(name, "{.hamming = ", d, "})"),
                [&] { return or_give_up(ic::partial_fraction_code(lists, {.hamming = d})); });
  }

  named_code designed(std::size_t room, std::size_t /*depth*/) {
    ic::design_request wanted = request(std::min<std::size_t>(room, 40), 10);
    if (one_in(random_, 2)) wanted.family = static_cast<ic::code_family>(random_.between(0, 6));
    return make(name_of("design", wanted), [&] { return or_give_up(ic::design(wanted)).code; });
  }

  named_code maximal(std::size_t room, std::size_t /*depth*/) {
    const ic::design_request wanted = request(std::min<std::size_t>(room, 10), 5);
    return make(name_of("design_maximal", wanted),
                [&] { return or_give_up(ic::design_maximal(wanted)).code; });
  }

  named_code matrix(std::size_t room, std::size_t /*depth*/) {
    const std::size_t n = random_.between(2, std::min<std::size_t>(room, 8));
    const word q = one_in(random_, 3) ? word(n, moduli(1)[0]) : moduli(n);
    std::vector<Int> limits(random_.between(1, std::min<std::size_t>(n - 1, 3)));
    std::vector<std::vector<Int>> rows(limits.size(), std::vector<Int>(n));
    const u64 spread = one_of<u64>(random_, {2, 3, UINT64_MAX});
    std::string name = text("matrix_code(", q);
    for (std::size_t j = 0; j < limits.size(); ++j) {
      limits[j] = one_in(random_, 2) ? Int(q[j]) : 1 + random_.below(q[j]);
      for (Int& entry : rows[j]) entry = random_.next() % spread;
      name += text(", ", limits[j], " times ", rows[j]);
    }
    return make(name + ")", [&] { return ic::matrix_code<>(q, limits, rows); });
  }

  named_code from_checks(std::size_t room, std::size_t /*depth*/) {
    const ic::check_layout layout =
        code_maker(random_).layout(random_.between(2, std::min<std::size_t>(room, 14)));
    const word q = moduli(layout.length);
    std::string name = text("design_from_checks(", q, layout.maximal ? ", maximal" : "");
    for (const auto& [members, distance] : layout.checks)
      name += text(", ", members, " at ", distance);
    return make(name + ")", [&] { return or_give_up(ic::design_from_checks(layout, q)).code; });
  }

  named_code linear(std::size_t room, std::size_t /*depth*/) {
    const ic::design_request wanted = request(std::min<std::size_t>(room, 24), 6);
    return make(name_of("design_linear", wanted), [&] {
      return or_give_up(ic::design_linear<Int>(
                            {wanted.length, wanted.locality, wanted.distance, 1, 0, wanted.bits}))
          .words();
    });
  }

  named_code local_parity(std::size_t room, std::size_t depth) {
    const named_code base = draw(room * 2 / 3, depth);
    const std::size_t run = random_.between(1, 5);
    const std::size_t distance = random_.between(2, 3);
    return make(text("local_parity_code(", base.name, ", ", run, ", ", distance, ")"),
                [&] { return ic::local_parity_code(base.code, run, distance); });
  }

  named_code product(std::size_t room, std::size_t depth) {
    const named_code left = draw(room / 2, depth);
    const named_code right = draw(room - left.code.length(), depth);
    return make(text("product(", left.name, ", ", right.name, ")"),
                [&] { return ic::product(left.code, right.code); });
  }

  named_code concatenated(std::size_t room, std::size_t depth) {
    const named_code outer = draw(room / 3, depth);
    const named_code inner = draw(std::min<std::size_t>(room / outer.code.length(), 8), depth);
    return make(text("concatenated_code(", outer.name, ", ", inner.name, ")"),
                [&] { return ic::concatenated_code(outer.code, inner.code); });
  }

  /// Puncturing and shortening may list the words, which is slow for a code of middling size.
  named_code quick_to_derive(std::size_t room, std::size_t depth) {
    named_code base = draw(room, depth);
    if (base.code.size() > 2000 && base.code.size() <= two_to(23)) throw no_code();
    return base;
  }

  named_code punctured(std::size_t room, std::size_t depth) {
    const named_code base = quick_to_derive(room, depth);
    const std::size_t n = base.code.length();
    const positions set = random_.choose(n, random_.between(1, 1 + n / 5));
    return make(text("puncture(", base.name, ", ", set, ")"),
                [&] { return ic::puncture(base.code, set); });
  }

  named_code shortened(std::size_t room, std::size_t depth) {
    const named_code base = quick_to_derive(room, depth);
    const std::size_t i = random_.between(0, base.code.length() - 1);
    const u64 symbol = base.code.encode(random_.below(base.code.size()))[i];
    return make(text("shorten(", base.name, ", {", i, "}, {", symbol, "})"),
                [&] { return ic::shorten(base.code, {i}, {symbol}); });
  }

  generator& random_;
  const std::function<void(const std::string&)>& doing_;
  /// Short and nested, on the smallest moduli. There a coefficient can vanish, or two numbers share
  /// a factor, by chance.
  bool cramped_;
};

}  // namespace

subject::subject(const named_code& drawn) : named_code(drawn) {
  if (code.size() <= 2000) words = all_words(code);
  if (code.size() <= 400 && code.length() <= 12) truth.emplace(code);
}

named_code draw_code(generator& random, const std::function<void(const std::string&)>& doing) {
  return drawer(random, doing).draw_whole();
}

}  // namespace test::model
