#include "reply_pool.hpp"

#include <cmath>
#include <iostream>

#include <intcodes/arith/word_modulus.hpp>

#include "../common/line_reader.hpp"

namespace examples {
namespace {

namespace ic = intcodes;
using value = ic::sparse_vector<fraction>;

Int bound_in(const std::string& text, int least) try {
  Int bound = ic::parse_integer(text);
  if (bound < least) throw std::invalid_argument(text + " is below " + std::to_string(least));
  return bound;
} catch (const std::invalid_argument& error) {
  throw bad_input(std::string("a bound must be a whole number: ") + error.what());
}

ic::unknown_shape<value> goal_for(const result_arguments& wanted) {
  if (!wanted.max_numerator) return {};
  return {bound_in(*wanted.max_numerator, 0), bound_in(wanted.max_denominator, 1)};
}

/// The digest of a reply is the sum of these.
std::uint64_t digest_of(std::uint64_t key, std::uint64_t residue) {
  std::uint64_t x = key + 1;
  for (const std::uint64_t part : {std::uint64_t{0}, residue, std::uint64_t{0}}) {
    x = (x + part) * 0x9E3779B97F4A7C15;
    x ^= x >> 32;
  }
  return residue == 0 ? 0 : x;
}

/// That of the true reply for a prime, if there is one.
std::optional<std::uint64_t> digest_of(const value& result, std::uint64_t prime) {
  const ic::word_modulus modulo(prime);
  std::uint64_t digest = 0;
  for (const auto& [key, entry] : result) {
    const std::optional<std::uint64_t> inverse = modulo.invert(entry.denominator);
    if (!inverse) return std::nullopt;
    digest += digest_of(key, modulo.multiply(entry.numerator, *inverse));
  }
  return digest;
}

std::string counted(std::size_t count, const char* one, const char* many) {
  return std::to_string(count) + ' ' + (count == 1 ? one : many);
}

}  // namespace

// With a bound and no allowance, a single file that is cut short could give a wrong result.
reply_pool::reply_pool(const result_arguments& wanted, choices only)
    : wanted_(wanted),
      sums_(goal_for(wanted), ic::compute_options{.faulty = wanted.faulty,
                                                  .unlucky = wanted.unlucky.value_or(
                                                      wanted.max_numerator ? 1 : ic::as_needed),
                                                  .check_primes = wanted.check_primes}),
      only_(std::move(only)) {}

void reply_pool::add(const reply& given, std::size_t source, bool whole) {
  if (!given.cut.empty()) return cuts_.push_back(given.cut);
  record made{given.name,           given.prime, wanted_.faulty == 0 ? 0 : source,
              given.entries.size(), 0,           orders_.add(given),
              given.ended,          whole};
  for (const auto& [key, residue] : given.entries) made.digest += digest_of(key, residue);
  // Jobs that have only begun, or died at once, all leave such a file, and would agree on 0.
  if (given.entries.empty() && !whole && !wanted_.unlucky) return blank_.push_back(made);
  use(made, given.entries);
}

void reply_pool::use(const record& made, const ic::sparse_vector<std::uint64_t>& entries) {
  const auto earlier = place_of_prime_.find(made.prime);
  const auto chosen = only_.find(made.prime);
  if (earlier != place_of_prime_.end()) {
    if (used_[earlier->second].digest != made.digest) rivals_.push_back(made);
  } else if (chosen != only_.end() && chosen->second != made.digest) {
    rivals_.push_back(made);
  } else {
    sums_.add(made.source, made.prime, entries);
    place_of_prime_[made.prime] = used_.size();
    used_.push_back(made);
    bits_ += std::log2(static_cast<double>(made.prime));
  }
}

bool reply_pool::settle() {
  if (used_.empty()) {
    for (const record& one : std::exchange(blank_, {})) use(one, {});
  }
  if (!outcome_ || has_news()) {
    outcome_.reset();
    outcome_.emplace(sums_.try_finish());
    searched_ = size();
  }
  return has_result() || outcome_->error().reason != ic::failure_reason::too_many_erasures;
}

reply_pool::choices reply_pool::other_choices() const {
  choices other;
  std::map<std::uint64_t, std::size_t> longest;
  for (const record& one : rivals_) {
    if (one.entries < longest[one.prime]) continue;
    longest[one.prime] = one.entries;
    other[one.prime] = one.digest;
  }
  return other;
}

bool reply_pool::is_wrong(const record& one) const {
  if (!has_result()) return false;
  const ic::answer<value>& got = **outcome_;
  return std::binary_search(got.unlucky.begin(), got.unlucky.end(), one.prime) ||
         std::binary_search(got.wrong.begin(), got.wrong.end(), one.source);
}

// Files that are all cut at one place agree with each other, and can outvote the whole ones. That
// shows as wrong replies which go on where every right one ends. A few such replies among many are
// taken for what they seem, unless the right ones also lack their last line end.
std::string reply_pool::doubt_about_cuts() const {
  std::vector<const record*> right;
  std::vector<const record*> longer;
  for (const record& one : used_) (is_wrong(one) ? longer : right).push_back(&one);
  std::erase_if(longer, [&](const record* one) {
    return !std::all_of(right.begin(), right.end(), [&](const record* other) {
      return !other->whole && orders_.begins_with(one->order, other->order) &&
             (one->entries > other->entries || (one->ended && !other->ended));
    });
  });
  if (wanted_.unlucky || longer.size() <= wanted_.faulty) return "";
  const bool some_ended =
      std::any_of(right.begin(), right.end(), [](const record* one) { return one->ended; });
  if (some_ended && (longer.size() == 1 || 8 * longer.size() < right.size())) return "";
  return "the " + counted(right.size(), "reply", "replies") + " that agree, such as " +
         right.at(0)->name + ", may all be cut short: " + longer[0]->name +
         " goes on where they end. Remove them if so; if not, allow for the others with --unlucky";
}

std::size_t reply_pool::percent_done() {
  if (used_.empty()) return 0;
  const auto known = sums_.so_far();
  const auto done = wanted_.max_numerator ? static_cast<std::size_t>(bits_) : known.value.size();
  const std::size_t left = wanted_.max_numerator ? known.more_bits : known.open.size();
  return 100 * done / (done + std::max<std::size_t>(left, 1));
}

std::string reply_pool::what_is_open(const key_table& keys) {
  if (used_.empty()) return "no reply can be used";
  const auto known = sums_.so_far();
  std::string text;
  if (!known.open.empty()) {
    constexpr std::size_t most_shown = 10;
    text = std::to_string(known.open.size()) + " of " +
           counted(known.open.size() + known.value.size(), "entry", "entries") +
           (known.open.size() == 1 ? " is" : " are") + " open:";
    for (std::size_t k = 0; k < std::min(known.open.size(), most_shown); ++k)
      text += (k == 0 ? " " : ", ") + in_quotes(keys[known.open[k]]);
    text += known.open.size() > most_shown ? ", ...; " : "; ";
  }
  const double prime_bits = bits_ / static_cast<double>(used_.size());
  double more = std::ceil(static_cast<double>(known.more_bits) / prime_bits);
  if (wanted_.max_numerator) {  // more_bits leaves out the primes that a proof sets aside
    const std::size_t aside = wanted_.faulty + wanted_.unlucky.value_or(1) + wanted_.check_primes;
    const Int range =
        2 * bound_in(*wanted_.max_numerator, 0) * bound_in(wanted_.max_denominator, 1);
    more = std::ceil((static_cast<double>(msb(Int(range + 1)) + 1) - bits_) / prime_bits) +
           static_cast<double>(aside);
  }
  return text + "it needs about " +
         counted(static_cast<std::size_t>(std::max(more, 1.0)), "more prime", "more primes");
}

void reply_pool::name_wrong_replies() const {
  const auto say = [](const record& one, const std::string& what) {
    std::cerr << one.name + ": the reply modulo " + std::to_string(one.prime) + ' ' + what + '\n';
  };
  for (const std::string& cut : cuts_) std::cerr << cut + "; a wrong reply, as it is cut short\n";
  for (const record& one : blank_) say(one, "has no entry; a wrong reply, as it seems cut short");
  const auto is_true = [&](const record& one) {
    return digest_of((*outcome_)->value, one.prime) == one.digest;
  };
  for (const record& one : used_) {
    // A file that is blamed as a whole may hold true replies too.
    if (is_wrong(one) && (wanted_.faulty == 0 || !is_true(one))) say(one, "is wrong");
  }
  for (const record& one : rivals_) {
    const auto used = place_of_prime_.find(one.prime);
    if (has_result()) {
      if (!is_true(one)) say(one, "is wrong");
    } else if (used != place_of_prime_.end()) {
      say(one, "differs from " + used_[used->second].name + ", so one of them is wrong");
    }
  }
}

void reply_pool::write(const value& entries, const key_table& keys) const {
  std::vector<std::size_t> orders;
  for (const record& one : used_) {
    if (!is_wrong(one)) orders.push_back(one.order);
  }
  std::string text;
  auto at = entries.begin();
  orders_.visit(orders, keys.size(), [&](std::uint64_t key) {
    if (at == entries.end() || at->first != key)
      at = std::partition_point(entries.begin(), entries.end(),
                                [key](const auto& entry) { return entry.first < key; });
    if (at == entries.end() || at->first != key) return;
    text.append(keys[key]).append(1, ' ').append(written((at++)->second)).append(1, '\n');
    if (text.size() < 1 << 16) return;
    std::cout << text;
    text.clear();
  });
  std::cout << text;
}

int reply_pool::report(const key_table& keys) {
  if (const std::string doubt = has_result() ? doubt_about_cuts() : ""; !doubt.empty()) {
    std::cerr << "intcodes: no result: " + doubt + '\n';
    return 1;
  }
  name_wrong_replies();
  if (has_result()) {
    const auto may_be_cut = [&](const record& one) {
      return is_wrong(one) || (!one.whole && !one.ended);
    };
    if (std::all_of(used_.begin(), used_.end(), may_be_cut))
      std::cerr << "intcodes: warning: no reply ends with a line end; are they all cut short?\n";
    if ((*outcome_)->value.empty()) std::cerr << "intcodes: every entry of the result is 0\n";
    write((*outcome_)->value, keys);
    return 0;
  }
  const ic::failure& why = outcome_->error();
  const std::string replies = counted(used_.size(), "reply", "replies");
  if (why.reason == ic::failure_reason::too_many_erasures) {
    std::cerr << "intcodes: not settled yet by " + replies + ": " + what_is_open(keys) + '\n';
  } else {
    std::cerr << "intcodes: no result from " + replies + ": " + why.message + '\n';
    if (why.reason == ic::failure_reason::too_many_errors)
      std::cerr << "intcodes: --unlucky allows for more wrong replies\n";
  }
  if (wanted_.partial && !used_.empty()) write(sums_.so_far().value, keys);
  return 1;
}

}  // namespace examples
