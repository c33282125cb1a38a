// The work on which today's library is compared with release 1.2. This file is compiled against
// each, so it uses the names of that release only. No pass takes much more than 50 ms.
#include <intcodes/fplll.hpp>

#include "../code_workloads.hpp"
#include "../fraction_workloads.hpp"
#include "scenario.hpp"

#ifndef BENCH_SCENARIOS
#define BENCH_SCENARIOS todays_scenarios
#endif

namespace bench {
namespace {

using scenarios = std::vector<scenario>;
using lengths = std::vector<std::size_t>;

/// One way of using a residue map or a CR code, on moduli of `bits` bits.
struct map_use {
  std::string title;
  std::size_t bits;
  entrant make;
  bool batched = false;
  ic::kernel_set kernels = ic::best_kernels();

  void add(scenarios& all, task job, const lengths& sizes, bool with_errors = false) const {
    for (const std::size_t n : sizes) {
      const std::size_t count = batched ? batch_size : job == task::build ? 1 : pool_for(n);
      const std::size_t errors = with_errors ? n / 4 : 0;
      const lazy_workload work =
          lazy([=, width = bits] { return make_workload(width, n, count, errors); });
      all.push_back(
          {title + ", " + verb(job), n, count, checked(title, make, work, job, kernels).prepare});
    }
  }

  void add_both(scenarios& all, const lengths& sizes) const {
    add(all, task::encode, sizes);
    add(all, task::decode, sizes);
  }
};

/// Numbers of 200 bits on n moduli.
workload short_numbers(std::size_t n) {
  workload work = make_workload(60, n, pool_for(n));
  work.size = mpz(1) << 200;
  for (std::size_t b = 0; b < work.words.size(); ++b)
    residues(work.numbers[b] %= work.size, work.moduli, work.words[b].data());
  return work;
}

void add_words(scenarios& all) {
  const entrant words = enter<single_words<cpp_int>>();
  const entrant gmp_words = enter<single_words<mpz>>();
  const ic::kernel_set avx2 = std::min(ic::best_kernels(), ic::kernel_set::avx2);
  map_use{"the map", 60, words}.add(all, task::build, {4, 12, 16, 64, 256, 4096});
  const ic::kernel_set portable = ic::kernel_set::portable;
  map_use{"one word, 60-bit", 60, words}.add_both(all, {4, 8, 10, 12, 14, 16, 64, 256, 1024});
  map_use{"one word, 30-bit", 30, words}.add_both(all, {4, 12, 64});
  map_use{"one word, AVX2 at most", 60, words, false, avx2}.add(all, task::encode, {12, 64, 1024});
  map_use{"one word, AVX2 at most", 60, words, false, avx2}.add(all, task::decode,
                                                                {12, 16, 64, 256, 1024});
  map_use{"one word, portable", 60, words, false, portable}.add_both(all, {12, 64, 1024});
  map_use{"long word", 60, gmp_words}.add(all, task::encode, {1100, 1500, 3000, 4096, 16384});
  for (const auto& [title, set] : {std::pair{"long word", ic::best_kernels()},
                                   {"long word, AVX2 at most", avx2},
                                   {"long word, portable", portable}})
    map_use{title, 60, gmp_words, false, set}.add(all, task::decode, {1500, 4096, 16384});
  const lazy_workload work = lazy([] { return short_numbers(4096); });
  all.push_back({"lifting 200 bits", 4096, pool_for(4096),
                 checked("200 bits", gmp_words, work, task::decode).prepare});
  map_use{"a clean word", 60, words}.add(all, task::correct, {4, 16, 256});
  map_use{"n / 4 errors", 60, words}.add(all, task::correct, {8, 16, 64, 256, 1024, 4096}, true);
}

void add_batches(scenarios& all) {
  const entrant batch = enter<batches<cpp_int, u64>>();
  for (const std::size_t bits : lengths{30, 50, 60})
    map_use{"batch, " + std::to_string(bits) + "-bit", bits, batch, true}.add_both(all,
                                                                                   {4, 16, 64});
  const ic::kernel_set avx2 = std::min(ic::best_kernels(), ic::kernel_set::avx2);
  map_use{"batch, AVX2 at most", 60, batch, true, avx2}.add(all, task::encode, {16});
  map_use{"batch, AVX2 at most", 60, batch, true, avx2}.add(all, task::decode, {16, 64, 256});
  for (const std::size_t n : lengths{4, 16, 64}) {
    all.push_back({"base conversion", n, batch_size,
                   [n] { return converting(make_workload(60, n, batch_size), primes(59, n)); }});
  }
}

pass encoding_a_batch(const code_shape& shape) {
  return [batch = damaged_words(shape, harm::rows_erased, {})]() mutable {
    batch.code.encode_batch(batch.messages, batch.symbols);
  };
}

constexpr std::size_t word_pool = 256;

/// Words of a damaged batch, one at a time.
pass decoding_words(const code_shape& shape, harm kind) {
  const damaged_words batch(shape, kind, {2});
  std::vector<word> words(word_pool);
  for (std::size_t b = 0; b < word_pool; ++b) {
    words[b] = column_of(batch.symbols, batch_size, b);
    check(batch.code.decode(words[b], batch.erased)->message == batch.messages[b], "a word");
  }
  return [words, code = batch.code, erased = batch.erased, got = ic::decoded<cpp_int>()]() mutable {
    for (const word& received : words) check(!code.decode_into(received, got, erased), "a word");
  };
}

pass repairing_a_batch(const code_shape& shape) {
  damaged_words batch(shape, harm::rows_erased, {2});
  const auto plan = *ic::plan_repair(batch.code, {2});
  check(plan.apply_batch(batch.symbols).empty() &&
            batch.code.decode_batch(batch.symbols, batch.messages).corrected.empty(),
        "a repair");
  return [plan, symbols = batch.symbols]() mutable {
    check(plan.apply_batch(symbols).empty(), "a repair");
  };
}

void add_codes(scenarios& all) {
  const auto add = [&](const std::string& title, std::size_t items, const auto& prepare) {
    for (const code_shape& shape :
         {code_shape{8, 4}, {32, 24}, {16, 4, 2}, {12, 0, 1, 3, 6}, {20, 0, 1, 4, 4}})
      all.push_back(
          {title + ", " + shape.kind(), shape.length, items, [=] { return prepare(shape); }});
  };
  const auto batch = [](harm kind, const ic::positions& rows) {
    return [=](const code_shape& shape) { return decoding_a_batch(shape, kind, rows); };
  };
  add("encoding a batch", batch_size, encoding_a_batch);
  add("a clean batch", batch_size, batch(harm::rows_erased, {}));
  add("a batch with an erased row", batch_size, batch(harm::rows_erased, {2}));
  add("a batch with a wrong row", batch_size, batch(harm::rows_wrong, {2}));
  add("a batch with one error a word", batch_size, batch(harm::scattered, {}));
  add("repairing a batch", batch_size, repairing_a_batch);
  add("a word with an erasure", word_pool,
      [](const code_shape& shape) { return decoding_words(shape, harm::rows_erased); });
  add("a word with an error", word_pool,
      [](const code_shape& shape) { return decoding_words(shape, harm::scattered); });
}

/// The replies of 20 workers to a linear job, of which one is wrong throughout.
pass decoding_vectors() {
  const auto code = *ic::design_linear<cpp_int>({20, 4, 4, cpp_int(1) << 40});
  std::mt19937_64 random(20);
  std::vector<cpp_int> sent(code.blocks() * batch_size);
  for (cpp_int& x : sent) x = random() >> 24;
  word symbols = code.encode_batch(sent);
  for (std::size_t b = 0; b < batch_size; ++b) corrupt(random, symbols[b], code.moduli()[0]);
  std::vector<cpp_int> got(sent.size());
  check(code.decode_batch(symbols, got) && got == sent, "vectors");
  return [=]() mutable { check(code.decode_batch(symbols, got).failed.empty(), "vectors"); };
}

void add_special_decoders(scenarios& all) {
  all.push_back({"a linear code with a wrong row", 20, batch_size, decoding_vectors});
  all.push_back({"interleaved, 31 bad positions", 60, batch_size, []() -> pass {
                   return [batch = shared_damage(60, 20, 31, batch_size)] {
                     check(ic::decode_interleaved(batch.code, batch.symbols)->errors == batch.wrong,
                           "interleaved");
                   };
                 }});
  all.push_back({"list decoding 38 errors", 64, 1, []() -> pass {
                   return [one = shared_damage(64, 8, 38, 1)] {
                     check(ic::list_decode(one.code, one.symbols, 38)->at(0).message ==
                               one.messages[0],
                           "list");
                   };
                 }});
  for (const ic::design_request& request : {ic::design_request{12, 3, 6}, {64, 7, 9}}) {
    all.push_back({"making a design", request.length, 1, [=]() -> pass {
                     return [=] { check(ic::design(request).has_value(), "design"); };
                   }});
  }
}

constexpr std::size_t entries = 2000;

/// Gives one prime other residues, as if it were unlucky.
void spoil_a_row(const word& moduli, word& rows) {
  std::mt19937_64 random(1);
  for (std::size_t j = 0; j < entries; ++j) corrupt(random, rows[3 * entries + j], moduli[3]);
}

pass decoding_fractions() {
  const fraction_workload work = make_fractions(word_pool, false, least_primes + 2);
  const ic::residue_map<> map(work.primes);
  const auto bound = convert<cpp_int>(work.bound);
  std::mt19937_64 random(1);
  std::vector<word> words(word_pool);
  for (std::size_t b = 0; b < word_pool; ++b) {
    words[b] = column_of(work.rows, word_pool, b);
    corrupt(random, words[b][3], work.primes[3]);
    const ic::fraction<> got = ic::decode_fraction(map, words[b], bound, bound)->message;
    check(as_ratio(got) == work.values[b], "a fraction");
  }
  return [=] {
    for (const word& received : words)
      check(ic::decode_fraction(map, received, bound, bound).has_value(), "a fraction");
  };
}

pass reconstructing_integers(std::size_t unlucky) {
  const workload work = make_workload(62, 64, entries);
  const word moduli = primes(62, 66 + 2 * unlucky);
  word rows;
  for (const u64 q : moduli) {
    for (const mpz& x : work.numbers) rows.push_back(mpz_fdiv_ui(x.backend().data(), q));
  }
  if (unlucky != 0) spoil_a_row(moduli, rows);
  const ic::bounded_vector<> goal{entries, convert<cpp_int>(work.size)};
  const auto find = [=] { return ic::reconstruct(goal, moduli, rows, {.unlucky = unlucky}); };
  const std::vector<cpp_int> got = find()->value;
  for (std::size_t j = 0; j < entries; ++j)
    check(convert<mpz>(got[j]) == work.numbers[j], "integers");
  return [find] { check(find().has_value(), "integers"); };
}

void add_reconstructions(scenarios& all) {
  all.push_back({"one fraction with a bad prime", fraction_bits, word_pool, decoding_fractions});
  all.push_back({"reconstruct, integers", 66, entries, [] { return reconstructing_integers(0); }});
  all.push_back({"reconstruct, integers, an unlucky prime", 68, entries,
                 [] { return reconstructing_integers(1); }});
  for (const bool shared : {false, true}) {
    const std::string name = shared ? "fractions with one denominator" : "fractions";
    const auto add = [&](const std::string& title, const auto& prepare) {
      all.push_back({title, fraction_bits, entries, prepare});
    };
    // The passes refer to these, and the scenario keeps them.
    const auto clean = lazy([=] { return make_fractions(entries, shared, least_primes + 3); });
    const auto spoilt = lazy([=] {
      fraction_workload work = clean();
      spoil_a_row(work.primes, work.rows);
      return work;
    });
    add("reconstruct, " + name, [=] { return from_a_list(clean()); });
    add("reconstruct, " + name + ", an unlucky prime", [=] {
      return checked_fractions(spoilt(), [&work = spoilt()] {
        return ic::reconstruct(goal_of(work), work.primes, work.rows, {.unlucky = 1});
      });
    });
    add("reconstruct, " + name + ", no bound", [=] {
      return checked_fractions(clean(), [&work = clean()] {
        const ic::unbounded<std::vector<ic::fraction<>>> goal{entries};
        return ic::reconstruct(goal, work.primes, work.rows);
      });
    });
    add("an accumulator, " + name, [=] {
      return checked_fractions(clean(), [&work = clean()] {
        ic::accumulator replies(goal_of(work), 0);
        for (std::size_t i = 0; i < work.primes.size(); ++i)
          replies.add(0, work.primes[i], std::span(work.rows).subspan(i * entries, entries));
        return replies.try_finish();
      });
    });
  }
}

}  // namespace

std::vector<scenario> BENCH_SCENARIOS() {
  scenarios all;
  for (const auto add :
       {add_words, add_batches, add_codes, add_special_decoders, add_reconstructions})
    add(all);
  return all;
}

}  // namespace bench
