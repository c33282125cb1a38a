// List decoding of Chinese remainder codes: all messages whose errors cost at most a limit.
//
// By count, an error at position i costs its confidence, which is 1 by default, and costs add. By
// weight, it costs its modulus to the power of its confidence, and costs multiply. An erased
// position has the confidence 0.
//
// A limit that the ordinary decoder covers is left to it. Otherwise list_lattice.hpp gives
// candidates. Each is encoded and compared with the word, so the list holds nothing wrong.
#pragma once

#include <algorithm>
#include <utility>

#include <intcodes/detail/families/cr/lattice_decoders.hpp>
#include <intcodes/detail/families/cr/list_lattice.hpp>

namespace intcodes::detail {
INTCODES_BEGIN_COLD

class list_decoder {
 public:
  list_decoder(const cr_codec& code, const list_options& options, measure by)
      : code_(code),
        by_(by),
        erased_(code.moduli().checked("erased", options.erased)),
        confidence_(confidences_of(options)),
        planner_(code, additive_costs(), options.budget) {}

  /// The largest limit that decode accepts; nothing if it accepts none.
  [[nodiscard]] std::optional<natural> radius() const {
    if (!reaches(by_ == measure::count ? 0 : 1)) return std::nullopt;
    natural low = by_ == measure::count ? 0 : 1;
    natural high = cost(code_.moduli().all()) + 1;
    // Bisection, by geometric means while the ends are far apart. A count is found exactly, and a
    // weight to 32 bits.
    while (high - low > 1 + (low >> 32)) {
      const natural middle =
          high > (low + 1) * 4 ? square_root((low + 1) * high) : (low + high) >> 1;
      (reaches(middle) ? low : high) = middle;
    }
    return low;
  }

  /// The messages whose errors cost at most `limit`, the cheapest first.
  [[nodiscard]] result<std::vector<decoding>> decode(const limb* word, const natural& limit,
                                                     lattice_reducer reduce) const {
    std::vector<natural> candidates;
    if (is_unique(limit)) {
      decoding got;
      if (!code_.decode(word, erased_,
                        by_ == measure::count ? decode_mode::hamming : decode_mode::weighted, got))
        candidates.push_back(got.message);
    } else if (const auto shape = planner_.shape_for(additive_limit(limit))) {
      candidates = list_candidates(
          code_, word, *shape,
          planner_.least_agreement(shape->multiplicities, additive_limit(limit)), reduce);
    } else if (const auto most = radius()) {
      return failure{failure_reason::out_of_reach,
                     sentence({by_ == measure::count ? "errors = " : "weight = ", limit,
                               " is beyond list decoding; the reachable radius is ", *most})};
    } else {
      return explain(failure_reason::too_many_erasures);
    }
    std::vector<decoding> list;
    for (const natural& message : candidates) {
      const positions errors =
          code_.moduli().differences(word, code_.codeword(message).data(), erased_);
      if (cost(errors) <= limit) list.push_back({message, errors});
    }
    std::sort(list.begin(), list.end(), [this](const decoding& a, const decoding& b) {
      return std::pair(cost(a.errors), a.message) < std::pair(cost(b.errors), b.message);
    });
    return list;
  }

 private:
  /// A confidence is an exponent in a weight, which must stay a number of moderate size.
  static constexpr unsigned max_confidence = 1000;

  [[nodiscard]] std::vector<unsigned> confidences_of(const list_options& options) const {
    std::vector<unsigned> confidence =
        options.confidence.empty() ? std::vector<unsigned>(code_.length(), 1) : options.confidence;
    require_length("confidence", confidence.size(), code_.length());
    for (std::size_t i = 0; i < confidence.size(); ++i) {
      if (confidence[i] > max_confidence)
        reject({"confidence[", i, "] = ", std::size_t{confidence[i]}, "; it must be at most ",
                std::size_t{max_confidence}});
      if (contains(erased_, i)) confidence[i] = 0;
    }
    return confidence;
  }

  /// The planner adds costs, so it gets a weight as its logarithm.
  [[nodiscard]] std::vector<double> additive_costs() const {
    std::vector<double> list(confidence_.begin(), confidence_.end());
    for (std::size_t i = 0; by_ == measure::weight && i < list.size(); ++i)
      list[i] *= log2_estimate(code_.moduli().modulus(i));
    return list;
  }

  [[nodiscard]] natural cost(const positions& wrong) const {
    natural total = by_ == measure::count ? 0 : 1;
    for (const std::size_t i : wrong)
      total = by_ == measure::count ? total + confidence_[i]
                                    : total * power(code_.moduli()[i], confidence_[i]);
    return total;
  }

  [[nodiscard]] double additive_limit(const natural& limit) const {
    return by_ == measure::count ? static_cast<double>(limit.low()) : log2_estimate(limit);
  }

  /// Whether the ordinary decoder suffices. That needs a limit within its radius, and every error
  /// to count at least once.
  [[nodiscard]] bool is_unique(const natural& limit) const {
    if (static_cast<std::size_t>(std::count(confidence_.begin(), confidence_.end(), 0U)) !=
        erased_.size())
      return false;
    return by_ == measure::count ? limit.low() <= code_.hamming_radius(erased_)
                                 : limit <= code_.weighted_radius(erased_);
  }

  [[nodiscard]] bool reaches(const natural& limit) const {
    return is_unique(limit) || planner_.shape_for(additive_limit(limit));
  }

  const cr_codec& code_;
  measure by_;
  positions erased_;
  std::vector<unsigned> confidence_;
  list_planner planner_;
};

INTCODES_ENTRY result<std::vector<decoding>> list_messages(const codec& code, const limb* word,
                                                           measure by, const natural& limit,
                                                           const list_options& options,
                                                           lattice_reducer reduce) {
  return list_decoder(require_cr(code, "list decoding"), options, by).decode(word, limit, reduce);
}

INTCODES_ENTRY std::optional<std::size_t> reach_of_lists(const codec& code,
                                                         const list_options& options) {
  const auto radius =
      list_decoder(require_cr(code, "list decoding"), options, measure::count).radius();
  if (!radius) return std::nullopt;
  return static_cast<std::size_t>(radius->low());
}

INTCODES_END_COLD
}  // namespace intcodes::detail
