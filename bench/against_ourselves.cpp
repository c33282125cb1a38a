// Costs that are measured against the library's own: clean words, failures, repairs and threads.
#include <thread>

#include "workloads.hpp"

namespace bench {
namespace {

void add_clean_words() {
  for (const std::size_t n : ic::positions{4, 8, 16, 64, 256}) {
    const lazy_workload work = lazy([n] { return make_workload(60, n, pool_for(n)); });
    const entrant ours = enter<single_words<cpp_int>>();
    rows().push_back({"decoding a clean word",
                      n,
                      goal::cost,
                      1.3,
                      pool_for(n),
                      {checked("decode_into", ours, work, task::correct),
                       checked("lift", ours, work, task::decode)}});
  }
}

void add_failures() {
  for (const std::size_t n : ic::positions{16, 64, 256, 1024}) {
    const auto decoding = [n](std::size_t errors, bool succeeds) {
      return [=]() -> pass {
        const workload work = make_workload(60, n, pool_for(n), errors);
        const ic::cr_code<> code(work.moduli,
                                 convert<cpp_int>(product(std::span(work.moduli).first(n / 2))));
        return [code, succeeds, words = work.words] {
          for (const word& received : words)
            check(code.decode(received).has_value() == succeeds, "failure");
        };
      };
    };
    rows().push_back(
        {"failing, on nearly equal moduli",
         n,
         goal::cost,
         3,
         pool_for(n),
         {{"failure", decoding(n / 2, false)}, {"correction", decoding(n / 4, true)}}});
  }
}

/// A code of length n and rate 3/4, with a pool of its words.
struct stored_words {
  stored_words(std::size_t n, bool local)
      : code(local ? ic::any_code<>(ic::power(block(4), n / 4)) : ic::any_code<>(block(n))),
        plan(*ic::plan_repair(code, {5})) {
    std::mt19937_64 random(n);
    for (int b = 0; b < 32; ++b)
      words.push_back(
          code.encode(convert<cpp_int>(random_below(random, convert<mpz>(code.size())))));
  }

  static ic::cr_code<> block(std::size_t n) {
    const word moduli = primes(60, n);
    return {moduli, convert<cpp_int>(product(std::span(moduli).first(n / 4 * 3)))};
  }

  ic::any_code<> code;
  ic::repair_plan<u64> plan;
  std::vector<word> words;
};

pass repairing(std::size_t n) {
  return [stored = std::make_shared<stored_words>(n, true)] {
    for (word& symbols : stored->words) {
      const u64 lost = std::exchange(symbols[5], 0);
      stored->plan.apply(symbols);
      check(symbols[5] == lost, "repair");
    }
  };
}

pass decoding_in_full(std::size_t n) {
  return [stored = std::make_shared<stored_words>(n, false)] {
    for (const word& symbols : stored->words)
      check(stored->code.decode(symbols, {5}).has_value(), "decode");
  };
}

void add_repairs() {
  rows().push_back(
      {"a local repair, against length 12",
       1200,
       goal::cost,
       1.1,
       32,
       {{"repair", [] { return repairing(1200); }}, {"length 12", [] { return repairing(12); }}}});
  for (const std::size_t n : ic::positions{12, 1200}) {
    rows().push_back({"a local repair, against a CR decode",
                      n,
                      goal::none,
                      0,
                      32,
                      {{"repair", [n] { return repairing(n); }},
                       {"CR decode", [n] { return decoding_in_full(n); }}}});
    for (const bool local : {true, false}) {
      gauges().push_back(
          {std::string(local ? "a local" : "a CR") + " repair reads, n = " + std::to_string(n),
           "bits", 0, [=] { return stored_words(n, local).plan.bits_read(); }});
    }
  }
}

void add_threads() {
  for (const task job : {task::encode, task::decode}) {
    constexpr std::size_t count = 100'000;
    const lazy_workload work = lazy([] { return make_workload(60, 128, count); });
    rows().push_back({"two threads, " + verb(job),
                      128,
                      goal::speedup,
                      1.7,
                      count,
                      {checked("two", enter<batches<cpp_int, u64, 2>>(), work, job),
                       checked("one thread", enter<batches<cpp_int, u64>>(), work, job)}});
  }
}

/// The time of the multiplications that a batch needs, if they ran at the machine's peak rate.
pass bare_multiplications([[maybe_unused]] std::size_t products) {
#if INTCODES_HAS_VECTORS
  if (ic::best_kernels() >= ic::kernel_set::avx512) {
    return [products] {
      for (std::size_t done = 0; done < products; done += 64) {
        asm volatile(".irp r,1,2,3,4,5,6,7,8\n vpmuludq %%zmm0, %%zmm0, %%zmm\\r\n .endr" ::
                         : "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8");
      }
      asm volatile("vzeroupper");
    };
  }
#endif
  return nullptr;
}

// This row shows what the machine itself allows.
void add_machine_scaling() {
  constexpr std::size_t products = 8'000'000'000;
  if (!bare_multiplications(0)) return;
  const auto on_two = []() -> pass {
    return [half = bare_multiplications(products / 2)] {
      const std::jthread other(half);
      half();
    };
  };
  rows().push_back(
      {"two threads, bare multiplications",
       128,
       goal::none,
       0,
       1,
       {{"two", on_two}, {"one thread", [] { return bare_multiplications(products); }}}});
}

// Only the 32-bit products of the main sums count as useful work.
void add_multiply_rate() {
  for (const bool encoding : {true, false}) {
    for (const std::size_t n : ic::positions{4, 16, 64}) {
      const std::size_t products =
          encoding ? n * ((60 * n + 25) / 26) * 2 : n * ((60 * (n - 1) + 31) / 32) * 3;
      if (!bare_multiplications(0)) return;
      const lazy_workload work = lazy([n] { return make_workload(60, n, batch_size); });
      rows().push_back(
          {std::string("share of the multiply rate, ") + (encoding ? "encode" : "decode"),
           n,
           goal::none,
           0,
           batch_size,
           {checked("batch", enter<batches<cpp_int, u64>>(), work,
                    encoding ? task::encode : task::decode, ic::kernel_set::avx512),
            {"vpmuludq", [=] { return bare_multiplications(products * batch_size); }}}});
    }
  }
}

const bool own_rows = add_section(2, [] {
  add_clean_words();
  add_failures();
  add_repairs();
  add_threads();
  add_machine_scaling();
  add_multiply_rate();
});

}  // namespace
}  // namespace bench
