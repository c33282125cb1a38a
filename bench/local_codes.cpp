// What the batches of a local code cost beside those of a CR code, and what small batches cost.
#include "code_workloads.hpp"

namespace bench {
namespace {

enum class work_on_batch { encode, decode, decode_erased };

/// `batch_size` words in all, as raw limbs, in calls of `count` words.
pass limb_batches(const ic::any_code<>& code, work_on_batch job, std::size_t losses = 0,
                  std::size_t count = batch_size) {
  std::mt19937_64 random(code.length());
  std::vector<cpp_int> messages(count);
  for (cpp_int& m : messages) m = convert<cpp_int>(random_below(random, convert<mpz>(code.size())));
  word symbols(count * code.length());
  code.encode_batch(messages, symbols);
  ic::positions erased(job == work_on_batch::decode_erased ? losses : 0);
  std::iota(erased.begin(), erased.end(), 0);
  word limbs(count * code.limb_count());
  const auto run = [=](word& numbers, word& words, bool encodes) {
    const ic::matrix_view<u64> by_word(numbers, count, code.limb_count());
    const ic::matrix_view<u64> by_position(words, code.length(), count);
    if (encodes) return code.encode_limbs_batch(by_word, by_position);
    check(code.decode_limbs_batch(by_position, by_word, erased).failed.empty(), "a batch of limbs");
  };
  word again(symbols.size());
  run(limbs, symbols, false);
  run(limbs, again, true);
  check(again == symbols, "a batch of limbs");
  return [=]() mutable {
    for (std::size_t done = 0; done + count <= batch_size; done += count)
      run(limbs, symbols, job == work_on_batch::encode);
  };
}

ic::any_code<> plain_code(std::size_t length, const cpp_int& size) {
  return ic::cr_code<>(primes(62, length), size);
}

void add_rows_against_cr() {
  using job = work_on_batch;
  for (const auto& [title, work, target] :
       {std::tuple{"encode", job::encode, 1.5},
        {"decode", job::decode, 2.0},
        {"decode, d - 1 lost in a group", job::decode_erased, 3.0}}) {
    for (const ic::design_request& request :
         std::vector<ic::design_request>{{10, 4, 4}, {16, 7, 4}, {48, 7, 4}, {120, 11, 4}}) {
      const auto code = lazy([request] { return ic::design(request)->code; });
      const auto ours = [=, work = work] { return limb_batches(code(), work, 3); };
      const auto plain = [=, work = work] {
        return limb_batches(plain_code(request.length, code().size()), work, 3);
      };
      rows().push_back({std::string("local codes: ") + title,
                        request.length,
                        goal::cost,
                        target,
                        batch_size,
                        {{"designed", ours}, {"CR", plain}}});
    }
  }
}

void add_small_batch_rows() {
  const std::vector<std::pair<std::string, std::function<ic::any_code<>()>>> codes{
      {"CR",
       [] {
         return make_code({16, 12});
       }},
      {"product",
       [] {
         return make_code({16, 6, 2});
       }},
      {"partial fractions",
       [] {
         return ic::design({16, 7, 4})->code;
       }},
      {"Tamo-Barg",
       [] {
         return ic::design({16, 3, 6})->code;
       }},
      {"local parities",
       [] {
         return ic::design({16, 7, 4, 62, 0, ic::code_family::local_parity})->code;
       }},
      {"concatenated", [] {
         return ic::design({16, 3, 4, 62, 0, ic::code_family::concatenated})->code;
       }}};
  for (const auto& [name, make] : codes) {
    for (const std::size_t count : {16U, 31U}) {
      const auto in_calls_of = [code = lazy(make)](std::size_t words) {
        return [=] { return limb_batches(code(), work_on_batch::decode, 0, words); };
      };
      rows().push_back({"local codes: a small batch, " + name,
                        count,
                        goal::cost,
                        3,
                        batch_size,
                        {{"small", in_calls_of(count)}, {"full", in_calls_of(batch_size)}}});
    }
  }
}

/// Time in the square of the length would give 1.13.
void add_step_row() {
  const auto of_length = [](std::size_t n) {
    return [n] { return limb_batches(make_code({n, n - 3}), work_on_batch::decode); };
  };
  rows().push_back({"local codes: a batch just above 128 moduli",
                    136,
                    goal::cost,
                    1.3,
                    batch_size,
                    {{"136 moduli", of_length(136)}, {"128 moduli", of_length(128)}}});
}

void add_local_code_rows() {
  add_rows_against_cr();
  add_small_batch_rows();
  add_step_row();
}

const bool local_code_rows = add_section(5, add_local_code_rows);

}  // namespace
}  // namespace bench
