// Seeded codes and damaged batches. They use the names of release 1.2 only.
#pragma once

#include "workloads.hpp"

namespace bench {  // NOLINT(modernize-concat-nested-namespaces): clang-format 14 rejects that.
inline namespace BENCH_RELEASE {

/// A code of 60-bit symbols: a CR code with `payload` symbols of payload, a power of it, or a
/// design.
struct code_shape {
  std::size_t length;
  std::size_t payload = 0;
  std::size_t copies = 1;
  std::size_t locality = 0;
  std::size_t distance = 0;

  [[nodiscard]] std::string kind() const {
    return locality != 0 ? "designed" : copies != 1 ? "product" : "CR";
  }
};

enum class harm { rows_erased, rows_wrong, scattered };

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
    check(decode().corrected.size() == (kind == harm::rows_erased ? 0 : batch_size) &&
              messages == sent,
          "a damaged batch");
  }

  ic::batch_report decode() { return code.decode_batch(symbols, messages, erased); }

  ic::any_code<> code;
  ic::positions erased;
  word symbols;
  std::vector<cpp_int> messages;
};

inline pass decoding_a_batch(const code_shape& shape, harm kind, const ic::positions& rows) {
  return [batch = std::make_shared<damaged_words>(shape, kind, rows)] {
    check(batch->decode().failed.empty(), "a damaged batch");
  };
}

/// Words of a code on 30-bit primes, all wrong at the same random positions.
struct shared_damage {
  shared_damage(std::size_t n, std::size_t k, std::size_t errors, std::size_t count)
      : code(primes(30, n),
             convert<cpp_int>(product(std::span<const u64>(primes(30, n)).first(k)))),
        messages(count),
        symbols(n * count) {
    std::mt19937_64 random(n);
    const mpz size = convert<mpz>(code.size());
    for (cpp_int& m : messages) m = convert<cpp_int>(random_below(random, size));
    code.encode_batch(messages, symbols);
    wrong = random_positions(random, n, errors);
    for (const std::size_t i : wrong) {
      for (std::size_t b = 0; b < count; ++b)
        corrupt(random, symbols[i * count + b], code.moduli()[i]);
    }
  }

  ic::cr_code<> code;
  std::vector<cpp_int> messages;
  word symbols;
  ic::positions wrong;
};

inline void check_conversion(const workload& work, const word& to, const word& converted) {
  word expected(to.size());
  for (std::size_t b = 0; b < work.numbers.size(); ++b) {
    residues(work.numbers[b], to, expected.data());
    check(column_of(converted, work.numbers.size(), b) == expected, "a conversion");
  }
}

inline pass converting(const workload& work, const word& to) {
  const auto out = std::make_shared<word>(to.size() * work.words.size());
  auto run = [converter = ic::base_converter<>(work.moduli, to), in = as_rows(work), out] {
    converter.convert_batch(in, *out);
  };
  run();
  check_conversion(work, to, *out);
  return run;
}

}  // namespace BENCH_RELEASE
}  // namespace bench
