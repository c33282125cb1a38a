// Gives replies to the library's accumulator, and says what came of them.
#pragma once

#include <map>

#include <intcodes/compute/accumulator.hpp>

#include "../common/fractions.hpp"

#include "key_order.hpp"
#include "key_table.hpp"
#include "modular_verbs.hpp"

namespace examples {

/// Only the functions that take a key_table may need a lock for it.
class reply_pool {
 public:
  /// For some primes, the digest of the only reply that is to be used.
  using choices = std::map<std::uint64_t, std::uint64_t>;

  explicit reply_pool(const result_arguments& wanted, choices only = {});

  /// A `source` is what --faulty counts. A reply is `whole` if it is known not to be cut short. Of
  /// the replies for one prime, the first is used.
  void add(const reply& given, std::size_t source, bool whole);

  [[nodiscard]] bool has(std::uint64_t prime) const { return sums_.has(prime); }
  /// The replies in use.
  [[nodiscard]] std::size_t size() const { return used_.size(); }

  /// Whether replies have come since the last search, and whether they are 6% more.
  [[nodiscard]] bool has_news() const { return size() > searched_; }
  [[nodiscard]] bool search_is_due() const { return size() > searched_ + searched_ / 16; }
  /// Looks for the result. Returns false if more replies may help.
  bool settle();
  /// Whether settle() has found it.
  [[nodiscard]] bool has_result() const { return outcome_ && *outcome_; }

  /// For each prime with replies that differ, the longest of those that were not used.
  [[nodiscard]] choices other_choices() const;

  /// How far the work is, from 0 to 100. It costs a search.
  [[nodiscard]] std::size_t percent_done();
  /// Which entries have not settled, and how many more primes that may take. It costs a search.
  [[nodiscard]] std::string what_is_open(const key_table& keys);

  /// After settle(), writes the result or why there is none, and names the wrong replies. Returns
  /// the exit status.
  int report(const key_table& keys);

 private:
  using value = intcodes::sparse_vector<fraction>;
  using goal = intcodes::unknown_shape<value>;

  /// What is remembered of a reply.
  struct record {
    std::string name;
    std::uint64_t prime;
    std::size_t source;
    std::size_t entries;
    std::uint64_t digest;  // of the entries that are not 0, in any order
    std::size_t order;
    bool ended;
    bool whole;
  };

  void use(const record& made, const intcodes::sparse_vector<std::uint64_t>& entries);
  [[nodiscard]] bool is_wrong(const record& one) const;
  [[nodiscard]] std::string doubt_about_cuts() const;
  void name_wrong_replies() const;
  void write(const value& entries, const key_table& keys) const;

  result_arguments wanted_;
  intcodes::accumulator<goal> sums_;
  choices only_;
  key_orders orders_;

  std::vector<record> used_;
  std::map<std::uint64_t, std::size_t> place_of_prime_;  // in used_
  double bits_ = 0;                                      // of their primes
  std::vector<record> rivals_;                           // they differ from the one in use
  std::vector<record> blank_;                            // they have no entry, and may be cut short
  std::vector<std::string> cuts_;
  std::size_t searched_ = 0;  // the replies at the last search
  std::optional<intcodes::result<intcodes::answer<value>>> outcome_;
};

/// Reads the replies in files and folders; "-" is standard input. Returns how many files there
/// were.
std::size_t read_replies(const std::vector<std::string>& paths, key_table& keys, reply_pool& pool,
                         bool warn = true);

}  // namespace examples
