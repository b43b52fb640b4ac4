#pragma once

#include <atomic>
#include <memory>

namespace tacit {

/// A value that is made when it is first needed, and then stays at its address. No thread waits for
/// another: each that finds none makes the same value, and the first to finish is kept.
template <class Value>
class Lazy {
 public:
  Lazy() = default;
  Lazy(Lazy&& other) noexcept : value_(other.value_.exchange(nullptr)) {}
  Lazy& operator=(Lazy&& other) noexcept {
    delete value_.exchange(other.value_.exchange(nullptr));
    return *this;
  }
  ~Lazy() { delete value_.load(); }

  /// Null until it is made.
  [[nodiscard]] const Value* find() const { return value_.load(std::memory_order_acquire); }

  template <class Make>
  [[nodiscard]] const Value& get(Make make) const {
    const Value* const known = find();
    return known != nullptr ? *known : made_by(make);
  }

 private:
  template <class Make>
  [[gnu::noinline]] const Value& made_by(Make make) const {
    std::unique_ptr<const Value> own(new Value(make()));
    const Value* rival = nullptr;
    return value_.compare_exchange_strong(rival, own.get()) ? *own.release() : *rival;
  }

  mutable std::atomic<const Value*> value_ = nullptr;
};

}  // namespace tacit
