// How long designs take, and what their batches cost beside a CR code of the same length and size.
#include "workloads.hpp"

namespace bench {
namespace {

pass batch_of(const ic::any_code<>& code, bool encoding) {
  std::mt19937_64 random(code.length());
  std::vector<cpp_int> messages(batch_size);
  for (cpp_int& m : messages) m = convert<cpp_int>(random_below(random, convert<mpz>(code.size())));
  word symbols(batch_size * code.length());
  std::vector<cpp_int> back(batch_size);
  code.encode_batch(messages, symbols);
  check(code.decode_batch(symbols, back) && back == messages, "a designed batch");
  if (encoding) return [=]() mutable { code.encode_batch(messages, symbols); };
  return [=]() mutable {
    check(code.decode_batch(symbols, back).corrected.empty(), "a designed batch");
  };
}

void add_design_rows() {
  const std::vector<ic::design_request> table{{6, 2, 3},  {9, 2, 5},  {12, 2, 5},
                                              {15, 2, 5}, {12, 3, 6}, {16, 3, 6},
                                              {12, 5, 4}, {18, 5, 5}, {24, 5, 8}};
  std::vector<ic::design_request> all = table;
  all.insert(all.end(), {{5, 2, 2}, {10, 4, 4}, {20, 4, 8}, {30, 2, 4}, {64, 7, 9}});
  for (const bool encoding : {true, false}) {
    for (const ic::design_request& request : all) {
      const auto code = lazy([request] { return ic::design(request)->code; });
      rows().push_back(
          {std::string("batches of a designed code, ") + (encoding ? "encode" : "decode"),
           request.length,
           goal::cost,
           3,
           batch_size,
           {{"designed, r = " + std::to_string(request.locality),
             [=] { return batch_of(code(), encoding); }},
            {"CR, as r = " + std::to_string(request.locality), [=] {
               return batch_of(ic::cr_code<>(primes(62, request.length), code().size()), encoding);
             }}}});
    }
  }
  all.push_back({1000, 7, 20});
  for (const ic::design_request& request : all) {
    rows().push_back({"making a design",
                      request.length,
                      goal::seconds,
                      2,
                      1,
                      {{"r = " + std::to_string(request.locality), [=]() -> pass {
                          return [=] { check(ic::design(request).has_value(), "design"); };
                        }}}});
  }
  rows().push_back(
      {"searching given moduli",
       6,
       goal::seconds,
       10,
       1,
       {{"intcodes", []() -> pass {
           return [] {
             check(ic::best_tamo_barg({97, 107, 113, 101, 103, 109}, 3, 1133927)->size() >= 1004135,
                   "search");
           };
         }}}});
}

const bool design_rows = add_section(5, add_design_rows);

}  // namespace
}  // namespace bench
