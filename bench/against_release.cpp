// This library beside its first release: what had to become faster, and what must not become
// slower.
#include "scenarios.hpp"

namespace bench {
namespace {

const char* const before = "intcodes 1.0";

void add_release_row(const std::string& title, std::size_t n, double target, std::size_t count,
                     const lazy_workload& work, entrant release::*kind, task job) {
  rows().push_back({"against 1.0: " + title,
                    n,
                    goal::speedup,
                    target,
                    count,
                    {checked("intcodes", this_release().*kind, work, job),
                     checked(before, first_release().*kind, work, job)}});
}

void add_map_rows(const std::string& title, std::size_t bits, entrant release::*kind,
                  const ic::positions& sizes, double encode, double decode) {
  for (const bool encoding : {true, false}) {
    for (const std::size_t n : sizes) {
      const std::size_t count = kind == &release::batches ? batch_size : pool_for(n);
      add_release_row(title + (encoding ? ", encode" : ", decode"), n, encoding ? encode : decode,
                      count, lazy([=] { return make_workload(bits, n, count); }), kind,
                      encoding ? task::encode : task::decode);
    }
  }
}

/// Numbers below `size` on n moduli.
workload short_numbers(std::size_t n, const mpz& size) {
  workload work = make_workload(60, n, pool_for(n));
  work.size = size;
  for (std::size_t b = 0; b < work.words.size(); ++b)
    residues(work.numbers[b] %= size, work.moduli, work.words[b].data());
  return work;
}

void add_short_values() {
  for (const std::size_t n : ic::positions{1024, 4096, 16384})
    add_release_row("lifting 200 bits", n, 5, pool_for(n),
                    lazy([n] { return short_numbers(n, mpz(1) << 200); }), &release::gmp_words,
                    task::decode);
  for (const std::size_t k : ic::positions{4, 16, 64, 256}) {
    add_release_row("a clean word of length 1,024 and k symbols", k, 1, pool_for(1024),
                    lazy([k] { return short_numbers(1024, mpz(1) << 59 * k); }),
                    &release::gmp_words, task::correct);
  }
}

void add_scattered_errors() {
  for (const code_shape& shape : {code_shape{8, 4},
                                  {16, 12},
                                  {24, 12},
                                  {32, 24},
                                  {16, 4, 2},
                                  {12, 0, 1, 3, 6},
                                  {20, 0, 1, 4, 4}}) {
    const auto of = [shape](const release& which) -> std::function<pass()> {
      if (!which.damaged_batch) return nullptr;
      return [=] { return which.damaged_batch(shape, harm::scattered, {}); };
    };
    const std::string kind = shape.locality != 0 ? "designed"
                             : shape.copies != 1 ? "product"
                                                 : "CR";
    rows().push_back({"against 1.0: one error a word, " + kind,
                      shape.length,
                      goal::speedup,
                      4,
                      batch_size,
                      {{"intcodes", of(this_release())}, {before, of(first_release())}}});
  }
}

void add_conversions() {
  for (const std::string other : {before, "SEAL"}) {
    for (const std::size_t n : ic::positions{4, 6, 8, 16, 32, 64}) {
      const lazy_workload work = lazy([n] { return make_workload(60, n, batch_size); });
      const auto ours = [=]() -> pass {
        const auto out = std::make_shared<word>(n * batch_size);
        auto run = [converter = ic::base_converter<>(work().moduli, primes(59, n)),
                    in = as_rows(work()), out] { converter.convert_batch(in, *out); };
        run();
        check_conversion(work(), primes(59, n), *out);
        return run;
      };
      const conversion_peer& peer = other == before ? first_release().extension : seal_conversion();
      const std::function<pass()> theirs = [=] { return peer(work(), primes(59, n)); };
      rows().push_back({other == before ? "against 1.0: base conversion" : "base conversion",
                        n,
                        other == before ? goal::speedup : goal::none,
                        n <= 8 ? 3 : 1.5,
                        batch_size,
                        {{"intcodes", ours}, {other, peer ? theirs : nullptr}}});
    }
  }
}

const bool release_rows = add_section(6, [] {
  add_scattered_errors();
  add_conversions();
  add_map_rows("long word", 60, &release::gmp_words,
               {3000, 3600, 4096, 4500, 5600, 7000, 8192, 9000, 12000, 16384}, 1.4, 1.4);
  add_short_values();
  const bool ifma = ic::best_kernels() == ic::kernel_set::avx512_ifma;
  for (const std::size_t bits : ic::positions{30, 50, 60}) {
    const std::string title = "batch, " + std::to_string(bits) + "-bit";
    add_map_rows(title, bits, &release::batches, {4, 8}, 0.9, 0.9);
    add_map_rows(title + ", longer", bits, &release::batches, {16, 32, 64},
                 ifma && bits <= 50 ? 1.8 : 0.9,
                 !ifma        ? 0.9
                 : bits <= 50 ? 1.8
                              : 1.4);
  }
  add_map_rows("one word", 60, &release::boost_words, {4, 8, 16, 64, 256, 1024}, 0.9, 0.9);
  for (const std::size_t n : ic::positions{16, 64, 256, 4096})
    add_release_row("n / 4 errors", n, 0.9, pool_for(n),
                    lazy([n] { return make_workload(60, n, pool_for(n), n / 4); }),
                    &release::boost_words, task::correct);
  for (const std::size_t n : ic::positions{16, 64, 256, 4096})
    add_release_row("building a map", n, 0.9, 1, lazy([n] { return make_workload(60, n, 1); }),
                    &release::boost_words, task::build);
});

}  // namespace
}  // namespace bench
