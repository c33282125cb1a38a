// The keys of a journal's sparse replies. Nearly all replies have nearly the same keys, so each key
// is stored with the first reply that has it, and only referred to from then on.
//
// The keys that a reply is the first to have make up a list, which gets a name and a record of its
// own. A reply says which runs of which lists are its keys. The usual reply takes one list whole,
// in about two words. One that lacks a key takes two runs of it.
//
// A damaged list would cost every reply that uses it. So a list that several use is stored a second
// time, as soon as the room for that has been saved: see wants_a_copy.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <intcodes/detail/compiler.hpp>
#include <intcodes/detail/driver/journal_words.hpp>

namespace intcodes::detail {

class journal_keys {
 public:
  struct list {
    limb name = 0;
    std::vector<limb> keys{};  // increasing, and at least one
    limb bits = 0;             // that they take in a record
    limb first_at = 0;         // tells the first sound record of it from others; 0 if there is none
    bool has_copy = false;
    std::size_t replies = 0;  // that use it
    limb residue_bits = 0;    // of those, for its keys
  };

  enum class reading { good, list_missing, malformed };

  /// Writes which keys the reply has; its words are a key, a residue of `bits` bits, and so on.
  /// Returns the lists that need a record first. `at` is where the file ends.
  std::vector<std::size_t> describe(limbs words, std::size_t bits, limb at, bit_writer& out) {
    std::vector<std::size_t> due;
    std::vector<unsigned char> found(words.size() / 2);
    std::size_t left = found.size();
    for (std::size_t i = 0; left != 0; ++i) {
      if (i == lists_.size()) add_list(words, found, at);
      list& one = lists_[i];
      const std::vector<limb> runs = runs_in(one.keys, words, found);
      if (runs.empty()) continue;
      out.put(one.name, limb_bits);
      out.put_number(runs.size() / 2);
      std::size_t taken = 0;
      for (std::size_t k = 0; k < runs.size(); k += 2) {
        out.put_number(runs[k] + 1);
        out.put_number(runs[k + 1]);
        taken += static_cast<std::size_t>(runs[k + 1]);
      }
      left -= taken;
      count_use(one, taken, bits);
      if (one.first_at == 0 || wants_a_copy(one)) due.push_back(i);
    }
    return due;
  }

  /// Writes the first key of list i, their number, and the step to each next one. Returns its name.
  limb spell_out(std::size_t i, bit_writer& out) const {
    const std::vector<limb>& keys = lists_[i].keys;
    out.put(keys[0], limb_bits);
    out.put_number(keys.size());
    for (std::size_t k = 1; k < keys.size(); ++k) out.put_number(keys[k] - keys[k - 1]);
    return lists_[i].name;
  }

  /// Notes that list i has a sound record that ends at `at`, and has so many bytes for its keys.
  void note_record(std::size_t i, limb at, std::size_t bytes) {
    list& one = lists_[i];
    one.bits = 8 * limb{bytes};
    if (one.first_at == 0) one.first_at = at;
    one.has_copy = one.has_copy || at != one.first_at;
  }

  /// Takes what spell_out wrote into a record that ends at `at`. Returns whether it is well formed.
  bool learn(limb name, std::string_view bytes, limb at) {
    bit_reader in(bytes);
    std::vector<limb> keys{in.take(limb_bits)};
    const limb count = in.take_number();
    if (count - 1 > in.bits_left()) return false;
    keys.reserve(static_cast<std::size_t>(count));
    while (keys.size() < count) {
      const limb step = in.take_number();
      if (step > all_ones - keys.back()) return false;
      keys.push_back(keys.back() + step);
    }
    if (!in.ended_well()) return false;
    const auto [entry, is_new] = places_.emplace(name, lists_.size());
    if (!is_new && lists_[entry->second].keys != keys) return false;
    if (is_new) lists_.push_back({name, std::move(keys)});
    note_record(entry->second, at, bytes.size());
    return true;
  }

  /// Reads what describe wrote, and puts the keys in order into the even places of `words`.
  reading recall(bit_reader in, std::size_t bits, std::vector<limb>& words) {
    const std::size_t count = words.size() / 2;
    // As a rule the first list has nearly all, so only the others are sorted.
    std::vector<limb> first;
    std::vector<limb> others;
    while (first.size() + others.size() < count) {
      const auto place = places_.find(in.take(limb_bits));
      if (in.has_failed()) return reading::malformed;
      if (place == places_.end()) return reading::list_missing;
      list& one = lists_[place->second];
      std::vector<limb>& into = first.empty() ? first : others;
      const std::size_t before = into.size();
      limbs rest = one.keys;
      for (limb runs = in.take_number(); runs != 0; --runs) {
        const limb skip = in.take_number() - 1;
        const limb take = in.take_number();
        if (skip > rest.size() || take > rest.size() - skip ||
            take > count - first.size() - others.size())
          return reading::malformed;
        const limbs run =
            rest.subspan(static_cast<std::size_t>(skip), static_cast<std::size_t>(take));
        into.insert(into.end(), run.begin(), run.end());
        rest = rest.subspan(static_cast<std::size_t>(skip + take));
      }
      count_use(one, into.size() - before, bits);
    }
    std::sort(others.begin(), others.end());
    for (std::size_t j = 0, a = 0, b = 0; j < count; ++j) {
      const bool from_first = b == others.size() || (a < first.size() && first[a] < others[b]);
      words[2 * j] = from_first ? first[a++] : others[b++];
    }
    return in.ended_well() ? reading::good : reading::malformed;
  }

 private:
  /// The room is a word for each key, a tenth of the residues that use them, and a few words that
  /// let any short list have its copy.
  static bool wants_a_copy(const list& one) {
    constexpr limb spare_words = 32;
    const limb room = limb_bits * (one.keys.size() + spare_words) + one.residue_bits / 10;
    return !one.has_copy && one.replies > 1 && 2 * one.bits <= room;
  }

  static void count_use(list& one, std::size_t keys, std::size_t bits) {
    ++one.replies;
    one.residue_bits += limb{keys} * bits;
  }

  /// The runs of `keys` that the reply has and that are not `found` yet, which they then are. Each
  /// is the number of keys since the last run, and its length. Where the two differ it skips ahead
  /// by bisection, so a long list that a liar invented costs a short reply little.
  static std::vector<limb> runs_in(limbs keys, limbs words, std::vector<unsigned char>& found) {
    std::vector<limb> runs;
    const std::size_t count = found.size();
    for (std::size_t k = 0, j = 0, last_end = 0; k < keys.size() && j < count;) {
      if (keys[k] < words[2 * j]) {
        k = first_from(keys, 1, k, words[2 * j]);
      } else if (keys[k] > words[2 * j]) {
        j = first_from(words, 2, j, keys[k]);
      } else if (found[j] != 0) {  // two journals on one file may each have stored it
        ++j;
      } else {
        const std::size_t start = k;
        unsigned char* const marks = found.data();
        for (; k < keys.size() && j < count && keys[k] == words[2 * j] && marks[j] == 0; ++k)
          marks[j++] = 1;
        runs.push_back(start - std::exchange(last_end, k));
        runs.push_back(k - start);
      }
    }
    return runs;
  }

  /// The first j with values[step * j] >= key, or their number. Needs a smaller value at `below`.
  static std::size_t first_from(limbs values, std::size_t step, std::size_t below, limb key) {
    std::size_t above = values.size() / step;
    // The stride doubles until it has gone too far, so a near key is found at once.
    for (std::size_t stride = 1; above - below > 1;) {
      const std::size_t next = below + std::min(stride, (above - below) / 2);
      stride = 2 * (next - below);
      (values[step * next] < key ? below : above) = next;
    }
    return above;
  }

  /// Makes a list of the keys that are not found. Its name comes from them and from its place in
  /// the file, so that no other writer chooses it for other keys.
  INTCODES_COLD void add_list(limbs words, const std::vector<unsigned char>& found, limb at) {
    list made;
    made.keys.reserve(static_cast<std::size_t>(std::count(found.begin(), found.end(), 0)));
    for (std::size_t j = 0; j < found.size(); ++j) {
      if (found[j] == 0) made.keys.push_back(words[2 * j]);
    }
    bit_writer whole;
    whole.put(at, limb_bits);
    whole.put(made.keys, 1, limb_bits);
    // A name starts and ends with a 0 bit, so that it can be no part of a mark.
    for (limb sum = checksum(whole.finish()); made.name == 0 || places_.contains(made.name);
         sum += 2)
      made.name = sum & (all_ones >> 1) & ~limb{1};
    lists_.push_back(std::move(made));
    places_.emplace(lists_.back().name, lists_.size() - 1);
  }

  std::vector<list> lists_;
  std::map<limb, std::size_t> places_;  // in lists_, by name
};

}  // namespace intcodes::detail
