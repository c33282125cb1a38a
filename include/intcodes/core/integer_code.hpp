// The concept of a code, and the operations that all the library's codes share.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <intcodes/core/codec.hpp>
#include <intcodes/core/convert.hpp>
#include <intcodes/core/threads.hpp>

namespace intcodes {
namespace detail {

template <class List>
using entry_of = std::remove_cvref_t<decltype(*std::begin(std::declval<List&>()))>;

template <class List>
concept integer_list = requires(List& list) {
  std::end(list);
  requires integer<entry_of<List>>;
};

}  // namespace detail

/// A code: `moduli()` lists its moduli, `size()` is K, and `encode(m)` maps each m in [0, K) to a
/// different list of symbols. A type with these three gets every algorithm of the library.
template <class Code>
concept integer_code = requires(const Code& code) {
  { code.moduli() } -> detail::integer_list;
  requires integer<std::remove_cvref_t<decltype(code.size())>>;
  { code.encode(code.size()) } -> detail::integer_list;
};

namespace detail {

/// Decodes the columns that the fast path left, and enters them in the report.
inline void decode_suspects(const codec& code, const positions& erased, decode_mode mode,
                            const_rows words, column_mask suspects, std::size_t first,
                            rows messages, batch_report& report) {
  word_buffer word(code.moduli().height());
  decoding got;
  for (std::size_t c = 0; c < tile_width; ++c) {
    if (!has_column(suspects, c)) continue;
    read_column(words, c, word.all());
    got.ambiguous = false;
    if (const decode_status failed = code.decode(word.data(), erased, mode, got)) {
      report.failed.push_back({first + c, explain(*failed)});
      got.message = 0;
    } else if (!got.errors.empty()) {
      report.corrected.push_back({first + c, got.errors});
      if (got.ambiguous) report.ambiguous.push_back(first + c);
    }
    write_column(messages, c, code.message_height(), got.message);
  }
}

inline void append_report(batch_report& report, const batch_report& later) {
  for (const auto& entry : later.corrected) report.corrected.push_back(entry);
  for (const auto& entry : later.failed) report.failed.push_back(entry);
  append_shifted(report.ambiguous, later.ambiguous, 0);
}

/// The members of every code in the library. A code is an immutable value: validated once, cheap to
/// copy, and safe to share between threads. A bad argument throws std::invalid_argument.
template <integer Int, symbol_for<Int> Symbol>
class basic_code {
 public:
  using int_type = Int;
  using symbol_type = Symbol;

  // No move operations: a code that was moved from stays whole.
  basic_code(const basic_code&) = default;
  basic_code& operator=(const basic_code&) = default;

  [[nodiscard]] std::size_t length() const { return state_->moduli.size(); }
  [[nodiscard]] const std::vector<Symbol>& moduli() const { return state_->moduli; }
  /// K. The messages are the integers in [0, K).
  [[nodiscard]] Int size() const { return to_integer<Int>(code().size()); }
  /// N, the product of the moduli.
  [[nodiscard]] Int amplitude() const { return to_integer<Int>(state_->amplitude); }

  /// A d such that any t errors and f erasures with 2t + f < d are corrected in Hamming mode.
  [[nodiscard]] std::size_t designed_distance() const { return code().designed_distance(); }

  /// The most wrong symbols that are sure to be corrected, and the same beside some erasures
  /// (nothing if those alone are not sure to be survived).
  [[nodiscard]] std::size_t hamming_radius() const { return hamming_radius({}).value_or(0); }
  [[nodiscard]] std::optional<std::size_t> hamming_radius(const positions& erased) const {
    return code().hamming_radius(code().moduli().checked("erased", erased));
  }

  /// The same for the weight of the wrong symbols.
  [[nodiscard]] Int weighted_radius() const { return weighted_radius({}).value_or(1); }
  [[nodiscard]] std::optional<Int> weighted_radius(const positions& erased) const {
    const auto radius = code().weighted_radius(code().moduli().checked("erased", erased));
    if (!radius) return std::nullopt;
    return to_integer<Int>(*radius);
  }

  /// The codeword of a message in [0, K).
  void encode(const Int& message, std::span<Symbol> word) const {
    const magnitude<Int> value(message);
    if (is_negative(message) || std::is_gteq(compare(value.view(), code().size()))) {
      checked_below("message", message, code().size());
    }
    fill_word(code().moduli(), word, [&](limb* out) { code().encode(value.view(), out); });
  }
  [[nodiscard]] std::vector<Symbol> encode(const Int& message) const {
    std::vector<Symbol> word(length());
    encode(message, word);
    return word;
  }

  /// The message and the wrong positions, or why they cannot be had. The symbols at `erased` are
  /// ignored. One in (-q, 0) is a centred residue, and any other outside [0, q) counts as wrong.
  /// The answer is checked against the word before it is returned.
  result<decoded<Int>> decode(view<Symbol> word, const positions& erased = {},
                              decode_mode mode = decode_mode::automatic) const {
    result<decoded<Int>> got(std::in_place);
    if (const auto failed = decode_into(word, *got, erased, mode)) got = explain(*failed);
    return got;
  }

  /// The same into `out`, reusing its storage. Returns nothing on success, else the reason.
  [[nodiscard, gnu::always_inline]] std::optional<failure_reason> decode_into(
      view<Symbol> word, decoded<Int>& out, const positions& erased = {},
      decode_mode mode = decode_mode::automatic) const {
    std::array<limb, 160> storage;
    decoding got;
    got.message.borrow(storage);
    const decode_status failed =
        with_word<Symbol>(code().moduli(), word, stray::is_wrong, [&](const limb* received) {
          if (erased.empty()) return code().decode(received, erased, mode, got);
          return code().decode(received, code().moduli().checked("erased", erased), mode, got);
        });
    if (failed) return *failed;
    assign(out.message, got.message.view());
    if (out.errors != got.errors) out.errors.swap(got.errors);
    out.ambiguous = got.ambiguous;
    return std::nullopt;
  }

  /// Encodes many messages. symbols[i * messages.size() + b] is symbol i of word b.
  void encode_batch(view<Int> messages, std::span<Symbol> symbols, threads limit = {}) const {
    const std::size_t total = messages.size();
    const std::size_t height = code().message_height();
    require_batch(symbols.size(), length(), total);
    const auto work = [&](std::size_t, std::size_t first, std::size_t count) {
      tile numbers(height);
      column_mask bad = read_integers(&messages[first], numbers.all(), height, count);
      bad |= columns_at_least(numbers.all(), height, count, code().size());
      if (bad != 0) {
        const std::size_t b = first + static_cast<std::size_t>(std::countr_zero(bad));
        checked_below(sentence({"messages[", b, "]"}), messages[b], code().size());
      }
      fill_tile(code().moduli(), &symbols[first], total, count,
                [&](rows words) { code().encode_tile(numbers.all(), words, count); });
    };
    for_each_tile(total, split_batch(total, length(), limit), work);
  }

  /// Decodes many words that share their erasures, as decode would one by one. Clean words take the
  /// batch kernels. A damaged word is corrected or reported, and does not hold up the others.
  batch_report decode_batch(view<Symbol> symbols, std::span<Int> messages,
                            const positions& erased = {}, decode_mode mode = decode_mode::automatic,
                            threads limit = {}) const {
    const std::size_t total = messages.size();
    require_batch(symbols.size(), length(), total);
    const positions gone = code().moduli().checked("erased", erased);
    // A reader for erasures has tables to build, which a few words do not repay.
    const bool worthwhile = gone.empty() || total >= tile_width;
    const tile_reader reader = worthwhile ? code().reader(gone) : tile_reader();
    const batch_split split = split_batch(total, length(), limit);
    batch_report report;
    std::vector<batch_report> later(split.parts - 1);
    const auto work = [&](std::size_t part, std::size_t first, std::size_t count) {
      tile numbers(code().message_height());
      const auto read = [&](const_rows words) {
        const column_mask suspects = reader ? reader(words, numbers.all(), count)
                                            : static_cast<column_mask>(low_mask(count));
        if (suspects == 0) return;
        decode_suspects(code(), gone, mode, words, suspects, first, numbers.all(),
                        part == 0 ? report : later[part - 1]);
      };
      with_tile(code().moduli(), &symbols[first], total, count, stray::is_wrong, read);
      write_integers(numbers.all(), code().message_height(), &messages[first], count);
    };
    for_each_tile(total, split, work);
    for (const batch_report& next : later) append_report(report, next);
    return report;
  }

 protected:
  explicit basic_code(std::shared_ptr<const codec> engine)
      : state_(std::make_shared<const state>(std::move(engine))), code_(state_->engine.get()) {}
  ~basic_code() = default;

  [[nodiscard]] const std::shared_ptr<const codec>& engine() const { return state_->engine; }
  /// The codec, as the type that the derived class made.
  template <class Codec = codec>
  [[nodiscard]] const Codec& code() const {
    return static_cast<const Codec&>(*code_);
  }

 private:
  friend struct access;

  struct state {
    explicit state(std::shared_ptr<const codec> made)
        : engine(std::move(made)),
          moduli(to_moduli<Symbol>(engine->moduli())),
          amplitude(engine->moduli().weight(engine->moduli().all())) {
      require_fit<Int>("the product of the moduli", amplitude, "Int");
    }
    std::shared_ptr<const codec> engine;
    std::vector<Symbol> moduli;
    natural amplitude;
  };

  std::shared_ptr<const state> state_;
  const codec* code_;
};

}  // namespace detail
}  // namespace intcodes
