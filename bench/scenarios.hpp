// The work of release.hpp, written with the names of the first release only.
#pragma once

#include "release.hpp"
#include "workloads.hpp"

namespace bench {  // NOLINT(modernize-concat-nested-namespaces): clang-format 14 rejects that.
inline namespace BENCH_RELEASE {

inline ic::any_code<> make_code(const code_shape& shape) {
  if (shape.locality != 0) return ic::design({shape.length, shape.locality, shape.distance})->code;
  const word moduli = primes(60, shape.length / shape.copies);
  const ic::cr_code<> block(moduli,
                            convert<cpp_int>(product(std::span(moduli).first(shape.payload))));
  if (shape.copies == 1) return block;
  return ic::power(block, shape.copies);
}

/// A batch with damage in those rows, or with one error a word.
struct damaged_words {
  damaged_words(const code_shape& shape, harm kind, const ic::positions& rows)
      : code(make_code(shape)),
        erased(kind == harm::rows_erased ? rows : ic::positions()),
        symbols(batch_size * shape.length),
        messages(batch_size) {
    std::mt19937_64 random(shape.length);
    std::vector<cpp_int> sent(batch_size);
    for (cpp_int& m : sent) m = convert<cpp_int>(random_below(random, convert<mpz>(code.size())));
    code.encode_batch(sent, symbols);
    for (std::size_t b = 0; b < batch_size; ++b) {
      for (const std::size_t i :
           kind == harm::scattered ? random_positions(random, shape.length, 1) : rows)
        corrupt(random, symbols[i * batch_size + b], code.moduli()[i]);
    }
    check(decode().corrected.size() == (erased.empty() ? batch_size : 0) && messages == sent,
          "a damaged batch");
  }

  ic::batch_report decode() { return code.decode_batch(symbols, messages, erased); }

  ic::any_code<> code;
  ic::positions erased;
  word symbols;
  std::vector<cpp_int> messages;
};

inline void check_conversion(const workload& work, const word& to, const word& converted) {
  word expected(to.size());
  for (std::size_t b = 0; b < work.numbers.size(); ++b) {
    residues(work.numbers[b], to, expected.data());
    check(column_of(converted, work.numbers.size(), b) == expected, "a conversion");
  }
}

inline release this_release() {
  const auto damaged = [](const code_shape& shape, harm kind, const ic::positions& rows) -> pass {
    return [batch = std::make_shared<damaged_words>(shape, kind, rows)] {
      check(batch->decode().failed.empty(), "a damaged batch");
    };
  };
  const auto extension = [](const workload& work, const word& moduli) -> pass {
    auto run = [from = ic::residue_map<>(work.moduli), to = ic::residue_map<>(moduli),
                in = as_rows(work)] { return ic::extend_base_batch(from, to, in); };
    check_conversion(work, moduli, run());
    return run;
  };
  return {enter<single_words<cpp_int>>(), enter<single_words<mpz>>(),
          enter<batches<cpp_int, u64>>(), damaged, extension};
}

}  // namespace BENCH_RELEASE
}  // namespace bench
