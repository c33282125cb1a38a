// What the threads that decode one batch share: the request, and the readers made for it.
//
// A reader (see tile_codec::reader) decodes a whole tile of words at once, but takes long to make.
// So each is made by one thread and used by all.
#pragma once

#include <memory>
#include <mutex>
#include <utility>

#include <intcodes/detail/code/tile_codec.hpp>

namespace intcodes::detail {

/// Positions that are wrong in word after word, as when a node is faulty; in a batch they are rows.
struct faulty_rows {
  positions suspects;
  /// Takes the suspects as erased, beside the caller's erasures, and fills in their right symbols.
  tile_reader read;
};

class batch_knowledge {
 public:
  /// For `total` words with the same erasures.
  batch_knowledge(const tile_codec& given, positions gone, decode_mode how, std::size_t total)
      : tiles(given),
        erased(std::move(gone)),
        mode(how),
        // A reader for erasures has tables to build, which a few words do not repay.
        read(erased.empty() || total >= half_tile ? tiles.reader(erased, {}) : tile_reader()) {}

  /// The faulty rows that a thread found last, or null. A thread starts a new stretch from them.
  std::shared_ptr<const faulty_rows> latest() {
    const std::scoped_lock lock(mutex_);
    return latest_;
  }
  void publish(std::shared_ptr<const faulty_rows> found) {
    const std::scoped_lock lock(mutex_);
    latest_ = std::move(found);
  }

  /// The code's reader for single errors, made on the first call. It is empty if there is none.
  const tile_reader& guesser() {
    const std::scoped_lock lock(mutex_);
    if (!std::exchange(asked_for_guesser_, true)) guesser_ = tiles.guesser(erased);
    return guesser_;
  }

  const tile_codec& tiles;
  const positions erased;
  const decode_mode mode;
  const tile_reader read;  // for words without errors; it may be empty

 private:
  std::mutex mutex_;
  std::shared_ptr<const faulty_rows> latest_;
  bool asked_for_guesser_ = false;
  tile_reader guesser_;
};

}  // namespace intcodes::detail
